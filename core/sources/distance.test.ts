import { expect, test } from 'vitest'
import { polyline } from '../geometry/bspline.ts'
import type { Mesh, Shape } from '../geometry/shapes.ts'
import { distance, dot, vectorAt } from '../geometry/vector.ts'
import { faceNormal } from '../mesh/quality.ts'
import { cube, meshOf, placed, sheet, soup, sphereMesh, torusMesh, without } from '../mesh/testing/meshes.ts'
import { hausdorff, locatorOf } from './distance.ts'

const line = (...points: number[][]) => polyline(Float64Array.from(points.flat()), false)
const sphere: Shape = {
  type: 'formula-surface',
  formula: 'cos(u)*cos(v), sin(u)*cos(v), sin(v)',
  range: [
    [0, 2 * Math.PI],
    [-Math.PI / 2, Math.PI / 2],
  ],
}

function leastPlaneDistance(mesh: Mesh) {
  const normal = new Float64Array(3)
  const heights = Array.from({ length: mesh.triangles.length / 3 }, (_, face) => {
    const length = faceNormal(mesh, face, normal)
    return dot(normal, vectorAt(mesh.positions, mesh.triangles[3 * face])) / length
  })
  return Math.min(...heights)
}

test.each([5, 20])('a sphere lies from an inscribed mesh of %d rings by the sag of its largest face', (rings) => {
  const mesh = sphereMesh(1, rings)
  const { distance: gap, from, to } = hausdorff([mesh], [sphere])
  expect(gap / (1 - leastPlaneDistance(mesh))).toBeCloseTo(1, 6)
  expect(Math.hypot(...to)).toBeCloseTo(1, 9)
  expect(distance(from, to)).toBeCloseTo(gap, 12)
})

test.each([
  [1, 0],
  [1e-9, 0],
  [1e9, 0],
  [1, 5e6],
])('the lid of a box of side %d at %d is half a side from the box without it', (side, shift) => {
  const box = placed(cube(), side, shift)
  const gap = hausdorff([box], [without(box, (face) => face === 2 || face === 3)])
  expect(gap.distance / side).toBeCloseTo(0.5, 7)
})

test('a triangle is farthest from its outline at its incentre', () => {
  const corners = [
    [0, 0, 0],
    [4, 0, 0],
    [0, 3, 0],
  ]
  const { distance: gap, from } = hausdorff([meshOf(corners, [[0, 1, 2]])], [line(...corners, corners[0])])
  expect(gap).toBeCloseTo(1, 7)
  expect(distance(from, [1, 1, 0])).toBeLessThan(1e-6)
})

test('one missing triangle among thousands is found', () => {
  const plate = sheet(60, 60, (u, v) => [60 * u, 60 * v, 0])
  expect(hausdorff([plate], [without(plate, (face) => face === 4321)]).distance).toBeCloseTo(1 - Math.SQRT1_2, 7)
})

test('a mesh is no distance from itself, however it is indexed or triangulated', () => {
  const torus = torusMesh(2, 1, 30, 20)
  expect(hausdorff([torus], [soup(torus)]).distance).toBeLessThan(1e-14)
  const plates = [3, 7].map((count) => [sheet(count, count, (u, v) => [u, v, u - v])])
  expect(hausdorff(plates[0], plates[1]).distance).toBeLessThan(1e-14)
})

test('a narrow gap between two curves is found, and the nearest of several shapes', () => {
  const pieces = [line([0, 0, 0], [31.41, 0, 0]), line([31.45, 0, 0], [100, 0, 0])]
  expect(hausdorff(pieces, [line([0, 0, 0], [100, 0, 0])]).distance).toBeCloseTo(0.02, 9)
  const locate = locatorOf([...pieces, cube(50, 5, 0), sphere])
  expect(locate([50.5, 4, 0.5]).distance).toBeCloseTo(1, 12)
  expect(locate([0, 0, 3]).distance).toBeCloseTo(2, 9)
})

test('a sphere is √2 from its equator', () => {
  const equator: Shape = { type: 'formula-curve', formula: 'cos(t), sin(t)', range: [0, 2 * Math.PI] }
  expect(hausdorff([equator], [sphere]).distance).toBeCloseTo(Math.SQRT2, 9)
})

test('among hundreds of curves, the one that moved is found', () => {
  const dashes = (lift: number) =>
    Array.from({ length: 300 }, (_, at) => line([at, at % 7, 0], [at + 0.5, at % 7, at === 123 ? lift : 0]))
  const { distance: gap, to } = hausdorff(dashes(0), dashes(0.25))
  expect([gap, ...to]).toEqual([0.25, 123.5, 4, 0.25].map((value) => expect.closeTo(value, 12)))
})
