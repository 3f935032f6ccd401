/** The sections of an IGES 5.3 file in its fixed form of 80 columns, and its entities' directory and parameters. */
import { compose, identity, type Affine } from '../../geometry/affine.ts'
import type { Vector } from '../../geometry/vector.ts'
import { Refusal } from '../../task/refusal.ts'
import type { InputFile } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { placeOf, quoted, refusalAt } from '../messages.ts'

/** Fields as text. A Hollerith string, such as 4Hwing, has lost its count. */
function fieldsOf(text: string, [separator, terminator]: string[]): string[] {
  const fields: string[] = []
  const hollerith = / *(\d+)H/y
  for (let at = 0; at < text.length; at++) {
    hollerith.lastIndex = at
    const count = hollerith.exec(text)?.[1]
    const start = count ? hollerith.lastIndex : at
    at = start + Number(count ?? 0)
    while (at < text.length && text[at] !== separator && text[at] !== terminator) at++
    fields.push(count ? text.slice(start, start + Number(count)) : text.slice(start, at).trim())
    if (text[at] === terminator) break
  }
  return fields
}

/** An empty field is 0, and a double has D for its E. NaN for anything else. */
export const numberOf = (field = ''): number =>
  /^[-+\d.EeDd ]*$/.test(field) ? Number(field.replace(/[Dd]/, 'e').replaceAll(' ', '')) : NaN

export class Entity {
  /** The fields of its two lines in the directory, by the specification's numbers less one. */
  readonly directory: string[]
  readonly type: number
  readonly form: number
  private parsed?: string[]
  /** The next parameter to be read. */
  position = 1

  constructor(
    readonly model: IgesModel,
    /** The number of its first line in the directory, by which others point to it. */
    readonly number: number,
    lines: string,
  ) {
    this.directory = Array.from({ length: 20 }, (_, field) => lines.slice(8 * field, 8 * field + 8))
    this.type = numberOf(this.directory[0])
    this.form = numberOf(this.directory[14])
  }

  /** One pair of digits of its status: 0 tells whether it is blanked, 1 whether it is subordinate, and 2 its use. */
  status(pair: number): number {
    return Number(this.directory[8].replaceAll(' ', '0').slice(2 * pair, 2 * pair + 2))
  }

  refusal(cause: string): Refusal {
    return new Refusal(
      `${this.model.placeOf(this)}: entity ${this.number}, of type ${this.type}, cannot be read: ${cause}.`,
    )
  }

  get parameters(): string[] {
    this.parsed ??= this.model.parametersOf(this)
    return this.parsed
  }

  /** Goes back to its first parameter. */
  rewound(): this {
    this.position = 1
    return this
  }

  real(): number {
    const field = this.parameters[this.position++]
    if (field === undefined) throw this.refusal('it has too few parameters')
    const value = numberOf(field)
    if (Math.abs(value) <= limits.magnitude) return value
    throw this.refusal(
      `its parameter ${this.position - 1} is ${quoted(field)}, which is no number within ±${limits.magnitude}`,
    )
  }

  /** A count of items that are still to come, each of `size` parameters. */
  count(size = 1): number {
    const count = this.real()
    if (Number.isInteger(count) && count >= 0 && count * size <= this.parameters.length) return count
    throw this.refusal(`it cannot hold the ${count} items that it states`)
  }

  reals(count: number): Float64Array {
    if (this.position + count > this.parameters.length) throw this.refusal('it has too few parameters')
    return new Float64Array(count).map(() => this.real())
  }

  point(): Vector {
    return [this.real(), this.real(), this.real()]
  }

  /** The entity that the next parameter points to; undefined for a pointer of 0. */
  optionalChild(): Entity | undefined {
    const pointer = this.position < this.parameters.length ? this.real() : 0
    const child = this.model.entityAt(pointer)
    if (!child && pointer !== 0) throw this.refusal(`it points to the entity ${pointer}, which is not there`)
    if (child) this.model.used.add(child)
    return child
  }

  child(): Entity {
    const child = this.optionalChild()
    if (!child) throw this.refusal('it lacks an entity that it needs')
    return child
  }

  /** From its own space to its parent's: a matrix, which may have a matrix of its own. */
  get map(): Readonly<Affine> {
    let map = identity
    let pointer = numberOf(this.directory[6])
    for (let depth = 0; pointer !== 0; depth++) {
      const matrix = this.model.entityAt(pointer)
      if (matrix?.type !== 124 || depth > limits.nesting)
        throw this.refusal('its transformation is missing, or refers to itself')
      map = compose([...matrix.rewound().reals(12)], map)
      pointer = numberOf(matrix.directory[6])
    }
    return map
  }
}

