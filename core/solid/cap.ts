/** Solids from the walls that extruding, sweeping, lofting and revolving make. */
import { edgeBounds, edgeCurve, segment } from '../brep/edge-curves.ts'
import { rectangleSides } from '../brep/loose-faces.ts'
import { netFace, netRegion, simplestCurve } from '../brep/net-faces.ts'
import { planeFaces, ringsOf } from '../brep/plane-faces.ts'
import { boundsOfPoints, diagonalOf, roundingLevel, unionOfBounds } from '../geometry/bounds.ts'
import { hasArea } from '../geometry/bspline-surface.ts'
import { netOfRows } from '../geometry/control-net.ts'
import { pointAt } from '../geometry/curve.ts'
import type { BSpline, BSplineSurface, BuiltSurface } from '../geometry/shapes.ts'
import type { Solid } from '../geometry/solid.ts'
import { across, type Direction } from '../geometry/surface.ts'
import { distance, norm, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { splineFaces } from '../reparametrization/spline-surface/faces.ts'
import { brief, toDigits } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import { partOf, type Task } from '../task/task.ts'
import { needKernel } from './kernel.ts'
import { sew } from './sew.ts'

/** An open profile of a revolution is closed across its gap, and not to the axis, if the gap is under this share of its size. */
const BLUNT = 0.1

/** A side of a net that no other side of these nets meets. */
interface FreeSide {
  curve: BSpline
  along: Direction
  /** It is at the upper end of the other direction. */
  isLast: boolean
}

function freeSides(nets: BSplineSurface[], gap: number): FreeSide[] {
  const sides = nets.flatMap((net) =>
    rectangleSides(net, netRegion(net), gap).flatMap(({ curve }, side) => {
      return curve
        ? [{ curve: curve as BSpline, along: (side % 2) as Direction, isLast: side === 1 || side === 2 }]
        : []
    }),
  )
  const marks = sides.map(({ curve: shape }) => {
    const curve = edgeCurve(shape)
    return [0.5, 0, 1].map((share) => pointAt(curve, curve.start + share * (curve.end - curve.start)))
  })
  const met = new Set<number>()
  new BoxTree(Float64Array.from(marks.flatMap(([middle]) => [...middle, ...middle.map((value) => value + gap)]))).pairs(
    (a, b) => {
      if (a !== b && Math.min(distance(marks[a][1], marks[b][1]), distance(marks[a][1], marks[b][2])) <= 2 * gap)
        met.add(a).add(b)
    },
  )
  return sides.filter((_, at) => !met.has(at))
}

const ruled = (from: BSpline, to: BSpline, along: Direction): BSplineSurface =>
  netOfRows([from, to], along, segment([0, 0], [0, 0], [0, 1]))

/** The faces that close a wall whose profile is open: between the paths of the profile's ends, or from each to the axis. */
function closures(wall: BuiltSurface, nets: BSplineSurface[], gap: number, task: Task): BSplineSurface[] {
  const { construction } = wall
  const along = construction.kind === 'revolve' ? 0 : 1
  const free = freeSides(nets, gap)
  const [firsts, lasts] = [false, true].map((last) =>
    free.filter((side) => side.along === along && side.isLast === last).map(({ curve }) => curve),
  )
  if (firsts.length + lasts.length === 0) return []
  const apart = (a: BSpline, b: BSpline): number => distance(a.controlPoints, b.controlPoints)
  const isPaired =
    firsts.length === lasts.length && firsts.every(({ knots }, at) => knots.length === lasts[at].knots.length)
  const width = isPaired ? Math.max(...firsts.map((first, at) => apart(first, lasts[at]))) : Infinity
  if (construction.kind === 'revolve') {
    const { origin, axis } = construction
    const armOf = (point: Vector): Vector => across(subtract(point, origin), axis)
    const size = diagonalOf(
      unionOfBounds(nets.map((net) => edgeBounds(rectangleSides(net, netRegion(net))[3].curve ?? firsts[0]))),
    )
    if (!(width < BLUNT * size && width < norm(armOf(vectorAt(firsts[0].controlPoints, 0))))) {
      return [...firsts, ...lasts].map((rim) => {
        const start = vectorAt(rim.controlPoints, 0)
        const centre = subtract(start, armOf(start))
        return ruled(rim, { ...rim, controlPoints: rim.controlPoints.map((_, at) => centre[at % 3]) }, along)
      })
    }
  }
  if (!isPaired)
    throw new Refusal('The profile is open in some places and closed in others. Close every section, or none.')
  task.warn(
    `The profile is open, so a straight face closes its gap of ${brief(Math.max(width, ...firsts.map((first, at) => distance(first.controlPoints.subarray(-3), lasts[at].controlPoints.subarray(-3)))))}.`,
  )
  return firsts.map((first, at) => ruled(lasts[at], first, along)).filter(hasArea)
}

/**
 * The solids that walls enclose once their open ends have plane caps. Where the ends of several are nested, the inner ones
 * are holes. Every solid is valid, or the whole is refused. The deviation is that of the walls' faces.
 */
export function capWalls(
  walls: BuiltSurface[],
  tolerance: number | undefined,
  task: Task,
): { solids: Solid[]; deviation: number } {
  needKernel()
  const isRevolved = walls[0].construction.kind === 'revolve'
  const fitted = walls.map((wall, at) =>
    splineFaces(
      wall,
      { tolerance, maxDegree: 25 },
      partOf(task, (0.8 * at) / walls.length, (0.8 * (at + 1)) / walls.length),
    ),
  )
  const deviation = fitted.reduce((most, fit) => Math.max(most, fit.deviation), 0)
  const bounds = unionOfBounds(
    fitted.flatMap(({ faces }) => faces.map(({ controlPoints }) => boundsOfPoints(controlPoints))),
  )
  const gap = 1e-8 * diagonalOf(bounds) + 64 * roundingLevel(bounds)
  const closed = fitted.map(({ faces }, at) => [...faces, ...closures(walls[at], faces, gap, task)])
  const ends = closed.flatMap((nets) => freeSides(nets, gap)).filter(({ along }) => along === +isRevolved)
  const rings = [false, true].flatMap((last) => {
    const curves = ends.filter(({ isLast }) => isLast === last).map(({ curve }) => simplestCurve(curve))
    return curves.length > 0 ? ringsOf(curves, gap) : []
  })
  let crossing: Vector | undefined
  const caps = planeFaces(rings, gap, (point) => (crossing ??= point))
  if (crossing) {
    task.warn(
      `Outlines cross or touch near (${crossing.map((value) => toDigits(value, 4)).join(', ')}), so neither is a hole of the other and their solids may overlap. Combine them with a Boolean.`,
    )
  }
  if (!caps)
    throw new Refusal('An end is not flat, so it cannot be capped. Project the curve onto a plane, or turn Cap off.')
  task.progress(0.85, 'Checking')
  const solids = sew([...closed.flat().map((net) => netFace(net, gap, isRevolved)), ...caps], {
    cavities: isRevolved || rings.length === 0,
  })
  if (solids.length === 0 || solids.some((solid) => !solid.closed || !solid.valid)) {
    throw new Refusal(
      'The capped walls are no valid solid: an outline crosses itself or another, or encloses no area. Mend the curves, or turn Cap off.',
    )
  }
  return { solids, deviation }
}
