/** A strand of an offset as one spline: exact lines and arcs, and a fitted cubic for each smooth run between them. */
import { bsplineCurve } from '../geometry/bspline.ts'
import { concatenate } from '../geometry/concatenate.ts'
import { pointAt, tangentAt, type Curve } from '../geometry/curve.ts'
import { reversedShape } from '../geometry/shape-table.ts'
import type { BSpline } from '../geometry/shapes.ts'
import { addScaled, angleBetween, cross, distance, dot, norm, scale, subtract } from '../geometry/vector.ts'
import { vectorAt, type Vector } from '../geometry/vector.ts'
import { curveDeviation } from '../measure/curve-distance.ts'
import { fitSpline } from '../reparametrization/spline/fit-spline.ts'
import { strung } from './parallel.ts'
import { weldOf, type Offsetting, type Part, type Strand } from './raw-offset.ts'
import { arcBetween, arcSpline, lineSpline, turnOn } from './stretches.ts'

/** A smaller jump of the tangent, in radians, is no corner to a fit. */
const SMOOTH = 1e-3

const startOf = ({ curve }: Part): Vector => pointAt(curve, curve.start)
const endOf = ({ curve }: Part): Vector => pointAt(curve, curve.end)
const headingOf = ({ curve }: Part, atEnd: boolean): Vector => tangentAt(curve, atEnd ? curve.end : curve.start)
const isSmooth = (before: Part, after: Part): boolean =>
  angleBetween(headingOf(before, true), headingOf(after, false)) < SMOOTH

/** Whether a part goes on as the same line, the same arc or the same smooth run. */
function continues(run: Part[], next: Part, gap: number): boolean {
  const last = run[run.length - 1]
  if (!!last.straight !== !!next.straight || !last.circle !== !next.circle || !isSmooth(last, next)) return false
  if (last.circle && next.circle) return distance(last.circle.centre, next.circle.centre) <= 4 * gap
  return !last.straight || norm(cross(subtract(endOf(next), startOf(run[0])), headingOf(run[0], false))) <= gap
}

/** Turns the start of a clamped cubic to a direction. A knot is first put in if that would move it by over `slack`. */
function aimed(spline: BSpline, direction: Vector, slack: number): BSpline {
  const { knots } = spline
  const points = Array.from({ length: spline.controlPoints.length / 3 }, (_, at) => vectorAt(spline.controlPoints, at))
  // The second basis function is at most 0.6.
  const share = slack / (0.6 * norm(cross(subtract(points[1], points[0]), direction)))
  const knot = knots[0] + Math.min(0.5, share) * (knots[4] - knots[0])
  const between = (at: number): Vector =>
    addScaled(points[at - 1], subtract(points[at], points[at - 1]), (knot - knots[at]) / (knots[at + 3] - knots[at]))
  const next = share < 1 ? [points[0], between(1), between(2), between(3), ...points.slice(3)] : points
  next[1] = addScaled(next[0], direction, Math.abs(dot(subtract(next[1], next[0]), direction)))
  return {
    ...spline,
    knots: share < 1 ? Float64Array.from([...knots.subarray(0, 4), knot, ...knots.subarray(4)]) : knots,
    controlPoints: Float64Array.from(next.flat()),
  }
}

/** The cubic of a smooth run, with its exact tangent at each end that goes on smoothly. */
function fitted(run: Part[], tolerance: number, smoothEnds: boolean[]): BSpline {
  const curve = strung(
    run.map((part) => part.curve),
    false,
  )
  let { shape } = fitSpline(curve, { tolerance: (smoothEnds.includes(true) ? 0.7 : 0.95) * tolerance })
  const slack = 0.12 * tolerance
  if (smoothEnds[0]) shape = aimed(shape, tangentAt(curve, curve.start), slack)
  if (smoothEnds[1]) shape = reversedShape(aimed(reversedShape(shape), scale(tangentAt(curve, curve.end), -1), slack))
  return shape
}

function runsOf(parts: Part[], closed: boolean, gap: number): Part[][] {
  const runs: Part[][] = []
  for (const part of parts) {
    if (runs.length > 0 && continues(runs[runs.length - 1], part, gap)) runs[runs.length - 1].push(part)
    else runs.push([part])
  }
  if (closed && runs.length > 1 && continues(runs[runs.length - 1], parts[0], gap))
    runs[0] = [...(runs.pop() as Part[]), ...runs[0]]
  return runs
}

function splineOf(parts: Part[], closed: boolean, { tolerance, gap }: Offsetting): BSpline {
  const runs = runsOf(parts, closed, gap)
  const tail = (index: number): Part => (runs.at(index) as Part[]).at(-1) as Part
  const turnOf = (run: Part[]): number =>
    run.reduce((sum, { curve, circle }) => sum + (circle ? turnOn(curve, circle, curve.start, curve.end) : 0), 0)
  if (closed && runs.length === 1 && isSmooth(tail(0), parts[0])) {
    if (parts[0].circle) return arcSpline(parts[0].circle, startOf(parts[0]), 2 * Math.PI)
    return fitSpline(
      strung(
        parts.map(({ curve }) => curve),
        true,
      ),
      { tolerance: 0.95 * tolerance },
    ).shape
  }
  const isJoint = (index: number): boolean => closed || (index > 0 && index < runs.length)
  /** Where run `index` starts. Lines and arcs keep their ends, and fits give way. */
  const vertex = (index: number): Vector => {
    const [before, after] = [tail(index - 1), runs[index % runs.length][0]]
    if (!isJoint(index)) return index === 0 ? startOf(after) : endOf(before)
    return before.circle || !(after.straight || after.circle) ? endOf(before) : startOf(after)
  }
  const splines = runs.map((run, index) => {
    const [from, to, { straight, circle }] = [vertex(index), vertex(index + 1), run[0]]
    if (straight) return lineSpline(from, to)
    const turn = turnOf(run)
    if (circle) return turn > 6 ? arcSpline(circle, from, turn) : arcBetween(from, to, circle.axis, turn)
    const smoothEnds = [index, index + 1].map((at) => isJoint(at) && isSmooth(tail(at - 1), runs[at % runs.length][0]))
    const spline = fitted(run, tolerance, smoothEnds)
    spline.controlPoints.set(from)
    spline.controlPoints.set(to, spline.controlPoints.length - 3)
    return spline
  })
  return concatenate(splines, closed)
}

/** Undefined for a strand that is too small to keep. The deviation is measured against the exact parallels. */
export function strandSpline(
  { parts, closed }: Strand,
  how: Offsetting,
): { shape: BSpline; deviation: number } | undefined {
  const speck = Math.min(weldOf(how), how.tolerance / 8)
  const isSpeck = (part: Part): boolean =>
    [endOf(part), pointAt(part.curve, (part.curve.start + part.curve.end) / 2)].every(
      (point) => distance(point, startOf(part)) <= speck,
    )
  const kept = parts.filter((part) => !isSpeck(part))
  if (kept.length === 0) return undefined
  const shape = splineOf(kept, closed, how)
  const exact: Curve = strung(
    kept.map(({ curve }) => curve),
    closed,
  )
  const isExact = kept.every(({ straight, circle }) => straight || circle)
  const excess = kept.reduce((most, part) => Math.max(most, part.excess ?? 0), 0)
  const measured = curveDeviation(exact, bsplineCurve(shape)).distance
  return { shape, deviation: isExact ? measured + excess : Math.max(measured, excess) }
}
