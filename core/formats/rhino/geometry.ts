/** The geometry of one Rhino object, as plain data. */
import type * as ON from 'rhino3dm'
import { unitVectors } from '../../geometry/cloud.ts'
import { reversedShape } from '../../geometry/shape-table.ts'
import type { BSpline, Mesh, Shape } from '../../geometry/shapes.ts'
import { mergeMeshes } from '../../mesh/merge.ts'
import { weld } from '../../mesh/weld.ts'
import type { BoundedFace } from '../faces/bounded-face.ts'
import type { Hold, Rhino } from './library.ts'
import { netOfSurface, splineOfCurve } from './nurbs.ts'

/** A B-rep as the library gives it: surfaces and edges in space, without the trims that tie the two together. */
export interface LooseBrep {
  type: 'brep'
  /** Undefined if a face could not be read. */
  faces?: BoundedFace[]
  isSolid: boolean
  edges: BSpline[]
  /** The mesh that Rhino drew it with, if that was saved. */
  mesh?: Mesh
}

const LOOP_TYPES = { outer: 1, inner: 2 }
/** A SubD is divided until it has about this many faces, and at most four times. */
const SUBD_FACES = 20_000

export function listed<Item>(list: { count: number; get(index: number): Item }, hold: Hold): Item[] {
  return Array.from({ length: hold(list).count }, (_, index) => hold(list.get(index)))
}

/** Rhino repeats a vertex at each crease, so equal ones are welded. */
function meshOf(mesh: ON.Mesh | undefined, hold: Hold): Mesh | undefined {
  if (!mesh) return undefined
  const [vertices, faces] = [hold(mesh.vertices()), hold(mesh.faces())]
  const positions = new Float64Array(3 * vertices.count)
  for (let at = 0; at < positions.length; at += 3) positions.set(vertices.point3dAt(at / 3), at)
  const corners: number[] = []
  for (let face = 0, count = faces.count; face < count; face++) {
    const [a, b, c, d] = faces.get(face) as number[]
    corners.push(a, b, c)
    if (c !== d) corners.push(a, c, d)
  }
  const isSound =
    positions.every(Number.isFinite) && corners.every((vertex) => vertex >= 0 && 3 * vertex < positions.length)
  return isSound && corners.length > 0
    ? weld({ type: 'mesh', positions, triangles: Uint32Array.from(corners) }).mesh
    : undefined
}

function brepOf(brep: ON.Brep, stored: ON.Mesh | undefined, rhino: Rhino, hold: Hold): LooseBrep | Shape | undefined {
  const given = listed(brep.faces(), hold)
  const nets = given.map((face) => netOfSurface(hold(face.underlyingSurface()), hold))
  if (brep.isSurface && !brep.isSolid)
    return nets[0] && given[0].orientationIsReversed ? reversedShape(nets[0]) : nets[0]
  const edges = listed(brep.edges(), hold).map((edge) => splineOfCurve(edge, hold))
  const faces = given.flatMap((face, index): BoundedFace[] => {
    const typeOf = (loop: ON.BrepLoop): number => (loop.loopType as unknown as { value: number }).value
    const loops = listed(face.loops, hold).filter((loop) => Object.values(LOOP_TYPES).includes(typeOf(loop)))
    const curvesOf = (loop: ON.BrepLoop): BSpline[] =>
      listed(loop.trims, hold).flatMap(({ edgeIndex, isReversed }) => {
        // A trim along a pole has no edge.
        const edge = edges[edgeIndex]
        return edge ? [isReversed ? reversedShape(edge) : edge] : []
      })
    const surface = nets[index]
    return surface ? [{ surface, loops: loops.map(curvesOf), turn: 1 }] : []
  })
  const meshes = (stored ? [stored] : given.map((face) => hold(face.getMesh(rhino.MeshType.Any)))).flatMap(
    (each) => meshOf(each, hold) ?? [],
  )
  return {
    type: 'brep',
    faces: faces.length === given.length ? faces : undefined,
    isSolid: brep.isSolid,
    edges: edges.filter((edge) => edge !== undefined),
    mesh: meshes.length > 0 ? weld(mergeMeshes(meshes)).mesh : undefined,
  }
}

function subdivided(subd: ON.SubD, rhino: Rhino, hold: Hold): Mesh | undefined {
  // The package's types leave out these arguments.
  const known = subd as unknown as { faceCount: number; subdivide(times: number): boolean }
  known.subdivide(Math.max(1, Math.min(4, Math.round(Math.log2(SUBD_FACES / known.faceCount) / 2))))
  const netOf = rhino.Mesh.createFromSubDControlNet as (subd: ON.SubD, hasTexture: boolean) => ON.Mesh
  return meshOf(hold(netOf(subd, false)), hold)
}

/** Undefined for one that is faulty, or has no such geometry. */
export function geometryOf(geometry: ON.GeometryBase, rhino: Rhino, hold: Hold): Shape | LooseBrep | undefined {
  if (geometry instanceof rhino.Curve) return splineOfCurve(geometry, hold)
  if (geometry instanceof rhino.Brep) return brepOf(geometry, undefined, rhino, hold)
  if (geometry instanceof rhino.Extrusion) {
    const brep = hold(geometry.toBrep(true))
    return brep ? brepOf(brep, hold(geometry.getMesh(rhino.MeshType.Any)), rhino, hold) : undefined
  }
  if (geometry instanceof rhino.Surface) return netOfSurface(geometry, hold)
  if (geometry instanceof rhino.Mesh) return meshOf(geometry, hold)
  if (geometry instanceof rhino.SubD) return subdivided(geometry, rhino, hold)
  if (!(geometry instanceof rhino.PointCloud) || geometry.count === 0) return undefined
  const normals = geometry.containsNormals && { normals: unitVectors(Float64Array.from(geometry.getNormals().flat())) }
  return { type: 'cloud', points: Float64Array.from(geometry.getPoints().flat()), ...normals }
}
