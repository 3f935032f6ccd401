/** A face from its surface and its edges in space, as 3DM files and many IGES files give it. */
import { segment } from '../../brep/edge-curves.ts'
import { looseFace, rectangleSides, trimmedSides, type Side } from '../../brep/loose-faces.ts'
import { netRange } from '../../brep/nets.ts'
import { frame } from '../../geometry/affine.ts'
import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { bsplineSurface } from '../../geometry/bspline-surface.ts'
import { bsplineCurve } from '../../geometry/bspline.ts'
import { clampedNet } from '../../geometry/control-net.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import type { Solid } from '../../geometry/solid.ts'
import { directions, type Interval, type Region, type Surface } from '../../geometry/surface.ts'
import { clamped } from '../../geometry/to-bspline.ts'
import { cross, distance, dot, norm, subtract, vectorAt } from '../../geometry/vector.ts'
import { planeOfPoints } from '../../measure/plane.ts'
import { areaOf, endOf, movedInto, spanOf, startOf, unrolled, unwrapped, withSeam, type Ring } from './seams.ts'
import { TrimFinder } from './trims.ts'

export interface BoundedFace {
  surface: BSplineSurface
  /** In any order. The curves of each run head to tail. One that is empty stands for the surface's own boundary. */
  loops: BSpline[][]
  /** 1 if the face is on the left of its loops in (u, v), -1 if on the right, and 0 if the file does not say. */
  turn: number
}

/** A trim may pass the end of a range by this share of it, and is then held to it. */
const OVERSHOOT = 1e-4

/** Trims whose ends are nearer than this share of a range are made to meet. */
const LEAST_JUMP = 0.02

const jet = new Float64Array(18)

const sizeOf = (curves: BSpline[]): number =>
  diagonalOf(boundsOfPoints(curves.flatMap(({ controlPoints }) => boundsOfPoints(controlPoints).flat())))

/** A flat surface becomes a plane, which needs no trims. */
function flatFace({ controlPoints }: BSplineSurface, loops: BSpline[][]): Solid | undefined {
  const { origin, x, y, distance: height } = planeOfPoints(controlPoints)
  const bounds = boundsOfPoints(controlPoints)
  if (height > 1e-9 * diagonalOf(bounds) + 8 * roundingLevel(bounds) || loops.some(({ length }) => length === 0))
    return undefined
  const normal = cross(x, y)
  const sideOf = (curve: BSpline): Side => {
    let tolerance = 0
    for (let index = 0; 3 * index < curve.controlPoints.length; index++)
      tolerance = Math.max(
        tolerance,
        1.01 * Math.abs(dot(subtract(vectorAt(curve.controlPoints, index), origin), normal)),
      )
    return { curve, reversed: false, tolerance }
  }
  const rings = loops.toSorted((a, b) => sizeOf(b) - sizeOf(a)).map((loop) => loop.map(sideOf))
  return looseFace({ type: 'plane', frame: frame(x, y, normal, origin) }, rings)
}

/** How far an edge lies from the image of its trim. */
function gapOf(surface: Surface, trim: BSpline, edge: BSpline): number {
  const [path, curve] = [trim, edge].map(bsplineCurve)
  let gap = 0
  const parts = Math.max(4, Math.ceil(50 / path.breaks.length))
  for (let span = 1; span < path.breaks.length; span++) {
    for (let part = 0; part <= parts; part++) {
      const t = path.breaks[span - 1] + ((path.breaks[span] - path.breaks[span - 1]) * part) / parts
      const [u, v] = pointAt(path, t)
      // The kernel carries the surface on past its edge, where ours stops.
      surface.evaluate(u, v, jet)
      const beyond = [u, v].map((place, way) =>
        Math.max(0, surface.range[way][0] - place, place - surface.range[way][1]),
      )
      gap = Math.max(
        gap,
        distance(pointAt(curve, t), jet) + beyond[0] * norm(vectorAt(jet, 1)) + beyond[1] * norm(vectorAt(jet, 2)),
      )
    }
  }
  return gap
}

