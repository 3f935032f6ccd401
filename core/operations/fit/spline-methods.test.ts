import { describe, expect, test } from 'vitest'
import { polyline } from '../../geometry/bspline.ts'
import { conicArc } from '../../geometry/conic.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { deviation, fit } from '../../library.ts'
import { pointDistances } from '../../measure/point-distances.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { pointsAlong, slot, withNoise } from '../../subdivision/testing/measured-points.ts'
import { largest, onCircle, range, samplesOf, steps } from '../../subdivision/testing/point-lists.ts'

const along = ({ shape }: { shape: unknown }) => pointsAlong(curveOf(shape as CurveShape))
const box = [
  [0, 0],
  [20, 0],
  [20, 10],
  [0, 10],
]
const roundBox = (count: number) =>
  box.flatMap((from, side) =>
    range(count).map((index) =>
      from.map((value, axis) => value + ((box[(side + 1) % 4][axis] - value) * index) / count),
    ),
  )

describe('smooth', () => {
  test('finds the noise, names the outliers and follows the shape', () => {
    const rows = withNoise(
      steps(0, 80, 199).map((x) => [x, 10 * Math.sin(x / 16)]),
      0.05,
    )
    rows[77][1] += 6
    rows[150][1] -= 0.6
    const result = fit(samplesOf(rows), { method: 'smooth' })
    expect(result.figures).toMatchObject({ outliers: 2, outlierPoints: [78, 151], corners: 0 })
    expect(result.figures.rms).toBeCloseTo(0.05, 2)
    expect(result.warnings).toEqual([expect.stringContaining('points 78, 151')])
    expect(largest(along(result).map(([x, y]) => Math.abs(y - 10 * Math.sin(x / 16))))).toBeLessThan(0.1)
  })

  test('keeps true corners', () => {
    const result = fit(samplesOf(withNoise(roundBox(300), 0.05), true), { method: 'smooth' })
    expect(result.figures.corners).toBe(4)
    expect(deviation(result, polyline(samplesOf(box).points, true)).distance).toBeLessThan(0.05)
  })

  test('follows a long coil, and not its axis', () => {
    const coil = steps(0, 40 * Math.PI, 3999).map((t) => [10 * Math.cos(t), 10 * Math.sin(t), t])
    const result = fit(samplesOf(withNoise(coil, 0.01)), { method: 'smooth' })
    expect(result.figures.outliers).toBe(0)
    expect(largest(along(result).map(([x, y]) => Math.abs(Math.hypot(x, y) - 10)))).toBeLessThan(0.03)
  })

  test('keeps the turns of a spiral apart', () => {
    const spiral = steps(0, 30, 2999).map((angle) => onCircle(angle, 2 + angle / 3))
    const result = fit(samplesOf(withNoise(spiral, 0.05)), { method: 'smooth' })
    expect(deviation(result, polyline(samplesOf(spiral).points, false)).distance).toBeLessThan(0.15)
  })

  test('takes no shape for noise, where points are sparse and exact', () => {
    const rows = range(24)
      .map((index) => (Math.PI * index) / 12)
      .map((t) => [40 * Math.cos(t), 25 * Math.sin(2 * t), 6 * Math.sin(t)])
    const { figures, warnings } = fit(samplesOf(rows, true), { method: 'smooth' })
    expect(figures.deviation).toBeLessThan(0.1)
    expect([figures.outliers, figures.corners, warnings]).toEqual([0, 0, [expect.stringContaining('no noise')]])
  })

  const wave = (count: number) => steps(0, 80, count - 1).map((x) => [x, 10 * Math.sin(x / 16)])
  const offWave = (result: { shape: unknown }) =>
    largest(along(result).map(([x, y]) => Math.abs(y - 10 * Math.sin(x / 16))))

  test.each([
    [15, 7],
    [30, 12],
    [200, 1],
  ])('makes no corner of an outlier among %i points, at index %i', (count, index) => {
    const rows = withNoise(wave(count), 0.05)
    rows[index][1] += 4
    const result = fit(samplesOf(rows), { method: 'smooth' })
    expect(result.figures).toMatchObject({ outlierPoints: [index + 1], corners: 0 })
    expect(offWave(result)).toBeLessThan(0.2)
  })

  test.each([{ method: 'smooth' }, { segments: 5 }])(
    'finds noise in y alone that dwarfs the steps, with %o',
    (options) => {
      const exact = wave(3000)
      const result = fit(samplesOf(withNoise(exact, 0.5).map(([, y], index) => [exact[index][0], y])), options)
      expect(result.figures.corners).toBe(0)
      expect(offWave(result)).toBeLessThan(0.5)
    },
  )

  test.each([
    ['a track', [...wave(60), ...wave(60).map(([x, y]) => [x + 1500, y + 900])], false, 'points 60 and 61'],
    ['a slot', slot(100, 60), true, 'points 61 and 62'],
    ['a slot with a lone point', slot(100, 60).toSpliced(61, 0, [0, 10]), true, 'points 61 and 62'],
  ])('bridges the gaps of %s by lines, and says so', (_, rows, closed, named) => {
    const result = fit(samplesOf(withNoise(rows, 0.05), closed), { method: 'smooth' })
    expect(deviation(result, polyline(samplesOf(rows).points, closed)).distance).toBeLessThan(0.2)
    expect(result.warnings).toEqual([expect.stringContaining(`${named} was bridged`)])
  })

  test('carries the shape across a dropout shorter than its spans', () => {
    const result = fit(samplesOf(withNoise(wave(200).toSpliced(60, 20), 0.1)), { method: 'smooth' })
    expect([result.figures.corners, result.warnings]).toEqual([0, []])
    expect(offWave(result)).toBeLessThan(0.25)
  })

  test('refuses what is not points', () => {
    expect(() => fit(conicArc([0, 0, 0], [1, 0, 0], [0, 1, 0], 0, 90), { method: 'smooth' })).toThrow(/measured points/)
  })
})

