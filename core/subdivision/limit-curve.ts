/** The limit of IHB is only G1, and costly to differentiate, so it is represented by the cubics (2.9) of a fine level. */
import { evaluateCubic } from '../geometry/bezier-path.ts'
import { CORNER_ANGLE, spanIndex, type Curve } from '../geometry/curve.ts'
import type { BezierPath, Samples } from '../geometry/shapes.ts'
import { angleBetween, vectorAt } from '../geometry/vector.ts'
import { silentTask, type Task } from '../task/task.ts'
import { chordLength, emptySequence, handleLength, writeMidpoint, type HermiteSequence } from './average.ts'
import { checkConvergence, hermitePolygon, loadSpan, type HermitePolygon } from './hermite-polygon.ts'

/** How near the cubics are to the limit curve, relative to the size of the points' bounding box. */
export const LIMIT_TOLERANCE = 1e-9
const DEEPEST = 16
/** Long lists of noisy points get a looser tolerance, so that they take at most this many cubics more than spans. */
const MOST_EXTRA_SEGMENTS = 1_000_000

interface Cubics {
  segments: Float64Array
  /** The index of the first cubic of each span. */
  starts: Uint32Array
}

/** How far the cubic of a piece is from the limit curve, judged by the next two levels. */
function halvingError(stack: HermiteSequence, first: number, second: number, middle: number, handle: number): number {
  const { points, tangents } = stack
  let largest = 0
  for (let side = 0; side < 2; side++) {
    // Compare the half's midpoint with the whole cubic at ¼ from that end, across the cubic's direction there.
    const near = side === 0 ? first : second
    const far = side === 0 ? second : first
    const sign = side === 0 ? 1 : -1
    const half = sign * (side === 0 ? handleLength(stack, first, middle) : handleLength(stack, middle, second))
    let gapSquared = 0
    let along = 0
    let speedSquared = 0
    for (let axis = 0; axis < 3; axis++) {
      const chord = points[3 * far + axis] - points[3 * near + axis]
      const v0 = sign * handle * tangents[3 * near + axis]
      const v1 = sign * handle * tangents[3 * far + axis]
      const onLimit =
        (points[3 * middle + axis] - points[3 * near + axis]) / 2 +
        0.375 * half * (tangents[3 * near + axis] - tangents[3 * middle + axis])
      const gap = onLimit - (10 * chord + 27 * v0 - 9 * v1) / 64
      const velocity = 6 * chord + 3 * v0 - 5 * v1
      gapSquared += gap * gap
      along += gap * velocity
      speedSquared += velocity * velocity
    }
    largest = Math.max(largest, gapSquared - (speedSquared > 0 ? (along * along) / speedSquared : 0))
  }
  // Later levels move the curve further, and the quarter points are not quite the worst.
  return 2 * Math.sqrt(largest)
}

/** Halves each span until its cubic is within the tolerance of the limit. Gives up past `most` cubics. */
function cubicsWithin(data: HermitePolygon, tolerance: number, most: number): Cubics | undefined {
  const { spans } = data.polygon
  const stack = emptySequence(3, DEEPEST + 3)
  const { points, tangents } = stack
  const starts = new Uint32Array(spans)
  let segments = new Float64Array(12 * spans)
  let count = 0

  function visit(first: number, second: number, depth: number): void {
    const handle = handleLength(stack, first, second)
    const middle = 2 + depth
    if (depth < DEEPEST && handle > tolerance) {
      writeMidpoint(stack, first, second, stack, middle)
      if (halvingError(stack, first, second, middle, handle) > tolerance) {
        visit(first, middle, depth + 1)
        return visit(middle, second, depth + 1)
      }
    }
    if (12 * count === segments.length) {
      const larger = new Float64Array(2 * segments.length)
      larger.set(segments)
      segments = larger
    }
    for (let axis = 0, at = 12 * count++; axis < 3; axis++, at++) {
      segments[at] = points[3 * first + axis]
      segments[at + 3] = points[3 * first + axis] + handle * tangents[3 * first + axis]
      segments[at + 6] = points[3 * second + axis] - handle * tangents[3 * second + axis]
      segments[at + 9] = points[3 * second + axis]
    }
  }

  for (let span = 0; span < spans; span++) {
    starts[span] = count
    loadSpan(data, span, stack, 0, 1)
    visit(0, 1, 0)
    if (count > most) return undefined
  }
  return { starts, segments: 12 * count === segments.length ? segments : segments.slice(0, 12 * count) }
}

