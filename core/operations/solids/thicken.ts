import { bsplineSurface } from '../../geometry/bspline-surface.ts'
import { diagonalOf } from '../../geometry/bounds.ts'
import type { BSplineSurface, SurfaceShape } from '../../geometry/shapes.ts'
import type { Solid } from '../../geometry/solid.ts'
import { directions, normalAt } from '../../geometry/surface.ts'
import { angleBetween } from '../../geometry/vector.ts'
import { splineFaces } from '../../reparametrization/spline-surface/faces.ts'
import { fitSplineSurface } from '../../reparametrization/spline-surface/fit-spline-surface.ts'
import { needKernel } from '../../solid/kernel.ts'
import { thickenNet, thickenShell } from '../../solid/thicken.ts'
import { boundsOf } from '../../sources/distance.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { toDigits } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import { withShape } from '../edit/derived.ts'
import { defineOperation } from '../operation.ts'
import { shellsOf } from './as-solid.ts'

const DEFAULT_TOLERANCE = 1e-5

function hasSharpSeam(net: BSplineSurface): boolean {
  const surface = bsplineSurface(net)
  return directions.some((way) => {
    const [from, to] = surface.range[1 - way]
    const turnAt = (share: number): number => {
      const level = from + share * (to - from)
      const [first, last] = surface.range[way].map((t) =>
        way ? normalAt(surface, level, t) : normalAt(surface, t, level),
      )
      return angleBetween(first, last)
    }
    return surface.closed[way] && Math.max(...[0.1, 0.5, 0.9].map(turnAt)) > 1e-3
  })
}

function thickenSurface(
  shape: SurfaceShape,
  length: number,
  tolerance: number,
  task: Task,
): { solid: Solid; deviation: number } {
  // Patches meet at small angles, where their offsets would part.
  const isPatched = shape.type === 'spectral-surface' && shape.grid[0] * shape.grid[1] > 1
  const smooth =
    isPatched && fitSplineSurface(surfaceOf(shape), { tolerance: tolerance / 2 }, { ...task, preview() {} })
  const { faces, deviation } = splineFaces(
    smooth ? smooth.shape : shape,
    { tolerance: tolerance / 2, maxDegree: 25 },
    task,
  )
  const shells = faces.length === 1 && !hasSharpSeam(faces[0]) ? undefined : shellsOf(faces)
  if (shells && shells.length !== 1)
    throw new Refusal('The surface has no area, or is in several pieces. Thicken each piece.')
  const made = shells ? thickenShell(shells[0], length, tolerance / 2) : thickenNet(faces[0], length, tolerance / 2)
  return { solid: made.solid, deviation: made.deviation + deviation + (smooth ? smooth.figures.deviation : 0) }
}

export const thickenOperation = defineOperation({
  id: 'thicken',
  label: 'Thicken',
  help: 'The solid between a surface or a shell and its offset. A closed one gives a hollow solid.',
  example: '--surface "u, v, sin(u)*cos(v)/2" --range=0:pi,0:pi --distance 0.1 -o sheet.step',
  inputs: { kinds: ['surface', 'solid'], min: 1, prompt: 'surfaces or shells' },
  replacesInputs: true,
  parameters: {
    distance: {
      type: 'number',
      label: 'Distance',
      help: "The thickness: along the normals, which is outward, or against them if negative. The default is a hundredth of the surface's size.",
      unit: 'length',
    },
    tolerance: {
      type: 'number',
      label: 'Tolerance',
      help: "How far the faces may stray from the surface and its true offset. The default is 1e-5 of the surface's size.",
      positive: true,
      unit: 'length',
    },
  },
  run(objects, values, task) {
    if (values.distance === 0) throw new UsageError('The distance is 0, which makes no solid. Give another.')
    needKernel()
    const made = objects.map((object, at) => {
      const { name, shape } = object
      const size = diagonalOf(boundsOf(shape))
      const length = values.distance ?? toDigits(size / 100, 1)
      if (values.distance === undefined)
        task.warn(`No distance was given, so it is ${length}, about a hundredth of the size of ${name}.`)
      if (Math.abs(length) < 1e-6 * size)
        throw new Refusal(`The distance is under a millionth of the size of ${name}. Give a larger one.`)
      const tolerance = values.tolerance ?? toDigits(Math.min(DEFAULT_TOLERANCE * size, Math.abs(length) / 20), 2)
      const part = partOf(task, at / objects.length, (at + 1) / objects.length) as Task
      const { solid, deviation } =
        shape.type === 'solid'
          ? thickenShell(shape, length, tolerance)
          : thickenSurface(shape as SurfaceShape, length, tolerance, part)
      return { ...withShape(object, solid), figures: { deviation, tolerance } }
    })
    return { objects: made }
  },
})
