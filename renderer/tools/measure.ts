import { shallowRef } from 'vue'
import { distance, subtract, type Vector } from '../../core/geometry/vector.ts'
import { formatNumber } from '../numbers.ts'
import { useProject } from '../stores/project.ts'
import type { Tool } from './tool.ts'

/** The distance between two points. A third point starts a new measure. */
export function measureTool(): Tool {
  const project = useProject()
  const points = shallowRef<Vector[]>([])
  const pointer = shallowRef<Vector>()

  function prompt(): string {
    const [from, to = pointer.value] = points.value
    if (!from) return 'Click or type the first point.'
    if (!to) return 'Click or type the second point.'
    const parts = subtract(to, from).map((value, axis) => `Δ${'xyz'[axis]} ${formatNumber(value, 4)}`)
    return `Distance ${formatNumber(distance(from, to))} ${project.units} (${parts.join(', ')})`
  }

  return {
    label: 'Measure distance',
    prompt,
    lands: () => 'anywhere',
    points: () => points.value,
    sketch: () => [[...points.value, ...(pointer.value ? [pointer.value] : [])].slice(0, 2)],
    hover: (place) => (pointer.value = place?.point),
    take: ({ point }) => void (points.value = points.value.length === 1 ? [points.value[0], point] : [point]),
    back: () => (points.value = points.value.slice(0, -1)),
  }
}
