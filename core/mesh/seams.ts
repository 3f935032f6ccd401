/** A seam is where borders meet that belong together, but have vertices of their own. */
import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import type { Mesh } from '../geometry/shapes.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { ABSENT, BORDER, HalfedgeMesh } from './halfedge.ts'
import { edgeLength } from './quality.ts'
import { weld } from './weld.ts'

/** Text files keep six or seven digits, so a gap below this share of the size is rounding. */
const ROUNDING_GAP = 1e-6
/** Unless the mesh is so fine there that the gap is more than this share of an edge. */
const SHARE_OF_EDGE = 0.01

export interface Seamless {
  /** The same triangles, in the same order. */
  mesh: HalfedgeMesh
  /** The number in `mesh` of each given vertex. */
  indexOf: Uint32Array
  /** How many vertices were welded to one at a slightly different place, and the farthest that one moved. */
  welded: number
  gap: number
}

/** How far rounding may have moved a vertex: more if every coordinate is a single-precision number. */
export function precisionOf({ positions }: Pick<Mesh, 'positions'>): number {
  const bounds = boundsOfPoints(positions)
  const level = roundingLevel(bounds)
  for (let at = 0; at < positions.length; at++) if (Math.fround(positions[at]) !== positions[at]) return 8 * level
  // Whole numbers far from the origin pass for single precision, and are exact.
  return Math.max(8 * level, Math.min(2 ** 29 * level, 1e-5 * diagonalOf(bounds)))
}

/** The widest gap that is taken for rounding. */
export const roundingGap = (mesh: Pick<Mesh, 'positions'>): number =>
  ROUNDING_GAP * diagonalOf(boundsOfPoints(mesh.positions)) + 2 * precisionOf(mesh)

/** 1 for each vertex on a border, and the count of them. */
export function borderVertices(mesh: HalfedgeMesh): { flags: Uint8Array; count: number } {
  const flags = new Uint8Array(mesh.positions.length / 3)
  let count = 0
  for (let half = mesh.twin.indexOf(BORDER); half >= 0; half = mesh.twin.indexOf(BORDER, half + 1)) {
    count += 2 - flags[mesh.triangles[half]] - flags[mesh.target(half)]
    flags[mesh.triangles[half]] = flags[mesh.target(half)] = 1
  }
  return { flags, count }
}

/** Merges each vertex into `into[vertex]`, which is itself or an earlier one that stays. */
function merged(before: Seamless, into: Uint32Array): Seamless {
  const { mesh } = before
  const numbers = new Uint32Array(into.length)
  const positions = new Float64Array(mesh.positions.length)
  let count = 0
  for (let vertex = 0; vertex < into.length; vertex++) {
    if (into[vertex] !== vertex) numbers[vertex] = numbers[into[vertex]]
    else {
      for (let axis = 0; axis < 3; axis++) positions[3 * count + axis] = mesh.positions[3 * vertex + axis]
      numbers[vertex] = count++
    }
  }
  if (count === into.length) return before
  const triangles = mesh.triangles.map((vertex) => numbers[vertex])
  const indexOf = before.indexOf.map((vertex) => numbers[vertex])
  return { ...before, indexOf, mesh: new HalfedgeMesh({ positions: positions.slice(0, 3 * count), triangles }) }
}

/** Joins each vertex on a border to those at exactly its place. */
function equalPlaces(mesh: HalfedgeMesh, isLoose: Uint8Array): Uint32Array {
  const places = weld({ type: 'mesh', positions: mesh.positions, triangles: new Uint32Array(0) }).indexOf
  const first = new Int32Array(places.length).fill(-1)
  return places.map((place, vertex) => {
    if (first[place] < 0) first[place] = vertex
    return isLoose[vertex] || isLoose[first[place]] ? first[place] : vertex
  })
}

/** Joins each vertex on a border to the nearest earlier one that stays and is within reach, so that none moves farther. */
function nearPlaces(seamless: Seamless, distance: number | undefined): Seamless {
  const { mesh } = seamless
  const { positions, triangles } = mesh
  const { flags, count } = borderVertices(mesh)
  if (count === 0 || distance === 0) return seamless
  const longest = new Float64Array(flags.length)
  for (let half = 0; half < triangles.length && distance === undefined; half++) {
    const [from, to] = [triangles[half], mesh.target(half)]
    if (!flags[from] && !flags[to]) continue
    const length = edgeLength(positions, from, to)
    longest[from] = Math.max(longest[from], length)
    longest[to] = Math.max(longest[to], length)
  }
  const into = new Uint32Array(flags.length).map((_, vertex) => vertex)
  const loose = into.filter((vertex) => flags[vertex])
  const points = new Float64Array(3 * count).map((_, at) => positions[3 * loose[(at / 3) | 0] + (at % 3)])
  const tree = new BoxTree(points, { points: true })
  const rounding = roundingGap(mesh)
  let [welded, gap] = [0, 0]
  loose.forEach((vertex, item) => {
    let reach = (1 + 1e-9) * (distance ?? Math.min(rounding, SHARE_OF_EDGE * longest[vertex]))
    const visit = (near: number): number => {
      if (near < item && into[loose[near]] === loose[near]) {
        into[vertex] = loose[near]
        reach = edgeLength(positions, vertex, loose[near])
      }
      return reach ** 2
    }
    tree.nearest(points[3 * item], points[3 * item + 1], points[3 * item + 2], reach ** 2, visit, item)
    if (into[vertex] !== vertex) [welded, gap] = [welded + 1, Math.max(gap, reach)]
  })
  return merged({ ...seamless, welded, gap }, into)
}

/**
 * The mesh as its author meant it. Borders are welded where they meet within `distance`, or by default within rounding.
 * Vertices that already have faces all round are never merged, so closed bodies that touch stay apart.
 */
export function closeSeams(given: Mesh, distance?: number): Seamless {
  const mesh = new HalfedgeMesh(given)
  const indexOf = new Uint32Array(given.positions.length / 3)
  for (let vertex = 0; vertex < indexOf.length; vertex++) indexOf[vertex] = vertex
  const seamless = { mesh, indexOf, welded: 0, gap: 0 }
  const { flags, count } = borderVertices(mesh)
  if (count === 0 && !mesh.twin.includes(ABSENT)) return seamless
  return nearPlaces(merged(seamless, equalPlaces(mesh, flags)), distance)
}
