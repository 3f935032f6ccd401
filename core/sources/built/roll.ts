/** How far a sweep's frame is turned about the path, from the rotation-minimising one. */
import { spanIndex, type Curve } from '../../geometry/curve.ts'
import { cross, dot, norm, vectorAt, type Vector } from '../../geometry/vector.ts'
import { bsplineBasis } from '../../numeric/bspline-basis.ts'
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import { gentleSpans, type Motion } from './moving-frame.ts'

/** Writes the angle in radians, and its first and second derivatives. */
export type Roll = (t: number, out: Float64Array) => void

export interface FittedRoll {
  roll: Roll
  /** On a closed path: the frame comes back upside down. */
  isInverted: boolean
  /** The largest angle by which it misses the wanted frame, and where on the path. */
  miss: number
  place: number
}

const DEGREE = 5
const ORDER = DEGREE + 1
const SAMPLES = 6
/** A span's weight for keeping the roll steady, beside 1 for a sample that knows its direction well. */
const STEADINESS = 1e-9

interface Wanted {
  t: number
  angle: number
  weight: number
}

/** Knots between which the path turns by about half a radian at most. They pass over a spline's own many knots. */
function knotsAlong(path: Curve, frames: Motion): number[] {
  const [spans, out] = [gentleSpans(path), new Float64Array(36)]
  const knots = [path.start]
  let [turn, before]: [number, Vector | undefined] = [0, undefined]
  for (const t of spans) {
    frames(t, out)
    const tangent = vectorAt(out, 2)
    turn += before ? Math.acos(Math.min(1, dot(before, tangent))) : 0
    before = tangent
    if (t < path.end && turn < 0.3 && t - knots[knots.length - 1] < (path.end - path.start) / 16) continue
    knots.push(t)
    turn = 0
  }
  return knots.length > ORDER ? knots : halved(halved(halved(knots)))
}

const halved = (knots: number[]): number[] => knots.flatMap((t, at) => (at ? [(t + knots[at - 1]) / 2, t] : [t]))

/** The angles of a direction, up to its sign: a normal that changes sides at an inflection does not turn the frame over. */
function wantedAngles(frames: Motion, knots: number[], directionOf: (motion: Float64Array) => Vector): Wanted[] {
  const out = new Float64Array(36)
  const wanted = knots.slice(1).flatMap((to, span) =>
    Array.from({ length: SAMPLES }, (_, k) => {
      const t = knots[span] + ((to - knots[span]) * (k + 0.5)) / SAMPLES
      frames(t, out)
      const [x, y] = [0, 1].map((axis) => dot(directionOf(out), vectorAt(out, axis)))
      return { t, angle: Math.atan2(y, x), weight: Math.min(1, x * x + y * y) }
    }),
  )
  let last = wanted.find(({ weight }) => weight > 1e-6)?.angle ?? 0
  for (const each of wanted) {
    if (each.weight > 1e-6) last = each.angle - Math.PI * Math.round((each.angle - last) / Math.PI)
    else each.weight = 1e-12
    each.angle = last
  }
  return wanted
}

