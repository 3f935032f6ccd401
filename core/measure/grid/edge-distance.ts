import type { Region, Surface } from '../../geometry/surface.ts'
import { findFoot, Foot } from '../surface-foot.ts'

/**
 * The largest distance from the edge between two vertices to a region of the surface, with the sign of the side that
 * it lies on. A region without width stands for a curve: the boundary, or a crease.
 */
export type EdgeGap = (from: number, to: number, region: Region) => number

const SHARES = [0.08, 0.21, 0.35, 0.65, 0.79, 0.92]

/** `points` has three numbers for each vertex, and `parameters` two. On a kinked surface the middle tells too little. */
export function edgeGapOn(
  surface: Surface,
  points: ArrayLike<number>,
  parameters: ArrayLike<number>,
  isKinked = false,
): EdgeGap {
  const foot = new Foot()
  const { jet } = foot
  const probe = new Float64Array(3)
  /** The component of a vector along fu × fv at the foot, not normalised. */
  const alongNormal = (x: number, y: number, z: number): number =>
    x * (jet[4] * jet[8] - jet[5] * jet[7]) +
    y * (jet[5] * jet[6] - jet[3] * jet[8]) +
    z * (jet[3] * jet[7] - jet[4] * jet[6])
  const gapAt = (share: number, from: number, to: number, region: Region): number => {
    for (let axis = 0; axis < 3; axis++) {
      probe[axis] = points[3 * from + axis] + share * (points[3 * to + axis] - points[3 * from + axis])
    }
    const u = parameters[2 * from] + share * (parameters[2 * to] - parameters[2 * from])
    const v = parameters[2 * from + 1] + share * (parameters[2 * to + 1] - parameters[2 * from + 1])
    return findFoot(surface, probe, u, v, region, foot, 5e-3).distance
  }
  return (from, to, region) => {
    const middle = gapAt(0.5, from, to, region)
    const sign = alongNormal(probe[0] - jet[0], probe[1] - jet[1], probe[2] - jet[2]) < 0 ? -1 : 1
    // The gap's slope at the middle gives the odd part, c·t(1 − t)(1 − 2t), that moves its peak aside.
    const x = points[3 * to] - points[3 * from]
    const y = points[3 * to + 1] - points[3 * from + 1]
    const z = points[3 * to + 2] - points[3 * from + 2]
    const along = region[0][0] === region[0][1] ? 6 : region[1][0] === region[1][1] ? 3 : 0
    let slope: number
    if (along) {
      const [tx, ty, tz] = [jet[along], jet[along + 1], jet[along + 2]]
      slope = Math.hypot(y * tz - z * ty, z * tx - x * tz, x * ty - y * tx) / (Math.hypot(tx, ty, tz) || Infinity)
    } else {
      const area = Math.sqrt(alongNormal(1, 0, 0) ** 2 + alongNormal(0, 1, 0) ** 2 + alongNormal(0, 0, 1) ** 2)
      slope = Math.abs(alongNormal(x, y, z)) / (area || Infinity)
    }
    if (slope <= middle && !isKinked) return sign * Math.sqrt(middle * middle + (slope * slope) / 8)
    let largest = middle
    for (const share of SHARES) largest = Math.max(largest, gapAt(share, from, to, region))
    return sign * 1.03 * largest
  }
}
