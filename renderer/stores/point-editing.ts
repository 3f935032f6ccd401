import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import {
  deletePoint,
  fewestPoints,
  insertPoint,
  pointAfter,
  pointCount,
  setTangent,
  toggleCorner,
} from '../../core/geometry/edit-samples.ts'
import type { Samples } from '../../core/geometry/shapes.ts'
import type { Vector } from '../../core/geometry/vector.ts'
import type { Gesture } from '../../core/project/history.ts'
import { reshape } from '../../core/project/reshape.ts'
import { engine } from '../services.ts'
import { useDisplays } from './displays.ts'
import { useNotices } from './notices.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'

/** The points of the selected curve, where that is one drawn or imported point list. */
export const usePointEditing = defineStore('point-editing', () => {
  const project = useProject()
  const selection = useSelection()
  const displays = useDisplays()
  const chosen = ref<number>()

  const target = computed(() => {
    const { feature, objects } = selection
    const shape = objects.length === 1 ? objects[0].shape : undefined
    return feature?.data && shape?.type === 'samples' ? { feature, object: objects[0].id, samples: shape } : undefined
  })
  const samples = computed(() => target.value?.samples)
  /** The tangents and corners that the curve has, given or found. */
  const handles = computed(() => {
    const { feature, object } = target.value ?? {}
    const display = feature && object !== undefined ? displays.displayOf(feature.id, object) : undefined
    return display?.handles.find((entry) => display.ids[entry.object] === object)
  })
  const corners = computed(() => samples.value?.corners ?? handles.value?.corners ?? [])
  const active = computed({
    get: () =>
      samples.value && chosen.value !== undefined && chosen.value < pointCount(samples.value)
        ? chosen.value
        : undefined,
    set: (index) => (chosen.value = index),
  })

  watch(
    () => `${target.value?.feature.id}/${target.value?.object}`,
    () => (chosen.value = undefined),
    { flush: 'sync' },
  )

  /** Corners that were found are pinned by the first edit, so that none comes or goes as a point is dragged. */
  function change(label: string, edit: (samples: Samples) => Samples, gesture?: Gesture): void {
    if (!target.value) return
    const { feature, object, samples: before } = target.value
    const shape = edit({ ...before, corners: before.corners ?? handles.value?.corners })
    project.edit(label, reshape(project.present, feature.id, object, shape), gesture)
  }

  function insert(index: number, point: Vector): void {
    change('Insert point', (before) => insertPoint(before, index, point))
    chosen.value = index
  }

  const insertAfter = (index: number): void => samples.value && insert(index + 1, pointAfter(samples.value, index))

  function remove(index: number): void {
    if (!samples.value) return
    const fewest = fewestPoints(samples.value.closed)
    if (pointCount(samples.value) <= fewest) {
      return useNotices().tell('info', `This curve needs at least ${fewest} points`, [
        'Delete the whole curve instead.',
      ])
    }
    change('Delete point', (before) => deletePoint(before, index))
    chosen.value = undefined
  }

  /** Replaces the points by a table of text, read as a file of points would be. */
  async function paste(text: string): Promise<void> {
    const notices = useNotices()
    const before = samples.value
    const file = { name: 'pasted.txt', bytes: new TextEncoder().encode(text) }
    const answer = await notices.attempt('Pasting', 'The points were not pasted', (watcher) =>
      engine.ask('read', { file, options: { join: true } }, watcher),
    )
    const shape = answer?.result.objects[0]?.shape
    if (!answer || shape?.type !== 'samples' || samples.value !== before) return
    const closed = shape.closed || (!!before?.closed && pointCount(shape) >= fewestPoints(true))
    change('Paste points', () => ({ ...shape, closed }))
    if (answer.warnings.length > 0) notices.tell('warning', 'The points were pasted, with notes', answer.warnings)
  }

  const canToggleClosed = computed(() => !!samples.value && pointCount(samples.value) >= fewestPoints(true))

  return {
    target,
    samples,
    handles,
    corners,
    active,
    canToggleClosed,
    change,
    insert,
    insertAfter,
    remove,
    paste,
    toggleCorner: (index: number) => change('Toggle corner', (before) => toggleCorner(before, index)),
    freeTangent: (index: number) => change('Free tangent', (before) => setTangent(before, index, [0, 0, 0])),
    toggleClosed: () =>
      change(samples.value?.closed ? 'Open curve' : 'Close curve', (before) => ({ ...before, closed: !before.closed })),
  }
})
