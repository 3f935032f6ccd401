import { boundsOfPoints, roundingLevel } from '../../geometry/bounds.ts'
import { isCurve, isSurface, kindOf, type Shape } from '../../geometry/shapes.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { surfaceBounds } from '../../measure/surface-size.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { inParallel, type Plan } from '../../task/plan.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { silentTask, type Task } from '../../task/task.ts'
import { curveMethod, surfaceMethod } from '../fit/methods.ts'
import { fittedRate, type Axis } from './rate.ts'
import { normOn, studyRunJob, type Measure, type RunResult } from './run.ts'
import { elementsOf, type CurvedMesh } from '../../geometry/curved-mesh.ts'
import { curvingMethod, meshRunJob } from './mesh-run.ts'

export interface StudyOptions {
  methods: string[]
  /** One of the two lists varies. The other may hold one value: by default degree 3, and one segment. */
  degrees?: number[]
  /** On a surface, K stands for K×K patches. */
  segments?: number[]
  measure?: Measure
  /** What a mesh of quadrilaterals or hexahedra is curved to. */
  part?: Shape[]
}

export interface StudyPoint extends RunResult {
  /** The degree, or the number of segments. */
  x: number
}

export interface Series {
  method: string
  points: StudyPoint[]
  /** Digits gained for each degree, or the order in the number of segments, over the later half of the errors. */
  rate?: number
}

export interface Study {
  kind: 'curve' | 'surface' | 'curved-mesh'
  axis: Axis
  /** The value of the axis that does not vary. */
  held: number
  measure: Measure
  /** Each has a point at every step, in ascending order. */
  series: Series[]
}

const MOST_RUNS = 1000
const LIMITS = {
  curve: { degree: 40, segments: 100_000 },
  surface: { degree: 16, segments: 100 },
  'curved-mesh': { degree: 10, segments: 1 },
}

function checkedSteps(values: number[], axis: Axis, kind: Study['kind']): number[] {
  const limit = LIMITS[kind][axis]
  const stray = values.find((value) => !Number.isInteger(value) || value < 1 || value > limit)
  if (stray === undefined) return [...new Set(values)].sort((a, b) => a - b)
  const noun = axis === 'degree' ? 'degree' : 'number of segments'
  throw new UsageError(
    `Each ${noun} for a ${kind} must be a whole number from 1 to the limit of ${limit}; one is ${stray}.`,
  )
}

function stepsOf(options: StudyOptions, kind: Study['kind']): { axis: Axis; steps: number[]; held: number } {
  const degrees = checkedSteps(options.degrees ?? [], 'degree', kind)
  const segments = checkedSteps(options.segments ?? [], 'segments', kind)
  if (degrees.length + segments.length === 0) {
    throw new UsageError('A study needs something to vary. Give degrees, such as 2..12, or segments, such as 4,8,16.')
  }
  if (degrees.length > 1 && segments.length > 1) {
    throw new UsageError(
      'A study varies the degree or the number of segments, not both. Give one of them a single value.',
    )
  }
  return degrees.length >= segments.length
    ? { axis: 'degree', steps: degrees, held: segments[0] ?? 1 }
    : { axis: 'segments', steps: segments, held: degrees[0] ?? 3 }
}

