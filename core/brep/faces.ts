/** The faces of a solid, ready to evaluate. */
import { boundsOfPoints } from '../geometry/bounds.ts'
import { pointAt, type Curve } from '../geometry/curve.ts'
import { mappedEdgeCurve, type Coedge, type EdgeCurve, type Solid, type SolidFace } from '../geometry/solid.ts'
import type { Region, Surface } from '../geometry/surface.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { findRoot } from '../numeric/roots.ts'
import { edgeCurve, isSegment, monotoneBreaks } from './edge-curves.ts'
import { inverseOf, surfaceOver } from './face-surfaces.ts'

export interface Trim extends Coedge {
  /** The edge as points (u, v, 0). */
  curve: Curve
  /** Ascending parameters between which u and v are monotone. */
  stops: number[]
  /** The points at those. */
  points: number[]
}

export interface Face {
  /** Untrimmed, over the least rectangle that holds the face. It is closed across a seam. */
  surface: Surface
  loops: Trim[][]
  /** Whether a point of the surface is in the face. On the boundary it may say either. */
  contains(u: number, v: number): boolean
}

export function trimOf(
  { edges }: Pick<Solid, 'edges'>,
  { surface }: Pick<SolidFace, 'surface'>,
  { edge, trim }: Coedge,
): EdgeCurve {
  if (trim) return trim
  const { curve } = edges[edge]
  if (!curve || surface.type !== 'plane') throw new Error('an edge has no trim on its face.')
  return mappedEdgeCurve(curve, [...inverseOf(surface.frame).slice(0, 8), 0, 0, 0, 0])
}

/** Counts the crossings of a ray toward +u with the exact trims, and with a chord across each gap between them. */
function containment(loops: Trim[][]): Face['contains'] {
  const pieces: { curve?: Curve; from: number; to: number; ends: number[] }[] = []
  for (const loop of loops) {
    const endOf = ({ points, reversed }: Trim, last: boolean): number[] =>
      last === reversed ? points.slice(0, 2) : points.slice(-3, -1)
    loop.forEach((trim, index) => {
      const { curve, stops, points } = trim
      for (let at = 1; at < stops.length; at++) {
        const ends = [points[3 * at - 3], points[3 * at - 2], points[3 * at], points[3 * at + 1]]
        pieces.push({ curve, from: stops[at - 1], to: stops[at], ends })
      }
      pieces.push({ from: 0, to: 0, ends: [...endOf(trim, true), ...endOf(loop[(index + 1) % loop.length], false)] })
    })
  }
  const boxes = pieces.flatMap(({ ends: [a, b, c, d] }) => [
    Math.min(a, c),
    Math.min(b, d),
    0,
    Math.max(a, c),
    Math.max(b, d),
    0,
  ])
  const tree = new BoxTree(Float64Array.from(boxes))
  return (u, v) => {
    let inside = false
    tree.inBox(Float64Array.of(u, v, 0, Infinity, v, 0), (item) => {
      const { curve, from, to, ends } = pieces[item]
      if (ends[1] > v === ends[3] > v || u >= Math.max(ends[0], ends[2])) return
      const isClear = !curve || u < Math.min(ends[0], ends[2])
      if (
        isClear ||
        u <
          pointAt(
            curve,
            findRoot((t) => pointAt(curve, t)[1] - v, from, to),
          )[0]
      )
        inside = !inside
    })
    return inside
  }
}

export function evaluatedFace(solid: Pick<Solid, 'edges'>, face: SolidFace): Face {
  const loops = face.loops.map((loop) =>
    loop.map((coedge): Trim => {
      const shape = trimOf(solid, face, coedge)
      const curve = edgeCurve(shape)
      const stops = isSegment(shape) ? [curve.start, curve.end] : monotoneBreaks(curve)
      return { ...coedge, curve, stops, points: stops.flatMap((t) => pointAt(curve, t)) }
    }),
  )
  const [low, high] = boundsOfPoints(loops.flat().flatMap(({ points }) => points))
  const range: Region = [
    [low[0], high[0]],
    [low[1], high[1]],
  ]
  const closed: [boolean, boolean] = [false, false]
  const seen = new Map<number, Trim>()
  for (const trim of loops.flat()) {
    const other = seen.get(trim.edge)
    for (const way of other ? [0, 1] : []) {
      closed[way] ||= Math.abs(trim.points[way] - (other as Trim).points[way]) > (1 - 1e-6) * (high[way] - low[way])
    }
    seen.set(trim.edge, trim)
  }
  let contains: Face['contains'] | undefined
  return {
    surface: surfaceOver(face.surface, range, closed),
    loops,
    contains: (u, v) => (contains ??= containment(loops))(u, v),
  }
}

const known = new WeakMap<Solid, Face[]>()

export function faceAt(solid: Solid, index: number): Face {
  const faces = known.get(solid) ?? []
  known.set(solid, faces)
  return (faces[index] ??= evaluatedFace(solid, solid.faces[index]))
}

/** The area that a loop encloses in (u, v), roughly: positive if it runs anticlockwise. */
export function loopArea(loop: Trim[]): number {
  const ring = loop.flatMap(({ points, reversed }) => {
    const indices = Array.from({ length: points.length / 3 }, (_, at) => 3 * at)
    return (reversed ? indices.reverse() : indices).map((at) => [points[at], points[at + 1]])
  })
  const [u0, v0] = ring[0]
  return ring.reduce((sum, [u, v], at) => {
    const [nextU, nextV] = ring[(at + 1) % ring.length]
    return sum + ((u - u0) * (nextV - v0) - (nextU - u0) * (v - v0)) / 2
  }, 0)
}
