import { gllToBernstein } from '../numeric/bernstein.ts'
import { lobattoRule } from '../numeric/quadrature.ts'
import type { BSpline } from './shapes.ts'
import { addScaled, type Vector } from './vector.ts'

const choose = (n: number, k: number): number => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k)

/**
 * The points centre + x cos θ + y sin θ, from θ = 0 to `sweep` radians, as one exact rational span that runs at a nearly
 * even pace. The usual spline has as many control points but is only C0 at its knots: Open CASCADE will not offset a
 * face made of it, and gets its volume wrong by 1%. Here the arc is w² / |w|², for the complex polynomial w that
 * interpolates exp(iθ/2). Its degree is 2 for each right angle, and `sweep` is at most a whole turn.
 */
export function smoothArc(centre: Vector, x: Vector, y: Vector, sweep: number): BSpline {
  const half = Math.max(1, Math.ceil((2 * sweep) / Math.PI - 1e-6))
  const degree = 2 * half
  const [real, imaginary] = [Math.cos, Math.sin].map((part) =>
    gllToBernstein(lobattoRule(half).nodes.map((node) => part((sweep * (1 + node)) / 4))),
  )
  const product = (a: Float64Array, b: Float64Array, k: number): number =>
    a.reduce(
      (sum, value, i) =>
        i <= k && k - i <= half ? sum + choose(half, i) * choose(half, k - i) * value * b[k - i] : sum,
      0,
    ) / choose(degree, k)
  const weights = new Float64Array(degree + 1).map((_, k) => product(real, real, k) + product(imaginary, imaginary, k))
  const closed = Math.abs(sweep - 2 * Math.PI) < 1e-9
  const controlPoints = new Float64Array(3 * degree + 3)
  weights.forEach((weight, at) => {
    const k = closed ? at % degree : at
    const [cos, sin] = [product(real, real, k) - product(imaginary, imaginary, k), 2 * product(real, imaginary, k)]
    controlPoints.set(addScaled(addScaled(centre, x, cos / weight), y, sin / weight), 3 * at)
  })
  return {
    type: 'bspline',
    closed,
    degree,
    knots: new Float64Array(2 * degree + 2).fill(1, degree + 1),
    controlPoints,
    weights,
  }
}
