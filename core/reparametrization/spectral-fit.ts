/** Curve fits by polynomial elements on GLL nodes, after Tråsdahl, "High order interpolation of parametric curves". */
import { diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { pointAt, type Curve } from '../geometry/curve.ts'
import type { Figures } from '../geometry/object.ts'
import type { SpectralCurve } from '../geometry/shapes.ts'
import { spectralCurve } from '../geometry/spectral-curve.ts'
import { cornersAtScale } from '../measure/corners.ts'
import { curveDeviation } from '../measure/curve-distance.ts'
import { curveBounds } from '../measure/curve-size.ts'
import { brief, toDigits } from '../task/brief.ts'
import { Refusal, UsageError } from '../task/refusal.ts'
import { partOf, silentTask, type Task } from '../task/task.ts'
import { bestOfClimb } from './elements/best-of-climb.ts'
import type { Element } from './elements/element.ts'
import { fewestNodes } from './elements/fewest-nodes.ts'
import { isOptimising, ladderOf, type Ladder, type SpectralMethod } from './elements/degree-climb.ts'
import { layOut, meets } from './elements/partition.ts'
import { byChord } from './elements/placements.ts'
import { isPoint, stretchOf } from './elements/stretch.ts'

export type { SpectralMethod }

export interface SpectralOptions {
  method: SpectralMethod
  degree?: number
  /** Elements at equal steps of the source's parameter. */
  segments?: number
  /** Source parameters at which to cut. With a tolerance and no `segments`, more cuts are made where needed. */
  breaks?: number[]
  /** Absent along with the degree, it is 1e-4 of the curve's size. */
  tolerance?: number
}

export interface SpectralFit {
  shape: SpectralCurve
  figures: Figures & { deviation: number; converged: boolean }
}

const HIGHEST_DEGREE = 40
const MOST_ELEMENTS = 100_000
const DEFAULT_TOLERANCE = 1e-4
/** Up to this many elements climb side by side, for the previews. */
const SIDE_BY_SIDE = 200

function checkOptions({ degree = 1, segments = 1, tolerance = 1 }: SpectralOptions): void {
  if (!Number.isInteger(degree) || degree < 1 || degree > HIGHEST_DEGREE) {
    throw new UsageError(`An element's degree must be from 1 to the limit of ${HIGHEST_DEGREE}; it is ${degree}.`)
  }
  if (!Number.isInteger(segments) || segments < 1 || segments > MOST_ELEMENTS) {
    throw new UsageError(`Segments must be from 1 to the limit of ${MOST_ELEMENTS}; it is ${segments}.`)
  }
  if (!(tolerance > 0)) throw new UsageError(`The tolerance must be above 0; it is ${tolerance}.`)
}

/** Both ends and the given parameters between them, ascending and distinct. */
function cutsOf({ start, end }: Curve, inner: number[]): number[] {
  const near = 1e-12 * (end - start)
  const cuts = [start]
  for (const t of inner.toSorted((a, b) => a - b)) {
    if (!(t >= start - near && t <= end + near)) {
      throw new Refusal(
        `The break ${t} is outside the curve's parameter, which runs from ${start} to ${end}. Remove it.`,
      )
    }
    if (t - cuts[cuts.length - 1] > near && end - t > near) cuts.push(t)
  }
  return [...cuts, end]
}

/** Neighbours share their end nodes exactly. */
function shapeOf(curve: Curve, elements: Element[]): SpectralCurve {
  const { degree } = elements[0]
  const nodes = new Float64Array(3 * (degree + 1) * elements.length)
  const parameters = new Float64Array((degree + 1) * elements.length)
  const finish = pointAt(curve, curve.closed ? curve.start : curve.end)
  elements.forEach((element, index) => {
    const first = index * (degree + 1)
    nodes.set(
      element.nodes.map((value, at) => value + element.stretch.origin[at % 3]),
      3 * first,
    )
    nodes.set(elements[index + 1]?.stretch.origin ?? finish, 3 * (first + degree))
    parameters.set(element.parameters, first)
  })
  return { type: 'spectral-curve', closed: curve.closed, degree, nodes, parameters }
}

const largestError = (elements: Element[]): number => elements.reduce((most, { error }) => Math.max(most, error), 0)

function atDegree(
  curve: Curve,
  method: SpectralMethod,
  cuts: number[],
  degree: number,
  task: Task<Element[]>,
): Element[] {
  const count = cuts.length - 1
  const ladderAt = (index: number): Ladder => ladderOf(method, stretchOf(curve, cuts[index], cuts[index + 1]))
  if (!isOptimising(method)) {
    return Array.from({ length: count }, (_, index) => {
      task.progress(index / count, `Element ${index + 1} of ${count}`)
      return ladderAt(index)(degree)
    })
  }
  const elements: Element[] = []
  for (let first = 0; first < count; first += SIDE_BY_SIDE) {
    const climbs = cuts
      .slice(first + 1, first + 1 + SIDE_BY_SIDE)
      .map((_, index) => ({ ladder: ladderAt(first + index), rungs: [] as Element[] }))
    const part = partOf(task, first / count, (first + climbs.length) / count)
    for (let rung = 1; rung <= degree; rung++) {
      climbs.forEach(({ ladder, rungs }, index) => {
        part.progress(((rung - 1 + index / climbs.length) / degree) ** 3, `Degree ${rung} of ${degree}`)
        rungs.push(ladder(rung))
      })
      if (rung < degree && climbs.length === count) task.preview(() => climbs.map(({ rungs }) => rungs[rung - 1]))
    }
    for (const { rungs } of climbs) elements.push(method === 'l2' ? bestOfClimb(rungs) : rungs[degree - 1])
  }
  return elements
}

/** The lowest degree at which these cuts meet the tolerance, or else the most accurate. */
function lowestDegree(
  curve: Curve,
  method: SpectralMethod,
  cuts: number[],
  tolerance: number,
  task: Task<Element[]>,
): Element[] {
  const ladders = cuts.slice(1).map((to, index) => ladderOf(method, stretchOf(curve, cuts[index], to)))
  let best: Element[] = []
  for (let degree = 1; degree <= HIGHEST_DEGREE; degree++) {
    const elements = ladders.map((ladder, index) => {
      task.progress((degree - 1 + index / ladders.length) / HIGHEST_DEGREE, `Degree ${degree}`)
      return ladder(degree)
    })
    if (elements.every((element) => meets(element, tolerance))) return elements
    if (degree === 1 || largestError(elements) < largestError(best)) best = elements
    task.preview(() => elements)
  }
  return best
}

function chooseElements(curve: Curve, options: SpectralOptions, task: Task<Element[]>): Element[] {
  const { method, degree, segments = 1, breaks = [], tolerance } = options
  const steps = Array.from(
    { length: segments },
    (_, index) => curve.start + ((curve.end - curve.start) * index) / segments,
  )
  if (options.segments || tolerance === undefined) {
    const cuts = cutsOf(curve, [...steps, ...breaks])
    return degree
      ? atDegree(curve, method, cuts, degree, task)
      : lowestDegree(curve, method, cuts, tolerance ?? 0, task)
  }
  const request = { curve, method, tolerance, cuts: cutsOf(curve, [...cornersAtScale(curve, tolerance), ...breaks]) }
  const elements = degree ? layOut(request, degree, MOST_ELEMENTS, task) : fewestNodes(request, MOST_ELEMENTS, task)
  const moving = elements?.filter(({ stretch }) => !isPoint(stretch))
  if (elements) return moving?.length ? moving : elements
  throw new Refusal(
    `A tolerance of ${brief(tolerance)} needs more than the limit of ${MOST_ELEMENTS} elements. ` +
      `Raise the tolerance${degree ? ' or the degree' : ''}.`,
  )
}

function warnIfUnsolved(elements: Element[], method: SpectralMethod, task: Task): boolean {
  const unsolved = elements.filter((element) => !element.converged)
  if (unsolved.length === 0) return true
  const where = elements.length > 1 ? ` on ${unsolved.length} of ${elements.length} elements` : ''
  const cause = method === 'l2' ? 'was still improving when it stopped' : 'found no exact solution of its equations'
  task.warn(
    `The method ${method} did not converge at degree ${elements[0].degree}${where}: it ${cause}. This is its best ` +
      `result, and its deviation is measured. Try ${method === 'l2' ? 'more segments' : 'the method l2'} or another degree.`,
  )
  return false
}

/** Fits a curve by one element or several. Whatever the options leave open is chosen to meet the tolerance. */
export function fitSpectral(
  curve: Curve,
  options: SpectralOptions,
  task: Task<SpectralCurve> = silentTask,
): SpectralFit {
  checkOptions(options)
  const { method, degree, segments, breaks = [] } = options
  const bounds = curveBounds(curve)
  if (diagonalOf(bounds) <= roundingLevel(bounds)) throw new Refusal('The curve has no length. Choose another curve.')
  const isUncut = segments === undefined && breaks.length === 0
  if (method === 'chord' && curve.closed && isUncut && options.tolerance === undefined) {
    byChord(stretchOf(curve, curve.start, curve.end))
  }
  const tolerance = options.tolerance ?? (degree ? undefined : toDigits(DEFAULT_TOLERANCE * diagonalOf(bounds), 3))
  if (tolerance !== options.tolerance) {
    task.warn(`No degree or tolerance was given, so the tolerance is ${tolerance}: 1e-4 of the curve's size.`)
  }
  const isFixed = tolerance === undefined || (degree !== undefined && segments !== undefined)
  let aim = tolerance && 0.98 * tolerance
  // The fitter's own estimate can miss a narrow peak that the independent measure finds. Then it aims lower.
  for (let attempt = 0; ; attempt++) {
    const part = partOf(task, attempt ? 0.95 : 0, 0.95)
    const climbing: Task<Element[]> = { ...part, preview: (build) => task.preview(() => shapeOf(curve, build())) }
    const elements = chooseElements(curve, { ...options, tolerance: aim }, climbing)
    const shape = shapeOf(curve, elements)
    task.progress(0.95, 'Measuring')
    const deviation = curveDeviation(curve, spectralCurve(shape)).distance
    if (!isFixed && aim && deviation > tolerance && largestError(elements) <= aim && attempt < 4) {
      aim *= Math.max(0.25, (0.9 * tolerance) / deviation)
      continue
    }
    const nodes = elements.length * shape.degree + (curve.closed ? 0 : 1)
    const converged = warnIfUnsolved(elements, method, task)
    const figures = { method, deviation, converged, degree: shape.degree, segments: elements.length, nodes }
    return { shape, figures: tolerance === undefined ? figures : { ...figures, tolerance } }
  }
}
