import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { corpusEntries, corpusFile, hasCorpus } from '../formats/testing/corpus.ts'
import { read } from '../formats/testing/files.ts'
import { polyline } from '../geometry/bspline.ts'
import { isCurve } from '../geometry/shapes.ts'
import { piecesOf } from '../measure/curve-pieces.ts'
import { loadKernel } from '../solid/kernel.ts'
import { curveOf } from '../sources/curve-of.ts'
import { crossingsOf } from './crossings.ts'
import { offsetCurve } from './offset.ts'
import { arc, lengthOf, path, ring, run } from './testing/drawing.ts'
import { offsetFault } from './testing/offset-fault.ts'

const distances = fc.constantFrom(0.2, 0.5, 1, 1.7)

test('offsets of cubics that cross themselves and stand still at their ends are what they are defined to be', () => {
  const point = fc.tuple(fc.nat(70), fc.nat(70)).map(([x, y]) => [x / 10, y / 10, 0])
  const points = fc.uniqueArray(point, { minLength: 7, maxLength: 7, selector: String })
  const property = fc.property(points, fc.subarray([1, 2, 4, 5]), distances, (given, still, distance) => {
    const controls = given.map((each, at) => (still.includes(at) ? given[3 * Math.round(at / 3)] : each))
    const segments = Float64Array.from([0, 1, 2, 3, 3, 4, 5, 6].flatMap((at) => controls[at]))
    expect(offsetFault({ type: 'bezier-path', closed: false, segments }, distance, 2e-3)).toBeUndefined()
  })
  fc.assert(property, { seed: 1, numRuns: 50, endOnFailure: true })
})

test('sharp and chamfered offsets of a jagged star are rings that do not cross', () => {
  const radii = fc.array(fc.integer({ min: 100, max: 400 }), { minLength: 9, maxLength: 27 })
  const property = fc.property(radii, distances, fc.constantFrom('sharp', 'chamfer'), (all, distance, corner) => {
    const star = ring(
      ...all.flatMap((r, at) => [Math.cos, Math.sin].map((f) => (r / 101) * f((2 * Math.PI * at) / all.length))),
    )
    const rings = [distance, -distance].flatMap((each) => offsetCurve(star, { distance: each, corner }))
    expect(rings.length > 0 && rings.every(({ shape }) => shape.closed)).toBe(true)
    expect(crossingsOf(rings.map(({ shape }) => curveOf(shape)))).toEqual([])
  })
  fc.assert(property, { seed: 1, numRuns: 100, endOnFailure: true })
})

describe.skipIf(!hasCorpus)('real files', () => {
  test.each(['dxf', 'svg', 'airfoil'].flatMap((folder) => corpusEntries(folder)))('%s has true offsets', (name) => {
    const shapes = read(name, corpusFile(name).bytes)
      .objects.map(({ shape }) => shape)
      .filter(isCurve)
    for (const shape of shapes.slice(0, 6)) {
      const { size } = piecesOf(curveOf(shape))
      expect(offsetFault(shape, 0.05 * size, 2e-4 * size)).toBeUndefined()
    }
  })
})

test('a solid receives a line as far as the edges of its faces, and cuts one', async () => {
  await loadKernel()
  const [rod] = run('extrude', [arc(0, 0, 1)], { direction: [0, 0, 1], cap: true }).shapes
  expect(run('project', [path(-5, 0.6, 5, 0.6), rod]).shapes.map(lengthOf)).toEqual([
    expect.closeTo(1.6, 5),
    expect.closeTo(1.6, 5),
  ])
  const through = polyline(Float64Array.of(-5, 0, 0.5, 5, 0, 0.5), false)
  const { shapes } = run('trim', [through, rod], { at: '0,0,0.5', changedOnly: true })
  expect(shapes.map(lengthOf)).toEqual([expect.closeTo(4, 9), expect.closeTo(4, 9)])
})
