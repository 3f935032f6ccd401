/**
 * The L² method for an edge, a quadrilateral, or a few that move together. It minimises log E + S, where E is the mean
 * square distance from the part, and S the mean square slope of the nodes' displacement in units of `slide`. The
 * logarithm lets nodes slide only while that gains a factor in accuracy, so elements stay even at any level of error.
 */
import { dampedDescent, type Outcome } from '../numeric/descent.ts'
import { SymmetricMatrix } from '../numeric/sparse-cholesky.ts'
import { mapGrid } from '../numeric/tensor-grid.ts'
import type { Sampling } from './sampling.ts'
import type { Feet } from './targets.ts'

const MOST_STEPS = 10
/** A step that lowers the cost by less is the last: it gains 15% in the error. */
const LEAST_GAIN = 0.3
/** Where entry (i, j) of a symmetric 3 × 3 matrix is among its six numbers. */
const PACKED = [0, 1, 3, 1, 2, 4, 3, 4, 5]

/** One edge or quadrilateral of a fit. */
export interface Term {
  /** Its GLL nodes, relative to the origin of `feet`. */
  start: Float64Array
  sampling: Sampling
  feet: Feet
  /** For each place of the sampling, the number of its node among those that move, or −1. */
  moving: Int32Array
  /** The slope of the displacement, as a length for each half of the piece, that is worth a factor e in E. */
  slide: number
}

interface TermState {
  points: Float64Array
  /** The gradient of S, halved. */
  pull: Float64Array
  offsets: Float64Array
  directions: Float64Array
  /** The mean square distance. */
  error: number
}

interface State {
  shift: Float64Array
  terms: TermState[]
  error: number
  cost: number
}

function measured(terms: Term[], shift: Float64Array, negligible: number): State {
  let [total, slope] = [negligible ** 2, 0]
  const states = terms.map(({ start, sampling: { places, toSamples, weights, stiffness }, feet, moving, slide }) => {
    const [points, own] = [start.slice(), new Float64Array(3 * places.length)]
    for (let k = 0; k < places.length; k++) {
      for (let axis = 0; axis < 3 && moving[k] >= 0; axis++)
        points[3 * places[k] + axis] += own[3 * k + axis] = shift[3 * moving[k] + axis]
    }
    const { offsets, directions } = feet.of(mapGrid(toSamples, points))
    const pull = mapGrid([stiffness], own)
    let error = 0
    for (let at = 0; at < offsets.length; at++) error += weights[(at / 3) | 0] * offsets[at] * offsets[at]
    for (let at = 0; at < own.length; at++) slope += own[at] * (pull[at] /= slide * slide)
    total += error
    return { points, pull, offsets, directions, error }
  })
  return { shift, terms: states, error: total, cost: Math.log(total) + slope }
}

/** Σ w ℓa ℓb P for each two nodes, P being n nᵀ on a face and I − t tᵀ on a curve: what counts of an offset. */
function productsOf({ sampling: { weights, toPairs }, feet }: Term, directions: Float64Array): Float64Array {
  const [identity, sign] = feet.isCurve ? [1, -1] : [0, 1]
  const projectors = new Float64Array(6 * weights.length)
  for (let k = 0, at = 0; k < weights.length; k++) {
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++)
        projectors[at++] =
          weights[k] * (sign * directions[3 * k + i] * directions[3 * k + j] + (i === j ? identity : 0))
    }
  }
  return mapGrid(toPairs, projectors)
}

/** A node's three unknowns are coupled alike, but need not lie side by side in the matrix. */
function assemble(
  matrix: SymmetricMatrix,
  { sampling, moving, slide }: Term,
  products: Float64Array,
  tie: number,
): void {
  const { pairs, stiffness } = sampling
  const weight = tie / (slide * slide)
  for (let a = 0; a < moving.length; a++) {
    for (let b = 0; b < moving.length; b++) {
      if (moving[b] < 0 || moving[b] > moving[a]) continue
      const at = 6 * pairs[a * moving.length + b]
      const diagonal = weight * stiffness.entries[a * moving.length + b]
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < (a === b ? i + 1 : 3); j++) {
          matrix.add(3 * moving[a] + i, 3 * moving[b] + j, products[at + PACKED[3 * i + j]] + (i === j ? diagonal : 0))
        }
      }
    }
  }
}

/** Adds half the gradient of E + tie · S, with the directions held as they were when the matrix was formed. */
function addGradient(
  gradient: Float64Array,
  term: Term,
  held: Float64Array,
  { offsets, pull }: TermState,
  tie: number,
): void {
  const { sampling, moving, feet } = term
  const forces = new Float64Array(offsets.length)
  for (let at = 0; at < forces.length; at += 3) {
    const along = held[at] * offsets[at] + held[at + 1] * offsets[at + 1] + held[at + 2] * offsets[at + 2]
    for (let i = at; i < at + 3; i++)
      forces[i] = sampling.weights[at / 3] * (feet.isCurve ? offsets[i] - along * held[i] : along * held[i])
  }
  const own = mapGrid(sampling.toNodes, forces)
  for (let k = 0; k < moving.length; k++) {
    for (let axis = 0; axis < 3 && moving[k] >= 0; axis++)
      gradient[3 * moving[k] + axis] += own[3 * k + axis] + tie * pull[3 * k + axis]
  }
}

function matrixFor(terms: Term[], size: number): SymmetricMatrix {
  if (terms.length === 1) return SymmetricMatrix.dense(size)
  const columns = terms.flatMap(({ moving }) => [...moving].flatMap((node) => [3 * node, 3 * node + 1, 3 * node + 2]))
  return SymmetricMatrix.coupling(size, Int32Array.from(columns), columns.length / terms.length)
}

/** Each term's nodes where the terms lie nearest to their targets, and its mean square distance. */
export function leastDistance(terms: Term[], negligible: number): { points: Float64Array; error: number }[] {
  const size = 3 * (1 + Math.max(...terms.map(({ moving }) => Math.max(...moving))))
  const isExact = ({ error }: State): boolean => error <= 2 * negligible ** 2
  const first = measured(terms, new Float64Array(size), negligible)
  if (isExact(first)) return first.terms
  const matrix = matrixFor(terms, size)

  function stepsFrom(from: State): (damping: number) => Outcome<State> {
    const products = terms.map((term, k) => productsOf(term, from.terms[k].directions))
    return (damping) => {
      matrix.values.fill(0)
      terms.forEach((term, k) => assemble(matrix, term, products[k], from.error * (1 + damping)))
      const { solve } = matrix.factor()
      const stepped = (state: State): State => {
        const gradient = new Float64Array(size)
        terms.forEach((term, k) => addGradient(gradient, term, from.terms[k].directions, state.terms[k], from.error))
        solve(gradient)
        for (let at = 0; at < size; at++) gradient[at] = state.shift[at] - gradient[at]
        return measured(terms, gradient, negligible)
      }
      // A slide along the tangent leaves the part at second order. Further steps with the same factors bring it back.
      let best = stepped(from)
      for (let correction = 0; correction < 3; correction++) {
        if (best.cost < from.cost - (correction === 0 ? 1 : 0)) break
        const next = stepped(best)
        if (!(next.cost < best.cost)) break
        best = next
      }
      return best.cost < from.cost ? { point: best, gain: 1 } : 'refused'
    }
  }

  return dampedDescent(first, {
    stepsFrom,
    isDone: (state, before, steps) => isExact(state) || (steps > 1 && before.cost - state.cost < LEAST_GAIN),
    damping: 0.5,
    maxSteps: MOST_STEPS,
    retries: { growth: 30, attempts: 3 },
  }).point.terms
}
