import type { Mesh } from '../geometry/shapes.ts'
import { BoxTree } from '../numeric/box-tree.ts'

/** A box tree whose items are the triangles of a mesh. */
export function triangleTree({ positions, triangles }: Pick<Mesh, 'positions' | 'triangles'>): BoxTree {
  const boxes = new Float64Array(2 * triangles.length)
  for (let at = 0; at < triangles.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * triangles[at] + axis]
      const b = positions[3 * triangles[at + 1] + axis]
      const c = positions[3 * triangles[at + 2] + axis]
      boxes[2 * at + axis] = Math.min(a, b, c)
      boxes[2 * at + 3 + axis] = Math.max(a, b, c)
    }
  }
  return new BoxTree(boxes)
}
