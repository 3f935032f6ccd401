import type { Curve } from '../../geometry/curve.ts'
import type { Task } from '../../task/task.ts'
import { spansOf, type Draft } from './draft.ts'
import { evenDraft } from './grow.ts'
import { fitLinearly } from './linear-fit.ts'
import { optimize } from './optimize.ts'
import { byOwnParameter, firstSamples, straightDraft } from './runs.ts'
import { filledIn } from './source-samples.ts'
import { survey } from './draft-error.ts'

/** Shares the segments among the runs by their ranges of parameter, at least one each. */
function shareOut(runs: Curve[], segments: number): number[] {
  const [start, end] = [runs[0].start, runs[runs.length - 1].end]
  let given = 0
  return runs.map((run, index) => {
    const due = Math.min(
      Math.round((segments * (run.end - start)) / (end - start)),
      segments - (runs.length - 1 - index),
    )
    const count = Math.max(1, due - given)
    given += count
    return count
  })
}

/** Lowers the goal to a part of the error again and again, for as long as the optimizer reaches it. */
function fitRun(source: Curve, degree: number, spans: number, size: number, finest: number): Draft {
  const first = byOwnParameter(firstSamples(source, 1e-5 * size))
  const straight = spans === 1 && !source.closed ? straightDraft(source, first, degree, finest) : undefined
  if (straight) return straight
  const draft = evenDraft(first, degree, source.closed, spans)
  const samples = filledIn(first, source, draft, false)
  let best = survey(fitLinearly(draft, samples), samples, { source, tolerance: finest })
  const effort = { steps: spans > 1000 ? 3 : 20, withKnots: false }
  for (let round = 0; round < 10 && best.error > finest; round++) {
    const tolerance = Math.max(finest, best.error / 8)
    const next = optimize(best.draft, best.samples, { source, tolerance }, effort, true)
    if (next.error < best.error) best = next
    if (next.error > tolerance) break
  }
  return best.draft
}

/** Drafts with knots at equal steps of the source's parameter, each as near to its run as can be found. */
export function fitSegments(
  runs: Curve[],
  degree: number,
  segments: number,
  size: number,
  finest: number,
  task: Task,
): Draft[] {
  const drafts = shareOut(runs, segments).map((spans, index) => {
    task.progress(index / runs.length)
    return fitRun(runs[index], degree, spans, size, finest)
  })
  const taken = drafts.reduce((sum, draft) => sum + spansOf(draft), 0)
  if (taken > segments) {
    const reason = runs[0].closed ? `A periodic spline of degree ${degree}` : 'Keeping the corners'
    task.warn(`${reason} needs ${taken} segments, so the spline has that many and not ${segments}.`)
  }
  return drafts
}
