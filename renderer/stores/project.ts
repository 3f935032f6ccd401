import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import { emptyProject, featureWithId, updateFeatures } from '../../core/project/edits.ts'
import * as steps from '../../core/project/history.ts'
import { modelOf, objectsOf, shownObjects, type Model } from '../../core/project/model.ts'
import type { Feature, Project, Reference } from '../../core/project/project.ts'
import { Recomputer, type Computation, type Results } from '../engine/recomputer.ts'
import { engine } from '../services.ts'
import { useNotices } from './notices.ts'

/** The open project, its undo history and its results. Bulk data stays in shallow refs, out of Vue's reactivity. */
export const useProject = defineStore('project', () => {
  const history = shallowRef(steps.historyOf(emptyProject()))
  const computation = shallowRef<Computation>({ results: {}, outdated: new Set(), activities: {} })
  const recomputer = new Recomputer(engine, (next) => (computation.value = next))
  const present = computed(() => history.value.present)
  const results = computed(() => computation.value.results)
  const model = computed<Model>((previous) => modelOf(present.value, results.value, previous))

  function go(next: steps.History): void {
    history.value = next
    recomputer.follow(next.present)
  }

  /** The one route for every edit. */
  function edit(label: string, next: Project, gesture?: steps.Gesture): void {
    go(steps.record(history.value, label, next, gesture))
  }

  function update(label: string, ids: string[], change: Partial<Feature>, gesture?: steps.Gesture): void {
    edit(label, updateFeatures(present.value, ids, change), gesture)
  }

  function load(project: Project, saved: Results): void {
    useNotices().clear()
    history.value = steps.historyOf(project)
    recomputer.load(project, saved)
  }

  return {
    present,
    results,
    features: computed(() => present.value.features),
    units: computed(() => present.value.units),
    outdated: computed(() => computation.value.outdated),
    activities: computed(() => computation.value.activities),
    undoLabel: computed(() => history.value.past.at(-1)?.label),
    redoLabel: computed(() => history.value.future.at(-1)?.label),
    feature: (id: string) => featureWithId(present.value, id),
    model,
    shown: computed(() => shownObjects(present.value, model.value)),
    objectsOf: (reference: Reference) => objectsOf(model.value, reference),
    edit,
    update,
    load,
    abandon: (gesture: steps.Gesture) => go(steps.abandon(history.value, gesture)),
    undo: () => go(steps.undo(history.value)),
    redo: () => go(steps.redo(history.value)),
    durationOf: (id: string) => recomputer.durations.get(id) ?? 0,
    cancel: () => recomputer.cancel(),
    retry: (ids: string[]) => recomputer.retry(ids),
  }
})
