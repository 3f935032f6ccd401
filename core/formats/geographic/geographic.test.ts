import fc from 'fast-check'
import { expect, test } from 'vitest'
import type { Samples } from '../../geometry/shapes.ts'
import { distance, vectorAt } from '../../geometry/vector.ts'
import { read, write } from '../testing/files.ts'
import { project, unproject } from './projection.ts'

const gpxOf = (body: string) =>
  `<?xml version="1.0"?>\n<gpx xmlns="http://www.topografix.com/GPX/1/1">\n${body}\n</gpx>`
const point = (latitude: number | string, longitude: number, inner = '', tag = 'trkpt') =>
  `<${tag} lat="${latitude}" lon="${longitude}">${inner}</${tag}>`
const WALK = gpxOf(
  `${point(1, 1, '<name>Hut</name>', 'wpt')}<trk><name>Up &amp; over</name><trkseg>${point(45, 7, '<ele>100</ele>')}` +
    `${point(45.001, 7)}${point(45.001, 7.001, '<ele>120</ele><extensions><ele>5</ele></extensions>')}</trkseg>` +
    `<trkseg>${point(45.002, 7)}${point(45.003, 7)}</trkseg></trk>`,
)
const pointsOf = ({ objects }: { objects: { shape: unknown }[] }) => (objects[0].shape as Samples).points

// The lengths of a degree of latitude and of longitude on WGS 84.
test.each([
  [0, 110_574.3, 111_319.5],
  [45, 111_131.8, 78_846.8],
  [-60, 111_412.3, 55_800.0],
])('at latitude %i a degree has its true length', (latitude, north, east) => {
  const points = Float64Array.of(
    179.9995,
    latitude,
    0,
    -179.9995,
    latitude,
    0,
    180,
    latitude - 5e-4,
    0,
    180,
    latitude + 5e-4,
    0,
  )
  project(points, [latitude, 180])
  expect(Math.abs(1000 * (points[3] - points[0]) - east)).toBeLessThan(0.1)
  expect(Math.abs(1000 * (points[10] - points[7]) - north)).toBeLessThan(0.1)
})

test('a place comes back from its projection, about any origin', () => {
  const degrees = (most: number) => fc.integer({ min: -100 * most, max: 100 * most }).map((value) => value / 100)
  const property = fc.property(degrees(90), degrees(180), degrees(89), degrees(80), (north, east, latitude, offset) => {
    const longitude = east + offset - 360 * Math.round((east + offset) / 360)
    const points = Float64Array.of(longitude, latitude, 5)
    project(points, [north, east])
    const back = unproject(
      points.map((value) => 1000 * value),
      [north, east],
      'mm',
    )
    expect(Math.hypot((back[0] - longitude) % 360, back[1] - latitude, back[2] - 5)).toBeLessThan(1e-9)
  })
  fc.assert(property, { seed: 3, examples: [[90, 0, 89, 30]] })
})

test('a GPX track is read in metres, segment by segment', () => {
  const walk = read('a.gpx', WALK)
  expect(walk).toMatchObject({
    units: 'm',
    geoOrigin: [45, 7],
    objects: [{ name: 'Up & over (1)' }, { name: 'Up & over (2)' }],
  })
  expect(distance(vectorAt(pointsOf(walk), 1), [0, 111.132, 110])).toBeLessThan(1e-3)
  expect(walk.warnings).toEqual(
    ['skipped 1 waypoint', '1 point had no height', 'north of 45, 7', '--polyline'].map((part) =>
      expect.stringContaining(part),
    ),
  )
  expect(read('a.gpx', WALK, { join: true }).objects).toHaveLength(1)
  expect(pointsOf(read('a.gpx', WALK, { units: 'km' }))[4]).toBeCloseTo(0.111132, 6)
})

test('GPX and GeoJSON get the degrees back', () => {
  const walk = read('a.gpx', WALK)
  const { text } = write('b.gpx', walk)
  expect(text).toContain('<trk><name>Up &#38; over</name>\n<trkseg>\n<trkpt lat="45" lon="7"><ele>100</ele></trkpt>')
  expect(text.match(/<trk>|<trkseg>/g)).toHaveLength(3)
  const json = write('b.geojson', walk).text
  expect(JSON.parse(json).features[0].geometry.coordinates[0][2]).toEqual([7.001, 45.001, 120])
  expect(read('b.geojson', json)).toMatchObject({ units: 'm', geoOrigin: [45, 7] })
  expect(read('b.json', write('b.json', walk).text).geoOrigin).toEqual([45, 7])
})

test.each([
  [gpxOf(`<trk><trkseg>\n${point('north', 7)}`), /line 4: the lat of this <trkpt> is "north"/],
  [WALK.slice(0, 200), /cut short/],
  [gpxOf(`<rte>${point(95, 0, '', 'rtept')}${point(96, 0, '', 'rtept')}</rte>`), /latitude beyond ±90°/],
  [gpxOf(point(1, 1, '', 'wpt')), /no curves found \(skipped 1 waypoint\)/],
  ['<kml></kml>', /starts with "kml"/],
])('a faulty GPX file is refused', (text, message) => expect(() => read('a.gpx', text)).toThrow(message))

test('a drawing that has no place is not written as GPX', () => {
  expect(() => write('a.gpx', { objects: read('a.gpx', WALK).objects, units: 'mm' })).toThrow('--geo-origin')
})

test.each(['latitude,longitude,elevation', 'Lat (deg),Lon (deg),Alt [m]', 'gps_lat,gps_lng,height'])(
  'a point list under "%s" is projected',
  (header) => {
    const text = `${header}\n45,7,0\n45.001,7,3\n45.001,7.001,3\n`
    const list = read('a.csv', text)
    expect(distance(vectorAt(pointsOf(list), 2), [78.845, 111.132, 3])).toBeLessThan(2e-3)
    expect(pointsOf(read('a.csv', text, { columns: [1, 2, 3] }))).toEqual(pointsOf(list))
    expect([...pointsOf(read('a.csv', text, { geoOrigin: 'none' })).subarray(0, 2)]).toEqual([7, 45])
  },
)
