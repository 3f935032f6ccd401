import { BoxTree } from '../numeric/box-tree.ts'
import { ABSENT, faceOf, nextCorner, previousCorner, type HalfedgeMesh } from './halfedge.ts'
import { edgeLength, faceNormal } from './quality.ts'
import { precisionOf } from './seams.ts'
import { crossingOf, type Segment } from './triangle-crossing.ts'

export interface Crossing {
  faces: [number, number]
  segment: Segment
}

export interface SelfIntersections {
  crossings: Crossing[]
  /** False if the search stopped at one of its limits, so that there may be more. */
  isComplete: boolean
}

/** Limits that keep the time linear: on crossings, and on the pairs of faces looked at, of which a close look is 40. */
const MOST_CROSSINGS = 100_000
const mostWork = (faces: number): number => 1e8 + 200 * faces

/** 1 for each vertex whose faces, seen along their mean normal, go once round it. No two of them can then cross. */
function simpleStars(mesh: HalfedgeMesh, normals: Float64Array): Uint8Array {
  const { positions, triangles, twin } = mesh
  const means = new Float64Array(positions.length)
  for (let corner = 0; corner < triangles.length; corner++) {
    const at = corner - (corner % 3)
    for (let axis = 0; axis < 3; axis++) means[3 * triangles[corner] + axis] += normals[at + axis]
  }
  const rounds = new Uint8Array(positions.length / 3)
  for (let corner = 0; corner < triangles.length; corner++) {
    if (twin[corner] === ABSENT) continue
    const vertex = triangles[corner]
    const at = 3 * vertex
    const face = corner - (corner % 3)
    const facing = means[at] * normals[face] + means[at + 1] * normals[face + 1] + means[at + 2] * normals[face + 2]
    if (!(facing > 1e-3) || twin[corner] < 0 || triangles[twin[corner]] === vertex) rounds[vertex] = 2
    if (rounds[vertex] === 2) continue
    // Count the faces that pass a plane through the mean normal, in one direction.
    const axis = Math.abs(means[at]) > Math.abs(means[at + 2]) ? 0 : 1
    const i = at + axis
    const p = means[i + 1]
    const q = means[i]
    const from = 3 * triangles[nextCorner(corner)] + axis
    const to = 3 * triangles[previousCorner(corner)] + axis
    if (p * (positions[from] - positions[i]) >= q * (positions[from + 1] - positions[i + 1])) continue
    if (p * (positions[to] - positions[i]) >= q * (positions[to + 1] - positions[i + 1])) rounds[vertex]++
  }
  return rounds.map((count) => (count === 1 ? 1 : 0))
}

/** The unit normal of each face, or zero if it is no wider than `level`. */
function unitNormals(mesh: HalfedgeMesh, level: number): Float64Array {
  const { positions, triangles } = mesh
  const normals = new Float64Array(triangles.length)
  const normal = new Float64Array(3)
  for (let at = 0; at < triangles.length; at += 3) {
    const size = faceNormal(mesh, at / 3, normal)
    let reach = 0
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * triangles[at] + axis]
      reach +=
        Math.abs(positions[3 * triangles[at + 1] + axis] - a) + Math.abs(positions[3 * triangles[at + 2] + axis] - a)
    }
    if (size > level * reach) for (let axis = 0; axis < 3; axis++) normals[at + axis] = normal[axis] / size
  }
  return normals
}

/** Whether a face lies clearly to one side of a plane through a vertex, apart from one corner at that vertex. */
function isBeyond(
  mesh: HalfedgeMesh,
  face: number,
  vertex: number,
  x: number,
  y: number,
  z: number,
  level: number,
): boolean {
  const { positions, triangles } = mesh
  let [above, below] = [0, 0]
  for (let corner = 3 * face; corner < 3 * face + 3; corner++) {
    const at = 3 * triangles[corner]
    const height =
      x * (positions[at] - positions[3 * vertex]) +
      y * (positions[at + 1] - positions[3 * vertex + 1]) +
      z * (positions[at + 2] - positions[3 * vertex + 2])
    if (height > level || at === 3 * vertex) above++
    if (height < -level || at === 3 * vertex) below++
  }
  return above === 3 || below === 3
}

