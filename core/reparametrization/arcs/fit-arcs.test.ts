import { expect, test } from 'vitest'
import { bsplineCurve, polyline } from '../../geometry/bspline.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { rotation, scaling, transformShape, translation } from '../../geometry/transform.ts'
import { bruteDeviation } from '../../measure/testing/brute-force.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { rounded, slot, turned } from '../../subdivision/testing/measured-points.ts'
import { doorOutline, gap, onCircle, range, rowsOf, samplesOf } from '../../subdivision/testing/point-lists.ts'
import { fitSpline } from '../spline/fit-spline.ts'
import { fitArcs } from './fit-arcs.ts'

const ellipse: CurveShape = { type: 'formula-curve', formula: '2*cos(t), sin(t)', range: [0, 2 * Math.PI] }
const facets = (rows: number[][]) => polyline(samplesOf(rows).points, true)

function fitted(source: CurveShape, tolerance: number) {
  const { shape, figures } = fitArcs(curveOf(source), { tolerance })
  expect(figures.deviation).toBeLessThanOrEqual(tolerance)
  // A span that turns by 2α has the weight cos α, and the chord 2 r sin α.
  const points = rowsOf(shape.controlPoints, 3)
  const radii = [...(shape.weights ?? [])].flatMap((weight, at) =>
    weight < 1 ? gap(points[at - 1], points[at + 1]) / (2 * Math.sqrt(1 - weight ** 2)) : [],
  )
  return { ...figures, shape, radii, corners: bsplineCurve(shape).corners.length }
}

test.each([
  [1e-3, 22],
  [1e-4, 46],
])('an ellipse within %f takes fewer tangent arcs than its %i of biarcs', (tolerance, bound) => {
  const { shape, segments, corners } = fitted(ellipse, tolerance)
  expect(segments).toBeLessThan(0.8 * bound)
  expect(corners).toBe(0)
  expect(bruteDeviation(curveOf(ellipse), bsplineCurve(shape), 200)).toBeLessThanOrEqual(tolerance)
})

test.each([1e-9, 1e9])('so it does in a tilted plane far away, scaled by %f', (factor) => {
  const maps = [rotation([1, 2, 3], 50), translation([5e5, 4e6, 100]), scaling([factor, factor, factor])]
  const moved = maps.reduce<CurveShape>((image, map) => transformShape(image, map), ellipse)
  expect(fitArcs(curveOf(moved), { tolerance: 1e-3 * factor }).figures).toMatchObject({
    converged: true,
    segments: expect.toSatisfy((count) => count < 19),
  })
})

test.each([
  ['a circle', range(48).map((index) => onCircle((Math.PI * index) / 24, 10)), 0, 1, 0],
  ['a slot', slot(100, 24), 2, 2, 0],
  ['a finely faceted slot', slot(30, 400), 2, 2, 0],
  ['a door', doorOutline, 3, 1, 2],
  [
    'a rectangle',
    [
      [0, 0],
      [50, 0],
      [100, 0],
      [100, 40],
      [0, 40],
    ],
    4,
    0,
    4,
  ],
])('the facets of %s give its true lines and circles', (_, rows, lines, arcs, corners) => {
  const result = fitted(facets(rounded(turned(rows, 0.4), 4)), 0.03)
  expect(result).toMatchObject({ lines, arcs, corners })
  for (const radius of result.radii) expect(radius).toBeCloseTo(10, 2)
})

test('facets that sag by more than the tolerance stay lines', () => {
  expect(fitted(facets(slot(100, 6)), 0.01)).toMatchObject({ lines: 14, arcs: 0 })
})

test('a space curve is refused', () => {
  const helix = curveOf({ type: 'formula-curve', formula: 'cos(t), sin(t), t', range: [0, 7] })
  expect(() => fitArcs(helix, { tolerance: 1e-3 })).toThrow(/plane curve/)
})

test.each([1e-3, 3e-3])('a spline within %f of a slot gives two lines and two arcs', (tolerance) => {
  const { shape } = fitSpline(curveOf(samplesOf(turned(slot(100, 24), 0.4), true)), { tolerance })
  expect(fitted(shape, 0.01)).toMatchObject({ lines: 2, arcs: 2, corners: 0 })
})
