/** The geometry that a mesh is curved to, as smooth faces and the curves that bound them. */
import { diagonalOf, unionOfBounds, type Bounds } from '../geometry/bounds.ts'
import type { Curve } from '../geometry/curve.ts'
import { isCurve, isSurface, type Shape } from '../geometry/shapes.ts'
import {
  directions,
  justInside,
  type Direction,
  type Interval,
  type Region,
  type Surface,
} from '../geometry/surface.ts'
import { addScaled, type Vector } from '../geometry/vector.ts'
import { curveLocator } from '../measure/curve-distance.ts'
import { curveBounds } from '../measure/curve-size.ts'
import { surfaceLocator, type SurfaceLocator } from '../measure/surface-locator.ts'
import { surfaceBounds } from '../measure/surface-size.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { curveOf } from '../sources/curve-of.ts'
import { surfaceOf } from '../sources/surface-of.ts'
import { solidLocator } from '../brep/distance.ts'
import { edgeCurve } from '../brep/edge-curves.ts'
import { faceAt } from '../brep/faces.ts'
import { solidBounds } from '../brep/size.ts'
import { shellOf } from '../brep/topology.ts'
import type { Solid } from '../geometry/solid.ts'

interface Located {
  bounds: Bounds
  nearest(point: Vector): { distance: number }
}

export interface PartFace extends Located {
  surface: Surface
  /** The distance is that from the face as it is trimmed. */
  nearest(point: Vector): { u: number; v: number; distance: number }
}

export interface PartCurve extends Located {
  curve: Curve
  nearest(point: Vector): { t: number; distance: number }
}

/** Faces or curves, searched by place. */
export class Members<Member extends Located> {
  private readonly tree: BoxTree

  constructor(readonly all: Member[]) {
    const boxes = all.flatMap(({ bounds }) =>
      bounds.flatMap((corner, k) => addScaled(corner, [1, 1, 1], (k - 0.5) * 0.01 * diagonalOf(bounds))),
    )
    this.tree = new BoxTree(Float64Array.from(boxes), { leafSize: 1 })
  }

  /** Those within `reach` of a point, with its place on each. */
  near(point: Vector, reach: number): Map<Member, ReturnType<Member['nearest']>> {
    const found = new Map<Member, ReturnType<Member['nearest']>>()
    if (this.all.length === 0) return found
    this.tree.nearest(...point, reach ** 2, (index) => {
      const place = this.all[index].nearest(point) as ReturnType<Member['nearest']>
      if (place.distance <= reach) found.set(this.all[index], place)
      return reach ** 2
    })
    return found
  }

  distanceFrom(point: Vector): number {
    let least = Infinity
    this.tree.nearest(
      ...point,
      least,
      (index) => (least = Math.min(least, this.all[index].nearest(point).distance)) ** 2,
    )
    return least
  }
}

export interface Part {
  faces: Members<PartFace>
  curves: Members<PartCurve>
  bounds: Bounds
}

function partCurve(curve: Curve): PartCurve {
  return { curve, bounds: curveBounds(curve), nearest: (point) => curveLocator(curve).nearest(point) }
}

const breaksIn = (breaks: ArrayLike<number>, [from, to]: Interval): number[] => [
  from,
  ...Array.from(breaks).filter((t) => t > from && t < to),
  to,
]

/** The regions between a surface's creases, each as a surface of its own. */
function smoothRegions(surface: Surface): Surface[] {
  const [us, vs] = directions.map((direction) => {
    const cuts = breaksIn(surface.creases[direction], surface.range[direction])
    return cuts.slice(1).map((to, k): Interval => [cuts[k], to])
  })
  if (us.length === 1 && vs.length === 1) return [surface]
  const regionOf = (range: Region): Surface => ({
    range,
    closed: [surface.closed[0] && us.length === 1, surface.closed[1] && vs.length === 1],
    creases: [[], []],
    breaks: [breaksIn(surface.breaks[0], range[0]), breaksIn(surface.breaks[1], range[1])],
    evaluate: (u, v, out) => surface.evaluate(justInside(u, range[0]), justInside(v, range[1]), out),
  })
  return us.flatMap((u) => vs.map((v) => regionOf([u, v])))
}

/** The side of a surface that runs in one direction, at the value `at` of the other parameter. */
function sideOf(surface: Surface, along: Direction, at: number): Curve {
  const jet = new Float64Array(18)
  const [start, end] = surface.range[along]
  return {
    start,
    end,
    closed: surface.closed[along],
    corners: [],
    breaks: surface.breaks[along],
    evaluate(t, out) {
      surface.evaluate(along ? at : t, along ? t : at, jet)
      for (let axis = 0; axis < 3; axis++) {
        ;[out[axis], out[3 + axis], out[6 + axis]] = [jet[axis], jet[3 + 3 * along + axis], jet[9 + 6 * along + axis]]
      }
    },
  }
}

function wholeFace(surface: Surface): PartFace {
  let locator: SurfaceLocator | undefined
  return {
    surface,
    bounds: surfaceBounds(surface),
    nearest: (point) => (locator ??= surfaceLocator(surface)).nearest(point),
  }
}

function trimmedFace(solid: Solid, index: number): PartFace {
  const alone = shellOf(solid, [index])
  let locate: PartFace['nearest'] | undefined
  return {
    surface: faceAt(alone, 0).surface,
    bounds: solidBounds(alone),
    nearest: (point) => (locate ??= solidLocator(alone))(point),
  }
}

export function partOf(shapes: Shape[]): Part {
  const regions = shapes.filter(isSurface).flatMap((shape) => smoothRegions(surfaceOf(shape)))
  const solids = shapes.filter((shape) => shape.type === 'solid')
  const faces = [
    ...regions.map(wholeFace),
    ...solids.flatMap((solid) => solid.faces.map((_, index) => trimmedFace(solid, index))),
  ]
  const edges = solids.flatMap((solid) => solid.edges.flatMap(({ curve }) => (curve ? [edgeCurve(curve)] : [])))
  const sides = regions.flatMap((surface) =>
    directions.flatMap((along) => surface.range[1 - along].map((at) => sideOf(surface, along, at))),
  )
  const curves = [...shapes.filter(isCurve).map((shape) => curveOf(shape)), ...sides, ...edges].map(partCurve)
  const bounds = unionOfBounds([...faces, ...curves].map((member) => member.bounds))
  const hasLength = (curve: PartCurve): boolean => diagonalOf(curve.bounds) > 1e-9 * diagonalOf(bounds)
  return { faces: new Members(faces), curves: new Members(curves.filter(hasLength)), bounds }
}
