/** The Gauss samples of an edge or a quadrilateral, and the tables that form its normal equations one axis at a time. */
import { gaussRule, lobattoRule } from '../numeric/quadrature.ts'
import {
  byDegree,
  gllNodes,
  lagrangeTables,
  mapGrid,
  onEveryAxis,
  transposedTable,
  type Table,
} from '../numeric/tensor-grid.ts'

export interface Sampling {
  /** The places of the nodes that can move. */
  places: number[]
  toSamples: Table[]
  /** They sum to 1. */
  weights: Float64Array
  /** From weighted samples to those nodes, and to pairs of them along each axis. */
  toNodes: Table[]
  toPairs: Table[]
  /** For each two of those nodes, their place in the grid of pairs. */
  pairs: Int32Array
  /** The matrix of the mean square slope of their displacement. */
  stiffness: Table
}

/** `margin` is 1 if only the inner nodes move, and 0 if those of the sides may too. */
function sampling(degree: number, dimension: number, margin: number): Sampling {
  const rule = gaussRule(dimension === 1 ? 2 * degree + 4 : Math.ceil(1.5 * degree) + 2)
  const { values } = lagrangeTables(gllNodes(degree), rule.nodes)
  const [size, columns] = [degree + 1 - 2 * margin, values.rows]
  const bases = transposedTable(values).entries.subarray(margin * columns, (margin + size) * columns)
  const products = Float64Array.from({ length: size * size * columns }, (_, at) => {
    const [pair, sample] = [Math.floor(at / columns), at % columns]
    return bases[Math.floor(pair / size) * columns + sample] * bases[(pair % size) * columns + sample]
  })
  const mass = lobattoRule(degree).weights.map((weight) => weight / 2)
  const { entries } = lagrangeTables(gllNodes(degree), gllNodes(degree)).slopes
  const slopes = (i: number, j: number): number =>
    mass.reduce(
      (sum, weight, k) =>
        sum + weight * entries[k * (degree + 1) + i + margin] * entries[k * (degree + 1) + j + margin],
      0,
    )
  const count = size ** dimension
  const [pairs, stiffness] = [new Int32Array(count * count), new Float64Array(count * count)]
  for (let at = 0; at < pairs.length; at++) {
    const [a, b] = [Math.floor(at / count), at % count]
    const [au, av, bu, bv] = [Math.floor(a / size), a % size, Math.floor(b / size), b % size]
    pairs[at] = (au * size + bu) * size * size + av * size + bv
    if (au === bu) stiffness[at] += (dimension === 1 ? 1 : mass[au + margin]) * slopes(av, bv)
    if (av === bv && dimension === 2) stiffness[at] += mass[av + margin] * slopes(au, bu)
  }
  const halves = { rows: columns, columns: 1, entries: rule.weights.map((weight) => weight / 2) }
  const placeOf = (node: number): number =>
    (dimension - 1) * (Math.floor(node / size) + margin) * (degree + 1) + (node % size) + margin
  return {
    places: Array.from({ length: count }, (_, node) => placeOf(node)),
    toSamples: onEveryAxis(values, dimension),
    weights: mapGrid(onEveryAxis(halves, dimension), Float64Array.of(1)),
    toNodes: onEveryAxis({ rows: size, columns, entries: bases }, dimension),
    toPairs: onEveryAxis({ rows: size * size, columns, entries: products }, dimension),
    pairs,
    stiffness: { rows: count, columns: count, entries: stiffness },
  }
}

export const edgeSampling = byDegree((degree) => sampling(degree, 1, 1))
export const interiorSampling = byDegree((degree) => sampling(degree, 2, 1))
export const wholeSampling = byDegree((degree) => sampling(degree, 2, 0))
