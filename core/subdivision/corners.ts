import { chordLength } from './average.ts'
import { hasTangent, type Polygon } from './polygon.ts'

const DEGREE = Math.PI / 180
/** A turn past this is a reversal, and a corner whatever its neighbours do. */
const REVERSAL = 155 * DEGREE
const SHARP = 30 * DEGREE
/** The least turn that is a corner, between stretches that are all but straight. */
const SLIGHT = 5 * DEGREE
/** Neighbouring points are corners together only if each turns by this much. */
const SHARP_TOGETHER = 40 * DEGREE
/** No smooth bend is sampled in a row of turns this sharp, as a keyway's are. */
const SQUARE = 62 * DEGREE
/** A corner stands this many times the noise out of the line between its neighbours. */
const ABOVE_NOISE = 7

/**
 * The points where the polygon turns by far more than the curvature on its two sides explains. A tight but smooth bend,
 * such as an airfoil's nose, is told from a corner by the curvature that rises towards it. Points that all turn alike
 * are a coarse smooth curve, a point with a given tangent is no corner, and nor is a turn that `noise` could make.
 */
export function findCorners(polygon: Polygon, noise: number): number[] {
  const { dimension, count, closed, lengths, directions } = polygon
  const wrap = (index: number): number => ((index % count) + count) % count
  const isInner = (index: number): boolean => closed || (index > 0 && index < count - 1)
  const turns = new Float64Array(count)
  for (let index = closed ? 0 : 1; index < polygon.spans; index++) {
    const gap = chordLength(directions, dimension, index === 0 ? count - 1 : index - 1, index)
    turns[index] = 2 * Math.asin(Math.min(1, gap / 2))
  }
  const turnAt = (index: number): number => (isInner(index) ? turns[wrap(index)] : 0)
  const curvatureAt = (index: number): number => (2 * turnAt(index)) / (lengths[wrap(index - 1)] + lengths[wrap(index)])

  /** The part of the turn at `index` that the curvature on one side explains, allowing for its rise. */
  const explained = (index: number, side: number): number | undefined => {
    if (!isInner(index + side)) return undefined
    const near = curvatureAt(index + side)
    if (near === 0) return 0
    const rise = isInner(index + 2 * side) ? Math.min(5, Math.max(1, near / curvatureAt(index + 2 * side))) : 3
    return (near * rise * lengths[wrap(side > 0 ? index : index - 1)]) / 2
  }

  /** What both sides explain, around the points from `first` to `last`. A side that ends is taken to be like the other. */
  const explainedAround = (first: number, last: number): number => {
    const [before, after] = [explained(first, -1), explained(last, 1)]
    return (before ?? after ?? Infinity) + (after ?? before ?? Infinity)
  }

  /** The points on one side crowd so closely that being in line says nothing of the curve beyond them. */
  const isCluster = (index: number, side: number): boolean => {
    const enough = lengths[wrap(side > 0 ? index - 1 : index)] / 100
    let extent = 0
    for (let at = index, steps = 0; steps < 16 && (at === index || isInner(at)); at += side, steps++) {
      const length = lengths[wrap(side > 0 ? at : at - 1)]
      if (steps > 0 && length > 10 * enough) return true
      if ((extent += length) > enough) return false
    }
    return false
  }

  /** The list ends one span away on this side, and the curvature of the other would turn that span by about as much. */
  const bendsOnToEnd = (index: number, side: number): boolean => {
    if (isInner(index + side) || !isInner(index - side)) return false
    const ratio = (curvatureAt(index - side) * lengths[side > 0 ? index : index - 1]) / 2 / turns[index]
    return ratio > 1 / 3 && ratio < 3
  }

  const standsAlone = (index: number): boolean => {
    const turn = turns[index]
    if (turn > REVERSAL) return true
    const beside = Math.max(turnAt(index - 1), turnAt(index + 1))
    // The middle of a fillet of two facets turns by just twice as much as its ends.
    if (turn > SHARP) return turn > (polygon.legacy ? 2 : 2.1) * beside && turn > 3 * explainedAround(index, index)
    if (!polygon.legacy && [-1, 1].some((side) => isCluster(index, side) || bendsOnToEnd(index, side))) return false
    return (
      count > 4 && turn > 20 * Math.max(beside, turnAt(index - 2), turnAt(index + 2), explainedAround(index, index))
    )
  }

  const isCorner = new Uint8Array(count)
  for (let index = 0; index < count; index++) {
    if (turns[index] < SLIGHT) continue
    if (standsAlone(index)) isCorner[index] = 1
    if (turns[index] < SHARP_TOGETHER || turnAt(index - 1) >= SHARP_TOGETHER) continue
    // A chamfer or a blunt end is a row of sharp turns. A long, gentle row needs straight flanks to differ from a coarse bend.
    let [last, least] = [index, turns[index]]
    while (turnAt(last + 1) >= SHARP_TOGETHER) least = Math.min(least, turnAt(++last))
    const flanks = Math.max(explainedAround(index, last), turnAt(index - 1), turnAt(last + 1))
    const isPlain = last === index + 1 || (least > SQUARE && !polygon.legacy)
    if (last === index || least < (isPlain ? 6 : 100) * flanks) continue
    for (let member = index; member <= last; member++) isCorner[wrap(member)] = 1
  }
  const corners: number[] = []
  for (let index = 0; index < count; index++) {
    if (!isCorner[index] || hasTangent(polygon, index)) continue
    const height = (2 * Math.sin(turns[index] / 2)) / (1 / lengths[wrap(index - 1)] + 1 / lengths[index])
    if (height > ABOVE_NOISE * noise) corners.push(index)
  }
  return corners
}
