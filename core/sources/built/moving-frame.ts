import { spanIndex, tangentAt, type Curve, type Side } from '../../geometry/curve.ts'
import { across } from '../../geometry/surface.ts'
import { add, addScaled, angleBetween, cross, dot, norm, normalize, scale, vectorAt } from '../../geometry/vector.ts'
import type { Vector } from '../../geometry/vector.ts'
import { gllBasis } from '../../numeric/lagrange.ts'
import { integrate } from '../../numeric/quadrature.ts'

/**
 * Writes a rigid motion along a path as 36 numbers: the two axes across the path, its tangent and its point, then the
 * first derivatives of those four, then the second.
 */
export type Motion = (t: number, out: Float64Array) => void

/** The degree of the polynomial that holds the frame's roll over one span. */
const DEGREE = 8
/** The most that the tangent turns within a span, in radians. */
const MOST_TURN = 0.3

/** The image of `vector`, which is across the unit vector `from`, under the least rotation of `from` to `to`. */
function transported(vector: Vector, from: Vector, to: Vector): Vector {
  return addScaled(vector, add(from, to), -dot(vector, to) / (1 + dot(from, to)))
}

function rolled(vector: Vector, tangent: Vector, angle: number): Vector {
  return addScaled(scale(vector, Math.cos(angle)), cross(tangent, vector), Math.sin(angle))
}

/**
 * The rotation-minimising frame that starts with `side` as its first axis. On a closed path it also rolls evenly, by
 * the least angle that brings it back to where it began.
 *
 * Within a span, the frame is that of the span's start, moved by the least rotation that takes the tangent A there to
 * the tangent T, then rolled about T by ∫ A·(T × T′) / (1 + A·T), which is the roll that this rotation adds.
 */
export function rotationMinimisingFrame(path: Curve, side: Vector): Motion {
  const jet = new Float64Array(9)
  const turning = (t: number, toward: Side): { tangent: Vector; spin: Vector } => {
    path.evaluate(t, jet, toward)
    const velocity = vectorAt(jet, 1)
    const square = dot(velocity, velocity)
    if (!(square > 0)) return { tangent: tangentAt(path, t, toward), spin: [0, 0, 0] }
    return {
      tangent: scale(velocity, 1 / Math.sqrt(square)),
      spin: scale(cross(velocity, vectorAt(jet, 2)), 1 / square),
    }
  }
  const knots = gentleSpans(path)
  const basis = gllBasis(DEGREE)
  /** At each GLL node of each span: the roll, and the rate of change of the spin T × T′. */
  const table = new Float64Array(4 * (knots.length - 1) * (DEGREE + 1))
  const starts: { tangent: Vector; side: Vector }[] = []
  let carried = { tangent: tangentAt(path, path.start), side }
  const carryTo = (tangent: Vector, roll: number): void => {
    const moved = rolled(transported(carried.side, carried.tangent, tangent), tangent, roll)
    carried = { tangent, side: normalize(across(moved, tangent)) }
  }
  for (let span = 0; span + 1 < knots.length; span++) {
    const [from, to] = [knots[span], knots[span + 1]]
    carryTo(tangentAt(path, from, 1), 0)
    starts.push(carried)
    const nodes = Array.from(basis.nodes, (x, node) =>
      turning(node === DEGREE ? to : from + ((to - from) * (1 + x)) / 2, x > 0 ? -1 : 1),
    )
    integrationMatrix().forEach((row, node) => {
      const at = 4 * (span * (DEGREE + 1) + node)
      nodes.forEach(({ tangent, spin }, j) => {
        const rate = dot(carried.tangent, spin) / Math.max(0.1, 1 + dot(carried.tangent, tangent))
        table[at] += (row[j] * rate * (to - from)) / 2
        const slope = (2 * basis.differentiation[node * (DEGREE + 1) + j]) / (to - from)
        for (let axis = 0; axis < 3; axis++) table[at + 1 + axis] += slope * spin[axis]
      })
    })
    carryTo(tangentAt(path, to, -1), table[4 * (span * (DEGREE + 1) + DEGREE)])
  }
  let twist = 0
  if (path.closed) {
    carryTo(starts[0].tangent, 0)
    const gap = Math.atan2(dot(cross(carried.side, side), carried.tangent), dot(carried.side, side))
    twist = gap / (path.end - path.start)
  }
  const values = new Float64Array(DEGREE + 1)
  const [spin, spinRate] = [new Float64Array(3), new Float64Array(3)]
  return (t, out) => {
    const span = spanIndex(knots, t)
    const x = (2 * (t - knots[span])) / (knots[span + 1] - knots[span]) - 1
    path.evaluate(t, jet, x > 0 ? -1 : 1)
    for (let at = 0; at < 9; at++) out[9 + 12 * ((at / 3) | 0) + (at % 3)] = jet[at]
    const speed = Math.sqrt(jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5])
    if (speed > 0) for (let axis = 0; axis < 3; axis++) out[6 + axis] = jet[3 + axis] / speed
    else out.set(tangentAt(path, t, x > 0 ? -1 : 1), 6)
    basis.values(x, values)
    let roll = twist * (t - path.start)
    spinRate.fill(0)
    for (let node = 0, at = 4 * span * (DEGREE + 1); node <= DEGREE; node++, at += 4) {
      roll += values[node] * table[at]
      for (let axis = 0; axis < 3; axis++) spinRate[axis] += values[node] * table[at + 1 + axis]
    }
    const { tangent: before, side } = starts[span]
    const lean =
      (side[0] * out[6] + side[1] * out[7] + side[2] * out[8]) /
      (1 + before[0] * out[6] + before[1] * out[7] + before[2] * out[8])
    for (let axis = 0; axis < 3; axis++) out[axis] = side[axis] - lean * (before[axis] + out[6 + axis])
    crossInto(out, 6, out, 0, out, 3)
    crossInto(out, 6, jet, 6, spin, 0)
    const cos = Math.cos(roll)
    const sin = Math.sin(roll)
    for (let axis = 0; axis < 3; axis++) {
      const first = out[axis]
      out[axis] = cos * first + sin * out[3 + axis]
      out[3 + axis] = cos * out[3 + axis] - sin * first
      spin[axis] = (speed > 0 ? spin[axis] / speed : 0) + twist * out[6 + axis]
    }
    for (let at = 0; at < 9; at += 3) crossInto(spin, 0, out, at, out, 12 + at)
    for (let axis = 0; axis < 3; axis++) spinRate[axis] += twist * out[18 + axis]
    for (let at = 0; at < 9; at += 3) {
      crossInto(spin, 0, out, 12 + at, out, 24 + at)
      crossInto(spinRate, 0, out, at, jet, 0)
      for (let axis = 0; axis < 3; axis++) out[24 + at + axis] += jet[axis]
    }
  }
}

