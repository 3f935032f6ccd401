import { Refusal } from '../../task/refusal.ts'
import type { InputFile } from '../format.ts'
import { asciiBytes, WordScanner } from '../mesh/word-scanner.ts'

const MOST_TAG = 2 ** 32 - 1

/** The numbers of a Gmsh file, from text or from binary. Headers are text in both, and are read through `words`. */
export class GmshValues {
  readonly words: WordScanner
  isBinary = false
  private readonly view: DataView
  private isLittleEndian = true
  private sizeBytes = 8

  constructor(readonly file: InputFile) {
    const bytes = asciiBytes(file)
    this.words = new WordScanner(file, bytes)
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  }

  /** Reads the integer 1 that tells the byte order. */
  startBinary(sizeBytes: number): void {
    this.isBinary = true
    this.sizeBytes = sizeBytes
    this.endHeader()
    const one = this.integer()
    this.isLittleEndian = one === 1
    if (one !== 1 && one !== 1 << 24) throw this.damaged('the mark of its byte order is wrong')
  }

  /** Moves to where the numbers start after a line of text. The first of them may look like a second line ending. */
  endHeader(): void {
    if (!this.isBinary) return
    const feed = this.words.bytes.indexOf(0x0a, this.words.end)
    this.words.start = this.words.end = feed < 0 ? this.words.bytes.length : feed + 1
  }

  /** A number that is text in both forms. */
  textNumber(): number {
    this.words.anyWord()
    return this.words.number()
  }

  real(): number {
    const value = this.isBinary ? this.view.getFloat64(this.take(8), this.isLittleEndian) : this.textNumber()
    if (Number.isFinite(value)) return value
    throw this.damaged('a coordinate is not a number')
  }

  integer(): number {
    return this.isBinary
      ? this.view.getInt32(this.take(4), this.isLittleEndian)
      : this.whole(this.textNumber(), -(2 ** 31))
  }

  /** A count or a tag of version 4. */
  size(): number {
    if (!this.isBinary) return this.whole(this.textNumber())
    if (this.sizeBytes === 4) return this.view.getUint32(this.take(4), this.isLittleEndian)
    return this.whole(Number(this.view.getBigUint64(this.take(8), this.isLittleEndian)))
  }

  whole(value: number, least = 0): number {
    if (Number.isInteger(value) && value >= least && value <= MOST_TAG) return value
    throw this.damaged(`${value} stands where a whole number from ${least} to ${MOST_TAG} should`)
  }

  /** Refuses a count of items, each of so many numbers, that the rest of the file cannot hold. */
  held(count: number, numbers = 1): number {
    if (2 * this.whole(count) * numbers <= this.words.bytes.length - this.words.end) return count
    throw this.damaged(`it promises ${count} entries, and is too short to hold them`)
  }

  damaged(cause: string): Refusal {
    const text = `${cause}. The file is damaged or cut short; save it again from Gmsh.`
    return this.isBinary ? new Refusal(`${this.file.name}, byte ${this.words.end}: ${text}`) : this.words.refusal(text)
  }

  private take(count: number): number {
    const at = this.words.end
    if (at + count > this.view.byteLength) throw this.damaged('it ends within its numbers')
    this.words.start = this.words.end = at + count
    return at
  }
}
