/**
 * A spline within a tolerance of very many points. The few that bound their band are fitted, all are measured, and any
 * that were missed join those few. The curve through all of them, which would only follow their noise, is never built.
 */
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { bsplineCurve, polyline } from '../../geometry/bspline.ts'
import { pointAt, spanIndex, type Curve } from '../../geometry/curve.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { cornersAtScale } from '../../measure/corners.ts'
import { curveDeviation } from '../../measure/curve-distance.ts'
import { orderedDistances } from '../../measure/point-distances.ts'
import { brief } from '../../task/brief.ts'
import { partOf, type Task } from '../../task/task.ts'
import { withJoints } from './draft.ts'
import { countsOf, type SplineFit } from './fit-spline.ts'
import { fitToTolerance } from './fit-to-tolerance.ts'
import { splitJoints } from './knots.ts'
import { fitLinearly } from './linear-fit.ts'
import { optimize } from './optimize.ts'
import type { Fitted } from './reduce.ts'
import { joinRuns, runsBetween } from './runs.ts'
import { addSample, appendSamples, filledIn, noSamples, type Goal } from './source-samples.ts'
import { markExtremes } from './thinning.ts'

const MOST_ROUNDS = 10
const MOST_SPLITS = 3

export interface DensePoints {
  points: Float64Array
  closed: boolean
  noise: number
  /** Indices of the corners, if they are known. */
  corners?: readonly number[]
}

/** The polygon of the chosen points. Its parameter is the index in the whole list, which often runs with time. */
function polygonOf({ points, closed }: DensePoints, chosen: Uint8Array): Curve {
  const indices: number[] = []
  for (let index = 0; index < chosen.length; index++) if (chosen[index]) indices.push(index)
  const few = polyline(
    new Float64Array(3 * indices.length).map((_, at) => points[3 * indices[Math.floor(at / 3)] + (at % 3)]),
    closed,
  )
  return bsplineCurve({ ...few, knots: few.knots.map((knot) => indices[knot] ?? chosen.length) })
}

/** The fit moved to take in more vertices of its source, with more knots where it must. Undefined if it cannot be. */
function mended({ draft, samples, errors }: Fitted, added: number[], goal: Goal): Fitted | undefined {
  if (added.length === 0) return { draft, samples, errors }
  const { parameters, feet } = samples
  const all = noSamples()
  let next = 0
  for (const t of added) {
    const before = spanIndex(parameters, t)
    appendSamples(all, samples, next, (next = before + 1))
    const share = (t - parameters[before]) / (parameters[next] - parameters[before])
    if (share > 0 && share < 1)
      addSample(all, t, pointAt(goal.source, t), 0, feet[before] + share * (feet[next] - feet[before]))
  }
  const effort = { steps: 12, withKnots: true }
  let result = optimize(draft, appendSamples(all, samples, next), goal, effort, true)
  for (let splits = 0; result.error > goal.tolerance && splits < MOST_SPLITS; splits++) {
    const finer = withJoints(result.draft, splitJoints(result.draft, result.errors, goal.tolerance))
    const more = filledIn(result.samples, goal.source, finer, true)
    result = optimize(fitLinearly(finer, more), more, goal, effort, true)
  }
  return result.error <= goal.tolerance ? result : undefined
}

/** The deviation covers every point, and both ways the polygon of those that were fitted. */
export function fitDense(list: DensePoints, degree: number, tolerance: number, task: Task<BSpline>): SplineFit {
  const { points, closed, noise, corners } = list
  const count = points.length / 3
  const chosen = new Uint8Array(count)
  markExtremes(points, noise, tolerance, chosen)
  for (const corner of corners ?? []) chosen[corner] = 1
  let polygon = polygonOf(list, chosen)
  let aim = Math.min(0.995 * tolerance, diagonalOf(boundsOfPoints(points)) / 8)
  const cuts =
    corners?.filter((t) => closed || (t > 0 && t < count - 1)).sort((a, b) => a - b) ??
    cornersAtScale(polygon, Math.max(aim, 12 * noise))
  const first = fitToTolerance(runsBetween(polygon, cuts), degree, aim, partOf(task, 0, 0.9))
  let { fits, met } = first
  for (let round = 1; ; round++) {
    const drafts = fits.map(({ draft }) => draft)
    const shape = joinRuns(drafts, closed)
    const curve = bsplineCurve(shape)
    const distances = orderedDistances(curve, points, tolerance)
    const fitted = curveDeviation(polygon, curve).distance
    const missed: number[] = []
    let [deviation, squares] = [fitted, 0]
    for (let index = 0; index < count; index++) {
      const distance = distances[index]
      if (distance > deviation) deviation = distance
      squares += distance * distance
      if (
        distance > 0.98 * aim &&
        !chosen[index] &&
        !(distances[index - 1] > distance || distances[index + 1] > distance)
      )
        missed.push(index)
    }
    const converged = deviation <= tolerance
    if (converged || !met || round === MOST_ROUNDS) {
      if (!converged)
        task.warn(`The spline is within ${brief(deviation)}, not ${brief(tolerance, 6)}. Use a larger tolerance.`)
      return {
        shape,
        figures: { ...countsOf(drafts, shape), deviation, rms: Math.sqrt(squares / count), converged, tolerance },
      }
    }
    for (const index of missed) chosen[index] = 1
    polygon = polygonOf(list, chosen)
    aim *= fitted > tolerance ? (0.97 * tolerance) / Math.min(fitted, 1.5 * tolerance) : 1 - 0.002 * round
    fits = runsBetween(polygon, cuts).map((source, run) => {
      const added = [...missed, ...missed.map((index) => index + count)].filter(
        (t) => t > source.start && t < source.end,
      )
      const moved = fitted > tolerance ? undefined : mended(fits[run], added, { source, tolerance: aim })
      if (moved) return moved
      const again = fitToTolerance([source], degree, aim, { ...partOf(task, 0.9, 0.9), preview() {} })
      met &&= again.met
      return again.fits[0]
    })
  }
}
