import { cornerPlaces } from '../geometry/curved-mesh.ts'
import { cross } from '../geometry/vector.ts'
import { gllToBernstein, gllToBernsteinPatch, splitBernstein } from '../numeric/bernstein.ts'
import { gllBasis } from '../numeric/lagrange.ts'

/** A part of a patch: the Bernstein coefficients of pu × pv on it, and the bounds on J that they give. */
interface Cell {
  coefficients: Float64Array
  low: number
  high: number
}

/** By the dimension. */
const MOST_SPLITS = { 2: 400, 3: 60 }
/** The bound is taken once it is within this share of a ratio that the patch really reaches. */
const SLACK = 0.005

/**
 * A certified lower bound on min J / max J over a patch of (degree + 1)² GLL nodes, J being |pu × pv|; 0 if the patch
 * may be folded. pu × pv is a polynomial of degree 2N − 1 and lies in the hull of its Bernstein coefficients, so J is
 * no more than the longest of them, and no less than their least component along any one direction. Cells are split
 * until the bound is sharp, or until it is known on which side of `enough` the ratio lies.
 */
export function certifiedRatio(nodes: Float64Array, degree: number, enough?: number): number {
  const normals = normalsAtNodes(nodes, degree)
  return boundedRatio(normals, gllToBernsteinPatch(normals, 2 * degree - 1, 3), 2 * degree, 2, enough)
}

/** The same for a hexahedron, from its signed Jacobian at size³ GLL nodes that determine it. */
export function certifiedVolumeRatio(jacobians: Float64Array, size: number, enough?: number): number {
  let coefficients = jacobians
  for (let axis = 0; axis < 3; axis++) coefficients = rotated(gllToBernstein(coefficients, size * size), size, 1)
  return boundedRatio(jacobians, coefficients, size, 3, enough)
}

/** A patch has a vector at each of its size² places, and a hexahedron a number at each of size³. */
function boundedRatio(
  values: Float64Array,
  whole: Float64Array,
  size: number,
  dimension: 2 | 3,
  enough?: number,
): number {
  const [width, bounded] = dimension === 2 ? [3, cellOf] : [1, volumeCellOf]
  let [least, largest] = [Infinity, 0]
  const reach = (from: Float64Array, at: number): void => {
    const jacobian = width === 1 ? from[at] : Math.sqrt(from[at] ** 2 + from[at + 1] ** 2 + from[at + 2] ** 2)
    least = Math.min(least, jacobian)
    largest = Math.max(largest, jacobian)
  }
  for (let at = 0; at < values.length; at += width) reach(values, at)
  const corners = cornerPlaces(size - 1, dimension)
  const cells = [bounded(whole)]
  for (let splits = 0; ; splits++) {
    const lowest = cells.reduce((a, b) => (b.low < a.low ? b : a))
    const highest = cells.reduce((a, b) => (b.high > a.high ? b : a))
    const bound = lowest.low > 0 ? lowest.low / highest.high : 0
    const isDecided = enough !== undefined && (bound >= enough || least < enough * largest)
    const isSharp = enough === undefined && bound >= ((1 - SLACK) * least) / largest
    if (isDecided || isSharp || !(least > 1e-10 * largest) || splits === MOST_SPLITS[dimension]) return bound
    const cell = lowest.low / least < largest / highest.high ? lowest : highest
    let parts = [cell.coefficients]
    for (let axis = 0; axis < dimension; axis++) {
      parts = parts.flatMap((part) => splitBernstein(axis ? rotated(part, size, width) : part, 0.5, part.length / size))
    }
    for (const part of parts) for (const corner of corners) reach(part, width * corner)
    cells.splice(cells.indexOf(cell), 1, ...parts.map(bounded))
  }
}

/** The coefficients with their first axis last. The bounds do not depend on the order of the axes. */
function rotated(coefficients: Float64Array, size: number, width: number): Float64Array {
  const result = new Float64Array(coefficients.length)
  const rest = coefficients.length / (size * width)
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < rest; j++) {
      for (let k = 0; k < width; k++) result[width * (j * size + i) + k] = coefficients[width * (i * rest + j) + k]
    }
  }
  return result
}

function volumeCellOf(coefficients: Float64Array): Cell {
  let [low, high] = [Infinity, -Infinity]
  for (let at = 0; at < coefficients.length; at++) {
    low = Math.min(low, coefficients[at])
    high = Math.max(high, coefficients[at])
  }
  return { coefficients, low, high }
}

function cellOf(c: Float64Array): Cell {
  let [x, y, z, high, low] = [0, 0, 0, 0, Infinity]
  for (let at = 0; at < c.length; at += 3) {
    x += c[at]
    y += c[at + 1]
    z += c[at + 2]
    high = Math.max(high, c[at] * c[at] + c[at + 1] * c[at + 1] + c[at + 2] * c[at + 2])
  }
  for (let at = 0; at < c.length; at += 3) low = Math.min(low, c[at] * x + c[at + 1] * y + c[at + 2] * z)
  return { coefficients: c, low: low / (Math.hypot(x, y, z) || 1), high: Math.sqrt(high) }
}

/** pu × pv at the GLL nodes of degree 2N − 1, which determine it. */
function normalsAtNodes(nodes: Float64Array, degree: number): Float64Array {
  const size = degree + 1
  const basis = gllBasis(degree)
  const points = gllBasis(2 * degree - 1).nodes
  const values = Array.from(points, (x) => {
    const row = new Float64Array(size)
    basis.values(x, row)
    return row
  })
  const slopes = values.map((row) =>
    row.map((_, j) => row.reduce((sum, value, i) => sum + value * basis.differentiation[i * size + j], 0)),
  )
  const combine = (weights: Float64Array, field: Float64Array): Float64Array => {
    const sum = new Float64Array(field.length / size)
    for (let i = 0; i < size; i++) for (let k = 0; k < sum.length; k++) sum[k] += weights[i] * field[i * sum.length + k]
    return sum
  }
  const offsets = nodes.map((value, at) => value - nodes[at % 3])
  const normals = new Float64Array(3 * points.length ** 2)
  for (let p = 0; p < points.length; p++) {
    const [line, lineSlope] = [combine(values[p], offsets), combine(slopes[p], offsets)]
    for (let q = 0; q < points.length; q++) {
      normals.set(cross(combine(values[q], lineSlope), combine(slopes[q], line)), 3 * (p * points.length + q))
    }
  }
  return normals
}
