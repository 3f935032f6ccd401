import { expect, test } from 'vitest'
import type { CurveShape, SurfaceShape } from '../../geometry/shapes.ts'
import { surfacePoint, type Surface } from '../../geometry/surface.ts'
import { rotation, transformShape, translation } from '../../geometry/transform.ts'
import { distance, vectorAt } from '../../geometry/vector.ts'
import { surfaceBounds } from '../../measure/surface-size.ts'
import { meshReport } from '../../mesh/report.ts'
import { circle, curve, polygon, TURN, turned } from '../../reparametrization/spline-surface/testing/skins.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { runPlan } from '../../task/plan.ts'
import { silentTask } from '../../task/task.ts'
import { tessellate } from '../../tessellation/tessellate.ts'
import type { Operation } from '../operation.ts'
import type { Values } from '../parameters.ts'
import { loftOperation } from './loft.ts'
import { sweepOperation } from './sweep.ts'

function make(operation: Operation, curves: CurveShape[], values: Values = {}) {
  const warnings: string[] = []
  const objects = curves.map((shape, at) => ({ name: `Curve ${at + 1}`, shape }))
  const outcome = runPlan(operation.plan(objects, values, { ...silentTask, warn: (text) => warnings.push(text) }))
  return { surface: surfaceOf(outcome.objects[0].shape as SurfaceShape), warnings }
}

const at = (surface: Surface, ...shares: number[]) => {
  const [u, v] = surface.range.map(([start, end], d) => start + shares[d] * (end - start))
  return surfacePoint(surface, u, v)
}
const near = (values: number[], digits = 6) => values.map((value) => expect.closeTo(value, digits))

const tooth = polygon([9, 0, -1], [11, 0, -1], [11, 0, 1], [9, 0, 1])
const helix = (pitch: number) => curve(`10*cos(t), 10*sin(t), ${pitch}*t/(2*pi)`, 0, 2 * TURN)
const square = polygon([1, 1, 0], [-1, 1, 0], [-1, -1, 0], [1, -1, 0])
const steps = [circle(2), circle(10, 5), circle(10, 60), circle(10, 115), circle(2, 120)]
const bulge = (side: number) => curve(`${side}*(5 + 3*sin(pi*t)), 0, 20*t`, 0, 1)

test.each(['frenet', 'fixed'])('a %s frame screws a tooth along a helix', (frame) => {
  const { surface, warnings } = make(sweepOperation, [tooth, helix(6)], { frame })
  expect([surfaceBounds(surface)[1], warnings]).toEqual([near([11, 11, 13]), []])
})

test('twist and taper go evenly by length, whatever the parameter', () => {
  const { surface } = make(sweepOperation, [square, curve('0, 0, t^2 + t', 0, 3)], { twist: 90, scale: 0.5 })
  expect(at(surface, 0, 0.5)).toEqual(near([0, 0.75 * Math.SQRT2, 6]))
})

test('a Frenet frame does not turn over at an inflection, and a fixed one refuses a path along its axis', () => {
  const { surface } = make(sweepOperation, [square, curve('t, 5*sin(t/5), 0', 0, 60)], {
    frame: 'frenet',
    profile: 'carry',
  })
  expect(at(surface, 0, 1)[2]).toBeCloseTo(at(surface, 0, 0)[2], 9)
  expect(() => make(sweepOperation, [square, curve('0, 0, t', 0, 9)], { frame: 'fixed' })).toThrow(/--up/)
})

test('coils that overlap are warned of, and coils that touch are not', () => {
  const warningsAt = (profile: CurveShape, pitch: number) =>
    make(sweepOperation, [profile, helix(pitch)], { frame: 'frenet' }).warnings
  const clash = [expect.stringMatching(/passes through itself near \(.*\). Use a smaller profile/)]
  expect([warningsAt(circle(3), 4), warningsAt(tooth, 1.5), warningsAt(tooth, 2)]).toEqual([clash, clash, []])
})

test('a loft that swings is warned of, and a tight one keeps between its sections', () => {
  expect(make(loftOperation, steps).warnings).toEqual([expect.stringMatching(/swings .* near \(.*\). Use --tight/)])
  const { surface, warnings } = make(loftOperation, steps, { tight: true })
  expect([surfaceBounds(surface)[1], warnings]).toEqual([near([10, 10, 120], 3), []])
})

