import type { Curve } from '../geometry/curve.ts'
import { footFinder } from './curve-foot.ts'
import type { CurvePieces } from './curve-pieces.ts'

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

/** A polyline within `precision` of a curve, and the index of its first side in each piece. */
function finePolyline(
  curve: Curve,
  { count, parameters, bulges }: CurvePieces,
  precision: number,
): { vertices: Float64Array; firsts: Int32Array } {
  const firsts = new Int32Array(count + 1)
  for (let piece = 0; piece < count; piece++)
    firsts[piece + 1] = firsts[piece] + Math.max(1, Math.ceil(Math.sqrt(bulges[piece] / precision)))
  const vertices = new Float64Array(3 * firsts[count] + 9)
  const jet = new Float64Array(9)
  for (let piece = 0; piece < count; piece++) {
    const sides = firsts[piece + 1] - firsts[piece]
    for (let side = 0; side <= sides; side++) {
      curve.evaluate(parameters[piece] + ((parameters[piece + 1] - parameters[piece]) * side) / sides, jet)
      for (let axis = 0; axis < 3; axis++) vertices[3 * (firsts[piece] + side) + axis] = jet[axis]
    }
  }
  return { vertices, firsts }
}

/**
 * The same for very many points in order along the curve, about `scale` from it, by walking a fine polyline beside them.
 * The largest distance is exact, and so is any above `scale`. The others are within a thousandth of that.
 */
export function orderedDistances(curve: Curve, points: Float64Array, scale: number): Float64Array {
  const finder = footFinder(curve)
  const precision = scale / 1000
  const { bulges } = finder.pieces
  if (!(bulges.reduce((sum, bulge) => sum + Math.sqrt(bulge / precision), 0) < points.length))
    return pointDistances(curve, points)
  const { vertices, firsts } = finePolyline(curve, finder.pieces, precision)
  const last = firsts[bulges.length] - 1
  const distances = new Float64Array(points.length / 3)
  let largest = 0
  for (let index = 0, side = 0; index < distances.length; index++) {
    const px = points[3 * index]
    const py = points[3 * index + 1]
    const pz = points[3 * index + 2]
    let distance: number
    for (let way = 0; ; side += way) {
      const at = 3 * side
      const x = px - vertices[at]
      const y = py - vertices[at + 1]
      const z = pz - vertices[at + 2]
      const dx = vertices[at + 3] - vertices[at]
      const dy = vertices[at + 4] - vertices[at + 1]
      const dz = vertices[at + 5] - vertices[at + 2]
      const along = (x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz) || 0
      if (along > 1 && way >= 0 && side < last) way = 1
      else if (along < 0 && way <= 0 && side > 0) way = -1
      else {
        const share = Math.min(1, Math.max(0, along))
        distance = Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2 + (z - share * dz) ** 2)
        break
      }
    }
    if (distance + precision > Math.min(largest, scale)) {
      finder.find(px, py, pz, finder.piece)
      const { piece, share } = finder
      if (finder.distance < distance - 2 * precision)
        side = Math.min(last, Math.floor(firsts[piece] + share * (firsts[piece + 1] - firsts[piece])))
      distance = finder.distance
      largest = Math.max(largest, distance)
    }
    distances[index] = distance
  }
  return distances
}
