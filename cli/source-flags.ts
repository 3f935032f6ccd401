/** How a command is told its sources: files, formulas, and the way to read a point list. */
import { Option, type Command } from 'commander'
import { entryOf } from '../core/formats/catalogue.ts'
import type { ReadOptions } from '../core/formats/format.ts'
import { unitNames, type Units } from '../core/geometry/units.ts'
import type { Schema } from '../core/operations/parameters.ts'
import { UsageError } from '../core/task/refusal.ts'
import { collect } from './flags.ts'
import { formatReadOptions, formatSourceFlags } from './format-flags.ts'

export type Source = { path: string } | { operation: string; formula: string; range: string }

export const isPointList = (source: Source): boolean => 'path' in source && entryOf(source.path)?.isPointList === true

interface SourceFlags {
  curve?: string[]
  surface?: string[]
  range?: string[]
  columns?: string
  closed?: boolean
  open?: boolean
  join?: boolean
  cloud?: boolean
  polyline?: boolean
  corners?: string
  groupBy?: string
  decimal?: string
  units?: Units
}

export const unitsOption = (): Option =>
  new Option('--units <UNIT>', 'The units of the numbers, in place of what a file says.').choices(unitNames)

/** A flag that the command's own `schema` has taken keeps that meaning. */
export function addSourceFlags(command: Command, schema: Schema = {}, prompt?: string): void {
  command.argument('[SOURCE...]', `Files or projects${prompt ? ` that hold ${prompt}` : ''}. Or give formulas.`)
  const options = [
    new Option('--curve <"X, Y[, Z]">', 'A curve, as formulas in t. May be repeated.').argParser(collect),
    new Option('--surface <"X, Y, Z">', 'A surface, as formulas in u and v.').argParser(collect),
    new Option('--range <A:B[,C:D]>', 'The range of t, or of u and v: one for each formula, or one for all.').argParser(
      collect,
    ),
    new Option('--columns <2,3[,4]>', "The columns of a point list's x, y and z, counted from 1."),
    new Option('--closed', 'A point list is closed. By default it is if its last point repeats its first.'),
    new Option('--open', 'A point list is open.'),
    new Option('--join', 'Blocks of rows in a point list are one curve.'),
    new Option('--cloud', 'A point list is a cloud: its points have no order.'),
    new Option('--group-by <COLUMN>', 'Rows that share a value in this column, by name or number, are one curve.'),
    new Option('--polyline', "A point list's points are the corners of a polygon."),
    new Option(
      '--corners <LIST>',
      "A point list's corners: auto, none, all, or point numbers counted from 1, such as 1,12.",
    ),
    new Option('--decimal <MARK>', 'The decimal mark of a point list: point or comma.'),
    unitsOption(),
    ...formatSourceFlags(),
  ]
  for (const option of options) {
    if (!Object.hasOwn(schema, option.attributeName())) command.addOption(option.helpGroup('Source:'))
  }
}

function sourceFlagsOf(command: Command, schema: Schema): SourceFlags {
  return Object.fromEntries(Object.entries(command.opts()).filter(([name]) => !Object.hasOwn(schema, name)))
}

function parseColumns(text: string): number[] {
  if (/^\s*[1-9]\d*(\s*,\s*[1-9]\d*){1,2}\s*$/.test(text)) return text.split(',').map(Number)
  throw new UsageError(`--columns takes two or three column numbers counted from 1, such as 2,3; it is "${text}".`)
}

function parseDecimal(text: string): '.' | ',' {
  if (text === '.' || text === 'point') return '.'
  if (text === ',' || text === 'comma') return ','
  throw new UsageError(`--decimal takes point or comma; it is "${text}".`)
}

export function readOptionsOf(command: Command, schema: Schema = {}): ReadOptions {
  const { columns, closed, open, join, cloud, polyline, corners, groupBy, decimal, units } = sourceFlagsOf(
    command,
    schema,
  )
  if (closed && open) throw new UsageError('--closed and --open contradict each other. Give one of them.')
  // `refine` has corners of its own, and would round a polyline's off. Its point lists are read to agree with it.
  const isRefined = Object.hasOwn(schema, 'corners') && command.args.some((path) => isPointList({ path }))
  const own: string | undefined = isRefined ? (command.opts().corners ?? (polyline ? 'all' : undefined)) : undefined
  return {
    columns: columns === undefined ? undefined : parseColumns(columns),
    closed: open ? false : closed,
    decimal: decimal === undefined ? undefined : parseDecimal(decimal),
    join,
    cloud,
    polyline: own === 'all' ? undefined : polyline,
    corners: own ?? corners,
    groupBy,
    units,
    ...formatReadOptions(command),
  }
}

/** The sources in the order in which `args` names them, which matters to a sweep or a loft. */
export function sourcesOf(command: Command, args: string[], schema: Schema = {}): Source[] {
  const { curve = [], surface = [], range = [] } = sourceFlagsOf(command, schema)
  const unread: (string | undefined)[] = [undefined, ...args.slice(1)]
  const placeOf = (flag: string, text: string): number => {
    const place = unread.findIndex((arg) => arg === text || arg === `${flag}=${text}`)
    unread[place] = undefined
    return place
  }
  const formulas = [
    ...curve.map((formula) => ({ operation: 'formula-curve', formula, place: placeOf('--curve', formula) })),
    ...surface.map((formula) => ({ operation: 'formula-surface', formula, place: placeOf('--surface', formula) })),
  ].sort((a, b) => a.place - b.place)
  if (formulas.length + command.args.length === 0) {
    throw new UsageError(`${command.name()} needs a source. Name a file, or give --curve "X, Y" --range=A:B.`)
  }
  if (formulas.length === 0 && range.length > 0) {
    throw new UsageError('--range belongs to --curve or --surface, and neither is given. Remove it.')
  }
  if (formulas.length > 0 && range.length !== 1 && range.length !== formulas.length) {
    const example = surface.length > 0 ? '--range=0:1,0:2*pi' : '--range=0:2*pi'
    throw new UsageError(`A formula needs its range, such as ${example}. Give one for each formula, or one for all.`)
  }
  return [
    ...formulas.map((entry, index) => ({ ...entry, range: range[index] ?? range[0] })),
    ...command.args.map((path) => ({ path, place: placeOf('', path) })),
  ].sort((a, b) => a.place - b.place)
}
