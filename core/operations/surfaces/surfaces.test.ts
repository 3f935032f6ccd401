import { describe, expect, test } from 'vitest'
import { polyline } from '../../geometry/bspline.ts'
import { surfacePoint } from '../../geometry/surface.ts'
import { distance, norm, vectorAt } from '../../geometry/vector.ts'
import { meshReport } from '../../mesh/report.ts'
import { curvaturesAt } from '../../measure/surface-curvature.ts'
import { surfaceArea } from '../../measure/surface-size.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { runPlan } from '../../task/plan.ts'
import { silentTask } from '../../task/task.ts'
import { operationNamed } from '../table.ts'

const { PI, SQRT2, hypot } = Math

function make(id, values = {}, inputs = [], task = silentTask) {
  const objects = inputs.map((shape) => ({ name: 'Input', shape }))
  return runPlan(operationNamed(id).plan(objects, values, task)).objects[0].shape
}

const curve = (formula, from, to) => ({ type: 'formula-curve', formula, range: [from, to] })
const path = (points, closed = false) => polyline(Float64Array.from(points.flat()), closed)
const circle = (radius, origin = [0, 0, 0], plane = 'xy') => make('circle', { radius, origin, plane })
const meshOf = (shape, tolerance) => make('tessellate', { tolerance }, [shape])

function pointsOf(shape) {
  const surface = surfaceOf(shape)
  const [[u0, u1], [v0, v1]] = surface.range
  return Array.from({ length: 200 }, (_, k) =>
    surfacePoint(surface, u0 + (u1 - u0) * ((0.7549 * k) % 1), v0 + (v1 - v0) * ((0.5698 * k) % 1)),
  )
}

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)

describe.each([
  ['a sphere', () => make('sphere', { radius: 2 }), 16 * PI, (32 * PI) / 3, 0],
  ['a torus', () => make('torus', { major: 2, minor: 1 }), 8 * PI ** 2, 4 * PI ** 2, 1],
  ['a capped cylinder', () => make('cylinder', { radius: 1, height: 3, capped: true }), 8 * PI, 3 * PI, 0],
  ['a capped cone', () => make('cone', { radius: 3, height: 4, capped: true }), 24 * PI, 12 * PI, 0],
  ['a revolved circle', () => make('revolve', {}, [circle(1, [2, 0, 0], 'xz')]), 8 * PI ** 2, 4 * PI ** 2, 1],
  ['a circle swept round a circle', () => make('sweep', {}, [circle(1), circle(2)]), 8 * PI ** 2, 4 * PI ** 2, 1],
])('%s', (_, build, area, volume, genus) => {
  test('has its area', () => {
    expect(surfaceArea(surfaceOf(build())) / area).toBeCloseTo(1, 7)
  })

  test('meshes to a watertight solid of its volume and genus, facing out', () => {
    const report = meshReport(meshOf(build(), 1e-3))
    expect(report).toMatchObject({ watertight: true, insideOut: false, genus, flippedFaces: 0, degenerateFaces: 0 })
    expect(Math.abs(report.volume - volume)).toBeLessThan(1e-3 * area)
  })
})

test('the curvatures of a sphere, at its poles too, and of a torus', () => {
  const sphere = surfaceOf(make('sphere', { radius: 2 }))
  for (const v of [-PI / 2, 0.3, PI / 2]) {
    expect(curvaturesAt(sphere, 1, v)).toEqual({ gaussian: expect.closeTo(0.25, 5), mean: expect.closeTo(0.5, 5) })
  }
  const torus = surfaceOf(make('torus', { major: 2, minor: 1 }))
  for (const v of [0, 1, PI, 4]) {
    const around = Math.cos(v) / (2 + Math.cos(v))
    const expected = { gaussian: expect.closeTo(around, 12), mean: expect.closeTo((1 + around) / 2, 12) }
    expect(curvaturesAt(torus, 0.7, v)).toEqual(expected)
  }
})

