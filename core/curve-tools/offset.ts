/** The offset of a plane curve: the points on one side of it that are a given distance from all of it. */
import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { bsplineCurve } from '../geometry/bspline.ts'
import { tangentAt, type Curve } from '../geometry/curve.ts'
import type { BSpline, CurveShape } from '../geometry/shapes.ts'
import { across } from '../geometry/surface.ts'
import { add, cross, dot, norm, normalize, perpendicular, scale, subtract, type Vector } from '../geometry/vector.ts'
import { curveLocator } from '../measure/curve-distance.ts'
import { piecesOf } from '../measure/curve-pieces.ts'
import { bestPlane, FLATNESS, signedArea } from '../measure/plane.ts'
import { curveOf } from '../sources/curve-of.ts'
import { brief } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import { crossingsOf } from './crossings.ts'
import { endCaps, rawOffset, type CornerStyle, type Offsetting, type Strand } from './raw-offset.ts'
import { removeLoops, type Border } from './remove-loops.ts'
import { strandSpline } from './strand-spline.ts'
import { stretchesOf } from './stretches.ts'

export interface OffsetOptions {
  /** Positive is outside a closed curve, and to the left of an open one. */
  distance: number
  /** A point on the side that is to be positive instead. */
  toward?: Vector
  /** The side from which left is judged, and for a straight line the plane. */
  normal?: Vector
  corner?: CornerStyle
  tolerance?: number
}

export interface Offset {
  shape: BSpline
  deviation: number
  tolerance: number
}

/** The default tolerance, as a share of the curve's size; it is also at most a hundredth of the distance. */
const DEFAULT_TOLERANCE = 1e-5

const areaAbout = (curve: Curve, normal: Vector): number =>
  signedArea(curve, { x: perpendicular(normal), y: cross(normal, perpendicular(normal)) })

/** The unit normal of a plane curve, on the side of `given`. A straight line takes the plane nearest to facing that. */
function normalOf(shape: CurveShape, given: Vector = [0, 0, 1]): Vector {
  const curve = curveOf(shape)
  const { size, rounding } = piecesOf(curve)
  const stretches = stretchesOf(shape)
  if (stretches.length === 0) throw new Refusal('It has no length. Choose another curve.')
  const tangent = tangentAt(curve, stretches[0].from)
  if (stretches.every(({ from, straight }) => straight && norm(cross(tangentAt(curve, from), tangent)) < 1e-6)) {
    const facing = across(normalize(given), tangent)
    return norm(facing) > 1e-6 ? normalize(facing) : perpendicular(tangent)
  }
  const { normal, distance } = bestPlane(curve)
  if (distance > FLATNESS * size + 16 * rounding)
    throw new Refusal(`It strays ${brief(distance)} from its best plane. Project it onto a plane first.`)
  return dot(normal, given) < -1e-9 * norm(given) ? scale(normal, -1) : normal
}

/** 1 if a point is to the left of a curve where that is nearest to it, and otherwise -1. */
export function sideOf(curve: Curve, normal: Vector, point: Vector): number {
  const foot = curveLocator(curve).nearest(point)
  const isSeam = curve.closed && (foot.t === curve.start || foot.t === curve.end)
  const heading = add(
    tangentAt(curve, isSeam ? curve.end : foot.t, -1),
    tangentAt(curve, isSeam ? curve.start : foot.t),
  )
  return dot(cross(heading, subtract(point, foot.point)), normal) < 0 ? -1 : 1
}

/**
 * The curves at a distance from a plane curve, with every loop removed: none, one, or several where it pinches off.
 * Lines and arcs give lines and arcs. Each result runs the way of its source.
 */
export function offsetCurve(shape: CurveShape, options: OffsetOptions): Offset[] {
  const { distance, toward, corner = 'round' } = options
  const source = curveOf(shape)
  const normal = normalOf(shape, options.normal)
  const bounds = boundsOfPoints(piecesOf(source).points)
  const [size, reach] = [diagonalOf(bounds), Math.abs(distance)]
  const rounding = roundingLevel(bounds) + Number.EPSILON * reach
  // A curve that is plane only to the digits of its file misses itself by as much.
  const gap = Math.max(1e-11 * size, 32 * rounding, stretchesOf(shape).length > 1 ? 4 * bestPlane(source).distance : 0)
  if (reach < 100 * gap || reach > 1e4 * size) {
    const range = `from ${brief(100 * gap, 2)} to ${brief(1e4 * size, 2)}`
    throw new Refusal(`A distance of ${brief(reach)} is out of scale with it. Use one ${range}.`)
  }
  const tolerance = options.tolerance ?? Math.max(Math.min(DEFAULT_TOLERANCE * size, reach / 100), gap)
  const outward = source.closed && areaAbout(source, normal) > 0 ? -1 : 1
  const d = distance * (toward ? sideOf(source, normal, toward) : outward)
  const how: Offsetting = { normal, d, corner, gap, tolerance: Math.min(tolerance, reach / 10) }
  const stretches = stretchesOf(shape)
  const bordering = (strands: Strand[], band: number): Border[] => strands.map((strand) => ({ ...strand, band }))

  const own = bordering(rawOffset(source, stretches, how), -Math.sign(d))
  if (own.length === 0) return []
  const isSimpleRing = source.closed && crossingsOf([source], gap).length === 0
  const others = [
    ...bordering(isSimpleRing ? [] : rawOffset(source, stretches, { ...how, d: -d, corner: 'round' }), Math.sign(d)),
    ...bordering(source.closed ? [] : endCaps(source, how), -Math.sign(d)),
  ]
  return removeLoops(source, [...own, ...others], own.length, how).flatMap((strand) => {
    const result = strandSpline(strand, how)
    if (!result) return []
    const curve = bsplineCurve(result.shape)
    const extent = piecesOf(curve).size
    // Where the band just closes, what is left is a point, or a line that runs there and back.
    const isCollapsed = strand.closed && Math.abs(areaAbout(curve, normal)) <= 8 * gap * extent
    const isCrumb = isSimpleRing && !strand.closed && extent < reach / 100
    return isCollapsed || isCrumb ? [] : [{ ...result, tolerance }]
  })
}
