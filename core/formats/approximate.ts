/** Shapes in the forms that files can hold. A deviation of 0 means exact; any other was measured afterwards. */
import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { polyline, verticesOf } from '../geometry/bspline.ts'
import { exactSpline } from '../geometry/shape-table.ts'
import type { BezierPath, BSpline, CurveShape, SpectralSurface, SurfaceShape } from '../geometry/shapes.ts'
import { bezierPieces, clamped, toBSpline } from '../geometry/to-bspline.ts'
import { addScaled, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { curveDeviation } from '../measure/curve-distance.ts'
import { curveBounds } from '../measure/curve-size.ts'
import { flatten } from '../measure/flatten.ts'
import { surfaceBounds } from '../measure/surface-size.ts'
import { fitSpline } from '../reparametrization/spline/fit-spline.ts'
import { fitSurface } from '../reparametrization/surface/fit-surface.ts'
import { curveOf } from '../sources/curve-of.ts'
import { surfaceOf } from '../sources/surface-of.ts'
import { LIMIT_TOLERANCE, limitPath } from '../subdivision/limit-curve.ts'
import { runPlan } from '../task/plan.ts'
import { partOf, silentTask, type Task } from '../task/task.ts'
import { cubicsAlong } from './cubics.ts'

export interface Approximation {
  tolerance?: number
  maxDegree?: number
}

/** The tolerance where none is given, as a share of the shape's size. */
export const defaultTolerances = { spline: 1e-6, cubics: 1e-5, polyline: 1e-4, patches: 1e-5 }

function toleranceFor(shape: CurveShape, given: number | undefined, share: number): number {
  const bounds = shape.type === 'samples' ? boundsOfPoints(shape.points) : curveBounds(curveOf(shape))
  return Math.max(given ?? share * diagonalOf(bounds), 16 * roundingLevel(bounds))
}

/** An export has nobody to show its previews to. */
const unwatched = (task: Task): Task<unknown> => ({ ...partOf(task, 0, 1), preview() {} })

const deviationOf = (source: CurveShape, result: CurveShape): number =>
  curveDeviation(curveOf(source), curveOf(result)).distance

/** Exact for splines, Bézier paths and elements up to `maxDegree`. Samples become cubics that pass through every point. */
export function asBSpline(
  shape: CurveShape,
  { tolerance, maxDegree = Infinity }: Approximation = {},
  task: Task = silentTask,
): { spline: BSpline; deviation: number } {
  const exact = exactSpline(shape)
  if (exact && exact.degree <= maxDegree) return { spline: exact, deviation: 0 }
  const allowed = toleranceFor(shape, tolerance, defaultTolerances.spline)
  if (shape.type === 'samples') {
    const { path, deviation } = asCubics(shape, allowed, task)
    return { spline: toBSpline(path), deviation }
  }
  const degree = Math.min(maxDegree, exact ? 7 : 5)
  const { shape: spline, figures } = fitSpline(curveOf(shape, task), { degree, tolerance: allowed }, unwatched(task))
  return { spline, deviation: figures.deviation }
}

/** Exact for every polynomial piece up to degree 3. */
export function asCubics(
  shape: CurveShape,
  tolerance?: number,
  task: Task = silentTask,
): { path: BezierPath; deviation: number } {
  if (shape.type === 'bezier-path') return { path: shape, deviation: 0 }
  const curve = curveOf(shape, task)
  const spline = exactSpline(shape)
  const pieces = spline && bezierPieces(spline)
  const exact = pieces?.map(({ points, weights }) =>
    weights?.some((weight) => weight !== weights[0]) ? undefined : exactCubic(points),
  )
  const pathOf = (parts: number[][]): BezierPath => {
    const segments = Float64Array.from(parts.flat())
    // Ends that are equal but for rounding are made equal.
    for (let at = 12; at < segments.length; at += 12) segments.copyWithin(at - 3, at, at + 3)
    if (curve.closed) segments.copyWithin(segments.length - 3, 0, 3)
    return { type: 'bezier-path', closed: curve.closed, segments }
  }
  if (exact?.every(Boolean)) return { path: pathOf(exact as number[][]), deviation: 0 }

  const breaks = Array.from(curve.breaks)
  const spans = pieces ?? breaks.slice(1).map((to, index) => ({ from: breaks[index], to }))
  const allowed = toleranceFor(shape, tolerance, defaultTolerances.cubics)
  for (let attempt = 0, aim = allowed; ; attempt++, aim /= 4) {
    const path =
      shape.type === 'samples'
        ? limitPath(shape, Math.max(aim, toleranceFor(shape, undefined, LIMIT_TOLERANCE)))
        : pathOf(spans.map(({ from, to }, index) => exact?.[index] ?? cubicsAlong(curve, from, to, aim)))
    // The curve through samples is itself made of cubics, and dense points need no others.
    const isSame = shape.type === 'samples' && path.segments.length === 12 * spans.length
    const deviation = isSame ? 0 : deviationOf(shape, path)
    if (deviation <= allowed || attempt === 2) return { path, deviation }
  }
}

function exactCubic(points: Float64Array): number[] | undefined {
  const degree = points.length / 3 - 1
  if (degree >= 3) return degree === 3 ? [...points] : undefined
  const [start, end] = [vectorAt(points, 0), vectorAt(points, degree)]
  const toward = (from: Vector, index: number): Vector =>
    addScaled(from, subtract(vectorAt(points, index), from), degree / 3)
  return [...start, ...toward(start, 1), ...toward(end, degree - 1), ...end]
}

/** Exact for patches up to `maxDegree`. Other surfaces are interpolated, which is quick; `fit` gives fewer nodes. */
export function asPatches(
  shape: SurfaceShape,
  { tolerance, maxDegree = Infinity }: Approximation = {},
  task: Task = silentTask,
): { shape: SpectralSurface; deviation: number } {
  if (shape.type === 'spectral-surface' && shape.degree <= maxDegree) return { shape, deviation: 0 }
  const surface = surfaceOf(shape)
  const allowed = tolerance ?? defaultTolerances.patches * diagonalOf(surfaceBounds(surface))
  const options = { method: 'classical', degree: Math.min(maxDegree, 8), tolerance: allowed } as const
  const fit = runPlan(fitSurface(surface, options, unwatched(task)))
  return { shape: fit.shape, deviation: fit.figures.deviation }
}

export interface Polyline {
  /** A closed list does not repeat its first point. */
  points: Float64Array
  closed: boolean
  deviation: number
}

/** The points of samples and the vertices of a polyline as they are; any other curve within the tolerance. */
export function asPolyline(shape: CurveShape, tolerance?: number): Polyline {
  if (shape.type === 'samples') return { points: shape.points, closed: shape.closed, deviation: 0 }
  if (shape.type === 'bspline' && shape.degree === 1) {
    const lines = clamped(shape)
    return { points: verticesOf(lines), closed: lines.closed, deviation: 0 }
  }
  const curve = curveOf(shape)
  const { closed } = curve
  const flat = flatten(curve, toleranceFor(shape, tolerance, defaultTolerances.polyline), 1).points
  const points = closed && flat.length > 6 ? flat.subarray(0, -3) : flat
  return { points, closed, deviation: deviationOf(shape, polyline(points, closed)) }
}
