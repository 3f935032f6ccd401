/** The surfaces of faces as exact B-splines, and their lines of constant u or v as exact curves. */
import { conicArc } from '../geometry/conic.ts'
import { netOfRows, netRows, splitNet } from '../geometry/control-net.ts'
import { pointAt } from '../geometry/curve.ts'
import type { BSpline, BSplineSurface } from '../geometry/shapes.ts'
import { mappedEdgeCurve, mappedFaceSurface, type EdgeCurve, type FaceSurface } from '../geometry/solid.ts'
import { rotation, translation } from '../geometry/transform.ts'
import { directions, surfacePoint, type Direction, type Interval, type Region } from '../geometry/surface.ts'
import { trimmed } from '../geometry/to-bspline.ts'
import { scale, vectorAt } from '../geometry/vector.ts'
import { edgeCurve, interpolated, rangeOf, segment, splineOf } from './edge-curves.ts'
import { profileOf, surfaceOver } from './face-surfaces.ts'

/** The part of a range that lies within another. */
const within = ([from, to]: Interval, [low, high]: Interval): Interval => [Math.max(from, low), Math.min(to, high)]

export const partOfCurve = (curve: EdgeCurve, range: Interval): EdgeCurve =>
  curve.type === 'conic' ? { ...curve, range } : trimmed(curve, ...within(range, rangeOf(curve)))

export const netRange = ({ degrees, knots }: BSplineSurface, way: Direction): Interval => [
  knots[way][degrees[way]],
  knots[way][knots[way].length - degrees[way] - 1],
]

export const partOfNet = (net: BSplineSurface, region: Region): BSplineSurface =>
  directions.reduce((part, way) => splitNet(part, way, within(region[way], netRange(net, way)))[0], net)

/** The parameter that `splineOf` gives to each of a curve's own. A span's is linear in the tangent of half its angle. */
function splineParameter(curve: EdgeCurve): (t: number) => number {
  if (curve.type === 'bspline') return (t) => t
  const [from, to] = curve.range
  const spans = rangeOf(splineOf(curve))[1]
  const width = (to - from) / spans
  return (t) => {
    const span = Math.min(spans - 1, Math.max(0, Math.floor((t - from) / width)))
    return span + 0.5 + Math.tan((t - from - (span + 0.5) * width) / 2) / (2 * Math.tan(width / 4))
  }
}

export interface Net {
  net: BSplineSurface
  /** The net's own u for each u, and its v for each v. */
  parameters: [(u: number) => number, (v: number) => number]
}

/** A rectangle of any surface but an offset, exactly. */
export function netOf(surface: FaceSurface, region: Region): Net | undefined {
  const same = (t: number): number => t
  if (surface.type === 'offset') return undefined
  if (surface.type === 'bspline-surface') return { net: partOfNet(surface, region), parameters: [same, same] }
  if (surface.type === 'plane' || surface.type === 'extrusion') {
    const sides = region[1].map((v) => isoCurve(surface, 0, v, region))
    const net = netOfRows(sides.map(splineOf), 0, segment([0, 0], [0, 0], region[1]))
    return { net, parameters: [splineParameter(sides[0]), same] }
  }
  const profile = partOfCurve(profileOf(surface, region[1]), region[1])
  const spline = splineOf(profile)
  const unit: EdgeCurve = { type: 'conic', centre: [0, 0, 0], x: [1, 0, 0], y: [0, 1, 0], range: region[0] }
  const [start, sweep] = [region[0][0], region[0][1] - region[0][0]].map((angle) => (angle * 180) / Math.PI)
  const rows = Array.from({ length: spline.controlPoints.length / 3 }, (_, at): BSpline => {
    const [x, y, z] = vectorAt(spline.controlPoints, at)
    const row = conicArc([0, 0, z], [x, y, 0], [-y, x, 0], start, splineOf(unit).closed ? 360 : sweep)
    return { ...row, weights: row.weights?.map((weight) => weight * (spline.weights?.[at] ?? 1)) }
  })
  const net = mappedFaceSurface(netOfRows(rows, 0, spline), surface.frame) as BSplineSurface
  return { net, parameters: [splineParameter(unit), splineParameter(profile)] }
}

/** The curve that runs along one direction of a region, where the other parameter is `level`. It keeps its parameter. */
export function isoCurve(surface: FaceSurface, along: Direction, level: number, region: Region): EdgeCurve {
  const range = region[along]
  if (surface.type === 'bspline-surface') {
    const across = (1 - along) as Direction
    const [low, high] = netRange(surface, across)
    const isLast = 2 * level > low + high
    const rows = netRows(
      splitNet(surface, across, isLast ? [low, Math.min(level, high)] : [Math.max(level, low), high])[0],
      along,
    )
    return partOfCurve(rows[isLast ? rows.length - 1 : 0], range)
  }
  if (surface.type === 'extrusion' && along === 0) {
    return mappedEdgeCurve(partOfCurve(surface.profile, range), translation(scale(surface.direction, level)))
  }
  if (surface.type === 'plane' || surface.type === 'extrusion' || surface.type === 'offset') {
    const whole = surfaceOver(surface, region)
    const at = (t: number): ReturnType<typeof surfacePoint> =>
      along ? surfacePoint(whole, level, t) : surfacePoint(whole, t, level)
    return surface.type === 'offset'
      ? interpolated(at, whole.breaks[along])
      : segment(at(range[0]), at(range[1]), range)
  }
  const profile = partOfCurve(profileOf(surface, region[1]), region[1])
  const [x, y, z] = pointAt(edgeCurve(profile), along ? range[0] : level)
  const local: EdgeCurve = along
    ? mappedEdgeCurve(profile, rotation([0, 0, 1], (level * 180) / Math.PI))
    : { type: 'conic', centre: [0, 0, z], x: [x, y, 0], y: [-y, x, 0], range }
  return mappedEdgeCurve(local, surface.frame)
}
