import { beforeAll, expect, test } from 'vitest'
import { solidSize } from '../brep/size.ts'
import { bsplineSurface } from '../geometry/bspline-surface.ts'
import type { BSplineSurface } from '../geometry/shapes.ts'
import type { Solid } from '../geometry/solid.ts'
import { surfacePoint } from '../geometry/surface.ts'
import type { Vector } from '../geometry/vector.ts'
import { mergeMeshes } from '../mesh/merge.ts'
import { cube, flipping, meshOf, placed, sheet, torusMesh, without } from '../mesh/testing/meshes.ts'
import { loadKernel } from '../solid/kernel.ts'
import { silentTask } from '../task/task.ts'
import { fitSkin } from './fit-skin.ts'

beforeAll(loadKernel, 60_000)

function pointsOn({ faces }: Solid): Vector[] {
  const shares = [0, 0.13, 0.5, 0.81, 1]
  return faces.flatMap(({ surface }) => {
    const face = bsplineSurface(surface as BSplineSurface)
    return shares.flatMap((u) => shares.map((v) => surfacePoint(face, u, v)))
  })
}

test('a torus with small defects, far from the origin, becomes a valid smooth solid of the right volume', () => {
  const warnings: string[] = []
  const damaged = flipping(
    without(torusMesh(3, 1, 64, 28), (face) => face === 100),
    (face) => face === 7,
  )
  const [{ shape, figures }] = fitSkin(
    placed(damaged, 1, 1e6),
    { tolerance: 0.04 },
    { ...silentTask, warn: (text) => warnings.push(text) },
  )
  expect([shape.closed, shape.valid, figures.converged, figures.creases]).toEqual([true, true, true, 0])
  expect(shape.vertices.length / 3 - shape.edges.length + shape.faces.length).toBe(0)
  expect(shape.faces.length).toBeLessThanOrEqual(150)
  expect(figures.kink).toBeLessThan(0.001)
  const gaps = pointsOn(shape).map(([x, y, z]) => Math.abs(Math.hypot(Math.hypot(x - 1e6, y - 1e6) - 3, z - 1e6) - 1))
  expect(Math.max(...gaps)).toBeLessThan(0.04)
  expect(solidSize(shape).volume / (6 * Math.PI ** 2)).toBeCloseTo(0.99, 1.7)
  expect(warnings).toEqual([expect.stringMatching(/mended first: turned 1 face over, filled 1 small hole/)])
}, 60_000)

test('two cubes, however small, give two solids of six faces', () => {
  const fits = fitSkin(placed(mergeMeshes([cube(), cube(3)]), 1e-9), { tolerance: 1e-12 })
  expect(fits.map(({ shape, figures }) => [shape.faces.length, figures.creases, shape.valid])).toEqual([
    [6, 12, true],
    [6, 12, true],
  ])
  expect(solidSize(fits[0].shape).volume * 1e27).toBeCloseTo(1, 6)
}, 60_000)

test('a fin and a Möbius strip are refused, with repair as the remedy', () => {
  const fin = meshOf(
    [
      [0, 0, 0],
      [1, 0, 0],
      [0.5, -1, -1],
    ],
    [[0, 1, 2]],
  )
  expect(() => fitSkin(mergeMeshes([cube(), fin]), { tolerance: 0.01 })).toThrow(/non-manifold.*repair/)
  const strip = sheet(24, 2, (u, v) => {
    const [angle, across] = u === 1 ? [0, 0.5 - v] : [2 * Math.PI * u, v - 0.5]
    const reach = 2 + across * Math.cos(angle / 2)
    return [reach * Math.cos(angle), reach * Math.sin(angle), across * Math.sin(angle / 2) + 0]
  })
  expect(() => fitSkin(strip, { tolerance: 0.01 })).toThrow(/one-sided.*repair/)
})
