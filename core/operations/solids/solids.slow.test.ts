import { beforeAll, describe, expect, test } from 'vitest'
import { solidSize } from '../../brep/size.ts'
import { write } from '../../formats/testing/files.ts'
import type { Shape } from '../../geometry/shapes.ts'
import type { Solid } from '../../geometry/solid.ts'
import { scaling, transformShape, translation } from '../../geometry/transform.ts'
import { formulaCurve, formulaSurface, inspect, runOperation } from '../../library.ts'
import { meshReport } from '../../mesh/report.ts'
import { loadKernel } from '../../solid/kernel.ts'
import { ball, circle, cube, plate, polygon, shapesOf, solidOf, square } from '../../solid/testing/parts.ts'

const { PI } = Math
const cap = true

beforeAll(loadKernel)

function expectVolume(shapes: Shape[], volume: number, digits = 8) {
  for (const shape of shapes) expect(shape).toMatchObject({ closed: true, valid: true })
  expect(shapes.reduce((sum, shape) => sum + solidSize(shape as Solid).volume, 0) / volume).toBeCloseTo(1, digits)
}

describe('caps', () => {
  test('an outline within another is a hole, and one within a hole is a solid of its own', () => {
    const solids = shapesOf('extrude', [circle(2), square(1), square(5)], { distance: 3, cap })
    expect(solids.map((solid) => inspect(solid).surfaces)).toEqual([{ plane: 6, cylinder: 1 }, { plane: 6 }])
    expectVolume(solids, 3 * (104 - 4 * PI))
  })

  test('separate lines are one outline', () => {
    const corners = [
      [0, 0],
      [4, 0],
      [0, 3],
    ]
    const lines = corners.map((corner, at) => polygon([corner, corners[(at + 1) % 3]], false))
    expectVolume(shapesOf('extrude', lines, { distance: 2, cap }), 12)
  })

  test('a wing with a blunt trailing edge is one solid of four faces, with a watertight mesh', () => {
    // The section's area is the integral of y dx: 4/15 for the nose, and 2/300 for the wedge.
    const section = (chord: number, z: number) =>
      formulaCurve(`${chord}*t^2, ${chord}*(t*(1 - t^2)/2 + t/200), ${z}`, [-1, 1])
    const { objects, warnings } = runOperation('loft', [section(2, 0), section(1, 6)], { cap })
    expect(warnings).toEqual(['The profile is open, so a straight face closes its gap of 0.02.'])
    expect(inspect(objects[0]).faces).toBe(4)
    expectVolume([objects[0].shape], 14 * (4 / 15 + 2 / 300), 4)
    expect(meshReport(solidOf('tessellate', [objects[0].shape]) as never).watertight).toBe(true)
  })

  test('nested sections loft into a tube, and nested profiles sweep into one', () => {
    expectVolume(shapesOf('loft', [circle(3), circle(2), circle(1, 0, 0, 5), circle(2, 0, 0, 5)], { cap }), 20 * PI)
    // By Pappus, the hole's own centre travels the shorter or the longer way.
    const [tube] = shapesOf(
      'sweep',
      [circle(2), circle(1, 0, 0.5), formulaCurve('10*cos(t), 10*sin(t), 0', [0, PI / 2])],
      { cap },
    )
    expectVolume([tube], 15 * PI ** 2)
  })

  test.each([360, 180, 90])('a rectangle on the axis, turned through %d°, is that share of a cylinder', (angle) => {
    const solids = shapesOf(
      'revolve',
      [
        polygon([
          [0, 0, 0],
          [5, 0, 0],
          [5, 0, 20],
          [0, 0, 20],
        ]),
      ],
      { angle, cap },
    )
    expect(solids).toHaveLength(1)
    expectVolume(solids, (500 * PI * angle) / 360)
  })

  test.each([
    ['tiny', scaling([1e-9, 1e-9, 1e-9]), 1e-9],
    ['huge', scaling([1e9, 1e9, 1e9]), 1e9],
    ['far away', translation([5e5, 4e6, 0]), 1],
  ])('a part that is %s is capped and cut', (_, map, factor) => {
    const [block, drill] = [square(5), circle(2, 5)].map((outline) =>
      solidOf('extrude', [transformShape(outline, map)], { distance: 3 * factor, cap }),
    )
    expectVolume(shapesOf('boolean', [block, drill], { operation: 'difference' }), 3 * (100 - 2 * PI) * factor ** 3, 6)
  })

  test('what cannot be capped is refused, and outlines that cross are told of', () => {
    const extrude = (...curves: Shape[]) => runOperation('extrude', curves, { distance: 1, cap })
    expect(() => extrude(formulaCurve('cos(t), sin(t), sin(2*t)/4', [0, 2 * PI]))).toThrow('An end is not flat')
    expect(() =>
      extrude(
        polygon([
          [0, 0],
          [3, 2],
          [3, 0],
          [0, 1],
        ]),
      ),
    ).toThrow('crosses itself')
    expect(extrude(square(5), circle(2, 4.5)).warnings).toEqual([expect.stringContaining('Outlines cross')])
  })
})

