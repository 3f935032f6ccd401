/** Finds the lines and circular arcs that a B-spline is made of, whatever its degree and parameter. */
import { boundsOfPoints, roundingLevel } from './bounds.ts'
import { bsplineCurve } from './bspline.ts'
import { pointAt } from './curve.ts'
import type { BSpline } from './shapes.ts'
import { addScaled, angleBetween, cross, distance, dot, norm, normalize, subtract, vectorAt } from './vector.ts'
import type { Vector } from './vector.ts'

/** A line, or an arc that turns anticlockwise about `normal` by `sweep` radians. A line's sweep and normal are zero. */
export interface ArcSegment {
  start: Vector
  end: Vector
  sweep: number
  normal: Vector
}

export interface ArcSegments {
  segments: ArcSegment[]
  /** The spline is these segments to rounding. Otherwise its own numbers were rounded, as in many files. */
  isExact: boolean
}

/** How far a span may lie from a conic and still be taken for it, as a share of its height over its chord. */
export const CONIC_SLACK = 2e-5

/** The distance of a point from the whole circle of an arc. The centre is never formed, so a flat arc loses no digits. */
function offCircle({ start, end, sweep, normal }: ArcSegment, point: Vector): number {
  const chord = subtract(end, start)
  const length = norm(chord)
  const offset = addScaled(subtract(point, start), chord, -0.5)
  const [x, y] = [dot(offset, chord) / length, dot(offset, cross(chord, normal)) / length]
  const inPlane = (Math.sin(sweep / 2) * (x * x + y * y - (length * length) / 4)) / length + y * Math.cos(sweep / 2)
  return Math.hypot(inPlane, dot(offset, normal))
}

export function centreOfArc({ start, end, sweep, normal }: ArcSegment): Vector {
  const chord = subtract(end, start)
  return addScaled(addScaled(start, chord, 0.5), cross(normal, chord), 0.5 / Math.tan(sweep / 2))
}

function middleOfArc({ start, end, sweep, normal }: ArcSegment): Vector {
  const chord = subtract(end, start)
  return addScaled(addScaled(start, chord, 0.5), cross(chord, normal), Math.tan(sweep / 4) / 2)
}

/** Whether the points run along their chord and never turn back. */
function isStraight(points: Vector[], rounding: number): boolean {
  const chord = subtract(points[points.length - 1], points[0])
  const slack = (1e-12 * norm(chord) + rounding) * norm(chord)
  if (norm(chord) <= rounding) return points.every((point) => distance(point, points[0]) <= 2 * rounding)
  return points.every(
    (point, index) =>
      norm(cross(subtract(point, points[0]), chord)) <= slack &&
      dot(subtract(point, points[Math.max(0, index - 1)]), chord) >= -slack,
  )
}

/**
 * Points along each span, enough to tell whether it is a conic: a conic meets any other rational curve of degree n in
 * at most 2n. Spans above degree 2 may turn by more than half a circle, and come in halves.
 */
export function* spanSamples(spline: BSpline): Generator<Vector[]> {
  const { degree, knots, controlPoints, weights } = spline
  const curve = bsplineCurve(spline)
  const steps = 2 * degree + 2
  const rounding = 8 * roundingLevel(boundsOfPoints(controlPoints))
  for (let span = degree; span < controlPoints.length / 3; span++) {
    const [from, to] = [knots[span], knots[span + 1]]
    const samples = (low: number, high: number): Vector[] =>
      Array.from({ length: steps + 1 }, (_, at) =>
        pointAt(curve, at === steps ? high : low + ((high - low) * at) / steps),
      )
    if (to <= from) continue
    const whole = samples(from, to)
    if (degree === 2 || !weights || isStraight(whole, rounding)) yield whole
    else yield* [samples(from, (from + to) / 2), samples((from + to) / 2, to)]
  }
}

/** Undefined unless every span is a line or a circular arc. Arcs of one circle that follow each other become one. */
export function arcSegmentsOf(spline: BSpline, mostSweep = 2 * Math.PI + 1e-4): ArcSegments | undefined {
  const { degree, controlPoints, weights } = spline
  const line = (start: Vector, end: Vector): ArcSegment => ({ start, end, sweep: 0, normal: [0, 0, 0] })
  if (degree === 1) {
    const lineAt = (index: number): ArcSegment =>
      line(vectorAt(controlPoints, index), vectorAt(controlPoints, index + 1))
    return { segments: Array.from({ length: controlPoints.length / 3 - 1 }, (_, at) => lineAt(at)), isExact: true }
  }
  const rounding = 8 * roundingLevel(boundsOfPoints(controlPoints))
  const segments: ArcSegment[] = []
  let isExact = true
  /** The widest span of the last arc, which knows its circle best. */
  let widest: { arc: ArcSegment; error: number } | undefined
  for (const points of spanSamples(spline)) {
    const [start, middle, end] = [points[0], points[points.length >> 1], points[points.length - 1]]
    if (isStraight(points, rounding)) {
      if (distance(start, end) <= rounding) continue
      segments.push(line(start, end))
      widest = undefined
      continue
    }
    if (!weights) return undefined
    const [first, second] = [subtract(middle, start), subtract(end, middle)]
    const arc = { start, end, sweep: 2 * angleBetween(first, second), normal: normalize(cross(first, second)) }
    const error = Math.max(...points.map((point) => offCircle(arc, point)))
    const height = (distance(start, end) * Math.tan(arc.sweep / 4)) / 2
    if (!(arc.sweep < 1.9 * Math.PI && error <= CONIC_SLACK * height + rounding)) return undefined
    isExact &&= error <= 1e-12 * distance(start, end) + rounding

    const last = segments[segments.length - 1]
    const slack = 50 * (error + (widest?.error ?? 0)) + 1e-11 * height + 4 * rounding
    const [known, other] = widest && widest.arc.sweep >= arc.sweep ? [widest.arc, arc] : [arc, widest?.arc]
    const continues =
      other !== undefined &&
      dot(known.normal, other.normal) > 0 &&
      last.sweep + arc.sweep < mostSweep &&
      [other.start, middleOfArc(other), other.end].every((point) => offCircle(known, point) <= slack)
    if (continues) Object.assign(last, { end, sweep: last.sweep + arc.sweep, normal: known.normal })
    else segments.push({ ...arc })
    if (!continues || known === arc) widest = { arc, error }
  }
  return segments.length > 0 ? { segments, isExact } : undefined
}
