/**
 * On a closed surface a point has many parameters, a period apart. This picks those that make each loop of a face close
 * in the plane, and gives a seam to a face that goes all the way round without one.
 */
import { segment } from '../../brep/edge-curves.ts'
import { boundsOfPoints } from '../../geometry/bounds.ts'
import { bsplineCurve } from '../../geometry/bspline.ts'
import { netOfRows, netRows, splitNet } from '../../geometry/control-net.ts'
import { pointAt } from '../../geometry/curve.ts'
import { reversedShape } from '../../geometry/shape-table.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import { directions, type Direction, type Interval } from '../../geometry/surface.ts'
import { trimmed } from '../../geometry/to-bspline.ts'
import { vectorAt, type Vector } from '../../geometry/vector.ts'
import { Refusal } from '../../task/refusal.ts'
import { doubleArea } from '../curve-objects.ts'
import type { TrimFinder, TrimmedEdge } from './trims.ts'

export type Ring = TrimmedEdge[]

/** Parameters that differ by less than this share of a period are one. */
const SAME = 1e-4

export const startOf = ({ trim }: TrimmedEdge): Vector => vectorAt(trim.controlPoints, 0)
export const endOf = ({ trim }: TrimmedEdge): Vector => vectorAt(trim.controlPoints, trim.controlPoints.length / 3 - 1)
const lastOf = (ring: Ring): Vector => endOf(ring[ring.length - 1])

/** The points at which the trims' spans meet, and their middles. */
function pointsOf(ring: Ring): Float64Array {
  const points = ring.flatMap(({ trim }) => {
    const curve = bsplineCurve(trim)
    return Array.from(curve.breaks).flatMap((t, at, all) => [
      ...(at ? pointAt(curve, (t + all[at - 1]) / 2) : []),
      ...pointAt(curve, t),
    ])
  })
  return Float64Array.from(points)
}

export const areaOf = (ring: Ring): number => doubleArea(pointsOf(ring)) / 2
export const spanOf = (ring: Ring, way: Direction): Interval =>
  boundsOfPoints(pointsOf(ring)).map((corner) => corner[way]) as Interval

function shifted(ring: Ring, way: Direction, by: number): Ring {
  if (by === 0) return ring
  return ring.map((edge) => ({
    ...edge,
    trim: { ...edge.trim, controlPoints: edge.trim.controlPoints.map((t, at) => (at % 3 === way ? t + by : t)) },
  }))
}

const reversed = (ring: Ring): Ring =>
  ring.map(({ trim, curve }) => ({ trim: reversedShape(trim), curve: curve && reversedShape(curve) })).reverse()

/** The ring moved by whole periods, so that its middle is as near as it can be to that of an interval. */
export function movedInto(ring: Ring, way: Direction, period: number, [from, to]: Interval): Ring {
  const [low, high] = spanOf(ring, way)
  return period ? shifted(ring, way, period * Math.floor((from + to - low - high) / 2 / period + 0.5 + SAME)) : ring
}

/**
 * Each trim goes on from the one before it, except across a pole. Between two poles a run may lie on either side of the
 * other: `turn` is the sign of the area that the ring should have, or 0 to keep both runs within the surface's range.
 */
export function unwrapped(given: Ring, finder: TrimFinder, turn: number): Ring {
  return directions.reduce((ring, way) => {
    const period = finder.periods[way]
    if (!period) return ring
    const first = Math.max(
      0,
      ring.findIndex((edge) => finder.isIdle(startOf(edge), way)),
    )
    const runs: Ring[] = []
    for (const edge of [...ring.slice(first), ...ring.slice(0, first)]) {
      const run = runs.at(-1)
      if (!run || finder.isIdle(startOf(edge), way)) runs.push([edge])
      else run.push(...shifted([edge], way, period * Math.round((lastOf(run)[way] - startOf(edge)[way]) / period)))
    }
    const placed = runs.map((run) => movedInto(run, way, period, finder.range[way]))
    if (placed.length !== 2) return placed.flat()
    const choices = [0, 1, -1].map((step) => [...placed[0], ...shifted(placed[1], way, step * period)])
    const fits = (choice: Ring): boolean => {
      const [[low, high], [bottom, top], area] = [spanOf(choice, way), spanOf(choice, way ? 0 : 1), areaOf(choice)]
      return high - low < (1 + SAME) * period && Math.abs(area) > SAME * period * (top - bottom) && area * turn >= 0
    }
    return choices.find(fits) ?? choices[0]
  }, given)
}

