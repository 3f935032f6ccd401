import type { Shape } from './shapes.ts'

/** What was measured when an object was made. Reports show these under the same names. */
export interface Figures {
  method?: string
  /** The largest distance between source and result, both ways. */
  deviation?: number
  /** The tolerance that was asked for or taken. It is missed if `deviation` exceeds it. */
  tolerance?: number
  converged?: boolean
  /** The root mean square of the distances of the source's points from the result. */
  rms?: number
  /** How many points were left out as outliers, and their numbers, counted from 1. */
  outliers?: number
  outlierPoints?: number[]
  /** The largest angle, in degrees, between the normals across an edge that is meant to be smooth. */
  kink?: number
  /** The lines along which a skin keeps an edge of its mesh sharp. */
  creases?: number
  faces?: number
  degree?: number
  levels?: number
  points?: number
  corners?: number
  /** Distinct control points: a periodic spline counts its repeats once. */
  controlPoints?: number
  /** Distinct nodes of spectral elements. */
  nodes?: number
  segments?: number
  /** How many of the segments are lines, and how many circular arcs. */
  lines?: number
  arcs?: number
  sourceSegments?: number
  triangles?: number
  sourceTriangles?: number
  /** Of an alignment: the share that lies on the fixed shape, the turn in degrees, and how far the centre moved. */
  overlap?: number
  turn?: number
  shift?: number
  /** The rigid motion, as three rows of four numbers. */
  transform?: number[]
  patches?: number
  /** The change of enclosed area, relative to the source's. */
  areaChange?: number
  /** The least of min J / max J over the patches. */
  jacobianRatio?: number
}

/** A named shape: what files hold, and what operations take and give. */
export interface GeometryObject<S extends Shape = Shape> {
  name: string
  shape: S
  figures?: Figures
  layer?: string
  /** As #rrggbb. */
  color?: string
  /** Its identity in a project. An operation leaves an input's id on what it makes from that input. */
  id?: string
  /** A closed plane curve that the viewport shades. */
  filled?: boolean
  /** A curve that explains the result rather than being it. The viewport draws it thin. */
  faint?: boolean
}

export function missedTolerance({ figures }: GeometryObject): boolean {
  return figures?.tolerance !== undefined && figures.deviation !== undefined && figures.deviation > figures.tolerance
}
