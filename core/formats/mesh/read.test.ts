import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { Mesh } from '../../geometry/shapes.ts'
import { meshReport } from '../../mesh/report.ts'
import { cube } from '../../mesh/testing/meshes.ts'
import { Refusal } from '../../task/refusal.ts'
import { corpusEntries, corpusFile, hasCorpus } from '../testing/corpus.ts'
import { fileOf, read, write } from '../testing/files.ts'
import { WordScanner } from './word-scanner.ts'

const meshIn = (name: string, content: string | Uint8Array) => read(name, content).objects[0].shape as Mesh
const written = (name: string) => write(name, { objects: [{ name: 'Cube', shape: cube() }] }).bytes
const facet = 'facet normal nan 0 0\nouter loop\nvertex 0 0 0\nvertex 1,5 0 0\nvertex 0 0.1E+001 0\nendloop\nendfacet\n'
const textStl = `solid two words\n${facet}endsolid two words\n`
const plyHeader = (format: string, faces = 'element face 1\nproperty list uchar int vertex_indices', vertices = 4) =>
  `ply\nformat ${format} 1.0\nelement vertex ${vertices}\nproperty short z\nproperty uchar red\nproperty short x\n` +
  `property short y\n${faces}\nend_header\n`
const plyVertices = '0 9 0 0\n0 9 2 0\n0 9 2 3\n0 9 0 3\n'

describe.skipIf(!hasCorpus)('real files', () => {
  test.each(corpusEntries<Record<string, number> & { bbox: number[][] }>('mesh'))('%s', (path, expected) => {
    const report = meshReport(meshIn(path, corpusFile(path).bytes))
    for (const key of ['triangles', 'vertices', 'boundaryEdges', 'nonManifoldEdges'] as const) {
      expect(report[key], key).toBe(expected[key])
    }
    expect(report.area / expected.area).toBeCloseTo(1, 5)
    expect(report.volume && report.volume / expected.volume).toEqual(expected.volume && expect.closeTo(1, 5))
    expect(report.bounds.flat()).toEqual(expected.bbox.flat().map((value) => expect.closeTo(value, 6)))
  })
})

test('numbers are rounded exactly as JavaScript rounds them', () => {
  const digits = fc.integer({ min: 1, max: 21 })
  fc.assert(
    fc.property(fc.oneof(fc.double({ min: -1e300, max: 1e300, noNaN: true }), fc.integer()), digits, (value, count) => {
      for (const text of [value.toPrecision(count), (value / 7e4).toFixed(count), String(value)]) {
        const file = fileOf('x.obj', text)
        const scanner = new WordScanner(file, file.bytes)
        scanner.word()
        expect(scanner.number()).toBe(Number(text))
      }
    }),
    { seed: 4, numRuns: 1000 },
  )
})

describe('STL', () => {
  test.each([
    ['plain', textStl],
    ['in capitals, with Windows line ends', textStl.toUpperCase().replaceAll('\n', '\r\n')],
    ['with a byte order mark and returns', `\ufeff${textStl.replaceAll('\n', '\r')}`],
    ['in UTF-16', new Uint8Array(Buffer.from(`\ufeff${textStl}`, 'utf16le'))],
  ])('text %s', (_, content) => {
    expect([...meshIn('a.stl', content).positions]).toEqual([0, 0, 0, 1.5, 0, 0, 0, 1, 0])
  })

  test('binary is told from text by more than the word "solid"', () => {
    const bytes = written('a.stl')
    bytes.set(new TextEncoder().encode('solid cube'.padEnd(80)))
    expect(meshIn('a.stl', bytes).positions.length).toBe(24)
    expect(() => read('a.stl', bytes.subarray(0, 400))).toThrow(/gives 12 triangles, but it is long enough for 6/)
    bytes[80] = 3
    expect(() => read('a.stl', bytes)).toThrow(/gives 3 triangles, but it is long enough for 12/)
  })

  test('a bad number is named with its line', () => {
    expect(() => read('a.stl', textStl.replace('1,5', '1.#INF'))).toThrow(/a\.stl, line 5: .*"1\.#INF"/)
  })
})

