import type { Mesh } from '../geometry/shapes.ts'
import { nextCorner } from './halfedge.ts'

/** For each kind: what one is called, what many are, and what its lines are counted as, if they are. */
const names = {
  hole: ['Hole', 'holes', 'edge'],
  'non-manifold-edge': ['Non-manifold seam', 'non-manifold seams', 'edge'],
  'non-manifold-vertex': ['Non-manifold vertex', 'non-manifold vertices', ''],
  flipped: ['Flipped region', 'flipped regions', ''],
  'inside-out': ['Inside-out body', 'inside-out bodies', ''],
  degenerate: ['Degenerate face', 'degenerate faces', ''],
  duplicate: ['Duplicate face', 'duplicate faces', ''],
  'self-intersection': ['Self-intersection', 'self-intersections', 'pair'],
} as const

export type DefectKind = keyof typeof names

export interface Defect {
  kind: DefectKind
  /** For a list: "Hole 2 (14 edges)". */
  label: string
  /** How many defects the entry stands for. */
  count: number
  /** The lines that outline it, six numbers each. */
  segments: Float64Array
}

/** The most entries of one kind. The last then stands for all the rest. */
const MOST_LISTED = 100

/** The lines that outline the defects of one kind, each with a key that says which defect it belongs to. */
export class Outlines {
  private readonly ends: number[] = []
  private readonly keys: number[] = []

  constructor(
    private readonly kind: DefectKind,
    private readonly mesh: Mesh,
  ) {}

  /** Adds a half-edge. */
  add(key: number, half: number): void {
    const { positions, triangles } = this.mesh
    const [from, to] = [3 * triangles[half], 3 * triangles[nextCorner(half)]]
    this.keys.push(key)
    this.ends.push(
      positions[from],
      positions[from + 1],
      positions[from + 2],
      positions[to],
      positions[to + 1],
      positions[to + 2],
    )
  }

  addSegment(key: number, from: number[], to: number[]): void {
    this.keys.push(key)
    this.ends.push(...from, ...to)
  }

  /** The number of defects, and their list, largest first. */
  list(): { count: number; defects: Defect[] } {
    const { kind, keys, ends } = this
    const [one, many, part] = names[kind]
    const sizes = new Uint32Array(keys.reduce((most, key) => Math.max(most, key), -1) + 1)
    const distinct: number[] = []
    for (const key of keys) if (sizes[key]++ === 0) distinct.push(key)
    distinct.sort((a, b) => sizes[b] - sizes[a])
    const entries = Math.min(distinct.length, MOST_LISTED)
    const entryOf = new Uint8Array(sizes.length)
    const lengths = new Uint32Array(entries)
    distinct.forEach((key, rank) => (lengths[(entryOf[key] = Math.min(rank, entries - 1))] += sizes[key]))
    const defects = Array.from(lengths, (length, entry) => {
      const count = entry === entries - 1 ? distinct.length - entry : 1
      const extent = part && ` (${length} ${part}${length === 1 ? '' : 's'})`
      const label =
        count > 1 ? `${count} more ${many}` : `${one} ${(kind === 'inside-out' ? distinct[entry] : entry) + 1}`
      return { kind, label: label + extent, count, segments: new Float64Array(6 * length) }
    })
    const filled = new Uint32Array(entries)
    keys.forEach((key, index) => {
      const at = 6 * filled[entryOf[key]]++
      for (let number = 0; number < 6; number++) defects[entryOf[key]].segments[at + number] = ends[6 * index + number]
    })
    return { count: distinct.length, defects }
  }
}
