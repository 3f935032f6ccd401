import { concatenate } from '../geometry/concatenate.ts'
import { pointAt, tangentAt } from '../geometry/curve.ts'
import { reversedShape } from '../geometry/shape-table.ts'
import type { BSpline } from '../geometry/shapes.ts'
import { trimmed } from '../geometry/to-bspline.ts'
import { addScaled, distance, type Vector } from '../geometry/vector.ts'
import { curveOf } from '../sources/curve-of.ts'
import { arcSpline, lineSpline, osculatingCircle, stretchesOf, turnOn, type Circle } from './stretches.ts'

/** `natural` goes on round an arc, and straight from anything else. `arc` keeps the curvature of the end. */
export type ExtensionStyle = 'natural' | 'line' | 'arc'

/** How a curve goes on from one of its ends. */
export interface Extension {
  /** The longest that it can be: an arc stops short of closing on itself. */
  limit: number
  /** The added piece alone, running away from the curve. */
  piece(length: number): BSpline
  /** The whole curve, in its own direction. A line or an arc grows, and gains no joint. */
  whole(length: number): BSpline
}

export function extensionOf(given: BSpline, atEnd: boolean, style: ExtensionStyle): Extension {
  const spline = atEnd ? given : reversedShape(given)
  const curve = curveOf(spline)
  const stretches = stretchesOf(spline)
  const last = stretches[stretches.length - 1]
  const [root, tip, tangent] = [pointAt(curve, last.from), pointAt(curve, last.to), tangentAt(curve, last.to, -1)]
  let circle: Circle | undefined = style === 'line' ? undefined : last.circle
  if (style === 'arc' && !last.straight) circle ??= osculatingCircle(curve, curve.end)
  const radius = circle ? distance(tip, circle.centre) : Infinity
  const grows = circle ? circle === last.circle : last.straight
  const turned = circle && grows ? turnOn(curve, circle, last.from, last.to) : 0
  const from = (start: Vector, before: number, length: number): BSpline =>
    circle ? arcSpline(circle, start, before + length / radius) : lineSpline(start, addScaled(tip, tangent, length))
  return {
    limit: radius * (2 * Math.PI - turned) * (1 - 1e-6),
    piece: (length) => from(tip, 0, length),
    whole(length) {
      const head = !grows ? [spline] : stretches.length > 1 ? [trimmed(spline, curve.start, last.from)] : []
      const longer = concatenate([...head, grows ? from(root, turned, length) : from(tip, 0, length)], false)
      return atEnd ? longer : reversedShape(longer)
    },
  }
}
