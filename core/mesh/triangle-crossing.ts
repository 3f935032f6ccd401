/** Whether two faces of a mesh pass through each other. Every side is decided by Shewchuk's exact predicates. */
import { orient2d, orient3d } from 'robust-predicates'
import { addScaled, cross, distance, dot, norm, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { previousCorner, type HalfedgeMesh } from './halfedge.ts'

export type Segment = [Vector, Vector]

interface Face {
  index: number
  corners: Vector[]
  normal: Vector
  /** Of its corners over the other face's plane. */
  heights: number[]
}

const volumeOf = (a: Vector, b: Vector, c: Vector, d: Vector): number => -orient3d(...a, ...b, ...c, ...d)

/** The height of a point over a triangle's plane, or 0 if it is within `level`. */
function heightOver([a, b, c]: Vector[], point: Vector, level: number): number {
  const height = volumeOf(a, b, c, point) / norm(cross(subtract(b, a), subtract(c, a)))
  return Math.abs(height) > level ? height : 0
}

const straddles = (heights: number[]): boolean => Math.min(...heights) < 0 && Math.max(...heights) > 0
const between = (from: Vector, to: Vector, t: number): Vector => addScaled(from, subtract(to, from), t)

/** The distance of a point in a face's plane from one of its sides, positive inward, seen along the nearest axis. */
function insetOf({ corners, normal }: Face, side: number, point: Vector): number {
  const sizes = normal.map(Math.abs)
  const axis = sizes.indexOf(Math.max(...sizes))
  const [x, y, from, to] = [(axis + 1) % 3, (axis + 2) % 3, corners[side], corners[(side + 1) % 3]]
  const area = -orient2d(from[x], from[y], to[x], to[y], point[x], point[y])
  return (Math.sign(normal[axis]) * area) / Math.hypot(to[x] - from[x], to[y] - from[y])
}

/** The part of a segment in a face's plane that lies within the face by more than `margin`. */
function clipped([from, to]: Segment, face: Face, margin: number): Segment | undefined {
  let [start, end] = [0, 1]
  for (let side = 0; side < 3; side++) {
    const [here, there] = [insetOf(face, side, from) - margin, insetOf(face, side, to) - margin]
    if (here <= 0 && there <= 0) return undefined
    if (here < 0) start = Math.max(start, here / (here - there))
    if (there < 0) end = Math.min(end, here / (here - there))
  }
  return start < end ? [between(from, to, start), between(from, to, end)] : undefined
}

/** Where a face meets the other's plane, if that is more than a point. */
function trace({ corners, heights }: Face): Segment | undefined {
  const ends = corners.flatMap((corner, side) => {
    const [here, there] = [heights[side], heights[(side + 1) % 3]]
    if (here === 0) return [corner]
    return Math.sign(here) === -Math.sign(there)
      ? [between(corner, corners[(side + 1) % 3], here / (here - there))]
      : []
  })
  return ends.length === 2 ? [ends[0], ends[1]] : undefined
}

/** Two triangles in a plane overlap unless a side of one has the other wholly outside it. */
function overlapInPlane(a: Face, b: Face, level: number): Segment | undefined {
  const excludes = (face: Face, other: Face): boolean =>
    [0, 1, 2].some((side) => other.corners.every((corner) => insetOf(face, side, corner) <= level))
  if (excludes(a, b) || excludes(b, a)) return undefined
  const sides = a.corners.map((corner, side): Segment => [corner, a.corners[(side + 1) % 3]])
  return sides.map((side) => clipped(side, b, -level)).find(Boolean) ?? [b.corners[0], b.corners[1]]
}

/** The edge that a face has in the other's plane, with the far corners of the two faces along it. */
function hingeOf(mesh: HalfedgeMesh, { index, corners, heights }: Face): { edge: Segment; wings: Segment } | undefined {
  const apex = heights.findIndex((height) => height !== 0)
  const other = mesh.twin[3 * index + ((apex + 1) % 3)]
  if (other < 0 || heights.filter((height) => height === 0).length !== 2) return undefined
  const wing = vectorAt(mesh.positions, mesh.triangles[previousCorner(other)])
  return { edge: [corners[(apex + 1) % 3], corners[(apex + 2) % 3]], wings: [corners[apex], wing] }
}

/** Two edges along one line: the surfaces cross if the wings of one lie on either side of the other's wedge. */
function crossingAtEdges(mesh: HalfedgeMesh, a: Face, b: Face, level: number): Segment | undefined {
  const [first, second] = [hingeOf(mesh, a), hingeOf(mesh, b)]
  if (!first || !second) return undefined
  const [from, to] = first.edge
  const [along, length] = [subtract(to, from), distance(from, to)]
  if (second.edge.some((end) => norm(cross(subtract(end, from), along)) > 2 * level * length)) return undefined
  const places = second.edge.map((end) => dot(subtract(end, from), along) / length ** 2)
  const [start, end] = [Math.max(0, Math.min(...places)), Math.min(1, Math.max(...places))]
  if ((end - start) * length <= 4 * level) return undefined
  const turn = (wing: Vector, point: Vector): number => Math.sign(heightOver([from, to, wing], point, level))
  const [left, right] = first.wings
  const bend = turn(left, right)
  const sides = second.wings.map((wing) => {
    const [one, other] = [turn(left, wing), -turn(right, wing)]
    return bend > 0 ? Math.min(one, other) : Math.max(one, other)
  })
  return straddles(sides) ? [between(from, to, start), between(from, to, end)] : undefined
}

/**
 * A segment along which two faces with area cross, if they do. Surfaces that only touch do not cross, nor do those that
 * enter each other by no more than `level`, the rounding of the coordinates. Faces that overlap in one plane cross if
 * they face the same way, or if `isOneSheet`.
 */
export function crossingOf(
  mesh: HalfedgeMesh,
  first: number,
  second: number,
  level: number,
  isOneSheet: boolean,
): Segment | undefined {
  const [a, b] = [first, second].map((index): Face => {
    const corners = [0, 1, 2].map((corner) => vectorAt(mesh.positions, mesh.triangles[3 * index + corner]))
    return {
      index,
      corners,
      normal: cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0])),
      heights: [],
    }
  })
  a.heights = a.corners.map((corner) => heightOver(b.corners, corner, level))
  b.heights = b.corners.map((corner) => heightOver(a.corners, corner, level))
  if ([a, b].some(({ heights }) => heights.every((height) => height === 0))) {
    return isOneSheet || dot(a.normal, b.normal) > 0 ? overlapInPlane(a, b, level) : undefined
  }
  const [blade, block] = straddles(b.heights) ? [a, b] : [b, a]
  if (!straddles(block.heights)) return crossingAtEdges(mesh, a, b, level)
  const line = trace(blade)
  if (!line || !clipped(line, block, level)) return undefined
  // A face with an edge in the other goes through it only if its neighbour comes out on the far side.
  const wings = straddles(blade.heights) ? blade.corners : (hingeOf(mesh, blade)?.wings ?? [])
  return straddles(wings.map((wing) => heightOver(block.corners, wing, level))) ? clipped(line, block, 0) : undefined
}
