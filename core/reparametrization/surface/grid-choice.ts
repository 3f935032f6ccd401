/** The degree and the grid of patches for a tolerance: a first choice, and a finer one where that fell short. */
import { directions, type Surface } from '../../geometry/surface.ts'
import { cross, norm, vectorAt } from '../../geometry/vector.ts'
import type { GridLines } from '../../measure/surface-samples.ts'
import { bendingOf, equidistribute } from '../../measure/grid/spacing.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import { evened, expectedSpans, halved, leastCuts, lineError, type CutRequest, type Spans } from './cuts.ts'
import { isSearching, type Goal } from './goal.ts'
import type { Cell, Quilt } from './patch-grid.ts'
import { parameterAt, tileOf } from './tile.ts'

/** The most patches that a tolerance may call for: 10,000 at degree 16, and more at lower degrees. */
export const mostPatches = (degree: number): number => Math.min(50_000, Math.floor(2_890_000 / (degree + 1) ** 2))

export interface Layout {
  degree: number
  cuts: GridLines
  /** It has only the cuts that it must have, so a lower degree may serve as well. */
  isUncut: boolean
  /** A crease runs across the parameter lines, where cuts gain little: they stop at this many patches. */
  patience?: number
}

const movesInterior = ({ method }: Goal): boolean => method === 'l2' || method === 'equal-tangents'

/** About how many times more accurate than classical interpolation the method is, on a patch that needs it. */
const gainOf = (goal: Goal, degree: number): number =>
  movesInterior(goal) ? Math.min(150, Math.max(1, 0.12 * 2.5 ** degree)) : 1

/** The search in one patch costs about degree⁴. This much of it takes a few seconds. */
const FAIR_WORK = 60 * 8 ** 4

/** A patch counts as this many nodes: many small ones are faces to manage, and show their joints in reflections. */
const PATCH_COST = 80

const patchCost = (degree: number): number => degree * degree + PATCH_COST

/** Lower is better: patches and nodes, with a handicap for long searches and for degrees that some formats cannot hold. */
function costOf(goal: Goal, degree: number, patches: number): number {
  const handicap = movesInterior(goal) ? 1 + (patches * degree ** 4) / FAIR_WORK : 1
  return patches * patchCost(degree) * handicap * (degree > 10 ? 2 : 1)
}

export function refuseLayout(tolerance: number, degree?: number): never {
  throw new Refusal(
    `A tolerance of ${brief(tolerance, 2)} needs more than the limit of ${mostPatches(degree ?? 8)} patches. ` +
      `Raise the tolerance${degree ? ' or the degree' : ''}.`,
  )
}

/** A kink that shows in this many spans each way is a line, and not a point such as the tip of a cone. */
const KINKED_SPANS = 5

export function firstLayout(surface: Surface, goal: Goal, fixedDegree?: number): Layout | undefined {
  const starts = directions.map((direction) => {
    const { limits, count } = leastCuts(surface, direction)
    const width = limits[limits.length - 1] - limits[0]
    const demand = limits.slice(1).map((t, at) => (limits.length > count ? 1 : (count * (t - limits[at])) / width))
    return equidistribute(limits, demand, limits)
  })
  if (bendingOf(surface).kinks.every((spans) => spans.filter((sag) => sag > goal.target).length >= KINKED_SPANS)) {
    return {
      degree: fixedDegree ?? 6,
      cuts: [starts[0], starts[1]],
      isUncut: false,
      patience: isSearching(goal.method) ? 150 : 1500,
    }
  }
  const { size } = tileOf(surface, surface.range)
  const degrees = movesInterior(goal) ? [6, 8, 5, 4, 3, 2, 1] : [8, 10, 6, 4, 3, 2, 1]
  if (goal.target < 1e-8 * size) degrees.unshift(...(movesInterior(goal) ? [10] : [16, 12]))
  let best: { cost: number; degree: number; requests: CutRequest[]; spans: Spans[] } | undefined
  for (const degree of fixedDegree ? [fixedDegree] : degrees) {
    const tolerance = Math.max(0.6 * goal.target, Math.min(0.6 * gainOf(goal, degree) * goal.target, 0.01 * size))
    let room = Math.min(2 * mostPatches(degree), best ? (3 * best.cost) / patchCost(degree) : Infinity)
    const [rows, columns] = directions.map((d) => expectedSpans({ surface, along: d, degree, tolerance }, starts[d]))
    if (rows * columns > 8 * mostPatches(degree)) continue
    const requests: CutRequest[] = []
    const spans: Spans[] = []
    for (const along of directions) {
      const other = along
        ? 1
        : Math.max(starts[1].length - 1, best && degree < best.degree ? countOf(best.spans[1]) : 1)
      requests.push({ surface, along, degree, tolerance, most: room / other })
      const found = halved(requests[along], starts[along])
      if (!found) break
      spans.push(found)
      room /= countOf(found)
    }
    if (spans.length < 2) continue
    const cost = costOf(
      goal,
      degree,
      Math.max(countOf(spans[0]), starts[0].length - 1) * Math.max(countOf(spans[1]), starts[1].length - 1),
    )
    if (!best || cost < best.cost) best = { cost, degree, requests, spans }
  }
  if (!best) return undefined
  const { degree, requests, spans } = best
  const [us, vs] = directions.map((d) => {
    if (spans[d].cuts.length === starts[d].length) return starts[d]
    const { cuts } = evened(requests[d], spans[d])
    return cuts.length < starts[d].length ? starts[d] : cuts
  })
  if ((us.length - 1) * (vs.length - 1) > mostPatches(degree)) return undefined
  return { degree, cuts: [us, vs], isUncut: us === starts[0] && vs === starts[1] }
}

