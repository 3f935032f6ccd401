import { meshSolid, separateFaces } from '../brep/mesh-solid.ts'
import { solidBounds } from '../brep/size.ts'
import { diagonalOf } from '../geometry/bounds.ts'
import type { Mesh } from '../geometry/shapes.ts'
import type { Solid } from '../geometry/solid.ts'
import type { Task } from '../task/task.ts'

/** With no tolerance given, a solid is meshed to this part of its size, or as near as the triangles allow. */
const DEFAULT_TOLERANCE = 1e-4
const DEFAULT_TRIANGLES = 2_000_000

/** The triangles that a file holds for a solid. With `splitCreases`, each face has its own vertices and normals. */
export function solidFacets(
  solid: Solid,
  { tolerance, splitCreases }: { tolerance?: number; splitCreases?: boolean },
  task: Task,
): { mesh: Mesh; normals?: Float64Array; deviation: number } {
  const maxTriangles = tolerance === undefined ? DEFAULT_TRIANGLES : undefined
  const whole = meshSolid(solid, tolerance ?? DEFAULT_TOLERANCE * diagonalOf(solidBounds(solid)), {
    maxTriangles,
    task,
  })
  return { ...(splitCreases ? separateFaces(solid, whole) : { mesh: whole.mesh }), deviation: whole.deviation }
}
