/** A chart is a source surface laid out for a spline: cut into regions at its creases, and unrolled past its seams. */
import { diagonalOf, roundingLevel, type Bounds } from '../../geometry/bounds.ts'
import { spanIndex } from '../../geometry/curve.ts'
import { directions, isCreased, type Direction, type Surface } from '../../geometry/surface.ts'
import { linesAlong } from '../../measure/surface-samples.ts'

/** One direction of a chart. The spline's parameter has the same limits as the source's. */
export interface Course {
  along: Direction
  /** `seam` is closed at a crease, and `periodic` is closed without one. */
  closure: 'open' | 'seam' | 'periodic'
  /** The ends, and the creases between them. A smooth seam gives way to the first crease. */
  limits: number[]
  /** The limits, and the places between them where a derivative of the source jumps. */
  joints: number[]
  /** As the source's breaks, in the spline's parameter. */
  breaks: number[]
  /** The source's parameter for one of the spline's, before any fit has moved it. */
  pace(s: number): number
}

export interface Chart {
  /** The source. A closed direction may be evaluated past its range. */
  surface: Surface
  courses: Course[]
  size: number
  rounding: number
}

export function chartOf(source: Surface, bounds: Bounds): Chart {
  const [size, rounding] = [diagonalOf(bounds), roundingLevel(bounds)]
  const courses = directions.map((along): Course => {
    const [start, end] = source.range[along]
    const creases = source.creases[along]
    const isSmoothSeam = source.closed[along] && !isCreased(source, along, end, start, 1e-12 * size + 8 * rounding)
    const first = isSmoothSeam && creases.length > 0 ? creases[0] : start
    const last = first === start ? end : first + (end - start)
    const from = (list: ArrayLike<number>): number[] => {
      const inner = Array.from(list, (t) => (t < first ? t + (end - start) : t)).filter((t) => t > first && t < last)
      return [first, ...new Set(inner.sort((a, b) => a - b)), last]
    }
    return {
      along,
      closure: !source.closed[along] ? 'open' : isSmoothSeam && creases.length === 0 ? 'periodic' : 'seam',
      limits: from(creases),
      joints: from([...(source.joints ?? source.creases)[along], end]),
      breaks: from(Array.from(source.breaks[along]).slice(1)),
      pace: (s) => s,
    }
  })
  return { surface: unrolled(source), courses, size, rounding }
}

function unrolled(source: Surface): Surface {
  if (!source.closed[0] && !source.closed[1]) return source
  const [wrapU, wrapV] = source.range.map(([start, end], along) => {
    const period = source.closed[along] ? end - start : 0
    return (t: number): number => (t > end ? Math.max(start, t - period) : t < start ? Math.min(end, t + period) : t)
  })
  return { ...source, evaluate: (u, v, out) => source.evaluate(wrapU(u), wrapV(v), out) }
}

/** The points at one parameter of a course, on the lines where the other parameter has each of `lines`. */
export function pointsAcross(
  { surface }: Chart,
  along: Direction,
  t: number,
  lines: number[],
  out: Float64Array,
  at = 0,
): Float64Array {
  for (const held of lines) {
    surface.evaluate(along ? held : t, along ? t : held, jet)
    out[at++] = jet[0]
    out[at++] = jet[1]
    out[at++] = jet[2]
  }
  return out
}
const jet = new Float64Array(18)

function gapBetween(a: Float64Array, b: Float64Array): number {
  let sum = 0
  for (let at = 0; at < a.length; at++) sum += (a[at] - b[at]) ** 2
  return Math.sqrt((3 * sum) / a.length)
}

/** Whether the source's speed along a course jumps, all but stops, or runs away. A spline cannot follow it lightly then. */
export function isUneven(chart: Chart, { along, limits, joints }: Course, lines: number[]): boolean {
  if (joints.length > limits.length) return true
  const ts = linesAlong(chart.surface, along, 200)
  const step = 1e-6 * (ts[ts.length - 1] - ts[0])
  const across = (t: number): Float64Array => pointsAcross(chart, along, t, lines, new Float64Array(3 * lines.length))
  const speeds = ts.map((t, at) => gapBetween(across(t), across(at === ts.length - 1 ? t - step : t + step)))
  return Math.max(...speeds) > 20 * Math.min(...speeds)
}

/** The course paced by the mean length of some lines along it, to within `slide` of that length. */
export function byLength(chart: Chart, course: Course, lines: number[], slide: number): Course {
  const { along, limits, breaks } = course
  const across = (t: number): Float64Array => pointsAcross(chart, along, t, lines, new Float64Array(3 * lines.length))
  const [ts, lengths] = [[breaks[0]], [0]]
  const add = (from: number, to: number, start: Float64Array, end: Float64Array, depth: number): void => {
    const t = (from + to) / 2
    const middle = across(t)
    const [before, after] = [gapBetween(start, middle), gapBetween(middle, end)]
    const chord = gapBetween(start, end)
    const isRough = Math.max(Math.abs(before - after), before + after - chord) > slide
    if (isRough && depth < 50 && ts.length < 200_000 && from < t && t < to) {
      add(from, t, start, middle, depth + 1)
      return add(t, to, middle, end, depth + 1)
    }
    ts.push(to)
    lengths.push(lengths[lengths.length - 1] + before + after + (before + after - chord) / 3 + 1e-6 * slide)
  }
  const places = new Map([[breaks[0], 0]])
  for (let at = 1; at < breaks.length; at++) {
    add(breaks[at - 1], breaks[at], across(breaks[at - 1]), across(breaks[at]), 0)
    places.set(breaks[at], ts.length - 1)
  }
  const placeOf = (t: number): number => places.get(t) ?? spanIndex(ts, t)
  const paced = lengths.map((length, at) => {
    const region = spanIndex(limits, ts[at])
    const [from, to] = [limits[region], limits[region + 1]]
    const [low, high] = [lengths[placeOf(from)], lengths[placeOf(to)]]
    return ts[at] === to ? to : from + ((to - from) * (length - low)) / (high - low)
  })
  return {
    ...course,
    joints: limits,
    breaks: breaks.map((t) => paced[placeOf(t)]),
    pace(s) {
      const span = spanIndex(paced, s)
      const share = (s - paced[span]) / (paced[span + 1] - paced[span])
      return share < 1 ? ts[span] + share * (ts[span + 1] - ts[span]) : ts[span + 1]
    },
  }
}
