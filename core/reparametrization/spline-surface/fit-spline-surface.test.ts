import { expect, test } from 'vitest'
import { bsplineSurface, distinctKnots } from '../../geometry/bspline-surface.ts'
import { netRows } from '../../geometry/control-net.ts'
import type { SurfaceShape } from '../../geometry/shapes.ts'
import { gridPoints, sampleLines } from '../../measure/surface-samples.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { silentTask } from '../../task/task.ts'
import { referenceSurfaces } from '../testing/reference-surfaces.ts'
import { fitSplineSurface, type SplineSurfaceOptions } from './fit-spline-surface.ts'
import { formula } from './testing/skins.ts'

function fit(source: SurfaceShape, options: SplineSurfaceOptions) {
  const warnings: string[] = []
  const result = fitSplineSurface(
    surfaceOf(source),
    { effort: 0.05, ...options },
    { ...silentTask, warn: (text) => warnings.push(text) },
  )
  const surface = bsplineSurface(result.shape)
  const flat = gridPoints(surface, sampleLines(surface, 4, 60, 10_000))
  const points = Array.from({ length: flat.length / 3 }, (_, at) => flat.subarray(3 * at, 3 * at + 3))
  return { ...result, surface, points, warnings }
}

test('a torus gets a periodic net with simple knots, and the deviation of its closed form', () => {
  const { shape, surface, points, figures } = fit(referenceSurfaces.torus, { degree: 3, tolerance: 1e-2 })
  expect(surface.closed).toEqual([true, true])
  for (const knots of shape.knots) expect(new Set(knots).size).toBe(knots.length)
  const worst = Math.max(...points.map(([x, y, z]) => Math.abs(Math.hypot(Math.hypot(x, y) - 2, z) - 1)))
  expect(figures.deviation).toBeLessThanOrEqual(1e-2)
  expect(worst / figures.deviation).toBeCloseTo(0.98, 1)
})

test('a crease is the only repeated knot, and a straight direction has degree 1', () => {
  const { shape, surface } = fit(formula('u, v, abs(u) + sin(3*v)'), { tolerance: 1e-3 })
  expect(shape.degrees[0]).toBe(1)
  expect(surface.creases.map((list) => list.length)).toEqual([1, 0])
  expect(Math.max(...distinctKnots(shape, 1).values())).toBe(1)
})

test('corners are exact and plane edges stay plane', () => {
  const { shape, warnings } = fit(referenceSurfaces.twist, { degree: 3, tolerance: 2e-2 })
  const { controlPoints } = netRows(shape, 1)[0]
  expect(controlPoints[2]).toBeCloseTo((Math.atan(-2) * Math.sin(-2)) / 3, 14)
  for (let at = 0; at < controlPoints.length; at += 3) expect(controlPoints[at]).toBeCloseTo(-1, 7)
  expect(warnings).toEqual([])
})

test('given spans that miss the tolerance are warned of, and bad options are refused', () => {
  const { shape, figures, warnings } = fit(referenceSurfaces.twist, { spans: [2, 1], tolerance: 1e-6 })
  expect([shape.controlPoints.length / 3, figures.converged]).toEqual([20, false])
  expect(warnings).toEqual([expect.stringMatching(/not 1e-6. Use more patches/)])
  expect(() => fit(referenceSurfaces.twist, { degree: 9 })).toThrow(/from 2 to the limit of 7/)
})
