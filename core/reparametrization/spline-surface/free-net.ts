/** The search for a light net: from a coarse one, relax, and add knots where they gain most until the aim is met. */
import { directions } from '../../geometry/surface.ts'
import { equidistribute } from '../../measure/grid/spacing.ts'
import { countOf, fewestSpans, respaced, spansOf, weightOf, type Axis, type Net } from './axis.ts'
import type { Chart } from './chart.ts'
import { carriedFeet, gapsOf, gridOf, pacedFeet, type Gaps, type Grid } from './gaps.ts'
import { netOn } from './linear-net.ts'
import { isSound, meanError, PROJECTION_COST, relax, stepCost, type Budget } from './relax.ts'
import { evaluateNet, fitNet, samplesOf, Sampling } from './sampling.ts'

/** A net with its gaps. */
interface Draft {
  grid: Grid
  gaps: Gaps
}

const axesOf = ({ grid }: Draft): Axis[] => grid.samplings.map(({ axis }) => axis)
const netOf = (draft: Draft): Net => ({ axes: axesOf(draft), points: draft.gaps.points })

const total = (values: number[]): number => values.reduce((a, b) => a + b)

const MOST_DENSITY = 8

const workingGrid = ({ chart, first, density }: Search, axes: Axis[]): Grid =>
  gridOf(chart, axes, first, density, density + 2)

function pacedDraft(grid: Grid): Draft {
  const { points } = netOn(
    grid.chart,
    grid.samplings.map(({ axis }) => axis),
  )
  return { grid, gaps: gapsOf(grid, points, { feet: pacedFeet(grid) }) }
}

/** A draft's gaps at the samples of another grid, which may lie on other axes. */
function seenOn(draft: Draft, grid: Grid, budget: Budget): Gaps {
  budget.left -= 2 * PROJECTION_COST * grid.size
  const samplings = axesOf(draft).map((axis, d) => new Sampling(axis, grid.samplings[d].samples))
  return gapsOf({ ...grid, samplings }, draft.gaps.points, { feet: carriedFeet(draft.grid, draft.gaps.feet, grid) })
}

/** The net on other axes that keeps a draft's parametrization. */
function redrawn(search: Search, draft: Draft, axes: Axis[]): Draft {
  const grid = workingGrid(search, axes)
  const seen = seenOn(draft, grid, search.budget)
  const onSource = new Float64Array(3 * grid.size).map((_, at) => seen.frames[9 * Math.floor(at / 3) + (at % 3)])
  return { grid, gaps: gapsOf(grid, fitNet(grid.samplings, onSource).points, seen) }
}

/** For each span of one direction, the mean square of the gap that halving all of them would remove. */
function gainsAlong({ grid, gaps }: Draft, along: number): number[] {
  const { axis, samples, spans } = grid.samplings[along]
  const halved = { ...axis, joints: equidistribute(axis.joints, axis.joints.slice(1).fill(2), axis.joints) }
  const finer = grid.samplings.with(along, new Sampling(halved, samples))
  const [coarse, fine] = [grid.samplings, finer].map((samplings) =>
    evaluateNet(samplings, fitNet(samplings, gaps.gaps).points),
  )
  const width = grid.samplings[1].samples.length
  const [sums, counts] = [axis.joints.slice(1).fill(0), axis.joints.slice(1).fill(0)]
  for (let at = 0; at < fine.length; at++) {
    const sample = Math.floor(at / 3)
    const span = spans[along ? sample % width : Math.floor(sample / width)]
    sums[span] += (fine[at] - coarse[at]) ** 2
    counts[span]++
  }
  return sums.map((sum, span) => (3 * sum) / counts[span])
}

/** The axis with another number of spans, spread so that their errors come nearer to being level. */
function resized(axis: Axis, gains: number[], spans: number): Axis {
  const mean = total(gains) / gains.length || 1
  return respaced(
    axis,
    spans,
    gains.map((gain) => (0.05 + gain / mean) ** (0.5 / (axis.degree + 1))),
  )
}

