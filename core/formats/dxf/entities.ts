import { compose, frame, type Affine } from '../../geometry/affine.ts'
import { polyline } from '../../geometry/bspline.ts'
import { conicArc } from '../../geometry/conic.ts'
import type { BezierPath, BSpline, FormulaCurve } from '../../geometry/shapes.ts'
import { rotation, scaling, transformShape, translation } from '../../geometry/transform.ts'
import { cross, norm, normalize, scale, subtract, type Vector } from '../../geometry/vector.ts'
import { PathBuilder } from '../path-builder.ts'
import type { DxfRecord } from './records.ts'
import { checkCount, helixCurves, splineCurves } from './spline.ts'

export type DrawnCurve = BSpline | BezierPath | FormulaCurve

export interface Vertex {
  point: Vector
  /** The tangent of a quarter of the turn of the arc that starts here; negative for clockwise. */
  bulge: number
}

const ORIGIN: Vector = [0, 0, 0]
const Z: Vector = [0, 0, 1]

export const polylineFlags = { closed: 1, spatial: 8, mesh: 16 | 64 }
const SPLINE_FRAME_VERTEX = 16

function normalOf(record: DxfRecord): Vector {
  const normal = normalize(record.point(210, Z))
  return norm(normal) > 0 ? normal : Z
}

/** The axes of the plane with a unit normal, by the DXF reference's arbitrary axis algorithm. */
export function axesOf(normal: Vector): [Vector, Vector, Vector] {
  const nearZ = Math.abs(normal[0]) < 1 / 64 && Math.abs(normal[1]) < 1 / 64
  const x = normalize(cross(nearZ ? [0, 1, 0] : Z, normal))
  return [x, cross(normal, x), normal]
}

/** From the entity's own coordinates to its block's. */
export const objectFrame = (record: DxfRecord): Affine => frame(...axesOf(normalOf(record)), ORIGIN)

/** The registered application under whose extended data an entity keeps what DXF has no group for. */
export const APPLICATION = 'OSCULANT'
/** A circle has no start, and an arc always runs anticlockwise. A sweep or a loft needs to know both. */
export const ownCodes = { name: 1000, seam: 1040, isReversed: 1070 }

export function ownDataOf(record: DxfRecord): DxfRecord | undefined {
  const start = record.values.findIndex((value, index) => record.codes[index] === 1001 && value.trim() === APPLICATION)
  const end = record.codes.indexOf(1001, start + 1)
  return start < 0 ? undefined : record.part(start, end < 0 ? undefined : end)
}

/** The start and the signed sweep of an arc, as it ran when it was written. */
function asWritten(record: DxfRecord, start: number, sweep: number): [number, number] {
  const own = ownDataOf(record)
  const from = start + (sweep === 360 ? (own?.number(ownCodes.seam, 0) ?? 0) % 360 : 0)
  return own?.number(ownCodes.isReversed, 0) ? [from + sweep, -sweep] : [from, sweep]
}

/** The anticlockwise turn from one angle to another, in degrees. Ends that differ by whole turns mean a whole turn. */
export function sweepOf(start: number, end: number, rounding: number): number {
  const sweep = (((end - start) % 360) + 360) % 360
  return 360 - sweep <= rounding || (sweep <= rounding && Math.abs(end - start) > 180) ? 360 : sweep
}

function circularArc(record: DxfRecord, start: number, sweep: number): DrawnCurve[] {
  const radius = Math.abs(record.number(40))
  const arc = conicArc(record.point(10), [radius, 0, 0], [0, radius, 0], ...asWritten(record, start, sweep))
  return sweep === 0 ? [] : [transformShape(arc, objectFrame(record))]
}

function ellipse(record: DxfRecord): DrawnCurve[] {
  const major = record.point(11)
  const minor = scale(normalize(cross(normalOf(record), major)), norm(major) * record.number(40))
  const [start, end] = [record.number(41, 0), record.number(42, 2 * Math.PI)].map((angle) => (angle * 180) / Math.PI)
  // Many programs write 2π with six decimals.
  return [conicArc(record.point(10), major, minor, ...asWritten(record, start, sweepOf(start, end, 1e-4) || 360))]
}

