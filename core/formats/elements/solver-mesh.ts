import type { CurvedMesh } from '../../geometry/curved-mesh.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { Drawing } from '../format.ts'
import { counted, quoted } from '../messages.ts'

/** The curved mesh of a drawing, if it has one. Its numbers and groups are a solver's input, so it is written alone. */
export function solverMeshOf({ objects }: Drawing, task: Task): { name: string; mesh: CurvedMesh } | undefined {
  const meshes = objects.flatMap(({ name, shape }) => (shape.type === 'curved-mesh' ? [{ name, mesh: shape }] : []))
  if (meshes.length > 1) {
    throw new Refusal(
      `${quoted(meshes[0].name)} and ${quoted(meshes[1].name)} each number their own nodes and groups. Write each to a file of its own.`,
    )
  }
  if (meshes.length === 1 && objects.length > 1) {
    task.warn(
      `${quoted(meshes[0].name)} is written alone, to keep its numbers and groups; ${counted(objects.length - 1, 'other object')} left out.`,
    )
  }
  return meshes[0]
}
