/**
 * Exact faces for a surface whose lines are all straight or conic, piece by piece and in both directions: planes,
 * quadrics, tori, and whatever is extruded, turned or swept from lines and arcs. It goes by the points, not the recipe.
 */
import { analyticForm } from '../../geometry/analytic-form.ts'
import { hasArea } from '../../geometry/bspline-surface.ts'
import { netOfRows } from '../../geometry/control-net.ts'
import { spanIndex } from '../../geometry/curve.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import { smoothArc } from '../../geometry/smooth-arc.ts'
import { add, addScaled, scale, subtract, vectorAt } from '../../geometry/vector.ts'
import { pointsAcross, type Chart, type Course } from './chart.ts'

/** A stretch of one direction: a straight line, or quadratic spans with these middle weights. */
interface Piece {
  /** The ends, or the ends and middles of the spans. */
  parameters: number[]
  weights?: number[]
}

/** A whole turn takes four spans. */
const MOST_SPANS = 4
const LEAST_WEIGHT = Math.SQRT1_2 - 1e-6

/**
 * The middle weight of the span on which every line is a + b cos θx + c sin θx, for x from −1 to 1; or the same with
 * cosh and sinh, or a parabola. It is 0 if the lines are straight. θ comes from sin θ / sin(θ/3) = 3 − 4 sin²(θ/3).
 */
function weightOf(pointsAt: (x: number) => Float64Array, checks: number[], near: number): number | undefined {
  const [start, early, middle, late, end] = [-1, -1 / 3, 0, 1 / 3, 1].map(pointsAt)
  const holds = (even: (x: number) => number, odd: (x: number) => number): boolean =>
    checks.every((x) => {
      const [a, b] = [even(x), odd(x) / 2]
      return pointsAt(x).every((value, k) => {
        const expected = middle[k] + a * ((start[k] - middle[k] + (end[k] - middle[k])) / 2) + b * (end[k] - start[k])
        return Math.abs(value - expected) <= near
      })
    })
  if (
    holds(
      () => 1,
      (x) => x,
    )
  )
    return 0
  if (
    holds(
      (x) => x * x,
      (x) => x,
    )
  )
    return 1
  let [product, square] = [0, 0]
  for (let k = 0; k < start.length; k++) {
    product += (end[k] - start[k]) * (late[k] - early[k])
    square += (late[k] - early[k]) ** 2
  }
  const excess = (product / square - 3) / 4
  const [sine, cosine, arc] = excess < 0 ? [Math.sin, Math.cos, Math.asin] : [Math.sinh, Math.cosh, Math.asinh]
  const angle = 3 * arc(Math.sqrt(Math.abs(excess)))
  const isConic =
    angle < 1.5 &&
    cosine(angle) >= LEAST_WEIGHT &&
    holds(
      (x) => (sine((angle * x) / 2) / sine(angle / 2)) ** 2,
      (x) => sine(angle * x) / sine(angle),
    )
  return isConic ? cosine(angle) : undefined
}

function piecesOf(chart: Chart, { along, joints, breaks }: Course): Piece[] | undefined {
  const others = chart.courses[1 - along].breaks
  const lines = [others[0], ...others.slice(1).flatMap((t, at) => [others[at] + 0.382 * (t - others[at]), t])]
  const near = 1e-10 * chart.size + 16 * chart.rounding
  const spanWeight = (from: number, to: number): number | undefined => {
    const count = 2 + spanIndex(breaks, to, -1) - spanIndex(breaks, from)
    const checks = [-0.83, 0.71, ...Array.from({ length: count }, (_, at) => (2 * (at + 0.41)) / count - 1)]
    const pointsAt = (x: number): Float64Array =>
      pointsAcross(chart, along, (from * (1 - x) + to * (1 + x)) / 2, lines, new Float64Array(3 * lines.length))
    return weightOf(pointsAt, checks, near)
  }
  const pieceOf = (from: number, to: number): Piece | undefined => {
    for (let spans = 1; spans <= MOST_SPANS; spans++) {
      const parameters = Array.from({ length: 2 * spans + 1 }, (_, at) =>
        at === 2 * spans ? to : from + ((to - from) * at) / (2 * spans),
      )
      const weights: number[] = []
      for (let weight; weights.length < spans; weights.push(weight || 1)) {
        weight = spanWeight(parameters[2 * weights.length], parameters[2 * weights.length + 2])
        if (weight === undefined) break
        if (weight === 0 && spans === 1) return { parameters: [from, to] }
      }
      if (weights.length === spans) return { parameters, weights }
    }
    return undefined
  }
  const pieces: Piece[] = []
  for (let at = 1; at < joints.length; at++) {
    const piece = pieceOf(joints[at - 1], joints[at])
    if (!piece) return undefined
    pieces.push(piece)
  }
  return pieces
}

