import type { Mesh } from '../geometry/shapes.ts'
import { addScaled, distance, subtract, vectorAt } from '../geometry/vector.ts'

/** The same surface in about `count` triangles, to paint on: each face is cut into a grid of its own. */
export function finerMesh(mesh: Mesh, count: number): Mesh {
  if (mesh.triangles.length / 3 > count / 4) return mesh
  const faces = Array.from({ length: mesh.triangles.length / 3 }, (_, face) => {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(mesh.positions, mesh.triangles[3 * face + corner]))
    return { a, u: subtract(b, a), v: subtract(c, a), length: Math.max(distance(a, b), distance(b, c), distance(c, a)) }
  })
  const step = Math.sqrt(faces.reduce((sum, { length }) => sum + length ** 2, 0) / count) || 1
  const [positions, triangles]: number[][] = [[], []]
  for (const { a, u, v, length } of faces) {
    const cuts = Math.max(2, Math.round(length / step))
    for (let row = 0; row <= cuts; row++) {
      for (let column = 0; row + column <= cuts; column++) {
        const here = positions.push(...addScaled(addScaled(a, u, column / cuts), v, row / cuts)) / 3 - 1
        const above = here + cuts - row + 1
        if (row + column < cuts) triangles.push(here, here + 1, above)
        if (row + column < cuts - 1) triangles.push(here + 1, above + 1, above)
      }
    }
  }
  return { type: 'mesh', positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) }
}
