/** Exact operations on the net of a B-spline surface, made by treating each of its rows as a curve. */
import { boundsOfPoints, diagonalOf, roundingLevel } from './bounds.ts'
import { reversedSpline } from './reverse.ts'
import type { BSpline, BSplineSurface } from './shapes.ts'
import type { Direction } from './surface.ts'
import { clamped, trimmed } from './to-bspline.ts'
import { distance, vectorAt } from './vector.ts'

/** The control points along u and along v, with the repeats of a closed surface. */
export function countsOf({ degrees, knots }: Pick<BSplineSurface, 'degrees' | 'knots'>): [number, number] {
  return [knots[0].length - degrees[0] - 1, knots[1].length - degrees[1] - 1]
}

/** The rows of the net that run along a direction. Only the first and last of a clamped net lie on the surface. */
export function netRows(shape: BSplineSurface, along: Direction): BSpline[] {
  const counts = countsOf(shape)
  const [step, rowStep] = along ? [1, counts[1]] : [counts[1], 1]
  return Array.from({ length: counts[1 - along] }, (_, row) => {
    const controlPoints = new Float64Array(3 * counts[along])
    const weights = shape.weights && new Float64Array(counts[along])
    for (let k = 0, at = row * rowStep; k < counts[along]; k++, at += step) {
      for (let axis = 0; axis < 3; axis++) controlPoints[3 * k + axis] = shape.controlPoints[3 * at + axis]
      if (weights && shape.weights) weights[k] = shape.weights[at]
    }
    const [degree, knots] = [shape.degrees[along], shape.knots[along]]
    return { type: 'bspline', closed: false, degree, knots, controlPoints, ...(weights && { weights }) }
  })
}

/** The surface whose net has these rows along a direction. They share their degree and knots; `across` has the others. */
export function netOfRows(
  rows: BSpline[],
  along: Direction,
  across: Pick<BSpline, 'degree' | 'knots'>,
): BSplineSurface {
  const count = rows[0].controlPoints.length / 3
  const [step, rowStep] = along ? [1, count] : [rows.length, 1]
  const controlPoints = new Float64Array(3 * count * rows.length)
  const weights = rows.some((row) => row.weights) ? new Float64Array(count * rows.length) : undefined
  rows.forEach((row, index) => {
    for (let k = 0, at = index * rowStep; k < count; k++, at += step) {
      for (let axis = 0; axis < 3; axis++) controlPoints[3 * at + axis] = row.controlPoints[3 * k + axis]
      if (weights) weights[at] = row.weights?.[k] ?? 1
    }
  })
  const [u, v] = along ? [across, rows[0]] : [rows[0], across]
  return {
    type: 'bspline-surface',
    degrees: [u.degree, v.degree],
    knots: [u.knots, v.knots],
    controlPoints,
    ...(weights && { weights }),
  }
}

function withRows(shape: BSplineSurface, along: Direction, rows: BSpline[]): BSplineSurface {
  return netOfRows(rows, along, { degree: shape.degrees[1 - along], knots: shape.knots[1 - along] })
}

/** The same surface with u run the other way. */
export const reversedNet = (shape: BSplineSurface): BSplineSurface =>
  withRows(shape, 0, netRows(shape, 0).map(reversedSpline))

/** The parts of a surface between ascending parameters of one direction, each clamped in that direction. */
export function splitNet(shape: BSplineSurface, along: Direction, cuts: readonly number[]): BSplineSurface[] {
  const rows = netRows(shape, along)
  return cuts.slice(1).map((to, at) =>
    withRows(
      shape,
      along,
      rows.map((row) => trimmed(row, cuts[at], to)),
    ),
  )
}

/** The same surface with its end knots repeated, so that the outer rows of its net are its edges. A seam stays shut. */
export function clampedNet(shape: BSplineSurface): BSplineSurface {
  return ([0, 1] as const).reduce((net, along) => {
    const closed = edgesMeet(net, along)
    return withRows(
      net,
      along,
      netRows(net, along).map((row) => clamped({ ...row, closed })),
    )
  }, shape)
}

/** Whether the edges at the two ends of a direction are one curve, within 1e-9 of the surface's size. */
export function edgesMeet(shape: BSplineSurface, along: Direction): boolean {
  const bounds = boundsOfPoints(shape.controlPoints)
  const gap = 1e-9 * diagonalOf(bounds) + 4 * roundingLevel(bounds)
  let firstRatio: number | undefined
  return netRows(shape, along).every((row) => {
    const { controlPoints, weights } = clamped(row)
    const last = controlPoints.length / 3 - 1
    const ratio = weights ? weights[last] / weights[0] : 1
    const isAlike = Math.abs(ratio / (firstRatio ??= ratio) - 1) <= 1e-9
    return isAlike && distance(vectorAt(controlPoints, 0), vectorAt(controlPoints, last)) <= gap
  })
}

/** The control points in all. The rows that a closed direction repeats count once. */
export function distinctControlPoints(shape: BSplineSurface): number {
  const [u, v] = countsOf(shape).map((count, along) => {
    const [degree, knots] = [shape.degrees[along], shape.knots[along]]
    return count - (!edgesMeet(shape, along as Direction) ? 0 : knots[1] < knots[degree] ? degree : 1)
  })
  return u * v
}
