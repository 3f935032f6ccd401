import { describe, expect, test } from 'vitest'
import { pointAt } from '../../geometry/curve.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { rotation, scaling, transformShape, translation } from '../../geometry/transform.ts'
import { range } from '../../subdivision/testing/point-lists.ts'
import { checkedFit, formula } from './testing/checked-fit.ts'

/** The most control points for degree 3 at 1e-3, degree 5 at 1e-3 and degree 5 at 1e-6. */
const references: [string, CurveShape, number[]][] = [
  ['helix', formula('1.5*pi*t, sin(1.5*pi*t), cos(1.5*pi*t)', -1, 1), [14, 10, 20]],
  ['wave', formula('t+1, sin(pi*(t+1)), sin(2*pi*t)', -1, 1), [16, 10, 24]],
  ['Runge curve', formula('t, 1/(1+16*t^2), 1/(1+16*(t+1)^2)', -1, 1), [12, 10, 26]],
  ['trefoil', formula('sin(t)+2*sin(2*t), cos(t)-2*cos(2*t), -sin(3*t)', 0, 2 * Math.PI), [26, 18, 42]],
]

test('the helix is within 1e-6 in 18 quintic control points', () => {
  expect(checkedFit(references[0][1], { degree: 5, tolerance: 1e-6 }).figures.controlPoints).toBeLessThanOrEqual(18)
})

describe.each(references)('the %s', (_, shape, counts) => {
  test.each([
    [3, 1e-3, counts[0], 1e-9],
    [5, 1e-3, counts[1], 1e9],
    [5, 1e-6, counts[2], 25.4],
  ])(
    'at degree %i within %f takes at most %i control points, also turned, moved and scaled by %f',
    (degree, tolerance, most, factor) => {
      expect(checkedFit(shape, { degree, tolerance }).figures.controlPoints).toBeLessThanOrEqual(most)
      const maps = [rotation([1, 2, 3], 50), translation([5e5, 4e6, 100]), scaling([factor, factor, factor])]
      const moved = maps.reduce((image, map) => transformShape(image, map), shape)
      expect(
        checkedFit(moved, { degree, tolerance: tolerance * factor }, false).figures.controlPoints,
      ).toBeLessThanOrEqual(most)
    },
  )
})

test('a spring of 500 turns is met on every turn', () => {
  const { result, figures } = checkedFit(
    formula('cos(t), sin(t), t/100', 0, 1000 * Math.PI),
    { tolerance: 1e-4 },
    false,
  )
  const errors = range(50_000).map((index) => Math.abs(Math.hypot(...pointAt(result, index / 50_000).slice(0, 2)) - 1))
  expect(Math.max(...errors)).toBeLessThan(1e-4)
  expect(figures.controlPoints).toBeLessThan(14 * 500)
})

test('a long closed curve, which is reduced in windows, stays periodic', () => {
  const { result, figures } = checkedFit(
    formula('(2+0.2*cos(24*t))*cos(t), (2+0.2*cos(24*t))*sin(t)', 0, 2 * Math.PI),
    { tolerance: 1e-4 },
    false,
  )
  expect(figures.segments).toBeGreaterThan(72)
  expect(result.corners).toEqual([])
})