describe('spline', () => {
  test('with few segments an outlier counts in the deviation and is no corner, while true corners stay', () => {
    const wave = withNoise(
      steps(0, 100, 299).map((x) => [x, 12 * Math.sin(x / 20)]),
      0.1,
    )
    wave[170][1] += 4
    const { figures } = fit(samplesOf(wave), { segments: 5 })
    expect([figures.corners, figures.deviation > 3]).toEqual([0, true])
    const outline = withNoise(roundBox(60), 0.02)
    outline[30][1] += 2
    expect(fit(samplesOf(outline, true), { segments: 4 }).figures.corners).toBe(4)
  })

  test('with few segments it passes through noise, without corners or doubling back', () => {
    const result = fit(
      samplesOf(
        withNoise(
          steps(0, Math.PI, 149).map((angle) => onCircle(angle, 20)),
          0.15,
        ),
      ),
      { segments: 4 },
    )
    const points = along(result)
    expect(result.figures).toMatchObject({ segments: 4, corners: 0 })
    expect(largest(points.map(([x, y]) => Math.abs(Math.hypot(x, y) - 20)))).toBeLessThan(0.15)
    expect(points.slice(1).every(([x, y], index) => points[index][0] * y > points[index][1] * x)).toBe(true)
  })

  test.each([
    [
      'a noisy wave',
      withNoise(
        steps(0, 20, 9999).map((x) => [x, Math.sin(x)]),
        0.002,
      ),
      false,
      0,
    ],
    ['a noisy box', withNoise(roundBox(2500), 0.002), true, 4],
    ['a clean helix', steps(0, 9, 9999).map((t) => [...onCircle(t), t / 3]), false, 0],
  ])('of %s of 10,000 points is within the tolerance of each', (_, rows, closed, corners) => {
    const source = samplesOf(rows, closed)
    const { shape, figures } = fit(source, { tolerance: 0.015 })
    const distances = [...pointDistances(curveOf(shape as CurveShape), source.points)]
    expect(largest(distances)).toBeLessThanOrEqual(figures.deviation * (1 + 1e-9))
    expect(figures.rms).toBeCloseTo(Math.hypot(...distances) / 100, 4)
    expect(figures).toMatchObject({ converged: true, corners })
    expect(figures.controlPoints).toBeLessThan(22)
  })

  test('does not follow the loops of points whose noise is as large as their steps', () => {
    const rows = withNoise(
      steps(0, Math.PI, 299).map((angle) => onCircle(angle, 20)),
      0.2,
    )
    const result = fit(samplesOf(rows), { tolerance: 1 })
    expect(result.figures).toMatchObject({ converged: true, corners: 0 })
    expect(largest(along(result).map(([x, y]) => Math.abs(Math.hypot(x, y) - 20)))).toBeLessThan(1)
  })

  test('is never heavier than its source, unless a degree is asked for', () => {
    const rectangle = polyline(samplesOf(roundBox(3)).points, true)
    expect(fit(rectangle, { tolerance: 0.01 }).figures).toMatchObject({ degree: 1, segments: 4, controlPoints: 4 })
    const circle = conicArc([0, 0, 0], [1, 0, 0], [0, 1, 0], 0, 360)
    expect(fit(circle, { tolerance: 1e-4 })).toMatchObject({ shape: circle, figures: { deviation: 0 } })
    expect(fit(circle, { tolerance: 1e-4, degree: 3 }).figures.degree).toBe(3)
  })
})
