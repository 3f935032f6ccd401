import { distance, vectorAt, type Vector } from '../../core/geometry/vector.ts'
import { isLocked } from '../../core/project/model.ts'
import { useBoxSelection } from '../stores/box-selection.ts'
import { useControlPoints } from '../stores/control-points.ts'
import { useDisplays } from '../stores/displays.ts'
import { useInspection } from '../stores/inspection.ts'
import { usePointEditing } from '../stores/point-editing.ts'
import { currentPointSet } from '../stores/point-set.ts'
import { useProject } from '../stores/project.ts'
import { useSection } from '../stores/section.ts'
import { useSelection } from '../stores/selection.ts'
import { useTools, type Pointer } from '../stores/tools.ts'
import { useView } from '../stores/view.ts'
import { controlGrip, currentGrips } from '../tools/grips.ts'
import type { Pixel } from './camera-rig.ts'
import { hitCurves, nearestPoint, pickAt, type Pick as Picked } from './picking.ts'
import { clickPart } from './solid-parts.ts'

/** A press that moves less than this many pixels is a click. */
const CLICK_SLACK = 4
const ZOOM_PER_PIXEL = 0.0015

interface Press {
  start: Pointer
  last: Pixel
  button: number
  moved: boolean
  /** It began on a grip, and so does not move the camera even if Escape has ended the drag. */
  onGrip: boolean
  /** Dragging it draws a box to select by. */
  boxes: boolean
}

type Listeners = {
  [Name in 'pointerdown' | 'pointermove' | 'pointerup' | 'pointerleave' | 'pointercancel' | 'dblclick' | 'wheel']: (
    event: HTMLElementEventMap[Name],
  ) => void
}

