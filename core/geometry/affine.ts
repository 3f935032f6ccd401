import { cross, dot, type Vector } from './vector.ts'

/** An affine map as three rows of four numbers: x′ = m[0]·x + m[1]·y + m[2]·z + m[3], and so on. */
export type Affine = number[]

export const identity: Readonly<Affine> = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]

/** The map that takes the coordinate axes to these, and the origin to `origin`. */
export function frame(x: Vector, y: Vector, z: Vector, origin: Vector): Affine {
  return [0, 1, 2].flatMap((row) => [x[row], y[row], z[row], origin[row]])
}

/** First `inner`, then `outer`. */
export function compose(outer: Readonly<Affine>, inner: Readonly<Affine>): Affine {
  return identity.map((_, index) => {
    const row = index - (index % 4)
    const column = index % 4
    const linear = outer[row] * inner[column] + outer[row + 1] * inner[4 + column] + outer[row + 2] * inner[8 + column]
    return column === 3 ? linear + outer[index] : linear
  })
}

export function determinantOf(m: Readonly<Affine>): number {
  return dot(m.slice(0, 3), cross(m.slice(4, 7), m.slice(8, 11)))
}

/** Maps a flat list in place. Its first `pointCount` triples are points; the rest are vectors, which do not move. */
export function mapInPlace(m: Readonly<Affine>, flat: Float64Array, pointCount = flat.length / 3): Float64Array {
  for (let at = 0; at < flat.length; at += 3) {
    const x = flat[at]
    const y = flat[at + 1]
    const z = flat[at + 2]
    const w = at < 3 * pointCount ? 1 : 0
    flat[at] = m[0] * x + m[1] * y + m[2] * z + m[3] * w
    flat[at + 1] = m[4] * x + m[5] * y + m[6] * z + m[7] * w
    flat[at + 2] = m[8] * x + m[9] * y + m[10] * z + m[11] * w
  }
  return flat
}

export const mapPoints = (m: Readonly<Affine>, points: Float64Array): Float64Array => mapInPlace(m, points.slice())
export const mapVectors = (m: Readonly<Affine>, vectors: Float64Array): Float64Array =>
  mapInPlace(m, vectors.slice(), 0)
