/** IGES 5.3: curves as lines and rational B-splines, and surfaces as untrimmed rational B-splines. */
import { boundsOfPoints, diagonalOf, roundingLevel, unionOfBounds } from '../../geometry/bounds.ts'
import { countsOf, edgesMeet } from '../../geometry/control-net.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import { planeOfPoints } from '../../measure/plane.ts'
import { toDigits } from '../../task/brief.ts'
import type { Task } from '../../task/task.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { checkLimit } from '../limits.ts'
import { largestDeviation } from '../mesh/facets.ts'
import { splineObjectsOf } from '../spline-objects.ts'
import { plainName, TextWriter } from '../text.ts'
import { igesUnits } from './units.ts'

/** The highest that Open CASCADE and most other readers take. */
const MAX_DEGREE = 25
/** A line's number has seven digits. */
const MOST_LINES = 9_999_999
/** The date is required. A fixed one lets the same model give the same bytes. */
const DATE = '20000101.000000'

/** Whole numbers are given as they are, and all else as the text of its field. */
type Field = number | string

/** A real has a point, and its exponent a capital. */
const real = (value: number): string =>
  String(value)
    .toUpperCase()
    .replace(/^(-?\d+)(?=E|$)/, '$1.')
const reals = (values: Iterable<number>): string[] => Array.from(values, real)

/** IGES is ASCII. A string is kept short enough for one line. */
function hollerith(text: string): string {
  const plain =
    plainName(text)
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/[^ -~]/gu, '_')
      .slice(0, 60) || '_'
  return `${plain.length}H${plain}`
}

function wrapped(fields: Field[], width: number): string[] {
  const lines = ['']
  fields.forEach((field, index) => {
    const text = `${field}${index < fields.length - 1 ? ',' : ';'}`
    if (lines[lines.length - 1].length + text.length > width) lines.push('')
    lines[lines.length - 1] += text
  })
  return lines.map((line) => line.padEnd(width))
}

function curveFields({ degree, knots, controlPoints, weights, closed }: BSpline): Field[] {
  const count = controlPoints.length / 3
  if (count === 2) return [110, ...reals(controlPoints)]
  const plane = planeOfPoints(controlPoints)
  const isPlane = plane.distance <= 4 * roundingLevel(boundsOfPoints(controlPoints))
  const numbers = [
    knots,
    weights ?? Array(count).fill(1),
    controlPoints,
    [knots[degree], knots[count]],
    isPlane ? plane.normal : [0, 0, 0],
  ]
  return [126, count - 1, degree, Number(isPlane), Number(closed), Number(!weights), 0, ...numbers.flatMap(reals)]
}

function surfaceFields(net: BSplineSurface): Field[] {
  const { degrees, knots, controlPoints, weights } = net
  const [rows, columns] = countsOf(net)
  // In the file u varies fastest.
  const order = Array.from({ length: rows * columns }, (_, at) => (at % rows) * columns + Math.floor(at / rows))
  const points = order.flatMap((index) => [...controlPoints.subarray(3 * index, 3 * index + 3)])
  const range = [knots[0][degrees[0]], knots[0][rows], knots[1][degrees[1]], knots[1][columns]]
  const flags = [edgesMeet(net, 0), edgesMeet(net, 1), !weights, false, false].map(Number)
  return [
    128,
    rows - 1,
    columns - 1,
    ...degrees,
    ...flags,
    ...[...knots, order.map((index) => weights?.[index] ?? 1), points, range].flatMap(reals),
  ]
}

class Sections {
  readonly directory: string[] = []
  readonly parameters: string[] = []

  /** Returns the entity's pointer. Its first field is its type. */
  add(fields: Field[], { form = 0, level = 0, colour = 0, status = '00000000' } = {}): number {
    const pointer = this.directory.length + 1
    const lines = wrapped(fields, 64)
    const row = (...cells: Field[]): string => cells.map((cell) => String(cell).padStart(8)).join('')
    this.directory.push(
      row(fields[0], this.parameters.length + 1, 0, 0, level, 0, 0, 0, status),
      row(fields[0], 0, colour, lines.length, form, '', '', '', 0),
    )
    for (const line of lines) this.parameters.push(line + row(pointer))
    checkLimit('IGES', this.parameters.length, MOST_LINES, 'lines')
    return pointer
  }
}

export function writeIges({ objects, units = 'mm' }: Drawing, { tolerance }: WriteOptions, task: Task): WriteResult {
  const splines = splineObjectsOf(objects, { tolerance, maxDegree: MAX_DEGREE }, task)
  const sections = new Sections()
  const [levels, colours] = [new Map<string, number>(), new Map<string, number>()]
  for (const { name, layer, color, shape } of splines) {
    if (layer && !levels.has(layer)) {
      levels.set(layer, levels.size + 1)
      sections.add([406, 2, levels.size, hollerith(layer)], { form: 3, level: levels.size, status: '00000300' })
    }
    if (color && !colours.has(color)) {
      const percents = [1, 3, 5].map((at) => toDigits(parseInt(color.slice(at, at + 2), 16) / 2.55, 6))
      colours.set(color, -sections.add([314, ...reals(percents)], { status: '00000200' }))
    }
    const property = sections.add([406, 1, hollerith(name)], { form: 15, status: '00010000' })
    const fields = shape.type === 'bspline' ? curveFields(shape) : surfaceFields(shape)
    sections.add([...fields, 0, 1, property], { level: levels.get(layer ?? ''), colour: colours.get(color ?? '') })
  }
  const bounds = unionOfBounds(splines.map(({ shape }) => boundsOfPoints(shape.controlPoints)))
  const [flag, [unitName]] = [...igesUnits].find(([, [, size, own]]) => size === 1 && own === units) as [
    number,
    unknown[],
  ]
  const extents = reals([toDigits(1e-8 * diagonalOf(bounds) || 1e-8, 1), Math.max(...bounds.flat().map(Math.abs))])
  const [product, date] = [hollerith('Osculant'), hollerith(DATE)]
  const global = [
    '1H,',
    '1H;',
    product,
    hollerith('model.igs'),
    product,
    product,
    32,
    38,
    6,
    308,
    15,
    product,
    real(1),
    flag,
  ]
  const all = {
    S: ['Curves and surfaces from Osculant'],
    G: wrapped([...global, hollerith(String(unitName)), 1, real(1), date, ...extents, '', '', 11, 0, date], 72),
    D: sections.directory,
    P: sections.parameters,
  }
  const numbered = (letter: string, number: number): string => letter + String(number).padStart(7)
  const totals = Object.entries(all).map(([letter, { length }]) => numbered(letter, length))
  const out = new TextWriter()
  for (const [letter, lines] of Object.entries({ ...all, T: [totals.join('')] }))
    lines.forEach((line, index) => out.line(line.padEnd(72) + numbered(letter, index + 1)))
  return { bytes: out.bytes(), deviation: largestDeviation(splines) }
}
