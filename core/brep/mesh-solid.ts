import { diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { pointAt } from '../geometry/curve.ts'
import type { Mesh } from '../geometry/shapes.ts'
import type { Solid } from '../geometry/solid.ts'
import { normalAt } from '../geometry/surface.ts'
import { scale } from '../geometry/vector.ts'
import { brief } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import { silentTask, type Task } from '../task/task.ts'
import { edgeCurve } from './edge-curves.ts'
import { faceAt } from './faces.ts'
import { sampleEdges, walked } from './mesh-edges.ts'
import { meshFace, pairKey, type Outline } from './mesh-face.ts'
import { solidBounds } from './size.ts'

/** A face's own points, and its triangles over them. A point on a seam or a pole is there once for each (u, v). */
export interface FaceMesh {
  /** Pairs (u, v). */
  parameters: Float64Array
  /** The vertex of the solid's mesh at each point. */
  vertices: Uint32Array
  /** Anticlockwise seen from outside. */
  triangles: Uint32Array
}

export interface SolidMesh {
  /** The faces' triangles in order. Faces share the vertices of their edges, so a closed solid's mesh is watertight. */
  mesh: Mesh
  faces: FaceMesh[]
  /** The vertices along each edge. */
  edges: number[][]
  deviation: number
}

export interface MeshOptions {
  /** In radians, the most that a curve turns from one vertex to the next. */
  turn?: number
  /** The most that a side of a triangle may measure. */
  longest?: number
  /** Refinement stops here. Without it, a tolerance that needs too many triangles is refused. */
  maxTriangles?: number
  task?: Task
}

const MOST_TRIANGLES = 5_000_000
const LEAST_TOLERANCE = 1e-9

export function meshSolid(
  solid: Solid,
  tolerance: number,
  { turn = 0.4, longest, maxTriangles, task = silentTask }: MeshOptions = {},
): SolidMesh {
  const bounds = solidBounds(solid)
  const tooFine = (): Refusal =>
    new Refusal(
      `A mesh within ${brief(tolerance)} needs over ${MOST_TRIANGLES.toLocaleString('en-US')} triangles. Give a larger tolerance.`,
    )
  const isCurved = solid.faces.some(({ surface }) => surface.type !== 'plane')
  if (isCurved && tolerance < LEAST_TOLERANCE * diagonalOf(bounds)) throw tooFine()
  const fineness = { tolerance: Math.max(tolerance, 100 * roundingLevel(bounds)), turn, longest }
  const sampled = sampleEdges(solid, fineness)
  let { deviation } = sampled
  const positions = Array.from(solid.vertices)
  const joined = new Set<number>()
  const edges = solid.edges.map(({ curve: shape, vertices: [start, end] }, edge) => {
    const curve = shape && edgeCurve(shape)
    const inner = sampled.stops[edge]
      .slice(1, -1)
      .map((t) => (curve ? positions.push(...pointAt(curve, t)) / 3 - 1 : start))
    const chain = [start, ...inner, end]
    chain.forEach((vertex, at) => at > 0 && joined.add(pairKey(chain[at - 1], vertex)))
    return chain
  })

  const faces: FaceMesh[] = []
  // Planes go first: a curved face can give way where both would cut off a corner along the same chord.
  const isPlane = (index: number): boolean => solid.faces[index].surface.type === 'plane'
  const order = [...solid.faces.keys()].sort((a, b) => +isPlane(b) - +isPlane(a))
  let count = 0
  order.forEach((index, done) => {
    task.progress(done / order.length, 'Meshing')
    const { surface, loops } = faceAt(solid, index)
    const outline: Outline = { parameters: [], starts: [], vertices: [] }
    for (const loop of loops) {
      outline.starts.push(outline.vertices.length)
      for (const trim of loop) {
        for (const t of walked(trim, sampled.stops[trim.edge]))
          outline.parameters.push(...pointAt(trim.curve, t).slice(0, 2))
        for (const vertex of walked(trim, edges[trim.edge])) outline.vertices.push(vertex)
      }
    }
    const { surface: shape, reversed } = solid.faces[index]
    const form =
      shape.type === 'plane'
        ? 'plane'
        : shape.type === 'cone' || (shape.type === 'torus' && shape.major === 0)
          ? 'quadric'
          : 'free'
    const mostTriangles = maxTriangles
      ? Math.max(maxTriangles / order.length, (maxTriangles - count) / 2)
      : MOST_TRIANGLES - count
    const meshed = meshFace({ surface, form, outline, joined, ...fineness, mostTriangles })
    count += meshed.corners.length / 3
    if (!maxTriangles && count >= 0.99 * MOST_TRIANGLES) throw tooFine()
    deviation = Math.max(deviation, meshed.deviation)
    const vertices = Uint32Array.from({ length: meshed.points.length / 3 }, (_, at) => {
      return (
        outline.vertices[at] ??
        positions.push(meshed.points[3 * at], meshed.points[3 * at + 1], meshed.points[3 * at + 2]) / 3 - 1
      )
    })
    const triangles = Uint32Array.from(reversed ? meshed.corners.reverse() : meshed.corners)
    faces[index] = { parameters: Float64Array.from(meshed.parameters), vertices, triangles }
  })
  const triangles = new Uint32Array(3 * count)
  let at = 0
  for (const face of faces) for (const corner of face.triangles) triangles[at++] = face.vertices[corner]
  return { mesh: { type: 'mesh', positions: Float64Array.from(positions), triangles }, faces, edges, deviation }
}

/** The same triangles with vertices of each face's own, which carry its outward normals. */
export function separateFaces(solid: Solid, { mesh, faces }: SolidMesh): { mesh: Mesh; normals: Float64Array } {
  const count = faces.reduce((sum, { vertices }) => sum + vertices.length, 0)
  const [positions, normals] = [new Float64Array(3 * count), new Float64Array(3 * count)]
  const triangles = new Uint32Array(mesh.triangles.length)
  let [first, at] = [0, 0]
  faces.forEach(({ parameters, vertices, triangles: own }, index) => {
    const { surface } = faceAt(solid, index)
    const sign = solid.faces[index].reversed ? -1 : 1
    vertices.forEach((vertex, point) => {
      positions.set(mesh.positions.subarray(3 * vertex, 3 * vertex + 3), 3 * (first + point))
      normals.set(scale(normalAt(surface, parameters[2 * point], parameters[2 * point + 1]), sign), 3 * (first + point))
    })
    for (const corner of own) triangles[at++] = first + corner
    first += vertices.length
  })
  return { mesh: { type: 'mesh', positions, triangles }, normals }
}

const coarseMeshes = new WeakMap<Solid, SolidMesh>()

/** The mesh that draws a solid, and that searches on it start from. */
export function coarseMesh(solid: Solid): SolidMesh {
  const mesh =
    coarseMeshes.get(solid) ??
    meshSolid(solid, 4e-4 * diagonalOf(solidBounds(solid)), { turn: 0.25, maxTriangles: 400_000 })
  coarseMeshes.set(solid, mesh)
  return mesh
}
