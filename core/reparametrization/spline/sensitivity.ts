/** Derivatives of a spline's points by its control points and knots. */
import type { Draft } from './draft.ts'

export const MOST_DEGREE = 7
const ORDER = MOST_DEGREE + 1

/** The values of the degree + 1 basis functions of the span, after `differentiate`. */
export const basis = new Float64Array(ORDER)
/** The derivatives of the point by the 2 · degree knots that shape the span, from knots[span + 1] on. */
export const byKnot = new Float64Array(6 * MOST_DEGREE)

const work = new Float64Array(3 * ORDER)
const ratios = new Float64Array(ORDER * ORDER)
const slopes = new Float64Array(3 * ORDER * ORDER)

/** How the point at a parameter depends on control points and knots: de Boor's algorithm, then its steps in reverse. */
export function differentiate(
  { degree, knots, points }: Draft,
  span: number,
  parameter: number,
  withKnots: boolean,
): void {
  if (withKnots) {
    for (let at = 0; at < 3 * degree + 3; at++) work[at] = points[3 * span + at]
    for (let at = 0; at < 6 * degree; at++) byKnot[at] = 0
  }
  for (let stage = 1; stage <= degree; stage++) {
    for (let j = degree; j >= stage; j--) {
      const low = knots[span + j]
      const inverse = 1 / (knots[span + j + degree + 1 - stage] - low)
      const ratio = (ratios[ORDER * stage + j] = (parameter - low) * inverse)
      if (!withKnots) continue
      for (let axis = 0, at = 3 * j; axis < 3; axis++, at++) {
        const difference = work[at] - work[at - 3]
        slopes[3 * ORDER * stage + at] = difference * inverse
        work[at] = work[at - 3] + ratio * difference
      }
    }
  }
  basis[degree] = 1
  for (let stage = degree; stage >= 1; stage--) {
    basis[stage - 1] = 0
    for (let j = stage; j <= degree; j++) {
      const upper = basis[j] * ratios[ORDER * stage + j]
      const lower = basis[j] - upper
      basis[j - 1] += lower
      basis[j] = upper
      if (!withKnots) continue
      for (let axis = 0; axis < 3; axis++) {
        const slope = slopes[3 * (ORDER * stage + j) + axis]
        byKnot[3 * (j - 1) + axis] -= lower * slope
        byKnot[3 * (j + degree - stage) + axis] -= upper * slope
      }
    }
  }
}
