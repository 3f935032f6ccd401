/** Points too sparse and exact for least squares: whatever a spline missed of them would be their shape, not noise. */
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { bsplineCurve } from '../../geometry/bspline.ts'
import { distanceFromChord } from '../../measure/douglas-peucker.ts'
import { roughnessOf } from '../../measure/noise.ts'
import { pointDistances } from '../../measure/point-distances.ts'
import { limitCurve } from '../../subdivision/limit-curve.ts'
import { partOf, type Task } from '../../task/task.ts'
import { DEFAULT_TOLERANCE, fitSpline, type SplineFit, type SplineOptions } from '../spline/fit-spline.ts'
import type { MeasuredPoints } from './fit-smooth.ts'
import { withoutMarked } from './trend.ts'

/** A longer list has points enough for least squares to tell shape from noise by itself. */
const MOST_POINTS = 200

/** Their fourth differences keep their direction, as a smooth shape's do, where those of noise would flip. */
export function areExact(points: Float64Array): boolean {
  const count = points.length / 3
  return count > 8 && count <= MOST_POINTS && roughnessOf(points, 3).flips < 0.5
}

/** A spike stands out of the line of its neighbours, and they do by about half as much. Beside a corner they do not. */
function isSpike(points: Float64Array, index: number): boolean {
  const heightAt = (at: number): number =>
    at > 0 && 3 * at + 3 < points.length ? distanceFromChord(points, at, at - 1, at + 1) : NaN
  const height = heightAt(index)
  const beside = [heightAt(index - 1), heightAt(index + 1)]
  const beyond = Math.max(heightAt(index - 2), heightAt(index + 2))
  return (
    height > 8 * beyond &&
    height > 1e-6 * diagonalOf(boundsOfPoints(points)) &&
    beside.every((each) => each < height && each > 3 * beyond && each > height / 50)
  )
}

/** The spline of the curve through the points, but for their spikes, with each point's distance from it. */
export function fitExact(
  { points, closed, corners }: MeasuredPoints,
  options: SplineOptions,
  task: Task,
): SplineFit & { distances: Float64Array; spikes: Uint8Array } {
  const spikes = new Uint8Array(points.length / 3).map(
    (_, index) => +(!corners?.includes(index) && isSpike(points, index)),
  )
  const { kept, clean } = withoutMarked(points, spikes)
  const moved = corners?.map((corner) => kept.indexOf(corner))
  const { tolerance = DEFAULT_TOLERANCE * diagonalOf(boundsOfPoints(clean)) } = options
  task.warn('The points show no noise beside their shape, so the spline follows the curve through them.')
  const curve = limitCurve({ type: 'samples', closed, points: clean, corners: moved }, task)
  const fit = fitSpline(
    curve,
    { degree: options.degree, tolerance },
    { ...partOf(task, 0, 1), warn() {}, preview() {} },
  )
  return { ...fit, spikes, distances: pointDistances(bsplineCurve(fit.shape), points) }
}
