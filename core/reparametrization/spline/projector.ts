/** Point projection onto a spline that is being fitted. */
import { spanIndex } from '../../geometry/curve.ts'
import { isPeriodic, jointsOf, spansOf, type Draft } from './draft.ts'

/** Each span as a polynomial in its own parameter from 0 to 1: de Boor's algorithm, run on polynomials. */
function powerForm(draft: Draft): Float64Array {
  const { degree, knots, points } = draft
  const order = degree + 1
  const spans = spansOf(draft)
  const coefficients = new Float64Array(3 * order * spans)
  const size = 3 * order
  const work = new Float64Array(size * order)
  for (let span = 0; span < spans; span++) {
    const start = knots[degree + span]
    const width = knots[degree + span + 1] - start
    for (let j = 0; j < order; j++) {
      for (let axis = 0; axis < 3; axis++)
        work[size * j + axis] = points[3 * (span + j) + axis] - points[3 * span + axis]
    }
    for (let stage = 1; stage <= degree; stage++) {
      for (let j = degree; j >= stage; j--) {
        const low = knots[span + j]
        const inverse = 1 / (knots[span + j + order - stage] - low)
        const constant = (start - low) * inverse
        const slope = width * inverse
        const row = size * j
        for (let axis = 0; axis < 3; axis++) {
          let carried = 0
          let at = row + axis
          for (let power = 0; power < stage; power++, at += 3) {
            const difference = work[at] - work[at - size]
            work[at] = work[at - size] + constant * difference + carried
            carried = slope * difference
          }
          work[at] = carried
        }
      }
    }
    for (let at = 0; at < size; at++) coefficients[size * span + at] = work[size * degree + at]
    for (let axis = 0; axis < 3; axis++) coefficients[size * span + axis] += points[3 * span + axis]
  }
  return coefficients
}

/** Finds, from a guess, the nearest point of a draft to a point. Results are left in its fields. */
export class Projector {
  readonly joints: Float64Array
  readonly coefficients: Float64Array
  /** The foot's parameter. On a periodic draft it may lie outside the domain; `inside` never does. */
  parameter = 0.5
  inside = 0.5
  span = 0
  /** The vector from the point to the draft, then the draft's first and second derivatives. */
  readonly jet = new Float64Array(9)
  private readonly order: number
  private readonly period: number

  /** A foot is settled when another step would change its distance by far less than `tolerance`. */
  constructor(
    draft: Draft,
    private readonly tolerance: number,
  ) {
    this.joints = jointsOf(draft)
    this.coefficients = powerForm(draft)
    this.order = draft.degree + 1
    this.period = isPeriodic(draft) ? this.joints[this.joints.length - 1] - this.joints[0] : 0
  }

  /** Moves to a parameter, without evaluating. */
  locate(parameter: number): void {
    const { joints, period } = this
    let inside = parameter
    if (!(inside >= joints[this.span] && inside < joints[this.span + 1])) {
      if (period > 0) inside -= period * Math.floor((inside - joints[0]) / period)
      else parameter = inside = Math.min(joints[joints.length - 1], Math.max(joints[0], inside))
      this.span = spanIndex(joints, inside)
    }
    this.parameter = parameter
    this.inside = inside
  }

  /** The parameter counted in spans. */
  placeOf(parameter: number): number {
    this.locate(parameter)
    const { joints, span, period } = this
    const turns = period > 0 ? Math.round((this.parameter - this.inside) / period) : 0
    return turns * (joints.length - 1) + span + (this.inside - joints[span]) / (joints[span + 1] - joints[span])
  }

  /** The squared distance of the draft at a parameter from the point that starts at `points[at]`. */
  evaluate(parameter: number, points: ArrayLike<number>, at: number): number {
    this.locate(parameter)
    const { joints, span, coefficients, jet } = this
    const inverse = 1 / (joints[span + 1] - joints[span])
    const local = (this.inside - joints[span]) * inverse
    const base = 3 * this.order * span
    let index = base + 3 * (this.order - 1)
    // Horner's rule for the value and two derivatives, on the three axes side by side: most of a fit's time is here.
    // prettier-ignore
    let x = coefficients[index], y = coefficients[index + 1], z = coefficients[index + 2],
      dx = 0, dy = 0, dz = 0, ddx = 0, ddy = 0, ddz = 0
    for (index -= 3; index >= base; index -= 3) {
      ddx = ddx * local + dx
      ddy = ddy * local + dy
      ddz = ddz * local + dz
      dx = dx * local + x
      dy = dy * local + y
      dz = dz * local + z
      x = x * local + coefficients[index]
      y = y * local + coefficients[index + 1]
      z = z * local + coefficients[index + 2]
    }
    jet[0] = x -= points[at]
    jet[1] = y -= points[at + 1]
    jet[2] = z -= points[at + 2]
    jet[3] = dx * inverse
    jet[4] = dy * inverse
    jet[5] = dz * inverse
    jet[6] = 2 * ddx * inverse * inverse
    jet[7] = 2 * ddy * inverse * inverse
    jet[8] = 2 * ddz * inverse * inverse
    return x * x + y * y + z * z
  }

  /** The distance of the point from the draft, by Newton's method from `guess`. */
  project(guess: number, points: ArrayLike<number>, at: number): number {
    const { jet, joints } = this
    let squared = this.evaluate(guess, points, at)
    for (let iteration = 0; iteration < 12; iteration++) {
      const from = this.parameter
      const speedSquared = jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5]
      if (!(speedSquared > 0)) break
      const slope = jet[0] * jet[3] + jet[1] * jet[4] + jet[2] * jet[5]
      const bend = jet[0] * jet[6] + jet[1] * jet[7] + jet[2] * jet[8]
      let step = -slope / Math.max(speedSquared + bend, 0.25 * speedSquared)
      if (this.period === 0) step = Math.min(joints[joints.length - 1] - from, Math.max(joints[0] - from, step))
      const drift = step * step * (Math.abs(jet[6]) + Math.abs(jet[7]) + Math.abs(jet[8]))
      const width = joints[this.span + 1] - joints[this.span]
      if (drift < 2e-3 * this.tolerance && Math.abs(step) < 0.01 * width) {
        for (let axis = 0; axis < 3; axis++) jet[axis] += step * (jet[3 + axis] + 0.5 * step * jet[6 + axis])
        for (let axis = 3; axis < 6; axis++) jet[axis] += step * jet[3 + axis]
        this.locate(from + step)
        return Math.sqrt(jet[0] * jet[0] + jet[1] * jet[1] + jet[2] * jet[2])
      }
      let trial = this.evaluate(from + step, points, at)
      for (let halving = 0; halving < 6 && trial > squared; halving++)
        trial = this.evaluate(from + (step /= 3), points, at)
      if (trial >= squared) return Math.sqrt(this.evaluate(from, points, at))
      squared = trial
    }
    return Math.sqrt(squared)
  }
}
