import { distinctControlPoints } from '../../geometry/control-net.ts'
import { bsplineSurface } from '../../geometry/bspline-surface.ts'
import type { Figures } from '../../geometry/object.ts'
import type { BSplineSurface } from '../../geometry/shapes.ts'
import type { Surface } from '../../geometry/surface.ts'
import { alignedDeviation } from '../../measure/aligned-deviation.ts'
import { bendingOf } from '../../measure/grid/spacing.ts'
import { surfaceDeviation } from '../../measure/surface-distance.ts'
import { surveyFolds } from '../../measure/surface-folds.ts'
import { surfaceBounds } from '../../measure/surface-size.ts'
import { brief, toDigits } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { partOf, silentTask, type Task } from '../../task/task.ts'
import { evenAxis, shapeOf, weightOf, type Axis, type Net } from './axis.ts'
import { chartOf, type Chart } from './chart.ts'
import { lighterNet, nearestNet } from './free-net.ts'
import { linearNet, MOST_CONTROL_POINTS } from './linear-net.ts'

export interface SplineSurfaceOptions {
  /** Of both directions. Absent, each is 3 or 5, or 1 or 2 where the surface is straight or a parabola. */
  degree?: number
  /** Absent along with `spans`, it is 1e-4 of the surface's size. */
  tolerance?: number
  /** Even knot spans along u and v, in place of a search for them. */
  spans?: [number, number]
  /** The share of the usual work to spend on making the net lighter. */
  effort?: number
}

export interface SplineSurfaceFit {
  shape: BSplineSurface
  figures: Figures & { deviation: number; converged: boolean }
}

const MOST_DEGREE = 7
const DEFAULT_TOLERANCE = 1e-4
/** The fit judges itself at samples, so it keeps this far inside the tolerance. */
const MARGIN = 0.99
/** The work of one search, in nominal nanoseconds. */
const WORK = 0.9e9
/** An export is waited for, so it spends this share of a fit's work on making its net lighter. */
export const EXPORT_EFFORT = 0.3

function checkOptions({ degree = 3, tolerance = 1, spans = [1, 1] }: SplineSurfaceOptions): void {
  if (!Number.isInteger(degree) || degree < 2 || degree > MOST_DEGREE) {
    throw new UsageError(
      `A spline surface's degree must be from 2 to the limit of ${MOST_DEGREE}; it is ${degree}. For others, use the method l2.`,
    )
  }
  if (!(tolerance > 0 && tolerance < Infinity))
    throw new UsageError(`The tolerance must be above 0; it is ${tolerance}.`)
  if (
    !spans.every((count) => Number.isInteger(count) && count >= 1) ||
    spans[0] * spans[1] > MOST_CONTROL_POINTS / 10
  ) {
    throw new UsageError(
      `Spans must be from 1x1 to the limit of ${MOST_CONTROL_POINTS / 10} in all; it is ${spans.join('x')}.`,
    )
  }
}

/** Past this many control points, a net in the source's own parameters is measured by them. */
const LARGE = 1000

const keepsPace = ({ course, joints }: Axis, source: Surface): boolean =>
  joints[0] === source.range[course.along][0] && joints.every((s) => course.pace(s) === s)

interface Measured {
  shape: BSplineSurface
  deviation: number
}

