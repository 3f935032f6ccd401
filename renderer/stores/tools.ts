import { defineStore } from 'pinia'
import { ref, shallowRef, watch } from 'vue'
import { add, addScaled, normalize, subtract, type Vector } from '../../core/geometry/vector.ts'
import { dependentsOf } from '../../core/project/edits.ts'
import type { Gesture } from '../../core/project/history.ts'
import { Cancelled } from '../engine/client.ts'
import type { Grip } from '../tools/grips.ts'
import { objectAt, placeAt, type Place } from '../tools/snapping.ts'
import type { Tool, ToolMaker } from '../tools/tool.ts'
import { typedPoint } from '../tools/typed-point.ts'
import type { Pixel } from '../viewport/camera-rig.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'
import { useSnaps } from './snaps.ts'
import { useView } from './view.ts'

export interface Pointer extends Pixel {
  /** Alt is held, which suspends snapping. */
  free: boolean
}

interface Drag {
  grip: Grip
  gesture: Gesture
  /** Where the pointer went down. The grip keeps its offset from the pointer. */
  start: Pointer
  shown: Pixel
}

/** The tool or the drag that has the pointer, and where it points. */
export const useTools = defineStore('tools', () => {
  const project = useProject()
  const selection = useSelection()
  const tool = shallowRef<Tool>()
  const drag = shallowRef<Drag>()
  const place = shallowRef<Place>()
  /** The axis that movement is locked to. */
  const axis = ref<number>()
  /** The command that started the tool. */
  const name = ref<string>()
  /** Why the last point or number was not taken. */
  const complaint = ref<string>()
  /** How many clicks wait for the engine. They are taken in turn. */
  const waiting = ref(0)
  let queue = Promise.resolve()
  let pointer: Pointer | undefined

  function clear(): void {
    tool.value = drag.value = place.value = axis.value = name.value = complaint.value = undefined
  }

  function cancel(): void {
    tool.value?.cancel?.()
    if (drag.value) project.abandon(drag.value.gesture)
    clear()
  }

  /** Ends whatever is under way, keeping what it has made. */
  function finish(closed?: boolean): void {
    const last = tool.value
    clear()
    last?.finish?.(closed)
  }

  /** Enter, Done or a right click. */
  function confirm(): void {
    if (waiting.value > 0) void queue.then(() => complaint.value ?? confirm())
    else if (tool.value?.confirm) tool.value.confirm()
    else finish()
  }

  /** Starts a tool, or ends it if it is the one that runs. */
  function start(id: string, make: ToolMaker): void {
    const again = name.value === id && ['draw', 'measure'].includes(id)
    finish()
    if (again) return
    const made: Tool | undefined = make(() => tool.value === made && clear())
    tool.value = made
    name.value = made && id
  }

  watch(
    () => tool.value?.isOvertaken?.(),
    (isOvertaken) => isOvertaken && finish(),
  )
  watch(
    () => useSnaps().found,
    () => tool.value && pointer && pointTo(pointer),
  )

  function startDrag(grip: Grip, at: Pointer, shown: Pixel, along?: number): void {
    drag.value = { grip, gesture: {}, start: at, shown }
    axis.value = along
  }

  function dragTo({ grip, gesture, start: from, shown }: Drag, at: Pointer): void {
    const ignore = [...selection.ids, ...dependentsOf(project.present, selection.ids).map(({ id }) => id)]
    const constraints = { base: grip.point, axis: axis.value, ignore, free: at.free || !!grip.anchor }
    const pixel = { x: shown.x + at.x - from.x, y: shown.y + at.y - from.y }
    let next = placeAt(pixel, grip.anchor ? { ...constraints, base: grip.anchor } : constraints)
    if (grip.relative) {
      const home = placeAt(shown, constraints).point
      next = { point: add(grip.point, subtract(next.point, home)) }
    }
    if (String(next.point) !== String(place.value?.point ?? grip.point)) grip.moveTo(next.point, gesture)
    place.value = next
  }

  function pointTo(at: Pointer | undefined): void {
    pointer = at
    if (drag.value && at) return dragTo(drag.value, at)
    if (!tool.value) return
    const { lands, points, guide, ownFeature, hover, isFree, isOvertaken } = tool.value
    if (isOvertaken?.()) return finish()
    const { base = points().at(-1), axis: along = axis.value } = guide?.() ?? {}
    const constraints = {
      base,
      axis: base && !isFree?.() ? along : undefined,
      extra: points().slice(0, 1),
      ignore: [ownFeature?.() ?? ''],
    }
    const before = place.value
    place.value =
      at &&
      (lands?.() === 'objects'
        ? objectAt(at)
        : placeAt(at, { ...constraints, onObjects: lands?.() === 'anywhere', free: at.free || isFree?.() }))
    if (String(place.value?.point) !== String(before?.point)) hover?.(place.value)
  }

  /** Runs a step of the tool, and shows why if it fails. */
  function attempt(step: (tool: Tool) => void | Promise<void>): void {
    const own = tool.value
    const complain = (error: Error): void => {
      if (tool.value === own && !(error instanceof Cancelled)) complaint.value = error.message
    }
    async function run(): Promise<void> {
      complaint.value = undefined
      if (own && tool.value === own) await step(own)
    }
    const turn = waiting.value++ === 0 ? run() : queue.then(run)
    queue = turn.catch(complain).then(() => void waiting.value--)
  }

  function take(taken: Place | undefined = place.value): void {
    const locked = axis.value
    axis.value = undefined
    if (tool.value?.lands?.() === 'objects') place.value = undefined
    if (taken) attempt((own) => own.take({ ...taken, axis: locked }))
  }

  /** Takes typed coordinates, or a number: the tool's own, or else a distance toward the pointer. */
  function enter(text: string): void {
    attempt((own) => {
      const base = own.guide?.()?.base ?? own.points().at(-1)
      const isPointWanted = own.lands?.() !== 'objects'
      let point = isPointWanted ? typedPoint(text, useView().settings.planeAxis, base) : undefined
      if (Number.isFinite(Number(text))) {
        if (own.takeNumber?.(Number(text))) return
        const heading = base && place.value && normalize(subtract(place.value.point, base))
        if (isPointWanted && heading?.some((part) => part !== 0))
          point = addScaled(base as Vector, heading, Number(text))
      }
      if (!point) throw new Error(isPointWanted ? 'Type two or three numbers, such as 10, 25.5' : 'Click on an object.')
      axis.value = undefined
      return own.take({ point })
    })
  }

  function toggleAxis(next: number): void {
    axis.value = axis.value === next ? undefined : next
    if (tool.value) place.value = undefined
    pointTo(pointer)
  }

  return {
    tool,
    name,
    drag,
    place,
    axis,
    complaint,
    waiting,
    start,
    finish,
    confirm,
    cancel,
    startDrag,
    pointTo,
    take,
    enter,
    toggleAxis,
  }
})
