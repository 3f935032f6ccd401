/** A least-squares spline through measured points, which follows their shape and not their noise. */
import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { bsplineCurve } from '../../geometry/bspline.ts'
import type { Figures } from '../../geometry/object.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { scatterOf } from '../../measure/noise.ts'
import { orderedDistances } from '../../measure/point-distances.ts'
import { gapMessage } from '../../subdivision/doubts.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import { silentTask, type Task } from '../../task/task.ts'
import { isPeriodic, spansOf, type Draft } from '../spline/draft.ts'
import { checkOptions, countsOf, type SplineFit, type SplineOptions } from '../spline/fit-spline.ts'
import { joinRuns } from '../spline/runs.ts'
import { gapBetween } from '../spline/source-samples.ts'
import { smoothStretch } from './choose-knots.ts'
import { areExact, fitExact } from './exact-points.ts'
import { cornersAndGaps } from './gaps.ts'
import { pointsIn, rangesBetween, type Corner, type Settings } from './noisy-corners.ts'
import { outlierLimit } from './regression.ts'
import { spikesOf, withoutMarked } from './trend.ts'

export interface MeasuredPoints {
  points: Float64Array
  closed: boolean
  /** Indices of the corners. Absent, they are found where the points turn sharply, well above their noise. */
  corners?: readonly number[]
}

export interface SmoothOptions extends SplineOptions {
  keepsOutliers?: boolean
}

const MOST_NAMED = 12

/** An outlier that stays in the fit is still no corner. */
const cornersPastSpikes: typeof cornersAndGaps = (points, closed, settings) => {
  const { kept, clean } = withoutMarked(points, spikesOf(points, Math.max(settings.noise, settings.floor)))
  const { corners, gaps } = cornersAndGaps(clean, closed, { ...settings, keepsOutliers: false })
  const indexOf = (place: number): number => {
    const laps = Math.floor(place / kept.length)
    return kept[place - laps * kept.length] + (laps * points.length) / 3
  }
  return {
    corners: corners.map(({ point, before, after }) => ({ point, before: indexOf(before), after: indexOf(after) })),
    gaps: gaps.map(indexOf),
  }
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

/** The least-squares spline, with each point's distance from it, and the marks of those that it left out. */
function fitNoisy(
  { points, closed, corners }: MeasuredPoints,
  options: SmoothOptions,
  size: number,
  floor: number,
  task: Task,
): { shape: BSpline; figures: Figures; distances: Float64Array; spikes: Uint8Array } {
  const { degree = 3, segments, tolerance, keepsOutliers } = options
  const count = points.length / 3
  const noise = Math.min(size / 10, scatterOf(points))
  const spikes = keepsOutliers ? new Uint8Array(count) : spikesOf(points, Math.max(noise, floor))
  for (const corner of corners ?? []) spikes[corner] = 0
  const { kept, clean } = withoutMarked(points, spikes)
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
  const search = keepsOutliers ? cornersPastSpikes : cornersAndGaps
  const found = given ? { corners: given, gaps: [] } : search(clean, closed, settings)
  if (found.gaps.length > 0) {
    const [from, to] = [kept[found.gaps[0]], kept[(found.gaps[0] + 1) % kept.length]]
    task.warn(gapMessage(found.gaps.length, gapBetween(points, 3 * from, points, 3 * to), from + 1, to + 1))
  }
  const drafts = smoothAll(clean, closed, found.corners, settings, leftOut, task)
  kept.forEach((index, place) => (spikes[index] = leftOut[place]))

  const shape = joinRuns(drafts, closed)
  const distances = orderedDistances(bsplineCurve(shape), points, 5 * Math.max(noise, floor))
  const spans = drafts.reduce((sum, draft) => sum + spansOf(draft), 0)
  if (spans > (segments ?? Infinity)) {
    const reason = isPeriodic(drafts[0]) ? `A periodic spline of degree ${degree}` : 'Keeping the corners'
    task.warn(`${reason} needs ${spans} segments, so the spline has that many and not ${segments}.`)
  }
  return { shape, figures: countsOf(drafts, shape), distances, spikes }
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
  const list = { points, closed, corners }
  const isExact = segments === undefined && areExact(points)
  const {
    shape,
    figures: counts,
    distances,
    spikes,
  } = isExact ? fitExact(list, options, task) : fitNoisy(list, options, size, floor, task)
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
  if (!converged) {
    const remedy =
      segments === undefined
        ? 'The rest is their noise. Use a larger tolerance, or the method spline'
        : 'Use more segments'
    task.warn(`The points are within ${brief(deviation)} of the spline, not ${brief(tolerance!, 6)}. ${remedy}.`)
  }
  const figures = { ...counts, deviation, rms: rmsOf(inliers), converged }
  const named = keepsOutliers ? {} : { outliers: outliers.length, outlierPoints: outliers }
  return { shape, figures: { ...figures, ...named, ...(tolerance !== undefined && { tolerance }) } }
}
