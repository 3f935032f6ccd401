/** A stretch is a part of a curve that is one line, one circular arc, or smooth and neither. */
import { bsplineCurve, polyline } from '../geometry/bspline.ts'
import { concatenate } from '../geometry/concatenate.ts'
import { conicArc } from '../geometry/conic.ts'
import { pointAt, tangentAt, type Curve } from '../geometry/curve.ts'
import { exactSpline } from '../geometry/shape-table.ts'
import type { BSpline, CurveShape } from '../geometry/shapes.ts'
import { trimmed } from '../geometry/to-bspline.ts'
import { add, addScaled, cross, distance, dot, norm, normalize, scale, subtract } from '../geometry/vector.ts'
import { vectorAt, type Vector } from '../geometry/vector.ts'
import { piecesOf } from '../measure/curve-pieces.ts'
import { curveOf } from '../sources/curve-of.ts'

/** An arc runs anticlockwise about its unit `axis`. */
export interface Circle {
  centre: Vector
  axis: Vector
}

export interface Stretch {
  from: number
  to: number
  straight?: boolean
  circle?: Circle
}

/** The circle through three points in this order; undefined if they are in line. */
function circleThrough(a: Vector, b: Vector, c: Vector): Circle | undefined {
  const [u, v] = [subtract(b, a), subtract(c, a)]
  const normal = cross(u, v)
  if (!(norm(normal) > 1e-12 * norm(u) * norm(v))) return undefined
  const offset = cross(subtract(scale(v, dot(u, u)), scale(u, dot(v, v))), normal)
  return { centre: addScaled(a, offset, 0.5 / dot(normal, normal)), axis: normalize(normal) }
}

/** The angle about a circle from one point to another, from 0 up to a whole turn. */
export function sweepOf({ centre, axis }: Circle, from: Vector, to: Vector): number {
  const [u, v] = [subtract(from, centre), subtract(to, centre)]
  const angle = Math.atan2(dot(cross(u, v), axis), dot(u, v))
  return angle < 0 ? angle + 2 * Math.PI : angle
}

export const lineSpline = (from: Vector, to: Vector): BSpline => polyline(Float64Array.of(...from, ...to), false)

/** The exact arc from a point of a circle through an angle in radians. */
export function arcSpline({ centre, axis }: Circle, from: Vector, angle: number): BSpline {
  const x = subtract(from, centre)
  const arc = conicArc(centre, x, cross(axis, x), 0, angle === 2 * Math.PI ? 360 : (angle * 180) / Math.PI)
  arc.controlPoints.set(from)
  if (arc.closed) arc.controlPoints.set(from, arc.controlPoints.length - 3)
  return arc
}

/** The exact arc that has these very ends, and turns about `axis` through an angle short of a whole turn. */
export function arcBetween(from: Vector, to: Vector, axis: Vector, angle: number): BSpline {
  const chord = subtract(to, from)
  const centre = addScaled(addScaled(from, chord, 0.5), cross(axis, chord), 0.5 / Math.tan(angle / 2))
  const arc = arcSpline({ centre, axis }, from, angle)
  arc.controlPoints.set(to, arc.controlPoints.length - 3)
  return arc
}

/** What a curve is between two parameters, judged at `count` steps, to a billionth of that part's size. */
function formOf(curve: Curve, from: number, to: number, count: number, mayBeRound: boolean): Stretch {
  const points = Array.from({ length: count + 1 }, (_, at) => pointAt(curve, from + ((to - from) * at) / count))
  const [first, chord] = [points[0], subtract(points[count], points[0])]
  const slack = 1e-9 * Math.max(norm(chord), distance(first, points[count >> 1])) + 8 * piecesOf(curve).rounding
  const direction = normalize(chord)
  const isOnLine = (point: Vector, at: number): boolean =>
    norm(cross(subtract(point, first), direction)) <= slack &&
    dot(subtract(point, points[Math.max(0, at - 1)]), direction) >= -slack
  if (norm(chord) > 0 && points.every(isOnLine)) return { from, to, straight: true }
  const circle = mayBeRound && circleThrough(first, points[Math.floor(count / 3)], points[Math.floor((2 * count) / 3)])
  if (!circle) return { from, to }
  const radius = distance(first, circle.centre)
  const steps = points.slice(1).map((point, at) => sweepOf(circle, points[at], point))
  const isRound = points.every(
    (point) =>
      Math.abs(distance(point, circle.centre) - radius) <= slack &&
      Math.abs(dot(subtract(point, first), circle.axis)) <= slack,
  )
  return isRound && steps.reduce((a, b) => a + b) < 2 * Math.PI + 1e-9 ? { from, to, circle } : { from, to }
}

