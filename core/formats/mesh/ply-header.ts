import { Refusal } from '../../task/refusal.ts'
import { scalarNamed, type Scalar } from './scalars.ts'
import type { WordScanner } from './word-scanner.ts'

export interface Property {
  name: string
  type: Scalar
  /** For a list, the type of its length. */
  lengthType?: Scalar
}

export interface PlyElement {
  name: string
  count: number
  properties: Property[]
}

export interface PlyHeader {
  format: string
  elements: PlyElement[]
}

const formats = ['ascii', 'binary_little_endian', 'binary_big_endian']
const MOST_HEADER_LINES = 10_000

function nextWord(scanner: WordScanner, wanted: string): string {
  if (!scanner.word()) throw scanner.unexpected(wanted)
  return scanner.text().toLowerCase()
}

function typeNamed(name: string, scanner: WordScanner): Scalar {
  const found = scalarNamed(name)
  if (!found) throw scanner.unexpected('a type such as float or int')
  return found
}

function readProperty(scanner: WordScanner): Property {
  const first = nextWord(scanner, 'a type')
  const lengthType = first === 'list' ? typeNamed(nextWord(scanner, 'a type'), scanner) : undefined
  const type = typeNamed(lengthType ? nextWord(scanner, 'a type') : first, scanner)
  return { type, lengthType, name: nextWord(scanner, 'a name') }
}

/** Reads the header, and leaves the scanner at the first byte of the data. */
export function readPlyHeader(scanner: WordScanner): PlyHeader {
  if (!/^\s*ply\s/i.test(new TextDecoder().decode(scanner.bytes.subarray(0, 16)))) {
    throw new Refusal(`${scanner.file.name}: a PLY file starts with "ply", and this does not. Check its format.`)
  }
  scanner.anyWord()
  const header: PlyHeader = { format: '', elements: [] }
  for (scanner.skipLine(); scanner.anyWord() && scanner.line < MOST_HEADER_LINES; scanner.skipLine()) {
    if (scanner.is('end_header')) break
    if (scanner.is('format')) {
      header.format = nextWord(scanner, 'a format')
      if (!formats.includes(header.format)) throw scanner.unexpected(formats.join(' or '))
    } else if (scanner.is('element')) {
      const name = nextWord(scanner, 'a name')
      if (!/^\d+$/.test(nextWord(scanner, 'a count'))) throw scanner.unexpected('a count')
      header.elements.push({ name, count: scanner.number(), properties: [] })
    } else if (scanner.is('property')) {
      if (header.elements.length === 0) throw scanner.unexpected('"element"')
      header.elements[header.elements.length - 1].properties.push(readProperty(scanner))
    }
  }
  if (!scanner.is('end_header')) throw scanner.unexpected('"end_header"')
  if (!header.format) throw scanner.refusal('the header has no "format" line. Export the file again.')
  const { bytes, end } = scanner
  scanner.skipLine()
  // Where lines end in a return alone, a line feed after the last of them is already data.
  if (bytes[3] === 0x0d && bytes[4] !== 0x0a && bytes[end] === 0x0d) scanner.start = scanner.end = end + 1
  return header
}
