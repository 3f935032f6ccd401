import { Refusal } from '../task/refusal.ts'
import type { Task } from '../task/task.ts'
import type { InputFile } from './format.ts'

export const placeOf = (file: InputFile, line: number): string => `${file.name}, line ${line}`

export const refusalAt = (file: InputFile, line: number, cause: string): Refusal =>
  new Refusal(`${placeOf(file, line)}: ${cause}`)

/** A piece of a file for a message: short, in quotes, and with nothing that a terminal would act on. */
export function quoted(text: string): string {
  const whole = text.trim()
  const shown = whole.slice(0, 60).replace(/[\p{Cc}\p{Cs}]/gu, ' ')
  return `"${shown}${whole.length > 60 ? '…' : ''}"`
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

/** Counts what a reader leaves out, by kind, for one warning. */
export class SkipCounts {
  readonly counts = new Map<string, number>()

  add(kind: string, count = 1): void {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + count)
  }

  /** "13 DIMENSION, 1 MTEXT", commonest first. */
  toString(): string {
    const kinds = [...this.counts].sort((a, b) => b[1] - a[1])
    const rest = kinds.slice(20).reduce((sum, [, count]) => sum + count, 0)
    const listed = kinds.slice(0, 20).map(([kind, count]) => `${count} ${quoted(kind).slice(1, -1)}`)
    return listed.join(', ') + (rest > 0 ? `, ${rest} of other kinds` : '')
  }

  /** Warns of what was skipped, or refuses the file if that leaves nothing. */
  report(file: InputFile, found: number, remedy: string, task: Task, what = 'curves'): void {
    const any = this.counts.size > 0
    if (found === 0) throw new Refusal(`${file.name}: no ${what} found${any ? ` (skipped ${this})` : ''}. ${remedy}`)
    if (any) task.warn(`${file.name}: skipped ${this}.`)
  }
}

/** The name of one of the curves of a feature or path: "lake (2)". `wholeName` undoes it. */
export const partName = (name: string, index: number, count: number): string =>
  count > 1 ? `${name} (${index + 1})` : name

export const wholeName = (name: string): string => name.replace(/ \(\d+\)$/, '')
