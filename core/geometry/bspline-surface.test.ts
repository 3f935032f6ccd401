import { expect, test } from 'vitest'
import { readFile, writeFile } from '../formats/table.ts'
import { surfaceArea } from '../measure/surface-size.ts'
import { seededRandom } from '../numeric/random.ts'
import { bsplineSurface } from './bspline-surface.ts'
import { conicArc } from './conic.ts'
import { clampedNet, distinctControlPoints, netOfRows, splitNet } from './control-net.ts'
import { reversedShape } from './shape-table.ts'
import type { BSplineSurface } from './shapes.ts'
import { normalAt, surfacePoint } from './surface.ts'
import { scaling, transformShape } from './transform.ts'
import { distance, dot } from './vector.ts'

const ring = (radius: number, z: number) => conicArc([0, 0, z], [radius, 0, 0], [0, radius, 0], 0, 360)
const steppedTube = netOfRows([ring(1, 0), ring(1, 4), ring(2, 4)], 0, {
  degree: 1,
  knots: Float64Array.of(0, 0, 1, 2, 2),
})

/** Rational, and periodic along u with five distinct rows. */
function periodic(): BSplineSurface {
  const random = seededRandom(3)
  const repeated = (size: number, value: () => number) => {
    const rows = Array.from({ length: 5 }, () => Array.from({ length: size }, value))
    return Float64Array.from([...rows, ...rows.slice(0, 3)].flat())
  }
  const knots = Float64Array.of(-3, -2, -0.5, 0, 1, 2, 3, 4.5, 5, 6, 7, 8)
  return {
    type: 'bspline-surface',
    degrees: [3, 2],
    knots: [knots, Float64Array.of(0, 0, 0, 0.3, 1, 1, 1)],
    controlPoints: repeated(12, random),
    weights: repeated(4, () => 0.5 + random()),
  }
}

test('a rational tube with a flange has the area, seam and crease of its closed form', () => {
  const surface = bsplineSurface(steppedTube)
  expect(surfaceArea(surface)).toBeCloseTo(8 * Math.PI + 3 * Math.PI, 9)
  expect(surface.closed).toEqual([true, false])
  expect(surface.creases).toEqual([[], [1]])
  expect(distinctControlPoints(steppedTube)).toBe(24)
})

test('the derivatives are those of the points', () => {
  const surface = bsplineSurface(periodic())
  const jetAt = (u: number, v: number, out = new Float64Array(18)) => (surface.evaluate(u, v, out), out)
  const [u, v, h] = [3.3, 0.6, 1e-5]
  const [byU, byV] = [
    [h, 0],
    [0, h],
  ].map(([a, b]) => jetAt(u + a, v + b).map((x, k) => (x - jetAt(u - a, v - b)[k]) / (2 * h)))
  const expected = [byU.subarray(0, 3), byV.subarray(0, 3), byU.subarray(3, 9), byV.subarray(6, 9)].flatMap((part) => [
    ...part,
  ])
  expect([...jetAt(u, v).subarray(3)]).toEqual(expected.map((value) => expect.closeTo(value, 6)))
})

test('clamping, splitting and reversing keep every point of a periodic surface', () => {
  const shape = periodic()
  const point = surfacePoint(bsplineSurface(shape), 4.7, 0.2)
  expect(distinctControlPoints(shape)).toBe(20)
  expect(bsplineSurface(clampedNet(shape)).closed).toEqual([true, false])
  for (const same of [clampedNet(shape), splitNet(shape, 0, [0, 2.5, 5])[1], splitNet(shape, 1, [0.1, 0.25])[0]])
    expect(distance(surfacePoint(bsplineSurface(same), 4.7, 0.2), point)).toBeLessThan(1e-14)
  expect(distance(surfacePoint(bsplineSurface(reversedShape(shape)), 0.3, 0.2), point)).toBeLessThan(1e-14)
})

test('a mirrored tube keeps its outside', () => {
  for (const shape of [steppedTube, transformShape(steppedTube, scaling([-1, 1, 1]))]) {
    const surface = bsplineSurface(shape)
    expect(dot(normalAt(surface, 0.4, 0.5), surfacePoint(surface, 0.4, 0.5))).toBeCloseTo(1, 12)
  }
})

test('geometry JSON holds it to the last bit, and a wrong net is refused by name', () => {
  const { bytes } = writeFile('a.json', { objects: [{ name: 'Skin', shape: periodic() }] })
  expect(readFile({ name: 'a.json', bytes }).objects[0].shape).toEqual(periodic())
  const root = JSON.parse(new TextDecoder().decode(bytes))
  root.objects[0].knots[1].pop()
  const broken = new TextEncoder().encode(JSON.stringify(root))
  expect(() => readFile({ name: 'a.json', bytes: broken })).toThrow(
    /along v, 4 control points of degree 2 need 7 knots/,
  )
})
