/** Pairs the triangles of a coarse mesh where that makes good quadrilaterals. */
import { add, addScaled, angleBetween, cross, dot, normalize, subtract, type Vector } from '../../geometry/vector.ts'
import { faceOf, nextCorner, previousCorner } from '../../mesh/halfedge.ts'
import { seededRandom } from '../../numeric/random.ts'
import type { LinedMesh } from './lined-mesh.ts'

/** The widest angle of a polygon. */
const WIDEST = 2.6
const ROUNDS = 10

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
function pairTriangles(
  mesh: LinedMesh,
  worth: (half: number, normal: Vector) => number,
  start: number[],
  heat: number,
  random: () => number,
): Int32Array {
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
        ? 0.5 * (valence[vertex] - regular[vertex]) ** 2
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
  for (const half of start) if (gains[half] > -Infinity) toggle(half)
  for (let move = 0, moves = 120 * faceCount; move < moves; move++) {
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
    if (gain < heat * (1 - move / moves) ** 2 * Math.log(random())) done.reverse().forEach(toggle)
  }
  return mate
}

/** Flips an edge if its two faces lie nearly flat, both before and after. */
function flipped(mesh: LinedMesh, half: number): boolean {
  const [a, b, c, d] = [half, mesh.twin[half], previousCorner(half), previousCorner(mesh.twin[half])].map((at) =>
    mesh.point(mesh.triangles[at]),
  )
  const bend = (p: Vector, q: Vector, r: Vector, s: Vector): number =>
    angleBetween(cross(subtract(q, p), subtract(r, p)), cross(subtract(p, q), subtract(s, q)))
  if (Math.max(bend(a, b, c, d), bend(d, c, a, b)) > 0.6 || !mesh.canFlip(half)) return false
  mesh.flip(half)
  return true
}

/**
 * Each polygon as its half-edges. `eagerness` is the worth of a pair, against the faults of its shape. `spread(vertex)` is
 * the matrix Σ n nᵀ of the scan's normals about a vertex, as six numbers. Its axes are the directions of curvature, and an
 * edge that is oblique to them is the better one to remove.
 */
export function polygonsOf(
  mesh: LinedMesh,
  spread: (vertex: number) => ArrayLike<number> | undefined,
  eagerness: number,
): number[][] {
  splitEars(mesh)
  const { triangles, twin } = mesh
  const worth = (half: number, normal: Vector): number => {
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
  }
  const random = seededRandom(mesh.faceCount)
  let mate = pairTriangles(mesh, worth, [], 1.5, random)
  // A pair's diagonal can be flipped without changing it, and that opens other pairings.
  for (let round = ROUNDS - 1; round >= 0; round--) {
    const diagonals = Array.from(mate).filter((half) => half >= 0 && half < twin[half])
    const start = diagonals.map((half) => (random() < 0.5 && flipped(mesh, half) ? previousCorner(half) : half))
    mate = pairTriangles(mesh, worth, start, (0.8 * round) / ROUNDS, random)
  }
  return Array.from(mate).flatMap((half, face) => {
    if (half < 0) return [[3 * face, 3 * face + 1, 3 * face + 2]]
    return half < twin[half] ? [[half, twin[half]].flatMap((own) => [nextCorner(own), previousCorner(own)])] : []
  })
}
