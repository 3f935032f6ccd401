import { shallowRef } from 'vue'
import { polyline } from '../../core/geometry/bspline.ts'
import { fewestPoints } from '../../core/geometry/edit-samples.ts'
import type { CurveShape } from '../../core/geometry/shapes.ts'
import { distance, type Vector } from '../../core/geometry/vector.ts'
import { addFeature } from '../../core/project/edits.ts'
import { useSelection } from '../stores/selection.ts'
import { draftOf } from './draft.ts'
import type { Tool } from './tool.ts'

/** Draws a smooth curve or a polyline through points. */
export function drawTool(kind: 'Curve' | 'Polyline', done: () => void): Tool {
  const label = `Draw ${kind.toLowerCase()}`
  const draft = draftOf(label)
  const points = shallowRef<Vector[]>([])
  const [feature] = addFeature(draft.base, { name: kind, operation: 'data' }).features.slice(-1)
  useSelection().select([])

  function show(through: Vector[], closed: boolean): boolean {
    if (through.length < fewestPoints(closed)) {
      draft.cancel()
      return false
    }
    const flat = Float64Array.from(through.flat())
    const shape: CurveShape =
      kind === 'Curve' ? { type: 'samples', closed, points: flat, corners: [] } : polyline(flat, closed)
    draft.show({
      ...draft.base,
      features: [...draft.base.features, { ...feature, data: [{ name: feature.name, shape }] }],
    })
    return true
  }

  const closes = (point: Vector): boolean => points.value.length >= 3 && distance(point, points.value[0]) === 0
  const repeats = (point: Vector): boolean => points.value.slice(-1).some((last) => distance(point, last) === 0)

  function hover(point?: Vector): void {
    const closed = !!point && closes(point)
    show(!point || closed || repeats(point) ? points.value : [...points.value, point], closed)
  }

  function finish(closed = false): void {
    if (!draft.isOvertaken() && show(points.value, closed && points.value.length >= 3))
      useSelection().select([feature.id])
    done()
  }

  return {
    label,
    closes: true,
    prompt: () =>
      points.value.length === 0
        ? 'Click or type the first point.'
        : points.value.length < 3
          ? 'Next point. Enter finishes.'
          : 'Next point. Enter finishes; the first point closes.',
    points: () => points.value,
    ownFeature: () => feature.id,
    hover: (place) => hover(place?.point),
    take({ point }) {
      if (closes(point)) return finish(true)
      if (!repeats(point)) points.value = [...points.value, point]
      hover()
    },
    back() {
      points.value = points.value.slice(0, -1)
      hover()
    },
    finish,
    cancel: draft.cancel,
    isOvertaken: draft.isOvertaken,
  }
}
