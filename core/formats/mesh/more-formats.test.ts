import { describe, expect, test } from 'vitest'
import { boundsOfPoints } from '../../geometry/bounds.ts'
import { polyline } from '../../geometry/bspline.ts'
import type { Cloud, Mesh, Shape } from '../../geometry/shapes.ts'
import { meshReport } from '../../mesh/report.ts'
import { cube } from '../../mesh/testing/meshes.ts'
import { Refusal } from '../../task/refusal.ts'
import { readFile } from '../table.ts'
import { corpusFile, hasCorpus } from '../testing/corpus.ts'
import { fileOf, read, write } from '../testing/files.ts'
import {
  archive3mf,
  cloudFiles,
  GLTF_BUFFER,
  gltfOf,
  MESH_3MF,
  modelOf,
  ROOT_3MF,
  tetrahedronFiles,
} from '../testing/mesh-files.ts'
import { companionsOf } from './gltf-document.ts'

const closed = (volume: number) => ({ watertight: true, insideOut: false, volume: expect.closeTo(volume, 12) })
const reportOf = ({ shape }: { shape: Shape }) => meshReport(shape as Mesh)
const boxOf = ({ shape }: { shape: Shape }) =>
  boundsOfPoints((shape as Mesh).positions)
    .flat()
    .map((value) => value + 0)

test.each(Object.entries(tetrahedronFiles))('%s is a tetrahedron that faces outward', (name, content) => {
  expect(read(name, content).objects.map(reportOf)).toMatchObject([{ ...closed(1 / 6), triangles: 4 }])
})

test.each(Object.entries(cloudFiles))('%s is a cloud, without the point that is missing', (name, content) => {
  const { objects, warnings } = read(name, content)
  expect(objects.map(({ shape }) => shape)).toEqual([{ type: 'cloud', points: Float64Array.of(1, 2, 3, 1, 2, 4) }])
  expect(warnings).toEqual([expect.stringContaining('dropped 1 point')])
})

test('a cloud keeps its normals and units through PLY', () => {
  const shape: Cloud = {
    type: 'cloud',
    points: Float64Array.of(0.1, 2, 3, 4, 5, 6),
    normals: Float64Array.of(0, 0, 1, 0.6, 0.8, 0),
  }
  const { bytes } = write('a.ply', { objects: [{ name: 'a', shape }], units: 'cm' })
  expect(read('a.ply', bytes)).toMatchObject({ objects: [{ shape }], units: 'cm' })
})

test.each(['3mf', 'vtu', 'glb', 'gltf'])('our own .%s is read back at its size', (extension) => {
  const objects = [{ name: 'a <b> & c', color: '#102030', shape: cube() }]
  const back = read(`a.${extension}`, write(`a.${extension}`, { objects, units: 'cm' }).bytes)
  const factor = extension.startsWith('gl') ? 0.01 : 1
  expect(back.units).toBe(factor === 1 ? 'cm' : 'm')
  expect(boxOf(back.objects[0])).toEqual(boxOf(objects[0]).map((value) => expect.closeTo(factor * value, 14)))
  expect(back.objects.map(reportOf)).toMatchObject([{ watertight: true, insideOut: false }])
  if (extension === '3mf') expect(back.objects).toEqual(objects)
})

test('a file cut short anywhere is refused', () => {
  const own = ['3mf', 'glb'].map((end) => [
    `a.${end}`,
    write(`a.${end}`, { objects: [{ name: 'a', shape: cube() }] }).bytes,
  ])
  const others = Object.entries({ ...cloudFiles, ...tetrahedronFiles }).filter(([name]) =>
    /fused|vtp|binary|packed/.test(name),
  )
  for (const [name, content] of [...own, ...others] as [string, Uint8Array][]) {
    const { bytes } = fileOf(name, content)
    for (let length = 0; length < bytes.length - 1; length += 3)
      expect(() => read(name, bytes.subarray(0, length)), `${name} at ${length}`).toThrow(Refusal)
  }
})

