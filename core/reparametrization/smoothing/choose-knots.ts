/** The knots of a smoothing spline: more of them, where the points' offsets still show a pattern, for as long as that pays. */
import { isPeriodic, spansOf, withJoints, jointsOf, type Draft } from '../spline/draft.ts'
import { evenDraft } from '../spline/grow.ts'
import { evenJoints, fewestSpans } from '../spline/knots.ts'
import { gapBetween } from '../spline/source-samples.ts'
import { lightened, priceOf } from './lighten.ts'
import { outlierLimit, partsOf, Regression } from './regression.ts'
import { trendOf } from './trend.ts'

/** Points between corners, and what is asked of their spline. */
export interface Stretch {
  points: Float64Array
  periodic: boolean
  /** Whether the first and the last point are corners. */
  pins: [boolean, boolean]
  degree: number
  /** A first estimate of the noise, and the least that is worth telling from none. */
  noise: number
  floor: number
  segments?: number
  tolerance?: number
  keepsOutliers?: boolean
  /** Only its course is wanted, not a light spline. */
  isRough?: boolean
}

export interface Smoothed {
  draft: Draft
  /** 0 for each outlier. */
  weights: Float64Array
  rms: number
}

/** The parts of a span over which offsets are averaged, so that noise cancels and a pattern stays. */
const PARTS = 4
const MOST_ROUNDS = 80

/** Whether every span follows its own points. Where one does not, their feet would fall out of order. */
function isNear({ count, spans, distances, weights }: Regression, draft: Draft, noise: number): boolean {
  const joints = jointsOf(draft)
  // Along the axis of a long coil it is near every point, and follows none.
  if (controlLength(draft) < 0.9 * joints[joints.length - 1]) return false
  const excess = new Float64Array(spansOf(draft))
  for (let index = 0; index < count; index++) {
    const span = spans[index]
    if (weights[index] > 0) excess[span] += distances[index] - 3 * noise - 0.02 * (joints[span + 1] - joints[span])
  }
  return excess.every((sum) => sum <= 0)
}

/** Solves, and where the spline is near enough for feet to mean something, corrects the places and solves again. */
function settle(regression: Regression, draft: Draft, { noise, keepsOutliers }: Stretch, corrections: number): void {
  regression.solve(draft)
  for (let round = 0; round < corrections; round++) {
    const hasChanged = !keepsOutliers && regression.rejectOutliers()
    if (isNear(regression, draft, noise)) regression.reparametrize(draft)
    else if (!hasChanged) return
    regression.solve(draft)
  }
}

/** Each span's claim on new spans. The pattern that it misses falls with the power degree + 1 of its length. */
function demandsOf(regression: Regression, draft: Draft, scatter: number): Float64Array {
  const sums = partsOf(regression, draft, PARTS)
  const chance = (PARTS * scatter ** 2 * spansOf(draft)) / regression.count
  const demands = new Float64Array(spansOf(draft)).map((_, span) => {
    let [pattern, members] = [0, 0]
    for (let at = 5 * PARTS * span; at < 5 * PARTS * (span + 1); at += 5) {
      if (sums[at + 4] > 0)
        pattern += (sums[at] ** 2 + sums[at + 1] ** 2 + sums[at + 2] ** 2) / sums[at + 4] - scatter ** 2
      members += sums[at + 4]
    }
    return members < 2 ? 0.5 : (1 + Math.max(0, pattern) / members / chance) ** (0.5 / (draft.degree + 1))
  })
  const mean = demands.reduce((sum, demand) => sum + demand) / demands.length
  return demands.map((demand) => Math.min(3, Math.max(0.4, demand / mean)))
}

function controlLength(draft: Draft): number {
  const { points } = draft
  let length = 0
  const legs = isPeriodic(draft) ? spansOf(draft) : points.length / 3 - 1
  for (let leg = 0; leg < legs; leg++) length += gapBetween(points, 3 * leg, points, 3 * leg + 3)
  return length
}

/** The spline whose knots have the best information criterion, or are as many as asked, or first meet the tolerance. */
export function smoothStretch(stretch: Stretch, progress: (fraction: number) => void): Smoothed {
  const { points, periodic, pins, degree, noise, floor, segments, tolerance = 0 } = stretch
  const { places, length } = trendOf(points, periodic, noise)
  const count = places.length
  const low = periodic ? 0 : places.reduce((a, b) => Math.min(a, b))
  const high = periodic ? length : places.reduce((a, b) => Math.max(a, b))
  if (pins[0]) places[0] = low
  if (pins[1]) places[count - 1] = high
  const regression = new Regression(
    points,
    places.map((place) => place - low),
    pins,
    noise,
    floor,
  )
  const { distances, weights } = regression
  let draft = evenDraft({ points, feet: [high - low] }, degree, periodic, segments ?? 1)
  if (segments !== undefined) {
    settle(regression, draft, stretch, 6)
    return { draft, weights, rms: regression.scatter() }
  }
  const mostSpans = Math.max(fewestSpans(draft), Math.floor(0.75 * count) - (periodic ? 0 : degree))
  let best = { draft, places, weights, rms: 0, isMet: false, score: Infinity }
  for (let round = 0, stale = 0; round < MOST_ROUNDS; round++) {
    settle(regression, draft, stretch, 1)
    const [spans, scatter] = [spansOf(draft), regression.scatter()]
    let [squares, largest] = [0, 0]
    for (let index = 0; index < count; index++) {
      squares += weights[index] > 0 ? distances[index] ** 2 : (outlierLimit(count) * scatter) ** 2 / 4
      if (weights[index] > 0) largest = Math.max(largest, distances[index])
    }
    const rms = Math.max(floor, Math.sqrt(squares / count))
    // Schwarz's criterion, with the correction for few points.
    const unknowns = spans + (periodic ? 0 : degree)
    const score = 2 * count * Math.log(rms) + (priceOf(count) * unknowns * count) / Math.max(1, count - unknowns)
    // Spans with too few points can swing far between them, and still pass near each.
    const isSound = round === 0 || controlLength(draft) < (1.15 + 3 / spans) * (high - low)
    const isMet = isSound && largest <= 0.98 * tolerance
    stale++
    if ((isSound && score < best.score) || isMet)
      [best, stale] = [{ draft, places: regression.places.slice(), weights: weights.slice(), rms, isMet, score }, 0]
    if (
      isMet ||
      rms === floor ||
      spans >= mostSpans ||
      (stale >= 3 && rms < 1.5 * noise) ||
      (stale >= 6 && spans > count / 10)
    )
      break
    const growth = Math.max(1.15, Math.min(2, 0.8 * (rms / Math.max(noise, floor, tolerance)) ** (1 / (degree + 1))))
    const wanted = Math.min(mostSpans, Math.max(spans + 1, Math.floor(growth * spans)))
    draft = withJoints(
      draft,
      evenJoints(draft, demandsOf(regression, draft, Math.max(floor, Math.min(scatter, noise))), wanted),
    )
    progress(1 - 1 / (1 + round / 8))
  }
  regression.places.set(best.places)
  weights.set(best.weights)
  settle(regression, best.draft, stretch, 2)
  return {
    draft: best.isMet || stretch.isRough ? best.draft : lightened(regression, best.draft, pins, best.rms),
    weights,
    rms: best.rms,
  }
}
