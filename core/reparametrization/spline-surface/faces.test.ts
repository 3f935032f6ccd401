import { expect, test } from 'vitest'
import { analyticForm } from '../../geometry/analytic-form.ts'
import { bsplineSurface } from '../../geometry/bspline-surface.ts'
import { reversedShape } from '../../geometry/shape-table.ts'
import { normalAt, surfacePoint } from '../../geometry/surface.ts'
import { scaling, transformShape } from '../../geometry/transform.ts'
import { distance, dot } from '../../geometry/vector.ts'
import { surfaceLocator } from '../../measure/surface-distance.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { referenceSurfaces } from '../testing/reference-surfaces.ts'
import { splineFaces } from './faces.ts'
import { formula, polygon, TURN, turned } from './testing/skins.ts'

const arch = {
  type: 'bezier-path',
  closed: false,
  segments: Float64Array.of(1, 0, 0, 3, 0, 1, 1, 0, 2, 2, 0, 4),
} as const
const twoBodies = polygon([0, 0, 0], [1, 0, 0], [0, 0, 1], [0, 0, 2], [1, 0, 3], [0, 0, 3])

test.each([
  ['a sphere', referenceSurfaces.sphere, ['sphere']],
  ['part of a torus', referenceSurfaces.quarterTorus, ['torus']],
  ['an ellipsoid', formula('3*cos(u)*sin(v), 2*sin(u)*sin(v), cos(v)', [0, TURN], [0, Math.PI]), [undefined]],
  ['a hyperboloid', formula('cosh(v)*cos(u), cosh(v)*sin(u), sinh(v)', [0, 4], [-1, 1]), [undefined]],
  [
    'an outline with a side on the axis',
    turned(polygon([0, 0, 0], [5, 0, 0], [5, 0, 9], [0, 0, 9])),
    ['plane', 'cylinder', 'plane'],
  ],
  ['an outline with two sides on the axis', turned(twoBodies), ['plane', 'cone', 'cone', 'plane']],
  ['a turned cubic', turned(arch, -2), [undefined]],
  [
    'a turned cubic, reversed and mirrored',
    transformShape(reversedShape(turned(arch)), scaling([-1, 2, 1])),
    [undefined],
  ],
])('%s has exact faces that face as it does', (_, shape, forms) => {
  const { faces, deviation } = splineFaces(shape)
  expect([deviation, faces.map((face) => analyticForm(face)?.type)]).toEqual([0, forms])
  const source = surfaceOf(shape)
  const locator = surfaceLocator(source)
  for (const face of faces.map(bsplineSurface)) {
    const [u, v] = face.range.map(([start, end]) => start + 0.31 * (end - start))
    const foot = locator.nearest(surfacePoint(face, u, v))
    expect(distance(foot.point, surfacePoint(face, u, v))).toBeLessThan(1e-9)
    expect(dot(normalAt(face, u, v), normalAt(source, foot.u, foot.v))).toBeCloseTo(1, 9)
  }
})

test('a small bump on a plane is not taken for the plane', () => {
  expect(splineFaces(formula('u, v, exp(-400*((u - 0.3)^2 + v^2))/50'), { tolerance: 0.1 }).deviation).toBeGreaterThan(
    0,
  )
})
