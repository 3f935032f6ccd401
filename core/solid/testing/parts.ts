/** Solids whose figures are known in closed form. The kernel must be loaded. */
import { polyline } from '../../geometry/bspline.ts'
import { conicArc } from '../../geometry/conic.ts'
import type { Shape } from '../../geometry/shapes.ts'
import type { Solid } from '../../geometry/solid.ts'
import { formulaCurve, runOperation } from '../../library.ts'
import type { Values } from '../../operations/parameters.ts'

export const circle = (radius: number, x = 0, y = 0, z = 0) =>
  conicArc([x, y, z], [radius, 0, 0], [0, radius, 0], 0, 360)
export const polygon = (points: number[][], closed = true) =>
  polyline(Float64Array.from(points.flatMap(([x, y, z = 0]) => [x, y, z])), closed)
export const square = (half: number, z = 0) =>
  polygon([
    [-half, -half, z],
    [half, -half, z],
    [half, half, z],
    [-half, half, z],
  ])

export const shapesOf = (id: string, shapes: Shape[], values: Values = {}) =>
  runOperation(id, shapes, values).objects.map(({ shape }) => shape)
export const solidOf = (id: string, shapes: Shape[], values: Values = {}) => shapesOf(id, shapes, values)[0] as Solid

export const cube = (half: number) => solidOf('extrude', [square(half, -half)], { distance: 2 * half, cap: true })
export const ball = (radius: number) =>
  solidOf('revolve', [conicArc([0, 0, 0], [radius, 0, 0], [0, 0, radius], -90, 180)], { cap: true })

/** 40 by 40 by 10, with a hole of radius 5 through its middle. */
export const plate = () => solidOf('extrude', [square(20), circle(5)], { distance: 10, cap: true })
export const PLATE_VOLUME = 16_000 - 250 * Math.PI

/** Every form of surface, with seams, poles, curved trims and a cavity, and the volume of each. */
export const menagerie: Record<string, () => [Solid, number]> = {
  plate: () => [plate(), PLATE_VOLUME],
  ball: () => [ball(2), (32 * Math.PI) / 3],
  cone: () => [
    solidOf(
      'revolve',
      [
        polygon(
          [
            [2, 0],
            [0, 3],
          ],
          false,
        ),
      ],
      { cap: true },
    ),
    4 * Math.PI,
  ],
  'hollow ring': () => [solidOf('revolve', [circle(2, 6), circle(1, 6)], { cap: true }), 36 * Math.PI ** 2],
  'quarter paraboloid': () => [
    solidOf('revolve', [formulaCurve('t, t^2', [0, 1])], { angle: 90, cap: true }),
    Math.PI / 8,
  ],
  mitre: () => [
    solidOf(
      'sweep',
      [
        circle(1),
        polygon(
          [
            [0, 0, 0],
            [0, 0, 10],
            [10, 0, 10],
          ],
          false,
        ),
      ],
      { cap: true },
    ),
    20 * Math.PI,
  ],
  // The ball loses six caps of height 0.2.
  die: () => [solidOf('boolean', [cube(1), ball(1.2)], { operation: 'intersection' }), Math.PI * (2.304 - 0.272)],
}
