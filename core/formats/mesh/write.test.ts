import fc from 'fast-check'
import { Box3, Line, Mesh as ThreeMesh } from 'three'
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js'
import { OBJLoader } from 'three/examples/jsm/loaders/OBJLoader.js'
import { PLYLoader } from 'three/examples/jsm/loaders/PLYLoader.js'
import { STLLoader } from 'three/examples/jsm/loaders/STLLoader.js'
import { expect, test } from 'vitest'
import { polyline } from '../../geometry/bspline.ts'
import type { Mesh, Shape } from '../../geometry/shapes.ts'
import { unitNames } from '../../geometry/units.ts'
import { meshLocator } from '../../mesh/distance.ts'
import { meshReport } from '../../mesh/report.ts'
import { cube, meshOf, placed, soup } from '../../mesh/testing/meshes.ts'
import { read, write } from '../testing/files.ts'

const drawingOf = (shape: Shape) => ({ objects: [{ name: 'Part', shape }] })
const meshIn = (name: string, bytes: Uint8Array) => read(name, bytes).objects[0].shape as Mesh
const ring = polyline(Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 3), true)

test.each(['a.stl', 'a.obj', 'a.ply'])('%s gives back any mesh and its units, within what it reports', (name) => {
  const coordinate = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((value) => value + 0)
  const points = fc.array(fc.array(coordinate, { minLength: 3, maxLength: 3 }), { minLength: 5, maxLength: 5 })
  const faces = fc.array(fc.array(fc.nat(4), { minLength: 3, maxLength: 3 }), { minLength: 1 })
  const units = fc.constantFrom(undefined, ...unitNames)
  fc.assert(
    fc.property(points, faces, units, fc.string({ unit: 'binary' }), (vertices, triangles, unit, label) => {
      const shape = meshOf(vertices, triangles)
      const { bytes, deviation = 0 } = write(name, { objects: [{ name: label, shape }], units: unit })
      const [before, after] = [soup(shape).positions, soup(meshIn(name, bytes)).positions]
      expect([after.length, read(name, bytes).units]).toEqual([before.length, unit])
      expect(Math.max(...after.map((value, at) => Math.abs(value - before[at])))).toBeLessThanOrEqual(
        deviation + 1e-150,
      )
      if (name !== 'a.stl') expect(deviation).toBe(0)
    }),
    { seed: 5, numRuns: 60 },
  )
})

test.each(['a.stl', 'a.obj', 'a.ply'])('a sphere in %s is a solid within the tolerance, facing outward', (name) => {
  const sphere: Shape = {
    type: 'formula-surface',
    formula: 'cos(u)*sin(v), sin(u)*sin(v), cos(v)',
    range: [
      [0, 2 * Math.PI],
      [0, Math.PI],
    ],
  }
  const { bytes, deviation } = write(name, drawingOf(sphere), { tolerance: 0.01 })
  const mesh = meshIn(name, bytes)
  expect(meshReport(mesh)).toMatchObject({ watertight: true, genus: 0, insideOut: false, defects: [] })
  const sag = 1 - meshLocator(mesh).nearest([0, 0, 0]).distance
  expect(deviation).toBeLessThanOrEqual(0.01)
  expect(deviation! / sag).toBeCloseTo(1, 1)
})

test('STL turns to text where single precision would spoil the shape', () => {
  const far = placed(cube(), 0.1, 5e6)
  const { bytes, warnings, deviation } = write('a.stl', drawingOf(far))
  expect([soup(meshIn('a.stl', bytes)), deviation]).toEqual([soup(far), undefined])
  expect(warnings).toEqual([expect.stringMatching(/the file is text/)])
})

test('OBJ keeps curves beside meshes', () => {
  const objects = [
    { name: 'Box', shape: cube() },
    { name: 'Ring', shape: ring },
  ]
  expect(read('a.obj', write('a.obj', { objects }).bytes).objects).toEqual(objects)
})

test("three.js's loaders find the same triangles", () => {
  const file = (name: string) => write(name, drawingOf(cube(1, 2, 3)))
  const geometries = [
    new STLLoader().parse(file('a.stl').bytes.buffer as ArrayBuffer),
    new PLYLoader().parse(file('a.ply').bytes.buffer as ArrayBuffer).toNonIndexed(),
    (new OBJLoader().parse(file('a.obj').text).children[0] as ThreeMesh).geometry,
  ]
  for (const { attributes } of geometries)
    expect([...attributes.position.array]).toEqual([...soup(cube(1, 2, 3)).positions])
})

test("three.js's glTF loader finds the model in metres, with y up, and unspoilt far from the origin", async () => {
  const objects = [
    { name: 'Box', shape: placed(cube(0, 1, 2), 0.1, 5e6) },
    { name: 'Ring', shape: ring },
  ]
  const { bytes, deviation } = write('a.glb', { objects, units: 'mm' })
  const { scene } = await new GLTFLoader().parseAsync(bytes.buffer as ArrayBuffer, '')
  scene.updateMatrixWorld()
  const { min, max } = new Box3().setFromObject(scene.getObjectByName('Box')!)
  const corners = [5e6, 5e6 + 0.2, -5e6 - 0.2, 5e6 + 0.1, 5e6 + 0.3, -5e6 - 0.1]
  expect([...min, ...max]).toEqual(corners.map((value) => expect.closeTo(value / 1000, 10)))
  expect(deviation).toBeLessThan(1e-8)
  expect([...(scene.getObjectByName('Ring') as Line).geometry.index!.array]).toEqual([0, 1, 2, 0])

  const { buffers } = JSON.parse(write('a.gltf', { objects, units: 'mm' }).text)
  expect([...Buffer.from(buffers[0].uri.split(',')[1], 'base64')]).toEqual([...bytes.subarray(-buffers[0].byteLength)])
})
