/**
 * The linear least-squares problem of one step. A row is stiff in one direction and slack in the others, which couples x,
 * y and z. So it is solved by conjugate gradients, preconditioned by the Cholesky factor of the scalar problem in which
 * every row is equally stiff all round: a twenty-seventh of the work of factoring the coupled one.
 */
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import { cubicBasis } from './bicubic.ts'
import type { Patchwork, Place, Stencil } from './patchwork.ts'

const GRADIENT_STEPS = 6

/** After its basis, a row holds its residual, its direction, and its weights along and across that. */
const EXTRAS = 8

interface Block {
  stencil: Stencil
  /** The unknown of each control point, or −1 if it is held. */
  columns: number[]
  /** Where in the matrix each pair of them meets. */
  entries: Int32Array
  /** The weight of its bending, and that of the differences among its control points' moves. */
  stiffness: number
  rigidity: number
  /** Where each of its rows starts. */
  rows: number[]
}

const [alongU, alongV] = [new Float64Array(8), new Float64Array(8)]

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at]
  return sum
}

export class Equations {
  /** The control point of each unknown. */
  readonly free: number[] = []
  readonly blocks = new Map<number, Block>()
  private readonly matrix: SymmetricMatrix
  private rows = new Float64Array(4096)
  private length = 0
  private readonly local: Float64Array
  private readonly product: Float64Array

  /** `cells` are all those that the free control points bear on. */
  constructor(
    private readonly net: Patchwork,
    cells: number[],
    isFree: (control: number) => boolean,
  ) {
    const unknownOf = new Map<number, number>()
    const numbered = (control: number): number => {
      if (!unknownOf.has(control)) unknownOf.set(control, isFree(control) ? this.free.push(control) - 1 : -1)
      return unknownOf.get(control)!
    }
    const groups = cells.map((cell) => net.stencil(cell).controls.map(numbered))
    const starts = new Int32Array(cells.length + 1)
    groups.forEach((group, at) => (starts[at + 1] = starts[at] + group.length))
    const matrix = (this.matrix = SymmetricMatrix.coupling(this.free.length, Int32Array.from(groups.flat()), starts))
    let widest = 0
    groups.forEach((columns, index) => {
      const entries = new Int32Array((columns.length * (columns.length + 1)) / 2).fill(-1)
      for (let a = 0, at = 0; a < columns.length; a++) {
        for (let b = 0; b <= a; b++, at++)
          if (columns[a] >= 0 && columns[b] >= 0) entries[at] = matrix.entry(columns[a], columns[b])
      }
      widest = Math.max(widest, columns.length)
      this.blocks.set(cells[index], {
        stencil: net.stencil(cells[index]),
        columns,
        entries,
        stiffness: 0,
        rigidity: 0,
        rows: [],
      })
    })
    this.local = new Float64Array(3 * widest)
    this.product = new Float64Array(3 * widest + widest * widest)
  }

  clear(): void {
    this.length = 0
    for (const block of this.blocks.values()) block.rows.length = 0
  }

  /**
   * Asks that the surface's point (`derivative` 0), fu (1) or fv (2) at a place change by `wanted`. The weights are those
   * along and across `direction`.
   */
  add(place: Place, derivative: number, wanted: number[], direction: number[], along: number, across: number): void {
    const block = this.blocks.get(place.cell)
    if (!block) return
    const { extraction } = block.stencil
    const count = block.columns.length
    if (this.length + count + EXTRAS > this.rows.length) {
      const longer = new Float64Array(2 * this.rows.length + count)
      longer.set(this.rows)
      this.rows = longer
    }
    const { rows, length: start } = this
    cubicBasis(place.u, alongU)
    cubicBasis(place.v, alongV)
    for (let k = 0; k < count; k++) rows[start + k] = 0
    for (let point = 0, at = 0; point < 16; point++) {
      const weight =
        alongU[(point >> 2) + (derivative === 1 ? 4 : 0)] * alongV[(point & 3) + (derivative === 2 ? 4 : 0)]
      for (let k = 0; k < count; k++) rows[start + k] += weight * extraction[at++]
    }
    for (let axis = 0; axis < 3; axis++) {
      rows[start + count + axis] = wanted[axis]
      rows[start + count + 3 + axis] = direction[axis]
    }
    rows[start + count + 6] = along
    rows[start + count + 7] = across
    block.rows.push(start)
    this.length += count + EXTRAS
  }

  /** The move of the free control points, three numbers each. */
  solve(): Float64Array {
    const precondition = this.preconditioner()
    const step = new Float64Array(3 * this.free.length)
    const residual = this.apply(undefined)
    const direction = precondition(residual)
    let size = dot(residual, direction)
    for (let count = 0, first = size; count < GRADIENT_STEPS && size > 1e-4 * first; count++) {
      const image = this.apply(direction)
      const length = size / dot(direction, image)
      for (let at = 0; at < step.length; at++) {
        step[at] += length * direction[at]
        residual[at] -= length * image[at]
      }
      const next = precondition(residual)
      const ratio = 1 / (size / (size = dot(residual, next)))
      for (let at = 0; at < step.length; at++) direction[at] = next[at] + ratio * direction[at]
    }
    return step
  }

