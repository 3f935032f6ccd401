/** VTK's cells, whichever of its formats they came from. */
import type { GeometryObject } from '../../geometry/object.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { vtkOrder } from '../elements/node-order.ts'
import type { InputFile } from '../format.ts'
import { limits } from '../limits.ts'
import type { CellKind, Numbering } from '../mesh/cell-faces.ts'
import { cellSurface, type CellBlock } from '../mesh/cell-surface.ts'
import { IndexList } from '../mesh/index-list.ts'
import { SkipCounts } from '../messages.ts'

/** Cell i has the nodes of `connectivity` from ends[i − 1] to ends[i]. Polygonal data has one type for a whole list. */
export interface CellList {
  connectivity: ArrayLike<number>
  ends: ArrayLike<number>
  types: ArrayLike<number> | number
}

export const listTypes = new Map(
  Object.entries({ verts: 2, vertices: 2, lines: 4, strips: 6, triangle_strips: 6, polys: 7, polygons: 7 }),
)
export const OTHER_DATA =
  'Only polygonal data and unstructured grids are read. In ParaView, apply Extract Surface and save as .vtp.'

const numbering: Numbering = {
  edges: {
    tetrahedron: '01 12 20 03 13 23',
    hexahedron: '01 12 23 30 45 56 67 74 04 15 26 37',
    prism: '01 12 20 34 45 53 03 14 25',
    pyramid: '01 12 23 30 04 14 24 34',
  },
  order: vtkOrder,
}

/** By VTK's number: the family, the fewest nodes, and the degree of the nodes that are used. 0 is told by their count. */
const cellTypes: Partial<Record<number, [CellKind['family'], number, number]>> = {
  1: ['point', 1, 1],
  2: ['point', 1, 1],
  3: ['line', 2, 1],
  4: ['line', 2, 1],
  5: ['triangle', 3, 1],
  6: ['strip', 3, 1],
  7: ['polygon', 3, 1],
  8: ['quadrilateral', 4, 1],
  9: ['quadrilateral', 4, 1],
  10: ['tetrahedron', 4, 1],
  11: ['hexahedron', 8, 1],
  12: ['hexahedron', 8, 1],
  13: ['prism', 6, 1],
  14: ['pyramid', 5, 1],
  21: ['line', 3, 2],
  22: ['triangle', 6, 2],
  23: ['quadrilateral', 8, 2],
  24: ['tetrahedron', 10, 2],
  25: ['hexahedron', 20, 2],
  26: ['prism', 15, 2],
  27: ['pyramid', 13, 2],
  28: ['quadrilateral', 9, 2],
  29: ['hexahedron', 27, 2],
  32: ['prism', 18, 2],
  34: ['triangle', 7, 2],
  35: ['line', 4, 3],
  68: ['line', 2, 0],
  69: ['triangle', 3, 0],
  70: ['quadrilateral', 4, 0],
  71: ['tetrahedron', 4, 0],
  72: ['hexahedron', 8, 0],
  73: ['prism', 6, 0],
}
/** Pixels and voxels number their corners by rows, not round their sides. */
const BY_ROWS = [8, 11]

function kindOf(type: number, size: number): CellKind | undefined {
  const [family, fewest = 0, stated] = cellTypes[type] ?? []
  if (!family || size < fewest) return undefined
  if (stated) return { family, degree: stated, isComplete: type !== 23 }
  const found = { line: size - 1, triangle: (Math.sqrt(8 * size + 1) - 3) / 2, quadrilateral: Math.sqrt(size) - 1 }[
    family as string
  ]
  if (found !== undefined && Number.isInteger(found) && found <= limits.degree)
    return { family, degree: found, isComplete: true }
  // Any degree above 2 means that only the corners are used.
  return { family, degree: size === fewest ? 1 : 3, isComplete: false }
}

export function vtkObjects(file: InputFile, positions: Float64Array, lists: CellList[], task: Task): GeometryObject[] {
  const damaged = (cause: string): Refusal =>
    new Refusal(`${file.name}: ${cause}. The file is damaged; export it again.`)
  const groups = new Map<number, { kind?: CellKind; size: number; nodes: IndexList }>()
  const lines: CellBlock[] = []
  const skipped = new SkipCounts()
  for (const { connectivity, ends, types } of lists) {
    if (typeof types !== 'number' && types.length !== ends.length) throw damaged('it has not one type for each cell')
    for (let cell = 0, start = 0; cell < ends.length; start = ends[cell++]) {
      const size = ends[cell] - start
      if (!Number.isInteger(size) || size < 0 || ends[cell] > connectivity.length)
        throw damaged(`cell ${cell} runs past its list`)
      const given = typeof types === 'number' ? types : types[cell]
      const type = given === 7 && size === 3 ? 5 : given
      let group = groups.get(256 * size + type)
      if (!group) groups.set(256 * size + type, (group = { kind: kindOf(type, size), size, nodes: new IndexList() }))
      const { kind, nodes } = group
      if (!kind) skipped.add(`cell of type ${type}`)
      for (let at = 0; at < size && kind && group.size === size; at++) {
        const node =
          connectivity[start + (BY_ROWS.includes(type) && at < 8 && (at | 1) < size ? at ^ ((at >> 1) & 1) : at)]
        if (!Number.isInteger(node) || node < 0 || 3 * node >= positions.length)
          throw damaged(`cell ${cell} has the point ${node}, which is not there`)
        nodes.push(node)
      }
      // Lines stay in their order, since each may go on from the one before.
      if (kind?.family !== 'line' || nodes.length === 0) continue
      lines.push({ kind, size: nodes.length, nodes: nodes.values().slice() })
      nodes.length = 0
    }
  }
  const blocks = [...groups.values()].flatMap(({ kind, size, nodes }) =>
    kind && nodes.length > 0 ? [{ kind, size, nodes: nodes.values() }] : [],
  )
  skipped.report(
    file,
    skipped.counts.size > 0 ? blocks.length + lines.length : 1,
    'In ParaView, apply Extract Surface and save as .vtp.',
    task,
    'cells that can be read',
  )
  return cellSurface(file, positions, [...blocks, ...lines], numbering, task)
}
