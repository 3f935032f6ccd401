import { expect, test } from 'vitest'
import { bruteDeviation } from '../measure/testing/brute-force.ts'
import { curveOf } from '../sources/curve-of.ts'
import { fitCubics } from './fit-cubics.ts'

const curveFor = (formula: string, start: number, length = 2 * Math.PI) =>
  curveOf({ type: 'formula-curve', formula, range: [start, start + length] })

test.each([0, 0.4, 2])('free joints bring the five-petal outline within 1e-4 in 17 cubics, from t = %f', (start) => {
  const source = curveFor('(1+0.3*cos(5*t))*cos(t), (1+0.3*cos(5*t))*sin(t)', start)
  const { shape, figures } = fitCubics(source, { tolerance: 1e-4, freeJoints: true })
  expect(figures.segments).toBeLessThanOrEqual(17)
  expect(bruteDeviation(source, curveOf(shape), 400)).toBeLessThanOrEqual(1e-4)
  expect(figures.areaChange).toBeLessThan(1e-13)
  expect(curveOf(shape).corners).toEqual([])
})

test.each([
  ['t*cos(t), t*sin(t)', 12],
  ['t, sin(t)/(1+t)', 20],
  ['t^3 - 3*t^2 + 3*t, (t-1)^2', 2.5],
])('they never cost %s a segment, its area or its tolerance', (formula, length) => {
  const [held, free] = [false, true].map(
    (freeJoints) => fitCubics(curveFor(formula, 0, length), { tolerance: 1e-4, freeJoints }).figures,
  )
  expect(free.segments).toBeLessThanOrEqual(held.segments)
  expect(free.deviation).toBeLessThanOrEqual(1e-4)
  expect(free.areaChange).toBeLessThan(1e-12)
})
