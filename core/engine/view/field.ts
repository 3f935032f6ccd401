import { boundsOfPoints, centreOf, diagonalOf } from '../../geometry/bounds.ts'
import type { Vector } from '../../geometry/vector.ts'
import { compareShapes, type Comparison } from '../../sources/comparison.ts'
import { Refusal } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import type { Skin } from './display.ts'
import type { FieldCall, FieldName, Sheet } from './sheets.ts'
import { relativeTo, spreadIndices } from './strokes.ts'
import { viewOf } from './views.ts'

export type { FieldCall, FieldName } from './sheets.ts'

export interface FieldSkin extends Omit<Skin, 'object' | 'edges'> {
  /** One for each vertex. */
  values: Float32Array
}

/** A quantity over surfaces and meshes, to be shown in colour. */
export interface Field {
  name: FieldName
  origin: Vector
  skins: FieldSkin[]
  /** The values at the two ends of the colour map. */
  range: [number, number]
  signed: boolean
  /** The figures of a deviation, whose signed range is the range of its map. */
  comparison?: Comparison
}

/** Curvature has spikes at creases and tips, so its scale leaves out the most extreme few values. */
function rangeOf(name: FieldName, sheets: Sheet[], size: number): [number, number] {
  if (name === 'quality' || name === 'jacobian') return [0, 1]
  const sizes = sheets
    .flatMap(({ values }) => spreadIndices(values.length, 20_000).map((index) => Math.abs(values[index])))
    .sort((a, b) => a - b)
  const share = sheets.some((sheet) => sheet.faceted) ? 0.9 : 0.98
  const limit = Math.max(sizes[Math.floor(share * sizes.length)], 1e-3 / size ** (name === 'gaussian' ? 2 : 1))
  return [-limit, limit]
}

export function fieldOf(call: FieldCall, task: Task): Field {
  const sheets = call.shapes.flatMap((shape, index) => {
    const part = partOf(task, index / call.shapes.length, (index + 1) / call.shapes.length)
    return viewOf(shape).sheet?.(shape, call, part) ?? []
  })
  if (sheets.length === 0) throw new Refusal('Select a surface or a mesh to see a colour map.')
  const bounds = boundsOfPoints(sheets.flatMap(({ mesh }) => boundsOfPoints(mesh.positions).flat()))
  const origin = centreOf(bounds)
  const comparison = call.name === 'deviation' ? compareShapes(call.shapes, call.against, task) : undefined
  const range = comparison?.signed ?? rangeOf(call.name, sheets, diagonalOf(bounds) || 1)
  const skins = sheets.map(({ mesh, normals, faceted, values }) => ({
    positions: relativeTo(origin, mesh.positions),
    normals: new Float32Array(normals),
    triangles: mesh.triangles,
    faceted,
    values: Float32Array.from(values, (value) => Math.max(-1e38, Math.min(1e38, value))),
  }))
  return { name: call.name, origin, skins, range, signed: range[0] < 0, comparison }
}
