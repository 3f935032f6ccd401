import { pointAt } from '../../geometry/curve.ts'
import { add, addScaled, cross, distance, dot, norm, normalize, scale, subtract } from '../../geometry/vector.ts'
import type { Vector } from '../../geometry/vector.ts'
import { findMinimum } from '../../numeric/roots.ts'
import { creasesOf, pointsAlong, type Rail } from './rail.ts'
import { eased, retraced, reversedRail, type Anchor } from './rail-parameter.ts'

const SAMPLES = 96

/** Corners of sections that have different numbers of them are joined only within this share of their length. */
const CORNER_REACH = 0.1

const wrap = (share: number): number => share - Math.floor(share)
export const centreOf = (points: Vector[]): Vector => {
  const offset = points.reduce((sum, point) => add(sum, subtract(point, points[0])), [0, 0, 0])
  return addScaled(points[0], offset, 1 / points.length)
}

/**
 * The sections of a loft, each traced so that equal parameters belong together: in one direction, from one seam, and
 * corner to corner. The section with the most corners leads, and each other is matched to its neighbour on that side.
 * Among open sections, a closed one is cut open at the place that suits them. With `keepSeams` each starts where it was
 * drawn to, and only the direction of a closed one may change.
 */
export function alignedSections(sections: Rail[], keepSeams = false): Rail[] {
  const closed = sections.every((section) => section.closed)
  const rank = (section: Rail): number => (section.closed === closed ? section.corners.length : -1)
  const lead = sections.reduce((best, section, at) => (rank(section) > rank(sections[best]) ? at : best), 0)
  const seam = closed && !keepSeams ? (sections[lead].corners[0] ?? 0) : 0
  const aligned: Rail[] = []
  aligned[lead] = retraced(sections[lead], [
    { w: 0, s: seam },
    { w: 1, s: seam + 1 },
  ])
  const marks = [0, ...creasesOf(aligned[lead])]
  const hasCornerSeam = !closed || aligned[lead].corners.length > 0
  for (const step of [-1, 1]) {
    for (let at = lead + step; at >= 0 && at < sections.length; at += step) {
      const [section, neighbour] = [sections[at], aligned[at - step]]
      if (keepSeams)
        aligned[at] = withCornersAt(section.closed ? bestSeam(section, neighbour, true)[0] : section, marks)
      else if (section.closed) aligned[at] = alignClosed(section, neighbour, hasCornerSeam ? marks : [])
      else aligned[at] = alignOpen(section, neighbour, marks)
    }
  }
  return withNosesMatched(aligned)
}

/** How unlike two lists of points are, apart from their position and size. */
function mismatch(a: Vector[], b: Vector[]): number {
  const [centreA, centreB] = [centreOf(a), centreOf(b)]
  let [product, squaresA, squaresB] = [0, 0, 0]
  a.forEach((point, at) => {
    const [p, q] = [subtract(point, centreA), subtract(b[at], centreB)]
    product += dot(p, q)
    squaresA += dot(p, p)
    squaresB += dot(q, q)
  })
  return 1 - product / (Math.sqrt(squaresA) * Math.sqrt(squaresB))
}

function alignOpen(section: Rail, neighbour: Rail, marks: number[]): Rail {
  const [points, target] = [pointsAlong(section, SAMPLES), pointsAlong(neighbour, SAMPLES)]
  return withCornersAt(
    mismatch(points.toReversed(), target) < mismatch(points, target) ? reversedRail(section) : section,
    marks,
  )
}

/** A section from its own start, with its corners brought to the marks. */
function withCornersAt(forward: Rail, marks: number[]): Rail {
  const [corners, goals] = [creasesOf(forward), marks.slice(1)]
  const pairs =
    corners.length === goals.length ? corners.map((s, at) => ({ w: goals[at], s })) : nearPairs(corners, goals)
  return retraced(forward, [{ w: 0, s: 0 }, ...pairs, { w: 1, s: 1 }])
}

/** Joins corners to the goals near them, nearest first, without crossing. */
function nearPairs(corners: number[], goals: number[]): Anchor[] {
  const gap = ({ w, s }: Anchor): number => Math.abs(w - s)
  let next = 0
  const candidates = corners.flatMap((s) => {
    while (next < goals.length && goals[next] < s) next++
    return goals.slice(Math.max(0, next - 2), next + 2).map((w) => ({ w, s }))
  })
  const pairs: Anchor[] = []
  for (const pair of candidates.filter((each) => gap(each) <= CORNER_REACH).sort((a, b) => gap(a) - gap(b))) {
    if (pairs.every(({ w, s }) => (w - pair.w) * (s - pair.s) > 0)) pairs.push(pair)
  }
  return pairs.sort((a, b) => a.w - b.w)
}

