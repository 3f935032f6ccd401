import { shallowRef } from 'vue'
import type { Vector } from '../../core/geometry/vector.ts'
import type { Operation } from '../../core/operations/operation.ts'
import { resolveValues, type Values } from '../../core/operations/parameters.ts'
import { addFeature, updateFeatures } from '../../core/project/edits.ts'
import { useSelection } from '../stores/selection.ts'
import { useView } from '../stores/view.ts'
import { draftOf } from './draft.ts'
import type { Placing, Step } from './primitive-steps.ts'
import type { Tool } from './tool.ts'

/**
 * Places a primitive by clicks. It is there from the start with its defaults, so that its properties can be typed
 * instead; that, Enter or any other command leaves it as it is.
 */
export function primitiveTool(operation: Operation, steps: Step[], done: () => void): Tool {
  const [view, selection] = [useView(), useSelection()]
  const draft = draftOf(operation.label)
  const added = addFeature(draft.base, { name: operation.label, operation: operation.id })
  const { id } = added.features[added.features.length - 1]
  const taken = shallowRef<{ point: Vector; values: Values }[]>([])
  const pointer = shallowRef<Vector>()
  let axis = view.settings.planeAxis
  let hovered: Values = {}

  const step = (): Step => steps[taken.value.length]
  const settled = (): Values => Object.assign({}, ...taken.value.map(({ values }) => values))
  const show = (): void => draft.show(updateFeatures(added, [id], { parameters: { ...settled(), ...hovered } }))

  function placing(point: Vector = [0, 0, 0]): Placing {
    if (taken.value.length === 0) axis = view.settings.planeAxis
    const values = { ...resolveValues(operation.parameters, {}), ...settled(), ...hovered }
    return { origin: taken.value[0]?.point ?? point, axis, values }
  }

  function advance(point: Vector, values: Values | undefined): void {
    if (!values) throw new Error(`That gives the ${operation.label.toLowerCase()} no valid size.`)
    resolveValues(operation.parameters, values)
    taken.value = [...taken.value, { point, values }]
    hovered = {}
    show()
    if (!step()) done()
  }

  /** One that was not placed may lie outside the view. */
  function bringIntoView(): void {
    if (taken.value.length === 0) view.framePending = added.features.length === 1 ? 'best side' : 'as it stands'
  }

  show()
  selection.select([id])
  view.tab = 'properties'
  return {
    label: operation.label,
    prompt: () => `${step()?.prompt}. Enter takes the rest as it is.`,
    points: () => taken.value.map(({ point }) => point),
    guide: () => taken.value[0] && { base: taken.value[0].point, axis: step()?.upright ? axis : undefined },
    sketch: () => (taken.value[0] && pointer.value ? [[taken.value[0].point, pointer.value]] : []),
    ownFeature: () => id,
    hover(place) {
      pointer.value = place?.point
      hovered = place ? (step().at(place.point, placing(place.point)) ?? hovered) : {}
      show()
    },
    take: ({ point }) => advance(point, step().at(point, placing(point))),
    takeNumber(value) {
      const { typed } = step()
      if (typed) advance(placing().origin, typed(value, placing()))
      return !!typed
    },
    back() {
      taken.value = taken.value.slice(0, -1)
      hovered = {}
      show()
    },
    finish() {
      hovered = {}
      if (!draft.isOvertaken()) show()
      bringIntoView()
    },
    cancel: draft.cancel,
    isOvertaken: () => draft.isOvertaken() || selection.feature?.id !== id,
  }
}
