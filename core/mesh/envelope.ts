import type { Mesh } from '../geometry/shapes.ts'
import type { BoxTree } from '../numeric/box-tree.ts'
import { squareToTriangle } from './distance.ts'
import { triangleTree } from './triangle-tree.ts'

/** An edge is halved at most this often to prove that it stays near. */
const DEEPEST = 9

/**
 * Keeps a mesh that is being decimated within a distance of the given one, both ways. Each given vertex belongs to a
 * face that is near enough to it. Each new edge is proved near the given mesh along its whole length.
 */
export class Envelope {
  /** The given vertices of face f are `first[f]`, `next[first[f]]`, and so on to −1. */
  private readonly first: Int32Array
  private readonly next: Int32Array
  /** For each vertex, a given face near it. */
  private readonly anchors: Int32Array
  private readonly tree: BoxTree
  /** Pairs of a given vertex and the face that it will go to. */
  private readonly moves: number[] = []
  private readonly query = new Float64Array(3)
  private nearest = 0
  private anchor = 0
  private limit = 0

  /** `allowances` holds the distance allowed about each given vertex. */
  constructor(
    private readonly given: Mesh,
    private readonly mesh: Mesh,
    private readonly allowances: Float64Array,
  ) {
    this.first = new Int32Array(given.triangles.length / 3).fill(-1)
    this.next = new Int32Array(allowances.length)
    this.anchors = new Int32Array(allowances.length).fill(-1)
    this.tree = triangleTree(given)
    given.triangles.forEach((vertex, corner) => {
      if (this.anchors[vertex] < 0) this.attach(vertex, (this.anchors[vertex] = (corner / 3) | 0))
    })
  }

  /**
   * Whether a collapse that has been tried out on the mesh keeps it near. Of the faces that it changes, the first `kept`
   * remain. `vertex` is the merged one, and `ring` the far ends of its new edges.
   */
  admits(faces: number[], kept: number, vertex: number, ring: number[]): boolean {
    const { given, mesh, moves, allowances } = this
    let count = 0
    this.limit = Infinity
    for (let index = 0; index < faces.length; index++) {
      let home = index < kept ? index : 0
      for (let point = this.first[faces[index]]; point >= 0; point = this.next[point]) {
        const x = given.positions[3 * point]
        const y = given.positions[3 * point + 1]
        const z = given.positions[3 * point + 2]
        let tries = kept
        while (tries > 0 && squareToTriangle(mesh, faces[home], x, y, z) > allowances[point] ** 2) {
          home = (home + 1) % kept
          tries--
        }
        if (tries === 0) return false
        moves[count++] = point
        moves[count++] = faces[home]
        this.limit = Math.min(this.limit, allowances[point])
      }
    }
    moves[count] = -1
    this.limit = Math.min(this.limit, allowances[vertex])
    const { positions } = mesh
    const [x, y, z] = [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]]
    if (!this.reaches(x, y, z, this.anchors[vertex])) return false
    const anchor = (this.anchor = this.nearest)
    for (const end of ring) {
      const [toX, toY, toZ] = [positions[3 * end], positions[3 * end + 1], positions[3 * end + 2]]
      if (!this.holds(x, y, z, anchor, toX, toY, toZ, this.anchors[end], DEEPEST)) return false
    }
    for (let index = 0; index < kept; index++) if (!this.holdsCentre(faces[index])) return false
    return true
  }

  /** Carries out the collapse that was admitted last. */
  accept(faces: number[], vertex: number): void {
    const { moves } = this
    for (const face of faces) this.first[face] = -1
    for (let at = 0; moves[at] >= 0; at += 2) this.attach(moves[at], moves[at + 1])
    this.anchors[vertex] = this.anchor
  }

  private attach(point: number, face: number): void {
    this.next[point] = this.first[face]
    this.first[face] = point
  }

  private holdsCentre(face: number): boolean {
    const { positions, triangles } = this.mesh
    const [a, b, c] = [3 * triangles[3 * face], 3 * triangles[3 * face + 1], 3 * triangles[3 * face + 2]]
    const x = (positions[a] + positions[b] + positions[c]) / 3
    const y = (positions[a + 1] + positions[b + 1] + positions[c + 1]) / 3
    const z = (positions[a + 2] + positions[b + 2] + positions[c + 2]) / 3
    const square = this.limit ** 2
    return squareToTriangle(this.given, this.anchor, x, y, z) <= square || this.reaches(x, y, z, this.anchor)
  }

  /** Whether a given face is within the limit of a point. Leaves the first that it finds in `nearest`. */
  private reaches(x: number, y: number, z: number, hint: number): boolean {
    const { query } = this
    query[0] = x
    query[1] = y
    query[2] = z
    this.nearest = -1
    this.tree.nearest(x, y, z, this.limit ** 2, this.visit, hint)
    return this.nearest >= 0
  }

  private readonly visit = (face: number): number => {
    const { query } = this
    if (squareToTriangle(this.given, face, query[0], query[1], query[2]) > this.limit ** 2) return this.limit ** 2
    this.nearest = face
    return 0
  }

  /**
   * Whether a segment stays within the limit, given a face within it of each end. The distance from a face is convex,
   * so a face that is near both ends is near all between them; so are two that are both near the middle.
   */
  private holds(
    ax: number,
    ay: number,
    az: number,
    a: number,
    bx: number,
    by: number,
    bz: number,
    b: number,
    depth: number,
  ): boolean {
    const { given } = this
    if (a === b || depth === 0) return true
    const x = (ax + bx) / 2
    const y = (ay + by) / 2
    const z = (az + bz) / 2
    const isNearA = squareToTriangle(given, a, x, y, z) <= this.limit ** 2
    const isNearB = squareToTriangle(given, b, x, y, z) <= this.limit ** 2
    if (isNearA && isNearB) return true
    if (!isNearA && !isNearB && !this.reaches(x, y, z, a)) return false
    const middle = isNearA ? a : isNearB ? b : this.nearest
    return (
      this.holds(ax, ay, az, a, x, y, z, middle, depth - 1) && this.holds(x, y, z, middle, bx, by, bz, b, depth - 1)
    )
  }
}
