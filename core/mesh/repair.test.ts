import fc from 'fast-check'
import { expect, test } from 'vitest'
import type { Mesh } from '../geometry/shapes.ts'
import { norm, vectorAt } from '../geometry/vector.ts'
import { mergeMeshes } from './merge.ts'
import { repairMesh, type RepairOptions } from './repair.ts'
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
  torusMesh,
  without,
} from './testing/meshes.ts'

const mended = (mesh: Mesh, options?: RepairOptions) => meshReport(repairMesh(mesh, options).mesh)
const solid = (volume: number, digits = 9) => ({
  watertight: true,
  defects: [],
  volume: expect.closeTo(volume, digits),
})
const heightOf = (mesh: Mesh, face: number) =>
  Math.min(...[0, 1, 2].map((corner) => mesh.positions[3 * mesh.triangles[3 * face + corner] + 2]))
const asStl = (mesh: Mesh) => soup({ ...mesh, positions: mesh.positions.map(Math.fround) })

test('a sound mesh comes back as it is', () => {
  const torus = torusMesh(2, 1, 12, 8)
  const { mesh, changes } = repairMesh(torus)
  expect(mesh).toEqual(torus)
  expect(Object.values(changes).filter(Boolean)).toEqual([])
})

test.each([
  [1, 0],
  [1e-9, 0],
  [1e9, 0],
  [1, 5e6],
])('a cube of side %d at %d is mended of every fault at once', (side, shift) => {
  const faulty = without(
    flipping(cube(), (face) => face % 3 === 0),
    (face) => face === 2 || face === 3,
  )
  const extras = meshOf(
    [
      [0, 0, 0],
      [1, 0, 0],
      [1, 0, 1],
      [0.5, 0, 0],
      [7, 7, 7],
    ],
    [[0, 1, 2, 0, 3, 1, 0, 0, 1]],
  )
  const { mesh, changes } = repairMesh(placed(mergeMeshes([soup(faulty), extras]), side, shift))
  expect(changes).toMatchObject({
    duplicateFaces: 1,
    degenerateFaces: 2,
    turnedFaces: 3,
    filledHoles: 1,
    unusedVertices: 1,
  })
  expect(meshReport(placed(placed(mesh, 1, -shift), 1 / side))).toMatchObject({ ...solid(1), triangles: 12 })
})

test('a hole in a sphere gets a patch that follows the sphere', () => {
  const sphere = sphereMesh(1, 30)
  const open = without(sphere, (face) => sphere.positions[3 * sphere.triangles[3 * face]] > 0.85)
  const { mesh } = repairMesh(open)
  expect(meshReport(mesh)).toMatchObject({ watertight: true, genus: 0, defects: [] })
  // A flat patch would sink by 0.15.
  const radii = Array.from({ length: mesh.positions.length / 3 }, (_, vertex) => norm(vectorAt(mesh.positions, vertex)))
  expect(Math.max(...radii.map((radius) => Math.abs(radius - 1)))).toBeLessThan(0.015)
})

test('a missing plane face is restored flat, with the bore through it', () => {
  const can = cylinderMesh(1, 2, 150)
  const section = 75 * Math.sin(Math.PI / 75)
  expect(
    mended(
      posed(
        without(can, (face) => heightOf(can, face) === 2),
        anyPose(1),
      ),
    ),
  ).toMatchObject(solid(2 * section))
  const corners = [
    [1, 0],
    [2, 0],
    [2, 1],
    [1, 1],
    [1, 0],
  ]
  const tube = sheet(150, 4, (u, v) => [
    corners[4 * v][0] * Math.cos(2 * Math.PI * (u % 1)),
    corners[4 * v][0] * Math.sin(2 * Math.PI * (u % 1)),
    corners[4 * v][1],
  ])
  expect(mended(without(tube, (face) => heightOf(tube, face) === 1))).toMatchObject({ ...solid(3 * section), genus: 1 })
})

test('any one or two faces that a cube has lost are restored, or the edge between them is', () => {
  for (let first = 0; first < 12; first++) {
    expect(mended(without(cube(), (face) => face === first))).toMatchObject(solid(1))
    for (let second = 0; second < first; second++) {
      expect(mended(without(cube(), (face) => face === first || face === second)), `${first} ${second}`).toMatchObject(
        solid(1, 4),
      )
    }
  }
})

test('holes that touch at a vertex are filled each on its own, and a loose face in one gives way', () => {
  const grid = gridCube(6)
  const { mesh, changes } = repairMesh(without(grid, (face) => [14, 15, 28, 29, 43, 45, 57].includes(face)))
  expect(changes).toMatchObject({ flakes: 1 })
  expect(meshReport(mesh)).toMatchObject({ ...solid(1), components: 1, genus: 0, area: expect.closeTo(6, 9) })
})

