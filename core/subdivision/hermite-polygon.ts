import { noiseOf } from '../measure/noise.ts'
import { Refusal } from '../task/refusal.ts'
import type { Task } from '../task/task.ts'
import {
  chordLength,
  copySample,
  emptySequence,
  handleLength,
  LONGEST_HANDLE,
  normalizeAt,
  sigma,
  writeMidpoint,
  type HermiteSequence,
} from './average.ts'
import { findCorners } from './corners.ts'
import { gapDoubt, noiseDoubt } from './doubts.ts'
import { gapOf, longSpansOf, type LongSpans } from './long-spans.ts'
import { hasTangent, numberOf, polygonOf, type PointList, type Polygon } from './polygon.ts'
import { tangentEstimator, type TangentRule } from './tangents.ts'

/** Distinct points with all their tangents and corners settled: what every scheme starts from. */
export interface HermitePolygon extends HermiteSequence {
  polygon: Polygon
  /** The unit tangent that leaves each point. */
  tangents: Float64Array
  /** The unit tangent that arrives at each point. It differs only at corners. */
  arrivals: Float64Array
  /** Ascending. The ends of an open list are not among them. */
  corners: number[]
  /** The spans that were bridged by a line. */
  gaps: number[]
  /** The rms scatter of the points, or 0. */
  noise: number
}

/** Puts the two ends of a span at two places of a sequence. */
export function loadSpan(data: HermitePolygon, span: number, to: HermiteSequence, first: number, second: number): void {
  const { dimension, points, arrivals } = data
  const next = span + 1 === data.polygon.count ? 0 : span + 1
  copySample(data, span, to, first)
  for (let axis = 0; axis < dimension; axis++) {
    to.points[dimension * second + axis] = points[dimension * next + axis]
    to.tangents[dimension * second + axis] = arrivals[dimension * next + axis]
  }
}

/** The first and last index of each smooth run. On a closed list the last may pass the count, and wraps. */
export function runsOf({ count, closed }: Polygon, corners: number[]): [number, number][] {
  const ends =
    closed && corners.length > 0 ? [...corners, corners[0] + count] : [0, ...corners, closed ? count : count - 1]
  return ends.slice(1).map((last, run) => [ends[run], last])
}

/**
 * A list holds one tangent a point, so refining loses those at corners. But if the next sample is the Bézier midpoint
 * between the corner and the sample after it, (2.14) gives the lost tangent back, and with it the same curve as before.
 * Leaves `estimate` as it is for any other data.
 */
function recoverTangent(polygon: Polygon, index: number, side: number, estimate: Float64Array): void {
  const { dimension, count } = polygon
  const local = emptySequence(dimension, 4)
  const { points, tangents } = local
  for (let step = 0; step < 3; step++) {
    const from = (index + side * step + count) % count
    if (step > 0 && !hasTangent(polygon, from)) return
    for (let axis = 0; axis < dimension; axis++) {
      points[dimension * step + axis] =
        polygon.points[dimension * from + axis] - polygon.points[dimension * index + axis]
      tangents[dimension * step + axis] =
        side * (step > 0 ? polygon.tangents![dimension * from + axis] : estimate[axis])
    }
    normalizeAt(tangents, dimension, step)
  }
  for (let iteration = 0; iteration < 200; iteration++) {
    const handle = handleLength(local, 0, 2)
    if (handle === 0) return
    copySample(local, 0, local, 3)
    for (let axis = 0; axis < dimension; axis++) {
      const bulge = points[dimension + axis] - points[2 * dimension + axis] / 2
      tangents[axis] = tangents[2 * dimension + axis] + bulge / (0.375 * handle)
    }
    normalizeAt(tangents, dimension)
    if (chordLength(tangents, dimension, 0, 3) < 1e-15) break
  }
  writeMidpoint(local, 0, 2, local, 3)
  const slack = 1e-10 + (64 * polygon.rounding) / chordLength(points, dimension, 0, 2)
  if (!(chordLength(tangents, dimension, 1, 3) < slack)) return
  for (let axis = 0; axis < dimension; axis++) estimate[axis] = side * tangents[axis]
}

