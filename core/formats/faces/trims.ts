/** The trim of an edge is its image in the parameters of a face. Here it is found by projecting the edge. */
import { interpolated } from '../../brep/edge-curves.ts'
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { bsplineSurface } from '../../geometry/bspline-surface.ts'
import { bsplineCurve } from '../../geometry/bspline.ts'
import { pointAt, spanIndex } from '../../geometry/curve.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import { directions, surfacePoint, type Direction, type Region, type Surface } from '../../geometry/surface.ts'
import { distance, norm, vectorAt, type Vector } from '../../geometry/vector.ts'
import { findFoot, Foot } from '../../measure/surface-foot.ts'
import { surfaceLocator, type SurfaceLocator } from '../../measure/surface-locator.ts'
import { Refusal } from '../../task/refusal.ts'

/** A trim with its edge, on one parameter. One along a pole or a new seam has no edge yet. */
export interface TrimmedEdge {
  trim: BSpline
  curve?: BSpline
}

/** Of a trim, as a share of its own size. */
const ACCURACY = 1e-7
/** An edge farther from the surface than this share of the surface's size does not belong to it. */
const FARTHEST = 0.02
const LEAST_SAMPLES = 24

/** Whether the two edges of a direction nearly meet, beside both the tolerance and the surface between them. */
function isNearlyClosed(surface: Surface, way: Direction, tolerance: number): boolean {
  const pointAcross = (share: number, along: number): Vector => {
    const [u, v] = surface.range.map(([from, to], each) => from + (to - from) * (each === way ? share : along))
    return surfacePoint(surface, u, v)
  }
  const widest = (share: number): number =>
    Math.max(...[0, 0.2, 0.45, 0.7, 1].map((along) => distance(pointAcross(0, along), pointAcross(share, along))))
  return widest(1) <= Math.min(10 * tolerance, 1e-2 * widest(0.5))
}

/** Projects onto one surface. Across a seam the parameter runs on past its range, so that a trim never jumps. */
export class TrimFinder {
  /** The width of the range in each closed direction, and otherwise 0. */
  readonly periods: number[]
  readonly range: Region
  private readonly surface: Surface
  private readonly unrolled: Surface
  private readonly size: number
  private readonly foot = new Foot()
  private readonly starts: { place: number[]; point: Vector }[]
  private locator?: SurfaceLocator

  constructor(
    net: BSplineSurface,
    private readonly tolerance: number,
  ) {
    const surface = (this.surface = bsplineSurface(net))
    const range = (this.range = surface.range)
    const periods = (this.periods = directions.map((way) =>
      surface.closed[way] || isNearlyClosed(surface, way, tolerance) ? range[way][1] - range[way][0] : 0,
    ))
    const wrapped = (t: number, way: Direction): number =>
      periods[way] && (t < range[way][0] || t > range[way][1])
        ? t - periods[way] * Math.floor((t - range[way][0]) / periods[way])
        : t
    const [us, vs] = directions.map((way): [number, number] => [
      range[way][0] - 50 * periods[way],
      range[way][1] + 50 * periods[way],
    ])
    this.unrolled = {
      ...surface,
      range: [us, vs],
      evaluate: (u, v, out) => surface.evaluate(wrapped(u, 0), wrapped(v, 1), out),
    }
    this.size = diagonalOf(boundsOfPoints(net.controlPoints))
    const lines = range.map(([from, to]) =>
      Array.from({ length: 12 }, (_, at) => from + ((to - from) * (at + 0.5)) / 12),
    )
    this.starts = lines[0].flatMap((u) => lines[1].map((v) => ({ place: [u, v], point: surfacePoint(surface, u, v) })))
  }

  /** Whether a parameter hardly moves the point at a place, as at a pole. */
  isIdle([u, v]: ArrayLike<number> & Iterable<number>, way: Direction, error = 0): boolean {
    this.unrolled.evaluate(u, v, this.foot.jet)
    const reach = norm(vectorAt(this.foot.jet, 1 + way)) * (this.range[way][1] - this.range[way][0])
    return (
      reach <
      Math.max(
        30 * Math.min(error, 1e-3 * this.size),
        Math.min(1e-3 * this.size, Math.max(1e-5 * this.size, 20 * this.tolerance)),
      )
    )
  }

  private near(point: Vector, guess: number[]): number[] {
    const { u, v } = findFoot(this.unrolled, point, guess[0], guess[1], this.unrolled.range, this.foot, 1e-16)
    return [u, v]
  }

