import { describe, expect, test } from 'vitest'
import { polyline } from '../geometry/bspline.ts'
import type { Cloud, Shape } from '../geometry/shapes.ts'
import { vectorAt } from '../geometry/vector.ts'
import { cube } from '../mesh/testing/meshes.ts'
import { curveOf } from '../sources/curve-of.ts'
import { arc, areaOf, endsOf, formsOf, formula, lengthOf, path, pointsOn, ring, run } from './testing/drawing.ts'

const { PI, sqrt } = Math
const near = (numbers: number[], digits = 9) => numbers.map((value) => expect.closeTo(value, digits))
const sphere = run('sphere', [], { radius: 2 }).objects[0].shape
const line = (...xyz: number[]) => polyline(Float64Array.from(xyz), false)

describe('intersect', () => {
  function meetings(...shapes: Shape[]) {
    const { points } = run('intersect', shapes).objects[0].shape as Cloud
    return Array.from({ length: points.length / 3 }, (_, at) => vectorAt(points, at))
  }

  test('finds every root of a sine, and the crossings of two circles', () => {
    expect(meetings(formula('t, sin(t)', -0.5, 32), path(-1, 0, 40, 0)).map(([x]) => x / PI)).toEqual(
      near([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], 12),
    )
    expect(meetings(arc(0, 0, 5), arc(6, 0, 5)).flat()).toEqual(near([3, 4, 0, 3, -4, 0], 12))
  })

  test('a touch counts once, also at a seam, and a near miss by a hair twice or never', () => {
    expect(meetings(arc(0, 0, 1), arc(3, 0, 2)).flat()).toEqual(near([1, 0, 0], 6))
    expect(meetings(arc(0, 0, 1, 17), path(-2, 1, 3, 1)).flat()).toEqual(near([0, 1, 0], 6))
    expect(meetings(arc(0, 0, 1, 17), path(-2, 1 - 1e-5, 3, 1 - 1e-5))).toHaveLength(2)
    expect(() => meetings(arc(0, 0, 1, 17), path(-2, 1 + 1e-5, 3, 1 + 1e-5))).toThrow(/raise the gap/)
  })

  test('a Lissajous figure crosses itself 2ab − a − b times, and three lines meet in one point', () => {
    expect(meetings(formula('sin(3*t), sin(4*t)', 0, 2 * PI))).toHaveLength(17)
    expect(meetings(path(-1, 0, 1, 0), path(0, -1, 0, 1), path(-1, -1, 1, 1))).toHaveLength(1)
  })

  test('an overlap is given by its ends, with a warning', () => {
    const shapes = [arc(0, 0, 1, 0, 180), arc(0, 0, 1, 90, 180)]
    expect(meetings(...shapes).flat()).toEqual(near([0, 1, 0, -1, 0, 0]))
    expect(run('intersect', shapes).warnings).toEqual([expect.stringMatching(/lies along/)])
  })

  test('a line that lies on a face meets it at its two edges', () => {
    expect(meetings(line(-3, 0.3, 1, 4, 0.3, 1), cube()).map(([x]) => x)).toEqual(near([0, 1], 7))
  })

  test('a line pierces a sphere and a mesh', () => {
    expect(meetings(line(1, 1, -5, 1, 1, 5), sphere).flat()).toEqual(near([1, 1, -sqrt(2), 1, 1, sqrt(2)]))
    expect(meetings(line(0.3, 0.3, -5, 0.3, 0.3, 5), cube()).map(([, , z]) => z)).toEqual(near([0, 1]))
  })
})

