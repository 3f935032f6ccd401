/** A fit never makes a curve heavier than it was. */
import { bsplineCurve, polyline } from '../../geometry/bspline.ts'
import type { BSpline, CurveShape } from '../../geometry/shapes.ts'
import { toBSpline } from '../../geometry/to-bspline.ts'
import { distanceFromChord } from '../../measure/douglas-peucker.ts'
import { gapBetween } from './source-samples.ts'
import { silentTask, type Task } from '../../task/task.ts'
import type { SplineFit } from './fit-spline.ts'

function distinctPoints({ degree, knots, closed, controlPoints }: BSpline): number {
  return controlPoints.length / 3 - (!closed ? 0 : knots[1] < knots[degree] ? degree : 1)
}

/** A spline whose every span is a line between corners, as the polyline that it is. */
function asLines({ shape, figures }: SplineFit): SplineFit | undefined {
  const { degree, controlPoints: points, closed } = shape
  const count = points.length / 3
  if (figures.segments !== figures.corners! + (closed ? 0 : 1)) return undefined
  for (let point = 0; point < count - 1; point++) {
    const first = point - (point % degree)
    if (
      distanceFromChord(points, point, first, first + degree) >
      1e-9 * gapBetween(points, 3 * first, points, 3 * (first + degree))
    )
      return undefined
  }
  const vertices = points.filter((_, at) => Math.floor(at / 3) % degree === 0)
  const lines = polyline(closed ? vertices.subarray(0, -3) : vertices, closed)
  return { shape: lines, figures: { ...figures, degree: 1, controlPoints: distinctPoints(lines) } }
}

/**
 * The lighter of a fit and its source, where that is a spline already. If the user named a `degree`, the source must be
 * of the kind that the fit makes; otherwise a rectangle stays four lines, and a circle a circle.
 */
export function noHeavierThan(source: CurveShape, fit: SplineFit, degree?: number, task: Task = silentTask): SplineFit {
  if (source.type !== 'bspline' && source.type !== 'bezier-path') return fit
  const given = toBSpline(source)
  const lightest = (degree === undefined && asLines(fit)) || fit
  const controlPoints = distinctPoints(given)
  if (controlPoints > lightest.figures.controlPoints!) return lightest
  const joints = given.knots.subarray(given.degree, given.controlPoints.length / 3 + 1)
  const segments = new Set(joints).size - 1
  const isSmooth = segments === joints.length - 1 && given.closed === given.knots[1] < given.knots[given.degree]
  const isOfItsKind = isSmooth && !given.weights && given.degree === fit.shape.degree
  if (
    !isOfItsKind &&
    (degree !== undefined || (controlPoints === lightest.figures.controlPoints && lightest.figures.converged))
  )
    return lightest
  if (!isOfItsKind && lightest === fit)
    task.warn(
      'The curve is lighter than its fit would be, and was kept as it is. To have it fitted all the same, give --degree.',
    )
  const counts = { degree: given.degree, controlPoints, segments, corners: bsplineCurve(given).corners.length }
  return { shape: given, figures: { tolerance: fit.figures.tolerance, ...counts, deviation: 0, converged: true } }
}
