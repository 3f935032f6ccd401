/** Bicubic Bézier patches on [0, 1]², as 48 numbers: x, y, z of point (i, j) start at 3 (4 i + j), with i along u. */
import { gaussRule } from '../../numeric/quadrature.ts'

export type Bicubic = number[] | Float64Array

/** The four cubic Bernstein polynomials, then their derivatives. */
export function cubicBasis(t: number, out: Float64Array): void {
  const s = 1 - t
  out[0] = s * s * s
  out[1] = 3 * s * s * t
  out[2] = 3 * s * t * t
  out[3] = t * t * t
  out[4] = -3 * s * s
  out[5] = 3 * s * (s - 2 * t)
  out[6] = 3 * t * (2 * s - t)
  out[7] = 3 * t * t
}

const [alongU, alongV] = [new Float64Array(8), new Float64Array(8)]

/** Writes f, fu, fv and the unit normal to `out[0..11]`, and returns the length of fu × fv. */
export function bicubicFrame(net: Bicubic, u: number, v: number, out: Float64Array): number {
  cubicBasis(u, alongU)
  cubicBasis(v, alongV)
  for (let axis = 0; axis < 3; axis++) {
    let f = 0
    let fu = 0
    let fv = 0
    for (let i = 0, at = axis; i < 4; i++, at += 12) {
      const a = net[at]
      const b = net[at + 3]
      const c = net[at + 6]
      const d = net[at + 9]
      const value = a * alongV[0] + b * alongV[1] + c * alongV[2] + d * alongV[3]
      f += alongU[i] * value
      fu += alongU[4 + i] * value
      fv += alongU[i] * (a * alongV[4] + b * alongV[5] + c * alongV[6] + d * alongV[7])
    }
    out[axis] = f
    out[3 + axis] = fu
    out[6 + axis] = fv
  }
  const x = out[4] * out[8] - out[5] * out[7]
  const y = out[5] * out[6] - out[3] * out[8]
  const z = out[3] * out[7] - out[4] * out[6]
  const area = Math.sqrt(x * x + y * y + z * z)
  const inverse = 1 / (area || Infinity)
  out[9] = x * inverse
  out[10] = y * inverse
  out[11] = z * inverse
  return area
}

/** The integrals over [0, 1] of the products of the Bernstein cubics, of their derivatives, and of their second ones. */
const grams = [0, 1, 2].map((order) => {
  const gram = new Float64Array(16)
  const { nodes, weights } = gaussRule(4)
  nodes.forEach((node, k) => {
    const t = (node + 1) / 2
    cubicBasis(t, alongU)
    const basis = order < 2 ? alongU.subarray(4 * order) : [6 - 6 * t, 18 * t - 12, 6 - 18 * t, 6 * t]
    gram.forEach((_, at) => (gram[at] += (weights[k] / 2) * basis[at >> 2] * basis[at & 3]))
  })
  return gram
})

/**
 * The matrix of the thin-plate energy ∫ fuu² + 2 fuv² + fvv² on a cell `aspect` times as long in u as in v, for control
 * points that `extraction` (16 rows) turns into Bézier points.
 */
export function bendingMatrix(extraction: Float64Array, aspect = 1): Float64Array {
  const count = extraction.length / 16
  const half = new Float64Array(16 * count)
  for (let a = 0; a < 16; a++) {
    for (let b = 0; b < 16; b++) {
      const u = (a & 12) + (b >> 2)
      const v = 4 * (a & 3) + (b & 3)
      const entry =
        (grams[2][u] * grams[0][v]) / aspect ** 2 +
        2 * grams[1][u] * grams[1][v] +
        grams[0][u] * grams[2][v] * aspect ** 2
      for (let k = 0; k < count; k++) half[a * count + k] += entry * extraction[b * count + k]
    }
  }
  const matrix = new Float64Array(count * count)
  for (let at = 0; at < extraction.length; at++) {
    const j = at % count
    for (let k = 0; k < count && extraction[at] !== 0; k++) matrix[j * count + k] += extraction[at] * half[at - j + k]
  }
  return matrix
}

