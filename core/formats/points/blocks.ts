/** Which rows of a point list belong to which curve. */
import { angleBetween, distance, dot, norm, subtract, vectorAt } from '../../geometry/vector.ts'
import { medianOf, noiseOf } from '../../measure/noise.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile, ReadOptions } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { quoted } from '../messages.ts'
import type { PointRun } from '../repeats.ts'
import { commonest } from './cells.ts'
import type { Layout } from './columns.ts'
import type { Rows } from './rows.ts'

export interface Block extends PointRun {
  title?: string
}

function stepTo(points: Float64Array, row: number): number {
  const at = 3 * row
  return Math.sqrt(
    (points[at] - points[at - 3]) ** 2 +
      (points[at + 1] - points[at - 2]) ** 2 +
      (points[at + 2] - points[at - 1]) ** 2,
  )
}

const jumpsTo = (points: Float64Array, row: number): boolean =>
  stepTo(points, row) > 3 * Math.max(stepTo(points, row - 1), stepTo(points, row + 1))

/** Whether points near in the list are typically about as far apart as any two. A star or a zigzag comes back in a few steps. */
function hasNoOrder(points: Float64Array): boolean {
  const count = points.length / 3
  if (count < 50) return false
  const typical = (offsetOf: (place: number) => number): number =>
    medianOf(
      new Float64Array(101).map((_, place) => {
        const row = Math.floor((place * count) / 101)
        return distance(vectorAt(points, row), vectorAt(points, (row + offsetOf(place)) % count))
      }),
    )
  const any = typical((place) => Math.floor(count * ((0.618 * place) % 1)))
  return [1, 2, 3, 4, 5, 6].every((offset) => typical(() => offset) > 0.6 * any)
}

/** The curves of a list: by a column's values, or else by blank lines. */
export function blocksOf(file: InputFile, rows: Rows, layout: Layout, options: ReadOptions, task: Task): Block[] {
  const groups = groupsOf(file, rows, layout, options, task)
  if (groups) return groups
  const blocks = cutAtBlanks(file, rows, layout, options)
  if (blocks.length > 1)
    task.warn(`${file.name}: blank lines split the rows into ${blocks.length} curves. Use --join to read them as one.`)
  if (blocks.length > 1 || options.join) return blocks
  const isCloud = hasNoOrder(rows.points)
  if (isCloud)
    task.warn(
      `${file.name}: its points seem to have no order, and were read as a curve. If they are a scan, use --cloud.`,
    )
  const row = isCloud ? undefined : restartOf(rows.points)
  if (row) {
    task.warn(
      `${file.name}: point ${row + 1} jumps away to start again, so the rows may be several curves. Split them with ` +
        '--group-by COLUMN or with blank lines, use --cloud if they are a scan, or --join to confirm that they are one.',
    )
  }
  return blocks
}

/** The rows of each value together. A column that was only guessed must hold each value in one stretch of several rows. */
function groupsOf(
  file: InputFile,
  rows: Rows,
  { group, header }: Layout,
  options: ReadOptions,
  task: Task,
): Block[] | undefined {
  const { points, tangents, labels } = rows
  if (group === undefined) return undefined
  const stretches = new Map<string, [number, number][]>()
  labels.forEach(({ row, label }, index) => {
    if (!stretches.has(label)) stretches.set(label, [])
    stretches.get(label)!.push([3 * row, 3 * (labels[index + 1]?.row ?? points.length / 3)])
  })
  const column = header?.names[group]
  if (!options.groupBy?.trim()) {
    const isStacked = [...stretches.values()].every(([[from, to], again]) => !again && to - from >= 6)
    if (stretches.size < 2 || !isStacked) return undefined
    task.warn(
      `${file.name}: the column ${quoted(column!)} splits the rows into ${stretches.size} curves. Use --join to read them as one.`,
    )
  }
  checkLimit(file.name, stretches.size, limits.objects, 'curves')
  return [...stretches].map(([label, parts]) => {
    const gathered = (flat: Float64Array): Float64Array => {
      const out = new Float64Array(parts.reduce((sum, [from, to]) => sum + to - from, 0))
      parts.reduce((at, [from, to]) => (out.set(flat.subarray(from, to), at), at + to - from), 0)
      return out
    }
    const title = column && !/\p{L}/u.test(label) ? `${column} ${label}` : label
    return { points: gathered(points), tangents: tangents && gathered(tangents), title }
  })
}

/** Cuts the rows at blank lines. Where most rows stand alone the file is double-spaced, and only wider gaps cut. */
function cutAtBlanks(file: InputFile, { points, tangents, gaps }: Rows, layout: Layout, options: ReadOptions): Block[] {
  const count = points.length / 3
  const spacing = 2 * gaps.length > count - 1 ? commonest(gaps.map(({ lines }) => lines)).value : 0
  const wide = options.join
    ? []
    : gaps.filter(({ row, lines, isPadded }) => lines > spacing && (!isPadded || jumpsTo(points, row)))
  // One row is no block: it stays with its nearer neighbour.
  const cuts = wide.filter(({ row }, index) => {
    const holdsBefore = (wide[index - 1]?.row ?? 0) === row - 1 && !(stepTo(points, row - 1) <= stepTo(points, row))
    const holdsAfter = (wide[index + 1]?.row ?? count) === row + 1 && !(stepTo(points, row + 1) < stepTo(points, row))
    return options.lonePoints || (!holdsBefore && !holdsAfter)
  })
  checkLimit(file.name, cuts.length + 1, limits.objects, 'curves')
  const above = layout.preamble.at(-1)
  const title = cuts[0]?.title && above?.line !== layout.header?.line ? above?.text.trim() : undefined
  return [{ row: 0, title }, ...cuts].map(({ row, title }, index) => {
    const part = (flat: Float64Array): Float64Array => flat.subarray(3 * row, 3 * (cuts[index]?.row ?? count))
    return { points: part(points), tangents: tangents && part(tangents), title }
  })
}

/** The first row that leaves a closed loop, or that jumps back along the way come and then sets out as the list did. */
function restartOf(points: Float64Array): number | undefined {
  const first = vectorAt(points, 0)
  if (distance(first, vectorAt(points, points.length / 3 - 1)) === 0) return undefined
  let noise: number | undefined
  let length = stepTo(points, 1) + stepTo(points, 2)
  for (let row = 3; 3 * (row + 2) < points.length; length += stepTo(points, row++)) {
    const step = stepTo(points, row)
    if (!(step > 1.5 * Math.max(stepTo(points, row - 1), stepTo(points, row + 1))) || step < length / 50) continue
    const [end, start] = [vectorAt(points, row - 1), vectorAt(points, row)]
    const way = subtract(end, first)
    const goesBack = dot(subtract(start, end), way) < -0.6 * dot(way, way) && norm(way) > 1.5 * stepTo(points, row - 1)
    const isLoop =
      row > 4 && (norm(way) === 0 || (jumpsTo(points, row) && distance(end, first) < 1.5 * stepTo(points, row - 1)))
    const heading = subtract(vectorAt(points, row + 1), start)
    const setsOutAlike =
      angleBetween(heading, subtract(vectorAt(points, 1), first)) < 1 &&
      angleBetween(heading, subtract(start, end)) > 0.8
    if (setsOutAlike && (goesBack || isLoop) && step > 8 * (noise ??= noiseOf(points))) return row
  }
  return undefined
}
