/** A boundary representation as plain data. It is drawn, measured, meshed and written without the CAD kernel. */
import { Refusal } from '../task/refusal.ts'
import { compose, determinantOf, mapPoints, mapVectors, type Affine } from './affine.ts'
import { boundsOfPoints, roundingLevel } from './bounds.ts'
import type { BSpline, BSplineSurface } from './shapes.ts'
import type { Interval } from './surface.ts'
import { norm, vectorAt, type Vector } from './vector.ts'

/** The points centre + x cos t + y sin t: an arc of a circle or an ellipse. */
export interface Conic {
  type: 'conic'
  centre: Vector
  x: Vector
  y: Vector
  range: Interval
}

/** A straight edge is a spline of degree 1. Splines are clamped. */
export type EdgeCurve = BSpline | Conic

/**
 * The surface that a face lies on. A `frame` takes the points below into space; it may stretch and mirror them.
 * u is the angle about z in all that turn, and their profile at u = 0 is given here.
 */
export type FaceSurface =
  /** (u, v, 0) */
  | { type: 'plane'; frame: Affine }
  /** (radius + v sin angle, 0, v cos angle): a cylinder if the angle is 0. */
  | { type: 'cone'; frame: Affine; radius: number; angle: number }
  /** (major + minor cos v, 0, minor sin v): a sphere if the major radius is 0. */
  | { type: 'torus'; frame: Affine; major: number; minor: number }
  /** profile(v) */
  | { type: 'revolution'; frame: Affine; profile: EdgeCurve }
  /** profile(u) + v · direction */
  | { type: 'extrusion'; profile: EdgeCurve; direction: Vector }
  /** basis(u, v) + distance · its unit normal */
  | { type: 'offset'; frame: Affine; basis: FaceSurface; distance: number }
  | BSplineSurface

export interface SolidEdge {
  /** Absent at a pole, where a side of a face's (u, v) is one point in space. */
  curve?: EdgeCurve
  /** Where it starts and ends. */
  vertices: [number, number]
  /** How far its faces may lie from it. */
  tolerance: number
}

/** The use of an edge by a face. */
export interface Coedge {
  edge: number
  /** The loop runs against the edge. */
  reversed: boolean
  /** The edge as points (u, v, 0), with the edge's own parameter. A plane needs none. */
  trim?: BSpline
}

export interface SolidFace {
  surface: FaceSurface
  /** The outside is against fu × fv. */
  reversed: boolean
  /** Each runs head to tail with the face on its left in (u, v). The outer one is first. */
  loops: Coedge[][]
}

/** A solid, or an open shell of faces. */
export interface Solid {
  type: 'solid'
  /** Its faces enclose a volume. */
  closed: boolean
  /** It passed the kernel's check when it was made. */
  valid: boolean
  vertices: Float64Array
  /** For each vertex, how far its edges may end from it. */
  tolerances: Float64Array
  edges: SolidEdge[]
  faces: SolidFace[]
  /** How many of the faces, in order, each shell has. A solid's first shell is its outside; the rest are cavities. */
  shells: number[]
}

const mapVector = (map: Readonly<Affine>, vector: Vector): Vector =>
  vectorAt(mapVectors(map, Float64Array.from(vector)), 0)

/** The images of the three unit vectors. */
export const axesOf = (map: Readonly<Affine>): Vector[] => [0, 1, 2].map((at) => [map[at], map[4 + at], map[8 + at]])
export const originOf = (map: Readonly<Affine>): Vector => [map[3], map[7], map[11]]

export function mappedEdgeCurve(curve: EdgeCurve, map: Readonly<Affine>): EdgeCurve {
  if (curve.type === 'bspline') return { ...curve, controlPoints: mapPoints(map, curve.controlPoints) }
  const centre = vectorAt(mapPoints(map, Float64Array.from(curve.centre)), 0)
  return { ...curve, centre, x: mapVector(map, curve.x), y: mapVector(map, curve.y) }
}

/** Each point keeps its (u, v). */
export function mappedFaceSurface(surface: FaceSurface, map: Readonly<Affine>): FaceSurface {
  if ('frame' in surface) return { ...surface, frame: compose(map, surface.frame) }
  if (surface.type !== 'extrusion') return { ...surface, controlPoints: mapPoints(map, surface.controlPoints) }
  return { ...surface, profile: mappedEdgeCurve(surface.profile, map), direction: mapVector(map, surface.direction) }
}

/** Exact under any affine map, since every parameter is kept. */
export function mappedSolid(solid: Solid, map: Readonly<Affine>): Solid {
  const vertices = mapPoints(map, solid.vertices)
  const stretch = Math.max(...axesOf(map).map(norm))
  const floor = 8 * roundingLevel(boundsOfPoints(vertices))
  const widened = (tolerance: number): number => Math.max(floor, stretch * tolerance)
  const mirrors = determinantOf(map) < 0
  return {
    ...solid,
    vertices,
    tolerances: solid.tolerances.map(widened),
    edges: solid.edges.map(({ curve, vertices, tolerance }) => ({
      ...(curve && { curve: mappedEdgeCurve(curve, map) }),
      vertices,
      tolerance: widened(tolerance),
    })),
    faces: solid.faces.map(({ surface, reversed, loops }) => ({
      surface: mappedFaceSurface(surface, map),
      reversed: reversed !== mirrors,
      loops,
    })),
  }
}

export const insideOut = (solid: Solid): Solid => ({
  ...solid,
  faces: solid.faces.map((face) => ({ ...face, reversed: !face.reversed })),
})

export function reversedSolid(solid: Solid): Solid {
  if (solid.closed) throw new Refusal('The faces of a solid always face outward. Reverse an open shell or a surface.')
  return insideOut(solid)
}
