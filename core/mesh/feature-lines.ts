import { addScaled, angleBetween, distance, dot, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { DisjointSets } from './disjoint-sets.ts'
import { BORDER, nextCorner, previousCorner, type HalfedgeMesh } from './halfedge.ts'
import { edgeLength } from './quality.ts'
import { sharpEdgeTest } from './sharp-edges.ts'

const FEWEST_EDGES = 5

/** An edge of a line, with the given vertices that collapses have taken out of it. */
interface Span {
  ends: [number, number]
  passed: Vector[]
}

function distanceToSegment(point: Vector, from: Vector, to: Vector): number {
  const along = subtract(to, from)
  const t = dot(subtract(point, from), along) / dot(along, along) || 0
  return distance(point, addScaled(from, along, Math.min(1, Math.max(0, t))))
}

/** The borders and sharp edges of a mesh, as lines that a collapse may shorten but not leave. */
export class FeatureLines {
  /** For each vertex: 0 off the lines, 1 along one, and 2 at a corner, an end or a fork, which must stay. */
  readonly rank: Uint8Array
  private readonly spansAt = new Map<number, Span[]>()

  /**
   * Edges sharper than `angle` degrees count if they run on for `shortest`, and have many edges, flat sides or several
   * times that length. The rest is the roughness of a scan.
   */
  constructor(
    private readonly mesh: HalfedgeMesh,
    angle: number,
    shortest: number,
  ) {
    const isSharp = sharpEdgeTest(mesh, angle)
    const halves = Array.from(mesh.edges().filter((half) => mesh.twin[half] === BORDER || isSharp(half)))
    const spans = halves.map((half): Span => ({ ends: [mesh.triangles[half], mesh.target(half)], passed: [] }))
    const indexOf = new Map(spans.map((span, index) => [span, index]))
    const runs = new DisjointSets(spans.length)
    this.register(spans)
    for (const [vertex, [a, b]] of this.spansAt)
      if (this.runsOn(vertex, angle)) runs.join(indexOf.get(a) ?? 0, indexOf.get(b) ?? 0)
    const lengths = new Float64Array(spans.length)
    spans.forEach(({ ends }, index) => (lengths[runs.root(index)] += edgeLength(mesh.positions, ...ends)))
    const [counts, isPlain] = [new Uint32Array(spans.length), new Uint8Array(spans.length)]
    const isBent = sharpEdgeTest(mesh, angle / 7)
    const goesOnFlat = (half: number): boolean => !isBent(nextCorner(half)) || !isBent(previousCorner(half))
    halves.forEach((half, index) => {
      counts[runs.root(index)]++
      if (mesh.twin[half] >= 0 && goesOnFlat(half) && goesOnFlat(mesh.twin[half])) isPlain[runs.root(index)] = 1
    })
    const isLine = (run: number): boolean =>
      lengths[run] >= shortest &&
      (counts[run] >= FEWEST_EDGES || isPlain[run] === 1 || lengths[run] >= FEWEST_EDGES * shortest)
    this.register(spans.filter((_, index) => mesh.twin[halves[index]] === BORDER || isLine(runs.root(index))))
    this.rank = new Uint8Array(mesh.positions.length / 3)
    for (const vertex of this.spansAt.keys()) this.rank[vertex] = this.runsOn(vertex, angle) ? 1 : 2
  }

  /** Whether a vertex may merge into another: from off the lines, or along its line if that stays within `tolerance`. */
  allows(from: number, to: number, tolerance: number): boolean {
    if (this.rank[from] !== 1) return this.rank[from] === 0
    const spans = this.spansAt.get(from) ?? []
    const ends = spans.map((span) => otherEnd(span, from))
    if (!ends.includes(to) || this.spansAt.get(ends[0])?.some((span) => span.ends.includes(ends[1]))) return false
    const [a, b, here] = [...ends, from].map((vertex) => vectorAt(this.mesh.positions, vertex))
    return [[here], ...spans.map(({ passed }) => passed)].every((points) =>
      points.every((point) => distanceToSegment(point, a, b) <= tolerance),
    )
  }

  /** Takes a vertex out of its line, if it is on one. */
  remove(vertex: number): void {
    const spans = this.spansAt.get(vertex)
    if (!spans) return
    const joined: Span = {
      ends: [otherEnd(spans[0], vertex), otherEnd(spans[1], vertex)],
      passed: [...spans[0].passed, vectorAt(this.mesh.positions, vertex), ...spans[1].passed],
    }
    joined.ends.forEach((end, side) =>
      this.spansAt.set(end, this.spansAt.get(end)?.map((span) => (span === spans[side] ? joined : span)) ?? []),
    )
    this.spansAt.delete(vertex)
  }

  private register(spans: Span[]): void {
    this.spansAt.clear()
    for (const span of spans)
      for (const end of span.ends) if (!this.spansAt.get(end)?.push(span)) this.spansAt.set(end, [span])
  }

  private runsOn(vertex: number, angle: number): boolean {
    const spans = this.spansAt.get(vertex) ?? []
    if (spans.length !== 2) return false
    const [before, here, after] = [otherEnd(spans[0], vertex), vertex, otherEnd(spans[1], vertex)].map((each) =>
      vectorAt(this.mesh.positions, each),
    )
    return angleBetween(subtract(here, before), subtract(after, here)) <= (angle * Math.PI) / 180
  }
}

const otherEnd = ({ ends }: Span, vertex: number): number => ends[0] + ends[1] - vertex
