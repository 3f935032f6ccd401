/** The rigid best fit from any pose: many rough poses are settled on few points, and the best few on more. */
import { compose, frame, mapPoints, type Affine } from '../../geometry/affine.ts'
import type { Cloud, Mesh } from '../../geometry/shapes.ts'
import { cross, scale, vectorAt, type Vector } from '../../geometry/vector.ts'
import { sidedLocator } from '../../mesh/sided-distance.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { Locate } from '../farthest/target.ts'
import { firmness, medianWithin, settle, type Settled } from './closest-points.ts'
import { intoFrame, votedPoses } from './pair-features.ts'
import { cloudSurfels, fewer, principalFrame, spacingFor, surfelLocator, surfelsOf, thinned } from './surfels.ts'

export interface BestFit {
  /** The rigid motion that takes the moving shape to its place. */
  pose: Affine
  /** Over the part that overlaps, or over the whole if less than a fiftieth does. */
  rms: number
  /** The share of the moving shape that lies on the fixed one. */
  overlap: number
  /** The rms distance of the moving shape's points from their centre, and its ratio to that of the fixed shape. */
  radius: number
  sizeRatio: number
  /** The shape can slide or turn on the fixed one, fits it as well in another place, or overlaps it in part and differs there. */
  doubt?: 'slides' | 'other-pose' | 'loose'
}

/** Below this share of overlap, the figures are of the whole. */
export const LEAST_OVERLAP = 0.02

const SURFELS = 30_000
const WARY = 0.02
const FINALISTS = 18
/** A cylinder of 32 sides holds a turn about its axis a little less firmly than this. */
const LEAST_FIRMNESS = 0.004

const shift = ([x, y, z]: Vector): Affine => [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z]

/** A point this near the fixed shape, as a share of the size, is either on it or at odds with it. */
const NEAR = 0.1
const AT_ODDS = 3

/**
 * The mean of the squared distances, each as a share of `reach` and at most 1. A point that passes close by costs more
 * than one that does not overlap at all, so that a small true overlap beats a large loose one.
 */
const costOf = ({ distances }: Settled, reach: number, size: number): number =>
  distances.reduce((sum, each) => sum + (each < reach ? (each / reach) ** 2 : each < NEAR * size ? AT_ODDS : 1), 0) /
  distances.length

/** The 24 poses that lay the principal axes of one shape along those of another. */
function principalPoses(ours: ReturnType<typeof principalFrame>, theirs: ReturnType<typeof principalFrame>): Affine[] {
  const ways = theirs.axes.flatMap((axis) => [axis, scale(axis, -1)])
  return ways.flatMap((x, i) =>
    ways.flatMap((y, j) =>
      i >> 1 === j >> 1 ? [] : [compose(frame(x, y, cross(x, y), theirs.centre), intoFrame(ours.axes, [0, 0, 0]))],
    ),
  )
}

/**
 * Fits a mesh or cloud to another, by distance from the fixed one where they overlap. If the fixed mesh stands for a
 * smooth shape, `exact` finds feet on that.
 */
