/** Where a point list has another likely reading than the one taken, the user is told, with the flag for it. */
import { brief } from '../task/brief.ts'
import { chordLength } from './average.ts'
import type { HermitePolygon } from './hermite-polygon.ts'
import { numberOf } from './polygon.ts'

/** The distance between unit chords that turn by 44° and 59°: an octagon may be a polygon, and a finer ring is a curve. */
const COARSE_TURN = { closed: 0.75, open: 0.985 }
/** The same for 14°, in a list that was drawn: half of its spans, and two or more, run along an axis. */
const DRAWN_TURN = 0.25
/** The share of the size by which the curve must leave the polygon for the choice to matter. */
const VISIBLE_BULGE = 0.02

/** Of `count` gaps, the first lies between the points numbered `from` and `to`. */
export function gapMessage(count: number, length: number, from: number, to: number): string {
  const which = count === 1 ? 'The gap' : `Each of ${count} gaps, the first`
  return (
    `${which} of ${brief(length)} between points ${from} and ${to} was bridged by a straight line. For a smooth bridge ` +
    'use --corners none; for separate curves, put a blank line there or use --group-by.'
  )
}

export function gapDoubt({ gaps, polygon }: HermitePolygon): string | undefined {
  if (gaps.length === 0) return undefined
  const [span] = gaps
  const [from, to] = [numberOf(polygon, span), numberOf(polygon, (span + 1) % polygon.count)]
  return gapMessage(gaps.length, polygon.lengths[span], from, to)
}

export function noiseDoubt({ noise, polygon }: HermitePolygon): string | undefined {
  const length = polygon.lengths.reduce((sum, each) => sum + each)
  if (noise < (0.1 * length) / polygon.spans) return undefined
  return (
    `The points scatter by about ${brief(noise, 2)}, and the curve through them follows that noise. For the shape ` +
    'behind it, use fit --method smooth.'
  )
}

/** The curve rounds off sharp turns, and leaves its polygon by much to do so. */
export function polygonDoubt({ polygon, corners, tangents, arrivals }: HermitePolygon): string | undefined {
  const { dimension, count, closed, spans, lengths, directions, size } = polygon
  const isCorner = new Set(corners)
  const alongAxes = directions.filter((value) => Math.abs(value) === 1).length
  const sharp = alongAxes >= Math.max(2, spans / 2) ? DRAWN_TURN : COARSE_TURN[closed ? 'closed' : 'open']
  const isSharp = (index: number): boolean =>
    (closed || (index > 0 && index < count - 1)) &&
    chordLength(directions, dimension, (index + count - 1) % count, index) > sharp &&
    !isCorner.has(index)
  const shortest = lengths.reduce((a, b) => Math.min(a, b))
  // Five unevenly spaced points do not lie on a circle by chance.
  let [largest, isCircle] = [0, count > 4 && lengths.some((length) => length > 1.05 * shortest)]
  for (let span = 0; span < spans; span++) {
    const next = (span + 1) % count
    if (lengths[span] < VISIBLE_BULGE * size || !(isSharp(span) || isSharp(next))) continue
    let [leaving, arriving] = [0, 0]
    for (let axis = 0; axis < dimension; axis++) {
      leaving += (tangents[dimension * span + axis] - directions[dimension * span + axis]) ** 2
      arriving += (arrivals[dimension * next + axis] - directions[dimension * span + axis]) ** 2
    }
    isCircle &&= Math.abs(leaving - arriving) < 1e-4 * leaving
    largest = Math.max(largest, (lengths[span] * (Math.sqrt(leaving) + Math.sqrt(arriving))) / 8)
  }
  if (isCircle || largest < VISIBLE_BULGE * size) return undefined
  return (
    `The points turn sharply, and were read as samples of a smooth curve, which swings about ${brief(largest, 2)} from ` +
    'the straight lines between them. If they are the corners of a polygon, use --polyline; or name some with --corners.'
  )
}
