import { countsOf, netRows } from '../geometry/control-net.ts'
import type { BSplineSurface } from '../geometry/shapes.ts'
import { directions } from '../geometry/surface.ts'
import { continuousParts, splineFault } from './spline-check.ts'

/** Why the numbers of a file are no B-spline surface, if they are not. `counts` are its control points each way. */
export function netFault(shape: BSplineSurface, counts = countsOf(shape)): string | undefined {
  const { degrees, knots, controlPoints, weights } = shape
  const total = controlPoints.length / 3
  if (total !== counts[0] * counts[1] || counts.some((count) => count < 1))
    return `its knots ask for ${counts.join(' by ')} control points, and it has ${total}`
  if (weights && weights.length !== total) return `it has ${total} control points and ${weights.length} weights`
  for (const along of directions) {
    const fault = splineFault({
      degree: degrees[along],
      knots: knots[along],
      controlPoints: new Float64Array(3 * counts[along]),
    })
    if (fault) return `along ${'uv'[along]}, ${fault}`
  }
  const fault = weights && netRows(shape, 0).map(splineFault).find(Boolean)
  if (fault) return fault
  const torn = directions.find((along) => {
    const mayJump = knots[along].slice(1, -1).some((knot, at, inner) => knot === inner[at + degrees[along]])
    return mayJump && netRows(shape, along).some((row) => continuousParts(row).length > 1)
  })
  return torn === undefined ? undefined : `along ${'uv'[torn]}, it jumps at a repeated knot`
}
