import { expect, test } from 'vitest'
import { seededRandom } from './random.ts'
import { SymmetricMatrix } from './sparse-cholesky.ts'
import { laplacian, netCells } from './testing/nets.ts'

/** Solves (L + I) x = b for a b made from a known x, and gives the largest error. */
function errorOf(size: number, columns: Int32Array, width: number): number {
  const random = seededRandom(size)
  const known = Float64Array.from({ length: size }, random)
  const right = known.slice()
  columns.forEach((i, at) => {
    const start = at - (at % width)
    for (const j of columns.subarray(start, start + width)) right[i] += known[i] - known[j]
  })
  const solution = laplacian(size, columns, width).factor(1).solve(right)
  return solution.reduce((largest, value, index) => Math.max(largest, Math.abs(value - known[index])), 0)
}

const edges = (count: number, ends: (edge: number) => number[]): Int32Array =>
  Int32Array.from(Array.from({ length: count }, (_, edge) => ends(edge)).flat())

test.each<[string, number, Int32Array, number]>([
  ['a ring', 50, edges(50, (k) => [k, (k + 1) % 50]), 2],
  ['a dense matrix', 131, new Int32Array(131).map((_, k) => k), 131],
  ['a mesh', 70 * 70, netCells(70, 2), 4],
  ['a bicubic net', 37 * 37, netCells(37, 4), 16],
  ['a shuffled mesh among lone unknowns', 2003, netCells(40, 2).map((k) => (k * 761) % 2003), 4],
  ['a star', 3000, edges(2999, (k) => [0, k + 1]), 2],
  ['a tangle', 601, edges(1800, (k) => [k % 601, (k + 1 + ((k * k) % 599)) % 601]), 2],
])('recovers a known solution on %s', (_, size, columns, width) => {
  expect(errorOf(size, columns, width)).toBeLessThan(1e-11)
})

test('a mesh fills in as n log n, far below its band', () => {
  const side = 150
  expect(SymmetricMatrix.coupling(side ** 2, netCells(side, 2), 4).values.length).toBeLessThan(0.45 * side ** 3)
})

test('an infinite diagonal holds an unknown, and the matrix can be factored again', () => {
  const matrix = laplacian(4, Int32Array.of(0, 1, 1, 2, 2, 3), 2)
  const held = matrix.factor(0, Float64Array.of(Infinity, 0, 0, 0))
  held.solve(Float64Array.of(5, 0, 0, 1)).forEach((value, index) => expect(value).toBeCloseTo(index, 12))
  const singular = matrix.factor()
  expect(singular.leastPivot).toBeLessThan(1e-15)
  expect(Array.from(singular.solve(Float64Array.of(1, 0, 0, -1)))).toEqual([3, 2, 1, 0])
})