describe('3MF', () => {
  test('components are placed, and a mirrored one keeps its outside', () => {
    const { objects, units } = read('a.3mf', archive3mf(ROOT_3MF))
    expect([units, objects[0].name, objects[0].color]).toEqual(['in', 'tip', '#ff8000'])
    expect(objects.map(reportOf)).toMatchObject([closed(1 / 6), closed(8 / 6)])
    expect(objects.map(boxOf)).toEqual([
      [-1, 0, 7, 0, 1, 8],
      [-2, 3, 7, 0, 5, 9],
    ])
  })

  const holder = (id: number, inner: number, times = 1) =>
    `<object id="${id}"><components>${`<component objectid="${inner}"/>`.repeat(times)}</components></object>`
  const doubling = Array.from({ length: 60 }, (_, level) => holder(level + 1, level + 2, 2)).join('')
  test.each([
    [holder(1, 1), /contains itself/],
    [holder(1, 2), /which it lacks/],
    [`${doubling}<object id="61">${MESH_3MF}</object>`, /objects once parts are placed; the limit/],
    [`<object id="1">${MESH_3MF.replace('v3="3"', 'v3="4"')}</object>`, /no vertex 4 among the 4/],
  ])('refusal %#', (resources, message) => {
    expect(() => read('a.3mf', archive3mf(modelOf(resources, '<item objectid="1"/>')))).toThrow(message)
  })

  test.each([
    [2 ** 31, /bytes once unpacked; the limit/],
    [100, /cannot be unpacked/],
  ])('a member of 3 MB that claims %i bytes is refused', (size, message) => {
    const bytes = Buffer.from(archive3mf(' '.repeat(3e6) + ROOT_3MF))
    bytes.writeUInt32LE(size, bytes.lastIndexOf('3D/root.model') - 22)
    expect(() => read('a.3mf', bytes)).toThrow(message)
  })

  test('an open mesh is written with a warning', () => {
    const shape = { ...cube(), triangles: cube().triangles.subarray(3) }
    expect(write('a.3mf', { objects: [{ name: 'lid', shape }] }).warnings).toEqual([
      expect.stringContaining('"lid" is open'),
    ])
  })

  test.skipIf(!hasCorpus)("the consortium's torus is closed", () => {
    expect(readFile(corpusFile('mesh/torus.3mf')).objects.map(reportOf)).toMatchObject([{ watertight: true, genus: 1 }])
  })
})

describe('glTF', () => {
  test('nodes are placed, with y turned to z', () => {
    const { objects } = read('a.gltf', gltfOf())
    expect(objects.map(reportOf)).toMatchObject([closed(2 / 6)])
    expect([objects[0].name, ...boxOf(objects[0])]).toEqual(['tip', 0, 0, 5, 2, 1, 6])
  })

  test('a buffer is taken from beside the file, and from nowhere else', () => {
    const file = fileOf('a.gltf', gltfOf({}, '../other/my%20part.bin'))
    expect(companionsOf(file)).toEqual(['my part.bin'])
    expect(() => readFile(file)).toThrow('its meshes are in "my part.bin"')
    expect(readFile({ ...file, companions: [fileOf('my part.bin', GLTF_BUFFER)] }).objects).toHaveLength(1)
  })

  test('lines come back as polylines', () => {
    const shape = polyline(Float64Array.of(0, 0, 0, 2, 0, 0, 2, 4, 8), true)
    expect(read('a.glb', write('a.glb', { objects: [{ name: 'a', shape }] }).bytes).objects[0].shape).toEqual(shape)
  })

  test.each([
    [{ extensionsRequired: ['KHR_draco_mesh_compression'] }, /needs the extension "KHR_draco/],
    [{ nodes: [{ children: [0] }] }, /contains itself/],
    [{ nodes: [{ mesh: 3 }] }, /no mesh 3/],
    [{ nodes: [{ matrix: [1] }] }, /nodes.0.matrix is missing or not valid/],
    [{ asset: { version: '1.0' } }, /not glTF 2.0/],
  ])('%o is refused', (more, message) => expect(() => read('a.gltf', gltfOf(more))).toThrow(message))
})
