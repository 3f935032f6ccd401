/** The control points of a shape as a user handles them: a seam, a pole or a joint is one point, and stays shut. */
import { boundsOfPoints, diagonalOf, roundingLevel } from './bounds.ts'
import { countsOf } from './control-net.ts'
import { exactSpline } from './shape-table.ts'
import type { BezierPath, BSpline, BSplineSurface, Shape } from './shapes.ts'
import { clamped } from './to-bspline.ts'
import { distance, vectorAt } from './vector.ts'

export interface ControlPoints {
  /** The distinct points. */
  points: Float64Array
  /** The lines of the control polygon or net, as pairs of indices into `points`. */
  edges: number[]
  /** The shape that has these in place of `points`. */
  shapeWith(points: Float64Array): BSpline | BezierPath | BSplineSurface
}

/** `first` names, for each point of `flat`, the earliest that it is one with. */
function merged(
  flat: Float64Array,
  first: (index: number) => number,
  edges: number[],
  rebuilt: (flat: Float64Array) => BSpline | BezierPath | BSplineSurface,
): ControlPoints {
  const owners: number[] = []
  const handles = new Int32Array(flat.length / 3)
  handles.forEach((_, index) => {
    const earliest = first(index)
    handles[index] = earliest === index ? owners.push(index) - 1 : handles[earliest]
  })
  return {
    points: Float64Array.from(owners.flatMap((index) => vectorAt(flat, index))),
    edges: edges.map((index) => handles[index]),
    shapeWith: (points) => rebuilt(flat.map((_, at) => points[3 * handles[Math.floor(at / 3)] + (at % 3)])),
  }
}

const chainEdges = (count: number, start = 0, step = 1): number[] =>
  Array.from({ length: 2 * count - 2 }, (_, at) => start + step * Math.ceil(at / 2))

function ofSpline(given: BSpline): ControlPoints {
  const { closed, degree, controlPoints: all } = given
  const wraps = closed && all.subarray(0, 3 * degree).every((value, at) => value === all[all.length - 3 * degree + at])
  const spline = closed && !wraps ? clamped(given) : given
  const count = spline.controlPoints.length / 3
  const period = count - (!closed ? 0 : wraps ? degree : 1)
  return merged(
    spline.controlPoints,
    (index) => index % period,
    chainEdges(count),
    (controlPoints) => ({ ...spline, controlPoints }),
  )
}

function ofPath(path: BezierPath): ControlPoints {
  const count = path.segments.length / 3
  const first = (index: number): number =>
    path.closed && index === count - 1 ? 0 : index > 0 && index % 4 === 0 ? index - 1 : index
  return merged(path.segments, first, [...Array(count).keys()], (segments) => ({ ...path, segments }))
}

function ofNet(net: BSplineSurface): ControlPoints {
  const { controlPoints, degrees } = net
  const [rows, columns] = countsOf(net)
  const bounds = boundsOfPoints(controlPoints)
  const gap = 1e-9 * diagonalOf(bounds) + 4 * roundingLevel(bounds)
  function first(index: number): number {
    const [i, j] = [Math.floor(index / columns), index % columns]
    const seams = [1, degrees[0]].map((repeats) => (i - rows + repeats) * columns + j)
    for (const repeats of [1, degrees[1]]) if (j >= columns - repeats) seams.push(index - columns + repeats)
    const poles = [i % (rows - 1) === 0 ? i * columns : -1, j % (columns - 1) === 0 ? j : -1]
    const isOne = (other: number): boolean =>
      other >= 0 && other < index && distance(vectorAt(controlPoints, other), vectorAt(controlPoints, index)) <= gap
    return [...poles, ...seams].find(isOne) ?? index
  }
  const edges = [
    ...Array.from({ length: rows }, (_, i) => chainEdges(columns, i * columns)),
    ...Array.from({ length: columns }, (_, j) => chainEdges(rows, j, columns)),
  ].flat()
  return merged(controlPoints, first, edges, (moved) => ({ ...net, controlPoints: moved }))
}

/** Undefined for a shape that has none. A high-order curve has those of its exact B-spline. */
export function controlPointsOf(shape: Shape): ControlPoints | undefined {
  if (shape.type === 'bspline-surface') return ofNet(shape)
  if (shape.type === 'bezier-path') return ofPath(shape)
  const spline = exactSpline(shape)
  return spline && ofSpline(spline)
}
