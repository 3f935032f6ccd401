import { beforeAll, describe, expect, test } from 'vitest'
import { solidSize } from '../../brep/size.ts'
import { conicArc } from '../../geometry/conic.ts'
import type { CurveShape, Shape } from '../../geometry/shapes.ts'
import type { Solid } from '../../geometry/solid.ts'
import { curveLocator } from '../../measure/curve-distance.ts'
import { inspect } from '../../library.ts'
import { loadKernel } from '../../solid/kernel.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { Refusal } from '../../task/refusal.ts'
import { read, write } from '../testing/files.ts'
import { IGES_SURFACES, IGES_TRIMMED, igesCurves, igesOf } from '../testing/iges-files.ts'
import { boxOf, lengthOf } from '../testing/shapes.ts'

const { PI } = Math
const shapesIn = (entities: string[]) => read('a.igs', igesOf(entities)).objects.map(({ shape }) => shape)
const areaOf = (shape: Shape) => inspect(shape).area
const near = (values: number[], digits = 6) => values.map((value) => expect.closeTo(value, digits))
const LINE = '110,0.,0.,0.,1.,0.,0.'

test.each(Object.entries(igesCurves))('%s is read exactly', (_, [entity, length, point]) => {
  const [shape] = shapesIn([entity])
  expect(lengthOf(shape)).toBeCloseTo(length, 9)
  expect(curveLocator(curveOf(shape as CurveShape)).nearest(point).distance).toBeLessThan(1e-13)
})

test('a composite is one curve, moved by a matrix that has a matrix', () => {
  const matrices = ['124,0.,-1.,0.,0.,1.,0.,0.,0.,0.,0.,1.,0.|0 0 #5', '124,1.,0.,0.,10.,0.,1.,0.,0.,0.,0.,1.,0.']
  const shapes = shapesIn(['100,0.,0.,0.,1.,0.,-1.,0.', '110,1.,0.,0.,-1.,0.,0.', '102,2,#1,#2|0 0 #4', ...matrices])
  expect(shapes).toMatchObject([{ closed: true }])
  expect([lengthOf(shapes[0]), ...boxOf(shapes[0])]).toEqual(near([2 + PI, 9, -1, 0, 10, 1, 0]))
})

test('a subfigure is placed, and what is blanked or annotation is counted', () => {
  const entities = [LINE, '308,0,3Hrib,1,#1', '408,#2,5.,0.,0.,2.', '408,#2,0.,1.,0.', `${LINE}|0 1000000`, '212,0']
  const { objects, warnings } = read('a.igs', igesOf(entities))
  expect(objects.map(({ shape }) => boxOf(shape))).toEqual([
    [5, 0, 0, 7, 0, 0],
    [0, 1, 0, 1, 1, 0],
  ])
  expect(warnings).toEqual(['a.igs: skipped 1 blanked, 1 annotation.'])
})

test.each([
  ['1.,1,4HINCH', 'in', 1],
  ['1.,3,2HCM', 'cm', 1],
  ['1.,8,3HMIL', 'in', 1e-3],
  ['.1,6,1HM', 'm', 10],
])('the units %s are kept or converted', (stated, units, length) => {
  const drawing = read('a.igs', igesOf([LINE], stated))
  expect([drawing.units, lengthOf(drawing.objects[0].shape)]).toEqual([units, expect.closeTo(length, 12)])
})

test('surfaces have their areas', () => {
  expect(shapesIn(IGES_SURFACES).map(areaOf)).toEqual(near([12 * PI, 10 * PI, 15 * PI, 9, 7.5]))
})

test('curves and surfaces come back as they were written, with names, layers and colours', () => {
  const shapes = [conicArc([1e-30, 2, 3e21], [3, 0, 0], [0, 2, 0], 17, 280), shapesIn(IGES_SURFACES)[0]]
  const objects = shapes.map((shape) => ({ name: 'a, b; 3Hc', layer: 'Hull', color: '#123456', shape }))
  const { text } = write('a.igs', { objects, units: 'ft' })
  expect(text).toMatch(/^([ -~]{80}\n)+$/)
  expect(read('a.igs', text)).toMatchObject({
    objects: [{ ...objects[0], shape: { ...shapes[0], closed: expect.anything() } }, objects[1]],
    units: 'ft',
  })
})

test('a file cut short anywhere is refused, and a faulty entity is named', () => {
  const text = igesOf([LINE, '110,0.,x'])
  for (let length = 0; length < text.length - 9; length += 7)
    expect(() => read('a.igs', text.slice(0, length))).toThrow(Refusal)
  expect(read('a.igs', text).warnings).toEqual([expect.stringMatching(/line 5: entity 3, of type 110, cannot be read/)])
  expect(() => shapesIn(['102,1,#1'])).toThrow('contains itself')
  const doubling = Array.from({ length: 19 }, (_, at) => `102,4${`,#${at + 1}`.repeat(4)}|0 ${at < 18 ? 10000 : 0}`)
  expect(() => shapesIn([`${LINE}|0 10000`, ...doubling])).toThrow('without end')
})

describe('trimmed faces', () => {
  beforeAll(loadKernel)
  const circle = (z: number, x: number, y: number) => `100,${z},0.,0.,${x},${y},${x},${y}|0 10000`
  const sizesOf = (entities: string[]) =>
    (shapesIn(entities) as Solid[]).map((body) => ({ ...body, ...solidSize(body) }))

  test('in space and in parameters', () => {
    expect(
      sizesOf(IGES_TRIMMED)
        .map(({ area }) => area)
        .sort(),
    ).toEqual(near([3, 12 - PI]))
  })

  test('a wall between two circles gets a seam, and closes with its caps', () => {
    const wall = [
      '110,0.,0.,0.,0.,0.,1.',
      '110,2.,0.,-1.,2.,0.,9.',
      `120,#1,#2,0.,${2 * PI}`,
      circle(0, 0, 2),
      circle(3, -1.2, 1.6),
    ]
    const trims = [
      '142,0,#3,0,#4,2',
      '142,0,#3,0,#5,2',
      '144,#3,1,1,#6,#7',
      '108,0.,0.,1.,0.,#4|1',
      '108,0.,0.,1.,3.,#5|1',
    ]
    const [body, ...rest] = sizesOf([...wall, ...trims])
    expect([body.closed, body.valid, body.volume, rest]).toEqual([true, true, expect.closeTo(12 * PI, 4), []])
    expect(() => write('a.igs', { objects: [{ name: 'a', shape: body }] })).toThrow('Use STEP')
  })

  test.each([
    [1, 2],
    [0, 8],
  ])("a sphere's face with one rim, run in the sense %i, is the cap of height %i", (sense, height) => {
    const parts = [
      '116,0.,0.,0.',
      '196,#1,5.',
      circle(3, 0, 4),
      '502,1,0.,4.,3.',
      '504,1,#3,#4,1,#4,1',
      `508,1,0,#5,1,${sense},0`,
    ]
    const [{ area, valid }] = sizesOf([
      ...parts.map((each) => (each.includes('|') ? each : `${each}|0 10000`)),
      '510,#2,1,1,#6',
    ])
    expect([area, valid]).toEqual([expect.closeTo(10 * PI * height, 3), true])
  })
})
