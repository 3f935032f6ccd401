/** Gives a patch the density of the mesh around it, and the shape that bends least. */
import { add, angleBetween, cross, dot, norm, scale, subtract, vectorAt } from '../geometry/vector.ts'
import { SymmetricMatrix } from '../numeric/sparse-cholesky.ts'
import type { EditableMesh } from './editable.ts'
import { faceOf, nextCorner, previousCorner } from './halfedge.ts'
import { edgeLength } from './quality.ts'

/** The cotangent of the angle across from a half-edge. */
function cotangent({ positions, triangles }: EditableMesh, half: number): number {
  const apex = vectorAt(positions, triangles[previousCorner(half)])
  const [a, b] = [half, nextCorner(half)].map((corner) => subtract(vectorAt(positions, triangles[corner]), apex))
  return dot(a, b) / (norm(cross(a, b)) + 1e-12 * norm(a) * norm(b)) || 0
}

/** Flips the edges within a set of faces until each is Delaunay, starting from those of `from`. */
export function relax(mesh: EditableMesh, faces: Set<number>, from: Iterable<number> = faces): void {
  const waiting = [...from].flatMap((face) => [3 * face, 3 * face + 1, 3 * face + 2])
  for (let left = 2000 * waiting.length; left > 0 && waiting.length > 0; left--) {
    const half = waiting.pop() as number
    const other = mesh.twin[half]
    if (other < 0 || !faces.has(faceOf(other)) || cotangent(mesh, half) + cotangent(mesh, other) > -1e-9) continue
    if (!mesh.canFlip(half)) continue
    mesh.flip(half)
    waiting.push(half, nextCorner(half), other, nextCorner(other))
  }
}

/**
 * Splits the faces of a patch until they are as small as the edges of its rim, as Liepa does. In a large hole they
 * grow toward the middle. `sizes` holds the edge length at each vertex of the rim. Returns the new vertices.
 */
export function refine(mesh: EditableMesh, faces: Set<number>, sizes: Map<number, number>): number[] {
  const growth = 1 + Math.min(0.4, sizes.size / 1000)
  const most = 5000 + 50 * sizes.size
  const added: number[] = []
  for (let before = -1; before < added.length;) {
    before = added.length
    for (const face of [...faces]) {
      const corners = [0, 1, 2].map((corner) => mesh.triangles[3 * face + corner])
      const points = corners.map((vertex) => vectorAt(mesh.positions, vertex))
      const centre = add(points[0], scale(add(subtract(points[1], points[0]), subtract(points[2], points[0])), 1 / 3))
      const size = corners.reduce((sum, vertex) => sum + (sizes.get(vertex) ?? 0), 0) / 3
      const isLarge = points.every((point) => Math.SQRT2 * norm(subtract(point, centre)) > size)
      const isFlat = points.some(
        (point, at) => angleBetween(subtract(points[(at + 1) % 3], point), subtract(points[(at + 2) % 3], point)) > 3,
      )
      if (!isLarge || isFlat || added.length >= most) continue
      const vertex = mesh.splitFace(face, centre)
      sizes.set(vertex, growth * size)
      added.push(vertex)
      faces.add(mesh.faceCount - 2).add(mesh.faceCount - 1)
      relax(mesh, faces, [face, mesh.faceCount - 2, mesh.faceCount - 1])
    }
  }
  return added
}

/** The Laplacian at a vertex as weights on it and its neighbours, scaled so that its square is the bending there. */
function laplacian(mesh: EditableMesh, vertex: number): { vertices: number[]; weights: number[] } {
  const halves = mesh.outgoing(vertex)
  const vertices = halves.map((half) => mesh.target(half))
  // Held within bounds, so that a sliver on the rim can neither fold the patch nor pin it.
  const weights = halves.map((half) =>
    Math.min(20, Math.max(0.02, cotangent(mesh, half) + cotangent(mesh, mesh.twin[half] < 0 ? half : mesh.twin[half]))),
  )
  const area = weights.reduce(
    (sum, weight, at) => sum + weight * edgeLength(mesh.positions, vertex, vertices[at]) ** 2,
    0,
  )
  const total = weights.reduce((sum, weight) => sum + weight, 0)
  return {
    vertices: [...vertices, vertex],
    weights: [...weights, -total].map((weight) => weight / Math.sqrt(area || 1)),
  }
}

/** Moves the free vertices to where the squared Laplacian is least, so that the patch leaves its rim without a kink. */
export function fair(mesh: EditableMesh, free: number[], rim: number[]): void {
  const { positions } = mesh
  const unknownOf = new Map(free.map((vertex, unknown) => [vertex, unknown]))
  const rows = [...free, ...rim].map((vertex) => laplacian(mesh, vertex))
  const columns = Int32Array.from(rows.flatMap(({ vertices }) => vertices.map((vertex) => unknownOf.get(vertex) ?? -1)))
  const starts = new Int32Array(rows.length + 1)
  rows.forEach(({ vertices }, row) => (starts[row + 1] = starts[row] + vertices.length))
  const matrix = SymmetricMatrix.coupling(free.length, columns, starts)
  const moves = [0, 1, 2].map(() => new Float64Array(free.length))
  rows.forEach(({ vertices, weights }, row) => {
    matrix.addProducts(Float64Array.from(weights), 0, 1, weights.length, columns, starts[row])
    moves.forEach((move, axis) => {
      const centre = positions[3 * vertices[vertices.length - 1] + axis]
      const bend = weights.reduce((sum, weight, at) => sum + weight * (positions[3 * vertices[at] + axis] - centre), 0)
      weights.forEach(
        (weight, at) => columns[starts[row] + at] >= 0 && (move[columns[starts[row] + at]] -= weight * bend),
      )
    })
  })
  const factor = matrix.factor()
  moves.forEach((move, axis) =>
    factor.solve(move).forEach((step, unknown) => (positions[3 * free[unknown] + axis] += step)),
  )
}
