/** VTK's legacy format, versions 1 to 5.1, as text or binary. */
import type { Task } from '../../task/task.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { numbersOf, scalarNamed, type Scalar } from '../mesh/scalars.ts'
import { notedUnits } from '../mesh/units-note.ts'
import { asciiBytes, WordScanner } from '../mesh/word-scanner.ts'
import { quoted } from '../messages.ts'
import { listTypes, OTHER_DATA, vtkObjects, type CellList } from './cells.ts'

class LegacyScanner extends WordScanner {
  isBinary = false

  next(wanted: string): string {
    if (!this.anyWord()) throw this.unexpected(wanted)
    return this.text().toLowerCase()
  }

  count(): number {
    if (!/^\d+$/.test(this.next('a count'))) throw this.unexpected('a count')
    return this.number()
  }

  typeOf(name: string): Scalar {
    const plain = name
      .replace('unsigned_', 'u')
      .replace(/^(vtktype|signed_)/, '')
      .replace('long', 'int64')
    const type = scalarNamed(plain === 'vtkidtype' ? 'int' : plain)
    if (!type) throw this.unexpected('a type such as float or int')
    return type
  }

  /** The numbers that follow the current line. */
  numbers(count: number, type: Scalar): Float64Array {
    if (this.isBinary) this.skipLine()
    if (this.end + count * (this.isBinary ? type.size : 2) > this.bytes.length)
      throw this.refusal(`the file is too short for ${count} more numbers. It is cut short; copy or export it again.`)
    if (this.isBinary) return numbersOf(this.bytes.subarray(this.end, (this.end += count * type.size)), type, false)
    return new Float64Array(count).map(() => (this.anyWord(), this.is('nan') ? NaN : this.number()))
  }

  /** Moves to the next keyword, past any metadata, which ends at a blank line. */
  keyword(): string | undefined {
    while (this.anyWord() && this.is('metadata')) {
      do this.skipLine()
      while (this.word())
    }
    return this.end > this.start ? this.text().toLowerCase() : undefined
  }
}

function skipField(scanner: LegacyScanner): void {
  scanner.next('a name')
  for (let left = scanner.count(); left > 0; left--) {
    if (scanner.keyword() === 'null_array') continue
    const [count, type] = [scanner.count() * scanner.count(), scanner.next('a type')]
    if (!type.endsWith('string')) scanner.numbers(count, scanner.typeOf(type))
    else {
      scanner.skipLine()
      const { bytes } = scanner
      for (let item = 0; item < count && scanner.end < bytes.length; item++) {
        // A binary string starts with its length. The top two bits tell whether that takes 8, 4, 2 or 1 bytes.
        const head = bytes.subarray(scanner.end, scanner.end + (8 >> (bytes[scanner.end] >> 6)))
        if (!scanner.isBinary) scanner.skipLine()
        else scanner.end += head.length + head.reduce((sum, byte, at) => 256 * sum + (at ? byte : byte & 63), 0)
      }
    }
  }
}

/** Up to version 4 each cell is its count of nodes and then those; from 5 on, offsets and nodes are two arrays. */
function readCells(scanner: LegacyScanner, version: number): Omit<CellList, 'types'> {
  const [count, size] = [scanner.count(), scanner.count()]
  const array = (keyword: string, length: number): Float64Array => {
    if (scanner.keyword() !== keyword) throw scanner.unexpected(keyword.toUpperCase())
    return scanner.numbers(length, scanner.typeOf(scanner.next('a type')))
  }
  if (version >= 5) return { ends: array('offsets', count).subarray(1), connectivity: array('connectivity', size) }
  const packed = scanner.numbers(size, scanner.typeOf('int'))
  const ends: number[] = []
  let [from, to] = [0, 0]
  while (ends.length < count) {
    const length = packed[from++]
    if (!(length >= 0 && from + length <= size))
      throw scanner.refusal('a cell runs past its list. The file is damaged; export it again.')
    for (let at = 0; at < length; at++) packed[to++] = packed[from++]
    ends.push(to)
  }
  return { ends, connectivity: packed }
}

export function readLegacyVtk(file: InputFile, _: ReadOptions, task: Task): ReadResult {
  const scanner = new LegacyScanner(file, asciiBytes(file))
  const version = /^\s*#\s*vtk DataFile Version\s*(\d+)/i.exec(
    new TextDecoder().decode(scanner.bytes.subarray(0, 60)),
  )?.[1]
  if (!version)
    throw scanner.refusal('a VTK file starts with "# vtk DataFile Version", and this does not. Check its format.')
  scanner.anyWord()
  scanner.skipLine()
  const title = scanner.restOfLine()
  scanner.isBinary = scanner.next('ASCII or BINARY') === 'binary'
  let positions: Float64Array | undefined
  const lists: CellList[] = []
  for (let word = scanner.keyword(); word && word !== 'point_data' && word !== 'cell_data'; word = scanner.keyword()) {
    task.progress(scanner.fraction, 'Reading cells')
    if (word === 'dataset') {
      const kind = scanner.next('a kind of data')
      if (kind !== 'polydata' && kind !== 'unstructured_grid')
        throw scanner.refusal(`it holds ${quoted(kind)}. ${OTHER_DATA}`)
    } else if (word === 'field') skipField(scanner)
    else if (word === 'points') {
      const count = scanner.count()
      checkLimit(file.name, count, limits.points, 'points')
      positions = scanner.numbers(3 * count, scanner.typeOf(scanner.next('a type')))
    } else if (word === 'cells' || listTypes.has(word))
      lists.push({ ...readCells(scanner, Number(version)), types: listTypes.get(word) ?? [] })
    else if (word === 'cell_types' && lists.length > 0)
      lists[lists.length - 1].types = scanner.numbers(scanner.count(), scanner.typeOf('int'))
    else throw scanner.unexpected('a keyword such as POINTS or POLYGONS')
  }
  if (!positions) throw scanner.unexpected('POINTS')
  if (lists.length === 0) task.warn(`${file.name}: it has points and no cells, so it was read as a cloud.`)
  return { objects: vtkObjects(file, positions, lists, task), ...notedUnits(new TextEncoder().encode(title)) }
}
