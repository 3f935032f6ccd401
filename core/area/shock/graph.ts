import { sidedJets } from '../../formula/formula-curve.ts'
import { lineOf } from '../../formula/line.ts'
import { parseFormula } from '../../formula/parse.ts'
import { scalarFunction } from '../../formula/scalar.ts'
import { survey } from '../../formula/singularities.ts'
import { spanIndex, withCorners, type Curve } from '../../geometry/curve.ts'
import type { Interval } from '../../geometry/surface.ts'

/** A jump of the tangent below this angle comes from taking derivatives a little beside a kink. */
export const KINK_ANGLE = 1e-5

/** The graph of a continuous formula in one variable, with that variable as its parameter. */
export function continuousGraph(formula: string, variable: string, range: Interval): Curve {
  const line = lineOf({ ...parseFormula(`${variable}, ${formula}`, [variable]), text: formula }, range)
  const { singularities, breaks } = survey(line)
  const { low, high } = line
  return withCorners(
    { start: low, end: high, closed: false, breaks: breaks(singularities), evaluate: sidedJets(line, singularities) },
    () => singularities.map(({ t }) => t).filter((t) => t > low && t < high),
    KINK_ANGLE,
  )
}

/** The line between two plane points, run at constant speed over a parameter of this width. */
export function lineBetween(from: ArrayLike<number>, to: ArrayLike<number>, width: number): Curve {
  const evaluate: Curve['evaluate'] = (t, out) => {
    out.fill(0)
    for (const axis of [0, 1]) {
      out[axis] = t === width ? to[axis] : from[axis] + (to[axis] - from[axis]) * (t / width)
      out[3 + axis] = (to[axis] - from[axis]) / width
    }
  }
  return { start: 0, end: width, closed: false, corners: [], breaks: [0, width], evaluate }
}

/** Curves that meet end to end as one, whose parameter runs on from `start` at the pace of each. */
export function joined(parts: Curve[], start: number): Curve {
  const breaks = [start]
  /** For each span, its part and its two ends in that part's own parameter. */
  const spans: [Curve, number, number][] = []
  const joints: number[] = []
  for (const part of parts) {
    const shift = breaks[breaks.length - 1] - part.start
    if (spans.length > 0) joints.push(breaks[breaks.length - 1])
    for (let index = 1; index < part.breaks.length; index++) {
      const to = part.breaks[index]
      if (!(to + shift > breaks[breaks.length - 1])) continue
      spans.push([part, part.breaks[index - 1], to])
      breaks.push(to + shift)
    }
    joints.push(...part.corners.map((t) => t + shift))
  }
  const evaluate: Curve['evaluate'] = (t, out, side = 1) => {
    const index = spanIndex(breaks, t, side)
    const [part, from, to] = spans[index]
    const own = t >= breaks[index + 1] ? to : Math.min(to, from + Math.max(0, t - breaks[index]))
    part.evaluate(own, out, own === to ? -1 : 1)
  }
  return withCorners(
    { start, end: breaks[breaks.length - 1], closed: false, breaks, evaluate },
    () => joints,
    KINK_ANGLE,
  )
}

const JUMP_SAMPLES = 2048

/** The places where a formula steps from one finite value to another, each as the narrow interval around it. */
function findJumps(formula: string, variable: string, [low, high]: Interval): Interval[] {
  const evaluate = scalarFunction(formula, variable)
  const jet = new Float64Array(3)
  const at = (x: number): [x: number, value: number, slope: number] => (evaluate(x, jet), [x, jet[0], jet[1]])
  const unexplained = (a: number[], b: number[]): number => Math.abs(b[1] - a[1] - ((a[2] + b[2]) * (b[0] - a[0])) / 2)
  // Uneven steps keep the samples off round numbers, where abs(x)/x has no value.
  const samples = Array.from({ length: JUMP_SAMPLES + 1 }, (_, index) =>
    at(
      index % JUMP_SAMPLES === 0
        ? index
          ? high
          : low
        : low + ((high - low) * (index + Math.sin(index) / 4)) / JUMP_SAMPLES,
    ),
  )
  const values = samples.map(([, value]) => value)
  const least = 1e-7 * (Math.max(...values) - Math.min(...values)) + 1e-13 * Math.max(...values.map(Math.abs))
  const margin = 1e-14 * Math.max(-low, high)
  const jumps: Interval[] = []
  for (let index = 0; index < JUMP_SAMPLES; index++) {
    let [a, b] = [samples[index], samples[index + 1]]
    while (b[0] - a[0] > margin && unexplained(a, b) > least) {
      const middle = at(a[0] + 0.4999 * (b[0] - a[0]))
      if (unexplained(a, middle) > unexplained(middle, b)) b = middle
      else a = middle
    }
    if (b[0] - a[0] > margin) continue
    const [from, to] = [Math.max(low, a[0] - 4 * margin), Math.min(high, b[0] + 4 * margin)]
    const [before, after] = [at(from)[1], at(to)[1]]
    const drift = (x: number, value: number): number => (x < low || x > high ? 0 : Math.abs(at(x)[1] - value))
    const isSettled =
      drift(from - 1e3 * margin, before) + drift(to + 1e3 * margin, after) < 1e-3 * Math.abs(after - before)
    if (isSettled && from > (jumps.at(-1)?.[1] ?? -Infinity)) jumps.push([from, to])
  }
  return jumps
}

/** The graph of a formula over a rising range, with a vertical line at each jump. Up to the first, x is its parameter. */
export function graphOf(formula: string, variable: string, range: Interval): Curve {
  const ends = [range[0], ...findJumps(formula, variable, range).flat(), range[1]]
  const parts: Curve[] = []
  const [last, next] = [new Float64Array(9), new Float64Array(9)]
  for (let index = 0; index < ends.length; index += 2) {
    if (ends[index + 1] - ends[index] <= 1e-9 * (range[1] - range[0])) continue
    const part = continuousGraph(formula, variable, [ends[index], ends[index + 1]])
    part.evaluate(part.start, next)
    if (parts.length > 0) parts.push(lineBetween(last.slice(), next.slice(), (range[1] - range[0]) / ends.length))
    parts.push(part)
    part.evaluate(part.end, last, -1)
  }
  return parts.length === 1 ? parts[0] : joined(parts, range[0])
}
