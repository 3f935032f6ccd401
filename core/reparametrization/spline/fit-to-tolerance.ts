import type { Curve } from '../../geometry/curve.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { spansOf, type Draft } from './draft.ts'
import { evenDraft, grow } from './grow.ts'
import { reduce, reduceInWindows, type Fitted, type Search } from './reduce.ts'
import { byOwnParameter, firstSamples, joinRuns, straightDraft } from './runs.ts'
import { noSamples, type Goal } from './source-samples.ts'
import type { Survey } from './draft-error.ts'

export const MOST_SPANS = 200_000

/** The more spans a curve takes, counted at the cost of cubic ones, the less is spent on each. */
const SEARCHES: (Search & { upTo: number; sweeps: number; width: number })[] = [
  { upTo: 200, steps: 24, grain: 0, candidates: 2, sweeps: 2, width: 12 },
  { upTo: 1000, steps: 7, grain: 0.07, candidates: 1, sweeps: 3, width: 12 },
  { upTo: Infinity, steps: 6, grain: 0.15, candidates: 0, sweeps: 1, width: 24 },
]
/** The share of a window by which each sweep's windows are shifted. */
const SHIFTS = [0, 0.5, 0.25]

/** A first draft within the tolerance, by chord length or by the source's own parameter, whichever takes fewer spans. */
function firstFit(
  goal: Goal,
  degree: number,
  mostSpans: number,
  progress: (fraction: number) => void,
): Survey | undefined {
  const { source, tolerance } = goal
  const samples = firstSamples(source, tolerance)
  const straight = source.closed ? undefined : straightDraft(source, samples, degree, tolerance / 4)
  if (straight) return { draft: straight, samples: noSamples(), errors: new Float64Array(1), error: 0, peaks: [] }
  const start = (): Draft => evenDraft(samples, degree, source.closed, 1)
  const byChords = grow(start(), samples, goal, { byChords: true, mostSpans, progress })
  const spans = byChords && byChords.error <= tolerance ? spansOf(byChords.draft) : undefined
  if (spans === 1 || (spans ?? 0) > 300) return byChords
  const own = grow(start(), byOwnParameter(samples), goal, {
    byChords: false,
    mostSpans: (spans ?? mostSpans) - 1,
    progress() {},
  })
  if (!own || !byChords) return own ?? byChords
  return (spans ? own.error <= tolerance && spansOf(own.draft) < spans : own.error < byChords.error) ? own : byChords
}

function lighten(first: Fitted, goal: Goal, total: number, progress: (fraction: number) => void): Fitted {
  const { degree } = first.draft
  const search = SEARCHES.find(({ upTo }) => total * ((degree + 1) / 4) ** 2 <= upTo)!
  const width = search.width * degree
  let fitted = first
  for (let sweep = 0; sweep < search.sweeps; sweep++) {
    if (spansOf(fitted.draft) <= 2 * width) return reduce(fitted, goal, search)
    fitted = reduceInWindows(fitted, goal, search, width, SHIFTS[sweep], (fraction) =>
      progress((sweep + fraction) / search.sweeps),
    )
  }
  return fitted
}

/** A draft for each run, with its samples, and whether all are within the tolerance by the fit's own measure. */
export function fitToTolerance(
  runs: Curve[],
  degree: number,
  tolerance: number,
  task: Task<BSpline>,
): { drafts: Draft[]; fits: Fitted[]; met: boolean } {
  // Every run takes a span, so only those beyond it are counted.
  let total = 0
  const firsts = runs.map((source, index) => {
    const progress = (fraction: number): void =>
      task.progress((0.3 * (index + fraction)) / runs.length, 'Placing knots')
    const first = firstFit({ source, tolerance }, degree, MOST_SPANS - total, progress)
    if (!first) {
      throw new Refusal(
        `This tolerance needs more than the limit of ${MOST_SPANS.toLocaleString('en')} spans of degree ${degree}. ` +
          'Use a larger tolerance or a higher degree, or split the curve.',
      )
    }
    total += spansOf(first.draft) - 1
    progress(1)
    return first
  })
  const fits: Fitted[] = [...firsts]
  const draftsOf = (): Draft[] => fits.map(({ draft }) => draft)
  task.preview(() => joinRuns(draftsOf(), runs[0].closed))
  let done = 0
  firsts.forEach((first, index) => {
    const spans = spansOf(first.draft) - 1
    if (spans === 0 || first.error > tolerance) return
    const progress = (fraction: number): void =>
      task.progress(0.3 + (0.65 * (done + fraction * spans)) / total, 'Removing knots')
    fits[index] = lighten(first, { source: runs[index], tolerance }, total, progress)
    progress(1)
    done += spans
  })
  return { drafts: draftsOf(), fits, met: firsts.every(({ error }) => error <= tolerance) }
}
