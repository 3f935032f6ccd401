import { unitVectors } from '../../geometry/cloud.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile } from '../format.ts'
import type { Layout } from './columns.ts'
import type { Rows } from './rows.ts'

/** The columns that a header calls nx, ny and nz, or normal_x and so on. They are read in place of tangents. */
export function normalColumns({ header, columns }: Layout): number[] {
  const found = ['x', 'y', 'z'].map(
    (axis) => header?.names.findIndex((name) => new RegExp(`^n(ormal)?[ _]?${axis}$`, 'i').test(name)) ?? -1,
  )
  return columns.length === 3 && !found.includes(-1) ? found : []
}

/** Every row is a point, whatever blocks the rows are in. */
export function cloudOf(file: InputFile, { points, tangents }: Rows): GeometryObject {
  const normals = tangents && { normals: unitVectors(tangents.slice()) }
  return { name: stemOf(file.name), shape: { type: 'cloud', points: points.slice(), ...normals } }
}
