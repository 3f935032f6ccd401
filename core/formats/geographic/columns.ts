import type { Units } from '../../geometry/units.ts'
import type { Task } from '../../task/task.ts'
import type { Drawing, InputFile, ReadOptions } from '../format.ts'
import { arePlaces, projectPlaces } from './projection.ts'

const LATITUDE = /latitude|(^|[^a-z])lat([^a-z]|$)/i
const LONGITUDE = /longitude|(^|[^a-z])(lon|lng|long)([^a-z]|$)/i

/**
 * Projects the rows of a point list in place, if `names`, those of its x and y, say that they are degrees. `units` are
 * those that the file states, and so those of its heights.
 */
export function projectColumns(
  file: InputFile,
  names: (string | undefined)[],
  { points, units }: { points: Float64Array; units?: Units },
  options: ReadOptions,
  task: Task,
): Omit<Drawing, 'objects'> {
  const [latitude, longitude] = [LATITUDE, LONGITUDE].map((form) =>
    names.slice(0, 2).findIndex((name) => form.test(name ?? '')),
  )
  if (latitude + longitude !== 1 || options.geoOrigin === 'none') return { units }
  const places = points.map((value, at) =>
    at % 3 === 2 ? value : points[at - (at % 3) + (at % 3 ? latitude : longitude)],
  )
  if (!arePlaces(places)) {
    task.warn(`${file.name}: its latitudes and longitudes are too large for degrees, so they were not projected.`)
    return { units }
  }
  points.set(places)
  return projectPlaces(file, [points], options, task, units)
}
