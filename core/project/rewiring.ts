/** Changing what a feature reads. */
import { Refusal } from '../task/refusal.ts'
import { dependentsOf, featureWithId, updateFeatures } from './edits.ts'
import { fullId } from './identity.ts'
import type { Feature, Project, Reference } from './project.ts'

/** Gives a feature other inputs. It and its dependents move down the list as far as they must to come after them. */
export function setInputs(project: Project, id: string, inputs: Reference[]): Project {
  const downstream = new Set([id, ...dependentsOf(project, [id]).map((feature) => feature.id)])
  const circular = inputs.find(({ feature }) => downstream.has(feature))
  if (circular) {
    const [own, other] = [id, circular.feature].map((each) => featureWithId(project, each)?.name)
    const cause = circular.feature === id ? 'cannot read itself' : `cannot read “${other}”, which is made from it`
    throw new Refusal(`“${own}” ${cause}. Choose another input.`)
  }
  const { features } = updateFeatures(project, [id], { inputs })
  const end = features.findLastIndex((feature) => inputs.some((input) => input.feature === feature.id)) + 1
  const part = (moving: boolean): Feature[] =>
    features.slice(0, end).filter((feature) => downstream.has(feature.id) === moving)
  return { ...project, features: [...part(false), ...part(true), ...features.slice(end)] }
}

/**
 * What a feature makes from the input `to` takes the place of what it made from `from`, both by their full ids. So its
 * name, its placement and whatever is built on it stay.
 */
export function succeed(project: Project, id: string, from: string, to: string): Project {
  const [old, fresh] = [from, to].map((source) => `/${fullId(id, source)}#`)
  const renamed = (feature: string) => (object: string) =>
    `/${fullId(feature, object)}`.replace(old, () => fresh).slice(feature.length + 2)
  const touched = new Set([id, ...dependentsOf(project, [id]).map((feature) => feature.id)])
  const features = project.features.map((feature) => {
    if (!touched.has(feature.id)) return feature
    const inputs = feature.inputs.map((input) =>
      input.objects ? { ...input, objects: input.objects.map(renamed(input.feature)) } : input,
    )
    const entries = Object.entries(feature.attributes ?? {}).map(([key, own]) => [renamed(feature.id)(key), own])
    return { ...feature, inputs, attributes: Object.fromEntries(entries) }
  })
  return { ...project, features }
}