/** About how many spans there will be once they are evened out. */
const countOf = ({ cuts, demand, limits }: Spans): number =>
  Math.min(demand.length, equidistribute(cuts, demand, limits).length - 1)

/** A cell that fell short: by what factor its error is too large, or that its Jacobian varies too much. */
export interface Shortfall {
  cell: Cell
  excess: number
  isUneven: boolean
}

/** Finer cuts through the cells that fell short, in the direction that is to blame. */
export function finerCuts(
  { surface, cuts, cells }: Quilt,
  shortfalls: Shortfall[],
  degree: number,
  mayMove: boolean,
): GridLines {
  const needs = cuts.map((line) => line.slice(1).fill(1))
  const indices = new Map(cells.map((cell, at) => [cell, at]))
  for (const { cell, excess, isUneven } of shortfalls) {
    const index = indices.get(cell) ?? 0
    const blame = directions.map((along) => {
      if (cell.seams.some(({ site, edge }) => site.along === along && edge?.hasNoChord)) return Infinity
      if (isUneven) return areaVariation(surface, cell, along)
      const lines = [-1, -0.62, -0.1, 0.35, 0.8, 1].map((x) => parameterAt(cell.region[1 - along], x))
      return lineError(surface, along, cell.region[along], lines, degree)
    })
    for (const along of directions.filter((d) => blame[d] >= (isUneven ? 0.7 : 0.2) * blame[1 - d])) {
      const span = along ? index % needs[1].length : Math.floor(index / needs[1].length)
      needs[along][span] = Math.max(needs[along][span], isUneven ? 2 : Math.min(3, (2 * excess) ** (1 / (degree + 1))))
    }
  }
  const [us, vs] = directions.map((d) => {
    const short = needs[d].filter((need) => need > 1).length
    // Many spans that fall short are mended by moving every cut; a few, by cutting them, which keeps the others' work.
    if (!mayMove || short < Math.max(2, 0.4 * needs[d].length))
      return equidistribute(cuts[d], needs[d].map(Math.ceil), cuts[d])
    const joints = new Set([...surface.range[d], ...(surface.joints ?? surface.creases)[d]])
    return equidistribute(
      cuts[d],
      needs[d],
      cuts[d].filter((t) => joints.has(t)),
    )
  })
  return [us, vs]
}

/** The most that the logarithm of the source's area element varies along one direction of a cell. */
function areaVariation(surface: Surface, { region }: Cell, along: number): number {
  const tile = tileOf(surface, region)
  const jet = new Float64Array(18)
  const places = [-0.99, -0.5, 0, 0.5, 0.99]
  const spreads = places.map((held) => {
    const areas = places.map((x) => {
      tile.evaluate(along ? held : x, along ? x : held, jet)
      return norm(cross(vectorAt(jet, 1), vectorAt(jet, 2)))
    })
    return Math.log(Math.max(...areas) / Math.min(...areas)) || 0
  })
  return Math.max(...spreads)
}
