/**
 * Spans far longer than their neighbours. A stencil centred on such a span's end leans toward the short chord, so each
 * end is judged from the dense side alone, as WENO schemes do. The span is then a line, a gap, or more of the same curve.
 */
import { chordLength } from './average.ts'
import { hasTangent, type Polygon } from './polygon.ts'
import type { TangentEstimator } from './tangents.ts'

export interface LongSpans {
  /** The spans that are straight, gaps included. */
  lines: number[]
  /** The spans that neither side leads into, and the corners that bridging them adds. */
  gaps: number[]
  corners: number[]
  /** At the ends of the others, a tangent from the dense side, with an estimate of its error. */
  leanings: { index: number; tangent: Float64Array; error: number }[]
}

/** A span is long from this many times a neighbour, and may be a gap from the second. */
const LONG = 1.5
const VERY_LONG = 8

/** What the points beyond one end of a span say of it. */
interface End {
  index: number
  /** `free` has nothing to say: the list ends or has a corner there. `coarse` has no dense points. */
  kind: 'free' | 'coarse' | 'dense'
  /** How far the direction of the next span is from this one's. */
  turn: number
  /** The next span's length. */
  step: number
  /** Far shorter spans go on for long enough to be a curve of their own, not a cluster of points. */
  isRun?: boolean
  /** The tangent points along the chord. */
  agrees?: boolean
  /** The tangent's part across the chord, and the curvature times the chord's length; both toward the centre. */
  lean?: Float64Array
  bend?: Float64Array
}

const sizeOf = (vector: Float64Array): number => Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0))
const dotOf = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, axis) => sum + value * b[axis], 0)
export const gapOf = (a: Float64Array, b: Float64Array): number => sizeOf(a.map((value, axis) => value - b[axis]))

/** Whether the cubic across the span would leave this end with about the curvature that arrives there. */
function continues({ lean, bend }: End, other: End): boolean {
  if (!lean || !bend) return true
  const opposite = other.lean ?? lean
  const needed = lean.map((value, axis) => 4 * value - 2 * opposite[axis])
  const ratio = sizeOf(bend) / sizeOf(needed)
  if (dotOf(bend, needed) > 0 && ratio > 1 / 3 && ratio < 3) return true
  return gapOf(bend, needed) < 1.5 * Math.max(sizeOf(lean), sizeOf(opposite))
}

