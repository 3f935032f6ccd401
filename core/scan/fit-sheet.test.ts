import { expect, test } from 'vitest'
import { bsplineSurface } from '../geometry/bspline-surface.ts'
import { surfacePoint } from '../geometry/surface.ts'
import { surfaceArea } from '../measure/surface-size.ts'
import { meshArea } from '../mesh/quality.ts'
import { cube, sheet, sphereMesh } from '../mesh/testing/meshes.ts'
import { fitSheet } from './fit-sheet.ts'
import { meshRegion } from './region.ts'
import { cloudOf } from './testing/scans.ts'

const INNER = [0.15, 0.3, 0.5, 0.7, 0.85]

test('a wave is met with few control points, and its corners are kept', () => {
  const [{ shape, figures }] = fitSheet(
    sheet(40, 30, (u, v) => [4 * u, 3 * v, 0.4 * Math.sin(4 * u) * Math.cos(3 * v)]),
    { tolerance: 0.01 },
  )
  expect(figures.deviation).toBeLessThanOrEqual(0.01)
  expect(figures.controlPoints).toBeLessThanOrEqual(64)
  const surface = bsplineSurface(shape)
  for (const [x, y, z] of INNER.flatMap((u) => INNER.map((v) => surfacePoint(surface, u, v))))
    expect(Math.abs(z - 0.4 * Math.sin(x) * Math.cos(y))).toBeLessThan(0.012)
  for (const [x, y] of [0, 1].flatMap((u) => [0, 1].map((v) => surfacePoint(surface, u, v))))
    expect(Math.hypot(Math.abs(x - 2) - 2, Math.abs(y - 1.5) - 1.5)).toBeLessThan(0.01)
}, 30_000)

test('a cloud on three quarters of a cylinder is unrolled', () => {
  const cloud = cloudOf(1500, (random) => {
    const angle = 1.5 * Math.PI * random()
    return [Math.cos(angle), Math.sin(angle), 2 * random()]
  })
  const [{ shape, figures }] = fitSheet(cloud, { tolerance: 0.005 })
  expect(figures.deviation).toBeLessThanOrEqual(0.005)
  expect(surfaceArea(bsplineSurface(shape)) / (3 * Math.PI)).toBeCloseTo(1.05, 0.7)
}, 30_000)

test.each<[string, (random: () => number) => number[]]>([
  ['fill a volume', (random) => [random(), random(), random()]],
  ['along a curve', (random) => [random()].flatMap((t) => [Math.cos(9 * t), Math.sin(9 * t), t])],
  ['closes on itself', (random) => [7 * random()].flatMap((t) => [Math.cos(t), Math.sin(t), 2 * random()])],
  ['separate pieces', (random) => [random(), random(), random() < 0.5 ? 0 : 0.4]],
])('a cloud is refused with the reason: %s', (reason, place) => {
  expect(() => fitSheet(cloudOf(1000, place), { tolerance: 0.01 })).toThrow(reason)
})

test('a closed mesh is refused, and a region cut from it keeps only the near side', () => {
  expect(() => fitSheet(cube(), { tolerance: 0.01 })).toThrow(/is closed.*--region/)
  const square = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].flatMap(([x, y]) => [x / 2, y / 2, Math.SQRT1_2])
  const region = meshRegion(sphereMesh(1, 32), square)
  expect(Math.min(...region.positions.filter((_, at) => at % 3 === 2))).toBeGreaterThan(0.69)
  // ∫∫ dx dy / √(1 − x² − y²) over the square.
  expect(meshArea(region)).toBeCloseTo(
    4 * (2 * Math.asin(0.5 / Math.sqrt(0.75)) * 0.5 - Math.atan(0.25 / Math.SQRT1_2)),
    2,
  )
  expect(fitSheet(region, { tolerance: 0.003 })[0].figures.converged).toBe(true)
}, 30_000)
