import { mapPoints } from '../../geometry/affine.ts'
import { boundsOfPoints } from '../../geometry/bounds.ts'
import { brief } from '../../task/brief.ts'
import type { Task } from '../../task/task.ts'
import { curvesOf, doubleArea, layFlat, onlyCurve, resultOf, reversedPoints } from '../curve-objects.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { quoted } from '../messages.ts'
import { plainName, TextWriter } from '../text.ts'
import { hasUnitChord, isAirfoilOutline } from './airfoil.ts'
import { faithfulPoints, type KnownCorners, type WrittenPoints } from './faithful-points.ts'

/** The index of each row's point. A closed curve repeats its first point last, which is how readers know. */
function* rowsOf(
  { points, closed }: Pick<WrittenPoints, 'points' | 'closed'>,
  progress?: Task['progress'],
): Generator<number> {
  for (let at = 0; at < points.length; at += 3) {
    if (at % 49152 === 0) progress?.(at / points.length)
    yield at
  }
  if (closed) yield 0
}

/** Keeps a name within one cell, which then starts with "#" and so cannot be a spreadsheet formula. */
const commentName = (name: string): string =>
  `# ${plainName(name)
    .replace(/[,;|"]+/g, ' ')
    .replace(/ +(?=[-+=@])/g, '_')}`

function writeRows(
  drawing: Drawing,
  options: WriteOptions,
  task: Task,
  separator: string,
  hasHeader: boolean,
): WriteResult {
  const curves = curvesOf(drawing)
  const clouds = drawing.objects.flatMap(({ shape }) => (shape.type === 'cloud' ? [shape] : []))
  const hasNormals = hasHeader && curves.length === 0 && clouds.some(({ normals }) => normals)
  const text = new TextWriter()
  const hasTangents = hasHeader && curves.some(({ shape }) => shape.type === 'samples' && shape.tangents)
  const axes = ['x', 'y', 'z'].map((axis) => (drawing.units ? `${axis} [${drawing.units}]` : axis))
  if (hasHeader)
    text.line([...axes, ...(hasTangents ? ['tx', 'ty', 'tz'] : hasNormals ? ['nx', 'ny', 'nz'] : [])].join(separator))
  const triple = (flat: Float64Array, at: number): string =>
    `${flat[at]}${separator}${flat[at + 1]}${separator}${flat[at + 2]}`
  const none = triple(new Float64Array(3), 0)
  const deviations = curves.map(({ name, shape }, index) => {
    const line = faithfulPoints(shape, options.tolerance, hasTangents)
    const { tangents } = line
    if (index > 0) text.line()
    if (hasHeader && curves.length > 1) text.line(commentName(name))
    for (const at of rowsOf(line, (fraction) => task.progress((index + fraction) / curves.length)))
      text.line(triple(line.points, at) + (hasTangents ? separator + (tangents ? triple(tangents, at) : none) : ''))
    return line.deviation
  })
  for (const { points, normals } of clouds) {
    if (curves.length > 0) text.line()
    for (const at of rowsOf({ points, closed: false }, task.progress))
      text.line(
        triple(points, at) +
          (hasNormals || hasTangents ? separator + (hasNormals && normals ? triple(normals, at) : none) : ''),
      )
  }
  return resultOf(text, deviations)
}

export const writeCsv = (drawing: Drawing, options: WriteOptions, task: Task): WriteResult =>
  writeRows(drawing, options, task, ',', true)
export const writeTsv = (drawing: Drawing, options: WriteOptions, task: Task): WriteResult =>
  writeRows(drawing, options, task, '\t', true)
export const writeXyz = (drawing: Drawing, options: WriteOptions, task: Task): WriteResult =>
  writeRows(drawing, options, task, ' ', false)

/** The shortest exact digits, without an exponent. */
function decimal(value: number): string {
  const [, sign, digits, exponent] = /^(-?)([\d.]+)e-(\d+)$/.exec(String(value)) ?? []
  return exponent ? `${sign}0.${'0'.repeat(Number(exponent) - 1)}${digits.replace('.', '')}` : String(value)
}

export function writeSolidWorksCurve(drawing: Drawing, options: WriteOptions, task: Task): WriteResult {
  const line = faithfulPoints(onlyCurve(drawing, 'a SolidWorks curve file').shape, options.tolerance, false)
  const text = new TextWriter()
  for (const at of rowsOf(line, task.progress))
    text.write(`${[0, 1, 2].map((axis) => decimal(line.points[at + axis]) + (drawing.units ?? '')).join('\t')}\r\n`)
  return resultOf(text, [line.deviation])
}

/** An outline is written from its trailing edge, and that is then its only corner. */
const cornersInSelig: KnownCorners = (points, closed) => {
  const right = boundsOfPoints(points)[1][0]
  const tail = closed ? points.findIndex((value, at) => at % 3 === 0 && value === right) : 0
  const rows = new Float64Array(points.length + (closed ? 3 : 0)).map((_, at) => points[(at + tail) % points.length])
  return isAirfoilOutline(rows, true) ? (closed ? [tail / 3] : []) : undefined
}

/** Selig's layout: a name, then x and y from the trailing edge over the upper side, round the nose and back. */
export function writeSelig(drawing: Drawing, options: WriteOptions, task: Task): WriteResult {
  const { name, shape } = onlyCurve(drawing, 'an airfoil file')
  const line = faithfulPoints(shape, options.tolerance, false, cornersInSelig)
  const { map, deviation } = layFlat([line.points], 'An airfoil file', task)
  const given = map ? mapPoints(map, line.points) : line.points
  const [low, high] = boundsOfPoints(given)
  const tail = line.closed ? given.findIndex((value, at) => at % 3 === 0 && value === high[0]) : 0
  const fromTail = given.map((_, at) => given[(at + tail) % given.length])
  const ordered = doubleArea(fromTail) < 0 ? reversedPoints(fromTail, line.closed) : fromTail
  const outline = line.closed ? Float64Array.from([...ordered, ...ordered.subarray(0, 3)]) : ordered
  const isAirfoil = isAirfoilOutline(outline, true)
  if (!isAirfoil)
    task.warn(
      `${quoted(name)} does not run round a nose from a trailing edge at the right; wrote its points as they are.`,
    )
  else if (!hasUnitChord(low[0], high[0]))
    task.warn(`${quoted(name)} has x from ${brief(low[0])} to ${brief(high[0])}; most airfoil programs expect 0 to 1.`)

  const text = new TextWriter()
  // Airfoil programs take a first line that starts with a number for a point.
  text.line(/^\p{L}/u.test(plainName(name)) ? plainName(name) : `Airfoil ${plainName(name)}`)
  const points = isAirfoil ? ordered : given
  for (const at of rowsOf({ points, closed: line.closed }, task.progress))
    text.line(`${decimal(points[at])} ${decimal(points[at + 1])}`)
  return resultOf(text, [line.deviation + deviation])
}
