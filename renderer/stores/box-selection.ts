import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import type { ModelObject } from '../../core/project/model.ts'
import { frustumOf, objectsWithin, pointsWithin } from '../viewport/frustum.ts'
import type { Pixel } from '../viewport/camera-rig.ts'
import { BATCH_SIZE } from './batches.ts'
import { useDisplays } from './displays.ts'
import { currentPointSet } from './point-set.ts'
import { useProject } from './project.ts'
import { useSection } from './section.ts'
import { useSelection, type Combination } from './selection.ts'
import { useView } from './view.ts'

export interface Box {
  from: Pixel
  to: Pixel
  /** Dragged to the left, it takes what it touches; to the right, what it holds. */
  crossing: boolean
}

/** Selection by a rectangle dragged in the view. */
export const useBoxSelection = defineStore('box-selection', () => {
  const view = useView()
  const selection = useSelection()
  const box = shallowRef<Box>()

  function objectsIn({ from, to, crossing }: Box): ModelObject[] {
    const { model } = useProject()
    const { clipping } = useSection()
    const found: ModelObject[] = []
    for (const display of useDisplays().ordered) {
      const byId = model.get(display.feature)?.byId
      for (const index of objectsWithin(frustumOf(view.rig, from, to, display.origin, clipping), display, crossing)) {
        const object = byId?.get(display.ids[index])
        if (object) found.push(object)
      }
    }
    return found
  }

  /** A box that holds some of the points being edited chooses those. One around them all is meant for objects. */
  function choosePoints({ from, to }: Box, how: Combination): boolean {
    const set = selection.receiver ? undefined : currentPointSet()
    const inside = set ? pointsWithin(frustumOf(view.rig, from, to, [0, 0, 0]), set.points) : []
    if (!set || inside.length === 0 || 3 * inside.length === set.points.length) return false
    const boxed = new Set(inside)
    const others = how === 'replace' ? [] : set.chosen.filter((index) => !boxed.has(index))
    set.choose(how === 'remove' ? others : others.concat(inside))
    return true
  }

  function stretch(from: Pixel, to: Pixel): void {
    box.value = { from, to, crossing: to.x < from.x }
  }

  /** Shift adds to the selection, and Ctrl takes from it. */
  function finish({ shiftKey, ctrlKey, metaKey }: MouseEvent): void {
    const last = box.value
    const how = shiftKey ? 'add' : ctrlKey || metaKey ? 'remove' : 'replace'
    box.value = undefined
    if (!last || choosePoints(last, how)) return
    currentPointSet()?.choose([])
    const objects = objectsIn(last)
    // Finding many objects and showing them are a task each.
    if (objects.length > BATCH_SIZE) setTimeout(() => selection.take(objects, how))
    else selection.take(objects, how)
  }

  return { box, stretch, finish, cancel: (): void => void (box.value = undefined) }
})
