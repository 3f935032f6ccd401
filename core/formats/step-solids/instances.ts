/** A light reading of ISO 10303-21, for what the kernel does not report: names, colours, units and damage. */
import { Refusal } from '../../task/refusal.ts'

export interface Instance {
  /** Its place in the file, from 1. */
  rank: number
  /** Empty for an instance of several types. */
  type: string
  text: string
}

/** The instances by their numbers. A file that is not STEP, or is cut short, is refused. */
export function instancesOf(text: string): Map<number, Instance> {
  const instances = new Map<number, Instance>()
  const marks = /;|'|\/\*/g
  let [start, kept, count, rank] = [0, '', 0, 0]
  for (let mark; (mark = marks.exec(text));) {
    if (mark[0] !== ';') {
      const end = text.indexOf(mark[0] === "'" ? "'" : '*/', marks.lastIndex)
      if (end < 0) break
      marks.lastIndex = end + mark[0].length
      if (mark[0] === '/*') [kept, start] = [kept + text.slice(start, mark.index), marks.lastIndex]
      continue
    }
    const statement = (kept + text.slice(start, mark.index)).trim()
    ;[kept, start] = ['', marks.lastIndex]
    if (count++ === 0 && statement !== 'ISO-10303-21') break
    if (statement === 'END-ISO-10303-21') return instances
    const head = /^#(\d+)\s*=\s*(\w*)/.exec(statement)
    if (head)
      instances.set(Number(head[1]), {
        rank: ++rank,
        type: head[2].toUpperCase(),
        text: statement.slice(head[0].length),
      })
  }
  if (!/^\s*(\/\*[^]*?\*\/\s*)*?ISO-10303-21\s*;/.test(text.slice(0, 4096))) {
    throw new Refusal(
      'it is no STEP file, which starts with "ISO-10303-21;". Export the model as STEP, AP203, AP214 or AP242.',
    )
  }
  throw new Refusal(
    `the file is cut short after ${instances.size} entities, or has a quote that is never closed. Copy or export it again.`,
  )
}

const STRING = /'((?:[^']|'')*)'/g

export function referencesOf({ text }: Instance): number[] {
  const bare = text.includes("'") ? text.replace(/'[^']*'/g, '') : text
  return Array.from(bare.matchAll(/#(\d+)/g), (match) => Number(match[1]))
}

function decoded(text: string): string {
  const codes = (digits: string, width: number): string =>
    (digits.match(new RegExp(`.{${width}}`, 'g')) ?? [])
      .map((code) => String.fromCodePoint(Math.min(0x10ffff, parseInt(code, 16))))
      .join('')
  return text
    .replace(/\r?\n/g, '')
    .replaceAll("''", "'")
    .replace(
      /\\\\|\\X([24])\\([\dA-F]*)\\X0\\|\\X\\([\dA-F]{2})|\\S\\(.)|\\P[A-I]\\/gi,
      (all, width, wide, byte, high) => {
        if (width) return codes(wide, 2 * Number(width))
        if (byte) return codes(byte, 2)
        return high ? String.fromCharCode(high.charCodeAt(0) + 128) : all === '\\\\' ? '\\' : ''
      },
    )
}

export const stringsOf = ({ text }: Instance): string[] =>
  Array.from(text.matchAll(STRING), (match) => decoded(match[1]).trim())

export const numbersOf = ({ text }: Instance): number[] =>
  Array.from(text.replace(/'[^']*'|#\d+/g, '').matchAll(/(?<![\w.])[-+]?\d+\.?\d*(?:E[-+]?\d+)?/gi), (match) =>
    Number(match[0]),
  )
