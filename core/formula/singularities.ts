/** Finds where a formula is not smooth, refuses it where it is broken, and cuts it into plain pieces. */
import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { distance, type Vector } from '../geometry/vector.ts'
import { findRoot } from '../numeric/roots.ts'
import { toDigits } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import { checkValue, faultAt, POLE, resolutionOf, type Line } from './line.ts'
import { quoted } from './parse.ts'
import {
  argumentOf,
  hasSteadyVelocity,
  isLostInRounding,
  isMonotone,
  isPlain,
  observe,
  turnOver,
  watchesOf,
} from './sampling-test.ts'
import type { Probe, Watch } from './sampling-test.ts'

const MOST_PROBES = 1_000_000
/** Halvings of the whole range that are always made. */
const LEAST_DEPTH = 3
const MOST_TURN = 0.9

/** A kink, a branch point or a point of zero speed. Within `reach` of it, derivatives cannot be trusted. */
export interface Singularity {
  t: number
  reach: number
  /** The function that causes it. */
  watch?: Watch
}

export interface Survey {
  size: number
  rounding: number
  singularities: Singularity[]
  /** Ascending parameters that include `cuts`, with no piece narrower than `narrowest`. */
  breaks(cuts: Singularity[], narrowest?: number): number[]
}

/** A stretch that no halving made plain, and the function at fault; with none, the speed vanishes there. */
interface Knot {
  from: number
  to: number
  watch?: Watch
}

/** The number with the fewest digits in an interval. */
function roundest(from: number, to: number): number {
  if (from <= 0 && to >= 0) return 0
  const middle = (from + to) / 2
  for (let digits = 1; digits < 13; digits++) {
    const rounded = toDigits(middle, digits)
    if (rounded >= from && rounded <= to) return rounded
  }
  return NaN
}