export function bestFit(moving: Mesh | Cloud, fixed: Mesh | Cloud, task: Task, exact?: Locate): BestFit {
  task.progress(0, 'Searching for the pose')
  const [given, target] = [surfelsOf(moving, SURFELS), surfelsOf(fixed, SURFELS)]
  const [ours, theirs] = [given, target].map(({ points }, side) => {
    const spread = points.length >= 9 ? principalFrame(points) : undefined
    if (spread && spread.variances[1] > 1e-14 * spread.variances[2]) return spread
    throw new Refusal(
      `The ${side ? 'fixed' : 'moving'} shape has no area, or its points lie on a line, so it has no one pose. Choose another.`,
    )
  })
  const [radius, theirRadius] = [ours, theirs].map(({ variances }) =>
    Math.sqrt(variances[0] + variances[1] + variances[2]),
  )
  const size = Math.min(radius, theirRadius)
  // Poses act on points about the moving shape's centre.
  const centring = shift(scale(ours.centre, -1))
  const points = mapPoints(centring, given.points)
  const spacings = (count: number): number[] => [points, target.points].map((each) => spacingFor(each, count))
  const spacing = Math.max(Math.min(...spacings(350)), ...spacings(4000))
  const marks = fewer(points, 40)
  const apart = (a: Affine, b: Affine): number => {
    const [here, there] = [mapPoints(a, marks), mapPoints(b, marks)]
    return Math.sqrt(here.reduce((sum, value, at) => sum + (value - there[at]) ** 2, 0) / (marks.length / 3))
  }
  const distinct = <Entry extends { pose: Affine }>(entries: Entry[], gap: number, most: number): Entry[] =>
    entries.reduce<Entry[]>(
      (kept, entry) =>
        kept.length < most && kept.every(({ pose }) => apart(pose, entry.pose) > gap) ? [...kept, entry] : kept,
      [],
    )

  const start = shift(ours.centre)
  const voted = votedPoses({ points, patchAt: given.patchAt }, target, spacing)
  const starts = [start, shift(theirs.centre), ...principalPoses(ours, theirs), ...voted]
  const even = Float64Array.from(thinned(points, spacing / 2).flatMap((index) => vectorAt(points, index)))
  const [sparse, rough] = [
    fewer(even, Math.round(160 * Math.min(6, Math.max(1, radius / theirRadius) ** 2))),
    surfelLocator(target),
  ]
  const tried = distinct(
    starts.map((pose) => ({ pose })),
    spacing / 2,
    Infinity,
  ).map(({ pose }, index, all) => {
    task.progress(0.2 + (0.3 * index) / all.length, 'Trying poses')
    const settled = settle(sparse, radius, rough, pose, { steps: 10, reach: 2.5 * spacing, least: 0.2 * spacing })
    return { ...settled, cost: costOf(settled, 0.2 * spacing, size) }
  })
  const ranked = distinct(
    [...tried].sort((a, b) => a.cost - b.cost),
    0.1 * size,
    FINALISTS,
  )

  const locate = fixed.type === 'mesh' ? sidedLocator(fixed) : surfelLocator(cloudSurfels(fixed.points))
  const middling = fewer(points, 2500)
  // The pose that the shape came in is always a finalist, so that it wins a tie. It is settled warily, lest it drift.
  const firsts = [{ pose: start, damping: WARY }, ...new Set([tried[0], ...ranked])]
  const finalists = firsts.map((first, index) => {
    task.progress(0.5 + (0.3 * index) / firsts.length, 'Trying poses')
    const schedule = { least: 1e-3 * size, damping: 'damping' in first ? first.damping : undefined }
    const near = settle(fewer(points, 600), radius, locate, first.pose, {
      ...schedule,
      steps: 12,
      reach: 0.6 * spacing,
    })
    return settle(middling, radius, locate, near.pose, { ...schedule, steps: 3, reach: 1.5 * near.reach })
  })
  const support = ({ distances, reach }: Settled): number => distances.filter((each) => each < reach).length
  const most = Math.max(...finalists.map(support))
  const noise = Math.min(
    ...finalists
      .filter((each) => support(each) >= 0.25 * most)
      .map(({ distances, reach }) => medianWithin(distances, reach)),
  )
  const fine = Math.max(7 * noise, 2e-3 * size)
  const least = Math.min(...finalists.map((each) => costOf(each, fine, size)))
  const ties = finalists.filter((each) => costOf(each, fine, size) <= 1.01 * least + 1e-4)
  // A shape that is about in place stays there unless another pose is clearly better.
  const isInPlace =
    apart(finalists[0].pose, start) < 0.3 * size && costOf(finalists[0], fine, size) <= 1.3 * least + 1e-4
  const [winner] = isInPlace ? finalists : ties.sort((a, b) => apart(a.pose, start) - apart(b.pose, start))

  task.progress(0.8, 'Refining the pose')
  const last = exact ? fewer(points, 5000) : points
  const { pose, distances, reach } = settle(last, radius, exact ?? locate, winner.pose, {
    steps: 30,
    reach: 2 * winner.reach,
    least: 1e-7 * size,
  })
  const shareWithin = (limit: number): number => distances.filter((each) => each < limit).length / distances.length
  // Past the fixed shape's border, the far side of a thin wall may be near, and is no overlap.
  const isPartial = shareWithin(Infinity) < 0.95
  const limit = Math.max(3 * reach, (isPartial ? 0.005 : 0.05) * size)
  const isLoose = isPartial && shareWithin(NEAR * size) > 1.01 * shareWithin(limit)
  const near = distances.filter((each) => each < limit)
  const isApart = near.length < LEAST_OVERLAP * distances.length
  const moved = mapPoints(pose, last)
  const counted = isApart ? distances.map((_, at) => (exact ?? locate)(vectorAt(moved, at)).distance) : near
  const lying = moved.filter((_, at) => isApart || distances[Math.floor(at / 3)] < limit)
  const coarse = Math.max(fine, 0.03 * size)
  // Where the fixed shape ends, a pose may win only by overlapping a little more of it.
  const margin = shareWithin(Infinity) < 0.99 ? 0.12 : 0.001
  const hasRival = finalists.some(
    (each) =>
      apart(each.pose, winner.pose) > 0.1 * size &&
      costOf(each, coarse, 0) <= 1.03 * costOf(winner, coarse, 0) + margin,
  )
  return {
    pose: compose(pose, centring),
    rms: Math.sqrt(counted.reduce((sum, each) => sum + each * each, 0) / counted.length),
    overlap: near.length / distances.length,
    radius,
    sizeRatio: radius / theirRadius,
    doubt:
      firmness(fewer(lying, 3000), exact ?? locate) < LEAST_FIRMNESS
        ? 'slides'
        : hasRival
          ? 'other-pose'
          : isLoose
            ? 'loose'
            : undefined,
  }
}
