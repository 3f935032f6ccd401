import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import { mapPoints, type Affine } from '../../core/geometry/affine.ts'
import { boundsOfPoints, centreOf } from '../../core/geometry/bounds.ts'
import { vectorAt, type Vector } from '../../core/geometry/vector.ts'
import { dependentsOf } from '../../core/project/edits.ts'
import type { Gesture } from '../../core/project/history.ts'
import { copyObjects, moveObjects } from '../../core/project/placing.ts'
import type { Project } from '../../core/project/project.ts'
import { parseNumber } from '../controls/parse-number.ts'
import type { Pixel } from '../viewport/camera-rig.ts'
import { dragged, type Dragged } from '../viewport/gumball-drag.ts'
import { mapOf, type Action, type Handle } from '../viewport/gumball-handles.ts'
import { useDisplays } from './displays.ts'
import { useInspection } from './inspection.ts'
import { useNotices } from './notices.ts'
import { currentPointSet } from './point-set.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'
import { useTools } from './tools.ts'
import { useView } from './view.ts'

/** Past any of these, in the features that a drag touches, it moves a ghost and makes its edit on release. */
const [MOST_LIVE_OBJECTS, MOST_LIVE_VERTICES, MOST_LIVE_MILLISECONDS] = [300, 100_000, 600]
const LARGEST = 1e18

const verbs: Record<Action, string> = { move: 'Move', slide: 'Move', rotate: 'Rotate', scale: 'Scale' }

interface Drag extends Dragged {
  handle: Required<Handle>
  /** The handle as it acts: Shift scales along all axes. */
  acting: Handle
  from: Pixel
  pivot: Vector
  gesture: Gesture
  ignore: string[]
  /** Makes the edit, from the state in which the drag began. Absent where the pivot moves alone. */
  apply?: (map: Affine, gesture: Gesture) => void
  live: boolean
  copy: boolean
}

