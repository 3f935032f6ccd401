/** The surfaces of IGES, as exact B-spline surfaces. */
import { frame, mapPoints } from '../../geometry/affine.ts'
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { polyline } from '../../geometry/bspline.ts'
import { conicArc } from '../../geometry/conic.ts'
import { clampedNet, netOfRows, splitNet } from '../../geometry/control-net.ts'
import { reversedShape } from '../../geometry/shape-table.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import { transformShape, translation } from '../../geometry/transform.ts'
import {
  addScaled,
  cross,
  dot,
  normalize,
  perpendicular,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../geometry/vector.ts'
import { limits } from '../limits.ts'
import { netFault } from '../net-check.ts'
import { bezierOfPowers, endOf, joined, piecesOf, startOf, statedPart } from './curves.ts'
import type { Entity } from './entities.ts'
import { ruledNet } from './ruled.ts'

/** Points of the face's boundary, in the surface's parent space. They tell how much to make of one that has no end. */
type Boundary = () => Float64Array

const LINEAR = { degree: 1, knots: Float64Array.of(0, 0, 1, 1) }

function curveOf(entity: Entity): BSpline {
  const [curve, ...rest] = joined(piecesOf(entity), Infinity)
  if (!curve || rest.length > 0) throw entity.refusal('it is not one curve, and a surface needs that')
  return curve
}

function rationalSurface(entity: Entity): BSplineSurface {
  const counts: [number, number] = [entity.count() + 1, entity.count() + 1]
  const degrees: [number, number] = [entity.count(), entity.count()]
  entity.reals(5)
  const knots: BSplineSurface['knots'] = [
    entity.reals(counts[0] + degrees[0] + 1),
    entity.reals(counts[1] + degrees[1] + 1),
  ]
  // In the file u varies fastest.
  const transposed = (width: number): Float64Array =>
    entity.reals(width * counts[0] * counts[1]).map((_, at, given) => {
      const index = Math.floor(at / width)
      return given[width * ((index % counts[1]) * counts[0] + Math.floor(index / counts[1])) + (at % width)]
    })
  const [weights, controlPoints] = [transposed(1), transposed(3)]
  const isRational = weights.some((weight) => weight !== weights[0])
  const whole: BSplineSurface = {
    type: 'bspline-surface',
    degrees,
    knots,
    controlPoints,
    ...(isRational && { weights }),
  }
  const fault = netFault(whole, counts)
  if (fault) throw entity.refusal(fault)
  return ([0, 1] as const).reduce((net, along) => {
    const part = statedPart([knots[along][degrees[along]], knots[along][counts[along]]], entity.real(), entity.real())
    return part ? splitNet(net, along, part)[0] : net
  }, whole)
}

/** Bicubic patches in powers of u and v. Each row of patches ends with 48 numbers that mean nothing. */
function parametricSurface(entity: Entity): BSplineSurface {
  entity.reals(2)
  const counts = [entity.count(48), entity.count(48)]
  const [us, vs] = counts.map((count) => entity.reals(count + 1))
  if (48 * counts[0] * counts[1] > entity.parameters.length) throw entity.refusal('it has too few parameters')
  const width = 3 * counts[1] + 1
  const controlPoints = new Float64Array(3 * (3 * counts[0] + 1) * width)
  for (let i = 0; i < counts[0]; i++, entity.position += 48) {
    for (let j = 0; j < counts[1]; j++) {
      for (let axis = 0; axis < 3; axis++) {
        const powers = entity.reals(16)
        const alongU = [0, 4, 8, 12].flatMap((first) => bezierOfPowers(powers, first, 1, us[i + 1] - us[i]))
        for (let a = 0; a < 4; a++)
          bezierOfPowers(alongU, a, 4, vs[j + 1] - vs[j]).forEach(
            (value, b) => (controlPoints[3 * ((3 * i + a) * width + 3 * j + b) + axis] = value),
          )
      }
    }
  }
  const knotsOf = (breaks: Float64Array): Float64Array =>
    Float64Array.from([breaks[0], ...[...breaks].flatMap((knot) => [knot, knot, knot]), breaks[breaks.length - 1]])
  return { type: 'bspline-surface', degrees: [3, 3], knots: [knotsOf(us), knotsOf(vs)], controlPoints }
}

function ruledSurface(entity: Entity): BSplineSurface {
  const [first, second] = [entity.child(), entity.child()].map(curveOf)
  return ruledNet(first, entity.real() ? reversedShape(second) : second, entity.form === 0)
}

/** u runs along the profile, and v about the unit axis, through angles in radians. */
function revolved(profile: BSpline, origin: Vector, axis: Vector, from: number, to: number): BSplineSurface {
  const sweep = to - from > 2 * Math.PI - 1e-5 ? 360 : ((to - from) * 180) / Math.PI
  const rows = Array.from({ length: profile.controlPoints.length / 3 }, (_, index) => {
    const point = vectorAt(profile.controlPoints, index)
    const centre = addScaled(origin, axis, dot(subtract(point, origin), axis))
    const circle = conicArc(
      centre,
      subtract(point, centre),
      cross(axis, subtract(point, centre)),
      (from * 180) / Math.PI,
      sweep,
    )
    return { ...circle, weights: circle.weights?.map((weight) => weight * (profile.weights?.[index] ?? 1)) }
  })
  return netOfRows(rows, 1, profile)
}

function surfaceOfRevolution(entity: Entity): BSplineSurface {
  const [axis, profile] = [entity.child(), entity.child()].map(curveOf)
  const [from, to] = entity.reals(2)
  if (!(to > from)) throw entity.refusal('it turns through no angle')
  return revolved(profile, startOf(axis), normalize(subtract(endOf(axis), startOf(axis))), from, to)
}

function tabulatedCylinder(entity: Entity): BSplineSurface {
  const directrix = curveOf(entity.child())
  return netOfRows(
    [directrix, transformShape(directrix, translation(subtract(entity.point(), startOf(directrix))))],
    0,
    LINEAR,
  )
}

/** The lowest and highest of some points along a direction, with a margin. */
function reachOf(points: Float64Array, origin: Vector, direction: Vector): number[] {
  const [[low], [high]] = boundsOfPoints(
    mapPoints([...direction, -dot(direction, origin), ...Array(8).fill(0)], points),
  )
  const margin = 0.01 * diagonalOf(boundsOfPoints(points))
  return [low - margin, high + margin]
}

function planeAround(points: Float64Array, origin: Vector, normal: Vector): BSplineSurface {
  const x = perpendicular(normal)
  const y = cross(normal, x)
  const [us, vs] = [x, y].map((direction) => reachOf(points, origin, direction))
  const corners = Float64Array.from(us.flatMap((u) => vs.flatMap((v) => [u, v, 0])))
  const controlPoints = mapPoints(frame(x, y, normal, origin), corners)
  return { type: 'bspline-surface', degrees: [1, 1], knots: [LINEAR.knots, LINEAR.knots], controlPoints }
}

/** A point or a direction, in the space of the entity that points to it. */
function vectorOf(entity: Entity, isPoint: boolean): Vector {
  const child = entity.child()
  const [given, origin] = [child.rewound().point(), [0, 0, 0]].map((point) =>
    mapPoints(child.map, Float64Array.from(point)),
  )
  return isPoint ? vectorAt(given, 0) : normalize(subtract(given, origin))
}

/** The cylinder, cone, sphere and torus of solid models. */
function roundSurface(entity: Entity, boundary: Float64Array): BSplineSurface {
  const { type } = entity
  const origin = vectorOf(entity, true)
  const sphereRadius = type === 196 ? entity.real() : 0
  const axis: Vector = type === 196 && entity.form === 0 ? [0, 0, 1] : vectorOf(entity, false)
  const [radius, second] = type === 196 ? [0, 0] : [entity.real(), type === 192 ? 0 : entity.real()]
  const x = entity.form === 1 ? vectorOf(entity, false) : perpendicular(axis)
  let profile: BSpline
  if (type === 196) profile = conicArc(origin, scale(x, sphereRadius), scale(axis, sphereRadius), -90, 180)
  else if (type === 198) profile = conicArc(addScaled(origin, x, radius), scale(x, second), scale(axis, second), 0, 360)
  else {
    const slope = Math.tan((second * Math.PI) / 180)
    const heights = reachOf(boundary, origin, axis).map((height) =>
      radius + slope * height < 0 ? -radius / slope : height,
    )
    profile = polyline(
      Float64Array.from(
        heights.flatMap((height) => addScaled(addScaled(origin, axis, height), x, radius + slope * height)),
      ),
      false,
    )
  }
  return revolved(profile, origin, axis, 0, 2 * Math.PI)
}

const bounded = new Map([
  [114, parametricSurface],
  [118, ruledSurface],
  [120, surfaceOfRevolution],
  [122, tabulatedCylinder],
  [128, rationalSurface],
])

export const isBoundedSurface = ({ type }: Entity): boolean => bounded.has(type)

function netOf(entity: Entity, boundary: Boundary): BSplineSurface {
  const read = bounded.get(entity.type)
  if (read) return read(entity)
  if (![108, 190, 192, 194, 196, 198].includes(entity.type))
    throw entity.refusal('it is no surface, or one of a type that is not read')
  // Transformations of IGES are rigid, so the transpose undoes one.
  const { map } = entity
  const moved = boundary().map((value, at) => value - map[4 * (at % 3) + 3])
  const points = mapPoints(
    [0, 1, 2].flatMap((row) => [map[row], map[4 + row], map[8 + row], 0]),
    moved,
  )
  if (entity.type === 190) return planeAround(points, vectorOf(entity, true), vectorOf(entity, false))
  if (entity.type !== 108) return roundSurface(entity, points)
  const normal = entity.point()
  return planeAround(points, scale(normal, entity.real() / dot(normal, normal)), normalize(normal))
}

/** A surface in its parent's space. */
export function surfaceOf(entity: Entity, boundary: Boundary = () => new Float64Array()): BSplineSurface {
  const net = transformShape(
    entity.model.within(entity, () => netOf(entity, boundary)),
    entity.map,
  )
  const isInRange = net.controlPoints.every((value) => Math.abs(value) <= limits.magnitude)
  const fault =
    netFault(net) ??
    (isInRange && diagonalOf(boundsOfPoints(net.controlPoints)) > 0 ? undefined : 'it has no size, or no finite one')
  if (fault) throw entity.refusal(fault)
  return clampedNet(net)
}
