import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { polyline } from '../../geometry/bspline.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { BSpline, CurveShape, Shape } from '../../geometry/shapes.ts'
import { dot, type Vector } from '../../geometry/vector.ts'
import { curveLength } from '../../measure/curve-size.ts'
import { mergeMeshes } from '../../mesh/merge.ts'
import { cube, flipping, placed, soup, sphereMesh, torusMesh, without } from '../../mesh/testing/meshes.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { hausdorff } from '../../sources/distance.ts'
import { runPlan } from '../../task/plan.ts'
import { silentTask } from '../../task/task.ts'
import { sectionOperation } from './section.ts'

function section(shape: Shape, origin: number[] | undefined, normal: number[]) {
  const { objects } = runPlan(sectionOperation.plan([{ name: 'Part', shape }], { origin, normal }, silentTask))
  return objects.map((object) => object.shape as CurveShape & { closed: boolean })
}
const lengthOf = (shape: CurveShape) => curveLength(curveOf(shape))
const vertexCount = (shape: CurveShape) => (shape as BSpline).controlPoints.length / 3 - 1
function pointsAlong(shape: CurveShape) {
  const curve = curveOf(shape)
  return Array.from({ length: 500 }, (_, at) => pointAt(curve, curve.start + ((curve.end - curve.start) * at) / 499))
}
function signedArea(shape: CurveShape) {
  const points = (shape as BSpline).controlPoints
  let sum = 0
  for (let at = 3; at < points.length; at += 3) sum += points[at - 3] * points[at + 1] - points[at] * points[at - 2]
  return sum / 2
}

describe('a mesh', () => {
  test.each([0, 0.3, 1])('a cube cut at height %d gives its square, anticlockwise, in four points', (z) => {
    const curves = section(soup(cube()), [0, 0, z], [0, 0, 2])
    expect(curves.map((curve) => [curve.closed, vertexCount(curve), signedArea(curve)])).toEqual([[true, 4, 1]])
  })

  test.each([
    [1e-9, 0],
    [1e9, 0],
    [1, 5e6],
  ])('a cube of side %d at %d, cut through vertices and edges', (side, shift) => {
    const box = flipping(placed(cube(), side, shift), (face) => face % 5 === 0)
    const cases: [number[], number[], number, number][] = [
      [[1, 0, 0], [1, 1, 1], 3, 3 * Math.SQRT2],
      [[0.5, 0.5, 0.5], [1, 1, 1], 6, 3 * Math.SQRT2],
      [[0, 0, 0], [1, -1, 0], 4, 2 + 2 * Math.SQRT2],
    ]
    for (const [origin, normal, count, length] of cases) {
      const moved = origin.map((value) => value * side + shift)
      const curves = section(box, moved, normal)
      expect(curves.map((curve) => [curve.closed, vertexCount(curve)])).toEqual([[true, count]])
      expect(lengthOf(curves[0]) / side).toBeCloseTo(length, 8)
    }
  })

  test('a torus gives an outline and a hole, and one ring where the plane only touches it', () => {
    const torus = torusMesh(2, 1, 40, 16)
    const unit = 20 * Math.sin(Math.PI / 20)
    const areas = section(torus, undefined, [0, 0, 1]).map((curve) => signedArea(curve) / unit)
    expect(areas.sort((a, b) => a - b)).toEqual([expect.closeTo(-1, 12), expect.closeTo(9, 12)])
    expect(section(torus, [0, 0, 1], [0, 0, 1]).map(vertexCount)).toEqual([40])
  })

  test('a hole opens the section, and touching parts keep their own loops', () => {
    const holed = without(cube(), (face) => face === 4 || face === 5)
    expect(section(holed, undefined, [0, 0, 1]).map((curve) => [curve.closed, lengthOf(curve)])).toEqual([
      [false, expect.closeTo(3, 12)],
    ])
    expect(section(mergeMeshes([cube(), cube(1, 1, 0)]), undefined, [0, 0, 1]).map(signedArea)).toEqual([1, 1])
  })

  test('any plane through a vertex and the inside of a convex mesh gives one closed curve', () => {
    const mesh = sphereMesh(1, 6)
    const step = fc.integer({ min: -2, max: 2 })
    fc.assert(
      fc.property(fc.nat(mesh.positions.length / 3 - 1), fc.tuple(step, step, step), (vertex, normal) => {
        const origin = [...mesh.positions.subarray(3 * vertex, 3 * vertex + 3)]
        fc.pre(Math.abs(dot(origin, normal)) < 0.9 * Math.hypot(...normal))
        expect(section(mesh, origin, normal).map(({ closed }) => closed)).toEqual([true])
      }),
      { seed: 3 },
    )
  })

  test('a plane that misses, or touches one corner, is refused', () => {
    expect(() => section(cube(), [0, 0, 2], [0, 0, 1])).toThrow(/does not cut.*\(0, 0, 0\) and \(1, 1, 1\)/)
    expect(() => section(cube(), [0, 0, 0], [1, 1, 1])).toThrow(/does not cut/)
    expect(() => section(cube(), [0, 0, 0], [0, 0, 0])).toThrow(/Normal must not be/)
  })
})

