/**
 * A B-spline surface moved along its normals. The result has the same parameters and weights on finer knots, so that the
 * edges of the two can be ruled together. Planes, quadrics and tori come out exact.
 */
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { bsplineSurface } from '../geometry/bspline-surface.ts'
import { countsOf, netRows } from '../geometry/control-net.ts'
import { spanIndex } from '../geometry/curve.ts'
import type { BSplineSurface } from '../geometry/shapes.ts'
import { directions, normalAt, surfacePoint, type Direction, type Surface } from '../geometry/surface.ts'
import { add, addScaled, distance, normalize, type Vector } from '../geometry/vector.ts'
import { bsplineBasis } from '../numeric/bspline-basis.ts'

const MOST_ROUNDS = 12
const MOST_CONTROL_POINTS = 40_000

const grevilleOf = (knots: number[], degree: number): number[] =>
  knots
    .slice(degree + 1)
    .map((_, at) =>
      knots[at + 1] === knots[at + degree]
        ? knots[at + 1]
        : knots.slice(at + 1, at + degree + 1).reduce((a, b) => a + b) / degree,
    )

/** Turns rows of values at the Greville points into coefficients. The matrix is totally positive, so it needs no pivots (de Boor). */
function interpolate(knots: number[], degree: number, rows: Float64Array[]): void {
  const [all, basis] = [Float64Array.from(knots), new Float64Array(3 * (degree + 1))]
  const bands = grevilleOf(knots, degree).map((t, row) => {
    const first = spanIndex(all.subarray(degree, -degree), t, row === rows.length - 1 ? -1 : 1)
    bsplineBasis(all, degree, first + degree, t, basis)
    return Float64Array.from({ length: 2 * degree + 1 }, (_, at) =>
      row + at - degree - first <= degree ? (basis[row + at - degree - first] ?? 0) : 0,
    )
  })
  const subtractRow = (row: number, other: number, factor: number): void =>
    rows[other].forEach((value, at) => (rows[row][at] -= factor * value))
  bands.forEach((pivot, row) => {
    for (let step = 1; step <= degree && row + step < rows.length; step++) {
      const factor = bands[row + step][degree - step] / pivot[degree]
      for (let at = 0; at <= degree; at++) bands[row + step][degree - step + at] -= factor * pivot[degree + at]
      subtractRow(row + step, row, factor)
    }
  })
  for (let row = rows.length - 1; row >= 0; row--) {
    for (let step = 1; step <= degree && row + step < rows.length; step++)
      subtractRow(row, row + step, bands[row][degree + step])
    rows[row].forEach((value, at) => (rows[row][at] = value / bands[row][degree]))
  }
}

function netThrough(
  point: (u: number, v: number) => Vector,
  weight: Surface | undefined,
  degrees: [number, number],
  knots: number[][],
): BSplineSurface {
  const [us, vs] = directions.map((way) => grevilleOf(knots[way], degrees[way]))
  const origin = point(us[0], vs[0])
  const rows = us.map((u) =>
    Float64Array.from(
      vs.flatMap((v) => {
        const w = weight ? surfacePoint(weight, u, v)[0] : 1
        return [...point(u, v).map((value, axis) => w * (value - origin[axis])), w]
      }),
    ),
  )
  interpolate(knots[0], degrees[0], rows)
  for (const row of rows)
    interpolate(
      knots[1],
      degrees[1],
      vs.map((_, at) => row.subarray(4 * at, 4 * at + 4)),
    )
  const valueAt = (index: number, part: number): number =>
    rows[Math.floor(index / vs.length)][4 * (index % vs.length) + part]
  const count = us.length * vs.length
  return {
    type: 'bspline-surface',
    degrees,
    knots: [Float64Array.from(knots[0]), Float64Array.from(knots[1])],
    controlPoints: Float64Array.from(
      { length: 3 * count },
      (_, at) => origin[at % 3] + valueAt(Math.floor(at / 3), at % 3) / valueAt(Math.floor(at / 3), 3),
    ),
    ...(weight && { weights: Float64Array.from({ length: count }, (_, at) => valueAt(at, 3)) }),
  }
}

