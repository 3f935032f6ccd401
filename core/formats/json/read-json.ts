import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { isJsonObject, parseJson } from './parse.ts'
import { GEOMETRY_FORMAT, readGeometry } from './read-geometry.ts'
import { readGeoJson } from './read-geojson.ts'

/** Geometry JSON or GeoJSON, told apart by content, as both go by .json. */
export function readJson(file: InputFile, options: ReadOptions, task: Task): ReadResult {
  const root = parseJson(file)
  if (isJsonObject(root) && root.format === GEOMETRY_FORMAT) return readGeometry(file, root, options, task)
  if (isJsonObject(root) && typeof root.type === 'string') return readGeoJson(file, root, options, task)
  throw new Refusal(
    `${file.name}: this is neither geometry JSON, which has "format": "${GEOMETRY_FORMAT}", nor GeoJSON, ` +
      'which has a "type". Export it as one of those, or save its points as CSV.',
  )
}
