/** The Jacobian of a patch's residuals: heights on a tensor grid, and some rows without structure. */
import { denseLinearization, type Linearization } from '../../numeric/least-squares.ts'
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import type { DenseRow } from './barrier.ts'
import { onGrid, transposed } from './tensor.ts'

/** The first residuals: the entry for point (p, q) and an unknown of node (i, j) is ℓi(p) ℓj(q) normal(p, q) · motion. */
export interface HeightRows {
  size: number
  /** The basis at the grid's points. */
  table: Float64Array
  /** Weighted, three numbers to a point. */
  normals: Float64Array
  unknowns: Int32Array
  motions: Float64Array
}

/**
 * JᵀJ costs O(N⁵) by sum factorisation, where a QR factorisation costs O(N⁶), but its rounding hides singular values
 * below about 1e-8 of the entries. So it serves while the damping is well above that, and QR takes over below.
 */
const LEAST_DAMPING_FOR_CHOLESKY = 1e-7

export function patchLinearization(
  heights: HeightRows | undefined,
  rows: DenseRow[],
  length: number,
  columns: number,
): Linearization {
  const points = heights ? heights.normals.length / 3 : 0
  const gram = SymmetricMatrix.dense(columns)
  if (heights) setGramOfHeights(gram, heights)
  const back = heights && transposed(heights.table, heights.size)
  let bulk = heights ? magnitudeOf(heights) : 0
  let scale = 0
  for (let k = 0; k < columns; k++) scale = Math.max(scale, gram.values[gram.entry(k, k)])
  addRows(gram, rows, columns)
  for (let k = 0; k < columns; k++) bulk = Math.max(bulk, Math.sqrt(gram.values[gram.entry(k, k)]))
  let orthogonal: Linearization | undefined
  return {
    scale: Math.max(Math.sqrt(scale), scale > 0 ? 1e-3 * bulk : bulk),
    multiply(step) {
      const product = new Float64Array(length)
      if (heights) multiplyHeights(heights, step, product)
      for (const { index, entries } of rows) {
        let sum = 0
        for (let k = 0; k < columns; k++) sum += entries[k] * step[k]
        product[index] = sum
      }
      return product
    },
    damped(damping) {
      const factor = damping >= LEAST_DAMPING_FOR_CHOLESKY * bulk && gram.factor(damping * damping)
      if (factor && factor.leastPivot > (damping * damping) / 4) {
        return (residuals) => {
          const target = heights && back ? pullOfHeights(heights, back, residuals, columns) : new Float64Array(columns)
          for (const { index, entries } of rows)
            for (let k = 0; k < columns; k++) target[k] -= residuals[index] * entries[k]
          return factor.solve(target)
        }
      }
      orthogonal ??= denseLinearization(denseMatrix(heights, rows, columns), points + rows.length, columns)
      const solveDense = orthogonal.damped(damping)
      return (residuals) => {
        const packed = new Float64Array(points + rows.length)
        packed.set(residuals.subarray(0, points))
        rows.forEach(({ index }, row) => (packed[points + row] = residuals[index]))
        return solveDense(packed)
      }
    },
  }
}

/** The size that a column would have if no motion were near the tangent planes: what its rounding is relative to. */
function magnitudeOf({ size, normals, motions }: HeightRows): number {
  let [weights, largest] = [0, 0]
  for (const value of normals) weights += value * value
  for (const value of motions) largest = Math.max(largest, Math.abs(value))
  return (Math.sqrt(weights) * largest) / size
}

function multiplyHeights(
  { size, table, normals, unknowns, motions }: HeightRows,
  step: Float64Array,
  out: Float64Array,
): void {
  const field = new Float64Array(3 * size * size)
  for (let k = 0; k < unknowns.length; k++) {
    for (let axis = 0; axis < 3; axis++) field[3 * (unknowns[k] >> 1) + axis] += step[k] * motions[3 * k + axis]
  }
  const moved = onGrid(table, table, field, size, 3)
  for (let at = 0; at < moved.length; at += 3) {
    out[at / 3] = moved[at] * normals[at] + moved[at + 1] * normals[at + 1] + moved[at + 2] * normals[at + 2]
  }
}

/** −Jᵀ r. */
function pullOfHeights(
  heights: HeightRows,
  back: Float64Array,
  residuals: Float64Array,
  columns: number,
): Float64Array {
  const { size, table, normals, unknowns, motions } = heights
  const forces = new Float64Array(normals.length)
  for (let at = 0; at < forces.length; at++) forces[at] = normals[at] * residuals[(at / 3) | 0]
  const field = onGrid(back, back, forces, table.length / size, 3)
  const pull = new Float64Array(columns)
  for (let k = 0; k < unknowns.length; k++) {
    for (let axis = 0; axis < 3; axis++) pull[k] -= field[3 * (unknowns[k] >> 1) + axis] * motions[3 * k + axis]
  }
  return pull
}

