import type { Bounds } from '../geometry/bounds.ts'
import type { FaceSurface, Solid } from '../geometry/solid.ts'
import { solidBounds, solidSize } from './size.ts'

export interface SolidReport {
  faces: number
  /** Seams count, and poles do not. */
  edges: number
  closed: boolean
  valid: boolean
  area: number
  /** If it is closed. */
  volume?: number
  bounds: Bounds
  /** How many faces lie on each form of surface. */
  surfaces: Record<string, number>
}

export function surfaceForm(surface: FaceSurface): string {
  if (surface.type === 'cone' && surface.angle === 0) return 'cylinder'
  return surface.type === 'torus' && surface.major === 0
    ? 'sphere'
    : surface.type === 'bspline-surface'
      ? 'B-spline'
      : surface.type
}

export function solidReport(solid: Solid): SolidReport {
  const { faces, closed, valid } = solid
  const { area, volume } = solidSize(solid)
  const surfaces: Record<string, number> = {}
  for (const form of faces.map(({ surface }) => surfaceForm(surface))) surfaces[form] = (surfaces[form] ?? 0) + 1
  const edges = solid.edges.filter(({ curve }) => curve).length
  return {
    faces: faces.length,
    edges,
    closed,
    valid,
    area,
    ...(closed && { volume }),
    bounds: solidBounds(solid),
    surfaces,
  }
}
