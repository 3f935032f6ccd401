import { dampedDescent, type Outcome } from './descent.ts'
import { applyOrthogonal, applyTranspose, dampFactors, factorize } from './householder.ts'

/** The Jacobian J at one point, factored. A problem with structure (bands, tensor products) brings its own. */
export interface Linearization {
  /** About the largest singular value of J; the damping is relative to it. */
  scale: number
  /** J · step. */
  multiply(step: Float64Array): Float64Array
  /** Factors once, and gives the function from residuals r to the δ that minimises |J δ + r|² + damping² |δ|². */
  damped(damping: number): (residuals: Float64Array) => Float64Array
}

/** The residuals at one point. They must stay as they are while other points are tried. */
export interface Evaluation {
  residuals: Float64Array
  /** Called at most once, and only for points that the solver moves to. */
  linearize(): Linearization
}

/** Evaluates at `x`, or gives undefined where `x` is not allowed. `near` is the current point, for warm starts. */
export type Problem<E extends Evaluation> = (x: Float64Array, near?: E) => E | undefined

export interface SolverOptions {
  maxIterations?: number
  /** Stop when the residuals' norm is at most this: their rounding level, or what is good enough. */
  target?: number
  /** Stop when `patience` iterations together lower the norm by less than this fraction. */
  stall?: number
  patience?: number
  /** The first damping, relative to the Jacobian's scale. */
  damping?: number
  /** The most second-order corrections of one step. Each costs an evaluation, but no factorisation. */
  corrections?: number
  /** Called after each accepted step. Return true to stop. */
  onIteration?(norm: number, iteration: number): boolean | void
}

export interface Solution<E> {
  x: Float64Array
  evaluation: E
  /** The Euclidean norm of the residuals. */
  norm: number
  iterations: number
  /** It reached the target or stopped improving, rather than running out of iterations. */
  converged: boolean
  /** The last relative damping, with which to go on. */
  damping: number
}

type Point<E> = Pick<Solution<E>, 'x' | 'evaluation' | 'norm'>

export function euclideanNorm(vector: Float64Array): number {
  let squares = 0
  for (let index = 0; index < vector.length; index++) squares += vector[index] * vector[index]
  return Math.sqrt(squares)
}

/**
 * Minimises the norm of the residuals by the damped descent, for minima that lie in narrow curved valleys: it never
 * forms the normal equations, and bends each step along the valley by second-order corrections. Gives undefined if the
 * start is not allowed.
 */
export function solveLeastSquares<E extends Evaluation>(
  problem: Problem<E>,
  start: Float64Array,
  options: SolverOptions = {},
): Solution<E> | undefined {
  const { maxIterations = 100, target = 0, stall = 1e-3, patience = 3, corrections = 2 } = options
  const first = visit(problem, start)
  if (!first) return undefined
  const norms = [first.norm]
  let converged = first.norm <= target || start.length === 0
  const { point, steps, damping, isStuck } = dampedDescent(first, {
    damping: options.damping ?? 1e-4,
    maxSteps: converged ? 0 : maxIterations,
    stepsFrom(from) {
      const linear = from.evaluation.linearize()
      return (relative) => correctedStep(problem, from, linear, relative * linear.scale, corrections)
    },
    isDone({ norm }, _, iteration) {
      norms.push(norm)
      converged = norm <= target || norm > (1 - stall) * (norms.at(-1 - patience) ?? Infinity)
      return options.onIteration?.(norm, iteration) || converged
    },
  })
  return {
    ...point,
    iterations: steps,
    converged: converged || isStuck,
    damping: isStuck ? Math.min(damping, 1) : damping,
  }
}

function visit<E extends Evaluation>(problem: Problem<E>, x: Float64Array, near?: E): Point<E> | undefined {
  const evaluation = problem(x, near)
  const norm = evaluation ? euclideanNorm(evaluation.residuals) : NaN
  return evaluation && Number.isFinite(norm) ? { x, evaluation, norm } : undefined
}

function sum(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length)
  for (let index = 0; index < a.length; index++) result[index] = a[index] + b[index]
  return result
}

/**
 * The best of a damped step δ and its corrections. Solving against r(x + δ) − J δ in place of r(x) adds to δ the
 * answer to the part of the change that was not linear.
 */
function correctedStep<E extends Evaluation>(
  problem: Problem<E>,
  from: Point<E>,
  linear: Linearization,
  damping: number,
  corrections: number,
): Outcome<Point<E>> {
  if (!(linear.scale > 0)) return 'futile'
  const solve = linear.damped(damping)
  let step = solve(from.evaluation.residuals)
  let change = linear.multiply(step)
  const predicted = euclideanNorm(sum(from.evaluation.residuals, change))
  let point = visit(problem, sum(from.x, step), from.evaluation)
  for (let count = 0; point && count < corrections; count++) {
    if (point.norm - predicted < 0.05 * (from.norm - predicted)) break
    if (count > 0) change = linear.multiply(step)
    for (let index = 0; index < change.length; index++)
      change[index] = point.evaluation.residuals[index] - change[index]
    step = solve(change)
    const corrected: Point<E> | undefined = visit(problem, sum(from.x, step), point.evaluation)
    if (!corrected || corrected.norm >= point.norm) break
    const settled = corrected.norm > 0.98 * point.norm
    point = corrected
    if (settled) break
  }
  if (point && point.norm < from.norm) return { point, gain: (from.norm - point.norm) / (from.norm - predicted) }
  return predicted > (1 - 1e-9) * from.norm ? 'futile' : 'refused'
}

/**
 * Factors a dense Jacobian, column-major (entry (i, j) at j · rows + i), which it overwrites. With fewer rows than
 * columns the steps are those of least norm.
 */
export function denseLinearization(jacobian: Float64Array, rows: number, columns: number): Linearization {
  const height = Math.max(rows, columns)
  const matrix = height === rows ? jacobian : new Float64Array(height * columns)
  let scale = 0
  for (let j = 0; j < columns; j++) {
    const column = jacobian.subarray(j * rows, (j + 1) * rows)
    scale = Math.max(scale, euclideanNorm(column))
    if (height > rows) matrix.set(column, j * height)
  }
  const factors = factorize(matrix, height, columns)
  const rotated = new Float64Array(height)
  return {
    scale,
    multiply(step) {
      const product = new Float64Array(height)
      for (let j = 0; j < columns; j++) {
        for (let i = 0; i < j; i++) product[i] += matrix[j * height + i] * step[j]
        product[j] += factors.diagonal[j] * step[j]
      }
      applyOrthogonal(factors, product)
      return height === rows ? product : product.subarray(0, rows)
    },
    damped(damping) {
      const solve = dampFactors(factors, damping)
      return (residuals) => {
        for (let i = 0; i < height; i++) rotated[i] = i < rows ? -residuals[i] : 0
        return solve(applyTranspose(factors, rotated))
      }
    },
  }
}
