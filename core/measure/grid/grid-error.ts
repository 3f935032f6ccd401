import { isRegular, type Interval, type Surface } from '../../geometry/surface.ts'
import type { GridLines } from '../surface-samples.ts'
import { edgeGapOn } from './edge-distance.ts'
import { triangleError } from './triangle-error.ts'

/** A grid of points on a surface, and how far its triangles lie from the surface. Lists are indexed [u][v]. */
export interface MeasuredGrid {
  lines: GridLines
  points: Float64Array
  /** fu × fv at each point, not normalised, and zero at a pole. */
  normals: Float64Array
  /** For each cell, 1 if it is cut from (u1, v0) to (u0, v1), and 0 if by the other diagonal. */
  diagonals: Uint8Array
  /** For each cell, the distance between its triangles and the surface. */
  errors: Float64Array
  /** For each span along u and along v, the largest error that shortening it would lessen. */
  blame: [number[], number[]]
  deviation: number
}

/**
 * Measures the gap at the middle of every edge, and takes the quadratic through those gaps over each triangle.
 * An edge on the boundary or on a crease is measured from that curve, and any other from the surface.
 */
export function measureGrid(surface: Surface, lines: GridLines): MeasuredGrid {
  const [us, vs] = lines
  const width = vs.length
  const { points, normals } = evaluateGrid(surface, lines)
  const gapOf = gridGaps(surface, lines, points)
  const [sharpU, sharpV] = [0, 1].map((d) => new Set([...surface.range[d], ...surface.creases[d]]))
  const cells = (us.length - 1) * (width - 1)
  const [diagonals, errors] = [new Uint8Array(cells), new Float64Array(cells)]
  const blame: MeasuredGrid['blame'] = [us.slice(1).fill(0), vs.slice(1).fill(0)]
  let [near, far] = [new Float64Array(width), new Float64Array(width)]
  const rungs = new Float64Array(width)
  const measureLine = (i: number, out: Float64Array): void => {
    for (let j = 0; j < width - 1; j++) out[j] = gapOf(i, j, i, j + 1, sharpU.has(us[i]))
  }
  measureLine(0, far)
  let deviation = 0
  for (let i = 0, cell = 0; i < us.length - 1; i++) {
    ;[near, far] = [far, near]
    measureLine(i + 1, far)
    for (let j = 0; j < width; j++) rungs[j] = gapOf(i, j, i + 1, j, sharpV.has(vs[j]))
    for (let j = 0; j < width - 1; j++, cell++) {
      const rising = gapOf(i, j, i + 1, j + 1, false)
      const falling = gapOf(i + 1, j, i, j + 1, false)
      const ifRising = Math.max(triangleError(rungs[j], far[j], rising), triangleError(near[j], rungs[j + 1], rising))
      const ifFalling = Math.max(
        triangleError(rungs[j], near[j], falling),
        triangleError(far[j], rungs[j + 1], falling),
      )
      // Only a clear gain turns the diagonal, so that a symmetric surface gets a regular pattern.
      diagonals[cell] = ifFalling < 0.97 * ifRising ? 1 : 0
      const error = (errors[cell] = diagonals[cell] ? ifFalling : ifRising)
      const twist = Math.abs(rising - falling) / 4
      const shareU = Math.max(Math.abs(rungs[j]), Math.abs(rungs[j + 1])) + twist
      const shareV = Math.max(Math.abs(near[j]), Math.abs(far[j])) + twist
      if (2 * shareU >= shareV) blame[0][i] = Math.max(blame[0][i], error)
      if (2 * shareV >= shareU) blame[1][j] = Math.max(blame[1][j], error)
      deviation = Math.max(deviation, error)
    }
  }
  return { lines, points, normals, diagonals, errors, blame, deviation }
}

export function evaluateGrid(surface: Surface, [us, vs]: GridLines): { points: Float64Array; normals: Float64Array } {
  const points = new Float64Array(3 * us.length * vs.length)
  const normals = new Float64Array(points.length)
  const jet = new Float64Array(18)
  let at = 0
  for (const u of us) {
    for (const v of vs) {
      surface.evaluate(u, v, jet)
      for (let axis = 0; axis < 3; axis++) points[at + axis] = jet[axis]
      if (isRegular(jet, surface.range)) {
        normals[at] = jet[4] * jet[8] - jet[5] * jet[7]
        normals[at + 1] = jet[5] * jet[6] - jet[3] * jet[8]
        normals[at + 2] = jet[3] * jet[7] - jet[4] * jet[6]
      }
      at += 3
    }
  }
  return { points, normals }
}

/** The gap along the edge between two grid points. A `sharp` edge is measured from its own line. */
function gridGaps(
  surface: Surface,
  [us, vs]: GridLines,
  points: Float64Array,
): (i0: number, j0: number, i1: number, j1: number, sharp: boolean) => number {
  const width = vs.length
  const parameters = new Float64Array(2 * us.length * width).map((_, at) =>
    at % 2 ? vs[(at >> 1) % width] : us[Math.floor(at / (2 * width))],
  )
  const gapOf = edgeGapOn(surface, points, parameters)
  const around = (line: number[], a: number, b: number, sharp: boolean): Interval => {
    if (a !== b) return [line[Math.min(a, b)], line[Math.max(a, b)]]
    return sharp ? [line[a], line[a]] : [line[a - 1], line[a + 1]]
  }
  return (i0, j0, i1, j1, sharp) =>
    gapOf(i0 * width + j0, i1 * width + j1, [around(us, i0, i1, sharp), around(vs, j0, j1, sharp)])
}
