import { evaluateCubic } from '../geometry/bezier-path.ts'
import { add, addScaled, angleBetween, distance, dot, normalize, scale } from '../geometry/vector.ts'
import { subtract, vectorAt, type Vector } from '../geometry/vector.ts'

/** A point of a curve, with its tangent line on either side: a unit vector of either sign, or zero if unknown. */
export interface Station {
  point: Vector
  before: Vector
  after: Vector
}

/** Finds the point of the curve near a guess, no farther than `reach` from it. */
export type Projection = (guess: Vector, reach: number) => Station

/** A smaller jump of the tangent, in radians, is smoothed over. */
const KINK = 1e-3
const MOST_DEPTH = 60
const jet = new Float64Array(9)

/** A tangent line as a direction along a chord; the chord's own where it is unknown or far off. */
function along(tangent: Vector, from: Station, to: Station): Vector {
  const chord = normalize(subtract(to.point, from.point))
  const agreement = dot(tangent, chord)
  return Math.abs(agreement) < 0.5 ? chord : scale(tangent, Math.sign(agreement))
}

/** The cubic between two stations, with the handles that suit a circular arc. */
function cubicBetween(from: Station, to: Station): Float64Array {
  const [start, end] = [along(from.after, from, to), along(to.before, from, to)]
  const handle = distance(from.point, to.point) / (3 * Math.cos(angleBetween(start, end) / 4) ** 2)
  const inner = [addScaled(from.point, start, handle), addScaled(to.point, end, -handle)]
  return Float64Array.from([from.point, ...inner, to.point].flat())
}

function distanceToCubic(cubic: Float64Array, point: Vector): number {
  const chord = subtract(vectorAt(cubic, 3), cubic)
  let t = dot(subtract(point, cubic), chord) / dot(chord, chord) || 0
  let least = Infinity
  for (let step = 0; step < 5; step++) {
    t = Math.min(1, Math.max(0, t))
    evaluateCubic(cubic, 0, t, jet)
    const velocity = vectorAt(jet, 1)
    least = Math.min(least, distance(point, jet))
    t += dot(subtract(point, jet), velocity) / dot(velocity, velocity) || 0
  }
  return least
}

/** Gives a station one tangent where its two hardly differ. */
function smoothed(station: Station): Station {
  const after = scale(station.after, dot(station.before, station.after) < 0 ? -1 : 1)
  if (angleBetween(station.before, after) > KINK) return station
  const tangent = normalize(add(station.before, after))
  return { point: station.point, before: tangent, after: tangent }
}

/**
 * Cubics along a curve that is known at its stations and can be found between them. A run of stations is halved until
 * one cubic passes within the tolerance of them all, and of enough further points to see all of it.
 */
export function cubicChain(
  stations: Station[],
  project: Projection,
  tolerance: number,
): { segments: Float64Array; deviation: number } {
  const cubics: Float64Array[] = []
  let deviation = 0
  let budget = 200_000 + 16 * stations.length

  function filled(run: Station[], spacing: number): Station[] {
    return run.flatMap((from, index) => {
      const gap = index + 1 < run.length ? distance(from.point, run[index + 1].point) : 0
      if (gap <= spacing || budget-- <= 0) return [from]
      evaluateCubic(cubicBetween(from, run[index + 1]), 0, 0.5, jet)
      return [from, project(vectorAt(jet, 0), gap / 2)]
    })
  }

  function cover(given: Station[], depth: number): void {
    const [from, to] = [given[0], given[given.length - 1]]
    const cubic = cubicBetween(from, to)
    const errorAt = (run: Station[]): number =>
      run.reduce((most, { point }) => Math.max(most, distanceToCubic(cubic, point)), 0)
    const chord = distance(from.point, to.point)
    let run = given
    for (let pass = 0; pass < 3 && errorAt(run) <= tolerance; pass++) run = filled(run, chord / 6)
    const error = errorAt(run)
    // The margin is for the peak of the error, which lies between the points where it is measured.
    if (error <= 0.8 * tolerance || depth >= MOST_DEPTH || run.length === 2) {
      if (chord > 0) cubics.push(cubic)
      deviation = Math.max(deviation, error)
      return
    }
    const lengths = [0]
    for (let at = 1; at < run.length; at++) lengths.push(lengths[at - 1] + distance(run[at - 1].point, run[at].point))
    const half = lengths[run.length - 1] / 2
    let middle = 1
    while (middle < run.length - 2 && lengths[middle] + lengths[middle + 1] < 2 * half) middle++
    cover(run.slice(0, middle + 1), depth + 1)
    cover(run.slice(middle), depth + 1)
  }

  const smooth = stations.map(smoothed)
  for (let start = 0, end = 1; end < smooth.length; end++) {
    if (end < smooth.length - 1 && smooth[end].before === smooth[end].after) continue
    cover(smooth.slice(start, end + 1), 0)
    start = end
  }
  const segments = new Float64Array(12 * cubics.length)
  cubics.forEach((cubic, index) => segments.set(cubic, 12 * index))
  return { segments, deviation }
}
