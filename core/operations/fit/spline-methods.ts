import { arcSegmentsOf } from '../../geometry/arc-segments.ts'
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { verticesOf } from '../../geometry/bspline.ts'
import type { CurveShape, Shape } from '../../geometry/shapes.ts'
import { noiseOf, roughnessOf } from '../../measure/noise.ts'
import { fitArcs } from '../../reparametrization/arcs/fit-arcs.ts'
import { fitSmooth, type MeasuredPoints } from '../../reparametrization/smoothing/fit-smooth.ts'
import { fitDense } from '../../reparametrization/spline/fit-dense.ts'
import {
  checkOptions,
  DEFAULT_TOLERANCE,
  fitSpline,
  toleranceFor,
  type SplineFit,
} from '../../reparametrization/spline/fit-spline.ts'
import { noHeavierThan } from '../../reparametrization/spline/given-spline.ts'
import { isDense } from '../../reparametrization/spline/thinning.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { CurveMethod, FitOptions } from './method.ts'

/** The points of a list, or the vertices of a polyline. */
function pointsOf(source: CurveShape): MeasuredPoints | undefined {
  if (source.type === 'samples') return source
  if (source.type !== 'bspline' || source.degree > 1) return undefined
  return { closed: source.closed, points: verticesOf(source) }
}

/** The fit of a list that is too noisy or too dense for the curve through its points to be worth building. */
function fitPointsDirectly(source: CurveShape, options: FitOptions, task: Task<Shape>): SplineFit | undefined {
  const list = pointsOf(source)
  if (!list || (source.type === 'samples' && source.legacy)) return undefined
  const { degree = 3, segments } = options
  const [noise, size] = [noiseOf(list.points), diagonalOf(boundsOfPoints(list.points))]
  const isNoisy = noise > 1e-4 * size
  if (segments !== undefined) {
    if (!isNoisy || 4 * 3 * segments > list.points.length) return undefined
    task.warn(
      `The points scatter by about ${brief(noise, 2)}, so they were fitted by least squares, with the ends left free.`,
    )
    return fitSmooth(list, { ...options, keepsOutliers: true }, task)
  }
  const tolerance = options.tolerance ?? DEFAULT_TOLERANCE * size
  // Where noise turns points back on their way, the curve through them would loop far beyond it.
  const isJumbled = isNoisy && tolerance > 2 * noise && roughnessOf(list.points, 3).disorder > 0.1
  if (!isJumbled && !isDense(list.points, noise, tolerance)) return undefined
  return fitDense({ ...list, noise }, degree, toleranceFor(options, size, task), task)
}

export const splineMethods: CurveMethod[] = [
  {
    name: 'spline',
    label: 'Spline',
    options: ['tolerance', 'degree', 'segments'],
    fit(source, options, task) {
      checkOptions(options)
      const fit = fitPointsDirectly(source, options, task) ?? fitSpline(curveOf(source, task), options, task)
      return options.segments === undefined ? noHeavierThan(source, fit, options.degree, task) : fit
    },
  },
  {
    name: 'smooth',
    label: 'Smooth, through noise',
    options: ['tolerance', 'degree', 'segments'],
    fit(source, options, task) {
      const list = pointsOf(source)
      if (list) return fitSmooth(list, options, task)
      throw new Refusal(
        'The method smooth takes measured points, as a point list or a polyline. For this curve, use spline.',
      )
    },
  },
  {
    name: 'arcs',
    label: 'Lines and arcs',
    options: ['tolerance'],
    fit(source, { tolerance }, task) {
      const fit = fitArcs(curveOf(source, task), { tolerance }, task)
      const own = source.type === 'bspline' ? arcSegmentsOf(source)?.segments : undefined
      if (!own || (own.length >= fit.figures.segments! && fit.figures.converged)) return fit
      task.warn('The curve is already lines and arcs, fewer than tangent ones would be, and was kept as it is.')
      const lines = own.filter(({ sweep }) => sweep === 0).length
      const counts = { segments: own.length, lines, arcs: own.length - lines }
      return { shape: source, figures: { ...fit.figures, ...counts, deviation: 0, converged: true } }
    },
  },
]
