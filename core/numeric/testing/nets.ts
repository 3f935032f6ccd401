import { SymmetricMatrix } from '../sparse-cholesky.ts'

/** The unknowns of each cell of a square net, `order` by `order` of them: 2 for a mesh, 4 for a bicubic spline. */
export function netCells(side: number, order: number): Int32Array {
  const cells = side - order + 1
  return new Int32Array(cells * cells * order * order).map((_, at) => {
    const [cell, node] = [Math.floor(at / order ** 2), at % order ** 2]
    return (Math.floor(cell / cells) + Math.floor(node / order)) * side + (cell % cells) + (node % order)
  })
}

/** The graph Laplacian in which every two members of a group are joined. */
export function laplacian(size: number, columns: Int32Array, width: number): SymmetricMatrix {
  const matrix = SymmetricMatrix.coupling(size, columns, width)
  for (let at = 0; at < columns.length; at++) {
    matrix.add(columns[at], columns[at], width - 1)
    for (let other = at - (at % width); other < at; other++) matrix.add(columns[at], columns[other], -1)
  }
  return matrix
}
