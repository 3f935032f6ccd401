import type { GeometryObject } from '../../geometry/object.ts'
import type { Shape } from '../../geometry/shapes.ts'
import { unitNames } from '../../geometry/units.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { isGeoOrigin } from '../geographic/origin.ts'
import { checkLimit, limits } from '../limits.ts'
import { quoted } from '../messages.ts'
import { list, points, wrong } from './fields.ts'
import { isJsonObject, type JsonObject } from './parse.ts'
import { readers } from './shape-forms.ts'

export const GEOMETRY_FORMAT = 'osculant-geometry'
export const GEOMETRY_VERSION = 1

export function readGeometry(file: InputFile, root: JsonObject, options: ReadOptions, task: Task): ReadResult {
  if (typeof root.version === 'number' && root.version > GEOMETRY_VERSION)
    throw new Refusal(`geometry JSON version ${root.version} is from a newer Osculant. Update Osculant to read it.`)
  if (root.version !== GEOMETRY_VERSION) throw wrong('version', root.version, `${GEOMETRY_VERSION}`)
  const units = unitNames.find((name) => name === root.units)
  if (!units && (root.units ?? undefined) !== undefined)
    throw wrong('units', root.units, `one of ${unitNames.join(', ')}`)
  const entries = list(root.objects, 'objects', 1)
  checkLimit(file.name, entries.length, limits.objects, 'objects')
  const objects = entries.flatMap((entry, index): GeometryObject[] => {
    task.progress(index / entries.length)
    if (!isJsonObject(entry)) throw wrong(`objects[${index}]`, entry, 'an object')
    const name = typeof entry.name === 'string' ? entry.name : `${stemOf(file.name)} ${index + 1}`
    try {
      const isLone = options.lonePoints && entry.type === 'samples' && list(entry.points, 'points', 1).length === 1
      const shapes: Shape[] = isLone
        ? [{ type: 'samples', closed: false, points: points(entry.points, 'points', 1) }]
        : shapesOf(entry)
      const layer = typeof entry.layer === 'string' ? { layer: entry.layer } : {}
      const color = typeof entry.color === 'string' && /^#[0-9a-f]{6}$/i.test(entry.color) ? { color: entry.color } : {}
      return shapes.map((shape, part) => ({
        name: shapes.length > 1 ? `${name} ${part + 1}` : name,
        shape,
        ...layer,
        ...color,
      }))
    } catch (error) {
      if (error instanceof Refusal)
        error.message = `${file.name}, object ${index + 1} (${quoted(name)}): ${error.message}`
      throw error
    }
  })
  return { objects, units, ...(isGeoOrigin(root.geoOrigin) && { geoOrigin: root.geoOrigin }) }
}

function shapesOf(entry: JsonObject): Shape[] {
  const type = Object.keys(readers).find((name) => name === entry.type)
  if (!type) throw wrong('type', entry.type, `one of ${Object.keys(readers).join(', ')}`)
  if (entry.closed !== undefined && typeof entry.closed !== 'boolean')
    throw wrong('closed', entry.closed, 'true or false')
  return [readers[type](entry)].flat()
}
