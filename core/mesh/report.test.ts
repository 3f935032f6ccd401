import fc from 'fast-check'
import { expect, test } from 'vitest'
import { mergeMeshes } from './merge.ts'
import { meshReport } from './report.ts'
import { cube, flipping, meshOf, placed, sheet, soup, sphereMesh, torusMesh, without } from './testing/meshes.ts'

test.each([
  [1, 0],
  [1e-9, 0],
  [1e9, 0],
  [1, 5e6],
])('a cube of side %d at %d is a solid of genus 0', (side, shift) => {
  const report = meshReport(soup(placed(cube(), side, shift)))
  expect(report).toMatchObject({ triangles: 12, vertices: 8, edges: 18, components: 1, genus: 0, holes: 0 })
  expect(report).toMatchObject({ watertight: true, insideOut: false, defects: [] })
  expect(report.area / side ** 2).toBeCloseTo(6, 12)
  expect(report.volume! / side ** 3).toBeCloseTo(1, 12)
  expect(report.quality.mean).toBeCloseTo(Math.sqrt(3) / 2, 12)
  expect(report.quality.histogram).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 12, 0])
})

test('area and volume converge at second order to those of the sphere and the torus', () => {
  const cases = [
    { mesh: (n: number) => sphereMesh(3, n), area: 36 * Math.PI, volume: 36 * Math.PI, genus: 0 },
    { mesh: (n: number) => torusMesh(2, 1, 2 * n, n), area: 8 * Math.PI ** 2, volume: 4 * Math.PI ** 2, genus: 1 },
  ]
  for (const { mesh, area, volume, genus } of cases) {
    const [coarse, fine] = [meshReport(mesh(50)), meshReport(mesh(100))]
    expect(fine).toMatchObject({ genus, insideOut: false, defects: [] })
    expect((4 * fine.area - coarse.area) / 3 / area).toBeCloseTo(1, 5)
    expect((4 * fine.volume! - coarse.volume!) / 3 / volume).toBeCloseTo(1, 5)
  }
})

test('holes are outlined, largest first, and leave the genus as it was', () => {
  const report = meshReport(without(torusMesh(2, 1, 12, 8), (face) => [0, 1, 100].includes(face)))
  expect(report).toMatchObject({ holes: 2, boundaryEdges: 7, genus: 1, watertight: false })
  expect(report.volume).toBeUndefined()
  expect(report.defects.map(({ label }) => label)).toEqual(['Hole 1 (4 edges)', 'Hole 2 (3 edges)'])
  const { segments } = meshReport(without(cube(), (face) => face === 2 || face === 3)).defects[0]
  expect([...segments.filter((_, at) => at % 3 === 2)]).toEqual(Array(8).fill(1))
})

test('flipped faces are those that point inward, or on an open sheet against the rest', () => {
  const report = meshReport(flipping(cube(), (face) => face < 2))
  expect(report).toMatchObject({ flippedFaces: 2, watertight: true, genus: 0 })
  expect(report.volume).toBeUndefined()
  expect(report.defects.map(({ kind, segments }) => [kind, segments.length / 6])).toEqual([['flipped', 4]])
  expect(meshReport(flipping(cube(), (face) => face > 0)).flippedFaces).toBe(11)
  const plate = sheet(3, 3, (u, v) => [u, v, 0])
  expect(meshReport(flipping(plate, (face) => face > 0)).flippedFaces).toBe(1)
  expect(meshReport(flipping(cube(), () => true))).toMatchObject({ insideOut: true, flippedFaces: 0 })
})

test('a cavity takes from the volume', () => {
  const report = meshReport(mergeMeshes([placed(cube(), 3), flipping(cube(1, 1, 1), () => true)]))
  expect(report).toMatchObject({ components: 2, flippedFaces: 0, insideOut: false })
  expect(report.volume).toBeCloseTo(26, 12)
})

test('cubes whose loose faces touch along an edge or at a corner are not manifold there', () => {
  const edge = meshReport(soup(mergeMeshes([cube(), cube(1, 1, 0)])))
  expect(edge).toMatchObject({ vertices: 14, nonManifoldEdges: 1, nonManifoldVertices: 0, components: 1 })
  expect(edge.genus).toBeUndefined()
  expect([...edge.defects[0].segments].sort()).toEqual([0, 1, 1, 1, 1, 1])
  const corner = meshReport(soup(mergeMeshes([cube(), cube(1, 1, 1)])))
  expect(corner).toMatchObject({ nonManifoldEdges: 0, nonManifoldVertices: 1, components: 2, genus: 0 })
})

test('a Möbius strip is one-sided, with one rim', () => {
  const strip = sheet(12, 1, (u, v) => {
    const [angle, across] = u === 1 ? [0, 0.5 - v] : [2 * Math.PI * u, v - 0.5]
    const reach = 2 + across * Math.cos(angle / 2)
    return [reach * Math.cos(angle), reach * Math.sin(angle), across * Math.sin(angle / 2)]
  })
  expect(meshReport(strip)).toMatchObject({ orientable: false, holes: 1, flippedFaces: 0 })
})

test('collinear and collapsed faces are degenerate', () => {
  const points = [0, 0.1, 0.3].map((t) => [t, 3 * t, 7 * t])
  expect(meshReport(meshOf(points, [[0, 1, 2, 0, 0, 1]]))).toMatchObject({ degenerateFaces: 2, components: 1 })
})

test('a long list of defects is cut short without losing an outline', () => {
  const apart = mergeMeshes(Array.from({ length: 150 }, (_, index) => without(cube(2 * index), (face) => face > 0)))
  const { holes, defects } = meshReport(apart)
  expect([holes, defects.length, defects[99].label]).toEqual([150, 100, '51 more holes (153 edges)'])
})

test('any soup has finite figures, a whole genus, and the edge counts of a brute-force tally', () => {
  const vertex = fc.nat(6)
  fc.assert(
    fc.property(fc.array(fc.tuple(vertex, vertex, vertex), { maxLength: 14 }), (faces) => {
      const points = Array.from({ length: 7 }, (_, t) => [t, t * t, t ** 3])
      const uses = new Map<string, number>()
      for (const face of faces.filter((corners) => new Set(corners).size === 3)) {
        for (const key of face.map((from, side) => [from, face[(side + 1) % 3]].sort().join())) {
          uses.set(key, (uses.get(key) ?? 0) + 1)
        }
      }
      const report = meshReport(meshOf(points, faces))
      expect(report.boundaryEdges).toBe([...uses.values()].filter((count) => count === 1).length)
      expect(report.nonManifoldEdges).toBe([...uses.values()].filter((count) => count > 2).length)
      expect([0, 1]).toContain(report.genus ?? 0)
      expect(report.area + report.quality.mean).toBeGreaterThanOrEqual(0)
    }),
    { seed: 1, numRuns: 300 },
  )
})
