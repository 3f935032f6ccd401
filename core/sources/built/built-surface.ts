import type { BuiltSurface } from '../../geometry/shapes.ts'
import type { Surface } from '../../geometry/surface.ts'
import { silentTask, type Task } from '../../task/task.ts'
import { extrusion } from './extrude.ts'
import { gordonHall } from './gordon-hall.ts'
import { loft } from './loft.ts'
import { facingBack, facingOutward, placedSurface } from './orientation.ts'
import { evenRail, railOf } from './rail.ts'
import { revolution } from './revolve.ts'
import { sweep } from './sweep.ts'

export function builtSurface(shape: BuiltSurface, task: Task): Surface {
  const outward = facingOutward(build(shape, task))
  const surface = shape.flipped ? facingBack(outward) : outward
  return shape.placement ? placedSurface(surface, shape.placement) : surface
}

/** Whether its normals are against those of its construction, before it is placed. */
export function isTurnedOver(shape: BuiltSurface): boolean {
  const plain = build(shape, silentTask)
  return (facingOutward(plain) !== plain) !== Boolean(shape.flipped)
}

function build({ construction, curves }: BuiltSurface, task: Task): Surface {
  switch (construction.kind) {
    case 'extrude':
      return extrusion(railOf(curves[0]), construction.direction)
    case 'revolve':
      return revolution(railOf(curves[0]), construction.origin, construction.axis, construction.angle)
    case 'sweep':
      return sweep(
        railOf(curves[0]),
        (construction.twist || construction.scale !== undefined ? evenRail : railOf)(curves[1]),
        construction,
        task,
      )
    case 'loft':
      return loft(curves.map(evenRail), construction, task)
    case 'gordon-hall':
      return gordonHall(curves.map(evenRail), task)
  }
}