/** The lower triangle of JᵀJ, from the sums of ℓi ℓk(p) · ℓj ℓl(q) · n nᵀ over the grid, taken over q and then p. */
function setGramOfHeights(gram: SymmetricMatrix, { size, table, normals, unknowns, motions }: HeightRows): void {
  const count = table.length / size
  const pairs = (size * (size + 1)) / 2
  const pairOf = (i: number, k: number): number => (i > k ? (i * (i + 1)) / 2 + k : (k * (k + 1)) / 2 + i)
  const products = new Float64Array(pairs * count)
  for (let i = 0; i < size; i++) {
    for (let k = 0; k <= i; k++) {
      for (let p = 0; p < count; p++) products[pairOf(i, k) * count + p] = table[p * size + i] * table[p * size + k]
    }
  }
  /** Sums six interleaved runs of `count` numbers against each pair's products; run r of pair m goes to out[m][r]. */
  const contract = (from: Float64Array, runs: number): Float64Array => {
    const out = new Float64Array(6 * pairs * runs)
    for (let pair = 0, to = 0; pair < pairs; pair++) {
      for (let run = 0, at = 0; run < runs; run++) {
        let [xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0]
        for (let p = pair * count, end = p + count; p < end; p++, at += 6) {
          const weight = products[p]
          xx += weight * from[at]
          xy += weight * from[at + 1]
          xz += weight * from[at + 2]
          yy += weight * from[at + 3]
          yz += weight * from[at + 4]
          zz += weight * from[at + 5]
        }
        out[to++] = xx
        out[to++] = xy
        out[to++] = xz
        out[to++] = yy
        out[to++] = yz
        out[to++] = zz
      }
    }
    return out
  }
  const outer = new Float64Array(2 * normals.length)
  for (let at = 0, to = 0; at < normals.length; at += 3) {
    for (let c = 0; c < 3; c++) for (let d = c; d < 3; d++) outer[to++] = normals[at + c] * normals[at + d]
  }
  const sums = contract(contract(outer, count), pairs)
  const [rowOf, columnOf] = [unknowns.map((entry) => (entry >> 1) / size), unknowns.map((entry) => (entry >> 1) % size)]
  for (let m = 0; m < unknowns.length; m++) {
    const [x, y, z] = [motions[3 * m], motions[3 * m + 1], motions[3 * m + 2]]
    for (let k = 0, row = gram.entry(m, 0); k <= m; k++) {
      const at = 6 * (pairOf(rowOf[m], rowOf[k]) * pairs + pairOf(columnOf[m], columnOf[k]))
      gram.values[row + k] =
        motions[3 * k] * (x * sums[at] + y * sums[at + 1] + z * sums[at + 2]) +
        motions[3 * k + 1] * (x * sums[at + 1] + y * sums[at + 3] + z * sums[at + 4]) +
        motions[3 * k + 2] * (x * sums[at + 2] + y * sums[at + 4] + z * sums[at + 5])
    }
  }
}

function addRows(gram: SymmetricMatrix, rows: DenseRow[], columns: number): void {
  const { values } = gram
  for (const { entries } of rows) {
    let first = 0
    while (first < columns && entries[first] === 0) first++
    for (let m = first; m < columns; m++) {
      const entry = entries[m]
      if (entry !== 0)
        for (let k = first, at = gram.entry(m, first); k <= m; k++, at++) values[at] += entry * entries[k]
    }
  }
}

/** Column-major, the heights first. */
function denseMatrix(heights: HeightRows | undefined, rows: DenseRow[], columns: number): Float64Array {
  const points = heights ? heights.normals.length / 3 : 0
  const height = points + rows.length
  const matrix = new Float64Array(height * columns)
  if (heights) {
    const { size, table, normals, unknowns, motions } = heights
    const count = table.length / size
    for (let k = 0; k < unknowns.length; k++) {
      const [i, j] = [Math.floor((unknowns[k] >> 1) / size), (unknowns[k] >> 1) % size]
      const [x, y, z] = [motions[3 * k], motions[3 * k + 1], motions[3 * k + 2]]
      for (let p = 0, at = 0; p < count; p++) {
        for (let q = 0; q < count; q++, at++) {
          const lean = x * normals[3 * at] + y * normals[3 * at + 1] + z * normals[3 * at + 2]
          matrix[k * height + at] = table[p * size + i] * table[q * size + j] * lean
        }
      }
    }
  }
  rows.forEach(({ entries }, row) => {
    for (let k = 0; k < columns; k++) matrix[k * height + points + row] = entries[k]
  })
  return matrix
}
