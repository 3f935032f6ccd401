/** The fields of geometry JSON, read with a refusal that names the one at fault. */
import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { distance, vectorAt } from '../../geometry/vector.ts'
import { Refusal } from '../../task/refusal.ts'
import { hasExtent } from '../spline-check.ts'
import { shown } from './parse.ts'

/** A flat list of numbers, with the lengths of its inner lists from the outside in. */
type Nested = [values: ArrayLike<number> | undefined, ...sizes: number[]]

/** The fields to write, in order. Undefined ones are left out, and `json` is written on one line as it is. */
export type Fields = Record<string, Nested | { json: unknown } | string | number | boolean | undefined>

export const wrong = (field: string, value: unknown, wanted: string): Refusal =>
  new Refusal(`${field} is ${shown(value)}, and must be ${wanted}.`)

export function list(value: unknown, field: string, least: number, most = Infinity): unknown[] {
  if (Array.isArray(value) && value.length >= least && value.length <= most) return value
  const size = least === most ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`
  throw wrong(field, value, `a list of ${size}`)
}

export function numbers(value: unknown, field: string, least: number, most = Infinity): Float64Array {
  const values = list(value, field, least, most)
  const bad = values.findIndex((number) => !Number.isFinite(number))
  if (bad >= 0) throw wrong(`${field}[${bad}]`, values[bad], 'a number')
  return Float64Array.from(values as number[])
}

export function points(value: unknown, field: string, least: number, most = Infinity): Float64Array {
  const rows = list(value, field, least, most)
  const flat = new Float64Array(3 * rows.length)
  rows.forEach((row, index) => {
    const sound = Array.isArray(row) && (row.length === 2 || row.length === 3) && row.every(Number.isFinite)
    flat.set(sound ? row : numbers(row, `${field}[${index}]`, 2, 3), 3 * index)
  })
  return flat
}

/** Lists of `size` points each, end to end. */
export function pointLists(lists: unknown[], size: number, field: (index: number) => string): Float64Array {
  const parts = lists.map((value, index) => points(value, field(index), size, size))
  const flat = new Float64Array(3 * size * lists.length)
  parts.forEach((part, index) => flat.set(part, 3 * size * index))
  return flat
}

export function indices(value: unknown, field: string, count: number, least = 0, most = Infinity): number[] {
  const values = list(value, field, least, most) as number[]
  const bad = values.findIndex((index) => !Number.isInteger(index) || index < 0 || index >= count)
  if (bad >= 0) throw wrong(`${field}[${bad}]`, values[bad], `an index from 0 to ${count - 1}`)
  return values
}

/** Whether two points of the list, given by index, are one within 1e-9 of its size. */
export function coincidence(flat: Float64Array): (a: number, b: number) => boolean {
  const bounds = boundsOfPoints(flat)
  const gap = 1e-9 * diagonalOf(bounds) + 4 * roundingLevel(bounds)
  return (a, b) => distance(vectorAt(flat, a), vectorAt(flat, b)) <= gap
}

export function checkExtent(flat: Float64Array): void {
  if (!hasExtent(flat)) throw new Refusal('all its points are the same. Remove it.')
}
