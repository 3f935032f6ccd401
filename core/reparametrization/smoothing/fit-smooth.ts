/** A least-squares spline through measured points, which follows their shape and not their noise. */
import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { bsplineCurve, polyline } from '../../geometry/bspline.ts'
import {
  addScaled,
  angleBetween,
  distance,
  dot,
  normalize,
  subtract,
  vectorAt,
  type Vector,
} from '../../geometry/vector.ts'
import { cornersAtScale } from '../../measure/corners.ts'
import { distanceFromChord } from '../../measure/douglas-peucker.ts'
import { roughnessOf } from '../../measure/noise.ts'
import { orderedDistances } from '../../measure/point-distances.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import { silentTask, type Task } from '../../task/task.ts'
import { isPeriodic, spansOf, type Draft } from '../spline/draft.ts'
import { checkOptions, countsOf, type SplineFit, type SplineOptions } from '../spline/fit-spline.ts'
import { joinRuns } from '../spline/runs.ts'
import { smoothStretch, type Stretch } from './choose-knots.ts'
import { outlierLimit } from './regression.ts'
import { spikesOf, trendOf } from './trend.ts'

export interface MeasuredPoints {
  points: Float64Array
  closed: boolean
  /** Indices of the corners. Absent, they are found where the points turn sharply, well above their noise. */
  corners?: readonly number[]
}

export interface SmoothOptions extends SplineOptions {
  keepsOutliers?: boolean
}

/** A corner, and the points `before` and `after` it from which its two sides start. */
interface Corner {
  point: Vector
  before: number
  after: number
}

type Settings = Omit<Stretch, 'points' | 'periodic' | 'pins'>
const MOST_NAMED = 12

/** The ranges of points between corners. On a closed list the last passes the count. */
function rangesBetween(corners: Corner[], count: number, closed: boolean): [number, number][] {
  const ends = [
    ...corners.map(({ before }) => before),
    closed && corners.length > 0 ? corners[0].before + count : count - 1,
  ]
  const starts = corners.map(({ after }) => after)
  if (closed && corners.length > 0) return starts.map((start, index) => [start, ends[index + 1]])
  return [0, ...starts].map((start, index) => [start, ends[index]])
}

function pointsIn(
  points: Float64Array,
  [from, to]: [number, number],
  first: number[] = [],
  last: number[] = [],
): Float64Array {
  const out = new Float64Array(first.length + 3 * (to + 1 - from) + last.length)
  out.set(first)
  for (let at = 3 * from, slot = first.length; at < 3 * to + 3; at++)
    out[slot++] = points[(at + points.length) % points.length]
  out.set(last, out.length - last.length)
  return out
}

