/** What a rectangle on the screen holds or touches. */
import { Vector3, type Plane } from 'three'
import type { Display } from '../../core/engine/view/display.ts'
import { addScaled, cross, dot, subtract, type Vector } from '../../core/geometry/vector.ts'
import type { CameraRig, Pixel } from './camera-rig.ts'
import { boxesOf, pointsOf } from './extents.ts'

/** The part of space that shows within a rectangle: four numbers a side, a·x + b·y + c·z + d ≥ 0 inside. */
export type Frustum = Float64Array

export function frustumOf(rig: CameraRig, from: Pixel, to: Pixel, origin: Vector, clipping?: Plane): Frustum {
  const [left, right] = [Math.min(from.x, to.x) - 0.5, Math.max(from.x, to.x) + 0.5]
  const [top, bottom] = [Math.min(from.y, to.y) - 0.5, Math.max(from.y, to.y) + 0.5]
  const corners = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ].map(([x, y]) => subtract(rig.pointAt({ x, y }), origin))
  const eye = subtract(rig.state.position, origin)
  const sides = corners.flatMap((corner, at) => {
    const toEye = rig.orthographic ? rig.axes[2] : subtract(eye, corner)
    const normal = cross(subtract(corners[(at + 1) % 4], corner), toEye)
    return [...normal, -dot(normal, corner)]
  })
  if (clipping) sides.push(...clipping.normal.toArray(), clipping.distanceToPoint(new Vector3(...origin)))
  return Float64Array.from(sides)
}

const heightOf = (frustum: Frustum, side: number, points: ArrayLike<number>, at: number): number =>
  frustum[side] * points[at] +
  frustum[side + 1] * points[at + 1] +
  frustum[side + 2] * points[at + 2] +
  frustum[side + 3]

/** A bit for each side that a point is outside of. */
function outcode(frustum: Frustum, points: ArrayLike<number>, at: number): number {
  let code = 0
  for (let side = 0; side < frustum.length; side += 4)
    if (heightOf(frustum, side, points, at) < 0) code |= 1 << (side / 4)
  return code
}

export function pointsWithin(frustum: Frustum, points: ArrayLike<number>): number[] {
  const found: number[] = []
  for (let at = 0; at < points.length; at += 3) if (outcode(frustum, points, at) === 0) found.push(at / 3)
  return found
}

function placeOfBox(frustum: Frustum, boxes: Float32Array, at: number): 'inside' | 'outside' | 'across' {
  let inside = true
  for (let side = 0; side < frustum.length; side += 4) {
    let least = frustum[side + 3]
    let most = least
    for (let axis = 0; axis < 3; axis++) {
      const a = frustum[side + axis] * boxes[at + axis]
      const b = frustum[side + axis] * boxes[at + 3 + axis]
      least += Math.min(a, b)
      most += Math.max(a, b)
    }
    if (!(most >= 0)) return 'outside'
    if (least < 0) inside = false
  }
  return inside ? 'inside' : 'across'
}

/** Whether any of a convex polygon, or of a segment, is left once it is clipped by every side (Sutherland and Hodgman). */
function survives(frustum: Frustum, points: Float32Array, corners: number[]): boolean {
  let polygon = corners.map((at): Vector => [points[at], points[at + 1], points[at + 2]])
  for (let side = 0; side < frustum.length && polygon.length > 0; side += 4) {
    polygon = polygon.flatMap((point, index, all) => {
      const next = all[(index + 1) % all.length]
      const [a, b] = [heightOf(frustum, side, point, 0), heightOf(frustum, side, next, 0)]
      const kept = a >= 0 ? [point] : []
      return a >= 0 === b >= 0 ? kept : [...kept, addScaled(point, subtract(next, point), a / (a - b))]
    })
  }
  return polygon.length > 0
}

function touches(frustum: Frustum, display: Display, object: number): boolean {
  const { curves, curveStarts, skins } = display
  for (let at = 6 * curveStarts[object]; at < 6 * curveStarts[object + 1]; at += 6) {
    const shared = outcode(frustum, curves, at) & outcode(frustum, curves, at + 3)
    if (shared === 0 && survives(frustum, curves, [at, at + 3])) return true
  }
  return skins.some(({ object: owner, positions, triangles }) => {
    if (owner !== object) return false
    const codes = new Uint8Array(positions.length / 3)
    for (let vertex = 0; vertex < codes.length; vertex++) {
      if ((codes[vertex] = outcode(frustum, positions, 3 * vertex)) === 0) return true
    }
    for (let at = 0; at < triangles.length; at += 3) {
      if (codes[triangles[at]] & codes[triangles[at + 1]] & codes[triangles[at + 2]]) continue
      if (survives(frustum, positions, [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]])) return true
    }
    return false
  })
}

function liesWithin(frustum: Frustum, display: Display, object: number): boolean {
  const lists = pointsOf(display, object)
  for (const points of lists)
    for (let at = 0; at < points.length; at += 3) if (outcode(frustum, points, at)) return false
  return lists.length > 0
}

/** The objects of a display that lie wholly within a frustum about its origin, or with `crossing` that touch it. */
export function objectsWithin(frustum: Frustum, display: Display, crossing: boolean): number[] {
  const boxes = boxesOf(display)
  const found: number[] = []
  for (let object = 0; 6 * object < boxes.length; object++) {
    const place = placeOfBox(frustum, boxes, 6 * object)
    if (place === 'inside' || (place === 'across' && (crossing ? touches : liesWithin)(frustum, display, object))) {
      found.push(object)
    }
  }
  return found
}

/** The objects whose boxes reach into a frustum. */
export function objectsNear(frustum: Frustum, display: Display): number[] {
  const boxes = boxesOf(display)
  const found: number[] = []
  for (let at = 0; at < boxes.length; at += 6) if (placeOfBox(frustum, boxes, at) !== 'outside') found.push(at / 6)
  return found
}
