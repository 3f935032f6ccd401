/** Pairs the triangles of a coarse mesh where that makes good quadrilaterals. */
import { add, addScaled, angleBetween, cross, dot, normalize, subtract, type Vector } from '../../geometry/vector.ts'
import { faceOf, nextCorner, previousCorner } from '../../mesh/halfedge.ts'
import { seededRandom } from '../../numeric/random.ts'
import type { LinedMesh } from './lined-mesh.ts'

/** The widest angle of a polygon. */
const WIDEST = 2.6

function angleAt(mesh: LinedMesh, half: number): number {
  const [here, next, back] = [half, nextCorner(half), previousCorner(half)].map((at) => mesh.point(mesh.triangles[at]))
  return angleBetween(subtract(next, here), subtract(back, here))
}

function normalOf(mesh: LinedMesh, half: number): Vector {
  const [a, b, c] = [half, nextCorner(half), previousCorner(half)].map((at) => mesh.point(mesh.triangles[at]))
  return normalize(cross(subtract(b, a), subtract(c, a)))
}

/** One face cannot span both ways of a smooth line, nor a very wide corner. */
function splitEars(mesh: LinedMesh): void {
  for (let half = 0; half < 3 * mesh.faceCount; half++) {
    if (mesh.lineOf(half) < 0 || mesh.lineOf(previousCorner(half)) < 0) continue
    if (mesh.corners.has(mesh.triangles[half]) && angleAt(mesh, half) < WIDEST) continue
    const across = nextCorner(half)
    if (mesh.lineOf(across) < 0) mesh.cut(across)
    else {
      const corners = [half, across, previousCorner(half)].map((at) => mesh.point(mesh.triangles[at]))
      mesh.splitFace(
        faceOf(half),
        corners.reduce((sum, corner) => addScaled(sum, corner, 1 / 3), [0, 0, 0]),
      )
    }
  }
}

/** For each face, its half-edge toward the face that it is paired with, or −1. */
function pairTriangles(mesh: LinedMesh, worth: (half: number, normal: Vector) => number): Int32Array {
  const { triangles, twin, faceCount } = mesh
  const gains = new Float64Array(3 * faceCount).map((_, half) => {
    const other = twin[half]
    if (other < 0 || mesh.lineOf(half) >= 0) return -Infinity
    const angles = [half, other].flatMap((own) => [
      angleAt(mesh, own) + angleAt(mesh, nextCorner(twin[own])),
      angleAt(mesh, previousCorner(own)),
    ])
    const normals = [normalOf(mesh, half), normalOf(mesh, other)]
    const bend = angleBetween(normals[0], normals[1])
    const isEar = [half, other].some(
      (own) =>
        !mesh.corners.has(triangles[own]) &&
        mesh.lineOf(previousCorner(own)) >= 0 &&
        mesh.lineOf(nextCorner(twin[own])) >= 0,
    )
    if (isEar || Math.max(...angles) > WIDEST || bend > 1.5) return -Infinity
    const skew = angles.reduce((sum, angle) => sum + (angle - Math.PI / 2) ** 2, 0)
    return worth(half, normalize(add(normals[0], normals[1]))) - 0.6 * skew - 0.8 * bend ** 2
  })
  const mate = new Int32Array(faceCount).fill(-1)
  const valence = new Int32Array(mesh.vertexCount)
  for (let half = 0; half < 3 * faceCount; half++) valence[triangles[half]]++
  const regular = valence.map((_, vertex) => (mesh.corners.has(vertex) ? 0 : mesh.isOnBorder(vertex) ? 2 : 4))
  const crowding = (vertex: number): number =>
    valence[vertex] < 3 && regular[vertex] === 4
      ? 1e3
      : regular[vertex]
        ? 0.25 * (valence[vertex] - regular[vertex]) ** 2
        : 0
  /** Joins or parts the faces along an edge, and gives the gain. */
  const toggle = (half: number): number => {
    const way = mate[faceOf(half)] === half ? -1 : 1
    let gain = way * gains[half]
    for (const own of [half, twin[half]]) {
      mate[faceOf(own)] = way > 0 ? own : -1
      gain += crowding(triangles[own])
      valence[triangles[own]] -= way
      gain -= crowding(triangles[own])
    }
    return gain
  }
  // Annealing. A move joins two faces, and lets one that it orphans join another in turn.
  const random = seededRandom(faceCount)
  for (let move = 0, moves = 400 * faceCount; move < moves; move++) {
    const done: number[] = []
    let gain = 0
    for (let face = Math.floor(random() * faceCount), links = 1 + (move % 6); links > 0; links--) {
      const half = 3 * face + Math.floor(3 * random())
      if (gains[half] === -Infinity || mate[face] === half) break
      const [own, theirs] = [mate[face], mate[faceOf(twin[half])]]
      for (const edge of [own, theirs, half]) {
        if (edge < 0) continue
        gain += toggle(edge)
        done.push(edge)
      }
      if (theirs < 0) break
      face = faceOf(twin[theirs])
    }
    if (gain < 1.5 * (1 - move / moves) ** 2 * Math.log(random())) done.reverse().forEach(toggle)
  }
  return mate
}

/**
 * Each polygon as its half-edges. `eagerness` is the worth of a pair, against the faults of its shape. `spread(vertex)` is the matrix Σ n nᵀ of the scan's normals about a vertex, as six numbers.
 * Its axes are the directions of curvature, and an edge that is oblique to them is the better one to remove.
 */
export function polygonsOf(
  mesh: LinedMesh,
  spread: (vertex: number) => ArrayLike<number> | undefined,
  eagerness: number,
): number[][] {
  splitEars(mesh)
  const { triangles, twin } = mesh
  const mate = pairTriangles(mesh, (half, normal) => {
    const along = normalize(subtract(mesh.point(mesh.target(half)), mesh.point(triangles[half])))
    const across = cross(normal, along)
    const form = (a: Vector, b: Vector): number =>
      [triangles[half], mesh.target(half)].reduce((sum, vertex) => {
        const m = spread(vertex)
        return m
          ? sum + dot(a, [dot([m[0], m[1], m[2]], b), dot([m[1], m[3], m[4]], b), dot([m[2], m[4], m[5]], b)])
          : sum
      }, 0)
    return eagerness + 2 * ((2 * form(along, across)) / (form(along, along) + form(across, across) || 1)) ** 2
  })
  return Array.from(mate).flatMap((half, face) => {
    if (half < 0) return [[3 * face, 3 * face + 1, 3 * face + 2]]
    return half < twin[half] ? [[half, twin[half]].flatMap((own) => [nextCorner(own), previousCorner(own)])] : []
  })
}
