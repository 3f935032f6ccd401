/** Householder QR on flat, column-major matrices: entry (i, j) is at j · rows + i. */
export interface Factors {
  rows: number
  columns: number
  /** R above the diagonal; on and below it, each column's reflector v, scaled so that the reflection is I − v vᵀ. */
  packed: Float64Array
  /** The diagonal of R. */
  diagonal: Float64Array
}

/** Factors a matrix of at least as many rows as columns, in place. */
export function factorize(packed: Float64Array, rows: number, columns: number): Factors {
  const diagonal = new Float64Array(columns)
  for (let k = 0; k < columns; k++) {
    const pivot = k * rows + k
    diagonal[k] = makeReflector(packed, pivot, rows - k)
    if (diagonal[k] !== 0) reflectColumns(packed, pivot, rows - k, rows, columns - k - 1)
  }
  return { rows, columns, packed, diagonal }
}

/** Turns `length` entries into the reflector that takes them to a multiple of the first axis, and gives that multiple. */
function makeReflector(a: Float64Array, from: number, length: number): number {
  let squares = 0
  for (let i = from; i < from + length; i++) squares += a[i] * a[i]
  if (!(squares > 1e-290)) {
    a.fill(0, from, from + length)
    return 0
  }
  const image = a[from] > 0 ? -Math.sqrt(squares) : Math.sqrt(squares)
  const factor = 1 / Math.sqrt(squares - image * a[from])
  a[from] -= image
  for (let i = from; i < from + length; i++) a[i] *= factor
  return image
}

/** Applies the reflector at `pivot` to the `count` columns after it; four at a time, to read it a quarter as often. */
function reflectColumns(a: Float64Array, pivot: number, length: number, stride: number, count: number): void {
  const end = pivot + length
  let j = 1
  for (; j + 3 <= count; j += 4) {
    const first = j * stride
    const second = first + stride
    const third = second + stride
    const fourth = third + stride
    let s1 = 0
    let s2 = 0
    let s3 = 0
    let s4 = 0
    for (let i = pivot; i < end; i++) {
      const v = a[i]
      s1 += v * a[i + first]
      s2 += v * a[i + second]
      s3 += v * a[i + third]
      s4 += v * a[i + fourth]
    }
    for (let i = pivot; i < end; i++) {
      const v = a[i]
      a[i + first] -= s1 * v
      a[i + second] -= s2 * v
      a[i + third] -= s3 * v
      a[i + fourth] -= s4 * v
    }
  }
  for (; j <= count; j++) reflect(a, pivot, length, a, pivot + j * stride)
}

function reflect(a: Float64Array, pivot: number, length: number, target: Float64Array, from: number): void {
  let sum = 0
  for (let i = 0; i < length; i++) sum += a[pivot + i] * target[from + i]
  for (let i = 0; i < length; i++) target[from + i] -= sum * a[pivot + i]
}

/** Replaces `vector`, of `rows` entries, by Qᵀ times it. */
export function applyTranspose({ rows, columns, packed }: Factors, vector: Float64Array): Float64Array {
  for (let k = 0; k < columns; k++) reflect(packed, k * rows + k, rows - k, vector, k)
  return vector
}

/** Replaces `vector`, of `rows` entries, by Q times it. */
export function applyOrthogonal({ rows, columns, packed }: Factors, vector: Float64Array): Float64Array {
  for (let k = columns - 1; k >= 0; k--) reflect(packed, k * rows + k, rows - k, vector, k)
  return vector
}

/** Solves R x = the first `columns` entries of `vector`, in place. An unknown with a zero pivot is zero. */
function backSubstitute({ rows, columns, packed, diagonal }: Factors, vector: Float64Array): Float64Array {
  for (let k = columns - 1; k >= 0; k--) {
    const value = (vector[k] = diagonal[k] === 0 ? 0 : vector[k] / diagonal[k])
    for (let i = 0, at = k * rows; i < k; i++) vector[i] -= value * packed[at + i]
  }
  return vector.subarray(0, columns)
}

/** The x that minimises |A x − target|. */
export function solveFactored(factors: Factors, target: Float64Array): Float64Array {
  return backSubstitute(factors, applyTranspose(factors, target.slice()))
}

/**
 * Gives the solver of min |R x − b|² + damping² |x|², where b is the start of Qᵀ times a target. The rows of R and of
 * the damping are interleaved, so that column k has only k + 2 entries to reflect.
 */
export function dampFactors(factors: Factors, damping: number): (rotated: Float64Array) => Float64Array {
  const { columns } = factors
  // Row k of R is brought to slot 0 while column k is reduced; slots 1 … columns hold the damping rows.
  const stride = columns + 1
  const lower = new Float64Array(stride * columns)
  const packed = new Float64Array(columns * columns)
  const diagonal = new Float64Array(columns)
  for (let k = 0; k < columns; k++) {
    lower[k * stride] = factors.diagonal[k]
    lower[k * stride + k + 1] = damping
    for (let j = k + 1; j < columns; j++) lower[j * stride] = factors.packed[j * factors.rows + k]
    diagonal[k] = makeReflector(lower, k * stride, k + 2)
    reflectColumns(lower, k * stride, k + 2, stride, columns - k - 1)
    for (let j = k + 1; j < columns; j++) packed[j * columns + k] = lower[j * stride]
  }
  const triangle: Factors = { rows: columns, columns, packed, diagonal }
  const work = new Float64Array(stride)
  return (rotated) => {
    const solution = new Float64Array(columns)
    work.fill(0)
    for (let k = 0; k < columns; k++) {
      work[0] = rotated[k]
      reflect(lower, k * stride, k + 2, work, 0)
      solution[k] = work[0]
    }
    return backSubstitute(triangle, solution)
  }
}