/** The handles that move, rotate and scale the selected objects, or the chosen points. */
export const useGumball = defineStore('gumball', () => {
  const project = useProject()
  const selection = useSelection()
  const displays = useDisplays()
  const enabled = ref(true)
  const drag = shallowRef<Drag>()
  /** The handle whose value is being typed. */
  const typing = shallowRef<Handle>()
  /** Where the pivot was left in each state of the project, so that turning twice turns about one point. */
  const pivots = shallowRef({ at: new WeakMap<Project, Vector>() })
  const points = computed(() => {
    const set = currentPointSet()
    return set?.chosen.length ? set : undefined
  })
  watch(
    [() => selection.references, () => String(points.value?.chosen)],
    () => {
      pivots.value = { at: new WeakMap() }
      typing.value = undefined
    },
    { flush: 'sync' },
  )

  const dragMap = computed(() =>
    drag.value?.values.length ? mapOf(drag.value.acting, drag.value.values, drag.value.pivot) : undefined,
  )
  const image = (map: Affine, point: Vector): Vector => vectorAt(mapPoints(map, Float64Array.from(point)), 0)

  const pivot = computed(() => {
    if (drag.value) return dragMap.value ? image(dragMap.value, drag.value.pivot) : drag.value.pivot
    const set = points.value
    const bounds = set
      ? boundsOfPoints(set.chosen.flatMap((index) => vectorAt(set.points, index)))
      : displays.selectionBounds
    return bounds && (pivots.value.at.get(project.present) ?? centreOf(bounds))
  })
  /** A lone point has a grip of its own, and a colour map, zebra stripes or a defect is there to be looked at. */
  const shown = computed(
    () =>
      enabled.value &&
      !useTools().tool &&
      !useTools().drag &&
      !selection.receiver &&
      !useInspection().field.result &&
      !useView().settings.zebra &&
      !useInspection().defect &&
      points.value?.chosen.length !== 1,
  )

  function leavePivot(point: Vector): void {
    pivots.value = { at: pivots.value.at.set(project.present, point) }
  }

  function mover(action: Action): (map: Affine, gesture: Gesture) => void {
    if (points.value) return points.value.startMove()
    const { present, model } = project
    const { objects } = selection
    return (map, gesture) => project.edit(verbs[action], moveObjects(present, model, objects, map), gesture)
  }

  function copy(map: Affine): void {
    project.edit('Copy', copyObjects(project.present, selection.objects, map))
    selection.select([project.features[project.features.length - 1].id])
  }

  function isLight(features: string[]): boolean {
    const drawn = displays.ordered.filter(({ feature }) => features.includes(feature))
    const objects = features.reduce((sum, feature) => sum + project.objectsOf({ feature }).length, 0)
    const numbers = drawn.flatMap(({ curves, skins }) => [curves.length, ...skins.map((skin) => skin.positions.length)])
    const slow = features.some((id) => !selection.has(id) && project.durationOf(id) > MOST_LIVE_MILLISECONDS)
    return (
      !slow && objects <= MOST_LIVE_OBJECTS && numbers.reduce((sum, count) => sum + count, 0) <= 3 * MOST_LIVE_VERTICES
    )
  }

  /** With `alone` the pivot moves, and the selection stays. */
  function start(handle: Required<Handle>, from: Pixel, alone: boolean): void {
    if (!pivot.value) return
    const touched = [...selection.ids, ...dependentsOf(project.present, selection.ids).map(({ id }) => id)]
    const apply = alone && verbs[handle.action] === 'Move' ? undefined : mover(handle.action)
    // The neighbours of a curve that is moved out of a drawing are still there to snap to.
    const alongside = touched.length === selection.ids.length && selection.references.some(({ objects }) => objects)
    const live = !!points.value || (isLight(touched) && !alongside)
    typing.value = undefined
    drag.value = {
      handle,
      acting: handle,
      from,
      pivot: pivot.value,
      values: [],
      gesture: {},
      ignore: apply && live ? touched : [],
      apply,
      live,
      copy: false,
    }
  }

  function moveTo(to: Pixel, { altKey, shiftKey }: MouseEvent): void {
    const before = drag.value
    if (!before) return
    const { handle, from, pivot: centre, ignore } = before
    const acting: Handle = handle.action === 'scale' && shiftKey ? { action: handle.action } : handle
    const next = dragged(handle, { pivot: centre, from, to, free: altKey, ignore })
    if (!next.values.every(Number.isFinite)) return
    if (String(next.values) === String(before.values) && acting.axis === before.acting.axis) return
    drag.value = { ...before, snap: undefined, ...next, acting }
    if (before.live && !before.copy && dragMap.value) before.apply?.(dragMap.value, before.gesture)
  }

  function toggleCopy(): void {
    const before = drag.value
    if (!before?.apply || points.value) return
    drag.value = { ...before, copy: !before.copy }
    if (!before.copy) project.abandon(before.gesture)
    else if (before.live && dragMap.value) before.apply(dragMap.value, before.gesture)
  }

  function cancel(): void {
    if (drag.value) project.abandon(drag.value.gesture)
    drag.value = typing.value = undefined
  }

  function finish(): void {
    const [last, map, end] = [drag.value, dragMap.value, pivot.value]
    if (!last || !map || !end || last.values.every((value) => value === Number(last.handle.action === 'scale')))
      return cancel()
    drag.value = undefined
    if (last.copy) copy(map)
    else if (!last.live) last.apply?.(map, last.gesture)
    leavePivot(end)
  }

  /** Opens the field of a handle. A rotation without an axis is in the construction plane. */
  function ask({ action, axis }: Handle): void {
    if (!pivot.value)
      return useNotices().tell('info', `${verbs[action]} needs objects or points`, ['Select them first.'])
    typing.value = { action, axis: axis ?? (action === 'rotate' ? useView().settings.planeAxis : undefined) }
  }

  /** Carries out what was typed, or rejects with a message for the user. */
  async function enter(text: string, copying: boolean): Promise<void> {
    const handle = typing.value
    const values = await Promise.all(text.split(/[,;]/).map(parseNumber))
    if (!handle || handle !== typing.value || !pivot.value) return
    const { action, axis } = handle
    const counts = action === 'slide' ? [2] : axis !== undefined ? [1] : action === 'move' ? [2, 3] : [1, 3]
    if (!counts.includes(values.length))
      throw new Error(`Type ${counts.join(' or ')} number${counts.at(-1) === 1 ? '' : 's, with commas between'}.`)
    if (values.some((value) => Math.abs(value) > LARGEST)) throw new Error('Type numbers within the limit of ±1e18.')
    if (action === 'scale' && values.some((value) => Math.abs(value) < 1 / LARGEST))
      throw new Error('That would flatten it. Type a factor other than 0.')
    const acting: Handle =
      values.length === 2 ? { action: 'slide', axis: axis ?? useView().settings.planeAxis } : handle
    const map = mapOf(acting, values, pivot.value)
    const end = image(map, pivot.value)
    typing.value = undefined
    if (copying && !points.value) copy(map)
    else mover(action)(map, {})
    leavePivot(end)
  }

  const ghost = computed(() => (drag.value?.apply && (!drag.value.live || drag.value.copy) ? dragMap.value : undefined))
  const onPoints = computed(() => !!points.value)
  return { enabled, shown, pivot, drag, ghost, typing, onPoints, start, moveTo, toggleCopy, finish, cancel, ask, enter }
})
