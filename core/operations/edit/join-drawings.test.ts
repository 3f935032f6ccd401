import fc from 'fast-check'
import { expect, test } from 'vitest'
import { lengthOf } from '../../formats/testing/shapes.ts'
import { polyline } from '../../geometry/bspline.ts'
import { conicArc } from '../../geometry/conic.ts'
import { reversedShape } from '../../geometry/shape-table.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { runOperation } from '../../library.ts'

const line = (x: number, y: number, toX: number, toY: number) => polyline(Float64Array.of(x, y, 0, toX, toY, 0), false)
const frame = (x: number) => [
  line(x, 0, x + 80, 0),
  line(x + 80, 0, x + 80, 50),
  line(x + 80, 50, x, 50),
  line(x, 50, x, 0),
]

/** The lengths of the results, negative for open ones. */
function join(pieces: BSpline[], gap?: number) {
  const { objects, warnings } = runOperation('join', pieces, { gap })
  const lengths = objects.map(({ shape }) => ((shape as BSpline).closed ? 1 : -1) * Math.round(lengthOf(shape)))
  return { lengths: lengths.sort((a, b) => b - a), warnings: warnings.join('\n') }
}

test.each<[string, BSpline[], number[], number?]>([
  ['a stub straight ahead', [...frame(0), line(80, 0, 95, 0)], [260, -15]],
  ['stubs at two corners', [...frame(0), line(80, 0, 95, 0), line(95, 0, 99, 0), line(0, 50, -7, 50)], [260, -7, -19]],
  ['a line between two outlines', [...frame(0), ...frame(100), line(80, 0, 100, 0)], [260, 260, -20]],
  [
    'outlines that touch at a corner',
    [...frame(0), line(80, 50, 110, 50), line(110, 50, 80, 90), line(80, 90, 80, 50)],
    [260, 120],
  ],
  ['a gap beside a stub', [...frame(0).with(1, line(80, 0.01, 80, 50)), line(80, 0, 95, 0)], [260, -15], 0.02],
  ['an outline drawn twice', [...frame(0), ...frame(0)], [260]],
  ['a line along part of a side', [...frame(0), line(80, 0, 30, 0), line(10, 50, 20, 50)], [260]],
])('%s, in any order and direction', (_, pieces, lengths, gap) => {
  const shuffled = fc.shuffledSubarray(pieces, { minLength: pieces.length })
  const property = fc.property(shuffled, fc.nat(511), (order, flips) => {
    const turned = order.map((piece, index) => ((flips >> index) & 1 ? reversedShape(piece) : piece))
    expect(join(turned, gap).lengths).toEqual(lengths)
  })
  fc.assert(property, { seed: 2, numRuns: 15 })
})

test('a circle drawn twice is dropped once, and its neighbour is kept', () => {
  const circle = (radius: number, start: number) => conicArc([0, 0, 0], [radius, 0, 0], [0, radius, 0], start, 360)
  expect(join([circle(10, 0), circle(10, 33), circle(10.001, 0)])).toEqual({
    lengths: [63, 63],
    warnings: 'Join dropped 1 duplicate curve.',
  })
})

test('the gaps that are left are listed, with the value that closes them', () => {
  const pieces = frame(0).with(1, line(80, 0.3, 80, 49.95))
  const { warnings } = join(pieces)
  expect(warnings).toMatch(/left 2 gaps: 0.05 at \(80, (50|49.95), 0\), 0.3 at .*--gap 0.32\./)
  expect(join(pieces, 0.32)).toEqual({ lengths: [260], warnings: '' })
})
