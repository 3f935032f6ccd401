/** Degenerate and extreme inputs, and the check that every operation must pass on them. */
import { scaling, transformShape, translation } from '../../geometry/transform.ts'
import { polyline } from '../../geometry/bspline.ts'
import { diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { compose } from '../../geometry/affine.ts'
import { isCurve, isSurface, type CurveShape, type Mesh, type Shape, type SurfaceShape } from '../../geometry/shapes.ts'
import { bruteDeviation, bruteLocator } from '../../measure/testing/brute-force.ts'
import { seededRandom } from '../../numeric/random.ts'
import { findNonFinite } from '../../project/finite.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { boundsOf } from '../../sources/distance.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { runPlan } from '../../task/plan.ts'
import { Refusal } from '../../task/refusal.ts'
import { silentTask } from '../../task/task.ts'
import type { Values } from '../parameters.ts'
import { describe } from '../report.ts'
import { operationNamed } from '../table.ts'
import { bruteSurfaceDeviation } from './brute-surface.ts'

const flat = (rows: number[][]) => Float64Array.from(rows.flatMap(([x, y, z = 0]) => [x, y, z]))
const list = (rows: number[][], closed = false): CurveShape => ({ type: 'samples', closed, points: flat(rows) })
const cubic = (rows: number[][]): CurveShape => ({ type: 'bezier-path', closed: false, segments: flat(rows) })
const formula = (text: string, from: number, to: number): CurveShape => ({
  type: 'formula-curve',
  formula: text,
  range: [from, to],
})
const patch = (text: string, u: [number, number], v: [number, number]): SurfaceShape => ({
  type: 'formula-surface',
  formula: text,
  range: [u, v],
})
const mesh = (rows: number[][], corners: number[]): Mesh => ({
  type: 'mesh',
  positions: flat(rows),
  triangles: Uint32Array.from(corners),
})

/** Points on a coarse lattice, so that they repeat, line up and cross by chance. */
function latticePoints(seed: number, count: number, dimension: number): number[][] {
  const random = seededRandom(seed)
  return Array.from({ length: count }, () => Array.from({ length: dimension }, () => Math.floor(4 * random()) / 3))
}

export function latticeCurve(seed: number): CurveShape {
  const rows = latticePoints(seed, seed % 3 === 2 ? 4 : 2 + (seed % 7), seed % 5 === 0 ? 3 : 2)
  return [list(rows, seed % 2 === 0), polyline(flat(rows), seed % 2 === 0), cubic(rows)][seed % 3]
}

const { PI } = Math

/** All are of about unit size. */
export const extremeCurves: Record<string, CurveShape> = {
  'one point': list([[1, 1]]),
  'one point repeated': list([
    [1, 1],
    [1, 1],
    [1, 1],
  ]),
  'two points': list([
    [0, 0],
    [1, 1],
  ]),
  'two points, closed': list(
    [
      [0, 0],
      [1, 1],
    ],
    true,
  ),
  'collinear points with repeats': list([
    [0, 0],
    [0.1, 0.1],
    [0.1, 0.1],
    [0.5, 0.5],
    [1, 1],
  ]),
  'points that double back': list([
    [0, 0],
    [0.5, 0],
    [1, 0],
    [0.7, 0],
    [0.2, 0],
  ]),
  'points a rounding error apart': list([
    [0, 0],
    [0.5, 0.3],
    [0.5 + 1e-15, 0.3],
    [1, 0],
    [1.2, -0.5],
  ]),
  'a polyline of no length': polyline(
    flat([
      [1, 1],
      [1, 1],
    ]),
    false,
  ),
  'a bow tie with a repeated vertex': polyline(
    flat([
      [0, 0],
      [1, 1],
      [1, 1],
      [1, 0],
      [0, 1],
    ]),
    true,
  ),
  'a cubic with a cusp': cubic([
    [0, 0],
    [1, 1],
    [0, 1],
    [1, 0],
  ]),
  'a cubic with no handles': cubic([
    [0, 0],
    [0, 0],
    [1, 1],
    [1, 1],
  ]),
  'a cusp': formula('t^3, t^2', -1, 1),
  'a vertical tangent': formula('t, sqrt(t)', 0, 1),
  'a sliver': formula('cos(t), 1e-7*sin(t)', 0, 2 * PI),
  'a figure of eight': formula('sin(t), sin(2*t)/2', 0, 2 * PI),
  'a circle run twice': formula('cos(t), sin(t)', 0, 4 * PI),
  'an astroid': formula('cos(t)^3, sin(t)^3', 0, 2 * PI),
  'a curve that pauses': formula('max(t, 0), max(t, 0)^2', -1, 1),
  'a narrow spike': formula('t, exp(-1e6*(t - 0.3)^2)', 0, 1),
  'a space curve with kinks': formula('t, abs(t - 0.5), abs(t + 0.5)', 1, -1),
}

export const extremeSurfaces: Record<string, SurfaceShape> = {
  'a plane': patch('u, v, 0', [0, 1], [0, 1]),
  'a line': patch('u + v, 0, 0', [0, 1], [0, 1]),
  'a strip': patch('u, 1e-7*v, u^2', [0, 1], [0, 1]),
  'a cone with its tip': patch('v*cos(u), v*sin(u), v', [0, 2 * PI], [0, 1]),
  'a roof': patch('u, v, abs(u - 0.3)', [0, 1], [0, 1]),
  'a fold': patch('u^2, v, 0', [-1, 1], [0, 1]),
  'an umbrella that crosses itself': patch('u*v, u, v^2', [-1, 1], [-1, 1]),
  'a vertical edge': patch('u, v, sqrt(u)', [0, 1], [0, 1]),
}

export const extremeMeshes: Record<string, Mesh> = {
  'no triangles': mesh([[0, 0]], []),
  'flat triangles': mesh(
    [
      [0, 0],
      [0.5, 0],
      [1, 0],
    ],
    [0, 1, 2, 0, 0, 1],
  ),
  'one triangle twice': mesh(
    [
      [0, 0, -1],
      [1, 0, 1],
      [0, 1, 0],
    ],
    [0, 1, 2, 2, 1, 0],
  ),
  'three fins on an edge': mesh(
    [
      [0, 0, -1],
      [0, 0, 1],
      [1, 0],
      [0, 1],
      [-1, -1],
    ],
    [0, 1, 2, 0, 1, 3, 0, 1, 4],
  ),
}

/** A size, and a distance from the origin. */
export type Frame = [number, number]

export const frames: Frame[] = [
  [1, 0],
  [1e-9, 0],
  [1e9, 0],
  [1, 5e6],
]

export const framed = (shape: Shape, [size, offset]: Frame): Shape =>
  transformShape(shape, compose(translation([offset, -offset / 2, 0]), scaling([size, size, size])))

/** The distance that a fit's figure stands for, by a measure that shares no code with it. */
function measuredDeviation(source: Shape, result: Shape, enough: number): number | undefined {
  if (isCurve(source) && isCurve(result)) return bruteDeviation(curveOf(source), curveOf(result), 60)
  return isSurface(source) && isSurface(result)
    ? bruteSurfaceDeviation(surfaceOf(source), surfaceOf(result), enough)
    : undefined
}

/** A smoothing fit's figure is the distance of its source's points, but for those that it names as outliers. */
function measuredAtPoints(source: Shape, result: CurveShape, outliers: number[]): number {
  const points = source.type === 'samples' ? source.points : source.controlPoints
  const locate = bruteLocator(curveOf(result), 60)
  const distances = Array.from({ length: points.length / 3 }, (_, index) =>
    outliers.includes(index + 1) ? 0 : locate([...points.subarray(3 * index, 3 * index + 3)]),
  )
  return Math.max(...distances)
}

/** Runs an operation, and says what is wrong unless it gives a clear refusal, or a finite result that is as it reports. */
export function faultOf(id: string, shapes: Shape[], values: Values): string | undefined {
  const warnings: string[] = []
  const task = { ...silentTask, warn: (message: string) => void warnings.push(message) }
  const inputs = shapes.map((shape, index) => ({ name: `Input ${index + 1}`, shape }))
  const unclear = (message: string) => (/NaN|Infinity|undefined[,.;]|\[object/.test(message) ? message : undefined)
  let objects
  try {
    objects = runPlan(operationNamed(id).plan(inputs, values, task)).objects
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
    return unclear(error.message)
  }
  const place = findNonFinite([objects, objects.map(describe)])
  if (place) return `not finite: ${place}`
  if (id !== 'fit') return unclear(warnings.join(' '))
  const [{ shape, figures: { deviation, tolerance = Infinity, converged, outlierPoints } = {} }] = objects
  if (deviation > tolerance && (converged || warnings.length === 0)) return 'the tolerance is missed in silence'
  const bounds = boundsOf(shapes[0])
  const noise = 20 * roundingLevel(bounds) + 1e-12 * diagonalOf(bounds)
  const measured =
    values.method === 'smooth'
      ? measuredAtPoints(shapes[0], shape, outlierPoints)
      : measuredDeviation(shapes[0], shape, deviation + noise)
  const slack = isCurve(shape) ? 1e-5 : 0.02
  return measured > deviation * (1 + slack) + noise
    ? `reported ${deviation}, measured ${measured}`
    : unclear(warnings.join(' '))
}
