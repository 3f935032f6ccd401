import { operationNamed } from '../operations/table.ts'
import { withoutLooseEnds } from './annotations.ts'
import { featureWithId, setAttributes } from './edits.ts'
import { idAt, sourceOf } from './identity.ts'
import { objectsOf, type Model } from './model.ts'
import type { Feature, Project, Reference } from './project.ts'

export interface Deletion {
  project: Project
  /** Other features that go too, for want of inputs. */
  removed: Feature[]
  /** Features that stay, with fewer inputs. */
  reduced: Feature[]
}

function without(feature: Feature, ids: Set<string>, chosen: string[]): Feature {
  const attributes = Object.fromEntries(Object.entries(feature.attributes ?? {}).filter(([id]) => !ids.has(id)))
  const data = feature.data?.map((object, index, all) => (object.id ? object : { ...object, id: idAt(all, index) }))
  if (data) return { ...feature, attributes, data: data.filter(({ id = '' }) => !ids.has(id)) }
  for (const id of chosen) attributes[id] = { deleted: true }
  return { ...feature, attributes }
}

/** The inputs that these features stood in for are shown again, where nothing else reads them. */
function showFreed(project: Project, model: Model, removed: Feature[]): Project {
  const read = new Set(project.features.flatMap(({ inputs }) => inputs.flatMap((input) => objectsOf(model, input))))
  const freed = removed
    .flatMap(({ inputs }) => inputs)
    .filter(({ feature }) => featureWithId(project, feature))
    .map((input) => {
      const all = objectsOf(model, input)
      const free = all.filter((object) => !read.has(object))
      return free.length === all.length ? input : { ...input, objects: free.map(({ id }) => id) }
    })
  return setAttributes(project, freed, { visible: true })
}

/** Deletes objects and what was made from them. Their neighbours, and all that is built on those, stay. */
export function deleteObjects(project: Project, model: Model, references: Reference[]): Deletion {
  const gone = new Map<string, Set<string> | 'all'>()
  const isGone = (feature: string, id: string): boolean => {
    const ids = gone.get(feature)
    return ids === 'all' || !!ids?.has(id)
  }
  const [dropped, removed, reduced]: Feature[][] = [[], [], []]
  const features = project.features.flatMap((feature) => {
    const own = references.filter((reference) => reference.feature === feature.id)
    const read = feature.inputs.flatMap((input) => (gone.has(input.feature) ? objectsOf(model, input) : []))
    const bereft =
      feature.inputs.some((input) => gone.get(input.feature) === 'all') ||
      read.some((object) => isGone(object.feature, object.id))
    if (own.length === 0 && !bereft) return feature

    const inputs = feature.inputs.flatMap((input) => {
      const objects = input.objects?.filter((id) => !isGone(input.feature, id))
      if (gone.get(input.feature) === 'all' || objects?.length === 0) return []
      return objects ? { ...input, objects } : input
    })
    const left = inputs.flatMap((input) => objectsOf(model, input)).filter((each) => !isGone(each.feature, each.id))
    const starved = bereft && (feature.numbered || left.length < (operationNamed(feature.operation).inputs?.min ?? 1))
    const chosen = own.flatMap(({ objects }) => objects ?? [])
    const ids = new Set(chosen)
    const all = objectsOf(model, { feature: feature.id })
    const asked = own.some(({ objects }) => !objects) || (own.length > 0 && all.every(({ id }) => ids.has(id)))
    if (asked || starved) {
      gone.set(feature.id, 'all')
      dropped.push(feature)
      if (!asked) removed.push(feature)
      return []
    }
    for (const { id } of all) {
      const source = sourceOf(id)
      if (source && isGone(...source)) ids.add(id)
    }
    gone.set(feature.id, ids)
    if (bereft) reduced.push(feature)
    return without({ ...feature, inputs }, ids, chosen)
  })
  const left = withoutLooseEnds({ ...project, features }, (feature, id = '') => isGone(feature, id))
  return { project: showFreed(left, model, dropped), removed, reduced }
}
