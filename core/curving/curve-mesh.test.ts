import { describe, expect, test } from 'vitest'
import { cornerPlaces, elementsOf, gathered } from '../geometry/curved-mesh.ts'
import { reflection, rotation, scaling, transformShape, translation } from '../geometry/transform.ts'
import { curveMesh, inspect, readFile, runOperation, study, writeFile } from '../library.ts'
import { annulus, blockMesh, shell, torus, trueDeviation } from './testing/cases.ts'

describe.each([
  ['an annulus', annulus(7, 2), 100],
  ['a torus, over its seams', torus(12, 6), 20],
  ['a spherical shell, over its poles', shell(3), 20],
])('%s', (_, given, gain) => {
  test('is far nearer to its part than with even steps, by the closed-form distance', () => {
    const [fitted, even] = ['l2', 'classical'].map((method) => curveMesh(given.mesh, given.part, { degree: 4, method }))
    const [error, evenError] = [fitted, even].map(({ shape }) => trueDeviation(shape, given))
    expect(error).toBeLessThan(evenError / gain)
    expect(fitted.figures.deviation / error).toBeCloseTo(1, 1)
    expect(even.figures.deviation / evenError).toBeCloseTo(1, 1)
    expect(fitted.figures.jacobianRatio).toBeGreaterThan(even.figures.jacobianRatio / 2)
    expect(fitted.warnings).toEqual([])
  })

  test('keeps its vertices, numbers and groups through both versions of the file, and JSON', () => {
    const { shape } = curveMesh(given.mesh, given.part, { degree: 3, method: 'classical' })
    const corners = (mesh) =>
      elementsOf(mesh).map(({ tag, nodes }) => {
        const own = cornerPlaces(mesh.degree, mesh.entities[0].dimension).map((place) => nodes[place])
        return [tag, own.map((node) => mesh.nodeTags[node]), gathered(mesh.positions, own).map((value) => value + 0)]
      })
    for (const [name, mshVersion] of [['a.msh', '4.1'], ['a.msh', '2.2'], ['a.json']]) {
      const back = readFile({ name, bytes: writeFile(name, { objects: [shape] }, { mshVersion }).bytes }).objects[0]
        .shape
      expect(corners(back)).toEqual(corners(given.mesh))
      expect([back.names, back.entities]).toEqual([given.mesh.names, given.mesh.entities])
      expect(back.positions).toEqual(shape.positions.map((value) => value + 0))
    }
  })
})

test('neighbours share their nodes, and the volume is that between the spheres', () => {
  const { mesh, part } = shell(2)
  const report = inspect(curveMesh(mesh, part, { degree: 5 }).shape)
  expect([report.elements, report.nodes]).toEqual([24, (6 * 10 ** 2 + 2) * 6])
  expect(report.volume / ((28 * Math.PI) / 3)).toBeCloseTo(1, 6)
})

test('a boundary layer far thinner than the bulge of its wall bends with it', () => {
  const [plane, solid] = [annulus(8, 14, 1.8), shell(2, 9, 2)]
  for (const { mesh, part } of [plane, solid])
    expect(curveMesh(mesh, part, { degree: 3 }).figures.jacobianRatio).toBeGreaterThan(inspect(mesh).jacobianRatio / 2)
})

test('the result is the same turned, mirrored, scaled or far from the origin', () => {
  const { mesh, part } = annulus(5, 2)
  const plain = curveMesh(mesh, part, { degree: 3 }).figures
  for (const [map, factor] of [
    [rotation([1, 2, 3], 40), 1],
    [reflection([1, 0, 1]), 1],
    [translation([5e5, 4e6, 0]), 1],
    ...[1e-9, 1e9].map((s) => [scaling([s, s, s]), s]),
  ]) {
    const { figures } = curveMesh(
      transformShape(mesh, map),
      part.map((shape) => transformShape(shape, map)),
      { degree: 3 },
    )
    expect(figures.deviation / factor / plain.deviation).toBeCloseTo(1, 1)
    expect(figures.jacobianRatio).toBeCloseTo(plain.jacobianRatio, 2)
  }
})

test('the certified ratio of a straight cell is that of its closed form', () => {
  // J of this frustum is its cross-section, from 1 to 4.
  const frustum = blockMesh([1, 1, 1], (s, t, w) => [s * (1 + w), t * (1 + w), w])
  expect(inspect(frustum).jacobianRatio).toBeCloseTo(1 / 4, 2)
  expect(inspect(transformShape(frustum, reflection([1, 0, 0]))).volume).toBeCloseTo(7 / 3, 1)
  expect(inspect(blockMesh([1, 1, 1], (s, t, w) => [t, s, w])).jacobianRatio).toBe(0)
})

test('a floor on the Jacobian is reached, or the elements that miss it are named', () => {
  const { mesh, part } = annulus(6, 1)
  expect(curveMesh(mesh, part, { degree: 4 }).figures.jacobianRatio).toBeLessThan(0.4)
  const raised = curveMesh(mesh, part, { degree: 4, minJacobian: 0.6 }).figures
  expect(raised.jacobianRatio).toBeGreaterThanOrEqual(0.6)
  expect(raised.deviation).toBeLessThan(1e-4)
  const square = blockMesh([1, 1], (s, t) => [s - t, s + t - 1, 0])
  const { figures, warnings } = curveMesh(square, part[0], { degree: 4, minJacobian: 0.5 })
  expect(figures.converged).toBe(false)
  expect(warnings[0]).toMatch(/^Element 100 /)
})

test('a mesh off its part, or of triangles, is refused with the remedy', () => {
  const { mesh, part } = annulus(6, 2)
  const moved = (map) => () => curveMesh(transformShape(mesh, map), part)
  expect(moved(translation([0, 0, 0.5]))).toThrow(/node \d+ at \(.*\) is 0.5 from it/)
  expect(moved(scaling([1e-3, 1e-3, 1e-3]))).toThrow(/1000 times smaller.*metres and millimetres/)
  expect(() => curveMesh(mesh, part[0])).toThrow(/is 2 from it.*--partial/)
  expect(curveMesh(mesh, part[0], { partial: true }).warnings[0]).toMatch(/^6 of the boundary's edges/)
  const triangles = runOperation('tessellate', torus(4, 4).part, { tolerance: 5 }).objects[0]
  expect(() => curveMesh(triangles, part)).toThrow(/Mesh.SubdivisionAlgorithm = 2/)
})

test('a study gives both methods by degree', () => {
  const { mesh, part } = annulus(6, 1)
  const [even, fitted] = study(mesh, { part, methods: ['classical', 'l2'], degrees: [1, 2, 3, 4] }).series
  expect(even.points[0].error).toBeCloseTo(3 * (1 - Math.cos(Math.PI / 6)), 6)
  expect(fitted.points[3].error).toBeLessThan(even.points[3].error / 100)
})
