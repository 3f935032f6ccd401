/** Polynomials on a product of intervals, by their values on a grid indexed [u][v][w]. */
import { lobattoRule } from './quadrature.ts'

/** A linear map from the values at `columns` nodes to those at `rows` points, row by row. */
export interface Table {
  rows: number
  columns: number
  entries: Float64Array
}

export const evenNodes = (degree: number): Float64Array =>
  Float64Array.from({ length: degree + 1 }, (_, step) => (2 * step - degree) / degree)

export const gllNodes = (degree: number): Float64Array => lobattoRule(degree).nodes

/** The Lagrange basis of some nodes, and its derivative, at some points. */
export function lagrangeTables(nodes: Float64Array, points: Float64Array): { values: Table; slopes: Table } {
  const [rows, columns] = [points.length, nodes.length]
  const [values, slopes] = [0, 1].map(() => ({ rows, columns, entries: new Float64Array(rows * columns) }))
  points.forEach((x, row) =>
    nodes.forEach((own, column) => {
      let [value, slope] = [1, 0]
      for (const other of nodes) {
        if (other !== own)
          [value, slope] = [(value * (x - other)) / (own - other), (slope * (x - other) + value) / (own - other)]
      }
      values.entries[row * columns + column] = value
      slopes.entries[row * columns + column] = slope
    }),
  )
  return { values, slopes }
}

export function transposedTable({ rows, columns, entries }: Table): Table {
  return {
    rows: columns,
    columns: rows,
    entries: entries.map((_, at) => entries[(at % rows) * columns + Math.floor(at / rows)]),
  }
}

/** Applies one table along each axis of a grid that has any fixed count of numbers at a node. */
export function mapGrid(tables: Table[], grid: Float64Array): Float64Array {
  let before = 1
  for (const { rows, columns, entries } of tables) {
    const after = grid.length / (before * columns)
    const next = new Float64Array(before * rows * after)
    for (let block = 0, at = 0; block < before; block++) {
      for (let row = 0; row < rows; row++) {
        for (let k = 0; k < after; k++) {
          let sum = 0
          for (let j = 0, from = block * columns * after + k; j < columns; j++, from += after) {
            sum += entries[row * columns + j] * grid[from]
          }
          next[at++] = sum
        }
      }
    }
    grid = next
    before *= rows
  }
  return grid
}

export const onEveryAxis = (table: Table, dimension: number): Table[] => new Array<Table>(dimension).fill(table)

/** The tables that give the derivative along each axis. */
export function gradientTables({ values, slopes }: { values: Table; slopes: Table }, dimension: number): Table[][] {
  return Array.from({ length: dimension }, (_, axis) => onEveryAxis(values, dimension).with(axis, slopes))
}

/** A function of a degree, computed once for each. */
export function byDegree<Value>(make: (degree: number) => Value): (degree: number) => Value {
  const known: Value[] = []
  return (degree) => (known[degree] ??= make(degree))
}
