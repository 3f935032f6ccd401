/**
 * Places on shapes that outlast a change of shape. On a curve a place is so many spans along, of so many in all, and so
 * a corner stays that corner. On a surface it is the shares of the two parameters.
 */
import { osculatingCircle, stretchesOf } from '../../curve-tools/stretches.ts'
import { pointAt, spanIndex, type Curve } from '../../geometry/curve.ts'
import { isCurve, type CurveShape, type SurfaceShape } from '../../geometry/shapes.ts'
import { surfacePoint } from '../../geometry/surface.ts'
import { distance, type Vector } from '../../geometry/vector.ts'
import { curveLocator } from '../../measure/curve-distance.ts'
import { piecesOf } from '../../measure/curve-pieces.ts'
import { surfaceLocator } from '../../measure/surface-locator.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { surfaceOf } from '../../sources/surface-of.ts'

type Anchorable = CurveShape | SurfaceShape

export interface Anchoring {
  point: Vector
  /** Absent for a centre that is no arc's. */
  place?: number[]
  /** Of curvature, where a curve has one. */
  centre?: Vector
}

function placeOf({ breaks }: Curve, t: number): number[] {
  const span = spanIndex(breaks, t)
  return [span + (t - breaks[span]) / (breaks[span + 1] - breaks[span]), breaks.length - 1]
}

function parameterOf({ breaks }: Curve, [along, count]: number[]): number {
  const spans = breaks.length - 1
  const scaled = Math.max(0, Math.min(spans, count === spans ? along : (along / count) * spans || 0))
  const span = Math.min(spans - 1, Math.floor(scaled))
  return scaled === spans ? breaks[spans] : breaks[span] + (scaled - span) * (breaks[span + 1] - breaks[span])
}

function onCurve(shape: CurveShape, t: number): Anchoring {
  const curve = curveOf(shape)
  return { point: pointAt(curve, t), place: placeOf(curve, t), centre: osculatingCircle(curve, t)?.centre }
}

/** The place nearest to a point; or with `isCentre`, a place on the arc that has that centre. */
export function anchorOn({
  shape,
  point,
  isCentre,
}: {
  shape: Anchorable
  point: Vector
  isCentre?: boolean
}): Anchoring {
  if (!isCurve(shape)) {
    const surface = surfaceOf(shape)
    const { u, v, point: foot } = surfaceLocator(surface).nearest(point)
    return { point: foot, place: surface.range.map(([from, to], at) => ([u, v][at] - from) / (to - from)) }
  }
  if (!isCentre) return onCurve(shape, curveLocator(curveOf(shape)).nearest(point).t)
  const { size, rounding } = piecesOf(curveOf(shape))
  const arc = stretchesOf(shape).find(
    ({ circle }) => circle && distance(circle.centre, point) <= 1e-9 * size + 100 * rounding,
  )
  return arc ? onCurve(shape, (arc.from + arc.to) / 2) : { point }
}

/** Where places are now. */
export function anchorsAt({ anchors }: { anchors: { shape: Anchorable; place: number[] }[] }): Anchoring[] {
  return anchors.map(({ shape, place }) => {
    if (isCurve(shape)) return onCurve(shape, parameterOf(curveOf(shape), place))
    const surface = surfaceOf(shape)
    const [u, v] = surface.range.map(([from, to], at) => from + Math.max(0, Math.min(1, place[at])) * (to - from))
    return { point: surfacePoint(surface, u, v), place }
  })
}
