import { expect, test } from 'vitest'
import { meshCurvatures } from './curvature.ts'
import { mergeMeshes } from './merge.ts'
import { meshReport } from './report.ts'
import {
  anyPose,
  cube,
  cylinderMesh,
  flipping,
  gridCube,
  meshOf,
  placed,
  posed,
  sheet,
  soup,
  sphereMesh,
} from './testing/meshes.ts'

const inverted = (mesh: ReturnType<typeof cube>) => flipping(mesh, () => true)

test.each([1e-9, 1, 1e9])('seams that rounding has opened are welded, at size %d', (size) => {
  const loose = soup(placed(cube(), size))
  const report = meshReport({
    ...loose,
    positions: loose.positions.map((value, at) => value + 1e-8 * size * Math.sin(at * at)),
  })
  expect(report).toMatchObject({
    watertight: true,
    vertices: 8,
    weldedVertices: 28,
    notes: [expect.stringMatching(/welded/)],
  })
  expect(report.volume! / size ** 3).toBeCloseTo(1, 6)
  const gaping = loose.positions.map((value, at) => value + 1e-4 * size * Math.sin(at * at))
  expect(meshReport({ ...loose, positions: gaping }).holes).toBe(12)
})

test('a mirrored body is named, and adds to the volume', () => {
  const report = meshReport(mergeMeshes([cube(), inverted(cube(2))]))
  expect(report).toMatchObject({
    volume: 2,
    insideOut: false,
    bodies: [{ insideOut: false }, { insideOut: true, volume: 1 }],
  })
  expect(report.defects.map(({ kind }) => kind)).toEqual(['inside-out'])
})

test.each([0, 1, 2, 3, 4, 5, 6, 7])(
  'a body within another is a cavity, and one within that is solid, in winding %d',
  (bits) => {
    const nested = [placed(cube(), 5), placed(cube(), 3, 1), cube(2, 2, 2)].map((mesh, at) =>
      bits & (1 << at) ? inverted(mesh) : mesh,
    )
    const { volume, bodies } = meshReport(mergeMeshes(nested))
    expect(volume).toBeCloseTo(125 - 27 + 1, 10)
    expect(bodies.map(({ cavity }) => cavity)).toEqual([false, true, false])
    expect(bodies.map(({ insideOut }) => insideOut)).toEqual([!!(bits & 1), !(bits & 2), !!(bits & 4)])
  },
)

test.each([
  ['an edge', cube(1, 1, 0)],
  ['a corner', cube(1, 1, 1)],
  ['a face', cube(1, 0, 0)],
  ['part of a face', cube(1, 0.5, 0.25)],
])('cubes that touch at %s are two closed bodies that do not intersect, in any pose', (_, other) => {
  for (const seed of [0, 1, 2, 3]) {
    const both = mergeMeshes([cube(), other])
    const mesh = seed ? posed(both, anyPose(seed, 10)) : both
    expect(meshReport(mesh)).toMatchObject({
      watertight: true,
      vertices: 16,
      volume: expect.closeTo(2, 9),
      defects: [],
    })
    const body = { triangles: 12, watertight: true, volume: expect.closeTo(1, 9) }
    expect(meshReport(soup(mesh))).toMatchObject({ bodies: [body, body], selfIntersections: 0, duplicateFaces: 0 })
  }
})

test.each([
  ['through faces', mergeMeshes([cube(), cube(0.5, 0.4, 0.3)]), 2 * (0.5 + 0.6 + 0.7)],
  ['with edges in faces', mergeMeshes([gridCube(2), placed(cube(), 2, 0.5)]), 3],
  ['only edge on edge', mergeMeshes([gridCube(2), gridCube(2, 0.5, 0.5, 0.5)]), 3],
])('cubes that overlap %s intersect along one closed curve', (_, mesh, length) => {
  const { defects, notes } = meshReport(mesh)
  expect(defects.map(({ kind }) => kind)).toEqual(['self-intersection'])
  expect(notes).toEqual([expect.stringMatching(/overlap twice/)])
  const sides = new Map<string, number>()
  for (let at = 0; at < defects[0].segments.length; at += 6) {
    const [a, b] = [0, 3].map((end) => [...defects[0].segments.subarray(at + end, at + end + 3)])
    sides.set([String(a), String(b)].sort().join(' '), Math.hypot(...a.map((value, axis) => value - b[axis])))
  }
  expect([...sides.values()].reduce((sum, each) => sum + each)).toBeCloseTo(length, 9)
})

test('a tip that enters by 1e-12 intersects, and one that stays out by as much does not', () => {
  const pierced = (depth: number) =>
    meshOf(
      [
        [0, 0, 0],
        [3, 0, 0],
        [0, 3, 0],
        [1, 1, -depth],
        [1, 2, 1],
        [2, 1, 1],
      ],
      [[0, 1, 2, 3, 4, 5]],
    )
  expect([1e-12, 0, -1e-12].map((depth) => meshReport(pierced(depth)).selfIntersections)).toEqual([1, 0, 0])
})

test('faces that share a vertex or an edge intersect only if they overlap', () => {
  const points = [
    [0, 0, 0],
    [2, 0, 0],
    [0, 2, 0],
    [1, 0.5, 0],
    [1, 0.5, 1],
    [0.5, 1, -1],
  ]
  expect(meshReport(meshOf(points, [[0, 1, 2, 1, 0, 3]])).selfIntersections).toBe(1)
  expect(meshReport(meshOf(points, [[0, 1, 2, 0, 4, 5]])).selfIntersections).toBe(1)
  for (const mesh of [sheet(9, 9, (u, v) => [u, v, 0]), sphereMesh(1, 8), cylinderMesh(1, 9, 50)]) {
    const { positions, triangles } = posed(mesh, anyPose(5, 3))
    for (const rounded of [positions, positions.map(Math.fround), positions.map((value) => +value.toFixed(5))]) {
      expect(meshReport({ type: 'mesh', positions: rounded, triangles }).selfIntersections).toBe(0)
    }
  }
})

test('a capped cylinder has the mean curvature of its wall, and none at its rims', () => {
  const { mean, gaussian } = meshCurvatures(posed(cylinderMesh(5, 40, 32), anyPose(2))).sides
  expect([...new Set(Array.from(mean, (value) => Math.abs(value).toFixed(3)))].sort()).toEqual(['0.000', '0.100'])
  expect(Math.max(...gaussian.map(Math.abs))).toBeLessThan(1e-12)
})

test('closed bodies that a soup joins at an edge are named, with their volume', () => {
  expect(meshReport(soup(mergeMeshes([cube(), cube(1, 1, 0)]))).notes).toEqual([
    expect.stringMatching(/^2 closed bodies, of volume 2 .*repair/),
  ])
})
