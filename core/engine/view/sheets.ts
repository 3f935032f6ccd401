import type { Mesh, Shape, SurfaceShape } from '../../geometry/shapes.ts'
import { normalAt } from '../../geometry/surface.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { relativeJacobian } from '../../measure/jacobian.ts'
import { meshCurvatures } from '../../mesh/curvature.ts'
import { finerMesh } from '../../mesh/finer.ts'
import { vertexNormals } from '../../mesh/normals.ts'
import { triangleQualities } from '../../mesh/quality.ts'
import { curvaturesAt } from '../../measure/surface-curvature.ts'
import { gridPoints, sampleLines } from '../../measure/surface-samples.ts'
import { sidedLocatorOf, signedDistance } from '../../sources/sides.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'

export type FieldName = 'deviation' | 'gaussian' | 'mean' | 'quality' | 'jacobian'

export interface FieldCall {
  name: FieldName
  shapes: Shape[]
  /** What a deviation is measured from. */
  against: Shape[]
}

const SURFACE_CELLS = 26_000

/** Triangles with a value at each vertex. */
export interface Sheet {
  mesh: Mesh
  normals: Float64Array
  faceted: boolean
  values: ArrayLike<number>
}

export function distances(positions: Float64Array, against: Shape[], task: Task): Float64Array {
  if (against.length === 0) throw new Refusal('Select a fit, or two objects, to map the distance between them.')
  const locate = sidedLocatorOf(against)
  return Float64Array.from({ length: positions.length / 3 }, (_, index) => {
    task.progress((3 * index) / positions.length)
    const point = vectorAt(positions, index)
    return signedDistance(point, locate(point))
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

export function meshSheet(mesh: Mesh, { name, against }: FieldCall, task: Task): Sheet {
  if (name === 'quality') return qualitySheet(mesh)
  if (name === 'jacobian') throw new Refusal('Only fitted patches have a Jacobian. Select a surface fit.')
  if (name !== 'deviation') {
    const { sides } = meshCurvatures(mesh)
    return { mesh: sides.mesh, normals: vertexNormals(sides.mesh), faceted: true, values: sides[name] }
  }
  const finer = mesh.triangles.length > 0 ? finerMesh(mesh, 6 * SURFACE_CELLS) : mesh
  return {
    mesh: finer,
    normals: vertexNormals(finer),
    faceted: true,
    values: distances(finer.positions, against, task),
  }
}

export function surfaceSheet(shape: SurfaceShape, { name, against }: FieldCall, task: Task): Sheet {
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
