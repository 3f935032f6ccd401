/**
 * The images of a curve under a map that gives each point none, one or several, as a projection onto a surface does.
 * The curve is halved until neighbours have as many images, and straight lines between them are close enough.
 */
import { findChains } from '../geometry/chains.ts'
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { pointAt, type Curve } from '../geometry/curve.ts'
import { distance, normalize, subtract, type Vector } from '../geometry/vector.ts'
import { chordOf, distanceFromSegment, piecesOf } from '../measure/curve-pieces.ts'
import { Refusal } from '../task/refusal.ts'
import type { Caster } from './rays.ts'

export interface Shadow {
  /** A closed list does not repeat its first point. */
  points: Float64Array
  closed: boolean
  /** How far the polyline through them was found to be from the image. */
  sag: number
}

interface Station {
  t: number
  point: Vector
  images: Vector[]
}

const MOST_STATIONS = 300_000

function stationsAlong(curve: Curve, spacing: number): number[] {
  const pieces = piecesOf(curve)
  const { parameters } = pieces
  const total = pieces.bulges.reduce((sum, _, at) => sum + chordOf(pieces, at), 0)
  const inside = Array.from(pieces.bulges).flatMap((_, at) => {
    const steps = Math.ceil(chordOf(pieces, at) / Math.max(spacing, total / 20_000)) || 1
    return Array.from(
      { length: steps },
      (_, step) => parameters[at] + ((parameters[at + 1] - parameters[at]) * step) / steps,
    )
  })
  return [...inside, curve.end]
}

/** Polylines within `sag` of the images of a curve on a target of a given size. */
export function shadowsOf(curve: Curve, cast: Caster, size: number, sag: number): Shadow[] {
  // By a silhouette the image moves as the square root of the point.
  const finest = Math.max(sag ** 2 / size / 16, 4 * piecesOf(curve).rounding)
  const runs: Vector[][] = []
  let open: Vector[][] = []
  let [worst, budget] = [0, MOST_STATIONS]
  function stationAt(t: number): Station {
    if (budget-- === 0) {
      throw new Refusal(
        `Its image needs more than the limit of ${MOST_STATIONS} points. Use a larger tolerance or another direction.`,
      )
    }
    return { t, point: pointAt(curve, t), images: cast(pointAt(curve, t)) }
  }
  function begin({ images }: Station): void {
    open = images.map((image) => [image])
    runs.push(...open)
  }
  function errorAt(a: Station, b: Station, { images }: Station): number {
    if (a.images.length !== images.length || b.images.length !== images.length) return Infinity
    return images.reduce((most, image, at) => {
      const [offset, chord] = [subtract(image, a.images[at]), subtract(b.images[at], a.images[at])]
      // An image that has hardly moved may be about to jump.
      const isCentral = Math.min(...[a, b].map((end) => distance(image, end.images[at]))) >= Math.hypot(...chord) / 20
      return Math.max(most, isCentral ? distanceFromSegment(...offset, ...chord) : Math.hypot(...chord))
    }, 0)
  }
  function follow(a: Station, b: Station, middle = stationAt((a.t + b.t) / 2)): void {
    const quarters = [stationAt((a.t + middle.t) / 2), stationAt((middle.t + b.t) / 2)]
    const error = Math.max(errorAt(a, middle, quarters[0]), errorAt(middle, b, quarters[1]))
    if (error <= sag && errorAt(a, b, middle) <= 4 * sag) {
      worst = Math.max(worst, error / 2)
      open.forEach((run, at) => run.push(...[quarters[0], middle, quarters[1], b].map(({ images }) => images[at])))
    } else if (distance(a.point, b.point) <= finest || quarters[0].t === a.t || quarters[1].t === b.t) begin(b)
    else {
      follow(a, middle, quarters[0])
      follow(middle, b, quarters[1])
    }
  }
  const stations = stationsAlong(curve, Math.min(size, piecesOf(curve).size) / 24).map(stationAt)
  begin(stations[0])
  stations.slice(1).forEach((station, at) => follow(stations[at], station))

  const reach = Math.max(4 * sag, 40 * Math.sqrt(finest * size))
  return joined(
    runs.filter((run) => diagonalOf(boundsOfPoints(run.flat())) > reach),
    reach,
  ).map((shadow) => ({ ...shadow, sag: worst }))
}

/** Runs end where the number of images changes, and go on where their ends meet. */
function joined(runs: Vector[][], gap: number): Omit<Shadow, 'sag'>[] {
  const ends = runs.flatMap((run) => [run, run.toReversed()])
  const heading = (run: Vector[]): Vector =>
    normalize(subtract(run[0], run.find((point) => distance(point, run[0]) > gap / 2) ?? run[1]))
  const points = Float64Array.from(ends.flatMap((run) => run[0]))
  const { chains } = findChains(
    { points, directions: Float64Array.from(ends.flatMap(heading)), mayClose: runs.map(() => true) },
    gap,
  )
  return chains.map(({ links, closed }) => {
    const all = links.flatMap(({ piece, reversed }) => ends[2 * piece + Number(reversed)])
    const distinct = all.filter(
      (point, at) => (at === 0 && !closed) || distance(point, all.at(at - 1) as Vector) > 1e-6 * gap,
    )
    return { points: Float64Array.from(distinct.flat()), closed }
  })
}
