/**
 * Collapses a mesh to a few dozen well-shaped triangles of the same topology, by Garland and Heckbert's quadrics. Unlike
 * `simplify`, it holds no tolerance: a small pull toward the middle of each cluster trades nearness for even triangles.
 */
import { angleBetween, cross, dot, norm, normalize, perpendicular, subtract, vectorAt } from '../../geometry/vector.ts'
import { ABSENT, nextCorner, previousCorner } from '../../mesh/halfedge.ts'
import { faceNormal } from '../../mesh/quality.ts'
import type { LinedMesh } from './lined-mesh.ts'

/** xx, xy, xz, yy, yz, zz, then x, y, z, the constant, and the area. */
export const QUADRIC = 11
/** The weight of the distance from a cluster's points, against that from its planes. */
const EVENNESS = 0.005
/** A line counts as a strip of this width. */
const LINE_WIDTH = 0.08
/** With fewer triangles than this, the shapes of the new ones count in the choice of an edge. */
const CAREFUL = 1500

const sum = new Float64Array(QUADRIC)

export class Coarsening {
  readonly quadrics: Float64Array
  /** The vertex that each has merged into, or itself. */
  private readonly into: Int32Array
  private halves: Int32Array
  private readonly ring: number[] = []
  /** Set by `costOf`: the vertex that gives way, and where the merged one goes. */
  private from = 0
  private readonly point = new Float64Array(3)

