import { bsplineBasis } from '../numeric/bspline-basis.ts'
import { boundsOfPoints, diagonalOf, roundingLevel } from './bounds.ts'
import { spanIndex } from './curve.ts'
import { countsOf, edgesMeet } from './control-net.ts'
import type { BSplineSurface, Interval } from './shapes.ts'
import { directions, isCreased, isRegular, justInside, type Direction, type Surface } from './surface.ts'

/** The distinct knots of one direction within its range, and how often each is repeated. */
export function distinctKnots({ degrees, knots }: BSplineSurface, direction: Direction): Map<number, number> {
  const repeats = new Map<number, number>()
  const degree = degrees[direction]
  for (const knot of knots[direction].subarray(degree, -degree)) repeats.set(knot, (repeats.get(knot) ?? 0) + 1)
  return repeats
}

/** Its joints are the knots that leave it no more than continuous. Those where it turns are its creases. */
export function bsplineSurface(shape: BSplineSurface): Surface {
  const [u, v] = directions.map((direction) => {
    const degree = shape.degrees[direction]
    const repeats = distinctKnots(shape, direction)
    const knots = [...repeats.keys()]
    const pieces = Math.ceil(degree / 3)
    const breaks = knots.flatMap((to, at) =>
      at === 0
        ? [to]
        : Array.from({ length: pieces }, (_, k) => to - ((to - knots[at - 1]) * (pieces - 1 - k)) / pieces),
    )
    const joints = knots.slice(1, -1).filter((knot) => (repeats.get(knot) ?? 0) >= degree)
    return { range: [knots[0], knots[knots.length - 1]] as Interval, breaks, joints }
  })
  let creases: Surface['creases'] | undefined
  const creasesAmong = (direction: Direction, joints: number[]): number[] => {
    if (joints.length === 0) return []
    const bounds = boundsOfPoints(shape.controlPoints)
    const rounding = 1e-12 * diagonalOf(bounds) + 8 * roundingLevel(bounds)
    const start = surface.range[direction][0]
    return joints.filter((t) =>
      isCreased(surface, direction, justInside(t, [start, t]) - Number.MIN_VALUE, t, rounding),
    )
  }
  const surface: Surface = {
    range: [u.range, v.range],
    closed: [edgesMeet(shape, 0), edgesMeet(shape, 1)],
    joints: [u.joints, v.joints],
    get creases() {
      return (creases ??= [creasesAmong(0, u.joints), creasesAmong(1, v.joints)])
    },
    breaks: [u.breaks, v.breaks],
    evaluate: evaluator(shape),
  }
  return surface
}

/** Whether a face without creases is a surface, and not a curve or a point. */
export function hasArea(face: BSplineSurface): boolean {
  const { range, evaluate } = bsplineSurface(face)
  const jet = new Float64Array(18)
  const [us, vs] = range.map(([start, end]) => [0.47, 0.13, 0.89].map((share) => start + share * (end - start)))
  return us.some((u) => vs.some((v) => (evaluate(u, v, jet), isRegular(jet, range))))
}

/** The basis of one direction, kept from the last call. Gives the first control point that it weighs. */
function basisOf(knots: Float64Array, degree: number): { values: Float64Array; moveTo(t: number): number } {
  const domain = knots.subarray(degree, -degree)
  const [start, end] = [domain[0], domain[domain.length - 1]]
  const values = new Float64Array(3 * (degree + 1))
  let [last, first] = [NaN, 0]
  return {
    values,
    moveTo(t) {
      if (t === last) return first
      const at = Math.min(end, Math.max(start, (last = t)))
      if (!(domain[first] <= at && at < domain[first + 1])) first = spanIndex(domain, at, at === end ? -1 : 1)
      bsplineBasis(knots, degree, first + degree, at, values)
      return first
    },
  }
}

/** Keeps the sums over u of the last call, so that a run of points at one u costs O(degree) each. */
function evaluator(shape: BSplineSurface): Surface['evaluate'] {
  const { controlPoints, weights } = shape
  const [rows, columns] = shape.degrees.map((degree) => degree + 1)
  const [alongU, alongV] = directions.map((direction) => basisOf(shape.knots[direction], shape.degrees[direction]))
  const [byU, byV, width] = [alongU.values, alongV.values, countsOf(shape)[1]]
  const parts = weights ? 4 : 3
  /** For each homogeneous coordinate and column: the sum over u, and its two derivatives. */
  const sums = new Float64Array(12 * columns)
  const weight = new Float64Array(6)
  let [lastU, lastFirst] = [NaN, -1]
  return (u, v, out) => {
    // Work relative to a nearby control point, so that derivatives stay accurate far from the origin.
    const first = alongU.moveTo(u) * width + alongV.moveTo(v)
    const isKept = u === lastU && first === lastFirst
    lastU = u
    lastFirst = first
    for (let axis = parts - 1; axis >= 0; axis--) {
      const origin = axis < 3 ? controlPoints[3 * first + axis] : 0
      // prettier-ignore
      let f = 0, fu = 0, fv = 0, fuu = 0, fuv = 0, fvv = 0
      for (let j = 0, at = 3 * columns * axis; j < columns; j++, at += 3) {
        if (!isKept) {
          // prettier-ignore
          let value = 0, slope = 0, bend = 0
          for (let i = 0, point = first + j; i < rows; i++, point += width) {
            const offset = (axis < 3 ? controlPoints[3 * point + axis] - origin : 1) * (weights ? weights[point] : 1)
            value += byU[i] * offset
            slope += byU[rows + i] * offset
            bend += byU[2 * rows + i] * offset
          }
          sums[at] = value
          sums[at + 1] = slope
          sums[at + 2] = bend
        }
        f += byV[j] * sums[at]
        fu += byV[j] * sums[at + 1]
        fuu += byV[j] * sums[at + 2]
        fv += byV[columns + j] * sums[at]
        fuv += byV[columns + j] * sums[at + 1]
        fvv += byV[2 * columns + j] * sums[at]
      }
      if (weights && axis < 3) {
        f /= weight[0]
        fu = (fu - f * weight[1]) / weight[0]
        fv = (fv - f * weight[2]) / weight[0]
        fuu = (fuu - 2 * fu * weight[1] - f * weight[3]) / weight[0]
        fuv = (fuv - fu * weight[2] - fv * weight[1] - f * weight[4]) / weight[0]
        fvv = (fvv - 2 * fv * weight[2] - f * weight[5]) / weight[0]
      }
      const target = axis < 3 ? out : weight
      const at = axis % 3
      const step = axis < 3 ? 3 : 1
      target[at] = origin + f
      target[at + step] = fu
      target[at + 2 * step] = fv
      target[at + 3 * step] = fuu
      target[at + 4 * step] = fuv
      target[at + 5 * step] = fvv
    }
  }
}
