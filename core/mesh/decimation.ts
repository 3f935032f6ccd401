/**
 * Decimation by edge collapses, cheapest first by quadric error. It works in sweeps through the edges rather than from a
 * queue: each sweep tries the cheapest share of them, and moves a vertex at most once.
 */
import type { Mesh } from '../geometry/shapes.ts'
import { silentTask, type Task } from '../task/task.ts'
import { EditableMesh } from './editable.ts'
import { Envelope } from './envelope.ts'
import { FeatureLines } from './feature-lines.ts'
import { ABSENT, faceOf, nextCorner, previousCorner } from './halfedge.ts'
import { Quadrics } from './quadrics.ts'
import { edgeLength, faceNormal } from './quality.ts'
import { SHARP_ANGLE } from './sharp-edges.ts'

export interface DecimationOptions {
  /** How far the two meshes may be from each other. */
  tolerance: number
  /** A tighter distance about each vertex, in its place. */
  allowances?: Float64Array
  /** Stop at this many triangles. */
  triangles?: number
  /** Edges sharper than this many degrees are kept. With 180 none is. */
  angle?: number
}

const SHARE_A_SWEEP = 0.25
const MOST_SWEEPS = 400
/** A sharp line shorter than this many tolerances is roughness. */
const SHORTEST_LINE = 5
/** A collapse may make a face no thinner than this mean ratio, unless it had a thinner one. */
const LEAST_QUALITY = 0.05
/** The cosine of the most that a collapse may turn a face. */
const LEAST_COSINE = 0.4
/** More neighbours than this make a vertex slow to work on, and its faces thin. */
const MOST_NEIGHBOURS = 24
/** Where the quadric's place strays, these steps along the normal are tried in turn, in tolerances. */
const LIFTS = [0, 0.35, -0.7, 1.05, -1.4]

class Decimator {
  readonly mesh: EditableMesh
  faces: number
  /** For the lower half-edge of each edge. NaN until it is needed, and Infinity once its collapse is refused. */
  private readonly costs: Float32Array
  /** The sweep in which each vertex last moved. */
  private readonly moved: Uint16Array
  private readonly quadrics: Quadrics
  private readonly lines: FeatureLines
  private readonly envelope: Envelope
  private readonly allowances: Float64Array
  private readonly halves: [number[], number[]] = [[], []]
  private readonly normals: number[] = []
  private readonly normal = new Float64Array(3)
  private readonly meanNormal = new Float64Array(3)
  private readonly home = new Float64Array(6)

  constructor(given: Mesh, { tolerance, allowances, angle = SHARP_ANGLE }: DecimationOptions) {
    const mesh = (this.mesh = new EditableMesh(given))
    this.faces = mesh.faceCount
    this.costs = new Float32Array(mesh.twin.length).fill(NaN)
    this.moved = new Uint16Array(mesh.vertexCount)
    this.quadrics = new Quadrics(mesh)
    this.lines = new FeatureLines(mesh, angle, SHORTEST_LINE * tolerance)
    this.allowances = allowances ?? new Float64Array(mesh.vertexCount).fill(tolerance)
    this.envelope = new Envelope(given, mesh, this.allowances)
  }

  /** Tries the cheapest edges, or all if few are left. Returns false if there was none to try. */
  sweep(number: number, fewest: number): boolean {
    const { mesh, costs, moved } = this
    const { twin, triangles } = mesh
    const open: number[] = []
    for (let half = 0; half < twin.length; half++) {
      if (twin[half] === ABSENT || (twin[half] >= 0 && twin[half] < half)) continue
      if (Number.isNaN(costs[half])) costs[half] = this.costOf(half)
      if (costs[half] < Infinity) open.push(half)
    }
    const sample = Float32Array.from(
      { length: Math.min(1000, open.length) },
      (_, at) => costs[open[Math.floor((at * open.length) / Math.min(1000, open.length))]],
    )
    const limit =
      sample.sort()[Math.floor(Math.min(1, (SHARE_A_SWEEP * this.faces) / open.length) * (sample.length - 1))]
    for (const half of open) {
      if (!(costs[half] <= limit) || twin[half] === ABSENT || this.faces <= fewest) continue
      const [a, b] = [triangles[half], mesh.target(half)]
      if (moved[a] === number || moved[b] === number) continue
      const [from, to] = this.lines.rank[a] <= this.lines.rank[b] ? [a, b] : [b, a]
      const isFree = this.lines.rank[to] === 0
      const done = this.collapse(half, from, to, isFree) || (!isFree && this.collapse(half, to, from, false))
      if (done) moved[a] = moved[b] = number
      else costs[half] = Infinity
    }
    return open.length > 0 && this.faces > fewest
  }

  /** In squared allowances. The length breaks ties on a plane, so that its faces grow evenly. */
  private costOf(half: number): number {
    const { mesh, lines, quadrics } = this
    const [a, b] = [mesh.triangles[half], mesh.target(half)]
    const [from, to] = lines.rank[a] <= lines.rank[b] ? [a, b] : [b, a]
    if (lines.rank[from] === 2) return Infinity
    const error = quadrics.place(from, to, lines.rank[to] === 0) + 1e-10 * edgeLength(mesh.positions, a, b) ** 2
    return Math.min(1e30, error / Math.min(this.allowances[a], this.allowances[b]) ** 2)
  }

