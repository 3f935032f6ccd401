/**
 * Symmetric positive definite systems, from a small band to a mesh. The unknowns, in the order of elimination, are cut
 * into panels. A panel stores its own rows, each from its first non-zero column to the diagonal, and then the later rows
 * that touch it, in full. Cholesky's factor fits the same storage. A band, a periodic band or a dense matrix is one panel
 * in its given order; anything wider is ordered by nested dissection, with a panel for each leaf and separator.
 */
import { nestedDissection, type Groups } from './nested-dissection.ts'

export interface CholeskyFactor {
  /** Overwrites a right side with its solution, and returns it. */
  solve(vector: Float64Array): Float64Array
  /** The least square of the factor's diagonal. It is not positive if rounding left the matrix indefinite. */
  leastPivot: number
}

interface Panel {
  from: number
  to: number
  /** The later rows, rising. The entry of the k-th in column j is at `offset + k · (to − from) + j`. */
  later: Int32Array
  offset: number
}

/** The mean length of a row up to which the given order is kept. */
const NARROW = 48
const NONE = new Int32Array(0)

export class SymmetricMatrix {
  /** The lower triangle, placed as `entry` says. Fill it with zeros to assemble anew. */
  readonly values: Float64Array
  /** Within a panel, entry (i, j) for first[i] ≤ j ≤ i is at offsets[i] + j. */
  private readonly offsets: Int32Array

  private constructor(
    private readonly first: Int32Array,
    private readonly panels: Panel[] = [{ from: 0, to: first.length, later: NONE, offset: 0 }],
    private readonly reordering?: { placeOf: Int32Array; panelOf: Int32Array },
  ) {
    this.offsets = new Int32Array(first.length)
    let length = 0
    for (const panel of panels) {
      for (let row = panel.from; row < panel.to; row++) {
        this.offsets[row] = length - first[row]
        length += row + 1 - first[row]
      }
      panel.offset = length - panel.from
      length += panel.later.length * (panel.to - panel.from)
    }
    this.values = new Float64Array(length)
  }

  /** Each row holds its diagonal and the `width` − 1 entries before it, side by side in `values`. */
  static banded(size: number, width: number): SymmetricMatrix {
    const first = new Int32Array(size)
    for (let row = width; row < size; row++) first[row] = row + 1 - width
    return new SymmetricMatrix(first)
  }

  static dense(size: number): SymmetricMatrix {
    return SymmetricMatrix.banded(size, size)
  }

  /**
   * The matrix that couples the columns of each group: an element's nodes, or an edge's ends. `width` is the length of
   * every group, or else where each starts, with the end of the last. A negative column is none.
   */
  static coupling(size: number, columns: Int32Array, width: number | Int32Array): SymmetricMatrix {
    const starts =
      typeof width === 'number' ? new Int32Array(columns.length / width + 1).map((_, group) => group * width) : width
    const first = new Int32Array(size).map((_, row) => row)
    for (let group = 0; group + 1 < starts.length; group++) {
      const least = leastOf(columns, starts[group], starts[group + 1])
      for (let at = starts[group]; at < starts[group + 1]; at++)
        if (columns[at] >= 0 && least < first[columns[at]]) first[columns[at]] = least
    }
    const isNarrow = first.reduce((sum, column, row) => sum + row - column, 0) <= NARROW * size
    return isNarrow ? new SymmetricMatrix(first) : SymmetricMatrix.dissected(size, { columns, starts })
  }

