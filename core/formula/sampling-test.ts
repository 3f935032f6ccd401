/**
 * Decides whether a stretch of a formula is plain enough for a few samples to see all of it. Sampling the result alone
 * would miss a narrow bump or alias a fast wave, so the test looks inside: each function on the tape must get an
 * argument that varies little on that function's own scale.
 */
import { primitives, type Primitive } from './functions.ts'
import { ADD, ANGLE, CONSTANT, DIVIDE, MAXIMUM, MINIMUM, MULTIPLY, SUBTRACT, type Tape } from './tape.ts'

/** The registers' jets at one parameter. */
export interface Probe {
  t: number
  jets: Float64Array
}

/** A function whose argument is watched: the register `a`, less the register `minus` if there is one. */
export interface Watch {
  a: number
  minus?: number
  primitive: Primitive
  exponent: number
  whole: { top: number; peak: number }
}

export function watchesOf({ steps }: Tape): Watch[] {
  return steps.flatMap(({ code, a, b, value, primitive }, index): Watch[] => {
    const rest = { exponent: value, whole: { top: 0, peak: -Infinity } }
    if (primitive) return [{ a, primitive, ...rest }]
    if (code === DIVIDE && steps[b].code !== CONSTANT) return [{ a: b, primitive: primitives.log, ...rest }]
    if (code === MINIMUM || code === MAXIMUM) return [{ a, minus: b, primitive: primitives.abs, ...rest }]
    return code === ANGLE ? [{ a: index, primitive: primitives.sin, ...rest }] : []
  })
}

export function argumentOf({ a, minus }: Watch, jets: Float64Array, order: number): number {
  return jets[3 * a + order] - (minus === undefined ? 0 : jets[3 * minus + order])
}

/** Lets each watch learn how large its argument gets. */
export function observe(watches: Watch[], { jets }: Probe): void {
  for (const watch of watches) {
    const value = argumentOf(watch, jets, 0)
    if (!Number.isFinite(value)) continue
    watch.whole.top = Math.max(watch.whole.top, Math.abs(value))
    watch.whole.peak = Math.max(watch.whole.peak, value)
  }
}

/** The range of the argument over three probes, from the control points of its two Hermite cubics. */
function rangeOf(watch: Watch, probes: Probe[]): [number, number] {
  const third = (probes[1].t - probes[0].t) / 3
  let low = Infinity
  let high = -Infinity
  for (let index = 0; index < 3; index++) {
    const value = argumentOf(watch, probes[index].jets, 0)
    const slope = argumentOf(watch, probes[index].jets, 1)
    const handle = Number.isFinite(slope) ? third * slope : 0
    const before = index > 0 ? value - handle : value
    const after = index < 2 ? value + handle : value
    low = Math.min(low, value, before, after)
    high = Math.max(high, value, before, after)
  }
  return [low, high]
}

export function isPlain(watch: Watch, probes: Probe[]): boolean {
  const [low, high] = rangeOf(watch, probes)
  if (low === high || !Number.isFinite(high - low)) return true
  return watch.primitive.isPlain(low, high, watch.whole, watch.exponent)
}

export function isMonotone(watch: Watch, probes: Probe[]): boolean {
  const [low, high] = rangeOf(watch, probes)
  return high - low <= 1.001 * Math.abs(argumentOf(watch, probes[2].jets, 0) - argumentOf(watch, probes[0].jets, 0))
}

/** Whether the velocity at each end is nearly what the jet at the middle foretells. */
export function hasSteadyVelocity({ outputs }: Tape, [first, middle, last]: Probe[]): boolean {
  const velocity = outputs.map((register) => middle.jets[3 * register + 1])
  return [first, last].every(({ t, jets }) => {
    const misses = outputs.map(
      (register, axis) => jets[3 * register + 1] - velocity[axis] - (t - middle.t) * middle.jets[3 * register + 2],
    )
    return Math.hypot(...misses) <= 0.02 * Math.hypot(...velocity)
  })
}

/** Whether the argument varies by no more than the rounding of the terms that it is made of. */
export function isLostInRounding({ steps }: Tape, watch: Watch, probes: Probe[]): boolean {
  const { jets } = probes[1]
  const sizes: number[] = []
  for (const [index, { code, a, b }] of steps.entries()) {
    if (code === ADD || code === SUBTRACT) sizes.push(sizes[a] + sizes[b])
    else if (code === MULTIPLY) sizes.push(sizes[a] * Math.abs(jets[3 * b]) + sizes[b] * Math.abs(jets[3 * a]))
    else sizes.push(code === DIVIDE ? sizes[a] / Math.abs(jets[3 * b]) : Math.abs(jets[3 * index]))
  }
  const [low, high] = rangeOf(watch, probes)
  return high - low <= 16 * Number.EPSILON * (sizes[watch.a] + (watch.minus === undefined ? 0 : sizes[watch.minus]))
}

/** The widest angle between the velocities at three probes, and those that their accelerations lead to. */
export function turnOver({ outputs }: Tape, probes: Probe[]): { turn: number; speed: number } {
  const third = (probes[1].t - probes[0].t) / 3
  const directions: number[] = []
  let speed = 0
  for (const [index, lead] of LEADS) {
    const { jets } = probes[index]
    const velocity = outputs.map((register) => jets[3 * register + 1] + lead * third * jets[3 * register + 2])
    const length = Math.sqrt(velocity.reduce((sum, value) => sum + value * value, 0))
    if (!(length > 0 && length < Infinity)) continue
    speed = Math.max(speed, length)
    directions.push(velocity[0] / length, velocity[1] / length, (velocity[2] ?? 0) / length)
  }
  let least = 1
  for (let i = 0; i < directions.length; i += 3) {
    for (let j = 0; j < i; j += 3) {
      const cosine =
        directions[i] * directions[j] + directions[i + 1] * directions[j + 1] + directions[i + 2] * directions[j + 2]
      least = Math.min(least, cosine)
    }
  }
  return { turn: Math.acos(Math.max(-1, least)), speed }
}

const LEADS = [
  [0, 0],
  [0, 1],
  [1, 0],
  [2, -1],
  [2, 0],
]
