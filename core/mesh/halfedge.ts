import type { Mesh } from '../geometry/shapes.ts'

/** Half-edge h runs from the vertex `triangles[h]` to the next corner of face ⌊h / 3⌋. It also names that corner. */
export const nextCorner = (half: number): number => (half % 3 === 2 ? half - 2 : half + 1)
export const previousCorner = (half: number): number => (half % 3 === 0 ? half + 2 : half - 1)
export const faceOf = (half: number): number => (half / 3) | 0

/** In place of a twin: the edge has no other face. */
export const BORDER = -1
/** In place of a twin: the face repeats a vertex or was removed, and has no edges. */
export const ABSENT = -2
/** In place of a twin where three or more faces meet: this, less the edge's lowest half-edge. */
export const CROWDED = -3

/**
 * The halfedge mesh, as a corner table: the triangles, and one twin for each half-edge. It takes any triangles, in
 * linear time, and shares their arrays. Faces meet only where they share indices; twins may disagree in winding.
 */
export class HalfedgeMesh implements Mesh {
  readonly type = 'mesh'
  positions: Float64Array
  triangles: Uint32Array
  /** For each half-edge, the other one where exactly two faces meet; else BORDER, ABSENT, or CROWDED and below. */
  twin: Int32Array

  constructor({ positions, triangles }: Pick<Mesh, 'positions' | 'triangles'>, twins?: Int32Array) {
    this.positions = positions
    this.triangles = triangles
    const twin = (this.twin = twins ?? new Int32Array(triangles.length).fill(ABSENT))
    if (twins) return
    // Until they are paired, `twin` chains the half-edges that have the same lower vertex, in rising order.
    const head = new Int32Array(positions.length / 3).fill(-1)
    for (let at = triangles.length - 3; at >= 0; at -= 3) {
      const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]]
      if (a === b || b === c || c === a) continue
      for (let half = at + 2; half >= at; half--) {
        const low = Math.min(triangles[half], triangles[nextCorner(half)])
        twin[half] = head[low]
        head[low] = half
      }
    }
    const [reachedFrom, reachedBy] = [new Int32Array(head.length).fill(-1), new Int32Array(head.length)]
    for (let low = 0; low < head.length; low++) {
      for (let half = head[low], following; half >= 0; half = following) {
        following = twin[half]
        const high = Math.max(triangles[half], triangles[nextCorner(half)])
        const first = reachedBy[high]
        if (reachedFrom[high] !== low) {
          reachedFrom[high] = low
          twin[(reachedBy[high] = half)] = BORDER
        } else if (twin[first] === BORDER) twin[(twin[half] = first)] = half
        else {
          if (twin[first] >= 0) twin[twin[first]] = CROWDED - first
          twin[half] = twin[first] = CROWDED - first
        }
      }
    }
  }

  /** The vertex at which a half-edge ends. */
  target(half: number): number {
    return this.triangles[nextCorner(half)]
  }

  /** The lowest half-edge along the same edge, which names that edge; −1 if the face is absent. */
  edgeOf(half: number): number {
    const other = this.twin[half]
    return other >= 0 ? Math.min(half, other) : other === BORDER ? half : other === ABSENT ? -1 : CROWDED - other
  }

  /** Every edge once, by its lowest half-edge. */
  edges(): Uint32Array {
    const edges = new Uint32Array(this.twin.length)
    let count = 0
    for (let half = 0; half < edges.length; half++) if (this.edgeOf(half) === half) edges[count++] = half
    return edges.subarray(0, count)
  }

  /** The neighbours of vertex v, over all its fans, are `list[starts[v] … starts[v + 1]]`. */
  adjacency(): { starts: Uint32Array; list: Uint32Array } {
    const { triangles } = this
    const edges = this.edges()
    const starts = new Uint32Array(this.positions.length / 3 + 1)
    for (const half of edges) {
      starts[triangles[half]]++
      starts[this.target(half)]++
    }
    for (let vertex = 1; vertex < starts.length; vertex++) starts[vertex] += starts[vertex - 1]
    const list = new Uint32Array(2 * edges.length)
    for (const half of edges) {
      list[--starts[triangles[half]]] = this.target(half)
      list[--starts[this.target(half)]] = triangles[half]
    }
    return { starts, list }
  }
}
