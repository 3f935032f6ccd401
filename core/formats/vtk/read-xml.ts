/** VTK's XML formats for polygonal data and unstructured grids: text, base64 or raw, plain or packed by zlib. */
import { unitNames } from '../../geometry/units.ts'
import { Refusal } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { fromBase64 } from '../mesh/base64.ts'
import { numbersOf, scalarNamed } from '../mesh/scalars.ts'
import { WordScanner } from '../mesh/word-scanner.ts'
import { quoted } from '../messages.ts'
import { decodeXml, readXml, type XmlElement } from '../xml.ts'
import { inflated } from '../zip.ts'
import { listTypes, OTHER_DATA, vtkObjects, type CellList } from './cells.ts'

interface DataArray {
  attributes: XmlElement['attributes']
  text: string
}

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text)

/** The XML alone, and what is appended to it, which may be raw bytes. */
function split(file: InputFile): { xml: string; appended?: Uint8Array; isRaw?: boolean } {
  const { bytes } = file
  const tag = bytesOf('<AppendedData')
  let at = bytes.indexOf(tag[0])
  while (at >= 0 && !tag.every((byte, offset) => bytes[at + offset] === byte)) at = bytes.indexOf(tag[0], at + 1)
  if (at < 0) return { xml: decodeXml(file) }
  const start = bytes.indexOf('_'.charCodeAt(0), at) + 1 || bytes.length
  const isRaw = /encoding=["']raw/.test(new TextDecoder().decode(bytes.subarray(at, Math.min(start, at + 200))))
  return {
    xml: `${decodeXml({ ...file, bytes: bytes.subarray(0, at) })}</VTKFile>`,
    appended: bytes.subarray(start),
    isRaw,
  }
}

class Arrays {
  /** The attributes of the root. */
  layout: XmlElement['attributes'] = {}
  /** Where each appended array starts. */
  readonly offsets: number[] = []
  private unpacked = 0

  constructor(
    private readonly file: InputFile,
    private readonly parts: ReturnType<typeof split>,
  ) {}

  damaged(cause: string): Refusal {
    return new Refusal(`${this.file.name}: ${cause}. The file is cut short or damaged; copy or export it again.`)
  }

  numbers(array: DataArray | undefined, what: string): Float64Array {
    if (!array) throw this.damaged(`it has no array of ${what}`)
    const { format = 'ascii', type = '', offset } = array.attributes
    if (format === 'ascii') {
      const scanner = new WordScanner({ ...this.file, name: `${this.file.name}, ${what}` }, bytesOf(array.text))
      const values: number[] = []
      while (scanner.anyWord()) values.push(scanner.number())
      return Float64Array.from(values)
    }
    const scalar = scalarNamed(type)
    if (!scalar) throw this.damaged(`its ${what} have the type ${quoted(type)}`)
    const { appended = new Uint8Array(), isRaw } = this.parts
    const start = Number(offset)
    const end = this.offsets.reduce((least, each) => (each > start ? Math.min(least, each) : least), Infinity)
    const stored = format === 'appended' ? appended.subarray(start, end) : bytesOf(array.text)
    const bytes = this.unpack(format === 'appended' && isRaw ? stored : fromBase64(stored), what)
    return numbersOf(bytes, scalar, this.layout.byte_order !== 'BigEndian')
  }

  /** Plain data follow their size. Packed data follow the count of blocks, a block's size, the last's, and each one's packed. */
  private unpack(bytes: Uint8Array, what: string): Uint8Array {
    const { header_type: header = 'UInt32', byte_order: order, compressor } = this.layout
    const type = scalarNamed(header)
    let at = 0
    const take = (length: number): Uint8Array => {
      if (!(length >= 0 && at + length <= bytes.length)) throw this.damaged(`its ${what} stop before their end`)
      return bytes.subarray(at, (at += length))
    }
    if (!type || !/^UInt/.test(header)) throw this.damaged(`${quoted(header)} is no type of header`)
    const sizes = (count: number): Float64Array => numbersOf(take(count * type.size), type, order !== 'BigEndian')
    if (!compressor) return take(sizes(1)[0])
    if (compressor !== 'vtkZLibDataCompressor')
      throw new Refusal(
        `${this.file.name}: it is packed by ${quoted(compressor)}. Save it again with ZLib or no compression.`,
      )
    const [count, size, last] = sizes(3)
    const lengths = sizes(count)
    const total = count && (count - 1) * size + (last || size)
    checkLimit(this.file.name, (this.unpacked += total), limits.fileBytes, 'bytes once unpacked')
    // A zlib stream is two bytes, a deflated one, and a checksum.
    const blocks = Array.from(lengths, (length, index) => {
      const block = inflated(take(length).subarray(2, -4), index < count - 1 ? size : last || size)
      if (!block) throw this.damaged(`its ${what} cannot be unpacked`)
      return block
    })
    const whole = new Uint8Array(total)
    blocks.forEach((block, index) => whole.set(block, index * size))
    return whole
  }
}

export function readXmlVtk(file: InputFile, _: ReadOptions, task: Task): ReadResult {
  const parts = split(file)
  const arrays = new Arrays(file, parts)
  const pieces: { count: number; arrays: Map<string, DataArray> }[] = []
  let [array, units]: (DataArray | undefined)[] = []
  readXml(file, parts.xml, 'VTKFile', partOf(task, 0, 0.6), {
    open(element) {
      const { tag, parent, attributes } = element
      if (!parent) {
        arrays.layout = attributes
        if (attributes.type !== 'PolyData' && attributes.type !== 'UnstructuredGrid')
          throw new Refusal(`${file.name}: it holds ${quoted(attributes.type ?? '')}. ${OTHER_DATA}`)
      } else if (tag === 'Piece') pieces.push({ count: element.number('NumberOfPoints'), arrays: new Map() })
      else if (tag.endsWith('Array')) {
        array = parent.endsWith('Data') && attributes.Name !== 'units' ? undefined : { attributes, text: '' }
        if (attributes.offset) arrays.offsets.push(Number(attributes.offset))
        if (parent === 'FieldData') units = array ?? units
        else if (array)
          pieces.at(-1)?.arrays.set(parent === 'Points' ? parent : `${parent} ${attributes.Name}`.toLowerCase(), array)
      }
    },
    text: ({ tag }, text) => void (array && tag.endsWith('Array') && (array.text += text)),
  })
  checkLimit(
    file.name,
    pieces.reduce((sum, { count }) => sum + count, 0),
    limits.points,
    'points',
  )
  const filled = pieces.filter(({ count }) => count > 0)
  const points = filled.map(({ count, arrays: named }) => {
    const numbers = arrays.numbers(named.get('Points'), 'points')
    if (numbers.length !== 3 * count) throw arrays.damaged(`it has ${numbers.length} coordinates for ${count} points`)
    return numbers
  })
  const positions = new Float64Array(points.reduce((sum, { length }) => sum + length, 0))
  const lists: CellList[] = []
  let first = 0
  filled.forEach(({ count, arrays: named }, index) => {
    positions.set(points[index], 3 * first)
    for (const list of ['cells', ...listTypes.keys()].filter((each) => named.has(`${each} connectivity`))) {
      const numbers = (name: string): Float64Array => arrays.numbers(named.get(`${list} ${name}`), name)
      const connectivity = numbers('connectivity').map((node) => (node >= 0 && node < count ? first + node : -1))
      lists.push({ connectivity, ends: numbers('offsets'), types: listTypes.get(list) ?? numbers('types') })
    }
    first += count
  })
  // Our own files hold their units as the codes of the letters, and a zero.
  const stated = unitNames.find((name) => `${bytesOf(name).join(' ')} 0` === units?.text.trim())
  return { objects: vtkObjects(file, positions, lists, task), ...(stated && { units: stated }) }
}
