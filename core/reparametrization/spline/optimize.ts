import { euclideanNorm, solveLeastSquares } from '../../numeric/least-squares.ts'
import { spansOf, type Draft } from './draft.ts'
import { NormalDistance, type State } from './normal-distance.ts'
import { Projector } from './projector.ts'
import { widestGap, type Goal, type SourceSamples } from './source-samples.ts'
import { survey, type Survey } from './draft-error.ts'

export interface Effort {
  /** The most Levenberg–Marquardt steps. */
  steps: number
  withKnots: boolean
}

/** The optimizer sees only some samples, so it aims a little lower than the tolerance. */
const AIM = 0.98
/** Within this many times its aim, a descent gets twice its steps. */
const NEAR = 1.12
const MOST_EXCHANGES = 4

/** A few samples for each span: the farthest of each short stretch, and in a noisy one also the most opposite. */
function workingSet(draft: Draft, { points, feet }: SourceSamples, tolerance: number): number[] {
  const projector = new Projector(draft, tolerance)
  const stretch = widestGap(draft.degree)
  const stretchOf = (index: number): number => Math.floor(projector.placeOf(feet[index]) / stretch)
  const chosen: number[] = []
  const offsets: number[] = []
  for (let first = 0, end = 1; first < feet.length; first = end++) {
    const own = stretchOf(first)
    while (end < feet.length && stretchOf(end) <= own) end++
    if (end - first <= 3) {
      chosen.push((first + end - 1) >> 1)
      continue
    }
    let [farthest, largest, opposite, widest] = [0, -1, 0, (0.4 * tolerance) ** 2]
    for (let member = 0; member < end - first; member++) {
      const distance = projector.project(feet[first + member], points, 3 * (first + member))
      for (let axis = 0; axis < 3; axis++) offsets[3 * member + axis] = projector.jet[axis]
      if (distance <= largest) continue
      opposite = farthest = member
      largest = distance
    }
    for (let member = 0; member < end - first; member++) {
      let squared = 0
      for (let axis = 0; axis < 3; axis++) squared += (offsets[3 * member + axis] - offsets[3 * farthest + axis]) ** 2
      if (squared <= widest) continue
      opposite = member
      widest = squared
    }
    chosen.push(first + Math.min(farthest, opposite))
    if (opposite !== farthest) chosen.push(first + Math.max(farthest, opposite))
  }
  return chosen
}

/** Guesses the foot of every sample from how those of the working set have moved. */
function followedFeet(before: number[], chosen: number[], moved: Float64Array): number[] {
  let next = 0
  return before.map((foot, index) => {
    while (next < chosen.length - 1 && chosen[next] < index) next++
    const previous = Math.max(0, next - 1)
    const [from, to] = [before[chosen[previous]], before[chosen[next]]]
    const share = to > from ? Math.min(1, Math.max(0, (foot - from) / (to - from))) : 1
    return foot + (1 - share) * (moved[previous] - from) + share * (moved[next] - to)
  })
}

const largestOf = (values: Float64Array): number => {
  let largest = 0
  for (let index = 0; index < values.length; index++) if (values[index] > largest) largest = values[index]
  return largest
}

/**
 * Lawson's rule, which leads weighted least squares to the least maximum. Returns the weighted mean distance, and waits
 * for that to meet the aim, as the maximum cannot before.
 */
function reweigh(weights: Float64Array, distances: Float64Array, aim: number): number {
  let [total, squares] = [0, 0]
  for (let index = 0; index < weights.length; index++) {
    total += weights[index] ** 2
    squares += (weights[index] * distances[index]) ** 2
  }
  const mean = Math.sqrt(squares / total)
  if (!(mean > 0) || mean > aim) return mean
  const scale = weights.length / total
  for (let index = 0; index < weights.length; index++) {
    const factor = Math.min(3, Math.max(0.4, distances[index] / mean))
    weights[index] = Math.sqrt(Math.max(0.1, scale * weights[index] ** 2 * factor))
  }
  return mean
}

interface Minimax {
  best: State
  steps: number
  damping: number
}

