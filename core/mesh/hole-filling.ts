/** Fills holes as Liepa does: triangulate the rim, refine, and fair. A plane face that is missing is restored flat. */
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import type { Mesh } from '../geometry/shapes.ts'
import {
  add,
  addScaled,
  angleBetween,
  cross,
  distance,
  dot,
  norm,
  normalize,
  subtract,
  vectorAt,
  type Vector,
} from '../geometry/vector.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { DisjointSets } from './disjoint-sets.ts'
import { EditableMesh } from './editable.ts'
import { fair, refine, relax } from './fairing.ts'
import { BORDER, faceOf, nextCorner } from './halfedge.ts'
import { projectedTriangles, spanningTriangles, vectorArea, type IsEdge, type Rim } from './hole-triangulation.ts'
import type { Pinches } from './manifold.ts'
import { faceNormal } from './quality.ts'

export interface Hole extends Rim {
  /** A face along its rim. */
  face: number
  length: number
  /** Its unit normal, if the rim lies in a plane. */
  plane?: Vector
  /** The rims within it in that plane, as of the bores through a missing face. */
  islands: Hole[]
  /** Pairs of vertices that are one again once it is filled, and their place. */
  joins: [number, number, Vector][]
}

/** A patch that meets the mesh at more than this angle closes it like a lid, and is not blended into it. */
const LID_ANGLE = Math.PI / 3
const FLATNESS = 1e-5

/** The loops of border half-edges. One that comes back to a pinch is two there. */
function loopsOf(mesh: EditableMesh, pinches: Pinches): number[][] {
  const isSeen = new Uint8Array(mesh.vertexCount)
  const loops: number[][] = []
  for (let first = mesh.twin.indexOf(BORDER); first >= 0; first = mesh.twin.indexOf(BORDER, first + 1)) {
    const [halves, reached] = [[] as number[], new Map<number, number>()]
    for (let half = first; !isSeen[mesh.triangles[half]]; half = mesh.leaving[mesh.target(half)]) {
      isSeen[mesh.triangles[half]] = 1
      const origin = pinches.get(mesh.triangles[half])?.origin
      const earlier = origin === undefined ? undefined : reached.get(origin)
      if (earlier !== undefined) {
        loops.push(halves.splice(earlier))
        for (const each of loops[loops.length - 1]) reached.delete(pinches.get(mesh.triangles[each])?.origin ?? -1)
      }
      if (origin !== undefined) reached.set(origin, halves.length)
      halves.push(half)
    }
    if (halves.length > 0) loops.push(halves)
  }
  return loops
}

function holeAlong(mesh: EditableMesh, loop: number[], pinches: Pinches): Hole {
  const halves = loop.toReversed()
  const vertices = halves.map((half) => mesh.target(half))
  const points = vertices.map((vertex) => pinches.get(vertex)?.point ?? vectorAt(mesh.positions, vertex))
  const joins = halves.flatMap((_, at): Hole['joins'] => {
    const other = mesh.triangles[halves.at(at - 1) as number]
    return other === vertices[at] ? [] : [[vertices[at], other, points[at]]]
  })
  const normal = new Float64Array(3)
  const beyond = halves.map((half) => (faceNormal(mesh, faceOf(half), normal), normalize(normal)))
  const length = points.reduce((sum, point, at) => sum + distance(point, points[(at + 1) % points.length]), 0)
  const plane = normalize(vectorArea({ vertices, points, beyond }))
  const isPlane =
    norm(plane) > 0 && points.every((point) => Math.abs(dot(subtract(point, points[0]), plane)) <= FLATNESS * length)
  return {
    vertices,
    points,
    beyond,
    face: faceOf(loop[0]),
    length,
    joins,
    plane: isPlane ? plane : undefined,
    islands: [],
  }
}

/** The mean angle at which a flat patch with this normal would meet the mesh. */
const meanFold = ({ points, beyond, length }: Hole, normal: Vector): number =>
  beyond.reduce(
    (sum, other, at) => sum + angleBetween(normal, other) * distance(points[at], points[(at + 1) % points.length]),
    0,
  ) / length

/** The rim of a flat sheet, which a patch could only lie back on. */
export const isOutline = (hole: Hole): boolean => !!hole.plane && meanFold(hole, hole.plane) > 0.99 * Math.PI

function encloses({ points, plane = [0, 0, 0] }: Hole, point: Vector): boolean {
  const turning = points.reduce((sum, from, at) => {
    const [a, b] = [subtract(from, point), subtract(points[(at + 1) % points.length], point)]
    return sum + Math.atan2(dot(cross(a, b), plane), dot(a, b))
  }, 0)
  return turning > Math.PI
}

/** The holes of a mesh, largest first. */
export function holesOf(mesh: EditableMesh, pinches: Pinches): Hole[] {
  const holes = loopsOf(mesh, pinches).map((loop) => holeAlong(mesh, loop, pinches))
  const lids = holes.filter((hole) => hole.plane && !isOutline(hole) && meanFold(hole, hole.plane) > LID_ANGLE)
  const areas = new Map(lids.map((hole) => [hole, norm(vectorArea(hole))]))
  lids.sort((a, b) => (areas.get(a) ?? 0) - (areas.get(b) ?? 0))
  const tree = new BoxTree(Float64Array.from(lids.flatMap(({ points }) => points[0])), { points: true })
  const taken = new Set<Hole>()
  // From the largest in, so that a rim within an island starts a face of its own.
  const parents = new Map<Hole, Hole>()
  for (const outer of lids.toReversed()) {
    const bounds = boundsOfPoints(outer.points.flat())
    const [normal, margin] = [outer.plane as Vector, FLATNESS * diagonalOf(bounds)]
    const box = Float64Array.from([
      ...addScaled(bounds[0], [1, 1, 1], -margin),
      ...addScaled(bounds[1], [1, 1, 1], margin),
    ])
    tree.inBox(box, (item) => {
      const inner = lids[item]
      const isLevel = (point: Vector): boolean => Math.abs(dot(subtract(point, outer.points[0]), normal)) <= margin
      const isSmaller = (areas.get(inner) ?? 0) < (areas.get(outer) ?? 0)
      if (isSmaller && inner.points.every(isLevel) && inner.points.slice(0, 3).every((point) => encloses(outer, point)))
        parents.set(inner, outer)
    })
  }
  for (const [inner, outer] of lids.toReversed().map((hole) => [hole, parents.get(hole)] as const)) {
    if (!outer || taken.has(outer) || dot(inner.plane as Vector, outer.plane as Vector) > 0) continue
    outer.islands.push(inner)
    taken.add(inner)
  }
  return holes.filter((hole) => !taken.has(hole)).sort((a, b) => b.length - a.length)
}

