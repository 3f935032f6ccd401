/** The interpolatory schemes, which refine each span by itself: IHB, equation (3.1), and Merrien's. */
import type { Task } from '../task/task.ts'
import {
  chordLength,
  emptySequence,
  normalizeAt,
  writeMidpoint,
  type Average,
  type HermiteSequence,
} from './average.ts'
import { loadSpan, type HermitePolygon } from './hermite-polygon.ts'
import { hasTangent } from './polygon.ts'

export interface RefinedSequence extends HermiteSequence {
  corners: number[]
}

/** Stretches of at most this many spans are finished one at a time, while they are in the cache. */
const BLOCK = 256

/** With θ0² + θ1² below this, the series in `insertInSpace` are exact to rounding. */
const NEARLY_STRAIGHT = 4e-4
/** With half of it below this, the handles are a third of the chord to rounding. */
const STRAIGHT = 1e-8

/**
 * `writeMidpoint` between every two samples `step` apart, unrolled for space, where nearly all the time goes. After a
 * few levels every span is nearly straight, and short series take the place of roots and divisions.
 */
function insertInSpace(data: HermiteSequence, from: number, to: number, step: number): void {
  const { points, tangents } = data
  const stride = 3 * step
  for (let a = 3 * from, end = 3 * to; a < end; a += stride) {
    const b = a + stride
    const middle = a + (stride >> 1)
    const px = points[a]
    const py = points[a + 1]
    const pz = points[a + 2]
    const x = points[b] - px
    const y = points[b + 1] - py
    const z = points[b + 2] - pz
    const ax = tangents[a]
    const ay = tangents[a + 1]
    const az = tangents[a + 2]
    const bx = tangents[b]
    const by = tangents[b + 1]
    const bz = tangents[b + 2]
    const square = x * x + y * y + z * z
    const along = 0.5 * (x * (ax + bx) + y * (ay + by) + z * (az + bz))
    if (along > 0 && square - along * along < STRAIGHT * square) {
      const eighth = 0.125 * along
      points[middle] = px + (0.5 * x + eighth * (ax - bx))
      points[middle + 1] = py + (0.5 * y + eighth * (ay - by))
      points[middle + 2] = pz + (0.5 * z + eighth * (az - bz))
      const weight = 1.5 / along
      const vx = weight * x - 0.25 * (ax + bx)
      const vy = weight * y - 0.25 * (ay + by)
      const vz = weight * z - 0.25 * (az + bz)
      const scale = 1.5 - 0.5 * (vx * vx + vy * vy + vz * vz)
      tangents[middle] = vx * scale
      tangents[middle + 1] = vy * scale
      tangents[middle + 2] = vz * scale
      continue
    }
    const chord = Math.sqrt(square)
    const inverse = 1 / chord
    const ux = x * inverse
    const uy = y * inverse
    const uz = z * inverse
    const first = (ax - ux) * (ax - ux) + (ay - uy) * (ay - uy) + (az - uz) * (az - uz)
    const second = (bx - ux) * (bx - ux) + (by - uy) * (by - uy) + (bz - uz) * (bz - uz)
    const isNearlyStraight = first + second < NEARLY_STRAIGHT
    // Half the handle, over the chord.
    let ratio: number
    if (isNearlyStraight) {
      const sineSquared =
        (first + second + 2 * Math.sqrt(first * second)) / 16 + ((first - second) * (first - second)) / 256
      ratio = (1 + sineSquared * (1 + sineSquared)) * (1 / 6)
    } else if (first + second < 3) {
      ratio = 4 / (3 * (4 + Math.sqrt((4 - first) * (4 - second)) - Math.sqrt(first * second)))
    } else {
      writeMidpoint(data, a / 3, b / 3, data, middle / 3)
      continue
    }
    const bulge = 0.75 * ratio * chord
    points[middle] = px + (0.5 * x + bulge * (ax - bx))
    points[middle + 1] = py + (0.5 * y + bulge * (ay - by))
    points[middle + 2] = pz + (0.5 * z + bulge * (az - bz))
    const vx = ux - ratio * (ax + bx)
    const vy = uy - ratio * (ay + by)
    const vz = uz - ratio * (az + bz)
    const squared = vx * vx + vy * vy + vz * vz
    const lack = 1 - 2.25 * squared
    const scale = isNearlyStraight ? 1.5 + lack * (0.75 + lack * (0.5625 + lack * 0.46875)) : 1 / Math.sqrt(squared)
    tangents[middle] = vx * scale
    tangents[middle + 1] = vy * scale
    tangents[middle + 2] = vz * scale
  }
}

