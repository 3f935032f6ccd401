import type { Mesh } from '../../geometry/shapes.ts'
import { addScaled, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { EditableMesh } from '../../mesh/editable.ts'
import { ABSENT } from '../../mesh/halfedge.ts'

const keyOf = (a: number, b: number): number => Math.min(a, b) * 2 ** 26 + Math.max(a, b)

/** A mesh whose edits keep track of the edges that lie along its borders and creases. */
export class LinedMesh extends EditableMesh {
  private readonly lineOfEdge = new Map<number, number>()
  /** The neighbours along lines of each vertex that has any. */
  readonly along = new Map<number, number[]>()

  constructor(
    mesh: Pick<Mesh, 'positions' | 'triangles'>,
    readonly corners: Set<number>,
    twins?: Int32Array,
  ) {
    super(mesh, twins)
  }

  point(vertex: number): Vector {
    return vectorAt(this.positions, vertex)
  }

  /** The line that joins two vertices, or −1. */
  lineBetween(a: number, b: number): number {
    return this.along.has(a) ? (this.lineOfEdge.get(keyOf(a, b)) ?? -1) : -1
  }

  lineOf(half: number): number {
    return this.lineBetween(this.triangles[half], this.target(half))
  }

  mark(a: number, b: number, line: number): void {
    this.lineOfEdge.set(keyOf(a, b), line)
    this.along.set(a, [...(this.along.get(a) ?? []), b]).set(b, [...(this.along.get(b) ?? []), a])
  }

  private unmark(a: number, b: number): void {
    this.lineOfEdge.delete(keyOf(a, b))
    for (const end of [a, b]) {
      const rest = this.along.get(end)!.filter((other) => other !== a + b - end)
      if (rest.length > 0) this.along.set(end, rest)
      else this.along.delete(end)
    }
  }

  /** Whether the lines let a vertex merge into a neighbour: it is on none, or it slides along its own. */
  maySlide(from: number, to: number): boolean {
    const ends = this.along.get(from)
    if (!ends) return true
    return ends.length === 2 && ends.includes(to) && !this.corners.has(from) && this.lineBetween(ends[0], ends[1]) < 0
  }

  /** Merges a vertex into the other end of one of its edges. */
  merge(half: number, from: number, point: ArrayLike<number>): number {
    const [start, end] = [this.triangles[half], this.target(half)]
    const to = start + end - from
    const marks = [from, to].flatMap((vertex) =>
      (this.along.get(vertex) ?? []).flatMap((other) => (other === start || other === end ? [] : [[vertex, other]])),
    )
    if (this.lineBetween(from, to) >= 0) this.unmark(from, to)
    // The survivor is always the half-edge's end, so it takes over the part of whichever vertex stays.
    for (const [vertex, other] of marks) {
      const line = this.lineBetween(vertex, other)
      this.unmark(vertex, other)
      this.mark(end, other, line)
    }
    if (this.corners.delete(start)) this.corners.add(end)
    this.collapse(half)
    this.positions.set(point, 3 * end)
    return end
  }

  /** Puts a vertex on an edge, by default in the middle. */
  cut(half: number, share = 0.5): number {
    const [a, b, line] = [this.triangles[half], this.target(half), this.lineOf(half)]
    const vertex = this.split(half, addScaled(this.point(a), subtract(this.point(b), this.point(a)), share))
    if (line >= 0) {
      this.unmark(a, b)
      this.mark(a, vertex, line)
      this.mark(vertex, b, line)
    }
    return vertex
  }

  squaredLength(half: number): number {
    const { positions } = this
    const a = 3 * this.triangles[half]
    const b = 3 * this.target(half)
    return (
      (positions[a] - positions[b]) ** 2 +
      (positions[a + 1] - positions[b + 1]) ** 2 +
      (positions[a + 2] - positions[b + 2]) ** 2
    )
  }

  /** Halves edges, the longest first, until none is longer than `longest`. */
  refine(longest: number): void {
    let square = 0
    for (let half = 0; half < 3 * this.faceCount; half++) square = Math.max(square, this.squaredLength(half))
    while (square > longest ** 2) {
      square = Math.max(longest ** 2, square / 1.5)
      for (let half = 0; half < 3 * this.faceCount; half++) if (this.squaredLength(half) > square) this.cut(half)
    }
  }

  /** A copy without the removed vertices and faces, and the new number of each vertex. */
  compacted(): { mesh: LinedMesh; numberOf: Int32Array } {
    const numberOf = new Int32Array(this.vertexCount).fill(-1)
    const kept: number[] = []
    for (let vertex = 0; vertex < this.vertexCount; vertex++)
      if (this.leaving[vertex] >= 0) numberOf[vertex] = kept.push(vertex) - 1
    const positions = new Float64Array(3 * kept.length).map(
      (_, at) => this.positions[3 * kept[(at / 3) | 0] + (at % 3)],
    )
    const triangles = this.triangles.filter((_, half) => this.twin[half] !== ABSENT).map((vertex) => numberOf[vertex])
    const mesh = new LinedMesh({ positions, triangles }, new Set([...this.corners].map((vertex) => numberOf[vertex])))
    for (const [a, ends] of this.along)
      for (const b of ends) if (a < b) mesh.mark(numberOf[a], numberOf[b], this.lineBetween(a, b))
    return { mesh, numberOf }
  }
}
