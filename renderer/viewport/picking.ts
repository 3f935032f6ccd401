import { Plane, Vector3 } from 'three'
import type { Display } from '../../core/engine/view/display.ts'
import { add, addScaled, subtract, vectorAt, type Vector } from '../../core/geometry/vector.ts'
import type { FeatureDisplay } from '../stores/displays.ts'
import { frustumOf, objectsNear } from './frustum.ts'
import type { CameraRig, Pixel } from './camera-rig.ts'
import { hitSkin } from './raycast.ts'

/** How near, in pixels, the pointer must come to a curve or a point. */
export const REACH = 8

export interface Pick {
  feature: string
  object: string
  point: Vector
}

/** The index of the point that shows nearest to a pixel, if any is within reach. */
export function nearestPoint(rig: CameraRig, { x, y }: Pixel, points: ArrayLike<number>): number | undefined {
  const project = rig.projector()
  const place = [0, 0, 0]
  let best: number | undefined
  let least = REACH ** 2
  for (let at = 0; at < points.length; at += 3) {
    project(points, at, place)
    const gap = (place[0] - x) ** 2 + (place[1] - y) ** 2
    if (gap < least) [best, least] = [at / 3, gap]
  }
  return best
}

export interface CurveHit {
  object: number
  segment: number
  point: Vector
  /** In pixels. */
  gap: number
}

/** The place on a display's curves that shows nearest to a pixel, among those within reach that `accept` allows. */
export function hitCurves(
  rig: CameraRig,
  { x, y }: Pixel,
  display: Display,
  accept: (point: Vector, object: number) => boolean = () => true,
): CurveHit | undefined {
  const { curves, curveStarts, origin } = display
  const project = rig.projector(origin)
  const near = frustumOf(rig, { x: x - REACH, y: y - REACH }, { x: x + REACH, y: y + REACH }, origin)
  const [from, to] = [
    [0, 0, 0],
    [0, 0, 0],
  ]
  let best: CurveHit | undefined
  for (const object of objectsNear(near, display)) {
    for (let segment = curveStarts[object]; segment < curveStarts[object + 1]; segment++) {
      project(curves, 6 * segment, from)
      project(curves, 6 * segment + 3, to)
      const dx = to[0] - from[0]
      const dy = to[1] - from[1]
      const share = Math.max(0, Math.min(1, ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy || 1)))
      const gap = Math.sqrt((from[0] + share * dx - x) ** 2 + (from[1] + share * dy - y) ** 2)
      if (!(gap < (best?.gap ?? REACH))) continue
      const start = vectorAt(curves, 2 * segment)
      const point = add(origin, addScaled(start, subtract(vectorAt(curves, 2 * segment + 1), start), share))
      if (accept(point, object)) best = { object, segment, point, gap }
    }
  }
  return best
}

/** What shows under a pixel. A curve wins over the surface that it lies on, and a later feature over an earlier. */
export function pickAt(
  rig: CameraRig,
  pixel: Pixel,
  displays: [string, FeatureDisplay][],
  clipping?: Plane,
  allowed: (feature: string, object: string) => boolean = () => true,
): Pick | undefined {
  const ray = rig.rayAt(pixel)
  let best: Pick | undefined
  let nearest = Infinity
  for (const [feature, { skins, origin, ids }] of displays) {
    for (const skin of skins) {
      const hit = allowed(feature, ids[skin.object]) && hitSkin(ray, skin, origin, clipping)
      if (hit && hit.distance <= nearest)
        [best, nearest] = [{ feature, object: ids[skin.object], point: hit.point }, hit.distance]
    }
  }
  const shows = (point: Vector): boolean => {
    const place = new Vector3(...point)
    const inFront = place.distanceTo(ray.origin) < nearest + 3 * REACH * rig.pixelSize
    return inFront && (!clipping || clipping.distanceToPoint(place) >= -rig.pixelSize)
  }
  let least = Infinity
  for (const [feature, display] of displays) {
    const hit = hitCurves(rig, pixel, display, (point, object) => shows(point) && allowed(feature, display.ids[object]))
    if (hit && hit.gap < least + 1)
      [best, least] = [{ feature, object: display.ids[hit.object], point: hit.point }, hit.gap]
  }
  return best
}

/** Where a pixel's ray meets the plane through `point`; if that is edge-on or behind, the plane that faces the eye. */
export function onPlane(rig: CameraRig, pixel: Pixel, point: Vector, axis: number): Vector {
  const ray = rig.rayAt(pixel)
  const meet = (normal: Vector3): Vector | undefined =>
    ray
      .intersectPlane(new Plane().setFromNormalAndCoplanarPoint(normal, new Vector3(...point)), new Vector3())
      ?.toArray()
  const hit = Math.abs(ray.direction.getComponent(axis)) > 0.02 && meet(new Vector3().setComponent(axis, 1))
  if (!hit) return meet(new Vector3(...rig.axes[2])) ?? point
  return hit.with(axis, point[axis]) as Vector
}

/** The point nearest to a pixel's ray on the line through `point` along an axis. */
export function onAxis(rig: CameraRig, pixel: Pixel, point: Vector, axis: number): Vector {
  const { origin, direction } = rig.rayAt(pixel)
  const slant = direction.getComponent(axis)
  if (1 - slant ** 2 < 1e-4) return point
  const offset = origin.clone().sub(new Vector3(...point))
  const travel = (offset.getComponent(axis) - slant * offset.dot(direction)) / (1 - slant ** 2)
  return point.with(axis, point[axis] + travel) as Vector
}