test('kept seams keep a drawn twist', () => {
  const top = transformShape(transformShape(square, rotation([0, 0, 1], 60)), translation([0, 0, 4]))
  const { surface } = make(loftOperation, [square, top], { keepSeams: true })
  expect(distance(at(surface, 0, 0.5), at(surface, 0.25, 0.5)) ** 2).toBeCloseTo(3, 9)
})

test('faceted sections are lofted as the smooth curves that they stand for, unless their facets are kept', () => {
  const ring = (sides: number, z: number) =>
    polygon(
      ...Array.from({ length: sides }, (_, k) => [
        5 * Math.cos((TURN * k) / sides),
        5 * Math.sin((TURN * k) / sides),
        z,
      ]),
    )
  const creases = ({ surface }: ReturnType<typeof make>) => surface.creases[0].length
  const ribs = [ring(40, 0), ring(47, 6), ring(53, 12)]
  const smooth = make(loftOperation, ribs)
  expect([creases(smooth), smooth.warnings]).toEqual([0, [expect.stringMatching(/faceted.*--keep-facets/)]])
  for (const share of [0, 0.21, 0.5, 0.83])
    expect(Math.hypot(...at(smooth.surface, share, 0.3).slice(0, 2))).toBeCloseTo(5, 1)
  expect(creases(make(loftOperation, ribs, { keepFacets: true }))).toBeGreaterThanOrEqual(39)
  expect(creases(make(loftOperation, [ring(40, 0), ring(40, 6)]))).toBeGreaterThanOrEqual(39)
})

test('a point is a section at either end, and nowhere else', () => {
  const tip: CurveShape = { type: 'samples', closed: false, points: Float64Array.of(0, 0, 4) }
  for (const { surface } of [
    make(loftOperation, [circle(3), tip]),
    make(loftOperation, [circle(3)], { startPoint: [0, 0, 4] }),
  ])
    expect(distance(at(surface, 0.3, 0.5), [0, 0, 2])).toBeCloseTo(1.5, 9)
  expect(() => make(loftOperation, [circle(3), tip, circle(3, 8)])).toThrow(/Only the first or the last/)
})

test('two guides stretch a circle into an ellipse, and one that misses is refused', () => {
  const { surface } = make(loftOperation, [circle(5), circle(5, 20), bulge(1), bulge(-1)], { guides: 2 })
  for (const share of [0, 0.1, 0.37, 0.5]) {
    const [x, y, z] = at(surface, share, 0.5)
    expect([Math.hypot(x / 8, y / 5), z]).toEqual(near([1, 10]))
  }
  expect(() => make(loftOperation, [circle(5), circle(4, 20), bulge(1)], { guides: 1 })).toThrow(
    /Guide 1 misses section 2 by 1/,
  )
})

test.each([
  [
    'a twisted, tapered sweep',
    () =>
      make(sweepOperation, [circle(0.2), curve('3*t, t^2, t^3', 0.5, 2)], { frame: 'frenet', twist: 200, scale: 2 }),
  ],
  ['a tight loft', () => make(loftOperation, steps, { tight: true })],
  [
    'a guided loft',
    () => make(loftOperation, [circle(5), circle(8, 10), circle(5, 20), bulge(1), bulge(-1)], { guides: 2 }),
  ],
])('the derivatives of %s are those of its points', (_, build) => {
  const { surface } = build()
  const [u, v] = surface.range.map(([start, end]) => start + 0.03 * (end - start))
  const jetAt = (du: number, dv: number, out = new Float64Array(18)) => (surface.evaluate(u + du, v + dv, out), out)
  const [byU, byV] = [
    [1e-6, 0],
    [0, 1e-6],
  ].map(([a, b]) => jetAt(a, b).map((value, k) => (value - jetAt(-a, -b)[k]) / 2e-6))
  const expected = [vectorAt(byU, 0), vectorAt(byV, 0), vectorAt(byU, 1), vectorAt(byV, 1), vectorAt(byV, 2)]
  expected.forEach((part, k) =>
    expect(distance(vectorAt(jetAt(0, 0), k + 1), part)).toBeLessThan(1e-5 * (1 + Math.hypot(...part))),
  )
})

test('sides of an outline that lie on the axis leave no triangle without area', () => {
  const outline = polygon([0, 0, 0], [1, 0, 0], [0, 0, 1], [0, 0, 2], [1, 0, 3], [0, 0, 3])
  const report = meshReport(tessellate(surfaceOf(turned(outline)), 1e-3).mesh)
  expect(report).toMatchObject({ watertight: true, degenerateFaces: 0, volume: expect.closeTo(TURN / 3, 1) })
})
