import { expect, test } from 'vitest'
import type { BSpline } from '../../geometry/shapes.ts'
import { inspect, runOperation } from '../../library.ts'
import { cube, cylinderMesh, placed, soup } from '../../mesh/testing/meshes.ts'
import type { Values } from '../parameters.ts'

const can = cylinderMesh(2, 10, 24)
const heightsOf = (values: Values) =>
  runOperation('section', can, values).objects.map(({ shape }) => (shape as BSpline).controlPoints[2])

test.each([
  [{ count: 5 }, [1, 3, 5, 7, 9]],
  [{ count: 3, spacing: 1 }, [4, 5, 6]],
  [{ spacing: 2.5 }, [1.25, 3.75, 6.25, 8.75]],
  [{ count: 3, spacing: 2, origin: [0, 0, 1] }, [1, 3, 5]],
  [{ spacing: 4, origin: [0, 0, 9], normal: [0, 0, -1] }, [9, 5, 1]],
])('the planes of %j are in the order of the normal', (values, heights) => {
  expect(heightsOf(values)).toEqual(heights.map((height) => expect.closeTo(height, 12)))
})

test('planes that miss are warned of, and too many are refused', () => {
  expect(runOperation('section', can, { count: 5, spacing: 3 }).warnings).toEqual(['2 of the 5 planes miss the input.'])
  expect(() => heightsOf({ spacing: 1e-3 })).toThrow(/10000 planes, and the limit is 1000/)
})

test('the sections of a mesh whose seams rounding has opened are closed, and loft without a twist', () => {
  const loose = soup(placed(cube(), 2))
  const noisy = { ...loose, positions: loose.positions.map((value, at) => value + 1e-15 * Math.sin(at * at)) }
  const { objects } = runOperation('section', noisy, { count: 4 })
  expect(objects.map(({ shape }) => (shape as BSpline).closed)).toEqual([true, true, true, true])
  expect(inspect(runOperation('loft', objects).objects[0]).area).toBeCloseTo(8 * 1.5, 6)
})
