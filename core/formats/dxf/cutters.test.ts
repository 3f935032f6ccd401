import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { polyline } from '../../geometry/bspline.ts'
import { concatenate } from '../../geometry/concatenate.ts'
import { conicArc } from '../../geometry/conic.ts'
import { pointAt, tangentAt } from '../../geometry/curve.ts'
import type { BSpline, CurveShape } from '../../geometry/shapes.ts'
import { compose } from '../../geometry/affine.ts'
import { trimmed } from '../../geometry/to-bspline.ts'
import { rotation, scaling, transformShape, translation } from '../../geometry/transform.ts'
import { distance } from '../../geometry/vector.ts'
import { curveDeviation } from '../../measure/curve-distance.ts'
import { enclosedArea } from '../../measure/plane.ts'
import { curveOf } from '../../sources/curve-of.ts'
import type { WriteOptions } from '../format.ts'
import { read, write } from '../testing/files.ts'
import { dxfOf, lengthOf } from '../testing/shapes.ts'

const shapesIn = (entities: string) => read('a.dxf', dxfOf(entities)).objects.map(({ shape }) => shape as BSpline)

function exported(shape: CurveShape, options?: WriteOptions) {
  const { text, deviation } = write('a.dxf', { objects: [{ name: 'a', shape }] }, options)
  const lines = text.split('ENTITIES\r\n')[1].split('  0\r\nENDSEC')[0].split('\r\n')
  const values = (code: number) => lines.filter((_, at) => at % 2 === 1 && Number(lines[at - 1]) === code)
  return { type: values(0)[0], values, deviation, text, back: read('a.dxf', text).objects[0].shape as CurveShape }
}

const SLOT = '0 LWPOLYLINE|90 4|70 1|10 0|20 0|10 8|20 0|42 1|10 8|20 2|42 -0.25|10 0|20 2|42 2.5'
const CIRCLE = conicArc([1, 2, 0], [6, 0, 0], [0, 6, 0], 0, 360)