  /** The symbolic factorisation: a panel's later rows become one more group, for the first panel among them. */
  private static dissected(size: number, groups: Groups): SymmetricMatrix {
    const { order, bounds } = nestedDissection(size, groups)
    const [placeOf, panelOf, first] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)]
    order.forEach((unknown, place) => (placeOf[unknown] = first[place] = place))
    const waiting = bounds.slice(1).map((to, panel): Int32Array[] => (panelOf.fill(panel, bounds[panel], to), []))
    const places = groups.columns.map((column) => (column < 0 ? -1 : placeOf[column]))
    const send = (group: Int32Array): unknown => waiting[panelOf[leastOf(group, 0, group.length)]]?.push(group)
    groups.starts.subarray(1).forEach((end, group) => send(places.subarray(groups.starts[group], end)))
    const panels = waiting.map((own, panel): Panel => {
      const [from, to, rows] = [bounds[panel], bounds[panel + 1], new Set<number>()]
      for (const group of own) {
        const least = leastOf(group, 0, group.length)
        for (const row of group) {
          if (row >= to) rows.add(row)
          else if (row >= 0 && least < first[row]) first[row] = least
        }
      }
      const later = Int32Array.from(rows).sort()
      send(later)
      return { from, to, later, offset: 0 }
    })
    return new SymmetricMatrix(first, panels, { placeOf, panelOf })
  }

  /** Where in `values` the entry of two coupled unknowns is, in either order. */
  entry(i: number, j: number): number {
    const { reordering, offsets } = this
    if (!reordering) return i >= j ? offsets[i] + j : offsets[j] + i
    const { placeOf, panelOf } = reordering
    const column = Math.min(placeOf[i], placeOf[j])
    return this.offsetIn(this.panels[panelOf[column]], Math.max(placeOf[i], placeOf[j])) + column
  }

  /** Adds to entry (i, j) and to its mirror image, which are one number. */
  add(i: number, j: number, value: number): void {
    this.values[this.entry(i, j)] += value
  }

  /** Adds RᵀR, for the rows `from` to `to` of R, each `width` long, whose columns are those from `columns[at]` on. */
  addProducts(rows: Float64Array, from: number, to: number, width: number, columns: Int32Array, at: number): void {
    const [begin, end] = [from * width, to * width]
    for (let a = 0; a < width; a++) {
      const i = columns[at + a]
      for (let b = 0; b <= a && i >= 0; b++) {
        const j = columns[at + b]
        if (j < 0) continue
        let sum = 0
        for (let row = begin; row < end; row += width) sum += rows[row + a] * rows[row + b]
        // A short periodic spline meets one unknown twice in a row.
        this.add(i, j, i === j && a !== b ? 2 * sum : sum)
      }
    }
  }

  /**
   * Factors this matrix plus `damping` times a diagonal (by default the identity), and leaves the matrix as it is. An
   * unknown whose diagonal is infinite, or whose pivot is lost to rounding, is zero in every solution.
   */
  factor(damping = 0, diagonal?: Float64Array): CholeskyFactor {
    const { first, offsets, reordering } = this
    const lower = this.values.slice()
    for (let unknown = 0; unknown < first.length; unknown++) {
      const row = reordering ? reordering.placeOf[unknown] : unknown
      const scale = diagonal ? diagonal[unknown] : 1
      lower[offsets[row] + row] += scale === Infinity ? scale : damping * scale
    }
    let leastPivot = Infinity
    for (const panel of this.panels) {
      leastPivot = Math.min(leastPivot, this.factorOwnRows(lower, panel))
      if (panel.later.length > 0) this.eliminate(lower, panel)
    }
    const solve = (vector: Float64Array): Float64Array => {
      if (!reordering) return this.substitute(lower, vector)
      const { placeOf } = reordering
      const ordered = new Float64Array(first.length)
      for (let unknown = 0; unknown < first.length; unknown++) ordered[placeOf[unknown]] = vector[unknown]
      this.substitute(lower, ordered)
      for (let unknown = 0; unknown < first.length; unknown++) vector[unknown] = ordered[placeOf[unknown]]
      return vector
    }
    return { solve, leastPivot }
  }

  private offsetIn({ from, to, later, offset }: Panel, row: number): number {
    if (row < to) return this.offsets[row]
    let low = 0
    for (let high = later.length - 1; low < high;) {
      const middle = (low + high) >> 1
      if (later[middle] < row) low = middle + 1
      else high = middle
    }
    return offset + low * (to - from)
  }

  /** The factor's diagonal holds reciprocals, so a zero there takes an unknown out. Gives the least pivot. */
  private factorOwnRows(lower: Float64Array, { from, to }: Panel): number {
    const { first, offsets } = this
    let least = Infinity
    for (let i = from, shared = from, done = from; i < to; i++) {
      const row = offsets[i]
      const start = first[i]
      if (i >= shared && i + 3 < to && i - start > 8 && first[i + 1] === start) {
        if (first[i + 2] === start && first[i + 3] === start) {
          this.reduceFour(lower, row, offsets[i + 1], offsets[i + 2], offsets[i + 3], start, (done = i))
          shared = i + 4
        }
      }
      this.reduce(lower, row, start, i < shared ? done : start, i)
      let pivot = lower[row + i]
      for (let k = start; k < i; k++) pivot -= lower[row + k] * lower[row + k]
      lower[row + i] = pivot > 1e-15 * lower[row + i] ? 1 / Math.sqrt(pivot) : 0
      if (!(pivot >= least)) least = pivot || 0
    }
    return least
  }

  /** Turns columns `from` to `to` of a row that begins at column `start` into the factor's. */
  private reduce(lower: Float64Array, row: number, start: number, from: number, to: number): void {
    const { first, offsets } = this
    for (let j = from; j < to; j++) {
      const other = offsets[j]
      let sum = lower[row + j]
      for (let k = start > first[j] ? start : first[j]; k < j; k++) sum -= lower[row + k] * lower[other + k]
      lower[row + j] = sum * lower[other + j]
    }
  }

  /** The same for four rows that begin together, reading the rows above a quarter as often. */
  private reduceFour(lower: Float64Array, a: number, b: number, c: number, d: number, start: number, to: number): void {
    const { first, offsets } = this
    for (let j = start; j < to; j++) {
      const other = offsets[j]
      let sa = lower[a + j]
      let sb = lower[b + j]
      let sc = lower[c + j]
      let sd = lower[d + j]
      for (let k = start > first[j] ? start : first[j]; k < j; k++) {
        const entry = lower[other + k]
        sa -= entry * lower[a + k]
        sb -= entry * lower[b + k]
        sc -= entry * lower[c + k]
        sd -= entry * lower[d + k]
      }
      lower[a + j] = sa * lower[other + j]
      lower[b + j] = sb * lower[other + j]
      lower[c + j] = sc * lower[other + j]
      lower[d + j] = sd * lower[other + j]
    }
  }

  /** Factors a panel's later rows, and takes their products from the panels that those rows belong to. */
  private eliminate(lower: Float64Array, { from, to, later, offset }: Panel): void {
    const [width, count] = [to - from, later.length]
    for (let k = 0, row = offset; k < count; k++, row += width) {
      if (k >= count - (count % 4)) this.reduce(lower, row, from, from, to)
      else if (k % 4 === 0) this.reduceFour(lower, row, row + width, row + 2 * width, row + 3 * width, from, to)
    }
    const targets = new Int32Array(count)
    for (let begin = 0, end = 0; begin < count; begin = end) {
      const panel = this.panels[this.reordering!.panelOf[later[begin]]]
      while (end < count && later[end] < panel.to) end++
      for (let k = begin; k < count; k++) targets[k] = this.offsetIn(panel, later[k])
      subtractProducts(lower, offset + from, width, targets, later, begin, end)
    }
  }

  private substitute(lower: Float64Array, x: Float64Array): Float64Array {
    const { first, offsets, panels } = this
    for (const { from, to, later, offset } of panels) {
      for (let i = from; i < to; i++) {
        const row = offsets[i]
        let sum = x[i]
        for (let k = first[i]; k < i; k++) sum -= lower[row + k] * x[k]
        x[i] = sum * lower[row + i]
      }
      for (let at = 0, row = offset; at < later.length; at++, row += to - from) {
        let sum = 0
        for (let k = from; k < to; k++) sum += lower[row + k] * x[k]
        x[later[at]] -= sum
      }
    }
    for (let panel = panels.length - 1; panel >= 0; panel--) {
      const { from, to, later, offset } = panels[panel]
      for (let at = 0, row = offset; at < later.length; at++, row += to - from) {
        const value = x[later[at]]
        for (let k = from; k < to; k++) x[k] -= lower[row + k] * value
      }
      for (let i = to - 1; i >= from; i--) {
        const row = offsets[i]
        const value = (x[i] *= lower[row + i])
        for (let k = first[i]; k < i; k++) x[k] -= lower[row + k] * value
      }
    }
    return x
  }
}

