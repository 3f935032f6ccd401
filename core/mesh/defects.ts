import type { Mesh } from '../geometry/shapes.ts'
import { nextCorner } from './halfedge.ts'

export type DefectKind = 'hole' | 'non-manifold-edge' | 'non-manifold-vertex' | 'flipped' | 'degenerate'

export interface Defect {
  kind: DefectKind
  /** For a list: "Hole 2 (14 edges)". */
  label: string
  /** The lines that outline it, six numbers each. */
  segments: Float64Array
}

/** The most entries of one kind. The last then stands for all the rest. */
const MOST_LISTED = 100

const names: Record<DefectKind, [one: string, many: string]> = {
  hole: ['Hole', 'holes'],
  'non-manifold-edge': ['Non-manifold seam', 'non-manifold seams'],
  'non-manifold-vertex': ['Non-manifold vertex', 'non-manifold vertices'],
  flipped: ['Flipped region', 'flipped regions'],
  degenerate: ['Degenerate face', 'degenerate faces'],
}

/** The half-edges that outline the defects of one kind, each with a key that says which defect it belongs to. */
export class Outlines {
  private readonly halves: number[] = []
  private readonly keys: number[] = []

  constructor(private readonly kind: DefectKind) {}

  add(key: number, half: number): void {
    this.keys.push(key)
    this.halves.push(half)
  }

  /** The number of defects, and their list, largest first. */
  list({ positions, triangles }: Mesh): { count: number; defects: Defect[] } {
    const { kind, keys, halves } = this
    const sizes = new Uint32Array(keys.reduce((most, key) => Math.max(most, key), -1) + 1)
    const distinct: number[] = []
    for (const key of keys) if (sizes[key]++ === 0) distinct.push(key)
    distinct.sort((a, b) => sizes[b] - sizes[a])
    const entries = Math.min(distinct.length, MOST_LISTED)
    const entryOf = new Uint8Array(sizes.length)
    const lengths = new Uint32Array(entries)
    distinct.forEach((key, rank) => (lengths[(entryOf[key] = Math.min(rank, entries - 1))] += sizes[key]))
    const defects = Array.from(lengths, (length, entry) => {
      const rest = entry === entries - 1 ? distinct.length - entry : 1
      const isChain = kind === 'hole' || kind === 'non-manifold-edge'
      const extent = isChain ? ` (${length} edge${length === 1 ? '' : 's'})` : ''
      const label = rest > 1 ? `${rest} more ${names[kind][1]}` : `${names[kind][0]} ${entry + 1}`
      return { kind, label: label + extent, segments: new Float64Array(6 * length) }
    })
    const filled = new Uint32Array(entries)
    halves.forEach((half, index) => {
      const entry = entryOf[keys[index]]
      const at = 6 * filled[entry]++
      for (let axis = 0; axis < 3; axis++) {
        defects[entry].segments[at + axis] = positions[3 * triangles[half] + axis]
        defects[entry].segments[at + 3 + axis] = positions[3 * triangles[nextCorner(half)] + axis]
      }
    })
    return { count: distinct.length, defects }
  }
}