const known = new WeakMap<CurveShape, Stretch[]>()

/** The stretches of a curve, in order. Parts of no length are left out. */
export function stretchesOf(shape: CurveShape): Stretch[] {
  if (!known.has(shape)) known.set(shape, findStretches(shape))
  return known.get(shape) as Stretch[]
}

function findStretches(shape: CurveShape): Stretch[] {
  const spline = exactSpline(shape)
  const curve = curveOf(shape)
  const corners = new Set(curve.corners)
  const limits = [...new Set(spline?.knots ?? [curve.start, ...corners, curve.end])].filter(
    (t) => t >= curve.start && t <= curve.end,
  )
  const noise = 8 * piecesOf(curve).rounding
  const stretches: Stretch[] = []
  for (let at = 1; at < limits.length; at++) {
    const [from, to] = [limits[at - 1], limits[at]]
    const start = pointAt(curve, from)
    if ([0.37, 1].every((share) => distance(start, pointAt(curve, from + share * (to - from))) <= noise)) continue
    const count = spline ? 2 * spline.degree + 2 : Math.min(2000, 31 + 2 * curve.breaks.length)
    const next =
      spline?.degree === 1 ? { from, to, straight: true } : formOf(curve, from, to, count, !spline || !!spline.weights)
    const last = stretches.at(-1)
    if (last?.to === from && !corners.has(from) && continues(curve, last, next, noise)) last.to = to
    else stretches.push(next)
  }
  return stretches
}

function continues(curve: Curve, last: Stretch, next: Stretch, noise: number): boolean {
  if (!!last.straight !== !!next.straight || !last.circle !== !next.circle) return false
  if (!last.straight && !last.circle) return true
  const [start, end] = [pointAt(curve, last.from), pointAt(curve, next.to)]
  if (last.circle && next.circle) {
    const radius = distance(start, last.circle.centre)
    const fits =
      sweepOf(last.circle, start, pointAt(curve, next.from)) + sweepOf(next.circle, pointAt(curve, next.from), end)
    const isWhole = distance(start, pointAt(curve, next.from)) <= noise
    return (
      !isWhole &&
      fits < 2 * Math.PI + 1e-9 &&
      distance(last.circle.centre, next.circle.centre) <= 1e-9 * radius + 4 * noise
    )
  }
  return norm(cross(subtract(end, start), tangentAt(curve, last.from))) <= 1e-12 * distance(start, end) + noise
}

/** The same spline without its spans of no length, at which no corner shows. */
export function withoutRepeats(spline: BSpline): BSpline {
  const stretches = stretchesOf(spline)
  const { start, end } = curveOf(spline)
  const isWhole =
    stretches.every(({ from }, at) => from === (stretches[at - 1]?.to ?? start)) && stretches.at(-1)?.to === end
  if (isWhole || stretches.length === 0) return spline
  return concatenate(
    stretches.map(({ from, to }) => trimmed(spline, from, to)),
    spline.closed,
  )
}

/** The angle that a curve turns through between two parameters on one circle. */
export function turnOn(curve: Curve, circle: Circle, from: number, to: number): number {
  const [start, middle, end] = [from, (from + to) / 2, to].map((t) => pointAt(curve, t))
  const turn = [sweepOf(circle, start, middle), sweepOf(circle, middle, end)]
  // Rounding can put a point of a very short arc just behind the one before it.
  return turn.reduce((sum, angle) => sum + (angle > 2 * Math.PI - 1e-6 ? 0 : angle), 0)
}

/** The circle that fits a curve best at one parameter; undefined where it is straight. */
export function osculatingCircle(curve: Curve, t: number): Circle | undefined {
  const jet = new Float64Array(9)
  curve.evaluate(t, jet, t === curve.end ? -1 : 1)
  const velocity = vectorAt(jet, 1)
  const twist = cross(velocity, vectorAt(jet, 2))
  const radius = norm(velocity) ** 3 / norm(twist)
  if (!(radius > 0 && radius < 1e6 * piecesOf(curve).size)) return undefined
  const axis = normalize(twist)
  return { centre: add(jet, scale(normalize(cross(axis, velocity)), radius)), axis }
}

export const lineCurve = (from: Vector, to: Vector): Curve => bsplineCurve(lineSpline(from, to))
