import { gllToBernsteinPatch } from '../numeric/bernstein.ts'
import { gllBasis } from '../numeric/lagrange.ts'
import { unitPiece } from './bezier-path.ts'
import { boundsOfPoints, diagonalOf, roundingLevel } from './bounds.ts'
import type { BSplineSurface, SpectralSurface } from './shapes.ts'
import { isRegular, justInside, type Direction, type Surface } from './surface.ts'
import { angleBetween, cross, distance, vectorAt, type Vector } from './vector.ts'

/** Patches meet with a normal error at the level of their fit; only a larger jump, in radians, is a crease. */
const PATCH_CREASE_ANGLE = 0.05

export const patchCount = ({ grid }: SpectralSurface): number => grid[0] * grid[1]

/** The (degree + 1)² points of one patch, indexed [u][v]. A view, not a copy. */
export function patchNodes({ nodes, degree }: SpectralSurface, index: number): Float64Array {
  const length = 3 * (degree + 1) ** 2
  return nodes.subarray(index * length, (index + 1) * length)
}

/**
 * One patch as a Bézier surface on [0, 1]², exactly. An edge's control points depend on that edge's nodes alone, so
 * patches that share an edge share them to the last bit.
 */
export function patchToBSpline(shape: SpectralSurface, index: number): BSplineSurface {
  const { degree } = shape
  const knots = new Float64Array(2 * degree + 2).fill(1, degree + 1)
  const controlPoints = gllToBernsteinPatch(patchNodes(shape, index), degree, 3)
  return { type: 'bspline-surface', degrees: [degree, degree], knots: [knots, knots], controlPoints }
}

export function spectralSurface(shape: SpectralSurface): Surface {
  const { degree, grid } = shape
  const { nodes } = gllBasis(degree)
  const breaksOf = (count: number): Float64Array =>
    Float64Array.from({ length: count * degree + 1 }, (_, at) => Math.floor(at / degree) + (nodes[at % degree] + 1) / 2)
  const jointsOf = (count: number): number[] => Array.from({ length: count - 1 }, (_, index) => index + 1)
  const joints = [jointsOf(grid[0]), jointsOf(grid[1])] as const
  let creases: Surface['creases'] | undefined
  const surface: Surface = {
    range: [
      [0, grid[0]],
      [0, grid[1]],
    ],
    closed: [edgesMeet(shape, 0), edgesMeet(shape, 1)],
    joints,
    get creases() {
      return (creases ??= [
        joints[0].filter((t) => isCrease(surface, 0, t)),
        joints[1].filter((t) => isCrease(surface, 1, t)),
      ])
    },
    breaks: [breaksOf(grid[0]), breaksOf(grid[1])],
    evaluate: evaluator(shape),
  }
  return surface
}

function edgesMeet({ nodes, degree, grid }: SpectralSurface, direction: Direction): boolean {
  const bounds = boundsOfPoints(nodes)
  const tolerance = 1e-9 * diagonalOf(bounds) + 4 * roundingLevel(bounds)
  const size = degree + 1
  const [patchStep, nodeStep] = [
    [grid[1] * size * size, size * size],
    [size, 1],
  ]
  const span = (grid[direction] - 1) * patchStep[direction] + degree * nodeStep[direction]
  for (let patch = 0; patch < grid[1 - direction]; patch++) {
    for (let node = 0; node < size; node++) {
      const first = patch * patchStep[1 - direction] + node * nodeStep[1 - direction]
      if (distance(vectorAt(nodes, first), vectorAt(nodes, first + span)) > tolerance) return false
    }
  }
  return true
}

function isCrease(surface: Surface, direction: Direction, joint: number): boolean {
  const jet = new Float64Array(18)
  const normal = (t: number, along: number): Vector => {
    surface.evaluate(direction ? along : t, direction ? t : along, jet)
    return isRegular(jet, surface.range) ? cross(vectorAt(jet, 1), vectorAt(jet, 2)) : [0, 0, 0]
  }
  const before = justInside(joint, [joint - 1, joint])
  for (let along = 1 / 6; along < surface.range[1 - direction][1]; along += 1 / 3) {
    if (angleBetween(normal(before, along), normal(joint, along)) > PATCH_CREASE_ANGLE) return true
  }
  return false
}

/** Keeps the sums over u of the last call, so that a run of points at one u costs O(degree) each, not O(degree²). */
function evaluator({ degree, nodes, grid }: SpectralSurface): Surface['evaluate'] {
  const size = degree + 1
  const { values, differentiation } = gllBasis(degree)
  const [value, slope, bend] = [0, 1, 2].map(() => new Float64Array(size))
  /** A basis function's derivative is the interpolant of its derivatives at the nodes. */
  const differentiate = (from: Float64Array, to: Float64Array): void => {
    for (let j = 0; j < size; j++) {
      let sum = 0
      for (let i = 0; i < size; i++) sum += from[i] * differentiation[i * size + j]
      to[j] = 2 * sum
    }
  }
  const setBasis = (t: number): void => {
    values(2 * t - 1, value)
    differentiate(value, slope)
    differentiate(slope, bend)
  }
  const [line, lineSlope, lineBend] = [0, 1, 2].map(() => new Float64Array(3 * size))
  let [lastU, lastPatch] = [NaN, -1]
  return (u, v, out) => {
    const i = unitPiece(u, grid[0], 1)
    const j = unitPiece(v, grid[1], 1)
    const first = 3 * size * size * (i * grid[1] + j)
    if (u !== lastU || first !== lastPatch) {
      lastU = u
      lastPatch = first
      setBasis(u - i)
      for (let column = 0; column < 3 * size; column++) {
        const origin = nodes[first + (column % 3)]
        let point = 0
        let velocity = 0
        let acceleration = 0
        for (let row = 0, at = first + column; row < size; row++, at += 3 * size) {
          const offset = nodes[at] - origin
          point += value[row] * offset
          velocity += slope[row] * offset
          acceleration += bend[row] * offset
        }
        line[column] = point
        lineSlope[column] = velocity
        lineBend[column] = acceleration
      }
    }
    setBasis(v - j)
    for (let axis = 0; axis < 3; axis++) {
      let f = 0
      let fu = 0
      let fv = 0
      let fuu = 0
      let fuv = 0
      let fvv = 0
      for (let column = 0, at = axis; column < size; column++, at += 3) {
        f += value[column] * line[at]
        fu += value[column] * lineSlope[at]
        fv += slope[column] * line[at]
        fuu += value[column] * lineBend[at]
        fuv += slope[column] * lineSlope[at]
        fvv += bend[column] * line[at]
      }
      out[axis] = nodes[first + axis] + f
      out[3 + axis] = fu
      out[6 + axis] = fv
      out[9 + axis] = fuu
      out[12 + axis] = fuv
      out[15 + axis] = fvv
    }
  }
}