/** The sharp turns of the points' trend. Each is put where the splines of its two sides meet, if they meet at an angle. */
function foundCorners(points: Float64Array, closed: boolean, settings: Settings): Corner[] {
  const { noise, floor } = settings
  const count = points.length / 3
  const { centres, starts } = trendOf(points, closed, noise)
  if (count < 12) return []
  // Sparse points turn at every step. A corner must stand out from that as well as from the noise.
  const heights = new Float64Array(Math.max(0, starts.length - 3)).map((_, group) =>
    distanceFromChord(centres, group + 1, group, group + 2),
  )
  const scale = Math.max(8 * noise, 8 * floor, (heights.sort()[Math.floor(0.8 * heights.length)] ?? 0) / 2)
  let last = closed ? -Infinity : 0
  const rough = cornersAtScale(bsplineCurve(polyline(centres, closed)), scale).flatMap((place): Corner[] => {
    const group = Math.round(place) % (starts.length - 1)
    const [before, after] = [starts[group] - 1, starts[group + 1]]
    if (before < last + 1 || (!closed && after > count - 2)) return []
    last = after
    return [{ point: vectorAt(centres, group), before, after }]
  })
  if (closed && rough.length > 0 && last + 1 > rough[0].before + count) rough.pop()
  if (rough.length === 0) return []
  const sides = rangesBetween(rough, count, closed).map((range) => {
    const free = { ...settings, segments: undefined, tolerance: undefined, isRough: true }
    return smoothStretch({ ...free, points: pointsIn(points, range), periodic: false, pins: [false, false] }, () => {})
      .draft.points
  })
  return rough.flatMap((corner, index) => {
    const [arriving, leaving] = closed ? [sides.at(index - 1)!, sides[index]] : [sides[index], sides[index + 1]]
    const [end, start] = [vectorAt(arriving, arriving.length / 3 - 1), vectorAt(leaving, 0)]
    const into = normalize(subtract(end, vectorAt(arriving, arriving.length / 3 - 2)))
    const out = normalize(subtract(vectorAt(leaving, 1), start))
    const [gap, cosine] = [subtract(start, end), dot(into, out)]
    const ahead = (dot(gap, into) - cosine * dot(gap, out)) / (1 - cosine * cosine)
    const behind = (dot(gap, out) - cosine * dot(gap, into)) / (1 - cosine * cosine)
    const meeting = addScaled(end, into, ahead).map(
      (value, axis) => (value + start[axis] - behind * out[axis]) / 2,
    ) as Vector
    if (angleBetween(into, out) < 0.1) return []
    const isNear = distance(meeting, corner.point) < distance(start, end) + 4 * noise
    const point = isNear ? meeting : corner.point
    // The points nearer to the corner than the noise could belong to either side.
    let [before, after] = [corner.before, corner.after]
    const along = (at: number, direction: Vector): number =>
      dot(subtract(vectorAt(points, (at + count) % count), point), direction)
    while (before + 1 < after && -along(before + 1, into) > Math.max(along(before + 1, out), 0) + 2 * noise) before++
    while (after - 1 > before && along(after - 1, out) > Math.max(-along(after - 1, into), 0) + 2 * noise) after--
    return [{ point, before, after }]
  })
}

/** A draft for each stretch between corners. Marks the points that they leave out. */
function smoothAll(
  points: Float64Array,
  closed: boolean,
  corners: Corner[],
  settings: Settings,
  leftOut: Uint8Array,
  task: Task,
): Draft[] {
  const count = points.length / 3
  const ranges = rangesBetween(corners, count, closed)
  let spare = settings.segments
  return ranges.map(([from, to], index) => {
    const [first, last] = closed
      ? [corners[index], corners[(index + 1) % corners.length]]
      : [corners[index - 1], corners[index]]
    const left = ranges.length - 1 - index
    const due =
      spare && Math.min(spare - left, Math.round((spare * (to + 1 - from)) / (ranges.at(-1)![1] + 1 - from)) || 1)
    const segments = due === undefined ? undefined : Math.max(1, due)
    if (spare !== undefined) spare -= segments!
    const { draft, weights } = smoothStretch(
      {
        ...settings,
        segments,
        points: pointsIn(points, [from, to], first?.point, last?.point),
        periodic: closed && !first,
        pins: [!!first, !!last],
      },
      (fraction) => task.progress((index + fraction) / ranges.length, 'Placing knots'),
    )
    for (let at = from; at <= to; at++)
      if (weights[at - from + (first ? 1 : 0)] === 0) leftOut[(at + count) % count] = 1
    return draft
  })
}

/**
 * The spline of as many spans as the points give evidence for. It finds their noise level, and leaves outliers out.
 * `deviation` and `rms` are the distances of the other points from it. Its ends are free, like every other point.
 */
