import { describe, expect, test } from 'vitest'
import { pointAt, tangentAt } from '../../geometry/curve.ts'
import { distance } from '../../geometry/vector.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { read, write } from '../testing/files.ts'
import { binaryDxf, boxOf, dxfOf, lengthOf } from '../testing/shapes.ts'

const shapesOf = (...parts) => read('a.dxf', dxfOf(...parts)).objects.map(({ shape }) => shape)
const points = (code, list) => list.map(([x, y, z = 0]) => `${code} ${x}|${code + 10} ${y}|${code + 20} ${z}`).join('|')
const knots = (list) => list.map((knot) => `40 ${knot}`).join('|')
const LINE = '0 LINE|10 0|20 0|11 1|21 0'
const block = (name, body, base = '10 0|20 0') => `0 BLOCK|2 ${name}|${base}|${body}|0 ENDBLK`
const SQUARE = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
]
const { PI } = Math

describe('entities are exact', () => {
  test.each([
    ['a circle', '0 CIRCLE|10 1|20 2|30 3|40 2', 4 * PI, [-1, 0, 3, 3, 4, 3]],
    ['an arc through 0°', '0 ARC|10 0|20 0|40 1|50 270|51 90', PI, [0, -1, 0, 1, 1, 0]],
    ['an arc of a whole turn', '0 ARC|10 0|20 0|40 1|50 0|51 360', 2 * PI, [-1, -1, 0, 1, 1, 0]],
    ['a mirrored arc', '0 ARC|10 5|20 0|30 1|40 1|50 0|51 90|230 -1', PI / 2, [-6, 0, -1, -5, 1, -1]],
    ['an upright circle', '0 CIRCLE|10 1|20 2|30 3|40 1|210 1|220 0|230 0', 2 * PI, [3, 0, 1, 3, 2, 3]],
    ['an ellipse', '0 ELLIPSE|10 0|20 0|11 0|21 2|40 0.5|41 0|42 6.283185', 9.688448220547675, [-1, -2, 0, 1, 2, 0]],
    [
      'a mirrored elliptical arc',
      `0 ELLIPSE|10 0|20 0|11 2|21 0|40 0.5|41 0|42 ${PI}|230 -1`,
      4.844224110273838,
      [-2, -1, 0, 2, 0, 0],
    ],
    [
      'a slot',
      '0 LWPOLYLINE|90 4|70 1|38 2|10 0|20 0|10 4|20 0|42 1|10 4|20 2|10 0|20 2|42 1',
      8 + 2 * PI,
      [-1, 0, 2, 5, 2, 2],
    ],
    [
      'a clockwise bulge of three quarters',
      `0 LWPOLYLINE|10 1|20 0|42 ${-Math.tan((3 * PI) / 8)}|10 0|20 1`,
      1.5 * PI,
      [-1, -1, 0, 1, 1, 0],
    ],
    ['a nearly straight bulge', '0 LWPOLYLINE|10 0|20 0|42 1e-15|10 3|20 4', 5, [0, 0, 0, 3, 4, 0]],
    [
      'a POLYLINE with a bulge',
      '0 POLYLINE|30 1|0 VERTEX|10 0|20 0|42 1|0 VERTEX|10 9|20 9|70 16|0 VERTEX|10 2|20 0|0 SEQEND',
      PI,
      [0, -1, 1, 2, 0, 1],
    ],
    [
      'a 3D POLYLINE',
      '0 POLYLINE|70 9|0 VERTEX|10 0|20 0|0 VERTEX|10 3|20 4|0 VERTEX|10 3|20 4|30 12|0 SEQEND',
      30,
      [0, 0, 0, 3, 4, 12],
    ],
    [
      'a rational spline',
      `0 SPLINE|71 2|${knots([0, 0, 0, 1, 1, 1])}|41 1|41 1|41 2|${points(10, [
        [1, 0],
        [1, 1],
        [0, 1],
      ])}`,
      PI / 2,
      [0, 0, 0, 1, 1, 0],
    ],
    [
      'a helix with no spline',
      '0 HELIX|100 AcDbHelix|10 0|20 0|11 1|21 0|12 0|22 0|32 1|40 1|41 2|42 3',
      2 * Math.hypot(2 * PI, 3),
      [-1, -1, 0, 1, 1, 6],
    ],
  ])('%s', (_, entity, length, box) => {
    const [shape, ...rest] = shapesOf(entity)
    expect(lengthOf(shape)).toBeCloseTo(length, 10)
    expect([boxOf(shape), rest]).toEqual([box, []])
  })

  test.each([
    ['wrapped', [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [...SQUARE, ...SQUARE.slice(0, 3)]],
    ['with implied control points', [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], SQUARE],
    ['with one period of knots', [0, 1, 2, 3, 4], SQUARE],
    ['with no knots', [], SQUARE],
  ])('a periodic spline %s', (_, values, controls) => {
    const [shape] = shapesOf(`0 SPLINE|70 3|71 3|${knots(values)}|${points(10, controls)}`)
    expect([shape.closed, curveOf(shape).corners]).toEqual([true, []])
    expect(boxOf(shape)[3]).toBeCloseTo(2 / 3, 8)
  })

  test.each([
    ['free ends', '70 0'],
    ['end tangents', '70 0|12 0|22 2|13 1|23 0'],
    ['closed', '70 1'],
  ])('fit points with %s', (kind, groups) => {
    const given = [
      [0, 0, 0],
      [1, 2, 0],
      [4, 3, 1],
      [5, 0, 0],
      [3, -2, 0],
    ]
    const [shape] = shapesOf(`0 SPLINE|${groups}|71 3|${points(11, given)}`)
    const curve = curveOf(shape)
    given.forEach((point, index) => expect(distance(pointAt(curve, shape.knots[3 + index]), point)).toBeLessThan(1e-13))
    expect(shape.knots[4] - shape.knots[3]).toBeCloseTo(Math.sqrt(5), 13)
    expect([shape.closed, curve.corners]).toEqual([kind === 'closed', []])
    const jet = new Float64Array(9)
    curve.evaluate(curve.end, jet)
    if (kind === 'free ends') expect(Math.hypot(...jet.subarray(6))).toBeLessThan(1e-12)
    if (kind === 'end tangents')
      expect(distance(tangentAt(curve, 0), [0, 1, 0]) + distance(jet.subarray(3), [1, 0, 0])).toBeLessThan(1e-13)
  })

  test('a spline with knots repeated up to its degree keeps its corners, and is written back whole', () => {
    const controls = [
      [0, 0],
      [1, 1],
      [2, 1],
      [3, 0],
      [4, 1],
      [5, 1],
      [6, 0],
    ]
    const drawing = read(
      'a.dxf',
      dxfOf(`0 SPLINE|71 3|${knots([0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2])}|${points(10, controls)}`),
    )
    expect(curveOf(drawing.objects[0].shape).corners).toEqual([1])
    const { text, deviation } = write('b.dxf', drawing)
    expect([text.match(/^(SPLINE|LINE|LWPOLYLINE)\r$/gm), deviation]).toEqual([['SPLINE\r'], undefined])
    expect(read('b.dxf', text).objects).toEqual(drawing.objects)
  })

  test('a spline that jumps becomes two curves', () => {
    const shapes = shapesOf(
      `0 SPLINE|71 1|${knots([0, 0, 1, 1, 2, 2])}|${points(10, [
        [0, 0],
        [1, 0],
        [5, 0],
        [7, 0],
      ])}`,
    )
    expect(shapes.map(lengthOf)).toEqual([1, 2])
  })
})

describe('blocks', () => {
  test('nested inserts apply base point, scale, rotation and layer', () => {
    const blocks = `${block('In', `${LINE}|0 TEXT`, '10 1|20 0')}|${block('OUT', '0 INSERT|2 IN|10 0|20 1|41 2')}`
    const { objects, warnings } = read('a.dxf', dxfOf('0 INSERT|8 Cut \\U+00D8|2 out|10 10|20 0|50 90', blocks))
    expect(objects.map(({ layer, shape }) => [layer, boxOf(shape)])).toEqual([['Cut Ø', [9, -2, 0, 9, 0, 0]]])
    expect(warnings).toEqual(['a.dxf: skipped 1 TEXT.'])
  })

  test("an array's spacing turns with the block, and is not scaled", () => {
    const shapes = shapesOf('0 INSERT|2 A|41 3|50 90|70 2|71 2|44 10|45 5', block('A', LINE))
    expect(shapes.map((shape) => boxOf(shape).join())).toEqual([
      '0,0,0,0,3,0',
      '0,10,0,0,13,0',
      '-5,0,0,-5,3,0',
      '-5,10,0,-5,13,0',
    ])
  })

  const tower = (levels, copies) =>
    Array.from({ length: levels }, (_, level) =>
      block(`B${level}`, level ? `0 INSERT|2 B${level - 1}|`.repeat(copies) : LINE),
    ).join('|')
  test.each([
    ['a cycle', '0 INSERT|2 A', block('A', '0 INSERT|2 A'), /line \d+: block "A" contains itself/],
    [
      'a huge array',
      '0 INSERT|2 A|70 30000|71 30000|44 1|45 1',
      block('A', LINE),
      /900,000,000 curves .* limit is 1,000,000/,
    ],
    ['exponential expansion', '0 INSERT|2 B59', tower(60, 2), /curves once blocks are expanded/],
    ['deep nesting', '0 INSERT|2 B4999', tower(5000, 1), /nested blocks; the limit is 200/],
  ])('%s is refused', (_, entities, blocks, message) => expect(() => shapesOf(entities, blocks)).toThrow(message))
})

describe('the file', () => {
  test('units are taken from the header, and converted where Osculant lacks them', () => {
    expect(read('a.dxf', dxfOf(LINE, '', '9 $INSUNITS|70 1')).units).toBe('in')
    const { units, objects, warnings } = read('a.dxf', dxfOf(LINE, '', '9 $INSUNITS|70 10'))
    expect([units, lengthOf(objects[0].shape), warnings]).toEqual(['ft', 3, [expect.stringContaining('yards')]])
  })

  test('what is left out is counted', () => {
    const { warnings } = read(
      'a.dxf',
      dxfOf(`${LINE}|0 HATCH|0 HATCH|${LINE}|67 1|0 POLYLINE|70 64|0 VERTEX|0 SEQEND|0 INSERT|2 X`),
    )
    expect(warnings).toEqual([
      'a.dxf: skipped 2 HATCH, 1 POLYLINE mesh, 1 in paper space, 1 INSERT of the missing block X.',
    ])
    expect(() => shapesOf('0 MTEXT')).toThrow(/no curves found \(skipped 1 MTEXT\)/)
  })

  test('a file cut anywhere before its last section ends is refused', () => {
    const text = dxfOf(`${LINE}|0 CIRCLE|10 1|20 2|40 25`, block('A', LINE))
    for (let end = 1; end < text.length - '\n0\nEOF\n'.length; end++)
      expect(() => read('a.dxf', text.slice(0, end))).toThrow(/^a\.dxf/)
  })

  test('faults name their line', () => {
    expect(() => shapesOf('0 CIRCLE|10 1|20 two|40 1')).toThrow(
      /line 22: group 20 of this CIRCLE must be a number, and is "two"/,
    )
    expect(() => shapesOf(`0 SPLINE|71 2|${knots([0, 0, 1])}|${points(10, SQUARE)}`)).toThrow(
      /line 18: .*need 7 knots, and it has 3/,
    )
  })

  test('a binary file reads like its text', () => {
    const text = dxfOf('0 LWPOLYLINE|90 2|70 0|10 0.1|20 0|42 0.5|10 4|20 1')
    const binary = binaryDxf(text)
    expect(read('a.dxf', binary).objects).toEqual(read('a.dxf', text).objects)
    expect(() => read('a.dxf', binary.subarray(0, -30))).toThrow(/cut short/)
  })
})
