import type { Task } from '../../task/task.ts'
import { asPolyline, type Polyline } from '../approximate.ts'
import { curvesOf, doubleArea, resultOf, reversedPoints } from '../curve-objects.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { unproject } from '../geographic/projection.ts'
import { wholeName } from '../messages.ts'
import { TextWriter } from '../text.ts'

interface Feature {
  name: string
  layer?: string
  isArea: boolean
  parts: Polyline[]
}

/** Closed curves as polygons, open ones as lines. Neighbours named "lake (1)", "lake (2)" are parts of one feature. */
export function writeGeoJson(drawing: Drawing, options: WriteOptions, task: Task): WriteResult {
  const { geoOrigin, units } = drawing
  const features: Feature[] = []
  curvesOf(drawing).forEach(({ name, layer, shape }, index, curves) => {
    task.progress(index / curves.length)
    const line = asPolyline(shape, options.tolerance)
    if (geoOrigin) line.points = unproject(line.points, geoOrigin, units)
    const isArea = line.closed && line.points.length >= 9
    const last = features.at(-1)
    const whole = wholeName(name)
    if (
      last?.isArea === isArea &&
      whole !== name &&
      !name.endsWith(' (1)') &&
      whole === wholeName(curves[index - 1].name)
    ) {
      last.name = whole
      last.parts.push(line)
    } else features.push({ name, layer, isArea, parts: [line] })
  })

  const text = new TextWriter()
  const list = <Item>(items: Item[], write: (item: Item, index: number) => void, brackets = true): void => {
    if (brackets) text.write('[')
    items.forEach((item, index) => {
      if (index > 0) text.write(',')
      write(item, index)
    })
    if (brackets) text.write(']')
  }
  const frame = geoOrigin ? `"geoOrigin":[${geoOrigin}],` : units ? `"units":"${units}",` : ''
  text.write(`{"type":"FeatureCollection",${frame}"features":`)
  list(features, ({ name, layer, isArea, parts }) => {
    const hasHeights = parts.some(({ points }) => points.some((value, at) => at % 3 === 2 && value !== 0))
    const positions = ({ points, closed }: Pick<Polyline, 'points' | 'closed'>): void => {
      const position = (at: number): string =>
        `[${points[at]},${points[at + 1]}${hasHeights ? `,${points[at + 2]}` : ''}]`
      for (let at = 0; at < points.length; at += 3) text.write((at > 0 ? ',' : '[') + position(at))
      text.write(closed ? `,${position(0)}]` : ']')
    }
    // RFC 7946 wants outer rings anticlockwise, and holes clockwise.
    const ring = (points: Float64Array, index: number): void =>
      positions({
        points: doubleArea(points) * (index === 0 ? 1 : -1) < 0 ? reversedPoints(points, true) : points,
        closed: true,
      })
    const polygons = isArea ? polygonsOf(parts.map(({ points }) => points)) : undefined
    const isMulti = (polygons ?? parts).length > 1
    const type = (isMulti ? 'Multi' : '') + (polygons ? 'Polygon' : 'LineString')
    text.write(
      `\n{"type":"Feature","properties":${JSON.stringify({ name, layer })},"geometry":{"type":"${type}","coordinates":`,
    )
    if (polygons) list(polygons, (rings) => list(rings, ring), isMulti)
    else list(parts, positions, isMulti)
    text.write('}}')
  })
  text.line('}')
  return resultOf(
    text,
    features.flatMap(({ parts }) => parts.map(({ deviation }) => deviation)),
  )
}

/** A ring within the last outer ring is its hole, unless it is an island in the hole before it. */
function polygonsOf(rings: Float64Array[]): Float64Array[][] {
  const polygons: Float64Array[][] = []
  for (const ring of rings) {
    const last = polygons.at(-1)
    if (last && isWithin(ring, last[0]) && !last.slice(1).some((hole) => isWithin(ring, hole))) last.push(ring)
    else polygons.push([ring])
  }
  return polygons
}

/** By the vote of three of its points, as a hole may touch its outer ring. */
function isWithin(ring: Float64Array, outer: Float64Array): boolean {
  const votes = [0, 1, 2].filter((third) => {
    const [x, y] = ring.subarray(3 * Math.floor((third * ring.length) / 9))
    let inside = false
    for (let at = 0, before = outer.length - 3; at < outer.length; before = at, at += 3) {
      if (outer[at + 1] > y === outer[before + 1] > y) continue
      const crossing =
        outer[at] + ((y - outer[at + 1]) * (outer[before] - outer[at])) / (outer[before + 1] - outer[at + 1])
      if (crossing > x) inside = !inside
    }
    return inside
  })
  return votes.length > 1
}