describe('trim', () => {
  const crossed = [path(-9, 3, 9, 3), arc(0, 0, 5)]

  test('removes the pieces that are pointed at, over the seam too', () => {
    const { shapes } = run('trim', crossed, { at: '-8,3; 8,3; 0,-5' })
    expect(shapes.map(lengthOf)).toEqual(near([8, 10 * Math.acos(0.6)]))
    expect(lengthOf(run('trim', crossed, { at: '0,5', changedOnly: true }).shapes[0])).toBeCloseTo(
      10 * (PI - Math.acos(0.6)),
      9,
    )
  })

  test('keeps them instead, cuts everywhere without a point, and cuts by a surface', () => {
    expect(run('trim', crossed, { at: '0,3', keep: true }).shapes.map(lengthOf)).toEqual(near([8, 10 * PI]))
    expect(run('trim', crossed).shapes).toHaveLength(5)
    expect(run('trim', [path(-5, 0, 5, 0), sphere], { at: '0,0', changedOnly: true }).shapes.map(lengthOf)).toEqual(
      near([3, 3]),
    )
  })

  test('will not remove a curve that nothing cuts, and names a malformed point', () => {
    expect(() => run('trim', [path(0, 0, 1, 0), path(0, 1, 1, 1)], { at: '0,0' })).toThrow(/would remove all of it/)
    expect(() => run('trim', crossed, { at: '1,2; 3' })).toThrow(/point 2 is "3"/)
  })
})

describe('extend', () => {
  test('a line stays one line and an arc one arc', () => {
    const { shapes } = run('extend', [path(0, 0, 1, 0), arc(0, 0, 2, 0, 90)], { length: PI })
    expect(shapes.map(formsOf)).toEqual(['L', 'A'])
    expect(shapes.flatMap(endsOf).flat()).toEqual(near([-PI, 0, 0, 1 + PI, 0, 0, 0, -2, 0, -2, 0, 0]))
  })

  test('an end goes to the first boundary, and pointed at twice to the second', () => {
    const scene = [path(-9, 3, -8, 3), arc(0, 0, 5)]
    expect(endsOf(run('extend', scene).shapes[0]).flat()).toEqual(near([-9, 3, 0, -4, 3, 0]))
    expect(endsOf(run('extend', scene, { at: '-8,3; -8,3' }).shapes[0])[1]).toEqual(near([4, 3, 0]))
    expect(() => run('extend', scene, { at: '-9,3' })).toThrow(/meets nothing beyond its start/)
  })

  test("the style arc goes on round a parabola's osculating circle", () => {
    const [longer] = run('extend', [formula('t, t^2', -1, 0)], { length: PI / 2, style: 'arc', at: '0,0' }).shapes
    expect(endsOf(longer)[1]).toEqual(near([0, 1, 0], 3))
    expect(() => run('extend', [arc(0, 0, 1, 0, 270)], { length: 1 })).toThrow(/close on itself/)
  })
})

describe('fillet', () => {
  test('rounds every corner, or those pointed at; arcs may use up a side', () => {
    const square = ring(0, 0, 4, 0, 4, 4, 0, 4)
    expect(areaOf(run('fillet', [square]).shapes[0])).toBeCloseTo(12 + PI, 12)
    expect(areaOf(run('fillet', [square], { at: '0,0' }).shapes[0])).toBeCloseTo(15 + PI / 4, 12)
    expect(formsOf(run('fillet', [square], { radius: 2 }).shapes[0])).toBe('A')
    expect(run('fillet', [square], { radius: 3 }).warnings).toEqual([
      expect.stringMatching(/does not fit the corner at \(4, 0, 0\) and 1 more/),
    ])
    expect(() => run('fillet', [square], { radius: 5 })).toThrow(/Use a smaller radius/)
  })

  test('rounds a pipe run in space, each corner in its own plane', () => {
    const [bent] = run('fillet', [line(0, 0, 0, 5, 0, 0, 5, 5, 0, 5, 5, 5)]).shapes
    expect([formsOf(bent), lengthOf(bent)]).toEqual(['LALAL', expect.closeTo(11 + PI, 11)])
  })

  test('two lines are extended to their arc, or with no radius to their corner', () => {
    const apart = [path(10, 0, 5, 0), path(0, 6, 0, 10)]
    const [joined] = run('fillet', apart, { radius: 2 }).shapes
    expect([formsOf(joined), lengthOf(joined)]).toEqual(['LAL', expect.closeTo(16 + PI, 10)])
    expect(lengthOf(run('fillet', apart, { radius: 0 }).shapes[0])).toBeCloseTo(20, 10)
    expect(() => run('fillet', [path(0, 0, 5, 0), path(0, 3, 5, 3)])).toThrow(/No arc of radius 1 fits/)
  })

  test.each(
    [1, -1].flatMap((x) => [
      [x, 1],
      [x, -1],
    ]),
  )('the picks choose the quarter of a cross (%i, %i)', (x, y) => {
    const { shapes } = run('fillet', [path(-5, 0, 5, 0), path(0, -5, 0, 5)], {
      at: `0,${3 * y}; ${3 * x},0`,
      separate: true,
    })
    expect(endsOf(shapes[2]).flat()).toEqual(near([x, 0, 0, 0, y, 0]))
    expect(shapes.map(lengthOf)).toEqual(near([4, 4, PI / 2]))
  })

  test('an arc is tangent to a free curve and to a circle, which stays whole', () => {
    const [joined] = run('fillet', [formula('t, t^2', 0, 2), path(-3, 2, 3, 2)], {
      radius: 0.3,
      at: '0.5,0.25; -2,2',
    }).shapes
    expect([formsOf(joined), curveOf(joined).corners]).toEqual(['FAL', []])
    const { shapes } = run('fillet', [path(0, 0, 20, 0), arc(0, 0, 4)], { radius: 1, at: '15,0; 3,3' })
    expect(endsOf(shapes[0])[0]).toEqual(near([sqrt(24), 0, 0]))
    expect(shapes[1]).toMatchObject({ closed: true })
  })
})

