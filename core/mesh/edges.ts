/**
 * The edges of a mesh. Half-edge h runs from the corner `triangles[h]` to the next corner of triangle ⌊h / 3⌋.
 * A triangle that repeats a vertex has no edges.
 */
export interface Edges {
  count: number
  /** The edge of each half-edge, or −1. */
  edgeOf: Int32Array
  /** For each edge, one of its half-edges. */
  first: Uint32Array
  /** For each edge, how many triangles meet there. */
  uses: Uint32Array
  /** For each half-edge, the other one where exactly two triangles meet; otherwise −1. */
  twin: Int32Array
}

export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1)
export const faceOf = (corner: number): number => (corner / 3) | 0

export function repeatsVertex(triangles: Uint32Array, face: number): boolean {
  const at = 3 * face
  return (
    triangles[at] === triangles[at + 1] ||
    triangles[at + 1] === triangles[at + 2] ||
    triangles[at] === triangles[at + 2]
  )
}

/** Finds the edges in linear time, however many meet at a vertex. Triangles meet only where they share indices. */
export function edgesOf(triangles: Uint32Array, vertexCount: number): Edges {
  // Chain the half-edges by their lower vertex.
  const head = new Int32Array(vertexCount).fill(-1)
  const link = new Int32Array(triangles.length)
  for (let face = triangles.length / 3 - 1; face >= 0; face--) {
    if (repeatsVertex(triangles, face)) continue
    for (let half = 3 * face; half < 3 * face + 3; half++) {
      const low = Math.min(triangles[half], triangles[nextCorner(half)])
      link[half] = head[low]
      head[low] = half
    }
  }
  const edgeOf = new Int32Array(triangles.length).fill(-1)
  const twin = new Int32Array(triangles.length).fill(-1)
  const first = new Uint32Array(triangles.length)
  const uses = new Uint32Array(triangles.length)
  const latestEdgeTo = new Int32Array(vertexCount).fill(-1)
  let count = 0
  for (let low = 0; low < vertexCount; low++) {
    const firstHere = count
    for (let half = head[low]; half >= 0; half = link[half]) {
      const high = Math.max(triangles[half], triangles[nextCorner(half)])
      if (latestEdgeTo[high] < firstHere) {
        first[count] = half
        latestEdgeTo[high] = count++
      }
      const edge = (edgeOf[half] = latestEdgeTo[high])
      const other = first[edge]
      if (++uses[edge] === 2) {
        twin[half] = other
        twin[other] = half
      } else if (uses[edge] === 3) twin[other] = twin[twin[other]] = -1
    }
  }
  return { count, edgeOf, first: first.subarray(0, count), uses: uses.subarray(0, count), twin }
}
