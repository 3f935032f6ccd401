import type { GeometryObject } from '../../geometry/object.ts'
import type { Task } from '../../task/task.ts'
import { extensionOf, stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { projectColumns } from '../geographic/columns.ts'
import { counted, refusalAt } from '../messages.ts'
import { withoutRepeats } from '../repeats.ts'
import { hasExtent } from '../spline-check.ts'
import { decodeText } from '../text.ts'
import { airfoilOutlines } from './airfoil.ts'
import { curveOfPoints, warnOfDoubts } from './as-curve.ts'
import { blocksOf, type Block } from './blocks.ts'
import { cloudOf, normalColumns } from './cloud.ts'
import { findLayout } from './columns.ts'
import { readRows } from './rows.ts'

/** Rows of coordinates, as people, spreadsheets and airfoil databases save them. docs/formats.md has the rules. */
export function readPointList(file: InputFile, options: ReadOptions, task: Task): ReadResult {
  const text = decodeText(file)
  const layout = findLayout(file, text, options, task)
  if (options.cloud) layout.tangentColumns = normalColumns(layout)
  const rows = readRows(file, text, layout, options, task)
  const place = projectColumns(
    file,
    layout.columns.map((column) => layout.header?.names[column]),
    rows,
    options,
    task,
  )
  const columns = layout.columns.map((column) => column + 1)
  const table = { header: layout.header?.names, rows: rows.preview, rowCount: rows.points.length / 3, columns }
  if (options.cloud) return { objects: [cloudOf(file, rows)], ...place, table }
  const mayBeAirfoil = !rows.tangents && !options.groupBy && !place.geoOrigin
  const outlines = mayBeAirfoil ? airfoilOutlines(file, rows, layout.firstLine, task) : undefined
  const all: Block[] = outlines?.map((points) => ({ points })) ?? blocksOf(file, rows, layout, options, task)
  const blocks = all.filter(({ points }) => options.lonePoints || hasExtent(points))
  if (blocks.length === 0 && options.groupBy && all.length > 1)
    throw refusalAt(file, layout.firstLine, 'no two points share a value in the column of --group-by. Choose another.')
  if (blocks.length === 0)
    throw refusalAt(file, layout.firstLine, 'there is only one point, and a curve needs two. Add the other rows.')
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
    const lone = { type: 'samples', closed: false, points: block.points.slice(0, 3) } as const
    const shape = hasExtent(block.points) ? curveOfPoints(distinct, options, outlines !== undefined) : lone
    return { name: blocks.length === 1 ? name : block.title?.slice(0, 80) || `${name} ${index + 1}`, shape }
  })
  if (repeats > 0) task.warn(`${file.name}: dropped ${counted(repeats, 'repeated point')}.`)
  warnOfDoubts(objects, task)
  return { objects, ...place, table }
}
