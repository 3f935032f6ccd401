import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import { isLocked, referencesTo, shownOf, type ModelObject } from '../../core/project/model.ts'
import type { Reference } from '../../core/project/project.ts'
import { useProject } from './project.ts'

/** A computed list that keeps its identity while its items do, so that what watches it is left in peace. */
export function sameListOr<Item>(previous: Item[] | undefined, next: Item[]): Item[] {
  return previous?.length === next.length && previous.every((item, index) => item === next[index]) ? previous : next
}

const sameReference = (a: Reference, b: Reference): boolean =>
  a.feature === b.feature &&
  (a.objects && b.objects ? sameListOr(a.objects, b.objects) === a.objects : a.objects === b.objects)

/** How newly chosen objects join the selection. */
export type Combination = 'replace' | 'add' | 'remove'

/** What is selected, in the order of picking, which is the order of an operation's inputs. */
export const useSelection = defineStore('selection', () => {
  const project = useProject()
  const picked = shallowRef<Reference[]>([])
  /** While this is set it takes what the user picks, and the selection stays. */
  const receiver = shallowRef<(objects: ModelObject[]) => void>()

  function unlocked(reference: Reference): Reference[] {
    if (!project.present.layers?.some(({ locked }) => locked)) return [reference]
    const all = project.objectsOf(reference)
    const free = all.filter((object) => !isLocked(project.present, object))
    return free.length === all.length ? [reference] : referencesTo(project.model, free)
  }

  const references = computed<Reference[]>((previous) => {
    const next = picked.value.filter(({ feature }) => project.feature(feature)).flatMap(unlocked)
    return previous?.length === next.length && previous.every((each, at) => sameReference(each, next[at]))
      ? previous
      : next
  })
  const ids = computed(() => references.value.map(({ feature }) => feature))
  const objects = computed<ModelObject[]>((previous) =>
    sameListOr(previous, ([] as ModelObject[]).concat(...references.value.map(project.objectsOf))),
  )
  /** The feature whose properties are shown: the only one selected. */
  const feature = computed(() => (ids.value.length === 1 ? project.feature(ids.value[0]) : undefined))
  /** The ids of each selected feature's objects; undefined for all of them. */
  const chosen = computed(
    () => new Map(references.value.map(({ feature, objects }) => [feature, objects && new Set(objects)])),
  )

  function has(id: string, object?: string): boolean {
    return chosen.value.has(id) && (object === undefined || (chosen.value.get(id)?.has(object) ?? true))
  }

  /** A feature stands for those of its objects that show, or for all if none does. */
  function referenceTo(feature: string): Reference {
    return referencesTo(project.model, shownOf(project.present, project.model.get(feature)))[0] ?? { feature }
  }

  /** Selects a feature or one of its objects; or, with `extend`, adds it to the selection or takes it out. */
  function pick(id: string, object?: string, extend = false): void {
    const reference = object === undefined ? referenceTo(id) : { feature: id, objects: [object] }
    if (object !== undefined || receiver.value) {
      return take(project.objectsOf(reference), !extend ? 'replace' : has(id, object) ? 'remove' : 'add')
    }
    const others = extend ? references.value.filter(({ feature }) => feature !== id) : []
    picked.value = extend && has(id) ? others : [...others, reference]
  }

  /** Takes objects that the user chose. */
  function take(list: ModelObject[], how: Combination = 'replace'): void {
    if (receiver.value) return receiver.value(list)
    if (how === 'replace') return selectObjects(list)
    if (how === 'add') return selectObjects(objects.value.concat(list.filter(({ feature, id }) => !has(feature, id))))
    const taken = new Set(list)
    selectObjects(objects.value.filter((object) => !taken.has(object)))
  }

  const select = (featureIds: string[]): void => void (picked.value = featureIds.map(referenceTo))
  const selectObjects = (list: ModelObject[]): void => void (picked.value = referencesTo(project.model, list))

  return { references, ids, objects, feature, chosen, receiver, has, pick, take, select, selectObjects, referenceTo }
})
