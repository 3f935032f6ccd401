/** The lines and arcs of one run between corners. */
import { pieceOf, turnAt, type Curve } from '../../geometry/curve.ts'
import type { Plane } from '../../measure/plane.ts'
import { ArcChain, jointAngle, type Arc, type Ends } from './arc-chain.ts'
import { wrapped } from './chord-frame.ts'
import { Outline, type Piece } from './outline.ts'
import { filledIn, truePieces } from './partition.ts'

export interface ArcGoal {
  plane: Plane
  tolerance: number
  /** How finely a curved source is sampled. */
  flatness: number
  isTangent: boolean
  /** Called with the number of joints that had to be left as kinks. */
  onKinks(count: number): void
  progress(fraction: number): void
}

/** The errors, in tolerances, of the starts that are tried: the first until it succeeds, then ever fewer arcs. */
const STARTS = [0.85, 1, 1.15, 1.35, 1.6, 2]
/** Longer chains are cut, so that a hard place holds back only its own. */
const MOST_PIECES = 40
const MOST_SPLITS = 6

const arcOf = (outline: Outline, { from, to, half }: Piece): Arc => {
  const [[x0, y0], [x1, y1]] = [outline.pointAt(from), outline.pointAt(to)]
  return { x0, y0, x1, y1, half }
}

/** A whole circle as two halves, by Kåsa's algebraic fit to the nodes, if that is within the tolerance. */
function circleOf({ points, last }: Outline, tolerance: number): Arc[] | undefined {
  const mean = (of: (x: number, y: number) => number): number => {
    let sum = 0
    for (let at = 0; at < 4 * last; at += 4) sum += of(points[at], points[at + 1])
    return sum / last
  }
  const [mx, my] = [mean((x) => x), mean((_, y) => y)]
  const moment = (of: (x: number, y: number) => number): number => mean((x, y) => of(x - mx, y - my))
  const [xx, xy, yy] = [moment((x) => x * x), moment((x, y) => x * y), moment((_, y) => y * y)]
  const [xr, yr] = [moment((x, y) => x * (x * x + y * y)), moment((x, y) => y * (x * x + y * y))]
  const determinant = 2 * (xx * yy - xy * xy)
  const [cx, cy] = [mx + (xr * yy - yr * xy) / determinant, my + (yr * xx - xr * xy) / determinant]
  let [low, high, turn] = [Infinity, 0, 0]
  for (let at = 0; at < 4 * last; at += 2) {
    const [x, y, nextX, nextY] = [points[at] - cx, points[at + 1] - cy, points[at + 2] - cx, points[at + 3] - cy]
    ;[low, high] = [Math.min(low, Math.hypot(x, y)), Math.max(high, Math.hypot(x, y))]
    turn += Math.atan2(x * nextY - y * nextX, x * nextX + y * nextY)
  }
  const radius = [mean((x, y) => Math.hypot(x - cx, y - cy)), (low + high) / 2].find(
    (each) => Math.max(high - each, each - low) <= tolerance,
  )
  if (!radius || Math.abs(Math.abs(turn) - 2 * Math.PI) > 1) return undefined
  const scale = radius / Math.hypot(points[0] - cx, points[1] - cy)
  const [dx, dy] = [scale * (points[0] - cx), scale * (points[1] - cy)]
  return [1, -1].map((way) => ({
    x0: cx + way * dx,
    y0: cy + way * dy,
    x1: cx - way * dx,
    y1: cy - way * dy,
    half: (Math.sign(turn) * Math.PI) / 2,
  }))
}

