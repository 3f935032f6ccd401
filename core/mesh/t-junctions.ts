import { addScaled, distance, dot, subtract, vectorAt } from '../geometry/vector.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { BORDER, HalfedgeMesh, nextCorner, previousCorner } from './halfedge.ts'
import { borderVertices } from './seams.ts'

/** For each border edge, the vertices of other borders that lie within `gap` of it, in order along it. */
function verticesOnEdges(mesh: HalfedgeMesh, gap: number): Map<number, number[]> {
  const { positions, triangles, twin } = mesh
  const { flags } = borderVertices(mesh)
  const loose = [...flags.keys()].filter((vertex) => flags[vertex])
  const tree = new BoxTree(Float64Array.from(loose.flatMap((vertex) => vectorAt(positions, vertex))), { points: true })
  const found = new Map<number, number[]>()
  const box = new Float64Array(6)
  for (let half = twin.indexOf(BORDER); half >= 0; half = twin.indexOf(BORDER, half + 1)) {
    const [from, to] = [vectorAt(positions, triangles[half]), vectorAt(positions, mesh.target(half))]
    const [along, length] = [subtract(to, from), distance(from, to)]
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(from[axis], to[axis]) - gap
      box[3 + axis] = Math.max(from[axis], to[axis]) + gap
    }
    const own = [half, nextCorner(half), previousCorner(half)].map((corner) => triangles[corner])
    const stops: { vertex: number; t: number }[] = []
    tree.inBox(box, (item) => {
      const point = vectorAt(positions, loose[item])
      const t = dot(subtract(point, from), along) / length ** 2
      const isOn = distance(point, addScaled(from, along, t)) <= Math.min(gap, 0.1 * length * Math.min(t, 1 - t))
      if (isOn && t > 0 && t < 1 && !own.includes(loose[item])) stops.push({ vertex: loose[item], t })
    })
    if (stops.length > 0)
      found.set(
        half,
        stops.sort((a, b) => a.t - b.t).map(({ vertex }) => vertex),
      )
  }
  return found
}

/** Closes the cracks where one side has vertices that the other lacks, by cutting the faces along it at those. */
export function stitchJunctions(mesh: HalfedgeMesh, gap: number): { mesh: HalfedgeMesh; junctions: number } {
  const stops = verticesOnEdges(mesh, gap)
  if (stops.size === 0) return { mesh, junctions: 0 }
  const triangles = Array.from(mesh.triangles)
  let junctions = 0
  /** Where each half-edge that a cut has moved now is. */
  const moved = new Map<number, number>()
  for (const [given, vertices] of stops) {
    let half = moved.get(given) ?? given
    for (const vertex of vertices) {
      const added = triangles.push(vertex, triangles[nextCorner(half)], triangles[previousCorner(half)]) - 3
      triangles[nextCorner(half)] = vertex
      half = added
      junctions++
    }
    // The sides of a face come in order, and a cut carries only the next one into a new face.
    moved.set(nextCorner(given), half + 1)
  }
  return { mesh: new HalfedgeMesh({ positions: mesh.positions, triangles: Uint32Array.from(triangles) }), junctions }
}