/** The weighted least-squares quintic. On a closed path it is periodic but for whole half turns. */
function fittedOn(path: Curve, joints: number[], wanted: Wanted[]): FittedRoll {
  const [spans, period] = [joints.length - 1, path.end - path.start]
  const outside = (at: number): number =>
    path.closed ? joints[(at + spans) % spans] + Math.floor(at / spans) * period : joints[at < 0 ? 0 : spans]
  const knots = Float64Array.from(
    { length: spans + 1 + 2 * DEGREE },
    (_, at) => joints[at - DEGREE] ?? outside(at - DEGREE),
  )
  const halfTurns = path.closed ? Math.round((wanted[wanted.length - 1].angle - wanted[0].angle) / Math.PI) : 0
  const rate = (Math.PI * halfTurns) / period
  const count = path.closed ? spans : spans + DEGREE
  const columns = new Int32Array(ORDER * spans).map((_, at) => (Math.floor(at / ORDER) + (at % ORDER)) % count)
  const matrix = SymmetricMatrix.coupling(count, columns, ORDER)
  const [coefficients, basis] = [new Float64Array(count), new Float64Array(3 * ORDER)]
  wanted.forEach(({ t, angle, weight }, at) => {
    const span = Math.floor(at / SAMPLES)
    bsplineBasis(knots, DEGREE, span + DEGREE, t, basis)
    for (let k = 0; k < ORDER; k++)
      coefficients[columns[ORDER * span + k]] += weight * basis[k] * (angle - rate * (t - path.start))
    const scales = [
      Math.sqrt(weight),
      0,
      Math.sqrt(weight > 1e-3 ? 0 : STEADINESS) * (joints[span + 1] - joints[span]) ** 2,
    ]
    matrix.addProducts(
      basis.map((value, k) => value * scales[Math.floor(k / ORDER)]),
      0,
      3,
      ORDER,
      columns,
      ORDER * span,
    )
  })
  matrix.factor().solve(coefficients)
  const roll: Roll = (t, out) => {
    const span = spanIndex(joints, t)
    bsplineBasis(knots, DEGREE, span + DEGREE, t, basis)
    out[0] = rate * (t - path.start)
    out[1] = rate
    out[2] = 0
    for (let k = 0; k < 3 * ORDER; k++)
      out[(k / ORDER) | 0] += basis[k] * coefficients[columns[ORDER * span + (k % ORDER)]]
  }
  const out = new Float64Array(3)
  const misses = wanted.map(({ t, angle, weight }) => (roll(t, out), weight * Math.abs(out[0] - angle)))
  const worst = misses.reduce((most, miss, at) => (miss > misses[most] ? at : most), 0)
  return { roll, isInverted: halfTurns % 2 !== 0, miss: misses[worst], place: wanted[worst].t }
}

/**
 * The smooth roll that keeps the frame's first axis along a direction, whose length up to 1 says how well it is known.
 * Knots are halved while that pays as it does on smooth data, so the noise in a point list's curvature is not followed.
 */
export function rollToward(path: Curve, frames: Motion, directionOf: (motion: Float64Array) => Vector): FittedRoll {
  let knots = knotsAlong(path, frames)
  let best = fittedOn(path, knots, wantedAngles(frames, knots, directionOf))
  for (let round = 0; round < 4 && best.miss > 1e-8; round++) {
    knots = halved(knots)
    const finer = fittedOn(path, knots, wantedAngles(frames, knots, directionOf))
    if (finer.miss > best.miss / 6) break
    best = finer
  }
  return best
}

/** The path's principal normal. It is ill known where the radius of curvature is many times the path's length. */
export const towardNormal =
  (path: Curve) =>
  (motion: Float64Array): Vector => {
    const turning = vectorAt(motion, 6)
    const size = Math.max(norm(turning), 0.3 / (path.end - path.start))
    return [turning[0] / size, turning[1] / size, turning[2] / size]
  }

/** The direction across both the path and an axis. */
export const acrossAxis =
  (axis: Vector) =>
  (motion: Float64Array): Vector =>
    cross(axis, vectorAt(motion, 2))

/** The motion turned about its tangent by a roll. */
export function rolledMotion(frames: Motion, roll: Roll): Motion {
  const angle = new Float64Array(3)
  return (t, out) => {
    frames(t, out)
    roll(t, angle)
    const cos = Math.cos(angle[0])
    const sin = Math.sin(angle[0])
    for (let axis = 0; axis < 3; axis++) {
      for (let at = axis; at < 36; at += 12) {
        const x = out[at]
        out[at] = cos * x + sin * out[at + 3]
        out[at + 3] = cos * out[at + 3] - sin * x
      }
      const x = out[axis]
      const y = out[axis + 3]
      out[axis + 24] += 2 * angle[1] * out[axis + 15] + angle[2] * y - angle[1] * angle[1] * x
      out[axis + 27] -= 2 * angle[1] * out[axis + 12] + angle[2] * x + angle[1] * angle[1] * y
      out[axis + 12] += angle[1] * y
      out[axis + 15] -= angle[1] * x
    }
  }
}
