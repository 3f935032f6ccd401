import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { read, write } from '../formats/testing/files.ts'
import { determinantOf } from '../geometry/affine.ts'
import { diagonalOf } from '../geometry/bounds.ts'
import type { Solid } from '../geometry/solid.ts'
import { rotation, scaling, transformShape, translation } from '../geometry/transform.ts'
import { addScaled, dot, norm, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { deviation, inspect } from '../library.ts'
import { meshReport } from '../mesh/report.ts'
import { loadKernel } from '../solid/kernel.ts'
import { ball, circle, menagerie, plate, solidOf } from '../solid/testing/parts.ts'
import { checked } from '../solid/transfer.ts'
import { solidLocator } from './distance.ts'
import { meshSolid } from './mesh-solid.ts'
import { solidBounds, solidSize } from './size.ts'
import { Triangulation } from './triangulation.ts'

beforeAll(loadKernel)

describe.each(Object.keys(menagerie))('%s', (name) => {
  let solid: Solid
  let volume: number
  beforeAll(() => void ([solid, volume] = menagerie[name]()))

  test('has its volume, and keeps it through STEP', () => {
    expect(solid).toMatchObject({ closed: true, valid: true })
    expect(solidSize(solid).volume / volume).toBeCloseTo(1, 7)
    const { objects, warnings } = read('a.step', write('a.step', { objects: [{ name, shape: solid }] }).bytes)
    expect([objects.length, objects[0].name, warnings]).toEqual([1, name, []])
    expect(inspect(objects[0])).toMatchObject({ valid: true, faces: solid.faces.length })
    expect(inspect(objects[0]).volume! / volume).toBeCloseTo(1, 7)
  })

  test('is meshed watertight, and no point of a triangle is past the tolerance', () => {
    const tolerance = 2e-3 * diagonalOf(solidBounds(solid))
    const { mesh, deviation: claimed } = meshSolid(solid, tolerance)
    expect(meshReport(mesh)).toMatchObject({ watertight: true, insideOut: false, flippedFaces: 0, degenerateFaces: 0 })
    const locate = solidLocator(solid)
    let farthest = 0
    for (let at = 0; at < mesh.triangles.length; at += 3 * Math.ceil(mesh.triangles.length / 900)) {
      const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(mesh.positions, mesh.triangles[at + corner]))
      for (const [s, t] of [
        [0.5, 0],
        [0.5, 0.5],
        [0.3, 0.4],
      ]) {
        farthest = Math.max(farthest, locate(addScaled(addScaled(a, subtract(b, a), s), subtract(c, a), t)).distance)
      }
    }
    expect(claimed).toBeLessThanOrEqual(tolerance)
    expect(farthest).toBeLessThanOrEqual(1.02 * claimed)
  })

  test('stays valid when it is sheared and mirrored, and its volume follows the determinant', () => {
    const map = [-2, 0.5, 0, 3, 0, 1, 0.25, 0, 0.1, 0, 1.5, -7]
    const image = transformShape(solid, map)
    expect(checked(image).valid).toBe(true)
    expect(solidSize(image).volume / volume).toBeCloseTo(-determinantOf(map), 6)
  })

  test('round-trips through geometry JSON exactly', () => {
    const { text } = write('a.json', { objects: [{ name, shape: solid }] })
    const [{ shape }] = read('a.json', text).objects
    expect(write('a.json', { objects: [{ name, shape }] }).text).toBe(text)
    expect(solidSize(shape as Solid)).toEqual(solidSize(solid))
  })
})

test('the box of a tilted torus is R sin θ + r along each axis', () => {
  const torus = transformShape(solidOf('revolve', [circle(1, 5)], { cap: true }), rotation([1, 0, 0], 30))
  solidBounds(torus)[1].forEach((reach, axis) => expect(reach).toBeCloseTo([6, 3.5, 1 + 2.5 * Math.sqrt(3)][axis], 8))
})

test('the distance from a plate with a hole is that of its closed form, with its sign', () => {
  const locate = solidLocator(plate())
  const coordinate = fc.double({ min: -25, max: 25, noNaN: true })
  const property = fc.property(fc.tuple(coordinate, coordinate, coordinate), (point: Vector) => {
    const [x, y, z] = point
    const pastRim = [Math.abs(x) - 20, Math.abs(y) - 20, 5 - Math.hypot(x, y), Math.abs(z - 5) - 5]
    const signed = Math.hypot(...pastRim.map((each) => Math.max(0, each))) || Math.max(...pastRim)
    const foot = locate(point)
    expect(foot.distance * Math.sign(dot(foot.normal, subtract(point, foot.point)))).toBeCloseTo(signed, 8)
  })
  fc.assert(property, { seed: 1, numRuns: 300 })
})

test('a ball is found from beside its seam and its poles', () => {
  const locate = solidLocator(ball(2))
  const points: Vector[] = [
    [3, 1e-3, 0],
    [3, -1e-3, 1],
    [1e-4, -1e-4, 5],
    [0, 0, -1],
    [9, -0.2, 0],
  ]
  for (const point of points) expect(locate(point).distance).toBeCloseTo(Math.abs(norm(point) - 2), 10)
})

test('a plate is as far from its moved copy as it was moved', () => {
  const solid = plate()
  expect(deviation(solid, transformShape(solid, translation([0, 1e-4, 0]))).distance).toBeCloseTo(1e-4, 9)
})

test.each([1e-9, 1e9])('a ball scaled by %d is meshed alike', (factor) => {
  const [small, large] = [1, factor].map((by) => meshSolid(transformShape(ball(1), scaling([by, by, by])), 0.01 * by))
  expect(large.mesh.triangles.length / small.mesh.triangles.length).toBeCloseTo(1, 0)
  expect(meshReport(large.mesh).watertight).toBe(true)
})

test('a hole that all but touches the rim is meshed without overlap', () => {
  const thin = solidOf('extrude', [circle(50), circle(4.999, 45 * Math.cos(1), 45 * Math.sin(1))], {
    distance: 2,
    cap: true,
  })
  expect(meshReport(meshSolid(thin, 0.1).mesh)).toMatchObject({ watertight: true, genus: 1, selfIntersections: 0 })
})

test('any ring, even one that crosses itself, has each of its sides in exactly one triangle', () => {
  const ring = fc.array(fc.tuple(fc.nat(4), fc.nat(4)), { minLength: 3, maxLength: 14 })
  const property = fc.property(ring, (points) => {
    const { corners } = new Triangulation(points.flat(), [0])
    const net = (a: number, b: number) =>
      corners.filter((corner, half) => corner === a && corners[half % 3 === 2 ? half - 2 : half + 1] === b).length
    points.forEach((_, a) => {
      for (let b = 0; b < a; b++)
        expect(net(b, a) - net(a, b)).toBe(a === b + 1 ? 1 : b === 0 && a === points.length - 1 ? -1 : 0)
    })
  })
  fc.assert(property, { seed: 1, numRuns: 100 })
})

test('a damaged solid in geometry JSON is refused by its field', () => {
  const { text } = write('a.json', { objects: [{ name: 'plate', shape: plate() }] })
  expect(() => read('a.json', text.replace('"edge":0', '"edge":99'))).toThrow(/faces\[0\] is missing or not valid/)
})
