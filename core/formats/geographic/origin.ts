import { UsageError } from '../../task/refusal.ts'

/** The latitude and longitude, in degrees, of the point x = y = 0. */
export type GeoOrigin = [latitude: number, longitude: number]

/** `auto` is the middle of the places in a file, and `none` leaves them in degrees. */
export type GeoOriginChoice = GeoOrigin | 'auto' | 'none'

export const isGeoOrigin = (value: unknown): value is GeoOrigin =>
  Array.isArray(value) &&
  value.length === 2 &&
  value.every((degrees, index) => typeof degrees === 'number' && Math.abs(degrees) <= [90, 360][index])

export const ORIGIN_FORM = 'The geographic origin is a latitude and a longitude in degrees, such as 48.2,16.4.'

export function parseGeoOrigin(text: string): GeoOriginChoice {
  if (text === 'auto' || text === 'none') return text
  const origin = text.split(',').map((part) => (part.trim() ? Number(part) : NaN))
  if (isGeoOrigin(origin)) return origin
  throw new UsageError(ORIGIN_FORM)
}

/** What to tell the user if a file that joins a model was placed about another origin than the model's. */
export function originClash(name: string, its: GeoOrigin | undefined, ours: GeoOrigin | undefined): string | undefined {
  if (!its || !ours || String(its) === String(ours)) return undefined
  return `${name} has its origin at ${its.join(', ')}, and the model at ${ours.join(', ')}. To bring it to its true place, convert it to .geojson first.`
}
