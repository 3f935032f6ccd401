import fc from 'fast-check'
import { expect, test } from 'vitest'
import { distance } from '../geometry/vector.ts'
import { meshLocator } from './distance.ts'
import { cube, meshOf, placed, torusMesh } from './testing/meshes.ts'

const coordinate = fc.integer({ min: -4000, max: 4000 }).map((value) => value / 1000)
const point = fc.tuple(coordinate, coordinate, coordinate)

test.each([
  [1e-9, 0],
  [1e9, 0],
  [1, 5e6],
])('the distance to a cube of side %d at %d is that of the closed form', (side, shift) => {
  const locator = meshLocator(placed(cube(), side, shift))
  fc.assert(
    fc.property(point, (given) => {
      const unit = given.map((value) => value / 3 + 0.5)
      const gaps = unit.map((value) => Math.abs(value - 0.5) - 0.5)
      const exact = Math.hypot(...gaps.map((gap) => Math.max(0, gap))) || -Math.max(...gaps)
      const query = unit.map((value) => value * side + shift)
      const foot = locator.nearest(query)
      expect(foot.distance / side).toBeCloseTo(exact, 8)
      expect(distance(foot.point, query) / side).toBeCloseTo(exact, 8)
    }),
    { seed: 1 },
  )
})

test('the tree finds the nearest of all triangles', () => {
  const locator = meshLocator(torusMesh(2, 1, 30, 20, 0.6))
  fc.assert(
    fc.property(point, (query) => {
      const each = Array.from({ length: 1200 }, (_, face) => locator.distanceToTriangle(query, face))
      expect(locator.nearest(query).distance).toBeCloseTo(Math.min(...each), 14)
    }),
    { seed: 2 },
  )
})

test('degenerate and repeated triangles count as the lines and points that they are', () => {
  const points = [0, 1, 2].map((x) => [x, 0, 0])
  const locator = meshLocator(meshOf(points, [...Array(50).fill([0, 0, 0]), [0, 1, 2]]))
  expect(locator.nearest([1.5, 3, 4])).toEqual({ triangle: 50, point: [1.5, 0, 0], distance: 5 })
})
