/** What is to be drawn, in batches, so that an edit of a large drawing redraws only the batches that it touches. */
import type { GeometryObject } from '../../core/geometry/object.ts'
import { isShown, shownOf, type FeatureObjects, type ModelObject } from '../../core/project/model.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'

export const BATCH_SIZE = 1000

export type Drawn = GeometryObject & { id: string }

export interface Batch {
  key: string
  feature: string
  objects: Drawn[]
}

const whole = new WeakMap<FeatureObjects, Batch[]>()

function split(feature: string, list: ModelObject[], drawn?: (object: ModelObject) => boolean): Batch[] {
  const batches: Batch[] = []
  for (let start = 0; start < list.length; start += BATCH_SIZE) {
    const all = list.slice(start, start + BATCH_SIZE)
    const objects = drawn ? all.filter(drawn) : all
    if (objects.length > 0) batches.push({ key: start ? `${feature} ${start}` : feature, feature, objects })
  }
  return batches
}

/** What shows, what is selected, and the hidden inputs of a feature that has no result to show in their place. */
export function batchesToDraw(): Batch[] {
  const { present, model, activities, results, objectsOf } = useProject()
  const selection = useSelection()
  const barren = present.features.filter(
    ({ id, visible }) => visible && !results[id]?.objects.length && !activities[id]?.preview,
  )
  const standIns = new Set(barren.flatMap(({ inputs }) => inputs.flatMap(objectsOf)))
  return present.features.flatMap(({ id, visible, name }) => {
    const preview = activities[id]?.preview
    if (preview && (visible || selection.has(id)))
      return [{ key: id, feature: id, objects: [{ id: '', name, shape: preview }] }]
    const objects = model.get(id)
    if (!objects) return []
    if (shownOf(present, objects).length < objects.list.length) {
      const [selected, chosen] = [selection.has(id), selection.chosen.get(id)]
      const isChosen = (each: ModelObject): boolean => selected && (chosen?.has(each.id) ?? true)
      return split(id, objects.list, (each) => isShown(present, each) || isChosen(each) || standIns.has(each))
    }
    if (!whole.has(objects)) whole.set(objects, split(id, objects.list))
    return whole.get(objects) ?? []
  })
}
