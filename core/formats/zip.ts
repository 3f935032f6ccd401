import { Inflate, ZipPassThrough } from 'fflate'

/** A member of a zip archive. `read` unpacks it and verifies its checksum, which fflate's own reader does not. */
export interface ZipEntry {
  name: string
  size: number
  read(): Uint8Array
}

// Signatures, sizes and field offsets are those of PKWARE's APPNOTE, section 4.3.
const END_SIGNATURE = 0x06054b50
const ENTRY_SIGNATURE = 0x02014b50
const LOCATOR_SIGNATURE = 0x07064b50
const LOCATOR_SIZE = 20
/** A field of 32 bits holds this where its value is in a Zip64 record. Many programs do that at any size. */
const IN_ZIP64 = 0xffffffff
const END_SIZE = 22
const ENTRY_SIZE = 46
const LOCAL_HEADER_SIZE = 30
const LONGEST_COMMENT = 0xffff
const STORED = 0
const DEFLATED = 8
/** Deflate cannot shrink data by more than this. */
const HIGHEST_RATIO = 1032
const CHUNK = 1 << 16

function checksum(bytes: Uint8Array): number {
  const stream = new ZipPassThrough('')
  stream.ondata = () => {}
  stream.push(bytes, true)
  return stream.crc >>> 0
}

function endRecordOffset(view: DataView): number {
  const last = view.byteLength - END_SIZE
  for (let at = last; at >= Math.max(0, last - LONGEST_COMMENT); at--) {
    if (view.getUint32(at, true) === END_SIGNATURE) return at
  }
  throw new Error('it is cut short')
}

/** Deflated data that should give `size` bytes, or undefined. It stops as soon as they give more. */
export function inflated(packed: Uint8Array, size: number): Uint8Array | undefined {
  if (size > HIGHEST_RATIO * packed.length) return undefined
  const bytes = new Uint8Array(size)
  let filled = 0
  const stream = new Inflate((chunk) => {
    bytes.set(chunk, filled)
    filled += chunk.length
  })
  try {
    for (let at = 0; at < packed.length; at += CHUNK)
      stream.push(packed.subarray(at, at + CHUNK), at + CHUNK >= packed.length)
  } catch {
    return undefined
  }
  return filled === size ? bytes : undefined
}

/** An entry's unpacked size, its packed size and the offset of its header. */
function sizesOf(view: DataView, entry: number): number[] {
  let extra = entry + ENTRY_SIZE + view.getUint16(entry + 28, true)
  const end = extra + view.getUint16(entry + 30, true)
  while (extra + 4 <= end && view.getUint16(extra, true) !== 1) extra += 4 + view.getUint16(extra + 2, true)
  return [24, 20, 42].map((field) => {
    const value = view.getUint32(entry + field, true)
    return value === IN_ZIP64 && extra + 12 <= end ? Number(view.getBigUint64((extra += 8) - 4, true)) : value
  })
}

function unpack(bytes: Uint8Array, view: DataView, entry: number): Uint8Array | undefined {
  const method = view.getUint16(entry + 10, true)
  const [size, packedSize, header] = sizesOf(view, entry)
  const start = header + LOCAL_HEADER_SIZE + view.getUint16(header + 26, true) + view.getUint16(header + 28, true)
  const packed = bytes.subarray(start, start + packedSize)
  if (method === STORED) return packed
  const content = method === DEFLATED ? inflated(packed, size) : undefined
  if (method === DEFLATED && !content) throw new Error('its data are not those of its size')
  return content
}

/** The count of entries, and where the first starts. */
function directoryOf(view: DataView, end: number): number[] {
  const isZip64 = end >= LOCATOR_SIZE && view.getUint32(end - LOCATOR_SIZE, true) === LOCATOR_SIGNATURE
  if (!isZip64) return [view.getUint16(end + 10, true), view.getUint32(end + 16, true)]
  const record = Number(view.getBigUint64(end - 12, true))
  const found =
    record + 56 <= end ? [32, 48].map((field) => Number(view.getBigUint64(record + field, true))) : [Infinity]
  if (found[0] * ENTRY_SIZE > end) throw new Error('its list of contents is broken')
  return found
}

/** Lists an archive without unpacking it. Throws an Error whose message completes "the file is damaged: …". */
export function zipEntries(bytes: Uint8Array): ZipEntry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  const end = endRecordOffset(view)
  const [length, first] = directoryOf(view, end)
  let next = first
  return Array.from({ length }, () => {
    const at = next
    if (at + ENTRY_SIZE > end || view.getUint32(at, true) !== ENTRY_SIGNATURE) {
      throw new Error('its list of contents is broken')
    }
    const nameEnd = at + ENTRY_SIZE + view.getUint16(at + 28, true)
    next = nameEnd + view.getUint16(at + 30, true) + view.getUint16(at + 32, true)
    if (next > end) throw new Error('its list of contents is broken')
    const name = new TextDecoder().decode(bytes.subarray(at + ENTRY_SIZE, nameEnd))
    const [size] = sizesOf(view, at)
    const read = (): Uint8Array => {
      let content: Uint8Array | undefined
      try {
        content = unpack(bytes, view, at)
      } catch (cause) {
        throw new Error(`${name} cannot be unpacked`, { cause })
      }
      if (content?.length === size && checksum(content) === view.getUint32(at + 16, true)) return content
      throw new Error(`${name} does not match its checksum`)
    }
    return { name, size, read }
  })
}
