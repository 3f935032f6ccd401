import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { Loft } from '../../geometry/shapes.ts'
import type { Surface } from '../../geometry/surface.ts'
import { distance, type Vector } from '../../geometry/vector.ts'
import { brief } from '../../task/brief.ts'
import { placeText } from '../../task/place-text.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { alignedSections } from './align-sections.ts'
import { blendAt, splineBlend, type Blend } from './loft-blend.ts'
import { alongStations, guided, guideMeetings, pacedByGuides, startingAt } from './loft-guides.ts'
import { swingGauge, tightBlend } from './loft-swing.ts'
import { merged, pointsAlong, type Rail } from './rail.ts'
import { sharedJoints } from './rail-parameter.ts'

/** A swing past this share of the largest section's radius is warned of. */
const MOST_SWING = 0.08

/**
 * u runs from 0 to 1 along the sections, and v from 0 to 1 through them, spaced by their mean distance. Across the
 * sections the surface is C2, or with `straight` a polyline. The last `guides` of the rails are guides.
 */
export function loft(rails: Rail[], options: Loft, task: Task): Surface {
  const { start, end, keepSeams = false } = options
  const given = rails.slice(0, rails.length - (options.guides ?? 0))
  const guides = rails.slice(given.length)
  const isClosed = given.every((section) => section.closed)
  const withTips = <T>(sections: T[], tip: (point: Vector) => T): T[] => [
    ...(start ? [tip(start)] : []),
    ...sections,
    ...(end ? [tip(end)] : []),
  ]
  const through = (sections: Rail[]): { surface: Surface; stations: number[] } => {
    const all = withTips(sections, (point) => pointRail(point, isClosed))
    const blend = blendOf(all, options, guides.length > 0 ? undefined : task)
    return { surface: blended(all, blend, options.straight), stations: blend.stations }
  }
  if (guides.length === 0) return through(alignedSections(given, keepSeams)).surface
  const meetings = guideMeetings(
    guides,
    withTips<Rail | Vector>(given, (point) => point),
    task,
  )
  const crossings = guides.map((guide, at) =>
    given.map((_, section) => pointAt(guide, meetings[at][section + (start ? 1 : 0)])),
  )
  const started = isClosed && !keepSeams ? given.map((section, at) => startingAt(section, crossings[0][at])) : given
  const { sections, places, leader } = pacedByGuides(alignedSections(started, isClosed || keepSeams), crossings)
  const { surface, stations } = through(sections)
  return guided(
    surface,
    guides.map((guide, at) => alongStations(guide, meetings[at], stations, at)),
    places,
    leader,
  )
}

function pointRail(point: Vector, closed: boolean): Rail {
  return {
    start: 0,
    end: 1,
    closed,
    corners: [],
    joints: [],
    breaks: [0, 1],
    evaluate: (_, out) => out.fill(0, 3, 9).set(point),
  }
}

/** A swing is told to `task`, if there is one. */
function blendOf(sections: Rail[], { straight, loop = false, tight }: Loft, task?: Task): Blend {
  const stations = stationsOf(sections, loop)
  const spline = straight ? { stations, count: sections.length } : splineBlend(stations, sections.length)
  if (!spline.derivatives) return spline
  const points = sections.map((section) => pointsAlong(section, 64))
  const blend = tight ? tightBlend(points, spline) : spline
  const worst =
    task &&
    swingGauge(points, spline)
      .swingsOf(blend)
      .reduce((a, b) => (b.share > a.share ? b : a))
  if (worst && worst.share > MOST_SWING) {
    const [place, pair] = [
      placeText(worst.place, worst.distance),
      `${worst.span + 1} and ${((worst.span + 1) % sections.length) + 1}`,
    ]
    task.warn(
      `The loft swings ${brief(worst.distance)} past its sections ${pair}, near ${place}. Use ${tight ? '--straight' : '--tight'}, or add a section between them.`,
    )
  }
  return blend
}

function blended(sections: Rail[], blend: Blend, straight = false): Surface {
  const { stations, count, derivatives } = blend
  const loop = count < stations.length
  const inner = stations.slice(1, -1)
  const { joints, creases, evaluators } = sharedJoints(sections)
  const jets = sections.map(() => new Float64Array(9))
  const evaluatedAt = new Float64Array(count).fill(NaN)
  const sectionAt = (index: number, u: number): Float64Array => {
    if (evaluatedAt[index] !== u) evaluators[index]((evaluatedAt[index] = u), jets[index])
    return jets[index]
  }
  const weights = new Float64Array(3 * count)
  const isParabola = count === 3 && !loop && derivatives?.every(({ bends }) => bends[0] !== 0)
  return {
    range: [
      [0, 1],
      [0, 1],
    ],
    closed: [sections.every((section) => section.closed), loop],
    creases: [creases, straight ? inner : []],
    joints: [joints, isParabola ? [] : inner],
    breaks: [
      merged([joints, sections.reduce((a, b) => (b.breaks.length > a.breaks.length ? b : a)).breaks]),
      derivatives ? merged([stations, stations.slice(1).map((v, at) => (v + stations[at]) / 2)]) : stations,
    ],
    evaluate(u, v, out) {
      // The weights sum to 1, so the sum is taken about the nearer section, which it then passes through exactly.
      const nearer = blendAt(blend, v, weights)
      const origin = sectionAt(nearer, u)
      out.fill(0, 0, 18)
      for (let index = 0; index < count; index++) {
        const weight = weights[3 * index]
        const slope = weights[3 * index + 1]
        if (index === nearer || Math.abs(weight) + Math.abs(slope) / count < 1e-17) continue
        const jet = sectionAt(index, u)
        for (let axis = 0; axis < 3; axis++) {
          const point = jet[axis] - origin[axis]
          const velocity = jet[3 + axis] - origin[3 + axis]
          out[axis] += weight * point
          out[3 + axis] += weight * velocity
          out[6 + axis] += slope * point
          out[9 + axis] += weight * (jet[6 + axis] - origin[6 + axis])
          out[12 + axis] += slope * velocity
          out[15 + axis] += weights[3 * index + 2] * point
        }
      }
      for (let axis = 0; axis < 3; axis++) {
        out[axis] += origin[axis]
        out[3 + axis] += origin[3 + axis]
        out[9 + axis] += origin[6 + axis]
      }
    },
  }
}

/** The v of each section; a loop has the first again at 1. */
function stationsOf(sections: Rail[], loop: boolean): number[] {
  const points = sections.map((section) => pointsAlong(section, 32))
  const bounds = boundsOfPoints(points.flat(2))
  const stations = [0]
  for (let at = 0; at < sections.length - (loop ? 0 : 1); at++) {
    const next = (at + 1) % sections.length
    const gap = points[at].reduce((sum, point, index) => sum + distance(point, points[next][index]), 0) / 33
    if (gap <= 1e-7 * diagonalOf(bounds) + 8 * roundingLevel(bounds)) {
      throw new Refusal(`Sections ${at + 1} and ${next + 1} of the loft are in the same place. Move one of them.`)
    }
    stations.push(stations[at] + gap)
  }
  return stations.map((station) => station / stations[stations.length - 1])
}
