import { solidLocator } from '../brep/distance.ts'
import { edgeCurve, evenly, isSegment, segment } from '../brep/edge-curves.ts'
import { solidBounds } from '../brep/size.ts'
import { mapPoints } from '../geometry/affine.ts'
import { isLine } from '../geometry/analytic-form.ts'
import { centreOf, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { findChains } from '../geometry/chains.ts'
import { concatenate } from '../geometry/concatenate.ts'
import { pointAt, tangentAt } from '../geometry/curve.ts'
import { reversedSpline } from '../geometry/reverse.ts'
import type { BSpline } from '../geometry/shapes.ts'
import type { Solid } from '../geometry/solid.ts'
import { addScaled, dot, scale, subtract, vectorAt } from '../geometry/vector.ts'
import type { CuttingPlane } from '../section/contours.ts'
import { partsOf, withKernel } from './kernel.ts'
import { curveFromKernel } from './read-step.ts'
import { toKernel, workspaceFor } from './transfer.ts'

/**
 * The outlines in which a plane cuts a solid, each as one B-spline. Lines and conics are exact, and the kernel fits the
 * rest. The deviation is measured from the solid's faces afterwards.
 */
export function solidSection(solid: Solid, { origin, normal }: CuttingPlane): { shape: BSpline; deviation: number }[] {
  const bounds = solidBounds(solid)
  const [space, size, centre] = [workspaceFor(bounds), diagonalOf(bounds), centreOf(bounds)]
  const height = dot(subtract(origin, centre), normal)
  if (Math.abs(height) > size) return []
  const attempt = { aim: 'cut the solid', remedy: 'Move the plane a little.', seconds: solid.faces.length / 5 }
  const pieces = withKernel(attempt, (oc) => {
    const [x, y, z] = mapPoints(space.into, Float64Array.from(addScaled(centre, normal, height)))
    const section = new oc.BRepAlgoAPI_Section(
      toKernel(oc, solid, space),
      new oc.gp_Pln(new oc.gp_Pnt(x, y, z), new oc.gp_Dir(...normal)),
      false,
    )
    section.Approximation(true)
    section.Build()
    return section.HasErrors()
      ? []
      : partsOf(oc, section.Shape(), 'EDGE').flatMap((edge) => curveFromKernel(oc, edge) ?? [])
  }).map((curve): BSpline => {
    const controlPoints = mapPoints(space.back, curve.controlPoints)
    // A curve in a plane has its control points there, so this moves it by no more than the kernel's error.
    for (let at = 0; at < controlPoints.length / 3; at++) {
      const point = vectorAt(controlPoints, at)
      const axis = normal.findIndex((value) => Math.abs(value) === 1)
      controlPoints.set(
        axis < 0 ? addScaled(point, normal, -dot(normal, subtract(point, origin))) : point.with(axis, origin[axis]),
        3 * at,
      )
    }
    const spline = { ...curve, controlPoints }
    return isLine(spline) ? segment(controlPoints, controlPoints.subarray(-3), [0, 1]) : spline
  })
  if (pieces.length === 0) return []
  const curves = pieces.map(edgeCurve)
  const points = Float64Array.from(
    curves.flatMap((curve) => [...pointAt(curve, curve.start), ...pointAt(curve, curve.end)]),
  )
  const directions = Float64Array.from(
    curves.flatMap((curve) => [...scale(tangentAt(curve, curve.start), -1), ...tangentAt(curve, curve.end)]),
  )
  const gap = solid.tolerances.reduce((most, tolerance) => Math.max(most, 4 * tolerance), 1e-5 * size)
  const locate = solidLocator(solid)
  return findChains({ points, directions, mayClose: pieces.map((piece) => !isSegment(piece)) }, gap).chains.map(
    ({ links, closed }) => {
      const shape = concatenate(
        links.map(({ piece, reversed }) => (reversed ? reversedSpline(pieces[piece]) : pieces[piece])),
        closed,
      )
      const curve = edgeCurve(shape)
      const breaks = Array.from(curve.breaks)
      const samples = breaks.slice(1).flatMap((to, at) => evenly([breaks[at], to], 4))
      const deviation = samples.reduce((most, t) => Math.max(most, locate(pointAt(curve, t)).distance), 0)
      return { shape, deviation: deviation > 1000 * roundingLevel(bounds) ? deviation : 0 }
    },
  )
}
