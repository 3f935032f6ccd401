/** Where an outline's lines and arcs should start: first the true ones that it holds, then as few as will span the rest. */
import { spanIndex } from '../../geometry/curve.ts'
import type { Outline, Piece, Trial } from './outline.ts'

/** How near the nodes of a true line or circle are to it, as shares of the tolerance: exact, then rounded. */
const EXACTNESS = [1e-4, 1 / 20]

/** The longest piece from a node that `fits`, of at least `fewest` spans, by doubling and then bisection. */
function longest(
  outline: Outline,
  from: number,
  limit: number,
  fewest: number,
  isLine: boolean,
  fits: (trial: Trial) => boolean,
): Trial | undefined {
  let best: Trial | undefined
  for (let to = from + fewest, failed = limit + 1; to < failed && to > (best?.to ?? from);) {
    const trial = outline.trial(from, to, isLine)
    if (fits(trial)) best = trial
    else failed = to
    if (!best) break
    to = failed > limit ? Math.min(limit, 2 * best.to - from) : (best.to + failed) >> 1
  }
  return best
}

const isWithin = ({ atNodes, between }: Trial, tolerance: number): boolean => Math.max(atNodes, between) <= tolerance

/** Any short stretch of a smooth curve is nearly an arc. A true one ends abruptly: twice its length misses the tolerance. */
function endsAbruptly(outline: Outline, { from, to }: Piece, tolerance: number): boolean {
  const { lengths, last } = outline
  const length = lengths[to] - lengths[from]
  const back = Math.min(from - 1, spanIndex(lengths, lengths[from] - length))
  const ahead = Math.max(to + 1, spanIndex(lengths, lengths[to] + length, -1) + 1)
  const goesOn = (start: number, end: number): boolean =>
    start >= 0 && end <= last && isWithin(outline.trial(start, end, false), tolerance)
  return !goesOn(back, to) && !goesOn(from, ahead)
}

function truePiecesIn(outline: Outline, from: number, to: number, tolerance: number, level: number): Piece[] {
  if (level === EXACTNESS.length) return []
  const exactly = EXACTNESS[level] * tolerance
  const lengthOf = (piece: Piece): number => outline.lengths[piece.to] - outline.lengths[piece.from]
  // The facets of a circle are alike. One long facet among short ones is a line.
  const isCircle = (trial: Trial): boolean => {
    const facet = lengthOf(trial) / (trial.to - trial.from)
    const sag = (facet * facet * Math.abs(trial.half)) / (4 * lengthOf(trial))
    return trial.atNodes <= exactly && trial.between <= Math.min(tolerance, 4 * sag + tolerance / 20)
  }
  const pieces: Piece[] = []
  let open = from
  for (let at = from; at < to;) {
    const line = longest(outline, at, to, 1, true, (trial) => isWithin(trial, exactly))
    const arc = longest(outline, at, to, 3, false, isCircle)
    const piece = line && !(arc && lengthOf(arc) > 1.1 * lengthOf(line)) ? line : arc
    if (piece && endsAbruptly(outline, piece, tolerance)) {
      for (const rounded of truePiecesIn(outline, open, at, tolerance, level + 1)) pieces.push(rounded)
      pieces.push({ ...piece, isTrue: true })
      open = piece.to
    }
    at = piece?.to ?? at + 1
  }
  return pieces.concat(truePiecesIn(outline, open, to, tolerance, level + 1))
}

/** The lines and circles that the outline holds. Exact parts of a rounded circle are no reason to cut it. */
export function truePieces(outline: Outline, tolerance: number): Piece[] {
  const exact = truePiecesIn(outline, 0, outline.last, tolerance, 0)
  if (exact.length === 0) return exact
  const rounded = truePiecesIn(outline, 0, outline.last, tolerance, 1)
  const countWith = (given: Piece[]): number => filledIn(outline, 0, outline.last, given, tolerance, tolerance).length
  const [ofRounded, ofExact] = [countWith(rounded), countWith(exact)]
  // A spline that only imitates lines and arcs has stretches that pass for true ones, and cut the real ones up.
  if (countWith([]) < 0.75 * Math.min(ofRounded, ofExact)) return []
  return ofRounded < ofExact ? rounded : exact
}

function greedyPieces(outline: Outline, from: number, to: number, error: number, most = Infinity): Piece[] {
  const pieces: Piece[] = []
  const fits = (trial: Trial): boolean => isWithin(trial, error)
  for (let at = from; at < to && pieces.length <= most; at = pieces[pieces.length - 1].to)
    pieces.push(longest(outline, at, to, 2, false, fits) ?? outline.trial(at, at + 1, false))
  return pieces
}

/**
 * The fewest arcs within `error` that pass through nodes, with their errors evened out. Their error is that of the best
 * tangent arcs, which cross the curve at their ends and middles too, so they only need turning into line.
 */
function evenPieces(outline: Outline, from: number, to: number, error: number, tolerance: number): Piece[] {
  let pieces = greedyPieces(outline, from, to, error)
  const count = pieces.length
  for (let step = 0, low = error / 16, high = error; step < 7 && count > 1 && count < 100; step++) {
    const middle = Math.sqrt(low * high)
    const tighter = greedyPieces(outline, from, to, middle, count)
    if (tighter.length > count) low = middle
    else [high, pieces] = [middle, tighter]
  }
  return pieces.map((piece) => {
    const line = outline.trial(piece.from, piece.to, true)
    const isAll = piece.from === 0 && piece.to === outline.last
    return isWithin(line, tolerance * (isAll ? 1 : 1 / 20)) ? line : piece
  })
}

/** The true pieces between two nodes, with arcs within `error` between them. */
export function filledIn(
  outline: Outline,
  from: number,
  to: number,
  given: Piece[],
  error: number,
  tolerance: number,
): Piece[] {
  const between = (start: number, end: number): Piece[] => evenPieces(outline, start, end, error, tolerance)
  const pieces = given.flatMap((piece, index) => [...between(given[index - 1]?.to ?? from, piece.from), piece])
  return pieces.concat(between(given.at(-1)?.to ?? from, to))
}
