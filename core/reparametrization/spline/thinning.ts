/** Which of very many points bound their band, so that a spline near those is near all. */
import { cross, normalize, perpendicular, subtract, vectorAt } from '../../geometry/vector.ts'
import { distanceFromChord } from '../../measure/douglas-peucker.ts'
import { gapBetween } from './source-samples.ts'

/** Shorter lists are fitted whole. */
const FEWEST_DENSE_POINTS = 2000
/** The share of the tolerance by which a stretch of points may bow, and still count as straight. */
const BOW = 1 / 60
const PARTS = 4
/** Cosines and sines round a half turn. A plane list needs only the one in its plane. */
const SIDES = [0, 1, 2, 3].map((step) => [Math.cos((Math.PI * step) / 4), Math.sin((Math.PI * step) / 4)])

/** Whether the polygon of the points stands for their curve: between points, that leaves it by noise alone, or by little. */
export function isDense(points: Float64Array, noise: number, tolerance: number): boolean {
  const count = points.length / 3
  if (count < FEWEST_DENSE_POINTS) return false
  let before = 0
  for (let index = 1; index + 1 < count; index++) {
    // Both ends of a span turn where it is curved; one alone is a corner, or the start of a line or gap.
    const [back, ahead] = [
      gapBetween(points, 3 * index - 3, points, 3 * index),
      gapBetween(points, 3 * index, points, 3 * index + 3),
    ]
    const height = distanceFromChord(points, index, index - 1, index + 1)
    const turn = Math.max(0, height - 6 * noise) * (1 / back + 1 / ahead)
    if ((Math.min(before, turn) * back) / 8 > BOW * tolerance + 2 * noise) return false
    before = turn
  }
  return true
}

/** Marks the points that stand farthest out on each side of each straight stretch. */
export function markExtremes(points: Float64Array, noise: number, tolerance: number, chosen: Uint8Array): void {
  const centres = new Float64Array(3 * PARTS)
  const isFlat = points.every((value, at) => at % 3 < 2 || value === points[2])
  const mark = (from: number, to: number): void => {
    const count = to - from
    if (count < 2 * PARTS) return void chosen.fill(1, from, to)
    centres.fill(0)
    for (let part = 0; part < PARTS; part++) {
      const [first, end] = [from + Math.floor((count * part) / PARTS), from + Math.floor((count * (part + 1)) / PARTS)]
      for (let axis = 0; axis < 3; axis++) {
        let sum = 0
        for (let at = 3 * first + axis; at < 3 * end; at += 3) sum += points[at] - points[3 * from + axis]
        centres[3 * part + axis] = sum / (end - first)
      }
    }
    const bow = 2 * Math.max(distanceFromChord(centres, 1, 0, 3), distanceFromChord(centres, 2, 0, 3))
    const along = normalize(subtract(vectorAt(centres, 3), vectorAt(centres, 0)))
    const across = isFlat ? [-along[1], along[0], 0] : perpendicular(along)
    const third = cross(along, across)
    const extremes: number[] = []
    let isStraight = bow < BOW * tolerance + (14 * noise) / Math.sqrt(count) && gapBetween(centres, 0, centres, 9) > 0
    for (const [cos, sin] of isFlat ? SIDES.slice(0, 1) : SIDES) {
      if (!isStraight) break
      const [x, y, z] = across.map((value, axis) => cos * value + sin * third[axis])
      let [low, high, lowest, highest] = [Infinity, -Infinity, from, from]
      for (let index = from, at = 3 * from; index < to; index++, at += 3) {
        const height =
          x * (points[at] - points[3 * from]) +
          y * (points[at + 1] - points[3 * from + 1]) +
          z * (points[at + 2] - points[3 * from + 2])
        if (height < low) [low, lowest] = [height, index]
        if (height > high) [high, highest] = [height, index]
      }
      extremes.push(lowest, highest)
      // Where the band is nearly as wide as the tolerance allows, the spline must weave, and any point may bind it.
      isStraight = high - low < Math.min(1.7 * tolerance, 2 * BOW * tolerance + 10 * noise)
    }
    if (isStraight) for (const index of noise > BOW * tolerance ? extremes : [from, to - 1]) chosen[index] = 1
    else for (const half of [0, 1]) mark(half ? from + (count >> 1) : from, half ? to : from + (count >> 1))
  }
  const count = points.length / 3
  const stretches = 128
  for (let index = 0; index < stretches; index++)
    mark(Math.floor((count * index) / stretches), Math.floor((count * (index + 1)) / stretches))
  chosen[0] = chosen[count - 1] = 1
}