  /** Merges one end of an edge into the other, if every test allows it. */
  private collapse(half: number, from: number, to: number, isFree: boolean): boolean {
    const { mesh, quadrics, home } = this
    const { positions, triangles, twin } = mesh
    if (!this.lines.allows(from, to, this.allowances[from]) || !mesh.canCollapse(half)) return false
    const [here, there] = [mesh.outgoing(from, this.halves[0]), mesh.outgoing(to, this.halves[1])]
    if (here.length + there.length - 4 > Math.max(MOST_NEIGHBOURS, here.length, there.length + 2)) return false
    const gone = twin[half] < 0 ? [faceOf(half)] : [faceOf(half), faceOf(twin[half])]
    const [faces, ring]: number[][] = [[], []]
    for (const out of here) if (!gone.includes(faceOf(out))) faces.push(faceOf(out))
    for (const out of there) if (!gone.includes(faceOf(out))) faces.push(faceOf(out))
    for (const out of here) if (mesh.target(out) !== to) ring.push(mesh.target(out))
    if (mesh.isOnBorder(from) && triangles[previousCorner(here[here.length - 1])] !== to)
      ring.push(triangles[previousCorner(here[here.length - 1])])
    if (isFree)
      for (const out of there)
        if (!gone.includes(faceOf(out)) && !ring.includes(mesh.target(out))) ring.push(mesh.target(out))
    const kept = faces.length
    const thinnest = this.noteFaces(faces)
    faces.push(...gone)

    quadrics.place(from, to, isFree)
    const { point } = quadrics
    for (let axis = 0; axis < 3; axis++) {
      home[axis] = positions[3 * from + axis]
      home[3 + axis] = positions[3 * to + axis]
    }
    let isSound = false
    for (const lift of isFree ? LIFTS : [0]) {
      for (let axis = 0; axis < 3; axis++) {
        point[axis] += lift * this.allowances[to] * this.meanNormal[axis]
        positions[3 * from + axis] = positions[3 * to + axis] = point[axis]
      }
      if (!this.keepsFaces(faces, kept, Math.min(LEAST_QUALITY, thinnest))) break
      if ((isSound = this.envelope.admits(faces, kept, to, ring))) break
    }
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * from + axis] = home[axis]
      positions[3 * to + axis] = home[3 + axis]
    }
    if (!isSound) return false

    this.envelope.accept(faces, to)
    this.lines.remove(from)
    quadrics.merge(from, to)
    this.allowances[to] = Math.min(this.allowances[to], this.allowances[from])
    mesh.collapse(half, from)
    this.faces -= gone.length
    this.reopen(to)
    return true
  }

  /** The edges at a vertex that has changed have new costs, and those round it another chance. */
  private reopen(vertex: number): void {
    const { mesh, costs } = this
    for (const out of mesh.outgoing(vertex, this.halves[0])) {
      costs[out] = costs[previousCorner(out)] = NaN
      const far = mesh.edgeOf(nextCorner(out))
      if (costs[far] === Infinity) costs[far] = NaN
    }
  }

  /** The mean ratio of a face. Leaves its unit normal in `normal`. */
  private measure(face: number): number {
    const { mesh, normal } = this
    const { positions, triangles } = mesh
    const twice = faceNormal(mesh, face, normal)
    let squares = 0
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * triangles[3 * face] + axis]
      const b = positions[3 * triangles[3 * face + 1] + axis]
      const c = positions[3 * triangles[3 * face + 2] + axis]
      squares += (a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2
      normal[axis] /= twice || 1
    }
    return (2 * Math.sqrt(3) * twice) / squares || 0
  }

  /** Notes the normals of some faces and their mean, and gives the least of their qualities. */
  private noteFaces(faces: number[]): number {
    let least = 1
    this.meanNormal.fill(0)
    for (let index = 0; index < faces.length; index++) {
      least = Math.min(least, this.measure(faces[index]))
      for (let axis = 0; axis < 3; axis++) {
        this.meanNormal[axis] += (this.normals[3 * index + axis] = this.normal[axis]) / faces.length
      }
    }
    return least
  }

  private keepsFaces(faces: number[], count: number, quality: number): boolean {
    const { normal, normals } = this
    for (let at = 0; at < 3 * count; at += 3) {
      if (this.measure(faces[at / 3]) < 0.999 * quality) return false
      if (normal[0] * normals[at] + normal[1] * normals[at + 1] + normal[2] * normals[at + 2] < LEAST_COSINE)
        return false
    }
    return true
  }
}

/**
 * Fewer triangles for a consistently wound manifold, such as `repairMesh` gives. The topology stays. Borders and sharp
 * edges stay lines through given vertices, and keep their corners. The distance is held at every given vertex and along
 * every new edge; measure it afterwards for the rest.
 */
export function decimate(given: Mesh, options: DecimationOptions, task: Task = silentTask): Mesh {
  const decimator = new Decimator(given, { ...options, allowances: options.allowances?.slice() })
  const faces = decimator.faces
  for (let sweep = 1; sweep <= MOST_SWEEPS && decimator.sweep(sweep, options.triangles ?? 0); sweep++) {
    task.progress(1 - decimator.faces / faces, 'Collapsing edges')
  }
  return decimator.mesh.toMesh()
}
