import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import { kindOf } from '../../core/geometry/shapes.ts'
import { operationNamed } from '../../core/operations/table.ts'
import { setAttributes } from '../../core/project/edits.ts'
import { fullId } from '../../core/project/identity.ts'
import { referencesTo, type ModelObject } from '../../core/project/model.ts'
import { followNames } from '../../core/project/naming.ts'
import type { Project, Reference } from '../../core/project/project.ts'
import { setInputs, succeed } from '../../core/project/rewiring.ts'
import { Refusal } from '../../core/task/refusal.ts'
import { counted } from '../numbers.ts'
import { useNotices } from './notices.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'

/** More objects than this from one feature are listed as one input. */
const MOST_LISTED = 24

export interface InputRow {
  reference: Reference
  name: string
}

/** The inputs of the selected feature, and edits of them. */
export const useInputEditing = defineStore('input-editing', () => {
  const project = useProject()
  const selection = useSelection()
  /** The row that the next pick replaces; one past the last to add. */
  const picking = shallowRef<number>()

  const rows = computed(() =>
    (selection.feature?.inputs ?? []).flatMap((reference): InputRow[] => {
      const objects = project.objectsOf(reference)
      const name = project.feature(reference.feature)?.name ?? ''
      if (objects.length > MOST_LISTED) return [{ reference, name: `${name} (${counted(objects.length, 'object')})` }]
      if (!reference.objects && objects.length <= 1) return [{ reference, name }]
      return (reference.objects ?? objects.map(({ id }) => id)).map((id) => ({
        reference: { feature: reference.feature, objects: [id] },
        name: objects.find((object) => object.id === id)?.name ?? `Gone from ${name}`,
      }))
    }),
  )
  const needs = computed(() => selection.feature && operationNamed(selection.feature.operation).inputs)
  const count = computed(() =>
    rows.value.reduce((sum, row) => sum + Math.max(1, project.objectsOf(row.reference).length), 0),
  )
  const canAdd = computed(() => count.value < (needs.value?.max ?? Infinity))
  const canRemove = computed(() => rows.value.length > 1 && count.value > (needs.value?.min ?? 1))

  /** Replaces `length` rows from `index`. Inputs that the result stands in for are hidden, and shown once they leave. */
  function splice(
    label: string,
    index: number,
    length: number,
    added: Reference[],
    then = (next: Project) => next,
  ): void {
    const { feature } = selection
    if (!feature) return
    const inputs = rows.value.map(({ reference }) => reference)
    const left = inputs.splice(index, length, ...added).filter((reference) => !added.includes(reference))
    let next = setInputs(project.present, feature.id, inputs)
    const { replacesInputs } = operationNamed(feature.operation)
    if (replacesInputs === true || (replacesInputs && index === 0)) {
      next = setAttributes(setAttributes(next, left, { visible: true }), added, { visible: false })
    }
    project.edit(label, followNames(project.present, then(next), project.model))
  }

  function take(picked: ModelObject[]): void {
    const [index, { feature }] = [picking.value, selection]
    if (picked.length === 0 || index === undefined || !feature) return
    const old = rows.value[index] ? project.objectsOf(rows.value[index].reference) : []
    const objects = picked.filter(({ shape }) => needs.value?.kinds.includes(kindOf(shape)))
    const inherit = (next: Project): Project =>
      old.length === 1 && objects.length === 1
        ? succeed(next, feature.id, fullId(old[0].feature, old[0].id), fullId(objects[0].feature, objects[0].id))
        : next
    try {
      if (objects.length === 0)
        throw new Refusal(`“${feature.name}” takes ${needs.value?.prompt}. Choose another input.`)
      splice(rows.value[index] ? 'Replace input' : 'Add input', index, 1, referencesTo(project.model, objects), inherit)
      picking.value = undefined
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      useNotices().tell('error', 'The input was not changed', [error.message])
    }
  }

  watch(picking, (index) => (selection.receiver = index === undefined ? undefined : take), { flush: 'sync' })
  watch(
    () => selection.feature?.id,
    () => (picking.value = undefined),
  )

  const remove = (index: number): void => splice('Remove input', index, 1, [])
  /** Exchanges a row with the next. */
  const swap = (index: number): void =>
    splice('Reorder inputs', index, 2, [rows.value[index + 1].reference, rows.value[index].reference])

  return { rows, picking, canAdd, canRemove, remove, swap }
})
