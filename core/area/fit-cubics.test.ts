import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { formulaCurve } from '../formula/formula-curve.ts'
import { frame } from '../geometry/affine.ts'
import { bezierPathCurve } from '../geometry/bezier-path.ts'
import { pointAt } from '../geometry/curve.ts'
import { enclosedArea } from '../measure/plane.ts'
import { Refusal } from '../task/refusal.ts'
import { cubicMethods } from './path/segment-methods.ts'
import { CIRCLE, ELLIPSE, fitted, FLOWER, formula } from './testing/fitting.ts'
import { bruteDeviation, controlPoints, denseAlong, expectSoundPath, pathArea } from './testing/invariants.ts'
import { around, polygon, type Point } from './testing/outlines.ts'

const thousandths = (limit: number) => fc.integer({ min: -1000 * limit, max: 1000 * limit }).map((n) => n / 1000)

test('random smooth rings keep their area and meet the tolerance both ways', () => {
  const waves = fc.array(fc.tuple(thousandths(0.15), thousandths(3)), { minLength: 1, maxLength: 5 })
  const methods = fc.constantFrom('area', 'area-optimal' as const)
  fc.assert(
    fc.property(waves, fc.constantFrom(3e-2, 3e-3, 3e-4), methods, (terms, tolerance, method) => {
      const radius = `(1${terms.map(([size, phase], k) => `+(${size})*cos(${k + 2}*t+(${phase}))`).join('')})`
      const curve = formula(`${radius}*cos(t), ${radius}*sin(t)`)
      const area = Math.PI * terms.reduce((sum, [size]) => sum + size ** 2 / 2, 1)
      const fit = fitted(curve, { method, tolerance })
      expect(Math.abs(pathArea(fit.shape) / area - 1)).toBeLessThan(1e-12)
      expect(fit.deviation).toBeLessThanOrEqual(tolerance)
      const source = around(4000, (t) => pointAt(curve, t).slice(0, 2) as Point)
      const measured = bruteDeviation([...source, source[0]], denseAlong(fit.shape, 400))
      expect(Math.abs(measured - fit.deviation)).toBeLessThan(0.03 * tolerance)
      expectSoundPath(fit.shape)
    }),
    { seed: 11, numRuns: 20 },
  )
})

test.each([1e-9, 1, 1e9])('a flower of scale %d in a tilted plane fits as the plain one does', (scale) => {
  const [x, y, z] = [
    [1, 2, 2],
    [2, 1, -2],
    [-2, 2, -1],
  ].map((axis) => axis.map((v) => (v * scale) / 3) as [number, number, number])
  const placement = frame(x, y, z, [5 * scale, -3 * scale, scale])
  const curve = formulaCurve({ type: 'formula-curve', formula: FLOWER, range: [0, 2 * Math.PI], placement })
  const fit = fitted(curve, { tolerance: 1e-4 * scale })
  expect(fit.segments).toBeLessThanOrEqual(20)
  expect(fit.deviation).toBeLessThanOrEqual(1e-4 * scale)
  expect(enclosedArea(bezierPathCurve(fit.shape))! / (1.045 * Math.PI * scale ** 2)).toBeCloseTo(1, 12)
})

test('at survey coordinates the area is kept as well as the coordinates allow', () => {
  const fit = fitted(formula('500000+20*cos(t), 4000000+10*sin(t)'), { tolerance: 1e-3 })
  expect(fit).toMatchObject({ segments: 5, converged: true })
  expect(Math.abs(pathArea(fit.shape) / (200 * Math.PI) - 1)).toBeLessThan(1e-10)
})

