import { boundsOfPoints, centreOf, diagonalOf } from '../../geometry/bounds.ts'
import { isSurface, type Mesh, type Shape, type SurfaceShape } from '../../geometry/shapes.ts'
import { normalAt } from '../../geometry/surface.ts'
import { vectorAt, type Vector } from '../../geometry/vector.ts'
import { relativeJacobian } from '../../measure/jacobian.ts'
import { meshCurvatures } from '../../mesh/curvature.ts'
import { vertexNormals } from '../../mesh/normals.ts'
import { triangleQualities } from '../../mesh/quality.ts'
import { curvaturesAt } from '../../measure/surface-curvature.ts'
import { gridPoints, sampleLines } from '../../measure/surface-samples.ts'
import { locatorOf } from '../../sources/distance.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { Refusal } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import type { Skin } from './display.ts'
import { relativeTo, spreadIndices } from './strokes.ts'

export type FieldName = 'deviation' | 'gaussian' | 'mean' | 'quality' | 'jacobian'

export interface FieldCall {
  name: FieldName
  shapes: Shape[]
  /** What a deviation is measured from. */
  against: Shape[]
}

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
}

const SURFACE_CELLS = 26_000

interface Sheet {
  mesh: Mesh
  normals: Float64Array
  faceted: boolean
  values: ArrayLike<number>
}

function distances(positions: Float64Array, against: Shape[], task: Task): Float64Array {
  if (against.length === 0) throw new Refusal('Select a fit, or two objects, to map the distance between them.')
  const locate = locatorOf(against)
  return Float64Array.from({ length: positions.length / 3 }, (_, index) => {
    task.progress((3 * index) / positions.length)
    return locate(vectorAt(positions, index)).distance
  })
}

/** Each triangle gets vertices of its own, so that it has one colour. */
function qualitySheet(shape: Mesh): Sheet {
  const qualities = triangleQualities(shape)
  const positions = Float64Array.from(
    { length: 3 * shape.triangles.length },
    (_, at) => shape.positions[3 * shape.triangles[Math.floor(at / 3)] + (at % 3)],
  )
  const mesh: Mesh = { type: 'mesh', positions, triangles: shape.triangles.map((_, index) => index) }
  const values = Float64Array.from(mesh.triangles, (corner) => qualities[Math.floor(corner / 3)])
  return { mesh, normals: vertexNormals(mesh), faceted: true, values }
}

function meshSheet(mesh: Mesh, { name, against }: FieldCall, task: Task): Sheet {
  if (name === 'quality') return qualitySheet(mesh)
  if (name === 'jacobian') throw new Refusal('Only fitted patches have a Jacobian. Select a surface fit.')
  const values = name === 'deviation' ? distances(mesh.positions, against, task) : meshCurvatures(mesh)[name]
  return { mesh, normals: vertexNormals(mesh), faceted: true, values }
}

function surfaceSheet(shape: SurfaceShape, { name, against }: FieldCall, task: Task): Sheet {
  if (name === 'quality') throw new Refusal('Only meshes have triangle quality. Tessellate the surface first.')
  const surface = surfaceOf(shape)
  const [us, vs] = sampleLines(surface, 6, 160, SURFACE_CELLS)
  const places = us.flatMap((u) => vs.map((v) => [u, v]))
  const atVertices = (value: (u: number, v: number) => number): number[] => places.map(([u, v]) => value(u, v))
  const positions = gridPoints(surface, [us, vs])
  const normals = Float64Array.from(places.flatMap(([u, v]) => normalAt(surface, u, v)))
  const triangles = Uint32Array.from(
    places.flatMap((_, at) => {
      const next = at + vs.length
      return next >= places.length || (at + 1) % vs.length === 0 ? [] : [at, next, next + 1, at, next + 1, at + 1]
    }),
  )
  const sheet = { mesh: { type: 'mesh' as const, positions, triangles }, normals, faceted: false }
  if (name === 'deviation') return { ...sheet, values: distances(positions, against, task) }
  if (name !== 'jacobian') return { ...sheet, values: atVertices((u, v) => curvaturesAt(surface, u, v)[name]) }
  if (shape.type !== 'spectral-surface')
    throw new Refusal('Only fitted patches have a Jacobian. Fit the surface first.')
  return { ...sheet, values: atVertices(relativeJacobian(shape)) }
}

/** Curvature has spikes at creases and tips, so its scale leaves out the most extreme few values. */
function rangeOf(name: FieldName, sheets: Sheet[], size: number): [number, number] {
  if (name === 'quality' || name === 'jacobian') return [0, 1]
  if (name === 'deviation') {
    let largest = Number.EPSILON * size
    for (const { values } of sheets) for (let at = 0; at < values.length; at++) largest = Math.max(largest, values[at])
    return [0, largest]
  }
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
    return shape.type === 'mesh'
      ? meshSheet(shape, call, part)
      : isSurface(shape)
        ? surfaceSheet(shape, call, part)
        : []
  })
  if (sheets.length === 0) throw new Refusal('Select a surface or a mesh to see a colour map.')
  const bounds = boundsOfPoints(sheets.flatMap(({ mesh }) => boundsOfPoints(mesh.positions).flat()))
  const origin = centreOf(bounds)
  const range = rangeOf(call.name, sheets, diagonalOf(bounds) || 1)
  const skins = sheets.map(({ mesh, normals, faceted, values }) => ({
    positions: relativeTo(origin, mesh.positions),
    normals: new Float32Array(normals),
    triangles: mesh.triangles,
    faceted,
    values: Float32Array.from(values, (value) => Math.max(-1e38, Math.min(1e38, value))),
  }))
  return { name: call.name, origin, skins, range, signed: range[0] < 0 }
}