describe('a surface', () => {
  const turn: [number, number] = [0, 2 * Math.PI]
  const surface = (formula: string, v: [number, number]): Shape => ({
    type: 'formula-surface',
    formula,
    range: [turn, v],
  })
  const sphere = surface('cos(u)*sin(v), sin(u)*sin(v), cos(v)', [0, Math.PI])
  const torus = surface('(2+cos(v))*cos(u), (2+cos(v))*sin(u), sin(v)', turn)
  const offTorus = ([x, y, z]: Vector) => Math.abs(Math.hypot(Math.hypot(x, y) - 2, z) - 1)

  test.each([
    ['the equator', [0, 0, 1], 0],
    ['both poles and the seam', [0, 1, 0], 0],
    ['both poles', [0.6, 0.8, 0], 0],
    ['a hair from the poles', [0.6, 0.8, 0], 1e-3],
    ['a slant', [0.48, 0.6, 0.64], 0.7],
  ])('a sphere cut through %s gives one smooth circle', (_, normal, height) => {
    const origin = normal.map((value) => value * height)
    const [circle, ...others] = section(sphere, origin, normal)
    expect([circle.closed, others, curveOf(circle).corners]).toEqual([true, [], []])
    expect(lengthOf(circle)).toBeCloseTo(2 * Math.PI * Math.sqrt(1 - height ** 2), 5)
    for (const point of pointsAlong(circle)) {
      expect(Math.abs(Math.hypot(...point) - 1)).toBeLessThan(3.5e-7)
      expect(Math.abs(dot(point, normal) - height)).toBeLessThan(1e-14)
    }
  })

  test('the plane that touches a torus twice cuts it in the Villarceau circles', () => {
    const curves = section(torus, [0, 0, 0], [0.3, 0.4, Math.sqrt(0.75)])
    const circles = [1, -1].map((sign): Shape => {
      const [along, up] = [`(${sign} + 2*cos(t))`, '(2*sin(t))']
      const formula = `0.8*${along} + 0.6*sqrt(0.75)*${up}, -0.6*${along} + 0.8*sqrt(0.75)*${up}, -0.5*${up}`
      return { type: 'formula-curve', formula, range: turn }
    })
    expect(curves.every(({ closed }) => closed)).toBe(true)
    expect(hausdorff(curves, circles).distance).toBeLessThan(1e-5)
    expect(Math.max(...curves.flatMap(pointsAlong).map(offTorus))).toBeLessThan(9e-7)
  })

  test('creases become corners, and a boundary ends the curve', () => {
    const curves = [polyline(Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 2, 0), false)]
    const wall: Shape = { type: 'built-surface', construction: { kind: 'extrude', direction: [0, 0, 5] }, curves }
    const [cut] = section(wall, [0, 0, 1], [0, 0, 1])
    expect([cut.closed, curveOf(cut).corners]).toEqual([false, [1, 2]])
    expect(lengthOf(cut)).toBeCloseTo(2 + Math.SQRT2, 7)
  })
})
