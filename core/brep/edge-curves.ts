import { roundingLevel, boundsOfPoints, type Bounds } from '../geometry/bounds.ts'
import { bsplineCurve } from '../geometry/bspline.ts'
import { conicArc } from '../geometry/conic.ts'
import { pointAt, type Curve } from '../geometry/curve.ts'
import type { BSpline } from '../geometry/shapes.ts'
import type { Conic, EdgeCurve, Solid } from '../geometry/solid.ts'
import type { Interval } from '../geometry/surface.ts'
import { addScaled, distance, scale, subtract, type Vector } from '../geometry/vector.ts'
import { findRoot } from '../numeric/roots.ts'

export const TURN = 2 * Math.PI
export const isWholeTurn = ([from, to]: Interval): boolean => Math.abs(to - from - TURN) < 1e-9

/** `count` + 1 values, which end exactly at the interval's ends. */
export const evenly = ([from, to]: Interval, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, index) => (index === count ? to : from + ((to - from) * index) / count))

export const eighthsOf = (range: Interval): number[] =>
  evenly(range, Math.min(64, Math.max(1, Math.ceil((8 * (range[1] - range[0])) / TURN - 1e-9))))

export const rangeOf = (curve: EdgeCurve): Interval =>
  curve.type === 'conic' ? curve.range : [curve.knots[curve.degree], curve.knots[curve.controlPoints.length / 3]]

export const isSegment = (curve: EdgeCurve): curve is BSpline & { degree: 1 } =>
  curve.type === 'bspline' && curve.controlPoints.length === 6 && !curve.weights

export function segment(start: ArrayLike<number>, end: ArrayLike<number>, [from, to]: Interval): BSpline {
  const controlPoints = Float64Array.of(start[0], start[1], start[2] ?? 0, end[0], end[1], end[2] ?? 0)
  return { type: 'bspline', closed: false, degree: 1, knots: Float64Array.of(from, from, to, to), controlPoints }
}

/** The same points, with the parameter running over another range. */
export function overRange(spline: BSpline, [from, to]: Interval): BSpline {
  const [start, end] = rangeOf(spline)
  if (start === from && end === to) return spline
  const knots = spline.knots.map((knot) => (knot === end ? to : from + ((to - from) * (knot - start)) / (end - start)))
  return { ...spline, knots }
}

function conicCurve({ centre, x, y, range }: Conic): Curve {
  return {
    start: range[0],
    end: range[1],
    closed: isWholeTurn(range),
    corners: [],
    breaks: eighthsOf(range),
    evaluate(t, out) {
      const cos = Math.cos(t)
      const sin = Math.sin(t)
      for (let axis = 0; axis < 3; axis++) {
        const radial = x[axis] * cos + y[axis] * sin
        out[axis] = centre[axis] + radial
        out[3 + axis] = y[axis] * cos - x[axis] * sin
        out[6 + axis] = -radial
      }
    },
  }
}

export const edgeCurve = (curve: EdgeCurve): Curve => (curve.type === 'conic' ? conicCurve(curve) : bsplineCurve(curve))

/** The same points exactly. A conic's parameter changes, to count its spans. */
export function splineOf(curve: EdgeCurve): BSpline {
  if (curve.type === 'bspline') return curve
  const [from, to] = curve.range.map((angle) => (angle * 180) / Math.PI)
  return conicArc(curve.centre, curve.x, curve.y, from, isWholeTurn(curve.range) ? 360 : to - from)
}

/** An edge as an exact curve shape; none at a pole. */
export function edgeShape({ edges }: Solid, index: number): BSpline | undefined {
  const { curve, vertices } = edges[index]
  if (!curve) return undefined
  const spline = splineOf(curve)
  if (spline.closed || vertices[0] !== vertices[1]) return spline
  const controlPoints = spline.controlPoints.slice()
  return { ...spline, closed: true, controlPoints: controlPoints.copyWithin(controlPoints.length - 3, 0, 3) }
}

/** For each edge, the faces that it bounds. A seam has its one face twice. */
export function facesOfEdges({ edges, faces }: Pick<Solid, 'edges' | 'faces'>): number[][] {
  const found = edges.map((): number[] => [])
  faces.forEach(({ loops }, face) => loops.flat().forEach(({ edge }) => found[edge].push(face)))
  return found
}

