import { describe, expect, test } from 'vitest'
import { compose } from '../geometry/affine.ts'
import { pointAt } from '../geometry/curve.ts'
import { spectralCurve } from '../geometry/spectral-curve.ts'
import { rotation, scaling, transformShape, translation } from '../geometry/transform.ts'
import { distance } from '../geometry/vector.ts'
import { curveLocator } from '../measure/curve-distance.ts'
import { curveGraphNorm } from '../measure/graph-norms.ts'
import { curveOf } from '../sources/curve-of.ts'
import { fitSpectral } from './spectral-fit.ts'
import { referenceCurves } from './testing/reference-curves.ts'

/** Curve, degree, the deviation of classical interpolation, and the bounds for l2 and for equal-tangents. */
const figures = [
  ['helix', 10, 5.5e-4, 6e-7, 5e-6],
  ['helix', 12, 2.2e-5, 1e-9, 2e-8],
  ['helix', 15, 9.2e-8, 1e-13, 3e-13],
  ['roots', 6, 4.5e-6, 1e-13, 1e-9],
  ['roots', 8, 2.1e-7, 1e-13, 1e-13],
  ['swell', 10, 2.8e-4, 2e-8, 1e-7],
  ['swell', 15, 7.7e-9, 1e-13, 3e-13],
  ['wave', 12, 4.9e-4, 1e-8, 5e-7],
  ['wave', 20, 9.6e-10, 1e-13, 1e-13],
  ['kinks', 20, 0.033, 2e-5, 5e-4],
  ['runge', 12, 0.028, 4e-5, 1e-3],
  ['runge', 20, 4.1e-3, 1e-9, 1e-8],
  ['trefoil', 16, 6.3e-4, 1e-9, 1e-7],
  ['arc', 8, 2.6e-5, 5e-10, 3e-9],
  ['viviani', 10, 8e-6, 6e-10, 4e-8],
]

/** The largest distance from the fit to the source. At a corner, the distance back is larger. */
function distanceFromSource(shape, source) {
  const [fit, locator] = [spectralCurve(shape), curveLocator(source)]
  return Math.max(...Array.from({ length: 2001 }, (_, index) => locator.nearest(pointAt(fit, index / 2000)).distance))
}

describe.each(figures.map((row, index) => [...row, index]))(
  '%s at degree %i',
  (name, degree, classical, l2, tangents, index) => {
    const size = [1e-9, 1e9, 3.7][index % 3]
    const similarity = compose(
      scaling([size, size, size]),
      compose(translation([3, -2, 5]), rotation([1, index, 3], 50)),
    )
    const source = curveOf(referenceCurves[name])
    const copy = curveOf(transformShape(referenceCurves[name], similarity))
    const deviations = (method) => [
      fitSpectral(source, { method, degree }).figures.deviation,
      fitSpectral(copy, { method, degree }).figures.deviation / size,
    ]

    test('classical interpolation has its known error', () => {
      const { shape } = fitSpectral(source, { method: 'classical', degree })
      expect(Math.abs(distanceFromSource(shape, source) / classical - 1)).toBeLessThan(0.03)
      const [plain, placed] = deviations('classical')
      expect(placed / plain).toBeCloseTo(1, 3)
      if (name !== 'kinks') expect(Math.abs(plain / classical - 1)).toBeLessThan(0.03)
      else {
        const fit = spectralCurve(shape)
        const gaps = Array.from({ length: 20_001 }, (_, at) =>
          distance(pointAt(fit, at / 20_000), pointAt(source, 0.5)),
        )
        expect(plain).toBeCloseTo(Math.min(...gaps), 5)
      }
    })

    test.each([
      ['l2', l2],
      ['equal-tangents', tangents],
      ['extra-points', 10 * tangents],
    ])('%s is within %s, and so is a turned, moved and scaled copy', (method, bound) => {
      for (const deviation of deviations(method)) expect(deviation).toBeLessThan(bound)
    })
  },
)

test.each([
  ['helix', 10, 1.14e-3, 0.123, 1.14e-3],
  ['helix', 12, 4.28e-5, 0.0588, 4.28e-5],
  ['roots', 6, 3.67e-6, 2.62e-6, 2.34e-6],
  ['swell', 10, 3.41e-4, 0.0797, 0.0437],
  ['wave', 12, 6e-4, 6e-4, 0.113],
  ['kinks', 20, 0.0112, 7.96e-3, 0.0112],
  ['runge', 20, 4.23e-3, 9.09e-3, 9.81e-3],
])(
  '%s at degree %i has the known norms (11) by the classical, chord and arc-length methods',
  (name, degree, ...norms) => {
    const source = curveOf(referenceCurves[name])
    for (const [index, method] of ['classical', 'chord', 'arc-length'].entries()) {
      const norm = curveGraphNorm(source)(spectralCurve(fitSpectral(source, { method, degree }).shape))
      expect(Math.abs(norm / norms[index] - 1)).toBeLessThan(0.01)
    }
  },
)