/** The lightest net that measures within the tolerance, or else the nearest. */
function withinTolerance(
  chart: Chart,
  { tolerance, degree, effort = 1 }: SplineSurfaceOptions & { tolerance: number },
  measure: (net: Net, isLinear?: boolean) => Measured,
  task: Task<BSplineSurface>,
): Measured {
  const finest = Math.max(64 * chart.rounding, 1e-13 * chart.size)
  // However loose the tolerance, a closed surface must not shrink to a line.
  let aim = Math.max(finest, Math.min(MARGIN * tolerance, chart.size / 50))
  let first = linearNet(chart, aim, degree, partOf(task, 0, 0.2))
  task.preview(() => shapeOf(first.net))
  const budget = { left: effort * WORK }
  let latest: Measured | undefined
  const excessOf = (net: Net): number => (latest = measure(net)).deviation / tolerance
  const found = (net: Net): void => {
    task.preview(() => shapeOf(net))
    task.progress(0.85 - (0.65 * Math.max(0, budget.left)) / (effort * WORK), 'Removing knots')
  }
  const goal = { aim, budget, isDegreeOpen: degree === undefined, excessOf, found }
  if (first.error <= aim && lighterNet(chart, first.net, goal) && latest) return latest
  let best = measure(first.net, true)
  for (let tries = 0; tries < 3 && best.deviation > tolerance && first.error <= aim && aim > finest; tries++) {
    aim = Math.max(finest, first.error * Math.max(0.1, (0.8 * tolerance) / best.deviation))
    first = linearNet(chart, aim, degree, silentTask)
    const next = measure(first.net, true)
    if (next.deviation < best.deviation) best = next
  }
  return best
}

/**
 * One B-spline surface with few control points within a tolerance of a surface. It is as smooth as its degree allows
 * between creases, and periodic where the source closes smoothly. Corners and poles are exact, and plane edges stay plane.
 */
export function fitSplineSurface(
  source: Surface,
  options: SplineSurfaceOptions = {},
  task: Task<BSplineSurface> = silentTask,
): SplineSurfaceFit {
  checkOptions(options)
  const { degree, spans, effort = 1 } = options
  if (!surveyFolds(source).hasArea) throw new Refusal('The surface has no area. Choose another surface.')
  const chart = chartOf(source, surfaceBounds(source))
  const tolerance = options.tolerance ?? (spans ? undefined : toDigits(DEFAULT_TOLERANCE * chart.size, 3))
  if (tolerance !== options.tolerance)
    task.warn(`No tolerance was given, so it is ${tolerance}: 1e-4 of the surface's size.`)
  const measure = (net: Net, isLinear = false): Measured => {
    task.progress(0.85, 'Measuring')
    const shape = shapeOf(net)
    if (isLinear && weightOf(net.axes) > LARGE && net.axes.every((axis) => keepsPace(axis, source)))
      return { shape, deviation: alignedDeviation(source, bsplineSurface(shape)) }
    return { shape, deviation: surfaceDeviation(source, bsplineSurface(shape), partOf(task, 0.85, 1)).distance }
  }
  const { shape, deviation } =
    spans || tolerance === undefined
      ? measure(
          nearestNet(
            chart,
            chart.courses.map((course) => evenAxis(course, degree ?? 3, spans?.[course.along])),
            { left: 0.4 * effort * WORK },
          ),
        )
      : withinTolerance(chart, { ...options, tolerance }, measure, task)
  const isMet = deviation <= (tolerance ?? Infinity)
  if (tolerance !== undefined && !isMet) {
    const remedy = spans
      ? 'Use more patches, or leave their number open.'
      : bendingOf(source).kinks.some((spans) => spans.some((sag) => sag > tolerance))
        ? 'A crease runs across its parameter lines. Split it along the crease, or use a mesh.'
        : 'Use a larger tolerance.'
    task.warn(`The spline surface is within ${brief(deviation)}, not ${brief(tolerance, 6)}. ${remedy}`)
  }
  const { fold } = surveyFolds(bsplineSurface(shape))
  if (fold) {
    const cause = surveyFolds(source).fold
      ? 'as its source does. Mend the source'
      : 'being too coarse for its source. Use more patches, or a smaller tolerance'
    task.warn(`The spline surface folds near (${fold.map((value) => brief(value, 4)).join(', ')}), ${cause}.`)
  }
  const figures = { controlPoints: distinctControlPoints(shape), deviation, converged: isMet && !fold }
  return { shape, figures: tolerance === undefined ? figures : { ...figures, tolerance } }
}