export function survey(line: Line): Survey {
  const { tape, low, high } = line
  const watches = watchesOf(tape)
  const resolution = resolutionOf(line)
  const pointOf = (jets: Float64Array): Vector => {
    const [x, y, z] = tape.outputs
    return [jets[3 * x], jets[3 * y], z === undefined ? 0 : jets[3 * z]]
  }
  let probeCount = 0

  const mostProbes = MOST_PROBES / (1 + tape.steps.length / 30)
  const tooDetailed = (t: number): Refusal =>
    new Refusal(
      `The formula ${quoted(tape.text)} has more detail than the limit of ${Math.round(mostProbes)} samples can follow, ` +
        `near ${tape.variables[line.along]} = ${toDigits(t, 6)}. Choose a shorter range.`,
    )

  function probe(t: number): Probe {
    if (++probeCount > mostProbes) throw tooDetailed(t)
    const made = { t, jets: line.jets(t).slice() }
    for (const register of tape.outputs) checkValue(line, t, made.jets[3 * register])
    observe(watches, made)
    return made
  }

  const glance = [low, high, ...Array.from({ length: 48 }, (_, k) => low + (high - low) * ((0.5 + k * 0.618034) % 1))]
  const glimpses = glance.sort((a, b) => a - b).map(probe)
  for (const watch of watches.filter(({ primitive }) => primitive.periodic)) {
    const phases = glimpses.map(({ jets }) => argumentOf(watch, jets, 0))
    const leap = phases.findIndex((phase) => Math.abs(phase - phases[0]) > mostProbes / 2)
    if (leap >= 0) throw tooDetailed(glance[leap])
  }
  const bounds = boundsOfPoints(glimpses.flatMap(({ jets }) => pointOf(jets)))
  const [size, rounding] = [diagonalOf(bounds), roundingLevel(bounds)]

  /** Halves each stretch until `isDone`, and lists the right ends of the pieces. */
  function halve(first: Probe, last: Probe, isDone: (probes: Probe[]) => boolean, ends: number[]): number[] {
    const middle = probe((first.t + last.t) / 2)
    if (last.t - first.t < 1.01 * (high - low) * 2 ** -LEAST_DEPTH && isDone([first, middle, last])) ends.push(last.t)
    else halve(middle, last, isDone, halve(first, middle, isDone, ends))
    return ends
  }

  const isStalled = (speed: number): boolean => speed * (high - low) <= 1e-13 * size + 8 * rounding
  const knots: Knot[] = []

  function tie(from: number, to: number, watch?: Watch): true {
    const last = knots.at(-1)
    if (last && from - last.to <= 4 * Math.max(to - from, Math.min(last.to - last.from, 1e-6 * (high - low)))) {
      last.to = Math.max(last.to, to)
      last.watch ??= watch
    } else knots.push({ from, to, watch })
    return true
  }

  function isPlainOrKnotted(probes: Probe[]): boolean {
    const [from, to] = [probes[0].t, probes[2].t]
    const isLeast = to - from <= resolution
    const rough = watches.filter((watch) => !isPlain(watch, probes))
    if (rough.length > 0) {
      if (!isLeast && !rough.every((watch) => isLostInRounding(tape, watch, probes))) return false
      // An argument that is nothing but rounding over a wide stretch marks no place.
      return to - from > 1e-3 * (high - low) || tie(from, to, rough[0])
    }
    if (line.held !== undefined) return true
    const { turn, speed } = turnOver(tape, probes)
    if (turn > MOST_TURN) return (isLeast || isStalled(speed)) && tie(from, to)
    for (const { t, jets } of probes) {
      if (speed > 0 && tape.outputs.every((register) => jets[3 * register + 1] === 0)) tie(t, t)
    }
    return true
  }

  function locate({ from, to, watch }: Knot): Singularity {
    const isSharp = to - from <= 64 * resolution
    const reach = !watch ? 0 : isSharp ? 2 * (to - from) : Math.min(30 * (to - from), 1e-4 * (high - low))
    if (from === low || to === high) return { t: from === low ? low : high, reach, watch }
    const acceleration = (jets: Float64Array): number =>
      tape.outputs.reduce((sum, register) => sum + jets[3 * register + 1] * jets[3 * register + 2], 0)
    const signs = watch ? [0, 1].map((order) => (jets: Float64Array) => argumentOf(watch, jets, order)) : [acceleration]
    const crossing = signs.find((sign) => sign(line.jets(from)) * sign(line.jets(to)) <= 0)
    const root = crossing ? findRoot((t) => crossing(line.jets(t)), from, to) : (from + to) / 2
    const round = roundest(root - resolution, root + resolution)
    return { t: Number.isNaN(round) ? root : round, reach, watch }
  }

  /** Toward a place where the formula is continuous, its values must settle as the distance shrinks. */
  function checkContinuity({ t, reach }: Singularity): void {
    const centre = pointOf(probe(t).jets)
    const floor = 1e-9 * size + 64 * rounding
    const approaches = [-1, 1]
      .filter((side) => t + side * 64 * reach >= low && t + side * 64 * reach <= high)
      .map((side) => [1, 8, 64].map((factor) => pointOf(probe(t + side * factor * reach).jets)))
    for (const [near, middle, far] of approaches) {
      if (distance(near, middle) > Math.max(floor, 0.95 * distance(middle, far))) throw faultAt(line, t, POLE)
    }
    for (const [near, , far] of approaches) {
      if (distance(centre, near) > Math.max(floor, 0.9 * distance(centre, far))) throw faultAt(line, t, 'jumps at')
    }
  }

  const plainBreaks = halve(probe(low), probe(high), isPlainOrKnotted, [low])
  const singularities = knots.map(locate)
  for (const singularity of singularities) if (singularity.reach > 0) checkContinuity(singularity)

  function breaks(cuts: Singularity[], narrowest = 0): number[] {
    if (knots.length + cuts.length + narrowest === 0) return plainBreaks
    probeCount = 0
    const isDone = (probes: Probe[]): boolean => {
      const [first, middle, last] = probes.map(({ jets }) => pointOf(jets))
      const width = probes[2].t - probes[0].t
      if (width <= Math.max(narrowest, 1e3 * resolution)) return true
      const isShort = distance(first, middle) + distance(middle, last) <= 1e-6 * size + 1e3 * rounding
      const cut = cutAt.get(probes[0].t) ?? cutAt.get(probes[2].t)
      if (cut && isShort && width < 1e-2 * (high - low)) return true
      // A root of a square, as in sqrt(1 - cos(t)), is a mere kink, and needs no crowd of breaks toward it.
      const excused =
        cut?.watch && isMonotone(cut.watch, probes) && hasSteadyVelocity(tape, probes) ? cut.watch : undefined
      const isRough = (watch: Watch): boolean =>
        watch !== excused &&
        !watch.primitive.piecewise &&
        !isPlain(watch, probes) &&
        !isLostInRounding(tape, watch, probes)
      if (watches.some(isRough)) return false
      const { turn, speed } = turnOver(tape, probes)
      return turn <= MOST_TURN || isStalled(speed) || (line.held !== undefined && width < (high - low) / 48)
    }
    const reaches = new Map([low, high].map((t) => [t, 0]))
    for (const { t, reach } of cuts) reaches.set(t, reach)
    const cutAt = new Map(cuts.map((cut) => [cut.t, cut]))
    const stops = [...reaches].sort(([a], [b]) => a - b)
    const ends = [low]
    for (let index = 1; index < stops.length; index++) {
      const [[from, after], [to, before]] = [stops[index - 1], stops[index]]
      const room = (to - from) / 4
      const [first, last] = [probe(from + Math.min(room, after)), probe(to - Math.min(room, before))]
      halve({ ...first, t: from }, { ...last, t: to }, isDone, ends)
    }
    return ends
  }

  return { size, rounding, singularities, breaks }
}
