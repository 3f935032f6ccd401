import { updateObjects } from './edits.ts'
import { DEFAULT_LAYER, layerOf, type Model } from './model.ts'
import type { Layer, Project } from './project.ts'

export function updateLayer(project: Project, name: string, change: Omit<Layer, 'name'>): Project {
  const others = project.layers?.filter((layer) => layer.name !== name) ?? []
  return { ...project, layers: [...others, { ...layerOf(project, { layer: name }), ...change, name }] }
}

/** Moves all of a layer to another name. If that layer exists, the two become one, with its settings. */
export function renameLayer(project: Project, model: Model, from: string, to: string): Project {
  const all = [...model.values()].flatMap(({ list }) => list)
  const exists = !!layerOf(project, { layer: to }) || all.some(({ layer = DEFAULT_LAYER }) => layer === to)
  const layers = project.layers?.flatMap((layer) =>
    layer.name !== from ? layer : exists ? [] : { ...layer, name: to },
  )
  const members = all.filter(({ layer = DEFAULT_LAYER }) => layer === from)
  return updateObjects({ ...project, layers }, members, () => ({ layer: to }))
}
