import { mergeMeshes } from '../../mesh/merge.ts'
import { partOf, type Task } from '../../task/task.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { facetsOf, largestDeviation } from './facets.ts'
import { writerNote } from './units-note.ts'

/** Binary, little-endian, in double precision. */
export function writePly({ objects, units }: Drawing, { tolerance }: WriteOptions, task: Task): WriteResult {
  const parts = facetsOf(objects, { tolerance }, partOf(task, 0, 0.9))
  const { positions, triangles } = mergeMeshes(parts.map(({ mesh }) => mesh))
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `comment ${writerNote(units)}`,
    `element vertex ${positions.length / 3}`,
    ...['x', 'y', 'z'].map((axis) => `property double ${axis}`),
    `element face ${triangles.length / 3}`,
    'property list uchar int vertex_indices',
    'end_header\n',
  ].join('\n')
  const bytes = new Uint8Array(header.length + 8 * positions.length + (13 * triangles.length) / 3)
  const view = new DataView(bytes.buffer)
  let at = new TextEncoder().encodeInto(header, bytes).written
  for (let index = 0; index < positions.length; index++, at += 8) view.setFloat64(at, positions[index], true)
  for (let corner = 0; corner < triangles.length; corner++, at += 4) {
    if (corner % 3 === 0) bytes[at++] = 3
    view.setInt32(at, triangles[corner], true)
  }
  return { bytes, deviation: largestDeviation(parts) }
}