  constructor(readonly mesh: LinedMesh) {
    const { positions, triangles } = mesh
    this.quadrics = new Float64Array(QUADRIC * mesh.vertexCount)
    this.into = new Int32Array(mesh.vertexCount).map((_, vertex) => vertex)
    this.halves = new Int32Array(3 * mesh.faceCount).map((_, half) => half)
    const normal = new Float64Array(3)
    for (let face = 0; face < mesh.faceCount; face++) {
      const twice = faceNormal(mesh, face, normal)
      for (let corner = 3 * face; corner < 3 * face + 3 && twice > 0; corner++) {
        this.addPlane(triangles[corner], normal, 1 / (6 * twice))
        this.quadrics[QUADRIC * triangles[corner] + 10] += twice / 6
      }
    }
    const axes = [0, 1, 2].map((axis) => normal.map((_, at) => +(at === axis)))
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      for (const axis of axes) this.addPlane(vertex, axis, EVENNESS * this.quadrics[QUADRIC * vertex + 10])
    }
    for (const [vertex, ends] of mesh.along) {
      for (const end of ends) {
        const span = subtract(vectorAt(positions, end), vectorAt(positions, vertex))
        const across = perpendicular(span)
        for (const wall of [across, cross(normalize(span), across)])
          this.addPlane(vertex, Float64Array.from(wall), (LINE_WIDTH * norm(span)) / 2)
      }
    }
  }

  get triangles(): number {
    return this.halves.length / 3
  }

  /** The vertex that now stands for one of the first. */
  heirOf(vertex: number): number {
    const { into } = this
    while (into[vertex] !== vertex) vertex = into[vertex] = into[into[vertex]]
    return vertex
  }

  /** Goes on to at most this many triangles, or as far as topology and lines allow. Each pass takes the cheapest edges. */
  reduceTo(goal: number): void {
    const { mesh } = this
    const touched = new Int32Array(mesh.vertexCount)
    for (let pass = 1, reach = 1; this.triangles > goal && pass < 1000; pass++) {
      const isCareful = this.triangles < CAREFUL
      if (this.triangles < 10 * CAREFUL) this.flipSlivers()
      const edges = this.halves.filter((half) => mesh.twin[half] < half)
      const costs = new Float64Array(edges.length).map((_, at) => {
        const cost = this.costOf(edges[at])
        return isCareful && cost < Infinity ? cost * this.penaltyOf(edges[at]) : cost
      })
      const stride = Math.ceil(costs.length / 4000)
      const sample = costs.filter((_, at) => at % stride === 0).sort()
      const limit = sample[Math.min(sample.length - 1, Math.floor(sample.length * reach * (isCareful ? 0.05 : 0.3)))]
      const chosen = edges.map((_, at) => at).filter((at) => costs[at] <= limit && costs[at] < Infinity)
      if (stride < 8) chosen.sort((a, b) => costs[a] - costs[b])
      let left = this.triangles
      for (let at = 0; at < chosen.length && left > goal; at++) {
        const half = edges[chosen[at]]
        const [start, end] = [mesh.triangles[half], mesh.target(half)]
        if (mesh.twin[half] === ABSENT || touched[start] === pass || touched[end] === pass) continue
        if (this.costOf(half) === Infinity || this.penaltyOf(half) === Infinity) continue
        left -= mesh.twin[half] < 0 ? 1 : 2
        this.into[start] = mesh.merge(half, this.from, this.point)
        for (let k = 0; k < QUADRIC; k++) this.quadrics[QUADRIC * end + k] += this.quadrics[QUADRIC * start + k]
        touched[end] = pass
      }
      if (left === this.triangles && reach > 20) return
      reach = this.triangles - left > 0.01 * this.triangles ? 1 : 2 * reach
      this.halves = this.halves.filter((half) => mesh.twin[half] !== ABSENT)
    }
  }

  /** Adds the squared distance from the plane through a vertex, times the weight and the normal's squared length. */
  private addPlane(vertex: number, normal: Float64Array, weight: number): void {
    const { quadrics, mesh } = this
    const height =
      normal[0] * mesh.positions[3 * vertex] +
      normal[1] * mesh.positions[3 * vertex + 1] +
      normal[2] * mesh.positions[3 * vertex + 2]
    for (let i = 0, at = QUADRIC * vertex; i < 3; i++) {
      for (let j = i; j < 3; j++) quadrics[at++] += weight * normal[i] * normal[j]
      quadrics[QUADRIC * vertex + 6 + i] += weight * height * normal[i]
    }
    quadrics[QUADRIC * vertex + 9] += weight * height * height
  }

  /** The error of the merged cluster, divided by a power of its area so that small limbs outlive their size. */
  private costOf(half: number): number {
    const { mesh, quadrics, point } = this
    const [start, end] = [mesh.triangles[half], mesh.target(half)]
    for (let k = 0; k < QUADRIC; k++) sum[k] = quadrics[QUADRIC * start + k] + quadrics[QUADRIC * end + k]
    const scale = (sum[10] + 1e-20) ** -0.7
    if (mesh.along.has(start) || mesh.along.has(end)) {
      const [forward, back] = [start, end].map((from) =>
        mesh.maySlide(from, start + end - from) ? errorAt(mesh.positions, 3 * (start + end - from)) : Infinity,
      )
      this.from = forward <= back ? start : end
      point.set(mesh.point(start + end - this.from))
      return scale * Math.min(forward, back)
    }
    this.from = start
    const xx = sum[3] * sum[5] - sum[4] * sum[4]
    const xy = sum[2] * sum[4] - sum[1] * sum[5]
    const xz = sum[1] * sum[4] - sum[2] * sum[3]
    const yy = sum[0] * sum[5] - sum[2] * sum[2]
    const yz = sum[1] * sum[2] - sum[0] * sum[4]
    const zz = sum[0] * sum[3] - sum[1] * sum[1]
    const determinant = sum[0] * xx + sum[1] * xy + sum[2] * xz
    point[0] = (xx * sum[6] + xy * sum[7] + xz * sum[8]) / determinant
    point[1] = (xy * sum[6] + yy * sum[7] + yz * sum[8]) / determinant
    point[2] = (xz * sum[6] + yz * sum[7] + zz * sum[8]) / determinant
    if (!(determinant > 0)) point.set(mesh.point(end))
    return scale * errorAt(point, 0)
  }

  /** After `costOf`: a factor for the thin triangles and crowded vertex that a collapse leaves. Infinite if it is barred. */
  private penaltyOf(half: number): number {
    const { mesh, point, ring } = this
    if (!mesh.canCollapse(half)) return Infinity
    const { triangles, positions } = mesh
    const [start, end] = [triangles[half], mesh.target(half)]
    let [worst, former, faces] = [1, 1, 0]
    for (let which = 0; which < 2; which++) {
      const vertex = which ? end : start
      for (const out of mesh.outgoing(vertex, ring)) {
        const b = triangles[nextCorner(out)]
        const c = triangles[previousCorner(out)]
        const was = measure(positions, 3 * vertex, positions, 3 * b, 3 * c, before)
        former = Math.min(former, was)
        if (b === start + end - vertex || c === start + end - vertex) continue
        worst = Math.min(worst, measure(point, 0, positions, 3 * b, 3 * c, after))
        if (was > 0.01 && dot(before, after) < 0.3) return Infinity
        faces++
      }
    }
    if (worst < Math.min(0.1, former) || this.bendsLine(start + end - this.from)) return Infinity
    return (1 + (0.3 / (worst + 1e-9)) ** 3) * (faces > 7 ? 1.5 ** (faces - 7) : 1)
  }

  /** Whether sliding along a line would make it turn at a vertex by more than a smooth curve can follow. */
  private bendsLine(to: number): boolean {
    const { mesh, from } = this
    const beyond = mesh.along.get(from)?.find((other) => other !== to)
    if (beyond === undefined) return false
    return [to, beyond].some((vertex) => {
      const ends = mesh.along.get(vertex)!
      if (ends.length !== 2 || mesh.corners.has(vertex) || this.triangles > CAREFUL) return false
      const [here, back, next] = [vertex, ends[0] + ends[1] - from, to + beyond - vertex].map((at) => mesh.point(at))
      const span = subtract(next, here)
      return norm(span) > 0.03 && angleBetween(subtract(here, back), span) > 1.9
    })
  }

  /** Flips edges where that makes fatter triangles and hardly changes the shape. */
  private flipSlivers(): void {
    const { mesh } = this
    const { positions, triangles, twin } = mesh
    for (const half of this.halves) {
      if (twin[half] < half) continue
      const [a, b] = [3 * triangles[half], 3 * triangles[twin[half]]]
      const [c, d] = [3 * triangles[previousCorner(half)], 3 * triangles[previousCorner(twin[half])]]
      const was = Math.min(
        measure(positions, a, positions, b, c, before),
        measure(positions, b, positions, a, d, after),
      )
      if (was > 0.6 || (was > 0.05 && dot(before, after) < 0.9) || mesh.lineOf(half) >= 0) continue
      const now = Math.min(
        measure(positions, c, positions, a, d, before),
        measure(positions, d, positions, b, c, after),
      )
      if (now > 1.1 * was && dot(before, after) > 0.9 && mesh.canFlip(half)) mesh.flip(half)
    }
  }
}

