/** A draft is a B-spline in the course of being fitted, whose knots and control points may still change. */

/** An end is the curve's own, held or free to move, a cut through a longer spline, or the seam of a periodic one. */
export type End = 'clamped' | 'free' | 'cut' | 'periodic'

/**
 * A spline with simple knots while it is being fitted. Span s runs from knots[degree + s] to knots[degree + s + 1], and
 * has the control points s to s + degree.
 */
export interface Draft {
  degree: number
  knots: Float64Array
  points: Float64Array
  ends: [End, End]
  /** The axes along which the source varies: two for a curve in a coordinate plane. */
  axes: number[]
}

export const spansOf = ({ knots, degree }: Draft): number => knots.length - 2 * degree - 1
export const isPeriodic = ({ ends }: Pick<Draft, 'ends'>): boolean => ends[0] === 'periodic'

/** The knots of the domain, both ends included. */
export const jointsOf = ({ knots, degree }: Draft): Float64Array => knots.subarray(degree, knots.length - degree)

/** How many control points at an end stay as they are. At a cut they keep the whole last span unchanged. */
export function heldPoints({ ends, degree }: Draft, side: 0 | 1): number {
  return ends[side] === 'cut' ? degree + 1 : ends[side] === 'clamped' ? 1 : 0
}

/** How many spans at an end keep their knots, for the same reason. */
export function heldSpans({ ends, degree }: Draft, side: 0 | 1): number {
  return ends[side] === 'cut' ? degree : 0
}

/** Makes the outer knots and the last control points of a periodic draft repeat the others. */
export function closeSeam(draft: Draft): Draft {
  const { knots, points, degree } = draft
  const spans = spansOf(draft)
  const period = knots[degree + spans] - knots[degree]
  for (let step = 1; step <= degree; step++) {
    knots[degree - step] = knots[degree + spans - step] - period
    knots[degree + spans + step] = knots[degree + step] + period
  }
  for (let at = 3 * spans; at < points.length; at++) points[at] = points[at - 3 * spans]
  return draft
}

/** The draft with other joints over the same domain. Only its held control points are set. */
export function withJoints(draft: Draft, joints: ArrayLike<number>): Draft {
  const { degree } = draft
  const knots = new Float64Array(joints.length + 2 * degree)
  knots.set(draft.knots.subarray(0, degree))
  knots.set(joints, degree)
  knots.set(draft.knots.subarray(-degree), degree + joints.length)
  const points = new Float64Array(3 * (joints.length + degree - 1))
  if (isPeriodic(draft)) return closeSeam({ ...draft, knots, points })
  const tail = 3 * heldPoints(draft, 1)
  points.set(draft.points.subarray(0, 3 * heldPoints(draft, 0)))
  points.set(draft.points.subarray(-tail), points.length - tail)
  return { ...draft, knots, points }
}

/** The spans `from` to `to`, as a draft that can change without disturbing the rest. */
export function windowOf(draft: Draft, from: number, to: number): Draft {
  const { degree, ends } = draft
  const endAt = (side: 0 | 1, reaches: boolean): End => (reaches && !isPeriodic(draft) ? ends[side] : 'cut')
  return {
    ...draft,
    knots: draft.knots.slice(from, to + 2 * degree + 1),
    points: draft.points.slice(3 * from, 3 * (to + degree)),
    ends: [endAt(0, from === 0), endAt(1, to === spansOf(draft))],
  }
}

/** Puts consecutive windows of a draft together again. */
export function joinWindows(whole: Draft, windows: Draft[]): Draft {
  const { degree } = whole
  const spans = windows.reduce((sum, window) => sum + spansOf(window), 0)
  const joined = {
    ...whole,
    knots: new Float64Array(spans + 2 * degree + 1),
    points: new Float64Array(3 * (spans + degree)),
  }
  let span = 0
  for (const window of windows) {
    joined.knots.set(window.knots, span)
    joined.points.set(window.points, 3 * span)
    span += spansOf(window)
  }
  return isPeriodic(whole) ? closeSeam(joined) : joined
}
