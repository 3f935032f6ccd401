/** What can be seen of a solver's mesh: the outside of its solid cells, and its other faces. */
import type { GeometryObject } from '../../geometry/object.ts'
import { cross, dot, subtract, vectorAt } from '../../geometry/vector.ts'
import { withoutUnused } from '../../mesh/compact.ts'
import type { Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted, partName } from '../messages.ts'
import { sheetTriangles, solidFaces, solidTriangles, type CellKind, type Numbering } from './cell-faces.ts'
import { cloudObject } from './cloud-object.ts'
import { IndexList } from './index-list.ts'
import { Polygons } from './polygons.ts'
import { polylinesThrough } from './vertex-runs.ts'

/** Cells of one kind, each of `size` nodes. Every node is an index into the positions. */
export interface CellBlock {
  kind: CellKind
  size: number
  nodes: Uint32Array
}

/** Counts faces by their corners, in any order. An open hash table of their sorted corners. */
class FaceCounts {
  readonly counts: Uint8Array
  private readonly corners: Int32Array
  private readonly key = new Int32Array(4)

  constructor(most: number) {
    this.counts = new Uint8Array(Math.ceil(1.2 * most) + 1)
    this.corners = new Int32Array(4 * this.counts.length)
  }

  /** The slot of a face, which is empty while its count is 0. */
  slotOf(nodes: Uint32Array, first: number, face: number[]): number {
    const { key, counts, corners } = this
    key.fill(-1)
    for (const corner of face) {
      const node = nodes[first + corner]
      if (key.includes(node)) continue
      let at = 3
      for (; at > 0 && key[at - 1] < node; at--) key[at] = key[at - 1]
      key[at] = node
    }
    const hash = Math.imul(key[0], 0x9e3779b1) ^ Math.imul(key[1], 0x85ebca6b) ^ Math.imul(key[2], 0xc2b2ae35)
    let slot = (hash >>> 0) % counts.length
    for (; counts[slot] > 0; slot = (slot + 1) % counts.length) {
      const at = 4 * slot
      if (
        corners[at] === key[0] &&
        corners[at + 1] === key[1] &&
        corners[at + 2] === key[2] &&
        corners[at + 3] === key[3]
      )
        break
    }
    for (let at = 0; at < 4; at++) corners[4 * slot + at] = key[at]
    return slot
  }
}

function isInverted(positions: Float64Array, nodes: Uint32Array, first: number, faces: number[][]): boolean {
  const spoke = (corner: number): number[] =>
    subtract(vectorAt(positions, nodes[first + corner]), vectorAt(positions, nodes[first]))
  let volume = 0
  for (const face of faces)
    for (let at = 2; at < face.length; at++) volume += dot(spoke(face[0]), cross(spoke(face[at - 1]), spoke(face[at])))
  return volume < 0
}

function eachCell(blocks: CellBlock[], visitorOf: (block: CellBlock) => (first: number) => void): void {
  for (const block of blocks) {
    const visit = visitorOf(block)
    for (let first = 0; first < block.nodes.length; first += block.size) visit(first)
  }
}

/** The faces that belong to one solid cell, turned outward, and the flat cells that are no face of any. */
function trianglesOf(file: InputFile, positions: Float64Array, blocks: CellBlock[], numbering: Numbering): Uint32Array {
  const solids = blocks.filter(({ kind }) => solidFaces[kind.family])
  const sheets = blocks.filter(({ kind }) => kind.family === 'triangle' || kind.family === 'quadrilateral')
  const facesOf = ({ kind }: CellBlock): number[][] =>
    solidFaces[kind.family] ?? [kind.family === 'triangle' ? [0, 1, 2] : [0, 1, 2, 3]]
  const total = solids.reduce((sum, block) => sum + (facesOf(block).length * block.nodes.length) / block.size, 0)
  checkLimit(file.name, total, 2 * limits.triangles, 'faces of cells')
  const table = new FaceCounts(total)
  const corners = new IndexList()
  const add = (nodes: Uint32Array, first: number, places: number[], turn = 0): void => {
    for (let at = 0; at < places.length; at += 3) {
      const [a, b, c] = [
        nodes[first + places[at]],
        nodes[first + places[at + 1 + turn]],
        nodes[first + places[at + 2 - turn]],
      ]
      if (a !== b && b !== c && c !== a) for (const node of [a, b, c]) corners.push(node)
    }
    checkLimit(file.name, corners.length / 3, limits.triangles, 'triangles')
  }
  eachCell(solids, (block) => (first) => {
    for (const face of facesOf(block)) {
      const slot = table.slotOf(block.nodes, first, face)
      table.counts[slot] = Math.min(2, table.counts[slot] + 1)
    }
  })
  eachCell(solids, (block) => {
    const [faces, triangles] = [facesOf(block), solidTriangles(block.kind, numbering)]
    return (first) => {
      for (let side = 0; side < faces.length; side++) {
        if (table.counts[table.slotOf(block.nodes, first, faces[side])] !== 1) continue
        add(block.nodes, first, triangles[side], Number(isInverted(positions, block.nodes, first, faces)))
      }
    }
  })
  eachCell(sheets, (block) => {
    const [[face], triangles] = [facesOf(block), sheetTriangles(block.kind, numbering)]
    return (first) => {
      if (total === 0 || table.counts[table.slotOf(block.nodes, first, face)] === 0) add(block.nodes, first, triangles)
    }
  })
  return corners.values()
}

