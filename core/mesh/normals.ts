import type { Mesh } from '../geometry/shapes.ts'
import { nextCorner } from './halfedge.ts'
import { faceNormal } from './quality.ts'

/**
 * A unit normal for each vertex, or zero where it has no face. Each face counts by the sine of its angle over the
 * lengths of its two sides there, which is exact inside a mesh whose vertices lie on a sphere (Max's weights).
 */
export function vertexNormals(mesh: Mesh, flipped?: Uint8Array): Float64Array {
  const { positions, triangles } = mesh
  const normals = new Float64Array(positions.length)
  const normal = new Float64Array(3)
  const squares = new Float64Array(3)
  for (let face = 0; face < triangles.length / 3; face++) {
    if (faceNormal(mesh, face, normal) === 0) continue
    for (let side = 0; side < 3; side++) {
      const from = 3 * triangles[3 * face + side]
      const to = 3 * triangles[3 * face + nextCorner(side)]
      squares[side] = 0
      for (let axis = 0; axis < 3; axis++) squares[side] += (positions[to + axis] - positions[from + axis]) ** 2
    }
    for (let side = 0; side < 3; side++) {
      const weight = (flipped?.[face] ? -1 : 1) / (squares[side] * squares[(side + 2) % 3])
      if (!Number.isFinite(weight)) continue
      for (let axis = 0; axis < 3; axis++) normals[3 * triangles[3 * face + side] + axis] += weight * normal[axis]
    }
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2)
    for (let axis = 0; axis < 3 && length > 0; axis++) normals[at + axis] /= length
  }
  return normals
}
