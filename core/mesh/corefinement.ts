/** Cuts a mesh in general position along the curves where it crosses itself, so that those become edges. */
import { orient2d, orient3d } from 'robust-predicates'
import { addScaled, distance, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { cutFace, flattening } from './face-cutting.ts'
import type { HalfedgeMesh } from './halfedge.ts'
import { closePairs } from './self-intersections.ts'

/** A new vertex, as the point a share `t` of the way between two earlier ones. */
export type Between = [from: number, to: number, t: number]

export interface Corefined {
  added: Between[]
  triangles: Uint32Array
  /** The given face that each triangle is part of. */
  parents: number[]
}

/** Where two faces cross: its two ends, and the points between at which third faces cross it. */
interface Cut {
  faces: [number, number]
  ends: number[]
  stops: number[]
}

export const placeOf = ([from, to, t]: Between, pointOf: (vertex: number) => Vector): Vector =>
  addScaled(pointOf(from), subtract(pointOf(to), pointOf(from)), t)

function append<Value>(lists: Map<number, Value[]>, key: number, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value])
}

class Cutter {
  readonly added: Between[] = []
  /** The cuts of each face, and the new vertices on each edge. */
  readonly cuts = new Map<number, Cut[]>()
  readonly onEdges = new Map<number, number[]>()
  private readonly points: Vector[] = []
  private readonly piercings = new Map<number, number>()

  constructor(private readonly mesh: HalfedgeMesh) {}

  readonly pointOf = (vertex: number): Vector =>
    this.points[vertex - this.mesh.positions.length / 3] ?? vectorAt(this.mesh.positions, vertex)

  cornersOf(face: number): number[] {
    return Array.from(this.mesh.triangles.subarray(3 * face, 3 * face + 3))
  }

  /** Notes where two faces cross, if they do. Returns false if they are not in general position. */
  meet(first: number, second: number): boolean {
    const shared = this.cornersOf(first).filter((vertex) => this.cornersOf(second).includes(vertex))
    const ends = [
      [first, second],
      [second, first],
    ].flatMap(([blade, block]) =>
      [0, 1, 2].map((side) => this.piercing(3 * blade + side, block)).filter((vertex) => vertex >= 0),
    )
    if (ends.length === 0) return true
    const cut: Cut = { faces: [first, second], ends: [...ends, ...shared], stops: [] }
    for (const face of cut.faces) append(this.cuts, face, cut)
    return cut.ends.length === 2
  }

  /** Adds the points where three faces meet, each found in the lowest of them. */
  meetInThrees(face: number, cuts: Cut[]): void {
    const later = cuts.filter(({ faces }) => Math.min(...faces) === face)
    if (later.length < 2) return
    const flat = flattening(this.cornersOf(face).map(this.pointOf))
    const lines = later.map(({ ends }) => ends.map((end) => flat(this.pointOf(end))))
    const boxes = lines.flatMap(([a, b]) => [
      ...a.map((value, axis) => Math.min(value, b[axis])),
      ...a.map((value, axis) => Math.max(value, b[axis])),
    ])
    const sidesOf = ([a, b]: Vector[], line: Vector[]): number[] =>
      line.map((end) => orient2d(a[0], a[1], b[0], b[1], end[0], end[1]))
    new BoxTree(Float64Array.from(boxes)).pairs((i, j) => {
      const [own, other] = [sidesOf(lines[j], lines[i]), sidesOf(lines[i], lines[j])]
      if (!(own[0] * own[1] < 0 && other[0] * other[1] < 0)) return
      const [second, third] = [i, j].map((index) => Math.max(...later[index].faces))
      const across = this.cuts.get(second)?.find(({ faces }) => faces.includes(third))
      const vertex = this.add([later[i].ends[0], later[i].ends[1], own[0] / (own[0] - own[1])])
      for (const cut of [later[i], later[j], across]) cut?.stops.push(vertex)
    })
  }

  /** Some vertices in the order of their distance from another. */
  from(start: number, vertices: number[]): number[] {
    const reach = (vertex: number): number => distance(this.pointOf(start), this.pointOf(vertex))
    return vertices.toSorted((a, b) => reach(a) - reach(b))
  }

  private add(between: Between): number {
    this.points.push(placeOf(between, this.pointOf))
    return this.mesh.positions.length / 3 + this.added.push(between) - 1
  }

  /** The vertex at which an edge goes through a face, or −1. */
  private piercing(half: number, face: number): number {
    const { mesh } = this
    const [edge, corners] = [mesh.edgeOf(half), this.cornersOf(face)]
    const [from, to, key] = [mesh.triangles[edge], mesh.target(edge), edge * mesh.twin.length + face]
    const known = this.piercings.get(key)
    if (known !== undefined || corners.includes(from) || corners.includes(to)) return known ?? -1
    const [p, q, a, b, c] = [from, to, ...corners].map(this.pointOf)
    const [here, there] = [orient3d(...a, ...b, ...c, ...p), orient3d(...a, ...b, ...c, ...q)]
    if (here > 0 === there > 0) return -1
    const turn = orient3d(...p, ...q, ...a, ...b) > 0
    if (orient3d(...p, ...q, ...b, ...c) > 0 !== turn || orient3d(...p, ...q, ...c, ...a) > 0 !== turn) return -1
    const vertex = this.add([from, to, here / (here - there)])
    this.piercings.set(key, vertex)
    append(this.onEdges, edge, vertex)
    return vertex
  }
}

/** Gives nothing if the mesh is too near a special position for the rounding, or crosses itself too often. */
export function corefined(mesh: HalfedgeMesh, level: number): Corefined | undefined {
  const cutter = new Cutter(mesh)
  if (!closePairs(mesh, level, (first, second) => !cutter.meet(first, second) || cutter.added.length > 500_000))
    return undefined
  for (const [face, cuts] of cutter.cuts) cutter.meetInThrees(face, cuts)
  const [triangles, parents]: number[][] = [[], []]
  for (let face = 0; 3 * face < mesh.twin.length; face++) {
    const [corners, cuts] = [cutter.cornersOf(face), cutter.cuts.get(face)]
    let parts: number[] | undefined = corners
    if (cuts) {
      const sides = corners.map((start, side) =>
        cutter.from(start, cutter.onEdges.get(mesh.edgeOf(3 * face + side)) ?? []),
      )
      const segments = cuts.flatMap(({ ends, stops }) =>
        [...cutter.from(ends[0], stops), ends[1]].map((end, at, all): [number, number] => [
          all[at - 1] ?? ends[0],
          end,
        ]),
      )
      parts = cutFace({ corners, sides, segments }, cutter.pointOf)
    }
    if (!parts) return undefined
    for (const vertex of parts) if (triangles.push(vertex) % 3 === 0) parents.push(face)
  }
  return { added: cutter.added, triangles: Uint32Array.from(triangles), parents }
}
