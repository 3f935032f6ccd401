import { shallowRef } from 'vue'
import { distance, subtract, type Vector } from '../../core/geometry/vector.ts'
import type { Anchor, Dimension } from '../../core/project/annotations.ts'
import { useDimensions } from '../stores/dimensions.ts'
import { useTools } from '../stores/tools.ts'
import type { Tool } from './tool.ts'

const prompts: Record<Dimension['kind'], string[]> = {
  distance: ['First point.', 'Second point.', 'Place the value. X, Y or Z measures along that axis.'],
  angle: ['The vertex.', 'A point on the first arm.', 'A point on the second arm.', 'Place the value.'],
  radius: ['Click an arc, or any curve where it bends.', '', 'Place the value.'],
}

/** Takes the points of a dimension, and then the place of its value. */
export function dimensionTool(kind: Dimension['kind'], done: () => void): Tool {
  const dimensions = useDimensions()
  const tools = useTools()
  const taken = shallowRef<[Anchor, Vector][]>([])
  const pointer = shallowRef<Vector>()
  const points = (): Vector[] => taken.value.map(([, point]) => point)
  const isPlacing = (): boolean => taken.value.length === prompts[kind].length - 1

  function placedAt(point: Vector, axis?: number): Dimension {
    const anchors = taken.value.map(([anchor]) => anchor)
    return {
      kind,
      anchors,
      offset: subtract(point, points()[0]),
      ...(kind === 'distance' && axis !== undefined && { axis }),
    }
  }

  const end = (): void => void (dimensions.placing = undefined)
  return {
    label: `${kind[0].toUpperCase()}${kind.slice(1)} dimension`,
    prompt: () => prompts[kind][taken.value.length],
    lands: () => (isPlacing() ? undefined : kind === 'radius' ? 'objects' : 'anywhere'),
    points,
    isFree: isPlacing,
    sketch: () =>
      isPlacing() || !taken.value[0]
        ? []
        : [...points().slice(1), ...(pointer.value ? [pointer.value] : [])].map((point) => [points()[0], point]),
    hover(place) {
      pointer.value = place?.point
      dimensions.placing =
        place && isPlacing() ? { dimension: placedAt(place.point, tools.axis), points: points() } : undefined
    },
    async take(place) {
      if (isPlacing()) {
        dimensions.add(placedAt(place.point, place.axis))
        end()
        return done()
      }
      const next = [
        ...(kind === 'radius' ? [await dimensions.anchorAt(place, true)] : []),
        await dimensions.anchorAt(place),
      ]
      if (taken.value[0] && distance(taken.value[0][1], next[0][1]) === 0)
        throw new Error('That is the first point again. Choose another.')
      taken.value = [...taken.value, ...next]
    },
    back() {
      taken.value = kind === 'radius' ? [] : taken.value.slice(0, -1)
      end()
    },
    finish: end,
    cancel: end,
  }
}
