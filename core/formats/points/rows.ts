import { millimetresPer, type Units } from '../../geometry/units.ts'
import { distance, vectorAt } from '../../geometry/vector.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile, ReadOptions } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted, placeOf, quoted, refusalAt } from '../messages.ts'
import { LineReader, lineAt } from '../text.ts'
import { cellsOf, commentOf } from './cells.ts'
import type { Layout } from './columns.ts'
import { isNote, startsFooter, summaryLabel } from './notes.ts'
import { isNumber, numeralOf, plainValue, valueOf, type DecimalMark } from './numbers.ts'
import { plainRowReader } from './plain-rows.ts'

/** Blank lines before a row. */
export interface Gap {
  row: number
  lines: number
  /** They hold spaces, as the empty rows of a table may. */
  isPadded: boolean
  /** The comment or note just above that row. */
  title?: string
}

export interface Rows {
  points: Float64Array
  tangents?: Float64Array
  gaps: Gap[]
  /** Where the value in the layout's group column changes. */
  labels: { row: number; label: string }[]
  units?: Units
  /** The cells of the first rows. */
  preview: string[][]
}

const PREVIEW_ROWS = 100

/** Reads every row. A line is a point, a comment, a blank, a total, a note in words or part of a footer; anything else is refused. */
export function readRows(file: InputFile, text: string, layout: Layout, options: ReadOptions, task: Task): Rows {
  const { separator, width, columns, tangentColumns, header, group } = layout
  checkHeaderWidth(file, layout, options)
  const capacity = lineAt(text, text.length) - layout.firstLine + 1
  checkLimit(file.name, capacity, limits.points, 'lines')
  const points = new Float64Array(3 * capacity)
  const tangents = tangentColumns.length > 0 ? new Float64Array(3 * capacity) : undefined
  const reader = new LineReader(text)
  const mark = options.decimal ?? findDecimalMark(file, text, layout, task)
  const numbers = cellReader(file, reader, mark, layout, options, task)
  const plain = new Float64Array(width)
  const mayBePlain = mark === '.' && !tangents && group === undefined && new Set(layout.units.filter(Boolean)).size < 2
  const readPlain = mayBePlain && Math.max(...columns) < width ? plainRowReader(separator, plain) : undefined
  const gaps: Gap[] = []
  const labels: Rows['labels'] = []
  const preview: string[][] = []
  const notes = { count: 0, first: '' }
  const totals = { count: 0, first: '' }
  const widest = Math.max(width, header?.names.length ?? 0)
  let count = 0
  let blanks = 0
  let isPadded = true
  let title: string | undefined
  let lastNote = 0
  let lastRow = 0
  let isFooter = false
  const skipNote = (line: string): void => {
    lastNote = reader.number
    if (notes.count++ === 0) notes.first = `line ${reader.number}: ${quoted(line)}`
  }

  for (let line = reader.next(); line !== undefined; line = reader.next()) {
    if (reader.number < layout.firstLine) continue
    if (reader.number % 8192 === 0) task.progress(reader.fraction, 'Reading points')
    if (line.length > limits.rowLength)
      checkLimit(placeOf(file, reader.number), line.length, limits.rowLength, 'characters in one row')
    if (count >= PREVIEW_ROWS && lastRow === reader.number - 1 && readPlain?.(line)) {
      for (let axis = 0; axis < columns.length; axis++) points[3 * count + axis] = plain[columns[axis]]
      lastRow = reader.number
      count++
      continue
    }
    const code = line.charCodeAt(0)
    if (!(code >= 0x2d && code <= 0x39 && code !== 0x2f)) {
      if (!/[^\s,;|"]/.test(line)) {
        if (line.trim() === '' && !(separator === '\t' && line.includes('\t'))) blanks++
        if (line === '') isPadded = false
        continue
      }
      const comment = commentOf(line)
      if (comment !== undefined || isNote(line, layout, blanks > 0)) {
        title = comment ?? line.trim()
        if (comment === undefined) skipNote(line)
        continue
      }
    }
    if (isFooter) {
      skipNote(line)
      continue
    }
    const cells = cellsOf(line, separator)
    const total = count > 1 ? summaryLabel(cells) : undefined
    if (total && !(options.groupBy && total === cells[group!])) {
      if (totals.count++ === 0) totals.first = `line ${reader.number}: ${quoted(line)}`
      continue
    }
    try {
      if (!options.columns && (cells.length < width || (cells.length > widest && cells.slice(widest).some(isNumber))))
        throw refusalAt(file, reader.number, wrongWidth(line, cells, layout))
      for (let axis = 0; axis < columns.length; axis++) points[3 * count + axis] = numbers.coordinate(cells, axis, line)
      if (tangents && tangentColumns.some((column) => cells[column]))
        tangentColumns.forEach((column, axis) => (tangents[3 * count + axis] = numbers.value(cells, column, line)))
    } catch (error) {
      const after = lastNote > lastRow ? 'note' : blanks > 0 ? 'blank' : 'row'
      isFooter = count > 1 && startsFooter(line, linesAfter(text, reader.number), layout, after)
      if (!isFooter) throw error
      skipNote(line)
      continue
    }
    // A spreadsheet often names a group in its first row alone.
    const label = group === undefined ? undefined : cells[group] || (labels.at(-1)?.label ?? '')
    if (label !== undefined && label !== labels.at(-1)?.label) labels.push({ row: count, label })
    lastRow = reader.number
    if (blanks > 0 && count > 0) gaps.push({ row: count, lines: blanks, isPadded, title })
    if (count < PREVIEW_ROWS) preview.push(cells)
    blanks = 0
    isPadded = true
    title = undefined
    count++
  }
  if (notes.count > 0) task.warn(`${file.name}: skipped ${counted(notes.count, 'line')} of text, from ${notes.first}.`)
  if (totals.count > 0)
    task.warn(`${file.name}: skipped ${counted(totals.count, 'row')} of totals, from ${totals.first}.`)
  else if (endsInSum(points.subarray(0, 3 * count)))
    task.warn(`${placeOf(file, lastRow)}: the last point is the sum of the others. If it is a total, remove the row.`)
  const used = (flat: Float64Array): Float64Array => flat.subarray(0, 3 * count)
  return { points: used(points), tangents: tangents && used(tangents), gaps, labels, units: numbers.units(), preview }
}

function* linesAfter(text: string, number: number): Generator<string> {
  const reader = new LineReader(text)
  for (let line = reader.next(); line !== undefined; line = reader.next())
    if (reader.number > number) yield line.slice(0, limits.rowLength)
}

/** A total without a label: the sum of the rows, and far from the last of them. */
function endsInSum(points: Float64Array): boolean {
  const last = points.length - 3
  const sums = [0, 0, 0]
  for (let at = 0; at < last; at++) sums[at % 3] += points[at]
  const stepTo = (at: number): number => distance(vectorAt(points, at / 3), vectorAt(points, at / 3 - 1))
  return (
    last >= 9 &&
    distance(sums, vectorAt(points, last / 3)) < 1e-4 * stepTo(last) &&
    stepTo(last) > 2 * stepTo(last - 3) &&
    distance(vectorAt(points, 0), vectorAt(points, last / 3)) > stepTo(last)
  )
}

/** Rows wider than their header are shifted against it: by row names, or by decimal commas between commas. */
function checkHeaderWidth(file: InputFile, { header, width, separator }: Layout, options: ReadOptions): void {
  if (!header || options.columns || header.names.length >= width) return
  const hint = separator === ',' ? ' If the numbers have decimal commas, save the file with semicolons.' : ''
  const cause = `the header names ${header.names.length} columns, and the rows have ${width}.`
  throw refusalAt(file, header.line, `${cause} Complete the header, or pick the coordinates with --columns.${hint}`)
}

function wrongWidth(line: string, cells: string[], { width, separator }: Layout): string {
  const found = `${quoted(line)} has ${counted(cells.filter(isNumber).length, 'number')}`
  const hint = separator === ',' && cells.length > width ? ' A number with a comma in it needs quotes.' : ''
  return `${found}, and the other rows have ${width} columns. Correct or remove the row.${hint}`
}

/** The decimal mark that the first telling number shows. "1,234" tells nothing, and "1,23" or "0,234" does. */
function findDecimalMark(file: InputFile, text: string, layout: Layout, task: Task): DecimalMark {
  if (!text.includes(',') || (layout.separator === ',' && !text.includes('"'))) return '.'
  const reader = new LineReader(text)
  let doubt: { line: number; cell: string } | undefined
  for (let line = reader.next(); line !== undefined; line = reader.next()) {
    if (reader.number < layout.firstLine || line.length > limits.rowLength || commentOf(line) !== undefined) continue
    const cells = cellsOf(line, layout.separator)
    for (const column of [...layout.columns, ...layout.tangentColumns]) {
      const numeral = numeralOf(cells[column] ?? '')
      if (!numeral) continue
      if (Number.isNaN(valueOf(numeral, ','))) return '.'
      if (Number.isNaN(valueOf(numeral, '.')) || (numeral.exponent && numeral.mantissa.includes(','))) return ','
      if (numeral.mantissa.includes(',')) doubt ??= { line: reader.number, cell: cells[column] }
    }
  }
  if (!doubt) return '.'
  const cause = `the comma in ${quoted(doubt.cell)} may mark decimals or thousands`
  if (layout.separator !== ';')
    throw refusalAt(file, doubt.line, `${cause}. Say which with --decimal comma or --decimal point.`)
  task.warn(`${placeOf(file, doubt.line)}: ${cause}; took it as decimals. Otherwise use --decimal point.`)
  return ','
}

interface CellReader {
  value(cells: string[], column: number, line: string): number
  /** In the first units that the file names. */
  coordinate(cells: string[], axis: number, line: string): number
  units(): Units | undefined
}

function cellReader(
  file: InputFile,
  reader: LineReader,
  mark: DecimalMark,
  layout: Layout,
  options: ReadOptions,
  task: Task,
): CellReader {
  let fileUnits = layout.units.find(Boolean)
  let cellUnits: Units | undefined
  const warned = new Set<string>()
  const warnOnce = (kind: string, message: string): void => {
    if (!warned.has(kind)) task.warn(`${placeOf(file, reader.number)}: ${message}`)
    warned.add(kind)
  }

  function value(cells: string[], column: number, line: string): number {
    const cell = cells[column] ?? ''
    cellUnits = undefined
    const plain = plainValue(cell, mark)
    if (Number.isFinite(plain)) return plain
    const numeral = numeralOf(cell)
    const number = numeral ? valueOf(numeral, mark) : NaN
    if (!numeral || !Number.isFinite(number)) {
      const otherMark = `, but the file's decimal mark is "${mark}"`
      const fault = numeral && Number.isNaN(number) ? otherMark : ', which is not a finite number'
      const cause = cell
        ? `column ${column + 1} is ${quoted(cell)}${fault}`
        : `${quoted(line)} has nothing in column ${column + 1}`
      throw refusalAt(file, reader.number, `${cause}. Correct or remove the row.`)
    }
    if (numeral.mantissa.includes(mark === '.' ? ',' : '.') && !numeral.mantissa.includes(mark) && !options.decimal)
      warnOnce('thousands', `read ${quoted(cell)} as ${number}, since the file's decimal mark is "${mark}".`)
    cellUnits = numeral.units
    return number
  }

  function coordinate(cells: string[], axis: number, line: string): number {
    const number = value(cells, layout.columns[axis], line)
    const units = cellUnits ?? layout.units[axis]
    fileUnits ??= units
    if (!units || !fileUnits || units === fileUnits) return number
    warnOnce('units', `converted numbers in ${units} to ${fileUnits}, the first units in the file.`)
    return (number * millimetresPer[units]) / millimetresPer[fileUnits]
  }

  return { value, coordinate, units: () => fileUnits }
}
