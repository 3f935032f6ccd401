/** Features are called after what they read, until the user says otherwise. */
import { operationNamed } from '../operations/table.ts'
import { featureWithId } from './edits.ts'
import type { Model } from './model.ts'
import type { Feature, Project } from './project.ts'

const MOST_NAMED = 3

/** Whether a feature has the name that it was given, and none of the user's. */
export function hasGivenName({ name, operation }: Feature): boolean {
  const { label } = operationNamed(operation)
  return name.startsWith(label) && /^( of .*)?( \d+)?$/.test(name.slice(label.length))
}

/** What a feature is about: "root" for "Fit of root", so that names do not grow along a chain. */
function subjectOf(feature: Feature): string {
  const subject = hasGivenName(feature) && feature.inputs.length === 1 && / of (.*)/.exec(feature.name)?.[1]
  return subject || (hasGivenName(feature) ? feature.name.replace(/ of .*/, '') : feature.name)
}

/** As "Fit of root", "Loft of root, middle, tip" or "Offset of part of plan". */
export function nameFor(
  project: Project,
  model: Model,
  { operation, inputs }: Pick<Feature, 'operation' | 'inputs'>,
): string {
  const { label } = operationNamed(operation)
  const names = inputs.flatMap(({ feature, objects }) => {
    const source = featureWithId(project, feature)
    if (!source) return []
    if (!objects) return subjectOf(source)
    if (objects.length > MOST_NAMED) return `part of ${subjectOf(source).replace(/^part of /, '')}`
    return objects.map(
      (id) => source.attributes?.[id]?.name ?? model.get(feature)?.byId.get(id)?.name ?? subjectOf(source),
    )
  })
  if (names.length === 0) return label
  return `${label} of ${names.length > MOST_NAMED ? `${names[0]} … ${names.at(-1)}` : names.join(', ')}`
}

/** After an edit of names or inputs, the features that were called after theirs are so again. */
export function followNames(before: Project, after: Project, model: Model): Project {
  const next = { ...after, features: [...after.features] }
  after.features.forEach((feature, at) => {
    const old = featureWithId(before, feature.id)
    if (old?.name !== feature.name || feature.inputs.length === 0) return
    const given = nameFor(before, model, old)
    const count = feature.name.startsWith(given) ? feature.name.slice(given.length) : undefined
    if (count === undefined || !/^( \d+)?$/.test(count)) return
    const name = nameFor(next, model, feature) + count
    if (name !== feature.name) next.features[at] = { ...feature, name }
  })
  return next
}
