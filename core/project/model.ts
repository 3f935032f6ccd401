/** The objects of a project as the user has them: results, with their names, layers, colours and places. */
import type { GeometryObject } from '../geometry/object.ts'
import { kindOf } from '../geometry/shapes.ts'
import { idAt, sourceOf } from './identity.ts'
import { placed } from './placement.ts'
import type { Feature, FeatureResult, Layer, Project, Reference } from './project.ts'

export interface ModelObject extends GeometryObject {
  id: string
  feature: string
  /** Its own visibility. It shows if its layer does too. */
  visible: boolean
  /** The name that it was made with. */
  givenName: string
}

export interface FeatureObjects {
  list: ModelObject[]
  byId: Pick<Map<string, ModelObject>, 'get'>
  /** The index of each id in the list. */
  places: Map<string, number>
  /** All that they were derived from, compared by identity. */
  basis: unknown[]
}

/** By feature. */
export type Model = Map<string, FeatureObjects>

/** The layer of objects that name none, as in DXF. */
export const DEFAULT_LAYER = '0'

const compared = ['shape', 'figures', 'name', 'layer', 'color', 'visible'] as const

/** What an object is not told, it takes from the input that it was made from, so renaming recomputes nothing. */
function dressed(made: GeometryObject, id: string, feature: Feature, model: Model): ModelObject {
  const own = feature.attributes?.[id]
  const from = sourceOf(id)
  const source = from && model.get(from[0])?.byId.get(from[1])
  const alike = source && kindOf(source.shape) === kindOf(made.shape) ? source : undefined
  const named = source && made.name.startsWith(source.givenName)
  return {
    ...placed(made, own?.placement),
    id,
    feature: feature.id,
    givenName: made.name,
    name: own?.name ?? (named ? source.name + made.name.slice(source.givenName.length) : made.name),
    layer: own?.layer ?? alike?.layer ?? made.layer,
    color: own?.color ?? feature.color ?? alike?.color ?? made.color,
    visible: own?.visible ?? feature.visible,
  }
}

type Listed = Omit<FeatureObjects, 'basis'>

const keptOr = (old: ModelObject | undefined, object: ModelObject): ModelObject =>
  old && compared.every((name) => old[name] === object[name]) ? old : object

function listed(before: Listed | undefined, feature: Feature, made: GeometryObject[] = [], model: Model): Listed {
  const list: ModelObject[] = []
  const places = new Map<string, number>()
  made.forEach((each, index) => {
    const id = idAt(made, index)
    if (feature.attributes?.[id]?.deleted) return
    places.set(id, list.length)
    list.push(keptOr(before?.byId.get(id), dressed(each, id, feature, model)))
  })
  return { list, places, byId: indexOf(list, places) }
}

const indexOf = (list: ModelObject[], places: Map<string, number>): Listed['byId'] => ({
  get: (id) => list[places.get(id) ?? -1],
})

/** After a change of attributes alone, only the objects concerned are touched. Undefined if any is deleted. */
function retouched(
  before: FeatureObjects,
  feature: Feature,
  made: GeometryObject[] = [],
  model: Model,
): Listed | undefined {
  const { places } = before
  if (places.size !== made.length) return undefined
  const list = before.list.slice()
  const [earlier = {}, now = {}] = [before.basis[1] as Feature['attributes'], feature.attributes]
  for (const id of [...Object.keys(now), ...Object.keys(earlier).filter((each) => !now[each])]) {
    const place = places.get(id)
    if (now[id]?.deleted) return undefined
    if (place !== undefined && now[id] !== earlier[id])
      list[place] = keptOr(list[place], dressed(made[place], id, feature, model))
  }
  return { list, places, byId: indexOf(list, places) }
}

/** Whatever is as it was in `previous` keeps its identity. */
export function modelOf(project: Project, results: Record<string, FeatureResult | undefined>, previous?: Model): Model {
  const model: Model = new Map()
  for (const feature of project.features) {
    const { id, attributes, visible, color, inputs } = feature
    const made = results[id]?.objects
    const basis = [made, attributes, visible, color, ...inputs.map((input) => model.get(input.feature))]
    const before = previous?.get(id)
    if (before?.basis.length === basis.length && before.basis.every((item, at) => item === basis[at])) {
      model.set(id, before)
      continue
    }
    const retouching = before?.basis.every((item, at) => at === 1 || item === basis[at])
    const list = before && retouching ? retouched(before, feature, made, model) : undefined
    model.set(id, { ...(list ?? listed(before, feature, made, model)), basis })
  }
  return model
}

export function objectsOf(model: Model, { feature, objects }: Reference): ModelObject[] {
  const all = model.get(feature)
  return (objects ? objects.map((id) => all?.byId.get(id)).filter((each) => each !== undefined) : all?.list) ?? []
}

/** References to these objects, by feature. One to all the objects of a feature, in their order, is to the feature. */
export function referencesTo(model: Model, objects: ModelObject[]): Reference[] {
  const ids = new Map<string, string[]>()
  for (const { feature, id } of objects) if (!ids.get(feature)?.push(id)) ids.set(feature, [id])
  return [...ids].map(([feature, chosen]) => {
    const all = model.get(feature)?.list
    const whole = all?.length === chosen.length && all.every(({ id }, index) => id === chosen[index])
    return whole ? { feature } : { feature, objects: chosen }
  })
}

const layersByName = new WeakMap<Layer[], Map<string, Layer>>()

/** The settings of an object's layer. A layer that has none is visible, free and without colour. */
export function layerOf(
  { layers }: Project,
  { layer = DEFAULT_LAYER }: Pick<GeometryObject, 'layer'>,
): Layer | undefined {
  if (layers && !layersByName.has(layers)) layersByName.set(layers, new Map(layers.map((each) => [each.name, each])))
  return layers && layersByName.get(layers)?.get(layer)
}

export const isShown = (project: Project, object: ModelObject): boolean =>
  object.visible && !layerOf(project, object)?.hidden
export const isLocked = (project: Project, object: ModelObject): boolean => !!layerOf(project, object)?.locked

const shownLists = new WeakMap<FeatureObjects, { layers?: Layer[]; list: ModelObject[] }>()

export function shownOf(project: Project, objects: FeatureObjects | undefined): ModelObject[] {
  if (!objects) return []
  const known = shownLists.get(objects)
  if (known && known.layers === project.layers) return known.list
  const list = objects.list.filter((object) => isShown(project, object))
  shownLists.set(objects, { layers: project.layers, list })
  return list
}

export const shownObjects = (project: Project, model: Model): ModelObject[] =>
  [...model.values()].flatMap((objects) => shownOf(project, objects))

/** An object as it leaves the project: without its identity, and in its layer's colour if it has none. */
export function exported(project: Project, object: ModelObject): GeometryObject {
  const { name, shape, figures, layer, filled, faint, color = layerOf(project, object)?.color } = object
  const rest = Object.entries({ figures, layer, color, filled, faint }).filter(([, value]) => value !== undefined)
  return { name, shape, ...Object.fromEntries(rest) }
}
