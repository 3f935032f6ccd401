import { centreOf, diagonalOf, unionOfBounds } from '../../geometry/bounds.ts'
import { pointAt } from '../../geometry/curve.ts'
import { isCurve, type Shape } from '../../geometry/shapes.ts'
import { addScaled, subtract, type Vector } from '../../geometry/vector.ts'
import { arcLengthOf } from '../../measure/curve-size.ts'
import { compareShapes, type Comparison } from '../../sources/comparison.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { boundsOf, locatorOf } from '../../sources/distance.ts'
import { toDigits } from '../../task/brief.ts'
import type { Task } from '../../task/task.ts'
import { packSegments } from './strokes.ts'

const HAIRS = 600
/** The longest hair, as a share of the shapes' size. */
const HAIR_LENGTH = 0.06

export interface Deviation extends Comparison {
  origin: Vector
  /** Segments from the first set's curves, pointing away from the second set, `magnification` times the gap long. */
  hairs: Float32Array
  magnification: number
}

export function deviationOf({ shapes, against }: { shapes: Shape[]; against: Shape[] }, task: Task): Deviation {
  const gap = compareShapes(shapes, against, task)
  const bounds = unionOfBounds(shapes.map(boundsOf))
  const ideal = gap.distance > 0 ? (HAIR_LENGTH * diagonalOf(bounds)) / gap.distance : 1
  const magnification = Math.max(1, toDigits(ideal, 1))
  const curves = shapes.filter(isCurve).map((shape) => curveOf(shape))
  const locate = curves.length > 0 ? locatorOf(against) : undefined
  const hairs = curves.flatMap((curve) => {
    const count = Math.max(20, Math.ceil(HAIRS / curves.length))
    const { total, parameterAt } = arcLengthOf(curve)
    return Array.from({ length: count + 1 }, (_, index) => {
      const point = pointAt(curve, parameterAt((total * index) / count))
      const away = subtract(point, locate?.(point).point ?? point)
      return [...point, ...addScaled(point, away, magnification === 1 ? -1 : magnification)]
    })
  })
  const origin = centreOf(bounds)
  return { ...gap, origin, hairs: packSegments(origin, hairs), magnification }
}