/** Axes with enough more spans to cut the error by about `ratio`, each where it gains most for its control points. */
function grown(draft: Draft, ratio: number, order: number, isFixed: boolean[]): Axis[] {
  const axes = axesOf(draft)
  const gains = directions.map((along) => gainsAlong(draft, along))
  const squares = gains.map((list, d) => (isFixed[d] ? 0 : total(list) / list.length + Number.MIN_VALUE))
  const spans = axes.map(spansOf)
  const squareAt = (d: number, count: number): number =>
    squares[d] * ((spansOf(axes[d]) + 1) / (count + 1)) ** (2 * (axes[d].degree + order))
  do {
    const [u, v] = directions.map(
      (d) => (squareAt(d, spans[d]) - squareAt(d, spans[d] + 1)) * (countOf(axes[d]) + spans[d] - spansOf(axes[d])),
    )
    spans[u >= v && !isFixed[0] ? 0 : 1]++
  } while ((squareAt(0, spans[0]) + squareAt(1, spans[1])) * ratio ** 2 > squares[0] + squares[1])
  return axes.map((axis, d) => (spans[d] === spansOf(axis) ? axis : resized(axis, gains[d], spans[d])))
}

/** The net on given axes that comes nearest to the source within the budget. */
export function nearestNet(chart: Chart, axes: Axis[], budget: Budget): Net {
  const first = netOn(chart, axes)
  const start = pacedDraft(gridOf(chart, axes, first, 5, 8))
  const steps = Math.min(120, Math.floor(budget.left / stepCost(start.grid)))
  if (steps < 3 || !isSound(start.gaps)) return first
  const { best } = relax(start.grid, start.gaps, { aim: 16 * chart.rounding, steps, damping: 1e-3, budget })
  return { axes, points: best.points }
}

/** What one attempt leaves for the next. */
interface Search {
  chart: Chart
  first: Net
  aim: number
  budget: Budget
  damping: number
  /** The samples that a span has proved to need. */
  density: number
}

/** Relaxes a draft toward the aim, which is met once a finer grid agrees. If that does not, the samples were too few. */
function attempt(search: Search, start: Draft): Draft & { isMet: boolean } {
  const { chart, first, aim, budget } = search
  const axes = axesOf(start)
  let draft = start
  for (let tries = 0, margin = 0.98; tries < 4; tries++) {
    const { grid } = draft
    const run = relax(grid, draft.gaps, {
      aim: margin * aim,
      steps: 50,
      damping: search.damping,
      budget,
      isImpatient: true,
    })
    search.damping = Math.min(1e-3, Math.max(1e-10, 10 * run.damping))
    if (run.best.error > margin * aim) return { grid, gaps: run.last, isMet: false }
    draft = { grid, gaps: run.best }
    const fine = gridOf(chart, axes, first, Math.ceil(1.7 * search.density) + 2, 24)
    const seen = seenOn(draft, fine, budget)
    if (seen.error <= aim && isSound(seen, 0.03)) return { ...draft, isMet: true }
    if (search.density >= MOST_DENSITY || seen.error < 1.08 * run.best.error)
      margin = Math.max(0.7, (0.99 * run.best.error) / seen.error)
    else {
      const denser = gridOf(chart, axes, first, (search.density += 2), search.density + 2)
      const gaps = seenOn(draft, denser, budget)
      if (!isSound(gaps)) break
      draft = { grid: denser, gaps }
    }
  }
  return { ...draft, isMet: false }
}

const isLeast = (axis: Axis): boolean => spansOf(axis) <= fewestSpans(axis.course, axis.degree)

/** Grows a coarse net until it meets the aim, unless that takes as many control points as the first net has. */
function grownDraft(search: Search, isFixed: boolean[]): Draft | undefined {
  const { first, aim, budget } = search
  const whole = budget.left
  const gridAt = (share: number): Grid =>
    workingGrid(
      search,
      first.axes.map((axis) => respaced(axis, Math.round(share * spansOf(axis)))),
    )
  const affordable = whole / stepCost(gridAt(0.7))
  let draft: Draft | undefined
  for (let share = affordable > 40 ? 0.3 : 0.6; share < 0.9 && affordable > 12 && !draft; share *= 1.25) {
    const start = pacedDraft(gridAt(share))
    if (isSound(start.gaps, 0.3)) draft = start
  }
  let before: Draft | undefined
  while (draft && budget.left > 0 && weightOf(axesOf(draft)) < weightOf(first.axes)) {
    const result = attempt(search, draft)
    if (result.isMet) return result
    // With work to spare it creeps up on the aim. Later it makes sure of it.
    const isHurried = budget.left < 0.55 * whole || budget.left < 25 * stepCost(draft.grid)
    const ratio = Math.max(1, Math.min(result.gaps.error, 2.5 * meanError(result.gaps)) / aim)
    // The gains cannot foresee what sliding will do, so a direction that has just grown alone and in vain waits a turn.
    const last = before
    const waits = (d: number): boolean =>
      last !== undefined &&
      !isFixed[1 - d] &&
      spansOf(axesOf(last)[1 - d]) === spansOf(axesOf(result)[1 - d]) &&
      meanError(result.gaps) > 0.75 * meanError(last.gaps)
    before = result
    const axes = grown(
      result,
      isHurried ? 1.5 * ratio : Math.min(ratio, 10),
      isHurried ? 1 : 3,
      directions.map((d) => isFixed[d] || waits(d)),
    )
    draft = redrawn(search, result, axes)
    if (!isSound(draft.gaps)) draft = pacedDraft(draft.grid)
    if (!isSound(draft.gaps)) break
  }
  return undefined
}

