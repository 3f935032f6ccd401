import { expect, test } from 'vitest'
import { polyline } from '../../geometry/bspline.ts'
import { deviation, fit, formulaCurve, inspect, readFile, writeFile } from '../../library.ts'
import { slot, withNoise } from '../../subdivision/testing/measured-points.ts'
import { coarseAirfoil, onCircle, range, samplesOf } from '../../subdivision/testing/point-lists.ts'
import type { ReadOptions } from '../format.ts'
import { plainRowReader } from './plain-rows.ts'

const read = (lines: unknown[], options: ReadOptions = {}, name = 'a.csv') =>
  readFile({ name, bytes: new TextEncoder().encode(lines.join('\n')) }, options)
const sizes = ({ objects }: ReturnType<typeof read>) => objects.map((object) => inspect(object).points)
const rectangle = ['0,0', '100,0', '100,40', '0,40', '0,0']

test("a polygon's corners draw a warning, and either flag gives its area", () => {
  expect(read(rectangle).warnings).toEqual([expect.stringContaining('--polyline')])
  for (const options of [{ polyline: true }, { corners: '1,2,3,4' }, { corners: 'all' }]) {
    const { objects, warnings } = read(rectangle, options)
    expect(inspect(fit(objects[0], { tolerance: 0.01 })).area).toBeCloseTo(4000, 6)
    expect(warnings).toEqual([])
  }
  expect(() => read(rectangle, { corners: '9' })).toThrow(/no point 9/)
  expect(() => read(rectangle, { corners: '1', polyline: true })).toThrow(/one of them/)
})

test('so do the gentle corners of a profile drawn along the axes', () => {
  expect(read(['0,0', '100,0', '130,20', '200,20', '230,0', '300,0']).warnings).toEqual([
    expect.stringContaining('--polyline'),
  ])
})

test('points without an order draw a warning that names --cloud, and a zigzag does not', () => {
  const blob = withNoise(
    range(200).map(() => [0, 0, 0]),
    1,
  )
  expect(read(blob).warnings[0]).toMatch(/no order.*--cloud/)
  expect(read(blob, { cloud: true }).warnings).toEqual([])
  expect(
    read(
      range(200).map((x) => [x, 500 * (x % 2)]),
      { polyline: true },
    ).warnings,
  ).toEqual([])
})

test('noise is no jump to another curve', () => {
  const arc = range(400).map((index) => onCircle(index / 128, 20))
  for (const seed of range(8)) expect(read(withNoise(arc, 0.2, seed + 1)).warnings.join()).not.toContain('jumps')
})

test('stacked curves are split by their column, and without one the jump back is named', () => {
  const rows = range(15).map((index) => [
    Math.floor(index / 5),
    10 * Math.floor(index / 5),
    Math.sqrt(index % 5),
    index % 5,
  ])
  expect(read(['station,x,y,z', ...rows]).objects.map(({ name }) => name)).toEqual([
    'station 0',
    'station 1',
    'station 2',
  ])
  expect(sizes(read(['station,x,y,z', ...rows], { join: true }))).toEqual([15])
  expect(inspect(read(rows, { groupBy: '1' }).objects[1]).bounds).toEqual([
    [10, 0, 0],
    [10, 2, 4],
  ])
  const bare = ['x,y,z', ...rows.map((row) => row.slice(1))]
  expect(read(bare).warnings[0]).toMatch(/point 6 jumps.*--group-by/)
  expect(sizes(read(bare, { groupBy: 'Z' }))).toEqual([3, 3, 3, 3, 3])
  expect(() => read(bare, { groupBy: 'rib' })).toThrow(/no column "rib".*"x", "y", "z"/)
  // A chainage is no group.
  expect(sizes(read(['station,x,y', ...range(6).map((x) => [x, x, x * x])]))).toEqual([6])
})

test('a row of totals is skipped, and one without a label is named', () => {
  const rows = ['0,0', '10,3', '20,8', '30,9']
  const labelled = read(['name,x,y', ...rows.map((row) => `p,${row}`), 'Total,60,20', 'Mean,15,5'])
  expect([sizes(labelled), labelled.warnings]).toEqual([[4], [expect.stringMatching(/2 rows of totals, from line 6/)]])
  expect(read([...rows, '60,20']).warnings[0]).toMatch(/line 5: the last point is the sum/)
})

test.each(['14/03/2011', '\n20 nov 2005', '12% thick at 30% chord', '\nSource: a report\n1934', '----------'])(
  'the footer %j is skipped',
  (footer) => {
    const result = read(['Section', ...coarseAirfoil(0.12).map((row) => row.join(' ')), '1 0', footer], {}, 'a.dat')
    expect([sizes(result), result.warnings]).toEqual([[30], [expect.stringMatching(/skipped \d lines? of text/)]])
  },
)

test.each(['3', '3,abc', '\n3', '14/03/2011\n3,1'])('the faulty row %j is no footer', (row) => {
  expect(() => read(['0,0', '1,1', '2,1.5', row])).toThrow(/Correct or remove the row/)
})

test('plain rows are read exactly as Number reads them, and others are left alone', () => {
  const values = new Float64Array(2)
  const readRow = plainRowReader(',', values)
  for (const row of [
    '0.1,-7',
    '-.5, 5.',
    '1234567.891011,0.000000000000003',
    '1e-5,-2.5E+300',
    `${Math.PI},${1 / 3}`,
  ]) {
    expect(readRow(row), row).toBe(true)
    expect([...values]).toEqual(row.split(',').map(Number))
  }
  for (const row of ['1', '1,2,3', '1,', '1,2mm', '1.2.3,4', '1e,2', '1,2e', '1,1e999', '1 2'])
    expect(readRow(row), row).toBe(false)
})

test.each([
  [
    'an L',
    polyline(
      samplesOf([
        [0, 0],
        [90, 0],
        [90, 3],
        [20, 3],
        [20, 70],
        [0, 70],
      ]).points,
      true,
    ),
  ],
  [
    'a slight kink',
    polyline(
      samplesOf([
        [0, 0],
        [100, 0],
        [130, 1],
      ]).points,
      false,
    ),
  ],
  ['a slot of arcs', fit(samplesOf(slot(100, 12), true), { method: 'arcs', tolerance: 1e-3 }).shape],
  ['a cusp', formulaCurve('t^3, t^2', [-3, 3])],
  [
    'a list with named corners',
    {
      ...samplesOf(
        [
          [0, 0],
          [100, 0],
          [100, 40],
          [0, 40],
        ],
        true,
      ),
      corners: [0, 1],
    },
  ],
])('%s reads back from a point file within the tolerance', (_, shape) => {
  for (const name of ['a.csv', 'a.sldcrv', 'a.dat']) {
    const written = writeFile(name, { objects: [shape] }, { tolerance: 0.01 })
    const { distance } = deviation(shape, readFile({ name, bytes: written.bytes }).objects)
    expect(distance).toBeLessThanOrEqual(Math.min(0.01, (written.deviation ?? 0) + 2e-5))
  }
})

test.each(['GPSLatitude,GPSLongitude', 'decimalLatitude,decimalLongitude', 'LatitudeDegrees,LongitudeDegrees'])(
  '%s are degrees',
  (names) => {
    const { objects, units } = read([`speed,${names}`, '5,0,10', '7,0,10.001'])
    expect([inspect(objects[0]).length, units]).toEqual([expect.closeTo(111.32, 2), 'm'])
  },
)
