/** The curves of IGES, as clamped B-splines. */
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { polyline } from '../../geometry/bspline.ts'
import { concatenate } from '../../geometry/concatenate.ts'
import { conicArc } from '../../geometry/conic.ts'
import { reversedShape } from '../../geometry/shape-table.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { clamped, fromBezierPieces, trimmed } from '../../geometry/to-bspline.ts'
import { transformShape } from '../../geometry/transform.ts'
import { cross, distance, dot, scale, vectorAt, type Vector } from '../../geometry/vector.ts'
import { limits } from '../limits.ts'
import { withoutRepeats } from '../repeats.ts'
import { continuousParts, hasExtent, splineFault, splineOf, type SplineData } from '../spline-check.ts'
import type { Entity } from './entities.ts'

const DEGREES = 180 / Math.PI

export const startOf = ({ controlPoints }: BSpline): Vector => vectorAt(controlPoints, 0)
export const endOf = ({ controlPoints }: BSpline): Vector => vectorAt(controlPoints, controlPoints.length / 3 - 1)

/** Anticlockwise, in degrees. Ends that coincide mean a whole turn. */
function sweepOf(from: number, to: number): number {
  const sweep = (((to - from) % 360) + 360) % 360
  return sweep < 1e-7 || sweep > 360 - 1e-7 ? 360 : sweep
}

function circularArc(entity: Entity): BSpline[] {
  const [z, x, y, ...ends] = entity.reals(7)
  const radius = Math.hypot(ends[0] - x, ends[1] - y)
  const [from, to] = [0, 2].map((at) => Math.atan2(ends[at + 1] - y, ends[at] - x) * DEGREES)
  return [conicArc([x, y, z], [radius, 0, 0], [0, radius, 0], from, sweepOf(from, to))]
}

/** The arc of Ax² + Bxy + Cy² + Dx + Ey + F = 0 between two points, in any position. An ellipse runs anticlockwise. */
function conic(entity: Entity): BSpline[] {
  const [a, b, c, d, e, f, z, ...ends] = entity.reals(11)
  const [start, end] = [0, 2].map((at): Vector => [ends[at], ends[at + 1], 1])
  /** The polar line of a point, which for a point of the conic is its tangent. */
  const polar = ([x, y]: Vector): Vector => [a * x + (b * y + d) / 2, c * y + (b * x + e) / 2, f + (d * x + e * y) / 2]
  const determinant = 4 * a * c - b * b
  if (entity.form !== 3 && determinant > 1e-20 * (a + c) ** 2) {
    const centre: Vector = [(b * e - 2 * c * d) / determinant, (b * d - 2 * a * e) / determinant, z]
    const angle = b === 0 ? 0 : Math.atan2(b, a - c) / 2
    const axes = [angle, angle + Math.PI / 2].map((turn): Vector => {
      const [cos, sin] = b === 0 ? [Number(turn === 0), Number(turn !== 0)] : [Math.cos(turn), Math.sin(turn)]
      return scale([cos, sin, 0], Math.sqrt(-polar(centre)[2] / (a * cos * cos + b * cos * sin + c * sin * sin)))
    })
    const [from, to] = [start, end].map(([x, y]) => {
      const [along, across] = axes.map((axis) => dot([x - centre[0], y - centre[1], 0], axis) / dot(axis, axis))
      return Math.atan2(across, along) * DEGREES
    })
    if (!Number.isFinite(from + to)) throw entity.refusal('its equation has no points')
    return [conicArc(centre, axes[0], axes[1], from, sweepOf(from, to))]
  }
  const meeting = cross(polar(start), polar(end))
  const apex = scale(meeting, 1 / meeting[2])
  // Putting the rational quadratic into the equation leaves this for its middle weight.
  const weight = entity.form === 3 ? 1 : Math.sqrt(-dot(polar(start), end) / (2 * dot(polar(apex), apex)))
  const controlPoints = Float64Array.from([start, apex, end].flatMap(([x, y]) => [x, y, z]))
  const weights = weight !== 1 && { weights: Float64Array.of(1, weight, 1) }
  return checked(entity, { degree: 2, knots: Float64Array.of(0, 0, 0, 1, 1, 1), controlPoints, ...weights })
}

/** The points of a copious data entity: pairs at one height, triples, or triples that each have a vector. */
export function copiousPoints(entity: Entity): Float64Array {
  const [layout, count] = [entity.real(), entity.count(2)]
  const height = layout === 1 ? entity.real() : 0
  const width = [0, 2, 3, 6][layout]
  if (!width) throw entity.refusal(`${layout} is no layout of its points`)
  const numbers = entity.reals(width * count)
  return new Float64Array(3 * count).map((_, at) =>
    at % 3 < width ? numbers[width * Math.floor(at / 3) + (at % 3)] : height,
  )
}

function path(entity: Entity): BSpline[] {
  const { points } = withoutRepeats({ points: copiousPoints(entity) })
  if (points.length < 6) return []
  const returns = distance(points, points.subarray(-3)) === 0
  return [polyline(returns ? points.subarray(0, -3) : points, returns || entity.form === 63)]
}

