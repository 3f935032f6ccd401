/** A fillet's centre lies where the parallels of its two curves cross, and its ends at the same parameters on them. */
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { concatenate } from '../geometry/concatenate.ts'
import { pieceOf, pointAt, tangentAt, turnAt, type Curve } from '../geometry/curve.ts'
import { reversedShape } from '../geometry/shape-table.ts'
import type { BSpline } from '../geometry/shapes.ts'
import { trimmed } from '../geometry/to-bspline.ts'
import { angleBetween, cross, distance, dot, normalize, subtract, type Vector } from '../geometry/vector.ts'
import { curveLocator } from '../measure/curve-distance.ts'
import { piecesOf } from '../measure/curve-pieces.ts'
import { arcLengthOf } from '../measure/curve-size.ts'
import { flatten } from '../measure/flatten.ts'
import { FLATNESS, planeOfPoints } from '../measure/plane.ts'
import { curveOf } from '../sources/curve-of.ts'
import { brief } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import { atJoint } from './between.ts'
import { crossingsOf, gapOf } from './crossings.ts'
import { extensionOf } from './extend.ts'
import { sideOf } from './offset.ts'
import { forwardParts, parallelOf } from './parallel.ts'
import { arcBetween } from './stretches.ts'

/** A circle that touches two curves, at these parameters. */
interface Touch {
  at: [number, number]
  centre: Vector
}

/** A smaller turn, in radians, is a joint that was rounded in a file, and no corner. */
const LEAST_CORNER = 1e-3

/** The parts of a curve between its corners. */
function sidesOf(curve: Curve, corners = curve.corners): Curve[] {
  const limits = [...new Set([curve.start, ...corners, curve.end])]
  return limits.slice(1).map((to, at) => pieceOf(curve, limits[at], to))
}

/** The circles whose centres are at the signed distances `left` from two sets of smooth curves. */
function touches(sides: Curve[][], normal: Vector, left: number[], gap: number): Touch[] {
  const [first, second] = sides.map((each, at) =>
    left[at] === 0
      ? each
      : each.flatMap((side) => forwardParts(side, normal, left[at])).map((part) => parallelOf(part, normal, left[at])),
  )
  return crossingsOf([...first, ...second], gap, (a, b) => a < first.length && b >= first.length).map(
    ({ s, t, point }) => ({
      at: [s, t],
      centre: point,
    }),
  )
}

function commonNormal(curves: Curve[]): Vector | undefined {
  const points = Float64Array.from(curves.flatMap((curve) => [...flatten(curve, 1e-3 * piecesOf(curve).size).points]))
  const { normal, distance: stray } = planeOfPoints(points)
  return stray <= gapOf(curves, FLATNESS) ? normal : undefined
}

function shortArc(from: Vector, to: Vector, centre: Vector): BSpline {
  const [u, v] = [subtract(from, centre), subtract(to, centre)]
  return arcBetween(from, to, normalize(cross(u, v)), angleBetween(u, v))
}

export interface Rounded {
  shape: BSpline
  rounded: number
  /** The corners that were asked for, and that have no room for the radius or are not plane. */
  skipped: Vector[]
}

/** The places of a curve's corners. */
export const cornersOf = (curve: Curve): number[] => curve.corners.filter((t) => turnAt(curve, t) > LEAST_CORNER)

