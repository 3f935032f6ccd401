/** How far a loft swings past its sections, and the blend that does not. */
import { across } from '../../geometry/surface.ts'
import { addScaled, cross, distance, dot, norm, perpendicular, subtract, type Vector } from '../../geometry/vector.ts'
import { planeOfPoints } from '../../measure/plane.ts'
import { centreOf } from './align-sections.ts'
import { blendAt, heldBlend, type Blend, type Steps } from './loft-blend.ts'

export interface Swing {
  span: number
  /** How far it goes past both sections of the span, and that as a share of the largest section's radius. */
  distance: number
  share: number
  place: Vector
}

/** Lengths that a section should keep between those of its neighbours, each with the point that has it. */
type Gauge = (points: Vector[]) => { length: number; point: Vector }[]

const DIRECTIONS = 16
const TIGHT = 0.002

function radiusOf(points: Vector[]): number {
  const centre = centreOf(points)
  return Math.max(...points.map((point) => distance(point, centre)))
}

/**
 * Stacked sections are gauged by how far they reach in each direction of their plane. Where the loft turns a corner it
 * must bow, so there each point is gauged by its distance from the section's centre.
 */
function gaugeFor(sections: Vector[][], radii: number[], isLoop: boolean): { gauge: Gauge; rises?: number[] } {
  const largest = sections[radii.indexOf(Math.max(...radii))]
  const chord = subtract(largest[largest.length - 1], largest[0])
  const isStraight = largest.every((point) => norm(across(subtract(point, largest[0]), chord)) < 1e-6 * norm(chord))
  const { normal } = planeOfPoints(Float64Array.from(largest.flat()))
  const heights = sections.map((points) => points.map((point) => dot(subtract(point, largest[0]), normal)))
  const steps = heights.slice(1).map(([height], at) => Math.sign(height - heights[at][0]))
  const isFlat = (list: number[], at: number): boolean => Math.max(...list) - Math.min(...list) <= 0.3 * radii[at]
  if (isLoop || isStraight || !heights.every(isFlat) || steps.some((step) => step * steps[0] < 0)) {
    const gauge: Gauge = (points) => {
      const centre = centreOf(points)
      return points.map((point) => ({ length: distance(point, centre), point }))
    }
    return { gauge }
  }
  const x = perpendicular(normal)
  const sides = Array.from({ length: DIRECTIONS }, (_, at) => {
    const angle = (2 * Math.PI * at) / DIRECTIONS
    return addScaled(addScaled([0, 0, 0], x, Math.cos(angle)), cross(normal, x), Math.sin(angle))
  })
  const gauge: Gauge = (points) =>
    [...sides, normal].map((side) => {
      const lengths = points.map((point) => dot(subtract(point, largest[0]), side))
      const length = Math.max(...lengths)
      return { length, point: points[lengths.indexOf(length)] }
    })
  return { gauge, rises: heights.slice(1).map(([height], at) => Math.abs(height - heights[at][0])) }
}

/** The swings of blends of sections, which are given as points that belong together. */
export function swingGauge(sections: Vector[][], spline: Blend): { swingsOf(blend: Blend): Swing[]; steps: Steps } {
  const { stations, count } = spline
  const radii = sections.map(radiusOf)
  const { gauge, rises } = gaugeFor(sections, radii, count < stations.length)
  const own = sections.map((points) => gauge(points).map(({ length }) => length))
  const weights = new Float64Array(3 * count)
  const gaugedAt = (blend: Blend, v: number): ReturnType<Gauge> => {
    const origin = sections[blendAt(blend, v, weights)]
    const heard = [...sections.keys()].filter((k) => Math.abs(weights[3 * k]) > 1e-5)
    return gauge(
      origin.map((base, at) =>
        heard.reduce((sum, k) => addScaled(sum, subtract(sections[k][at], base), weights[3 * k]), base),
      ),
    )
  }
  const swingIn = (blend: Blend, span: number): Swing => {
    let worst = { distance: 0, place: sections[span][0] }
    for (let step = 1; step < 8; step++) {
      const v = stations[span] + ((stations[span + 1] - stations[span]) * step) / 8
      const straight = gaugedAt({ stations, count }, v)
      gaugedAt(blend, v).forEach(({ length, point }, at) => {
        const allowed = [own[span][at], own[(span + 1) % count][at], straight[at].length]
        const past = Math.max(length - Math.max(...allowed), Math.min(...allowed) - length)
        if (past > worst.distance) worst = { distance: past, place: point }
      })
    }
    return { span, ...worst, share: worst.distance / Math.max(...radii) }
  }
  const changeIn = (span: number): number =>
    Math.hypot(...own[span].slice(0, rises && DIRECTIONS).map((length, at) => length - own[(span + 1) % count][at]))
  const spans = [...stations.keys()].slice(0, -1)
  return {
    swingsOf: (blend) => spans.map((span) => swingIn(blend, span)),
    steps: { changes: spans.map(changeIn), rises },
  }
}

/** The spline wherever it keeps between its sections. The ends of a span that swings are held, and if need be harder. */
export function tightBlend(sections: Vector[][], spline: Blend): Blend {
  const { swingsOf, steps } = swingGauge(sections, spline)
  const holds = new Map<number, number>()
  let blend = spline
  for (let round = 0; round < 12 && spline.derivatives; round++) {
    const before = new Map(holds)
    for (const { span, share } of swingsOf(blend)) {
      const ends = [span, (span + 1) % spline.count]
      const isHeld = ends.every((station) => before.has(station))
      if (share <= (isHeld ? 3 * TIGHT : TIGHT)) continue
      for (const station of ends)
        holds.set(station, isHeld ? Math.max(1 / 16, (before.get(station) ?? 1) / 2) : (holds.get(station) ?? 1))
    }
    if ([...holds].every(([station, hold]) => before.get(station) === hold)) break
    blend = heldBlend(spline, steps, holds)
  }
  return blend
}
