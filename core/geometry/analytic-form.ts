/** Recognises the planes, cylinders, cones, spheres and tori among B-splines. CAD programs mate and offset those. */
import { boundsOfPoints, diagonalOf, roundingLevel } from './bounds.ts'
import { bsplineSurface } from './bspline-surface.ts'
import { bsplineCurve } from './bspline.ts'
import { netRows } from './control-net.ts'
import { pointAt } from './curve.ts'
import type { BSpline, BSplineSurface } from './shapes.ts'
import { across, directions, normalAt, surfacePoint, type Direction } from './surface.ts'
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  norm,
  normalize,
  perpendicular,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from './vector.ts'

/** A point, and two unit vectors at right angles. */
export interface Axes {
  origin: Vector
  axis: Vector
  x: Vector
}

/** It runs anticlockwise about the axis, from x. */
export interface Circle extends Axes {
  radius: number
}

type Turned =
  | { type: 'cylinder' | 'sphere'; radius: number }
  /** The radius is that at the origin, and grows along the axis at this angle in radians. */
  | { type: 'cone'; radius: number; angle: number }
  | { type: 'torus'; major: number; minor: number }

/** The form's own normal is a plane's axis, and else the outward one. `isReversed` says that the face's is against it. */
export type AnalyticForm = Axes & { isReversed: boolean } & ({ type: 'plane' } | Turned)

const pointsOf = ({ controlPoints }: BSpline | BSplineSurface): Vector[] =>
  Array.from({ length: controlPoints.length / 3 }, (_, at) => vectorAt(controlPoints, at))

function slackOf({ controlPoints }: BSpline | BSplineSurface): number {
  const bounds = boundsOfPoints(controlPoints)
  return 1e-9 * diagonalOf(bounds) + 32 * roundingLevel(bounds)
}

/** Whether a clamped spline is the straight line between its ends. */
export function isLine(spline: BSpline): boolean {
  const [points, slack] = [pointsOf(spline), slackOf(spline)]
  const chord = subtract(points[points.length - 1], points[0])
  return points.every(
    (point, at) =>
      norm(across(subtract(point, points[0]), chord)) <= slack &&
      (at === 0 || dot(subtract(point, points[at - 1]), chord) > 0),
  )
}

/** The circle that a clamped rational spline lies on, if it does. */
export function circleOf(spline: BSpline): Circle | undefined {
  if (!spline.weights) return undefined
  const curve = bsplineCurve(spline)
  const [start, ...others] = [0, 1, 2].map((at) => pointAt(curve, curve.start + ((curve.end - curve.start) * at) / 3))
  const [a, b] = others.map((point) => subtract(point, start))
  const normal = cross(a, b)
  const toCentre = scale(cross(addScaled(scale(b, dot(a, a)), a, -dot(b, b)), normal), 0.5 / dot(normal, normal))
  const [origin, axis, radius, slack] = [add(start, toCentre), normalize(normal), norm(toCentre), slackOf(spline)]
  // A span of degree n that meets a circle 2n + 1 times is on it. The centre of a flatter arc would be too far off to be trusted.
  const breaks = Array.from(curve.breaks)
  const shares = Array.from({ length: 2 * spline.degree + 1 }, (_, at) => at / (2 * spline.degree))
  const isOn = (t: number): boolean => {
    const arm = subtract(pointAt(curve, t), origin)
    return Math.abs(norm(arm) - radius) <= slack && Math.abs(dot(arm, axis)) <= slack
  }
  const isCircle =
    radius < 1e4 * norm(b) &&
    breaks.slice(1).every((to, at) => shares.every((share) => isOn(to - share * (to - breaks[at]))))
  return isCircle ? { origin, axis, x: scale(toCentre, -1 / radius), radius } : undefined
}

