import { netFace } from '../../brep/net-faces.ts'
import { boundsOfPoints, diagonalOf, roundingLevel, unionOfBounds } from '../../geometry/bounds.ts'
import type { BSplineSurface } from '../../geometry/shapes.ts'
import type { Solid } from '../../geometry/solid.ts'
import { sew } from '../../solid/sew.ts'

/** The shells that the faces of a surface make. */
export function shellsOf(faces: BSplineSurface[]): Solid[] {
  const bounds = unionOfBounds(faces.map(({ controlPoints }) => boundsOfPoints(controlPoints)))
  const gap = 1e-8 * diagonalOf(bounds) + 64 * roundingLevel(bounds)
  return faces.length === 0 ? [] : sew(faces.map((face) => netFace(face, gap)))
}
