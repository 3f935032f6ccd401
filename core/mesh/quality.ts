import type { Mesh } from '../geometry/shapes.ts'

/** Writes the cross product of two sides of a triangle to `out`, and returns its length: twice the area. */
export function faceNormal({ positions, triangles }: Mesh, face: number, out: Float64Array): number {
  const a = 3 * triangles[3 * face]
  const b = 3 * triangles[3 * face + 1]
  const c = 3 * triangles[3 * face + 2]
  const ux = positions[b] - positions[a]
  const uy = positions[b + 1] - positions[a + 1]
  const uz = positions[b + 2] - positions[a + 2]
  const vx = positions[c] - positions[a]
  const vy = positions[c + 1] - positions[a + 1]
  const vz = positions[c + 2] - positions[a + 2]
  out[0] = uy * vz - uz * vy
  out[1] = uz * vx - ux * vz
  out[2] = ux * vy - uy * vx
  return Math.sqrt(out[0] ** 2 + out[1] ** 2 + out[2] ** 2)
}

/** The unit normal of each face, three numbers each, or zero if it has no area. */
export function faceNormals(mesh: Mesh): Float64Array {
  const [normals, normal] = [new Float64Array(mesh.triangles.length), new Float64Array(3)]
  for (let at = 0; at < normals.length; at += 3) {
    const size = faceNormal(mesh, at / 3, normal)
    for (let axis = 0; axis < 3 && size > 0; axis++) normals[at + axis] = normal[axis] / size
  }
  return normals
}

/** The distance between two vertices. */
export function edgeLength(positions: Float64Array, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b]
  const y = positions[3 * a + 1] - positions[3 * b + 1]
  const z = positions[3 * a + 2] - positions[3 * b + 2]
  return Math.sqrt(x * x + y * y + z * z)
}

export function meshArea(mesh: Mesh): number {
  const normal = new Float64Array(3)
  let sum = 0
  for (let face = 0; face < mesh.triangles.length / 3; face++) sum += faceNormal(mesh, face, normal)
  return sum / 2
}

/**
 * The mean ratio of each triangle, 4√3 · area / (a² + b² + c²): 1 if it is equilateral, and exactly 0 if its corners
 * lie on one line, as far as the rounding of their coordinates can tell.
 */
export function triangleQualities(mesh: Mesh): Float64Array {
  const { positions, triangles } = mesh
  const qualities = new Float64Array(triangles.length / 3)
  const normal = new Float64Array(3)
  for (let face = 0; face < qualities.length; face++) {
    let squares = 0
    let reach = 0
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * triangles[3 * face] + axis]
      const b = positions[3 * triangles[3 * face + 1] + axis]
      const c = positions[3 * triangles[3 * face + 2] + axis]
      squares += (a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2
      reach = Math.max(reach, Math.abs(a))
    }
    const doubleArea = faceNormal(mesh, face, normal)
    const rounding = 4 * Number.EPSILON * (squares + reach * Math.sqrt(squares))
    if (doubleArea > rounding) qualities[face] = Math.min(1, (2 * Math.sqrt(3) * doubleArea) / squares)
  }
  return qualities
}
