/** The simplest DXF entity that holds a curve. */
import { frame, mapPoints, type Affine } from '../../geometry/affine.ts'
import { arcSegmentsOf, centreOfArc, type ArcSegment } from '../../geometry/arc-segments.ts'
import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { conicArc } from '../../geometry/conic.ts'
import { ellipticArcOf, type EllipticArc } from '../../geometry/ellipse.ts'
import { verticesOf } from '../../geometry/bspline.ts'
import type { BSpline, CurveShape } from '../../geometry/shapes.ts'
import { clamped } from '../../geometry/to-bspline.ts'
import { transformShape } from '../../geometry/transform.ts'
import { cross, distance, dot, norm, normalize, scale, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { curveDeviation } from '../../measure/curve-distance.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { planeOfPoints } from '../../measure/plane.ts'
import { fitArcs } from '../../reparametrization/arcs/fit-arcs.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { toDigits } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { asBSpline, asPolyline, defaultTolerances } from '../approximate.ts'
import type { WriteOptions } from '../format.ts'
import { axesOf, chain } from './entities.ts'

/** An arc of a circle or an ellipse, anticlockwise about `normal`. Angles are in degrees. */
export interface Conic {
  type: 'circle' | 'ellipse'
  centre: Vector
  normal: Vector
  /** A circle's is along the x axis of its plane. */
  major: Vector
  ratio: number
  start: number
  sweep: number
  /** The curve runs the other way. */
  isReversed: boolean
}

export interface Polyline {
  type: 'polyline'
  /** In the coordinates of the plane, if there is one. A closed list does not repeat its first point. */
  points: Float64Array
  normal?: Vector
  bulges?: number[]
  closed: boolean
}

export type EntityForm = Conic | Polyline | { type: 'spline'; spline: BSpline }

/** AutoCAD's highest. */
const MAX_DEGREE = 25
/** In radians. The centre of a flatter arc is too far off to place it, and the bulge of a fuller one too large. */
const [LEAST_SWEEP, MOST_SWEEP] = [1e-4, 1.9 * Math.PI]
const Z: Vector = [0, 0, 1]
const DEGREES = 180 / Math.PI

/** Many programs ignore the normal, so a level curve always gets +z. */
function upward(normal: Vector): Vector {
  const tidy = normalize(normal.map((value) => (Math.abs(value) < 1e-13 ? 0 : value)))
  return scale(tidy, Math.sign(tidy[2] || tidy[1] || tidy[0])).map((value) => value + 0) as Vector
}

export function toPlane(normal: Vector): Affine {
  return axesOf(normal).flatMap((axis) => [...axis, 0])
}

function conicOf(type: Conic['type'], arc: Omit<EllipticArc, 'isExact'>): Conic {
  const { centre, major, minor } = arc
  const normal = upward(normalize(cross(major, minor)))
  const isReversed = dot(normal, cross(major, minor)) < 0
  const sweep = toDigits(arc.sweep * DEGREES, 14)
  const start = (isReversed ? -arc.start - arc.sweep : arc.start) * DEGREES
  if (type === 'ellipse')
    return { type, centre, normal, major, ratio: norm(minor) / norm(major), start, sweep, isReversed }
  const [x, y] = axesOf(normal)
  const turn = Math.atan2(dot(major, y), dot(major, x)) * DEGREES
  return { type, centre, normal, major: scale(x, norm(major)), ratio: 1, start: start + turn, sweep, isReversed }
}

function circleOf(segment: ArcSegment, spline: BSpline): Conic | undefined {
  const centre = segment.sweep < 1.5 * Math.PI ? centreOfArc(segment) : ellipticArcOf(spline)?.centre
  if (!centre) return undefined
  const major = subtract(segment.start, centre)
  const sweep = spline.closed ? 2 * Math.PI : segment.sweep
  return conicOf('circle', { centre, major, minor: cross(segment.normal, major), start: 0, sweep })
}

function straightPolyline(points: Float64Array, closed: boolean): Polyline {
  const isLevel = points.every((value, at) => at % 3 < 2 || value === points[2])
  return { type: 'polyline', points, closed, ...(isLevel && { normal: Z }) }
}

/** Undefined where arcs do not lie in one plane with the rest. */
function polylineOf(segments: ArcSegment[], closed: boolean, slack: number): Polyline | undefined {
  const corners = [...segments.map(({ start }) => start), ...(closed ? [] : [segments[segments.length - 1].end])]
  const inSpace = Float64Array.from(corners.flat())
  const heightOf = ({ start, end, sweep }: ArcSegment): number => (distance(start, end) * Math.tan(sweep / 4)) / 2
  const highest = segments.reduce((best, each) => (heightOf(each) > heightOf(best) ? each : best))
  if (highest.sweep === 0) return straightPolyline(inSpace, closed)
  for (const normal of [Z, upward(highest.normal)]) {
    const points = mapPoints(toPlane(normal), inSpace)
    if (points.some((value, at) => at % 3 === 2 && Math.abs(value - points[2]) > slack)) continue
    if (segments.some((each) => heightOf(each) * norm(cross(each.normal, normal)) > slack)) continue
    const bulges = segments.map((each) => toDigits(Math.sign(dot(each.normal, normal)) * Math.tan(each.sweep / 4), 14))
    return { type: 'polyline', points, normal, bulges, closed }
  }
  return undefined
}

/** The curve that a program makes of the entity. */
function curveOfForm(form: Conic | Polyline): CurveShape {
  if (form.type !== 'polyline') {
    const { centre, normal, major, ratio, start, sweep } = form
    return conicArc(centre, major, scale(cross(normal, major), ratio), start, sweep)
  }
  const { points, bulges, closed, normal = Z } = form
  const vertices = Array.from({ length: points.length / 3 }, (_, at) => {
    return { point: vectorAt(points, at), bulge: bulges?.[at] ?? 0 }
  })
  return transformShape(chain(vertices, closed)[0], frame(...axesOf(normal), [0, 0, 0]))
}

/** The spline as lines, arcs or an ellipse, if it is those within the tolerance. */
function recognised(spline: BSpline, tolerance: number | undefined): [Conic | Polyline, number] | undefined {
  const { degree, controlPoints, closed } = spline
  if (degree === 1) return [straightPolyline(verticesOf(spline), closed), 0]
  const bounds = boundsOfPoints(controlPoints)
  const slack = 1e-12 * diagonalOf(bounds) + 8 * roundingLevel(bounds)
  let found: { isExact: boolean } | undefined
  let form: Conic | Polyline | undefined
  const arcs = arcSegmentsOf(spline)
  if (!arcs) {
    const ellipse = (found = ellipticArcOf(spline))
    form = ellipse && conicOf('ellipse', ellipse)
  } else if (arcs.segments.length === 1 && arcs.segments[0].sweep > LEAST_SWEEP) {
    ;[form, found] = [circleOf(arcs.segments[0], spline), arcs]
  } else {
    const short = (found = arcs.segments.some(({ sweep }) => sweep > MOST_SWEEP)
      ? arcSegmentsOf(spline, MOST_SWEEP)
      : arcs)
    form = short && polylineOf(short.segments, closed, slack)
  }
  if (!form) return undefined
  const deviation = found?.isExact ? 0 : curveDeviation(curveOf(spline), curveOf(curveOfForm(form))).distance
  return deviation <= (tolerance ?? defaultTolerances.spline * diagonalOf(bounds)) ? [form, deviation] : undefined
}

/** Tangent arcs within the tolerance of a plane curve, as one polyline. */
function arcsAlong(spline: BSpline, tolerance: number): [Conic | Polyline, number] | undefined {
  if (planeOfPoints(spline.controlPoints).distance > tolerance / 10) return undefined
  try {
    const { shape, figures } = fitArcs(curveOf(spline), { tolerance })
    const [form, more = 0] = recognised(shape, tolerance - figures.deviation) ?? []
    return form && form.type !== 'ellipse' ? [form, figures.deviation + more] : undefined
  } catch (error) {
    if (error instanceof Refusal) return undefined
    throw error
  }
}

/** R12 has no splines and no ellipses. It gets arcs in their place, or lines where those cannot be had. */
export function entityFormOf(
  shape: CurveShape,
  { tolerance, dxfVersion }: WriteOptions,
  task: Task,
): { form: EntityForm; deviation: number } {
  const isR12 = dxfVersion === 'r12'
  const share = { tolerance: tolerance && tolerance / (isR12 ? 20 : 1), maxDegree: isR12 ? Infinity : MAX_DEGREE }
  const converted = asBSpline(shape, share, task)
  // Readers disagree about unclamped periodic knots, and agree about clamped ones.
  const spline = clamped(converted.spline)
  const left = tolerance && Math.max(tolerance - converted.deviation, tolerance / 100)
  const [form, deviation = 0] = recognised(spline, left) ?? []
  if (form && !(isR12 && form.type === 'ellipse')) return { form, deviation: converted.deviation + deviation }
  if (!isR12) return { form: { type: 'spline', spline }, deviation: converted.deviation }
  const arcs = arcsAlong(spline, left ?? defaultTolerances.polyline * diagonalOf(curveBounds(curveOf(spline))))
  if (arcs) return { form: arcs[0], deviation: converted.deviation + arcs[1] }
  const flat = asPolyline(spline, left)
  return { form: straightPolyline(flat.points, flat.closed), deviation: converted.deviation + flat.deviation }
}