describe('project', () => {
  test('a circle onto a plane along a slant is an exact ellipse', () => {
    const { objects, shapes } = run('project', [arc(0, 0, 1)], {
      origin: [0, 0, 3],
      normal: [1, 0, 1],
      direction: [0, 0, 1],
    })
    expect([areaOf(shapes[0]), objects[0].figures?.deviation]).toEqual([expect.closeTo(PI * sqrt(2), 12), 0])
    expect(() => run('project', [line(0, 0, 0, 0, 0, 1)])).toThrow(/single point/)
  })

  test('a circle onto a sphere is two circles, or the first', () => {
    const { shapes } = run('project', [arc(0, 0, 1), sphere], { tolerance: 1e-4 })
    expect(shapes.map((shape) => curveOf(shape).closed)).toEqual([true, true])
    for (const [x, y, z] of shapes.flatMap((shape) => pointsOn(shape)))
      expect(Math.hypot(Math.hypot(x, y) - 1, Math.abs(z) - sqrt(3))).toBeLessThan(1e-4)
    expect(
      endsOf(run('project', [arc(0, 0, 1), sphere], { onto: 'first', tolerance: 1e-3 }).shapes[0])[0][2],
    ).toBeCloseTo(sqrt(3), 2)
  })

  test('a line across a sphere goes round both silhouettes, and closes', () => {
    const { shapes } = run('project', [path(-5, 1, 5, 1), sphere], { tolerance: 1e-4 })
    expect(shapes.map(areaOf)).toEqual([expect.closeTo(3 * PI, 2)])
  })

  test('a line onto a mesh stops at its edges, and a pulled one takes the closest points', () => {
    expect(run('project', [path(-5, 0.3, 5, 0.3), cube()]).shapes.map(lengthOf)).toEqual(near([1, 1], 6))
    const [pulled] = run('project', [line(3, -3, 0, 3, 3, 0), sphere], { onto: 'closest', tolerance: 1e-4 }).shapes
    expect(lengthOf(pulled)).toBeCloseTo(PI, 3)
  })
})

test('a polyline closes on its first point, and a rectangle rounds into a slot', () => {
  expect(areaOf(run('polyline', [], { points: '0,0 4,0 4, 3 0,0' }).shapes[0])).toBeCloseTo(6, 12)
  expect(() => run('polyline', [], { points: '1,1; 1,1' })).toThrow(/two different points/)
  const [slot] = run('rectangle', [], { width: 10, height: 4, radius: 2, plane: 'xz' }).shapes
  expect(areaOf(slot)).toBeCloseTo(24 + 4 * PI, 11)
})
