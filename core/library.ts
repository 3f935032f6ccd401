/** The library's entry points. Each checks what it is given, runs on this thread, and returns its warnings. */
import { solveConservationLaw, type ConservationLaw, type WeakSolution } from './area/shock/conservation-law.ts'
import { formulaCurve as checkCurve } from './formula/formula-curve.ts'
import { formulaSurface as checkSurface } from './formula/formula-surface.ts'
import type { Drawing, InputFile, ReadOptions, WriteOptions, WriteResult } from './formats/format.ts'
import * as formats from './formats/table.ts'
import type { Figures, GeometryObject } from './geometry/object.ts'
import type { FormulaCurve, FormulaSurface, Samples, Shape } from './geometry/shapes.ts'
import type { Interval } from './geometry/surface.ts'
import type { Fit, FitOptions as MethodOptions } from './operations/fit/method.ts'
import * as inspection from './operations/inspection.ts'
import type { Outcome } from './operations/operation.ts'
import type { Values } from './operations/parameters.ts'
import * as studies from './operations/study/index.ts'
import { operationNamed } from './operations/table.ts'
import { finiteResult } from './project/finite.ts'
import { shapeSchema } from './project/shape-schema.ts'
import { compareShapes, type Comparison } from './sources/comparison.ts'
import { hausdorff, type Gap } from './sources/distance.ts'
import type { PointList } from './subdivision/polygon.ts'
import * as subdivision from './subdivision/refine.ts'
import { runPlan } from './task/plan.ts'
import { UsageError } from './task/refusal.ts'
import type { Task } from './task/task.ts'
import type { CurvingOptions } from './curving/curve-mesh.ts'
import type { CurvedMesh } from './geometry/curved-mesh.ts'

/** Called often during long work, with a fraction from 0 to 1. To cancel the work, throw from it. */
export type OnProgress = (fraction: number, message?: string) => void

/** A result, with what the user should know about it. */
export type Warned<Result> = Result & { warnings: string[] }

/** Geometry in any of the forms that the library gives it. A point list has two or three dimensions here. */
export type Source = Shape | PointList | { shape: Shape; name?: string }

export interface FitOptions extends MethodOptions {
  /** The default is `spline` for a curve, and `l2` for a surface. */
  method?: string
}

function watched<Result>(onProgress: OnProgress | undefined, work: (task: Task<unknown>) => Result): Warned<Result> {
  const warnings = new Set<string>()
  const result = work({ progress: onProgress ?? (() => {}), warn: (message) => warnings.add(message), preview() {} })
  return { ...result, warnings: [...warnings] }
}

function samplesOf({ dimension, points, tangents, closed = false, corners }: PointList): Samples {
  if ((dimension !== 2 && dimension !== 3) || points.length % dimension !== 0) {
    throw new UsageError(
      `Only refine takes ${points.length} numbers in ${dimension} dimensions. Give pairs or triples.`,
    )
  }
  const inSpace = (flat: Float64Array, isDirection: boolean): Float64Array => {
    const out = new Float64Array((3 * flat.length) / dimension)
    for (let from = 0, to = 0; from < flat.length; from += dimension, to += 3) {
      const z = dimension === 3 ? flat[from + 2] : 0
      const length = (isDirection && Math.hypot(flat[from], flat[from + 1], z)) || 1
      out[to] = flat[from] / length
      out[to + 1] = flat[from + 1] / length
      out[to + 2] = z / length
    }
    return out
  }
  const optional = { ...(tangents && { tangents: inSpace(tangents, true) }), ...(corners && { corners: [...corners] }) }
  return { type: 'samples', closed, points: inSpace(points, false), ...optional }
}

/** The shape is copied, as what is computed from a shape is cached under it and the caller may have changed it since. */
function objectOf(source: Source): GeometryObject {
  if (typeof source !== 'object' || source === null)
    throw new UsageError(`${String(source)} is no shape or point list.`)
  const given = 'shape' in source ? source : { shape: 'dimension' in source ? samplesOf(source) : source }
  const issue = shapeSchema.safeParse(given.shape).error?.issues[0]
  if (!issue) return { name: 'Shape', ...given, shape: { ...given.shape } }
  const fault = issue.code === 'custom' ? issue.message : 'is missing or not valid'
  throw new UsageError(`${['shape', ...issue.path].join('.')} ${fault}. See the type Shape.`)
}

const objectsOf = (sources: Source | Source[]): GeometryObject[] =>
  (Array.isArray(sources) ? sources : [sources]).map(objectOf)