describe('awkward curves', () => {
  test('a sliver is two cubics, with its area', () => {
    const fit = fitted(formula('cos(t), 1e-7*sin(t)'), { tolerance: 1e-4 })
    expect(fit).toMatchObject({ segments: 2, converged: true, warnings: '' })
    expect(pathArea(fit.shape) / (1e-7 * Math.PI)).toBeCloseTo(1, 12)
  })

  test.each(cubicMethods)('%s meets a tolerance at a cusp and at a vertical tangent', (method) => {
    const cusp = fitted(formula('t^3, t^2', -1, 1), { method, tolerance: 1e-5 })
    expect(cusp).toMatchObject({ converged: true, corners: 1 })
    expect(controlPoints(cusp.shape).map(([start]) => start)).toContainEqual([0, 0])
    expect(fitted(formula('t, sqrt(t)', 0, 1), { method, tolerance: 1e-5 }).converged).toBe(true)
  })

  test('a curve that is a cubic on each side of its cusp is found to be one', () => {
    const fit = fitted(formula('t^3, t^2', -1, 1), { tolerance: 1e-9 })
    expect(fit.segments).toBe(2)
  })

  test('a figure of eight, whose lobes cancel, has a finite area change', () => {
    const fit = fitted(formula('sin(t), sin(2*t)'), { tolerance: 1e-4 })
    expect(fit.areaChange).toBeLessThan(1e-14)
    expectSoundPath(fit.shape)
  })

  test('ripples below the tolerance cost no segments', () => {
    const fit = fitted(formula('t, sin(t) + 0.001*sin(300*t)'), { tolerance: 0.01 })
    expect(fit.segments).toBeLessThanOrEqual(3)
    expect(fit.converged).toBe(true)
  })

  test('a path of cubics is not lengthened by a fine tolerance, even with rounded coordinates', () => {
    const { shape, segments } = fitted(formula(FLOWER), { tolerance: 1e-3 })
    const rounded = { ...shape, segments: shape.segments.map((value) => Number(value.toFixed(5))) }
    for (const path of [shape, rounded]) {
      for (const tolerance of [1e-5, 1e-9]) {
        expect(fitted(bezierPathCurve(path), { tolerance }).segments).toBeLessThanOrEqual(segments)
      }
    }
  })

  test('a tolerance below rounding is reported as missed', () => {
    const fit = fitted(formula(CIRCLE), { tolerance: 1e-20 })
    expect(fit.converged).toBe(false)
    expect(fit.deviation).toBeLessThan(1e-12)
  })
})

describe('options', () => {
  test('with nothing given, the tolerance is 1e-4 of the size, and is announced', () => {
    const fit = fitted(formula(ELLIPSE), {})
    expect(fit.tolerance).toBeCloseTo(1e-4 * Math.hypot(4, 2), 12)
    expect(fit.warnings).toMatch(/No tolerance was given, so it is 0.000447/)
  })

  test('named breaks stay joints when a tolerance adds more', () => {
    const fit = fitted(formula(ELLIPSE), { breaks: [2.5, 1], tolerance: 1e-6 })
    const joints = controlPoints(fit.shape).map(([start]) => start)
    for (const t of [1, 2.5])
      expect(joints).toContainEqual([expect.closeTo(2 * Math.cos(t), 12), expect.closeTo(Math.sin(t), 12)])
    expect(fit.converged).toBe(true)
    expectSoundPath(fit.shape)
  })

  test('a number of segments is kept even where it misses the tolerance', () => {
    expect(fitted(formula(CIRCLE), { segments: 4, tolerance: 1e-6 })).toMatchObject({ segments: 4, converged: false })
  })

  test('a piece with no sound cubic is split, and the fit says so', () => {
    const fit = fitted(formula(CIRCLE), { segments: 1 })
    expect(fit.warnings).toMatch(/they were split/)
    expect(pathArea(fit.shape)).toBeCloseTo(Math.PI, 13)
  })

  test('equal steps also cut at corners', () => {
    const fit = fitted(
      polygon([
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ]),
      { segments: 6 },
    )
    expect(fit).toMatchObject({ segments: 8, warnings: expect.stringMatching(/also cut at 2 of its corners/) })
    expect(fit.deviation).toBeLessThan(1e-15)
  })

  test.each([
    [{ breaks: [7] }, /break at 7 is outside/],
    [{ breaks: [1], segments: 2 }, /either segments or breaks/],
    [{ segments: 1e6 }, /limit of 100000/],
    [{ tolerance: 0 }, /above 0/],
  ])('%o is refused', (options, message) => {
    expect(() => fitted(formula(CIRCLE), options)).toThrow(message)
  })

  test('a curve that is not plane is refused with its distance, and a pointer to spline', () => {
    const saddle = () => fitted(formula('cos(t), sin(t), 0.05*cos(2*t)'), { tolerance: 1e-3 })
    expect(saddle).toThrow(Refusal)
    expect(saddle).toThrow(/up to 0\.05\d* from its best plane\. Use the method spline/)
  })

  test('a curve with no length is refused', () => {
    expect(() =>
      fitted(
        polygon(
          [
            [1, 1],
            [1, 1],
          ],
          false,
        ),
        {},
      ),
    ).toThrow(/no length/)
  })
})
