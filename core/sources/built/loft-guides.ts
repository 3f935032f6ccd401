/** Guide curves: the sections are traced so that each guide has one u, and the loft is then displaced onto the guides. */
import { pointAt, type Curve } from '../../geometry/curve.ts'
import { across, type Surface } from '../../geometry/surface.ts'
import { distance, dot, norm, normalize, scale, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { curveLocator } from '../../measure/curve-distance.ts'
import { factorize, solveFactored } from '../../numeric/householder.ts'
import { findMinimum } from '../../numeric/roots.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { creasesOf, merged, pointsAlong, remembered, type Rail } from './rail.ts'
import { repaced, retraced, type Anchor } from './rail-parameter.ts'

/** Gaps between a guide and a section, as shares of the largest section's length: the most, and the most in silence. */
const [MOST_GAP, QUIET_GAP] = [5e-3, 1e-4]
const SAMPLES = 64

const lengthOf = (rail: Rail): number =>
  pointsAlong(rail, SAMPLES).reduce((sum, point, at, all) => sum + distance(point, all[at - 1] ?? point), 0)

/** A parameter that all but reaches an end or a corner is taken to be on it. */
const snapped = (rail: Rail, t: number): number =>
  [0, 1, ...rail.corners].find((mark) => Math.abs(mark - t) < 1e-4) ?? t

/** The parameter of a guide where it comes nearest to a curve or a point, and how near. */
function meeting(guide: Rail, gapOf: (point: Vector) => number): { t: number; gap: number } {
  const gaps = pointsAlong(guide, SAMPLES).map(gapOf)
  const near = gaps.indexOf(Math.min(...gaps))
  const within = (t: number): number => (guide.closed ? t - Math.floor(t) : Math.min(1, Math.max(0, t)))
  const { x, value } = findMinimum(
    (t) => gapOf(pointAt(guide, within(t))),
    (near - 1) / SAMPLES,
    (near + 1) / SAMPLES,
    60,
  )
  return { t: snapped(guide, within(x)), gap: value }
}

function placeOn(section: Rail, point: Vector): number {
  const t = snapped(section, curveLocator(section).nearest(point).t)
  return section.closed ? t % 1 : t
}

/** For each guide, its parameter at each section; a point counts as a section. Refuses a guide that misses one. */
export function guideMeetings(guides: Rail[], sections: (Rail | Vector)[], task: Task): number[][] {
  const size = Math.max(...sections.map((section) => (Array.isArray(section) ? 0 : lengthOf(section))))
  const gapsTo = sections.map((section) => {
    if (Array.isArray(section)) return (point: Vector): number => distance(point, section)
    const locator = curveLocator(section)
    return (point: Vector): number => locator.nearest(point).distance
  })
  return guides.map((guide, index) => {
    const meetings = gapsTo.map((gapOf) => meeting(guide, gapOf))
    const widest = meetings.reduce((most, { gap }, at) => (gap > meetings[most].gap ? at : most), 0)
    const miss = `Guide ${index + 1} misses section ${widest + 1} by ${brief(meetings[widest].gap)}`
    if (meetings[widest].gap > MOST_GAP * size)
      throw new Refusal(`${miss}. Draw it through every section, and give the guides last.`)
    if (meetings[widest].gap > QUIET_GAP * size)
      task.warn(`${miss}, and the loft follows the guide. Move one onto the other.`)
    return meetings.map(({ t }) => t)
  })
}

/** A closed section that starts at a point of it. */
export function startingAt(section: Rail, point: Vector): Rail {
  const s = placeOn(section, point)
  return retraced(section, [
    { w: 0, s },
    { w: 1, s: s + 1 },
  ])
}

/**
 * The sections paced so that each meets guide j at `places[j]`, which is where the `leader` does. `crossings[j][i]` is
 * the point of guide j on section i. Corners that were matched stay so, unless a guide says otherwise.
 */
export function pacedByGuides(
  sections: Rail[],
  crossings: Vector[][],
): { sections: Rail[]; places: number[]; leader: Rail } {
  const lengths = sections.map(lengthOf)
  const lead = lengths.indexOf(Math.max(...lengths))
  const places = crossings.map((points) => placeOn(sections[lead], points[lead]))
  const paced = sections.map((section, at) => {
    const anchors: Anchor[] = [
      { w: 0, s: 0 },
      { w: 1, s: 1 },
    ]
    const fits = ({ w, s }: Anchor): boolean => anchors.every((other) => (w - other.w) * (s - other.s) > 0)
    places.forEach((w, guide) => {
      const anchor = { w, s: placeOn(section, crossings[guide][at]) }
      const isTwice = places.slice(0, guide).some((other) => Math.abs(other - w) < 1e-6)
      if (!isTwice && anchor.s === w && (w === 0 || w === 1)) return
      if (isTwice || !fits(anchor))
        throw new Refusal(
          `Guide ${guide + 1} meets or crosses another guide, or an edge of the loft, at section ${at + 1}. Keep them apart.`,
        )
      anchors.push(anchor)
    })
    const corners = creasesOf(section).map((w) => ({ w, s: w }))
    return repaced(
      section,
      [...anchors, ...corners.filter(fits)].sort((a, b) => a.w - b.w),
    )
  })
  return { sections: paced, places, leader: sections[lead] }
}

/** A guide with v as its parameter. `meetings` are its own parameters at the stations. */
export function alongStations(guide: Rail, meetings: number[], stations: number[], index: number): Rail {
  const wrap = (t: number): number => t - Math.floor(t)
  const runs = [1, -1].map((sign) => {
    const ts = guide.closed ? meetings.map((t) => meetings[0] + sign * wrap(sign * (t - meetings[0]))) : meetings
    const all = ts.length < stations.length ? [...ts, guide.closed ? ts[0] + sign : NaN] : ts
    return all.every((t, at) => at === 0 || sign * (t - all[at - 1]) > 0) ? all : undefined
  })
  const reach = (ts: number[]): number => Math.abs(ts[ts.length - 1] - ts[0])
  const [ts] = runs.filter((run) => run !== undefined).sort((a, b) => reach(a) - reach(b))
  if (!ts)
    throw new Refusal(
      `Guide ${index + 1} does not run through the sections in their order, or round the whole loop. Redraw it, or reorder them.`,
    )
  const [first, last] = [ts[0], ts[ts.length - 1]]
  const part = retraced(guide, [
    { w: 0, s: first },
    { w: 1, s: last },
  ])
  return repaced(
    part,
    stations.map((w, at) => ({ w, s: (ts[at] - first) / (last - first) })),
  )
}

/**
 * Gives each guide's share of the displacement at u, with two derivatives: the interpolant that is affine in the leader's
 * points, plus cubes of distances where there are more guides than that can meet. So one guide carries a section along,
 * two stretch it, and straight sides stay straight.
 */
function sharesAlong(leader: Curve, places: number[]): (u: number) => Float64Array {
  const sites = places.map((u) => pointAt(leader, u))
  const size = Math.max(...sites.map((site) => distance(site, sites[0]))) || 1
  const axes: Vector[] = []
  for (let round = 0; round < 3; round++) {
    const arms = sites.map((site) => axes.reduce((arm, axis) => across(arm, axis), subtract(site, sites[0])))
    const longest = arms.reduce((a, b) => (norm(b) > norm(a) ? b : a))
    if (norm(longest) > 0.03 * size) axes.push(normalize(longest))
  }
  const termsAt = (jet: Float64Array): number[][] => {
    const [point, velocity, acceleration] = [
      subtract(vectorAt(jet, 0), sites[0]),
      vectorAt(jet, 1),
      vectorAt(jet, 2),
    ].map((part) => scale(part, 1 / size))
    const cubes = sites.map((site) => {
      const arm = subtract(point, scale(subtract(site, sites[0]), 1 / size))
      const [r, pull] = [norm(arm), dot(arm, velocity)]
      return [
        r ** 3,
        3 * r * pull,
        r > 0 ? 3 * ((pull * pull) / r + r * (dot(velocity, velocity) + dot(arm, acceleration))) : 0,
      ]
    })
    return [...cubes, [1, 0, 0], ...axes.map((axis) => [point, velocity, acceleration].map((part) => dot(part, axis)))]
  }
  const leaderAt = remembered(leader)
  const rows = places.map((u) => termsAt(leaderAt(u)).map(([value]) => value))
  const count = rows[0].length
  const matrix = new Float64Array(count * count).map((_, at) => {
    const [i, j] = [at % count, Math.floor(at / count)]
    return rows[i]?.[j] ?? rows[j]?.[i] ?? 0
  })
  const factors = factorize(matrix, count, count)
  const coefficients = places.map((_, guide) =>
    solveFactored(factors, new Float64Array(count).fill(1, guide, guide + 1)),
  )
  const shares = new Float64Array(3 * places.length)
  let last = NaN
  return (u) => {
    if (u === last) return shares
    shares.fill(0)
    termsAt(leaderAt((last = u))).forEach((term, k) => {
      for (let at = 0; at < shares.length; at++) shares[at] += coefficients[(at / 3) | 0][k] * term[at % 3]
    })
    return shares
  }
}

/** The loft displaced so that its line at u = places[j] is guide j. The displacement vanishes at every section. */
export function guided(loft: Surface, guides: Rail[], places: number[], leader: Rail): Surface {
  const sharesAt = sharesAlong(leader, places)
  const jet = new Float64Array(18)
  const kept = new Map<number, Float64Array[]>()
  const offsetsAt = (v: number): Float64Array[] => {
    if (kept.size > 4000) kept.clear()
    const offsets =
      kept.get(v) ??
      guides.map((guide, at) => {
        const offset = new Float64Array(9)
        guide.evaluate(v, offset, v < 1 ? 1 : -1)
        loft.evaluate(places[at], v, jet)
        return offset.map((value, k) => value - jet[[0, 6, 15][Math.floor(k / 3)] + (k % 3)])
      })
    kept.set(v, offsets)
    return offsets
  }
  const { creases, joints = creases, breaks } = loft
  const inner = (lists: ArrayLike<number>[]): number[] =>
    merged(lists).filter((v, at, all) => v > 0 && v < 1 && !(v - all[at - 1] < 1e-9))
  const [folds, jumps] = [
    inner([creases[1], ...guides.map(creasesOf)]),
    inner([joints[1], ...guides.map((guide) => guide.joints)]),
  ]
  return {
    ...loft,
    creases: [creases[0], folds],
    joints: [joints[0], inner([folds, jumps])],
    breaks: [
      breaks[0],
      merged([breaks[1], folds, jumps, guides.reduce((a, b) => (b.breaks.length > a.breaks.length ? b : a)).breaks]),
    ],
    evaluate(u, v, out) {
      const [offsets, shares] = [offsetsAt(v), sharesAt(u)]
      loft.evaluate(u, v, out)
      for (let guide = 0; guide < guides.length; guide++) {
        const [offset, at] = [offsets[guide], 3 * guide]
        for (let axis = 0; axis < 3; axis++) {
          out[axis] += shares[at] * offset[axis]
          out[3 + axis] += shares[at + 1] * offset[axis]
          out[6 + axis] += shares[at] * offset[3 + axis]
          out[9 + axis] += shares[at + 2] * offset[axis]
          out[12 + axis] += shares[at + 1] * offset[3 + axis]
          out[15 + axis] += shares[at] * offset[6 + axis]
        }
      }
    },
  }
}
