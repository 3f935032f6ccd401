/** The target of a one-sided Hausdorff distance is the shape that distances are measured to. */
import type { Vector } from '../../geometry/vector.ts'

export type { Gap } from '../curve-farthest.ts'

/** The nearest point of a target. */
export interface Foot {
  point: Vector
  distance: number
  /** Outward, if the target has sides. */
  normal?: Vector
  /** The target ends here. */
  onBorder?: boolean
  /** The distance from any point to a convex piece of the target that holds this foot, such as its triangle. */
  distanceToPiece?(point: Vector): number
}

/** Given `enough`, it may stop at any foot that is nearer than that. */
export type Locate = (point: Vector, enough?: number) => Foot

/** The indices of the `count` largest values above `floor`, largest first. */
export function largest(values: Float64Array, count: number, floor = -Infinity): number[] {
  let kept: number[] = []
  const prune = (): number[] => (kept = kept.sort((a, b) => values[b] - values[a] || a - b).slice(0, count))
  for (let index = 0; index < values.length; index++) {
    if (values[index] > floor && kept.push(index) > 4 * count + 64) floor = values[prune()[count - 1]]
  }
  return prune()
}
