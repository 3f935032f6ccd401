import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { distance, vectorAt } from '../geometry/vector.ts'

/** Some direction along which distinct points of a real model are unlikely to tie. */
const SKEW = [0.6139, 0.3571, 0.704]

export const hasNoNormal = (normals: Float64Array, at: number): boolean =>
  normals[3 * at] === 0 && normals[3 * at + 1] === 0 && normals[3 * at + 2] === 0

/**
 * For each point of a grid with `width` to a row, the first point that it is one with. Boundary points that
 * coincide are joined, which closes seams and poles, and any other edges that meet. So are inner points without a normal.
 */
export function weldBoundary(points: Float64Array, width: number, normals?: Float64Array): Uint32Array {
  const rows = points.length / (3 * width)
  const boundary: number[] = []
  for (let j = 0; j < width; j++) boundary.push(j, (rows - 1) * width + j)
  for (let i = 1; i < rows - 1; i++) boundary.push(i * width, (i + 1) * width - 1)
  for (let at = width; normals && at < (rows - 1) * width; at++) {
    if (hasNoNormal(normals, at) && (at + 1) % width > 1) boundary.push(at)
  }
  const bounds = boundsOfPoints(points)
  const tolerance = 2e-9 * diagonalOf(bounds) + 8 * roundingLevel(bounds)
  const key = (at: number): number =>
    SKEW[0] * points[3 * at] + SKEW[1] * points[3 * at + 1] + SKEW[2] * points[3 * at + 2]
  boundary.sort((a, b) => key(a) - key(b))
  const same = new Uint32Array(rows * width)
  for (let at = 0; at < same.length; at++) same[at] = at
  const taken = new Set<number>()
  for (const [place, first] of boundary.entries()) {
    if (taken.has(first)) continue
    const group = [first]
    for (let next = place + 1; next < boundary.length && key(boundary[next]) - key(first) <= 2 * tolerance; next++) {
      const other = boundary[next]
      if (!taken.has(other) && distance(vectorAt(points, first), vectorAt(points, other)) <= tolerance)
        group.push(other)
    }
    const lowest = group.reduce((a, b) => Math.min(a, b))
    for (const member of group) {
      same[member] = lowest
      taken.add(member)
    }
  }
  return same
}
