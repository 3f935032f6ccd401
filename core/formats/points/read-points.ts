import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { Samples } from '../../geometry/shapes.ts'
import { distance, norm, normalize, vectorAt } from '../../geometry/vector.ts'
import type { Task } from '../../task/task.ts'
import { extensionOf, stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted, refusalAt } from '../messages.ts'
import { withoutRepeats, type PointRun } from '../repeats.ts'
import { hasExtent } from '../spline-check.ts'
import { decodeText } from '../text.ts'
import { airfoilOutlines } from './airfoil.ts'
import { commonest } from './cells.ts'
import { cloudOf, normalColumns } from './cloud.ts'
import { findLayout, type Layout } from './columns.ts'
import { readRows, type Rows } from './rows.ts'

interface Block extends PointRun {
  title?: string
}

/** Rows of coordinates, as people, spreadsheets and airfoil databases save them. docs/formats.md has the rules. */
export function readPointList(file: InputFile, options: ReadOptions, task: Task): ReadResult {
  const text = decodeText(file)
  const layout = findLayout(file, text, options, task)
  if (options.cloud) layout.tangentColumns = normalColumns(layout)
  const rows = readRows(file, text, layout, options, task)
  const columns = layout.columns.map((column) => column + 1)
  const table = { header: layout.header?.names, rows: rows.preview, rowCount: rows.points.length / 3, columns }
  if (options.cloud) return { objects: [cloudOf(file, rows)], units: rows.units, table }
  const outlines = rows.tangents ? undefined : airfoilOutlines(file, rows, layout.firstLine, task)
  const all: Block[] = outlines?.map((points) => ({ points })) ?? blocksOf(file, rows, layout, options)
  const blocks = all.filter(({ points }) => hasExtent(points))
  if (blocks.length === 0)
    throw refusalAt(file, layout.firstLine, 'there is only one point, and a curve needs two. Add the other rows.')
  if (!outlines && all.length > 1)
    task.warn(`${file.name}: blank lines split the rows into ${all.length} curves. Use --join to read them as one.`)
  if (blocks.length < all.length)
    task.warn(`${file.name}: skipped ${counted(all.length - blocks.length, 'curve')} of only one point.`)

  const title = layout.preamble
    .find(({ line }) => line !== layout.header?.line)
    ?.text.trim()
    .slice(0, 80)
  const name = (outlines && extensionOf(file.name) === 'dat' && title) || stemOf(file.name)
  let repeats = 0
  const objects = blocks.map((block, index): GeometryObject => {
    const distinct = withoutRepeats(block)
    repeats += (block.points.length - distinct.points.length) / 3
    const shape = samplesOf(distinct, options.closed)
    if (shape.closed && shape.points.length < 9)
      throw refusalAt(file, layout.firstLine, 'a closed curve needs three points. Add one, or read it as open.')
    if (outlines) shape.corners = trailingEdge(shape, distinct)
    return { name: blocks.length === 1 ? name : block.title?.slice(0, 80) || `${name} ${index + 1}`, shape }
  })
  if (repeats > 0) task.warn(`${file.name}: dropped ${counted(repeats, 'repeated point')}.`)
  return { objects, units: rows.units, table }
}

/** Cuts the rows at blank lines. Where most rows stand alone the file is double-spaced, and only wider gaps cut. */
function blocksOf(file: InputFile, { points, tangents, gaps }: Rows, layout: Layout, options: ReadOptions): Block[] {
  const count = points.length / 3
  const stepTo = (row: number): number =>
    row > 0 && row < count ? distance(vectorAt(points, row - 1), vectorAt(points, row)) : NaN
  const jumps = (row: number): boolean => stepTo(row) > 3 * Math.max(stepTo(row - 1), stepTo(row + 1))
  const spacing = 2 * gaps.length > count - 1 ? commonest(gaps.map(({ lines }) => lines)).value : 0
  const wide = options.join
    ? []
    : gaps.filter(({ row, lines, isPadded }) => lines > spacing && (!isPadded || jumps(row)))
  // One row is no block: it stays with its nearer neighbour.
  const cuts = wide.filter(({ row }, index) => {
    const holdsBefore = (wide[index - 1]?.row ?? 0) === row - 1 && !(stepTo(row - 1) <= stepTo(row))
    const holdsAfter = (wide[index + 1]?.row ?? count) === row + 1 && !(stepTo(row + 1) < stepTo(row))
    return !holdsBefore && !holdsAfter
  })
  checkLimit(file.name, cuts.length + 1, limits.objects, 'curves')
  const above = layout.preamble.at(-1)
  const title = cuts[0]?.title && above?.line !== layout.header?.line ? above?.text.trim() : undefined
  return [{ row: 0, title }, ...cuts].map(({ row, title }, index) => {
    const part = (flat: Float64Array): Float64Array => flat.subarray(3 * row, 3 * (cuts[index]?.row ?? count))
    return { points: part(points), tangents: tangents && part(tangents), title }
  })
}

function samplesOf({ points, tangents }: Block, closed: boolean | undefined): Samples {
  const count = points.length / 3
  const bounds = boundsOfPoints(points)
  const gap = distance(vectorAt(points, 0), vectorAt(points, count - 1))
  const returns = gap <= 1e-12 * diagonalOf(bounds) + 2 * roundingLevel(bounds)
  const isClosed = closed ?? (returns && count > 3)
  const end = 3 * (isClosed && returns ? count - 1 : count)
  const shape: Samples = { type: 'samples', closed: isClosed, points: points.slice(0, end) }
  if (tangents) {
    shape.tangents = tangents.slice(0, end)
    for (let index = 0; index < end / 3; index++) {
      const tangent = vectorAt(tangents, index)
      if (Math.abs(norm(tangent) - 1) > 1e-12) shape.tangents.set(normalize(tangent), 3 * index)
    }
  }
  return shape
}

/** A sharp trailing edge is one corner. A blunt one is open, or has two corners if the user closed it. */
function trailingEdge({ closed, points }: Samples, outline: Block): number[] {
  if (!closed) return []
  return points.length < outline.points.length ? [0] : [0, points.length / 3 - 1]
}