function crossInto(a: Float64Array, i: number, b: Float64Array, j: number, out: Float64Array, k: number): void {
  out[k] = a[i + 1] * b[j + 2] - a[i + 2] * b[j + 1]
  out[k + 1] = a[i + 2] * b[j] - a[i] * b[j + 2]
  out[k + 2] = a[i] * b[j + 1] - a[i + 1] * b[j]
}

/** An orthonormal frame at a point: two axes across a path, then its tangent. */
export interface Frame {
  point: Vector
  axes: Vector[]
}

export function frameAt(motion: Motion, t: number): Frame {
  const out = new Float64Array(36)
  motion(t, out)
  return { point: vectorAt(out, 3), axes: [0, 1, 2].map((index) => vectorAt(out, index)) }
}

/** The path's breaks, with more wherever it turns much between two of them. */
export function gentleSpans(path: Curve): number[] {
  const knots = [path.start]
  const add = (from: number, to: number, depth: number): void => {
    const middle = (from + to) / 2
    const tangent = tangentAt(path, middle)
    const turn = angleBetween(tangentAt(path, from, 1), tangent) + angleBetween(tangent, tangentAt(path, to, -1))
    if (turn <= MOST_TURN || depth === 12 || norm(tangent) === 0) knots.push(to)
    else {
      add(from, middle, depth + 1)
      add(middle, to, depth + 1)
    }
  }
  for (let span = 0; span + 1 < path.breaks.length; span++) add(path.breaks[span], path.breaks[span + 1], 0)
  return knots
}

let integration: number[][] | undefined

/** Entry (i, j) is the integral of ℓⱼ from −1 to node i. */
function integrationMatrix(): number[][] {
  const basis = gllBasis(DEGREE)
  const values = new Float64Array(DEGREE + 1)
  const lagrange = (j: number) => (x: number) => (basis.values(x, values), values[j])
  return (integration ??= Array.from(basis.nodes, (end) =>
    Array.from(values, (_, j) => integrate(lagrange(j), -1, end)),
  ))
}
