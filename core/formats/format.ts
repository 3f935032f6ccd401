import type { GeometryObject } from '../geometry/object.ts'
import type { ShapeKind } from '../geometry/shapes.ts'
import type { Units } from '../geometry/units.ts'
import type { Task } from '../task/task.ts'
import type { GeoOrigin, GeoOriginChoice } from './geographic/origin.ts'
import type { MshVersion } from '../geometry/curved-mesh.ts'

export interface InputFile {
  /** The file's name, for messages and for its extension. */
  name: string
  bytes: Uint8Array
  /** Files beside it that it refers to by name, as a .gltf file does to its buffers. */
  companions?: InputFile[]
}

/** The objects of a file. Without `units` the file did not say. */
export interface Drawing {
  objects: GeometryObject[]
  units?: Units
  /** Where x = y = 0 lies on the Earth. x runs east and y north. */
  geoOrigin?: GeoOrigin
}

/** What the user may settle about a file. */
export interface ReadOptions {
  /** The points have no order. */
  cloud?: boolean
  /** The columns of x, y and perhaps z, counted from 1. */
  columns?: number[]
  closed?: boolean
  /** Keep blocks of rows as one curve. */
  join?: boolean
  /** A point that stands alone is kept, as a list of one. */
  lonePoints?: boolean
  /** The points are the vertices of a polygon. */
  polyline?: boolean
  /** auto, none, all, or the numbers of the corner points, counted from 1. */
  corners?: string
  /** The name or number of a column whose value tells the curves apart. */
  groupBy?: string
  decimal?: '.' | ','
  /** The units of the file's numbers, in place of what it says. */
  units?: Units
  /** The origin to project latitude and longitude about. GeoJSON is projected only if this is given. */
  geoOrigin?: GeoOriginChoice
  /** The pixels of an SVG drawing to an inch. */
  dpi?: number
  /** Read a DXF drawing's paper space, in place of its model space. */
  paperSpace?: boolean
}

export const dxfVersions = ['2007', 'r12'] as const

export interface WriteOptions {
  dxfVersion?: (typeof dxfVersions)[number]
  /** How far the file may stray where the format cannot hold a shape exactly. */
  tolerance?: number
  /** Of a Gmsh file. By default it is that of a mesh that was read, and else 4.1. */
  mshVersion?: MshVersion
}

/** The start of a point list as it was understood, for the import dialog. */
export interface TablePreview {
  header?: string[]
  rows: string[][]
  rowCount: number
  /** The columns that were taken, counted from 1. */
  columns: number[]
}

export interface ReadResult extends Drawing {
  table?: TablePreview
  /** For an SVG drawing that is sized in pixels: the dpi that it was read at, and that of the program it names. */
  dpi?: { taken: number; likely?: number }
}

export interface WriteResult {
  bytes: Uint8Array
  /** The measured distance of the file from the objects, where it had to approximate. */
  deviation?: number
}

export interface Format {
  label: string
  /** Lower case, without the dot; the usual one first. */
  extensions: string[]
  /** The kinds of object that it can write. */
  holds: ShapeKind[]
  read?(file: InputFile, options: ReadOptions, task: Task): ReadResult
  write?(drawing: Drawing, options: WriteOptions, task: Task): WriteResult
}
