import type { Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted, partName, SkipCounts } from '../messages.ts'
import { curveOfPoints, warnOfDoubts } from '../points/as-curve.ts'
import { withoutRepeats } from '../repeats.ts'
import { hasExtent } from '../spline-check.ts'
import { decodeXml, readXml } from '../xml.ts'
import { projectPlaces } from './projection.ts'

/** A track or a route. Each segment has rows of longitude, latitude and height, which is NaN where none is given. */
interface Way {
  name: string
  segments: number[][]
}

function waysOf(file: InputFile, task: Task): { ways: Way[]; waypoints: number[] } {
  const ways: Way[] = []
  const waypoints: number[] = []
  let [rows, count] = [waypoints, 0]
  readXml(file, decodeXml(file), 'gpx', task, {
    open(element) {
      const { tag, parent } = element
      if (parent === 'gpx' && (tag === 'trk' || tag === 'rte')) ways.push({ name: '', segments: [] })
      if (`${parent} ${tag}` === 'gpx rte' || `${parent} ${tag}` === 'trk trkseg')
        ways.at(-1)?.segments.push((rows = []))
      if (!['trkseg trkpt', 'rte rtept', 'gpx wpt'].includes(`${parent} ${tag}`)) return
      if (tag === 'wpt') rows = waypoints
      rows.push(element.number('lon'), element.number('lat'), NaN)
      checkLimit(file.name, ++count, limits.points, 'points')
    },
    text({ tag, parent }, text) {
      if (tag === 'name' && (parent === 'trk' || parent === 'rte') && ways.length > 0)
        ways[ways.length - 1].name += text
      else if (tag === 'ele' && /^(trk|rte|w)pt$/.test(parent) && text.trim())
        rows[rows.length - 1] = Number(text.replace(',', '.'))
    },
  })
  return { ways, waypoints }
}

/** Missing heights lie evenly between their neighbours'. Returns how many there were, unless all were. */
function fillHeights(points: Float64Array): number {
  let [known, filled] = [-1, 0]
  for (let at = 2; at <= points.length + 2; at += 3) {
    if (at < points.length && !Number.isFinite(points[at])) continue
    const [before, after] = [points[known] ?? points[at] ?? 0, points[at] ?? points[known] ?? 0]
    for (let gap = known + 3; gap < at; gap += 3, filled++)
      points[gap] = before + ((after - before) * (gap - known)) / (at - known)
    known = at
  }
  return filled < points.length / 3 ? filled : 0
}

/** Tracks and routes as point lists in metres; waypoints only if there is nothing else. */
export function readGpx(file: InputFile, options: ReadOptions, task: Task): ReadResult {
  const { ways, waypoints } = waysOf(file, task)
  const skipped = new SkipCounts()
  if (ways.some(({ segments }) => segments.some(({ length }) => length > 3)) || waypoints.length < 6) {
    if (waypoints.length > 0) skipped.add('waypoint', waypoints.length / 3)
  } else {
    task.warn(`${file.name}: it has no track or route, so its waypoints were joined in their order.`)
    ways.push({ name: stemOf(file.name), segments: [waypoints] })
  }
  let filled = 0
  const blocks = ways.flatMap(({ name, segments }, index) => {
    const lists = (options.join ? [segments.flat()] : segments).map((rows) => Float64Array.from(rows))
    for (const points of lists) filled += fillHeights(points)
    const long = lists.filter(hasExtent)
    if (long.length < lists.length) skipped.add('of under two points', lists.length - long.length)
    const title = name.trim() || `${stemOf(file.name)}${ways.length > 1 ? ` ${index + 1}` : ''}`
    return long.map((points, part) => ({ title: partName(title, part, long.length), points }))
  })
  checkLimit(file.name, blocks.length, limits.objects, 'curves')
  skipped.report(file, blocks.length, 'Export a track or a route.', task)
  if (filled > 0) task.warn(`${file.name}: ${counted(filled, 'point')} had no height, and took that of the neighbours.`)
  const place = projectPlaces(
    file,
    blocks.map(({ points }) => points),
    options,
    task,
  )
  const objects = blocks.map((block) => ({ name: block.title, shape: curveOfPoints(withoutRepeats(block), options) }))
  warnOfDoubts(objects, task)
  return { objects, ...place }
}
