/**
 * The gaps of a fine grid's edges, from the derivatives at their ends alone. Along an edge the surface is its cubic
 * Hermite interpolant but for a term of fourth order, so no point between the ends need be evaluated or projected.
 */

/** Numbers kept for each point: its jet, then its unit normal, which is zero where it has none. */
export const POINT_SIZE = 21

/** The cosine of the most that the normal may turn along an edge, and the share by which its parameter may be uneven. */
const LEAST_COSINE = Math.cos(0.1)
const MOST_SLIDE = 0.02
/** The most by which the second derivatives may disagree with the first, as a share of the gap or the floor. */
const MOST_DOUBT = 0.02

/**
 * The signed gap at the middle of the edge between two points, as `edgeGapOn` gives it, or NaN where the edge is too
 * long or too rough for that. (du, dv) leads from the one to the other. Gaps under `floor` need not be known well.
 */
export function fineGap(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  du: number,
  dv: number,
  floor: number,
): number {
  // prettier-ignore
  let cosine = 0, even = 0, odd = 0, bend = 0, slide = 0, square = 0
  for (let axis = 0; axis < 3; axis++, i++, j++) {
    const normal = (a[i + 18] + b[j + 18]) / 2
    const first = du * a[i + 3] + dv * a[i + 6]
    const last = du * b[j + 3] + dv * b[j + 6]
    const chord = b[j] - a[i]
    cosine += a[i + 18] * b[j + 18]
    even += normal * (last - first)
    odd += normal * (1.5 * chord - (first + last) / 4)
    bend +=
      normal *
      (du * du * (a[i + 9] + b[j + 9]) + 2 * du * dv * (a[i + 12] + b[j + 12]) + dv * dv * (a[i + 15] + b[j + 15]))
    slide += (last - first) * (last - first)
    square += chord * chord
  }
  const doubt = Math.max(Math.abs(even - bend / 2), 2 * Math.abs(odd)) / 8
  const gap = even / 8
  const isFine =
    cosine > LEAST_COSINE &&
    slide < 64 * MOST_SLIDE * MOST_SLIDE * square &&
    doubt < MOST_DOUBT * Math.max(floor, Math.abs(gap))
  // The mean of two unit normals falls short of one by under 0.2%.
  return isFine ? 1.003 * gap : NaN
}