describe('Booleans', () => {
  const lens = (PI * (4 + 1) * (2 - 1) ** 2) / 12

  test.each([
    ['union', (8 * PI) / 3 - lens],
    ['difference', (4 * PI) / 3 - lens],
    ['intersection', lens],
  ])('the %s of two unit balls a radius apart', (operation, volume) => {
    expectVolume(
      shapesOf('boolean', [ball(1), transformShape(ball(1), translation([0, 0, 1]))], { operation }),
      volume,
      6,
    )
  })

  test('a closed surface serves as a solid, and within another it leaves a cavity', () => {
    const hollow = solidOf('boolean', [cube(1), ...shapesOf('sphere', [], { radius: 0.5 })], {
      operation: 'difference',
    })
    expect(hollow.shells).toEqual([6, 1])
    expectVolume([hollow], 8 - PI / 6)
  })

  test('an empty result and an open input are refused, and a miss is told of', () => {
    const far = transformShape(cube(1), translation([5, 0, 0]))
    expect(() => shapesOf('boolean', [cube(1), far], { operation: 'intersection' })).toThrow('no volume in common')
    expect(() => shapesOf('boolean', [cube(1), ...shapesOf('extrude', [circle(1)])])).toThrow('is open')
    expect(runOperation('boolean', [cube(1), far], { operation: 'difference' }).warnings).toEqual([
      expect.stringContaining('nothing was taken away'),
    ])
  })
})

describe('thicken', () => {
  test('a cylinder, a sphere, a duct and a box come out exact', () => {
    expectVolume(shapesOf('thicken', shapesOf('extrude', [circle(2)], { distance: 3 }), { distance: 1 }), 15 * PI)
    expectVolume(shapesOf('thicken', shapesOf('sphere', [], { radius: 2 }), { distance: -1 }), (28 * PI) / 3)
    expectVolume(shapesOf('thicken', shapesOf('extrude', [square(2)], { distance: 3 }), { distance: 1 }), 60)
    expectVolume(shapesOf('thicken', [cube(1)], { distance: -0.5 }), 7)
  })

  test("a parabolic trough has Steiner's volume, and is refused past its focus", () => {
    const trough = formulaSurface('u, v, u^2', [-1, 1], [0, 2])
    const [length, turn] = [Math.sqrt(5) + Math.asinh(2) / 2, 2 * Math.atan(2)]
    expectVolume(shapesOf('thicken', [trough], { distance: -0.1 }), 2 * (0.1 * length + (0.01 * turn) / 2), 4)
    expect(() => shapesOf('thicken', [trough], { distance: 0.6 })).toThrow(/radius of 0\.5.* would fold/)
  })
})

describe('parts of a solid', () => {
  test('a slanted section of a hole is its ellipse, exactly', () => {
    const { objects } = runOperation('section', [plate()], { normal: [0.1, 0, 1] })
    const areas = objects.map((object) => inspect(object).area! / Math.hypot(0.1, 1)).sort((a, b) => a - b)
    expect(areas).toEqual([expect.closeTo(25 * PI, 9), expect.closeTo(1600, 8)])
    expect(objects.map(({ figures }) => figures?.deviation)).toEqual([0, 0])
  })

  test('edges are exact, so a drawing holds the hole as a circle', () => {
    const { objects } = runOperation('edges', [plate()])
    expect(objects.reduce((sum, object) => sum + inspect(object).length!, 0)).toBeCloseTo(370 + 20 * PI, 9)
    expect(write('a.dxf', { objects }).text.match(/^CIRCLE$/gm)).toHaveLength(2)
  })

  test('faces add up to the area, and a trimmed one is a source for a fit', () => {
    const faces = shapesOf('faces', [plate()])
    expect(faces.reduce((sum, face) => sum + inspect(face).area!, 0)).toBeCloseTo(4800 + 50 * PI, 6)
    expect(faces.filter(({ type }) => type === 'bspline-surface')).toHaveLength(5)
    const { objects, warnings } = runOperation('fit', faces.slice(-1), { method: 'spline', tolerance: 1e-3 })
    expect([inspect(objects[0]).area, warnings]).toEqual([
      expect.closeTo(1600, 3),
      [expect.stringContaining('not trimmed')],
    ])
    expect(() => shapesOf('faces', [plate()], { only: [8] })).toThrow('from 1 to 7')
  })
})