/**
 * Alternates one least-squares step with new weights, until the largest distance meets the aim, or the pace shows that it
 * will not in the steps that are left.
 */
function minimizeLargest(problem: NormalDistance, aim: number, most: number, start: number, persist: boolean): Minimax {
  let state = problem.evaluate(new Float64Array(problem.unknowns.size))!
  let [best, least, damping, steps] = [state, largestOf(state.distances), start, 0]
  const gains: number[] = []
  while (least > aim && steps < (!persist && least < NEAR * aim ? 2 * most : most)) {
    const from = problem.evaluate(state.x, state)!
    const solution = solveLeastSquares<State>((x, near) => problem.evaluate(x, near ?? from), from.x, {
      maxIterations: 1,
      corrections: 3,
      damping,
    })
    steps++
    if (!solution) break
    state = solution.evaluation
    damping = Math.min(0.1, Math.max(1e-7, solution.damping))
    const largest = largestOf(state.distances)
    if (largest < least) [best, least] = [state, largest]
    // The weighted mean is a lower bound on the largest distance that this valley can give.
    const mean = reweigh(problem.weights, state.distances, aim)
    gains.push(Math.log(euclideanNorm(from.residuals) / solution.norm))
    if (persist || steps < 4 || mean < aim) continue
    const pace = (gains[steps - 1] + gains[steps - 2] + gains[steps - 3]) / 3
    if (pace * (most - steps) < Math.log(mean / aim)) break
  }
  return { best, steps, damping }
}

/**
 * Moves a draft towards the least largest distance from its source, until it is within the tolerance. Samples that the
 * working set missed join it, and the descent goes on. With `persist` the best draft is surveyed and returned even if it
 * is out of tolerance.
 */
export function optimize(draft: Draft, given: SourceSamples, goal: Goal, effort: Effort, persist: true): Survey
export function optimize(draft: Draft, given: SourceSamples, goal: Goal, effort: Effort): Survey | undefined
export function optimize(
  draft: Draft,
  given: SourceSamples,
  goal: Goal,
  effort: Effort,
  persist = false,
): Survey | undefined {
  const { tolerance } = goal
  let samples = given
  let chosen = workingSet(draft, samples, tolerance)
  let weightAt = new Map<number, number>()
  let left = effort.steps
  let damping = Math.min(0.1, Math.sqrt((tolerance * spansOf(draft)) / (draft.knots.at(-1)! - draft.knots[0])))
  for (let exchange = 0; ; exchange++) {
    const points = new Float64Array(3 * chosen.length)
    const guesses = new Float64Array(chosen.length)
    chosen.forEach((index, place) => {
      for (let axis = 0; axis < 3; axis++) points[3 * place + axis] = samples.points[3 * index + axis]
      guesses[place] = samples.feet[index]
    })
    const problem = new NormalDistance(draft, points, guesses, tolerance, effort.withKnots)
    if (exchange > 0)
      chosen.forEach((index, place) => (problem.weights[place] = weightAt.get(samples.parameters[index]) ?? 1))
    const minimax = minimizeLargest(problem, AIM * tolerance, left, damping, persist)
    const { best } = minimax
    if (!persist && largestOf(best.distances) > tolerance) return undefined
    const result = survey(best.draft, { ...samples, feet: followedFeet(samples.feet, chosen, best.feet) }, goal)
    if (result.error <= tolerance) return result
    // A draft that has met the tolerance at the working set deserves a few steps for the samples that it missed.
    left = Math.max(left - minimax.steps, persist ? 0 : Math.ceil(effort.steps / 3))
    if (left <= 0 || exchange === MOST_EXCHANGES || result.peaks.length === 0) return persist ? result : undefined
    weightAt = new Map(chosen.map((index, place) => [samples.parameters[index], problem.weights[place]]))
    ;({ draft, samples } = result)
    damping = minimax.damping
    const peaks = new Set(result.peaks)
    chosen = []
    for (let index = 0; index < samples.feet.length; index++) {
      if (peaks.has(index) || weightAt.has(samples.parameters[index])) chosen.push(index)
    }
  }
}
