import { centreOf, diagonalOf, unionOfBounds, type Bounds } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { isSurface } from '../../geometry/shapes.ts'
import { normalize, scale } from '../../geometry/vector.ts'
import type { CuttingPlane } from '../../section/contours.ts'
import { meshSection } from '../../section/mesh-section.ts'
import { surfaceSection } from '../../section/surface-section.ts'
import { solidSection } from '../../solid/section.ts'
import { boundsOf } from '../../sources/distance.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { toDigits } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import { defineOperation } from '../operation.ts'

const DEFAULT_TOLERANCE = 1e-7

function sectionOf(
  { name, shape }: GeometryObject,
  plane: CuttingPlane,
  tolerance: number,
  task: Task,
): GeometryObject[] {
  let curves: Omit<GeometryObject, 'name'>[] = []
  if (shape.type === 'mesh') curves = meshSection(shape, plane).map((section) => ({ shape: section }))
  else if (shape.type === 'solid')
    curves = solidSection(shape, plane).map(({ shape, deviation }) => ({ shape, figures: { deviation } }))
  else if (isSurface(shape)) {
    curves = surfaceSection(surfaceOf(shape), plane, tolerance, task).map(({ shape: path, deviation }) => ({
      shape: path,
      figures: { deviation, tolerance, segments: path.segments.length / 12 },
    }))
  }
  return curves.map((curve, index) => ({
    name: `${name} section${curves.length > 1 ? ` ${index + 1}` : ''}`,
    ...curve,
  }))
}

function missed(bounds: Bounds): Refusal {
  const [low, high] = bounds.map((corner) => corner.map((value) => toDigits(value, 6)).join(', '))
  return new Refusal(
    `The plane does not cut through the input, which lies between (${low}) and (${high}). Move or turn the plane.`,
  )
}

export const sectionOperation = defineOperation({
  id: 'section',
  label: 'Section',
  help: 'Cut meshes, surfaces or solids with a plane, and make curves of the cut.',
  example: '--surface "u, v, u^2 + v^2" --range=-1:1,-1:1 --origin 0,0,0.5 --normal 0,0,1 -o section.dxf',
  inputs: { kinds: ['mesh', 'surface', 'solid'], min: 1, prompt: 'meshes, surfaces or solids' },
  parameters: {
    origin: {
      type: 'vector',
      label: 'Origin',
      help: 'A point of the plane. The default is the centre of the input.',
      unit: 'length',
    },
    normal: {
      type: 'vector',
      label: 'Normal',
      help: 'The direction at right angles to the plane.',
      default: [0, 0, 1],
    },
    tolerance: {
      type: 'number',
      label: 'Tolerance',
      help: "How far the section of a surface may stray; by default 1e-7 of the input's size. That of a mesh is exact.",
      positive: true,
      unit: 'length',
      when: (_, kinds) => kinds.includes('surface'),
    },
  },
  run(objects, { origin, normal, tolerance }, task) {
    const largest = Math.max(...normal.map(Math.abs))
    if (largest === 0) throw new UsageError('Normal must not be 0, 0, 0. Give a direction, such as 0, 0, 1.')
    const boxes = objects.map(({ shape }) => boundsOf(shape))
    const bounds = unionOfBounds(boxes)
    const plane = { origin: origin ?? centreOf(bounds), normal: normalize(scale(normal, 1 / largest)) }
    const sections = objects.map((object, index) => {
      const part = partOf(task, index / objects.length, (index + 1) / objects.length) as Task
      return sectionOf(object, plane, tolerance ?? DEFAULT_TOLERANCE * diagonalOf(boxes[index]), part)
    })
    const uncut = sections.filter((curves) => curves.length === 0).length
    if (uncut === objects.length) throw missed(bounds)
    if (uncut > 0) task.warn(`The plane does not cut through ${uncut} of the ${objects.length} objects.`)
    return { objects: sections.flat() }
  },
})
