/** Where to cut a surface, one direction at a time, judged by classical interpolation of its parameter lines. */
import { spanIndex } from '../../geometry/curve.ts'
import { smoothLimits, type Direction, type Interval, type Surface } from '../../geometry/surface.ts'
import { equidistribute } from '../../measure/grid/spacing.ts'
import { gllBasis } from '../../numeric/lagrange.ts'
import { byDegree, combineNodes, samplingAt } from '../elements/sampling.ts'
import { parameterAt, tileOf } from './tile.ts'

const checkPoints = (count: number): number[] =>
  Array.from({ length: count }, (_, q) => -Math.cos((Math.PI * (q + 0.4)) / count))
const usualChecks = byDegree((degree) => samplingAt(degree, checkPoints(2 * degree + 1)))

/** The largest sideways error of classical interpolation over an interval, on the lines at these other parameters. */
export function lineError(
  surface: Surface,
  along: Direction,
  interval: Interval,
  lines: number[],
  degree: number,
): number {
  const breaks = surface.breaks[along]
  const spans = 1 + spanIndex(breaks, interval[1], -1) - spanIndex(breaks, interval[0])
  const { points, values } =
    spans > degree ? samplingAt(degree, checkPoints(Math.min(200, 2 * spans))) : usualChecks(degree)
  const [jet, point] = [new Float64Array(18), new Float64Array(3)]
  const evaluate = (x: number, held: number): void => {
    const t = parameterAt(interval, x)
    surface.evaluate(along ? held : t, along ? t : held, jet)
  }
  const nodes = lines.map(() => new Float64Array(3 * (degree + 1)))
  gllBasis(degree).nodes.forEach((x, k) => {
    lines.forEach((held, line) => {
      evaluate(x, held)
      for (let axis = 0; axis < 3; axis++) nodes[line][3 * k + axis] = jet[axis]
    })
  })
  const [first, second] = [3 + 3 * along, 9 + 6 * along]
  let largest = 0
  for (let q = 0; q < points.length; q++) {
    for (let line = 0; line < lines.length; line++) {
      evaluate(points[q], lines[line])
      combineNodes(values, q, nodes[line], point)
      let [pull, speed, whole, rest] = [0, 0, 0, 0]
      for (let axis = 0; axis < 3; axis++) {
        point[axis] -= jet[axis]
        pull += point[axis] * jet[first + axis]
        speed += jet[first + axis] ** 2
        whole += point[axis] ** 2
      }
      // The offset from the osculating parabola, where the slide along the line is short enough to trust that.
      const slide = speed > 0 ? pull / speed : 0
      const turn =
        (jet[second] * jet[first] + jet[second + 1] * jet[first + 1] + jet[second + 2] * jet[first + 2]) / (speed || 1)
      for (let axis = 0; axis < 3; axis++) {
        rest +=
          (point[axis] -
            slide * jet[first + axis] -
            (slide * slide * (jet[second + axis] - turn * jet[first + axis])) / 2) **
          2
      }
      largest = Math.max(largest, Math.min(whole, rest))
    }
  }
  return Math.sqrt(largest)
}

/** Up to about `most` parameters of one direction that see the whole of it: crowded as its breaks are, ends included. */
export function probesOf(surface: Surface, direction: Direction, most: number): number[] {
  const breaks = surface.breaks[direction]
  const spans = breaks.length - 1
  const count = Math.min(most, 3 * spans + 1)
  const inner = Array.from({ length: count }, (_, at) => {
    // The golden ratio keeps the probes out of step with any period.
    const place = (spans * (at + ((0.618034 * (at + 1)) % 1))) / count
    const span = Math.floor(place)
    return breaks[span] + (place - span) * (breaks[span + 1] - breaks[span])
  })
  return [breaks[0], ...inner, breaks[spans]]
}

/**
 * The cuts that every layout has: the creases, and enough others that a patch's corners tell its edges apart, as
 * meshes and solid models need. That is three patches around a closed direction, and two from pole to pole.
 */
export function leastCuts(surface: Surface, direction: Direction): { limits: number[]; count: number } {
  const { poles } = tileOf(surface, surface.range)
  const [start, end] = surface.range[direction]
  const count = surface.closed[direction] ? 3 : poles[2 - 2 * direction] && poles[3 - 2 * direction] ? 2 : 1
  return { limits: [start, ...surface.creases[direction], end], count }
}

export interface CutRequest {
  surface: Surface
  along: Direction
  degree: number
  tolerance: number
  /** Give up past this many spans. */
  most: number
}

export interface Spans {
  cuts: number[]
  /** For each span, how many it would ideally be: about 1 or less. */
  demand: number[]
  /** The creases, and the joints that had to be cut at. */
  limits: number[]
}

const PROBES = 9

/** About how many spans these would become, supposing that the error falls at its full order. */
export function expectedSpans({ surface, along, degree, tolerance }: Omit<CutRequest, 'most'>, cuts: number[]): number {
  const lines = probesOf(surface, along ? 0 : 1, PROBES)
  const errors = cuts.slice(1).map((high, at) => lineError(surface, along, [cuts[at], high], lines, degree))
  return errors.reduce((sum, error) => sum + Math.max(1, (error / tolerance) ** (1 / (degree + 1))), 0)
}

/** Halves spans, at a joint or break near the middle if there is one, until each is within the tolerance. */
export function halved({ surface, along, degree, tolerance, most }: CutRequest, from: number[]): Spans | undefined {
  const lines = probesOf(surface, along ? 0 : 1, PROBES)
  const joints = smoothLimits(surface, along)
  const spans: Spans = { cuts: [from[0]], demand: [], limits: [] }
  const nearest = (list: ArrayLike<number>, low: number, high: number, reach: number): number | undefined => {
    const middle = (low + high) / 2
    const span = spanIndex(list, middle)
    const t = middle - list[span] < list[span + 1] - middle ? list[span] : list[span + 1]
    return Math.abs(t - middle) < reach * (high - low) ? t : undefined
  }
  const add = (low: number, high: number, depth: number): boolean => {
    const error = lineError(surface, along, [low, high], lines, degree)
    if ((error / tolerance) ** (1 / (degree + 1)) > 2 * most) return false
    const middle =
      nearest(joints, low, high, 0.499) ?? nearest(surface.breaks[along], low, high, 0.25) ?? (low + high) / 2
    if (error > tolerance && depth < 36 && low < middle && middle < high)
      return add(low, middle, depth + 1) && add(middle, high, depth + 1)
    spans.cuts.push(high)
    spans.demand.push(Math.max(0.3, Math.min(1.1, (error / (0.7 * tolerance)) ** (1 / (degree + 1)))))
    return spans.demand.length <= most
  }
  if (!from.slice(1).every((high, at) => add(from[at], high, 0))) return undefined
  const fixed = new Set(joints)
  spans.limits = spans.cuts.filter((t) => fixed.has(t))
  return spans
}

/** The same spans with their errors evened out, if that makes them fewer. */
export function evened(request: CutRequest, spans: Spans): Spans {
  let [best, latest] = [spans, spans]
  for (let round = 0; round < 2; round++) {
    latest = halved(request, equidistribute(latest.cuts, latest.demand, latest.limits)) ?? latest
    if (latest.cuts.length <= best.cuts.length) best = latest
  }
  return best
}
