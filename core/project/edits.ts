/** Edits of a project, as pure functions. What an edit does not touch keeps its identity, and so its results. */
import type { Attributes, Feature, Project, Reference } from './project.ts'

export type NewFeature = Pick<Feature, 'name' | 'operation'> & Partial<Omit<Feature, 'id'>>

export const emptyProject = (): Project => ({ units: 'mm', features: [] })

export const featureWithId = (project: Project, id: string): Feature | undefined =>
  project.features.find((feature) => feature.id === id)

function firstUnused(taken: string[], spell: (count: number) => string): string {
  const used = new Set(taken)
  let count = 1
  while (used.has(spell(count))) count++
  return spell(count)
}

/** Appends a feature under a fresh id, and a name that no other has. It is the last of the result's features. */
export function addFeature(project: Project, feature: NewFeature): Project {
  const id = firstUnused(
    project.features.map((other) => other.id),
    (count) => `f${project.features.length + count}`,
  )
  const name = firstUnused(
    project.features.map((other) => other.name),
    (count) => (count === 1 ? feature.name : `${feature.name} ${count}`),
  )
  const added = { parameters: {}, inputs: [], visible: true, ...feature, id, name }
  return { ...project, features: [...project.features, added] }
}

export function updateFeatures(project: Project, ids: string[], change: Partial<Omit<Feature, 'id'>>): Project {
  const features = project.features.map((feature) => (ids.includes(feature.id) ? { ...feature, ...change } : feature))
  return { ...project, features }
}

/** The other features that read these, directly or not, in the project's order. */
export function dependentsOf(project: Project, ids: string[]): Feature[] {
  const reached = new Set(ids)
  return project.features.filter((feature) => {
    if (reached.has(feature.id) || !feature.inputs.some((input) => reached.has(input.feature))) return false
    return reached.add(feature.id)
  })
}

const defined = <Entries extends object>(entries: Entries): Entries =>
  Object.fromEntries(Object.entries(entries).filter(([, value]) => value !== undefined)) as Entries

/** Changes the attributes of some objects of a feature. One that is set to undefined is forgotten. */
function withAttributes(feature: Feature, ids: string[], change: (id: string) => Attributes): Feature {
  const attributes = { ...feature.attributes }
  for (const id of ids) {
    const own = defined({ ...attributes[id], ...change(id) })
    if (own.visible === feature.visible) delete own.visible
    if (Object.keys(own).length > 0) attributes[id] = own
    else delete attributes[id]
  }
  return { ...feature, attributes }
}

/** Sets the visibility or colour of objects. For a whole feature it also holds for those that it has yet to make. */
export function setAttributes(
  project: Project,
  references: Reference[],
  change: Pick<Attributes, 'visible' | 'color'>,
): Project {
  const cleared = Object.fromEntries(Object.keys(change).map((name) => [name, undefined]))
  const features = project.features.map((feature) =>
    references.reduce((next, { feature: id, objects }) => {
      if (id !== feature.id) return next
      if (objects) return withAttributes(next, objects, () => change)
      return withAttributes(defined({ ...next, ...change }), Object.keys(next.attributes ?? {}), () => cleared)
    }, feature),
  )
  return { ...project, features }
}

/** Changes the attributes of each of these objects. */
export function updateObjects<Target extends { feature: string; id: string }>(
  project: Project,
  objects: Target[],
  change: (object: Target) => Attributes,
): Project {
  const chosen = new Map<string, Map<string, Target>>()
  for (const object of objects) {
    chosen.set(object.feature, (chosen.get(object.feature) ?? new Map()).set(object.id, object))
  }
  const features = project.features.map((feature) => {
    const own = chosen.get(feature.id)
    return own ? withAttributes(feature, [...own.keys()], (id) => change(own.get(id) as Target)) : feature
  })
  return { ...project, features }
}
