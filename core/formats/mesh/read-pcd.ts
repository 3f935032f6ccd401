/** The Point Cloud Library's format. */
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { cloudObject } from './cloud-object.ts'
import { scalarNamed, viewOf, type Scalar } from './scalars.ts'
import { asciiBytes, WordScanner } from './word-scanner.ts'

interface Field {
  name: string
  type: Scalar
  count: number
}

const WANTED = ['x', 'y', 'z', 'normal_x', 'normal_y', 'normal_z']
const MOST_HEADER_LINES = 1000
/** The three bytes of LZF's longest reference give 264. */
const HIGHEST_RATIO = 88

function readHeader(scanner: WordScanner): { fields: Field[]; count: number; storage: string } {
  const lines = new Map<string, string[]>()
  while (!lines.has('data')) {
    if (!scanner.anyWord() || scanner.line > MOST_HEADER_LINES)
      throw scanner.unexpected('the DATA line of a PCD header')
    lines.set(scanner.text().toLowerCase(), scanner.restOfLine().toLowerCase().split(/\s+/))
  }
  const wrong = (what: string): Refusal => scanner.refusal(`the header has no valid ${what}. Export the file again.`)
  const fields = (lines.get('fields') ?? lines.get('columns') ?? []).map((name, index) => {
    const kind = new Map(Object.entries({ f: 'float', i: 'int', u: 'uint' })).get(lines.get('type')?.[index] ?? 'f')
    const type = scalarNamed(`${kind}${8 * Number(lines.get('size')?.[index] ?? 4)}`)
    const count = Number(lines.get('count')?.[index] ?? 1)
    if (!type || !Number.isInteger(count) || count < 1) throw wrong('TYPE, SIZE and COUNT for each field')
    return { name, type, count }
  })
  if (!WANTED.slice(0, 3).every((axis) => fields.some(({ name }) => name === axis))) throw wrong('fields x, y and z')
  const count = Number(
    lines.get('points')?.[0] ?? Number(lines.get('width')?.[0]) * Number(lines.get('height')?.[0] ?? 1),
  )
  if (!Number.isInteger(count) || count < 0) throw wrong('count of POINTS')
  checkLimit(scanner.file.name, count, limits.points, 'points')
  const storage = lines.get('data')?.[0] ?? ''
  if (!['ascii', 'binary', 'binary_compressed'].includes(storage)) throw wrong('kind of DATA')
  return { fields, count, storage }
}

/** LZF: runs of literal bytes, and references back into the output. Undefined unless it gives exactly `size` bytes. */
function fromLzf(packed: Uint8Array, size: number): Uint8Array | undefined {
  const bytes = new Uint8Array(size)
  let [at, end] = [0, 0]
  while (at < packed.length && end <= size) {
    const control = packed[at++]
    if (control < 32) for (let left = control; left >= 0; left--) bytes[end++] = packed[at++]
    else {
      let length = (control >> 5) + (control >> 5 === 7 ? packed[at++] : 0) + 2
      let from = end - ((control & 31) << 8) - packed[at++] - 1
      if (!(from >= 0)) return undefined
      while (length-- > 0) bytes[end++] = bytes[from++]
    }
  }
  return at === packed.length && end === size ? bytes : undefined
}

export function readPcd(file: InputFile, _: ReadOptions, task: Task): ReadResult {
  const scanner = new WordScanner(file, asciiBytes(file))
  const { fields, count, storage } = readHeader(scanner)
  const damaged = (): Refusal =>
    new Refusal(
      `${file.name}: it does not hold the ${count} points of its header. It is cut short or damaged; copy or export it again.`,
    )
  // Compressed data leave out the padding, and hold all of one field before the next.
  const isCompressed = storage === 'binary_compressed'
  const stored = fields.filter(({ name }) => !isCompressed || name !== '_')
  const sizeOf = (some: Field[]): number => some.reduce((sum, field) => sum + field.count * field.type.size, 0)
  let data: Uint8Array | undefined = scanner.bytes.subarray(scanner.end)
  if (isCompressed) {
    const [packed, size] = data.length < 8 ? [] : [0, 4].map((at) => viewOf(data as Uint8Array).getUint32(at, true))
    if (size !== count * sizeOf(stored) || size > HIGHEST_RATIO * data.length) throw damaged()
    checkLimit(file.name, size, limits.fileBytes, 'bytes once unpacked')
    data = fromLzf(data.subarray(8, 8 + packed), size)
  }
  if (!data || data.length < count * (storage === 'ascii' ? 5 : sizeOf(stored))) throw damaged()

  const slots = stored.map(({ name }) => WANTED.indexOf(name))
  const arrays = [new Float64Array(3 * count), ...(slots.includes(5) ? [new Float64Array(3 * count)] : [])]
  const put = (slot: number, point: number, value: number): void => {
    if (slot >= 0 && slot < 3 * arrays.length) arrays[slot < 3 ? 0 : 1][3 * point + (slot % 3)] = value
  }
  if (storage === 'ascii') {
    for (let point = 0; point < count; point++, scanner.skipLine()) {
      if (point % 65_536 === 0) task.progress(point / count, 'Reading points')
      let words = 0
      stored.forEach((field, index) => {
        for (let item = 0; item < field.count && field.name !== '_'; item++) {
          if (!(words++ === 0 ? scanner.anyWord() : scanner.word())) throw scanner.unexpected('a number')
          if (slots[index] >= 0)
            put(slots[index], point, scanner.is('nan') || scanner.is('-nan') ? NaN : scanner.number())
        }
      })
    }
    if (scanner.anyWord())
      task.warn(`${file.name}, line ${scanner.line}: skipped what follows the ${count} points of the header.`)
  } else {
    const view = viewOf(data)
    stored.forEach((field, index) => {
      const before = sizeOf(stored.slice(0, index))
      const [start, step] = isCompressed ? [count * before, sizeOf([field])] : [before, sizeOf(stored)]
      for (let point = 0; point < count && slots[index] >= 0; point++)
        put(slots[index], point, field.type.get(view, start + step * point, true))
    })
  }
  return { objects: [cloudObject(file, task, arrays[0], arrays[1])] }
}
