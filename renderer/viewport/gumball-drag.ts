import { subtract, type Vector } from '../../core/geometry/vector.ts'
import { roundTo } from '../numbers.ts'
import { useView } from '../stores/view.ts'
import { placeAt, type Place } from '../tools/snapping.ts'
import type { Pixel } from './camera-rig.ts'
import { gridFor } from './grid.ts'
import { angleAt, reachAt, type Handle } from './gumball-handles.ts'
import { onAxis, onPlane } from './picking.ts'

/** The steps that a drag snaps to: degrees, and the factor of a scale. */
const [ANGLE_STEP, FACTOR_STEP] = [5, 0.05]
/** Further than this many pixels from the pivot, a turn snaps to whole degrees. */
const FINE_RADIUS = 150

export interface Dragged {
  /** As `mapOf` takes them. */
  values: number[]
  /** What the pivot has snapped to. */
  snap?: Place['snap']
}

export interface DragPath {
  pivot: Vector
  from: Pixel
  to: Pixel
  /** Suspends snapping. */
  free: boolean
  /** Features that move, and so cannot be snapped to. */
  ignore: string[]
}

/** The pivot lands on a point that it comes near; otherwise the offset is a whole number of grid steps. */
function moved({ action, axis }: Required<Handle>, { pivot, from, to, free, ignore }: DragPath): Dragged {
  const { rig, settings } = useView()
  const shown = rig.project(pivot)
  const pixel = { x: shown.x + to.x - from.x, y: shown.y + to.y - from.y }
  const place = free ? undefined : placeAt(pixel, { base: pivot, ignore })
  const snap = place?.snap === 'grid' ? undefined : place?.snap
  const locate = (at: Pixel): Vector => (action === 'move' ? onAxis : onPlane)(rig, at, pivot, axis)
  const step = settings.snapGrid && settings.grid && !free ? gridFor(rig, settings.planeAxis).step : undefined
  const round = (value: number): number =>
    step ? roundTo(Math.round(value / step) * step, step) : roundTo(value, rig.pixelSize)
  const offset = place && snap ? subtract(place.point, pivot) : subtract(locate(to), locate(from)).map(round)
  return { values: offset.filter((_, at) => (at === axis) === (action === 'move')), snap }
}

/** What dragging a handle along a path comes to. */
export function dragged(handle: Required<Handle>, path: DragPath): Dragged {
  const { rig, settings } = useView()
  const { pivot, from, to } = path
  const stepped = (value: number, step: number, fine: number): number =>
    roundTo(settings.snapGrid && !path.free ? Math.round(value / step) * step : value, fine) + 0
  if (handle.action === 'rotate') {
    const turn = angleAt(rig, pivot, handle.axis, to) - angleAt(rig, pivot, handle.axis, from)
    const { x, y } = rig.project(pivot)
    const step = Math.hypot(to.x - x, to.y - y) > FINE_RADIUS ? 1 : ANGLE_STEP
    return { values: [stepped(turn - 360 * Math.round(turn / 360), step, 0.1)] }
  }
  if (handle.action !== 'scale') return moved(handle, path)
  const factor = reachAt(rig, pivot, handle.axis, to) / reachAt(rig, pivot, handle.axis, from)
  return { values: [Math.max(stepped(factor, FACTOR_STEP, 0.001), 0.01)] }
}
