import type { Mesh } from '../geometry/shapes.ts'

/** A hierarchy of boxes over the triangles of a mesh, in flat arrays. Node 0 is the root. */
interface TriangleTree {
  /** Six numbers a node: its lowest corner, then its highest. */
  boxes: Float64Array
  /** For a leaf, where its triangles start in `order`. Otherwise its first child; the second is the next node. */
  starts: Uint32Array
  /** The number of triangles of a leaf, and 0 for any other node. */
  sizes: Uint8Array
  order: Uint32Array
}

const LEAF_SIZE = 6
/** Below this depth nodes are halved by count, which bounds the depth however the triangles are spread. */
const SPATIAL_DEPTH = 64
const MOST_DEPTH = SPATIAL_DEPTH + 32

function triangleTree({ positions, triangles }: Mesh): TriangleTree {
  const count = triangles.length / 3
  const order = new Uint32Array(count)
  // Thrice the centroids, kept in the order of `order` so that each pass reads memory in sequence.
  const centres = [0, 1, 2].map((axis) => {
    const sums = new Float64Array(count)
    for (let face = 0; face < count; face++) {
      order[face] = face
      for (let corner = 3 * face; corner < 3 * face + 3; corner++) sums[face] += positions[3 * triangles[corner] + axis]
    }
    return sums
  })
  const starts = new Uint32Array(2 * count + 1)
  const sizes = new Uint8Array(2 * count + 1)
  let nodes = 1

  /** Puts first the triangles whose centres lie in the lower half of their longest extent. */
  function partition(from: number, to: number): number {
    let [keys, extent, middle] = [centres[0], -1, 0]
    for (const values of centres) {
      let low = values[from]
      let high = low
      for (let at = from + 1; at < to; at++) {
        if (values[at] < low) low = values[at]
        else if (values[at] > high) high = values[at]
      }
      if (high - low > extent) [keys, extent, middle] = [values, high - low, (low + high) / 2]
    }
    let split = from
    for (let last = to - 1; ;) {
      while (split <= last && keys[split] < middle) split++
      while (split <= last && !(keys[last] < middle)) last--
      if (split > last) return split
      const face = order[split]
      order[split] = order[last]
      order[last] = face
      for (let axis = 0; axis < 3; axis++) {
        const value = centres[axis][split]
        centres[axis][split] = centres[axis][last]
        centres[axis][last] = value
      }
    }
  }

  function build(node: number, from: number, to: number, depth: number): void {
    if (to - from <= LEAF_SIZE) {
      starts[node] = from
      sizes[node] = to - from
      return
    }
    let split = depth < SPATIAL_DEPTH ? partition(from, to) : from
    if (split === from || split === to) split = (from + to) >>> 1
    const child = (starts[node] = nodes)
    nodes += 2
    build(child, from, split, depth + 1)
    build(child + 1, split, to, depth + 1)
  }
  build(0, 0, count, 0)

  const boxes = new Float64Array(6 * nodes)
  for (let node = nodes - 1; node >= 0 && count > 0; node--) {
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity
      let high = -Infinity
      for (let at = starts[node]; at < starts[node] + sizes[node]; at++) {
        for (let corner = 3 * order[at]; corner < 3 * order[at] + 3; corner++) {
          low = Math.min(low, positions[3 * triangles[corner] + axis])
          high = Math.max(high, positions[3 * triangles[corner] + axis])
        }
      }
      const child = 6 * starts[node] + axis
      boxes[6 * node + axis] = sizes[node] ? low : Math.min(boxes[child], boxes[child + 6])
      boxes[6 * node + 3 + axis] = sizes[node] ? high : Math.max(boxes[child + 3], boxes[child + 9])
    }
  }
  return { boxes, starts: starts.slice(0, nodes), sizes: sizes.slice(0, nodes), order }
}

/**
 * Calls `visit` for the triangles in every box whose squared distance from the point is under `reach`, near boxes
 * first. `visit` returns the reach from then on.
 */
export type TriangleSearch = (x: number, y: number, z: number, reach: number, visit: (face: number) => number) => void

export function triangleSearch(mesh: Mesh): TriangleSearch {
  const { boxes, starts, sizes, order } = triangleTree(mesh)
  const stack = new Uint32Array(MOST_DEPTH + 2)
  const stackSquares = new Float64Array(MOST_DEPTH + 2)

  function squareToBox(node: number, x: number, y: number, z: number): number {
    const at = 6 * node
    const dx = x < boxes[at] ? boxes[at] - x : x > boxes[at + 3] ? x - boxes[at + 3] : 0
    const dy = y < boxes[at + 1] ? boxes[at + 1] - y : y > boxes[at + 4] ? y - boxes[at + 4] : 0
    const dz = z < boxes[at + 2] ? boxes[at + 2] - z : z > boxes[at + 5] ? z - boxes[at + 5] : 0
    return dx * dx + dy * dy + dz * dz
  }

  return (x, y, z, reach, visit) => {
    stack[0] = stackSquares[0] = 0
    for (let top = 1; top > 0;) {
      const node = stack[--top]
      if (stackSquares[top] >= reach) continue
      const first = starts[node]
      for (let at = first; at < first + sizes[node]; at++) reach = visit(order[at])
      if (sizes[node] > 0) continue
      const left = squareToBox(first, x, y, z)
      const right = squareToBox(first + 1, x, y, z)
      stack[top] = left < right ? first + 1 : first
      stackSquares[top++] = left < right ? right : left
      stack[top] = left < right ? first : first + 1
      stackSquares[top++] = left < right ? left : right
    }
  }
}
