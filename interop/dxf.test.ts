import { expect, test } from 'vitest'
import { AWKWARD_NAME } from '../core/formats/elements/testing/shapes.ts'
import { polyline } from '../core/geometry/bspline.ts'
import { concatenate } from '../core/geometry/concatenate.ts'
import { conicArc } from '../core/geometry/conic.ts'
import { rotation, transformShape } from '../core/geometry/transform.ts'
import type { Vector } from '../core/geometry/vector.ts'
import { exactCurves, inexactCurves } from './curves.ts'
import { AGREEMENT, curvePieces, drawingOf, expectSamePieces, farthestFrom, readBack, sizeOf } from './read-back.ts'

test('ezdxf finds every kind of curve as it is, in one entity each', async () => {
  const shapes = Object.values(exactCurves)
  const { pieces, types } = await readBack('dxf', drawingOf(...shapes))
  expect(types?.join(' ')).toBe('SPLINE SPLINE ELLIPSE CIRCLE SPLINE SPLINE SPLINE LINE LWPOLYLINE POLYLINE')
  shapes.forEach((shape, index) => {
    const [theirs, ours, size] = [pieces[index], curvePieces(shape), sizeOf(shape)]
    if (!('weights' in shape)) return expectSamePieces([theirs], ours, size)
    // A conic goes by its angle, so only its ends are at the same fractions.
    const ends = (points: Vector[]) => [points[0], points[points.length - 1]]
    expectSamePieces([ends(theirs)], ours.map(ends), size)
    expect(farthestFrom(shape, [theirs]) / size).toBeLessThan(AGREEMENT)
  })
})

test.each([
  ['2007', 'ARC LWPOLYLINE ELLIPSE'],
  ['r12', 'ARC POLYLINE POLYLINE'],
] as const)('ezdxf finds tilted arcs and bulges in a drawing of %s', async (dxfVersion, expected) => {
  const arc = conicArc([3, 2, 1], [0, 2, 0], [2, 0, 0], 20, 250)
  const outline = concatenate([arc, polyline(Float64Array.of(1, 2, 1, 0, 7, 1), false)], false)
  const shapes = [arc, outline, conicArc([0, 0, 0], [2, 0, 0], [0, 1, 0], 0, 360)].map((shape) =>
    transformShape(shape, rotation([1, 2, 3], 50)),
  )
  const { pieces, types, deviation = 0 } = await readBack('dxf', drawingOf(...shapes), { dxfVersion, tolerance: 1e-3 })
  expect(types?.join(' ')).toBe(expected)
  const gaps = shapes.map((shape, index) => farthestFrom(shape, [pieces[index]]))
  expect(Math.max(gaps[0], gaps[1], gaps[2] - deviation)).toBeLessThan(AGREEMENT)
  expect(deviation).toBeLessThanOrEqual(1e-3)
})

test('curves that had to be fitted are within the reported deviation', async () => {
  const shapes = Object.values(inexactCurves)
  const { pieces, deviation } = await readBack('dxf', drawingOf(...shapes), { tolerance: 1e-6 })
  expect(deviation).toBeLessThanOrEqual(1e-6)
  shapes.forEach((shape, index) => expect(farthestFrom(shape, [pieces[index]])).toBeLessThanOrEqual(1.001 * deviation!))
})

test('units and layers arrive, and no name breaks the file', async () => {
  const shape = exactCurves['a whole circle']
  const objects = ['Outline', AWKWARD_NAME].map((layer) => ({ name: AWKWARD_NAME, layer, shape }))
  const { units, names } = await readBack('dxf', { objects, units: 'in' })
  expect([units, names.length, names[0]]).toEqual([1, 2, 'Outline'])
})