  /** The foot of a point: from a guess if that leads to the surface, and otherwise from a search of all of it. */
  private place(point: Vector, guess: number[] | undefined, usualGap: number): number[] {
    const nearest = (): number[] =>
      this.starts.reduce((best, each) => (distance(each.point, point) < distance(best.point, point) ? each : best))
        .place
    let found = this.near(point, guess ?? nearest())
    const gap = this.foot.distance
    if (gap > Math.max(this.tolerance, 3 * usualGap)) {
      const { u, v, distance: least } = (this.locator ??= surfaceLocator(this.surface)).nearest(point)
      if (least < 0.5 * gap) found = this.near(point, [u, v])
    }
    if (this.foot.distance > FARTHEST * this.size + this.tolerance)
      throw new Refusal('An edge lies off the surface of its face.')
    return found.map((t, way) =>
      guess && this.periods[way] ? t - this.periods[way] * Math.round((t - guess[way]) / this.periods[way]) : t,
    )
  }

  trimOf(edge: BSpline): TrimmedEdge {
    const curve = bsplineCurve(edge)
    const breaks = Array.from(curve.breaks)
    const parts = Math.max(2, Math.ceil(LEAST_SAMPLES / (breaks.length - 1)))
    const ts = breaks.flatMap((t, at) =>
      at ? Array.from({ length: parts }, (_, part) => t - ((t - breaks[at - 1]) * (parts - 1 - part)) / parts) : [t],
    )
    // From within toward both ends, since a pole at an end tells nothing of the way to go.
    const places: number[][] = []
    const middle = Math.floor(0.45 * ts.length)
    let usualGap = 0
    for (const at of [...ts.keys()].map((step) => (step <= middle ? middle - step : step))) {
      places[at] = this.place(pointAt(curve, ts[at]), places[at > middle ? at - 1 : at + 1], usualGap)
      usualGap = Math.max(usualGap, this.foot.distance)
    }
    const guessAt = (t: number): number[] => {
      const span = spanIndex(ts, t)
      return places[span].map(
        (from, way) => from + ((places[span + 1][way] - from) * (t - ts[span])) / (ts[span + 1] - ts[span]),
      )
    }
    // Toward a pole the idle parameter is lost in the edge's own error, so there it goes straight on.
    const idle = [0, ts.length - 1].flatMap((at) =>
      directions
        .filter((way) => this.isIdle(places[at], way, usualGap))
        .map((way) => {
          const [end, inward] = [ts[at], at ? ts.toReversed() : ts]
          const footAt = (t: number): number[] =>
            this.near(pointAt(curve, t), guessAt((t - inward[1]) * (end - inward[1]) > 0 ? inward[1] : t))
          const trials = [end + 0.1 * (inward[1] - end), ...inward.slice(1, ts.length >> 1)]
          const near = trials.find((t) => !this.isIdle(footAt(t), way, usualGap)) ?? inward[1]
          const closer = footAt(near)[way]
          const [low, high] = this.unrolled.range[way]
          return {
            at,
            way,
            end,
            near,
            closer,
            limit: Math.min(high, Math.max(low, 2 * closer - footAt(2 * near - end)[way])),
          }
        }),
    )
    for (const { at, way, limit } of idle) places[at][way] = limit
    const placeAt = (t: number): Vector => {
      const place = this.near(pointAt(curve, t), guessAt(t))
      for (const { way, end, near, closer, limit } of idle) {
        const share = (t - end) / (near - end)
        if (share < 1) place[way] = limit + share * (closer - limit)
      }
      return [place[0], place[1], 0]
    }
    const trim = interpolated(placeAt, breaks, Math.max(ACCURACY, Math.min(1e-4, (0.1 * usualGap) / this.size)))
    // Where the surface is thinner than the edge's error, feet jump about, and a spline through them overshoots.
    const [tight, loose] = [places.flatMap((place) => [...place, 0]), trim.controlPoints].map(boundsOfPoints)
    if (diagonalOf(loose) < 1.5 * diagonalOf(tight)) return { trim, curve: edge }
    const controlPoints = Float64Array.from(ts.flatMap(placeAt))
    return {
      trim: { ...trim, degree: 1, knots: Float64Array.from([ts[0], ...ts, curve.end]), controlPoints },
      curve: edge,
    }
  }
}
