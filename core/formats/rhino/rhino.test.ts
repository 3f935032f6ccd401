import { beforeAll, expect, test } from 'vitest'
import { solidSize } from '../../brep/size.ts'
import { conicArc } from '../../geometry/conic.ts'
import { netOfRows } from '../../geometry/control-net.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { Solid } from '../../geometry/solid.ts'
import { cube } from '../../mesh/testing/meshes.ts'
import { loadKernel } from '../../solid/kernel.ts'
import { hausdorff } from '../../sources/distance.ts'
import { read, write } from '../testing/files.ts'
import { boxOf } from '../testing/shapes.ts'
import { loadRhino, withRhino, type Rhino } from './library.ts'

beforeAll(() => Promise.all([loadRhino(), loadKernel()]))

const arcAt = (z: number) => conicArc([1, 2, z], [3, 0, 0], [0, 2 + z, 0], 17, 280)
const objects: GeometryObject[] = [
  { name: 'Kante ü', layer: 'Hull::Frames', color: '#123456', shape: arcAt(0) },
  {
    name: 'wall',
    layer: 'Hull',
    shape: netOfRows([arcAt(0), arcAt(1)], 0, { degree: 1, knots: Float64Array.of(0, 0, 1, 1) }),
  },
  { name: 'box', layer: 'Scan', shape: { ...cube(), positions: cube().positions.map((value) => value + 1e6 + 0.1) } },
  { name: 'dust', layer: 'Scan', shape: { type: 'cloud', points: Float64Array.of(1, 2, 3, 4, 5, 6.1) } },
]

function modelWith(fill: (rhino: Rhino, model: InstanceType<Rhino['File3dm']>) => void): Uint8Array {
  return withRhino('', (rhino) => {
    const model = new rhino.File3dm()
    fill(rhino, model)
    return model.toByteArray().slice()
  })
}

test('curves, surfaces, meshes and clouds come back with their layers, colours and units', () => {
  const back = read('a.3dm', write('a.3dm', { objects, units: 'in' }).bytes)
  expect(back).toMatchObject({
    units: 'in',
    warnings: [],
    objects: objects.map((each) => ({ ...each, shape: { type: each.shape.type } })),
  })
  objects.forEach(({ shape }, index) =>
    expect(hausdorff([shape], [back.objects[index].shape]).distance).toBeLessThan(1e-9),
  )
})

test('openNURBS evaluates what we write as we do', () => {
  const { bytes } = write('a.3dm', {
    objects: [{ name: 'a', shape: conicArc([1, 0, 0], [2, 0, 0], [0, 2, 0], 0, 360) }],
  })
  const point = withRhino('', (rhino) => {
    const curve = rhino.File3dm.fromByteArray(bytes).objects().get(0).geometry() as InstanceType<Rhino['Curve']>
    return curve.isCircle() && curve.pointAt(1.5)
  })
  expect(point).toEqual([1 - Math.SQRT2, Math.SQRT2, 0].map((value) => expect.closeTo(value, 14)))
})

test('B-reps and extrusions become solids of their volume', () => {
  const bytes = modelWith((rhino, model) => {
    const Cylinder = rhino.Cylinder as unknown as new (base: unknown, height: number) => InstanceType<Rhino['Cylinder']>
    const pipe = rhino.Extrusion.createPipeExtrusion(new Cylinder(new rhino.Circle(2), 3), 1, true, true)
    const sphere = new rhino.Sphere([1, 2, 3], 3)
    const shapes = [
      pipe,
      rhino.Brep.createFromSphere(sphere),
      rhino.Brep.createFromBoundingBox(new rhino.BoundingBox([0, 0, 0], [1, 2, Math.PI])),
    ]
    for (const shape of shapes) model.objects().add(shape, new rhino.ObjectAttributes())
  })
  const { objects: bodies, warnings } = read('a.3dm', bytes)
  expect(warnings).toEqual([])
  const volumes = bodies.map(({ shape }) => (shape as Solid).closed && solidSize(shape as Solid).volume / Math.PI)
  expect(volumes).toEqual([9, 36, 2].map((volume) => expect.closeTo(volume, 6)))
})

test('blocks are placed, and other units converted', () => {
  const bytes = modelWith((rhino, model) => {
    model.settings().modelUnitSystem = rhino.UnitSystem.Yards
    const [line, attributes] = [new rhino.LineCurve([0, 0, 0], [1, 0, 0]), new rhino.ObjectAttributes()]
    const block = model
      .instanceDefinitions()
      .get(model.instanceDefinitions().add('rib', '', '', '', [0, 0, 0], [line], [attributes]))
    const Reference = rhino.InstanceReference as unknown as new (
      id: string,
      map: unknown,
    ) => InstanceType<Rhino['InstanceReference']>
    for (const y of [1, 2])
      model.objects().add(new Reference(block.id, rhino.Transform.translationXYZ(0, y, 0)), attributes)
  })
  const { objects: lines, units } = read('a.3dm', bytes)
  expect([units, ...lines.map(({ shape }) => boxOf(shape))]).toEqual(['ft', [0, 3, 0, 3, 3, 0], [0, 6, 0, 3, 6, 0]])
})

test('a file that is cut short or foreign is refused', () => {
  const { bytes } = write('a.3dm', { objects })
  for (const share of [0.01, 0.5, 0.99])
    expect(() => read('a.3dm', bytes.subarray(0, share * bytes.length))).toThrow('cut short')
  expect(() => read('a.3dm', 'hello')).toThrow('not a Rhino model')
})
