import { mapInPlace } from '../geometry/affine.ts'
import { pointAt, spanIndex, withCorners, type Curve, type Side } from '../geometry/curve.ts'
import type { FormulaCurve } from '../geometry/shapes.ts'
import { distance } from '../geometry/vector.ts'
import { Refusal } from '../task/refusal.ts'
import { finiteJets, lineOf, resolutionOf, type Line } from './line.ts'
import { parseFormula, quoted } from './parse.ts'
import { survey, type Singularity } from './singularities.ts'

/** Derivatives beside a singularity are taken a little way off, so a smaller jump of the tangent is no corner. */
const CORNER_ANGLE = 1e-5

/** Evaluation that takes derivatives from just outside the reach of each singularity, on the side asked for. */
export function sidedJets(line: Line, singularities: Singularity[]): Curve['evaluate'] {
  const evaluate = finiteJets(line)
  const kinks = singularities.filter(({ reach }) => reach > 0)
  if (kinks.length === 0) return evaluate
  const starts = [...kinks.map(({ t, reach }) => t - reach), Infinity]
  const beside = new Float64Array(9)
  return (t, out, side = 1) => {
    evaluate(t, out, side)
    const { t: place, reach } = kinks[spanIndex(starts, t)]
    if (Math.abs(t - place) >= reach) return
    const toward = place === line.low ? 1 : place === line.high ? -1 : t === place ? side : t > place ? 1 : -1
    evaluate(Math.min(line.high, Math.max(line.low, place + toward * reach)), beside, toward)
    for (let at = 3; at < 9; at++) out[at] = beside[at]
  }
}

/**
 * The curve of a formula in t. Its parameter is t; over a falling range A:B it is A + B − t, so that it still rises.
 * Refuses a formula that has a pole, a jump or no value anywhere in the range.
 */
export function formulaCurve({ formula, range, placement }: FormulaCurve): Curve {
  const tape = parseFormula(formula, ['t'])
  if (tape.outputs.length < 2 || tape.outputs.length > 3) {
    throw new Refusal(
      `A curve needs two or three formulas in t, and ${quoted(formula)} has ${tape.outputs.length}. ` +
        'Write "X, Y" or "X, Y, Z", as in "t, sin(t)".',
    )
  }
  const line = lineOf(tape, range)
  const { low, high } = line
  const { size, rounding, singularities, breaks: breaksAround } = survey(line)
  const rising = breaksAround(singularities)
  const jets = sidedJets(line, singularities)
  const falls = range[0] > range[1]
  const mirrored = (t: number): number => (t === low ? high : t === high ? low : low + high - t)
  const inOrder = (values: number[]): number[] => (falls ? values.map(mirrored).reverse() : values)
  const unmirrored = new Map(falls ? singularities.map(({ t }) => [mirrored(t), t]) : [])
  const jet = new Float64Array(9)

  const evaluate: Curve['evaluate'] = (t, out, side = 1) => {
    const at = Math.min(high, Math.max(low, t))
    if (!falls && !placement) return jets(at, out, side)
    if (falls) {
      jets(unmirrored.get(at) ?? Math.min(high, Math.max(low, mirrored(at))), jet, -side as Side)
      for (let axis = 3; axis < 6; axis++) jet[axis] = -jet[axis]
    } else jets(at, jet, side)
    out.set(placement ? mapInPlace(placement, jet, 1) : jet)
  }

  const unplaced: Curve = { start: low, end: high, closed: false, corners: [], breaks: rising, evaluate: jets }
  const first = pointAt(unplaced, low)
  const extent = rising.reduce((most, t) => Math.max(most, distance(first, pointAt(unplaced, t))), size)
  if (extent <= 4 * rounding) {
    throw new Refusal(`The formula ${quoted(formula)} stays at one point. Make a coordinate depend on t.`)
  }
  // At a branch point, as in abs(sin(t))^0.5 at 2*pi, the rounding of the range's end moves the point visibly.
  const blur = (t: number, inward: number): number =>
    distance(pointAt(unplaced, t), pointAt(unplaced, t + inward * resolutionOf(line)))
  const slack = 1e-9 * extent + 4 * rounding + Math.min(1e-6 * extent, blur(low, 1) + blur(high, -1))
  const closed = distance(first, pointAt(unplaced, high)) <= slack
  const candidates = inOrder(singularities.map(({ t }) => t).filter((t) => t > low && t < high))
  return withCorners(
    { start: low, end: high, closed, breaks: inOrder(rising), evaluate },
    () => candidates,
    CORNER_ANGLE,
  )
}