/** The widest row's circle, if every row along a direction is that one moved along its axis and scaled about it. */
function commonCircle(face: BSplineSurface, along: Direction): Circle | undefined {
  if (face.degrees[along] < 2 || !face.weights) return undefined
  const rows = netRows(face, along)
  const sizes = rows.map((row) => diagonalOf(boundsOfPoints(row.controlPoints)))
  const widest = rows[sizes.reduce((best, size, at) => (size > sizes[best] ? at : best), 0)]
  const circle = circleOf(widest)
  if (!circle) return undefined
  const [arms, slack] = [pointsOf(widest).map((point) => subtract(point, circle.origin)), slackOf(face)]
  const share = ({ weights }: BSpline, at: number): number => (weights ? weights[at] / weights[0] : 1)
  const isAlike = (row: BSpline): boolean => {
    const offset = subtract(vectorAt(row.controlPoints, 0), circle.origin)
    const [centre, ratio] = [
      addScaled(circle.origin, circle.axis, dot(offset, circle.axis)),
      dot(offset, circle.x) / circle.radius,
    ]
    return pointsOf(row).every(
      (point, at) =>
        distance(point, addScaled(centre, arms[at], ratio)) <= slack &&
        Math.abs(share(row, at) / share(widest, at) - 1) < 1e-9,
    )
  }
  return rows.every(isAlike) ? circle : undefined
}

/** The surface that a profile traces about an axis, with its normal at a point of it. */
function turnedForm(
  profile: BSpline,
  { origin, axis, x }: Axes,
  slack: number,
  at: Vector,
): (Axes & Turned & { normal: Vector }) | undefined {
  const [heightOf, radiusOf] = [axis, x].map(
    (unit) =>
      (point: Vector): number =>
        dot(subtract(point, origin), unit),
  )
  const onAxis = (point: Vector): Vector => addScaled(origin, axis, heightOf(point))
  const outward = normalize(subtract(at, onAxis(at)))
  const curve = bsplineCurve(profile)
  if (Array.from(curve.breaks).some((t) => radiusOf(pointAt(curve, t)) < -slack)) return undefined
  if (isLine(profile)) {
    const [narrow, wide] = [pointAt(curve, curve.start), pointAt(curve, curve.end)].sort(
      (a, b) => radiusOf(a) - radiusOf(b),
    )
    const [growth, rise] = [radiusOf(wide) - radiusOf(narrow), heightOf(wide) - heightOf(narrow)]
    const shared = {
      origin: onAxis(wide),
      axis: scale(axis, Math.sign(rise)),
      x,
      radius: radiusOf(wide),
      normal: outward,
    }
    return growth <= slack
      ? { ...shared, type: 'cylinder' }
      : { ...shared, type: 'cone', angle: Math.atan2(growth, Math.abs(rise)) }
  }
  const circle = circleOf(profile)
  if (!circle) return undefined
  const [centre, major, minor] = [onAxis(circle.origin), radiusOf(circle.origin), circle.radius]
  if (Math.abs(major) <= slack)
    return { type: 'sphere', origin: centre, axis, x, radius: minor, normal: subtract(at, centre) }
  if (major <= minor + slack) return undefined
  return {
    type: 'torus',
    origin: centre,
    axis,
    x,
    major,
    minor,
    normal: subtract(at, addScaled(centre, outward, major)),
  }
}

/** The form of a clamped face, if it has one to within 1e-9 of its size. */
export function analyticForm(face: BSplineSurface): AnalyticForm | undefined {
  const surface = bsplineSurface(face)
  const [u, v] = surface.range.map(([start, end]) => start + 0.47 * (end - start))
  const [point, normal, slack] = [surfacePoint(surface, u, v), normalAt(surface, u, v), slackOf(face)]
  if (pointsOf(face).every((other) => Math.abs(dot(subtract(other, point), normal)) <= slack))
    return {
      type: 'plane',
      origin: vectorAt(face.controlPoints, 0),
      axis: normal,
      x: perpendicular(normal),
      isReversed: false,
    }
  for (const along of directions) {
    const circle = commonCircle(face, along)
    const form = circle && turnedForm(netRows(face, along ? 0 : 1)[0], circle, slack, point)
    if (!form) continue
    const { normal: own, ...rest } = form
    return { ...rest, isReversed: dot(own, normal) < 0 }
  }
  return undefined
}