/** Fills the places between two samples that are `width` apart, a power of two, by IHB. */
export function fillSpan(data: HermiteSequence, from: number, width: number, average: Average): void {
  if (width > BLOCK) {
    writeMidpoint(data, from, from + width, data, from + (width >> 1), average)
    fillSpan(data, from, width >> 1, average)
    return fillSpan(data, from + (width >> 1), width >> 1, average)
  }
  for (let step = width; step > 1; step >>= 1) {
    if (data.dimension === 3 && average === 'bezier') insertInSpace(data, from, from + width, step)
    else
      for (let at = from; at < from + width; at += step)
        writeMidpoint(data, at, at + step, data, at + (step >> 1), average)
  }
}

function bySpans(
  data: HermitePolygon,
  levels: number,
  task: Task,
  fill: (out: HermiteSequence, from: number, width: number, span: number) => void,
): RefinedSequence {
  const { dimension, polygon } = data
  const width = 1 << levels
  const out = emptySequence(dimension, polygon.spans * width + 1)
  for (let span = 0; span < polygon.spans; span++) {
    loadSpan(data, span, out, span * width, (span + 1) * width)
    fill(out, span * width, width, span)
    if ((span * width) % 65536 === 0) task.progress(span / polygon.spans)
  }
  const length = out.points.length - (polygon.closed ? dimension : 0)
  const corners = data.corners.map((index) => index * width)
  return { dimension, points: out.points.subarray(0, length), tangents: out.tangents.subarray(0, length), corners }
}

export function refineIhb(data: HermitePolygon, levels: number, average: Average, task: Task): RefinedSequence {
  return bySpans(data, levels, task, (out, from, width) => fillSpan(out, from, width, average))
}

/**
 * Merrien's linear scheme, whose limit on each span is the cubic Hermite interpolant; so that is evaluated. A given
 * tangent keeps its length. An estimated one is as long as the mean of the chords that it serves.
 */
export function refineMerrien(data: HermitePolygon, levels: number, task: Task): RefinedSequence {
  const { dimension, polygon } = data
  const { count, closed, lengths } = polygon
  const corners = new Set(data.corners)
  const speedAt = (index: number, span: number): number => {
    if (corners.has(index)) return lengths[span]
    if (hasTangent(polygon, index))
      return Math.hypot(...polygon.tangents!.subarray(dimension * index, dimension * (index + 1)))
    return closed || (index > 0 && index < count - 1)
      ? (lengths[(index + count - 1) % count] + lengths[index]) / 2
      : lengths[span]
  }
  return bySpans(data, levels, task, ({ points, tangents }, from, width, span) => {
    const [leaving, arriving] = [speedAt(span, span), speedAt((span + 1) % count, span)]
    for (let step = 1; step < width; step++) {
      const t = step / width
      const s = 1 - t
      for (let axis = 0, a = dimension * from, b = dimension * (from + width); axis < dimension; axis++, a++, b++) {
        const chord = points[b] - points[a]
        const v0 = leaving * tangents[a]
        const v1 = arriving * tangents[b]
        points[a + dimension * step] = points[a] + (t * t * (3 - 2 * t) * chord + t * s * (s * v0 - t * v1))
        tangents[a + dimension * step] = 6 * t * s * chord + s * (1 - 3 * t) * v0 + t * (3 * t - 2) * v1
      }
      if (normalizeAt(tangents, dimension, from + step) > 0) continue
      // The cubic stops here; the chord's direction stands in.
      const chord = chordLength(points, dimension, from, from + width)
      for (let at = dimension * from; at < dimension * (from + 1); at++) {
        tangents[at + dimension * step] = (points[at + dimension * width] - points[at]) / chord
      }
    }
  })
}
