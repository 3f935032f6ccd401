import { beforeAll, expect, test } from 'vitest'
import { scaling, transformShape } from '../../geometry/transform.ts'
import { inspect } from '../../library.ts'
import { kernelBytes, loadKernel } from '../../solid/kernel.ts'
import { circle, cube, plate, PLATE_VOLUME } from '../../solid/testing/parts.ts'
import { read, write } from '../testing/files.ts'
import { MOST_STEP_BYTES } from './read-step.ts'

beforeAll(loadKernel)

const plateFile = (units?: 'in') => write('a.step', { objects: [{ name: 'Plate', shape: plate() }], units }).text
const withData = (text: string, data: string) => text.replace(/ENDSEC;\s*END-ISO/, `${data}\n$&`)
const idOf = (text: string, type: string) => new RegExp(`(#\\d+)=${type}\\(`).exec(text)![1]

test('inches become millimetres, unless the user names the units of the numbers', () => {
  const { objects, units } = read('a.step', plateFile('in'))
  expect([units, inspect(objects[0]).volume! / 25.4 ** 3]).toEqual(['mm', expect.closeTo(PLATE_VOLUME, 6)])
  expect(inspect(read('a.step', plateFile('in'), { units: 'cm' }).objects[0]).volume).toBeCloseTo(PLATE_VOLUME, 6)
})

test.each([1e-9, 1e9])('a part scaled by %d is read back', (factor) => {
  const shape = transformShape(plate(), scaling([factor, factor, factor]))
  const [object] = read('a.step', write('a.step', { objects: [{ name: 'Plate', shape }] }).bytes).objects
  expect(inspect(object).valid).toBe(true)
  expect(inspect(object).volume! / factor ** 3).toBeCloseTo(PLATE_VOLUME, 5)
})

test('solids and loose curves keep their names, whatever is in them', () => {
  const names = ["it's; /* ü */ \\ #1", 'Würfel 🎲', 'Rim']
  const objects = [plate(), cube(1), circle(3)].map((shape, at) => ({ name: names[at], shape }))
  const back = read('a.step', write('a.step', { objects }).bytes).objects
  expect(back.map(({ name }) => name)).toEqual(names)
  expect(inspect(back[2])).toMatchObject({ closed: true, length: expect.closeTo(6 * Math.PI, 9) })
})

test('each use of a part in an assembly is an object in its place', () => {
  const text = plateFile()
  const [part, shape, axes, stage] = [
    'PRODUCT_DEFINITION',
    'ADVANCED_BREP_SHAPE_REPRESENTATION',
    'AXIS2_PLACEMENT_3D',
    'PRODUCT_DEFINITION_CONTEXT',
  ].map((type) => idOf(text, type))
  const context = /(#\d+)=\(GEOMETRIC_REPRESENTATION_CONTEXT\(3\)/.exec(text)![1]
  const use = (
    n: number,
    x: number,
  ) => `#${n}0=CARTESIAN_POINT('',(${x}.,0.,0.));#${n}1=AXIS2_PLACEMENT_3D('',#${n}0,#9001,#9002);
    #${n}2=NEXT_ASSEMBLY_USAGE_OCCURRENCE('${n}','','',#9007,${part},$);#${n}3=PRODUCT_DEFINITION_SHAPE('','',#${n}2);
    #${n}4=ITEM_DEFINED_TRANSFORMATION('','',#9003,#${n}1);#${n}6=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#${n}5,#${n}3);
    #${n}5=(REPRESENTATION_RELATIONSHIP('','',${shape},#9004)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#${n}4)SHAPE_REPRESENTATION_RELATIONSHIP());`
  const assembly = `#9000=CARTESIAN_POINT('',(0.,0.,0.));#9001=DIRECTION('',(0.,0.,1.));#9002=DIRECTION('',(1.,0.,0.));
    #9003=AXIS2_PLACEMENT_3D('',#9000,#9001,#9002);#9004=SHAPE_REPRESENTATION('',(${axes},#9101,#9111),${context});
    #9005=PRODUCT('Pair','Pair','',(${idOf(text, 'PRODUCT_CONTEXT')}));#9006=PRODUCT_DEFINITION_FORMATION('','',#9005);
    #9007=PRODUCT_DEFINITION('','',#9006,${stage});#9008=PRODUCT_DEFINITION_SHAPE('','',#9007);
    #9009=SHAPE_DEFINITION_REPRESENTATION(#9008,#9004);${use(910, 100)}${use(911, 200)}`
  const { objects } = read('a.step', withData(text, assembly))
  expect(objects.map((object) => [object.name, inspect(object).bounds[0][0]])).toEqual([
    ['Plate (1)', 80],
    ['Plate (2)', 180],
  ])
})

test('what is skipped is counted', () => {
  const { warnings } = read(
    'a.step',
    withData(plateFile(), "#9001=FLATNESS_TOLERANCE('','',$,$);#9002=DOCUMENT_FILE('b.stp','',$,$,'',$);"),
  )
  expect(warnings).toEqual(['a.step: skipped 1 × annotation, 1 × reference to another file.'])
  const damaged = read('a.step', plateFile().replace(/#\d+=CYLINDRICAL_SURFACE.*\n/, ''))
  expect(damaged.warnings.join()).toMatch(/which it does not hold.*skipped 1 face/)
})

test('a file that is cut short, foreign, empty or too large is refused, and the next is read', () => {
  const text = plateFile()
  expect(() => read('a.step', text.slice(0, text.length / 2))).toThrow(/^a.step: the file is cut short/)
  expect(() => read('a.step', 'x, y\n1, 2\n')).toThrow('it is no STEP file')
  expect(() => read('a.step', text.replace('AUTOMOTIVE_DESIGN', 'IFC4'))).toThrow('IFC')
  expect(() => read('a.step', text.replace(/DATA;[^]*ENDSEC;/, 'DATA;ENDSEC;'))).toThrow(
    /no solid, face or curve|not valid STEP/,
  )
  expect(() => read('a.step', new Uint8Array(MOST_STEP_BYTES + 1).fill(32))).toThrow('the limit is 100,000,000')
  expect(read('a.step', text).objects).toHaveLength(1)
})

test('a read leaves nothing behind in the kernel', () => {
  const text = plateFile()
  const first = read('a.step', text)
  const bytes = kernelBytes()
  for (let round = 0; round < 3; round++) expect(read('a.step', text)).toEqual(first)
  expect(kernelBytes()).toBe(bytes)
})
