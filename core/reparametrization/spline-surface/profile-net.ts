/** An extrusion or a revolution of a B-spline is a B-spline surface exactly. Any other profile is fitted as a curve. */
import { diagonalOf } from '../../geometry/bounds.ts'
import { bsplineCurve, endsMeet } from '../../geometry/bspline.ts'
import { netOfRows, netRows, reversedNet } from '../../geometry/control-net.ts'
import { exactSpline } from '../../geometry/shape-table.ts'
import type { BSpline, BSplineSurface, BuiltSurface, CurveShape } from '../../geometry/shapes.ts'
import { smoothArc } from '../../geometry/smooth-arc.ts'
import { across } from '../../geometry/surface.ts'
import { transformShape, translation } from '../../geometry/transform.ts'
import { cross, dot, normalize, scale, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { curveDeviation } from '../../measure/curve-distance.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { bestPlane } from '../../measure/plane.ts'
import { isTurnedOver } from '../../sources/built/built-surface.ts'
import { extrusion } from '../../sources/built/extrude.ts'
import { railOf } from '../../sources/built/rail.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { EXPORT_EFFORT, fitSplineSurface } from './fit-spline-surface.ts'

/** A profile of up to this many control points is light, whatever a fit might save. */
const LIGHT = 200

/** The edge of a fitted wall along the curve. The fit for curves crowds its knots, and that suits a face less well. */
function fittedProfile(shape: CurveShape, tolerance: number): { spline: BSpline; deviation: number } {
  const curve = curveOf(shape)
  const wall = extrusion(railOf(shape), scale(bestPlane(curve).normal, diagonalOf(curveBounds(curve)) / 4))
  const [edge] = netRows(fitSplineSurface(wall, { tolerance, effort: EXPORT_EFFORT }).shape, 0)
  const spline = { ...edge, closed: endsMeet(edge) }
  return { spline, deviation: curveDeviation(curve, bsplineCurve(spline)).distance }
}

function profileOf(curve: CurveShape, tolerance: number, maxDegree: number): { spline: BSpline; deviation: number } {
  // Elements meet at small angles, which would cut the surface into strips.
  const spline =
    curve.type === 'spectral-curve' && curve.nodes.length > 3 * curve.degree + 3 ? undefined : exactSpline(curve)
  const exact = spline && spline.degree <= maxDegree ? { spline, deviation: 0 } : undefined
  if (exact && (exact.spline.degree === 1 || exact.spline.controlPoints.length <= 3 * LIGHT)) return exact
  const fit = fittedProfile(curve, tolerance)
  const isWorthIt =
    !exact || (fit.deviation <= tolerance && 2 * fit.spline.controlPoints.length < exact.spline.controlPoints.length)
  return isWorthIt ? fit : exact
}

function extruded(profile: BSpline, direction: Vector): BSplineSurface {
  return netOfRows([profile, transformShape(profile, translation(direction))], 0, {
    degree: 1,
    knots: Float64Array.of(0, 0, 1, 1),
  })
}

function revolved(profile: BSpline, origin: Vector, axis: Vector, angle: number): BSplineSurface {
  const unit = scale(normalize(axis), Math.sign(angle))
  const rows = Array.from({ length: profile.controlPoints.length / 3 }, (_, at) => {
    const point = vectorAt(profile.controlPoints, at)
    const arm = across(subtract(point, origin), unit)
    const arc = smoothArc(subtract(point, arm), arm, cross(unit, arm), Math.abs(angle))
    return { ...arc, weights: arc.weights?.map((weight) => weight * (profile.weights?.[at] ?? 1)) }
  })
  return netOfRows(rows, 0, profile)
}

/** The surface, if it is an extrusion or a revolution, and a bound on its deviation: that of its profile. */
export function profileNet(
  shape: BuiltSurface,
  tolerance: number,
  maxDegree: number,
): { shape: BSplineSurface; deviation: number } | undefined {
  const { construction, curves, placement } = shape
  if (construction.kind !== 'extrude' && construction.kind !== 'revolve') return undefined
  // By Gershgorin's theorem on MᵀM, no length grows by more than this. It is exact for a similarity.
  const column = (k: number): number[] => [0, 4, 8].map((row) => placement?.[row + k] ?? +(row === 4 * k))
  const stretch = Math.sqrt(
    Math.max(...[0, 1, 2].map((i) => [0, 1, 2].reduce((sum, j) => sum + Math.abs(dot(column(i), column(j))), 0))),
  )
  const { spline, deviation } = profileOf(curves[0], tolerance / stretch, maxDegree)
  const net =
    construction.kind === 'extrude'
      ? extruded(spline, construction.direction)
      : revolved(spline, construction.origin, construction.axis, construction.angle)
  const facing = isTurnedOver(shape) ? reversedNet(net) : net
  return { shape: placement ? transformShape(facing, placement) : facing, deviation: stretch * deviation }
}