function leastOf(columns: Int32Array, from: number, to: number): number {
  let least = 2 ** 31 - 1
  for (let at = from; at < to; at++) if (columns[at] >= 0 && columns[at] < least) least = columns[at]
  return least
}

/**
 * Takes the dot product of rows i and j, for begin ≤ j < end and i ≥ j, from the entry at targets[i] + columns[j]. Nearly
 * all the work of a large system is here, so it goes two rows by four.
 */
function subtractProducts(
  lower: Float64Array,
  base: number,
  width: number,
  targets: Int32Array,
  columns: Int32Array,
  begin: number,
  end: number,
): void {
  const last = targets.length - 1
  const put = (i: number, j: number, one: number, next: number): void => {
    if (i <= last) lower[targets[i] + columns[j]] -= one
    if (i <= last && i > j && j + 1 < end) lower[targets[i] + columns[j + 1]] -= next
  }
  for (let j = begin; j < end; j += 2) {
    const p = base + width * j
    const q = base + width * Math.min(j + 1, last)
    for (let i = j; i <= last; i += 4) {
      const a = base + width * i
      const b = base + width * Math.min(i + 1, last)
      const c = base + width * Math.min(i + 2, last)
      const d = base + width * Math.min(i + 3, last)
      // prettier-ignore
      let ap = 0, aq = 0, bp = 0, bq = 0, cp = 0, cq = 0, dp = 0, dq = 0
      for (let k = 0; k < width; k++) {
        const x = lower[(p + k) | 0]
        const y = lower[(q + k) | 0]
        let entry = lower[(a + k) | 0]
        ap += entry * x
        aq += entry * y
        bp += (entry = lower[(b + k) | 0]) * x
        bq += entry * y
        cp += (entry = lower[(c + k) | 0]) * x
        cq += entry * y
        dp += (entry = lower[(d + k) | 0]) * x
        dq += entry * y
      }
      put(i, j, ap, aq)
      put(i + 1, j, bp, bq)
      put(i + 2, j, cp, cq)
      put(i + 3, j, dp, dq)
    }
  }
}
