import { faceOf, type HalfedgeMesh } from './halfedge.ts'
import { faceNormals } from './quality.ts'

/** Faces that meet at more degrees than this meet at a sharp edge. A cylinder of twelve sides is still round. */
export const SHARP_ANGLE = 35

/** Tells whether the two faces along a half-edge turn by more than an angle in degrees, however they are wound. */
export function sharpEdgeTest(mesh: HalfedgeMesh, angle = SHARP_ANGLE): (half: number) => boolean {
  const { triangles, twin } = mesh
  const normals = faceNormals(mesh)
  const limit = Math.cos((angle * Math.PI) / 180)
  const dot = (a: number, b: number): number =>
    normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2]
  return (half) => {
    if (twin[half] < 0 || angle >= 180) return false
    const a = 3 * faceOf(half)
    const b = 3 * faceOf(twin[half])
    return (triangles[half] === triangles[twin[half]] ? -1 : 1) * dot(a, b) < limit && dot(a, a) * dot(b, b) > 0
  }
}
