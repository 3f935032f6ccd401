import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import { isShown, referencesTo, type ModelObject } from '../../core/project/model.ts'
import type { Reference } from '../../core/project/project.ts'
import { useProject } from './project.ts'

/** A computed list that keeps its identity while its items do, so that what watches it is left in peace. */
export function sameListOr<Item>(previous: Item[] | undefined, next: Item[]): Item[] {
  return previous?.length === next.length && previous.every((item, index) => item === next[index]) ? previous : next
}

/** What is selected, in the order of picking, which is the order of an operation's inputs. */
export const useSelection = defineStore('selection', () => {
  const project = useProject()
  const picked = shallowRef<Reference[]>([])
  const references = computed<Reference[]>((previous) =>
    sameListOr(
      previous,
      picked.value.filter(({ feature }) => project.feature(feature)),
    ),
  )
  const ids = computed(() => references.value.map(({ feature }) => feature))
  const objects = computed<ModelObject[]>((previous) =>
    sameListOr(previous, references.value.flatMap(project.objectsOf)),
  )
  /** The feature whose properties are shown: the only one selected. */
  const feature = computed(() => (ids.value.length === 1 ? project.feature(ids.value[0]) : undefined))

  const chosen = computed(
    () => new Map(references.value.map(({ feature, objects }) => [feature, objects && new Set(objects)])),
  )

  function has(id: string, object?: string): boolean {
    return chosen.value.has(id) && (object === undefined || (chosen.value.get(id)?.has(object) ?? true))
  }

  /** A feature stands for those of its objects that show, or for all if none does. */
  function referenceTo(feature: string): Reference {
    const shown = project.objectsOf({ feature }).filter((object) => isShown(project.present, object))
    return referencesTo(project.model, shown)[0] ?? { feature }
  }

  /** Selects a feature or one of its objects; or, with `extend`, adds it to the selection or takes it out. */
  function pick(id: string, object?: string, extend = false): void {
    const kept = extend ? references.value : []
    const others = kept.filter(({ feature }) => feature !== id)
    const current = kept.find(({ feature }) => feature === id)
    if (object === undefined) {
      picked.value = current ? others : [...others, referenceTo(id)]
      return
    }
    const before = current ? project.objectsOf(current).map((each) => each.id) : []
    const after = before.includes(object) ? before.filter((each) => each !== object) : [...before, object]
    picked.value = [...others, ...referencesTo(project.model, project.objectsOf({ feature: id, objects: after }))]
  }

  const select = (featureIds: string[]): void => void (picked.value = featureIds.map(referenceTo))
  const selectObjects = (list: ModelObject[]): void => void (picked.value = referencesTo(project.model, list))

  return { references, ids, objects, feature, has, pick, select, selectObjects }
})
