import type { Bounds } from '../../geometry/bounds.ts'
import { subtract, type Vector } from '../../geometry/vector.ts'

const FACING: Vector[] = [
  [1, 0, 0],
  [0, -1, 0],
  [0, 0, 1],
]

/** A telling direction to look from: square on to a flat box, steeply down on a low one, and else obliquely. */
export function vantageOf([low, high]: Bounds): Vector {
  const extent = subtract(high, low)
  const size = Math.max(...extent)
  const flat = extent.findLastIndex((part) => part <= 1e-9 * size)
  if (flat >= 0) return FACING[flat]
  return [0.5, -0.866, extent[2] < 0.38 * size ? 1.25 : 0.55]
}
