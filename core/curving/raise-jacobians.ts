/** Raises the Jacobian ratio of the cells that are below a floor, with as little loss of accuracy as will do. */
import { elementQuality } from '../measure/element-jacobian.ts'
import { cellsAround, closureOf, type Piece } from '../mesh/elements/topology.ts'
import type { Task } from '../task/task.ts'
import { SLIDE, type Placement } from './placement.ts'
import { spreadJacobians } from './spread.ts'
import { Feet } from './targets.ts'

/** Each attempt takes in more rings of neighbours, moves them at a higher degree, or lets nodes slide on curved faces, which costs accuracy. */
const ATTEMPTS = [
  { rings: 1, low: 2, slide: 0 },
  { rings: 2, low: 3, slide: 0 },
  { rings: 1, low: 2, slide: SLIDE / 4 },
  { rings: 1, low: 3, slide: SLIDE / 16 },
  { rings: 4, low: 3, slide: SLIDE / 100 },
]

/** By the cells' dimension: the most poor cells that are mended together, and the most with their neighbours. */
const MOST_POOR = [0, 0, 24, 8]
const MOST_CELLS = [0, 0, 200, 40]

/** The most patches that are mended though they have what is needed. */
const MOST_OPTIONAL = [0, 0, 100, 8]

export interface Floors {
  /** Sought wherever it costs no accuracy. */
  wanted: number
  /** Sought at any cost. */
  needed: number
}

const neighboursOf = (cell: Piece): Piece[] =>
  closureOf([cell]).flatMap((piece) => (piece.dimension === 1 ? cellsAround(piece) : []))

/** `ratios` holds the sampled ratio of every cell, and is kept up to date. */
export function raiseJacobians(
  ratios: Map<Piece, number>,
  mendable: Piece[],
  placement: Placement,
  { wanted, needed }: Floors,
  task: Task<unknown>,
): void {
  const { nodes, bound } = placement
  const { dimension } = mendable[0]

  /** The sampled ratio, or the certified one where that tells that the cell is below a floor after all. */
  function ratioOf(cell: Piece): number {
    const { sampled, certified } = elementQuality(nodes.pointsOf(cell), nodes.degree, dimension)
    return sampled >= needed && sampled < needed + 0.05 && certified(needed) < needed ? certified() : sampled
  }

  /** Whether a piece can slide and stay exactly on its target. */
  function isFlat(piece: Piece): boolean {
    const target = bound.targets.get(piece)
    if (!target) return true
    if (piece.dimension === 1 && !target.isCurve) return piece.parents.every(isFlat)
    const { directions } = new Feet(target, nodes.originOf(piece)).of(nodes.pointsOf(piece))
    const isStraight = directions.every((value, at) => Math.abs(value - directions[at % 3]) < 1e-9)
    return isStraight && (piece.dimension === 2 || piece.parents.every(isFlat))
  }

  for (const [cell, ratio] of ratios) if (ratio >= needed && ratio < needed + 0.05) ratios.set(cell, ratioOf(cell))
  const stuck = new Set<Piece>()

  /** Keeps the change if it leaves the cells nearer to the floor, and none newly invalid. One that costs accuracy must gain much. */
  function mend(patch: Set<Piece>, floor: number, low: number, slide: number): void {
    const inside = closureOf(patch).filter((piece) => cellsAround(piece).every((cell) => patch.has(cell)))
    const moved = inside.filter((piece) => slide > 0 || isFlat(piece))
    const movable = new Map(moved.map((piece) => [piece, bound.targets.get(piece) ?? bound.plane]))
    const restore = nodes.snapshot(moved)
    spreadJacobians(nodes, {
      cells: [...patch],
      movable,
      low: Math.min(low, nodes.degree),
      aim: Math.min(0.99, 1.2 * floor + 0.03),
      enough: 1.08 * floor + 0.015,
    })
    for (const piece of moved) placement.place(piece, slide || SLIDE)
    const [before, after] = [[...patch].map((cell) => ratios.get(cell)!), [...patch].map(ratioOf)]
    const shortfall = (values: number[]): number =>
      values.reduce((sum, value) => sum + Math.max(0, floor - value) ** 3, 0)
    const invalid = (values: number[]): number => values.filter((value) => value <= 0).length
    const isWorthIt = slide === 0 || invalid(after) < invalid(before) || shortfall(after) < 0.5 * shortfall(before)
    const spoils = after.some((value, k) => value <= 0 && before[k] > 0)
    if (shortfall(after) >= shortfall(before) || spoils || !isWorthIt) return restore()
    ;[...patch].forEach((cell, k) => ratios.set(cell, after[k]))
  }

  ATTEMPTS.forEach(({ rings, low, slide }, attempt) => {
    const floor = attempt > 0 ? needed : wanted
    const isPoor = (cell: Piece): boolean => ratios.get(cell)! < floor && !stuck.has(cell)
    const before = new Map(ratios)
    let optional = MOST_OPTIONAL[dimension]
    const waiting = new Set(mendable.filter(isPoor).sort((a, b) => ratios.get(a)! - ratios.get(b)!))
    const count = waiting.size
    for (const first of waiting) {
      task.progress((attempt + 1 - waiting.size / count) / ATTEMPTS.length, 'Raising Jacobians')
      waiting.delete(first)
      if (!isPoor(first) || (ratios.get(first)! >= needed && optional-- <= 0)) continue
      const patch = new Set([first])
      for (const cell of patch) {
        for (const other of neighboursOf(cell))
          if (patch.size < MOST_POOR[dimension] && isPoor(other) && waiting.delete(other)) patch.add(other)
      }
      for (let ring = 0; ring < rings; ring++) {
        for (const other of [...patch].flatMap(neighboursOf))
          if (ring === 0 || patch.size < MOST_CELLS[dimension]) patch.add(other)
      }
      mend(patch, floor, low, slide)
    }
    if (slide === 0 || low === 2) return
    for (const cell of mendable)
      if (isPoor(cell) && ratios.get(cell)! - before.get(cell)! < 0.1 * (floor - before.get(cell)!)) stuck.add(cell)
  })
}
