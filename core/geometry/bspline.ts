import { boundsOfPoints, diagonalOf, roundingLevel } from './bounds.ts'
import { spanIndex, withCorners, type Curve } from './curve.ts'
import type { BSpline } from './shapes.ts'
import { distance, vectorAt } from './vector.ts'

/** The polyline through a flat list of points, with a knot at each index. A closed list does not repeat its first. */
export function polyline(points: Float64Array, closed: boolean): BSpline {
  const controlPoints = new Float64Array(points.length + (closed ? 3 : 0))
  controlPoints.set(points)
  if (closed) controlPoints.set(points.subarray(0, 3), points.length)
  const count = controlPoints.length / 3
  const knots = Float64Array.from({ length: count + 2 }, (_, index) => Math.min(count - 1, Math.max(0, index - 1)))
  return { type: 'bspline', closed, degree: 1, knots, controlPoints }
}

/** The points that `polyline` makes this spline of degree 1 from. They share its array. */
export const verticesOf = ({ controlPoints, closed }: BSpline): Float64Array =>
  closed ? controlPoints.subarray(0, -3) : controlPoints

/** Whether the spline ends where it starts, within 1e-9 of its size. */
export function endsMeet(spline: Omit<BSpline, 'closed' | 'type'>): boolean {
  const evaluate = evaluator(spline)
  const [first, last] = [new Float64Array(9), new Float64Array(9)]
  evaluate(spline.knots[spline.degree], first)
  evaluate(spline.knots[spline.controlPoints.length / 3], last)
  const bounds = boundsOfPoints(spline.controlPoints)
  return distance(vectorAt(first, 0), vectorAt(last, 0)) <= 1e-9 * diagonalOf(bounds) + 4 * roundingLevel(bounds)
}

export function bsplineCurve(spline: BSpline): Curve {
  const { degree, knots, closed } = spline
  const count = spline.controlPoints.length / 3
  const piecesPerSpan = degree === 1 ? 1 : Math.ceil(degree / 3)
  const breaks = [knots[degree]]
  const joints: number[] = []
  for (let index = degree; index < count; index++) {
    const [from, to] = [knots[index], knots[index + 1]]
    if (to <= from) continue
    if (breaks.length > 1) joints.push(from)
    for (let piece = 1; piece < piecesPerSpan; piece++) breaks.push(from + ((to - from) * piece) / piecesPerSpan)
    breaks.push(to)
  }
  return withCorners(
    {
      start: knots[degree],
      end: knots[count],
      closed,
      breaks,
      evaluate: degree === 1 && !spline.weights ? polylineEvaluator(spline) : evaluator(spline),
    },
    () => joints,
  )
}

/** Polylines are the longest splines, and are mostly walked in order, so the last span is tried before a search. */
function polylineEvaluator({ knots, controlPoints }: BSpline): Curve['evaluate'] {
  const domain = knots.subarray(1, -1)
  const [start, end] = [domain[0], domain[domain.length - 1]]
  let span = 0
  return (t, out, side = 1) => {
    const at = Math.min(end, Math.max(start, t))
    const toward = at === end ? -1 : at === start ? 1 : side
    if (toward > 0 ? at >= domain[span + 1] : at > domain[span + 1]) span++
    const isHeld =
      toward > 0 ? domain[span] <= at && at < domain[span + 1] : domain[span] < at && at <= domain[span + 1]
    if (!isHeld) span = spanIndex(domain, at, toward)
    const width = domain[span + 1] - domain[span]
    const share = (at - domain[span]) / width
    for (let axis = 0, first = 3 * span; axis < 3; axis++, first++) {
      const step = controlPoints[first + 3] - controlPoints[first]
      out[axis] = share === 1 ? controlPoints[first + 3] : controlPoints[first] + share * step
      out[3 + axis] = step / width
      out[6 + axis] = 0
    }
  }
}

/** De Boor's algorithm in homogeneous coordinates; the last two stages' differences give the derivatives. */
function evaluator({ degree, knots, controlPoints, weights }: Omit<BSpline, 'closed' | 'type'>): Curve['evaluate'] {
  const count = controlPoints.length / 3
  const domain = knots.subarray(degree, count + 1)
  const work = new Float64Array(4 * (degree + 1))
  const first = new Float64Array(4)
  const second = new Float64Array(4)
  const last = 4 * degree
  return (t, out, side = 1) => {
    const at = Math.min(knots[count], Math.max(knots[degree], t))
    const span = degree + spanIndex(domain, at, at === knots[count] ? -1 : at === knots[degree] ? 1 : side)
    // Work relative to a nearby control point, so that derivatives stay accurate far from the origin.
    const origin = 3 * (span - degree)
    for (let j = 0; j <= degree; j++) {
      const weight = (work[4 * j + 3] = weights ? weights[span - degree + j] : 1)
      for (let axis = 0; axis < 3; axis++) {
        work[4 * j + axis] = weight * (controlPoints[origin + 3 * j + axis] - controlPoints[origin + axis])
      }
    }
    const width = knots[span + 1] - knots[span]
    for (let stage = 1; stage <= degree; stage++) {
      for (let axis = last; axis < last + 4 && stage >= degree - 1; axis++) {
        if (stage === degree) first[axis - last] = (degree * (work[axis] - work[axis - 4])) / width
        else {
          const ahead = (work[axis] - work[axis - 4]) / (knots[span + 2] - knots[span])
          const behind = (work[axis - 4] - work[axis - 8]) / (knots[span + 1] - knots[span - 1])
          second[axis - last] = (degree * (degree - 1) * (ahead - behind)) / width
        }
      }
      for (let j = degree; j >= stage; j--) {
        const low = knots[span - degree + j]
        const ratio = (at - low) / (knots[span + 1 + j - stage] - low)
        for (let axis = 4 * j; axis < 4 * j + 4; axis++) work[axis] = (1 - ratio) * work[axis - 4] + ratio * work[axis]
      }
    }
    const weight = work[last + 3]
    for (let axis = 0; axis < 3; axis++) {
      const point = work[last + axis] / weight
      const velocity = (first[axis] - point * first[3]) / weight
      out[axis] = controlPoints[origin + axis] + point
      out[3 + axis] = velocity
      out[6 + axis] = (second[axis] - 2 * velocity * first[3] - point * second[3]) / weight
    }
  }
}
