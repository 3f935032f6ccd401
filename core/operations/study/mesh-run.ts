import { curveMesh } from '../../curving/curve-mesh.ts'
import { curvingMethods, type CurvingMethod } from '../../curving/placement.ts'
import type { CurvedMesh } from '../../geometry/curved-mesh.ts'
import type { Shape } from '../../geometry/shapes.ts'
import type { Job } from '../../task/plan.ts'
import { UsageError } from '../../task/refusal.ts'
import { recorded, type RunResult } from './run.ts'

export interface MeshRun {
  mesh: CurvedMesh
  part: Shape[]
  method: CurvingMethod
  degree: number
}

export function curvingMethod(name: string): CurvingMethod {
  const method = curvingMethods.find((each) => each === name)
  if (!method)
    throw new UsageError(`A mesh is curved by ${curvingMethods.join(' or ')}; there is no method "${name}" for it.`)
  return method
}

export const meshRunJob: Job<MeshRun, RunResult> = {
  name: 'mesh-run',
  run: ({ mesh, part, method, degree }, task) =>
    recorded(`${method}, degree ${degree}`, task, (watcher) => {
      const { deviation, converged } = curveMesh(mesh, part, { method, degree }, watcher).figures
      return { error: deviation, converged }
    }),
}
