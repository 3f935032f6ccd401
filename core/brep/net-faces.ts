/** A whole B-spline surface as a face, on the plane, quadric or torus that it is, if it is one. CAD programs mate and offset those. */
import { frame, mapPoints } from '../geometry/affine.ts'
import { analyticForm, circleOf, isLine, type Axes } from '../geometry/analytic-form.ts'
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { bsplineSurface } from '../geometry/bspline-surface.ts'
import { netRows } from '../geometry/control-net.ts'
import { pointAt } from '../geometry/curve.ts'
import type { BSpline, BSplineSurface } from '../geometry/shapes.ts'
import { mappedEdgeCurve, type EdgeCurve, type FaceSurface, type Solid } from '../geometry/solid.ts'
import { normalAt, surfacePoint, type Interval, type Region } from '../geometry/surface.ts'
import { cross, dot, scale, vectorAt, type Vector } from '../geometry/vector.ts'
import { edgeCurve, evenly, rangeOf, segment, TURN } from './edge-curves.ts'
import { inverseOf, surfaceOver } from './face-surfaces.ts'
import { looseFace, rectangleSides } from './loose-faces.ts'
import { netRange } from './nets.ts'
import { planeFaces, ringsOf } from './plane-faces.ts'

const frameOf = ({ origin, axis, x }: Axes): number[] => frame(x, cross(axis, x), axis, origin)
const localTo = (axes: number[], point: Vector): Vector =>
  vectorAt(mapPoints(inverseOf(axes), Float64Array.from(point)), 0)

/** The range of angles, each less than half a turn from the last. It is a whole turn exactly, if it is one nearly. */
function sweepOf(angles: number[]): Interval {
  let last = angles[0]
  for (const angle of angles) last = angle + TURN * Math.round((last - angle) / TURN)
  const [low, width] = [Math.min(angles[0], last), Math.abs(last - angles[0])]
  return [low, low + (Math.abs(width - TURN) < 1e-8 ? TURN : width)]
}

/** A spline as the line or the arc that it is, if it is one. Its parameter may change. */
export function simplestCurve(spline: BSpline): EdgeCurve {
  const { controlPoints } = spline
  if (isLine(spline)) return segment(controlPoints, controlPoints.subarray(-3), rangeOf(spline))
  const circle = circleOf(spline)
  if (!circle) return spline
  const { origin, axis, x, radius } = circle
  const angles = evenly(rangeOf(spline), 16)
    .map((t) => localTo(frameOf(circle), pointAt(edgeCurve(spline), t)))
    .map(([a, b]) => Math.atan2(b, a))
  const [from, to] = sweepOf(angles)
  return { type: 'conic', centre: origin, x: scale(x, radius), y: scale(cross(axis, x), radius), range: [0, to - from] }
}

export const netRegion = (net: BSplineSurface): Region => [netRange(net, 0), netRange(net, 1)]

function turnedForm(
  net: BSplineSurface,
  form: Exclude<ReturnType<typeof analyticForm>, undefined | { type: 'plane' }>,
): [FaceSurface, Region] {
  const [axes, whole] = [frameOf(form), bsplineSurface(net)]
  const [us, vs] = whole.range.map((range) => evenly(range, 16))
  const lines = [us.map((u) => surfacePoint(whole, u, vs[7])), vs.map((v) => surfacePoint(whole, us[7], v))].map(
    (line) => line.map((point) => localTo(axes, point)),
  )
  const spread = (line: Vector[]): number =>
    diagonalOf(boundsOfPoints(line.flatMap(([x, y, z]) => [Math.hypot(x, y), 0, z])))
  const [around, meridian] = lines.sort((a, b) => spread(a) - spread(b))
  const turn = sweepOf(around.map(([x, y]) => Math.atan2(y, x)))
  if ('major' in form || form.type === 'sphere') {
    const [major, minor] = 'major' in form ? [form.major, form.minor] : [0, form.radius]
    return [
      { type: 'torus', frame: axes, major, minor },
      [turn, sweepOf(meridian.map(([x, y, z]) => Math.atan2(z, Math.hypot(x, y) - major)))],
    ]
  }
  const angle = form.type === 'cone' ? form.angle : 0
  const [low, high] = [meridian[0], meridian[16]].map(([, , z]) => z / Math.cos(angle)).sort((a, b) => a - b)
  return [{ type: 'cone', frame: axes, radius: form.radius, angle }, [turn, [low, high]]]
}

/** For a net whose rows along u are arcs about one axis. */
function revolvedForm(net: BSplineSurface): [FaceSurface, Region] | undefined {
  const sizeOf = ({ controlPoints }: BSpline): number => diagonalOf(boundsOfPoints(controlPoints))
  const arc = simplestCurve(netRows(net, 0).reduce((widest, row) => (sizeOf(row) > sizeOf(widest) ? row : widest)))
  if (arc.type !== 'conic') return undefined
  const radius = Math.hypot(...arc.x)
  const [x, y] = [scale(arc.x, 1 / radius), scale(arc.y, 1 / radius)]
  const axes = frame(x, y, cross(x, y), arc.centre)
  const [first] = netRows(net, 1)
  const profile = first.weights?.some((weight, _, all) => weight !== all[0])
    ? simplestCurve(first)
    : { ...first, weights: undefined }
  return [
    { type: 'revolution', frame: axes, profile: mappedEdgeCurve(profile, inverseOf(axes)) },
    [arc.range, rangeOf(profile)],
  ]
}

/** It faces as the net does. `gap` is the length of a side that is a pole. */
export function netFace(net: BSplineSurface, gap: number, isRevolved = false): Solid {
  const sides = rectangleSides(net, netRegion(net), gap)
  const form = analyticForm(net)
  const [u, v] = netRegion(net).map(([from, to]) => (from + to) / 2)
  const normal = normalAt(bsplineSurface(net), u, v)
  const facing = (face: Solid, reversed: boolean): Solid => ({ ...face, faces: [{ ...face.faces[0], reversed }] })
  if (form?.type === 'plane') {
    // The seam of a disc or a ring is no edge of a plane.
    const { closed } = bsplineSurface(net)
    const curves = sides.flatMap(({ curve }, side) =>
      curve && !closed[1 - (side % 2)] ? [simplestCurve(curve as BSpline)] : [],
    )
    const [face, ...others] = planeFaces(ringsOf(curves, gap), gap) ?? []
    if (face && others.length === 0)
      return facing(
        face,
        dot(
          normalAt(
            surfaceOver(face.faces[0].surface, [
              [0, 1],
              [0, 1],
            ]),
            0,
            0,
          ),
          normal,
        ) < 0,
      )
  }
  const turned = form && form.type !== 'plane' ? turnedForm(net, form) : isRevolved && revolvedForm(net)
  if (!turned) return looseFace(net, [sides])
  return facing(looseFace(turned[0], [rectangleSides(...turned, gap)]), form?.isReversed ?? false)
}
