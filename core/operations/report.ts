import { solidReport, type SolidReport } from '../brep/report.ts'
import { boundsOfPoints, diagonalOf, roundingLevel, type Bounds } from '../geometry/bounds.ts'
import { distinctControlPoints } from '../geometry/control-net.ts'
import type { Figures, GeometryObject } from '../geometry/object.ts'
import type { BSpline, CurveShape, Samples, Shape, ShapeOf, ShapeType, SurfaceShape } from '../geometry/shapes.ts'
import { elementCount } from '../geometry/spectral-curve.ts'
import { add, cross, dot, norm, normalize, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { curveBounds, curveLength } from '../measure/curve-size.ts'
import { meshReport, type MeshReport } from '../mesh/report.ts'
import { enclosedArea, FLATNESS } from '../measure/plane.ts'
import { surfaceArea, surfaceBounds } from '../measure/surface-size.ts'
import { curveOf } from '../sources/curve-of.ts'
import { surfaceOf } from '../sources/surface-of.ts'
import { Refusal } from '../task/refusal.ts'
import { measureCurvedMesh } from './curved-mesh-report.ts'

/** An object's figures as plain JSON: what was measured when it was made, and what its shape measures. */
export interface ObjectReport
  extends
    Figures,
    Partial<Pick<SolidReport, 'faces' | 'edges' | 'valid' | 'surfaces'>>,
    Partial<Omit<MeshReport, 'defects'>> {
  name: string
  type: Shape['type']
  layer?: string
  closed?: boolean
  /** The cells of a curved mesh: its hexahedra, or else its quadrilaterals. */
  elements?: number
  /** The number of the cell with the least Jacobian ratio. */
  worstElement?: number
  /** Of a B-spline surface, along u and v. */
  degrees?: [number, number]
  /** Of a point list: from point to point. */
  length?: number
  /** Of the smooth curve through a point list. */
  curveLength?: number
  /** Of a surface or mesh, or within a closed plane curve. */
  area?: number
  /** The points of a small cloud, such as the crossings of curves. */
  at?: Vector[]
  /** Of a point list: around its points. */
  bounds: Bounds
}

export type Measures = Omit<ObjectReport, 'name' | 'type'>

/** Past this many points, a report does not build the curve through a list: the polygon stands for it. */
const MOST_POINTS_AS_CURVE = 2000
const MOST_LISTED = 100

function polygonLength({ points, closed }: Samples): number {
  let length = 0
  for (let at = closed ? 0 : 3; at < points.length; at += 3) {
    const from = (at || points.length) - 3
    length += Math.sqrt(
      (points[at] - points[from]) ** 2 +
        (points[at + 1] - points[from + 1]) ** 2 +
        (points[at + 2] - points[from + 2]) ** 2,
    )
  }
  return length
}

/** The length of the polygon's vector area, if it is plane. */
function polygonArea(points: Float64Array, bounds: Bounds): number | undefined {
  const [origin, count] = [vectorAt(points, 0), points.length / 3]
  const offset = (index: number): Vector => subtract(vectorAt(points, index), origin)
  let twice: Vector = [0, 0, 0]
  for (let index = 2; index < count; index++) twice = add(twice, cross(offset(index - 1), offset(index)))
  const normal = normalize(twice)
  const allowed = FLATNESS * diagonalOf(bounds) + 16 * roundingLevel(bounds)
  for (let index = 1; index < count; index++) if (Math.abs(dot(normal, offset(index))) > allowed) return undefined
  return norm(normal) > 0 ? norm(twice) / 2 : undefined
}

/** The figures of the smooth curve through a point list. */
export function measureThrough(shape: Samples): Partial<Measures> {
  const curve = curveOf(shape)
  return { corners: curve.corners.length, curveLength: curveLength(curve), area: enclosedArea(curve) }
}

function measureSamples(shape: Samples): Measures {
  const { points, closed } = shape
  const own = { closed, points: points.length / 3, length: polygonLength(shape), bounds: boundsOfPoints(points) }
  if (own.points > MOST_POINTS_AS_CURVE) {
    return { ...own, corners: shape.corners?.length, area: closed ? polygonArea(points, own.bounds) : undefined }
  }
  try {
    return { ...own, ...measureThrough(shape) }
  } catch (error) {
    // A lone point has no curve, and is still worth a report.
    if (error instanceof Refusal) return own
    throw error
  }
}

function measureCurve(shape: CurveShape): Measures {
  const curve = curveOf(shape)
  const sizes = { length: curveLength(curve), area: enclosedArea(curve), bounds: curveBounds(curve) }
  return { closed: curve.closed, corners: curve.corners.length, ...sizes }
}

function measureSpline(shape: BSpline): Measures {
  const { degree, knots, closed, controlPoints } = shape
  const repeats = !closed ? 0 : knots[0] < knots[degree] ? degree : 1
  return { degree, controlPoints: controlPoints.length / 3 - repeats, ...measureCurve(shape) }
}

function measureSurface(shape: SurfaceShape): Measures {
  const surface = surfaceOf(shape)
  return { area: surfaceArea(surface), bounds: surfaceBounds(surface) }
}

const measures: { [T in ShapeType]: (shape: ShapeOf<T>) => Measures } = {
  samples: measureSamples,
  'bezier-path': (shape) => ({ segments: shape.segments.length / 12, ...measureCurve(shape) }),
  bspline: measureSpline,
  'spectral-curve': (shape) => {
    const [degree, segments] = [shape.degree, elementCount(shape)]
    return { degree, segments, nodes: segments * degree + (shape.closed ? 0 : 1), ...measureCurve(shape) }
  },
  'formula-curve': measureCurve,
  'spectral-surface': (s) => ({ degree: s.degree, patches: s.grid[0] * s.grid[1], ...measureSurface(s) }),
  'bspline-surface': (s) => ({ degrees: s.degrees, controlPoints: distinctControlPoints(s), ...measureSurface(s) }),
  'formula-surface': measureSurface,
  'built-surface': measureSurface,
  'curved-mesh': measureCurvedMesh,
  cloud: ({ points }) => ({
    points: points.length / 3,
    bounds: boundsOfPoints(points),
    at:
      points.length > 3 * MOST_LISTED
        ? undefined
        : Array.from({ length: points.length / 3 }, (_, at) => vectorAt(points, at)),
  }),
  // The outlines of defects are for the viewport.
  mesh(shape) {
    const report = meshReport(shape)
    return { ...report, defects: undefined, notes: report.notes.length > 0 ? report.notes : undefined }
  },
  solid: solidReport,
}

export const withoutGaps = <Fields extends object>(fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields

/** The figures of an object, as the JSON report gives them. A figure that does not apply is absent. */
export function describe({ name, shape, layer, figures = {} }: GeometryObject): ObjectReport {
  const measure = measures[shape.type] as (shape: Shape) => Measures
  return withoutGaps({ name, type: shape.type, layer, ...measure(shape), ...withoutGaps(figures) })
}
