import { interpolated } from '../../brep/edge-curves.ts'
import { arcSegmentsOf } from '../../geometry/arc-segments.ts'
import { bsplineCurve } from '../../geometry/bspline.ts'
import { netOfRows } from '../../geometry/control-net.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import { bezierPieces, fromBezierPieces, trimmed } from '../../geometry/to-bspline.ts'
import { arcLengthOf } from '../../measure/curve-size.ts'
import { elevateBernstein } from '../../numeric/bernstein.ts'

const onUnitRange = (spline: BSpline): BSpline => ({
  ...spline,
  knots: spline.knots.map((knot, _, knots) => (knot - knots[0]) / (knots[knots.length - 1] - knots[0])),
})

/** A polynomial spline within 1e-8 of the curve's size, whose parameter is its own or its share of length. */
function resampled(spline: BSpline, byLength: boolean): BSpline {
  const curve = bsplineCurve(spline)
  if (!byLength) return interpolated((t) => pointAt(curve, t), curve.breaks, 1e-8)
  const lengths = arcLengthOf(curve)
  const breaks = Array.from(curve.breaks, (t) => lengths.lengthAt(t))
  return onUnitRange(interpolated((length) => pointAt(curve, lengths.parameterAt(length)), breaks, 1e-8))
}

/** Two splines on the same knots, each with the same parameter as before. */
function compatible(splines: BSpline[]): BSpline[] {
  const degree = Math.max(...splines.map((spline) => spline.degree))
  const knots = [...new Set(splines.flatMap((spline) => [...spline.knots]))].sort((a, b) => a - b)
  const cuts = [0, ...knots.filter((knot, at) => knot - knots[at - 1] > 1e-10 && knot < 1 - 1e-10), 1]
  return splines.map((spline) => {
    const pieces = cuts.slice(1).map((to, at) => {
      const parts = bezierPieces(trimmed(spline, cuts[at], to))
      const { points, weights } = parts.reduce((best, part) =>
        part.to - part.from > best.to - best.from ? part : best,
      )
      if (spline.degree === degree) return { from: cuts[at], to, points, weights }
      return { from: cuts[at], to, points: elevateBernstein(points, degree, 3) }
    })
    return fromBezierPieces(pieces, false)
  })
}

/**
 * The surface of the lines between two curves, at equal shares of their parameters or of their lengths. It is exact for
 * polynomial curves ruled by parameter, for lines, and for two arcs of one angle. An arc's parameter is its angle.
 */
export function ruledNet(first: BSpline, second: BSpline, byLength: boolean): BSplineSurface {
  const given = [first, second].map(onUnitRange)
  const isSame = (a?: Float64Array, b?: Float64Array): boolean =>
    a?.length === b?.length && (a ?? []).every((value, at) => Math.abs(value - (b?.[at] ?? NaN)) < 1e-12)
  const isEven = ({ degree, weights, controlPoints }: BSpline): boolean =>
    (degree === 1 && controlPoints.length === 6) ||
    (degree === 2 && !!weights && arcSegmentsOf(given[0]) !== undefined && arcSegmentsOf(given[1]) !== undefined)
  const areAlike =
    isSame(given[0].knots, given[1].knots) &&
    isSame(given[0].weights, given[1].weights) &&
    first.degree === second.degree
  const rows =
    areAlike && (!byLength || given.every(isEven))
      ? given
      : compatible(
          given.map((spline) =>
            spline.controlPoints.length > 6 && (byLength || spline.weights)
              ? resampled(spline, byLength || arcSegmentsOf(spline)?.segments.length === 1)
              : spline,
          ),
        )
  return netOfRows(rows, 0, { degree: 1, knots: Float64Array.of(0, 0, 1, 1) })
}
