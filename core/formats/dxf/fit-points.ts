import type { BSpline } from '../../geometry/shapes.ts'
import { add, addScaled, distance, norm, normalize, scale, subtract, type Vector } from '../../geometry/vector.ts'

/**
 * The curve of a SPLINE that stores only fit points: the C2 cubic through them with chord-length knots, which is
 * AutoCAD's default. An end takes its stored tangent at unit speed, or else has no curvature. A closed one with no
 * stored tangents is periodic.
 */
export function splineThrough(given: Vector[], closed: boolean, tangents: [Vector, Vector]): BSpline | undefined {
  const points = given.filter((point, index) => index === 0 || distance(point, given[index - 1]) > 0)
  if (points.length < 2) return undefined
  if (closed && distance(points[0], points[points.length - 1]) > 0) points.push(points[0])
  const spans = points.length - 1
  const periodic = closed && spans > 2 && tangents.every((tangent) => norm(tangent) === 0)
  const widths = points.slice(1).map((point, index) => distance(point, points[index]))
  const chords = widths.map((width, index) => scale(subtract(points[index + 1], points[index]), 1 / width))
  const velocities = velocitiesOf(widths, chords, periodic, tangents)

  // Each control point is the blossom of the curve at three consecutive knots, expanded about the middle one.
  const wrap = (index: number): number => (index + spans) % spans
  const widthOf = (span: number): number => (periodic ? widths[wrap(span)] : (widths[span] ?? 0))
  const controlPoints = new Float64Array(3 * (spans + 3))
  for (let knot = -1; knot <= spans + 1; knot++) {
    const at = periodic ? wrap(knot) : Math.min(spans, Math.max(0, knot))
    const [before, after] = [widthOf(knot - 1), widthOf(knot)]
    let point = addScaled(points[at], velocities[at], (after - before) / 3)
    if (before * after > 0) {
      const bend = subtract(scale(chords[at], 3), addScaled(velocities[at + 1], velocities[at], 2))
      point = addScaled(point, bend, -before / 3)
    }
    controlPoints.set(point, 3 * (knot + 1))
  }
  const knots = new Float64Array(spans + 7)
  for (let index = 2; index >= 0; index--) knots[index] = knots[index + 1] - widthOf(index - 3)
  for (let index = 4; index < knots.length; index++) knots[index] = knots[index - 1] + widthOf(index - 4)
  return { type: 'bspline', closed: distance(points[0], points[spans]) === 0, degree: 3, knots, controlPoints }
}

/** The first derivatives that make the cubics C2. The system's diagonal is twice the rest, so each sweep halves the error. */
function velocitiesOf(widths: number[], chords: Vector[], periodic: boolean, tangents: [Vector, Vector]): Vector[] {
  const spans = widths.length
  const velocities = [...chords, chords[spans - 1]]
  const atEnd = (tangent: Vector, chord: Vector, neighbour: Vector): Vector =>
    norm(tangent) > 0 ? normalize(tangent) : addScaled(scale(chord, 1.5), neighbour, -0.5)
  for (let sweep = 0; sweep < 56; sweep++) {
    if (!periodic) velocities[0] = atEnd(tangents[0], chords[0], velocities[1])
    for (let index = periodic ? 0 : 1; index < spans; index++) {
      const before = (index + spans - 1) % spans
      const share = widths[index] / (widths[before] + widths[index])
      const behind = addScaled(scale(chords[before], 1.5), velocities[before], -0.5)
      const ahead = addScaled(scale(chords[index], 1.5), velocities[index + 1], -0.5)
      velocities[index] = add(scale(behind, share), scale(ahead, 1 - share))
    }
    velocities[spans] = periodic ? velocities[0] : atEnd(tangents[1], chords[spans - 1], velocities[spans - 1])
  }
  return velocities
}
