import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { polyline } from '../../geometry/bspline.ts'
import { conicArc } from '../../geometry/conic.ts'
import { pointAt, tangentAt, turnAt } from '../../geometry/curve.ts'
import { seededRandom } from '../../numeric/random.ts'
import { curveOf } from '../../sources/curve-of.ts'
import {
  coarseAirfoil,
  doorOutline,
  gap,
  listeningTask,
  range,
  rowsOf,
  samplesOf,
} from '../../subdivision/testing/point-lists.ts'
import { fitSpline } from './fit-spline.ts'
import { noHeavierThan } from './given-spline.ts'
import { checkedFit, formula } from './testing/checked-fit.ts'

const circle = formula('cos(t), sin(t)', 0, 2 * Math.PI)

test.each([2, 3, 4, 6, 7])('a circle at degree %i is periodic, and exactly in its plane', (degree) => {
  const { shape, figures, result } = checkedFit(formula('cos(t), 0.3, sin(t)', 0, 2 * Math.PI), {
    degree,
    tolerance: 1e-4,
  })
  const { controlPoints, knots } = shape
  const count = figures.controlPoints!
  expect(controlPoints.subarray(3 * count)).toEqual(controlPoints.subarray(0, 3 * degree))
  for (const index of range(2 * degree + 1)) expect(knots[index + count] - knots[index]).toBeCloseTo(1, 14)
  expect(rowsOf(controlPoints, 3).every(([, y]) => y === 0.3)).toBe(true)
  expect(result.corners).toEqual([])
})

describe('awkward curves', () => {
  test('corners stay sharp and in place', () => {
    const { result, figures } = checkedFit(samplesOf(doorOutline, true), { tolerance: 3e-3 })
    expect(result.corners.map((t) => pointAt(result, t))).toEqual([
      [-10, 10, 0],
      [-10, -10, 0],
    ])
    for (const t of result.corners) expect(turnAt(result, t)).toBeCloseTo(Math.PI / 2, 1)
    expect(figures.corners).toBe(2)
  })

  test('a noisy ellipse takes at most 16 control points, as points or as a polyline', () => {
    const random = seededRandom(3)
    const noise = () => 0.014 * (random() - 0.5)
    const samples = samplesOf(
      range(600).map((index) => [
        20 * Math.cos((Math.PI * index) / 300) + noise(),
        10 * Math.sin((Math.PI * index) / 300) + noise(),
      ]),
      true,
    )
    for (const shape of [samples, polyline(samples.points, true)]) {
      const { figures } = checkedFit(shape, { tolerance: 0.05 }, false)
      expect(figures.controlPoints).toBeLessThanOrEqual(16)
      expect(figures.corners).toBe(0)
    }
  })

  test('a cusp, an infinite derivative and a sliver are met', () => {
    const { result } = checkedFit(formula('t^3, t^2', -1, 1), { tolerance: 1e-6 })
    expect(gap(pointAt(result, result.corners[0]), [0, 0, 0])).toBeLessThan(1e-12)
    expect(checkedFit(formula('t, sqrt(t)', 0, 1), { tolerance: 1e-6 }).figures.controlPoints).toBeLessThan(8)
    checkedFit(formula('cos(t), 1e-7*sin(t)', 0, 2 * Math.PI), { tolerance: 1e-4 })
  })

  test.each([1e-2, 1e-3, 1e-4, 1e-5])('an airfoil within %f has no hook at its trailing edge', (tolerance) => {
    const { result } = checkedFit(samplesOf(coarseAirfoil(0.12), true), { tolerance }, false)
    expect(tangentAt(result, 0)[0]).toBeLessThan(-0.9)
    expect(tangentAt(result, 1)[0]).toBeGreaterThan(0.9)
  })
})

test('any list of points on a grid is fitted, at any degree and tolerance', () => {
  const cell = fc.integer({ min: 0, max: 3 })
  const rows = fc
    .array(fc.tuple(cell, cell, cell), { minLength: 2, maxLength: 6 })
    .filter((points) => new Set(points.map(String)).size > 1)
  const options = fc.record({ degree: fc.integer({ min: 2, max: 7 }), tolerance: fc.constantFrom(10, 0.3, 0.03, 1e-3) })
  const property = fc.property(rows, fc.boolean(), fc.boolean(), options, (points, closed, smooth, chosen) => {
    const samples = samplesOf(points, closed)
    checkedFit(smooth ? samples : polyline(samples.points, closed), chosen, false)
  })
  fc.assert(property, { seed: 4, numRuns: 40 })
})

test('with no tolerance it takes 1e-4 of the size, and says so', () => {
  const task = listeningTask()
  const { figures } = fitSpline(curveOf(formula('3*t, 4*t^2', 0, 1)), {}, task)
  expect(figures.tolerance).toBeCloseTo(5e-4, 10)
  expect(figures.controlPoints).toBe(4)
  expect(task.warnings).toEqual([expect.stringMatching(/No tolerance was given.*0\.0005/)])
})

test('a given number of segments is kept, and the error falls at least with its fourth power', () => {
  const [coarse, fine] = [8, 16].map((segments) => fitSpline(curveOf(circle), { segments }).figures)
  expect([coarse.controlPoints, fine.controlPoints, fine.tolerance]).toEqual([8, 16, undefined])
  expect(coarse.deviation / fine.deviation).toBeGreaterThan(15)
})

test('a tolerance that cannot be met gives the best result and the reason', () => {
  const task = listeningTask()
  expect(fitSpline(curveOf(circle), { segments: 5, tolerance: 1e-6 }, task).figures.converged).toBe(false)
  expect(fitSpline(curveOf(circle), { degree: 7, tolerance: 1e-20 }, task).figures.deviation).toBeLessThan(1e-11)
  expect(task.warnings).toEqual([expect.stringMatching(/more segments/), expect.stringMatching(/precision/)])
})

test('requests past a limit are refused', () => {
  for (const degree of [1, 8]) expect(() => fitSpline(curveOf(circle), { degree })).toThrow(/from 2 to the limit of 7/)
  const spring = curveOf(formula('cos(t), sin(t), t/100', 0, 200 * Math.PI))
  expect(() => fitSpline(spring, { degree: 2, tolerance: 1e-12 })).toThrow(/limit of 200,000 spans/)
})

test('fitting a light spline again never makes it heavier', () => {
  const { shape, figures } = fitSpline(curveOf(circle), { tolerance: 1e-3 })
  const again = noHeavierThan(shape, fitSpline(curveOf(shape), { tolerance: 1e-6 }))
  expect(again.figures.controlPoints).toBeLessThanOrEqual(figures.controlPoints!)
  expect(again.figures.deviation).toBeLessThanOrEqual(1e-6)
})

test.each([0.5, 2, 5])('an arc of %d degrees is not taken for a line', (sweep) => {
  const arc = conicArc([0, 0, 0], [100, 0, 0], [0, 100, 0], 0, sweep)
  expect(checkedFit(arc, { tolerance: 1e-4 }).figures.controlPoints).toBe(4)
  expect(fitSpline(curveOf(arc), { segments: 1 }).figures.deviation).toBeLessThan(1e-4)
})
