/** A sheet, its offset and the walls between their edges, as a solid. */
import { solidLocator } from '../brep/distance.ts'
import { edgeCurve, evenly, interpolated, overRange, segment, splineOf } from '../brep/edge-curves.ts'
import { faceAt } from '../brep/faces.ts'
import { rectangleSides } from '../brep/loose-faces.ts'
import { coarseMesh } from '../brep/mesh-solid.ts'
import { netFace, netRegion } from '../brep/net-faces.ts'
import { partOfNet } from '../brep/nets.ts'
import { solidBounds } from '../brep/size.ts'
import { freeEdges } from '../brep/topology.ts'
import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { bsplineSurface } from '../geometry/bspline-surface.ts'
import { netOfRows } from '../geometry/control-net.ts'
import { pointAt } from '../geometry/curve.ts'
import { reversedSpline } from '../geometry/reverse.ts'
import type { BSpline, BSplineSurface } from '../geometry/shapes.ts'
import { mappedFaceSurface, type EdgeCurve, type Solid } from '../geometry/solid.ts'
import { normalAt, surfacePoint } from '../geometry/surface.ts'
import { addScaled, distance, vectorAt, type Vector } from '../geometry/vector.ts'
import { curvaturesAt } from '../measure/surface-curvature.ts'
import { brief, toDigits } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import { withKernel } from './kernel.ts'
import { offsetNet } from '../brep/offset-net.ts'
import { sew } from './sew.ts'
import { bodiesOf, fromKernel, moved, toKernel, workspaceFor } from './transfer.ts'

const REMEDY = 'Give a smaller distance, or one of the other sign.'
const MOST_SAMPLES = 3000

const ruled = (from: BSpline, to: BSpline): BSplineSurface => netOfRows([from, to], 0, segment([0, 0], [0, 0], [0, 1]))
const placeText = (point: Vector): string => `(${point.map((value) => toDigits(value, 4)).join(', ')})`

/** Refuses a distance at which a face's offset would fold over, or run into another part of the same face. */
function checkRoom(sheet: Solid, length: number): void {
  const { faces } = coarseMesh(sheet)
  const step = Math.ceil(faces.reduce((sum, { vertices }) => sum + vertices.length, 0) / MOST_SAMPLES)
  const locate = sheet.faces.length === 1 ? solidLocator(sheet) : undefined
  let tightest = { share: 0, point: [0, 0, 0] as Vector }
  let clash: Vector | undefined
  faces.forEach(({ parameters }, face) => {
    const { surface } = faceAt(sheet, face)
    const along = sheet.faces[face].reversed ? -length : length
    for (let at = 0; at < parameters.length; at += 2 * step) {
      const [u, v] = [parameters[at], parameters[at + 1]]
      const [point, normal, { mean, gaussian }] = [
        surfacePoint(surface, u, v),
        normalAt(surface, u, v),
        curvaturesAt(surface, u, v),
      ]
      // Curvature counts as positive where the surface bends away from its normal.
      const share = -along * mean + Math.abs(along) * Math.sqrt(Math.max(0, mean * mean - gaussian))
      if (share > tightest.share) tightest = { share, point }
      if (!clash && locate && locate(addScaled(point, normal, along)).distance < 0.99 * Math.abs(length)) clash = point
    }
  })
  if (tightest.share > 0.99) {
    throw new Refusal(
      `On that side the surface bends with a radius of ${brief(Math.abs(length) / tightest.share)} near ${placeText(tightest.point)}, so its offset would fold. ${REMEDY}`,
    )
  }
  if (clash) throw new Refusal(`The offset would run into the surface near ${placeText(clash)}. ${REMEDY}`)
}

function oneSolid(faces: Solid[], tolerance?: number): Solid {
  const [solid, ...others] = sew(faces, { tolerance, cavities: true })
  if (solid?.closed && solid.valid && others.length === 0) return solid
  throw new Refusal(`The surface and its offset enclose no valid solid. ${REMEDY}`)
}

/** A smooth surface. The distance is along fu × fv. */
export function thickenNet(
  net: BSplineSurface,
  length: number,
  tolerance: number,
): { solid: Solid; deviation: number } {
  const bounds = boundsOfPoints(net.controlPoints)
  const gap = 1e-8 * diagonalOf(bounds) + 64 * roundingLevel(bounds)
  const sheet = netFace(net, gap)
  checkRoom(sheet, length)
  const { base, offset, deviation } = offsetNet(net, length, tolerance)
  const [near, far] = [base, offset].map((each) => rectangleSides(each, netRegion(each), gap))
  const { closed } = bsplineSurface(net)
  const walls = near.flatMap(({ curve }, side) =>
    curve && far[side].curve && !closed[1 - (side % 2)] ? [ruled(curve as BSpline, far[side].curve as BSpline)] : [],
  )
  return { solid: oneSolid([sheet, ...[offset, ...walls].map((each) => netFace(each, gap))]), deviation }
}