describe('lines and arcs are written as themselves', () => {
  test('with the numbers that they were drawn with', () => {
    const arc = exported(shapesIn('0 ARC|10 20|20 0.1|40 5|50 350|51 100')[0])
    expect([arc.type, ...[10, 20, 40, 50, 51].flatMap(arc.values)]).toEqual(['ARC', '20', '0.1', '5', '350', '100'])
    expect([10, 20, 40].flatMap(exported(CIRCLE).values)).toEqual(['1', '2', '6'])
    expect(exported(shapesIn(SLOT)[0]).values(42)).toEqual(['1', '-0.25', '2.5'])
  })

  test.each([
    ['CIRCLE', CIRCLE],
    ['CIRCLE', conicArc([0, 0, 0], [0, 2, 0], [2, 0, 0], 25, 360)],
    ['ARC', trimmed(CIRCLE, 0.3, 3.9)],
    ['ARC', conicArc([0, 0, 0], [2, 0, 0], [0, 2, 0], 10, -3)],
    ['ELLIPSE', conicArc([1, 0, 0], [1, 0, 0], [1, 3, 0], 40, -360)],
    ['ELLIPSE', conicArc([1, 0, 0], [1, 0, 0], [0, 3, 0], 40, 200)],
    ['LWPOLYLINE', shapesIn(SLOT)[0]],
  ] as const)('a %s keeps its start and direction, in any plane and at any scale', (type, shape) => {
    const turn = fc.tuple(fc.integer({ min: -3, max: 3 }), fc.nat(359), fc.constantFrom(1e-9, 1, 1e9), fc.nat(1000))
    const property = fc.property(turn, ([tilt, angle, size, far]) => {
      const map = compose(rotation([tilt, 0, 1], angle), translation([far, 0, 0]))
      const placed = transformShape(shape, compose(scaling([size, size, size]), map))
      const result = exported(placed)
      const [ours, theirs] = [curveOf(placed), curveOf(result.back)]
      expect([result.type, result.deviation, theirs.closed]).toEqual([type, undefined, ours.closed])
      expect(curveDeviation(ours, theirs).distance / size).toBeLessThan(1e-9)
      expect(distance(pointAt(ours, ours.start), pointAt(theirs, theirs.start)) / size).toBeLessThan(1e-8)
      expect(distance(tangentAt(ours, ours.start), tangentAt(theirs, theirs.start))).toBeLessThan(1e-8)
    })
    fc.assert(property, { seed: 1, numRuns: 12 })
  })

  test('a clockwise arc keeps the normal +z, which is all that many cutters know', () => {
    const { values } = exported(conicArc([0, 0, 0], [2, 0, 0], [0, 2, 0], 90, -90))
    expect([50, 51, 230].map(values)).toEqual([['0'], ['90'], []])
  })

  test('a half circle as one cubic span is an arc', () => {
    const [controlPoints, weights] = [
      Float64Array.of(1, 0, 0, 1, 2, 0, -1, 2, 0, -1, 0, 0),
      Float64Array.of(3, 1, 1, 3),
    ]
    const knots = Float64Array.of(0, 0, 0, 0, 1, 1, 1, 1)
    const { values } = exported({ type: 'bspline', closed: false, degree: 3, knots, controlPoints, weights })
    expect([40, 50, 51].flatMap(values)).toEqual(['1', '0', '180'])
  })

  test('weights of six digits still make a circle, and what that costs is reported', () => {
    const rounded = { ...CIRCLE, weights: CIRCLE.weights?.map((weight) => Number(weight.toFixed(6))) }
    const { type, deviation } = exported(rounded)
    expect(type).toBe('CIRCLE')
    expect(deviation).toBeGreaterThan(1e-7)
    expect(deviation).toBeLessThan(1e-5)
    expect(exported(rounded, { tolerance: 1e-9 }).type).toBe('SPLINE')
  })

  test('what is only near an arc, or leaves its plane, stays a spline', () => {
    const dented = { ...CIRCLE, weights: CIRCLE.weights?.with(1, 0.708) }
    const bent = concatenate([trimmed(CIRCLE, 0, 1), polyline(Float64Array.of(1, 8, 0, 1, 8, 5), false)], false)
    expect([dented, bent].map((shape) => exported(shape).type)).toEqual(['SPLINE', 'SPLINE'])
  })
})

describe('R12', () => {
  test('has bulges exactly, and an ellipse within the tolerance', () => {
    const slot = exported(shapesIn(SLOT)[0], { dxfVersion: 'r12' })
    expect([slot.type, slot.deviation, ...slot.values(42)]).toEqual(['POLYLINE', undefined, '1', '-0.25', '2.5'])
    const ellipse = conicArc([0, 0, 3], [2, 0, 0], [0, 1, 0], 0, 360)
    const { type, values, back, deviation } = exported(ellipse, { dxfVersion: 'r12', tolerance: 1e-3 })
    expect(type).toBe('POLYLINE')
    // The bound for biarcs is 22.
    expect(values(42).length).toBeGreaterThan(3)
    expect(values(42).length).toBeLessThanOrEqual(22)
    expect(deviation).toBeLessThanOrEqual(1e-3)
    expect(curveDeviation(curveOf(ellipse), curveOf(back)).distance).toBeCloseTo(deviation as number, 6)
  })

  test('is plain ASCII, and keeps names, colours and distinct layers', () => {
    const layers = ['Außen kante', 'Außen/kante', 'x'.repeat(40), 'x'.repeat(41)]
    const objects = layers.map((layer) => ({ name: 'Größe 円', layer, color: '#ff0000', shape: CIRCLE }))
    const { text } = write('a.dxf', { objects, units: 'in' }, { dxfVersion: 'r12' })
    expect(text).toMatch(/^[ -~\r\n]*$/)
    const back = read('a.dxf', text)
    expect(back).toMatchObject({ units: 'in', objects: layers.map(() => ({ name: 'Größe 円', color: '#ff0000' })) })
    expect(new Set(back.objects.map(({ layer }) => layer)).size).toBe(4)
  })
})

