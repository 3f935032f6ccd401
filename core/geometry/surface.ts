import type { Interval, SurfaceShape } from './shapes.ts'
import { addScaled, angleBetween, cross, dot, norm, normalize, scale, vectorAt, type Vector } from './vector.ts'

export type { Interval }

/** What every method sees of a surface. Index 0 of each pair is for u, and index 1 for v. */
export interface Surface {
  readonly range: readonly [Interval, Interval]
  /** Whether the edges at the two ends of that parameter's range are one curve. */
  readonly closed: readonly [boolean, boolean]
  /** Interior parameters along which the surface has a crease. */
  readonly creases: readonly [readonly number[], readonly number[]]
  /** Interior parameters, creases included, across which some derivative jumps. Absent, they are the creases. */
  readonly joints?: readonly [readonly number[], readonly number[]]
  /** Ascending parameters, ends and creases included, that cut the surface into smooth and simple cells. */
  readonly breaks: readonly [ArrayLike<number>, ArrayLike<number>]
  /** Writes f, fu, fv, fuu, fuv and fvv, three numbers each, to `out[0..17]`. All are finite. */
  evaluate(u: number, v: number, out: Float64Array): void
  /** The data that it was made from, with which another thread can make it again. */
  readonly shape?: SurfaceShape
}

/** 0 for u, 1 for v. */
export type Direction = 0 | 1
export const directions: readonly Direction[] = [0, 1]

/** A rectangle of parameters. */
export type Region = readonly [Interval, Interval]

const jet = new Float64Array(18)

export function surfacePoint(surface: Surface, u: number, v: number): Vector {
  surface.evaluate(u, v, jet)
  return vectorAt(jet, 0)
}

/** The ends of the range and the joints between them: the lines that bound the smooth regions. */
export function smoothLimits(surface: Surface, direction: Direction): number[] {
  const [start, end] = surface.range[direction]
  return [start, ...(surface.joints ?? surface.creases)[direction], end]
}

/** `t` clamped to just inside an interval, so that derivatives there are the interval's own and not its neighbour's. */
export function justInside(t: number, interval: Interval): number {
  const from = interval[0]
  const to = interval[1]
  // An end at 0 stays, so that a point where the speed is infinite can be reached.
  const margin = Math.min(Number.EPSILON * Math.abs(t <= from ? from : to), (to - from) / 2)
  return t <= from ? from + margin : t >= to ? to - margin : t
}

/** Whether the derivatives in a jet span a plane, beyond rounding. They do not at a pole. */
export function isRegular(jet: Float64Array, range: Region): boolean {
  const e = jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5]
  const f = jet[3] * jet[6] + jet[4] * jet[7] + jet[5] * jet[8]
  const g = jet[6] * jet[6] + jet[7] * jet[7] + jet[8] * jet[8]
  const ratio = (e * (range[0][1] - range[0][0]) ** 2) / (g * (range[1][1] - range[1][0]) ** 2)
  return e * g - f * f > 1e-14 * e * g && ratio > 1e-18 && ratio < 1e18
}

/** A turn below this angle, in radians, is no crease. It is 0.006°. */
const CREASE_ANGLE = 1e-4

/**
 * Whether the lines that run along a direction turn, or stop, between two parameters that are one place: the sides of a
 * joint or of a seam. A line that moves less than `rounding` over the whole range stands still.
 */
export function isCreased(
  surface: Surface,
  along: Direction,
  before: number,
  after: number,
  rounding: number,
): boolean {
  const [start, end] = surface.range[along]
  const tangentAt = (t: number, held: number): Vector | undefined => {
    surface.evaluate(along ? held : t, along ? t : held, jet)
    const tangent = vectorAt(jet, 1 + along)
    return norm(tangent) * (end - start) > 1e3 * rounding ? tangent : undefined
  }
  const breaks = surface.breaks[1 - along]
  const stride = Math.ceil(breaks.length / 200)
  for (let span = 0; span + 1 < breaks.length; span += stride) {
    for (const share of [0.11, 0.53, 0.92]) {
      const held = breaks[span] + share * (breaks[span + 1] - breaks[span])
      const [a, b] = [tangentAt(before, held), tangentAt(after, held)]
      if (a && b ? angleBetween(a, b) > CREASE_ANGLE : a || b) return true
    }
  }
  return false
}

/** Evaluates at (u, v), or at a singular point slightly toward the middle. False if no regular point is near. */
export function evaluateRegular(surface: Surface, u: number, v: number, out: Float64Array): boolean {
  const [[u0, u1], [v0, v1]] = surface.range
  for (const step of [0, 1e-5, 1e-3]) {
    const du = step * (u1 - u0) * (2 * u > u0 + u1 ? -1 : 1)
    const dv = step * (v1 - v0) * (2 * v > v0 + v1 ? -1 : 1)
    surface.evaluate(u + du, v + dv, out)
    if (isRegular(out, surface.range)) return true
  }
  return false
}

/** The unit normal, along fu × fv. At a pole it is the limit; where the surface has no area it is +z. */
export function normalAt(surface: Surface, u: number, v: number): Vector {
  if (!evaluateRegular(surface, u, v, jet)) return [0, 0, 1]
  return normalize(cross(vectorAt(jet, 1), vectorAt(jet, 2)))
}

/** The part of a vector at right angles to `axis`, which may be zero. */
export function across(vector: Vector, axis: Vector): Vector {
  const length = norm(axis)
  if (length === 0) return vector
  const unit = scale(axis, 1 / length)
  return addScaled(vector, unit, -dot(vector, unit))
}
