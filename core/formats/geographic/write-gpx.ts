import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { asPolyline } from '../approximate.ts'
import { curvesOf, resultOf } from '../curve-objects.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { wholeName } from '../messages.ts'
import { escapeXml, TextWriter } from '../text.ts'
import { arePlaces, unproject } from './projection.ts'

/** GPX allows no exponent. */
const decimal = (value: number, places: number): string =>
  value
    .toFixed(places)
    .replace(/\.?0+$/, '')
    .replace(/^-0$/, '0')

/** GPX 1.1, with a track for each curve. Neighbours named "walk (1)", "walk (2)" are segments of one track. */
export function writeGpx(drawing: Drawing, { tolerance }: WriteOptions, task: Task): WriteResult {
  const { geoOrigin, units } = drawing
  const curves = curvesOf(drawing)
  const lines = curves.map(({ shape }, index) => (task.progress(index / curves.length), asPolyline(shape, tolerance)))
  if (!geoOrigin && (units || !lines.every(({ points }) => arePlaces(points))))
    throw new Refusal(
      'the curves have no place on the Earth. Give the latitude and longitude of x = y = 0 with --geo-origin.',
    )
  if (!geoOrigin) task.warn('The curves have no geographic origin, so x and y were written as longitude and latitude.')
  const text = new TextWriter()
  text.line('<?xml version="1.0" encoding="UTF-8"?>')
  text.line('<gpx version="1.1" creator="Osculant" xmlns="http://www.topografix.com/GPX/1/1">')
  const continues = (index: number): boolean =>
    index > 0 &&
    index < curves.length &&
    / \((?!1\))\d+\)$/.test(curves[index].name) &&
    wholeName(curves[index].name) === wholeName(curves[index - 1].name)
  lines.forEach(({ points, closed }, index) => {
    const { name } = curves[index]
    if (!continues(index)) text.line(`<trk><name>${escapeXml(continues(index + 1) ? wholeName(name) : name)}</name>`)
    const places = geoOrigin ? unproject(points, geoOrigin, units) : points
    const hasHeights = places.some((value, at) => at % 3 === 2 && Math.abs(value) > 1e-7)
    text.line('<trkseg>')
    for (let row = 0; row < places.length + (closed ? 3 : 0); row += 3) {
      const [east, latitude, height] = places.subarray(row % places.length)
      const longitude = east - 360 * Math.floor((east + 180) / 360)
      const inner = hasHeights ? `><ele>${decimal(height, 7)}</ele></trkpt>` : '/>'
      text.line(`<trkpt lat="${decimal(latitude, 12)}" lon="${decimal(longitude, 12)}"${inner}`)
    }
    text.line(continues(index + 1) ? '</trkseg>' : '</trkseg></trk>')
  })
  text.line('</gpx>')
  return resultOf(
    text,
    lines.map(({ deviation }) => deviation),
  )
}
