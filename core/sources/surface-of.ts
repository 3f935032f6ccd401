import { formulaSurface } from '../formula/formula-surface.ts'
import { determinantOf } from '../geometry/affine.ts'
import { bsplineSurface } from '../geometry/bspline-surface.ts'
import type { ShapeOf, SurfaceShape } from '../geometry/shapes.ts'
import { spectralSurface } from '../geometry/spectral-surface.ts'
import type { Surface } from '../geometry/surface.ts'
import { silentTask, type Task } from '../task/task.ts'
import { builtSurface } from './built/built-surface.ts'
import { facingBack } from './built/orientation.ts'

const makers: { [T in SurfaceShape['type']]: (shape: ShapeOf<T>, task: Task) => Surface } = {
  'spectral-surface': spectralSurface,
  'bspline-surface': bsplineSurface,
  'formula-surface': formulaSurface,
  'built-surface': builtSurface,
}

const made = new WeakMap<SurfaceShape, Surface>()

/** The Surface that a shape stands for. It is made once for each shape, and only then can it warn. */
export function surfaceOf(shape: SurfaceShape, task: Task = silentTask): Surface {
  let surface = made.get(shape)
  if (!surface) made.set(shape, (surface = Object.assign(make(shape, task), { shape })))
  return surface
}

function make(shape: SurfaceShape, task: Task): Surface {
  const surface = (makers[shape.type] as typeof make)(shape, task)
  // A mirror would turn the outside in.
  return 'placement' in shape && shape.placement && determinantOf(shape.placement) < 0 ? facingBack(surface) : surface
}
