/** The corners of noisy points, and the stretches between them. */
import { bsplineCurve, polyline } from '../../geometry/bspline.ts'
import {
  addScaled,
  angleBetween,
  distance,
  dot,
  normalize,
  subtract,
  vectorAt,
  type Vector,
} from '../../geometry/vector.ts'
import { cornersAtScale } from '../../measure/corners.ts'
import { distanceFromChord } from '../../measure/douglas-peucker.ts'
import { spansOf } from '../spline/draft.ts'
import { smoothStretch, type Smoothed, type Stretch } from './choose-knots.ts'
import { priceOf } from './lighten.ts'
import { trendOf } from './trend.ts'

/** A corner, and the points `before` and `after` it from which its two sides start. */
export interface Corner {
  point: Vector
  before: number
  after: number
}

export type Settings = Omit<Stretch, 'points' | 'periodic' | 'pins'>

/** A lesser turn, between sides of no more points than this, may be a bend that the points are too sparse to show. */
const SURE_TURN = 0.7
const MOST_DOUBTED = 2000

/** The ranges of points between corners. On a closed list the last passes the count. */
export function rangesBetween(corners: Corner[], count: number, closed: boolean): [number, number][] {
  const ends = [
    ...corners.map(({ before }) => before),
    closed && corners.length > 0 ? corners[0].before + count : count - 1,
  ]
  const starts = corners.map(({ after }) => after)
  if (closed && corners.length > 0) return starts.map((start, index) => [start, ends[index + 1]])
  return [0, ...starts].map((start, index) => [start, ends[index]])
}

export function pointsIn(
  points: Float64Array,
  [from, to]: [number, number],
  first: number[] = [],
  last: number[] = [],
): Float64Array {
  const out = new Float64Array(first.length + 3 * (to + 1 - from) + last.length)
  out.set(first)
  for (let at = 3 * from, slot = first.length; at < 3 * to + 3; at++)
    out[slot++] = points[(at + points.length) % points.length]
  out.set(last, out.length - last.length)
  return out
}

/** A rough spline with free ends through a range of the points. */
export function courseOf(points: Float64Array, range: [number, number], settings: Settings): Smoothed {
  const free = { ...settings, segments: undefined, tolerance: undefined, isRough: true }
  return smoothStretch({ ...free, points: pointsIn(points, range), periodic: false, pins: [false, false] }, () => {})
}

/** Whether the two sides explain their points better than one smooth spline does, by the criterion that chooses knots. */
function paysForItself(points: Float64Array, corner: Corner, sides: Smoothed[], settings: Settings): boolean {
  const [before, after] = sides.map(({ weights }) => weights.length)
  if (before + after > MOST_DOUBTED) return true
  const whole = courseOf(points, [corner.before + 1 - before, corner.after - 1 + after], settings)
  const rms = Math.sqrt((before * sides[0].rms ** 2 + after * sides[1].rms ** 2) / (before + after))
  const added = spansOf(sides[0].draft) + spansOf(sides[1].draft) + settings.degree - 1 - spansOf(whole.draft)
  return 2 * (before + after) * Math.log(whole.rms / rms) > priceOf(before + after) * added
}

/** The sharp turns of the points' trend. Each is put where the splines of its two sides meet, if they meet at an angle. */
export function foundCorners(points: Float64Array, closed: boolean, settings: Settings): Corner[] {
  const { noise, floor } = settings
  const count = points.length / 3
  const { centres, starts } = trendOf(points, closed, noise)
  if (count < 12) return []
  // Sparse points turn at every step. A corner must stand out from that as well as from the noise.
  const heights = new Float64Array(Math.max(0, starts.length - 3)).map((_, group) =>
    distanceFromChord(centres, group + 1, group, group + 2),
  )
  const scale = Math.max(8 * noise, 8 * floor, (heights.sort()[Math.floor(0.8 * heights.length)] ?? 0) / 2)
  let last = closed ? -Infinity : 0
  const rough = cornersAtScale(bsplineCurve(polyline(centres, closed)), scale).flatMap((place): Corner[] => {
    const group = Math.round(place) % (starts.length - 1)
    const [before, after] = [starts[group] - 1, starts[group + 1]]
    if (before < last + 1 || (!closed && after > count - 2)) return []
    last = after
    return [{ point: vectorAt(centres, group), before, after }]
  })
  if (closed && rough.length > 0 && last + 1 > rough[0].before + count) rough.pop()
  if (rough.length === 0) return []
  const sides = rangesBetween(rough, count, closed).map((range) => courseOf(points, range, settings))
  return rough.flatMap((corner, index) => {
    const pair = closed ? [sides.at(index - 1)!, sides[index]] : [sides[index], sides[index + 1]]
    const [arriving, leaving] = pair.map(({ draft }) => draft.points)
    const [end, start] = [vectorAt(arriving, arriving.length / 3 - 1), vectorAt(leaving, 0)]
    const into = normalize(subtract(end, vectorAt(arriving, arriving.length / 3 - 2)))
    const out = normalize(subtract(vectorAt(leaving, 1), start))
    const [gap, cosine] = [subtract(start, end), dot(into, out)]
    const ahead = (dot(gap, into) - cosine * dot(gap, out)) / (1 - cosine * cosine)
    const behind = (dot(gap, out) - cosine * dot(gap, into)) / (1 - cosine * cosine)
    const meeting = addScaled(end, into, ahead).map(
      (value, axis) => (value + start[axis] - behind * out[axis]) / 2,
    ) as Vector
    const turn = angleBetween(into, out)
    if (turn < 0.1 || (turn < SURE_TURN && !paysForItself(points, corner, pair, settings))) return []
    const isNear = distance(meeting, corner.point) < distance(start, end) + 4 * noise
    const point = isNear ? meeting : corner.point
    // The points nearer to the corner than the noise could belong to either side.
    let [before, after] = [corner.before, corner.after]
    const along = (at: number, direction: Vector): number =>
      dot(subtract(vectorAt(points, (at + count) % count), point), direction)
    while (before + 1 < after && -along(before + 1, into) > Math.max(along(before + 1, out), 0) + 2 * noise) before++
    while (after - 1 > before && along(after - 1, out) > Math.max(-along(after - 1, into), 0) + 2 * noise) after--
    return [{ point, before, after }]
  })
}
