import { describe, expect, test } from 'vitest'
import { boundsOfPoints, diagonalOf, unionOfBounds } from '../geometry/bounds.ts'
import { polyline } from '../geometry/bspline.ts'
import { curveBounds, curveLength } from '../measure/curve-size.ts'
import { curveOf } from '../sources/curve-of.ts'
import { corpusEntries, corpusFile, hasCorpus } from './testing/corpus.ts'
import { read } from './testing/files.ts'

const objectsOf = (path, options = {}) => read(path, corpusFile(path).bytes, options).objects
const sum = (values) => values.reduce((a, b) => a + b, 0)

function sizeOf(shapes) {
  const curves = shapes.map((shape) => curveOf(shape))
  return { length: sum(curves.map(curveLength)), bounds: unionOfBounds(curves.map(curveBounds)) }
}

function expectBounds(bounds, expected, share) {
  expected.forEach((corner, side) =>
    corner.forEach((value, axis) =>
      expect(Math.abs(bounds[side][axis] - value)).toBeLessThanOrEqual(share * diagonalOf(bounds)),
    ),
  )
}

describe.skipIf(!hasCorpus)('real files', () => {
  test.each(['airfoil', 'points', 'geojson'].flatMap((folder) => corpusEntries(folder)))('%s', (path, expected) => {
    const objects = objectsOf(path, path.includes('highway_map') ? { columns: expected.columns } : {})
    const lines = objects.map(({ shape }) => (shape.type === 'samples' ? polyline(shape.points, shape.closed) : shape))
    expect(objects).toHaveLength(expected.curves ?? 1)
    expect(sum(lines.map(({ controlPoints }) => controlPoints.length / 3))).toBe(expected.points)
    expect(sizeOf(lines).length / expected.length).toBeCloseTo(1, 11)
    expectBounds(unionOfBounds(lines.map(({ controlPoints }) => boundsOfPoints(controlPoints))), expected.bbox, 0)
  })

  test.each(corpusEntries('dxf'))('%s', (path, expected) => {
    const { length, bounds } = sizeOf(objectsOf(path).map(({ shape }) => shape))
    expect(Math.abs(length / expected.length - 1)).toBeLessThan(2e-5)
    expectBounds(bounds, expected.bbox, 2e-5)
  })

  test.each(corpusEntries('svg'))('%s', (path, expected) => {
    const objects = objectsOf(path)
    const { length, bounds } = sizeOf(objects.map(({ shape }) => shape))
    expect(objects).toHaveLength(expected.subpaths)
    expect(Math.abs(length / diagonalOf(bounds) / expected.lengthOverDiagonal - 1)).toBeLessThan(5e-4)
  })
})
