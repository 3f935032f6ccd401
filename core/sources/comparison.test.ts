import { expect, test } from 'vitest'
import { shareWithin } from '../geometry/quantiles.ts'
import type { Cloud, Shape } from '../geometry/shapes.ts'
import { cube, flipping, meshOf, placed, sheet } from '../mesh/testing/meshes.ts'
import { compareShapes } from './comparison.ts'

const near = (value: number, digits = 9) => expect.closeTo(value, digits)
const cloudOf = (...points: number[][]): Cloud => ({ type: 'cloud', points: Float64Array.from(points.flat()) })

test('a tilted square over a plane has the closed forms, weighted by area however it is cut', () => {
  // Heights run evenly from −0.1 to 0.3, over faces that crowd toward one side.
  const tilted = sheet(12, 3, (u, v) => [u ** 3, v, 0.4 * u ** 3 - 0.1])
  const result = compareShapes([tilted], [sheet(1, 1, (u, v) => [u, v, 0])])
  expect(result).toMatchObject({
    signed: [near(-0.1), near(0.3)],
    forward: near(0.3),
    distance: near(0.3),
    backward: near(0.3 / Math.hypot(1, 0.4)),
  })
  expect(result).toMatchObject({ mean: near(0.125, 3), signedMean: near(0.1, 3), rms: near(Math.sqrt(0.028 / 1.2), 3) })
  expect(shareWithin(result.quantiles, 0.05)).toBeCloseTo(0.25, 2)
})

test('outside is positive however the other mesh is wound, at its edges and corners too', () => {
  for (const other of [cube(), flipping(cube(), () => true), flipping(cube(), (face) => face % 2 === 0)]) {
    expect(compareShapes([placed(cube(), 1.2, -0.1)], [other]).signed).toEqual([near(0.1), near(0.1 * Math.sqrt(3))])
    expect(compareShapes([placed(cube(), 0.8, 0.1)], [other]).signed).toEqual([near(-0.1), near(-0.1)])
  }
})

test('points off the tip of a spike are outside', () => {
  const spike = meshOf(
    [
      [0, 0, 20],
      [1, 0, 0],
      [-1, 1, 0],
      [-1, -1, 0],
    ],
    [[0, 1, 2, 0, 2, 3, 0, 3, 1, 1, 3, 2]],
  )
  const around = Array.from({ length: 24 }, (_, at) => [Math.cos(at), Math.sin(at), 20.2])
  expect(compareShapes([cloudOf(...around)], [spike]).signed[0]).toBeGreaterThan(1)
})

test.each(['u', '-u'])('a cloud is signed against a closed surface, whichever way its normal points (%s)', (u) => {
  const formula = `cos(${u}) * (3 + cos(v)), sin(${u}) * (3 + cos(v)), sin(v)`
  const torus: Shape = {
    type: 'formula-surface',
    formula,
    range: [
      [0, 2 * Math.PI],
      [0, 2 * Math.PI],
    ],
  }
  const result = compareShapes([cloudOf([4.5, 0, 0], [0, 3, 0.75])], [torus])
  expect(result).toMatchObject({ signed: [near(-0.25), near(0.5)], mean: near(0.375), forward: near(0.5) })
})

test.each(['t', '-t'])('a closed plane curve has an inside, and curves are weighted by length (%s)', (t) => {
  const circle = (formula: string): Shape => ({ type: 'formula-curve', formula, range: [0, 2 * Math.PI] })
  const result = compareShapes(
    [circle('0.001 + cos(t + 0.8 * sin(t)), sin(t + 0.8 * sin(t))')],
    [circle(`cos(${t}), sin(${t})`)],
  )
  expect(result).toMatchObject({
    signed: [near(-0.001), near(0.001)],
    mean: near(0.002 / Math.PI, 5),
    rms: near(0.001 / Math.SQRT2, 5),
  })
})
