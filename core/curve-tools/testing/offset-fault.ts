import { pointAt, tangentAt } from '../../geometry/curve.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { addScaled, cross, type Vector } from '../../geometry/vector.ts'
import { curveLocator } from '../../measure/curve-distance.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { locatorOf } from '../../sources/distance.ts'
import { offsetCurve } from '../offset.ts'
import { pointsOn } from './drawing.ts'

/**
 * Holds the two offsets of a curve in the xy plane to their definition: each of their points is the distance from it, and
 * each point beside it that is so far away lies on one. Returns what is wrong, if anything is.
 */
export function offsetFault(
  shape: CurveShape,
  distance: number,
  tolerance: number,
  isSimpleRing = false,
): string | undefined {
  const source = curveOf(shape)
  const { nearest } = curveLocator(source)
  const offsets = [distance, -distance].flatMap((each) => offsetCurve(shape, { distance: each, tolerance }))
  for (const { shape: result, deviation } of offsets) {
    if (deviation > tolerance) return `a deviation of ${deviation}`
    if (isSimpleRing && !result.closed) return 'an open piece'
    const stray = pointsOn(result).find((point) => Math.abs(nearest(point).distance - distance) > 1.01 * tolerance)
    if (stray) return `${stray} is ${nearest(stray).distance} from the curve`
  }
  const locate = offsets.length > 0 ? locatorOf(offsets.map((each) => each.shape)) : undefined
  for (let step = 0; step < 400; step++) {
    const t = source.start + ((source.end - source.start) * (step + 0.37)) / 400
    for (const side of [1, -1]) {
      const beside = (reach: number): Vector =>
        addScaled(pointAt(source, t), cross([0, 0, 1], tangentAt(source, t)), side * reach)
      const isClear = nearest(beside(1.001 * distance)).distance >= 1.001 * distance * (1 - 1e-7)
      if (isClear && !(locate && locate(beside(distance)).distance <= 1.01 * tolerance))
        return `${beside(distance)} is missing`
    }
  }
  return undefined
}
