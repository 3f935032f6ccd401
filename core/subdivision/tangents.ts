import { chordLength, normalizeAt } from './average.ts'
import type { Polygon } from './polygon.ts'

export type TangentRule = 'five-point' | 'three-point'

/** Writes the unit tangent at a point, from at most `behind` points before it and `ahead` after it. */
export type TangentEstimator = (index: number, behind: number, ahead: number, out: Float64Array) => void

/** The most by which a stencil may magnify errors in its chords. Even spacing gives 1.7 inside and 15 at an end. */
const MOST_GAIN = { inside: 8, end: 60 }
/** Where that is exceeded, each chord must be this many times the one before, among so many neighbours. */
const SPREAD = 1.2
const FARTHEST_STEP = 16

/**
 * The five-point rule takes the unit chords from a point to four neighbours as a function of signed chord length, and
 * interpolates them to length 0. Two chords give the tangent of the circle through three points. The other two are
 * trusted only as far as they add no wiggle; either way, circles are exact. The three-point rule is Remark 4.1.
 */
export function tangentEstimator(polygon: Polygon, rule: TangentRule): TangentEstimator {
  const { dimension, points, count, lengths, directions } = polygon
  const chords = new Float64Array(4 * dimension)
  const nodes = new Float64Array(4)
  const higher = new Float64Array(dimension)
  const wrap = (index: number): number => (index < 0 ? index + count : index >= count ? index - count : index)

  function readChord(slot: number, index: number, offset: number): void {
    const other = wrap(index + offset)
    const length = chordLength(points, dimension, index, other)
    const node = (nodes[slot] = offset < 0 ? -length : length)
    for (let axis = 0; axis < dimension; axis++) {
      const difference = points[dimension * other + axis] - points[dimension * index + axis]
      chords[dimension * slot + axis] = length > 0 ? difference / node : 0
    }
  }

  function gapTo(slot: number, vector: Float64Array): number {
    let squared = 0
    for (let axis = 0; axis < dimension; axis++) squared += (chords[dimension * slot + axis] - vector[axis]) ** 2
    return Math.sqrt(squared)
  }

  function combine(first: number, second: number, out: Float64Array): number {
    for (let axis = 0; axis < dimension; axis++) out[axis] = first * chords[axis] + second * chords[dimension + axis]
    return normalizeAt(out, dimension)
  }

  function insideTangent(out: Float64Array): void {
    const weight = nodes[0] / (nodes[0] - nodes[1])
    const angle = rule === 'three-point' ? 2 * Math.asin(Math.min(1, chordLength(chords, dimension, 0, 1) / 2)) : 0
    const length =
      angle > 1e-8
        ? combine(Math.sin((1 - weight) * angle) / angle, Math.sin(weight * angle) / angle, out)
        : combine(1 - weight, weight, out)
    if (length > 1e-12 && chordLength(chords, dimension, 0, 1) < 2 - 1e-14) return
    // An exact reversal that is not to be a corner has no plane of its own to turn in.
    const least = Math.abs(chords[0]) > 0.7 ? 1 : 0
    for (let axis = 0; axis < dimension; axis++) out[axis] = (axis === least ? 1 : 0) - chords[least] * chords[axis]
    normalizeAt(out, dimension)
  }

  /** Returns false if the circle would leave backwards, which is the start of a loop, and so was not followed. */
  function endTangent(out: Float64Array): boolean {
    combine(Math.abs(nodes[1]), -Math.abs(nodes[0]), out)
    let along = 0
    for (let axis = 0; axis < dimension; axis++) along += out[axis] * chords[axis]
    if (along > 0) return true
    for (let axis = 0; axis < dimension; axis++) out[axis] -= 2 * along * chords[axis]
    if (normalizeAt(out, dimension) === 0) combine(1, 0, out)
    return false
  }

  /** Lagrange interpolation of the chords to length 0. Returns the sum of the weights' magnitudes. */
  function interpolate(size: number): number {
    let gain = 0
    for (let axis = 0; axis < dimension; axis++) higher[axis] = 0
    for (let slot = 0; slot < size; slot++) {
      let weight = 1
      for (let other = 0; other < size; other++)
        if (other !== slot) weight *= nodes[other] / (nodes[other] - nodes[slot])
      for (let axis = 0; axis < dimension; axis++) higher[axis] += weight * chords[dimension * slot + axis]
      gain += Math.abs(weight)
    }
    return normalizeAt(higher, dimension) > 0 ? gain : Infinity
  }

  /** Where the two neighbours turn opposite ways, the lesser turn: there a tangent may leave the wedge of its chords. */
  function inflectionAt(index: number): number {
    const [a, b, c, d] = [wrap(index - 2), wrap(index - 1), index, wrap(index + 1)]
    let product = 0
    for (let axis = 0; axis < dimension; axis++) {
      product +=
        (directions[dimension * b + axis] - directions[dimension * a + axis]) *
        (directions[dimension * d + axis] - directions[dimension * c + axis])
    }
    if (product >= 0) return 0
    const shorter = Math.min(lengths[b], lengths[c])
    const before = chordLength(directions, dimension, a, b) / (lengths[a] + lengths[b])
    const after = chordLength(directions, dimension, c, d) / (lengths[c] + lengths[d])
    return 2 * shorter * Math.min(before, after)
  }

  /** Whether the three spans on one side of a point are in line, compared with the turn at the point. */
  function isStraight(index: number, side: number, turn: number): boolean {
    const near = side < 0 ? index - 1 : index
    const limit = 1e-3 * turn
    return (
      chordLength(directions, dimension, wrap(near), wrap(near + side)) < limit &&
      chordLength(directions, dimension, wrap(near), wrap(near + 2 * side)) < limit
    )
  }

  /** Where a straight stretch runs into a bend, the tangent is the stretch's, which then stays straight. */
  function followsLine(index: number, behind: number, ahead: number, out: Float64Array): boolean {
    const turn = chordLength(chords, dimension, 0, 1)
    if (turn > 1) return false
    const before = behind > 2 && isStraight(index, -1, turn)
    if (before === (ahead > 2 && isStraight(index, 1, turn))) return false
    combine(before ? 1 : 0, before ? 0 : 1, out)
    return true
  }

  /** Adds the next nearest chords to the first two, and interpolates. Returns the gain. */
  function nearestStencil(index: number, behind: number, ahead: number): number {
    const isEnd = behind === 0 || ahead === 0
    const size = Math.min(4, behind + ahead)
    const back = Math.min(behind, Math.max(2, size - ahead))
    let slot = 2
    for (let direction = -1; direction <= 1; direction += 2) {
      let reached = Math.abs(nodes[isEnd || direction > 0 ? 1 : 0])
      for (let step = isEnd ? 3 : 2; step <= (direction < 0 ? back : size - back); step++) {
        readChord(slot, index, direction * step)
        if (Math.abs(nodes[slot]) <= reached) return Infinity
        reached = Math.abs(nodes[slot++])
      }
    }
    return interpolate(size)
  }

  /** The same, passing over points that crowd the one before them: a cluster counts once. */
  function spreadStencil(index: number, behind: number, ahead: number): number {
    const isEnd = behind === 0 || ahead === 0
    let slot = isEnd ? 1 : 2
    for (let direction = -1; direction <= 1; direction += 2) {
      let reached = Math.abs(nodes[isEnd || direction < 0 ? 0 : 1])
      const last = isEnd || direction > 0 ? 4 : ahead > 1 ? 3 : 4
      for (let step = 2; step <= Math.min(FARTHEST_STEP, direction < 0 ? behind : ahead) && slot < last; step++) {
        readChord(slot, index, direction * step)
        if (Math.abs(nodes[slot]) < 0.99 * reached) break
        if (Math.abs(nodes[slot]) > SPREAD * reached) reached = Math.abs(nodes[slot++])
      }
    }
    return slot > 2 ? interpolate(slot) : Infinity
  }

  return (index, behind, ahead, out) => {
    const isEnd = behind === 0 || ahead === 0
    const side = ahead === 0 ? -1 : 1
    readChord(0, index, isEnd ? side : -1)
    if (behind + ahead === 1) return void combine(1, 0, out)
    readChord(1, index, isEnd ? 2 * side : 1)
    if (!isEnd && rule === 'five-point' && followsLine(index, behind, ahead, out)) return
    if (!isEnd) insideTangent(out)
    else if (!endTangent(out)) return
    if (rule === 'three-point' || behind + ahead === 2 || (isEnd && Math.abs(nodes[1]) <= Math.abs(nodes[0]))) return
    const gain = nearestStencil(index, behind, ahead)
    const mostGain = isEnd ? MOST_GAIN.end : MOST_GAIN.inside
    if (!(gain < mostGain) && (polygon.legacy || !(spreadStencil(index, behind, ahead) < mostGain))) return

    let squared = 0
    for (let axis = 0; axis < dimension; axis++) squared += (higher[axis] - out[axis]) ** 2
    const correction = Math.sqrt(squared)
    let allowed = 0.75 * (isEnd ? gapTo(0, out) : Math.min(gapTo(0, out), gapTo(1, out)))
    if (correction > allowed && behind > 1 && ahead > 1) allowed += 0.5 * inflectionAt(index)
    const share = correction > allowed ? allowed / correction : 1
    for (let axis = 0; axis < dimension; axis++) out[axis] += share * (higher[axis] - out[axis])
    normalizeAt(out, dimension)
  }
}
