import type { Curve } from '../geometry/curve.ts'
import type { Interval } from '../geometry/surface.ts'
import { Refusal } from '../task/refusal.ts'
import { lineJets, type LineJets } from './jets.ts'
import { quoted } from './parse.ts'
import type { Tape } from './tape.ts'

/** A formula followed along one of its variables: a curve, or one grid line of a surface. */
export interface Line {
  tape: Tape
  jets: LineJets
  /** The index of the variable that runs, and the value of the other. */
  along: number
  held?: number
  low: number
  high: number
}

/** Coordinates stay below this, so that products of a few of them cannot overflow. */
export const LARGEST = 1e60

export function lineOf(tape: Tape, range: Interval, along = 0, held?: number): Line {
  const [low, high] = [Math.min(...range), Math.max(...range)]
  const size = Math.max(-low, high)
  if (!(high - low > 1e-9 * size && size < LARGEST && size > 1 / LARGEST)) {
    const name = tape.variables[along]
    throw new Refusal(`The range ${low}:${high} of ${name} is too narrow or too wide to compute on. Rescale ${name}.`)
  }
  return { tape, jets: lineJets(tape, size, along, held), along, held, low, high }
}

/** The narrowest stretch of the variable that is told apart. */
export const resolutionOf = ({ low, high }: Line): number => 4e-15 * Math.max(-low, high)

/** A refusal such as: The formula "t, 1/t" has a pole at t = 0. Choose a range that leaves it out. */
export function faultAt(
  { tape, along, held }: Pick<Line, 'tape' | 'along' | 'held'>,
  t: number,
  fault: string,
): Refusal {
  const place = tape.variables.map(
    (name, index) => `${name} = ${Number((index === along ? t : held)?.toPrecision(10))}`,
  )
  const hint = (fault === UNDEFINED && HINTS.find(([pattern]) => pattern.test(tape.text))?.[1]) || ''
  return new Refusal(
    `The formula ${quoted(tape.text)} ${fault} ${place.join(', ')}. Choose a range that leaves it out${hint}.`,
  )
}

const UNDEFINED = 'is undefined at'
export const POLE = 'has a pole, or grows too large, at'
const HINTS: [RegExp, string][] = [
  [/\bsin\([^,]*\)\s*\//, ', or write sin(x)/x as sinc(x), which has no gap'],
  [/\^\s*\(\s*\d+\s*\/\s*3\s*\)/, ', or write x^(1/3) as cbrt(x), which takes negative x'],
]

/** Refuses a coordinate that is not a usable number. */
export function checkValue(line: Pick<Line, 'tape' | 'along' | 'held'>, t: number, value: number): void {
  if (!(Math.abs(value) < LARGEST)) throw faultAt(line, t, Number.isNaN(value) ? UNDEFINED : POLE)
}

/**
 * Writes the point and two derivatives as a Curve does. Where differentiation gives no number, as for sqrt at 0, the
 * derivatives are taken a little to one side.
 */
export function finiteJets(line: Line): Curve['evaluate'] {
  const { jets, low, high } = line
  const offsets = line.tape.outputs.map((register) => 3 * register)
  const fill = (t: number, out: Float64Array, firstOrder: number): boolean => {
    const registers = jets(t)
    let sum = 0
    for (let axis = 0; axis < 3; axis++) {
      for (let order = firstOrder; order < 3; order++) {
        sum += Math.abs((out[3 * order + axis] = axis < offsets.length ? registers[offsets[axis] + order] : 0))
      }
    }
    return sum < LARGEST
  }
  return (t, out, side = 1) => {
    if (fill(t, out, 0)) return
    for (let axis = 0; axis < 3; axis++) checkValue(line, t, out[axis])
    const toward = t >= high ? -1 : t <= low ? 1 : side
    const least = Number.isFinite(high) ? resolutionOf(line) : 4e-15 * (Math.abs(t) || 1)
    for (let step = least; step < 1e9 * least; step *= 100) {
      if (fill(t + toward * step, out, 1)) return
      if (!Number.isFinite(high) && fill(t - toward * step, out, 1)) return
    }
    // An inner term has overflowed, as in the flat tail of 1/(1 + exp(-1000*t)).
    fill(t, out, 1)
    for (let at = 3; at < 9; at++) out[at] = Math.min(LARGEST, Math.max(-LARGEST, out[at] || 0))
  }
}
