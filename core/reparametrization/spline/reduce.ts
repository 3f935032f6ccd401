/** The second stage of the fit: take knots away while the tolerance can still be met. */
import { angleBetween, vectorAt, type Vector } from '../../geometry/vector.ts'
import { joinWindows, jointsOf, spansOf, windowOf, withJoints, type Draft } from './draft.ts'
import { evenJoints, fewestSpans, pairedJoints, sparestJoints } from './knots.ts'
import { fitLinearly } from './linear-fit.ts'
import { optimize } from './optimize.ts'
import { Projector } from './projector.ts'
import { appendSamples, filledIn, noSamples, type Goal } from './source-samples.ts'
import type { Survey } from './draft-error.ts'

export type Fitted = Pick<Survey, 'draft' | 'samples' | 'errors'>

export interface Search {
  /** The most steps of the optimizer for one set of knots. */
  steps: number
  /** The search ends when it cannot take away this share of the spans; at 0, a single span. */
  grain: number
  /** How many single knots it tries to do without, when spreading them anew has failed. */
  candidates: number
}

/** A lighter draft that turns by this many radians more has a hook or a loop hidden inside the tolerance. */
const MOST_EXTRA_TURNING = 1

export function totalTurning(draft: Draft): number {
  const projector = new Projector(draft, 0)
  const { joints, jet } = projector
  const parts = 4 * draft.degree
  let turning = 0
  let previous: Vector | undefined
  for (let span = 0; span + 1 < joints.length; span++) {
    for (let part = span === 0 ? 0 : 1; part <= parts; part++) {
      projector.evaluate(joints[span] + ((joints[span + 1] - joints[span]) * part) / parts, draft.points, 0)
      const velocity = vectorAt(jet, 1)
      if (previous) turning += angleBetween(previous, velocity)
      previous = velocity
    }
  }
  return turning
}

/** Takes spans from a draft, in steps that shrink as they fail. */
export function reduce(start: Fitted, goal: Goal, { steps, grain, candidates }: Search): Fitted {
  const { degree } = start.draft
  let best = start
  let mostTurning: number | undefined
  const succeeds = (joints: ArrayLike<number>, from = best): boolean => {
    const draft = withJoints(from.draft, joints)
    const samples = filledIn(from.samples, goal.source, draft, true)
    const result = optimize(fitLinearly(draft, samples), samples, goal, { steps, withKnots: true })
    if (!result || totalTurning(result.draft) > (mostTurning ??= totalTurning(start.draft) + MOST_EXTRA_TURNING))
      return false
    best = result
    return true
  }
  const spread = (from: Fitted, count: number): number[] => {
    const demands = from.errors.map((error) => Math.max(0.2, error / goal.tolerance) ** (1 / (degree + 1)))
    return evenJoints(from.draft, demands, spansOf(best.draft) - count)
  }
  const respread = (count: number): boolean => succeeds(spread(best, count))
  // By now the parametrization is bent to the knots that it has, so the last resort starts from the first one.
  const restart = (): boolean => succeeds(pairedJoints(start.draft, spread(start, 1)), start)
  const drop = (count: number, skip: number): boolean => {
    const dropped = new Set<number>()
    for (const joint of sparestJoints(best.draft).slice(skip)) {
      if (dropped.size < count && !dropped.has(joint - 1) && !dropped.has(joint + 1)) dropped.add(joint)
    }
    return dropped.size > 0 && succeeds(jointsOf(best.draft).filter((_, joint) => !dropped.has(joint)))
  }
  const spare = (): number => spansOf(best.draft) - fewestSpans(best.draft)
  for (let share = 0.25; spare() > 0;) {
    const count = Math.min(spare(), Math.max(1, Math.round(share * spare())))
    if (respread(count) || (candidates > 0 && drop(count, 0))) continue
    if (count > 1 && share > grain) {
      share /= 2
      continue
    }
    if (candidates > 1 && spansOf(best.draft) > degree + 2 && restart()) continue
    let skip = 1
    while (skip < candidates && !drop(1, skip)) skip++
    if (skip >= candidates) break
  }
  return best
}

/**
 * Reduces a long draft in windows of about `width` spans, each by itself, so that time grows linearly and a hard place
 * holds back only its own window. The first is shorter by the share `shift`.
 */
export function reduceInWindows(
  { draft, samples, errors }: Fitted,
  goal: Goal,
  search: Search,
  width: number,
  shift: number,
  progress: (fraction: number) => void,
): Fitted {
  const spans = spansOf(draft)
  const joints = jointsOf(draft)
  const count = Math.max(1, Math.round(spans / width))
  const windows: Fitted[] = []
  const { feet } = samples
  // The feet of a periodic draft may have slid over its seam, where the spans are held.
  let next = Math.max(
    0,
    feet.findIndex((foot) => foot >= joints[0]),
  )
  const joined = appendSamples(noSamples(), samples, 0, next)
  for (let index = 1, from = 0, barren = 0; from < spans; index++) {
    const to = Math.min(spans, Math.round(((index - shift) * spans) / count))
    const first = next
    while (next < feet.length && feet[next] <= joints[to]) next++
    const window = {
      draft: windowOf(draft, from, to),
      samples: appendSamples(noSamples(), samples, first, next),
      errors: errors.subarray(from, to),
    }
    // Where a hasty search gains nothing, as on a spring, it looks only now and then for a change.
    const isTried = next > first && (search.grain === 0 || barren < 3 || index % 8 === 0)
    const reduced = isTried ? reduce(window, goal, search) : window
    if (isTried) barren = reduced === window ? barren + 1 : 0
    appendSamples(joined, reduced.samples)
    windows.push({ ...reduced, samples: joined })
    progress(to / spans)
    from = to
  }
  return {
    draft: joinWindows(
      draft,
      windows.map((window) => window.draft),
    ),
    samples: appendSamples(joined, samples, next),
    errors: Float64Array.from(windows.flatMap((window) => [...window.errors])),
  }
}
