import { polyline } from '../../geometry/bspline.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { withoutRepeats } from '../repeats.ts'

/** Runs of vertices as polylines. A run that starts where the one before it ended goes on from it, unless that closed. */
export function polylinesThrough(positions: Float64Array, runs: ArrayLike<number>[]): BSpline[] {
  const isSame = (a: number, b: number): boolean =>
    [0, 1, 2].every((axis) => positions[3 * a + axis] === positions[3 * b + axis])
  const chains: number[][] = []
  for (const run of runs) {
    const last = chains.at(-1) ?? []
    const end = last[last.length - 1]
    if (last.length === 0 || !isSame(end, run[0]) || isSame(end, last[0])) chains.push(Array.from(run))
    else for (let at = 1; at < run.length; at++) last.push(run[at])
  }
  return chains.flatMap((chain) => {
    const given = new Float64Array(3 * chain.length).map((_, at) => positions[3 * chain[Math.floor(at / 3)] + (at % 3)])
    const { points } = withoutRepeats({ points: given })
    const closed = points.length > 9 && isSame(chain[0], chain[chain.length - 1])
    return points.length > 3 ? [polyline(closed ? points.subarray(0, -3) : points, closed)] : []
  })
}