export function fitSmooth(
  { points, closed, corners }: MeasuredPoints,
  options: SmoothOptions = {},
  task: Task = silentTask,
): SplineFit {
  checkOptions(options)
  const { degree = 3, segments, tolerance, keepsOutliers } = options
  const count = points.length / 3
  const bounds = boundsOfPoints(points)
  const size = diagonalOf(bounds)
  if (!(size > 6 * roundingLevel(bounds)))
    throw new Refusal('The curve is a single point, so there is nothing to fit. Choose a longer one.')
  if (closed && count < degree + 2)
    throw new Refusal(
      `A closed spline of degree ${degree} cannot smooth ${count} points. Use the method spline, or --polyline.`,
    )
  if (segments !== undefined && segments > count)
    throw new Refusal(`${count} points cannot settle ${segments} segments. Use fewer, or leave their number open.`)
  const floor = Math.max(1e-7 * size, 16 * roundingLevel(bounds))
  const noise = Math.min(size / 10, roughnessOf(points, 3).height)
  const spikes = keepsOutliers ? new Uint8Array(count) : spikesOf(points, noise)
  for (const corner of corners ?? []) spikes[corner] = 0
  const kept = new Uint32Array(count).map((_, index) => index).filter((index) => !spikes[index])
  const clean =
    kept.length === count
      ? points
      : new Float64Array(3 * kept.length).map((_, at) => points[3 * kept[Math.floor(at / 3)] + (at % 3)])
  const settings = { degree, noise, floor, segments, tolerance, keepsOutliers }
  const given = corners
    ?.filter((index) => closed || (index > 0 && index < count - 1))
    .map((index) => ({
      point: vectorAt(points, index),
      before: kept.indexOf(index) - 1,
      after: kept.indexOf(index) + 1,
    }))
    .sort((a, b) => a.after - b.after)
  const leftOut = new Uint8Array(kept.length)
  const drafts = smoothAll(clean, closed, given ?? foundCorners(clean, closed, settings), settings, leftOut, task)
  kept.forEach((index, place) => (spikes[index] = leftOut[place]))

  const shape = joinRuns(drafts, closed)
  const distances = orderedDistances(bsplineCurve(shape), points, 5 * Math.max(noise, floor))
  const rmsOf = (some: Float64Array): number =>
    Math.sqrt(some.reduce((sum, value) => sum + value * value, 0) / some.length)
  const far = outlierLimit(count) * Math.max(floor, rmsOf(distances.filter((_, index) => !spikes[index])))
  const outliers: number[] = []
  const inliers = distances.filter((value, index) => !(spikes[index] && value > 0.9 * far && outliers.push(index + 1)))
  const deviation = inliers.reduce((a, b) => Math.max(a, b))
  const converged = deviation <= (tolerance ?? Infinity)
  if (outliers.length > 0) {
    const farthest = brief(outliers.reduce((most, number) => Math.max(most, distances[number - 1]), 0))
    const named = outliers.slice(0, MOST_NAMED).join(', ') + (outliers.length > MOST_NAMED ? ', …' : '')
    task.warn(
      outliers.length === 1
        ? `Left out point ${named} as an outlier: it is ${farthest} from the curve.`
        : `Left out ${outliers.length} outliers, up to ${farthest} from the curve: points ${named}.`,
    )
  }
  const spans = drafts.reduce((sum, draft) => sum + spansOf(draft), 0)
  if (spans > (segments ?? Infinity)) {
    const reason = isPeriodic(drafts[0]) ? `A periodic spline of degree ${degree}` : 'Keeping the corners'
    task.warn(`${reason} needs ${spans} segments, so the spline has that many and not ${segments}.`)
  }
  if (!converged) {
    const remedy =
      segments === undefined
        ? 'The rest is their noise. Use a larger tolerance, or the method spline'
        : 'Use more segments'
    task.warn(`The points are within ${brief(deviation)} of the spline, not ${brief(tolerance!, 6)}. ${remedy}.`)
  }
  const figures = { ...countsOf(drafts, shape), deviation, rms: rmsOf(inliers), converged }
  const named = keepsOutliers ? {} : { outliers: outliers.length, outlierPoints: outliers }
  return { shape, figures: { ...figures, ...named, ...(tolerance !== undefined && { tolerance }) } }
}
