import type { Curve } from '../geometry/curve.ts'
import { footFinder } from './curve-foot.ts'

/** The distance of each point of a flat list from a curve. It is quickest where the points come in order along it. */
export function pointDistances(curve: Curve, points: Float64Array): Float64Array {
  const finder = footFinder(curve)
  const distances = new Float64Array(points.length / 3)
  for (let index = 0; index < distances.length; index++) {
    finder.find(points[3 * index], points[3 * index + 1], points[3 * index + 2], finder.piece)
    distances[index] = finder.distance
  }
  return distances
}
