import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import type { Mesh } from '../../geometry/shapes.ts'
import { normalize, vectorAt } from '../../geometry/vector.ts'
import { mergeMeshes } from '../../mesh/merge.ts'
import { faceNormal } from '../../mesh/quality.ts'
import { partOf, type Task } from '../../task/task.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { TextWriter } from '../text.ts'
import { facetsOf, largestDeviation, MESHING_SHARE, singlePrecisionError } from './facets.ts'
import { FACET_BYTES, HEADER_BYTES } from './read-stl.ts'
import { writerNote } from './units-note.ts'

/** With no tolerance given, single precision may move a vertex by this part of the size. */
const ROUNDING_ALLOWED = 1e-5

function binaryStl(mesh: Mesh, note: string, task: Task): Uint8Array {
  const count = mesh.triangles.length / 3
  const bytes = new Uint8Array(HEADER_BYTES + FACET_BYTES * count)
  const view = new DataView(bytes.buffer)
  const normal = new Float64Array(3)
  new TextEncoder().encodeInto(note, bytes)
  view.setUint32(HEADER_BYTES - 4, count, true)
  for (let face = 0; face < count; face++) {
    if (face % 65_536 === 0) task.progress(face / count, 'Writing triangles')
    const length = faceNormal(mesh, face, normal) || 1
    for (let axis = 0; axis < 3; axis++) {
      const at = HEADER_BYTES + FACET_BYTES * face + 4 * axis
      view.setFloat32(at, normal[axis] / length, true)
      for (let corner = 0; corner < 3; corner++) {
        view.setFloat32(at + 12 + 12 * corner, mesh.positions[3 * mesh.triangles[3 * face + corner] + axis], true)
      }
    }
  }
  return bytes
}

function textStl(mesh: Mesh, note: string, task: Task): Uint8Array {
  const count = mesh.triangles.length / 3
  const out = new TextWriter()
  const normal = new Float64Array(3)
  out.line(`solid ${note}`)
  for (let face = 0; face < count; face++) {
    if (face % 16_384 === 0) task.progress(face / count, 'Writing triangles')
    faceNormal(mesh, face, normal)
    out.line(`facet normal ${normalize(normal).join(' ')}\nouter loop`)
    for (let corner = 3 * face; corner < 3 * face + 3; corner++) {
      out.line(`vertex ${vectorAt(mesh.positions, mesh.triangles[corner]).join(' ')}`)
    }
    out.line('endloop\nendfacet')
  }
  out.line(`endsolid ${note}`)
  return out.bytes()
}

/** Binary, unless its single precision would break the tolerance: then text, with every digit. */
export function writeStl({ objects, units }: Drawing, { tolerance }: WriteOptions, task: Task): WriteResult {
  const parts = facetsOf(objects, { tolerance: tolerance && MESHING_SHARE * tolerance }, partOf(task, 0, 0.7))
  const mesh = mergeMeshes(parts.map((part) => part.mesh))
  const deviation = largestDeviation(parts)
  const rounding = singlePrecisionError(mesh.positions)
  const allowed = tolerance
    ? tolerance - (deviation ?? 0)
    : ROUNDING_ALLOWED * diagonalOf(boundsOfPoints(mesh.positions))
  const rest = partOf(task, 0.7, 1)
  if (rounding <= allowed) {
    return { bytes: binaryStl(mesh, writerNote(units), rest), deviation: (deviation ?? 0) + rounding || undefined }
  }
  task.warn(`Binary STL would move vertices by up to ${rounding.toPrecision(2)}, so the file is text, with all digits.`)
  return { bytes: textStl(mesh, writerNote(units), rest), deviation }
}