/** Rounds the corners of a curve, or those of them at the parameters `only`. Each corner may have its own plane. */
export function filletCorners(spline: BSpline, radius: number, only?: number[]): Rounded {
  const curve = curveOf(spline)
  const corners = cornersOf(curve)
  const [period, gap] = [curve.end - curve.start, gapOf([curve])]
  // A closed curve is walked from its first corner.
  const limits = curve.closed ? [...corners, corners[0] + period] : [curve.start, ...corners, curve.end]
  if (corners.length === 0) return { shape: spline, rounded: 0, skipped: [] }
  const sides = limits.slice(1).map((to, at) => pieceOf(curve, limits[at], to))
  const spans = sides.map(({ start, end }) => [start, end])
  const arcs: (BSpline | undefined)[] = []
  const skipped: Vector[] = []
  sides.forEach((after, index) => {
    const previous = (index || sides.length) - 1
    if ((index === 0 && !curve.closed) || (only && !only.includes(after.start))) return
    const before = sides[previous]
    const corner = pointAt(after, after.start)
    const normal = normalize(cross(tangentAt(before, before.end), tangentAt(after, after.start)))
    const reach = ({ at: [s, t] }: Touch): number =>
      distance(pointAt(before, s), corner) + distance(pointAt(after, t), corner)
    const [touch] = touches([[before], [after]], normal, [radius, radius], gap)
      .filter(({ at: [s, t] }) => before !== after || s > t + 1e-6 * period)
      .sort((a, b) => reach(a) - reach(b))
    const [s, t] = touch?.at ?? []
    const isClear = (side: Curve, from: number, to: number): boolean =>
      from <= to || distance(pointAt(side, from), pointAt(side, to)) <= 4 * gap
    if (!touch || !isClear(before, spans[previous][0], s) || !isClear(after, t, spans[index][1]))
      return void skipped.push(corner)
    const ends = [pointAt(before, s), pointAt(after, t)]
    // A side that leaves the corner's plane has a parallel there that is no true one.
    const isTangent = [tangentAt(before, s), tangentAt(after, t)].every(
      (tangent) => Math.abs(dot(tangent, normal)) < 1e-5,
    )
    if (!isTangent || distance(ends[0], ends[1]) <= gap) return void skipped.push(corner)
    ;[spans[previous][1], spans[index][0]] = [s, t]
    arcs[index] = shortArc(ends[0], ends[1], touch.centre)
  })
  const rounded = arcs.filter(Boolean).length
  if (rounded === 0) return { shape: spline, rounded, skipped }
  const pieces = spans.flatMap(([from, to], index) => {
    const parts = [
      [from, Math.min(to, curve.end)],
      [Math.max(from - period, curve.start), to - period],
    ]
      .map((ends) => ends.map((t) => atJoint(curve, t)))
      .filter(([low, high]) => high > low && piecesOf(pieceOf(curve, low, high)).size > 4 * gap)
    return [arcs[index] ?? [], ...parts.map(([low, high]) => trimmed(spline, low, high))].flat()
  })
  return { shape: concatenate(pieces, curve.closed), rounded, skipped }
}

/** The middle of the longer part of each curve, on either side of where the two come nearest. */
function defaultPicks(curves: Curve[], gap: number): Vector[] {
  const [crossing] = crossingsOf(curves, gap, (a, b) => a !== b)
  return curves.map((curve, at) => {
    const { total, parameterAt } = arcLengthOf(curve)
    const cut = crossing ? (at === 0 ? crossing.s : crossing.t) : curve.start
    const before = cut > curve.start ? arcLengthOf(pieceOf(curve, curve.start, cut)).total : 0
    return pointAt(curve, parameterAt(2 * before > total ? before / 2 : (before + total) / 2))
  })
}

/** An open curve that goes on from both ends. Two arcs share what is left of their circle. */
function prolonged(spline: BSpline, reach: number): BSpline {
  return [true, false].reduce((shape, atEnd) => {
    const { limit, whole } = extensionOf(shape, atEnd, 'natural')
    return whole(Math.min(reach, atEnd ? limit / 2 : limit))
  }, spline)
}

export interface Fillet {
  /** An open curve ends at the arc, in its own direction. A closed one is whole. */
  curves: [BSpline, BSpline]
  /** From the first curve to the second. Absent for a radius of 0. */
  arc?: BSpline
  /** The three as one, if both curves are open. */
  joined?: BSpline
}

/**
 * Rounds the corner between two curves in one plane, which are trimmed or extended to the arc; with a radius of 0, to
 * each other. `picks` are points on the parts of them to keep.
 */
