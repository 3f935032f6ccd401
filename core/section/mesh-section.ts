import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { polyline } from '../geometry/bspline.ts'
import type { BSpline, Mesh } from '../geometry/shapes.ts'
import { cross, distance, dot, norm, subtract, type Vector } from '../geometry/vector.ts'
import { closeSeams } from '../mesh/seams.ts'
import { contoursOf, type CuttingPlane } from './contours.ts'

/** Leaves out the points that lie on the line between their neighbours, as those on a flat face's diagonals do. */
function withoutStraightPoints(points: Vector[], closed: boolean, level: number): Vector[] {
  const isOnTheWay = (before: Vector, point: Vector, after: Vector): boolean => {
    const [back, ahead] = [subtract(point, before), subtract(after, point)]
    if (norm(back) <= level) return true
    return dot(back, ahead) > 0 && norm(cross(back, ahead)) <= level * distance(before, after)
  }
  const kept = [points[0]]
  for (let index = 1; index < points.length; index++) {
    const [before, after] = [kept[kept.length - 1], points[index + 1] ?? (closed ? points[0] : undefined)]
    const isSpare = after ? isOnTheWay(before, points[index], after) : distance(before, points[index]) <= level
    if (!isSpare) kept.push(points[index])
  }
  if (closed && kept.length > 2 && isOnTheWay(kept[kept.length - 1], kept[0], kept[1])) kept.shift()
  return kept
}

/** Gives the exact sections of a mesh, as polylines. Seams that rounding left open are closed. */
export function meshCutter(given: Mesh): (plane: CuttingPlane) => BSpline[] {
  const { mesh } = closeSeams(given)
  const bounds = boundsOfPoints(mesh.positions)
  const level = 1e-13 * diagonalOf(bounds) + 4 * roundingLevel(bounds)
  return (plane) =>
    contoursOf(mesh, plane).flatMap(({ cuts, closed }) => {
      const points = cuts.map(({ from }) => from.point)
      if (!closed) points.push(cuts[cuts.length - 1].to.point)
      const kept = withoutStraightPoints(points, closed, level)
      return kept.length < 2 ? [] : [polyline(Float64Array.from(kept.flat()), closed && kept.length > 2)]
    })
}

export const meshSection = (mesh: Mesh, plane: CuttingPlane): BSpline[] => meshCutter(mesh)(plane)
