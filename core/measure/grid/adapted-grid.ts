import { directions, smoothLimits, type Surface } from '../../geometry/surface.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { GridLines } from '../surface-samples.ts'
import { hasReversedSeam, symmetric } from './reversed-seam.ts'
import { measureGrid, type MeasuredGrid } from './grid-error.ts'
import { bendingOf, edgeDemand, equidistribute } from './spacing.ts'

const MOST_TRIANGLES = 10_000_000

/** The share of the tolerance that spacing aims at, and the share that a measured grid must keep to. */
const AIM = 0.88
const ACCEPTED = 0.97

const trianglesOf = ([us, vs]: GridLines): number => 2 * (us.length - 1) * (vs.length - 1)
const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0)

export interface AdaptedGrid extends MeasuredGrid {
  /** The tolerance, or the looser one that the limit on triangles allows. */
  goal: number
  /** What is left out of tolerance is too local for whole grid lines to be spent on it. */
  needsBisection: boolean
}

/**
 * A grid of parameter lines whose triangles are within `tolerance`, or as near as `maxTriangles` allows. The lines are
 * spaced by the surface's bending, each direction on its own, then measured, and added to where they fall short.
 */
export function adaptedGrid(surface: Surface, tolerance: number, maxTriangles?: number, task?: Task): AdaptedGrid {
  const limits = directions.map((direction) => smoothLimits(surface, direction))
  const bending = bendingOf(surface)
  const spread = (lines: GridLines, demand: number[][]): GridLines => [
    equidistribute(lines[0], demand[0], limits[0]),
    equidistribute(lines[1], demand[1], limits[1]),
  ]
  const most = Math.min(maxTriangles ?? Infinity, MOST_TRIANGLES)
  let goal = tolerance
  let demand = edgeDemand(surface, bending, AIM * goal)
  for (let attempt = 0; attempt < 30; attempt++) {
    const estimate = 2 * total(demand[0]) * total(demand[1])
    const count = estimate > 2 * most ? estimate : trianglesOf(spread(bending.lines, demand))
    if (count <= most) break
    if (maxTriangles === undefined) refuseCount(tolerance, count)
    goal *= (1.1 * count) / most
    demand = edgeDemand(surface, bending, AIM * goal)
  }
  const isReversed = directions.map((direction) => hasReversedSeam(surface, direction))
  const measure = (lines: GridLines): MeasuredGrid => {
    const [us, vs] = lines.map((line, d) => (isReversed[d] ? symmetric(line, limits[d]) : line))
    return measureGrid(surface, [us, vs], goal)
  }
  let grid = measure(spread(bending.lines, demand))
  for (let pass = 0; grid.deviation > ACCEPTED * goal; pass++) {
    task?.progress(1 - 0.5 ** (pass + 1))
    const { lines, blame } = grid
    const [us, vs] = directions.map((direction) => {
      const failing = blame[direction].filter((error) => error > ACCEPTED * goal).length
      const need = blame[direction].map((error) => Math.min(16, Math.max(1, Math.sqrt(error / (AIM * goal)))))
      // Many spans that just fall short are mended by moving every line; a few, by cutting them.
      if (pass < 3 && failing > 0.1 * need.length) return equidistribute(lines[direction], need, limits[direction])
      const cuts = need.map((count, span) => (blame[direction][span] > ACCEPTED * goal ? Math.ceil(count) : 1))
      return equidistribute(lines[direction], cuts, lines[direction])
    })
    const count = trianglesOf([us, vs])
    const failing = grid.errors.reduce((sum, error) => sum + (error > ACCEPTED * goal ? 1 : 0), 0)
    const isLocal = failing < 0.2 * grid.errors.length && count > 1.5 * trianglesOf(lines)
    const isKinked = bending.kinks.every((spans) => spans.some((sag) => sag > goal))
    if (isKinked || (pass > 0 && isLocal) || pass === 20) return { ...grid, goal, needsBisection: true }
    if (count > most && maxTriangles === undefined) refuseCount(tolerance, count)
    if (count > most || (pass >= 3 && count === trianglesOf(lines))) break
    grid = measure([us, vs])
  }
  return { ...grid, goal, needsBisection: false }
}

function refuseCount(tolerance: number, count: number): never {
  const enough = ((1.2 * tolerance * count) / MOST_TRIANGLES).toPrecision(1)
  throw new Refusal(
    `A mesh within ${tolerance} needs about ${count.toPrecision(2)} triangles, past the limit of ${MOST_TRIANGLES}. ` +
      `Use a tolerance of about ${enough} or more.`,
  )
}
