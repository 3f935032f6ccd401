import type { GeometryObject } from '../geometry/object.ts'
import { Refusal } from '../task/refusal.ts'
import { featureWithId } from './edits.ts'
import { fullId, idAt } from './identity.ts'
import { placed } from './placement.ts'
import type { Feature, FeatureResult, Project } from './project.ts'

/**
 * The objects that a feature reads, in order, each where it stands and under its full id. Refuses if an input failed or
 * no longer has a chosen object.
 */
export function inputsOf(
  project: Project,
  feature: Feature,
  results: Record<string, FeatureResult | undefined>,
): GeometryObject[] {
  if (feature.data) return feature.data
  return feature.inputs.flatMap((reference) => {
    const source = featureWithId(project, reference.feature)
    const result = source && results[source.id]
    if (!result || result.error !== undefined) {
      throw new Refusal(`An input of "${feature.name}" has no result. Mend that feature first.`)
    }
    const byId = new Map(result.objects.map((object, index) => [idAt(result.objects, index), object]))
    const ids = reference.objects ?? [...byId.keys()].filter((id) => !source.attributes?.[id]?.deleted)
    return ids.map((id) => {
      const object = byId.get(id)
      if (object) return { ...placed(object, source.attributes?.[id]?.placement), id: fullId(source.id, id) }
      throw new Refusal(
        `"${feature.name}" reads an object that "${source.name}" no longer has. ` +
          'Undo the change to that input, or choose another.',
      )
    })
  })
}
