/** From a run of points to the curve that the user meant by it. */
import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { polyline } from '../../geometry/bspline.ts'
import type { BSpline, Samples, Shape } from '../../geometry/shapes.ts'
import { distance, norm, normalize, vectorAt } from '../../geometry/vector.ts'
import { gapDoubt, noiseDoubt, polygonDoubt } from '../../subdivision/doubts.ts'
import { hermitePolygon } from '../../subdivision/hermite-polygon.ts'
import { namedCorners } from '../../subdivision/named-corners.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { silentTask, type Task } from '../../task/task.ts'
import type { ReadOptions } from '../format.ts'
import type { PointRun } from '../repeats.ts'

/** Longer lists are not looked over as they are read. Whatever builds their curve still warns of gaps. */
const MOST_POINTS_DOUBTED = 20_000

/**
 * The smooth curve through points without repeats, or with `polyline` their polygon. It is closed if its ends meet. An
 * airfoil has no corner but its trailing edge: one if that is sharp, and two if it is blunt and the user closed it.
 */
export function curveOfPoints(
  { points, tangents }: PointRun,
  options: ReadOptions,
  isAirfoil = false,
): Samples | BSpline {
  const given = points.length / 3
  const bounds = boundsOfPoints(points)
  const gap = distance(vectorAt(points, 0), vectorAt(points, given - 1))
  const returns = gap <= 1e-12 * diagonalOf(bounds) + 2 * roundingLevel(bounds)
  const closed = options.closed ?? (returns && given > 3)
  const count = closed && returns ? given - 1 : given
  if (closed && count < 3) throw new Refusal('a closed curve needs three points. Add one, or read it as open.')
  const named = options.corners?.trim()
  if (options.polyline) {
    if (named)
      throw new UsageError('--polyline makes every point a corner, so it takes no --corners. Give one of them.')
    return polyline(points.subarray(0, 3 * count), closed)
  }
  const shape: Samples = { type: 'samples', closed, points: points.slice(0, 3 * count) }
  if (tangents) {
    shape.tangents = tangents.slice(0, 3 * count)
    for (let index = 0; index < count; index++) {
      const tangent = vectorAt(tangents, index)
      if (Math.abs(norm(tangent) - 1) > 1e-12) shape.tangents.set(normalize(tangent), 3 * index)
    }
  }
  const trailingEdge = !closed ? [] : returns ? [0] : [0, count - 1]
  const corners = named ? namedCorners(named, given) : isAirfoil ? trailingEdge : undefined
  if (corners) shape.corners = [...new Set(corners.map((index) => index % count))].sort((a, b) => a - b)
  return shape
}

/** Names each kind of doubtful reading once, at the first curve that has it. */
export function warnOfDoubts(objects: { name: string; shape: Shape }[], task: Task): void {
  const open = new Set([gapDoubt, polygonDoubt])
  let budget = 10 * MOST_POINTS_DOUBTED
  for (const { name, shape } of objects) {
    if (shape.type !== 'samples' || shape.corners || shape.points.length > 3 * MOST_POINTS_DOUBTED) continue
    if ((budget -= 20 + shape.points.length / 3) < 0) return
    let data
    try {
      data = hermitePolygon({ ...shape, dimension: 3 }, 'five-point', silentTask)
    } catch (error) {
      // Points that make no curve are refused by whatever needs one.
      if (error instanceof Refusal) continue
      throw error
    }
    for (const doubtOf of open) {
      const doubt = doubtOf === polygonDoubt && (shape.tangents || noiseDoubt(data)) ? undefined : doubtOf(data)
      if (!doubt) continue
      task.warn(objects.length > 1 ? `${name}: ${doubt}` : doubt)
      open.delete(doubtOf)
    }
  }
}