/** Ascending parameters, ends included, between which each coordinate only rises or only falls. */
export function monotoneBreaks(curve: Curve): number[] {
  const jet = new Float64Array(9)
  const slope = (t: number, axis: number, side: 1 | -1): number => (curve.evaluate(t, jet, side), jet[3 + axis])
  const found = [curve.start]
  for (let span = 1; span < curve.breaks.length; span++) {
    const steps = evenly([curve.breaks[span - 1], curve.breaks[span]], 3)
    for (let step = 1; step < steps.length; step++) {
      const [from, to] = [steps[step - 1], steps[step]]
      curve.evaluate(from, jet, 1)
      const before = [jet[3], jet[4], jet[5]]
      curve.evaluate(to, jet, -1)
      const noise = 1e-24 * (jet[3] ** 2 + jet[4] ** 2 + jet[5] ** 2)
      const turns = [0, 1, 2]
        .filter((axis) => before[axis] * jet[3 + axis] < -noise)
        .map((axis) => findRoot((t) => slope(t, axis, t < to ? 1 : -1), from, to))
      found.push(...turns.filter((t) => t > from && t < to).sort((a, b) => a - b), to)
    }
  }
  return found
}

export function edgeBounds(shape: EdgeCurve): Bounds {
  if (isSegment(shape)) return boundsOfPoints(shape.controlPoints)
  const curve = edgeCurve(shape)
  return boundsOfPoints(monotoneBreaks(curve).flatMap((t) => pointAt(curve, t)))
}

const MOST_HALVINGS = 10

/**
 * A cubic spline through a curve that has no exact one, with the same parameter, within `share` of its size. It is C1
 * between the breaks, across which the curve need not be smooth.
 */
export function interpolated(point: (t: number) => Vector, breaks: ArrayLike<number>, share = 1e-9): BSpline {
  const stops = Array.from(breaks)
  const bounds = boundsOfPoints([...stops, (stops[0] + stops[1]) / 2].flatMap(point))
  const allowed = share * distance(...bounds) + 1000 * roundingLevel(bounds)
  const knots = [stops[0]]
  const points: number[] = point(stops[0]).slice()
  for (let span = 1; span < stops.length; span++) {
    const [start, end] = [stops[span - 1], stops[span]]
    // A one-sided difference of third order, which looks into the span.
    const slope = (t: number, here: Vector): Vector => {
      const step = (2 * t > start + end ? -2e-4 : 2e-4) * (end - start)
      const [a, b, c] = [1, 2, 3].map((count) => subtract(point(t + count * step), here))
      return scale(addScaled(addScaled(scale(a, 18), b, -9), c, 2), 1 / (6 * step))
    }
    const sample = (t: number, at = point(t)): { t: number; at: Vector; slope: Vector } => ({
      t,
      at,
      slope: slope(t, at),
    })
    const add = (from: ReturnType<typeof sample>, to: typeof from, depth: number): void => {
      const third = (to.t - from.t) / 3
      const [a, b] = [addScaled(from.at, from.slope, third), addScaled(to.at, to.slope, -third)]
      const strays = [0.3, 0.5].some((s) => {
        const weights = [(1 - s) ** 3, 3 * s * (1 - s) ** 2, 3 * s * s * (1 - s), s ** 3]
        const cubic = [from.at, a, b, to.at].reduce<Vector>((sum, p, at) => addScaled(sum, p, weights[at]), [0, 0, 0])
        return distance(cubic, point(from.t + 3 * s * third)) > allowed
      })
      if (strays && depth < MOST_HALVINGS) {
        const middle = sample((from.t + to.t) / 2)
        add(from, middle, depth + 1)
        add(middle, to, depth + 1)
      } else {
        points.push(...a, ...b)
        knots.push(from.t, from.t)
      }
    }
    knots.push(start)
    const last = sample(end)
    add(sample(start), last, 0)
    points.push(...last.at)
  }
  const end = stops[stops.length - 1]
  knots.push(end, end, end, end)
  return {
    type: 'bspline',
    closed: false,
    degree: 3,
    knots: Float64Array.from(knots),
    controlPoints: Float64Array.from(points),
  }
}