test('holes are chosen by the length of their rim, or by a point; the edge of a flat sheet is no hole to fill', () => {
  const torus = without(torusMesh(2, 1, 24, 12), (face) => face < 6 || face === 300)
  expect([0, 2.2, Infinity].map((holes) => mended(torus, { holes }).boundaryEdges)).toEqual([11, 8, 0])
  expect(mended(torus, { near: [3, 0, 0] }).boundaryEdges).toBe(3)
  const plate = repairMesh(
    without(
      sheet(5, 5, (u, v) => [u, v, 0]),
      (face) => face === 24,
    ),
  )
  expect(plate.sheetRims).toBe(1)
  expect(meshReport(plate.mesh)).toMatchObject({ holes: 1, area: expect.closeTo(1, 12) })
})

test('gaps are welded up to the length given, and T-junctions are stitched', () => {
  const loose = soup(cube())
  const gaping = { ...loose, positions: loose.positions.map((value, at) => value + 1e-3 * Math.sin(at * at)) }
  expect(mended(gaping, { weld: 0.01 })).toMatchObject({ ...solid(1, 1), triangles: 12 })
  const [coarse, fine] = [gridCube(2), gridCube(3)]
  const cracked = mergeMeshes([without(coarse, (face) => face < 8), without(fine, (face) => face >= 18)])
  const { mesh, changes } = repairMesh(posed(cracked, anyPose(4)))
  expect(changes).toMatchObject({ junctions: 12, filledHoles: 0 })
  expect(meshReport(mesh)).toMatchObject(solid(1))
})

test.each([cube(1, 1, 0), cube(1, 1, 1), cube(1, 0, 0)])(
  'joints stay separated when the mesh is stored as STL (%#)',
  (other) => {
    const report = meshReport(asStl(repairMesh(soup(mergeMeshes([cube(), other]))).mesh))
    expect(report).toMatchObject({ ...solid(2, 3), components: 2 })
  },
)

test('bodies are turned out of the material, and a cavity into itself', () => {
  const { mesh, changes } = repairMesh(mergeMeshes([flipping(placed(cube(), 3), () => true), cube(1, 1, 1)]))
  expect(changes.turnedFaces).toBe(24)
  expect(meshReport(mesh)).toMatchObject(solid(26))
})

test.each([
  ['at a corner', [cube(), cube(0.5, 0.5, 0.5)], 2 - 1 / 8],
  ['with flush faces', [cube(), cube(0.5, 0, 0)], 1.5],
  ['edge on edge', [gridCube(2), gridCube(2, 0.5, 0.5, 0)], 2 - 1 / 4],
  ['in threes', [cube(), cube(0.5, 0.25, 0.25), cube(0.25, 0.5, -0.25)], 3 - 0.28125 - 0.28125 - 0.28125 + 0.125],
])('cubes that overlap %s unite to their exact volume', (_, cubes, volume) => {
  for (const mesh of [mergeMeshes(cubes), posed(mergeMeshes(cubes), anyPose(7, 5))]) {
    expect(mended(mesh, { intersections: true })).toMatchObject({ ...solid(volume, 6), components: 1, genus: 0 })
  }
})

test('two spheres unite to the volume of their closed form', () => {
  const one = meshReport(sphereMesh(1, 24)).volume!
  const both = mergeMeshes([sphereMesh(1, 24), posed(sphereMesh(1, 24), [0, 0, 1, 1, 1, 0, 0, 0, 0, 1, 0, 0])])
  expect(mended(both, { intersections: true })).toMatchObject(solid(one * (2 - 5 / 16), 1))
})

test('any soup becomes a consistently wound manifold', () => {
  const vertex = fc.nat(6)
  const points = Array.from({ length: 7 }, (_, t) => [t, t * t, t ** 3])
  fc.assert(
    fc.property(fc.array(fc.tuple(vertex, vertex, vertex), { maxLength: 20 }), fc.boolean(), (faces, fills) => {
      const { mesh } = repairMesh(meshOf(points, [[0, 1, 2], ...faces]), { holes: fills ? Infinity : 0 })
      const sides = Array.from(
        mesh.triangles,
        (from, corner) => `${from} ${mesh.triangles[corner % 3 === 2 ? corner - 2 : corner + 1]}`,
      )
      expect(new Set(sides).size).toBe(sides.length)
      expect(mesh.positions.every(Number.isFinite)).toBe(true)
      expect(meshReport(mesh)).toMatchObject({
        nonManifoldEdges: 0,
        nonManifoldVertices: 0,
        flippedFaces: 0,
        orientable: true,
      })
    }),
    { seed: 1, numRuns: 150 },
  )
})

test('a crack too wide for rounding is named, with a weld that closes it', () => {
  const sphere = sphereMesh(10, 12)
  const isUpper = (face: number) => heightOf(sphere, face) > -1e-9
  const cracked = mergeMeshes([
    without(sphere, isUpper),
    placed(
      without(sphere, (face) => !isUpper(face)),
      1,
      1e-3,
    ),
  ])
  const { crack } = repairMesh(cracked)
  expect(meshReport(cracked).notes).toContain(crack)
  const weld = Number(/--weld ([\d.]+\d)/.exec(crack!)![1])
  expect(mended(cracked, { weld, holes: 0 })).toMatchObject({ watertight: true, components: 1 })
  expect(repairMesh(without(sphere, isUpper)).crack).toBeUndefined()
})
