import { expect, test } from 'vitest'
import { concatenate } from '../core/geometry/concatenate.ts'
import { polyline } from '../core/geometry/bspline.ts'
import { conicArc } from '../core/geometry/conic.ts'
import type { SurfaceShape } from '../core/geometry/shapes.ts'
import { surfaceArea } from '../core/measure/surface-size.ts'
import {
  built,
  circle,
  formula,
  polygon,
  spring,
  TURN,
  turned,
  wing,
} from '../core/reparametrization/spline-surface/testing/skins.ts'
import { surfaceOf } from '../core/sources/surface-of.ts'
import { drawingOf, readBack } from './read-back.ts'

const bend = concatenate(
  [polyline(Float64Array.of(5, -8, 0, 5, 0, 0), false), conicArc([0, 0, 0], [5, 0, 0], [0, 5, 0], 0, 90)],
  false,
)
const SPLINE = 'BSpline surface'

test.each<[string, SurfaceShape, string[], number, number[]]>([
  ['a wing', wing, [SPLINE], 1, []],
  ['a spring', spring(3), [SPLINE], 0, []],
  [
    'an outline turned about its side',
    turned(polygon([0, 0, 0], [5, 0, 0], [5, 0, 20], [0, 0, 20])),
    ['Cylinder', 'Plane', 'Plane'],
    2,
    [500 * Math.PI],
  ],
  ['a bent pipe', built({ kind: 'sweep' }, circle(1), bend), ['Cylinder', 'Torus'], 0, []],
  [
    'a ball',
    formula('cos(u)*sin(v), sin(u)*sin(v), cos(v)', [0, TURN], [0, Math.PI]),
    ['Sphere'],
    0,
    [(4 * Math.PI) / 3],
  ],
])(
  '%s arrives as few faces, with its area, and smooth across every edge but its creases',
  async (_, shape, types, creases, volumes) => {
    const found = await readBack('step', drawingOf(shape), {}, 'skin')
    expect(found.types).toEqual(types)
    expect(found.area! / surfaceArea(surfaceOf(shape))).toBeCloseTo(1, 3)
    expect(found.volumes).toEqual(volumes.map((volume) => expect.closeTo(volume, 6)))
    expect(found.kinks!.length).toBeGreaterThan(0)
    expect(found.kinks!.filter((degrees) => degrees > 0.01)).toHaveLength(creases)
  },
)