export function chain(vertices: Vertex[], closed: boolean): DrawnCurve[] {
  if (vertices.length === 0) return []
  const path = new PathBuilder(vertices[0].point)
  for (let index = 0; index < vertices.length - (closed ? 0 : 1); index++) {
    const { bulge } = vertices[index]
    const end = vertices[(index + 1) % vertices.length].point
    if (bulge === 0) path.bezierTo(end)
    else path.arcTo(end, cross(subtract(end, path.current), Z), 2 * Math.atan(bulge))
  }
  const shape = path.shape()
  return shape ? [shape] : []
}

function planeChain(record: DxfRecord, vertices: Vertex[], elevation: number): DrawnCurve[] {
  for (const { point } of vertices) point[2] = elevation
  const closed = (record.number(70, 0) & polylineFlags.closed) !== 0
  return chain(vertices, closed).map((shape) => transformShape(shape, objectFrame(record)))
}

function lightPolyline(record: DxfRecord): DrawnCurve[] {
  const vertices = record.points(10).map((point) => ({ point, bulge: 0 }))
  checkCount(record, 90, vertices.length, 'vertices')
  let vertex = -1
  record.codes.forEach((code, index) => {
    if (code === 10) vertex++
    else if (code === 42 && vertex >= 0) vertices[vertex].bulge = record.numberAt(index)
  })
  return planeChain(record, vertices, record.number(38, 0))
}

/** Undefined for the frame of a spline-fitted POLYLINE, which is not drawn. */
export function vertexOf(record: DxfRecord): Vertex | undefined {
  return record.number(70, 0) & SPLINE_FRAME_VERTEX
    ? undefined
    : { point: record.point(10), bulge: record.number(42, 0) }
}

export function polylineCurves(record: DxfRecord, vertices: Vertex[]): DrawnCurve[] {
  const flags = record.number(70, 0)
  const heights = new Set(vertices.map(({ point }) => point[2]))
  const isBent = vertices.some(({ bulge }) => bulge !== 0)
  // Some writers leave out the 3D flag, and some give the elevation on the vertices alone.
  if (!(flags & polylineFlags.spatial) && (heights.size === 1 || isBent))
    return planeChain(record, vertices, record.number(30, 0) || vertices[0].point[2])
  return chain(
    vertices.map(({ point }) => ({ point, bulge: 0 })),
    (flags & polylineFlags.closed) !== 0,
  )
}

/** The entities that are curves in one record. */
export const curveReaders = new Map<string, (record: DxfRecord) => DrawnCurve[]>([
  ['LINE', (record) => [polyline(Float64Array.of(...record.point(10), ...record.point(11)), false)]],
  ['CIRCLE', (record) => circularArc(record, 0, 360)],
  ['ARC', (record) => circularArc(record, record.number(50), sweepOf(record.number(50), record.number(51), 1e-10))],
  ['ELLIPSE', ellipse],
  ['LWPOLYLINE', lightPolyline],
  ['SPLINE', splineCurves],
  ['HELIX', helixCurves],
])

export interface Placements {
  count: number
  /** The map of one copy, for a block whose base point is the origin. */
  at(copy: number): Affine
}

/** Where an INSERT puts its copies. An array's spacing turns with the block, and does not scale with it. */
export function placementsOf(record: DxfRecord): Placements {
  const turned = compose(
    compose(objectFrame(record), translation(record.point(10, ORIGIN))),
    rotation(Z, record.number(50, 0)),
  )
  // A zero factor is no valid scale, and CAD programs read it as 1.
  const scaled = scaling([41, 42, 43].map((code) => record.number(code, 1) || 1) as Vector)
  const [dx, dy] = [record.number(44, 0), record.number(45, 0)]
  const [columns, rows] = [dx && record.number(70, 1), dy && record.number(71, 1)].map((count) =>
    Math.max(1, Math.floor(count)),
  )
  return {
    count: columns * rows,
    at: (copy) =>
      compose(compose(turned, translation([(copy % columns) * dx, Math.floor(copy / columns) * dy, 0])), scaled),
  }
}
