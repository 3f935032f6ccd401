/** A barrier is a penalty that holds the Jacobian of a patch within a band, so that the patch does not fold. */
import type { Sampling } from '../elements/sampling.ts'
import { onGrid } from './tensor.ts'

/** A row of the Jacobian that has no structure: its place among the residuals, and an entry for each unknown. */
export interface DenseRow {
  index: number
  entries: Float64Array
}

/** The area element of a polynomial map on a grid. */
export interface AreaField {
  alongU: Float64Array
  alongV: Float64Array
  /** pu × pv. */
  normals: Float64Array
  areas: Float64Array
  least: number
  largest: number
}

export function areaField({ degree, values, slopes }: Sampling, nodes: Float64Array): AreaField {
  const u = onGrid(slopes, values, nodes, degree + 1, 3)
  const v = onGrid(values, slopes, nodes, degree + 1, 3)
  const normals = new Float64Array(u.length)
  const areas = new Float64Array(u.length / 3)
  let [least, largest] = [Infinity, 0]
  for (let at = 0; at < u.length; at += 3) {
    const x = (normals[at] = u[at + 1] * v[at + 2] - u[at + 2] * v[at + 1])
    const y = (normals[at + 1] = u[at + 2] * v[at] - u[at] * v[at + 2])
    const z = (normals[at + 2] = u[at] * v[at + 1] - u[at + 1] * v[at])
    const area = (areas[at / 3] = Math.sqrt(x * x + y * y + z * z))
    if (area < least) least = area
    if (area > largest) largest = area
  }
  return { alongU: u, alongV: v, normals, areas, least, largest }
}

/** Whether the normal turns over between two neighbours of a square grid. */
export function turnsOver({ normals, areas }: AreaField): boolean {
  const count = Math.round(Math.sqrt(areas.length))
  for (let at = 0; at < areas.length; at++) {
    for (let way = 0; way < 2; way++) {
      const next = way ? at + count : at + 1
      if (next >= areas.length || (!way && next % count === 0)) continue
      const product =
        normals[3 * at] * normals[3 * next] +
        normals[3 * at + 1] * normals[3 * next + 1] +
        normals[3 * at + 2] * normals[3 * next + 2]
      if (!(product > 0)) return true
    }
  }
  return false
}

/** φ as a patch in the plane z = 0, so that one routine serves both it and the patch itself. */
export function inPlane(places: Float64Array): Float64Array {
  const nodes = new Float64Array(1.5 * places.length)
  for (let node = 0; 2 * node < places.length; node++) {
    nodes[3 * node] = places[2 * node]
    nodes[3 * node + 1] = places[2 * node + 1]
  }
  return nodes
}

/**
 * Keeps min J / max J above a floor, by holding log J within a band about a level that is itself an unknown. The
 * residual grows as the square of the depth into the band's margin, and is `weight` at its edge.
 */
export interface Barrier {
  floor: number
  weight: number
}

const marginOf = (floor: number): number => Math.min(0.35, -Math.log(floor) / 10)

/** The level at which the band suits a field best. */
export const levelOf = ({ least, largest }: AreaField): number => (Math.log(least) + Math.log(largest)) / 2

export function writeBarrier({ floor, weight }: Barrier, { areas }: AreaField, level: number, out: Float64Array): void {
  const margin = marginOf(floor)
  const reach = -Math.log(floor) / 2 - margin
  const [low, high] = [Math.exp(level - reach), Math.exp(level + reach)]
  for (let at = 0; at < areas.length; at++) {
    const area = areas[at]
    if (area < low || area > high) out[at] = weight * (Math.log(area < low ? low / area : area / high) / margin) ** 2
  }
}

export interface BarrierState {
  barrier: Barrier
  field: AreaField
  level: number
  /** Its residuals, and where they start among all. */
  residuals: Float64Array
  offset: number
  /** The unknown that is its level. */
  column: number
  /** How each unknown moves its node: three numbers each. */
  motions: Float64Array
}

/** The rows of the residuals that are not zero. */
export function barrierRows(
  state: BarrierState,
  sampling: Sampling,
  unknowns: Int32Array,
  columns: number,
): DenseRow[] {
  const { barrier, field, level, residuals, motions } = state
  const { alongU: u, alongV: v, normals: n, areas } = field
  const { values, slopes } = sampling
  const [size, count] = [sampling.degree + 1, sampling.points.length]
  const rows: DenseRow[] = []
  for (let at = 0; at < areas.length; at++) {
    if (residuals[at] === 0) continue
    const rate =
      (Math.sign(Math.log(areas[at]) - level) * 2 * Math.sqrt(barrier.weight * residuals[at])) / marginOf(barrier.floor)
    const factor = rate / areas[at] ** 2
    const [x, y, z] = [3 * at, 3 * at + 1, 3 * at + 2]
    // The gradients of log J by pu and by pv are pv × N and N × pu, over J².
    const [ux, uy, uz] = [v[y] * n[z] - v[z] * n[y], v[z] * n[x] - v[x] * n[z], v[x] * n[y] - v[y] * n[x]]
    const [vx, vy, vz] = [n[y] * u[z] - n[z] * u[y], n[z] * u[x] - n[x] * u[z], n[x] * u[y] - n[y] * u[x]]
    const [p, q] = [Math.floor(at / count) * size, (at % count) * size]
    const entries = new Float64Array(columns)
    for (let k = 0; k < unknowns.length; k++) {
      const node = unknowns[k] >> 1
      const j = node % size
      const i = (node - j) / size
      const byU = ux * motions[3 * k] + uy * motions[3 * k + 1] + uz * motions[3 * k + 2]
      const byV = vx * motions[3 * k] + vy * motions[3 * k + 1] + vz * motions[3 * k + 2]
      entries[k] = factor * (slopes[p + i] * values[q + j] * byU + values[p + i] * slopes[q + j] * byV)
    }
    entries[state.column] = -rate
    rows.push({ index: state.offset + at, entries })
  }
  return rows
}
