/**
 * Cuts a raw offset wherever it crosses the boundary of the band about its source, drops the slices that lie within the
 * band, and chains the rest. At a crossing, the slice that heads for the other strand's source is within it. That test
 * needs no threshold of distance, so it holds for the flattest loops.
 */
import { boundsOfPoints } from '../geometry/bounds.ts'
import { findChains } from '../geometry/chains.ts'
import { pieceOf, pointAt, tangentAt, type Curve } from '../geometry/curve.ts'
import { cross, distance, dot, normalize, scale, subtract, type Vector } from '../geometry/vector.ts'
import { curveLocator } from '../measure/curve-distance.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { boxAbout, crossingsOf } from './crossings.ts'
import { strung } from './parallel.ts'
import { weldOf, type Offsetting, type Part, type Strand } from './raw-offset.ts'

/** A strand of the band's boundary, and the side of it on which the band lies: 1 for the left. */
export interface Border extends Strand {
  band: number
}

interface Cut {
  t: number
  /** Whether the band covers the strand just before the cut, and just after. */
  covered: [boolean, boolean]
}

/** Strands whose directions differ by a smaller sine touch. They are cut there too, and left to the test of distance. */
const GRAZING = 2e-5

/** The unit tangents before and after a parameter. One within rounding of a joint is that joint. */
function tangentsAt(curve: Curve, t: number): Vector[] {
  const at = Math.abs(t - Math.round(t)) < 1e-9 ? Math.round(t) : t
  const isSeam = curve.closed && (at === curve.start || at === curve.end)
  return [tangentAt(curve, isSeam ? curve.end : at, -1), tangentAt(curve, isSeam ? curve.start : at, 1)]
}

function cutsOf(curves: Curve[], borders: Border[], count: number, how: Offsetting): Cut[][] {
  const cuts = curves.map((): Cut[] => [])
  const weld = weldOf(how)
  for (const { a, b, s, t, point } of crossingsOf(curves, how.gap, (first) => first < count)) {
    const isJoint = (from: number, to: number): boolean =>
      distance(pointAt(curves[a], (from + to) / 2), point) <= 2 * weld
    const { end, closed } = curves[a]
    if (a === b && (isJoint(s, t) || (closed && isJoint(0, s) && isJoint(t, end)))) continue
    const sides = [
      { index: a, t: s, tangents: tangentsAt(curves[a], s) },
      { index: b, t, tangents: tangentsAt(curves[b], t) },
    ]
    sides.forEach((own, at) => {
      const other = sides[1 - at]
      const inward = own.tangents.map((tangent) =>
        other.tangents.map((border) => borders[other.index].band * dot(cross(border, tangent), how.normal)),
      )
      const covered: Cut['covered'] = [
        inward[0].every((sine) => sine < -GRAZING),
        inward[1].every((sine) => sine > GRAZING),
      ]
      cuts[own.index].push({ t: own.t, covered })
    })
  }
  return cuts
}

/** The parts of a strand between two of its parameters; the second may lie past the seam. */
function partsBetween({ parts }: Strand, from: number, to: number): Part[] {
  const slice: Part[] = []
  for (let index = Math.floor(from); index < to; index++) {
    const part = parts[index % parts.length]
    const { start, end } = part.curve
    const [low, high] = [from - index, to - index].map((share) =>
      share <= 0 ? start : share >= 1 ? end : start + share * (end - start),
    )
    if (high > low)
      slice.push(low === start && high === end ? part : { ...part, curve: pieceOf(part.curve, low, high) })
  }
  return slice
}

