import { unitVectors } from '../../geometry/cloud.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile } from '../format.ts'
import { counted } from '../messages.ts'

/** A file's points as a cloud. A scanner writes NaN where it saw nothing, and those are dropped. Reuses the arrays. */
export function cloudObject(file: InputFile, task: Task, points: Float64Array, normals?: Float64Array): GeometryObject {
  let end = 0
  for (let at = 0; at < points.length; at += 3) {
    if (Number.isNaN(points[at] + points[at + 1] + points[at + 2])) continue
    const hasNormal = normals && Number.isFinite(Math.hypot(normals[at], normals[at + 1], normals[at + 2]))
    for (let axis = 0; axis < 3; axis++, end++) {
      points[end] = points[at + axis]
      if (normals) normals[end] = hasNormal ? normals[at + axis] : 0
    }
  }
  if (end === 0) throw new Refusal(`${file.name}: the file has no points. Export it again.`)
  if (end < points.length)
    task.warn(`${file.name}: dropped ${counted((points.length - end) / 3, 'point')} with no position.`)
  const kept = (flat: Float64Array): Float64Array => (end < flat.length ? flat.slice(0, end) : flat)
  const directions = normals && kept(normals)
  const known = directions?.some((value) => value !== 0) && { normals: unitVectors(directions) }
  return { name: stemOf(file.name), shape: { type: 'cloud', points: kept(points), ...known } }
}
