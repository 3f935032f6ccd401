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
  matrix.values.fill(0)
  for (let first = 0, row = 1; row <= total; row++) {
    if (row < total && groups[row] === groups[first]) continue
    matrix.addProducts(rows, first, row, width, columns, width * groups[first])
    first = row
  }
  return {
    scale: 1,
    multiply(step) {
      const product = new Float64Array(total)
      for (let row = 0; row < total; row++) {
        let sum = 0
        for (let at = width * row, k = width * groups[row], end = at + width; at < end; at++, k++) {
          if (columns[k] >= 0) sum += rows[at] * step[columns[k]]
        }
        product[row] = sum
      }
      return product
    },
    damped(damping) {
      const { solve } = matrix.factor(damping * damping + 1e-14, metric)
      return (residuals) => {
        const descent = new Float64Array(metric.length)
        for (let row = 0; row < total; row++) {
          const residual = residuals[row]
          for (let at = width * row, k = width * groups[row], end = at + width; at < end; at++, k++) {
            if (columns[k] >= 0) descent[columns[k]] -= rows[at] * residual
          }
        }
        return solve(descent)
      }
    },
  }
}
