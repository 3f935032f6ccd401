import { Refusal } from '../task/refusal.ts'
import type { Task } from '../task/task.ts'
import { chordLength } from './average.ts'

/** Points of any dimension from 2 up, as flat arrays. */
export interface PointList {
  dimension: number
  points: Float64Array
  /** One for each point, of any length. A zero vector is estimated, as both tangents are at a corner. */
  tangents?: Float64Array
  /** Whether the last point joins the first, which it need not repeat. */
  closed?: boolean
  /** Indices of the corners. Absent, they are found among the points that have no tangent. */
  corners?: readonly number[]
  /** Read as projects of format 1 were: by centred stencils alone, with no regard to long spans or noise. */
  legacy?: boolean
}

/** A checked point list in which no point repeats the one before. Span i joins points i and i + 1. */
export interface Polygon extends PointList {
  closed: boolean
  count: number
  spans: number
  /** The diagonal of the bounding box. */
  size: number
  /** The error that double precision alone leaves in a coordinate. */
  rounding: number
  lengths: Float64Array
  /** The unit direction of each span. */
  directions: Float64Array
  /** For each given point, its index here. Absent if no point was dropped. */
  indexOfGiven?: Uint32Array
}

/** A point's place in the given list, counted from 1, for messages. */
export function numberOf({ indexOfGiven }: Polygon, index: number): number {
  return (indexOfGiven ? indexOfGiven.indexOf(index) : index) + 1
}

export function hasTangent({ dimension, tangents }: PointList, index: number): boolean {
  for (let axis = 0; tangents && axis < dimension; axis++) if (tangents[dimension * index + axis] !== 0) return true
  return false
}

function check({ dimension, points, tangents, corners }: PointList): void {
  if (!Number.isInteger(dimension) || dimension < 2) {
    throw new Refusal(`The dimension must be a whole number from 2 up; it is ${dimension}.`)
  }
  const count = points.length / dimension
  if (!Number.isInteger(count)) {
    throw new Refusal(`${points.length} numbers do not make whole points of dimension ${dimension}. Complete the last.`)
  }
  if (tangents && tangents.length !== points.length) {
    throw new Refusal(`There are ${count} points and ${tangents.length / dimension} tangents. Give one each, or none.`)
  }
  for (let at = 0; at < points.length; at++) {
    if (Math.abs(points[at]) < 1e150 && (!tangents || Math.abs(tangents[at]) < 1e150)) continue
    const place = Math.floor(at / dimension) + 1
    throw new Refusal(`Point ${place} or its tangent is not a finite number below 1e150. Correct or remove it.`)
  }
  const stray = corners?.find((index) => !Number.isInteger(index) || index < 0 || index >= count)
  if (stray !== undefined) throw new Refusal(`Corner ${stray} is not a point's index. Use 0 to ${count - 1}.`)
}

function extentOf({ dimension, points }: PointList): { size: number; rounding: number } {
  let squared = 0
  let largest = 0
  for (let axis = 0; axis < dimension; axis++) {
    let low = Infinity
    let high = -Infinity
    for (let at = axis; at < points.length; at += dimension) {
      if (points[at] < low) low = points[at]
      if (points[at] > high) high = points[at]
    }
    squared += (high - low) ** 2
    largest = Math.max(largest, -low, high)
  }
  const size = Math.sqrt(squared)
  return { size, rounding: Number.EPSILON * Math.max(size, largest) }
}

function withoutRepeats(list: PointList, gap: number, task: Task): PointList & { indexOfGiven?: Uint32Array } {
  const { dimension, points, tangents, closed, corners } = list
  const count = points.length / dimension
  const indexOfGiven = new Uint32Array(count)
  let [kept, last, firstRepeat] = [Math.min(count, 1), 0, 0]
  for (let index = 1; index < count; index++) {
    if (chordLength(points, dimension, last, index) > gap) {
      kept++
      last = index
    } else firstRepeat ||= index
    indexOfGiven[index] = kept - 1
  }
  const repeats = count - kept
  if (closed && kept > 1 && chordLength(points, dimension, last, 0) <= gap) {
    indexOfGiven.fill(0, last)
    kept--
  }
  if (kept < 2) throw new Refusal(`A curve needs two distinct points, and this list has ${kept}. Add points.`)
  if (kept === count) return list
  if (repeats > 0) {
    const which = repeats === 1 ? 'a repeated point:' : `${repeats} repeated points; the first is`
    task.warn(`Dropped ${which} point ${firstRepeat + 1}.`)
  }
  const distinct = {
    points: new Float64Array(dimension * kept),
    tangents: tangents && new Float64Array(dimension * kept),
  }
  for (let index = count - 1; index >= 0; index--) {
    const isGiven = hasTangent(list, index)
    for (let axis = 0; axis < dimension; axis++) {
      const [from, to] = [dimension * index + axis, dimension * indexOfGiven[index] + axis]
      distinct.points[to] = points[from]
      if (isGiven) distinct.tangents![to] = tangents![from]
    }
  }
  return { ...list, ...distinct, indexOfGiven, corners: corners?.map((index) => indexOfGiven[index]) }
}

/** Checks a point list, and drops repeated points with a warning. */
export function polygonOf(given: PointList, task: Task): Polygon {
  check(given)
  const { size, rounding } = extentOf(given)
  const list = withoutRepeats(given, 4 * rounding, task)
  const { dimension, points, closed = false } = list
  const count = points.length / dimension
  const spans = closed ? count : count - 1
  const lengths = new Float64Array(spans)
  const directions = new Float64Array(dimension * spans)
  for (let span = 0; span < spans; span++) {
    const next = span + 1 === count ? 0 : span + 1
    const length = (lengths[span] = chordLength(points, dimension, span, next))
    for (let axis = 0; axis < dimension; axis++) {
      directions[dimension * span + axis] = (points[dimension * next + axis] - points[dimension * span + axis]) / length
    }
  }
  return { ...list, closed, count, spans, size, rounding, lengths, directions }
}
