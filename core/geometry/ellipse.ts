/** Finds the circle or ellipse of which a rational B-spline is one arc. */
import { CONIC_SLACK, spanSamples } from './arc-segments.ts'
import { boundsOfPoints, roundingLevel } from './bounds.ts'
import { bsplineCurve } from './bspline.ts'
import { pointAt, tangentAt, type Curve } from './curve.ts'
import type { BSpline } from './shapes.ts'
import { addScaled, cross, distance, dot, norm, normalize, scale, subtract, type Vector } from './vector.ts'

/** The points centre + major cos θ + minor sin θ, as θ rises from `start` by `sweep`, in radians. */
export interface EllipticArc {
  centre: Vector
  major: Vector
  minor: Vector
  start: number
  sweep: number
  /** The spline is this arc to rounding. */
  isExact: boolean
}

type Ellipse = Pick<EllipticArc, 'centre' | 'major' | 'minor'>

/** The ellipse with the curve's points and tangents at two parameters, and its point between; NaN if there is none. */
function ellipseAlong(curve: Curve, from: number, to: number): Ellipse {
  const start = pointAt(curve, from)
  const [chord, inner] = [to, (from + to) / 2].map((t) => subtract(pointAt(curve, t), start))
  const [leaving, arriving] = [tangentAt(curve, from, 1), tangentAt(curve, to, -1)]
  const turn = cross(leaving, arriving)
  const apex = scale(leaving, dot(cross(chord, arriving), turn) / dot(turn, turn))
  // In barycentric coordinates on (start, apex, end), the conic of middle weight w is τ1² = 4 w² τ0 τ2.
  const areaOf = (a: Vector, b: Vector): number => dot(cross(a, b), turn)
  const [atApex, atEnd] = [areaOf(inner, chord), areaOf(apex, inner)].map((area) => area / areaOf(apex, chord))
  const square = atApex ** 2 / (4 * (1 - atApex - atEnd) * atEnd)
  const middle = scale(chord, 0.5)
  const inward = scale(subtract(middle, apex), square / (1 - square))
  const [u, v] = [scale(inward, -1 / Math.sqrt(square)), scale(middle, 1 / Math.sqrt(1 - square))]
  // From two conjugate radii to the principal ones.
  const angle = Math.atan2(2 * dot(u, v), dot(u, u) - dot(v, v)) / 2
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  return {
    centre: addScaled(start, addScaled(middle, inward, 1), 1),
    major: addScaled(scale(u, cos), v, sin),
    minor: addScaled(scale(v, cos), u, -sin),
  }
}

/** Undefined unless the spline runs one way along one ellipse, at most once round. */
export function ellipticArcOf(spline: BSpline): EllipticArc | undefined {
  const { degree, knots, controlPoints, weights } = spline
  if (!weights || degree < 2) return undefined
  const curve = bsplineCurve(spline)
  const rounding = 16 * roundingLevel(boundsOfPoints(controlPoints))
  // The span that turns most knows the ellipse best.
  let [from, to, straightest] = [0, 0, Infinity]
  for (let span = degree; span < controlPoints.length / 3; span++) {
    const [low, high] = [knots[span], degree > 2 ? (knots[span] + knots[span + 1]) / 2 : knots[span + 1]]
    const straightness = high > low ? Math.abs(dot(tangentAt(curve, low, 1), tangentAt(curve, high, -1))) : Infinity
    if (straightness < straightest) [from, to, straightest] = [low, high, straightness]
  }
  const { centre, major, minor } = ellipseAlong(curve, from, to)
  const normal = normalize(cross(major, minor))
  const [a, b] = [norm(major), norm(minor)]
  let [start, sweep, isExact] = [NaN, 0, true]
  for (const points of spanSamples(spline)) {
    for (const point of points) {
      const offset = subtract(point, centre)
      const [x, y] = [dot(offset, major) / a ** 2, dot(offset, minor) / b ** 2]
      const error = Math.hypot((x * x + y * y - 1) / (2 * Math.hypot(x / a, y / b)), dot(offset, normal))
      const angle = Math.atan2(y, x)
      if (Number.isNaN(start)) start = angle
      const step = angle - start - sweep - 2 * Math.PI * Math.round((angle - start - sweep) / (2 * Math.PI))
      if (!(error <= CONIC_SLACK * b + rounding && step > -1e-6)) return undefined
      sweep += step
      isExact &&= error <= 1e-12 * a + rounding
    }
  }
  // Far from its centre, an arc that is nearly a parabola would lose its digits.
  const size = distance(...boundsOfPoints(controlPoints))
  if (sweep > 2 * Math.PI + 1e-4 || a > 1e4 * size) return undefined
  return { centre, major, minor, start, sweep: spline.closed && sweep > 6 ? 2 * Math.PI : sweep, isExact }
}
