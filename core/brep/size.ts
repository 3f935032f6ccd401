import { boundsOfPoints, centreOf, diagonalOf, unionOfBounds, type Bounds } from '../geometry/bounds.ts'
import { pointAt } from '../geometry/curve.ts'
import type { FaceSurface, Solid } from '../geometry/solid.ts'
import { surfacePoint } from '../geometry/surface.ts'
import { vectorAt, type Vector } from '../geometry/vector.ts'
import { findFoot, Foot } from '../measure/surface-foot.ts'
import { sampleLines } from '../measure/surface-samples.ts'
import { gaussRule } from '../numeric/quadrature.ts'
import { findRoot } from '../numeric/roots.ts'
import { edgeBounds } from './edge-curves.ts'
import { faceAt, type Face, type Trim } from './faces.ts'

const GAUSS_POINTS = 8

/** The parameters of a trim's own breaks, and of its crossings of the lines of constant v between smooth cells. */
function smoothSpans({ curve, stops, points }: Trim, lines: ArrayLike<number>): number[] {
  const cuts = Array.from(curve.breaks)
  for (let at = 1; at < stops.length; at++) {
    const [from, to] = [points[3 * at - 2], points[3 * at + 1]]
    for (let line = 1; line < lines.length - 1; line++) {
      const level = lines[line]
      if (from > level !== to > level)
        cuts.push(findRoot((t) => pointAt(curve, t)[1] - level, stops[at - 1], stops[at]))
    }
  }
  return cuts.sort((a, b) => a - b)
}

/**
 * A face's area, and the volume of the cone over it from `apex`, along fu × fv. By Green's theorem, the integral of g
 * over the face is that of G dv round its loops, where G is the integral of g along u.
 */
function integrals({ surface, loops }: Face, apex: Vector, isPlane: boolean): { area: number; volume: number } {
  const along = gaussRule(GAUSS_POINTS)
  const across = isPlane ? gaussRule(1) : along
  const [us, vs] = surface.breaks
  const [jet, place] = [new Float64Array(18), new Float64Array(9)]
  let [area, volume] = [0, 0]
  function addStrip(end: number, v: number, weight: number): void {
    for (let cell = 1; cell < us.length && us[cell - 1] < end; cell++) {
      const half = (Math.min(end, us[cell]) - us[cell - 1]) / 2
      for (let node = 0; node < across.nodes.length; node++) {
        surface.evaluate(us[cell - 1] + half * (1 + across.nodes[node]), v, jet)
        const x = jet[4] * jet[8] - jet[5] * jet[7]
        const y = jet[5] * jet[6] - jet[3] * jet[8]
        const z = jet[3] * jet[7] - jet[4] * jet[6]
        const share = weight * half * across.weights[node]
        area += share * Math.sqrt(x * x + y * y + z * z)
        volume += (share * (x * (jet[0] - apex[0]) + y * (jet[1] - apex[1]) + z * (jet[2] - apex[2]))) / 3
      }
    }
  }
  const negligible = 1e-15 * (vs[vs.length - 1] - vs[0])
  for (const trim of loops.flat()) {
    const cuts = smoothSpans(trim, vs)
    for (let span = 1; span < cuts.length; span++) {
      const half = (cuts[span] - cuts[span - 1]) / 2
      along.nodes.forEach((node, index) => {
        trim.curve.evaluate(cuts[span - 1] + half * (1 + node), place)
        const rise = (trim.reversed ? -half : half) * along.weights[index] * place[4]
        if (Math.abs(rise) > negligible) addStrip(place[0], place[1], rise)
      })
    }
  }
  return { area, volume }
}

/** The area, and the volume that the faces enclose if they are closed: negative if they face inward. */
export function solidSize(solid: Solid): { area: number; volume: number } {
  const apex = centreOf(boundsOfPoints(solid.vertices))
  const total = { area: 0, volume: 0 }
  solid.faces.forEach(({ surface, reversed }, index) => {
    const { area, volume } = integrals(faceAt(solid, index), apex, surface.type === 'plane')
    total.area += area
    total.volume += reversed ? -volume : volume
  })
  return total
}

/** A face made of straight lines reaches farthest on its edges. */
const isRuled = ({ type }: FaceSurface): boolean => type === 'plane' || type === 'cone' || type === 'extrusion'

/** Widens a box to the points where a face bulges out of it, climbing from each peak of a grid. */
function addBulges({ surface, contains }: Face, bounds: Bounds): void {
  const [us, vs] = sampleLines(surface, 2, 8, 10_000)
  const points = us.flatMap((u) => vs.flatMap((v) => surfacePoint(surface, u, v)))
  const size = diagonalOf(boundsOfPoints(points))
  const foot = new Foot()
  for (let way = 0; way < 6; way++) {
    const [axis, side, sign] = [way >> 1, way & 1, way & 1 ? 1 : -1]
    const height = (i: number, j: number): number =>
      i in us && j in vs ? sign * points[3 * (i * vs.length + j) + axis] : -Infinity
    const peaks: number[][] = []
    for (let i = 0; i < us.length; i++) {
      for (let j = 0; j < vs.length; j++) {
        const here = height(i, j)
        if (here < sign * bounds[side][axis] - 0.05 * size) continue
        if (here >= Math.max(height(i - 1, j), height(i + 1, j), height(i, j - 1), height(i, j + 1)))
          peaks.push([i, j, here])
      }
    }
    // On a level ridge every point is a peak, and those in the face come first.
    const ranked = peaks.map(([i, j, here]) => [i, j, here + (contains(us[i], vs[j]) ? 1e-9 * size : 0)])
    for (const [i, j] of ranked.sort((a, b) => b[2] - a[2]).slice(0, 8)) {
      // The point nearest to one far along the axis is the highest.
      const far = vectorAt(points, i * vs.length + j)
      far[axis] += sign * 1e4 * size
      const { u, v, jet } = findFoot(surface, far, us[i], vs[j], surface.range, foot, 1e-18)
      if (sign * jet[axis] > sign * bounds[side][axis] && contains(u, v)) bounds[side][axis] = jet[axis]
    }
  }
}

const known = new WeakMap<Solid, Bounds>()

export function solidBounds(solid: Solid): Bounds {
  let bounds = known.get(solid)
  if (!bounds) {
    const boxes = solid.edges.flatMap(({ curve }) => (curve ? [edgeBounds(curve)] : []))
    const box = (bounds = unionOfBounds([boundsOfPoints(solid.vertices), ...boxes]))
    solid.faces.forEach(({ surface }, index) => isRuled(surface) || addBulges(faceAt(solid, index), box))
    known.set(solid, box)
  }
  return [[...bounds[0]], [...bounds[1]]]
}