export function filletBetween(splines: [BSpline, BSpline], radius: number, picks?: Vector[]): Fillet {
  const given = splines.map((spline) => curveOf(spline))
  const normal = commonNormal(given)
  if (!normal) throw new Refusal('The two curves are not in one plane. Project them onto one first.')
  const gap = gapOf(given)
  const size = diagonalOf(boundsOfPoints(given.flatMap((curve) => [...piecesOf(curve).points])))
  const longer = splines.map((spline) => (spline.closed ? spline : prolonged(spline, 100 * (size + radius))))
  const curves = longer.map((spline) => curveOf(spline))
  const feet = (picks ?? defaultPicks(given, gap)).map((pick, at) => curveLocator(given[at]).nearest(pick).point)
  const onLonger = (at: number, point: Vector): number => curveLocator(curves[at]).nearest(point).t
  const extents = given.map((curve, at) => [curve.start, curve.end].map((t) => onLonger(at, pointAt(curve, t))))
  const picked = feet.map((foot, at) => onLonger(at, foot))
  const wanted = curves.map((curve, at) => sideOf(curve, normal, feet[1 - at]))
  const signs = radius === 0 ? [[0, 0]] : [1, -1].flatMap((first) => [1, -1].map((second) => [first, second]))

  const choices = signs.flatMap((sign) =>
    touches(
      curves.map((curve) => sidesOf(curve)),
      normal,
      sign.map((each) => each * radius),
      10 * gap,
    ).flatMap(({ at, centre }) => {
      const ends = at.map((t, index) => pointAt(curves[index], t))
      if (radius > 0 && distance(ends[0], ends[1]) <= 100 * gap) return []
      // The part to keep flows into the arc; without an arc, it holds the pick.
      const keepsStart = at.map((t, index) =>
        radius === 0 ? picked[index] < t : dot(tangentAt(curves[index], t), subtract(ends[1 - index], ends[index])) > 0,
      )
      const isLeft = (index: number): boolean =>
        splines[index].closed || (keepsStart[index] ? at[index] > extents[index][0] : at[index] < extents[index][1])
      if (!isLeft(0) || !isLeft(1)) return []
      const faults = [0, 1].filter((index) =>
        splines[index].closed ? sign[index] !== wanted[index] : keepsStart[index] !== picked[index] < at[index],
      ).length
      const astray = [0, 1].filter((index) => sign[index] !== wanted[index]).length
      const reach = (distance(ends[0], feet[0]) + distance(ends[1], feet[1])) / (1000 * (size + radius))
      return [{ at, centre, ends, keepsStart, astray, cost: astray + faults / 4 + reach }]
    }),
  )
  const [best] = choices.sort((a, b) => a.cost - b.cost)
  if (!best || (radius > 0 && best.astray > 0 && best.cost - best.astray >= 1 / 4)) {
    throw new Refusal(
      radius === 0
        ? 'The two curves do not meet, even when extended. Choose others.'
        : `No arc of radius ${brief(radius)} fits between the two curves there. Use another radius.`,
    )
  }
  const { at, centre, ends, keepsStart } = best
  const [first, second] = [0, 1].map((index) => {
    if (splines[index].closed) return splines[index]
    const [from, to] = keepsStart[index] ? [extents[index][0], at[index]] : [at[index], extents[index][1]]
    const part = trimmed(longer[index], atJoint(curves[index], from), atJoint(curves[index], to))
    const far = pointAt(given[index], keepsStart[index] ? given[index].start : given[index].end)
    part.controlPoints.set(far, keepsStart[index] ? 0 : part.controlPoints.length - 3)
    return part
  })
  const arc = radius > 0 ? shortArc(ends[0], ends[1], centre) : undefined
  if (first.closed || second.closed) return { curves: [first, second], arc }
  const chain = [
    keepsStart[0] ? first : reversedShape(first),
    arc ?? [],
    keepsStart[1] ? reversedShape(second) : second,
  ].flat()
  const closed = distance(chain[0].controlPoints, chain[chain.length - 1].controlPoints.subarray(-3)) <= 4 * gap
  const joined = concatenate(chain, closed)
  return { curves: [first, second], arc, joined: keepsStart[0] ? joined : reversedShape(joined) }
}
