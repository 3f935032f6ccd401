import { expect, test } from 'vitest'
import { meshCurvatures } from './curvature.ts'
import { flipping, meshOf, placed, sheet, soup, sphereMesh, torusMesh, without } from './testing/meshes.ts'

const worst = (values: Float64Array, exact: (vertex: number) => number) =>
  values.reduce((most, value, vertex) => Math.max(most, Math.abs(value - exact(vertex))), 0)

test.each([1e-9, 1, 1e9])('a sphere of radius %d has its curvatures at the poles and at a rim too', (radius) => {
  const half = without(sphereMesh(1, 16), (face) => face >= 480)
  const { gaussian, mean } = meshCurvatures(soup(placed(half, radius)))
  expect(mean.length).toBe(3 * 480)
  expect(worst(mean, () => 1 / radius) * radius).toBeLessThan(1e-6)
  expect(worst(gaussian, () => radius ** -2) * radius ** 2).toBeLessThan(1e-6)
})

test.each([0, 0.6])('on a torus with its vertices jittered by %d, the curvatures converge', (jitter) => {
  const errors = [24, 96].map((count) => {
    const mesh = torusMesh(2, 1, 2 * count, count, jitter)
    const { gaussian, mean } = meshCurvatures(mesh)
    const around = (vertex: number) => 1 - 2 / Math.hypot(mesh.positions[3 * vertex], mesh.positions[3 * vertex + 1])
    return Math.max(
      worst(gaussian, around),
      worst(mean, (vertex) => (1 + around(vertex)) / 2),
    )
  })
  expect(errors[1]).toBeLessThan(0.02)
  expect(errors[1]).toBeLessThan(errors[0] / 3)
})

test('a few flipped faces do not change the curvature', () => {
  const { mean } = meshCurvatures(flipping(sphereMesh(2, 8), (face) => face % 3 === 0))
  expect(worst(mean, () => 0.5)).toBeLessThan(1e-6)
})

test('a plane, a lone triangle, a collapsed face and an unused vertex have none', () => {
  const points = [0, 1, 2, 3, 4].map((t) => [t, t * t, 0])
  for (const mesh of [sheet(4, 4, (u, v) => [u, v, u + v]), meshOf(points, [[0, 1, 2, 3, 3, 2]])]) {
    const { gaussian, mean } = meshCurvatures(mesh)
    expect(worst(gaussian, () => 0) + worst(mean, () => 0)).toBeLessThan(1e-9)
  }
})
