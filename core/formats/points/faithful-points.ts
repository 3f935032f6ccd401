/** The points to write for a curve, so that the smooth curve that they are read back as stays within a tolerance too. */
import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { pointAt, type Curve } from '../../geometry/curve.ts'
import type { CurveShape, Samples } from '../../geometry/shapes.ts'
import { bsplineCurve, polyline } from '../../geometry/bspline.ts'
import { curveDeviation } from '../../measure/curve-distance.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { flatten } from '../../measure/flatten.ts'
import { pointDistances } from '../../measure/point-distances.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { chordLength, emptySequence, handleLength } from '../../subdivision/average.ts'
import { hermitePolygon, loadSpan, type HermitePolygon } from '../../subdivision/hermite-polygon.ts'
import { limitCurve, limitPath } from '../../subdivision/limit-curve.ts'
import { bezierPathCurve } from '../../geometry/bezier-path.ts'
import { silentTask } from '../../task/task.ts'
import { defaultTolerances } from '../approximate.ts'
import { checkLimit, limits } from '../limits.ts'
import { isAirfoilOutline } from './airfoil.ts'

export interface WrittenPoints extends Pick<Samples, 'points' | 'closed' | 'tangents'> {
  deviation: number
}

/** The corners that a reader will take for these points, if it does not look for them. */
export type KnownCorners = (points: Float64Array, closed: boolean) => number[] | undefined

const MOST_ROUNDS = 40
const SHARES = [0.2, 0.35, 0.5, 0.65, 0.8]

const cornersIfAirfoil: KnownCorners = (points, closed) => {
  const rows = closed ? polyline(points, true).controlPoints : points
  return isAirfoilOutline(rows, false) ? (closed ? [0] : []) : undefined
}

const hermiteOf = (samples: Samples): HermitePolygon =>
  hermitePolygon({ ...samples, dimension: 3 }, 'five-point', silentTask)

/** A bound on the distance between two readings of the same points. */
function disagreement(one: HermitePolygon, other: HermitePolygon): number {
  const { spans, count, lengths } = one.polygon
  const gap = (a: Float64Array, b: Float64Array, at: number): number =>
    Math.sqrt((a[at] - b[at]) ** 2 + (a[at + 1] - b[at + 1]) ** 2 + (a[at + 2] - b[at + 2]) ** 2)
  let largest = 0
  for (let span = 0; span < spans; span++) {
    const turns =
      gap(one.tangents, other.tangents, 3 * span) + gap(one.arrivals, other.arrivals, 3 * ((span + 1) % count))
    largest = Math.max(largest, (lengths[span] * turns) / 3)
  }
  return largest
}

/** For each span of a reading, how far its cubic strays from the curve. */
function straysOf(data: HermitePolygon, curve: Curve): Float64Array {
  const { spans } = data.polygon
  const pair = emptySequence(3, 2)
  const probes = new Float64Array(3 * SHARES.length * spans)
  for (let span = 0, at = 0; span < spans; span++) {
    loadSpan(data, span, pair, 0, 1)
    const [handle, { points, tangents }] = [handleLength(pair, 0, 1), pair]
    for (const t of SHARES) {
      for (let axis = 0; axis < 3; axis++) {
        const lean = 3 * handle * t * (1 - t) * ((1 - t) * tangents[axis] - t * tangents[3 + axis])
        probes[at++] = points[axis] + t * t * (3 - 2 * t) * (points[3 + axis] - points[axis]) + lean
      }
    }
  }
  const distances = pointDistances(curve, probes)
  return new Float64Array(spans).map((_, span) =>
    Math.max(...distances.subarray(SHARES.length * span, SHARES.length * (span + 1))),
  )
}

/**
 * A point list keeps its points, and any other curve gets those of a polyline within the tolerance. Spans are then
 * halved wherever reading them back would stray. `holdsTangents` says that the file has columns for a list's tangents.
 */
export function faithfulPoints(
  shape: CurveShape,
  asked: number | undefined,
  holdsTangents: boolean,
  knownCorners = cornersIfAirfoil,
): WrittenPoints {
  const { closed } = shape.type === 'samples' ? shape : curveOf(shape)
  const readBack = (points: Float64Array, tangents?: Float64Array): Samples => ({
    type: 'samples',
    closed,
    points,
    tangents,
    corners: tangents ? undefined : knownCorners(points, closed),
  })
  const bounds = shape.type === 'samples' ? boundsOfPoints(shape.points) : curveBounds(curveOf(shape))
  const tolerance = Math.max(asked ?? defaultTolerances.polyline * diagonalOf(bounds), 64 * roundingLevel(bounds))
  if (shape.type === 'samples') {
    const tangents = holdsTangents ? shape.tangents?.slice() : undefined
    // A point with a tangent is never read as a corner.
    for (const corner of shape.corners ?? []) tangents?.fill(0, 3 * corner, 3 * corner + 3)
    const back = readBack(shape.points, tangents)
    const isSame = !shape.legacy && String(shape.corners) === String(back.corners) && !!shape.tangents === !!tangents
    const deviation = isSame || diagonalOf(bounds) === 0 ? 0 : disagreement(hermiteOf(shape), hermiteOf(back))
    const isPlain = asked === undefined && !shape.corners && !shape.tangents
    if (deviation <= tolerance || isPlain)
      return {
        points: shape.points,
        closed,
        tangents,
        deviation: deviation > 64 * roundingLevel(bounds) ? deviation : 0,
      }
  }
  const through = shape.type === 'samples' ? limitCurve(shape) : undefined
  const curve = through ?? curveOf(shape)
  let parameters = Array.from(through?.parameters ?? flatten(curve, tolerance, 1).parameters)
  for (let round = 0, aim = 0.8 * tolerance; ; round++) {
    const all = new Float64Array(3 * parameters.length)
    parameters.forEach((t, index) => all.set(pointAt(curve, t), 3 * index))
    const moves = (index: number): boolean =>
      index === 0 || chordLength(all, 3, index - 1, index) > 16 * roundingLevel(bounds)
    parameters = parameters.filter((_, index) => moves(index))
    const distinct = all.filter((_, at) => moves(Math.floor(at / 3)))
    if (parameters.length < 2) return { points: all.subarray(0, 6), closed: false, deviation: 0 }
    const points = closed ? distinct.subarray(0, -3) : distinct
    const strays = straysOf(hermiteOf(readBack(points)), curve)
    const isTooFew = closed && points.length < 9
    if (round === MOST_ROUNDS || !(isTooFew || strays.some((stray) => stray > aim))) {
      const smooth = bezierPathCurve(limitPath(readBack(points), tolerance / 1000))
      const readings = through ? [smooth] : [smooth, bsplineCurve(polyline(points, closed))]
      const deviation = Math.max(...readings.map((reading) => curveDeviation(curve, reading).distance))
      if (deviation <= tolerance || round === MOST_ROUNDS)
        return { points, closed, deviation: deviation > 64 * roundingLevel(bounds) ? deviation : 0 }
      aim /= 2
    }
    parameters = parameters.flatMap((t, span) =>
      strays[span] > aim || (isTooFew && span < strays.length) ? [t, (t + parameters[span + 1]) / 2] : t,
    )
    checkLimit('A point file within this tolerance', parameters.length, limits.pathPoints, 'points')
  }
}
