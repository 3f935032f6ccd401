import { defineStore } from 'pinia'
import { computed, ref } from 'vue'
import { updateObjects } from '../../core/project/edits.ts'
import type { Gesture } from '../../core/project/history.ts'
import { renameLayer, updateLayer } from '../../core/project/layers.ts'
import { DEFAULT_LAYER, layerOf, type FeatureObjects } from '../../core/project/model.ts'
import type { Layer } from '../../core/project/project.ts'
import { useProject } from './project.ts'
import { useSelection, type Combination } from './selection.ts'

export interface LayerRow extends Layer {
  count: number
}

const tallies = new WeakMap<FeatureObjects, Map<string, number>>()

function tallyOf(objects: FeatureObjects): Map<string, number> {
  let tally = tallies.get(objects)
  if (tally) return tally
  tallies.set(objects, (tally = new Map()))
  for (const { layer = DEFAULT_LAYER } of objects.list) tally.set(layer, (tally.get(layer) ?? 0) + 1)
  return tally
}

const byName = new Intl.Collator('en', { numeric: true })

/** The layers that hold objects, and their settings. */
export const useLayers = defineStore('layers', () => {
  const project = useProject()
  const selection = useSelection()
  /** The layer whose name is being edited. */
  const renaming = ref<string>()

  const rows = computed((): LayerRow[] => {
    const counts = new Map<string, number>()
    for (const objects of project.model.values()) {
      for (const [name, count] of tallyOf(objects)) counts.set(name, (counts.get(name) ?? 0) + count)
    }
    return [...counts]
      .sort(([a], [b]) => byName.compare(a, b))
      .map(([name, count]) => ({ ...layerOf(project.present, { layer: name }), name, count }))
  })

  function select(names: string[], how?: Combination): void {
    const wanted = new Set(names)
    selection.take(
      project.shown.filter(({ layer = DEFAULT_LAYER }) => wanted.has(layer)),
      how,
    )
  }

  function update(label: string, name: string, change: Omit<Layer, 'name'>, gesture?: Gesture): void {
    project.edit(label, updateLayer(project.present, name, change), gesture)
    // What is selected is drawn even if it is hidden.
    if (change.hidden || change.locked)
      selection.selectObjects(selection.objects.filter(({ layer = DEFAULT_LAYER }) => layer !== name))
  }

  function rename(from: string, text: string): void {
    const to = text.trim()
    if (to && to !== from) project.edit('Rename layer', renameLayer(project.present, project.model, from, to))
  }

  /** Puts the selection on a new layer, and asks for its name. */
  function add(): void {
    const taken = new Set([...rows.value, ...(project.present.layers ?? [])].map(({ name }) => name))
    let count = 1
    while (taken.has(`Layer ${count}`)) count++
    const layer = (renaming.value = `Layer ${count}`)
    project.edit(
      'New layer',
      updateObjects(project.present, selection.objects, () => ({ layer })),
    )
  }

  return { rows, renaming, select, update, rename, add }
})
