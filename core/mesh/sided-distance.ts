import type { Mesh } from '../geometry/shapes.ts'
import { add, cross, dot, normalize, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { bodiesOf } from './bodies.ts'
import { meshLocator } from './distance.ts'
import { BORDER, faceOf, nextCorner, previousCorner, type HalfedgeMesh } from './halfedge.ts'
import { pairedAtJoints } from './joints.ts'
import { edgeLength, faceNormals } from './quality.ts'
import { borderVertices, closeSeams } from './seams.ts'

export interface SidedFoot {
  point: Vector
  distance: number
  /** Out of the material, or to the front of an open sheet. Its product with the offset has the sign of the side. */
  normal: Vector
  onBorder: boolean
  distanceToPiece(point: Vector): number
}

/** A foot within this share of a face from one of its sides is on that side. */
const ON_SIDE = 1e-7

/** Bærentzen and Aanæs's pseudonormals: weighted by angle, they tell inside from outside at any vertex. */
function pseudonormals({ positions, triangles }: HalfedgeMesh, normals: Float64Array): Float64Array {
  const sums = new Float64Array(positions.length)
  for (let corner = 0; corner < triangles.length; corner++) {
    const a = edgeLength(positions, triangles[corner], triangles[nextCorner(corner)])
    const b = edgeLength(positions, triangles[corner], triangles[previousCorner(corner)])
    const c = edgeLength(positions, triangles[nextCorner(corner)], triangles[previousCorner(corner)])
    const angle = Math.acos((a * a + b * b - c * c) / (2 * a * b)) || 0
    for (let axis = 0; axis < 3; axis++)
      sums[3 * triangles[corner] + axis] += angle * normals[3 * faceOf(corner) + axis]
  }
  return sums
}

/** Finds the nearest point of a mesh, and which way is out there, however the faces are wound. */
export function sidedLocator(given: Mesh): (query: Vector) => SidedFoot {
  const locator = meshLocator(given)
  const mesh = pairedAtJoints(closeSeams(given).mesh)
  const { triangles, twin } = mesh
  const { inward } = bodiesOf(mesh)
  const normals = faceNormals(mesh)
  for (let at = 0; at < normals.length; at++) if (inward[faceOf(at)]) normals[at] = -normals[at]
  const { flags } = borderVertices(mesh)
  let atVertices: Float64Array | undefined

  /** The normal and the border of the edge or the vertex that a foot is on. */
  function refine(foot: SidedFoot, face: number): void {
    const offsets = [0, 1, 2].map((corner) =>
      subtract(vectorAt(given.positions, given.triangles[3 * face + corner]), foot.point),
    )
    const areas = offsets.map((offset, side) => Math.abs(dot(cross(offset, offsets[(side + 1) % 3]), foot.normal)))
    const sides = [0, 1, 2].filter((side) => areas[side] <= ON_SIDE * (areas[0] + areas[1] + areas[2]))
    if (sides.length === 1) {
      const other = twin[3 * face + sides[0]]
      foot.onBorder = other === BORDER
      if (other >= 0) foot.normal = normalize(add(foot.normal, vectorAt(normals, faceOf(other))))
    } else if (sides.length > 1) {
      const squares = offsets.map((offset) => dot(offset, offset))
      const vertex = triangles[3 * face + squares.indexOf(Math.min(...squares))]
      foot.onBorder = flags[vertex] === 1
      foot.normal = normalize(vectorAt((atVertices ??= pseudonormals(mesh, normals)), vertex))
    }
  }

  return (query) => {
    const { point, distance, triangle } = locator.nearest(query)
    const normal = vectorAt(normals, triangle)
    const foot = {
      point,
      distance,
      normal,
      onBorder: false,
      distanceToPiece: (other: Vector) => locator.distanceToTriangle(other, triangle),
    }
    const height =
      normal[0] * (query[0] - point[0]) + normal[1] * (query[1] - point[1]) + normal[2] * (query[2] - point[2])
    if (Math.abs(height) < (1 - 1e-6) * distance) refine(foot, triangle)
    return foot
  }
}