describe('OBJ', () => {
  const square = 'v 0 0 0\nv 1 0 0 0.5 0.5 0.5\nv 1 1 0\nv 0 1 0\n'

  test('indices with slashes and signs, continued lines and comments', () => {
    const { objects, warnings } = read('a.obj', `o Ürün\n${square}f 1/1 2//1 \\\n -2/1/1\\\n -1 # a quad\np 1\n`)
    expect([objects[0].name, ...(objects[0].shape as Mesh).triangles]).toEqual(['Ürün', 0, 1, 2, 0, 2, 3])
    expect(warnings).toEqual(['a.obj: skipped 1 point element.'])
  })

  test('a flat concave face keeps its area and its winding', () => {
    const corners = ['2 1', '1 1', '1 2', '0 2', '0 0', '2 0'].map((corner) => `v 7 ${corner}\n`).join('')
    for (const face of ['1 2 3 4 5 6', '1 6 5 4 3 2']) {
      const mesh = meshIn('a.obj', `${corners}f ${face}\n`)
      expect(meshReport(mesh)).toMatchObject({ area: 3, triangles: 4, flippedFaces: 0 })
    }
  })

  test('a file that may have lost its last faces is read with a warning', () => {
    expect(read('a.obj', `${square}${square}f 1 2 3\n`).warnings).toEqual([
      expect.stringMatching(/5 of its 8 .* cut short/),
    ])
  })

  test('a whole file with stray vertices is not', () => {
    const closed = `${square}${square}f 1 2 3\nf 1 3 4\nf 1 4 2\nf 2 4 3\n`
    for (const text of [`${square}f 1 2 3\n`, `${square}${square}f 5 6 7 8\n`, closed])
      expect(read('a.obj', text).warnings).toEqual([])
  })

  test('lines given edge by edge are one polyline', () => {
    const { objects } = read('a.obj', `${square}l 1 2\nl 2 3\nl 3 4\nl 4 1\n`)
    expect(objects.map(({ shape }) => shape)).toMatchObject([{ type: 'bspline', degree: 1, closed: true }])
  })

  test.each([
    [`${square}f 1 2 5\n`, /line 5: there is no vertex "5" among the 4/],
    [`${square}f 0 1 2\n`, /no vertex "0"/],
    [`${square}f 1 2 3\nf 1 2`, /line 6: .*cut short/],
    ['v 0 0\nv 1 1 1\n', /line 1: the line ends where a finite number/],
    [square, /no faces or lines/],
    [`${square}cstype bspline\nsurf 0 1 0 1 1 2 3 4\nend\n`, /skipped 1 free-form surface/],
  ])('refuses %j', (content, message) => expect(() => read('a.obj', content)).toThrow(message))
})

describe('PLY', () => {
  test('text and big-endian binary, with properties in any order', () => {
    const vertices = plyVertices.trim().split('\n')
    const data = vertices.flatMap((row) => row.split(' ').flatMap((value, at) => (at === 1 ? [9] : [0, +value])))
    const face = [4, ...[0, 1, 2, 3].flatMap((vertex) => [0, 0, 0, vertex])]
    const binary = Uint8Array.from([...new TextEncoder().encode(plyHeader('binary_big_endian')), ...data, ...face])
    const mesh = meshIn('a.ply', `${plyHeader('ascii')}${plyVertices}4 0 1 2 3\n`)
    expect([...mesh.positions]).toEqual([0, 0, 0, 2, 0, 0, 2, 3, 0, 0, 3, 0])
    expect(meshIn('a.ply', binary)).toEqual(mesh)
  })

  test('strips become triangles that agree in winding', () => {
    const header = plyHeader('ascii', 'element tristrips 1\nproperty list int int vertex_indices')
    expect([...meshIn('a.ply', `${header}${plyVertices}5 0 1 3 2 -1\n`).triangles]).toEqual([0, 1, 3, 3, 1, 2])
  })

  test.each([
    [plyHeader('binary_little_endian', undefined, 4e9), /4,000,000,000 vertices; the limit is/],
    [plyHeader('binary_little_endian', undefined, 1e7), /too short for them/],
    [`${plyHeader('ascii')}${plyVertices}3 0 1 4\n`, /line 15: there is no vertex 4/],
    [`${plyHeader('ascii')}${plyVertices}3 0 1 2\n3 0 2 3\n`, /more data than its header declares/],
  ])('refusal %#', (content, message) => expect(() => read('a.ply', content)).toThrow(message))
})

test('a file cut short anywhere is refused', () => {
  const files: [string, Uint8Array][] = [
    ['a.stl', written('a.stl')],
    ['a.ply', written('a.ply')],
    ['b.stl', new TextEncoder().encode(`solid\n${facet}${facet}end`)],
    ['b.ply', new TextEncoder().encode(`${plyHeader('ascii')}${plyVertices}4 0 1 2 3`)],
  ]
  for (const [name, bytes] of files) {
    for (let length = 0; length < bytes.length; length++) {
      expect(() => read(name, bytes.subarray(0, length)), `${name} at ${length}`).toThrow(Refusal)
    }
  }
})
