import { describe, expect, test } from 'vitest'
import { compose } from '../../geometry/affine.ts'
import { spectralSurface } from '../../geometry/spectral-surface.ts'
import { rotation, scaling, transformShape, translation } from '../../geometry/transform.ts'
import { surfaceGraphNorm } from '../../measure/graph-norms.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { runPlan } from '../../task/plan.ts'
import { referenceSurfaces } from '../testing/reference-surfaces.ts'
import { fitSurface } from './fit-surface.ts'

/** Surface, degree, the deviation of classical interpolation, and the bound for l2. */
const figures = [
  ['separable', 8, 6.3e-5, 2e-10],
  ['separable', 12, 1.3e-6, 1e-13],
  ['ripple', 8, 2.6e-5, 2e-9],
  ['ripple', 12, 7.3e-9, 5e-13],
  ['cone', 8, 2.1e-3, 2e-5],
  ['cone', 12, 6.2e-4, 2e-6],
  ['twist', 8, 0.017, 2e-6],
  ['twist', 12, 1.5e-3, 2e-8],
  ['quarterTorus', 8, 2.3e-6, 5e-10],
  ['helicoid', 8, 3.9e-5, 7e-8],
  ['helicoid', 12, 4.7e-9, 1e-12],
]

const fitted = (shape, options) => runPlan(fitSurface(surfaceOf(shape), options))

describe.each(figures.map((row, index) => [...row, index]))('%s at degree %i', (name, degree, classical, l2, index) => {
  const size = [1e-9, 1e9, 3.7][index % 3]
  const similarity = compose(scaling([size, size, size]), compose(translation([3, -2, 5]), rotation([1, index, 3], 50)))

  describe.each([
    ['as given', referenceSurfaces[name], 1],
    ['turned, moved and scaled', transformShape(referenceSurfaces[name], similarity), size],
  ])('%s', (_, shape, unit) => {
    test('classical interpolation has its known error', () => {
      const { deviation } = fitted(shape, { method: 'classical', degree }).figures
      expect(Math.abs(deviation / unit / classical - 1)).toBeLessThan(0.05)
    })

    test(`l2 is within ${l2}, and unfolded`, () => {
      const { deviation, jacobianRatio } = fitted(shape, { method: 'l2', degree }).figures
      expect(deviation / unit).toBeLessThan(l2)
      expect(jacobianRatio).toBeGreaterThan(0)
    })
  })
})

test.each(['ripple', 'cone', 'twist'])('on %s, equal tangents inside beat those on the boundary alone', (name) => {
  const normOf = surfaceGraphNorm(surfaceOf(referenceSurfaces[name]))
  for (const degree of [6, 8]) {
    const [inside, boundary] = ['equal-tangents', 'equal-tangents-boundary'].map((method) =>
      fitted(referenceSurfaces[name], { method, degree }),
    )
    expect(inside.figures.deviation).toBeLessThan(boundary.figures.deviation)
    expect(normOf(spectralSurface(inside.shape))).toBeLessThan(normOf(spectralSurface(boundary.shape)))
  }
})