/** Whether the source itself turns between two pieces, by more than their facets do. Two lines always meet so. */
function meetAtKink(outline: Outline, before: Piece, after: Piece, tolerance: number): boolean {
  if (before.isLine && after.isLine) return true
  if (!before.isTrue || !after.isTrue) return false
  const { lengths, curve, parameters, last } = outline
  const [first, second] = [before, after].map(({ from, to }) => lengths[to] - lengths[from])
  const kink = Math.abs(wrapped(outline.angleOf(after, -1) - outline.angleOf(before, 1)))
  const facetTurn = (piece: Piece, node: number, length: number): number =>
    Math.abs(outline.trial(node, node + 1, false).half) > 1e-9
      ? 0
      : (2 * Math.abs(piece.half) * (lengths[node + 1] - lengths[node])) / length
  const facets = Math.max(facetTurn(before, before.to - 1, first), facetTurn(after, after.from, second))
  const own = turnAt(curve, parameters[before.to % last])
  return kink * Math.min(first, second) > tolerance && own > Math.max(1.25 * facets, kink / 2)
}

function chainArcs(outline: Outline, first: Piece[], ends: Ends, goal: ArcGoal): Arc[] {
  const { tolerance } = goal
  if (first.length === 1 && ends !== 'ring' && ends.every((end) => end === undefined)) return [arcOf(outline, first[0])]
  const [from, to, given] = [first[0].from, first[first.length - 1].to, first.filter(({ isTrue }) => isTrue)]
  let best: ArcChain | undefined
  let fewest = Infinity
  for (const share of goal.isTangent ? STARTS : []) {
    const pieces =
      best && given.length === first.length ? first : filledIn(outline, from, to, given, share * tolerance, tolerance)
    if (pieces.length >= fewest) continue
    fewest = pieces.length
    const chain = new ArcChain(outline, pieces, ends, tolerance)
    let isMet = chain.fit()
    for (let splits = 0; !isMet && !best && splits < MOST_SPLITS; splits++) {
      chain.split()
      isMet = chain.fit()
    }
    if (!isMet) break
    best = chain
    if (chain.count > fewest) break
  }
  best?.straighten()
  if (best) return best.arcs()
  goal.onKinks(first.length - 1)
  return first.map((piece) => arcOf(outline, piece))
}

export function arcsOfRun(run: Curve, goal: ArcGoal): Arc[] {
  const { plane, tolerance, flatness } = goal
  let outline = new Outline(run, plane, flatness)
  const circle = run.closed && circleOf(outline, tolerance)
  if (circle) return circle
  let given = truePieces(outline, tolerance)
  // A ring's seam moves to the end of a true piece, so that it cuts none.
  const seam = run.closed ? given.find(({ to }) => to < outline.last) : undefined
  if (seam) {
    const t = outline.parameters[seam.to]
    outline = new Outline({ ...pieceOf(run, t, t + (run.end - run.start)), closed: true }, plane, flatness)
    given = truePieces(outline, tolerance)
  }
  const pieces = filledIn(outline, 0, outline.last, given, STARTS[0] * tolerance, tolerance)
  const cuts: { index: number; angle?: number }[] = []
  const cutAt = (index: number): { index: number; angle?: number } => {
    const [before, after] = [pieces.at(index - 1)!, pieces[index % pieces.length]]
    return {
      index,
      angle: meetAtKink(outline, before, after, tolerance) ? undefined : jointAngle(outline, before, after),
    }
  }
  cuts.push(run.closed ? cutAt(0) : { index: 0 })
  for (let index = 1; index < pieces.length; index++) {
    const cut = cutAt(index)
    const isDue = index - cuts[cuts.length - 1].index >= MOST_PIECES && pieces.length - index >= MOST_PIECES / 4
    const isFree = [pieces[index - 1], pieces[index]].every(({ isTrue, isLine }) => !isTrue && !isLine)
    if (cut.angle === undefined || (isDue && isFree)) cuts.push(cut)
  }
  if (cuts.length === 1 && cuts[0].angle !== undefined) return chainArcs(outline, pieces, 'ring', goal)
  return cuts.flatMap(({ index, angle }, at) => {
    const next = cuts[at + 1] ?? { index: pieces.length, angle: cuts[0].angle }
    goal.progress(index / pieces.length)
    return chainArcs(outline, pieces.slice(index, next.index), [angle, next.angle], goal)
  })
}
