import { addFeature, featureWithId, setAttributes } from './edits.ts'
import { fullId, sourceOf } from './identity.ts'
import { exported, objectsOf, type Model, type ModelObject } from './model.ts'
import type { Project, Reference } from './project.ts'
import { setInputs, succeed } from './rewiring.ts'

/** What an object stands for: the source of a fit, or else itself. */
export function originOf(project: Project, { feature, id }: Pick<ModelObject, 'feature' | 'id'>): Reference[] {
  const { operation, inputs = [] } = featureWithId(project, feature) ?? {}
  if (operation !== 'fit') return [{ feature, objects: [id] }]
  const source = sourceOf(id)
  return source ? [{ feature: source[0], objects: [source[1]] }] : inputs
}

/**
 * Puts a copy that can be edited in the place of a computed object: that is hidden, and what read it reads the copy.
 * Returns the id of the copy's feature too. Its one object has the id "1".
 */
export function editableCopy(
  project: Project,
  model: Model,
  object: ModelObject,
): { project: Project; feature: string } {
  const name = `${object.name} edited`
  const data = [{ ...exported({ ...project, layers: [] }, { ...object, figures: undefined }), name }]
  const hidden = setAttributes(project, [{ feature: object.feature, objects: [object.id] }], { visible: false })
  let next = addFeature(hidden, { name, operation: 'data', data, copyOf: originOf(project, object) })
  const feature = next.features[next.features.length - 1].id
  for (const { id } of project.features) {
    const before = featureWithId(next, id)?.inputs ?? []
    const inputs = before.flatMap((input): Reference[] => {
      const ids = input.feature === object.feature ? objectsOf(model, input).map((each) => each.id) : []
      const at = ids.indexOf(object.id)
      if (at < 0) return [input]
      const parts = [{ ...input, objects: ids.slice(0, at) }, { feature }, { ...input, objects: ids.slice(at + 1) }]
      return parts.filter((part: Reference) => part.objects?.length !== 0)
    })
    if (inputs.some((input) => input.feature === feature))
      next = succeed(setInputs(next, id, inputs), id, fullId(object.feature, object.id), fullId(feature, '1'))
  }
  return { project: next, feature }
}
