import type { Mesh } from '../geometry/shapes.ts'
import { withoutUnused } from './compact.ts'
import { ABSENT, BORDER, faceOf, HalfedgeMesh, nextCorner, previousCorner } from './halfedge.ts'

function grown<List extends Float64Array | Uint32Array | Int32Array>(list: List, length: number, filler = 0): List {
  const longer = new (list.constructor as new (length: number) => List)(length)
  longer.fill(filler, list.length).set(list)
  return longer
}

/**
 * A copy of a consistently wound manifold, such as `repairMesh` gives, to circulate and edit. Vertices and faces keep
 * their numbers. A split may replace the arrays with longer ones, whose spare faces are absent.
 */
export class EditableMesh extends HalfedgeMesh {
  /** For each vertex, a half-edge that leaves it: the one on the border if there is one, and −1 if it has no face. */
  leaving: Int32Array
  /** The numbers given out so far, those of removed vertices and faces included. */
  vertexCount: number
  faceCount: number
  private readonly rings: [number[], number[]] = [[], []]

  constructor({ positions, triangles }: Pick<Mesh, 'positions' | 'triangles'>, twins?: Int32Array) {
    super({ positions: positions.slice(), triangles: triangles.slice() }, twins?.slice())
    this.vertexCount = positions.length / 3
    this.faceCount = triangles.length / 3
    const leaving = (this.leaving = new Int32Array(this.vertexCount).fill(-1))
    for (let half = 0; half < triangles.length; half++) {
      const other = this.twin[half]
      if (other === BORDER || (other >= 0 && leaving[triangles[half]] < 0)) leaving[triangles[half]] = half
    }
  }

  /** The next half-edge anticlockwise out of the same vertex, or BORDER. */
  turn(half: number): number {
    return this.twin[previousCorner(half)]
  }

  isOnBorder(vertex: number): boolean {
    return this.twin[this.leaving[vertex]] === BORDER
  }

  /** The half-edges out of a vertex, anticlockwise: one for each of its faces. */
  outgoing(vertex: number, out: number[] = []): number[] {
    const first = this.leaving[vertex]
    let count = 0
    for (let half = first; half >= 0 && (count === 0 || half !== first); half = this.turn(half)) out[count++] = half
    while (out.length > count) out.pop()
    return out
  }

  /** The neighbours of a vertex, anticlockwise. */
  neighbours(vertex: number, out: number[] = []): number[] {
    const last = this.outgoing(vertex, out).at(-1)
    for (let index = 0; index < out.length; index++) out[index] = this.target(out[index])
    if (last !== undefined && this.turn(last) < 0) out.push(this.triangles[previousCorner(last)])
    return out
  }

  /** Whether collapsing an edge keeps the topology: the link condition of Dey, Edelsbrunner, Guha and Nekhayev. */
  canCollapse(half: number): boolean {
    const { triangles, twin, rings } = this
    const other = twin[half]
    if (other === ABSENT) return false
    if (other >= 0 && this.isOnBorder(triangles[half]) && this.isOnBorder(this.target(half))) return false
    if (twin[nextCorner(half)] < 0 && twin[previousCorner(half)] < 0) return false
    const here = this.neighbours(triangles[half], rings[0])
    const there = this.neighbours(this.target(half), rings[1])
    let shared = 0
    for (const vertex of here) if (there.includes(vertex)) shared++
    if (other < 0) return shared === 1
    const isTetrahedron = here.length === 3 && there.length === 3
    return shared === 2 && !(isTetrahedron && !this.isOnBorder(triangles[half]) && !this.isOnBorder(this.target(half)))
  }

  /** Merges one end of an edge, by default its start, into the other, and removes the faces along it. Nothing moves. */
  collapse(half: number, from = this.triangles[half]): void {
    const { triangles, twin, leaving } = this
    const [to, other] = [triangles[half] + this.target(half) - from, twin[half]]
    for (const out of this.outgoing(from, this.rings[0])) triangles[out] = to
    leaving[from] = -1
    const left = this.removeFace(half)
    const right = other >= 0 ? this.removeFace(other) : -1
    for (let corner = 0; corner < 3; corner++) {
      // Each remaining neighbour of a removed face holds the two vertices that may have left by it.
      this.leaveBy(3 * faceOf(left) + corner)
      if (right >= 0) this.leaveBy(3 * faceOf(right) + corner)
    }
  }

  /** Removes the face along a border edge, whose far corner must not be on a border. */
  dropBorderFace(half: number): void {
    const sides = [this.twin[nextCorner(half)], this.twin[previousCorner(half)]]
    this.removeFace(half)
    for (const side of sides) this.twin[(this.leaving[this.triangles[side]] = side)] = BORDER
  }

