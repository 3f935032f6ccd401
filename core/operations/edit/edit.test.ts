import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { polyline } from '../../geometry/bspline.ts'
import { conicArc } from '../../geometry/conic.ts'
import { pointAt } from '../../geometry/curve.ts'
import { reversedShape } from '../../geometry/shape-table.ts'
import { cross, distance, dot, normalize, subtract, vectorAt } from '../../geometry/vector.ts'
import { curveDeviation, curveLocator } from '../../measure/curve-distance.ts'
import { curveLength } from '../../measure/curve-size.ts'
import { enclosedArea } from '../../measure/plane.ts'
import { seededRandom } from '../../numeric/random.ts'
import { fitSpectral } from '../../reparametrization/spectral-fit.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { limitPath } from '../../subdivision/limit-curve.ts'
import { runPlan } from '../../task/plan.ts'
import { silentTask } from '../../task/task.ts'
import { editOperations } from './index.ts'

function edit(id, shapes, values = {}, warnings = []) {
  const objects = shapes.map((shape) => ({ name: 'Shape', shape }))
  const task = { ...silentTask, warn: (message) => warnings.push(message) }
  return runPlan(editOperations.find((entry) => entry.id === id).plan(objects, values, task)).objects.map(
    ({ shape }) => shape,
  )
}

const line = (...coordinates) => polyline(Float64Array.from(coordinates), false)
const arc = (x, start, sweep) => conicArc([x, 0, 0], [1, 0, 0], [0, 1, 0], start, sweep)
const formula = { type: 'formula-curve', formula: '3*cos(t), 2*sin(t), t/4', range: [4, -1] }
const samples = {
  type: 'samples',
  closed: true,
  points: Float64Array.of(0, 0, 0, 2, -1, 0, 4, 0, 1, 4, 2, 1, 2, 3, 0, 0, 2, 0),
  corners: [2],
}
const curves = {
  formula,
  samples,
  path: limitPath(samples, 0.01),
  arc: arc(1, 20, 250),
  elements: fitSpectral(curveOf(formula), { method: 'classical', degree: 6, segments: 3 }).shape,
  periodic: {
    type: 'bspline',
    closed: true,
    degree: 3,
    knots: Float64Array.from({ length: 13 }, (_, index) => index),
    controlPoints: Float64Array.of(...samples.points, ...samples.points.subarray(0, 9)),
  },
}
const along = (shape, share) => {
  const curve = curveOf(shape)
  return pointAt(curve, curve.start + share * (curve.end - curve.start))
}

describe.each(Object.entries(curves))('%s', (name, shape) => {
  const exact = name === 'samples' ? 1e-8 : 1e-12

  test.each([
    ['move', { offset: [1, 2, 3] }, ([x, y, z]) => [x + 1, y + 2, z + 3]],
    ['rotate', { angle: 120, axis: [1, 1, 1], centre: [1, 0, 0] }, ([x, y, z]) => [z + 1, x - 1, y]],
    ['scale', { factor: 3, centre: [1, 0, 0] }, ([x, y, z]) => [3 * x - 2, 3 * y, 3 * z]],
    ['mirror', { normal: [1, -1, 0], origin: [1, 0, 0] }, ([x, y, z]) => [y + 1, x - 1, z]],
    ['duplicate', { count: 3, offset: [0, 0, 2] }, ([x, y, z]) => [x, y, z + 6]],
  ])('%s maps every point and keeps the type', (id, values, map) => {
    const image = edit(id, [shape], values).at(-1)
    expect(image.type).toBe(shape.type)
    for (const share of [0, 0.37, 1])
      expect(distance(along(image, share), map(along(shape, share)))).toBeLessThan(exact)
  })

  test('reverse runs it backwards', () => {
    const [reversed] = edit('reverse', [shape])
    for (const share of [0, 0.37, 1])
      expect(distance(along(reversed, share), along(shape, 1 - share))).toBeLessThan(exact)
  })

  test('split cuts it by length, and join restores it', () => {
    const curve = curveOf(shape)
    const pieces = edit('split', [shape], { at: [0.7, 0.2, 0.45] })
    const shares = pieces.map((piece) => Number((curveLength(curveOf(piece)) / curveLength(curve)).toFixed(9)))
    expect(shares).toEqual(curve.closed ? [0.25, 0.25, 0.5] : [0.2, 0.25, 0.25, 0.3])
    const [whole, ...rest] = edit('join', pieces.toReversed())
    expect(rest).toEqual([])
    expect(whole.closed).toBe(curve.closed)
    expect(curveDeviation(curve, curveOf(whole)).distance).toBeLessThan(name === 'formula' ? 1e-8 : exact)
  })
})