describe('drawings', () => {
  const RECTANGLE = '70 1|10 0|20 0|10 40|20 0|10 40|20 25|10 0|20 25'
  const hatch = (paths: string) => `0 HATCH|10 0|20 0|30 2|2 SOLID|70 1|91 1|${paths}|97 0|75 0|76 1|98 1|10 9|20 9`
  const areaOf = (shape: BSpline) => Math.abs(enclosedArea(curveOf(shape)) as number)

  test.each([
    ['a polyline with a bulge', '92 2|72 1|73 1|93 2|10 0|20 0|42 1|10 2|20 0|42 0', Math.PI / 2],
    [
      'a line and a clockwise arc',
      '92 1|93 2|72 1|10 0|20 0|11 0|21 1|72 2|10 0|20 0|40 1|50 270|51 360|73 0',
      Math.PI / 4,
    ],
    ['a whole ellipse', '92 1|93 1|72 3|10 0|20 0|11 3|21 4|40 0.4|50 0|51 360|73 1', 10 * Math.PI],
    [
      'an elliptic arc and a gap',
      '92 1|93 1|72 3|10 0|20 0|11 1|21 0|40 0.5|50 0|51 45|73 1',
      (Math.atan(2) - 0.8 ** 0.5) / 4,
    ],
    [
      'a spline',
      '92 1|93 1|72 4|94 2|73 0|74 0|95 6|96 3|40 0|40 0|40 0|40 1|40 1|40 1|10 0|20 0|10 1|20 3|10 2|20 0',
      2,
    ],
  ])('a hatch of %s gives its outline', (_, paths, area) => {
    const [loop, ...rest] = shapesIn(hatch(paths))
    expect([loop.closed, loop.controlPoints[2], rest]).toEqual([true, 2, []])
    expect(areaOf(loop)).toBeCloseTo(area, 10)
  })

  test('a hatch adds only the loops that nothing else draws', () => {
    const paths = `92 3|${RECTANGLE.replace('70 1', '72 0')}|97 0|92 0|93 1|72 2|10 9|20 9|40 1|50 0|51 360|73 1`
    const { objects, warnings } = read('a.dxf', dxfOf(`0 LWPOLYLINE|38 2|${RECTANGLE}|${hatch(paths)}`))
    expect(objects.map(({ shape }) => Math.round(areaOf(shape as BSpline)))).toEqual([1000, 3])
    expect(warnings).toEqual([expect.stringContaining('1 HATCH outline that other curves draw')])
  })

  test('paper space is read where model space is empty, or on request', () => {
    const paper = `0 LWPOLYLINE|67 1|${RECTANGLE}`
    expect(read('a.dxf', dxfOf(`0 TEXT|${paper}`)).warnings[0]).toContain('paper space was read')
    const both = dxfOf(`0 LINE|10 0|20 0|11 3|21 4|${paper}`)
    expect(
      [{}, { paperSpace: true }].map((options) => lengthOf(read('a.dxf', both, options).objects[0].shape)),
    ).toEqual([5, 130])
    const layout = dxfOf('', `0 BLOCK|2 *Paper_Space0|${paper}|0 ENDBLK`)
    expect(lengthOf(read('a.dxf', layout).objects[0].shape)).toBe(130)
  })

  test('a closed spline of fit points takes its stored end tangents', () => {
    const [spline] = shapesIn(
      '0 SPLINE|70 11|12 0|22 1|13 0|23 1|11 0|21 0|11 0|21 50|11 60|21 60|11 70|21 0|11 0|21 0',
    )
    expect(spline.closed).toBe(true)
    expect(lengthOf(spline)).toBeCloseTo(268.46, 3)
  })

  test('colours come from the entity, or from the block that holds it', () => {
    const line = '0 LINE|10 0|20 0|11 1|21 0'
    const text = dxfOf(
      `${line}|62 30|${line}|62 1|420 66051|${line}|62 7|0 INSERT|2 B|62 5`,
      `0 BLOCK|2 B|${line}|62 0|0 ENDBLK`,
    )
    expect(read('a.dxf', text).objects.map(({ color }) => color)).toEqual(['#ff7f00', '#010203', undefined, '#0000ff'])
  })
})
