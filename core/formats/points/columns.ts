import type { Units } from '../../geometry/units.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { extensionOf } from '../catalogue.ts'
import type { InputFile, ReadOptions } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted, placeOf, quoted, refusalAt } from '../messages.ts'
import { LineReader } from '../text.ts'
import { cellsOf, commentOf, commonest, findSeparator, widthOf, type Separator } from './cells.ts'
import { findHeader, namesAxes, statedUnits, type Header, type Preamble, type Role } from './header.ts'
import { isMissingValue, isNumber } from './numbers.ts'

/** How the rows of a point list are laid out. Columns are counted from 0. */
export interface Layout {
  separator: Separator
  /** The cells of a row, up to its last number. */
  width: number
  /** The line of the first row. */
  firstLine: number
  preamble: Preamble[]
  header?: Header
  /** The columns of x, y and perhaps z. */
  columns: number[]
  tangentColumns: number[]
  /** The column whose values tell curves apart: the user's choice, or one whose name suggests it. */
  group?: number
  /** What the file says of each of `columns`. */
  units: (Units | undefined)[]
}

const SAMPLE_ROWS = 300
const GROUP_NAME =
  /^((station|section|curve|contour|profile|slice|rib|frame|waterline|loop|ring|path|polyline|line|stroke|track|shape|group|part|object|feature|layer)[ _-]?(id|no\.?|nr\.?|number|name|index)?|id|name)( ?[[(].*)?$/i

/** Works out the layout from the start of the file. */
export function findLayout(file: InputFile, text: string, options: ReadOptions, task: Task): Layout {
  const sample = sampleOf(file, text)
  const candidates = sample.filter(({ isComment }) => !isComment)
  const lines = candidates.map(({ text }) => text)
  const separator = findSeparator(lines, options.decimal)
  if (!separator) {
    const cause = 'no rows of two or more numbers were found. A point list has "x y" or "x y z" on each line'
    if (candidates.length === 0) throw new Refusal(`${file.name}: ${cause}.`)
    throw refusalAt(file, candidates[0].line, `${cause}, and this one starts with ${quoted(lines[0])}.`)
  }
  const table = lines.map((line) => cellsOf(line, separator))
  const widths = table.map(widthOf)
  const width = commonest(widths).value
  const rows = table.filter((_, index) => widths[index] === width)
  const numeric = Array.from({ length: width }, (_, column) => column).filter(
    (column) => 2 * rows.filter((cells) => isNumber(cells[column])).length >= rows.length,
  )
  const isRow = (cells: string[], index: number): boolean =>
    widths[index] === width && numeric.every((column) => isNumber(cells[column]))
  const fullRow = Math.max(0, table.findIndex(isRow))
  const header = findHeader(
    sample.filter(({ line }) => line < candidates[fullRow].line),
    separator,
    width,
  )

  // Lines above the first sound row may be faulty rows. Those must be refused as rows, not dropped as titles.
  const isAirfoil = extensionOf(file.name) === 'dat' && width === 2
  const startsRows = (cells: string[], index: number): boolean => {
    if (index === fullRow) return true
    const filled = cells.filter(Boolean)
    if (header && candidates[index].line <= header.line) return false
    if (isAirfoil && index <= 1 && filled.length >= 4 && filled.every(isNumber)) return false // ISES domain bounds
    if (filled.length === 1 && /^\d+$/.test(cells[0])) return false // a count of points, or a name like 2412
    if (filled.length > 0 && filled.every((cell) => isNumber(cell) || isMissingValue(cell)))
      return filled.some(isNumber)
    const numbers = numeric.filter((column) => isNumber(cells[column] ?? '')).length
    if (numbers === 0 || (isAirfoil && index === 0)) return false
    const wordFirst = /^\p{L}\D*$/u.test(cells[numeric[0]] ?? '')
    return header && namesAxes(header) ? true : cells.length === rows[0].length && (!wordFirst || numbers > 1)
  }
  const first = table.findIndex(startsRows)
  const firstLine = candidates[first].line
  const doubtful = candidates.find(
    (_, index) => index < first && !isAirfoil && index === first - 1 && !header && table[index].some(isNumber),
  )
  if (doubtful) task.warn(`${placeOf(file, doubtful.line)}: took ${quoted(doubtful.text)} as a title, not as a point.`)

  const preamble = sample.filter(({ line }) => line < firstLine)
  const given = options.groupBy?.trim() ? givenGroup(file, options.groupBy.trim(), header, width) : undefined
  const named = header?.names.findIndex((name) => GROUP_NAME.test(name)) ?? -1
  // Among three unnamed columns, the one that groups the rows is a coordinate too, as a section's x is.
  const spare = numeric.length > (header && given !== undefined ? 2 : 3) ? (given ?? named) : -1
  const chosen = options.columns
    ? givenColumns(file, options.columns, Math.max(width, header?.names.length ?? 0))
    : foundColumns(
        file,
        header,
        numeric.filter((column) => column !== spare),
        rows,
        task,
      )
  const group = given ?? (named < 0 || options.join || chosen.columns.includes(named) ? undefined : named)
  const stated = statedUnits(preamble)
  const units = chosen.columns.map((column) => header?.units[column] ?? stated)
  return { separator, width, firstLine, preamble, header, ...chosen, group, units }
}

function givenGroup(file: InputFile, name: string, header: Header | undefined, width: number): number {
  const names = header?.names ?? []
  const plain = (text: string): string => text.replace(/\s*[[(].*$/, '').toLowerCase()
  const exact = names.indexOf(name)
  const column =
    exact >= 0 ? exact : /^\d+$/.test(name) ? Number(name) - 1 : names.findIndex((each) => plain(each) === plain(name))
  const count = Math.max(width, names.length)
  if (column >= 0 && column < count + (header ? 0 : 1)) return column
  const choices = header ? `${names.slice(0, 20).map(quoted).join(', ')}, or a number` : 'a number'
  throw new Refusal(`${file.name}: there is no column ${quoted(name)} to group by. Use ${choices} from 1 to ${count}.`)
}

/** The lines that are not blank, from the top until enough of them look like rows. */
function sampleOf(file: InputFile, text: string): Preamble[] {
  const reader = new LineReader(text)
  const sample: Preamble[] = []
  let rows = 0
  let characters = 0
  for (let line = reader.next(); line !== undefined && sample.length < 10_000; line = reader.next()) {
    checkLimit(placeOf(file, reader.number), line.length, limits.rowLength, 'characters in one row')
    if (!/[^\s,;|"]/.test(line)) continue
    const comment = commentOf(line)
    sample.push({ line: reader.number, text: comment ?? line, isComment: comment !== undefined })
    if (comment !== undefined) continue
    characters += line.length
    if (/\d["\s,;|]{1,40}[-+.]?\d/.test(line)) rows++
    if (rows === SAMPLE_ROWS || characters > 5 * limits.rowLength) break
  }
  return sample
}

type Chosen = Pick<Layout, 'columns' | 'tangentColumns'>

function givenColumns(file: InputFile, given: number[], width: number): Chosen {
  const sound = given.every((column) => Number.isInteger(column) && column >= 1) && new Set(given).size === given.length
  if (!sound || given.length < 2 || given.length > 3)
    throw new UsageError('--columns takes two or three different columns, counted from 1, such as 2,3.')
  if (Math.max(...given) > width)
    throw new Refusal(
      `${file.name}: there is no column ${Math.max(...given)}; the rows have ${width}. Change --columns.`,
    )
  return { columns: given.map((column) => column - 1), tangentColumns: [] }
}

function foundColumns(
  file: InputFile,
  header: Header | undefined,
  numeric: number[],
  rows: string[][],
  task: Task,
): Chosen {
  const listed = (columns: number[]): string =>
    columns
      .map((column) => `${column + 1}${header?.names[column] ? ` (${quoted(header.names[column])})` : ''}`)
      .join(', ')
  const warnTaken = (cause: string, columns: number[]): void => {
    const axes = columns.length > 2 ? 'x, y, z' : 'x, y'
    task.warn(`${file.name}: ${cause}; took columns ${listed(columns)} as ${axes}. Choose others with --columns.`)
  }
  if (!header || !namesAxes(header)) {
    const counters = numeric.filter((column) =>
      /^(|#|id|i|n|no\.?|nr\.?|index|point)$/i.test(header?.names[column] ?? 'x'),
    )
    const usable =
      numeric.length - counters.length > 1 ? numeric.filter((column) => !counters.includes(column)) : numeric
    const columns = usable.slice(0, 3)
    if (columns.length < 2)
      throw new Refusal(`${file.name}: no two columns hold numbers throughout. Name them with --columns.`)
    if (header) warnTaken('the header names no x and y', columns)
    else if (numeric.length > 3) warnTaken(`${numeric.length} columns of numbers and no header`, columns)
    else if (columns.some((column, axis) => column !== axis)) warnTaken('not every column holds numbers', columns)
    return { columns, tangentColumns: [] }
  }
  const named = (wanted: Role[]): number[] =>
    wanted.map((role) => header.roles.indexOf(role)).filter((column) => column >= 0)
  const columns = named(['x', 'y', 'z'])
  if (columns.length === 3 && rows.every((cells) => !cells[columns[2]])) {
    columns.pop()
    warnTaken('the z column is empty', columns)
  } else if (named(['x', 'y']).length < 2) warnTaken('the header names only two axes', columns)
  else if (header.roles.lastIndexOf('x') !== columns[0]) warnTaken('several columns are called x', columns)
  const tangentColumns = named(['tx', 'ty', 'tz'])
  if (tangentColumns.length === 0 || (named(['tx', 'ty']).length === 2 && tangentColumns.length >= columns.length))
    return { columns, tangentColumns }
  const cause = `the header has ${counted(tangentColumns.length, 'tangent column')} for ${columns.length} coordinates`
  throw refusalAt(file, header.line, `${cause}. Add the missing one, or pick the coordinates alone with --columns.`)
}
