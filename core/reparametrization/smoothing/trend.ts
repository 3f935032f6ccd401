/** The course of noisy points before any spline is fitted: their gross outliers, and a coarse polygon through the rest. */
import { distanceFromChord } from '../../measure/douglas-peucker.ts'
import { medianOf, roughnessOf } from '../../measure/noise.ts'
import { gapBetween } from '../spline/source-samples.ts'

/** A group of points ends this many times the noise from its first, so that the groups' centres are in order. */
const GROUP_REACH = 8
const WINDOW = 9

export interface Trend {
  /** The centre of each group of consecutive points, and the index of its first point. The last index is the count. */
  centres: Float64Array
  starts: number[]
  /** Each point's place along the polygon of centres, and the length of that. */
  places: Float64Array
  length: number
}

export function trendOf(points: Float64Array, closed: boolean, noise: number): Trend {
  const count = points.length / 3
  const starts = [0]
  for (let index = 1; index < count; index++) {
    const first = starts[starts.length - 1]
    if (index - first > count / 8 || gapBetween(points, 3 * first, points, 3 * index) > GROUP_REACH * noise)
      starts.push(index)
  }
  const groups = starts.push(count) - 1
  const centres = new Float64Array(3 * groups)
  for (let group = 0; group < groups; group++) {
    const [from, to] = [starts[group], starts[group + 1]]
    for (let at = 3 * from; at < 3 * to; at++) centres[3 * group + (at % 3)] += points[at] / (to - from)
  }
  const beside = (group: number): number =>
    3 * (closed ? (group + groups) % groups : Math.min(groups - 1, Math.max(0, group)))
  const places = new Float64Array(count)
  let length = 0
  for (let group = 0; group < groups; group++) {
    const [before, after] = [beside(group - 1), beside(group + 1)]
    const chord = gapBetween(centres, before, centres, after) || Infinity
    for (let index = starts[group]; index < starts[group + 1]; index++) {
      let along = 0
      for (let axis = 0; axis < 3; axis++)
        along +=
          (points[3 * index + axis] - centres[3 * group + axis]) * (centres[after + axis] - centres[before + axis])
      places[index] = length + along / chord
    }
    length += gapBetween(centres, 3 * group, centres, after)
  }
  return { centres, starts, places, length }
}

/** Whether the points around one are far rougher with it than without. Without a corner they would turn more, not less. */
function standsOut(points: Float64Array, index: number, noise: number): boolean {
  const count = points.length / 3
  const heightOf = (at: number, from = at - 1, to = at + 1): number =>
    from >= 0 && to < count ? distanceFromChord(points, at, from, to) : 0
  const height = heightOf(index)
  if (height < 6 * noise) return false
  const [before, after] = [heightOf(index - 1), heightOf(index + 1)]
  const without = heightOf(index - 1, index - 2, index + 1) + heightOf(index + 1, index - 1, index + 2)
  if (height < 1.2 * Math.max(before, after) || without > before + after) return false
  const firstOf = (width: number): number => Math.min(count - width, Math.max(0, index - (width >> 1)))
  const around = (width: number): Float64Array => points.subarray(3 * firstOf(width), 3 * (firstOf(width) + width))
  const others = around(7).filter((_, at) => firstOf(7) + Math.floor(at / 3) !== index)
  const { height: roughness, step } = roughnessOf(others, 3)
  const rest = Math.max(noise, roughness)
  return height > 7 * (rest + step) || roughnessOf(around(5), 3).height > 5 * rest
}

/** Marks the points that stand out alone, or are far from the most central of their neighbours by both noise and spacing. */
export function spikesOf(points: Float64Array, noise: number): Uint8Array {
  const count = points.length / 3
  const spikes = new Uint8Array(count)
  const steps = new Float64Array(count - 1).map((_, index) => gapBetween(points, 3 * index, points, 3 * index + 3))
  for (let index = 0; index < count && count >= 10; index++) if (standsOut(points, index, noise)) spikes[index] = 1
  const nearby = new Float64Array(WINDOW - 1)
  for (let index = 0; index < count && count >= 2 * WINDOW; index++) {
    const first = Math.min(count - WINDOW, Math.max(0, index - (WINDOW >> 1)))
    let [shortest, longest] = [Infinity, 0]
    for (let step = 0; step < WINDOW - 1; step++) {
      shortest = Math.min(shortest, (nearby[step] = steps[first + step]))
      longest = Math.max(longest, nearby[step])
    }
    if (longest < 7 * noise + 2 * shortest) continue
    let [medoid, least] = [index, Infinity]
    for (let one = first; one < first + WINDOW; one++) {
      let sum = 0
      for (let other = first; other < first + WINDOW; other++) sum += gapBetween(points, 3 * one, points, 3 * other)
      if (sum < least) [medoid, least] = [one, sum]
    }
    const reach = 7 * noise + (2 + Math.abs(medoid - index)) * medianOf(nearby)
    if (gapBetween(points, 3 * index, points, 3 * medoid) < reach) continue
    // A point on the way between its neighbours is sparse, not wild.
    const isInner = index > 0 && index < count - 1
    const shortcut = isInner ? gapBetween(points, 3 * index - 3, points, 3 * index + 3) : 0
    const isOnTheWay =
      isInner && Math.min(steps[index - 1], steps[index]) > reach && steps[index - 1] + steps[index] < 1.1 * shortcut
    if (!isOnTheWay) spikes[index] = 1
  }
  return spikes
}

/** The points that are not marked, and their indices. */
export function withoutMarked(points: Float64Array, marks: Uint8Array): { kept: Uint32Array; clean: Float64Array } {
  const kept = new Uint32Array(marks.length).map((_, index) => index).filter((index) => !marks[index])
  if (kept.length === marks.length) return { kept, clean: points }
  return {
    kept,
    clean: new Float64Array(3 * kept.length).map((_, at) => points[3 * kept[Math.floor(at / 3)] + (at % 3)]),
  }
}
