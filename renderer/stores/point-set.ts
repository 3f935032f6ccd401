import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import { mapPoints, mapVectors, type Affine } from '../../core/geometry/affine.ts'
import { normalize, vectorAt } from '../../core/geometry/vector.ts'
import type { Gesture } from '../../core/project/history.ts'
import { useControlPoints } from './control-points.ts'
import { usePointEditing } from './point-editing.ts'
import { useView } from './view.ts'

/** Points that a box chooses and the gumball moves, in place of objects. */
export interface PointSet {
  /** Three coordinates each. */
  points: ArrayLike<number>
  chosen: number[]
  choose(indices: number[]): void
  /** The function that it gives maps the chosen points from where they are now. */
  startMove(): (map: Affine, gesture: Gesture) => void
}

/** The points of the selected point list, of which several may be chosen. A lone one is the editor's active point. */
const useListedPoints = defineStore('listed-points', () => {
  const editing = usePointEditing()
  const several = shallowRef<number[]>([])
  const chosen = computed(() => (editing.active === undefined ? several.value : [editing.active]))
  watch(
    () => [editing.target?.feature.id, editing.target?.object, editing.samples?.points.length, editing.active].join(),
    () => (several.value = []),
    { flush: 'sync' },
  )

  function choose(indices: number[]): void {
    editing.active = indices.length === 1 ? indices[0] : undefined
    several.value = indices.length > 1 ? indices : []
  }

  function startMove(): ReturnType<PointSet['startMove']> {
    const [before, indices] = [editing.samples, chosen.value]
    return (map, gesture) => {
      if (!before) return
      const [points, tangents] = [before.points.slice(), before.tangents?.slice()]
      const [moved, turned] = [mapPoints(map, points), tangents && mapVectors(map, tangents)]
      for (const index of indices) {
        points.set(vectorAt(moved, index), 3 * index)
        if (turned) tangents?.set(normalize(vectorAt(turned, index)), 3 * index)
      }
      editing.change('Move points', (samples) => ({ ...samples, points, ...(tangents && { tangents }) }), gesture)
    }
  }

  const set = computed<PointSet | undefined>(() =>
    editing.samples && editing.handles && useView().settings.points
      ? { points: editing.samples.points, chosen: chosen.value, choose, startMove }
      : undefined,
  )
  return { set }
})

export const currentPointSet = (): PointSet | undefined => useControlPoints().set ?? useListedPoints().set
