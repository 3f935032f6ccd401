import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { reversedNet } from '../geometry/control-net.ts'
import type { BSplineSurface } from '../geometry/shapes.ts'
import { mappedFaceSurface, type FaceSurface, type Solid } from '../geometry/solid.ts'
import type { Region } from '../geometry/surface.ts'
import { faceAt, type Face } from './faces.ts'
import { netOf } from './nets.ts'
import { offsetNet } from './offset-net.ts'

/** Whether a face is all of its rectangle of (u, v). */
export function isWholeFace({ surface: { range }, loops }: Face): boolean {
  const liesOnSide = (points: number[]): boolean =>
    range.some(([low, high], way) =>
      [low, high].some((end) =>
        points.every((value, at) => at % 3 !== way || Math.abs(value - end) <= 1e-7 * (high - low)),
      ),
    )
  return loops.length === 1 && loops[0].every(({ points }) => liesOnSide(points))
}

function netOver(surface: FaceSurface, region: Region): BSplineSurface {
  if (surface.type !== 'offset') return netOf(surface, region)?.net as BSplineSurface
  const basis = netOver(surface.basis, region)
  const { offset } = offsetNet(basis, surface.distance, 1e-6 * diagonalOf(boundsOfPoints(basis.controlPoints)))
  return mappedFaceSurface(offset, surface.frame) as BSplineSurface
}

/** The least rectangle of a face's surface that holds it, facing as the face does. Exact, but for an offset. */
export function untrimmedFace(solid: Solid, index: number): BSplineSurface {
  const { surface, reversed } = solid.faces[index]
  const net = netOver(surface, faceAt(solid, index).surface.range)
  return reversed ? reversedNet(net) : net
}
