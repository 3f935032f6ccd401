import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { kindOf, type Mesh, type Shape, type ShapeKind, type SurfaceShape } from '../../geometry/shapes.ts'
import { HalfedgeMesh } from '../../mesh/halfedge.ts'
import { orientationOf } from '../../mesh/orientation.ts'
import { weld } from '../../mesh/weld.ts'
import { surfaceBounds } from '../../measure/surface-size.ts'
import { tessellate } from '../../tessellation/tessellate.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { partOf, type Task } from '../../task/task.ts'
import { solidFacets } from '../mesh-of-solid.ts'
import type { CurvedMesh } from '../../geometry/curved-mesh.ts'
import { skinWithin } from '../../mesh/elements/skin.ts'

/** With no tolerance given, a surface is meshed to this part of its size, or as near as the triangles allow. */
const DEFAULT_TOLERANCE = 1e-4
const DEFAULT_TRIANGLES = 2_000_000
/** In a format of single precision, the part of a given tolerance that meshing takes. The rest is for rounding. */
export const MESHING_SHARE = 0.98

export interface Facets {
  name: string
  color?: string
  mesh: Mesh
  /** A surface's own unit normal at each vertex. */
  normals?: Float64Array
  deviation: number
}

export interface FacetOptions {
  tolerance?: number
  /** Repeat the vertices on a crease, each with the normal of its own side. */
  splitCreases?: boolean
}

/** A closed surface is turned to face outward, as slicers and renderers expect. */
function surfaceFacets(
  shape: SurfaceShape,
  { tolerance, splitCreases }: FacetOptions,
  task: Task,
): Omit<Facets, 'name'> {
  const surface = surfaceOf(shape)
  const { mesh, normals, deviation } = tessellate(
    surface,
    tolerance ?? DEFAULT_TOLERANCE * diagonalOf(surfaceBounds(surface)),
    { maxTriangles: tolerance === undefined ? DEFAULT_TRIANGLES : undefined, splitCreases, task },
  )
  const whole = splitCreases ? weld(mesh).mesh : mesh
  if (orientationOf(new HalfedgeMesh(whole)).volume >= 0) return { mesh, normals, deviation }
  const turned = { ...mesh, triangles: mesh.triangles.toReversed() }
  return { mesh: turned, normals: normals.map((value) => -value), deviation }
}

const meshers: Record<ShapeKind, { facets?(shape: Shape, options: FacetOptions, task: Task): Omit<Facets, 'name'> }> = {
  curve: {},
  solid: { facets: solidFacets },
  'curved-mesh': {
    facets: (shape: CurvedMesh, { tolerance }) =>
      skinWithin(shape, tolerance ?? DEFAULT_TOLERANCE * diagonalOf(boundsOfPoints(shape.positions))),
  },
  cloud: {},
  surface: { facets: surfaceFacets },
  mesh: { facets: (mesh: Mesh) => ({ mesh, deviation: 0 }) },
}

/** The meshes among the objects as they are, and the surfaces meshed within a tolerance. */
export function facetsOf(objects: GeometryObject[], options: FacetOptions, task: Task): Facets[] {
  return objects.flatMap(({ name, color, shape }, index) => {
    const part = partOf(task, index / objects.length, (index + 1) / objects.length)
    const facets = meshers[kindOf(shape)].facets?.(shape, options, part)
    return facets ? [{ name, color, ...facets }] : []
  })
}

/** The largest deviation of the parts; none if all are exact. */
export const largestDeviation = (parts: { deviation: number }[]): number | undefined =>
  parts.reduce((most, { deviation }) => Math.max(most, deviation), 0) || undefined

/** The farthest that a point moves when it is stored in single precision. */
export function singlePrecisionError(points: Float64Array): number {
  let most = 0
  for (let at = 0; at < points.length; at += 3) {
    let square = 0
    for (let axis = at; axis < at + 3; axis++) square += (Math.fround(points[axis]) - points[axis]) ** 2
    most = Math.max(most, square)
  }
  return Math.sqrt(most)
}
