/**
 * Latitude and longitude as metres east and north of an origin: the oblique stereographic projection of the WGS 84
 * ellipsoid, by way of its conformal sphere. It keeps angles, and holds across the date line and at the poles.
 */
import { boundsOfPoints } from '../../geometry/bounds.ts'
import { millimetresPer, type Units } from '../../geometry/units.ts'
import { dot, norm, type Vector } from '../../geometry/vector.ts'
import { brief } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile, ReadOptions } from '../format.ts'
import { isGeoOrigin, ORIGIN_FORM, type GeoOrigin } from './origin.ts'

const EQUATOR = 6_378_137
const FLATTENING = 1 / 298.257223563
const ECCENTRICITY = Math.sqrt(FLATTENING * (2 - FLATTENING))
const DEGREE = Math.PI / 180

/** How far the isometric latitude of the ellipsoid falls short of a sphere's. */
const shortfall = (latitude: number): number => ECCENTRICITY * Math.atanh(ECCENTRICITY * Math.sin(latitude))

/** The direction of a place from the centre of the conformal sphere. */
function directionOf(latitude: number, longitude: number): Vector {
  const isometric = Math.asinh(Math.tan(latitude)) - shortfall(latitude)
  return [Math.cos(longitude) / Math.cosh(isometric), Math.sin(longitude) / Math.cosh(isometric), Math.tanh(isometric)]
}

/** The upward and northward directions at an origin on the meridian 0, and the diameter that makes its scale true. */
function tangentPlane(origin: GeoOrigin): { up: Vector; north: Vector; diameter: number } {
  if (!isGeoOrigin(origin)) throw new UsageError(ORIGIN_FORM)
  const latitude = origin[0] * DEGREE
  const up = directionOf(latitude, 0)
  const parallel = (EQUATOR * Math.cos(latitude)) / Math.sqrt(1 - (ECCENTRICITY * Math.sin(latitude)) ** 2)
  return { up, north: [-up[2], 0, up[0]], diameter: (2 * parallel) / up[0] }
}

/** Rows of longitude, latitude and height become x, y and z, in place. Returns the largest share by which lengths grow. */
export function project(points: Float64Array, origin: GeoOrigin): number {
  const { up, north, diameter } = tangentPlane(origin)
  let lowest = 2
  for (let at = 0; at < points.length; at += 3) {
    const direction = directionOf(points[at + 1] * DEGREE, (points[at] - origin[1]) * DEGREE)
    const depth = Math.max(1e-12, 1 + dot(direction, up))
    points[at] = (diameter * direction[1]) / depth
    points[at + 1] = (diameter * dot(direction, north)) / depth
    lowest = Math.min(lowest, depth)
  }
  return 2 / lowest - 1
}

/** Rows of longitude, latitude and height in metres, of points in these units. Angles are rounded to about 0.1 µm. */
export function unproject(points: Float64Array, origin: GeoOrigin, units: Units = 'm'): Float64Array {
  const { up, north, diameter } = tangentPlane(origin)
  const places = points.map((value) => value * (millimetresPer[units] / 1000))
  for (let at = 0; at < places.length; at += 3) {
    const [east, ahead] = [places[at] / diameter, places[at + 1] / diameter]
    const rise = (1 - east * east - ahead * ahead) / 2
    const [x, z] = [rise * up[0] + ahead * north[0], rise * up[2] + ahead * north[2]]
    const isometric = Math.asinh(z / Math.hypot(x, east))
    let latitude = 0
    // Each step gains a factor of e², about 1/150.
    for (let step = 0; step < 8; step++) latitude = Math.atan(Math.sinh(isometric + shortfall(latitude)))
    const longitude = origin[1] + Math.atan2(east, x) / DEGREE
    places[at] = Number((longitude - 360 * Math.round(longitude / 360)).toFixed(12))
    places[at + 1] = Number((latitude / DEGREE).toFixed(12))
  }
  return places
}

/** Whether rows could be longitudes and latitudes. */
export function arePlaces(points: Float64Array): boolean {
  const [low, high] = boundsOfPoints(points)
  return low[0] >= -360 && high[0] <= 360 && low[1] >= -90 && high[1] <= 90
}

/** The mean place, to a hundredth of a degree so that it can be typed. */
function middleOf(lists: Float64Array[]): GeoOrigin {
  const sum: Vector = [0, 0, 0]
  for (const points of lists) {
    for (let at = 0; at < points.length; at += 3) {
      const [longitude, latitude] = [points[at] * DEGREE, points[at + 1] * DEGREE]
      sum[0] += Math.cos(latitude) * Math.cos(longitude)
      sum[1] += Math.cos(latitude) * Math.sin(longitude)
      sum[2] += Math.sin(latitude)
    }
  }
  const angles = [Math.asin(sum[2] / norm(sum)) || 0, Math.atan2(sum[1], sum[0])]
  return angles.map((angle) => Number((angle / DEGREE).toFixed(2)) + 0) as GeoOrigin
}

/**
 * Projects a file's rows of longitude, latitude and height to metres, in place, and says so. Heights are in
 * `heightUnits`. The origin is that of the options, or else the middle of the places.
 */
export function projectPlaces(
  file: InputFile,
  lists: Float64Array[],
  { geoOrigin: given }: ReadOptions,
  task: Task,
  heightUnits: Units = 'm',
): { units?: Units; geoOrigin?: GeoOrigin } {
  if (given === 'none') return {}
  if (!lists.every(arePlaces)) {
    const cause = 'it has a latitude beyond ±90° or a longitude beyond ±360°'
    throw new Refusal(`${file.name}: ${cause}. Give both in decimal degrees, and check that they are not swapped.`)
  }
  const geoOrigin = given && given !== 'auto' ? given : middleOf(lists)
  let stretch = 0
  for (const points of lists) {
    stretch = Math.max(stretch, project(points, geoOrigin))
    for (let at = 2; at < points.length; at += 3) points[at] *= millimetresPer[heightUnits] / 1000
  }
  const warning = stretch > 1e-3 ? ` So far from there, lengths are up to ${brief(100 * stretch, 2)}% too long.` : ''
  task.warn(
    `${file.name}: projected latitude and longitude to metres east and north of ${geoOrigin.join(', ')}.${warning}`,
  )
  return { units: 'm', geoOrigin }
}
