/** The plane faces that outlines bound. An outline within another is a hole, and one within a hole is a face again. */
import { frame, mapPoints } from '../geometry/affine.ts'
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { findChains } from '../geometry/chains.ts'
import { pointAt, tangentAt } from '../geometry/curve.ts'
import type { EdgeCurve, FaceSurface, Solid } from '../geometry/solid.ts'
import { distance, dot, scale, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { FLATNESS, planeOfPoints } from '../measure/plane.ts'
import { edgeCurve, evenly, segment } from './edge-curves.ts'
import { inverseOf } from './face-surfaces.ts'
import { faceAt, loopArea } from './faces.ts'
import { endOfSide, looseFace, type Side } from './loose-faces.ts'

/** Curves chained head to tail. A chain whose ends do not meet is closed by a straight side. */
export function ringsOf(curves: EdgeCurve[], gap: number): Side[][] {
  const paths = curves.map(edgeCurve)
  const points = Float64Array.from(paths.flatMap((path) => [...pointAt(path, path.start), ...pointAt(path, path.end)]))
  const directions = Float64Array.from(
    paths.flatMap((path) => [...scale(tangentAt(path, path.start), -1), ...tangentAt(path, path.end)]),
  )
  return findChains({ points, directions, mayClose: curves.map(() => true) }, gap).chains.map(({ links, closed }) => {
    const ring: Side[] = links.map(({ piece, reversed }) => ({ curve: curves[piece], reversed }))
    const [end, start] = [endOfSide(ring[ring.length - 1], true), endOfSide(ring[0], false)]
    return closed || distance(end, start) <= gap
      ? ring
      : [...ring, { curve: segment(end, start, [0, 1]), reversed: false }]
  })
}

function pointsOn(ring: Side[]): Float64Array {
  const points = ring.flatMap(({ curve: shape }) => {
    if (!shape) return []
    const curve = edgeCurve(shape)
    return evenly([curve.start, curve.end], Math.max(16, 4 * curve.breaks.length)).flatMap((t) => pointAt(curve, t))
  })
  return Float64Array.from(points)
}

/**
 * Nothing if a ring strays from its plane by more than `slack` and the rounding of files. Rings of no area are left out.
 * A ring that lies partly within another is no hole of it, and `onCrossing` hears of it.
 */
export function planeFaces(rings: Side[][], slack: number, onCrossing?: (point: Vector) => void): Solid[] | undefined {
  const outlines = rings.map((ring) => {
    const points = pointsOn(ring)
    const { origin, x, y, normal } = planeOfPoints(points)
    const surface: FaceSurface = { type: 'plane', frame: frame(x, y, normal, origin) }
    const [face, size] = [faceAt(looseFace(surface, [ring]), 0), diagonalOf(boundsOfPoints(points))]
    const strays = (others: Float64Array): number => {
      let most = 0
      for (let at = 0; at < others.length / 3; at++)
        most = Math.max(most, Math.abs(dot(normal, subtract(vectorAt(others, at), origin))))
      return most
    }
    const [inverse, [low, high]] = [inverseOf(surface.frame), boundsOfPoints(points)]
    const holds = (others: Float64Array): boolean => {
      const margin = 0.01 * size
      const [otherLow, otherHigh] = boundsOfPoints(others)
      if (low.some((value, axis) => value > otherHigh[axis] + margin || high[axis] < otherLow[axis] - margin))
        return false
      if (strays(others) > slack + FLATNESS * size) return false
      const places = mapPoints(inverse, others)
      const within = Array.from({ length: places.length / 3 }, (_, at) =>
        face.contains(places[3 * at], places[3 * at + 1]),
      )
      const count = within.filter(Boolean).length
      // A few points on the wrong side are where the two touch.
      if (count > 2 && count < within.length - 2) onCrossing?.(vectorAt(others, within.indexOf(!within[0])))
      return count >= within.length - 2
    }
    return {
      ring,
      points,
      surface,
      strays,
      holds,
      size,
      area: loopArea(face.loops[0]),
      holes: [] as { ring: Side[]; points: Float64Array }[],
    }
  })
  if (outlines.some(({ strays, points, size }) => strays(points) > slack + FLATNESS * size)) return undefined
  const placed: typeof outlines = []
  const outer = new Set<(typeof outlines)[number]>()
  for (const outline of outlines.filter(({ area, size }) => area > 1e-12 * size ** 2).sort((a, b) => b.area - a.area)) {
    const parent = placed.findLast(({ holds }) => holds(outline.points))
    if (parent && outer.has(parent)) parent.holes.push(outline)
    else outer.add(outline)
    placed.push(outline)
  }
  return outlines
    .filter((outline) => outer.has(outline))
    .map((outline) => {
      const sides = [outline, ...outline.holes].map(({ ring, points }) =>
        ring.map((side) => ({ ...side, tolerance: 1.5 * outline.strays(points) })),
      )
      return looseFace(outline.surface, sides)
    })
}
