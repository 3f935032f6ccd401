import { spectralCurve } from '../../geometry/spectral-curve.ts'
import { curveDeviation } from '../../measure/curve-distance.ts'
import { elementThrough, raised, type Element } from './element.ts'
import { classicalNodes } from './placements.ts'

/** Past this share of its stretch's size, an element's feet may not be the nearest points, and its error misleads. */
const CRUDE = 1e-3

function deviationOf({ stretch, degree, nodes }: Element): number {
  const placed = nodes.map((value, at) => value + stretch.origin[at % 3])
  return curveDeviation(stretch.curve, spectralCurve({ type: 'spectral-curve', closed: false, degree, nodes: placed }))
    .distance
}

/**
 * The last of l2's elements at each degree. Where it is crude, the true distance decides between it, those before it
 * and the classical ones, so that l2 is worse than none of them.
 */
export function bestOfClimb(rungs: Element[]): Element {
  const last = rungs[rungs.length - 1]
  const { stretch, degree, error, converged } = last
  if (error <= Math.max(CRUDE * stretch.size, 100 * stretch.rounding)) return last
  const classical = rungs.map((rung) => elementThrough(stretch, classicalNodes(stretch, rung.degree), 10 * error))
  let [best, least] = [last, deviationOf(last)]
  for (const rival of [...rungs.slice(0, -1).reverse(), ...classical.reverse()]) {
    const deviation = rival.error <= 10 * error ? deviationOf(rival) : Infinity
    if (deviation < (1 - 1e-9) * least) [best, least] = [rival, deviation]
  }
  return { ...(best.degree < degree ? raised(best, degree) : best), converged }
}
