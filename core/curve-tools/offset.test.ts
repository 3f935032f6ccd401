import fc from 'fast-check'
import { expect, test } from 'vitest'
import { turnAt } from '../geometry/curve.ts'
import type { CurveShape } from '../geometry/shapes.ts'
import { rotation, scaling, transformShape, translation } from '../geometry/transform.ts'
import { curveOf } from '../sources/curve-of.ts'
import { coarseAirfoil, samplesOf } from '../subdivision/testing/point-lists.ts'
import { arc, areaOf, endsOf, formsOf, formula, lengthOf, path, ring, run } from './testing/drawing.ts'
import { offsetFault } from './testing/offset-fault.ts'

const offset = (shape: CurveShape, distance: number, values = {}) =>
  run('offset', [shape], { distance, ...values }).shapes
const box = ring(0, 0, 10, 0, 10, 4, 0, 4)
const dumbbell = ring(0, 0, 4, 0, 4, 1.5, 8, 1.5, 8, 0, 12, 0, 12, 4, 8, 4, 8, 2.5, 4, 2.5, 4, 4, 0, 4)

test.each([
  ['round', 'LALALALA', 68 + Math.PI],
  ['sharp', 'LLLL', 72],
  ['chamfer', 'LLLLLLLL', 68 + 8 * (Math.SQRT2 - 1)],
])('a rectangle with %s corners has exact lines and arcs, and the area of the formula', (corner, forms, area) => {
  const [result] = offset(box, 1, { corner })
  expect(formsOf(result)).toBe(forms)
  expect(areaOf(result)).toBeCloseTo(area, 12)
})

test('outside is outside whichever way a ring runs; an open curve goes left, or toward a point', () => {
  for (const sweep of [360, -360]) expect(lengthOf(offset(arc(3, 4, 5, 0, sweep), -2)[0])).toBeCloseTo(6 * Math.PI, 12)
  expect(endsOf(offset(path(0, 0, 5, 0), 2)[0]).flat()).toEqual([0, 2, 0, 5, 2, 0])
  expect(endsOf(offset(path(0, 0, 5, 0), 2, { toward: [1, -9, 0] })[0])[0]).toEqual([0, -2, 0])
  expect(offset(box, 1, { both: true }).map(areaOf)).toEqual([expect.closeTo(68 + Math.PI, 12), expect.closeTo(16, 12)])
})

test('an offset undoes the one before it, and arcs shrink to corners', () => {
  const [back] = offset(offset(box, 1.5)[0], -1.5)
  expect([formsOf(back), areaOf(back)]).toEqual(['LLLL', expect.closeTo(40, 11)])
})

test.each([1e-9, 1, 1e9])('a neck pinches off into two rings, at scale %f in a tilted and distant plane', (factor) => {
  const maps = [rotation([1, 2, 3], 50), translation([5e5, 4e6, 100]), scaling([factor, factor, factor])]
  const moved = maps.reduce((shape, map) => transformShape(shape, map), dumbbell)
  const area = 4 + 1 - Math.sqrt(3) / 4 - Math.PI / 6
  expect(offset(moved, -factor).map((each) => areaOf(each)! / factor ** 2)).toEqual([
    expect.closeTo(area, 6),
    expect.closeTo(area, 6),
  ])
})

test("an ellipse's offset is periodic, with Steiner's length", () => {
  const ellipse = formula('3*cos(t), sin(t)', 0, 2 * Math.PI)
  const [result] = offset(ellipse, 0.5, { tolerance: 1e-6 })
  expect(lengthOf(result)).toBeCloseTo(lengthOf(ellipse) + Math.PI, 5)
  expect(curveOf(result).corners).toEqual([])
})

test("a parabola's swallowtail is cut where its branches cross, at height d² + 1/4", () => {
  const [result, ...others] = offset(formula('t, t^2', -2, 2), 1)
  const { corners } = curveOf(result)
  const jet = new Float64Array(9)
  curveOf(result).evaluate(corners[0], jet)
  expect([others.length, corners.length, jet[0], jet[1]]).toEqual([0, 1, expect.closeTo(0, 9), expect.closeTo(1.25, 9)])
})

test('the arc round a trailing edge joins the fitted sides without a kink', () => {
  const curve = curveOf(offset(samplesOf(coarseAirfoil(0.12), true), 0.02, { tolerance: 1e-4 })[0])
  expect(Math.max(...Array.from(curve.breaks, (t) => (t < curve.end ? turnAt(curve, t) : 0)))).toBeLessThan(1e-7)
})

test.each([
  ['a flower', formula('(2+0.6*cos(5*t))*cos(t), (2+0.6*cos(5*t))*sin(t)', 0, 2 * Math.PI), 0.5],
  ['a spiral', formula('t*cos(t), t*sin(t)', 0, 12), 3.3],
  ['a figure of eight', formula('sin(t), sin(2*t)/2', 0, 2 * Math.PI), 0.2],
  ['a cusp', formula('t^3, t^2', -1, 1), 0.1],
])('the offsets of %s are what they are defined to be', (_, shape, distance) => {
  expect(offsetFault(shape, distance, 1e-3)).toBeUndefined()
})

test('so are those of any polyline on a grid, where coincidences are the rule', () => {
  const points = fc
    .array(fc.tuple(fc.nat(6), fc.nat(6)), { minLength: 3, maxLength: 8 })
    .filter((all) => new Set(all.map(String)).size > 2)
  const property = fc.property(points, fc.boolean(), fc.constantFrom(0.2, 0.5, 1, 1.7), (corners, closed, distance) => {
    expect(offsetFault((closed ? ring : path)(...corners.flat()), distance, 1e-6)).toBeUndefined()
  })
  fc.assert(property, { seed: 3, numRuns: 40 })
})

test('what has no offset is refused by name, or left out with a warning', () => {
  expect(() => offset(box, -2)).toThrow(/Curve 1: Nothing on that side of it is 2 away/)
  expect(() => offset(arc(0, 0, 1), -1)).toThrow(/Nothing on that side/)
  expect(() => offset(formula('cos(t), sin(t), t', 0, 6), 1)).toThrow(/Project it onto a plane/)
  expect(() => offset(box, 0)).toThrow(/must not be 0/)
  const { shapes, warnings } = run('offset', [arc(0, 0, 1), arc(0, 0, 5)], { distance: -2 })
  expect([shapes.length, warnings]).toEqual([1, [expect.stringMatching(/^1 of the 2 curves gave nothing. Curve 1/)]])
})
