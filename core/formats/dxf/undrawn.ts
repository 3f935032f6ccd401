import { diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { boundsOf, locatorOf } from '../../sources/distance.ts'

/** Hatches follow splines no more closely than this share of their size. */
const SAME = 1e-4
const MOST_SPANS = 200

/** Whether a hatch's loop adds anything to the curves that are drawn: most only repeat their outlines. */
export function isUndrawnAmong(drawn: CurveShape[]): (loop: CurveShape) => boolean {
  if (drawn.length === 0) return () => true
  const locate = locatorOf(drawn)
  return (loop) => {
    const [curve, bounds] = [curveOf(loop), boundsOf(loop)]
    const slack = SAME * diagonalOf(bounds) + 16 * roundingLevel(bounds)
    const spans = curve.breaks.length - 1
    for (let span = 0; span < spans; span += Math.ceil(spans / MOST_SPANS)) {
      const [from, to] = [curve.breaks[span], curve.breaks[span + 1]]
      if ([0.1, 0.5, 0.9].some((share) => locate(pointAt(curve, from + share * (to - from))).distance > slack))
        return true
    }
    return false
  }
}
