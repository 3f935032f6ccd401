/** The tables and rates of McGregor and Nave (2019), and the segment counts of kurbo's fit_to_bezpath_opt. */
import { expect, test } from 'vitest'
import { CIRCLE, ELLIPSE, fitted, FLOWER, formula } from './testing/fitting.ts'
import { expectSoundPath, pathArea } from './testing/invariants.ts'

test.each([
  [{ method: 'area' }, [2.76e-4, 4.13e-6, 6.41e-8, 1e-9]],
  [{ method: 'area', p: 0 }, [2.77e-3, 4.82e-5, 7.79e-7, 1.23e-8]],
  [{ method: 'area-optimal' }, [2.68e-4, 4.12e-6, 6.41e-8, 1e-9]],
  [{ method: 'curvature' }, [1.96e-3, 2.92e-5, 4.5e-7, 7e-9]],
] as const)('Table 1: the circle in equal arcs by %o', (options, deviations) => {
  deviations.forEach((expected, index) => {
    const fit = fitted(formula(CIRCLE), { ...options, segments: 4 * 2 ** index })
    expect(fit).toMatchObject({ segments: 4 * 2 ** index, warnings: '' })
    expect(Math.abs(fit.deviation / expected - 1)).toBeLessThan(0.01)
    if (options.method !== 'curvature') expect(pathArea(fit.shape)).toBeCloseTo(Math.PI, 13)
  })
})

const tableTwo = formula('(t^3-t+1)*sin(t), t*cos(t)', 0, 1)

test.each([
  [0.3678, 6.9e-4, 3.3e-5],
  [0.48, 2.4e-3, 1.3e-5],
])('Table 2: two segments joined at %d', (join, paper, optimal) => {
  const best = fitted(tableTwo, { method: 'area-optimal', breaks: [join] })
  expect(best.segments).toBe(2)
  expect(Number(best.deviation.toPrecision(2))).toBeLessThanOrEqual(optimal)
  const plain = fitted(tableTwo, { method: 'area', p: 0, breaks: [join] })
  expect(Number(plain.deviation.toPrecision(2))).toBeLessThanOrEqual(paper)
  expect(fitted(tableTwo, { method: 'cve', breaks: [join] }).deviation).toBeGreaterThan(2 * paper)
})

test('where the closed form has a negative speed, another member stands in, and the fit says so', () => {
  const fit = fitted(tableTwo, { method: 'area', breaks: [0.48] })
  expect(fit.warnings).toMatch(/closed form failed on 1 of 2 segments/)
  expect(fit.areaChange).toBeLessThan(1e-14)
  expectSoundPath(fit.shape)
})

test.each([
  ['area', 't, (t+1)*exp(t)-1', 5, 0.15],
  ['area', 't, t^2*(1-t)*exp(t)', 4, 0.6],
  ['hermite', 't, (t+1)*exp(t)-1', 4, 0.15],
] as const)('%s on %s has order %d', (method, text, order, spread) => {
  const [coarse, fine] = [4, 64].map((segments) => fitted(formula(text, 0, 1), { method, segments }).deviation)
  expect(Math.abs(Math.log2(coarse / fine) / 4 - order)).toBeLessThan(spread)
})

test('Figure 6: one optimised cubic is far nearer than the closed form or Hermite', () => {
  const curve = formula('t, 4*t*(t-0.5)*(t-1)*exp(t)', 0, 1)
  const best = fitted(curve, { segments: 1 })
  expect(best.segments).toBe(1)
  expect(best.deviation).toBeLessThan(fitted(curve, { method: 'area', p: 0, segments: 1 }).deviation / 5)
  expect(best.deviation).toBeLessThan(fitted(curve, { method: 'hermite', segments: 1 }).deviation / 5)
})

test.each([
  [ELLIPSE, 2 * Math.PI, [3, 4, 5, 11]],
  [FLOWER, 1.045 * Math.PI, [10, 16, 20, 41]],
])('%s needs no more segments than kurbo, wherever it starts', (text, area, counts) => {
  ;[1e-2, 1e-3, 1e-4, 1e-6].forEach((tolerance, index) => {
    for (const start of [0, 0.4, 2]) {
      const fit = fitted(formula(text, start, start + 2 * Math.PI), { tolerance })
      expect(fit.segments).toBeLessThanOrEqual(counts[index])
      expect(fit.deviation).toBeLessThanOrEqual(tolerance)
      expect(Math.abs(pathArea(fit.shape) / area - 1)).toBeLessThan(1e-13)
      expectSoundPath(fit.shape)
    }
  })
})
