import { expect, test } from 'vitest'
import { mapPoints } from '../../geometry/affine.ts'
import type { Cloud, Mesh, Shape } from '../../geometry/shapes.ts'
import { transformShape } from '../../geometry/transform.ts'
import { formulaSurface, runOperation } from '../../library.ts'
import { withoutUnused } from '../../mesh/compact.ts'
import { anyPose, cube, pebble, placed, posed, torusMesh } from '../../mesh/testing/meshes.ts'
import { seededRandom } from '../../numeric/random.ts'

const pointsOf = (shape: Shape) => (shape as Mesh).positions ?? (shape as Cloud).points
const between = (mesh: Mesh, low: number, high: number): Mesh =>
  withoutUnused(
    mesh,
    (face) => mesh.positions[3 * mesh.triangles[3 * face]] > low && mesh.positions[3 * mesh.triangles[3 * face]] < high,
  )

/** Throws a shape into any pose, aligns it, and measures how far it ends from where it was. */
function realigned(shape: Shape, fixed: Shape, seed: number, reach = 10) {
  const thrown = transformShape(shape, anyPose(seed, reach))
  const { objects, warnings } = runOperation('align', [thrown, fixed])
  const [before, after] = [shape, objects[0].shape].map(pointsOf)
  expect(mapPoints(objects[0].figures!.transform!, pointsOf(thrown))).toEqual(after)
  return {
    ...objects[0].figures,
    warnings,
    miss: before.reduce((most, value, at) => Math.max(most, Math.abs(value - after[at])), 0),
  }
}

test.each([
  [1e-9, 0],
  [1, 5e6],
])('a mesh of size %d at %d returns to its place from any pose', (size, shift) => {
  const mesh = placed(pebble(20), size, shift)
  const { miss, rms, overlap, warnings } = realigned(mesh, mesh, 1, 10 * size)
  expect(Math.max(miss, rms!) / size).toBeLessThan(1e-7)
  expect([overlap, warnings]).toEqual([1, []])
})

test('two parts that share less than half find each other', () => {
  const { miss, overlap } = realigned(between(pebble(24), -2, 0.45), between(pebble(24), -0.45, 2), 2)
  expect(miss).toBeLessThan(1e-7)
  expect(overlap).toBeLessThan(0.6)
})

test('a noisy cloud of part of a surface, with outliers, lands on it with the rms of its noise', () => {
  const random = seededRandom(4)
  const height = (x: number, y: number) => 0.3 * Math.sin(2 * x + y * y) + 0.1 * x * y
  const points = Array.from({ length: 2000 }, (_, at) => {
    const [x, y] = [2 * random() - 0.5, 1.6 * random() - 1]
    return [x, y, height(x, y) + (at % 50 === 0 ? 0.5 : 0.004 * (random() - 0.5))]
  })
  const surface = formulaSurface('u, v, 0.3 * sin(2 * u + v^2) + 0.1 * u * v', [-2, 2], [-1.5, 2])
  const { miss, rms } = realigned({ type: 'cloud', points: Float64Array.from(points.flat()) }, surface, 3)
  expect(miss).toBeLessThan(1e-3)
  // Even noise of width 0.004 along z has an rms of 0.00115, and a little less across the slopes.
  expect(rms).toBeGreaterThan(0.0009)
  expect(rms).toBeLessThan(0.0012)
})

test('symmetry is warned of, and of equal poses the nearest is taken', () => {
  expect(realigned(torusMesh(2, 1, 48, 16), torusMesh(2, 1, 48, 16), 5).warnings).toEqual([
    expect.stringMatching(/slide or turn/),
  ])
  const brick = posed(cube(), [3, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1, 0])
  const { objects, warnings } = runOperation('align', [placed(brick, 1, 0.05), brick])
  expect(objects[0].figures).toMatchObject({ turn: expect.closeTo(0, 5), rms: expect.closeTo(0, 7) })
  expect(warnings).toEqual([expect.stringMatching(/another pose/)])
})

test('a coarse scan that is already on a surface of revolution stays where it is', () => {
  const torus = formulaSurface(
    'cos(u) * (2 + cos(v)), sin(u) * (2 + cos(v)), sin(v)',
    [0, 2 * Math.PI],
    [0, 2 * Math.PI],
  )
  expect(runOperation('align', [torusMesh(2, 1, 30, 14, 0.6), torus]).objects[0].figures!.turn).toBeLessThan(1)
})

test('sizes in the ratio of two units are warned of', () => {
  const { warnings } = runOperation('align', [pebble(8), placed(pebble(8), 25.4)])
  expect(warnings[0]).toMatch(/in inches, and the fixed one in millimetres.* by 25.4/)
})