/** Sorts the long spans. With `mayAddCorners` false, a gap stays smooth. */
export function longSpansOf(
  polygon: Polygon,
  corners: number[],
  estimate: TangentEstimator,
  noise: number,
  mayAddCorners: boolean,
): LongSpans {
  const { dimension, count, spans, closed, lengths, directions } = polygon
  const found: LongSpans = { lines: [], gaps: [], corners: [], leanings: [] }
  const isCorner = new Set(corners)
  const wrap = (index: number): number => (index + count) % count
  const stops = (index: number): boolean => isCorner.has(index) || (!closed && (index === 0 || index === count - 1))
  const directionOf = (span: number): Float64Array => directions.subarray(dimension * span, dimension * (span + 1))

  /** The number and length of the spans under `limit` that follow an end, until there are `most` and `enough`. */
  function shortSpans(index: number, side: number, limit: number, most: number, enough = 0): [number, number] {
    let [number, extent] = [0, 0]
    for (let at = index; number < most || extent < enough; at = wrap(at + side), number++) {
      const length = lengths[side > 0 ? at : wrap(at - 1)]
      if (!(length < limit) || (number > 0 && stops(at))) break
      extent += length
    }
    return [number, extent]
  }

  function endOf(span: number, side: number, leanings: LongSpans['leanings']): End {
    const [index, next, length] = [side < 0 ? span : wrap(span + 1), wrap(span + side), lengths[span]]
    const [number, extent] = shortSpans(index, side, length / VERY_LONG, 3, length / 100)
    const isRun = number >= 3 && extent >= length / 100
    if (stops(index)) return { index, kind: 'free', turn: 0, step: 0, isRun }
    const [chord, near, step] = [directionOf(span), directionOf(next), lengths[next]]
    const turn = gapOf(chord, near)
    const [dense, reach] = shortSpans(index, side, length / LONG, 4)
    if (dense < 2) return { index, kind: 'coarse', turn, step }
    const [low, high] = [2, dense].map((size) => {
      const tangent = new Float64Array(dimension)
      estimate(index, side < 0 ? size : 0, side < 0 ? 0 : size, tangent)
      return tangent
    })
    const along = dotOf(high, chord)
    const lean = high.map((value, axis) => side * (value - along * chord[axis]))
    const bend = low.map((value, axis) => (2 * side * length * (near[axis] - value)) / step)
    const angle = Math.min(gapOf(low, chord), gapOf(high, chord))
    const agrees =
      angle < (length > 4 * step ? 0.25 : 0.1) * turn ||
      (isRun && angle < Math.max(Math.min(0.1, sizeOf(bend) / 40), Math.min(0.5, (8 * noise) / step)))
    if (dense > 2 && length > 3 * step && reach > length / 100)
      leanings.push({ index, tangent: high, error: gapOf(low, high) + (8 * noise) / step })
    return { index, kind: 'dense', turn, step, isRun, agrees, lean, bend }
  }

  const turns = new Float64Array(count).map((_, index) =>
    stops(index) ? NaN : chordLength(directions, dimension, wrap(index - 1), index),
  )
  /** Three spans in line that run into a bend. Its first point turns by half as much as the next. */
  const leadsIntoBend = (index: number, side: number): boolean => {
    const turn = turns[index]
    if (
      !(turn > 1e-6) ||
      20 * lengths[wrap(side > 0 ? index - 1 : index)] < lengths[wrap(side > 0 ? index : index - 1)]
    )
      return false
    const isInLine = turns[wrap(index - side)] < 0.02 * turn && turns[wrap(index - 2 * side)] < 0.02 * turn
    return (
      isInLine && turn < 1 && turns[wrap(index + side)] > 1.2 * turn && turn * lengths[wrap(index - 1)] > 30 * noise
    )
  }

  for (let span = 0; span < spans; span++) {
    const length = lengths[span]
    const isTail = leadsIntoBend(span, -1) || leadsIntoBend(wrap(span + 1), 1)
    const shortest = Math.min(lengths[wrap(span - 1)] ?? Infinity, lengths[wrap(span + 1)] ?? Infinity)
    if (!isTail && length < LONG * shortest + 12 * noise) continue
    if (hasTangent(polygon, span) || hasTangent(polygon, wrap(span + 1))) continue
    const leanings: LongSpans['leanings'] = []
    const [start, end] = [endOf(span, -1, leanings), endOf(span, 1, leanings)]
    const allows = (one: End, other: End): boolean =>
      !!one.agrees && (other.agrees || other.kind === 'free' || other.turn < 0.05 * one.turn)
    if (isTail || allows(start, end) || allows(end, start)) {
      found.lines.push(span)
      continue
    }
    const smooth = [start, end].filter(({ kind }) => kind !== 'free')
    const swings = smooth.some(({ turn, step }) => (turn * length) / 4 > step)
    const isGap =
      smooth.length === 0
        ? !closed && start.isRun && end.isRun
        : swings && smooth.every(({ isRun }) => isRun) && !(continues(start, end) && continues(end, start))
    if (!isGap || !mayAddCorners) found.leanings.push(...leanings)
    else {
      found.lines.push(span)
      // The two sides of a spike are lines, but no gaps.
      if ([start, end].every(({ index, isRun }) => isRun || !isCorner.has(index))) found.gaps.push(span)
      for (const { index, agrees, turn } of smooth) if (!agrees && turn > 1e-6) found.corners.push(index)
    }
  }
  return found
}
