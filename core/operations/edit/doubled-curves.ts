/** Curves that only repeat others, which a cutter would cut twice. */
import { diagonalOf, roundingLevel, type Bounds } from '../../geometry/bounds.ts'
import { pointAt, type Curve } from '../../geometry/curve.ts'
import { curveLocator } from '../../measure/curve-distance.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { BoxTree } from '../../numeric/box-tree.ts'

/** However wide the gap, a curve must follow its double within this share of its own size. */
const SAME = 0.01

function liesOn(curve: Curve, other: Curve, slack: number): boolean {
  const locator = curveLocator(other)
  const isNear = (t: number): boolean => locator.nearest(pointAt(curve, t)).distance <= slack
  for (let span = 0; span < curve.breaks.length - 1; span++) {
    const [from, to] = [curve.breaks[span], curve.breaks[span + 1]]
    if (![0.4, 0.7, 0.15, 0].every((share) => isNear(from + share * (to - from)))) return false
  }
  return isNear(curve.end)
}

/**
 * The indices of the curves that lie within `gap` of another that is kept: all along that other, or with `parts`, for
 * an open curve, along any part of it. Of equals the first is kept.
 */
export function doubledCurves(curves: Curve[], gap: number, parts = false): Set<number> {
  const bounds = curves.map(curveBounds)
  const tree = new BoxTree(Float64Array.from(bounds.flat(2)))
  const doubled = new Set<number>()
  const holds = ([low, high]: Bounds, inner: Bounds, slack: number): boolean =>
    [0, 1, 2].every((axis) => low[axis] - slack <= inner[0][axis] && inner[1][axis] <= high[axis] + slack)
  for (let index = curves.length - 1; index >= 0; index--) {
    const [curve, box] = [curves[index], bounds[index]]
    if (parts && curve.closed) continue
    const slack = Math.min(gap, SAME * diagonalOf(box)) + 16 * roundingLevel(box)
    const boxSlack = slack + 1e-3 * diagonalOf(box)
    const start = pointAt(curve, curve.start)
    const around = Float64Array.from([-boxSlack, boxSlack].flatMap((offset) => start.map((value) => value + offset)))
    const isDouble = (other: number): boolean =>
      other !== index &&
      !doubled.has(other) &&
      holds(bounds[other], box, boxSlack) &&
      (parts || holds(box, bounds[other], boxSlack)) &&
      liesOn(curve, curves[other], slack) &&
      (parts || liesOn(curves[other], curve, slack))
    if (tree.inBox(around, isDouble)) doubled.add(index)
  }
  return doubled
}