function* studyMesh(mesh: CurvedMesh, options: StudyOptions, task: Task<unknown>): Plan<Study> {
  const { part = [], degrees, measure = 'deviation' } = options
  if (part.length === 0) throw new Refusal('A study of a mesh needs its part. Give that too.')
  if (!degrees?.length || options.segments || measure !== 'deviation' || options.methods.length === 0) {
    throw new UsageError(
      'A study of a mesh gives the deviation of some methods by degree. Give those alone, such as classical,l2 and 2..6.',
    )
  }
  const [methods, steps] = [
    [...new Set(options.methods)].map(curvingMethod),
    checkedSteps(degrees, 'degree', 'curved-mesh'),
  ]
  const runs = steps.toReversed().flatMap((degree) => methods.map((method) => ({ mesh, part, method, degree })))
  const results = yield* inParallel(meshRunJob, runs, task)
  if (results.every(({ refusal }) => refusal)) throw new Refusal(results[0].refusal)
  const series = methods.map((method): Series => {
    const points = runs.flatMap((run, k) => (run.method === method ? [{ x: run.degree, ...results[k] }] : [])).reverse()
    return { method, points, rate: fittedRate(points, 'degree', 50 * roundingLevel(boundsOfPoints(mesh.positions))) }
  })
  return { kind: 'curved-mesh', axis: 'degree', held: elementsOf(mesh).length, measure, series }
}

/**
 * The error of several methods against the degree or the number of segments. A run that is refused is recorded, and
 * the rest go on; if all are, so is the study.
 */
export function* study(source: Shape, options: StudyOptions, task: Task<unknown> = silentTask): Plan<Study> {
  if (source.type === 'curved-mesh') return yield* studyMesh(source, options, task)
  if (!isCurve(source) && !isSurface(source))
    throw new Refusal(`A study needs a curve or a surface, and this is a ${kindOf(source)}. Section it first.`)
  const kind = isCurve(source) ? 'curve' : 'surface'
  const { measure = 'deviation' } = options
  if (measure !== 'deviation' && measure !== 'norm') {
    throw new UsageError(`The measure must be deviation or norm; it is ${String(measure)}.`)
  }
  const methods = [...new Set(options.methods)].map((name) => (kind === 'curve' ? curveMethod : surfaceMethod)(name))
  if (methods.length === 0) throw new UsageError('A study needs methods to compare. Name some, such as classical,l2.')
  const { axis, steps, held } = stepsOf(options, kind)
  if (methods.length * steps.length > MOST_RUNS) {
    throw new UsageError(
      `${methods.length * steps.length} runs are more than the limit of ${MOST_RUNS}. Take fewer steps.`,
    )
  }
  const known = new Set<string>()
  const building = { ...task, warn: (message: string) => known.add(message) }
  const bounds = isCurve(source) ? curveBounds(curveOf(source, building)) : surfaceBounds(surfaceOf(source, building))
  known.forEach((message) => task.warn(message))
  const norm = measure === 'norm' ? normOn(source) : undefined

  // The longest runs go first, so that no core is left alone with one at the end.
  const varying = methods.filter((method) => axis === 'segments' || method.options.includes('degree'))
  const runs = steps.toReversed().flatMap((step) => {
    const [degree, segments] = axis === 'degree' ? [step, held] : [held, step]
    return varying.map(({ name }) => ({ source, method: name, degree, segments, measure }))
  })
  const results = yield* inParallel(studyRunJob, runs, task)

  // A norm is a length times the root of the extent that it integrates over.
  const [width, depth] = [0, 1].map((along) => bounds[1][along] - bounds[0][along])
  const floor = 50 * roundingLevel(bounds) * (norm ? Math.sqrt(kind === 'curve' ? width : width * depth) : 1)
  const series = methods.map((method): Series => {
    const points = steps.map((x, index): StudyPoint => {
      if (!varying.includes(method)) {
        return { x, refusal: `The method ${method.name} makes cubics only. Study it by the number of segments.` }
      }
      const { warnings = [], ...result } =
        results[(steps.length - 1 - index) * varying.length + varying.indexOf(method)]
      const own = warnings.filter((message) => !known.has(message))
      return { x, ...result, ...(own.length > 0 && { warnings: own }) }
    })
    const rate = fittedRate(points, axis, floor)
    return { method: method.name, points, ...(rate !== undefined && { rate }) }
  })
  if (series.every(({ points }) => points.every(({ refusal }) => refusal)))
    throw new Refusal(series[0].points[0].refusal)
  return { kind, axis, held, measure, series }
}
