/**
 * A spline by arc length spends control points on its speed, and each lets in some noise. So it is approximated, within
 * its own standard error, by splines of free parametrization; those are fitted to the points anew, and the best is kept.
 */
import { bsplineCurve } from '../../geometry/bspline.ts'
import type { Curve } from '../../geometry/curve.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { curveLocator } from '../../measure/curve-distance.ts'
import { solveLeastSquares } from '../../numeric/least-squares.ts'
import { silentTask } from '../../task/task.ts'
import { isPeriodic, jointsOf, spansOf, type Draft, type End } from '../spline/draft.ts'
import { fitToTolerance } from '../spline/fit-to-tolerance.ts'
import { NormalDistance } from '../spline/normal-distance.ts'
import { Projector } from '../spline/projector.ts'
import { totalTurning } from '../spline/reduce.ts'
import { partsOf, type Regression } from './regression.ts'

/** The tolerances that are tried, in standard errors. */
const LOOSENESS = [1, 2, 4]
const PARTS = 8
/** Longer splines stay as they are. */
const MOST_SPANS = 400
/** The share of its span by which a free end is drawn out, so that no point lies beyond it while it moves. */
const MARGIN = 0.15

/** What each unknown must lower the sum of squares by, in variances: three quarters of Schwarz's price. */
export const priceOf = (count: number): number => 0.75 * Math.log(count)

const curveOfDraft = (draft: Draft): Curve =>
  bsplineCurve({
    type: 'bspline',
    closed: isPeriodic(draft),
    degree: draft.degree,
    knots: draft.knots,
    controlPoints: draft.points,
  })

/** The same curve with one end at another parameter, short of the next knot or beyond the end: de Boor's algorithm. */
function endingAt(draft: Draft, side: 0 | 1, parameter: number, end: End): Draft {
  const { degree } = draft
  const [knots, points] = [draft.knots.slice(), draft.points.slice()]
  const knot = (index: number): number => (side ? knots.length - 1 - index : index)
  const point = (index: number): number => (side ? points.length - 3 - 3 * index : 3 * index)
  for (let stage = 1; stage <= degree; stage++) {
    for (let j = 0; j <= degree - stage; j++) {
      const ratio = (parameter - knots[knot(0)]) / (knots[knot(degree + 1 + j)] - knots[knot(0)])
      for (let axis = 0; axis < 3; axis++)
        points[point(j) + axis] += ratio * (points[point(j + 1) + axis] - points[point(j) + axis])
    }
  }
  for (let index = 0; index <= degree; index++) knots[knot(index)] = parameter
  return { ...draft, knots, points, ends: side ? [draft.ends[0], end] : [end, draft.ends[1]] }
}

const endSpan = (draft: Draft, side: 0 | 1): [number, number] => {
  const joints = jointsOf(draft)
  return side ? [joints[joints.length - 1], joints[joints.length - 2]] : [joints[0], joints[1]]
}

/** The points of each part of a span as one: its place on the draft plus their mean offset, weighted by their number. */
function meanPoints(
  regression: Regression,
  draft: Draft,
): { points: Float64Array; weights: number[]; squares: number } {
  const sums = partsOf(regression, draft, PARTS)
  const projector = new Projector(draft, 0)
  const [points, weights]: number[][] = [[], []]
  let squares = 0
  for (let at = 0; at < sums.length; at += 5) {
    const members = sums[at + 4]
    if (members === 0) continue
    projector.evaluate(sums[at + 3] / members, [0, 0, 0], 0)
    for (let axis = 0; axis < 3; axis++) {
      points.push(projector.jet[axis] + sums[at + axis] / members)
      squares += sums[at + axis] ** 2 / members
    }
    weights.push(Math.sqrt(members))
  }
  return { points: Float64Array.from(points), weights, squares }
}

/** The lighter draft, if one explains the points as well. `rms` is their distance from `draft`, which they were just solved for. */
export function lightened(regression: Regression, draft: Draft, pins: [boolean, boolean], rms: number): Draft {
  const { count } = regression
  const { degree, axes } = draft
  const pointsOf = (each: Draft): number => spansOf(each) + (isPeriodic(each) ? 0 : degree)
  if (spansOf(draft) === 1 || spansOf(draft) > MOST_SPANS || count < 2 * pointsOf(draft)) return draft
  const source = curveOfDraft(draft)
  const means = meanPoints(regression, draft)
  const normals = axes.length - 1
  const scoreOf = (squares: number, unknowns: number): number =>
    (normals * squares) / rms ** 2 + priceOf(count) * unknowns
  const freeSides = ([0, 1] as const).filter((side) => !isPeriodic(draft) && !pins[side])
  const mostTurning = totalTurning(draft) + 0.2
  let best = { draft, score: scoreOf(means.squares, normals * pointsOf(draft)) }
  let fewest = spansOf(draft)
  for (const looseness of LOOSENESS) {
    const error = looseness * rms * Math.sqrt(pointsOf(draft) / count)
    let [trial] = fitToTolerance([source], degree, error, silentTask).drafts
    if (spansOf(trial) >= fewest) continue
    fewest = spansOf(trial)
    for (const side of freeSides) {
      const [end, inner] = endSpan(trial, side)
      trial = endingAt(trial, side, end + MARGIN * (end - inner), 'free')
    }
    const locator = curveLocator(curveOfDraft(trial))
    const feet = Float64Array.from(means.weights, (_, index) => locator.nearest(vectorAt(means.points, index)).t)
    const problem = new NormalDistance(trial, means.points, feet, rms, false)
    problem.weights.set(means.weights)
    const solution = solveLeastSquares(problem.evaluate, new Float64Array(problem.unknowns.size), {
      damping: 1,
      maxIterations: 8,
      stall: 0.01,
    })
    if (!solution) continue
    trial = solution.evaluation.draft
    let isSound = true
    for (const side of freeSides) {
      const [end, inner] = endSpan(trial, side)
      const projector = new Projector(trial, rms)
      projector.project(end + MARGIN * (inner - end), draft.points, side ? draft.points.length - 3 : 0)
      const share = (projector.parameter - end) / (inner - end)
      isSound &&= share > 0 && share < 0.9
      if (isSound) trial = endingAt(trial, side, projector.parameter, 'clamped')
    }
    const score = scoreOf(solution.norm ** 2, axes.length * pointsOf(trial) - 2)
    if (isSound && score < best.score + priceOf(count) && totalTurning(trial) < mostTurning)
      best = {
        draft: { ...trial, knots: trial.knots.map((knot) => knot - trial.knots[degree]) },
        score: Math.min(score, best.score),
      }
  }
  return best.draft
}
