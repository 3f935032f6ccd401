import type { Affine } from '../../geometry/affine.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { shapeKinds } from '../../geometry/shapes.ts'
import { reflection, rotation, scaling, transformShape, translation } from '../../geometry/transform.ts'
import { norm, scale, type Vector } from '../../geometry/vector.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { defineOperation, type Inputs, type Outcome } from '../operation.ts'
import { withShape } from './derived.ts'

const inputs: Inputs = { kinds: shapeKinds, min: 1, prompt: 'objects of any kind' }
const position = { type: 'vector', default: [0, 0, 0] as Vector, unit: 'length' } as const

const MOST_COPIES = 100_000

function mapped(objects: GeometryObject[], map: Affine): Outcome {
  return { objects: objects.map((object) => withShape(object, transformShape(object.shape, map))) }
}

function directionOf(vector: Vector, label: string): Vector {
  if (norm(vector) > 0) return vector
  throw new UsageError(`${label} is 0, 0, 0, which has no direction. Give one such as 0, 0, 1.`)
}

export const moveOperation = defineOperation({
  id: 'move',
  label: 'Move',
  help: 'Move objects by an offset.',
  example: 'rib.dxf --offset 0,0,250 -o moved.dxf',
  inputs,
  replacesInputs: true,
  parameters: { offset: { ...position, label: 'Offset', help: 'How far to move along x, y and z.' } },
  run: (objects, { offset }) => mapped(objects, translation(offset)),
})

export const rotateOperation = defineOperation({
  id: 'rotate',
  label: 'Rotate',
  help: 'Turn objects about an axis.',
  example: 'rib.dxf --angle 3 --centre 25,0,0 -o twisted.dxf',
  inputs,
  replacesInputs: true,
  parameters: {
    angle: {
      type: 'number',
      label: 'Angle',
      help: 'Anticlockwise, seen from the tip of the axis.',
      default: 90,
      unit: 'degrees',
      slider: [-180, 180],
    },
    axis: { type: 'vector', label: 'Axis', help: 'The direction of the axis.', default: [0, 0, 1] },
    centre: { ...position, label: 'Centre', help: 'A point on the axis.' },
  },
  run: (objects, { angle, axis, centre }) => mapped(objects, rotation(directionOf(axis, 'The axis'), angle, centre)),
})

export const scaleOperation = defineOperation({
  id: 'scale',
  label: 'Scale',
  help: 'Scale objects about a point, evenly or along each axis.',
  example: 'naca2412.dat --factor 150 -o rib.dxf',
  inputs,
  replacesInputs: true,
  parameters: {
    factor: {
      type: 'number',
      label: 'Factor',
      help: 'The factor in every direction.',
      default: 1,
      min: 1e-18,
      max: 1e18,
    },
    stretch: {
      type: 'vector',
      label: 'Stretch',
      help: 'A further factor along each of x, y and z.',
      default: [1, 1, 1],
    },
    centre: { ...position, label: 'Centre', help: 'The point that stays in place.' },
  },
  run(objects, { factor, stretch, centre }) {
    if (stretch.some((value) => !(Math.abs(value) >= 1e-18 && Math.abs(value) <= 1e18))) {
      throw new UsageError(`Each stretch must be from 1e-18 to 1e18, of either sign; they are ${stretch.join(', ')}.`)
    }
    return mapped(objects, scaling(scale(stretch, factor), centre))
  },
})

export const mirrorOperation = defineOperation({
  id: 'mirror',
  label: 'Mirror',
  help: 'Make the mirror image of objects in a plane.',
  example: 'rib.dxf --normal 0,1,0 -o inverted.dxf',
  inputs,
  parameters: {
    normal: { type: 'vector', label: 'Normal', help: 'The direction across the mirror.', default: [1, 0, 0] },
    origin: { ...position, label: 'Origin', help: 'A point on the mirror.' },
  },
  run: (objects, { normal, origin }) => mapped(objects, reflection(directionOf(normal, 'The normal'), origin)),
})

export const duplicateOperation = defineOperation({
  id: 'duplicate',
  label: 'Duplicate',
  help: 'Copy objects, once or in a row.',
  example: 'rib.dxf --count 5 --offset 0,0,100 -o ribs.dxf',
  inputs,
  parameters: {
    count: { type: 'integer', label: 'Copies', help: 'How many copies.', default: 1, min: 1, max: 1000 },
    offset: { ...position, label: 'Offset', help: 'The step from the original to the first copy, and on to the next.' },
  },
  run(objects, { count, offset }) {
    if (count * objects.length > MOST_COPIES) {
      throw new Refusal(`${count} copies of ${objects.length} objects pass the limit of ${MOST_COPIES}. Make fewer.`)
    }
    const rows = Array.from({ length: count }, (_, index) => {
      const suffix = count > 1 ? ` copy ${index + 1}` : ' copy'
      const row = mapped(objects, translation(scale(offset, index + 1))).objects
      return row.map((object) => ({ ...object, name: object.name + suffix }))
    })
    return { objects: rows.flat() }
  },
})
