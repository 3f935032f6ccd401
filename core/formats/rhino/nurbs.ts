/** Splines to and from openNURBS, whose knot vectors omit the two end knots, and whose points are homogeneous. */
import type { Curve, NurbsCurve, NurbsSurface, Surface } from 'rhino3dm'
import { countsOf } from '../../geometry/control-net.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import { netFault } from '../net-check.ts'
import { hasExtent, splineFault, splineOf } from '../spline-check.ts'
import type { Hold, Rhino } from './library.ts'

const withEnds = (knots: number[]): Float64Array => Float64Array.from([knots[0], ...knots, knots[knots.length - 1]])

function pointsOf(count: number, get: (index: number) => number[]): Pick<BSpline, 'controlPoints' | 'weights'> {
  const [controlPoints, weights] = [new Float64Array(3 * count), new Float64Array(count)]
  for (let index = 0; index < count; index++) {
    const [x, y, z, weight] = get(index)
    controlPoints.set([x / weight, y / weight, z / weight], 3 * index)
    weights[index] = weight
  }
  return { controlPoints, ...(weights.some((weight) => weight !== weights[0]) && { weights }) }
}

function homogeneous({ controlPoints, weights }: Pick<BSpline, 'controlPoints' | 'weights'>, index: number): number[] {
  const weight = weights?.[index] ?? 1
  return [...controlPoints.subarray(3 * index, 3 * index + 3).map((value) => value * weight), weight]
}

/** Undefined for one that is faulty, or has no length. */
export function splineOfCurve(curve: Curve, hold: Hold): BSpline | undefined {
  const nurbs = hold(curve.toNurbsCurve())
  if (!nurbs) return undefined
  const points = hold(nurbs.points())
  const data = {
    degree: nurbs.degree,
    knots: withEnds(hold(nurbs.knots()).toList()),
    ...pointsOf(points.count, (at) => points.get(at)),
  }
  const isSound = !splineFault(data) && data.controlPoints.every(Number.isFinite) && hasExtent(data.controlPoints)
  return isSound ? splineOf(data) : undefined
}

export function netOfSurface(surface: Surface, hold: Hold): BSplineSurface | undefined {
  const nurbs = hold(surface.toNurbsSurface())
  if (!nurbs) return undefined
  const points = hold(nurbs.points())
  const { countU, countV } = points
  const net: BSplineSurface = {
    type: 'bspline-surface',
    degrees: [nurbs.orderU - 1, nurbs.orderV - 1],
    knots: [withEnds(hold(nurbs.knotsU()).toList()), withEnds(hold(nurbs.knotsV()).toList())],
    ...pointsOf(countU * countV, (at) => points.get(Math.floor(at / countV), at % countV)),
  }
  return netFault(net) || !net.controlPoints.every(Number.isFinite) ? undefined : net
}

function setKnots(list: { set(index: number, knot: number): void }, knots: Float64Array): void {
  knots.subarray(1, -1).forEach((knot, index) => list.set(index, knot))
}

export function nurbsCurveOf(spline: BSpline, rhino: Rhino, hold: Hold): NurbsCurve {
  const count = spline.controlPoints.length / 3
  const nurbs = hold(new rhino.NurbsCurve(3, Boolean(spline.weights), spline.degree + 1, count))
  const points = hold(nurbs.points())
  for (let index = 0; index < count; index++) points.set(index, homogeneous(spline, index))
  setKnots(hold(nurbs.knots()), spline.knots)
  return nurbs
}

export function nurbsSurfaceOf(net: BSplineSurface, rhino: Rhino, hold: Hold): NurbsSurface {
  const [[p, q], [rows, columns]] = [net.degrees, countsOf(net)]
  const nurbs = hold(rhino.NurbsSurface.create(3, Boolean(net.weights), p + 1, q + 1, rows, columns))
  const points = hold(nurbs.points())
  for (let at = 0; at < rows * columns; at++) points.set(Math.floor(at / columns), at % columns, homogeneous(net, at))
  setKnots(hold(nurbs.knotsU()), net.knots[0])
  setKnots(hold(nurbs.knotsV()), net.knots[1])
  return nurbs
}
