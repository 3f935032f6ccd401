/** Single faces, each as a shell of its own, to be sewn. */
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { pointAt } from '../geometry/curve.ts'
import type { BSpline } from '../geometry/shapes.ts'
import type { EdgeCurve, FaceSurface, Solid, SolidFace } from '../geometry/solid.ts'
import { directions, surfacePoint, type Interval, type Region, type Surface } from '../geometry/surface.ts'
import { distance, scale, add, vectorAt, type Vector } from '../geometry/vector.ts'
import { edgeBounds, edgeCurve, interpolated, isSegment, rangeOf, segment } from './edge-curves.ts'
import { surfaceOver } from './face-surfaces.ts'
import { evaluatedFace, loopArea } from './faces.ts'
import { isoCurve } from './nets.ts'
import { reversedLoop } from './standard-form.ts'

/** One side of a loop. It has a curve, or else the point of a pole. */
export interface Side {
  curve?: EdgeCurve
  pole?: Vector
  trim?: BSpline
  reversed: boolean
  /** How far the curve may lie from the surface. */
  tolerance?: number
}

export function endOfSide({ curve, pole, reversed }: Side, isLast: boolean): Vector {
  return curve ? pointAt(edgeCurve(curve), rangeOf(curve)[+(isLast !== reversed)]) : (pole as Vector)
}

/** A face within loops whose sides run head to tail. Where they have trims, the loops are turned the right way. */
export function looseFace(surface: FaceSurface, rings: Side[][]): Solid {
  const [vertices, tolerances]: number[][] = [[], []]
  const edges: Solid['edges'] = []
  const face: SolidFace = { surface, reversed: false, loops: [] }
  for (const ring of rings) {
    const starts: number[] = []
    // The ring is walked from a side after which there is a new vertex, as there is not after a pole.
    const first = Math.max(
      0,
      ring.findIndex((_, at) => ring.at(at - 1)?.curve),
    )
    ring.forEach((_, step) => {
      const at = (first + step) % ring.length
      const [side, before] = [ring[at], ring[(at + ring.length - 1) % ring.length]]
      const [end, start] = [endOfSide(before, true), endOfSide(side, false)]
      if (before.curve || step === 0) {
        vertices.push(...scale(add(end, start), 0.5))
        tolerances.push(0)
      }
      const vertex = (starts[at] = tolerances.length - 1)
      const gaps = [end, start].map((point) => 1.01 * distance(point, vectorAt(vertices, vertex)))
      tolerances[vertex] = Math.max(
        tolerances[vertex],
        Math.max(...gaps) + Math.max(side.tolerance ?? 0, before.tolerance ?? 0),
      )
    })
    const loop = ring.map(({ curve, trim, reversed, tolerance = 0 }, at) => {
      const [from, to] = [starts[at], starts[(at + 1) % ring.length]]
      edges.push({ ...(curve && { curve }), vertices: reversed ? [to, from] : [from, to], tolerance })
      return { edge: edges.length - 1, reversed, ...(trim && { trim }) }
    })
    face.loops.push(loop)
  }
  if (surface.type === 'plane' || rings.flat().every(({ trim }) => trim)) {
    const areas = evaluatedFace({ edges }, face).loops.map(loopArea)
    face.loops = face.loops.map((loop, at) => (areas[at] > 0 === (at === 0) ? loop : reversedLoop(loop)))
  }
  const data = {
    vertices: Float64Array.from(vertices),
    tolerances: Float64Array.from(tolerances),
    edges,
    faces: [face],
  }
  return { type: 'solid', closed: false, valid: true, ...data, shells: [1] }
}

/** A side of no more than this share of its face's size is a pole. */
const POLE = 1e-9

function sizeOf(surface: Surface): number {
  const [us, vs] = surface.range.map(([from, to]) => [from, 0.7 * from + 0.3 * to, 0.4 * from + 0.6 * to, to])
  return diagonalOf(boundsOfPoints(us.flatMap((u) => vs.flatMap((v) => surfacePoint(surface, u, v)))))
}

function sideOn(curve: EdgeCurve, trim: BSpline, reversed: boolean, least: number, tolerance = 0): Side {
  const extent = diagonalOf(edgeBounds(curve))
  if (extent > least) return { curve, trim, reversed, tolerance }
  return { pole: pointAt(edgeCurve(curve), rangeOf(curve)[0]), trim, reversed, tolerance: extent }
}

/** The sides of a rectangle of a surface, anticlockwise. A side shorter than `gap` is a pole. */
export function rectangleSides(shape: FaceSurface, region: Region, gap = 0): Side[] {
  const least = Math.max(gap, POLE * sizeOf(surfaceOver(shape, region)))
  return [0, 1, 2, 3].map((side) => {
    const along = directions[side % 2]
    const level = region[1 - along][side === 1 || side === 2 ? 1 : 0]
    const [start, end] = region[along].map((t) => (along ? [level, t] : [t, level]))
    const curve = isoCurve(shape, along, level, region)
    const trim = shape.type === 'plane' ? undefined : segment(start, end, rangeOf(curve))
    return { ...sideOn(curve, trim as BSpline, side >= 2, least), trim }
  })
}

/** How closely an edge follows the image of its trim, as a share of its size. */
const EDGE_ACCURACY = 1e-7

/** The sides that trims give, which run head to tail in (u, v). A gap between two, as at a pole, gets a side too. */
export function trimmedSides(shape: FaceSurface, region: Region, trims: BSpline[], gap: number): Side[] {
  const surface = surfaceOver(shape, region)
  const least = Math.max(gap, POLE * sizeOf(surface))
  const endOf = (trim: BSpline, isLast: boolean): Vector =>
    vectorAt(trim.controlPoints, isLast ? trim.controlPoints.length / 3 - 1 : 0)
  const apart = (a: Vector, b: Vector, way: number): number =>
    Math.abs(a[way] - b[way]) / (region[way][1] - region[way][0])
  const ring = trims.flatMap((trim, at) => {
    const [end, start] = [endOf(trim, true), endOf(trims[(at + 1) % trims.length], false)]
    return Math.max(apart(end, start, 0), apart(end, start, 1)) > 1e-3 ? [trim, segment(end, start, [0, 1])] : [trim]
  })
  const sides = ring.flatMap((trim): Side[] => {
    const [start, end] = [endOf(trim, false), endOf(trim, true)]
    const extent = boundsOfPoints(trim.controlPoints)
    const along = isSegment(trim) ? directions.find((way) => apart(start, end, 1 - way) < 1e-12) : undefined
    if (Math.max(apart(...extent, 0), apart(...extent, 1)) < 1e-9) return []
    if (along === undefined) {
      const path = edgeCurve(trim)
      const curve = interpolated(
        (t) => surfacePoint(surface, pointAt(path, t)[0], pointAt(path, t)[1]),
        path.breaks,
        EDGE_ACCURACY,
      )
      return [sideOn(curve, trim, false, least, 2 * EDGE_ACCURACY * diagonalOf(edgeBounds(curve)))]
    }
    const reversed = start[along] > end[along]
    const [low, high] = reversed ? [end, start] : [start, end]
    const span: Interval = [low[along], high[along]]
    const curve = isoCurve(shape, along, start[1 - along], along ? [region[0], span] : [span, region[1]])
    return [sideOn(curve, segment(low, high, rangeOf(curve)), reversed, least)]
  })
  return sides
}
