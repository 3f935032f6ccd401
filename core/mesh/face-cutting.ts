/** Triangulates one face so that given points become vertices, and given segments edges. */
import { orient2d } from 'robust-predicates'
import { cross, dot, normalize, subtract, type Vector } from '../geometry/vector.ts'
import { EditableMesh } from './editable.ts'
import { relax } from './fairing.ts'
import { faceOf, previousCorner } from './halfedge.ts'

/** Vertices by their numbers in the whole mesh. */
export interface FaceCuts {
  corners: number[]
  /** Those on each side, in order from its start. */
  sides: number[][]
  segments: [number, number][]
}

/** Places the points of a triangle's plane in the xy-plane, with the triangle anticlockwise. */
export function flattening([a, b, c]: Vector[]): (point: Vector) => Vector {
  const x = normalize(subtract(b, a))
  const y = normalize(cross(cross(x, subtract(c, a)), x))
  return (point) => [dot(subtract(point, a), x), dot(subtract(point, a), y), 0]
}

/** Twice the area of a triangle of vertices: positive if it is anticlockwise. */
const turnOf = ({ positions: p }: EditableMesh, a: number, b: number, c: number): number =>
  -orient2d(p[3 * a], p[3 * a + 1], p[3 * b], p[3 * b + 1], p[3 * c], p[3 * c + 1])

/** The face that holds a point, by walking toward it from the newest face. */
function faceAt(mesh: EditableMesh, [x, y]: Vector): number {
  const { positions: p, triangles, twin } = mesh
  let face = mesh.faceCount - 1
  for (let step = 0; step < 4 * mesh.faceCount; step++) {
    const exit = [0, 1, 2]
      .map((side) => 3 * face + ((side + step) % 3))
      .find((half) => {
        const [a, b] = [3 * triangles[half], 3 * mesh.target(half)]
        return twin[half] >= 0 && orient2d(p[a], p[a + 1], p[b], p[b + 1], x, y) > 0
      })
    if (exit === undefined) break
    face = faceOf(twin[exit])
  }
  return face
}

/** Flips the edges across a segment until it is an edge itself, as Sloan does. Returns false if that fails. */
function recover(mesh: EditableMesh, a: number, b: number): boolean {
  const { triangles, twin } = mesh
  const parts = (p: number, q: number, r: number, s: number): boolean =>
    turnOf(mesh, p, q, r) * turnOf(mesh, p, q, s) < 0
  const isAcross = (p: number, q: number): boolean => parts(a, b, p, q) && parts(p, q, a, b)
  if (mesh.neighbours(a).includes(b)) return true
  const waiting: [number, number][] = []
  for (let half = 0; half < twin.length; half++) {
    if (twin[half] > half && isAcross(triangles[half], mesh.target(half)))
      waiting.push([triangles[half], mesh.target(half)])
  }
  const most = 100 + 4 * waiting.length ** 2
  for (let at = 0; at < waiting.length && at < most; at++) {
    const [p, q] = waiting[at]
    const half = mesh.outgoing(p).find((out) => mesh.target(out) === q) as number
    const [r, s] = [triangles[previousCorner(half)], triangles[previousCorner(twin[half])]]
    if (!parts(r, s, p, q) || !mesh.canFlip(half)) waiting.push([p, q])
    else {
      mesh.flip(half)
      if (isAcross(r, s)) waiting.push([r, s])
    }
  }
  return mesh.neighbours(a).includes(b)
}

/** The triangles of a face with its cuts, which must not cross; or none if rounding defeats it. */
export function cutFace(
  { corners, sides, segments }: FaceCuts,
  pointOf: (vertex: number) => Vector,
): number[] | undefined {
  const flat = flattening(corners.map(pointOf))
  const positions = Float64Array.from(corners.flatMap((vertex) => flat(pointOf(vertex))))
  const mesh = new EditableMesh({ positions, triangles: Uint32Array.of(0, 1, 2) })
  const localOf = new Map(corners.map((vertex, local) => [vertex, local]))
  const faces = new Set([0])
  sides.forEach((side, start) => {
    let last = start
    for (const vertex of side) {
      localOf.set(vertex, (last = mesh.split(mesh.leaving[last], flat(pointOf(vertex)))))
      faces.add(mesh.faceCount - 1)
    }
  })
  relax(mesh, faces)
  for (const vertex of new Set(segments.flat())) {
    if (localOf.has(vertex)) continue
    const point = flat(pointOf(vertex))
    const face = faceAt(mesh, point)
    localOf.set(vertex, mesh.splitFace(face, point))
    relax(mesh, faces.add(mesh.faceCount - 2).add(mesh.faceCount - 1), [face, mesh.faceCount - 2, mesh.faceCount - 1])
  }
  if (!segments.every(([a, b]) => recover(mesh, localOf.get(a) ?? 0, localOf.get(b) ?? 0))) return undefined
  const vertices = [...localOf.keys()]
  return Array.from(mesh.triangles.subarray(0, 3 * mesh.faceCount), (local) => vertices[local])
}