/** A quick proof that a face misses another: it is beyond the other's plane, or outside an upright wall on a side. */
function isApart(mesh: HalfedgeMesh, normals: Float64Array, face: number, other: number, level: number): boolean {
  const { positions, triangles } = mesh
  const nx = normals[3 * other]
  const ny = normals[3 * other + 1]
  const nz = normals[3 * other + 2]
  for (let half = 3 * other; half < 3 * other + 3; half++) {
    const from = 3 * triangles[half]
    const to = 3 * triangles[nextCorner(half)]
    const ex = positions[to] - positions[from]
    const ey = positions[to + 1] - positions[from + 1]
    const ez = positions[to + 2] - positions[from + 2]
    const margin = level * (Math.abs(ex) + Math.abs(ey) + Math.abs(ez))
    let corner = 3 * face
    for (; corner < 3 * face + 3; corner++) {
      const at = 3 * triangles[corner]
      const outward =
        (ey * nz - ez * ny) * (positions[at] - positions[from]) +
        (ez * nx - ex * nz) * (positions[at + 1] - positions[from + 1]) +
        (ex * ny - ey * nx) * (positions[at + 2] - positions[from + 2])
      if (outward <= margin && at !== from && at !== to) break
    }
    if (corner === 3 * face + 3) return true
  }
  return isBeyond(mesh, face, triangles[3 * other], nx, ny, nz, 4 * level)
}

/**
 * A tree of the faces that have area, in couples: a face and its neighbour across its longest side have a box hardly
 * larger than either, which halves the tree. A face that is left over has −1 for a partner.
 */
function coupleTree(mesh: HalfedgeMesh, normals: Float64Array): { couples: Int32Array; tree: BoxTree } {
  const { positions, triangles, twin } = mesh
  const isFree = new Uint8Array(triangles.length / 3)
  for (let at = 0; at < normals.length; at += 3)
    if (normals[at] || normals[at + 1] || normals[at + 2]) isFree[at / 3] = 1
  const couples = new Int32Array(2 * isFree.length)
  const boxes = new Float64Array(6 * isFree.length)
  let count = 0
  for (let face = 0; face < isFree.length; face++) {
    if (!isFree[face]) continue
    let across = -1
    for (let half = 3 * face, longest = 0; half < 3 * face + 3; half++) {
      const length = edgeLength(positions, triangles[half], mesh.target(half))
      if (length <= longest) continue
      longest = length
      across = twin[half]
    }
    const partner = across >= 0 && isFree[faceOf(across)] ? faceOf(across) : -1
    const apex = triangles[partner < 0 ? 3 * face : previousCorner(across)]
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * triangles[3 * face] + axis]
      const b = positions[3 * triangles[3 * face + 1] + axis]
      const c = positions[3 * triangles[3 * face + 2] + axis]
      boxes[6 * count + axis] = Math.min(a, b, c, positions[3 * apex + axis])
      boxes[6 * count + 3 + axis] = Math.max(a, b, c, positions[3 * apex + axis])
    }
    isFree[face] = isFree[partner < 0 ? face : partner] = 0
    couples[2 * count] = face
    couples[2 * count++ + 1] = partner
  }
  return { couples: couples.subarray(0, 2 * count), tree: new BoxTree(boxes.subarray(0, 6 * count)) }
}

/**
 * Visits the pairs of faces that quick tests do not show to be more than `level` apart, until `visit` returns true.
 * Returns whether it came to their end.
 */
export function closePairs(
  mesh: HalfedgeMesh,
  level: number,
  visit: (first: number, second: number) => boolean,
): boolean {
  const { triangles } = mesh
  const normals = unitNormals(mesh, level)
  const isSimple = simpleStars(mesh, normals)
  let work = mostWork(triangles.length / 3)
  const { couples, tree } = coupleTree(mesh, normals)
  function look(first: number, second: number): boolean {
    if (first < 0 || second < 0) return false
    const a = triangles[3 * second]
    const b = triangles[3 * second + 1]
    const c = triangles[3 * second + 2]
    for (let corner = 3 * first; corner < 3 * first + 3; corner++) {
      const vertex = triangles[corner]
      if ((vertex === a || vertex === b || vertex === c) && isSimple[vertex]) return false
    }
    if (isApart(mesh, normals, first, second, level) || isApart(mesh, normals, second, first, level)) return false
    work -= 40
    return visit(first, second)
  }
  for (let at = 0; at < couples.length; at += 2) if (look(couples[at], couples[at + 1])) return false
  return !tree.pairs(
    (i, j) =>
      (work -= 4) < 0 ||
      look(couples[2 * i], couples[2 * j]) ||
      look(couples[2 * i], couples[2 * j + 1]) ||
      look(couples[2 * i + 1], couples[2 * j]) ||
      look(couples[2 * i + 1], couples[2 * j + 1]),
  )
}

/**
 * The pairs of faces that pass through each other. `sheetOf` numbers the sheet of each face: two sheets may lie back to
 * back, and one may not fold onto itself. Without it the mesh is one sheet.
 */
export function selfIntersections(mesh: HalfedgeMesh, sheetOf?: Int32Array): SelfIntersections {
  const level = precisionOf(mesh)
  const crossings: Crossing[] = []
  const isComplete = closePairs(mesh, level, (first, second) => {
    const segment = crossingOf(mesh, first, second, level, sheetOf?.[first] === sheetOf?.[second])
    return !!segment && crossings.push({ faces: [first, second], segment }) >= MOST_CROSSINGS
  })
  return { crossings, isComplete }
}
