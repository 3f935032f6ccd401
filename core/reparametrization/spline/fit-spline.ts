import { diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { bsplineCurve } from '../../geometry/bspline.ts'
import type { Curve } from '../../geometry/curve.ts'
import type { Figures } from '../../geometry/object.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { cornersAtScale } from '../../measure/corners.ts'
import { curveDeviation } from '../../measure/curve-distance.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { brief } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { silentTask, type Task } from '../../task/task.ts'
import { isPeriodic, spansOf, type Draft } from './draft.ts'
import { fitSegments } from './fit-segments.ts'
import { fitToTolerance, MOST_SPANS } from './fit-to-tolerance.ts'
import { joinRuns, runsBetween } from './runs.ts'
import { MOST_DEGREE } from './sensitivity.ts'

export interface SplineOptions {
  /** From 2 to 7. The default is 3. */
  degree?: number
  /** The default is 1e-4 of the curve's size. */
  tolerance?: number
  /** A fixed number of spans, in place of the fewest that meet the tolerance. */
  segments?: number
}

export interface SplineFit {
  shape: BSpline
  figures: Figures & { deviation: number; converged: boolean }
}

export const DEFAULT_TOLERANCE = 1e-4
/** The fit judges itself at samples, so it keeps this far inside the tolerance. */
const MARGIN = 0.995
const MOST_TRIES = 3

export function checkOptions({ degree = 3, tolerance, segments }: SplineOptions): void {
  if (!Number.isInteger(degree) || degree < 2 || degree > MOST_DEGREE) {
    throw new UsageError(
      `A spline's degree must be from 2 to the limit of ${MOST_DEGREE}; it is ${degree}. For others, use the method l2.`,
    )
  }
  if (tolerance !== undefined && !(tolerance > 0 && tolerance < Infinity)) {
    throw new UsageError(`Tolerance must be a number above 0; it is ${tolerance}.`)
  }
  if (segments !== undefined && !(Number.isInteger(segments) && segments >= 1 && segments <= MOST_SPANS)) {
    throw new UsageError(`Segments must be a whole number from 1 to the limit of ${MOST_SPANS}; it is ${segments}.`)
  }
}

/** What a spline that was joined from drafts is made of. */
export function countsOf(drafts: Draft[], { degree, closed, controlPoints }: BSpline): Figures {
  const periodic = isPeriodic(drafts[0])
  return {
    degree,
    controlPoints: controlPoints.length / 3 - (periodic ? degree : 0),
    segments: drafts.reduce((sum, draft) => sum + spansOf(draft), 0),
    corners: drafts.length - (closed && !periodic ? 0 : 1),
  }
}

/** The tolerance that was asked for, or else the default for a curve of this size, which the user is told. */
export function toleranceFor({ tolerance, segments }: SplineOptions, size: number, task: Task): number {
  const taken = tolerance ?? DEFAULT_TOLERANCE * size
  if (tolerance === undefined && segments === undefined)
    task.warn(`No tolerance was given, so the spline is fitted within ${brief(taken)}, 1e-4 of the curve's size.`)
  return taken
}

function measured(curve: Curve, drafts: Draft[], tolerance: number | undefined): SplineFit {
  const shape = joinRuns(drafts, curve.closed)
  const deviation = curveDeviation(curve, bsplineCurve(shape)).distance
  const figures = { ...countsOf(drafts, shape), deviation, converged: deviation <= (tolerance ?? Infinity) }
  return { shape, figures: tolerance === undefined ? figures : { ...figures, tolerance } }
}

/**
 * The B-spline with the fewest control points that can be found within a tolerance of a curve. It is as smooth as its
 * degree allows between corners. Ends and corners are exact, and a closed curve without corners gives a periodic spline.
 */
export function fitSpline(curve: Curve, options: SplineOptions = {}, task: Task<BSpline> = silentTask): SplineFit {
  checkOptions(options)
  const { degree = 3, segments } = options
  const bounds = curveBounds(curve)
  const size = diagonalOf(bounds)
  const finest = 6 * roundingLevel(bounds)
  if (!(size > finest))
    throw new Refusal('The curve is a single point, so there is nothing to fit. Choose a longer one.')
  const tolerance = toleranceFor(options, size, task)
  // However loose the tolerance, a closed curve must not shrink to a point.
  let aim = Math.min(MARGIN * tolerance, size / 8)
  if (aim < finest) aim = Math.max(finest, 1e-12 * size)
  const runs = runsBetween(curve, cornersAtScale(curve, aim))

  let best: SplineFit
  if (segments !== undefined)
    best = measured(curve, fitSegments(runs, degree, segments, size, finest, task), options.tolerance)
  else {
    let fit = fitToTolerance(runs, degree, aim, task)
    best = measured(curve, fit.drafts, tolerance)
    for (
      let tries = 1;
      tries < MOST_TRIES && !best.figures.converged && fit.met && aim > finest && aim < tolerance;
      tries++
    ) {
      aim = Math.max(finest, aim * Math.max(0.5, (0.95 * tolerance) / best.figures.deviation))
      fit = fitToTolerance(runs, degree, aim, task)
      const next = measured(curve, fit.drafts, tolerance)
      if (next.figures.deviation < best.figures.deviation) best = next
    }
  }
  if (!best.figures.converged) {
    const remedy =
      segments !== undefined
        ? 'Use more segments, or leave their number open.'
        : `Use a larger tolerance${tolerance < 100 * finest ? ': this one is at or past the precision of the coordinates' : ''}.`
    task.warn(`The spline is within ${brief(best.figures.deviation)}, not ${brief(tolerance, 6)}. ${remedy}`)
  }
  return best
}