/** Normals that are one at a pole, and one on the two sides of a seam, so that the offset stays shut there. */
function shutNormals(net: BSplineSurface, surface: Surface): (u: number, v: number) => Vector {
  const size = diagonalOf(boundsOfPoints(net.controlPoints))
  const { range, closed } = surface
  const poles = directions.map((way) =>
    [0, -1].map((end) => {
      const row = netRows(net, (1 - way) as Direction).at(end)?.controlPoints ?? []
      if (diagonalOf(boundsOfPoints(row)) > 1e-8 * size) return undefined
      const [[from, to], level] = [range[1 - way], range[way][-end]]
      const around = Array.from({ length: 16 }, (_, at) => from + ((to - from) * (at + 0.5)) / 16)
      return normalize(around.map((t) => (way ? normalAt(surface, t, level) : normalAt(surface, level, t))).reduce(add))
    }),
  )
  return (u, v) => {
    const pole = poles[0][range[0].indexOf(u)] ?? poles[1][range[1].indexOf(v)]
    const [us, vs] = [u, v].map((t, way) => (closed[way] && range[way].includes(t) ? range[way] : [t]))
    return pole ?? normalize(us.flatMap((s) => vs.map((t) => normalAt(surface, s, t))).reduce(add))
  }
}

export interface OffsetNet {
  offset: BSplineSurface
  /** The given surface on the offset's knots. */
  base: BSplineSurface
  deviation: number
}

export function offsetNet(net: BSplineSurface, length: number, tolerance: number): OffsetNet {
  const surface = bsplineSurface(net)
  const normal = shutNormals(net, surface)
  const moved = (u: number, v: number): Vector => addScaled(surfacePoint(surface, u, v), normal(u, v), length)
  const { weights } = net
  const weight =
    weights &&
    bsplineSurface({
      ...net,
      weights: undefined,
      controlPoints: net.controlPoints.map((_, at) => weights[Math.floor(at / 3)]),
    })
  const build = (degrees: [number, number], knots: number[][]): Omit<OffsetNet, 'base'> & { rough: Set<number>[] } => {
    const offset = netThrough(moved, weight, degrees, knots)
    const fitted = bsplineSurface(offset)
    const error = (u: number, v: number): number => distance(surfacePoint(fitted, u, v), moved(u, v))
    const rough = [new Set<number>(), new Set<number>()]
    let deviation = 0
    // Along a line through Greville points of the other direction, the error is this direction's alone.
    for (const way of directions) {
      const [stops, lines] = [[...new Set(knots[way])], grevilleOf(knots[1 - way], degrees[1 - way])]
      let most = 0
      stops.slice(1).forEach((to, span) => {
        const from = stops[span]
        const places = [0.2, 0.5, 0.8].map((share) => from + share * (to - from))
        const worst = Math.max(...lines.flatMap((line) => places.map((t) => (way ? error(line, t) : error(t, line)))))
        if (worst > 0.45 * tolerance) rough[way].add((from + to) / 2)
        most = Math.max(most, worst)
      })
      deviation += most
    }
    return { offset, deviation, rough }
  }
  let [degrees, knots] = [net.degrees, net.knots.map((each) => Array.from(each))]
  let best = build(degrees, knots)
  for (let round = 0; round < MOST_ROUNDS && best.rough.some(({ size }) => size > 0); round++) {
    if (countsOf(best.offset).reduce((a, b) => a * b) > MOST_CONTROL_POINTS / 2) break
    const { rough } = best
    // A low degree is raised first, which repeats every knot.
    const raises = directions.map((way) => (rough[way].size > 0 ? Math.max(0, 3 - degrees[way]) : 0))
    knots = knots.map((each, way) => {
      const added =
        raises[way] > 0 ? [...new Set(each)].flatMap((knot) => Array<number>(raises[way]).fill(knot)) : rough[way]
      return [...each, ...added].sort((a, b) => a - b)
    })
    degrees = [degrees[0] + raises[0], degrees[1] + raises[1]]
    best = build(degrees, knots)
  }
  return {
    offset: best.offset,
    deviation: best.deviation,
    base: netThrough((u, v) => surfacePoint(surface, u, v), weight, degrees, knots),
  }
}