/** The viewport's mouse: it drags grips, feeds the tool, selects, and otherwise moves the camera. */
export function usePointer(openMenu: (event: PointerEvent) => void): Listeners {
  const view = useView()
  const { rig } = view
  const tools = useTools()
  const boxing = useBoxSelection()
  const selection = useSelection()
  const editing = usePointEditing()
  const displays = useDisplays()
  const inspection = useInspection()
  let press: Press | undefined

  function pointerOf(event: MouseEvent): Pointer {
    const { left, top } = (event.currentTarget as HTMLElement).getBoundingClientRect()
    return { x: event.clientX - left, y: event.clientY - top, free: event.altKey }
  }

  const isFree = (feature: string, id: string): boolean => {
    const { present, model } = useProject()
    const object = model.get(feature)?.byId.get(id)
    return !object || !isLocked(present, object)
  }

  function pick(at: Pixel, allowed?: typeof isFree): Picked | undefined {
    const shown = displays.ordered.map((display): [string, typeof display] => [display.feature, display])
    return pickAt(rig, at, shown, useSection().clipping, allowed)
  }

  function pointUnder(at: Pixel): number | undefined {
    const points = useControlPoints().set?.points ?? (editing.handles && editing.samples?.points)
    return points && nearestPoint(rig, at, points)
  }

  /** Grips in the overlay carry their key, and their arrows an axis. */
  function grab(event: PointerEvent, at: Pointer): boolean {
    const marks = (event.target as Element).closest<SVGElement>('[data-grip]')?.dataset
    const index = pointUnder(at)
    const controls = index === undefined ? undefined : useControlPoints().set
    if (index !== undefined && !controls) editing.active = index
    else if (index !== undefined && !controls?.chosen.includes(index)) controls?.choose([index])
    const key = index === undefined ? marks?.grip : 'point'
    const grip = controls ? controlGrip(index as number) : currentGrips().find((each) => each.key === key)
    const axis = index === undefined && marks?.axis ? Number(marks.axis) : undefined
    if (grip) tools.startDrag(grip, at, rig.project(grip.point), axis)
    return !!grip
  }

  function click(event: PointerEvent, at: Pointer): void {
    if (tools.tool) {
      tools.pointTo(at)
      return event.button === 0 ? tools.take() : tools.confirm()
    }
    const [set, index] = [currentPointSet(), selection.receiver ? undefined : pointUnder(at)]
    const extend = event.shiftKey || event.ctrlKey || event.metaKey
    if (set && index !== undefined && extend) {
      return set.choose(
        set.chosen.includes(index) ? set.chosen.filter((each) => each !== index) : [...set.chosen, index],
      )
    }
    set?.choose([])
    editing.active = index
    const hit = index === undefined ? pick(at, isFree) : undefined
    if (clickPart(event, at, hit)) return
    if (hit && (event.button === 0 || !selection.has(hit.feature, hit.object))) {
      selection.pick(hit.feature, hit.object, extend)
    } else if (!hit && !extend && index === undefined) selection.take([])
    if (event.button === 2) openMenu(event)
  }

  /** Inserts a point where the selected curve was hit, after the last of its points that the curve has passed. */
  function insertAt(at: Pixel): void {
    const { target } = editing
    const display = target && displays.displayOf(target.feature.id, target.object)
    const hit = display && hitCurves(rig, at, display)
    if (!target || !hit || display.ids[hit.object] !== target.object || pointUnder(at) !== undefined) return
    const { points } = target.samples
    const local = (index: number): Vector =>
      vectorAt(points, index).map((value, axis) => value - display.origin[axis]) as Vector
    let passed = 1
    for (
      let segment = display.curveStarts[hit.object];
      segment < hit.segment && 3 * passed < points.length;
      segment++
    ) {
      const [from, to] = [vectorAt(display.curves, 2 * segment), vectorAt(display.curves, 2 * segment + 1)]
      const isOnSegment = (point: Vector): boolean =>
        distance(from, point) + distance(point, to) <= 1.01 * distance(from, to)
      while (3 * passed < points.length && isOnSegment(local(passed))) passed++
    }
    editing.insert(passed, hit.point)
  }

  return {
    pointerdown(event) {
      if (press) return
      const start = pointerOf(event)
      const onGrip =
        event.button === 0 &&
        !tools.tool &&
        !selection.receiver &&
        !event.shiftKey &&
        !event.ctrlKey &&
        !event.metaKey &&
        grab(event, start)
      press = {
        start,
        last: start,
        button: event.button,
        moved: false,
        onGrip,
        boxes: event.button === 0 && !event.altKey && !tools.tool,
      }
      ;(event.currentTarget as HTMLElement).setPointerCapture(event.pointerId)
    },
    pointermove(event) {
      const at = pointerOf(event)
      if (!press) {
        inspection.probe(at)
        return tools.pointTo(at)
      }
      const began = !press.moved
      press.moved ||= Math.hypot(at.x - press.start.x, at.y - press.start.y) >= CLICK_SLACK
      if (!press.moved) return
      const [dx, dy] = [at.x - press.last.x, at.y - press.last.y]
      press.last = at
      if (press.onGrip) tools.pointTo(at)
      else if (press.boxes) void ((began || boxing.box) && boxing.stretch(press.start, at))
      else if (press.button === 1 || event.shiftKey || view.pansOnly()) view.moveCamera(() => rig.pan(dx, dy))
      else view.moveCamera(() => rig.orbit(dx, dy))
    },
    pointerup(event) {
      if (press?.button !== event.button) return
      if (press.onGrip) tools.finish()
      else if (boxing.box) boxing.finish(event)
      else if (!press.moved && event.button !== 1) click(event, pointerOf(event))
      press = undefined
    },
    pointercancel() {
      if (tools.drag) tools.cancel()
      boxing.cancel()
      press = undefined
    },
    pointerleave() {
      inspection.probe(undefined)
      if (!press) tools.pointTo(undefined)
    },
    dblclick: (event) => (!tools.tool ? insertAt(pointerOf(event)) : tools.tool.closes && tools.finish()),
    wheel(event) {
      event.preventDefault()
      const at = pointerOf(event)
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30)
      view.moveCamera(() => rig.zoom(Math.exp(pixels * ZOOM_PER_PIXEL), pick(at)?.point ?? rig.pointAt(at)))
    },
  }
}
