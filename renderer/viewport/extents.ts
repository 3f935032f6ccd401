/** Where each object of a display lies, so that most can be accepted or passed over without a look at their points. */
import type { Display } from '../../core/engine/view/display.ts'

const known = new WeakMap<Display, Float32Array>()

/** The lists of points that draw an object, relative to the display's origin. */
export function pointsOf({ curves, curveStarts, skins }: Display, object: number): Float32Array[] {
  const line = curves.subarray(6 * curveStarts[object], 6 * curveStarts[object + 1])
  return line.length > 0 ? [line] : skins.filter((skin) => skin.object === object).map(({ positions }) => positions)
}

/** Six numbers an object, its lowest corner and then its highest, relative to the display's origin. */
export function boxesOf(display: Display): Float32Array {
  let boxes = known.get(display)
  if (boxes) return boxes
  const count = display.curveStarts.length - 1
  boxes = new Float32Array(6 * count)
  for (let object = 0; object < count; object++) {
    // A lone object's box is the display's, which spares a pass over a large mesh.
    const lists =
      count === 1
        ? display.bounds.map((corner) => corner.map((value, axis) => value - display.origin[axis]))
        : pointsOf(display, object)
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity]
      for (const list of lists) {
        for (let at = axis; at < list.length; at += 3) {
          if (list[at] < low) low = list[at]
          if (list[at] > high) high = list[at]
        }
      }
      boxes[6 * object + axis] = low
      boxes[6 * object + 3 + axis] = high
    }
  }
  known.set(display, boxes)
  return boxes
}
