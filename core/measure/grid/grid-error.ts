import { isRegular, type Interval, type Surface } from '../../geometry/surface.ts'
import type { GridLines } from '../surface-samples.ts'
import { edgeGapOn } from './edge-distance.ts'
import { fineGap, POINT_SIZE } from './fine-gaps.ts'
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

const LARGE = 5000

/**
 * Measures the gap at the middle of every edge, and takes the quadratic through those gaps over each triangle.
 * An edge on the boundary or on a crease is measured from that curve, and any other from the surface. On a large grid,
 * given the `tolerance` that it is meant for, the gaps of short and smooth edges come from the derivatives at their ends.
 */
export function measureGrid(surface: Surface, lines: GridLines, tolerance = 0): MeasuredGrid {
  const [us, vs] = lines
  const width = vs.length
  const [points, normals] = [new Float64Array(3 * us.length * width), new Float64Array(3 * us.length * width)]
  const isLarge = tolerance > 0 && us.length * width > LARGE
  const rows = [0, 1].map(() => new Float64Array(POINT_SIZE * width))
  const projected = gridGaps(surface, lines, points)
  const [sharpU, sharpV] = lines.map((line, d) => {
    const sharp = new Set([...surface.range[d], ...surface.creases[d]])
    return line.map((t) => sharp.has(t))
  })
  const gapOf = (i0: number, j0: number, i1: number, j1: number, sharp: boolean): number => {
    if (sharp || !isLarge) return projected(i0, j0, i1, j1, sharp)
    const gap = fineGap(
      rows[i0 & 1],
      POINT_SIZE * j0,
      rows[i1 & 1],
      POINT_SIZE * j1,
      us[i1] - us[i0],
      vs[j1] - vs[j0],
      tolerance,
    )
    return Number.isNaN(gap) ? projected(i0, j0, i1, j1, false) : gap
  }
  const cells = (us.length - 1) * (width - 1)
  const [diagonals, errors] = [new Uint8Array(cells), new Float64Array(cells)]
  const blame: MeasuredGrid['blame'] = [us.slice(1).fill(0), vs.slice(1).fill(0)]
  let [near, far] = [new Float64Array(width), new Float64Array(width)]
  const rungs = new Float64Array(width)
  const measureLine = (i: number, out: Float64Array): void => {
    evaluateLine(surface, us[i], vs, { points, normals }, i, isLarge ? rows[i & 1] : undefined)
    for (let j = 0; j < width - 1; j++) out[j] = gapOf(i, j, i, j + 1, sharpU[i])
  }
  measureLine(0, far)
  let deviation = 0
  for (let i = 0, cell = 0; i < us.length - 1; i++) {
    ;[near, far] = [far, near]
    measureLine(i + 1, far)
    for (let j = 0; j < width; j++) rungs[j] = gapOf(i, j, i + 1, j, sharpV[j])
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

type GridPoints = Pick<MeasuredGrid, 'points' | 'normals'>

const jet = new Float64Array(18)

/** Fills in one line of a grid, and if asked a `row` for `fineGap`. */
function evaluateLine(
  surface: Surface,
  u: number,
  vs: number[],
  { points, normals }: GridPoints,
  line: number,
  row?: Float64Array,
): void {
  for (let j = 0, at = 3 * line * vs.length; j < vs.length; j++, at += 3) {
    surface.evaluate(u, vs[j], jet)
    for (let axis = 0; axis < 3; axis++) points[at + axis] = jet[axis]
    if (isRegular(jet, surface.range)) {
      normals[at] = jet[4] * jet[8] - jet[5] * jet[7]
      normals[at + 1] = jet[5] * jet[6] - jet[3] * jet[8]
      normals[at + 2] = jet[3] * jet[7] - jet[4] * jet[6]
    }
    if (!row) continue
    const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2) || 1
    for (let k = 0; k < 18; k++) row[POINT_SIZE * j + k] = jet[k]
    for (let axis = 0; axis < 3; axis++) row[POINT_SIZE * j + 18 + axis] = normals[at + axis] / length
  }
}

export function evaluateGrid(surface: Surface, [us, vs]: GridLines): GridPoints {
  const grid = {
    points: new Float64Array(3 * us.length * vs.length),
    normals: new Float64Array(3 * us.length * vs.length),
  }
  us.forEach((u, line) => evaluateLine(surface, u, vs, grid, line))
  return grid
}

/** The gap along the edge between two grid points. A `sharp` edge is measured from its own line. */
function gridGaps(
  surface: Surface,
  [us, vs]: GridLines,
  points: Float64Array,
): (i0: number, j0: number, i1: number, j1: number, sharp: boolean) => number {
  const width = vs.length
  const parameters = new Float64Array(2 * us.length * width)
  for (let i = 0, at = 0; i < us.length; i++) {
    for (let j = 0; j < width; j++) {
      parameters[at++] = us[i]
      parameters[at++] = vs[j]
    }
  }
  const gapOf = edgeGapOn(surface, points, parameters)
  const around = (line: number[], a: number, b: number, sharp: boolean): Interval => {
    if (a !== b) return [line[Math.min(a, b)], line[Math.max(a, b)]]
    return sharp ? [line[a], line[a]] : [line[a - 1], line[a + 1]]
  }
  return (i0, j0, i1, j1, sharp) =>
    gapOf(i0 * width + j0, i1 * width + j1, [around(us, i0, i1, sharp), around(vs, j0, j1, sharp)])
}