/** The Bernstein coefficients, over `width`, of the cubic whose powers are `step` apart from `first`. */
export function bezierOfPowers(powers: ArrayLike<number>, first: number, step: number, width: number): number[] {
  const [a, b, c, d] = [0, 1, 2, 3].map((power) => powers[first + step * power] * width ** power)
  return [a, a + b / 3, a + (2 * b + c) / 3, a + b + c + d]
}

function parametricSpline(entity: Entity): BSpline[] {
  entity.reals(3)
  const breaks = entity.reals(entity.count(12) + 1)
  const pieces = Array.from(breaks.subarray(1), (to, span) => {
    const powers = entity.reals(12)
    const axes = [0, 4, 8].map((first) => bezierOfPowers(powers, first, 1, to - breaks[span]))
    return { from: breaks[span], to, points: new Float64Array(12).map((_, at) => axes[at % 3][Math.floor(at / 3)]) }
  })
  return pieces.length > 0 ? checked(entity, fromBezierPieces(pieces, false)) : []
}

function checked(entity: Entity, { degree, knots, controlPoints, weights }: SplineData): BSpline[] {
  const data = { degree, knots, controlPoints, ...(weights?.some((weight) => weight !== weights[0]) && { weights }) }
  const fault = splineFault(data)
  if (fault) throw entity.refusal(fault)
  return [splineOf(data)]
}

/** The part of a domain that an entity states, where that is a true part of it. */
export function statedPart([start, end]: number[], from: number, to: number): [number, number] | undefined {
  const slack = 1e-7 * (end - start)
  const part: [number, number] = [from > start + slack ? from : start, to < end - slack ? to : end]
  return part[1] - part[0] > slack && (part[0] > start || part[1] < end) ? part : undefined
}

function rationalSpline(entity: Entity): BSpline[] {
  const [count, degree] = [entity.count(4) + 1, entity.count()]
  entity.reals(4)
  const [knots, weights] = [entity.reals(count + degree + 1), entity.reals(count)]
  const [whole] = checked(entity, { degree, knots, weights, controlPoints: entity.reals(3 * count) })
  const part = statedPart([knots[degree], knots[count]], entity.real(), entity.real())
  return continuousParts(part ? splineOf(trimmed(whole, ...part)) : whole)
}

/** Some programs leave a member of a composite pointing backward. */
export function headToTail(pieces: BSpline[]): BSpline[] {
  const gapTo = (point: Vector, piece: BSpline): number =>
    Math.min(distance(point, startOf(piece)), distance(point, endOf(piece)))
  let last: Vector | undefined
  return pieces.map((piece) => {
    const [ahead, behind] = last
      ? [distance(last, startOf(piece)), distance(last, endOf(piece))]
      : [endOf(piece), startOf(piece)].map((end) => (pieces.length > 1 ? gapTo(end, pieces[1]) : 0))
    const turned =
      behind < 0.01 * ahead && ahead > 1e-3 * diagonalOf(boundsOfPoints(piece.controlPoints))
        ? reversedShape(piece)
        : piece
    last = endOf(turned)
    return turned
  })
}

function composite(entity: Entity): BSpline[] {
  const members = Array.from({ length: entity.count() }, () => entity.child())
  // Points may stand between the curves.
  return headToTail(members.flatMap((member) => (member.type === 116 || member.type === 132 ? [] : piecesOf(member))))
}

const readers = new Map<number, (entity: Entity) => BSpline[]>([
  [100, circularArc],
  [102, composite],
  [104, conic],
  [106, path],
  [110, (entity) => [polyline(entity.reals(6), false)]],
  [112, parametricSpline],
  [126, rationalSpline],
])

/** Other forms of copious data are points or annotation, and other forms of line have no end. */
export const isCurve = ({ type, form }: Entity): boolean =>
  type === 106 ? [11, 12, 13, 63].includes(form) : readers.has(type) && (type !== 110 || form === 0)

/** A curve as pieces that follow one another, in its parent's space. Those of no length are left out. */
export function piecesOf(entity: Entity): BSpline[] {
  const read = readers.get(entity.type)
  if (!read) throw entity.refusal('it is no curve, or one of a type that is not read')
  const { map } = entity
  const pieces = entity.model.within(entity, () => read(entity)).map((piece) => transformShape(clamped(piece), map))
  if (!pieces.every(({ controlPoints }) => controlPoints.every((value) => Math.abs(value) <= limits.magnitude)))
    throw entity.refusal('it has a point that is undefined or too far off')
  return pieces.filter(({ controlPoints }) => hasExtent(controlPoints))
}

/** Pieces joined into as few curves as their gaps allow. */
export function joined(pieces: BSpline[], resolution: number): BSpline[] {
  const size = diagonalOf(boundsOfPoints(pieces.flatMap(({ controlPoints }) => boundsOfPoints(controlPoints).flat())))
  const gap = Math.max(1e-6 * size, Math.min(1e-3 * size, resolution))
  const runs: BSpline[][] = []
  pieces.forEach((piece, index) => {
    if (index > 0 && distance(endOf(pieces[index - 1]), startOf(piece)) <= gap) runs[runs.length - 1].push(piece)
    else runs.push([piece])
  })
  return runs.map((run) =>
    run.length === 1 ? run[0] : concatenate(run, distance(startOf(run[0]), endOf(run[run.length - 1])) <= gap),
  )
}
