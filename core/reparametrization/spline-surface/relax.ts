/** Moves a net's control points to bring it nearer the source, while its samples slide freely over the source. */
import { addScaled, cross, dot, scale, vectorAt } from '../../geometry/vector.ts'
import { dampedDescent } from '../../numeric/descent.ts'
import { gapsOf, type Gaps, type Grid } from './gaps.ts'
import { NormalEquations, type SlopeRow } from './normal-equations.ts'

/** Below these shares of the first net's area element and of its sine, a barrier pushes back. */
const SOFT_STRETCH = 0.3
const SOFT_SKEW = 0.6
/** No step may go below this share of either. */
const FLOOR = 0.1
/** A sample that is a factor e under a barrier costs as much as a gap of this many mean errors. */
const BARRIER = 2
const CORRECTIONS = 3

/** The work that is left, in nanoseconds of a nominal machine. Counting it keeps results the same on every machine. */
export interface Budget {
  left: number
}

export interface Effort {
  /** It stops at this error. */
  aim: number
  steps: number
  damping: number
  budget: Budget
  /** It gives up once the aim is out of sight. */
  isImpatient?: boolean
}

export const PROJECTION_COST = 900

/** The nominal cost of one factorisation. */
function factorCost({ samplings }: Pick<Grid, 'samplings'>): number {
  const [u, v] = samplings
  const [wrapU, wrapV] = samplings.map(({ axis }) => (axis.course.closure === 'open' ? 1 : 1.6))
  const band = 3 * Math.min(u.count * v.order * wrapV, v.count * u.order * wrapU)
  const unknowns = 3 * u.count * v.count
  return 0.25 * unknowns * Math.min(band, 0.6 * unknowns) ** 2 + 25 * unknowns * u.order * v.order
}

export const stepCost = (grid: Pick<Grid, 'samplings' | 'size'>): number =>
  1.3 * factorCost(grid) + 3.5 * PROJECTION_COST * grid.size

export function isSound({ stretches, skews }: Gaps, floor = FLOOR): boolean {
  for (let at = 0; at < stretches.length; at++) if (!(stretches[at] > floor && skews[at] > floor)) return false
  return true
}

/** The root mean square. */
export function meanError({ errors }: Gaps): number {
  let sum = 0
  for (let at = 0; at < errors.length; at++) sum += errors[at] * errors[at]
  return Math.sqrt(sum / errors.length)
}

const shortfall = (share: number, soft: number): number => (share < soft ? Math.log(soft / Math.max(share, 1e-3)) : 0)

/** The barrier's rows at a net, and how to read their residuals off any net near it. */
function barrierAt(gaps: Gaps, strength: number): { rows: SlopeRow[]; residualsAt(other: Gaps): number[] } {
  const rows: (SlopeRow & { isSkew: boolean })[] = []
  for (let sample = 0; sample < gaps.errors.length; sample++) {
    if (gaps.stretches[sample] >= SOFT_STRETCH && gaps.skews[sample] >= SOFT_SKEW) continue
    const [a, b, normal] = [...gaps.slopes, gaps.normals].map((list) => vectorAt(list, sample))
    const area = dot(cross(a, b), normal)
    const factors = [cross(b, normal), cross(normal, a)].map((rate) => scale(rate, -strength / area))
    if (gaps.stretches[sample] < SOFT_STRETCH) rows.push({ sample, factors, isSkew: false })
    if (gaps.skews[sample] >= SOFT_SKEW) continue
    rows.push({
      sample,
      factors: [a, b].map((slope, d) => addScaled(factors[d], slope, strength / dot(slope, slope))),
      isSkew: true,
    })
  }
  return {
    rows,
    residualsAt: ({ skews, stretches }) =>
      rows.map(
        ({ sample, isSkew }) =>
          strength * (isSkew ? shortfall(skews[sample], SOFT_SKEW) : shortfall(stretches[sample], SOFT_STRETCH)),
      ),
  }
}

function costOf({ errors, stretches, skews }: Gaps, weights: Float64Array, strength: number): number {
  let sum = 0
  for (let at = 0; at < errors.length; at++) {
    sum += weights[at] * errors[at] ** 2
    sum += strength ** 2 * (shortfall(stretches[at], SOFT_STRETCH) ** 2 + shortfall(skews[at], SOFT_SKEW) ** 2)
  }
  return sum
}

