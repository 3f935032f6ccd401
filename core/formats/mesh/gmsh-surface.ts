import type { Task } from '../../task/task.ts'
import { gmshOrder } from '../elements/node-order.ts'
import type { InputFile, ReadResult } from '../format.ts'
import type { CellKind, Numbering } from './cell-faces.ts'
import { cellSurface } from './cell-surface.ts'

const numbering: Numbering = {
  edges: {
    tetrahedron: '01 12 20 30 32 31',
    hexahedron: '01 03 04 12 15 23 26 37 45 47 56 67',
    prism: '01 02 03 12 14 25 34 35 45',
    pyramid: '01 03 04 12 14 23 24 34',
  },
  order: gmshOrder,
}

interface Elements {
  positions: Float64Array
  blocks: { type: CellKind & { nodes: number }; nodes: Uint32Array }[]
}

/** The surface of the elements of a Gmsh file. */
export function gmshSurface({ positions, blocks }: Elements, file: InputFile, task: Task): ReadResult {
  const cells = blocks.map(({ type, nodes }) => ({ kind: type, size: type.nodes, nodes }))
  return { objects: cellSurface(file, positions, cells, numbering, task) }
}
