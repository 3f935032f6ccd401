/** A chain is a sequence of pieces that meet end to end. */
import { brief } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import { boundsOfPoints, diagonalOf, roundingLevel } from './bounds.ts'
import { loopsAmong, nearestEnds } from './loops.ts'
import { distance, dot, vectorAt } from './vector.ts'

/** The ends of some pieces: end 2i is the start of piece i, and end 2i + 1 its finish. */
export interface Ends {
  points: Float64Array
  /** Unit tangents that point out of the piece. */
  directions: Float64Array
  /** Whether each piece is large enough to close on itself. */
  mayClose: boolean[]
  /** A finish may meet only a start, so that no piece is reversed. */
  directed?: boolean
  /** Outlines that touch at a corner are each a loop, and not one figure of eight. */
  partsLoops?: boolean
}

export interface Chain {
  links: { piece: number; reversed: boolean }[]
  closed: boolean
  /** The widest gap between its links. */
  gap: number
}

const FREE = -1
/** The most pairs of ends to weigh, for each end and beyond that. */
const MOST_PAIRS = { each: 16, more: 200_000 }

/** Every pair of free ends within `reach`, found in a grid of cells twice that wide. */
function nearPairs(
  { points, mayClose, directed }: Ends,
  partners: Int32Array,
  reach: number,
): [number, number, number][] {
  const cells = new Map<string, number[]>()
  const pairs: [number, number, number][] = []
  let budget = 8 * (MOST_PAIRS.each * partners.length + MOST_PAIRS.more)
  for (let end = 0; end < partners.length; end++) {
    if (partners[end] !== FREE) continue
    const point = vectorAt(points, end)
    const place = point.map((value, axis) => (value - points[axis]) / (2 * reach))
    for (let corner = 0; corner < 8; corner++) {
      const key = place.map((value, axis) => Math.floor(value - 0.5) + ((corner >> axis) & 1)).join()
      for (const other of cells.get(key) ?? []) {
        const gap = distance(point, vectorAt(points, other))
        const suits = !directed || (other ^ end) % 2 === 1
        if (gap <= reach && suits && (other >> 1 !== end >> 1 || mayClose[end >> 1])) pairs.push([other, end, gap])
        budget -= gap <= reach ? 8 : 1
      }
    }
    if (budget < 0) {
      throw new Refusal(
        `Too many ends lie within ${brief(reach)} of (${point.join(', ')}) to tell which belong ` +
          'together. Use a smaller gap, or join fewer curves at a time.',
      )
    }
    const key = place.map(Math.floor).join()
    if (!cells.get(key)?.push(end)) cells.set(key, [end])
  }
  return pairs
}

/** Pairs the ends that are still free. Returns those that had a choice. */
function pairEnds(ends: Ends, partners: Int32Array, coincident: number, gap: number): number[] {
  const { directions } = ends
  const branches = new Set<number>()
  for (const reach of gap > coincident ? [coincident, gap] : [coincident]) {
    const turnOf = ([a, b]: number[]): number => dot(vectorAt(directions, a), vectorAt(directions, b))
    const pairs = nearPairs(ends, partners, reach)
    pairs.sort((p, q) => (reach > coincident && p[2] - q[2]) || turnOf(p) - turnOf(q))
    for (const [a, b] of pairs) {
      if (partners[a] === FREE && partners[b] === FREE) [partners[a], partners[b]] = [b, a]
      else if (reach === coincident) branches.add(a)
    }
  }
  return [...branches]
}

/**
 * Chains pieces whose ends lie within `gap`, in any order and direction. The nearest ends pair first, and where
 * several coincide, the straightest, unless another pair closes a loop. A chain runs the way of its earliest piece.
 * `branches` are ends that had a choice.
 */
export function findChains(ends: Ends, gap: number): { chains: Chain[]; branches: number[] } {
  const partners = new Int32Array(ends.points.length / 3).fill(FREE)
  const bounds = boundsOfPoints(ends.points)
  const coincident = Math.max(1e-12 * diagonalOf(bounds) + 8 * roundingLevel(bounds), 1e-300)
  const branches = pairEnds(ends, partners, coincident, gap)
  const chains = chainsOf(ends, partners)
  const nearest = ends.partsLoops && branches.length > 0 ? nearestEnds(ends.points) : undefined
  const meetsItself = ({ links }: Chain): boolean => {
    const entries = new Set(nearest && links.map(({ piece, reversed }) => 2 * piece + +reversed))
    return [...entries].some((end) => nearest!(end, coincident, (other) => entries.has(other)) >= 0)
  }
  const open = chains.flatMap((chain) =>
    chain.closed && !meetsItself(chain) ? [] : chain.links.map(({ piece }) => piece),
  )
  const loops = loopsAmong(
    ends,
    open.sort((a, b) => a - b),
    partners,
    [coincident, gap],
  )
  if (loops.length === 0) return { chains, branches }
  for (const piece of open) partners.fill(FREE, 2 * piece, 2 * piece + 2)
  for (const loop of loops) {
    loop.forEach((end, index) => {
      const before = (loop.at(index - 1) as number) ^ 1
      ;[partners[end], partners[before]] = [before, end]
    })
  }
  pairEnds(ends, partners, coincident, gap)
  return { chains: chainsOf(ends, partners), branches }
}

function chainsOf({ points }: Ends, partners: Int32Array): Chain[] {
  const used = new Uint8Array(partners.length / 2)
  const chains: Chain[] = []
  for (let piece = 0; piece < used.length; piece++) {
    if (used[piece]) continue
    const chain: Chain = { links: [], closed: false, gap: 0 }
    let head = 2 * piece
    while (partners[head] !== FREE && !chain.closed) {
      head = partners[head] ^ 1
      chain.closed = head === 2 * piece
    }
    for (let end = head; end !== FREE && !used[end >> 1]; end = partners[end ^ 1]) {
      used[end >> 1] = 1
      chain.links.push({ piece: end >> 1, reversed: end % 2 === 1 })
      if (partners[end] === FREE) continue
      chain.gap = Math.max(chain.gap, distance(vectorAt(points, end), vectorAt(points, partners[end])))
    }
    chains.push(chain)
  }
  return chains
}