/** A draft that meets the aim with fewer spans one way, and if need be one more the other way. `tried` lists failures. */
function shrunkDraft(search: Search, from: Draft, isFixed: boolean[], tried: number[][]): Draft | undefined {
  const axes = axesOf(from)
  const gains = directions.map((along) => gainsAlong(from, along))
  const harm = (d: number): number => (total(gains[d]) * countOf(axes[d])) / gains[d].length ** 2
  const order = directions.filter((d) => !isLeast(axes[d])).sort((a, b) => harm(a) - harm(b))
  for (const added of [0, 1]) {
    for (const d of order.filter((each) => !added || !isFixed[1 - each])) {
      const spans = axes
        .map(spansOf)
        .map((count, at) => (at === d ? Math.min(count - 1, Math.round(0.94 * count)) : count + added))
      const next = axes.map((axis, at) => (spans[at] === spansOf(axis) ? axis : resized(axis, gains[at], spans[at])))
      const isHopeless = weightOf(next) >= weightOf(axes) || tried.some(([u, v]) => u >= spans[0] && v >= spans[1])
      if (isHopeless || search.budget.left < 5 * stepCost(from.grid)) continue
      const start = redrawn(search, from, next)
      const result = isSound(start.gaps) ? attempt(search, start) : undefined
      if (result?.isMet) return result
      tried.push(spans)
    }
  }
  return undefined
}

export interface Goal {
  aim: number
  budget: Budget
  isDegreeOpen: boolean
  /** A net's measured deviation over the tolerance. It is asked seldom, and has the last word. */
  excessOf(net: Net): number
  /** Told of each lighter net. */
  found(net: Net): void
}

/** The lightest unfolded net that is found within the tolerance, if it is lighter than `first`, which meets the aim. */
export function lighterNet(
  chart: Chart,
  first: Net,
  { aim, budget, isDegreeOpen, excessOf, found }: Goal,
): Net | undefined {
  const samplings = first.axes.map((axis) => new Sampling(axis, samplesOf(axis, 4)))
  const size = samplings[0].samples.length * samplings[1].samples.length
  if (first.axes.every(isLeast) || budget.left < 6 * stepCost({ samplings, size })) return undefined
  const search: Search = { chart, first, aim, budget, damping: 1e-3, density: 4 }
  // Knots in a direction of degree 1 or 2 would cost it its second derivative.
  const isFixed = first.axes.map(({ degree }) => isDegreeOpen && degree < 3)
  const tried: number[][] = []
  const shrunk = (from: Draft): Draft | undefined => shrunkDraft(search, from, isFixed, tried)
  const drafts: Draft[] = []
  const start = grownDraft(search, isFixed) ?? shrunk(pacedDraft(workingGrid(search, first.axes)))
  for (let met = start; met; met = shrunk(met)) found(netOf(drafts[drafts.push(met) - 1]))
  // A peak between samples can spoil the lightest. It is then pressed harder, and failing that a heavier one is taken.
  let draft = drafts.pop()
  for (let tries = 0; draft && tries < 3 && weightOf(axesOf(draft)) < weightOf(first.axes); tries++) {
    const excess = excessOf(netOf(draft))
    if (excess <= 1) return netOf(draft)
    search.aim = (0.98 * Math.min(search.aim, draft.gaps.error / 0.98)) / excess
    budget.left = Math.max(budget.left, 15 * stepCost(draft.grid))
    const pressed = attempt(search, draft)
    const next = pressed.isMet ? pressed : drafts.pop()
    budget.left = Math.max(budget.left, 15 * stepCost(draft.grid))
    draft = next ?? attempt(search, redrawn(search, draft, grown(draft, 1.3 * excess, 1, isFixed)))
    if (!isSound(draft.gaps)) break
  }
  return undefined
}