/** The curve through points at a piece's parameters. A span's middle point gives its middle control point. */
function curveThrough({ parameters, weights }: Piece, points: Float64Array): BSpline {
  const ends = parameters.filter((_, at) => !weights || at % 2 === 0)
  const knots = Float64Array.from(
    weights ? [ends[0], ...ends.flatMap((t) => [t, t]), ends[ends.length - 1]] : ends.flatMap((t) => [t, t]),
  )
  const all = Float64Array.from(parameters, (_, at) => (weights && at % 2 ? weights[at >> 1] : 1))
  const controlPoints = points.map((value, at) => {
    const index = Math.floor(at / 3)
    return weights && index % 2 ? value + (value - (points[at - 3] + points[at + 3]) / 2) / all[index] : value
  })
  return {
    type: 'bspline',
    closed: false,
    degree: weights ? 2 : 1,
    knots,
    controlPoints,
    ...(all.some((weight) => weight !== 1) && { weights: all }),
  }
}

/** The same, but an arc is one span. */
function smoothCurveThrough(piece: Piece, points: Float64Array): BSpline {
  const plain = curveThrough(piece, points)
  const { parameters, weights = [] } = piece
  if (weights.length < 2 || weights.some((weight) => weight >= 1 || Math.abs(weight - weights[0]) > 1e-9)) return plain
  const cos = weights[0]
  const [start, next, third] = [0, 1, 2].map((at) => vectorAt(points, at))
  // Of three points at equal angles, the outer two add up to 2 cos θ times the middle one, as seen from the centre.
  const centre = addScaled(next, add(subtract(start, next), subtract(third, next)), 1 / (2 - 2 * cos))
  const x = subtract(start, centre)
  const y = scale(addScaled(subtract(next, centre), x, -cos), 1 / Math.sqrt(1 - cos * cos))
  const arc = smoothArc(centre, x, y, (parameters.length - 1) * Math.acos(cos))
  arc.controlPoints.set(start)
  arc.controlPoints.set(points.subarray(-3), arc.controlPoints.length - 3)
  return arc
}

/**
 * A face for each pair of pieces, or nothing if the surface is not of this kind. Planes, cylinders, cones, spheres and
 * tori have the usual quadratic nets. Any other stays a spline in every file, so it is made smooth.
 */
export function conicFaces(chart: Chart): BSplineSurface[] | undefined {
  const us = piecesOf(chart, chart.courses[0])
  const vs = us && piecesOf(chart, chart.courses[1])
  if (!us || !vs) return undefined
  const usual = facesOn(chart, us, vs, curveThrough)
  const isPlain = (face: BSplineSurface): boolean => !face.weights || !hasArea(face) || analyticForm(face) !== undefined
  return usual.every(isPlain) ? usual : facesOn(chart, us, vs, smoothCurveThrough)
}

function facesOn(chart: Chart, us: Piece[], vs: Piece[], curveOf: typeof curveThrough): BSplineSurface[] {
  // The end of a closed direction is read at its start, so that the seam shuts to the last bit.
  const [placesU, placesV] = chart.courses.map(
    ({ closure, limits }) =>
      (piece: Piece): number[] =>
        piece.parameters.map((t) => (closure !== 'open' && t === limits[limits.length - 1] ? limits[0] : t)),
  )
  return us.flatMap((u) =>
    vs.map((v) => {
      const lines = placesV(v)
      const through = placesU(u).map((t) =>
        curveOf(v, pointsAcross(chart, 0, t, lines, new Float64Array(3 * lines.length))),
      )
      const rows = Array.from({ length: through[0].controlPoints.length / 3 }, (_, j) => {
        const row = curveOf(
          u,
          Float64Array.from(through.flatMap(({ controlPoints }) => [...controlPoints.subarray(3 * j, 3 * j + 3)])),
        )
        const outer = through[0].weights
        return outer
          ? {
              ...row,
              weights: Float64Array.from(
                { length: row.controlPoints.length / 3 },
                (_, i) => outer[j] * (row.weights?.[i] ?? 1),
              ),
            }
          : row
      })
      return netOfRows(rows, 0, through[0])
    }),
  )
}
