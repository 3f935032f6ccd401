/** An axis is the spline space along one course: a degree and its knots. A net is the control points on two axes. */
import { spanIndex } from '../../geometry/curve.ts'
import type { BSplineSurface } from '../../geometry/shapes.ts'
import { equidistribute } from '../../measure/grid/spacing.ts'
import { bsplineBasis } from '../../numeric/bspline-basis.ts'
import type { Course } from './chart.ts'

export interface Axis {
  course: Course
  degree: number
  /** The distinct knots. The course's limits are among them, and are the only ones that repeat. */
  joints: number[]
}

export interface Net {
  axes: Axis[]
  /** The distinct control points, indexed [u][v]. */
  points: Float64Array
}

export const spansOf = ({ joints }: Axis): number => joints.length - 1

/** The distinct control points along an axis. B-spline i weighs control point i modulo this. */
export function countOf({ course: { closure, limits }, degree, joints }: Axis): number {
  const count = joints.length + (degree - 1) * (limits.length - 1)
  return closure === 'periodic' ? joints.length - 1 : closure === 'seam' ? count - 1 : count
}

export const weightOf = (axes: Axis[]): number => countOf(axes[0]) * countOf(axes[1])

/** No span of a closed axis may meet one control point twice. */
export function fewestSpans({ closure, limits }: Course, degree: number): number {
  return closure === 'periodic' ? degree + 1 : Math.max(closure === 'seam' ? 2 : 1, limits.length - 1)
}

/** The axis with `spans` spans, or the fewest that it can have, spread so that each has the same share of `demand`. */
export function respaced(axis: Axis, spans: number, demand: number[] = axis.joints.slice(1).fill(1)): Axis {
  const { course, degree, joints } = axis
  const totals = course.limits.slice(1).fill(0)
  const regions = demand.map((_, span) => spanIndex(course.limits, joints[span]))
  demand.forEach((need, span) => (totals[regions[span]] += need))
  const wanted = Math.max(spans, fewestSpans(course, degree))
  const sum = totals.reduce((a, b) => a + b)
  const counts = totals.map((total) => Math.max(1, Math.floor((total * (wanted - totals.length)) / sum)))
  for (let left = wanted - counts.reduce((a, b) => a + b); left > 0; left--) {
    counts[totals.reduce((best, total, at) => (total / counts[at] > totals[best] / counts[best] ? at : best), 0)]++
  }
  const scaled = demand.map((need, span) => (need * counts[regions[span]]) / totals[regions[span]])
  return { course, degree, joints: equidistribute(joints, scaled, course.limits) }
}

/** The axis with even spans. */
export function evenAxis(course: Course, degree: number, spans = 1): Axis {
  const joints = course.limits
  return respaced(
    { course, degree, joints },
    spans,
    joints.slice(1).map((to, at) => to - joints[at]),
  )
}

export function knotsOf({ course: { closure, limits }, degree, joints }: Axis): Float64Array {
  const [start, end] = [joints[0], joints[joints.length - 1]]
  if (closure === 'periodic') {
    const before = joints.slice(-degree - 1, -1).map((t) => t - (end - start))
    return Float64Array.from([...before, ...joints, ...joints.slice(1, degree + 1).map((t) => t + (end - start))])
  }
  const repeated = new Set(limits)
  return Float64Array.from([
    start,
    ...joints.flatMap((t) => (repeated.has(t) ? Array<number>(degree).fill(t) : t)),
    end,
  ])
}

/** The widest span over the narrowest, in the region where that is most. */
export function crowdingOf({ course: { limits }, joints }: Axis): number {
  const [widest, narrowest] = [limits.map(() => 0), limits.map(() => Infinity)]
  joints.slice(1).forEach((to, span) => {
    const region = spanIndex(limits, joints[span])
    widest[region] = Math.max(widest[region], to - joints[span])
    narrowest[region] = Math.min(narrowest[region], to - joints[span])
  })
  return widest.reduce((most, width, region) => Math.max(most, width / narrowest[region]), 1)
}

/**
 * An axis with as many spans, all even, on a course that slows down smoothly where the old knots crowd. The change of
 * pace is the quintic on the even knots whose coefficients are the Greville abscissae of the old ones, so it only rises.
 */
export function graded(axis: Axis): Axis {
  const { course, joints } = axis
  const even = equidistribute(
    course.limits,
    course.limits.slice(1).map((to, at) => spanIndex(joints, to, -1) + 1 - spanIndex(joints, course.limits[at])),
    course.limits,
  )
  const degree = Math.min(5, course.closure === 'periodic' ? spansOf(axis) - 1 : 5)
  const [old, knots] = [joints, even].map((list) => knotsOf({ course, degree, joints: list }))
  const greville = old
    .subarray(1, -degree)
    .map((_, at) => old.subarray(at + 1, at + 1 + degree).reduce((a, b) => a + b) / degree)
  const [domain, basis, limits] = [
    knots.subarray(degree, -degree),
    new Float64Array(3 * degree + 3),
    new Set(course.limits),
  ]
  const change = (s: number): number => {
    if (course.closure !== 'periodic' && limits.has(s)) return s
    const first = spanIndex(domain, s, s === domain[domain.length - 1] ? -1 : 1)
    bsplineBasis(knots, degree, first + degree, s, basis)
    return greville.subarray(first, first + degree + 1).reduce((sum, value, k) => sum + value * basis[k], 0)
  }
  const [start, period] = [joints[0], joints[joints.length - 1] - joints[0]]
  const pace = (s: number): number => {
    const t = change(s)
    const turns = course.closure === 'periodic' ? Math.floor((t - start) / period) : 0
    return course.pace(t - turns * period) + turns * period
  }
  const breaks = course.breaks.map((t) => {
    const span = spanIndex(joints, t)
    return even[span] + ((even[span + 1] - even[span]) * (t - joints[span])) / (joints[span + 1] - joints[span])
  })
  return { ...axis, course: { ...course, joints: course.limits, breaks, pace }, joints: even }
}

export function shapeOf({ axes, points }: Net): BSplineSurface {
  const [u, v] = axes.map(knotsOf)
  const [rows, columns] = [u.length - axes[0].degree - 1, v.length - axes[1].degree - 1]
  const [distinctRows, distinctColumns] = axes.map(countOf)
  const controlPoints = new Float64Array(3 * rows * columns).map((_, at) => {
    const [i, j] = [Math.floor(at / (3 * columns)), Math.floor(at / 3) % columns]
    return points[3 * ((i % distinctRows) * distinctColumns + (j % distinctColumns)) + (at % 3)]
  })
  return { type: 'bspline-surface', degrees: [axes[0].degree, axes[1].degree], knots: [u, v], controlPoints }
}
