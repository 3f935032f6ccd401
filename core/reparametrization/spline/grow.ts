/** The first stage of the fit: add knots until the tolerance is met. */
import { closeSeam, spansOf, withJoints, type Draft } from './draft.ts'
import { evenJoints, fewestSpans, splitJoints } from './knots.ts'
import { fitLinearly } from './linear-fit.ts'
import { optimize } from './optimize.ts'
import { Projector } from './projector.ts'
import { filledIn, gapBetween, type Goal, type SourceSamples } from './source-samples.ts'
import { survey, type Survey } from './draft-error.ts'

const MOST_ROUNDS = 80
/** Knots are spread anew this many times once their number has settled. After that, spans are only halved. */
const RESPREADS = 2
/** Knots are spread for this share of the tolerance, as the errors that they get are uneven. */
const HEADROOM = 0.6

/** A draft of equal spans over the samples' feet, with only its ends set. */
export function evenDraft(
  { points, feet }: { points: number[] | Float64Array; feet: number[] },
  degree: number,
  periodic: boolean,
  spans: number,
): Draft {
  const varying = [0, 1, 2].filter((axis) => points.some((value, at) => at % 3 === axis && value !== points[axis]))
  const count = Math.max(spans, periodic ? degree + 1 : 1)
  const length = feet[feet.length - 1]
  const knots = Float64Array.from(
    { length: count + 2 * degree + 1 },
    (_, index) => length * Math.min(1, Math.max(0, (index - degree) / count)),
  )
  const end = periodic ? 'periodic' : 'clamped'
  const draft: Draft = {
    degree,
    knots,
    points: new Float64Array(3 * (count + degree)),
    ends: [end, end],
    axes: varying.length === 2 ? varying : [0, 1, 2],
  }
  draft.points.set(points.slice(0, 3))
  draft.points.set(points.slice(-3), draft.points.length - 3)
  return periodic ? closeSeam(draft) : draft
}

/** The largest distance in each span between a sample and the draft at the sample's own parameter. */
function parametricErrors(draft: Draft, { points, feet }: SourceSamples): Float64Array {
  const projector = new Projector(draft, 0)
  const errors = new Float64Array(spansOf(draft))
  for (let index = 0; index < feet.length; index++) {
    const squared = projector.evaluate(feet[index], points, 3 * index)
    if (squared > errors[projector.span]) errors[projector.span] = squared
  }
  return errors.map(Math.sqrt)
}

/** Whether the draft follows its source so nearly, span for span, that nearest points mean something. */
function isNear({ points, degree }: Draft, errors: Float64Array, tolerance: number): boolean {
  return errors.every(
    (error, span) => error < Math.max(4 * tolerance, 0.03 * gapBetween(points, 3 * span, points, 3 * (span + degree))),
  )
}

export interface Growth {
  /** Whether the feet are chord lengths, rather than in proportion to the source's parameter. */
  byChords: boolean
  mostSpans: number
  progress(fraction: number): void
}

/**
 * Each round starts from the parametrization in `given.feet`, so that halving spans is sure to reach the tolerance in the
 * end, unless rounding stops it. Gives up, with nothing, as soon as it foresees more than `mostSpans`.
 */
export function grow(
  start: Draft,
  given: SourceSamples,
  goal: Goal,
  { byChords, mostSpans, progress }: Growth,
): Survey | undefined {
  const { source, tolerance } = goal
  const power = 1 / (start.degree + 1)
  let [draft, samples, respreads] = [start, given, RESPREADS]
  let best: Survey | undefined
  for (let round = 0; round < MOST_ROUNDS; round++) {
    samples = filledIn(samples, source, draft, byChords)
    fitLinearly(draft, samples)
    const spans = spansOf(draft)
    let errors = parametricErrors(draft, samples)
    const near = isNear(draft, errors, tolerance)
    if (near) {
      let result = optimize(draft, samples, goal, { steps: 2, withKnots: false }, true)
      if (result.error > tolerance && errors.every((error) => error <= tolerance)) result = survey(draft, samples, goal)
      if (result.error <= tolerance) return result
      if (!best || result.error < 0.9 * best.error) best = result
      else if (best.error < 8 * tolerance && spans > 4 * spansOf(best.draft) + 1000) return best
      errors = result.errors
    }
    const needs = errors.map((error) => (error / (HEADROOM * tolerance)) ** power)
    const foreseen = needs.reduce((sum, need) => sum + need)
    const demands = needs.map((need) => Math.min(3, Math.max(0.5, need)))
    const wanted = Math.max(fewestSpans(draft), Math.ceil(demands.reduce((sum, demand) => sum + demand)))
    const joints = respreads > 0 ? evenJoints(draft, demands, wanted) : splitJoints(draft, errors, tolerance)
    if (joints.length - 1 > mostSpans || (near && foreseen > 2 * mostSpans)) return undefined
    if (respreads <= 0 && joints.length === spans + 1) break
    if (wanted < 1.5 * spans) respreads--
    progress(1 - 1 / (1 + round / 6))
    draft = withJoints(draft, joints)
  }
  return best ?? survey(fitLinearly(draft, samples), samples, goal)
}
