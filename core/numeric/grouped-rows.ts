import type { Linearization } from './least-squares.ts'
import type { SymmetricMatrix } from './sparse-cholesky.ts'

/** A sparse Jacobian whose rows each touch the `width` columns of one group, such as a span. A negative column is none. */
export interface GroupedRows {
  rows: Float64Array
  /** The group of each row. */
  groups: Int32Array
  columns: Int32Array
  width: number
}

/** By the normal equations, assembled in `matrix`, which must couple the groups. `metric` weighs each unknown's damping. */
export function groupedLinearization(
  { rows, groups, columns, width }: GroupedRows,
  matrix: SymmetricMatrix,
  metric: Float64Array,
): Linearization {
  const total = groups.length
  /** Where each run of rows of one group starts. */
  const starts = [0]
  for (let row = 1; row <= total; row++) if (row === total || groups[row] !== groups[row - 1]) starts.push(row)
  matrix.values.fill(0)
  for (let run = 1; run < starts.length; run++)
    matrix.addProducts(rows, starts[run - 1], starts[run], width, columns, width * groups[starts[run - 1]])
  return {
    scale: 1,
    multiply(step) {
      const product = new Float64Array(total)
      for (let run = 1; run < starts.length; run++) {
        const from = starts[run - 1]
        const to = starts[run]
        for (let k = 0, at = width * groups[from]; k < width; k += 2, at += 2) {
          // Two columns at a time; a missing one has no share.
          const next = k + 1 < width ? 1 : 0
          const first = columns[at] < 0 ? 0 : step[columns[at]]
          const second = next === 0 || columns[at + 1] < 0 ? 0 : step[columns[at + 1]]
          for (let row = from, entry = width * from + k; row < to; row++, entry += width)
            product[row] += rows[entry] * first + rows[entry + next] * second
        }
      }
      return product
    },
    damped(damping) {
      const { solve } = matrix.factor(damping * damping + 1e-14, metric)
      return (residuals) => {
        const descent = new Float64Array(metric.length)
        for (let run = 1; run < starts.length; run++) {
          const from = starts[run - 1]
          const to = starts[run]
          for (let k = 0, at = width * groups[from]; k < width; k += 2, at += 2) {
            const next = k + 1 < width ? 1 : 0
            let first = 0
            let second = 0
            for (let row = from, entry = width * from + k; row < to; row++, entry += width) {
              first += rows[entry] * residuals[row]
              second += rows[entry + next] * residuals[row]
            }
            if (columns[at] >= 0) descent[columns[at]] -= first
            if (next === 1 && columns[at + 1] >= 0) descent[columns[at + 1]] -= second
          }
        }
        return solve(descent)
      }
    },
  }
}
