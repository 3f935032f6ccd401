import { expect, test } from 'vitest'
import { bsplineSurface } from '../../geometry/bspline-surface.ts'
import { compose } from '../../geometry/affine.ts'
import { rotation, scaling, transformShape, translation } from '../../geometry/transform.ts'
import { gridPoints, sampleLines } from '../../measure/surface-samples.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { referenceSurfaces } from '../testing/reference-surfaces.ts'
import { splineFaces } from './faces.ts'
import { fitSplineSurface } from './fit-spline-surface.ts'
import { referenceFits, spring, TURN } from './testing/skins.ts'

test.each(referenceFits)(
  '$name at degree $degree takes at most $most control points',
  ({ name, degree, tolerance, most }) => {
    const { shape, figures } = fitSplineSurface(surfaceOf(referenceSurfaces[name]), { degree, tolerance })
    expect([shape.degrees, figures.converged]).toEqual([[degree, degree], true])
    expect(figures.controlPoints).toBeLessThanOrEqual(most)
  },
)

test.each([
  [1e-9, 0],
  [1e9, 0],
  [1, 5e6],
])('the fit holds when turned, scaled by %s and moved by %s', (size, far) => {
  const map = compose(translation([far, far, 0]), compose(rotation([1, 2, 3], 40), scaling([size, size, size])))
  const source = surfaceOf(transformShape(referenceSurfaces.quarterTorus, map))
  const { figures } = fitSplineSurface(source, { degree: 3, tolerance: 1e-3 * size })
  expect(figures.converged).toBe(true)
  expect(figures.controlPoints).toBeLessThanOrEqual(36)
})

test('a spring of 80 turns is one face, and no farther from its helix than is reported', () => {
  const { faces, deviation } = splineFaces(spring(80))
  expect(faces).toHaveLength(1)
  const surface = bsplineSurface(faces[0])
  const points = gridPoints(surface, sampleLines(surface, 5, 40, 300_000))
  const rise = 4 / TURN
  let worst = 0
  for (let at = 0; at < points.length; at += 3) {
    const [x, y, z] = points.subarray(at, at + 3)
    const [angle, radius] = [Math.atan2(y, x), Math.hypot(x, y)]
    let t = angle + TURN * Math.round((z / rise - angle) / TURN)
    for (let step = 0; step < 4; step++)
      t -=
        (10 * radius * Math.sin(t - angle) + rise * (rise * t - z)) / (10 * radius * Math.cos(t - angle) + rise * rise)
    worst = Math.max(worst, Math.abs(Math.hypot(x - 10 * Math.cos(t), y - 10 * Math.sin(t), z - rise * t) - 1))
  }
  expect(deviation).toBeLessThan(3.3e-3)
  expect(worst).toBeLessThanOrEqual(1.01 * deviation)
})

test('a tolerance that needs too large a net is refused', () => {
  const options = { degree: 2, tolerance: 1e-12 }
  expect(() => fitSplineSurface(surfaceOf(referenceSurfaces.twist), options)).toThrow(/limit of 100,000 control points/)
})
