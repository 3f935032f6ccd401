import type { Cloud } from '../../geometry/shapes.ts'
import { mergeMeshes } from '../../mesh/merge.ts'
import { partOf, type Task } from '../../task/task.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { facetsOf, largestDeviation } from './facets.ts'
import { writerNote } from './units-note.ts'

/** The numbers of all points of some clouds, each point followed by its normal if every cloud has them. */
function rowsOf(clouds: Cloud[]): { rows: Float64Array; names: string[] } {
  const names = ['x', 'y', 'z', ...(clouds.every(({ normals }) => normals) ? ['nx', 'ny', 'nz'] : [])]
  const rows = new Float64Array(clouds.reduce((sum, { points }) => sum + (names.length * points.length) / 3, 0))
  let end = 0
  for (const { points, normals = points } of clouds)
    for (let at = 0; at < points.length; at += 3)
      for (let axis = 0; axis < names.length; axis++)
        rows[end++] = axis < 3 ? points[at + axis] : normals[at + axis - 3]
  return { rows, names }
}

/** Binary, little-endian, in double precision: one mesh, or else one cloud. */
export function writePly({ objects, units }: Drawing, { tolerance }: WriteOptions, task: Task): WriteResult {
  const parts = facetsOf(objects, { tolerance }, partOf(task, 0, 0.9))
  const { positions, triangles } = mergeMeshes(parts.map(({ mesh }) => mesh))
  const clouds = objects.flatMap(({ shape }) => (shape.type === 'cloud' ? [shape] : []))
  if (parts.length > 0 && clouds.length > 0)
    task.warn('A PLY file is a mesh or a cloud, so the clouds were left out. Export them alone.')
  const { rows, names } = parts.length > 0 ? { rows: positions, names: ['x', 'y', 'z'] } : rowsOf(clouds)
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `comment ${writerNote(units)}`,
    `element vertex ${rows.length / names.length}`,
    ...names.map((axis) => `property double ${axis}`),
    ...(parts.length > 0 ? [`element face ${triangles.length / 3}`, 'property list uchar int vertex_indices'] : []),
    'end_header\n',
  ].join('\n')
  const bytes = new Uint8Array(header.length + 8 * rows.length + (13 * triangles.length) / 3)
  const view = new DataView(bytes.buffer)
  let at = new TextEncoder().encodeInto(header, bytes).written
  for (let index = 0; index < rows.length; index++, at += 8) view.setFloat64(at, rows[index], true)
  for (let corner = 0; corner < triangles.length; corner++, at += 4) {
    if (corner % 3 === 0) bytes[at++] = 3
    view.setInt32(at, triangles[corner], true)
  }
  return { bytes, deviation: largestDeviation(parts) }
}