test('a helicoid is a minimal surface', () => {
  const helicoid = surfaceOf(make('helicoid', { radius: 3, pitch: 2 }))
  expect(largest([0.1, 0.5, 0.9].map((v) => curvaturesAt(helicoid, 5 * v, v).mean))).toBeLessThan(1e-13)
})

test.each([1e-2, 1e-4])('the mesh of a sphere is within %s of it, and not needlessly so', (tolerance) => {
  const { positions, triangles } = meshOf(make('sphere', { radius: 1 }), tolerance)
  const sags = Array.from({ length: triangles.length / 3 }, (_, face) => {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(positions, triangles[3 * face + corner]))
    const sagAt = (x, y, z) => 1 - norm(a.map((_, axis) => x * a[axis] + y * b[axis] + z * c[axis]))
    return Math.max(sagAt(1 / 3, 1 / 3, 1 / 3), sagAt(0.5, 0.5, 0), sagAt(0, 0.5, 0.5), sagAt(0.5, 0, 0.5))
  })
  expect(largest(sags)).toBeLessThanOrEqual(tolerance)
  expect(largest(sags)).toBeGreaterThan(0.5 * tolerance)
})

test('an extruded square has four flat walls', () => {
  const corners = [0, 1, 2, 3, 4].map((k) => [Math.cos((k * PI) / 2), Math.sin((k * PI) / 2), 0])
  const walls = make('extrude', { distance: 3 }, [path([...corners.slice(0, 4), corners[0]], true)])
  expect(meshReport(meshOf(walls, 1e-6))).toMatchObject({ triangles: 8, area: expect.closeTo(12 * SQRT2, 12) })
})

test('a circle swept along a helix is a tube, whose lines do not twist about it', () => {
  const spring = surfaceOf(make('sweep', {}, [circle(0.2), curve('cos(t), sin(t), t/2', 0, 4 * PI)]))
  const speed = hypot(1, 0.5)
  expect(surfaceArea(spring) / (0.4 * PI * 4 * PI * speed)).toBeCloseTo(1, 7)
  // With a rotation-minimising frame, the parameter lines cross at right angles.
  const [[u0, u1], [v0, v1]] = spring.range
  const jet = new Float64Array(18)
  for (const share of [0.1, 0.45, 0.8]) {
    spring.evaluate(u0 + share * (u1 - u0), v0 + share * (v1 - v0), jet)
    const [along, across] = [vectorAt(jet, 1), vectorAt(jet, 2)]
    expect(distance(along, across) / hypot(norm(along), norm(across))).toBeCloseTo(1, 7)
  }
})

test('a loft matches directions and seams: two circles give a cone', () => {
  const top = curve('cos(2 - t), sin(2 - t), 3', 0, 2 * PI)
  const gaps = pointsOf(make('loft', {}, [circle(2), top])).map(([x, y, z]) => hypot(x, y) - (2 - z / 3))
  expect(largest(gaps)).toBeLessThan(1e-5)
})

test('four edges of a saddle, in any order and direction, give the saddle', () => {
  const edges = ['t, -1, t^2 - 1', '-t, 1, t^2 - 1', '1, -t, 1 - t^2', '-1, t, 1 - t^2'].map((f) => curve(f, -1, 1))
  const gaps = pointsOf(make('gordon-hall', {}, edges)).map(([x, y, z]) => z - x * x + y * y)
  expect(largest(gaps)).toBeLessThan(1e-7)
})

test('a sweep that runs into itself warns, and surfaces without area are refused', () => {
  const warnings = []
  make('sweep', {}, [circle(2), circle(1)], { ...silentTask, warn: (text) => warnings.push(text) })
  expect(warnings).toEqual([expect.stringContaining('folds over itself')])
  const upright = curve('0, 0, t', 0, 1)
  expect(() => make('extrude', { direction: [0, 0, 1] }, [upright])).toThrow(/no area/)
  expect(() => make('revolve', {}, [upright])).toThrow(/no area/)
})
