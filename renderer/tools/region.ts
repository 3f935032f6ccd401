import { shallowRef } from 'vue'
import { kindOf } from '../../core/geometry/shapes.ts'
import type { Vector } from '../../core/geometry/vector.ts'
import { operationNamed } from '../../core/operations/table.ts'
import type { ModelObject } from '../../core/project/model.ts'
import { useModelling } from '../stores/modelling.ts'
import { useSelection } from '../stores/selection.ts'
import type { Tool } from './tool.ts'

/** Takes an outline by clicks on a mesh or cloud, and fits one surface to what is within it. */
export function regionTool(done: () => void): Tool {
  const points = shallowRef<Vector[]>([])
  const pointer = shallowRef<Vector>()
  let scan: ModelObject | undefined

  function fit(): void {
    if (!scan || points.value.length < 3) return
    useSelection().selectObjects([scan])
    useModelling().apply(operationNamed('fit'), { method: 'spline', region: points.value.flat() })
  }

  return {
    label: 'Fit a region',
    prompt: () =>
      points.value.length < 3
        ? 'Click the corners of the region on a mesh or cloud.'
        : 'Next corner. Enter fits the region; four corners give the best surface.',
    lands: () => 'objects',
    points: () => points.value,
    sketch: () => [[...points.value, ...(pointer.value ? [pointer.value] : []), ...points.value.slice(0, 1)]],
    hover: (place) => (pointer.value = place?.point),
    take({ point, on }) {
      if (!on || !['mesh', 'cloud'].includes(kindOf(on.shape))) throw new Error('Click on a mesh or a cloud.')
      if (points.value.length > 0 && on !== scan) throw new Error('Keep to one mesh or cloud.')
      scan = on
      points.value = [...points.value, point]
    },
    back: () => (points.value = points.value.slice(0, -1)),
    confirm() {
      done()
      fit()
    },
  }
}
