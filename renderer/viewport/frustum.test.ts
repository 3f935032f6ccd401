import { expect, test } from 'vitest'
import { displayOf } from '../../core/engine/view/display.ts'
import { polyline } from '../../core/geometry/bspline.ts'
import type { Shape } from '../../core/geometry/shapes.ts'
import { frustumOf, objectsWithin } from './frustum.ts'
import { CameraRig } from './camera-rig.ts'

const cases = [1e-9, 1, 1e9].flatMap((size) => [true, false].map((orthographic) => ({ size, orthographic })))

test.each(cases)(
  'a box holds and touches what it shows to, at size $size, orthographic $orthographic',
  ({ size, orthographic }) => {
    const flat = (...xy: number[]) =>
      Float64Array.from({ length: 1.5 * xy.length }, (_, at) => (at % 3 === 2 ? 0 : size * xy[at - Math.floor(at / 3)]))
    const shapes: Shape[] = [
      polyline(flat(-0.5, 0, 0.5, 0.5), false),
      // Right through, with neither end inside.
      polyline(flat(-3, 0, 3, 0.2), false),
      // Around the box, and past its corner.
      polyline(flat(-2, -2, 2, -2, 2, 2, -2, 2), true),
      polyline(flat(0, 2.2, 2.2, 0), false),
      // One triangle that covers the box.
      { type: 'mesh', positions: flat(-9, -5, 9, -5, 0, 9), triangles: Uint32Array.of(0, 1, 2) },
    ]
    const display = displayOf(shapes.map((shape) => ({ name: '', shape })))
    const rig = Object.assign(new CameraRig(), { width: 800, height: 600, distance: 30 * size, orthographic })
    rig.lookFrom([0, 0, 1])
    const frustum = frustumOf(rig, rig.project([size, -size, 0]), rig.project([-size, size, 0]), display.origin)
    expect(objectsWithin(frustum, display, false)).toEqual([0])
    expect(objectsWithin(frustum, display, true)).toEqual([0, 1, 4])
  },
)