function alignClosed(section: Rail, neighbour: Rail, marks: number[]): Rail {
  const [forward, seam] = bestSeam(section, neighbour)
  const { corners } = forward
  let start = seam
  let pairs: Anchor[]
  if (corners.length > 0 && corners.length === marks.length) {
    const shifted = (first: number): Anchor[] =>
      marks.map((w, at) => ({ w, s: corners[(first + at) % corners.length] + (first + at >= corners.length ? 1 : 0) }))
    const slip = (anchors: Anchor[]): number =>
      anchors.reduce((sum, { w, s }) => sum + (wrap(s - w - seam + 0.5) - 0.5) ** 2, 0)
    const slips = corners.map((_, first) => slip(shifted(first)))
    ;[{ s: start }, ...pairs] = shifted(slips.indexOf(Math.min(...slips)))
  } else {
    const gaps = corners.map((s) => Math.abs(wrap(s - seam + 0.5) - 0.5))
    const least = Math.min(...gaps)
    if (marks.length > 0 && least <= CORNER_REACH) start = corners[gaps.indexOf(least)]
    const rest = corners.filter((s) => s !== start).map((s) => wrap(s - start))
    pairs = nearPairs(
      rest.sort((a, b) => a - b),
      marks.slice(1),
    ).map(({ w, s }) => ({ w, s: s + start }))
  }
  return retraced(forward, [{ w: 0, s: start }, ...pairs, { w: 1, s: start + 1 }])
}

/** The section in the direction that suits its neighbour, and the seam from which it lies most like that. */
function bestSeam(section: Rail, neighbour: Rail, isKept = false): [Rail, number] {
  const target = pointsAlong(neighbour, SAMPLES).slice(0, -1)
  const points = pointsAlong(section, SAMPLES).slice(0, -1)
  const travel = normalize(subtract(centreOf(points), centreOf(target)))
  const [own, other] = [points, target].map((loop) => dot(areaNormal(loop), travel))
  // Sections that both face along the loft must wind the same way about it, however far their planes have turned.
  const isPlain = Math.min(Math.abs(own), Math.abs(other)) > 0.3
  const rails = !isPlain ? [section, reversedRail(section)] : own * other > 0 ? [section] : [reversedRail(section)]
  const [best] = rails
    .map((rail) => {
      const loop = pointsAlong(rail, SAMPLES).slice(0, -1)
      const costs = loop
        .slice(0, isKept ? 1 : undefined)
        .map((_, shift) => mismatch([...loop.slice(shift), ...loop.slice(0, shift)], target))
      return { rail, cost: Math.min(...costs), near: costs.indexOf(Math.min(...costs)) / SAMPLES }
    })
    .sort((a, b) => a.cost - b.cost)
  const costAt = (seam: number): number =>
    mismatch(
      target.map((_, at) => pointAt(best.rail, wrap(seam + at / SAMPLES))),
      target,
    )
  const { x, value } = findMinimum(costAt, best.near - 1 / SAMPLES, best.near + 1 / SAMPLES, 30)
  return [best.rail, value < best.cost - 1e-12 ? wrap(x) : best.near]
}

function areaNormal(loop: Vector[]): Vector {
  const arms = loop.map((point) => subtract(point, loop[0]))
  const area = arms.reduce((sum, arm, at) => add(sum, cross(arm, arms[(at + 1) % arms.length])), [0, 0, 0])
  return scale(area, 1 / (norm(area) || 1))
}

/**
 * Airfoils and the like start and end at a tail, with a tight nose about half way round. Equal shares of length would
 * join one nose to a point beside the next, and blunt the surface between, so the noses are brought together.
 */
function withNosesMatched(sections: Rail[]): Rail[] {
  const noses = sections.map((section) => {
    const [first, last] = [pointAt(section, 0), pointAt(section, 1)]
    const tail = addScaled(first, subtract(last, first), 0.5)
    const { x, value } = findMinimum((w) => -distance(pointAt(section, w), tail), 0.35, 0.65)
    const hasTail = section.closed
      ? section.corners.length === 1 && section.corners[0] === 0
      : section.corners.length === 0
    return hasTail && distance(first, last) < -0.2 * value && Math.abs(x - 0.5) < 0.14 ? x : NaN
  })
  if (noses.some(Number.isNaN)) return sections
  return sections.map((section, at) => (at === 0 ? section : eased(section, { w: noses[0], s: noses[at] })))
}