/** Text is taken byte by byte, since columns and Hollerith counts are. */
function linesOf({ bytes }: InputFile): string[] {
  const text = new TextDecoder('windows-1252').decode(bytes).replace(/^ï»¿/, '')
  return /[\r\n]/.test(text.slice(0, 400)) ? text.split(/\r*\n|\r/) : (text.match(/.{80}/g) ?? [])
}

export class IgesModel {
  /** The parameters of the global section, by the specification's numbers less one. */
  readonly globals: string[]
  readonly entities: Entity[] = []
  /** Those that others have pointed to so far. */
  readonly used = new Set<Entity>()
  private readonly delimiters: string[]
  private readonly data: string[] = []
  private firstLine = 0
  private steps = 0
  private depth = 0

  constructor(readonly file: InputFile) {
    const sections = new Map([...'SGDPT'].map((letter) => [letter, letter === 'P' ? this.data : []]))
    for (const [index, line] of linesOf(file).entries()) {
      if (line.trim() === '' || sections.get('T')?.length) continue
      // Some programs drop or add a blank. The letter is the one before the line's number.
      const letter = sections.has(line[72]) ? line[72] : /([SGDPT]) *\d+ *$/.exec(line.slice(-12))?.[1]
      if (index === 0 && /^.{72}[BC]/.test(line))
        throw new Refusal(`${file.name}: this IGES file is binary or compressed. Export it as fixed ASCII, or as STEP.`)
      if (!letter) {
        const cause =
          index === 0
            ? 'this is not IGES, whose lines have a letter in column 73'
            : 'the line is not whole, so the file is cut short or damaged'
        throw refusalAt(file, index + 1, `${cause}. Copy or export it again.`)
      }
      if (letter === 'D') this.firstLine ||= index + 1
      sections.get(letter)?.push(line.slice(0, Math.min(72, line.lastIndexOf(letter))).padEnd(72))
    }
    const [global = [], directory = [], end] = [...'GDT'].map((letter) => sections.get(letter))
    if (!end?.length || global.length === 0 || directory.length % 2 === 1)
      throw new Refusal(
        `${file.name}: a section is missing or unfinished. The file is cut short or damaged; copy or export it again.`,
      )
    checkLimit(file.name, directory.length / 2, 2 * limits.objects, 'entities')
    const [, separator = ',', terminator = ';'] = /^ *(?:1H(.))?. *(?:1H(.))?/.exec(global[0]) ?? []
    this.delimiters = [separator, terminator]
    this.globals = fieldsOf(global.join(''), this.delimiters)
    for (let at = 0; at < directory.length; at += 2)
      this.entities.push(new Entity(this, at + 1, directory[at].padEnd(80) + directory[at + 1]))
  }

  /** The distance under which the writer took two points for one. */
  get resolution(): number {
    return Math.abs(numberOf(this.globals[18])) || 0
  }

  entityAt(pointer: number): Entity | undefined {
    return this.entities[(pointer - 1) / 2]
  }

  placeOf({ number }: Entity): string {
    return placeOf(this.file, this.firstLine + number - 1)
  }

  parametersOf(entity: Entity): string[] {
    const [first, count] = [1, 13].map((field) => numberOf(entity.directory[field]))
    const lines = first >= 1 ? this.data.slice(first - 1, first - 1 + Math.max(1, count)) : []
    this.spend(lines.length)
    const fields = fieldsOf(lines.map((line) => line.slice(0, 64)).join(''), this.delimiters)
    if (numberOf(fields[0]) !== entity.type) throw entity.refusal('its parameters are not where the directory says')
    return fields
  }

  /** Entities may point to each other many times over, so the work is bounded as a whole. */
  spend(steps: number): void {
    if ((this.steps += steps) > 200 * this.data.length + 100_000)
      throw new Exhausted(`${this.file.name}: its entities refer to each other without end. Export it again.`)
  }

  /** Reads an entity within another. One that holds itself is refused. */
  within<Result>(entity: Entity, read: () => Result): Result {
    if (this.depth > 20) throw entity.refusal('it contains itself')
    this.spend(1 + entity.parameters.length / 16)
    const { position } = entity
    this.depth++
    try {
      entity.rewound()
      return read()
    } finally {
      this.depth--
      entity.position = position
    }
  }
}

/** Ends the reading of the whole file, where any other refusal skips one entity. */
export class Exhausted extends Refusal {}
