import { dimensionOf, type CurvedMesh } from '../../geometry/curved-mesh.ts'
import { partOf, type Task } from '../../task/task.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { escapeXml, plainName, TextWriter } from '../text.ts'
import { elementMesh } from './element-mesh.ts'
import { vtkOrder } from './node-order.ts'
import { asPiecewise } from './piecewise.ts'
import { solverMeshOf } from './solver-mesh.ts'

/** VTK's cell types: the linear one, then the Lagrange one. */
const cellTypes = { line: [3, 68], triangle: [5], quadrilateral: [9, 70], hexahedron: [12, 72] }

/** VTK takes any order, but past these, equispaced nodes magnify their own rounding more than a million times. */
const MOST_ORDER = { curve: 25, surface: 16 }

interface Cells {
  name: string
  kind: keyof typeof cellTypes
  degree: number
  nodes: ArrayLike<number>
}

/** Whole numbers, by the name of their array. */
type Arrays = [name: string, values: Iterable<number>][]

interface Grid {
  coordinates: number[] | Float64Array
  groups: Cells[]
  cellData?: Arrays
  pointData?: Arrays
}

/** A string array holds the UTF-8 bytes of each string as numbers, and then a zero. */
const stringData = (text: string): string => [...new TextEncoder().encode(plainName(text)), 0].join(' ')

/** The cells, with their numbers and groups. A group of the boundary is a point array that is 1 on its nodes. */
function gridOf(ownName: string, mesh: CurvedMesh): Grid {
  const { degree, entities, blocks, positions } = mesh
  const top = dimensionOf(mesh)
  const nameOf = (dimension: number, tag: number): string =>
    mesh.names.find((name) => name.dimension === dimension && name.tag === tag)?.name ?? `${tag}`
  const cells = blocks.filter(({ entity }) => entities[entity].dimension === top)
  const marks = new Map<string, Uint8Array>()
  for (const { entity, nodes } of blocks) {
    const { dimension, groups } = entities[entity]
    for (const name of groups.slice(dimension === top ? 1 : 0).map((tag) => `group ${nameOf(dimension, tag)}`)) {
      const marked = marks.get(name) ?? new Uint8Array(positions.length / 3)
      for (const node of nodes) marked[node] = 1
      marks.set(name, marked)
    }
  }
  return {
    coordinates: positions,
    groups: cells.map(({ entity, nodes }) => {
      const [group] = entities[entity].groups
      return {
        name: group ? nameOf(top, group) : ownName,
        kind: top === 3 ? 'hexahedron' : 'quadrilateral',
        degree,
        nodes,
      }
    }),
    cellData: [
      ['element', cells.flatMap(({ tags }) => [...tags])],
      ['group', cells.flatMap(({ tags, entity }) => Array.from(tags, () => entities[entity].groups[0] ?? 0))],
    ],
    pointData: [['node', mesh.nodeTags], ...marks],
  }
}

function gridText({ coordinates, groups, cellData = [], pointData = [] }: Grid, units?: string): Uint8Array {
  const out = new TextWriter()
  const orders = groups.map(vtkOrder)
  const counts = groups.map(({ nodes }, place) => nodes.length / orders[place].length)

  function strings(name: string, values: string[]): void {
    out.line(`<Array type="String" Name="${name}" NumberOfTuples="${values.length}" format="ascii">`)
    for (const value of values) out.line(stringData(value))
    out.line('</Array>')
  }

  function array(type: string, name: string, rows: Iterable<unknown>): void {
    out.line(`<DataArray type="${type}" Name="${escapeXml(name)}" format="ascii">`)
    for (const row of rows) out.line(String(row))
    out.line('</DataArray>')
  }

  function* eachCell(row: (place: number, cell: number) => unknown): Iterable<unknown> {
    for (const [place, count] of counts.entries()) for (let cell = 0; cell < count; cell++) yield row(place, cell)
  }

  let offset = 0
  const connectivity = (place: number, cell: number): string =>
    orders[place].map((node) => groups[place].nodes[cell * orders[place].length + node]).join(' ')
  out.line('<?xml version="1.0" encoding="UTF-8"?>')
  out.line('<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">\n<UnstructuredGrid>\n<FieldData>')
  const names = groups.map(({ name }) => name)
  strings('names', names)
  if (units) strings('units', [units])
  const cells = counts.reduce((sum, count) => sum + count, 0)
  out.line(`</FieldData>\n<Piece NumberOfPoints="${coordinates.length / 3}" NumberOfCells="${cells}">\n<Points>`)
  out.line('<DataArray type="Float64" Name="Points" NumberOfComponents="3" format="ascii">')
  for (let at = 0; at < coordinates.length; at += 3) out.line(coordinates.slice(at, at + 3).join(' '))
  out.line('</DataArray>\n</Points>\n<Cells>')
  array('Int64', 'connectivity', eachCell(connectivity))
  array(
    'Int64',
    'offsets',
    eachCell((place) => (offset += orders[place].length)),
  )
  array(
    'UInt8',
    'types',
    eachCell((place) => cellTypes[groups[place].kind][groups[place].degree > 1 ? 1 : 0]),
  )
  out.line('</Cells>\n<CellData>')
  array(
    'Int32',
    'object',
    eachCell((place) => place),
  )
  for (const [name, values] of cellData) array('Int64', name, values)
  out.line('</CellData>')
  if (pointData.length > 0) {
    out.line('<PointData>')
    for (const [name, values] of pointData) array('Int64', name, values)
    out.line('</PointData>')
  }
  out.line('</Piece>\n</UnstructuredGrid>\n</VTKFile>')
  return out.bytes()
}

/** An XML unstructured grid. The cell array "object" indexes the field array "names". */
export function writeVtu(drawing: Drawing, options: WriteOptions, task: Task): WriteResult {
  const own = solverMeshOf(drawing, task)
  if (own) return { bytes: gridText(gridOf(own.name, own.mesh), drawing.units) }
  const { objects, deviation } = asPiecewise(drawing.objects, MOST_ORDER, options, partOf(task, 0, 0.8))
  return { bytes: gridText(elementMesh(objects), drawing.units), deviation }
}