test('surfaces and meshes keep their outside in a mirror, and turn it in when reversed', () => {
  const corners = [0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0]
  const flat = [
    { type: 'mesh', positions: Float64Array.from(corners), triangles: Uint32Array.of(0, 2, 1) },
    {
      type: 'formula-surface',
      formula: 'u, v, 0',
      range: [
        [0, 1],
        [0, 1],
      ],
    },
    {
      type: 'spectral-surface',
      degree: 1,
      grid: [2, 1],
      nodes: Float64Array.of(...corners, ...corners.map((x, at) => (at % 3 ? x : x + 1))),
    },
    {
      type: 'built-surface',
      construction: { kind: 'extrude', direction: [0, 1, 0] },
      curves: [line(0, 0, 0, 1, 0, 0)],
    },
  ]
  const upness = (shape) => {
    if (shape.type === 'mesh') {
      const [a, b, c] = [...shape.triangles].map((index) => vectorAt(shape.positions, index))
      return cross(subtract(b, a), subtract(c, a))[2]
    }
    const [surface, jet] = [surfaceOf(shape), new Float64Array(18)]
    surface.evaluate(...surface.range.map(([from, to]) => 0.7 * from + 0.3 * to), jet)
    return dot(normalize(cross(vectorAt(jet, 1), vectorAt(jet, 2))), [0, 0, 1])
  }
  expect(flat.map(upness)).toEqual([1, 1, 1, 1])
  expect(edit('mirror', flat).map(upness)).toEqual([1, 1, 1, 1])
  expect(edit('reverse', flat).map(upness)).toEqual([-1, -1, -1, -1])
  expect(edit('reverse', edit('reverse', [flat[2]]))).toEqual([flat[2]])
})

describe('join', () => {
  const slot = (gap = 0) => [line(0, -1, 0, 4, -1 + gap, 0), arc(4, -90, 180), line(4, 1, 0, 0, 1, 0), arc(0, 90, 180)]

  test('lines and arcs in any order and direction make one exact outline', () => {
    const property = fc.property(fc.shuffledSubarray(slot(), { minLength: 4 }), fc.nat(15), (pieces, flips) => {
      const joined = edit(
        'join',
        pieces.map((piece, index) => ((flips >> index) & 1 ? reversedShape(piece) : piece)),
      )
      expect(joined).toHaveLength(1)
      expect(enclosedArea(curveOf(joined[0]))).toBeCloseTo(8 + Math.PI, 12)
      expect(curveOf(joined[0]).corners).toEqual([])
    })
    fc.assert(property, { seed: 4, numRuns: 30 })
  })

  test('a gap is closed only within the tolerance, and by the line rather than the arc', () => {
    expect(edit('join', slot(0.01))[0].closed).toBe(false)
    const [closed] = edit('join', slot(0.01), { gap: 0.02 })
    expect(enclosedArea(curveOf(closed))).toBeCloseTo(8 + Math.PI, 12)
    const warnings = []
    expect(edit('join', [line(0, 0, 0, 1, 0, 0), line(1.1, 0, 0, 2, 0, 0)], {}, warnings)).toHaveLength(2)
    expect(warnings).toEqual([expect.stringContaining('nothing was joined')])
  })

  test('thousands of shuffled lines, each shorter than the gap, make their polygons', () => {
    const random = seededRandom(5)
    const vertex = (ring, index) => [
      5e5 + 3 * ring + Math.cos((index * Math.PI) / 1000),
      5e6 + Math.sin((index * Math.PI) / 1000),
      0,
    ]
    const lines = Array.from({ length: 4000 }, (_, at) => [
      random(),
      line(...vertex(at % 2, at >> 1), ...vertex(at % 2, (at >> 1) + 1)),
    ])
    const rings = edit(
      'join',
      lines.sort(([a], [b]) => a - b).map(([, shape]) => shape),
      { gap: 0.01 },
    )
    expect(rings.map(({ closed, controlPoints }) => [closed, controlPoints.length / 3])).toEqual([
      [true, 2001],
      [true, 2001],
    ])
    expect(enclosedArea(curveOf(rings[0]))).toBeCloseTo(1000 * Math.sin(Math.PI / 1000), 7)
  })

  test('where three ends meet it goes straight on, and says so', () => {
    const warnings = []
    const joined = edit('join', [line(0, 0, 0, 1, 0, 0), line(1, 0, 0, 1, 1, 0), line(3, 0, 0, 1, 0, 0)], {}, warnings)
    expect(joined.map((shape) => along(shape, 1))).toEqual([
      [3, 0, 0],
      [1, 1, 0],
    ])
    expect(warnings).toEqual([expect.stringContaining('(1, 0, 0)')])
  })

  test('an arc stays exact beside a cubic', () => {
    const cubic = {
      type: 'bezier-path',
      closed: false,
      segments: Float64Array.of(1, 0, 0, 1, -2, 0, -1, -2, 0, -1, 0, 0),
    }
    const [joined] = edit('join', [cubic, arc(0, 0, 180)])
    expect(joined).toMatchObject({ degree: 3, closed: true })
    expect(curveLocator(curveOf(joined)).nearest([Math.cos(1), Math.sin(1), 0]).distance).toBeLessThan(1e-15)
  })
})

test('split at corners gives the sides of a polygon, whatever its seam', () => {
  const square = polyline(Float64Array.of(1, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 0, 0, 0), true)
  expect(edit('split', [square], { corners: true }).map((side) => curveLength(curveOf(side)))).toEqual([2, 2, 2, 2])
})

test.each([
  ['rotate', { axis: [0, 0, 0] }, /no direction/],
  ['scale', { stretch: [1, 0, 1] }, /Each stretch/],
  ['split', { at: [1.5] }, /from 0 to 1/],
  ['split', { parameters: [9] }, /9 is outside/],
])('%s %j is refused', (id, values, reason) => {
  expect(() => edit(id, [formula], values)).toThrow(reason)
})