function polygonTriangles(file: InputFile, positions: Float64Array, blocks: CellBlock[], task: Task): Uint32Array {
  const polygons = new Polygons(file)
  const addFace = (nodes: Iterable<number>): void => {
    for (const node of nodes) polygons.corner(node)
    polygons.close()
  }
  eachCell(blocks, ({ kind, nodes, size }) => (first) => {
    if (kind.family === 'polygon') addFace(nodes.subarray(first, first + size))
    for (let at = 2; at < size && kind.family === 'strip'; at++) {
      const three = new Set(
        [at % 2 ? at - 1 : at - 2, at % 2 ? at - 2 : at - 1, at].map((place) => nodes[first + place]),
      )
      if (three.size === 3) addFace(three)
    }
  })
  return polygons.mesh(positions, task).triangles
}

/** One mesh; or else the lines as polylines, or else the points as a cloud. Curved cells are cut flat at their nodes. */
export function cellSurface(
  file: InputFile,
  positions: Float64Array,
  blocks: CellBlock[],
  numbering: Numbering,
  task: Task,
): GeometryObject[] {
  const name = stemOf(file.name)
  const countOf = (some: CellBlock[]): number => some.reduce((sum, { nodes, size }) => sum + nodes.length / size, 0)
  const solids = countOf(blocks.filter(({ kind }) => solidFaces[kind.family]))
  if (solids > 0) task.warn(`${file.name}: read the outer surface of its ${counted(solids, 'volume cell')}.`)
  if (blocks.some(({ kind }) => kind.degree > 1))
    task.warn(`${file.name}: its curved elements were cut into flat pieces between their nodes.`)
  const parts = [trianglesOf(file, positions, blocks, numbering), polygonTriangles(file, positions, blocks, task)]
  const triangles = new Uint32Array(parts[0].length + parts[1].length)
  triangles.set(parts[0])
  triangles.set(parts[1], parts[0].length)
  const lines = blocks.filter(({ kind }) => kind.family === 'line')
  if (triangles.length > 0) {
    const shape = withoutUnused({ positions, triangles })
    const isOnMesh = new Uint8Array(positions.length / 3)
    for (const { kind, nodes } of blocks)
      if (kind.family !== 'line' && kind.family !== 'point') for (const node of nodes) isOnMesh[node] = 1
    // Lines among the nodes of other cells are only their edges.
    const loose = lines.filter(({ nodes }) => nodes.some((node) => !isOnMesh[node]))
    return [{ name, shape }, ...lineObjects(name, positions, loose)]
  }
  const curves = lineObjects(name, positions, lines)
  checkLimit(file.name, curves.length, limits.objects, 'curves')
  return curves.length > 0 ? curves : [cloudObject(file, task, positions)]
}

/** A curved line lists its two ends first. */
function lineObjects(name: string, positions: Float64Array, blocks: CellBlock[]): GeometryObject[] {
  const runs: ArrayLike<number>[] = []
  eachCell(blocks, ({ kind, nodes, size }) => (first) => {
    const run = nodes.subarray(first, first + size)
    runs.push(kind.degree > 1 ? [run[0], ...run.subarray(2), run[1]] : run)
  })
  return polylinesThrough(positions, runs).map((shape, index, { length }) => ({
    name: partName(name, index, length),
    shape,
  }))
}
