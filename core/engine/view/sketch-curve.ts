import { diagonalOf } from '../../geometry/bounds.ts'
import { pointAt, type Curve } from '../../geometry/curve.ts'
import type { BezierPath, BSpline, CurveShape, Samples } from '../../geometry/shapes.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { flatten } from '../../measure/flatten.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { hermiteData } from '../../subdivision/hermite-data.ts'
import type { Sketch } from './sketch.ts'
import { subdivided } from './strokes.ts'

/** Longer point lists are drawn as polylines, and have no handles. */
const MOST_HANDLES = 20_000
const FLATNESS = 2e-5
/** In radians: small features stay round when the view is zoomed in on them. */
const LARGEST_TURN = 0.06

function traced(curve: Curve): ArrayLike<number> {
  if (curve.breaks.length > MOST_HANDLES / 4) return subdivided(curve.breaks, 100_000).flatMap((t) => pointAt(curve, t))
  return flatten(curve, FLATNESS * diagonalOf(curveBounds(curve)), LARGEST_TURN).points
}

export function sketchSamples(samples: Samples): Sketch {
  const { points, closed } = samples
  if (points.length > 3 * MOST_HANDLES) {
    const line = new Float64Array(points.length + (closed ? 3 : 0))
    line.set(points)
    if (closed) line.set(vectorAt(points, 0), points.length)
    return { line }
  }
  const { tangents, corners } = hermiteData(samples)
  return {
    line: traced(curveOf(samples)),
    points,
    tangents,
    cornerIndices: corners,
    corners: corners.flatMap((index) => vectorAt(points, index)),
  }
}

export function sketchCurve(shape: CurveShape): Sketch {
  const curve = curveOf(shape)
  return { line: traced(curve), corners: curve.corners.flatMap((t) => pointAt(curve, t)) }
}

export const sketchSpline = (shape: BSpline): Sketch =>
  shape.degree === 1 ? { line: shape.controlPoints } : { ...sketchCurve(shape), controlPolygons: [shape.controlPoints] }

export function sketchPath(shape: BezierPath): Sketch {
  const { segments } = shape
  const handles = Array.from({ length: segments.length / 6 }, (_, at) => segments.subarray(6 * at, 6 * at + 6))
  const nodes = handles.flatMap((handle, at) => (at % 2 ? vectorAt(handle, 1) : at ? [] : vectorAt(handle, 0)))
  return { ...sketchCurve(shape), nodes, controlPolygons: handles }
}