/** Where a ring jumps, as along a pole or a seam that is new, it gets a side of the surface's own. */
function sidesOf(ring: Ring, net: BSplineSurface, region: Region, tolerance: number): Side[] {
  const held = ring.map((edge) => {
    const controlPoints = edge.trim.controlPoints.map((t, at) => {
      const [from, to] = region[at % 3] ?? [0, 0]
      const beyond = Math.max(from - t, t - to) / (to - from)
      return beyond > -1e-9 && beyond < OVERSHOOT ? (2 * t < from + to ? from : to) : t
    })
    return { ...edge, trim: { ...edge.trim, controlPoints } }
  })
  const surface = bsplineSurface(net)
  const along = (trim: BSpline): Side[] => trimmedSides(net, region, [trim], tolerance).slice(0, 1)
  return held.flatMap((edge, at) => {
    const [end, next] = [endOf(edge), startOf(held[(at + 1) % held.length])]
    const steps = directions.map((way) => Math.abs(next[way] - end[way]) / (region[way][1] - region[way][0]))
    const jump = steps[0] > steps[1] ? 0 : 1
    const isStraight = steps[1 - jump] < 10 * OVERSHOOT
    const bridge =
      steps[jump] > LEAST_JUMP ? along(segment(end, isStraight ? end.with(jump, next[jump]) : next, [0, 1])) : []
    const { curve, trim } = edge
    if (curve && bridge.length === 0) trim.controlPoints.set(next, trim.controlPoints.length - 3)
    return [
      ...(curve ? [{ curve, trim, reversed: false, tolerance: 2 * gapOf(surface, trim, curve) }] : along(trim)),
      ...bridge,
    ]
  })
}

/** A shell of the one face, to be sewn. Its edges are the given curves, exactly. */
export function boundedFace({ surface, loops: given, turn }: BoundedFace, tolerance: number): Solid {
  let net = clampedNet(surface)
  // An edge far shorter than the tolerance has no direction to go by, and its neighbours meet without it.
  const longer = (loop: BSpline[]): BSpline[] =>
    loop.filter((edge) => sizeOf([edge]) > Math.min(tolerance / 2, 1e-2 * sizeOf(loop)))
  const loops = given.map((loop) => longer(loop).map(clamped))
  const flat = loops.length > 0 && flatFace(net, loops)
  if (flat) return flat
  const finder = new TrimFinder(net, tolerance)
  const traced = loops
    .filter(({ length }) => length > 0)
    .map((loop) =>
      unwrapped(
        loop.map((edge) => finder.trimOf(edge)),
        finder,
        turn,
      ),
    )
  let rings = withSeam(traced, finder, turn).sort((a, b) => Math.abs(areaOf(b)) - Math.abs(areaOf(a)))
  // A surface that is closed all round needs no outer loop, and then every loop turns as a hole does.
  const isRound = directions.every(
    (way) =>
      finder.periods[way] ||
      finder.range[way].every((level) =>
        finder.isIdle(
          [0, 0].map((_, at) => (at === way ? level : finder.range[at][0])),
          way ? 0 : 1,
        ),
      ),
  )
  const hasOwnRim =
    traced.length < loops.length ||
    traced.length === 0 ||
    (isRound &&
      rings.length === traced.length &&
      rings.every((ring) => traced.includes(ring) && areaOf(ring) * turn < 0))
  for (const way of directions.filter((each) => finder.periods[each])) {
    const [period, [from, to]] = [finder.periods[way], finder.range[way]]
    const outer: Interval = hasOwnRim ? [from, to] : spanOf(movedInto(rings[0], way, period, [from, to]), way)
    rings = rings.map((ring) => movedInto(ring, way, period, outer))
    if (outer[0] > from - OVERSHOOT * period && outer[1] < to + OVERSHOOT * period) continue
    const spare = period - (outer[1] - outer[0])
    const margin = Math.abs(spare) < OVERSHOOT * period ? spare / 2 : Math.min(Math.abs(spare) / 4, 0.01 * period)
    net = unrolled(net, way, period, [outer[0] - margin, outer[1] + margin])
  }
  const region: Region = [netRange(net, 0), netRange(net, 1)]
  const sides = rings.map((ring) => sidesOf(ring, net, region, tolerance))
  return looseFace(net, hasOwnRim ? [rectangleSides(net, region, tolerance), ...sides] : sides)
}
