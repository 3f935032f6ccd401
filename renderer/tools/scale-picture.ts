import { shallowRef } from 'vue'
import { add, addScaled, distance, subtract, type Vector } from '../../core/geometry/vector.ts'
import type { Backdrop } from '../../core/project/annotations.ts'
import { formatNumber } from '../numbers.ts'
import { useBackdrops } from '../stores/backdrops.ts'
import { useProject } from '../stores/project.ts'
import { useView } from '../stores/view.ts'
import type { Tool } from './tool.ts'

/** Scales a picture so that two of its points are a typed distance apart, and then moves the first where it belongs. */
export function scalePictureTool(done: () => void): Tool | undefined {
  const backdrops = useBackdrops()
  const project = useProject()
  const start = backdrops.current
  if (!start) return undefined
  const { axis } = start
  useView().settings.planeAxis = axis
  const gesture = {}
  const points = shallowRef<Vector[]>([])
  const pointer = shallowRef<Vector>()
  const scaled = shallowRef<Backdrop>()
  const flat = (point: Vector): Vector => point.with(axis, start.origin[axis]) as Vector

  function show(next: Backdrop): void {
    backdrops.put('Scale picture', axis, next, gesture)
    backdrops.frame(next)
  }

  function prompt(): string {
    const [from, to] = points.value
    if (scaled.value) return 'Click or type where the first point belongs. Enter leaves it.'
    if (!to) return `Click the ${from ? 'second' : 'first'} of two points on the picture whose distance you know.`
    return `Type their true distance. It is now ${formatNumber(distance(from, to), 4)} ${project.units}.`
  }

  return {
    label: 'Scale picture',
    prompt,
    points: () => points.value,
    isFree: () => !scaled.value,
    sketch: () => (scaled.value ? [] : [[...points.value, ...(pointer.value ? [pointer.value] : [])].slice(0, 2)]),
    options: [
      {
        label: 'Opacity',
        value: () => backdrops.current?.opacity ?? start.opacity,
        set: (value) =>
          backdrops.current &&
          backdrops.put(
            'Scale picture',
            axis,
            { ...backdrops.current, opacity: Math.max(0.05, Math.min(1, value)) },
            gesture,
          ),
      },
    ],
    hover: (place) => (pointer.value = place?.point),
    take({ point }) {
      const [first] = points.value
      if (scaled.value) {
        show({ ...(backdrops.current ?? scaled.value), origin: add(scaled.value.origin, subtract(flat(point), first)) })
        return done()
      }
      if (first && distance(first, flat(point)) === 0) throw new Error('The two points must differ.')
      points.value = [...points.value.slice(0, 1), flat(point)]
    },
    takeNumber(length) {
      const [from, to] = points.value
      if (!to || scaled.value) return false
      const factor = length / distance(from, to)
      if (!(factor > 1e-12 && factor < 1e12)) throw new Error('Type a distance above 0.')
      const origin = addScaled(from, subtract(start.origin, from), factor)
      scaled.value = { ...(backdrops.current ?? start), origin, size: [factor * start.size[0], factor * start.size[1]] }
      points.value = [from]
      show(scaled.value)
      return true
    },
    back: () => scaled.value ?? (points.value = points.value.slice(0, -1)),
    cancel: () => project.abandon(gesture),
    isOvertaken: () => !backdrops.all.some((each) => each.axis === axis),
  }
}