/** Drops repeated points, finds the corners unless they are given, and estimates the tangents that are missing. */
export function hermitePolygon(list: PointList, rule: TangentRule, task: Task): HermitePolygon {
  const polygon = polygonOf(list, task)
  const { dimension, points, count, closed } = polygon
  const isThereAndBack = closed && count === 2 && !hasTangent(polygon, 0) && !hasTangent(polygon, 1)
  const inOrder = (indices: readonly number[]): number[] =>
    [...new Set(indices)].filter((index) => closed || (index > 0 && index < count - 1)).sort((a, b) => a - b)
  const noise = polygon.legacy ? 0 : noiseOf(points, dimension)
  const sharp = inOrder(isThereAndBack ? [0, 1] : (polygon.corners ?? findCorners(polygon, noise)))
  const estimate = tangentEstimator(polygon, rule)
  const long: LongSpans =
    polygon.legacy || rule === 'three-point'
      ? { lines: [], gaps: [], corners: [], leanings: [] }
      : longSpansOf(polygon, sharp, estimate, noise, !polygon.corners)
  const corners = inOrder([...sharp, ...long.corners])
  // No stencil reaches over a corner, or over the end of a line.
  const cuts = inOrder([...corners, ...long.lines.flatMap((span) => [span, (span + 1) % count])])
  const isPeriodic = closed && cuts.length === 0
  const tangents = new Float64Array(points.length)
  const arrivals = cuts.length > 0 ? new Float64Array(points.length) : tangents
  const tangent = new Float64Array(dimension)
  const reach = count > 4 ? count >> 1 : 1
  for (const [first, last] of runsOf(polygon, cuts)) {
    for (let place = first; place <= last; place++) {
      const index = place % count
      const behind = isPeriodic ? reach : place - first
      const ahead = isPeriodic ? reach : last - place
      const isCorner = (behind === 0 || ahead === 0) && (closed || (index > 0 && index < count - 1))
      if (!isCorner && hasTangent(polygon, index)) {
        for (let axis = 0; axis < dimension; axis++) tangent[axis] = polygon.tangents![dimension * index + axis]
        if (normalizeAt(tangent, dimension) === 0) estimate(index, behind, ahead, tangent)
      } else {
        estimate(index, behind, ahead, tangent)
        if (isCorner && polygon.tangents && last - first > 1)
          recoverTangent(polygon, index, ahead > 0 ? 1 : -1, tangent)
      }
      for (let axis = 0; axis < dimension; axis++) {
        if (ahead > 0 || !isCorner) tangents[dimension * index + axis] = tangent[axis]
        if (behind > 0 || !isCorner) arrivals[dimension * index + axis] = tangent[axis]
      }
    }
  }
  const data = { dimension, points, tangents, arrivals, corners, gaps: long.gaps, noise, polygon }
  settleLongSpans(data, long)
  const doubt = gapDoubt(data)
  if (doubt) task.warn(doubt)
  return data
}

/** A line gives its direction to the curve that it runs into. Another long span takes the dense side's, if that is surer. */
function settleLongSpans({ dimension, tangents, arrivals, corners, polygon }: HermitePolygon, long: LongSpans): void {
  const at = (flat: Float64Array, index: number): Float64Array =>
    flat.subarray(dimension * index, dimension * (index + 1))
  const set = (index: number, tangent: Float64Array): void => {
    for (const flat of [tangents, arrivals]) flat.set(tangent, dimension * index)
  }
  for (const { index, tangent, error } of long.leanings)
    if (4 * error < gapOf(tangent, at(tangents, index))) set(index, tangent)
  const isCorner = new Set(corners)
  for (const span of long.lines) {
    for (const index of [span, (span + 1) % polygon.count])
      if (!isCorner.has(index)) set(index, at(polygon.directions, span))
  }
}

/** Warns of noise, or of spans beyond the reach of Theorem 3.6, σ > 3π/4, and refuses one that has no average. */
export function checkConvergence(data: HermitePolygon, task: Task): void {
  const { dimension, polygon, tangents, arrivals } = data
  const pair = emptySequence(dimension, 2)
  const between = (span: number): string =>
    `points ${numberOf(polygon, span)} and ${numberOf(polygon, (span + 1) % polygon.count)}`
  let [doubtful, first] = [0, 0]
  for (let span = 0; span < polygon.spans; span++) {
    const next = span + 1 === polygon.count ? 0 : span + 1
    let leaving = 0
    let arriving = 0
    for (let axis = 0; axis < dimension; axis++) {
      leaving += tangents[dimension * span + axis] * polygon.directions[dimension * span + axis]
      arriving += arrivals[dimension * next + axis] * polygon.directions[dimension * span + axis]
    }
    if (leaving >= 0 && arriving >= 0) continue
    loadSpan(data, span, pair, 0, 1)
    if (handleLength(pair, 0, 1) > LONGEST_HANDLE * polygon.lengths[span]) {
      throw new Refusal(
        `The tangents at ${between(span)} both point backwards. Reverse them, or the order of the points.`,
      )
    }
    if (sigma(pair, 0, 1) > 0.75 * Math.PI && doubtful++ === 0) first = span
  }
  const noisy = noiseDoubt(data)
  if (noisy) task.warn(noisy)
  if (noisy || doubtful === 0) return
  const others = doubtful > 1 ? ` (and in ${doubtful - 1} more span${doubtful > 2 ? 's' : ''})` : ''
  task.warn(
    `Between ${between(first)}${others} the tangents turn so far from the chord that convergence is not proved ` +
      '(σ > 3π/4), and the curve may loop. Add a point there, or make a corner.',
  )
}