  /** The thin-plate energy of the cells, each by its stiffness. */
  bendingEnergy(): number {
    let energy = 0
    for (const block of this.blocks.values()) {
      this.bend(block, undefined)
      for (let at = 0; at < 3 * block.columns.length; at++) energy += this.local[at] * this.product[at]
    }
    return energy
  }

  private preconditioner(): (vector: Float64Array) => Float64Array {
    const { matrix, rows, product, free } = this
    const { values } = matrix
    values.fill(0)
    for (const { stencil, columns, entries, stiffness, rigidity, rows: starts } of this.blocks.values()) {
      const count = columns.length
      for (let a = 0, at = 0; a < count; a++)
        for (let b = 0; b <= a; b++)
          product[at++] = stiffness * stencil.bending[a * count + b] + rigidity * (+(a === b) - 1 / count)
      for (const row of starts) {
        const weight = Math.sqrt(rows[row + count + 6] * rows[row + count + 7])
        for (let a = 0, at = 0; a < count; a++) {
          const scaled = weight * rows[row + a]
          for (let b = 0; b <= a; b++) product[at++] += scaled * rows[row + b]
        }
      }
      for (let at = 0; at < entries.length; at++) if (entries[at] >= 0) values[entries[at]] += product[at]
    }
    const { solve } = matrix.factor(1e-9)
    const single = new Float64Array(free.length)
    return (vector) => {
      const result = new Float64Array(vector.length)
      for (let axis = 0; axis < 3; axis++) {
        for (let at = 0; at < single.length; at++) single[at] = vector[3 * at + axis]
        solve(single)
        for (let at = 0; at < single.length; at++) result[3 * at + axis] = single[at]
      }
      return result
    }
  }

  /** Gathers a move, or else the negated points, in `local`, and leaves their bending forces in `product`. */
  private bend({ stencil: { controls, bending }, columns, stiffness }: Block, move: Float64Array | undefined): void {
    const { local, product } = this
    const { points } = this.net
    const count = columns.length
    for (let k = 0; k < count; k++) {
      for (let axis = 0; axis < 3; axis++)
        local[3 * k + axis] = !move ? -points[3 * controls[k] + axis] : columns[k] < 0 ? 0 : move[3 * columns[k] + axis]
    }
    for (let a = 0, at = 0; a < count; a++) {
      let x = 0
      let y = 0
      let z = 0
      for (let b = 0; b < 3 * count; b += 3) {
        const entry = bending[at++]
        x += entry * local[b]
        y += entry * local[b + 1]
        z += entry * local[b + 2]
      }
      product[3 * a] = stiffness * x
      product[3 * a + 1] = stiffness * y
      product[3 * a + 2] = stiffness * z
    }
  }

  /** The matrix of the normal equations times a move; without one, their right side. */
  private apply(move: Float64Array | undefined): Float64Array {
    const { rows, local, product } = this
    const result = new Float64Array(3 * this.free.length)
    for (const block of this.blocks.values()) {
      const { columns, rigidity } = block
      const count = columns.length
      this.bend(block, move)
      for (let axis = 0; move && rigidity > 0 && axis < 3; axis++) {
        let mean = 0
        for (let at = axis; at < 3 * count; at += 3) mean += local[at] / count
        for (let at = axis; at < 3 * count; at += 3) product[at] += rigidity * (local[at] - mean)
      }
      for (const row of block.rows) {
        const end = row + count
        let x = move ? 0 : rows[end]
        let y = move ? 0 : rows[end + 1]
        let z = move ? 0 : rows[end + 2]
        for (let at = row, k = 0; move && at < end; at++, k += 3) {
          x += rows[at] * local[k]
          y += rows[at] * local[k + 1]
          z += rows[at] * local[k + 2]
        }
        const across = rows[end + 7]
        const extra = (rows[end + 6] - across) * (x * rows[end + 3] + y * rows[end + 4] + z * rows[end + 5])
        x = across * x + extra * rows[end + 3]
        y = across * y + extra * rows[end + 4]
        z = across * z + extra * rows[end + 5]
        for (let at = row, k = 0; at < end; at++, k += 3) {
          product[k] += rows[at] * x
          product[k + 1] += rows[at] * y
          product[k + 2] += rows[at] * z
        }
      }
      for (let k = 0; k < count; k++)
        for (let axis = 0; axis < 3 && columns[k] >= 0; axis++) result[3 * columns[k] + axis] += product[3 * k + axis]
    }
    return result
  }
}
