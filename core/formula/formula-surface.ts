import { mapInPlace } from '../geometry/affine.ts'
import type { FormulaSurface } from '../geometry/shapes.ts'
import type { Interval, Surface } from '../geometry/surface.ts'
import { angleBetween, distance, vectorAt } from '../geometry/vector.ts'
import { Refusal } from '../task/refusal.ts'
import { sidedJets } from './formula-curve.ts'
import { planeJets, type PlaneJets } from './jets.ts'
import { checkValue, LARGEST, lineOf, resolutionOf, type Line } from './line.ts'
import { parseFormula, quoted } from './parse.ts'
import { watchesOf } from './sampling-test.ts'
import { survey, type Singularity, type Survey } from './singularities.ts'
import type { Tape } from './tape.ts'

/** Where the surveyed grid lines lie across the range: both edges, and uneven steps that no symmetry hides from. */
const GRID = [0, 0.0917, 0.2361, 0.382, 0.5279, 0.6738, 0.8541, 1]
const CREASE_ANGLE = 1e-5
const MOST_CELLS = 4_000_000

type Ranges = [Interval, Interval]

const across = ([low, high]: Interval, share: number): number => (share === 1 ? high : low + share * (high - low))
const within = ([low, high]: Interval, value: number): number => Math.min(high, Math.max(low, value))

/** Where each divisor, root and logarithm comes nearest to zero: a lone pole lies there, and on no grid line. */
function suspectPoints(tape: Tape, jets: PlaneJets, ranges: Ranges): Interval[] {
  const grid = GRID.flatMap((a) => GRID.map((b): Interval => [across(ranges[0], a), across(ranges[1], b)]))
  const watches = watchesOf(tape).filter(({ primitive }) => primitive.singular)
  return watches.slice(0, 16).map(({ a }) => {
    const sign = Math.sign(jets(...grid[27])[6 * a]) || 1
    const height = (point: Interval): number => sign * jets(...point)[6 * a]
    let best = grid.reduce((lowest, point) => (height(point) < height(lowest) ? point : lowest))
    for (let iteration = 0; iteration < 60; iteration++) {
      const [, fu, fv, fuu, fuv, fvv] = jets(...best).slice(6 * a, 6 * a + 6)
      const determinant = fuu * fvv - fuv * fuv
      const steps = [
        [(fvv * fu - fuv * fv) / determinant, (fuu * fv - fuv * fu) / determinant],
        [fu / fuu, 0],
        [0, fv / fvv],
      ]
      const better = steps
        .map(([du, dv]): Interval => [within(ranges[0], best[0] - du), within(ranges[1], best[1] - dv)])
        .find((point) => height(point) < height(best))
      if (!better) break
      best = better
    }
    return best
  })
}

interface Direction {
  closed: boolean
  creases: Singularity[]
  breaks: number[]
  size: number
}

function surveyDirection(lines: Line[]): Direction {
  const { low, high } = lines[0]
  const surveys = lines.map(survey)
  const size = Math.max(...surveys.map((each) => each.size))
  const rounding = Math.max(...surveys.map((each) => each.rounding))
  const evaluators = lines.map((line, index) => sidedJets(line, surveys[index].singularities))
  const [before, after] = [new Float64Array(9), new Float64Array(9)]
  const closed = evaluators.every((evaluate) => {
    evaluate(low, before, 1)
    evaluate(high, after, -1)
    return distance(before, after) <= 1e-9 * size + 4 * rounding
  })
  const isAt = (a: Singularity, b: Singularity): boolean =>
    Math.abs(a.t - b.t) <= a.reach + b.reach + resolutionOf(lines[0])
  const inner = surveys.slice(1, GRID.length - 1)
  const shared = inner[0].singularities.filter((place) =>
    inner.every(({ singularities }) => singularities.some((other) => isAt(place, other))),
  )
  const isCrease = ({ t }: Singularity): boolean =>
    evaluators.some((evaluate) => {
      evaluate(t, before, -1)
      evaluate(t, after, 1)
      return angleBetween(vectorAt(before, 1), vectorAt(after, 1)) > CREASE_ANGLE
    })
  // Every line is halved from the same cuts, so the union of their breaks is as fine as the finest and no finer.
  const breaksOf = ({ singularities, breaks }: Survey): number[] => {
    const isStray = singularities.some((place) => !shared.some((other) => isAt(place, other)))
    return breaks(shared, (high - low) / (isStray ? 30 : singularities.length > 0 ? 1000 : 1e6))
  }
  return {
    closed: closed && size > 4 * rounding,
    creases: shared.filter((place) => place.t > low && place.t < high && isCrease(place)),
    breaks: [...new Set(surveys.flatMap(breaksOf))].sort((a, b) => a - b),
    size: size > 4 * rounding ? size : 0,
  }
}

