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

export type Locate = (point: Vector) => Foot

/** The indices of the `count` largest values above `floor`, largest first. */
export function largest(values: Float64Array, count: number, floor = -Infinity): number[] {
  const cut = values.length > count ? values.slice().sort()[values.length - count] : -Infinity
  const above: number[] = []
  const level: number[] = []
  values.forEach((value, index) => {
    if (value > floor && value > cut) above.push(index)
    else if (value > floor && value === cut && level.length < count) level.push(index)
  })
  return [...above.sort((a, b) => values[b] - values[a]), ...level].slice(0, count)
}
