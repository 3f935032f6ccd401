import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { quoted, SkipCounts } from '../messages.ts'
import { cloudObject } from './cloud-object.ts'
import { readPlyHeader, type PlyElement, type Property } from './ply-header.ts'
import { Polygons } from './polygons.ts'
import type { Scalar } from './scalars.ts'
import { notedUnits } from './units-note.ts'
import { asciiBytes, WordScanner } from './word-scanner.ts'

/** The data of a PLY file as one stream of numbers. */
interface Values {
  next(type: Scalar): number
  skip(type: Scalar): void
  /** The fewest bytes that a value takes. */
  least(type: Scalar): number
  hasMore(): boolean
  refusal(cause: string): Refusal
}

function textValues(scanner: WordScanner): Values {
  const skip = (): void => {
    if (!scanner.anyWord()) throw scanner.unexpected('a number')
  }
  return {
    next() {
      skip()
      return scanner.is('nan') || scanner.is('-nan') ? NaN : scanner.number()
    },
    skip,
    least: () => 2,
    hasMore: () => scanner.anyWord(),
    refusal: (cause) => scanner.refusal(cause),
  }
}

function binaryValues({ file, bytes, end }: WordScanner, littleEndian: boolean): Values {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let at = end
  const refusal = (cause: string): Refusal => new Refusal(`${file.name}, byte ${Math.min(at, bytes.length)}: ${cause}`)
  const skip = ({ size }: Scalar): void => {
    at += size
    if (at > bytes.length) throw refusal('the file ends within its data. It is cut short; copy or export it again.')
  }
  return {
    next(type) {
      skip(type)
      return type.get(view, at - type.size, littleEndian)
    },
    skip,
    least: ({ size }) => size,
    hasMore: () => bytes.subarray(at).some((byte) => byte > 0x20),
    refusal,
  }
}

const isIndexList = ({ name, lengthType }: Property): boolean =>
  lengthType !== undefined && /^vertex_ind(ices|ex)$/.test(name)
const hasFaces = ({ name, properties }: PlyElement): boolean =>
  (name === 'face' || name === 'tristrips') && properties.some(isIndexList)

/** Checks the header's counts against the limits and the file's length, and gives the element of the vertices. */
function checkCounts(file: InputFile, elements: PlyElement[], values: Values, dataBytes: number): PlyElement {
  const vertices = elements.find(({ name }) => name === 'vertex')
  const has = (axis: string): boolean =>
    vertices?.properties.some(({ name, lengthType }) => name === axis && !lengthType) ?? false
  if (!vertices || !['x', 'y', 'z'].every(has)) {
    throw new Refusal(`${file.name}: the header has no vertices with x, y and z. Export the file again.`)
  }
  checkLimit(file.name, vertices.count, limits.points, 'vertices')
  let needed = 0
  for (const element of elements) {
    if (hasFaces(element)) checkLimit(file.name, element.count, limits.triangles, 'faces')
    for (const { type, lengthType } of element.properties) needed += element.count * values.least(lengthType ?? type)
    if (needed <= dataBytes + 1) continue
    const cause = `the header gives ${element.count} of the element ${quoted(element.name)}, and the file is too short`
    throw new Refusal(`${file.name}: ${cause} for them. It is cut short; copy or export it again.`)
  }
  return vertices
}

/** Text, or binary in either byte order, with polygons or triangle strips. Without those it is a cloud. */
export function readPly(file: InputFile, _: ReadOptions, task: Task): ReadResult {
  const scanner = new WordScanner(file, asciiBytes(file))
  const { format, elements } = readPlyHeader(scanner)
  const values = format === 'ascii' ? textValues(scanner) : binaryValues(scanner, format === 'binary_little_endian')
  const vertices = checkCounts(file, elements, values, scanner.bytes.length - scanner.end)
  const positions = new Float64Array(3 * vertices.count)
  const isCloud = !elements.some((element) => hasFaces(element) && element.count > 0)
  const hasNormals = isCloud && vertices.properties.some(({ name }) => name === 'nz' || name === 'normal_z')
  const normals = new Float64Array(hasNormals ? positions.length : 0)
  const names = ['x', 'y', 'z', ...(hasNormals ? ['nx', 'ny', 'nz'] : [])]
  const polygons = new Polygons(file)
  const skipped = new SkipCounts()

  function checked(vertex: number): number {
    if (Number.isInteger(vertex) && vertex >= 0 && vertex < vertices.count) return vertex
    throw values.refusal(`there is no vertex ${vertex} among the ${vertices.count}. Export the file again.`)
  }

  /** An index of −1 starts a new strip. Every other triangle of a strip is wound backward. */
  function readStrip(type: Scalar, length: number): void {
    for (let index = 0, run = 0, a = 0, b = 0; index < length; index++) {
      const c = values.next(type)
      run = c === -1 ? 0 : run + 1
      if (run > 2 && a !== b && b !== c && c !== a) {
        for (const vertex of run % 2 ? [a, b, c] : [b, a, c]) polygons.corner(checked(vertex))
        polygons.close()
      }
      a = b
      b = c
    }
  }

  function readList(element: PlyElement, type: Scalar, length: number, isFace: boolean): void {
    if (!Number.isInteger(length) || length < 0) throw values.refusal(`a list has ${length} items. Export it again.`)
    if (!isFace) for (let index = 0; index < length; index++) values.skip(type)
    else if (element.name === 'tristrips') readStrip(type, length)
    else {
      for (let index = 0; index < length; index++) polygons.corner(checked(values.next(type)))
      polygons.close()
    }
  }

  elements.forEach((element, place) => {
    const { count, properties } = element
    const axes = properties.map(({ name }) => (element === vertices ? names.indexOf(name.replace('normal_', 'n')) : -1))
    const faceList = hasFaces(element) ? properties.findIndex(isIndexList) : -1
    if (element !== vertices && faceList < 0 && count > 0) skipped.add(element.name, count)
    for (let item = 0; item < count && properties.length > 0; item++) {
      if (item % 65_536 === 0) task.progress((0.9 * (place + item / count)) / elements.length, 'Reading faces')
      for (let index = 0; index < properties.length; index++) {
        const { type, lengthType } = properties[index]
        if (lengthType) readList(element, type, values.next(lengthType), index === faceList)
        else if (axes[index] < 0) values.skip(type)
        else if (axes[index] > 2) normals[3 * item + axes[index] - 3] = values.next(type)
        else positions[3 * item + axes[index]] = values.next(type)
      }
    }
  })
  if (values.hasMore()) {
    throw values.refusal('the file has more data than its header declares. It is damaged; export it again.')
  }
  if (skipped.counts.size > 0) task.warn(`${file.name}: skipped the elements ${skipped}.`)
  if (polygons.count === 0)
    return {
      objects: [cloudObject(file, task, positions, hasNormals ? normals : undefined)],
      ...notedUnits(scanner.bytes),
    }
  const objects = [{ name: stemOf(file.name), shape: polygons.mesh(positions, task) }]
  return { objects, ...notedUnits(scanner.bytes) }
}