const [before, after] = [new Float64Array(3), new Float64Array(3)]

/** 1 for an equilateral triangle, and 0 for one without area. It also writes the unit normal. */
function measure(
  first: Float64Array,
  a: number,
  rest: Float64Array,
  b: number,
  c: number,
  normal: Float64Array,
): number {
  let squares = 0
  for (let axis = 0; axis < 3; axis++) {
    const i = axis === 2 ? 0 : axis + 1
    const j = axis === 0 ? 2 : axis - 1
    const [u, v] = [rest[b + axis] - first[a + axis], rest[c + axis] - first[a + axis]]
    squares += 2 * (u * u + v * v - u * v)
    normal[axis] =
      (rest[b + i] - first[a + i]) * (rest[c + j] - first[a + j]) -
      (rest[b + j] - first[a + j]) * (rest[c + i] - first[a + i])
  }
  const length = norm(normal)
  for (let axis = 0; axis < 3; axis++) normal[axis] /= length || 1
  return (2 * Math.sqrt(3) * length) / (squares || 1)
}

function errorAt(points: Float64Array, at: number): number {
  const [x, y, z] = [points[at], points[at + 1], points[at + 2]]
  const square = x * (sum[0] * x + 2 * (sum[1] * y + sum[2] * z)) + y * (sum[3] * y + 2 * sum[4] * z) + sum[5] * z * z
  return Math.max(0, square - 2 * (sum[6] * x + sum[7] * y + sum[8] * z) + sum[9]) + 1e-30
}
