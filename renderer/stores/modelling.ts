import { defineStore } from 'pinia'
import { computed } from 'vue'
import { isCurve, kindOf, type ShapeKind } from '../../core/geometry/shapes.ts'
import { replacedAmong, type Operation } from '../../core/operations/operation.ts'
import type { Values } from '../../core/operations/parameters.ts'
import { deleteObjects } from '../../core/project/deletion.ts'
import { addFeature, setAttributes, updateFeatures, updateObjects } from '../../core/project/edits.ts'
import type { Gesture } from '../../core/project/history.ts'
import { DEFAULT_LAYER, type ModelObject } from '../../core/project/model.ts'
import { followNames, nameFor } from '../../core/project/naming.ts'
import type { Feature, Reference } from '../../core/project/project.ts'
import { counted } from '../numbers.ts'
import { focusParameters } from '../panels/focus.ts'
import { useNotices } from './notices.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'
import { useSolidParts } from './solid-parts.ts'
import { useView, type Tab } from './view.ts'

/** Edits of the selection. */
export const useModelling = defineStore('modelling', () => {
  const project = useProject()
  const selection = useSelection()
  const notices = useNotices()
  const view = useView()

  /** How many selected objects there are of each kind. */
  const kinds = computed(() => {
    const counts = new Map<ShapeKind, number>()
    for (const { shape } of selection.objects) counts.set(kindOf(shape), (counts.get(kindOf(shape)) ?? 0) + 1)
    return counts
  })

  function suits({ inputs }: Operation): boolean {
    if (!inputs) return true
    const count = inputs.kinds.reduce((sum, kind) => sum + (kinds.value.get(kind) ?? 0), 0)
    return count >= inputs.min && count <= (inputs.max ?? Infinity)
  }

  /** Adds a feature that reads the selection, and selects it. */
  function apply(operation: Operation, parameters: Values = {}, tab: Tab = 'properties'): void {
    if (!suits(operation)) {
      return notices.tell('info', `${operation.label} needs ${operation.inputs?.prompt}`, [
        'Select them first. Ctrl-click adds to the selection.',
      ])
    }
    let next = project.present
    const inputs = operation.inputs ? selection.references : []
    // A surface and its approximation would flicker through each other.
    const covers =
      ['fit', 'tessellate'].includes(operation.id) && !selection.objects.some(({ shape }) => isCurve(shape))
    // In the window a surface is fitted for CAD. The operation's own default, which saved projects rely on, is patches.
    if (operation.id === 'fit' && kinds.value.has('surface')) parameters = { method: 'spline', ...parameters }
    if (operation.replacesInputs || covers)
      next = setAttributes(next, replacedAmong(operation, inputs), { visible: false })
    next = addFeature(next, {
      name: nameFor(next, project.model, { operation: operation.id, inputs }),
      operation: operation.id,
      parameters: { ...useSolidParts().valuesFor(operation.id), ...parameters },
      inputs,
    })
    project.edit(operation.label, next)
    selection.select([next.features[next.features.length - 1].id])
    view.tab = tab
    void focusParameters()
    if (next.features.length === 1) view.framePending = 'best side'
    else if (inputs.length === 0 || ['extrude', 'revolve'].includes(operation.id)) view.framePending = 'as it stands'
  }

  async function removeSelected(): Promise<void> {
    const before = project.present
    const { project: next, removed, reduced } = deleteObjects(before, project.model, selection.references)
    const listed = (features: Feature[]): string => features.map(({ name }) => `“${name}”`).join(', ')
    const consequences = [
      ...(removed.length > 0 ? [`What depends on the selection goes with it: ${listed(removed)}.`] : []),
      ...(reduced.length > 0 ? [`What also reads other objects is made again without it: ${listed(reduced)}.`] : []),
    ]
    if (consequences.length > 0) {
      const title = `Delete ${counted(selection.objects.length || selection.ids.length, 'object')}?`
      const answer = await notices.ask(title, consequences.join(' '), ['Delete', 'Cancel'])
      if (answer !== 'Delete' || project.present !== before) return
    }
    project.edit('Delete', followNames(before, next, project.model))
    selection.select([])
  }

  function setVisible(references: Reference[], visible: boolean, keepSelected = false): void {
    project.edit(visible ? 'Show' : 'Hide', setAttributes(project.present, references, { visible }))
    // What is selected is drawn even if it is hidden.
    const hidden = new Set(visible || keepSelected ? [] : references.flatMap(project.objectsOf))
    if (hidden.size > 0) selection.selectObjects(selection.objects.filter((object) => !hidden.has(object)))
  }

  function showAll(): void {
    const { present } = project
    const next = setAttributes(
      present,
      present.features.map(({ id }) => ({ feature: id })),
      { visible: true },
    )
    project.edit('Show all', { ...next, layers: present.layers?.map((layer) => ({ ...layer, hidden: false })) })
  }

  function toggleSelected(): void {
    const hidden = selection.objects.some(({ visible }) => !visible)
    setVisible(selection.references, hidden)
  }

  /** Renames an object, or without one a feature. A feature and its only object go by one name. */
  function rename(id: string, object: string | undefined, text: string, gesture?: Gesture): void {
    const name = text.trim()
    const all = project.objectsOf({ feature: id })
    const objects = all.length === 1 ? all : all.filter((each) => each.id === object)
    const whole = object === undefined || all.length === 1
    if (!name || name === (whole ? project.feature(id) : objects[0])?.name) return
    const next = updateObjects(project.present, objects, () => ({ name }))
    project.edit(
      'Rename',
      followNames(project.present, whole ? updateFeatures(next, [id], { name }) : next, project.model),
      gesture,
    )
  }

  function setLayer(objects: ModelObject[], text: string, gesture?: Gesture): void {
    const layer = text.trim() || DEFAULT_LAYER
    if (objects.every((object) => (object.layer ?? DEFAULT_LAYER) === layer)) return
    project.edit(
      'Change layer',
      updateObjects(project.present, objects, () => ({ layer })),
      gesture,
    )
  }

  function setColour(color: string | undefined, gesture?: Gesture): void {
    project.edit('Change colour', setAttributes(project.present, selection.references, { color }), gesture)
  }

  return { suits, apply, removeSelected, setVisible, showAll, toggleSelected, rename, setLayer, setColour }
})
