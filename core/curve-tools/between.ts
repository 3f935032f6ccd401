/** Exact parts of any curve shape. */
import { concatenate } from '../geometry/concatenate.ts'
import { spanIndex, type Curve } from '../geometry/curve.ts'
import type { CurveShape } from '../geometry/shapes.ts'
import { subcurve } from '../geometry/subcurve.ts'
import { limitPath } from '../subdivision/limit-curve.ts'

/** A parameter, or the joint of the curve that it is within rounding of. */
export function atJoint({ start, end, breaks }: Curve, t: number): number {
  const span = spanIndex(breaks, t)
  return [breaks[span], breaks[span + 1]].find((joint) => Math.abs(joint - t) <= 1e-11 * (end - start)) ?? t
}

/** A point list is cut as the cubics of its curve, since the tangents at its points would change if it were cut itself. */
export function cutter(shape: CurveShape, curve: Curve): (from: number, to: number) => CurveShape {
  if (shape.type !== 'samples') return (from, to) => subcurve(shape, from, to)
  const path = limitPath(shape)
  const onPath = (t: number): number => {
    const span = spanIndex(curve.breaks, t)
    return span + (t - curve.breaks[span]) / (curve.breaks[span + 1] - curve.breaks[span])
  }
  return (from, to) => subcurve(path, onPath(from), onPath(to))
}

/** The last piece of a closed curve and its first as one, where their type can hold that. */
export function overSeam(last: CurveShape, first: CurveShape): CurveShape | undefined {
  const both = (a: Float64Array, b: Float64Array): Float64Array => {
    const flat = new Float64Array(a.length + b.length)
    flat.set(a)
    flat.set(b, a.length)
    return flat
  }
  if (last.type === 'bspline' && first.type === 'bspline') return concatenate([last, first], false)
  if (last.type === 'bezier-path' && first.type === 'bezier-path') {
    return { ...last, segments: both(last.segments, first.segments) }
  }
  if (last.type !== 'spectral-curve' || first.type !== 'spectral-curve') return undefined
  return { type: last.type, closed: false, degree: last.degree, nodes: both(last.nodes, first.nodes) }
}