/** Subdivides points of any dimension from 2 up into a smooth curve that keeps circles, lines and corners. */
export function refine(
  list: PointList,
  options: subdivision.RefineOptions = {},
  onProgress?: OnProgress,
): Warned<subdivision.Refined> {
  return watched(onProgress, (task) => subdivision.refine(list, options, task))
}

/** A curve from formulas in t: `formulaCurve('cos(t), sin(t)', [0, 2 * Math.PI])`. */
export function formulaCurve(formula: string, range: Interval): FormulaCurve {
  const shape: FormulaCurve = { type: 'formula-curve', formula, range }
  checkCurve(shape)
  return shape
}

/** A surface from formulas in u and v, with the range of each. */
export function formulaSurface(formula: string, u: Interval, v: Interval): FormulaSurface {
  const shape: FormulaSurface = { type: 'formula-surface', formula, range: [u, v] }
  checkSurface(shape)
  return shape
}

/** Runs the operation of a command, such as `loft`. Its values have the names of the flags, in camel case. */
export function runOperation(
  id: string,
  sources: Source | Source[] = [],
  values: Values = {},
  onProgress?: OnProgress,
): Warned<Outcome> {
  return watched(onProgress, (task) => finiteResult(runPlan(operationNamed(id).plan(objectsOf(sources), values, task))))
}

/** Approximates a curve or a surface, and measures the deviation. A missed tolerance is a result, with a warning. */
export function fit(source: Source, options: FitOptions = {}, onProgress?: OnProgress): Warned<Fit> {
  const { patches } = options
  const values = { ...options, patches: Array.isArray(patches) ? patches.join('x') : patches }
  const { objects, warnings } = runOperation('fit', [source], values, onProgress)
  return { ...(objects[0] as GeometryObject & Fit), warnings }
}

/** Curves a mesh of quadrilaterals or hexahedra, as `readFile` gives it from a Gmsh file, to its part. */
export function curveMesh(
  mesh: Source,
  part: Source | Source[],
  options: Partial<CurvingOptions> = {},
  onProgress?: OnProgress,
): Warned<{ shape: CurvedMesh; figures: Figures }> {
  const { objects, warnings } = runOperation('curve-mesh', [mesh, part].flat(), { ...options }, onProgress)
  return { ...(objects[0] as { shape: CurvedMesh; figures: Figures }), warnings }
}

/** The error of several methods against the degree or the number of segments, with the fitted rates. */
export function study(source: Source, options: studies.StudyOptions, onProgress?: OnProgress): Warned<studies.Study> {
  return watched(onProgress, (task) => runPlan(studies.study(objectOf(source).shape, options, task)))
}

/** The entropy solution of u_t + F(u)_x = 0 by the equal-area principle, with each shock's position and states. */
export function shock(law: ConservationLaw, onProgress?: OnProgress): Warned<WeakSolution> {
  return watched(onProgress, (task) => solveConservationLaw(law, task))
}

/** The figures of any geometry: size, curvature, and for a mesh its topology and defects. */
export function inspect(source: Source): Warned<inspection.Inspection> {
  return watched(undefined, (task) => inspection.inspect(objectOf(source), task))
}

/** The Hausdorff distance between geometry of any kinds, and the points `from` on a and `to` on b where it is reached. */
export function deviation(a: Source | Source[], b: Source | Source[], onProgress?: OnProgress): Warned<Gap> {
  const [first, second] = [a, b].map((sources) => objectsOf(sources).map(({ shape }) => shape))
  return watched(onProgress, (task) => hausdorff(first, second, task))
}

/** How far, and to which side, a source lies from another: mean, rms, signed range and both one-sided maxima. */
export function compare(
  source: Source | Source[],
  other: Source | Source[],
  onProgress?: OnProgress,
): Warned<Comparison> {
  const [first, second] = [source, other].map((sources) => objectsOf(sources).map(({ shape }) => shape))
  return watched(onProgress, (task) => compareShapes(first, second, task))
}

/** Reads bytes in the format that the name's extension gives. It touches no disk. */
export function readFile(file: InputFile, options: ReadOptions = {}, onProgress?: OnProgress): Warned<Drawing> {
  return watched(onProgress, (task) => {
    const { objects, units, geoOrigin } = formats.readFile(file, options, task)
    return { objects, units, ...(geoOrigin && { geoOrigin }) }
  })
}

/** The bytes of a file in the format that the name's extension gives. It touches no disk. */
export function writeFile(
  name: string,
  { objects, ...rest }: { objects: Source[] } & Omit<Drawing, 'objects'>,
  options: WriteOptions = {},
  onProgress?: OnProgress,
): Warned<WriteResult> {
  return watched(onProgress, (task) => formats.writeFile(name, { ...rest, objects: objectsOf(objects) }, options, task))
}