/** Whether a point lies under the lines that lead round some corner, which reach farther than the distance. */
function cornerTest(borders: Border[], how: Offsetting): (point: Vector) => boolean {
  const wedges = borders.flatMap(({ parts, band }) =>
    parts.flatMap(({ curve, apex }) =>
      apex ? [{ band, corners: [pointAt(curve, curve.start), pointAt(curve, curve.end), apex] }] : [],
    ),
  )
  const weld = weldOf(how)
  const tree = new BoxTree(Float64Array.from(wedges.flatMap(({ corners }) => boundsOfPoints(corners.flat()).flat())))
  return (point) =>
    tree.inBox(boxAbout(point, weld), (index) => {
      const { band, corners } = wedges[index]
      return corners.every((from, edge) => {
        const along = normalize(subtract(corners[(edge + 1) % 3], from))
        return band * dot(cross(along, subtract(point, from)), how.normal) > (edge === 0 ? weld : -how.gap)
      })
    })
}

/** The strands of an offset without its loops. Only the first `count` borders belong to it; the others only cut. */
export function removeLoops(source: Curve, borders: Border[], count: number, how: Offsetting): Strand[] {
  const curves = borders.map(({ parts, closed }) =>
    strung(
      parts.map(({ curve }) => curve),
      closed,
    ),
  )
  const cuts = cutsOf(curves, borders, count, how)
  const locator = curveLocator(source)
  const weld = weldOf(how)
  const isInCorner = cornerTest(borders, how)
  const least = Math.abs(how.d) - weld / 2
  const slices = borders.slice(0, count).flatMap((border, index) => {
    const { end, closed } = curves[index]
    const place = (t: number): Vector => pointAt(curves[index], t > end ? t - end : t)
    const free = (t: number): Cut => ({ t, covered: [false, false] })
    const own = cuts[index].sort((a, b) => a.t - b.t)
    const limits = closed && own.length > 0 ? [...own, { ...own[0], t: own[0].t + end }] : [free(0), ...own, free(end)]
    return limits.slice(1).flatMap((last, at) => {
      const first = limits[at]
      if (first.covered[1] || last.covered[0]) return []
      const probes = [0.5, 0, 1, 0.21, 0.83].map((share) => place(first.t + share * (last.t - first.t)))
      if (probes.every((point) => distance(point, probes[0]) <= weld)) return []
      return probes.every((point) => locator.nearest(point).distance >= least && !isInCorner(point))
        ? [partsBetween(border, first.t, last.t)]
        : []
    })
  })
  return chained(withoutTwins(slices, 4 * weld), 4 * weld)
}

/** Where a source runs over itself, so do its parallels. Of slices that coincide, the first is kept. */
function withoutTwins(slices: Part[][], gap: number): Part[][] {
  const curves = slices.map((parts) =>
    strung(
      parts.map(({ curve }) => curve),
      false,
    ),
  )
  const starts = new BoxTree(Float64Array.from(curves.flatMap((curve) => pointAt(curve, 0))), { points: true })
  return slices.filter((_, index) => {
    const curve = curves[index]
    return !starts.inBox(
      boxAbout(pointAt(curve, 0), gap),
      (other) =>
        other < index &&
        [1, 0.5, 0.21].every(
          (share) => curveLocator(curves[other]).nearest(pointAt(curve, share * curve.end)).distance <= gap,
        ) &&
        distance(pointAt(curve, curve.end), pointAt(curves[other], curves[other].end)) <= gap,
    )
  })
}

function chained(slices: Part[][], gap: number): Strand[] {
  const ends = slices.flatMap((parts) => {
    const [{ curve: first }, { curve: last }] = [parts[0], parts[parts.length - 1]]
    return [
      { point: pointAt(first, first.start), direction: scale(tangentAt(first, first.start), -1) },
      { point: pointAt(last, last.end), direction: tangentAt(last, last.end) },
    ]
  })
  const points = Float64Array.from(ends.flatMap(({ point }) => point))
  const directions = Float64Array.from(ends.flatMap(({ direction }) => direction))
  const { chains } = findChains({ points, directions, mayClose: slices.map(() => true), directed: true }, gap)
  return chains.map(({ links, closed }) => ({ parts: links.flatMap(({ piece }) => slices[piece]), closed }))
}
