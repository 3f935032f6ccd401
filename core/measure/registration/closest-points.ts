/** Iterated closest points, point to plane, with Tukey's weights. A point whose foot is on a border has no say. */
import { EigenvalueDecomposition } from 'ml-matrix'
import { compose, frame, mapPoints, type Affine } from '../../geometry/affine.ts'
import {
  add,
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../geometry/vector.ts'
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import type { Locate } from '../farthest/target.ts'
import { principalFrame } from './surfels.ts'

export interface Settled {
  pose: Affine
  /** Of each point from the fixed shape, or Infinity if it lies beyond a border. */
  distances: Float64Array
  /** The distance past which a point had no weight. */
  reach: number
}

export interface Schedule {
  steps: number
  /** The reach to start with. It shrinks toward the spread of the distances, but not below `least`. */
  reach: number
  least: number
  /** Raise it to hold back the motions that the surface resists only weakly. */
  damping?: number
}

const COLUMNS = Int32Array.of(0, 1, 2, 3, 4, 5)

/** A turn about `centre` by a rotation vector, then a shift. */
function motion(turn: Vector, shift: Vector, centre: Vector): Affine {
  const [axis, angle] = [normalize(turn), norm(turn)]
  const turned = (v: Vector): Vector =>
    addScaled(
      addScaled(scale(v, Math.cos(angle)), cross(axis, v), Math.sin(angle)),
      axis,
      dot(axis, v) * (1 - Math.cos(angle)),
    )
  return frame(turned([1, 0, 0]), turned([0, 1, 0]), turned([0, 0, 1]), add(subtract(centre, turned(centre)), shift))
}

/** The median of the distances within a reach, or the reach if there are none. */
export function medianWithin(distances: Float64Array, reach: number): number {
  const near = distances.filter((distance) => distance < reach).sort()
  return near[near.length >> 1] ?? reach
}

/** Moves points, which lie about the origin within about `radius`, from a pose to the nearest that fits. */
export function settle(
  points: Float64Array,
  radius: number,
  locate: Locate,
  pose: Affine,
  schedule: Schedule,
): Settled {
  const distances = new Float64Array(points.length / 3)
  const [matrix, row, gradient] = [SymmetricMatrix.dense(6), new Float64Array(6), new Float64Array(6)]
  let { reach } = schedule
  for (let step = 0, isStill = false; ; step++) {
    const [moved, centre] = [mapPoints(pose, points), [pose[3], pose[7], pose[11]] as Vector]
    let total = 0
    matrix.values.fill(0)
    gradient.fill(0)
    for (let index = 0; index < distances.length; index++) {
      const query = vectorAt(moved, index)
      const { point, distance, normal, onBorder } = locate(query)
      distances[index] = onBorder && distance > 1e-6 * radius ? Infinity : distance
      if (!normal || !(distances[index] < reach)) continue
      const root = 1 - (distance / reach) ** 2
      const lever = cross(subtract(query, centre), normal)
      const residual = root * dot(subtract(query, point), normal)
      for (let axis = 0; axis < 3; axis++) {
        row[axis] = (root * lever[axis]) / radius
        row[3 + axis] = root * normal[axis]
      }
      matrix.addProducts(row, 0, 1, 6, COLUMNS, 0)
      for (let unknown = 0; unknown < 6; unknown++) gradient[unknown] -= row[unknown] * residual
      total += root * root
    }
    if (step === schedule.steps || isStill || total < 3) return { pose, distances, reach }
    // The damping leaves alone the motions that the surface cannot tell apart.
    for (let unknown = 0; unknown < 6; unknown++) matrix.add(unknown, unknown, (schedule.damping ?? 1e-5) * total)
    const move = matrix.factor().solve(gradient)
    const size = Math.hypot(...move)
    const share = Math.min(1, (2 * reach) / size)
    pose = compose(motion(scale(vectorAt(move, 0), share / radius), scale(vectorAt(move, 1), share), centre), pose)
    const next = Math.min(
      reach,
      Math.max(
        schedule.least,
        7 * medianWithin(distances, reach),
        Math.min(0.7 * reach, Math.max(0.2 * reach, 30 * size)),
      ),
    )
    isStill = size < 1e-4 * reach && next > 0.9 * reach
    reach = next
  }
}

/**
 * How firmly the fixed shape holds points that lie on it: the least share, over all rigid motions, of their squared
 * movement that goes across the surface. It is 0 on a plane, a sphere or any surface of revolution or extrusion.
 */
export function firmness(points: Float64Array, locate: Locate): number {
  const { centre, axes, variances } = principalFrame(points)
  const levers = variances.map((_, axis) => Math.sqrt(variances[(axis + 1) % 3] + variances[(axis + 2) % 3]))
  const products = Array.from(COLUMNS, () => new Array<number>(6).fill(0))
  for (let index = 0; 3 * index < points.length; index++) {
    const { point, normal = [0, 0, 0] } = locate(vectorAt(points, index))
    const lever = cross(subtract(point, centre), normal)
    const row = [...axes.map((axis, at) => (levers[at] > 0 ? dot(lever, axis) / levers[at] : 0)), ...normal]
    for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) products[i][j] += (3 * row[i] * row[j]) / points.length
  }
  const clean = products.map((row) => row.map((value) => (Math.abs(value) > 1e-30 ? value : 0)))
  return Math.min(...new EigenvalueDecomposition(clean, { assumeSymmetric: true }).realEigenvalues)
}