/** How many times a ring goes round the surface in a direction. */
function windingOf(ring: Ring, finder: TrimFinder, way: Direction): number {
  if (!finder.periods[way] || ring.some((edge) => finder.isIdle(startOf(edge), way))) return 0
  return Math.round((lastOf(ring)[way] - startOf(ring[0])[way]) / finder.periods[way])
}

/** A ring that goes once backward round the surface, made to start at a level, and to end a period below it. */
function startingAt(given: Ring, way: Direction, period: number, level: number): Ring {
  const ring = shifted(given, way, period * Math.ceil((level - startOf(given[0])[way]) / period - SAME))
  const at = ring.findIndex((edge) => endOf(edge)[way] < level - SAME * period)
  const [before, after] = [ring.slice(0, at), ring.slice(at)]
  const { trim, curve } = ring[at]
  if (startOf(ring[at])[way] > level + SAME * period) {
    const path = bsplineCurve(trim)
    let [low, high] = [path.start, path.end]
    for (let step = 0; step < 52; step++) {
      if (pointAt(path, (low + high) / 2)[way] > level) low = (low + high) / 2
      else high = (low + high) / 2
    }
    const part = (from: number, to: number): TrimmedEdge => ({
      trim: trimmed(trim, from, to),
      curve: curve && trimmed(curve, from, to),
    })
    before.push(part(path.start, low))
    after[0] = part(low, path.end)
  }
  return [...after, ...shifted(before, way, -period)]
}

/** Two rings that go round the surface become one, as does one such ring with the pole that it encloses. */
export function withSeam(rings: Ring[], finder: TrimFinder, turn: number): Ring[] {
  const way = directions.find((each) => rings.some((ring) => windingOf(ring, finder, each) !== 0))
  if (way === undefined) return rings
  const round = rings.filter((ring) => windingOf(ring, finder, way) !== 0)
  const sense = windingOf(round[0], finder, way)
  const across: Direction = way ? 0 : 1
  /** Whether the face lies toward higher parameters from the first ring; 0 if that is not known. */
  const side = turn * sense * (way ? -1 : 1)
  const first = sense > 0 ? round[0] : reversed(round[0])
  const [period, end] = [finder.periods[way], lastOf(first)]
  let second: Ring
  if (round.length === 2) {
    second = startingAt(windingOf(round[1], finder, way) < 0 ? round[1] : reversed(round[1]), way, period, end[way])
    if ((startOf(second[0])[across] - end[across]) * side < 0)
      second = shifted(second, across, side * finder.periods[across])
  } else {
    const poles = finder.range[across]
      .map((level) => end.with(across, level))
      .filter((place) => finder.isIdle(place, way))
    const pole = poles.length === 1 ? poles[0] : side !== 0 ? poles[side > 0 ? 1 : 0] : undefined
    if (!pole || round.length > 2) throw new Refusal('A face goes round its surface, and has no boundary on one side.')
    second = [{ trim: segment(pole, pole.with(way, end[way] - period), [0, 1]) }]
  }
  return [[...first, ...second], ...rings.filter((ring) => !round.includes(ring))]
}

/** A closed surface over a range that crosses its seam, with the same parameter. */
export function unrolled(net: BSplineSurface, way: Direction, period: number, range: Interval): BSplineSurface {
  const rows = netRows(net, way).map(({ degree, knots, controlPoints, weights }): BSpline => {
    const turns = [-1, 0, 1]
    const ratio = weights ? weights[weights.length - 1] / weights[0] : 1
    const inner = turns.flatMap((turn) => Array.from(knots.subarray(1, -degree - 1), (knot) => knot + turn * period))
    return {
      type: 'bspline',
      closed: false,
      degree,
      knots: Float64Array.from([inner[0], ...inner, ...Array(degree + 1).fill(knots[knots.length - 1] + period)]),
      controlPoints: Float64Array.from(turns.flatMap((turn) => [...controlPoints.subarray(turn < 0 ? 0 : 3)])),
      weights:
        weights &&
        Float64Array.from(
          turns.flatMap((turn) => [...weights.subarray(turn < 0 ? 0 : 1)].map((weight) => weight * ratio ** turn)),
        ),
    }
  })
  return splitNet(netOfRows(rows, way, { degree: net.degrees[1 - way], knots: net.knots[1 - way] }), way, range)[0]
}