/** Writes 18 finite numbers. Where differentiation gives none, the derivatives are taken a little toward the middle. */
function finitePlaneJets(tape: Tape, jets: PlaneJets, ranges: Ranges): Surface['evaluate'] {
  const offsets = tape.outputs.map((register) => 6 * register)
  const fill = (u: number, v: number, out: Float64Array, firstOrder: number): boolean => {
    const registers = jets(u, v)
    let sum = 0
    for (let axis = 0; axis < 3; axis++) {
      for (let k = firstOrder; k < 6; k++) sum += Math.abs((out[3 * k + axis] = registers[offsets[axis] + k]))
    }
    return sum < LARGEST
  }
  const inward = ([low, high]: Interval, value: number, share: number): number =>
    value + (2 * value > low + high ? -share : share) * (high - low)
  return (u, v, out) => {
    if (fill(u, v, out, 0)) return
    for (let axis = 0; axis < 3; axis++) checkValue({ tape, along: 0, held: v }, u, out[axis])
    for (let share = 1e-14; share < 1e-5; share *= 100) {
      if (fill(inward(ranges[0], u, share), inward(ranges[1], v, 0.7 * share), out, 1)) return
    }
    for (let at = 3; at < 18; at++) out[at] = Math.min(LARGEST, Math.max(-LARGEST, out[at] || 0))
  }
}

/**
 * The surface of a formula in u and v. A falling range A:B has the parameter A + B − u, as for a curve. Only creases
 * along grid lines are listed. Refuses a formula that has a pole, a jump or no value in the range.
 */
export function formulaSurface({ formula, range, placement }: FormulaSurface): Surface {
  const tape = parseFormula(formula, ['u', 'v'])
  if (tape.outputs.length !== 3) {
    throw new Refusal(
      `A surface needs three formulas in u and v, and ${quoted(formula)} has ${tape.outputs.length}. ` +
        'Write "X, Y, Z", as in "u, v, u*v".',
    )
  }
  const ranges = range.map((ends) => [Math.min(...ends), Math.max(...ends)]) as Ranges
  const jets = planeJets(tape, Math.max(...ranges.flat().map(Math.abs)))
  const suspects = suspectPoints(tape, jets, ranges)
  const [u, v] = [0, 1].map((along) => {
    const held = [...GRID.map((share) => across(ranges[1 - along], share)), ...suspects.map((at) => at[1 - along])]
    return surveyDirection([...new Set(held)].map((value) => lineOf(tape, ranges[along], along, value)))
  })
  if (u.size === 0 || v.size === 0) {
    const idle = u.size === 0 ? 'u' : 'v'
    throw new Refusal(`The formula ${quoted(formula)} has no area. Make a coordinate depend on ${idle}.`)
  }
  if (u.breaks.length * v.breaks.length > MOST_CELLS) {
    throw new Refusal(
      `The formula ${quoted(formula)} has more detail than the limit of ${MOST_CELLS} cells. Choose shorter ranges.`,
    )
  }
  const signs = range.map(([from, to]) => (from > to ? -1 : 1))
  const mirrored = (along: number, value: number): number => {
    const [low, high] = ranges[along]
    if (signs[along] > 0) return within(ranges[along], value)
    return value === low ? high : value === high ? low : within(ranges[along], low + high - value)
  }
  const inOrder = (along: number, values: number[]): number[] =>
    values.map((value) => mirrored(along, value)).sort((a, b) => a - b)
  const creasesOf = ({ creases }: Direction): number[] => creases.map(({ t }) => t)
  const finite = finitePlaneJets(tape, jets, ranges)
  const jet = new Float64Array(18)
  const isPlaced = placement !== undefined || signs.includes(-1)
  return {
    range: ranges,
    closed: [u.closed, v.closed],
    creases: [inOrder(0, creasesOf(u)), inOrder(1, creasesOf(v))],
    breaks: [inOrder(0, u.breaks), inOrder(1, v.breaks)],
    evaluate(s, t, out) {
      finite(mirrored(0, s), mirrored(1, t), isPlaced ? jet : out)
      if (!isPlaced) return
      for (let axis = 0; axis < 3; axis++) {
        jet[3 + axis] *= signs[0]
        jet[6 + axis] *= signs[1]
        jet[12 + axis] *= signs[0] * signs[1]
      }
      out.set(placement ? mapInPlace(placement, jet, 1) : jet)
    },
  }
}
