import { boundsOfPoints, centreOf } from '../../geometry/bounds.ts'
import { pointAt, tangentAt, type Curve } from '../../geometry/curve.ts'
import { across } from '../../geometry/surface.ts'
import {
  addScaled,
  cross,
  distance,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  type Vector,
} from '../../geometry/vector.ts'
import { curveLocator } from '../../measure/curve-distance.ts'
import { planeOfPoints } from '../../measure/plane.ts'
import { pointsAlong } from './rail.ts'
import { frameAt, type Frame, type Motion } from './moving-frame.ts'

/** The direction across `tangent` that is level, so that the frame's second axis points up. */
export function levelSide(tangent: Vector, up: Vector = [0, 0, 1]): Vector {
  const isAlong = Math.abs(dot(tangent, up)) > 0.999
  return normalize(cross(isAlong ? (Math.abs(up[1]) < 0.5 ? [0, 1, 0] : [0, 0, 1]) : up, tangent))
}

/**
 * The frame in which a profile's coordinates are read, to be set again in each frame of the path.
 * A profile that already stands across the path, at an end or anywhere along it, is read in the path's frame there.
 * Any other is read about its own centre, in its own plane, and so is carried to the path and set square to it.
 */
export function seatOf(profile: Curve, path: Curve, motion: Motion, choice?: 'keep' | 'carry'): Frame {
  const points = pointsAlong(profile, 256)
  const flat = Float64Array.from(points.flat())
  const mean = centroidOf(points)
  const size = 2 * Math.max(...points.map((point) => distance(point, mean)))
  const chord = subtract(points[256], points[0])
  const isStraight = points.every((point) => norm(across(subtract(point, points[0]), chord)) < 1e-9 * size)
  const planeNormal = planeOfPoints(flat).normal
  const normalToward = (tangent: Vector): Vector => {
    if (!isStraight) return planeNormal
    const square = across(tangent, chord)
    return norm(square) > 1e-6 ? normalize(square) : planeNormal
  }
  const standsAt = (t: number): boolean => {
    const tangent = tangentAt(path, t)
    const normal = normalToward(tangent)
    const offset = subtract(pointAt(path, t), mean)
    const facing = Math.abs(dot(normal, tangent))
    const isNear = norm(offset) <= 0.6 * size
    return Math.abs(dot(offset, normal)) <= 0.02 * size && facing > (isNear ? 0.7 : 0.9999)
  }
  if (choice !== 'carry') {
    const nearest = curveLocator(path).nearest(mean)
    const ends = [path.start, path.end].filter((t) => distance(pointAt(path, t), mean) <= 2 * nearest.distance + size)
    const between = nearest.distance <= size ? [nearest.t] : []
    const place = [...ends, ...between].find(standsAt) ?? (choice === 'keep' ? (ends[0] ?? nearest.t) : undefined)
    if (place !== undefined) return frameAt(motion, place)
  }
  const tangent = tangentAt(path, path.start)
  const normal = normalToward(tangent)
  const facing = dot(normal, tangent) < -0.7 ? scale(normal, -1) : normal
  const side = levelSide(facing)
  return { point: mean, axes: [side, cross(facing, side), facing] }
}

/** The centre of mass of a wire through the points. */
function centroidOf(points: Vector[]): Vector {
  const centre = centreOf(boundsOfPoints(points.flat()))
  let [sum, length]: [Vector, number] = [[0, 0, 0], 0]
  for (let at = 1; at < points.length; at++) {
    const step = distance(points[at - 1], points[at])
    sum = addScaled(addScaled(sum, subtract(points[at - 1], centre), step / 2), subtract(points[at], centre), step / 2)
    length += step
  }
  return addScaled(centre, sum, 1 / (length || 1))
}