  canFlip(half: number): boolean {
    const other = this.twin[half]
    if (other < 0) return false
    const [left, right] = [this.triangles[previousCorner(half)], this.triangles[previousCorner(other)]]
    return left !== right && !this.neighbours(left, this.rings[0]).includes(right)
  }

  /** Turns an edge to join the two vertices across it. The half-edge before `half` in its face is then the new edge. */
  flip(half: number): void {
    const { triangles, twin, leaving } = this
    const other = twin[half]
    const [before, otherBefore] = [previousCorner(half), previousCorner(other)]
    const [a, b] = [triangles[half], triangles[other]]
    const [outer, otherOuter] = [twin[before], twin[otherBefore]]
    triangles[half] = triangles[otherBefore]
    triangles[other] = triangles[before]
    this.link(half, otherOuter)
    this.link(other, outer)
    this.link(before, otherBefore)
    if (leaving[a] === half) leaving[a] = nextCorner(other)
    if (leaving[b] === other) leaving[b] = nextCorner(half)
    if (leaving[triangles[before]] === before) leaving[triangles[before]] = other
    if (leaving[triangles[otherBefore]] === otherBefore) leaving[triangles[otherBefore]] = half
  }

  /** Puts a new vertex on an edge, and returns it. `half` then ends there. */
  split(half: number, point: ArrayLike<number>): number {
    const other = this.twin[half]
    const vertex = this.addVertex(point)
    const rest = (this.leaving[vertex] = this.splitSide(half, vertex))
    if (other >= 0) {
      this.link(half, this.splitSide(other, vertex))
      this.link(other, rest)
    }
    return vertex
  }

  /** Puts a new vertex within a face, which makes three of it, and returns the vertex. */
  splitFace(face: number, point: ArrayLike<number>): number {
    const vertex = this.addVertex(point)
    const [a, b] = [this.triangles[3 * face], this.triangles[3 * face + 1]]
    const outer = this.twin[3 * face]
    const rest = (this.leaving[vertex] = this.splitSide(3 * face, vertex))
    const added = this.addFace(a, b, vertex)
    this.link(added, outer)
    this.link(added + 1, rest)
    this.link(added + 2, 3 * face)
    if (this.leaving[a] === 3 * face) this.leaving[a] = added
    return vertex
  }

  /** The faces that remain and the vertices that they use, in their order. */
  toMesh(): Mesh {
    return withoutUnused(this, (face) => this.twin[3 * face] !== ABSENT)
  }

  private link(half: number, other: number): void {
    this.twin[half] = other
    if (other >= 0) this.twin[other] = half
  }

  /** Joins the two other sides of the face along a collapsed edge. Returns a half-edge of the joined edge. */
  private removeFace(half: number): number {
    const [after, before] = [this.twin[nextCorner(half)], this.twin[previousCorner(half)]]
    if (after >= 0) this.twin[after] = before
    if (before >= 0) this.twin[before] = after
    for (let corner = 3 * faceOf(half); corner < 3 * faceOf(half) + 3; corner++) {
      this.twin[corner] = ABSENT
      this.triangles[corner] = 0
    }
    return Math.max(after, before)
  }

  /** Makes a vertex leave by this half-edge, or by the border if turning clockwise reaches it. */
  private leaveBy(first: number): void {
    const { twin } = this
    let half = first
    while (twin[half] >= 0 && nextCorner(twin[half]) !== first) half = nextCorner(twin[half])
    this.leaving[this.triangles[first]] = half
  }

  /** Cuts a face from a vertex on one side to the far corner. Returns the second part of that side, on the border. */
  private splitSide(half: number, vertex: number): number {
    const [after, end] = [nextCorner(half), this.target(half)]
    const added = this.addFace(vertex, end, this.triangles[previousCorner(half)])
    this.triangles[after] = vertex
    this.link(added + 1, this.twin[after])
    this.link(added + 2, after)
    this.twin[added] = BORDER
    if (this.leaving[end] === after) this.leaving[end] = added + 1
    return added
  }

  private addVertex(point: ArrayLike<number>): number {
    if (this.vertexCount === this.leaving.length) {
      this.leaving = grown(this.leaving, Math.ceil(1.5 * this.vertexCount) + 8, -1)
      this.positions = grown(this.positions, 3 * this.leaving.length)
    }
    this.positions.set(point, 3 * this.vertexCount)
    return this.vertexCount++
  }

  /** Returns its first half-edge. */
  private addFace(a: number, b: number, c: number): number {
    const at = 3 * this.faceCount++
    if (at === this.twin.length) {
      this.twin = grown(this.twin, 3 * Math.ceil(1.5 * this.faceCount + 8), ABSENT)
      this.triangles = grown(this.triangles, this.twin.length)
    }
    this.triangles.set([a, b, c], at)
    return at
  }
}
