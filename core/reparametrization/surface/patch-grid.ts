/** A grid of patches that share their edges: each shared edge is fitted once, and then each interior. */
import type { Region, Surface } from '../../geometry/surface.ts'
import type { GridLines } from '../../measure/surface-samples.ts'
import type { Plan } from '../../task/plan.ts'
import { partOf, type Task } from '../../task/task.ts'
import { classicalEdge, type Edge, type EdgeSite } from './edge.ts'
import type { FittedPatch, PatchCall } from './fit-patch.ts'
import { isSearching, type Goal } from './goal.ts'
import { fitEdgesJob, fitPatchesJob, inShares } from './jobs.ts'
import { edgeOf } from './patch.ts'
import { isSound } from './soundness.ts'
import { SIDES } from './tile.ts'

export interface Seam {
  site: EdgeSite
  /** The one or two cells that it bounds, and as which side. */
  users: { cell: Cell; side: number }[]
  /** Absent on the boundary of an l2 fit, where the patch places the nodes. */
  edge?: Edge
  /** How often it was changed for the sake of a patch. */
  repairs: number
}

export interface Cell {
  region: Region
  seams: Seam[]
  patch?: FittedPatch
  /** The edges that its patch was fitted within. */
  within?: (Float64Array | undefined)[]
}

export interface Quilt {
  surface: Surface
  cuts: GridLines
  /** Indexed [u][v]. */
  cells: Cell[]
  seams: Seam[]
}

/** The cells and seams of a grid. Those that an earlier quilt had as well keep their results. */
export function quiltOf(surface: Surface, cuts: GridLines, earlier?: Quilt): Quilt {
  const keyOf = ({ along, held, interval }: EdgeSite): string => `${along} ${held} ${interval[0]} ${interval[1]}`
  const oldSeams = new Map(earlier?.seams.map((seam) => [keyOf(seam.site), seam]))
  const oldCells = new Map(earlier?.cells.map((cell) => [String(cell.region), cell]))
  const seams = new Map<string, Seam>()
  const cells = cuts[0].slice(1).flatMap((u, i) =>
    cuts[1].slice(1).map((v, j) => {
      const region: Region = [
        [cuts[0][i], u],
        [cuts[1][j], v],
      ]
      const cell: Cell = { ...oldCells.get(String(region)), region, seams: [] }
      SIDES.forEach(({ along, end }, side) => {
        const [start, finish] = surface.range[1 - along]
        const line = region[1 - along][end]
        const site = {
          along,
          held: surface.closed[1 - along] && line === finish ? start : line,
          interval: region[along],
        }
        const seam = seams.get(keyOf(site)) ?? { repairs: 0, ...oldSeams.get(keyOf(site)), site, users: [] }
        seams.set(keyOf(site), seam)
        seam.users.push({ cell, side })
        cell.seams.push(seam)
      })
      return cell
    }),
  )
  return { surface, cuts, cells, seams: [...seams.values()] }
}

export const patchesOf = ({ cells }: Quilt): FittedPatch[] => cells.flatMap(({ patch }) => patch ?? [])

const MOST_REPAIRS = 4

/** Brings every patch to this degree, starting from what it has. */
export function* fitQuilt(quilt: Quilt, degree: number, goal: Goal, task: Task<unknown>): Plan<void> {
  const { surface } = quilt
  const isFitted = (seam: Seam): boolean => goal.method !== 'l2' || seam.users.length > 1
  const seams = quilt.seams.filter((seam) => isFitted(seam) && seam.edge?.places.length !== degree + 1)
  const calls = seams.map(({ site, edge }) => ({ site, degree, goal, from: edge?.places }))
  const least = isSearching(goal.method) ? 16 : Infinity
  const edges = yield* inShares(fitEdgesJob, surface, calls, least, partOf(task, 0, 0.15))
  seams.forEach((seam, at) => Object.assign(seam, { edge: edges[at], repairs: 0 }))
  yield* fitCells(quilt, degree, goal, partOf(task, 0.15, 0.9))
  if (goal.method === 'classical' || degree === 1) return
  for (let round = 0; round < 2 * MOST_REPAIRS; round++) {
    const needy = quilt.cells.filter((cell) => suffersFromEdges(cell, goal))
    if (needy.length === 0) break
    yield* repairSeams(quilt, needy, degree, goal, partOf(task, 0.9, 0.9))
    yield* fitCells(quilt, degree, goal, partOf(task, 0.9, 0.9))
  }
}

