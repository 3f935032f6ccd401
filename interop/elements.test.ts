import { describe, expect, test } from 'vitest'
import { AWKWARD_NAME, circle, elementsOf, helix } from '../core/formats/elements/testing/shapes.ts'
import { patchesOf, sphere, torus, wave } from '../core/formats/elements/testing/shapes.ts'
import type { Shape } from '../core/geometry/shapes.ts'
import { addScaled, subtract, vectorAt } from '../core/geometry/vector.ts'
import { cube, soup } from '../core/mesh/testing/meshes.ts'
import { exactCurves, inexactCurves } from './curves.ts'
import { AGREEMENT, curvePieces, drawingOf, expectSamePieces, farthestFrom, fractions } from './read-back.ts'
import { patchPieces, readBack, sizeOf } from './read-back.ts'

const bump: Shape = {
  type: 'formula-surface',
  formula: 'u, v, exp(-u^2 - 2*v^2)',
  range: [
    [-1, 2],
    [0, 1],
  ],
}
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1)

describe.each([
  ['Gmsh', 'msh', 10, 10],
  ['VTK', 'vtu', 25, 16],
])('%s', (_, extension, curveDegree, patchDegree) => {
  test('finds elements and patches of every order as they are', async () => {
    const curves = upTo(curveDegree).map((degree) => elementsOf(helix, degree, 2))
    const surfaces = upTo(patchDegree).map((degree) => patchesOf(wave, degree, [2, 1]))
    const { pieces, deviation } = await readBack(extension, drawingOf(...curves, ...surfaces))
    const ours = [...curves.flatMap((curve) => curvePieces(curve, [0, 1, 2])), ...surfaces.flatMap(patchPieces)]
    expectSamePieces(pieces, ours, sizeOf(surfaces[0]))
    expect(deviation).toBeUndefined()
  })

  test('finds an element for each span of a spline', async () => {
    const [quintic, periodic] = [
      exactCurves['a quintic with uneven and repeated knots'],
      exactCurves['a periodic cubic'],
    ]
    const { pieces, nodes } = await readBack(extension, drawingOf(quintic, periodic))
    const ours = [...curvePieces(quintic, [1, 1.1, 2, 5]), ...curvePieces(periodic, [3, 4, 5, 6, 7, 8, 9])]
    expectSamePieces(pieces, ours, sizeOf(quintic))
    expect(nodes).toBe(3 * 5 + 1 + 6 * 3)
  })

  test.each([
    ['a closed curve', elementsOf(circle, 5, 4, true), 20],
    ['a torus', patchesOf(torus, 6, [4, 3]), 24 * 18],
    ['a sphere', patchesOf(sphere, 4, [3, 2]), 12 * 7 + 2],
  ])('finds the nodes of %s merged', async (_, shape, count) => {
    expect((await readBack(extension, drawingOf(shape))).nodes).toBe(count)
  })

  test('finds the triangles of a mesh, twice over on the same nodes, under any name', async () => {
    const shape = soup(cube())
    const { pieces, nodes, names } = await readBack(extension, {
      objects: [AWKWARD_NAME, 'Wall 2'].map((name) => ({ name, shape })),
    })
    const ours = upTo(12).map((face) => {
      const [a, b, c] = [3, 2, 1].map((back) => vectorAt(shape.positions, 3 * face - back))
      return fractions.flatMap((u) =>
        fractions.map((v) => addScaled(addScaled(a, subtract(b, a), u), subtract(c, a), v * (1 - u))),
      )
    })
    expectSamePieces(pieces, [...ours, ...ours], 1)
    expect([nodes, ...names]).toEqual([8, expect.stringMatching(/^<a href=.x.>&'\).* Ünï 翼 🛩 #1=END;/), 'Wall 2'])
  })

  test.each([
    ['an element', inexactCurves['an element of degree 40']],
    ['a patch', patchesOf(wave, 18, [1, 2])],
  ])('finds %s past its order refitted, and we say so', async (_, shape) => {
    const { pieces, deviation, warnings } = await readBack(extension, drawingOf(shape))
    expect(warnings).toEqual([expect.stringMatching(/the format stops at \d+, so it was refitted to the tolerance/)])
    expect(Math.max(deviation!, farthestFrom(shape, pieces)) / sizeOf(shape)).toBeLessThan(AGREEMENT)
  })

  test.each([
    ['a formula', inexactCurves['a formula']],
    ['a point list', inexactCurves['a point list']],
    ['an arc', exactCurves['a tilted elliptic arc']],
    ['a formula surface', bump],
  ])('finds %s within the reported deviation', async (_, shape) => {
    const { pieces, deviation } = await readBack(extension, drawingOf(shape), { tolerance: 1e-6 })
    expect(deviation).toBeLessThanOrEqual(1e-6)
    expect(farthestFrom(shape, pieces)).toBeLessThanOrEqual(1.001 * deviation! + 1e-12)
  })
})
