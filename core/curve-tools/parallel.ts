/** The parallel of a plane curve c at distance d is c + d·n, where n is the unit normal on its left. */
import { pieceOf, spanIndex, tangentAt, type Curve, type Side } from '../geometry/curve.ts'
import { angleBetween, cross, dot, normalize, vectorAt, type Vector } from '../geometry/vector.ts'
import { piecesOf } from '../measure/curve-pieces.ts'
import { findRoot } from '../numeric/roots.ts'

interface Motion {
  tangent: Vector
  speed: number
  /** How fast the tangent turns to the left. */
  turning: number
}

const [jet, nearby] = [new Float64Array(9), new Float64Array(9)]

/** Leaves the curve's jet in `out`. Where the curve stands still, the motion is that just beside. */
function motionAt(curve: Curve, normal: Vector, t: number, side: Side, out: Float64Array): Motion & { step: number } {
  const toward = t >= curve.end ? -1 : t <= curve.start ? 1 : side
  const span = spanIndex(curve.breaks, t, toward)
  const [low, high] = [curve.breaks[span], curve.breaks[span + 1]]
  const step = (2 * t < low + high ? 1e-6 : -1e-6) * (high - low)
  curve.evaluate(t, out, toward)
  let moving = out
  if (Math.hypot(out[3], out[4], out[5]) <= Math.abs(step) * Math.hypot(out[6], out[7], out[8]) * 0.5)
    curve.evaluate(t + step, (moving = nearby), toward)
  const velocity = vectorAt(moving, 1)
  const tangent = normalize(velocity)
  const speed = dot(velocity, tangent)
  return { tangent, speed, turning: dot(cross(tangent, vectorAt(moving, 2)), normal) / speed || 0, step }
}

/** Ascending parameters between which a curve turns by at most `most` radians, however tightly. */
function turnSteps(curve: Curve, most: number): number[] {
  const { parameters } = piecesOf(curve)
  const steps = [curve.start]
  let budget = 0
  function add(from: number, to: number, first: Vector, last: Vector, depth: number): void {
    const middle = tangentAt(curve, (from + to) / 2)
    if (depth === 20 || angleBetween(first, middle) + angleBetween(middle, last) <= most || budget-- <= 0)
      return void steps.push(to)
    add(from, (from + to) / 2, first, middle, depth + 1)
    add((from + to) / 2, to, middle, last, depth + 1)
  }
  for (let at = 1; at < parameters.length; at++) {
    budget = 400
    add(
      parameters[at - 1],
      parameters[at],
      tangentAt(curve, parameters[at - 1]),
      tangentAt(curve, parameters[at], -1),
      0,
    )
  }
  return steps.filter((t, at) => at === 0 || t > steps[at - 1])
}

/** The parallel of a curve that has no corners, with its parameter. It runs backwards where d exceeds the radius. */
export function parallelOf(curve: Curve, normal: Vector, d: number): Curve {
  return {
    start: curve.start,
    end: curve.end,
    closed: curve.closed,
    corners: [],
    breaks: turnSteps(curve, 0.4),
    evaluate(t, out, side = 1) {
      const { tangent, speed, turning, step } = motionAt(curve, normal, t, side, out)
      const left = cross(normal, tangent)
      // The parallel's speed is |c′| − d·turning. Its change needs c‴, which a difference stands for.
      const pace = speed - d * turning
      const ahead = motionAt(curve, normal, t + step, side, jet)
      const gain = (ahead.speed - d * ahead.turning - pace) / step || 0
      for (let axis = 0; axis < 3; axis++) {
        out[axis] += d * left[axis]
        out[3 + axis] = pace * tangent[axis]
        out[6 + axis] = gain * tangent[axis] + pace * turning * left[axis]
      }
    },
  }
}

/** The parts of a curve without corners whose parallels run forwards. Each ends at an end of the curve, or at a cusp. */
export function forwardParts(curve: Curve, normal: Vector, d: number): Curve[] {
  const parameters = turnSteps(curve, 0.1)
  const limits: number[] = []
  for (let at = 1; at < parameters.length; at++) {
    const [from, to] = [parameters[at - 1], parameters[at]]
    const lead = (t: number): number => {
      const { speed, turning } = motionAt(curve, normal, t, t === to ? -1 : 1, jet)
      return speed - d * turning
    }
    let before = from
    for (const t of [from, (3 * from + to) / 4, (from + to) / 2, (from + 3 * to) / 4, to]) {
      if (lead(t) > 0 !== (limits.length % 2 === 1)) limits.push(t === from ? t : findRoot(lead, before, t))
      before = t
    }
  }
  if (limits.length % 2 === 1) limits.push(curve.end)
  return limits.flatMap((from, at) =>
    at % 2 === 0 && limits[at + 1] > from ? [pieceOf(curve, from, limits[at + 1])] : [],
  )
}

/** Curves end to end, as one. Curve i has the parameters i to i + 1. */
export function strung(curves: Curve[], closed: boolean, corners: number[] = []): Curve {
  const breaks = curves.flatMap(({ start, end, breaks: own }, index) =>
    Array.from(own, (t) => index + (t - start) / (end - start)).slice(index === 0 ? 0 : 1),
  )
  const locals = curves.flatMap(({ breaks: own }, index) => Array.from(own).slice(index === 0 ? 0 : 1))
  return {
    start: 0,
    end: curves.length,
    closed,
    corners,
    breaks,
    evaluate(t, out, side = 1) {
      const index = Math.max(0, Math.min(curves.length - 1, side > 0 ? Math.floor(t) : Math.ceil(t) - 1))
      const { start, end } = curves[index]
      const width = end - start
      // A break is looked up, so that one-sided derivatives survive the rounding.
      const span = spanIndex(breaks, t)
      const inside = breaks[span] === t ? locals[span] : start + (t - index) * width
      curves[index].evaluate(t <= index ? start : t >= index + 1 ? end : inside, out, side)
      for (let axis = 0; axis < 3; axis++) {
        out[3 + axis] *= width
        out[6 + axis] *= width * width
      }
    },
  }
}
