/** Lines among or after the rows of a point list that are not points. */
import { cellsOf, commentOf } from './cells.ts'
import type { Layout } from './columns.ts'
import { isMissingValue, isNumber } from './numbers.ts'

/** Whether a line is words, rather than a row with a fault. */
export function isNote(line: string, { separator, columns, width }: Layout, afterBlank: boolean): boolean {
  if (/^\s*[-+]?\.?\d/.test(line)) return false
  const cells = cellsOf(line, separator)
  const taken = columns.map((column) => cells[column] ?? '')
  const numbers = taken.filter(isNumber)
  if (numbers.length === columns.length || taken.some(isMissingValue)) return false
  if (numbers.length === 0)
    return /\p{L}/u.test(line) && !(columns[0] > 0 && cells.length >= width && /\d/.test(taken.join()))
  if (!/^\p{L}/u.test(cells[0]) || columns[0] > 0) return false
  const words = cells.filter((cell) => /^\p{L}/u.test(cell)).length
  const isLabel = /[:=]$/.test(cells[0]) || (afterBlank && numbers.length === 1 && /^\d+$/.test(numbers[0]))
  return isLabel || (separator === 'spaces' && words > 1)
}

const SUMMARY =
  /^(grand |sub-? ?)?(totals?|totale?s?|sum|summe|somme|suma|gesamt|mean|average|avg|mittelwert|median|min(imum)?|max(imum)?|std\.? ?dev\.?|count)\s?:?$/i

/** The label of a spreadsheet's total or mean, if the row has one. */
export const summaryLabel = (cells: string[]): string | undefined =>
  cells.find((cell) => cell.charCodeAt(0) > 0x40 && SUMMARY.test(cell))

const DATE = /^\s*\d{1,4}([/.-])\d{1,2}\1\d{2,4}(\s|$)/

/**
 * Whether a line that is no sound row starts a footer: a date, a source or remarks, with no point in the `rest` of the
 * file. A last row that was cut short or mistyped is no footer, unless a note has come between it and the rows.
 */
export function startsFooter(
  line: string,
  rest: Iterable<string>,
  layout: Layout,
  after: 'row' | 'blank' | 'note',
): boolean {
  const { separator, columns, width } = layout
  const cells = cellsOf(line, separator).filter(Boolean)
  const words = line.match(/\p{L}{3,}/gu)?.filter((word) => !isMissingValue(word)) ?? []
  const isProse = DATE.test(line) || words.length > 1 || (!/\d/.test(line) && /^[-=_*~. ]{5,}$/.test(line))
  const isApart = after === 'blank' ? words.length > 0 || !isNumber(cells[0] ?? '') : after === 'note'
  if (!isProse && !isApart) return false
  for (const later of rest) {
    const row = commentOf(later) === undefined ? cellsOf(later, separator) : []
    if (
      row.length >= width &&
      columns.every((column) => isNumber(row[column] ?? '')) &&
      !/\p{L}{3}.*\s\p{L}{3}/u.test(later)
    )
      return false
  }
  return true
}
