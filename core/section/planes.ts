import { dot, subtract, addScaled, type Vector } from '../geometry/vector.ts'
import type { Interval } from '../geometry/surface.ts'
import { Refusal } from '../task/refusal.ts'
import type { CuttingPlane } from './contours.ts'

export const MOST_PLANES = 1000

export interface Stack {
  /** On the first plane. Without it the planes are centred on the input. */
  origin?: Vector
  count?: number
  spacing?: number
}

/**
 * Parallel planes in the order of their normal, for input whose heights over `middle` span `extent`. What is not given
 * is chosen to cover the input, and stays half a step from its ends, where a cut would be a point or a flat face.
 */
export function stackOfPlanes(
  middle: CuttingPlane,
  extent: Interval,
  { origin, count, spacing }: Stack,
): CuttingPlane[] {
  const { normal } = middle
  const first = origin && dot(subtract(origin, middle.origin), normal)
  const room = extent[1] - (first ?? extent[0])
  if (count === undefined) {
    count = spacing === undefined ? 1 : Math.max(1, Math.ceil(room / spacing - (origin ? 1e-9 : 0.5)))
    if (count > MOST_PLANES)
      throw new Refusal(
        `A spacing of ${spacing} makes ${count} planes, and the limit is ${MOST_PLANES}. Space them wider, or give a count.`,
      )
  }
  if (count === 1) return [{ origin: origin ?? middle.origin, normal }]
  const step = spacing ?? room / (origin ? count - 0.5 : count)
  const start = origin ?? addScaled(middle.origin, normal, (extent[0] + extent[1] - (count - 1) * step) / 2)
  return Array.from({ length: count }, (_, index) => ({ origin: addScaled(start, normal, index * step), normal }))
}
