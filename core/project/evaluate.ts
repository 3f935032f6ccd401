import type { Shape } from '../geometry/shapes.ts'
import { operationNamed } from '../operations/table.ts'
import type { Plan } from '../task/plan.ts'
import { messageOf } from '../task/refusal.ts'
import { partOf, type Task } from '../task/task.ts'
import { dependentsOf } from './edits.ts'
import { finiteResult } from './finite.ts'
import { identified } from './identity.ts'
import { inputsOf } from './inputs.ts'
import type { Feature, FeatureResult, Project } from './project.ts'

/** Runs one feature on the results of those before it. A failure is a result; warnings go to it and to the task. */
function* computeFeature(
  project: Project,
  feature: Feature,
  results: Record<string, FeatureResult>,
  task: Task<Shape>,
): Plan<FeatureResult> {
  const warnings: string[] = []
  const warn = (message: string): void => {
    warnings.push(message)
    task.warn(message)
  }
  try {
    const operation = operationNamed(feature.operation)
    const inputs = inputsOf(project, feature, results)
    const outcome = finiteResult(yield* operation.plan(inputs, feature.parameters, { ...partOf(task, 0, 1), warn }))
    return { ...outcome, objects: identified(feature, inputs, outcome.objects), warnings: [...new Set(warnings)] }
  } catch (error) {
    return { objects: [], warnings: [], error: messageOf(error) }
  }
}

/** The results of every feature: those that are known and current, and the rest computed in order. */
export function* computeProject(
  project: Project,
  known: Record<string, FeatureResult>,
  task: Task<Shape>,
): Plan<Record<string, FeatureResult>> {
  const results = { ...known }
  const cancelled = Object.keys(known).filter((id) => known[id].cancelled)
  const stale = new Set([...cancelled, ...dependentsOf(project, cancelled).map(({ id }) => id)])
  const missing = project.features.filter(({ id }) => !Object.hasOwn(known, id) || stale.has(id))
  for (const [index, feature] of missing.entries()) {
    const part = partOf(task, index / missing.length, (index + 1) / missing.length)
    results[feature.id] = yield* computeFeature(project, feature, results, part)
  }
  return results
}
