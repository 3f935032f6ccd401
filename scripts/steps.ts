import type { Values } from '../core/operations/parameters.ts'
import { operationNamed } from '../core/operations/table.ts'
import { addFeature, emptyProject } from '../core/project/edits.ts'
import { computeProject } from '../core/project/evaluate.ts'
import type { SavedProject } from '../core/project/project.ts'
import { runPlan } from '../core/task/plan.ts'
import { silentTask } from '../core/task/task.ts'
import type { Shape } from '../core/geometry/shapes.ts'

/** Each step reads the one before it, unless it is a source or `reads` says which. Data has its `shape` as a parameter. */
export type Step = [operation: string, name: string, parameters: Values, reads?: number[]]

/** The project that these steps make, computed. Throws if one of them fails. */
export function projectOf(steps: Step[]): SavedProject {
  let project = emptyProject()
  for (const [index, [operation, name, parameters, reads]] of steps.entries()) {
    const indices = reads ?? (operationNamed(operation).inputs ? [index - 1] : [])
    const inputs = indices.map((at) => ({ feature: project.features[at].id }))
    const data = operation === 'data' && { parameters: {}, data: [{ name, shape: parameters.shape as Shape }] }
    project = addFeature(project, { operation, name, parameters, inputs, ...data })
  }
  const results = runPlan(computeProject(project, {}, silentTask))
  const failed = project.features.find(({ id }) => results[id].error)
  if (failed) throw new Error(`${failed.name}: ${results[failed.id].error}`)
  return { project, results, view: {} }
}
