import type { BSplineSurface } from '../../geometry/shapes.ts'
import { bsplineBasis } from '../../numeric/bspline-basis.ts'
import { factorize, solveFactored } from '../../numeric/householder.ts'

/** A clamped cubic knot vector on [0, 1]. */
export const cubicKnots = (inner: number[]): Float64Array => Float64Array.of(0, 0, 0, 0, ...inner, 1, 1, 1, 1)

/** The Greville abscissae of a cubic spline, and the function from values there to coefficients. */
function collocation(knots: Float64Array): { sites: Float64Array; solve(values: Float64Array): Float64Array } {
  const count = knots.length - 4
  const sites = new Float64Array(count).map((_, at) => (knots[at + 1] + knots[at + 2] + knots[at + 3]) / 3)
  const [matrix, basis] = [new Float64Array(count * count), new Float64Array(12)]
  for (let row = 0, span = 3; row < count; row++) {
    while (span < count - 1 && knots[span + 1] <= sites[row]) span++
    bsplineBasis(knots, 3, span, sites[row], basis)
    for (let k = 0; k < 4; k++) matrix[(span - 3 + k) * count + row] = basis[k]
  }
  const factors = factorize(matrix, count, count)
  return { sites, solve: (values) => solveFactored(factors, values) }
}

/** The bicubic B-spline through a surface at the Greville abscissae. It is that surface, if the knots can hold it. */
export function interpolate(
  knots: [Float64Array, Float64Array],
  pointAt: (u: number, v: number) => ArrayLike<number>,
): BSplineSurface {
  const [u, v] = knots.map(collocation)
  const [rows, columns] = [u.sites.length, v.sites.length]
  const controlPoints = new Float64Array(3 * rows * columns)
  u.sites.forEach((s, i) =>
    v.sites.forEach((t, j) => {
      const point = pointAt(s, t)
      for (let axis = 0; axis < 3; axis++) controlPoints[3 * (i * columns + j) + axis] = point[axis]
    }),
  )
  const solveRun = ({ sites, solve }: typeof u, start: number, stride: number): void =>
    solve(sites.map((_, k) => controlPoints[start + k * stride])).forEach(
      (value, k) => (controlPoints[start + k * stride] = value),
    )
  for (let axis = 0; axis < 3; axis++) {
    for (let i = 0; i < rows; i++) solveRun(v, 3 * i * columns + axis, 3)
    for (let j = 0; j < columns; j++) solveRun(u, 3 * j + axis, 3 * columns)
  }
  return { type: 'bspline-surface', degrees: [3, 3], knots, controlPoints }
}
