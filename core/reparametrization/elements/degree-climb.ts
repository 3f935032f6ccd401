/** An element of any method at any degree. The optimising methods climb to it, as in the paper's section 2.7. */
import { seededRandom } from '../../numeric/random.ts'
import { elementThrough, raised, type Element } from './element.ts'
import { byArcLength, byChord, byParameter, classicalNodes, placeNodes } from './placements.ts'
import { search, type Effort, type Objective } from './search.ts'
import { borrowed, shaken } from './starts.ts'
import type { Stretch } from './stretch.ts'

const placements = { classical: byParameter, chord: byChord, 'arc-length': byArcLength }

export type SpectralMethod = keyof typeof placements | Objective

export const isOptimising = (method: SpectralMethod): method is Objective => !Object.hasOwn(placements, method)

/** Gives the element of each degree asked for. The degrees must not fall. */
export type Ladder = (degree: number) => Element

const THOROUGH: Effort = {
  iterations: 7,
  rounds: [
    { leaders: 2, iterations: 12 },
    { leaders: 1, iterations: 150 },
  ],
  releases: 3,
}
const QUICK: Effort = { iterations: 4, rounds: [{ leaders: 1, iterations: 60 }], releases: 0 }
const GUIDING: Effort = { iterations: 5, rounds: [{ leaders: 1, iterations: 20 }], releases: 0 }

export const isAtRounding = ({ error, stretch }: Element, factor = 3): boolean => error <= factor * stretch.rounding

export function ladderOf(method: SpectralMethod, stretch: Stretch): Ladder {
  if (!isOptimising(method)) {
    const placement = placements[method](stretch)
    return (degree) => elementThrough(stretch, placeNodes(stretch, placement, degree))
  }
  const random = seededRandom(1)
  let last = elementThrough(stretch, classicalNodes(stretch, 1))
  let before: Element | undefined
  const isFinished = (): boolean => isAtRounding(last, before && last.error > before.error / 2 ? 12 : 3)
  return (degree) => {
    while (last.degree < degree && !isFinished()) [before, last] = [last, nextRung(method, last, before, random)]
    return last.degree < degree ? { ...raised(last, degree), converged: true } : last
  }
}

function nextRung(objective: Objective, last: Element, before: Element | undefined, random: () => number): Element {
  const { stretch } = last
  const degree = last.degree + 1
  const classical = elementThrough(stretch, classicalNodes(stretch, degree), 1000 * last.error)
  const starts = [
    borrowed(last, stretch, degree),
    shaken(last, degree, 1, random),
    shaken(last, degree, 0.3, random),
    ...(before ? [borrowed(before, stretch, degree)] : []),
    // The identity is no use once the climb has left it far behind.
    ...(before && classical.error < Infinity ? [classical.parameters] : []),
  ]
  // The equations have many roots, and the best lie near the element of least distance.
  const guide = objective === 'l2' ? undefined : search('l2', stretch, [starts[0], starts[2]], GUIDING)
  if (guide) starts[2] = guide.parameters
  let found = search(objective, stretch, starts, THOROUGH) ?? unsolved(stretch, degree)
  if (before && last.error < before.error / 8 && found.error > last.error / 2 && !isAtRounding(found, 12)) {
    // A steep fall that stops short suggests a saddle: the last solution often has a symmetry that the next lacks.
    const nudged = [0.5, 0.1, 0.02].map((strength) => shaken(last, degree, strength, random))
    const other = search(objective, stretch, nudged, THOROUGH)
    if (other && other.error < found.error && (other.converged || !found.converged)) found = other
  }
  if (objective !== 'l2') return found
  const best = classical.error < found.error ? classical : found
  return last.error < best.error ? { ...raised(last, degree), converged: found.converged } : best
}

/** Where the parameter has too few digits to keep the nodes apart, nothing can be searched. */
function unsolved(stretch: Stretch, degree: number): Element {
  return { ...elementThrough(stretch, classicalNodes(stretch, degree)), converged: false }
}

/** An element for a small share of a ladder's work, starting from a like one if there is one. For laying out many. */
export function quickElement(method: SpectralMethod, stretch: Stretch, degree: number, like?: Element): Element {
  if (!isOptimising(method) || degree === 1) return ladderOf(method, stretch)(degree)
  const model = like ?? (degree > 4 ? quickElement(method, stretch, Math.floor(0.75 * degree)) : undefined)
  const starts = [classicalNodes(stretch, degree), ...(model ? [borrowed(model, stretch, degree)] : [])]
  return search(method, stretch, starts, QUICK) ?? unsolved(stretch, degree)
}
