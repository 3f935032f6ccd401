import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { PartKind } from '../../core/engine/view/solid-parts.ts'
import type { Values } from '../../core/operations/parameters.ts'
import { useQuery } from '../engine/use-query.ts'
import { useSelection } from './selection.ts'

export interface Part {
  kind: PartKind
  index: number
}

/** The faces or the edges that are picked on the selected solid. They go when it changes or is no longer selected. */
export const useSolidParts = defineStore('solid-parts', () => {
  const selection = useSelection()
  const picked = shallowRef<{ kind: PartKind; indices: number[] }>()
  const owner = computed(() =>
    selection.objects.length === 1 && selection.objects[0].shape.type === 'solid' ? selection.objects[0] : undefined,
  )
  const solid = computed(() => (owner.value?.shape.type === 'solid' ? owner.value.shape : undefined))
  const clear = (): void => void (picked.value = undefined)
  watch(solid, clear, { flush: 'sync' })
  const figures = useQuery('parts', () => solid.value && picked.value && { solid: solid.value, ...picked.value })

  /** With `extend`, it joins the picked ones of its kind, or leaves them. */
  function pick({ kind, index }: Part, extend: boolean): void {
    const before = extend && picked.value?.kind === kind ? picked.value.indices : []
    const indices = before.includes(index) ? before.filter((each) => each !== index) : [...before, index]
    picked.value = indices.length > 0 ? { kind, indices } : undefined
  }

  /** What the picked parts give to the operation that extracts their kind. */
  function valuesFor(operation: string): Values {
    return picked.value && operation === `${picked.value.kind}s`
      ? { only: picked.value.indices.map((index) => index + 1) }
      : {}
  }

  return { owner, picked, figures, pick, clear, valuesFor }
})
