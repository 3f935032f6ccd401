/** Gaps in measured points. Least squares has nothing to hold a spline there, so each is bridged by a line. */
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { angleBetween, distance, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { jointsOf, type Draft } from '../spline/draft.ts'
import { gapBetween } from '../spline/source-samples.ts'
import { courseOf, foundCorners, pointsIn, rangesBetween, type Corner, type Settings } from './noisy-corners.ts'

/** The steps on each side with which a step is compared. */
const BESIDE = 4
/** A step is long from this many times the longest of those, if it is a visible share of the size; or from its square. */
const LONG = 4
const VISIBLE = 1 / 20
/** The most by which a side may turn from a long step, and still lead across it. */
const MOST_TURN = 0.5

/** The rows of long steps between dense points, each as the points on its two sides. */
function longSteps(points: Float64Array, closed: boolean): Corner[] {
  const count = points.length / 3
  const visible = VISIBLE * diagonalOf(boundsOfPoints(points))
  const steps = new Float64Array(closed ? count : count - 1).map((_, index) =>
    gapBetween(points, 3 * index, points, 3 * ((index + 1) % count)),
  )
  const longestFrom = (first: number): number => {
    let longest = 0
    for (let at = first; at < first + BESIDE; at++) longest = Math.max(longest, steps[(at + count) % count])
    return longest
  }
  // Readings that repeat while an instrument stands still say nothing of the spacing.
  const isLong = (step: number, beside: number): boolean =>
    beside > 0 && step > LONG * beside * (step > visible ? 1 : LONG)
  const found: Corner[] = []
  for (let before = closed ? 0 : BESIDE; before < steps.length && count > 3 * BESIDE; before++) {
    const behind = longestFrom(before - BESIDE)
    let shortest = Infinity
    for (let after = before + 1; after <= before + BESIDE && (closed || after + BESIDE < count); after++) {
      shortest = Math.min(shortest, steps[(after - 1) % count])
      if (!isLong(shortest, behind)) break
      const advance = gapBetween(points, 3 * before, points, 3 * (after % count))
      if (!isLong(Math.min(shortest, advance), longestFrom(after))) continue
      found.push({ point: vectorAt(points, before), before, after })
      break
    }
  }
  return found
}

/** The ends of the line from one side to the next, unless both head across the step with spans as long as it is. */
function bridgeBetween(arriving: Draft, leaving: Draft): Vector[] {
  const last = arriving.points.length / 3 - 1
  const [from, to] = [vectorAt(arriving.points, last), vectorAt(leaving.points, 0)]
  const headings = [subtract(from, vectorAt(arriving.points, last - 1)), subtract(vectorAt(leaving.points, 1), to)]
  const [before, after] = [jointsOf(arriving), jointsOf(leaving)]
  const leadsAcross =
    distance(from, to) < Math.min(before.at(-1)! - before.at(-2)!, after[1] - after[0]) &&
    headings.every((heading) => angleBetween(heading, subtract(to, from)) < MOST_TURN)
  return leadsAcross ? [] : [from, to]
}

/** The corners of the points, with two for each gap. `gaps` are the indices of the points before those. */
export function cornersAndGaps(
  points: Float64Array,
  closed: boolean,
  settings: Settings,
): { corners: Corner[]; gaps: number[] } {
  const long = longSteps(points, closed)
  if (long.length === 0) return { corners: foundCorners(points, closed, settings), gaps: [] }
  const sides = rangesBetween(long, points.length / 3, closed).map(([from, to]) => {
    const inner = foundCorners(pointsIn(points, [from, to]), false, settings).map(({ point, before, after }) => ({
      point,
      before: before + from,
      after: after + from,
    }))
    const head = courseOf(points, [from, inner[0]?.before ?? to], settings).draft
    return { inner, head, tail: inner.length > 0 ? courseOf(points, [inner.at(-1)!.after, to], settings).draft : head }
  })
  const [corners, gaps]: [Corner[], number[]] = [closed ? [] : [...sides[0].inner], []]
  long.forEach((step, index) => {
    const [before, after] = closed ? [sides.at(index - 1)!, sides[index]] : [sides[index], sides[index + 1]]
    const ends = bridgeBetween(before.tail, after.head)
    if (ends.length > 0) {
      gaps.push(step.before)
      corners.push({ point: ends[0], before: step.before, after: step.before + 1 })
      for (let lone = step.before + 1; lone < step.after; lone++)
        corners.push({ point: vectorAt(points, lone % (points.length / 3)), before: lone - 1, after: lone + 1 })
      corners.push({ point: ends[1], before: step.after - 1, after: step.after })
    }
    corners.push(...after.inner)
  })
  return { corners, gaps }
}