/** Lawson's rule, tempered: weight moves toward the largest errors, so that least squares tends to the least maximum. */
function reweigh(weights: Float64Array, { errors, error }: Gaps): void {
  let sum = 0
  for (let at = 0; at < weights.length; at++) sum += weights[at] *= 0.1 + errors[at] / error
  for (let at = 0; at < weights.length; at++) weights[at] = Math.max(0.02, (weights[at] * weights.length) / sum)
}

/** The net of least error that a descent passes, and the last, which it ended on. */
export function relax(grid: Grid, start: Gaps, effort: Effort): { best: Gaps; last: Gaps; damping: number } {
  const { aim, budget } = effort
  let best = start
  if (best.error <= aim) return { best, last: best, damping: effort.damping }
  const equations = new NormalEquations(grid, start.points)
  const { matrix, masses } = equations
  const weights = Float64Array.from(grid.isOnLine, (line) => (line ? 2 : 1))
  const history: number[] = []
  let [isLevelling, record, recordStep] = [false, start.error, 0]
  budget.left -= stepCost(grid)
  const { point, damping } = dampedDescent(start, {
    damping: effort.damping,
    maxSteps: effort.steps,
    stepsFrom(from) {
      if (isLevelling) reweigh(weights, from)
      const strength = BARRIER * Math.sqrt(costOf(from, weights, 0) / grid.size)
      const cost = costOf(from, weights, strength)
      const { rows, residualsAt } = barrierAt(from, strength)
      equations.assemble(from, weights, rows)
      budget.left -=
        0.5 * PROJECTION_COST * grid.size +
        2 * rows.length * (3 * grid.samplings[0].order * grid.samplings[1].order) ** 2
      const gradient = equations.gradient(from, from, weights, rows, residualsAt(from))
      return (damping) => {
        if (budget.left < 0) return 'futile'
        budget.left -= factorCost(grid)
        const factor = matrix.factor(damping, masses)
        const step = factor.solve(gradient.map((value) => -value))
        const held = (at: number): number => (masses[at] === Infinity ? 0 : damping * masses[at] * step[at])
        const predicted = step.reduce((sum, value, at) => sum + value * (held(at) - gradient[at]), 0)
        if (!(predicted > 1e-5 * cost)) return 'futile'
        let [trial, least]: [Gaps, number] = [from, Infinity]
        // The valley is curved, so a step along it is corrected with the same factor until it is back on the floor.
        for (let pass = 0; pass <= CORRECTIONS; pass++) {
          if (pass > 0) {
            const pull = equations.gradient(from, trial, weights, rows, residualsAt(trial))
            factor.solve(pull.map((value, at) => -value - held(at))).forEach((value, at) => (step[at] += value))
          }
          budget.left -= PROJECTION_COST * grid.size
          const next = gapsOf(grid, equations.moved(from.points, step), trial)
          const value = costOf(next, weights, strength)
          if (!(value < least)) break
          const isSettled = value > 0.8 * least || cost - value > 0.9 * predicted
          ;[trial, least] = [next, value]
          if (isSettled || !isSound(next, 0)) break
        }
        return least < cost && isSound(trial) ? { point: trial, gain: (cost - least) / predicted } : 'refused'
      }
    },
    isDone(gaps, _, steps) {
      if (gaps.error < 0.99 * record) [record, recordStep] = [gaps.error, steps]
      if (gaps.error < best.error) best = gaps
      const mean = meanError(gaps)
      history.push(mean)
      const fall = history[Math.max(0, steps - 5)] / mean
      // Levelling brings the largest error down to about twice the mean.
      isLevelling ||=
        1.6 * mean < aim || (!effort.isImpatient && (steps > effort.steps / 2 || (steps > 4 && fall < 1.02)))
      const isHopeless = steps > 4 && ((1.6 * mean) / fall ** 3 > aim || steps > recordStep + 7)
      return best.error <= aim || (effort.isImpatient === true && isHopeless)
    },
  })
  return { best, last: point, damping }
}
