import { expect, test } from 'vitest'
import { noiseOf } from '../measure/noise.ts'
import { keepPointReadings } from '../project/migration.ts'
import { limitCurve } from './limit-curve.ts'
import { refine } from './refine.ts'
import { pointsAlong, rounded, slot, turned, withNoise } from './testing/measured-points.ts'
import {
  distanceFromPolygon,
  flat,
  largest,
  listeningTask,
  listOf,
  onCircle,
  range,
  rowsOf,
  samplesOf,
  steps,
} from './testing/point-lists.ts'

function refined(rows: number[][], closed = false, corners?: number[]) {
  const task = listeningTask()
  const result = refine({ ...listOf(rows, closed), corners }, { levels: 5 }, task)
  return { rows: rowsOf(result.points, 2), corners: result.corners, warnings: task.warnings }
}

test.each([
  [100, 12],
  [100, 4],
  [1000, 180],
  [8, 12],
])('a slot %i long with %i facets to an end keeps its width, turned and rounded', (length, facets) => {
  const { rows, corners, warnings } = refined(rounded(turned(slot(length, facets), 0.7), 4), true)
  const offSlot = ([x, y]: number[]) => Math.abs(Math.hypot(Math.max(0, Math.abs(x) - length / 2), y) - 10)
  expect(largest(turned(rows, -0.7).map(offSlot))).toBeLessThan(1e-3)
  expect([corners, warnings]).toEqual([[], []])
})

test('fillets of two facets are no corners, however rounding falls', () => {
  const centres = [
    [40, 20],
    [-40, 20],
    [-40, -20],
    [40, -20],
  ]
  const outline = centres.flatMap((centre, side) =>
    range(3).map((step) => onCircle((Math.PI / 4) * (2 * side + step), 5).map((value, axis) => value + centre[axis])),
  )
  const { rows, corners } = refined(rounded(turned(outline, 0.3), 3), true)
  const offOutline = ([x, y]: number[]) =>
    Math.abs(Math.hypot(Math.max(0, Math.abs(x) - 40), Math.max(0, Math.abs(y) - 20)) - 5)
  expect(corners).toEqual([])
  expect(largest(turned(rows, -0.3).map(offOutline))).toBeLessThan(0.01)
})

test('a keyway in a faceted bore has four corners', () => {
  const half = Math.asin(1 / 4)
  const bore = steps(Math.PI / 2 + half, 2.5 * Math.PI - half, 40).map((angle) => onCircle(angle, 20))
  expect(refined([...bore, [5, 25], [-5, 25]], true).corners).toHaveLength(4)
})

test('a slot from a project of format 1 keeps the bulge that it had', () => {
  const shape = samplesOf(slot(100, 12), true)
  keepPointReadings({ results: [{ shape }] })
  expect(2 * largest(pointsAlong(limitCurve(shape)).map(([, y]) => y))).toBeCloseTo(26.3, 1)
})

test('a gap is bridged by a line and named, unless corners are ruled out', () => {
  const wave = (x: number, y: number) => range(12).map((index) => [x + 10 * index, y + 3 * Math.sin(index)])
  const track = [...wave(0, 0), ...wave(1500, 900)]
  const { rows, warnings } = refined(track)
  expect(largest(rows.map((point) => distanceFromPolygon(point, track, false)))).toBeLessThan(1)
  expect(warnings).toEqual([expect.stringMatching(/points 12 and 13.*straight line.*--corners none/)])
  expect(refined(track, false, [])).toMatchObject({ corners: [], warnings: [] })
})

test('a hole in the samples of a circle is no gap', () => {
  const { rows, warnings } = refined([...steps(0, 1, 20), ...steps(1.9, 3, 20)].map((angle) => onCircle(angle)))
  expect(largest(rows.map((point) => Math.abs(Math.hypot(...point) - 1)))).toBeLessThan(1e-12)
  expect(warnings).toEqual([])
})

test.each([
  [[0, 1, 1.001, 1.002, 3, 3.01, 7, 7.0005, 10]],
  [[0, 0.002, 2, 2.001, 2.5, 6, 6.003, 6.004, 10]],
  [[0, 3.5, 3.501, 3.502, 3.503, 6.5, 6.51, 9.999, 10]],
  [[0, 4, 4.01, 4.02, 5, 5.001, 9, 10]],
  [[0, 2.9763, 3.0035, 3.0498, 3.054, 3.621, 5.9984, 6.8217, 6.8602, 6.8704, 10]],
])('clustered samples of a parabola give it within 0.02 (%#)', (places) => {
  const { rows, warnings } = refined(
    rounded(
      places.map((x) => [x, (x * x) / 20]),
      6,
    ),
  )
  expect(largest(rows.map(([x, y]) => Math.abs(y - (x * x) / 20)))).toBeLessThan(0.02)
  expect(warnings).toEqual([])
})

test('noise is measured and makes no corners, while teeth and smooth shapes are no noise', () => {
  const arc = steps(0, Math.PI, 400).map((angle) => onCircle(angle, 20))
  for (const sigma of [1e-3, 0.05, 0.2]) {
    const noisy = withNoise(arc, sigma)
    expect(Math.abs(noiseOf(flat(noisy), 2) / sigma - 1)).toBeLessThan(0.35)
    expect(refine(listOf(noisy), { levels: 0 }).corners).toEqual([])
  }
  expect(noiseOf(flat(steps(0, 9, 99).map((x) => [x, Math.sin(x)])), 2)).toBe(0)
  expect(noiseOf(flat(range(100).map((index) => [index >> 1, ((index + 1) >> 1) % 2])), 2)).toBe(0)
})