/** The ruled surface between two edges, which may run opposite ways. */
function wallBetween(first: EdgeCurve, second: EdgeCurve): BSplineSurface {
  const [a, given] = [first, second].map((curve) => overRange(splineOf(curve), [0, 1]))
  const crossing = (other: BSpline): number =>
    [0, 0.25, 0.75, 1].reduce((sum, t) => sum + distance(pointAt(edgeCurve(a), t), pointAt(edgeCurve(other), t)), 0)
  const b = crossing(given) <= crossing(reversedSpline(given)) ? given : reversedSpline(given)
  const areAlike = (p?: Float64Array, q?: Float64Array): boolean =>
    p?.length === q?.length && (p ?? []).every((value, at) => Math.abs(value - (q?.[at] ?? 0)) < 1e-9)
  if (a.degree === b.degree && areAlike(a.knots, b.knots) && areAlike(a.weights, b.weights)) return ruled(a, b)
  // Both are followed by cubics over the same spans, as many as the more wayward needs.
  const curves = [a, b].map(edgeCurve)
  const needed = curves.flatMap((curve) => [...interpolated((t) => pointAt(curve, t), curve.breaks, 1e-7).knots])
  const breaks = needed.sort((s, t) => s - t).filter((t, at, all) => at === all.length - 1 || all[at + 1] - t > 1e-7)
  const [from, to] = curves.map((curve) => interpolated((t) => pointAt(curve, t), breaks.with(0, 0), Infinity))
  return ruled(from, to)
}

/** The kernel's offset surfaces as B-splines with the same (u, v), which every program reads. */
function withSplines(shell: Solid, tolerance: number): { shell: Solid; deviation: number } {
  let deviation = 0
  const faces = shell.faces.map((face, index) => {
    const { surface } = face
    if (surface.type !== 'offset' || surface.basis.type !== 'bspline-surface') return face
    const fit = offsetNet(partOfNet(surface.basis, faceAt(shell, index).surface.range), surface.distance, tolerance)
    deviation = Math.max(deviation, fit.deviation)
    return { ...face, surface: mappedFaceSurface(fit.offset, surface.frame) }
  })
  const edges = shell.edges.map((edge) => ({ ...edge, tolerance: edge.tolerance + 2 * deviation }))
  return {
    shell: { ...shell, faces, edges, tolerances: shell.tolerances.map((each) => each + 2 * deviation) },
    deviation,
  }
}

/** A shell with creases or trimmed faces, outward for a positive distance. The kernel extends its faces until they meet. */
export function thickenShell(sheet: Solid, length: number, tolerance: number): { solid: Solid; deviation: number } {
  checkRoom(sheet, length)
  const bounds = solidBounds(sheet)
  const [space, size] = [workspaceFor(bounds), diagonalOf(bounds)]
  const offsets = withKernel({ aim: 'offset the faces', remedy: REMEDY, seconds: sheet.faces.length }, (oc) => {
    const maker = new oc.BRepOffsetAPI_MakeOffsetShape()
    const shape = toKernel(oc, sheet, space)
    maker.PerformByJoin(
      shape,
      space.factor * length,
      1e-6,
      oc.BRepOffset_Mode.BRepOffset_Skin,
      false,
      false,
      oc.GeomAbs_JoinType.GeomAbs_Intersection,
      false,
    )
    return maker.IsDone() && !maker.Shape().IsNull()
      ? bodiesOf(oc, maker.Shape()).flatMap((body) => fromKernel(oc, body, true).solid ?? [])
      : []
  })
  const failure = new Refusal(`The offsets of the faces could not be made to meet. ${REMEDY}`)
  if (offsets.length !== 1 || offsets[0].closed !== sheet.closed) throw failure
  const { shell: offset, deviation } = withSplines(moved(offsets[0], space.back), tolerance)
  // Every point of an offset is at least the distance from the sheet.
  const locate = solidLocator(sheet)
  const { positions } = coarseMesh(offset).mesh
  const samples = evenly([0, positions.length / 3 - 1], Math.min(MOST_SAMPLES, positions.length / 3 - 1))
  const shortfall = samples.reduce(
    (most, at) => Math.max(most, Math.abs(length) - locate(vectorAt(positions, Math.round(at))).distance),
    0,
  )
  if (shortfall > 0.01 * Math.abs(length)) throw failure
  const rims = [sheet, offset].map((shell) =>
    freeEdges(shell).map((edge) => {
      const curve = shell.edges[edge].curve as EdgeCurve
      const path = edgeCurve(curve)
      const [start, middle, end] = evenly([path.start, path.end], 2).map((t) => pointAt(path, t))
      return { curve, marks: [...middle, ...addScaled(start, end, 1).map((value) => value / 2)] }
    }),
  )
  if (rims[0].length !== rims[1].length) throw failure
  const walls = rims[0].map(({ curve, marks }) => {
    const apart = (other: number[]): number => distance(marks, other) + distance(marks.slice(3), other.slice(3))
    const partner = rims[1].reduce((best, other) => (apart(other.marks) < apart(best.marks) ? other : best))
    return netFace(wallBetween(curve, partner.curve), 1e-8 * size)
  })
  const slack = offset.tolerances.reduce((most, tolerance) => Math.max(most, 2 * tolerance), 1e-5 * size)
  return {
    solid: oneSolid([sheet, offset, ...walls], Math.min(slack, Math.abs(length) / 10)),
    deviation: Math.max(deviation, shortfall > 1e-12 * size ? shortfall : 0),
  }
}