function* solve(surface: Surface, calls: PatchCall[], task: Task<unknown>): Plan<FittedPatch[]> {
  const [first] = calls
  const least = first && isSearching(first.goal.method) ? Math.ceil((6 / first.degree) ** 4) : 200
  return yield* inShares(fitPatchesJob, surface, calls, least, task)
}

/** Fits the cells that have no patch of this degree within their present edges. */
function* fitCells({ surface, cells }: Quilt, degree: number, goal: Goal, task: Task<unknown>): Plan<void> {
  const stale = cells.filter(
    ({ patch, within, seams }) =>
      patch?.degree !== degree || seams.some(({ edge }, side) => edge?.places !== within?.[side]),
  )
  for (const cell of stale) cell.within = cell.seams.map(({ edge }) => edge?.places)
  const calls = stale.map(({ region, within = [], patch }) => ({ region, degree, goal, edges: within, from: patch }))
  const patches = yield* solve(surface, calls, task)
  stale.forEach((cell, at) => (cell.patch = patches[at]))
}

/** A patch that is unsound, or that l2 has made worse than classical, while an edge of it can still be changed. */
function suffersFromEdges({ patch, seams }: Cell, goal: Goal): boolean {
  if (!patch || !seams.some(({ edge, repairs }) => edge && repairs < MOST_REPAIRS)) return false
  const isWorse = goal.method === 'l2' && patch.error > Math.max(patch.classicalError, patch.noise, goal.target)
  return isWorse || !isSound(patch, goal)
}

/**
 * For l2, the first two repairs of an edge give it the places that its patches would choose if they were alone. After
 * those, and for the other methods, each repair takes it toward the classical places, which the last one reaches.
 */
function* repairSeams({ surface }: Quilt, needy: Cell[], degree: number, goal: Goal, task: Task<unknown>): Plan<void> {
  const seams = [...new Set(needy.flatMap((cell) => cell.seams))].filter(
    ({ edge, repairs }) => edge && repairs < MOST_REPAIRS,
  )
  const negotiated = seams.filter(({ repairs }) => goal.method === 'l2' && repairs < 2)
  const parties = [...new Set(negotiated.flatMap(({ users }) => users.map(({ cell }) => cell)))]
  // The floor is set higher, to leave room for the compromise.
  const demand = (cell: Cell): Goal => {
    const power = cell.seams.some(({ repairs }) => repairs > 0) ? 0.75 : 0.9
    return { ...goal, minJacobian: goal.minJacobian && goal.minJacobian ** power }
  }
  const calls = parties.map((cell) => ({
    region: cell.region,
    degree,
    goal: demand(cell),
    edges: SIDES.map(() => undefined),
  }))
  const alone = new Map((yield* solve(surface, calls, task)).map((patch, at) => [parties[at], patch]))
  const edgeCalls = negotiated.map(({ site, users }) => {
    const wishes = users.flatMap(({ cell, side }) => {
      const patch = alone.get(cell)
      return patch ? [{ places: edgeOf(patch.places, side), error: patch.error }] : []
    })
    const from = wishes[0].places.map((_, k) => wishes.reduce((sum, { places }) => sum + places[k], 0) / wishes.length)
    return {
      site,
      degree,
      goal: { ...goal, target: 8 * Math.max(...wishes.map(({ error }) => error)) },
      from,
      stay: true,
    }
  })
  const edges = yield* inShares(fitEdgesJob, surface, edgeCalls, 16, task)
  const agreed = new Map(negotiated.map((seam, at) => [seam, edges[at]]))
  const classical = classicalEdge(degree).places
  for (const seam of seams) {
    const kept = 1 - 1 / (MOST_REPAIRS - seam.repairs++)
    const { places = classical } = seam.edge ?? {}
    const eased = classical.map((x, k) => x + kept * (places[k] - x))
    seam.edge = agreed.get(seam) ?? { ...seam.edge, places: eased, converged: goal.method === 'l2' }
  }
  for (const cell of parties) Object.assign(cell, { patch: alone.get(cell), within: undefined })
}