function limitCubics(samples: Samples, asked: number | undefined, task: Task): Cubics & { data: HermitePolygon } {
  const data = hermitePolygon({ ...samples, dimension: 3 }, 'five-point', task)
  checkConvergence(data, task)
  const { size, rounding, spans } = data.polygon
  const wanted = Math.max(asked ?? LIMIT_TOLERANCE * size, 8 * rounding)
  // This ends: once the tolerance passes the longest handle, no span is halved.
  for (let tolerance = wanted; ; tolerance *= 100) {
    const cubics = cubicsWithin(data, tolerance, spans + MOST_EXTRA_SEGMENTS)
    if (!cubics) continue
    if (tolerance > wanted) {
      task.warn(
        `The points are so many and so rough that their curve is followed only within ${tolerance.toPrecision(2)}.`,
      )
    }
    return { ...cubics, data }
  }
}

/** The curve through the samples as cubics, within `tolerance` of it: by default, 1e-9 of its size. */
export function limitPath(samples: Samples, tolerance?: number, task: Task = silentTask): BezierPath {
  return { type: 'bezier-path', closed: samples.closed, segments: limitCubics(samples, tolerance, task).segments }
}

/**
 * The curve through the samples. Its parameter runs from 0 to 1, nearly in proportion to arc length, so that uneven
 * spacing of the points does not show in a fit. `parameters` are those of the distinct points, and of the end.
 */
export function limitCurve(samples: Samples, task: Task = silentTask): Curve & { parameters: Float64Array } {
  const { segments, starts, data } = limitCubics(samples, undefined, task)
  const count = segments.length / 12
  const breaks = new Float64Array(count + 1)
  for (let index = 0; index < count; index++) {
    const length =
      2 * chordLength(segments, 3, 4 * index, 4 * index + 1) + chordLength(segments, 3, 4 * index, 4 * index + 3) / 3
    breaks[index + 1] = breaks[index] + Math.max(length, 4 * Number.EPSILON * breaks[index])
  }
  const total = breaks[count]
  for (let index = 1; index <= count; index++) breaks[index] /= total
  const corners = data.corners
    .filter((index) => angleBetween(vectorAt(data.arrivals, index), vectorAt(data.tangents, index)) > CORNER_ANGLE)
    .map((index) => breaks[starts[index]])
  let index = 0
  const evaluate: Curve['evaluate'] = (t, out, side = 1) => {
    // Most callers walk along the curve, so the last span and the next are tried before a search.
    if (t > breaks[index + 1] || (t === breaks[index + 1] && side > 0)) index = Math.min(count - 1, index + 1)
    const isWithin =
      side > 0 ? breaks[index] <= t && t < breaks[index + 1] : breaks[index] < t && t <= breaks[index + 1]
    if (!isWithin) index = spanIndex(breaks, t, side)
    const width = breaks[index + 1] - breaks[index]
    evaluateCubic(segments, 12 * index, (t - breaks[index]) / width, out)
    for (let axis = 3; axis < 6; axis++) {
      out[axis] /= width
      out[axis + 3] /= width * width
    }
  }
  const parameters = new Float64Array(starts.length + 1).map((_, span) => breaks[starts[span] ?? count])
  return { start: 0, end: 1, closed: samples.closed, corners, breaks, evaluate, parameters }
}
