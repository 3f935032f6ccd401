/** Inputs that break other curve programs, from file to file. */
import { writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { seededRandom } from '../core/numeric/random.ts'
import { objectsOf, osculant, reportOf, useScratchFolder } from './testing/terminal.ts'

useScratchFolder()

const { PI, cos, sin, hypot, abs } = Math

function saved(rows: (number | string)[][]): string {
  writeFileSync('points.csv', rows.map((row) => row.join(',')).join('\n'))
  return 'points.csv'
}

const onCircle = (angles, [x, y] = [0, 0]) => angles.map((angle) => [x + 10 * cos(angle), y + 10 * sin(angle)])
const worst = (points, error) => points.reduce((most, point) => Math.max(most, abs(error(...point))), 0)

test('gaps that differ 8,000-fold add no wiggle', async () => {
  const xs = [0, 0.001, 0.002, 1, 1.001, 9, 9.01, 10]
  const [{ points }] = await objectsOf(`refine ${saved(xs.map((x) => [x, (x ** 2 / 20).toFixed(6)]))}`)
  expect(points.every(([x], index) => index === 0 || x > points[index - 1][0])).toBe(true)
  expect(worst(points, (x, y) => y - x ** 2 / 20)).toBeLessThan(0.02)
})

test('repeated points are dropped with a note', async () => {
  const line = `refine ${saved(onCircle([0, 0.3, 0.3, 0.7, 1, 1, 1, 1.5]))}`
  expect((await reportOf(line)).warnings).toEqual([expect.stringMatching(/repeat/i)])
  expect(worst((await objectsOf(line))[0].points, (x, y) => hypot(x, y) - 10)).toBeLessThan(1e-9)
})

test.each([
  [0, 0, 1e-9],
  [512_345, 5_412_345, 1e-7],
])('six uneven points about (%d, %d) close into their circle', async (x0, y0, error) => {
  const [ring] = await objectsOf(`refine ${saved(onCircle([0, 0.8, 2, 3, 4.4, 5.3, 0], [x0, y0]))}`)
  expect([ring.closed, ring.corners ?? []]).toEqual([true, []])
  expect(worst(ring.points, (x, y) => hypot(x - x0, y - y0) - 10)).toBeLessThan(error)
})

test.each(['refine', 'fit', 'fit --method area-optimal --tolerance 0.005', 'fit --method l2 --tolerance 0.005'])(
  '%s keeps two right angles, and does not overshoot',
  async (command) => {
    const steps = (count, point) => Array.from({ length: count }, (_, index) => point(index / count))
    const file = saved([
      ...steps(12, (s) => [10 * s, 0]),
      ...steps(24, (s) => [10 + 10 * sin(PI * s), 10 - 10 * cos(PI * s)]),
      ...steps(12, (s) => [10 - 10 * s, 20]),
      ...steps(12, (s) => [0, 20 - 20 * s]),
      [0, 0],
    ])
    await reportOf(`${command} ${file} -o fitted.csv --export-tolerance 1e-4`)
    const [{ points }] = await objectsOf('convert fitted.csv')
    const offOutline = (x, y) => (x > 10 ? hypot(x - 10, y - 10) - 10 : Math.min(abs(x), abs(y), abs(y - 20)))
    expect(worst(points, offOutline)).toBeLessThan(0.02)
    for (const top of [0, 20]) expect(points.some(([x, y]) => hypot(x, y - top) < 1e-9)).toBe(true)
  },
)

test('a noisy ellipse takes few pieces', async () => {
  const random = seededRandom(9)
  const rows = Array.from({ length: 600 }, (_, index) => {
    const [angle, noise] = [(PI * index) / 300, 0.02 * (random() - 0.5)]
    return [(20 + noise) * cos(angle), (10 + noise) * sin(angle)]
  })
  const fitted = async (method) =>
    (await reportOf(`fit ${saved(rows)} --closed --method ${method} --tolerance 0.05`)).objects[0]
  expect((await fitted('area-optimal')).segments).toBeLessThanOrEqual(8)
  expect((await fitted('spline')).controlPoints).toBeLessThanOrEqual(16)
})

test('a line that doubles back has a corner at the turn', async () => {
  const [{ points, corners }] = await objectsOf(`refine ${saved([0, 1, 2, 3, 2.5, 1.5].map((x) => [x, 0]))}`)
  expect(corners.map((index) => points[index])).toEqual([[3, 0, 0]])
})

test('two points are a straight line', async () => {
  const [{ points }] = await objectsOf(
    `refine ${saved([
      [1, 1],
      [5, 3],
    ])}`,
  )
  expect(worst(points, (x, y) => x - 2 * y + 1)).toBeLessThan(1e-14)
})

test.each([
  ['cos(t), sin(t), t/100', '0:1000*pi', 'spline', 1e-4],
  ['cos(t), 1e-7*sin(t)', '0:2*pi', 'area-optimal', 1e-4],
  ['t^3, t^2', '-1:1', 'spline', 1e-6],
  ['t, sqrt(t)', '0:1', 'spline', 1e-6],
])('%s on %s is fitted by %s within %d', async (formula, range, method, tolerance) => {
  const { objects } = await reportOf(
    `fit --curve "${formula}" --range=${range} --method ${method} --tolerance ${tolerance}`,
  )
  expect(objects[0].deviation).toBeLessThanOrEqual(tolerance)
})

test('a DXF spline with a corner inside stays one spline', async () => {
  const knots = [0, 0, 0, 1, 1, 2, 2, 2]
  const points = [
    [0, 0],
    [1, 1],
    [2, 0],
    [3, 1],
    [4, 0],
  ]
  const entity = [
    0,
    'SPLINE',
    70,
    8,
    71,
    2,
    72,
    8,
    73,
    5,
    ...knots.flatMap((knot) => [40, knot]),
    ...points.flatMap(([x, y]) => [10, x, 20, y, 30, 0]),
  ]
  writeFileSync('kinked.dxf', [0, 'SECTION', 2, 'ENTITIES', ...entity, 0, 'ENDSEC', 0, 'EOF', ''].join('\n'))
  expect((await reportOf('convert kinked.dxf -o again.dxf')).objects).toMatchObject([{ corners: 1 }])
  expect(await objectsOf('convert again.dxf')).toMatchObject([
    { degree: 2, knots, controlPoints: points.map((point) => [...point, 0]) },
  ])
})

test.each(['dxf', 'svg', 'json', 'csv', 'osculant'])("an SVG's physical size is kept in .%s", async (extension) => {
  writeFileSync(
    'line.svg',
    '<svg xmlns="http://www.w3.org/2000/svg" width="100mm" viewBox="0 0 200 200"><path d="M0 5H200"/></svg>',
  )
  expect((await osculant(`convert line.svg -o out.${extension}`)).code).toBe(0)
  expect((await reportOf(`inspect out.${extension}`)).objects[0].length).toBeCloseTo(100, 9)
})
