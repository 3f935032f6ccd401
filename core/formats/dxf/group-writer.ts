import { plainName, TextWriter } from '../text.ts'

export type Group = [code: number, value: string | number]

export const pointGroups = (code: number, point: ArrayLike<number>): Group[] =>
  Array.from(point, (value, axis) => [code + 10 * axis, value])

const escapeOf = (unit: string): string => `\\U+${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`

/** Text in at most 255 bytes of UTF-8. A backslash or caret would start an escape, so it is written as one. */
export function dxfText(text: string, isAscii = false): string {
  let stored = ''
  let bytes = 0
  for (const character of plainName(text)) {
    const isEscaped = character === '\\' || character === '^' || (isAscii && character >= '\x80')
    const escaped = isEscaped ? character.replace(/[^]/g, escapeOf) : character
    bytes += isEscaped || character < '\x80' ? escaped.length : character.length + 2
    if (bytes > 255) break
    stored += escaped
  }
  return stored
}

/** Writes groups, and hands out the handles by which records name each other. */
export class GroupWriter extends TextWriter {
  private lastHandle = 0

  /** R12 knows no subclasses and needs no handles, so those are left out. */
  constructor(readonly isR12: boolean) {
    super()
  }

  handle(): string {
    return (++this.lastHandle).toString(16).toUpperCase()
  }

  groups(...groups: Group[]): void {
    for (const [code, value] of groups)
      if (!this.isR12 || (code !== 5 && code !== 100 && code !== 330))
        this.write(`${String(code).padStart(3)}\r\n${value}\r\n`)
  }

  record(type: string, handle: string, owner: string, ...groups: Group[]): void {
    this.groups([0, type], [type === 'DIMSTYLE' ? 105 : 5, handle], [330, owner], ...groups)
  }

  section(name: string, body: () => void): void {
    this.groups([0, 'SECTION'], [2, name])
    body()
    this.groups([0, 'ENDSEC'])
  }
}
