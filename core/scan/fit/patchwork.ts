import { bicubicFrame, type Bicubic } from './bicubic.ts'

/** How one cell's Bézier patch follows from some of the control points. */
export interface Stencil {
  controls: number[]
  /** A row for each of the 16 Bézier points, and a column for each control point. */
  extraction: Float64Array
  /** The thin-plate energy, as a square matrix on the control points. */
  bending: Float64Array
}

/** A point of a patchwork. */
export interface Place {
  cell: number
  u: number
  v: number
}

/** The parameters of corner k of a cell. Side k runs from it to the next corner. */
export const CORNER_U = [0, 1, 1, 0]
export const CORNER_V = [0, 0, 1, 1]

export const nextSide = (side: number): number => (side & ~3) | ((side + 1) & 3)
export const previousSide = (side: number): number => (side & ~3) | ((side + 3) & 3)

/** Moves a place to the share `t` of the way along a side, numbered 4 · cell + k. */
export function placeOnSide<P extends Place>(side: number, t: number, place: P): P {
  const k = side & 3
  place.cell = side >> 2
  place.u = k === 0 ? t : k === 2 ? 1 - t : CORNER_U[k]
  place.v = k === 1 ? t : k === 3 ? 1 - t : CORNER_V[k]
  return place
}

/** The share of the way along side k of its cell that a place is abreast of. */
export const shareAlong = (k: number, { u, v }: Place): number => (k === 0 ? u : k === 1 ? v : k === 2 ? 1 - u : 1 - v)

/**
 * What the fit sees of a surface: bicubic cells that depend linearly on control points. Both a subdivision surface and a
 * single B-spline are one. Cells are worked out when first asked for, so a fine patchwork costs only where it is used.
 */
export class Patchwork {
  private readonly cells: ({ stencil: Stencil; net: number[]; version: number } | undefined)[]
  private version = 0

  constructor(
    readonly points: Float64Array,
    /** For each side of each cell, the side that it meets, or −1. */
    readonly twin: Int32Array,
    /** For each side, the border or crease of the scan that it follows, or −1. */
    readonly line: Int32Array,
    private readonly makeStencil: (cell: number) => Stencil,
  ) {
    this.cells = new Array(twin.length / 4).fill(undefined)
  }

  get count(): number {
    return this.cells.length
  }

  /** To be called after changing `points`. */
  moved(): void {
    this.version++
  }

  stencil(cell: number): Stencil {
    return (this.cells[cell] ??= { stencil: this.makeStencil(cell), net: new Array(48).fill(0.5), version: -1 }).stencil
  }

  /** The cell's Bézier net, good until the points move. */
  bicubic(cell: number): Bicubic {
    const { controls, extraction } = this.stencil(cell)
    const entry = this.cells[cell]!
    const { net } = entry
    if (entry.version === this.version) return net
    entry.version = this.version
    const { points } = this
    for (let to = 0, at = 0; to < 48; to += 3) {
      let x = 0
      let y = 0
      let z = 0
      for (let k = 0; k < controls.length; k++) {
        const weight = extraction[at++]
        if (weight === 0) continue
        x += weight * points[3 * controls[k]]
        y += weight * points[3 * controls[k] + 1]
        z += weight * points[3 * controls[k] + 2]
      }
      net[to] = x
      net[to + 1] = y
      net[to + 2] = z
    }
    return net
  }

  /** As `bicubicFrame`. */
  frame(place: Place, out: Float64Array): number {
    return bicubicFrame(this.bicubic(place.cell), place.u, place.v, out)
  }
}
