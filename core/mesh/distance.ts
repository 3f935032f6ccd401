import type { Mesh } from '../geometry/shapes.ts'
import type { Vector } from '../geometry/vector.ts'
import { Refusal } from '../task/refusal.ts'
import { triangleTree } from './triangle-tree.ts'

export interface MeshFoot {
  triangle: number
  point: Vector
  distance: number
}

export interface MeshLocator {
  /** The nearest point of the mesh, or the first that is found to be nearer than `enough`. */
  nearest(point: ArrayLike<number>, enough?: number): MeshFoot
  /** The same among some of the triangles, if one is within `reach`. */
  nearestAmong(point: ArrayLike<number>, reach: number, accepts: (triangle: number) => boolean): MeshFoot | undefined
  distanceToTriangle(point: ArrayLike<number>, triangle: number): number
}

/** From the query to its foot on the triangle that was tried last. */
const offset = new Float64Array(3)
/** The corners of that triangle, relative to the query. */
const corners = new Float64Array(9)

/** The squared distance from a point to a triangle, which may be degenerate. Leaves the way to it in `offset`. */
export function squareToTriangle(
  { positions, triangles }: Mesh,
  face: number,
  x: number,
  y: number,
  z: number,
): number {
  for (let corner = 0; corner < 3; corner++) {
    const at = 3 * triangles[3 * face + corner]
    corners[3 * corner] = positions[at] - x
    corners[3 * corner + 1] = positions[at + 1] - y
    corners[3 * corner + 2] = positions[at + 2] - z
  }
  const ux = corners[3] - corners[0]
  const uy = corners[4] - corners[1]
  const uz = corners[5] - corners[2]
  const vx = corners[6] - corners[0]
  const vy = corners[7] - corners[1]
  const vz = corners[8] - corners[2]
  const nx = uy * vz - uz * vy
  const ny = uz * vx - ux * vz
  const nz = ux * vy - uy * vx
  const normalSquare = nx * nx + ny * ny + nz * nz
  const isFlat = normalSquare <= 1e-24 * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz)
  let best = Infinity
  // The foot is on a side that the point lies outside of; if there is none, it is inside.
  for (let from = 0; from < 9; from += 3) {
    const to = from === 6 ? 0 : from + 3
    const ax = corners[from]
    const ay = corners[from + 1]
    const az = corners[from + 2]
    const ex = corners[to] - ax
    const ey = corners[to + 1] - ay
    const ez = corners[to + 2] - az
    if (!isFlat && nx * (ay * ez - az * ey) + ny * (az * ex - ax * ez) + nz * (ax * ey - ay * ex) > 0) continue
    const ahead = -(ax * ex + ay * ey + az * ez)
    const t = ahead > 0 ? Math.min(1, ahead / (ex * ex + ey * ey + ez * ez)) : 0
    const square = (ax + t * ex) ** 2 + (ay + t * ey) ** 2 + (az + t * ez) ** 2
    if (square >= best) continue
    best = square
    offset[0] = ax + t * ex
    offset[1] = ay + t * ey
    offset[2] = az + t * ez
  }
  if (best < Infinity) return best
  const height = (nx * corners[0] + ny * corners[1] + nz * corners[2]) / normalSquare
  offset[0] = height * nx
  offset[1] = height * ny
  offset[2] = height * nz
  return height * height * normalSquare
}

/** Finds nearest points in double precision. Queries are quickest when each lies near the one before. */
export function meshLocator(mesh: Mesh): MeshLocator {
  if (mesh.triangles.length === 0) throw new Refusal('The mesh has no triangles to measure from. Choose another.')
  const tree = triangleTree(mesh)
  /** The query, the least squared distance so far, and the square below which any will do. */
  const state = new Float64Array(5)
  let triangle = 0

  function visit(face: number): number {
    const square = squareToTriangle(mesh, face, state[0], state[1], state[2])
    if (square >= state[3]) return state[3]
    triangle = face
    return (state[3] = square) < state[4] ? 0 : square
  }

  function start(point: ArrayLike<number>, enough: number): void {
    for (let axis = 0; axis < 3; axis++) state[axis] = point[axis]
    state[4] = enough * enough
  }

  function foot(): MeshFoot {
    const distance = Math.sqrt(squareToTriangle(mesh, triangle, state[0], state[1], state[2]))
    return { triangle, point: [state[0] + offset[0], state[1] + offset[1], state[2] + offset[2]], distance }
  }

  return {
    nearest(point, enough = 0) {
      start(point, enough)
      state[3] = Infinity
      tree.nearest(state[0], state[1], state[2], visit(triangle), visit, triangle)
      return foot()
    },
    nearestAmong(point, reach, accepts) {
      start(point, 0)
      state[3] = reach * reach
      tree.nearest(state[0], state[1], state[2], state[3], (face) => (accepts(face) ? visit(face) : state[3]), triangle)
      return state[3] < reach * reach ? foot() : undefined
    },
    distanceToTriangle: (point, face) => Math.sqrt(squareToTriangle(mesh, face, point[0], point[1], point[2])),
  }
}
