/**
 * Geometry as plain data, which can be cloned to another thread and saved. Shapes are never changed in place.
 * Every list of points is flat and three-dimensional.
 */
import type { Affine } from './affine.ts'
import type { Solid } from './solid.ts'
import type { Vector } from './vector.ts'
import type { CurvedMesh } from './curved-mesh.ts'

export type Interval = [number, number]

/** Points on a curve; as a Curve, the subdivision curve through them. A closed list does not repeat its first point. */
export interface Samples {
  type: 'samples'
  closed: boolean
  points: Float64Array
  /** Unit tangents. A zero vector leaves that tangent to be estimated, as both are at a corner. */
  tangents?: Float64Array
  /** Indices of the corners. Absent, they are found from the points. */
  corners?: number[]
  /** From a project of format 1, and still read by its rules, which know nothing of long spans or noise. */
  legacy?: boolean
}

/** Cubic Béziers, 12 numbers each. Segment i has the parameters i to i + 1. */
export interface BezierPath {
  type: 'bezier-path'
  closed: boolean
  segments: Float64Array
}

/**
 * Its parameter runs from knots[degree] to knots[count], for `count` control points. Polylines have degree 1, and arcs
 * are rational. A periodic spline has unclamped knots and repeats its first `degree` control points last.
 */
export interface BSpline {
  type: 'bspline'
  closed: boolean
  degree: number
  knots: Float64Array
  controlPoints: Float64Array
  weights?: Float64Array
}

/** For each element, its degree + 1 points at the GLL nodes. Element i has the parameters i to i + 1. */
export interface SpectralCurve {
  type: 'spectral-curve'
  closed: boolean
  degree: number
  nodes: Float64Array
  /** The source's parameter at each node: the reparametrization φ. */
  parameters?: Float64Array
}

export interface FormulaCurve {
  type: 'formula-curve'
  /** "X, Y" or "X, Y, Z", in t. */
  formula: string
  /** A falling range runs the curve backwards. */
  range: Interval
  placement?: Affine
}

/** For each patch, its (degree + 1)² points at the GLL nodes, indexed [u][v]. */
export interface SpectralSurface {
  type: 'spectral-surface'
  degree: number
  nodes: Float64Array
  /** The patches along u and v. Patch (i, j) is at index i · grid[1] + j, with the parameters [i, i+1] × [j, j+1]. */
  grid: [number, number]
  /** The source's (u, v) at each node. */
  parameters?: Float64Array
}

/**
 * A tensor-product spline. Index 0 of each pair is for u, and index 1 for v. Each direction is as a BSpline's: a periodic
 * one has unclamped knots and repeats its first `degree` rows last.
 */
export interface BSplineSurface {
  type: 'bspline-surface'
  degrees: [number, number]
  /** The full vectors, with repeats. */
  knots: [Float64Array, Float64Array]
  /** Indexed [u][v], as the weights are. */
  controlPoints: Float64Array
  weights?: Float64Array
}

export interface FormulaSurface {
  type: 'formula-surface'
  /** "X, Y, Z", in u and v. */
  formula: string
  range: [Interval, Interval]
  placement?: Affine
}

/** Its curves are a profile, then a path. */
export interface Sweep {
  kind: 'sweep'
  /** Absent, the profile is kept if it is on the path, and else carried there. */
  profile?: 'keep' | 'carry'
  /** The profile keeps its attitude to the path's normal, or to `up`. Absent, it rolls as little as it can. */
  frame?: 'frenet' | 'fixed'
  /** Where the top of a carried profile points. Absent, it is z. */
  up?: Vector
  /** The angle turned about the path from end to end, right-handed, and the size at the end. Both go evenly by length. */
  twist?: number
  scale?: number
}

/** Its curves are the sections, then the guides. */
export interface Loft {
  kind: 'loft'
  /** It is ruled between neighbouring sections. */
  straight?: boolean
  /** It returns from the last section to the first. */
  loop?: boolean
  /** It keeps between neighbouring sections. */
  tight?: boolean
  /** The sections are joined start to start, as they were drawn. */
  keepSeams?: boolean
  /** A point before the first section, and one after the last. */
  start?: Vector
  end?: Vector
  /** How many of the curves are guides. */
  guides?: number
}

/** How a surface is made from its curves. Angles are in radians. */
export type Construction =
  | { kind: 'extrude'; direction: Vector }
  | { kind: 'revolve'; origin: Vector; axis: Vector; angle: number }
  | Sweep
  | Loft
  | { kind: 'gordon-hall' }

/** A surface defined exactly by curves. */
export interface BuiltSurface {
  type: 'built-surface'
  construction: Construction
  curves: CurveShape[]
  placement?: Affine
  /** Its normals point the other way. */
  flipped?: boolean
}

export interface Mesh {
  type: 'mesh'
  positions: Float64Array
  triangles: Uint32Array
}

/** Points in no order, as a scanner gives them. */
export interface Cloud {
  type: 'cloud'
  points: Float64Array
  /** A unit vector for each point, or zero where it is not known. */
  normals?: Float64Array
}

export type Shape =
  | Samples
  | BezierPath
  | BSpline
  | SpectralCurve
  | FormulaCurve
  | SpectralSurface
  | BSplineSurface
  | FormulaSurface
  | BuiltSurface
  | Mesh
  | Cloud
  | Solid
  | CurvedMesh
export type ShapeType = Shape['type']
/** The shape of one type. A table `{ [T in ShapeType]: Entry<ShapeOf<T>> }` is checked for a missing type. */
export type ShapeOf<T extends ShapeType> = Extract<Shape, { type: T }>

/** Operations and formats take shapes by kind. A curve evaluates as a Curve, and a surface as a Surface. */
const kinds = {
  samples: 'curve',
  'bezier-path': 'curve',
  bspline: 'curve',
  'spectral-curve': 'curve',
  'formula-curve': 'curve',
  'spectral-surface': 'surface',
  'bspline-surface': 'surface',
  'formula-surface': 'surface',
  'built-surface': 'surface',
  mesh: 'mesh',
  cloud: 'cloud',
  solid: 'solid',
  'curved-mesh': 'curved-mesh',
} as const satisfies Record<ShapeType, string>

export type ShapeKind = (typeof kinds)[ShapeType]
export type ShapeOfKind<K extends ShapeKind> = ShapeOf<
  { [T in ShapeType]: (typeof kinds)[T] extends K ? T : never }[ShapeType]
>
export type CurveShape = ShapeOfKind<'curve'>
export type SurfaceShape = ShapeOfKind<'surface'>

export const shapeKinds: ShapeKind[] = [...new Set(Object.values(kinds))]
export const kindOf = (shape: Shape): ShapeKind => kinds[shape.type]
export const isCurve = (shape: Shape): shape is CurveShape => kindOf(shape) === 'curve'
export const isSurface = (shape: Shape): shape is SurfaceShape => kindOf(shape) === 'surface'
