import type { Mesh } from '../../geometry/shapes.ts'
import { Welder } from '../../mesh/weld.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted } from '../messages.ts'
import { IndexList } from './index-list.ts'
import { notedUnits } from './units-note.ts'
import { asciiBytes, WordScanner } from './word-scanner.ts'

export const HEADER_BYTES = 84
export const FACET_BYTES = 50

/** The count of triangles that the file would have if it were binary. */
const statedCount = ({ buffer, byteOffset, length }: Uint8Array): number =>
  length < HEADER_BYTES ? 0 : new DataView(buffer, byteOffset).getUint32(80, true)

/** Many binary files start with "solid" too, but their count of triangles has a zero byte, and text has none. */
function isText(file: InputFile): boolean {
  const { bytes } = file
  if (bytes.length === HEADER_BYTES + FACET_BYTES * statedCount(bytes)) return false
  const head = asciiBytes({ ...file, bytes: bytes.subarray(0, 400) })
  return /^\s*solid/i.test(new TextDecoder().decode(head)) && !head.subarray(0, 100).includes(0)
}

function binaryMesh({ name, bytes }: InputFile, task: Task): Mesh {
  const count = statedCount(bytes)
  if (bytes.length < HEADER_BYTES || !bytes.subarray(0, 1000).some((byte) => byte < 9)) {
    throw new Refusal(`${name}: this is neither a binary STL file nor text that starts with "solid". Check its format.`)
  }
  const room = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES)
  const spare = bytes.subarray(HEADER_BYTES + FACET_BYTES * count)
  if (count > room || (room > count && spare.some((byte) => byte !== 0))) {
    const cause = `its header gives ${counted(count, 'triangle')}, but it is long enough for ${room}`
    throw new Refusal(`${name}: ${cause}. It is cut short, damaged or not STL; copy or export it again.`)
  }
  checkLimit(name, count, limits.triangles, 'triangles')
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const triangles = new Uint32Array(3 * count)
  // A closed mesh has about half as many vertices as triangles.
  const welder = new Welder(0.55 * count)
  for (let facet = 0; facet < count; facet++) {
    if (facet % 65_536 === 0) task.progress(facet / count, 'Reading triangles')
    for (let corner = 0; corner < 3; corner++) {
      const at = HEADER_BYTES + FACET_BYTES * facet + 12 + 12 * corner
      const x = view.getFloat32(at, true)
      const y = view.getFloat32(at + 4, true)
      const z = view.getFloat32(at + 8, true)
      if (!Number.isFinite(x + y + z)) {
        throw new Refusal(`${name}: triangle ${facet + 1} has a coordinate that is not finite. Export it again.`)
      }
      triangles[3 * facet + corner] = welder.indexOf(x, y, z)
    }
  }
  return { type: 'mesh', positions: welder.positions(), triangles }
}

/** Normals are passed over unread: they follow from the corners, and are often wrong or NaN. */
function textMesh(file: InputFile, task: Task): Mesh {
  const scanner = new WordScanner(file, asciiBytes(file))
  const corners = new IndexList()
  const welder = new Welder(0)
  const coordinate = (): number => {
    scanner.anyWord()
    return scanner.number()
  }
  const expect = (keyword: string): void => {
    if (!scanner.anyWord() || !scanner.is(keyword)) throw scanner.unexpected(`"${keyword}"`)
  }
  let solids = 0
  while (scanner.anyWord()) {
    if (!/^solid/i.test(scanner.text())) throw scanner.unexpected('"solid"')
    solids++
    scanner.skipLine()
    while (scanner.anyWord() && scanner.is('facet')) {
      if (corners.length % 65_536 === 0) task.progress(scanner.fraction, 'Reading triangles')
      for (let words = 0; !scanner.is('outer'); words++) {
        if (words > 4 || !scanner.anyWord()) throw scanner.unexpected('"outer loop"')
      }
      expect('loop')
      for (let corner = 0; corner < 3; corner++) {
        expect('vertex')
        corners.push(welder.indexOf(coordinate(), coordinate(), coordinate()))
      }
      expect('endloop')
      expect('endfacet')
    }
    if (!/^end(solid.*)?$/i.test(scanner.text())) throw scanner.unexpected('"facet" or "endsolid"')
    scanner.skipLine()
  }
  if (solids > 1) task.warn(`${file.name}: its ${solids} solids were read as one mesh.`)
  return { type: 'mesh', positions: welder.positions(), triangles: corners.values().slice() }
}

/** Text or binary. STL repeats a vertex for each of its triangles, so equal positions are welded. */
export function readStl(file: InputFile, _: ReadOptions, task: Task): ReadResult {
  const shape = isText(file) ? textMesh(file, task) : binaryMesh(file, task)
  if (shape.triangles.length === 0) throw new Refusal(`${file.name}: the file has no triangles. Export it again.`)
  return { objects: [{ name: stemOf(file.name), shape }], ...notedUnits(file.bytes) }
}
