import { expect } from 'vitest'
import { bsplineCurve } from '../../../geometry/bspline.ts'
import { pointAt } from '../../../geometry/curve.ts'
import type { CurveShape } from '../../../geometry/shapes.ts'
import { bruteDeviation } from '../../../measure/testing/brute-force.ts'
import { curveOf } from '../../../sources/curve-of.ts'
import { gap } from '../../../subdivision/testing/point-lists.ts'
import { fitSpline, type SplineOptions } from '../fit-spline.ts'

export const formula = (text: string, from: number, to: number): CurveShape => ({
  type: 'formula-curve',
  formula: text,
  range: [from, to],
})

/** Fits, and checks what every fit promises. */
export function checkedFit(shape: CurveShape, options: SplineOptions & { tolerance: number }, isBrute = true) {
  const source = curveOf(shape)
  const fit = fitSpline(source, options)
  const result = bsplineCurve(fit.shape)
  const { knots, degree, controlPoints } = fit.shape
  expect(fit.figures.converged).toBe(true)
  expect(fit.figures.deviation).toBeLessThanOrEqual(options.tolerance)
  if (isBrute)
    expect(bruteDeviation(source, result, 200)).toBeLessThanOrEqual(
      1.01 * fit.figures.deviation + 1e-3 * options.tolerance,
    )
  expect([degree, knots.length, result.closed]).toEqual([
    options.degree ?? 3,
    controlPoints.length / 3 + degree + 1,
    source.closed,
  ])
  expect(new Set(knots.subarray(degree, -degree)).size).toBe(fit.figures.segments! + 1)
  expect(knots.every((knot, index) => index === 0 || knot >= knots[index - 1])).toBe(true)
  if (!source.closed) {
    expect(gap(controlPoints.subarray(0, 3), pointAt(source, source.start))).toBe(0)
    expect(gap(controlPoints.subarray(-3), pointAt(source, source.end))).toBe(0)
  }
  return { ...fit, result }
}
