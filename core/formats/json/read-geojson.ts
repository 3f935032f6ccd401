import { polyline } from '../../geometry/bspline.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { unitNames } from '../../geometry/units.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { isGeoOrigin } from '../geographic/origin.ts'
import { arePlaces, projectPlaces } from '../geographic/projection.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted, partName, SkipCounts } from '../messages.ts'
import { withoutRepeats } from '../repeats.ts'
import { isJsonObject, shown, type JsonObject } from './parse.ts'

/** How many levels of lists lie above the lists of positions, in each geometry of RFC 7946 that has curves. */
const listDepths = new Map([
  ['LineString', 0],
  ['MultiLineString', 1],
  ['Polygon', 1],
  ['MultiPolygon', 2],
])

/**
 * Every line and ring as a polyline. Longitude, latitude and height are taken as x, y and z, unless the options or the
 * file give an origin to project them about.
 */
export function readGeoJson(file: InputFile, root: JsonObject, options: ReadOptions, task: Task): ReadResult {
  const skipped = new SkipCounts()
  const objects: GeometryObject<BSpline>[] = []
  let unclosed = 0
  let repeats = 0

  const wrong = (path: string, value: unknown, wanted: string): Refusal =>
    new Refusal(`${file.name}: ${path.replace(/^\./, '')} is ${shown(value)}, and GeoJSON needs ${wanted} there.`)

  function list(value: unknown, path: string): unknown[] {
    if (!Array.isArray(value)) throw wrong(path, value, 'a list')
    return value
  }

  function addLines(value: unknown, path: string, depth: number, isRing: boolean, lines: BSpline[]): void {
    const items = list(value, path)
    if (depth > 0) return items.forEach((item, index) => addLines(item, `${path}[${index}]`, depth - 1, isRing, lines))
    const given = new Float64Array(3 * items.length)
    items.forEach((position, index) => {
      if (!Array.isArray(position) || position.length < 2)
        throw wrong(`${path}[${index}]`, position, 'a position [x, y]')
      for (let axis = 0; axis < Math.min(3, position.length); axis++) {
        if (!Number.isFinite(position[axis])) throw wrong(`${path}[${index}][${axis}]`, position[axis], 'a number')
        given[3 * index + axis] = position[axis]
      }
    })
    const { points } = withoutRepeats({ points: given })
    if (points.length < 6) return skipped.add('of no length')
    repeats += (given.length - points.length) / 3
    const returns = points.subarray(-3).every((value, axis) => value === points[axis])
    if (isRing && !returns) unclosed++
    lines.push(polyline(returns ? points.subarray(0, -3) : points, returns || isRing))
    checkLimit(file.name, objects.length + lines.length, limits.objects, 'curves')
  }

  function addGeometry(geometry: unknown, path: string, nesting: number, lines: BSpline[]): void {
    checkLimit(file.name, nesting, limits.nesting, 'levels of nested collections')
    if (geometry === null) return skipped.add('without geometry')
    if (!isJsonObject(geometry)) throw wrong(path, geometry, 'a geometry')
    const { type } = geometry
    const depth = listDepths.get(type as string)
    if (depth !== undefined)
      addLines(geometry.coordinates, `${path}.coordinates`, depth, (type as string).endsWith('Polygon'), lines)
    else if (type === 'Point' || type === 'MultiPoint') skipped.add(type)
    else if (type === 'GeometryCollection') {
      const parts = list(geometry.geometries, `${path}.geometries`)
      parts.forEach((part, index) => addGeometry(part, `${path}.geometries[${index}]`, nesting + 1, lines))
    } else throw wrong(`${path}.type`, type, 'a type such as "LineString" or "Polygon"')
  }

  function addFeature(feature: unknown, path: string, fallbackName: string): void {
    if (!isJsonObject(feature)) throw wrong(path, feature, 'a feature')
    const lines: BSpline[] = []
    if (feature.type === 'Feature') addGeometry(feature.geometry, `${path}.geometry`, 0, lines)
    else if ('geometry' in feature) throw wrong(`${path}.type`, feature.type, '"Feature"')
    else addGeometry(feature, path, 0, lines)
    const name = property(feature, 'name') ?? property(feature, 'title') ?? fallbackName
    const layer = property(feature, 'layer')
    lines.forEach((shape, index) => {
      objects.push({ name: partName(name, index, lines.length), shape, ...(layer && { layer }) })
    })
  }

  if (root.type === 'FeatureCollection') {
    list(root.features, 'features').forEach((feature, index, { length }) => {
      task.progress(index / length)
      addFeature(feature, `features[${index}]`, `${stemOf(file.name)} ${index + 1}`)
    })
  } else addFeature(root, '', stemOf(file.name))
  skipped.report(file, objects.length, 'Only lines and polygons are read.', task)
  if (repeats > 0) task.warn(`${file.name}: dropped ${counted(repeats, 'repeated point')}.`)
  if (unclosed > 0)
    task.warn(`${file.name}: closed ${counted(unclosed, 'ring')} whose last position was not its first.`)
  const units = unitNames.find((name) => name === root.units)
  const lists = objects.map(({ shape }) => shape.controlPoints)
  const own = isGeoOrigin(root.geoOrigin) ? root.geoOrigin : undefined
  const geoOrigin = options.geoOrigin === 'auto' ? (own ?? 'auto') : (options.geoOrigin ?? own)
  // Many files hold metres of some map's grid, whatever the standard says.
  if (!geoOrigin || units || !lists.every(arePlaces)) return { objects, units }
  return { objects, ...projectPlaces(file, lists, { geoOrigin }, task) }
}

function property({ properties }: JsonObject, key: string): string | undefined {
  if (!isJsonObject(properties)) return undefined
  const value = Object.entries(properties).find(([name]) => name.toLowerCase() === key)?.[1]
  return typeof value === 'string' && value.trim() ? value : undefined
}
