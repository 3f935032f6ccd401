/** Surface fits by polynomial patches on GLL nodes, after Tråsdahl's sections 4 and 5. */
import { diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import type { Figures } from '../../geometry/object.ts'
import type { SpectralSurface } from '../../geometry/shapes.ts'
import { spectralSurface } from '../../geometry/spectral-surface.ts'
import { directions, type Surface } from '../../geometry/surface.ts'
import { surfaceDeviation, surfaceLocator, type SurfaceDeviation } from '../../measure/surface-distance.ts'
import { surveyFolds } from '../../measure/surface-folds.ts'
import { surfaceBounds } from '../../measure/surface-size.ts'
import { toDigits } from '../../task/brief.ts'
import type { Plan } from '../../task/plan.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { partOf, silentTask, type Task } from '../../task/task.ts'
import { assemble } from './assemble.ts'
import { isSearching, surfaceMethodNames, type Goal, type SurfaceMethodName } from './goal.ts'
import { finerCuts, firstLayout, mostPatches, refuseLayout, type Shortfall } from './grid-choice.ts'
import { fitQuilt, patchesOf, quiltOf, type Cell, type Quilt } from './patch-grid.ts'
import { isSound } from './soundness.ts'
import { parameterAt } from './tile.ts'
import { verdictOn } from './fit-warnings.ts'

export type { SurfaceMethodName }

export interface SurfaceFitOptions {
  method: SurfaceMethodName
  degree?: number
  /** Patches along u and v, at equal steps of the source's parameters. */
  patches?: [number, number]
  /** Absent along with the degree, it is 1e-4 of the surface's size. */
  tolerance?: number
  /** A floor on min J / max J in each patch. */
  minJacobian?: number
}

export interface SurfaceFit {
  shape: SpectralSurface
  figures: Figures & { deviation: number; converged: boolean }
}

const HIGHEST_DEGREE = 16
const MOST_PATCHES = 10_000
const DEFAULT_TOLERANCE = 1e-4
/** The share of the tolerance that the fitter's own estimate must meet. */
const AIM = 0.93

function checkOptions({
  method,
  degree = 1,
  patches = [1, 1],
  tolerance = 1,
  minJacobian = 0,
}: SurfaceFitOptions): void {
  if (!surfaceMethodNames.includes(method)) {
    throw new UsageError(
      `The method "${method}" does not apply to surfaces. Use one of: ${surfaceMethodNames.join(', ')}.`,
    )
  }
  if (!Number.isInteger(degree) || degree < 1 || degree > HIGHEST_DEGREE) {
    throw new UsageError(`A patch's degree must be from 1 to the limit of ${HIGHEST_DEGREE}; it is ${degree}.`)
  }
  if (!patches.every((count) => Number.isInteger(count) && count >= 1) || patches[0] * patches[1] > MOST_PATCHES) {
    throw new UsageError(`Patches must be from 1x1 to the limit of ${MOST_PATCHES} in all; it is ${patches.join('x')}.`)
  }
  if (!(tolerance > 0)) throw new UsageError(`The tolerance must be above 0; it is ${tolerance}.`)
  if (!(minJacobian >= 0 && minJacobian <= 1))
    throw new UsageError(`The least Jacobian must be from 0 to 1; it is ${minJacobian}.`)
}

/** Fits a surface by one patch or a grid of them. Whatever the options leave open is chosen to meet the tolerance. */
export function* fitSurface(
  surface: Surface,
  options: SurfaceFitOptions,
  task: Task<SpectralSurface> = silentTask,
): Plan<SurfaceFit> {
  checkOptions(options)
  const { method, degree, patches, minJacobian } = options
  if (!surveyFolds(surface).hasArea) throw new Refusal('The surface has no area. Choose another surface.')
  const bounds = surfaceBounds(surface)
  const tolerance = options.tolerance ?? (degree ? undefined : toDigits(DEFAULT_TOLERANCE * diagonalOf(bounds), 3))
  if (tolerance !== options.tolerance) {
    task.warn(`No degree or tolerance was given, so the tolerance is ${tolerance}: 1e-4 of the surface's size.`)
  }
  const goal: Goal = {
    method,
    minJacobian,
    target: tolerance ? Math.max(AIM * tolerance, 16 * roundingLevel(bounds)) : 0,
  }
  const { quilt, deviation } =
    patches || tolerance === undefined
      ? yield* onGrid(surface, patches ?? [1, 1], degree, goal, task)
      : yield* toTolerance(surface, degree, goal, task)
  const { shape, nodes } = assemble(quilt)
  const { converged, jacobianRatio } = verdictOn(quilt, goal, task)
  const figures = {
    method,
    deviation,
    converged,
    degree: shape.degree,
    patches: quilt.cells.length,
    nodes,
    jacobianRatio,
  }
  return { shape, figures: tolerance === undefined ? figures : { ...figures, tolerance } }
}

interface Measured {
  quilt: Quilt
  deviation: number
}

function measure(quilt: Quilt, task: Task<unknown>): SurfaceDeviation {
  task.progress(0.9, 'Measuring')
  return surfaceDeviation(quilt.surface, spectralSurface(assemble(quilt).shape), partOf(task, 0.9, 1))
}

function shortfallsOf({ cells }: Quilt, goal: Goal): Shortfall[] {
  return cells.flatMap((cell) => {
    const { patch } = cell
    if (!patch) return []
    const excess = cell.seams.some(({ edge }) => edge?.hasNoChord)
      ? Infinity
      : patch.error / Math.max(goal.target, patch.noise)
    // Cutting evens out the Jacobian, but not about a singular point, nor where the source itself folds.
    const isUneven = excess <= 1 && !isSound(patch, goal) && patch.ratio > 0 && !patch.isSingular
    return excess > 1 || isUneven ? [{ cell, excess, isUneven }] : []
  })
}

/** Fits at each degree in turn, with a preview of each, until `isEnough` says to stop. */
function* climb(
  quilt: Quilt,
  degrees: number[],
  goal: Goal,
  task: Task<SpectralSurface>,
  isEnough?: () => boolean,
): Plan<void> {
  const work = degrees.map((degree) => degree ** (isSearching(goal.method) ? 4 : 2))
  const total = work.reduce((sum, part) => sum + part, 0)
  let done = 0
  for (const [rung, degree] of degrees.entries()) {
    const count = quilt.cells.length
    task.progress(done / total, count > 1 ? `${count} patches of degree ${degree}` : `Degree ${degree}`)
    yield* fitQuilt(quilt, degree, goal, partOf(task, done / total, (done += work[rung]) / total) as Task<unknown>)
    task.preview(() => assemble(quilt).shape)
    if (isEnough?.()) return
  }
}

const upTo = (degree: number): number[] => Array.from({ length: degree }, (_, at) => at + 1)

/** One patch takes every step on the way to a degree. Several take every other, since each has less far to go. */
function rungsTo(degree: number, { cells }: Quilt, { method, target }: Goal): number[] {
  if (!isSearching(method) || (target > 0 && degree <= 8 && cells.length > 1)) return [degree]
  return upTo(degree).filter((rung) => cells.length === 1 || rung === degree || (rung > 4 && (degree - rung) % 2 === 0))
}

function* onGrid(
  surface: Surface,
  counts: number[],
  degree: number | undefined,
  goal: Goal,
  task: Task<SpectralSurface>,
): Plan<Measured> {
  const [us, vs] = directions.map((d) =>
    Array.from({ length: counts[d] + 1 }, (_, at) => {
      const [start, end] = surface.range[d]
      const t = parameterAt([start, end], (2 * at) / counts[d] - 1)
      return (surface.joints ?? surface.creases)[d].find((joint) => Math.abs(joint - t) < 1e-9 * (end - start)) ?? t
    }),
  )
  const quilt = quiltOf(surface, [us, vs])
  let deviation: number | undefined
  const isEnough = (): boolean => {
    const isHopeless = quilt.seams.some(({ edge }) => edge?.hasNoChord)
    const isMet = shortfallsOf(quilt, goal).length === 0
    deviation = isMet ? measure(quilt, silentTask).distance : undefined
    return isHopeless || (deviation !== undefined && isWithin(deviation, quilt, goal))
  }
  const degrees = degree ? rungsTo(degree, quilt, goal) : upTo(HIGHEST_DEGREE)
  yield* climb(quilt, degrees, goal, partOf(task, 0, 0.9), degree ? undefined : isEnough)
  return { quilt, deviation: deviation ?? measure(quilt, task as Task<unknown>).distance }
}

const MOST_ROUNDS = 30
/** Cuts for the Jacobian's sake alone stop at this many patches. */
const MOST_EVENING = 1000

function* toTolerance(
  surface: Surface,
  fixedDegree: number | undefined,
  goal: Goal,
  task: Task<SpectralSurface>,
): Plan<Measured> {
  const tolerance = goal.target / AIM
  task.progress(0, 'Laying out patches')
  const layout = firstLayout(surface, goal, fixedDegree) ?? refuseLayout(tolerance, fixedDegree)
  let quilt = quiltOf(surface, layout.cuts)
  const isMet = (): boolean => shortfallsOf(quilt, goal).length === 0
  const partFor = (round: number): Task<SpectralSurface> =>
    partOf(task, 0.9 - 0.85 * 0.3 ** round, 0.9 - 0.85 * 0.3 ** (round + 1))
  if (!fixedDegree && layout.isUncut && quilt.cells.length <= 9) {
    // With few patches, the lowest degree that serves is worth finding, and a degree or two more beats more patches.
    const lowest = quilt.cells.length > 1 && isSearching(goal.method) ? layout.degree - 1 : 1
    const degrees = upTo(layout.degree > 2 ? Math.max(8, layout.degree) : layout.degree).filter(
      (rung) => rung >= lowest,
    )
    yield* climb(quilt, degrees, goal, partFor(0), isMet)
  } else yield* climb(quilt, rungsTo(layout.degree, quilt, goal), goal, partFor(0))
  const { degree } = patchesOf(quilt)[0]
  for (let round = 1; round <= MOST_ROUNDS; round++) {
    let shortfalls = shortfallsOf(quilt, goal)
    if (shortfalls.length === 0) {
      const worst = measure(quilt, task as Task<unknown>)
      if (isWithin(worst.distance, quilt, goal)) return { quilt, deviation: worst.distance }
      shortfalls = overlooked(quilt, worst, goal, round > 3)
    }
    const cuts = finerCuts(quilt, shortfalls, degree, round < 3 || layout.patience !== undefined)
    const count = (cuts[0].length - 1) * (cuts[1].length - 1)
    if (shortfalls.every(({ isUneven }) => isUneven) && (count > MOST_EVENING || round > 8)) break
    if (count > (layout.patience ?? Infinity)) {
      task.warn(
        'A crease runs across the parameter lines of the surface, and patches cannot follow it closely. ' +
          'Split the surface along the crease, or use a mesh.',
      )
      break
    }
    if (count > mostPatches(degree)) refuseLayout(tolerance, fixedDegree)
    quilt = quiltOf(surface, cuts, quilt)
    yield* climb(quilt, [degree], goal, partFor(round))
  }
  return { quilt, deviation: measure(quilt, task as Task<unknown>).distance }
}

/** Whether a measured deviation meets the tolerance, or is as near as rounding lets it. */
function isWithin(deviation: number, quilt: Quilt, { target }: Goal): boolean {
  return deviation <= target / AIM || patchesOf(quilt).some(({ noise }) => deviation <= 2 * noise)
}

/** The cells that hold a peak which the fitter's own samples missed; if that keeps happening, all that are near their limit. */
function overlooked(
  { surface, cells }: Quilt,
  worst: SurfaceDeviation,
  { target }: Goal,
  isRepeated: boolean,
): Shortfall[] {
  const { u, v } = surfaceLocator(surface).nearest(worst.from)
  const holds = ({ region: [[u0, u1], [v0, v1]] }: Cell): boolean => u >= u0 && u <= u1 && v >= v0 && v <= v1
  return cells
    .filter((cell) => holds(cell) || (isRepeated && (cell.patch?.error ?? 0) > 0.7 * target))
    .map((cell) => ({ cell, excess: worst.distance / target, isUneven: false }))
}
