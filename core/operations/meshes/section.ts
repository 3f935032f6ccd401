import { centreOf, diagonalOf, unionOfBounds, type Bounds } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { isSurface, type Mesh, type Shape } from '../../geometry/shapes.ts'
import type { Interval } from '../../geometry/surface.ts'
import { transformShape } from '../../geometry/transform.ts'
import { cross, dot, normalize, perpendicular, scale } from '../../geometry/vector.ts'
import type { CuttingPlane } from '../../section/contours.ts'
import { meshCutter } from '../../section/mesh-section.ts'
import { MOST_PLANES, stackOfPlanes } from '../../section/planes.ts'
import { surfaceCutter } from '../../section/surface-section.ts'
import { solidSection } from '../../solid/section.ts'
import { boundsOf } from '../../sources/distance.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { toDigits } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import { defineOperation } from '../operation.ts'

const DEFAULT_TOLERANCE = 1e-7

type Cutter = (plane: CuttingPlane) => Omit<GeometryObject, 'name'>[]

function cutterOf(shape: Shape, tolerance: number, task: Task): Cutter {
  if (isSurface(shape)) {
    const cut = surfaceCutter(surfaceOf(shape), tolerance, task)
    return (plane) =>
      cut(plane).map(({ shape: path, deviation }) => ({
        shape: path,
        figures: { deviation, tolerance, segments: path.segments.length / 12 },
      }))
  }
  if (shape.type === 'solid') {
    return (plane) =>
      solidSection(shape, plane).map(({ shape: curve, deviation }) => ({ shape: curve, figures: { deviation } }))
  }
  const cut = meshCutter(shape as Mesh)
  return (plane) => cut(plane).map((section) => ({ shape: section }))
}

/** The least and the greatest height of some shapes over a plane. */
function extentOver(shapes: Shape[], { origin, normal }: CuttingPlane): Interval {
  const x = perpendicular(normal)
  const upright = [x, cross(normal, x), normal].flatMap((axis) => [...axis, -dot(axis, origin)])
  const [low, high] = unionOfBounds(shapes.map((shape) => boundsOf(transformShape(shape, upright))))
  return [low[2], high[2]]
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
  help: 'Cut meshes, surfaces or solids with one plane or many, and make curves of the cuts.',
  example: '--surface "u, v, u^2 + v^2" --range=-1:1,-1:1 --origin 0,0,0.5 --normal 0,0,1 -o section.dxf',
  inputs: { kinds: ['mesh', 'surface', 'solid'], min: 1, prompt: 'meshes, surfaces or solids' },
  parameters: {
    origin: {
      type: 'vector',
      label: 'Origin',
      help: 'A point of the first plane. By default the planes are centred on the input.',
      unit: 'length',
    },
    normal: {
      type: 'vector',
      label: 'Normal',
      help: 'The direction at right angles to the plane.',
      default: [0, 0, 1],
    },
    count: {
      type: 'integer',
      label: 'Count',
      help: 'How many parallel planes; by default one, or as many as the spacing allows.',
      min: 1,
      max: MOST_PLANES,
    },
    spacing: {
      type: 'number',
      label: 'Spacing',
      help: 'The step from plane to plane, along the normal. By default they spread over the input.',
      positive: true,
      unit: 'length',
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
  run(objects, { normal, tolerance, ...stack }, task) {
    const largest = Math.max(...normal.map(Math.abs))
    if (largest === 0) throw new UsageError('Normal must not be 0, 0, 0. Give a direction, such as 0, 0, 1.')
    const boxes = objects.map(({ shape }) => boundsOf(shape))
    const bounds = unionOfBounds(boxes)
    const middle = { origin: centreOf(bounds), normal: normalize(scale(normal, 1 / largest)) }
    const isStack = stack.count !== undefined || stack.spacing !== undefined
    const planes = stackOfPlanes(
      middle,
      isStack
        ? extentOver(
            objects.map(({ shape }) => shape),
            middle,
          )
        : [0, 0],
      stack,
    )
    // By object, then by plane, so that the curves of each are in the order of a loft.
    const cuts = objects.map(({ shape }, index) => {
      const part = partOf(task, index / objects.length, (index + 1) / objects.length) as Task
      const cut = cutterOf(shape, tolerance ?? DEFAULT_TOLERANCE * diagonalOf(boxes[index]), partOf(part, 0, 0.3))
      return planes.map(
        (plane, at) => (part.progress(0.3 + (0.7 * at) / planes.length, 'Tracing the section'), cut(plane)),
      )
    })
    const uncut = cuts.filter((byPlane) => byPlane.flat().length === 0).length
    if (uncut === objects.length) throw missed(bounds)
    if (uncut > 0)
      task.warn(
        `The ${planes.length > 1 ? 'planes do' : 'plane does'} not cut through ${uncut} of the ${objects.length} objects.`,
      )
    const idle = planes.filter((_, at) => cuts.every((byPlane) => byPlane[at].length === 0)).length
    if (idle > 0) task.warn(`${idle} of the ${planes.length} planes miss the input.`)
    const forked = planes.filter((_, at) => cuts.some((byPlane) => byPlane[at].length > 1)).length
    if (forked > 0 && planes.length > 1)
      task.warn(`${forked} of the ${planes.length} planes give more than one curve. A loft takes one from each.`)
    const sections = cuts.flatMap((byPlane, index) =>
      byPlane.flatMap((curves, at) =>
        curves.map((curve, part) => {
          const number = [planes.length > 1 && at + 1, curves.length > 1 && part + 1].filter(Boolean).join('.')
          return { name: `${objects[index].name} section ${number}`.trim(), ...curve }
        }),
      ),
    )
    return { objects: sections }
  },
})