/** Whether the bare triangles are already right: a lid, or faces that go on flat from the mesh or meet it at an edge. */
function isFaceted(mesh: EditableMesh, hole: Hole, faces: Set<number>): boolean {
  if (hole.plane) return meanFold(hole, hole.plane) > LID_ANGLE || meanFold(hole, hole.plane) < 1e-3
  const [own, other] = [new Float64Array(3), new Float64Array(3)]
  return [...faces].every((face) =>
    [0, 1, 2].every((side) => {
      faceNormal(mesh, face, own)
      faceNormal(mesh, faceOf(mesh.twin[3 * face + side]), other)
      return angleBetween(own, other) < 1e-3 || angleBetween(own, other) > LID_ANGLE
    }),
  )
}

/** The mesh with patches after its own faces, and the faces of each. The holes in `taut` are spanned but not faired. */
export function filled(
  given: EditableMesh,
  holes: Hole[],
  taut = new Set<Hole>(),
): { mesh: EditableMesh; patches: Set<number>[] } {
  const joins = holes.flatMap((hole) => [hole, ...hole.islands].flatMap((rim) => rim.joins))
  const same = new DisjointSets(given.vertexCount + holes.reduce((sum, { islands }) => sum + 1 + islands.length, 0))
  for (const [a, b] of joins) same.join(a, b)
  const keyOf = (a: number, b: number): number =>
    Math.min(same.root(a), same.root(b)) * 2 ** 26 + Math.max(same.root(a), same.root(b))
  /** The edges at the rims, with those of the patches so far. */
  const edges = new Set<number>()
  for (const vertex of holes
    .flatMap((hole) => [hole, ...hole.islands].flatMap((rim) => rim.vertices))
    .concat(joins.map(([, other]) => other))) {
    for (const other of given.neighbours(vertex)) edges.add(keyOf(vertex, other))
  }
  const isEdge: IsEdge = (a, b) => edges.has(keyOf(a, b))
  function noted(triangles: number[]): number[] {
    triangles.forEach((vertex, corner) => edges.add(keyOf(vertex, triangles[nextCorner(corner)])))
    return triangles
  }
  const centres: Vector[] = []
  /** A vertex in the middle closes any rim. */
  function fan({ vertices, points }: Hole): number[] {
    const centre = points.reduce(
      (sum, point) => addScaled(sum, subtract(point, points[0]), 1 / points.length),
      [0, 0, 0],
    )
    const apex = given.vertexCount + centres.push(add(points[0], centre)) - 1
    return vertices.flatMap((vertex, at) => [vertex, vertices[(at + 1) % vertices.length], apex])
  }
  const spans = holes.map((hole) =>
    noted(
      (hole.plane &&
        hole.vertices.length + hole.islands.length > 3 &&
        projectedTriangles(hole, hole.islands, isEdge)) ||
        [hole, ...hole.islands].flatMap((rim) => noted(spanningTriangles(rim, isEdge) ?? fan(rim))),
    ),
  )
  const added = spans.flat()
  const whole: Pick<Mesh, 'positions' | 'triangles'> = {
    positions: new Float64Array(3 * (given.vertexCount + centres.length)),
    triangles: new Uint32Array(3 * given.faceCount + added.length),
  }
  whole.positions.set(given.positions.subarray(0, 3 * given.vertexCount))
  whole.positions.set(centres.flat(), 3 * given.vertexCount)
  whole.triangles.set(given.triangles.subarray(0, 3 * given.faceCount))
  whole.triangles.set(added, 3 * given.faceCount)
  for (const [vertex, , point] of joins) whole.positions.set(point, 3 * same.root(vertex))
  if (joins.length > 0) whole.triangles = whole.triangles.map((vertex) => same.root(vertex))
  const mesh = new EditableMesh(whole)
  let next = given.faceCount
  const patches = holes.map((hole, index) => {
    const [vertices, { points }] = [hole.vertices.map((vertex) => same.root(vertex)), hole]
    const faces = new Set(Array.from({ length: spans[index].length / 3 }, () => next++))
    const isBare = isFaceted(mesh, hole, faces)
    if (hole.plane || !isBare) relax(mesh, faces)
    if (isBare) return faces
    const edgeAt = (at: number): number => distance(points[at % points.length], points[(at + 1) % points.length])
    const least = hole.length / points.length / 2
    const sizes = new Map(
      vertices.map((vertex, at) => [vertex, Math.max(least, (edgeAt(at) + edgeAt(at + points.length - 1)) / 2)]),
    )
    const free = refine(mesh, faces, sizes)
    for (let pass = 0; pass < 2 && free.length > 0 && !taut.has(hole); pass++) {
      fair(mesh, free, vertices)
      relax(mesh, faces)
    }
    return faces
  })
  return { mesh, patches }
}
