import type { Mesh } from '../geometry/shapes.ts'

/** One mesh with the vertices and triangles of all, in order. */
export function mergeMeshes(meshes: Mesh[]): Mesh {
  if (meshes.length === 1) return meshes[0]
  const positions = new Float64Array(meshes.reduce((sum, mesh) => sum + mesh.positions.length, 0))
  const triangles = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.triangles.length, 0))
  let [vertex, corner] = [0, 0]
  for (const mesh of meshes) {
    positions.set(mesh.positions, 3 * vertex)
    for (const index of mesh.triangles) triangles[corner++] = vertex + index
    vertex += mesh.positions.length / 3
  }
  return { type: 'mesh', positions, triangles }
}
