/** Which side of a shape a point is on. */
import { tangentAt } from '../geometry/curve.ts'
import { isCurve, isSurface, type CurveShape, type Shape, type SurfaceShape } from '../geometry/shapes.ts'
import { normalAt } from '../geometry/surface.ts'
import { add, cross, dot, normalize, scale, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { cloudLocator } from '../measure/cloud-distance.ts'
import { curveLocator } from '../measure/curve-distance.ts'
import type { Foot, Locate } from '../measure/farthest/target.ts'
import { bestPlane, enclosedArea, signedArea } from '../measure/plane.ts'
import { surfaceLocator } from '../measure/surface-distance.ts'
import { surfaceBounds } from '../measure/surface-size.ts'
import { diagonalOf } from '../geometry/bounds.ts'
import { HalfedgeMesh } from '../mesh/halfedge.ts'
import { orientationOf } from '../mesh/orientation.ts'
import { sidedLocator } from '../mesh/sided-distance.ts'
import { tessellate } from '../tessellation/tessellate.ts'
import { curveOf } from './curve-of.ts'
import { locatorOf } from './distance.ts'
import { measurable } from './measurable.ts'
import { surfaceOf } from './surface-of.ts'

/** A closed plane curve has an inside. Any other has no sides. */
function curveSides(shape: CurveShape): Locate {
  const curve = curveOf(shape)
  if (!enclosedArea(curve)) return measurable(shape).locator(shape)
  const [locator, plane, span] = [curveLocator(curve), bestPlane(curve), curve.end - curve.start]
  const up = scale(plane.normal, Math.sign(signedArea(curve, plane)))
  const near = (t: number): Vector => tangentAt(curve, curve.start + ((t - curve.start + span) % span))
  return (query) => {
    const { t, point, distance } = locator.nearest(query)
    // The mean of the tangents either side is right at a corner too.
    return { point, distance, normal: cross(normalize(add(near(t - 1e-7 * span), near(t + 1e-7 * span))), up) }
  }
}

/** The outside of a closed surface, or else the side of its normal. */
function surfaceSides(shape: SurfaceShape): Locate {
  const surface = surfaceOf(shape)
  const locator = surfaceLocator(surface)
  const { mesh } = tessellate(surface, 0.01 * diagonalOf(surfaceBounds(surface)) || 1, { maxTriangles: 5000 })
  const sign = orientationOf(new HalfedgeMesh(mesh)).volume < 0 ? -1 : 1
  const normalNear = (u: number, v: number, way: number): Vector => {
    const [s, t] = [u, v].map((value, direction) => {
      const [start, end] = surface.range[direction]
      const moved = value + way * 1e-7 * (end - start)
      return surface.closed[direction]
        ? start + ((moved - start + end - start) % (end - start))
        : Math.min(end, Math.max(start, moved))
    })
    return normalAt(surface, s, t)
  }
  return (query) => {
    const { u, v, point, distance } = locator.nearest(query)
    const normal = normalAt(surface, u, v)
    if (Math.abs(dot(subtract(query, point), normal)) >= 0.99 * distance)
      return { point, distance, normal: scale(normal, sign) }
    const onBorder = [u, v].some(
      (value, direction) => !surface.closed[direction] && surface.range[direction].includes(value),
    )
    return { point, distance, onBorder, normal: scale(normalize(add(normalNear(u, v, -1), normalNear(u, v, 1))), sign) }
  }
}

function sidesOf(shape: Shape): Locate {
  if (shape.type === 'mesh') return sidedLocator(shape)
  if (isCurve(shape)) return curveSides(shape)
  if (isSurface(shape)) return surfaceSides(shape)
  if (shape.type !== 'cloud' || !shape.normals) return measurable(shape).locator(shape)
  const [locate, normals] = [cloudLocator(shape), shape.normals]
  return (query) => {
    const foot = locate(query)
    return { ...foot, normal: vectorAt(normals, foot.index) }
  }
}

/** Finds the nearest point on any of the shapes, with the outward normal there if its shape has sides. */
export const sidedLocatorOf = (shapes: Shape[]): Locate => locatorOf(shapes, sidesOf)

/** The distance of a point from its foot: negative inside, or behind an open sheet. */
export function signedDistance(query: Vector, { point, distance, normal }: Foot): number {
  if (!normal) return distance
  const height =
    normal[0] * (query[0] - point[0]) + normal[1] * (query[1] - point[1]) + normal[2] * (query[2] - point[2])
  return height < -1e-9 * distance ? -distance : distance
}