const GRID = 4
const frame = new Float64Array(12)
const normals = new Float64Array(3 * GRID * GRID)

/**
 * How far a patch is from folding: under 1 it is close, and at 0 there. It is the least of three margins on a grid: the
 * angle between fu and fv, the area element against its mean, and the turn of the normal between neighbours.
 */
export function soundnessOf(net: Bicubic): number {
  let sine = 1
  let cosine = 1
  let least = Infinity
  let total = 0
  for (let i = 0, at = 0; i < GRID; i++) {
    for (let j = 0; j < GRID; j++, at += 3) {
      const area = bicubicFrame(net, i / (GRID - 1), j / (GRID - 1), frame)
      const e = frame[3] * frame[3] + frame[4] * frame[4] + frame[5] * frame[5]
      const g = frame[6] * frame[6] + frame[7] * frame[7] + frame[8] * frame[8]
      sine = Math.min(sine, area / (Math.sqrt(e * g) || Infinity))
      least = Math.min(least, area)
      total += area
      const x = (normals[at] = frame[9])
      const y = (normals[at + 1] = frame[10])
      const z = (normals[at + 2] = frame[11])
      const before = at - 3 * GRID
      if (j > 0) cosine = Math.min(cosine, x * normals[at - 3] + y * normals[at - 2] + z * normals[at - 1])
      if (i > 0) cosine = Math.min(cosine, x * normals[before] + y * normals[before + 1] + z * normals[before + 2])
    }
  }
  return Math.min(sine / 0.2, (least * GRID * GRID) / (0.1 * total || Infinity), cosine / 0.35)
}

/** The halves of a patch before and after u = ½, each with u and v exchanged. */
function halves(net: Bicubic): Bicubic[] {
  const [low, high] = [new Array<number>(48).fill(0), new Array<number>(48).fill(0)]
  for (let at = 0; at < 12; at++) {
    const [a, b, c, d] = [net[at], net[at + 12], net[at + 24], net[at + 36]]
    const to = 4 * at - 3 * (at % 3)
    low[to] = a
    low[to + 3] = (a + b) / 2
    low[to + 6] = (a + 2 * b + c) / 4
    low[to + 9] = high[to] = (a + 3 * b + 3 * c + d) / 8
    high[to + 3] = (b + 2 * c + d) / 4
    high[to + 6] = (c + d) / 2
    high[to + 9] = d
  }
  return [low, high]
}

/** The quarters of a patch; that of (u, v) ≥ (i, j) / 2 is at 2 i + j. */
export const quarters = (net: Bicubic): Bicubic[] => halves(net).flatMap(halves)

/**
 * Proves that fu × fv vanishes nowhere. It is a positive combination of the cross products of the net's differences, so
 * it is enough that all of them lean one way, on the patch or on each of its quarters.
 */
export function isUnfolded(net: Bicubic, depth = 6): boolean {
  bicubicFrame(net, 0.5, 0.5, frame)
  let leans = true
  for (let a = 0; a < 36 && leans; a += 3) {
    const ux = net[a + 12] - net[a]
    const uy = net[a + 13] - net[a + 1]
    const uz = net[a + 14] - net[a + 2]
    const x = frame[10] * uz - frame[11] * uy
    const y = frame[11] * ux - frame[9] * uz
    const z = frame[9] * uy - frame[10] * ux
    for (let b = 0; b < 45 && leans; b += b % 12 === 6 ? 6 : 3)
      leans = x * (net[b + 3] - net[b]) + y * (net[b + 4] - net[b + 1]) + z * (net[b + 5] - net[b + 2]) > 0
  }
  return leans || (depth > 0 && quarters(net).every((quarter) => isUnfolded(quarter, depth - 1)))
}
