/** The gumball's handles: where they show, and the map that dragging one or typing a value into it stands for. */
import type { Affine } from '../../core/geometry/affine.ts'
import { rotation, scaling, translation } from '../../core/geometry/transform.ts'
import { addScaled, dot, normalize, scale, subtract, type Vector } from '../../core/geometry/vector.ts'
import type { CameraRig, Pixel } from './camera-rig.ts'

export type Action = 'move' | 'slide' | 'rotate' | 'scale'

/** A slide is in the plane at right angles to its axis. A move or a scale without an axis is in all three. */
export interface Handle {
  action: Action
  axis?: number
}

export interface HandleMark extends Required<Handle> {
  label: string
  /** SVG path data, about the pivot. */
  stroke: string
  fill: string
  /** Where it is best grabbed, about the pivot. */
  at: Pixel
}

/** In pixels. */
const [ARROW, RING, BLOCK] = [78, 58, 78]

const unitAlong = (axis: number): Vector => [0, 0, 0].with(axis, 1) as Vector

export function labelOf({ action, axis }: Handle): string {
  const name = 'XYZ'[axis ?? 2]
  if (action === 'rotate') return `Rotate about ${name}`
  if (action === 'slide') return `Move in ${'XYZ'.replace(name, '')}`
  return `${action === 'move' ? 'Move' : 'Scale'}${axis === undefined ? '' : ` along ${name}`}`
}

/** `values` are an offset, a distance, degrees or a factor. */
export function mapOf({ action, axis }: Handle, values: number[], pivot: Vector): Affine {
  if (action === 'rotate') return rotation(unitAlong(axis ?? 2), values[0], pivot)
  if (action === 'scale') {
    return scaling([0, 1, 2].map((at) => ((axis ?? at) === at ? (values[at] ?? values[0]) : 1)) as Vector, pivot)
  }
  if (action === 'move' && axis !== undefined) return translation(scale(unitAlong(axis), values[0]))
  return translation((values.length === 3 ? values : values.toSpliced(axis ?? 2, 0, 0)) as Vector)
}

/** The directions on the screen of the three axes at the pivot, each as long as it is foreshortened. */
function axesAt(rig: CameraRig, pivot: Vector): Pixel[] {
  const centre = rig.project(pivot)
  const step = rig.pixelSize * (rig.orthographic ? 1 : centre.depth / rig.distance)
  return [0, 1, 2].map((axis) => {
    const { x, y } = rig.project(addScaled(pivot, unitAlong(axis), step))
    return { x: x - centre.x, y: y - centre.y }
  })
}

/** Positive where an axis points at the eye. */
function facing(rig: CameraRig, pivot: Vector, axis: number): number {
  return dot(unitAlong(axis), rig.orthographic ? rig.axes[2] : normalize(subtract(rig.state.position, pivot)))
}

const through = (points: Pixel[]): string => `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`
const mix = (a: Pixel, s: number, b: Pixel, t: number): Pixel => ({ x: s * a.x + t * b.x, y: s * a.y + t * b.y })

/** Handles that are seen end-on or edge-on are left out. Later ones lie on top. */
export function marksOf(rig: CameraRig, pivot: Vector): HandleMark[] {
  const axes = axesAt(rig, pivot)
  const [flat, straight]: Omit<HandleMark, 'label'>[][] = [[], []]
  axes.forEach((along, axis) => {
    const [u, v] = [axes[(axis + 1) % 3], axes[(axis + 2) % 3]]
    if (Math.abs(facing(rig, pivot, axis)) > 0.2) {
      const arc = Array.from({ length: 15 }, (_, at) => 0.2 + (at / 14) * (Math.PI / 2 - 0.4)).map((angle) =>
        mix(u, -RING * Math.cos(angle), v, -RING * Math.sin(angle)),
      )
      const square = [mix(u, 20, v, 20), mix(u, 35, v, 20), mix(u, 35, v, 35), mix(u, 20, v, 35)]
      flat.push(
        { action: 'rotate', axis, stroke: through(arc), fill: '', at: arc[7] },
        { action: 'slide', axis, stroke: '', fill: `${through(square)}z`, at: mix(u, 27.5, v, 27.5) },
      )
    }
    const length = Math.hypot(along.x, along.y)
    if (length < 0.3) return
    const unit = mix(along, 1 / length, along, 0)
    const place = (forward: number, aside = 0): Pixel => mix(unit, forward, { x: -unit.y, y: unit.x }, aside)
    const [tip, back] = [Math.max(48, ARROW * length), -Math.max(48, BLOCK * length)]
    const head = [place(tip, -5), place(tip + 14), place(tip, 5)]
    const block = [place(back, -4), place(back, 4), place(back - 8, 4), place(back - 8, -4)]
    straight.push(
      { action: 'move', axis, stroke: through([place(16), place(tip)]), fill: `${through(head)}z`, at: place(tip + 4) },
      { action: 'scale', axis, stroke: '', fill: `${through(block)}z`, at: place(back - 4) },
    )
  })
  return [...flat, ...straight].map((mark) => ({ ...mark, label: labelOf(mark) }))
}

/** The angle of a pixel about an axis through the pivot, in degrees, as on the drawn ring. */
export function angleAt(rig: CameraRig, pivot: Vector, axis: number, pixel: Pixel): number {
  const axes = axesAt(rig, pivot)
  const [u, v] = [axes[(axis + 1) % 3], axes[(axis + 2) % 3]]
  const { x, y } = mix(pixel, 1, rig.project(pivot), -1)
  const side = Math.sign(u.x * v.y - u.y * v.x)
  return (Math.atan2(side * (u.x * y - u.y * x), side * (x * v.y - y * v.x)) * 180) / Math.PI
}

/** How far a pixel is from the pivot along an axis, in pixels. */
export function reachAt(rig: CameraRig, pivot: Vector, axis: number, pixel: Pixel): number {
  const along = axesAt(rig, pivot)[axis]
  const { x, y } = mix(pixel, 1, rig.project(pivot), -1)
  return (x * along.x + y * along.y) / Math.hypot(along.x, along.y)
}
