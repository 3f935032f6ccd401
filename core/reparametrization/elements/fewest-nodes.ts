/** The degree and the cuts that meet a tolerance with the fewest nodes. All elements have one degree. */
import { partOf, type Task } from '../../task/task.ts'
import type { Element } from './element.ts'
import { ladderOf } from './degree-climb.ts'
import { layOut, meets, unlessNoChord, type Request } from './partition.ts'
import { stretchOf } from './stretch.ts'

/** The highest degree that is chosen for the user: CAD kernels take no more. */
const HIGHEST = 25
const START = 8
const UPWARD = [12, 16, 20, 24]
const DOWNWARD = [6, 4, 3, 2, 1]
/** With so few nodes, one element more or less decides, so each count is tried at the highest degree that would save one. */
const FEW_NODES = 64

const nodesOf = (elements?: Element[]): number => (elements ? elements.length * elements[0].degree : Infinity)

/** One element between neighbouring cuts, at the lowest degree that serves, unless the errors fall too slowly. */
function unsplit({ curve, method, cuts, tolerance }: Request, task: Task<Element[]>): Element[] | undefined {
  const ladders = cuts.slice(1).map((to, index) => ladderOf(method, stretchOf(curve, cuts[index], to)))
  const errors = [Infinity]
  let hardest = 0
  for (let degree = 1; degree <= HIGHEST; degree++) {
    task.progress(degree / HIGHEST, `Degree ${degree}`)
    // While the hardest stretch fails, the others need not climb.
    const leader = ladders[hardest](degree)
    if (!meets(leader, tolerance)) {
      if (ladders.length === 1) task.preview(() => [leader])
      errors[degree] = leader.error
      const rate = (leader.error / errors[degree - 4]) ** (1 / 4)
      if (degree >= 10 && leader.error * rate ** (2 * (HIGHEST - degree)) > tolerance) return undefined
      continue
    }
    const elements = ladders.map((ladder) => ladder(degree))
    if (elements.every((element) => meets(element, tolerance))) return elements
    task.preview(() => elements)
    hardest = elements.reduce((worst, { error }, index) => (error > elements[worst].error ? index : worst), 0)
    errors.length = 0
  }
  return undefined
}

/** Undefined if more than `most` elements are needed. */
export function fewestNodes(request: Request, most: number, task: Task<Element[]>): Element[] | undefined {
  const stretches = request.cuts.length - 1
  let best = unlessNoChord(() => unsplit(request, partOf(task, 0, 0.3)))
  const tried = new Set<number>()
  /** Whether this degree saves enough nodes to go on in its direction. */
  const improves = (degree: number): boolean => {
    const before = nodesOf(best)
    const budget = Math.min(most, Math.floor((before - 1) / degree))
    if (budget <= stretches || tried.has(degree)) return false
    const part = partOf(task, 1 - 0.7 * 0.75 ** tried.size, 1 - 0.7 * 0.75 ** (tried.size + 1))
    tried.add(degree)
    const elements = layOut(request, degree, budget, part)
    if (!elements) return false
    best = elements
    task.preview(() => elements)
    return nodesOf(best) < 0.96 * before
  }
  improves(START)
  if (!best || best[0].degree >= START) UPWARD.every((degree) => improves(degree) || !best)
  // Low degrees are cheap to try, and win on polygons and on noise.
  if (best && best[0].degree <= 12) DOWNWARD.forEach(improves)
  else DOWNWARD.every(improves)
  for (let count = stretches + 1; count < nodesOf(best) && nodesOf(best) <= FEW_NODES;) {
    const before = nodesOf(best)
    improves(Math.min(HIGHEST, Math.floor((before - 1) / count)))
    if (nodesOf(best) === before) count++
  }
  return best
}
