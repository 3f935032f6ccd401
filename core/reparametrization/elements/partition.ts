/** Cuts a curve into elements of one degree that meet a tolerance, each as long as can be found. */
import { spanIndex, type Curve } from '../../geometry/curve.ts'
import type { Task } from '../../task/task.ts'
import { isAtRounding, isOptimising, quickElement, type SpectralMethod } from './degree-climb.ts'
import type { Element } from './element.ts'
import { NoChord } from './placements.ts'
import { stretchOf } from './stretch.ts'

export interface Request {
  curve: Curve
  method: SpectralMethod
  /** Ascending parameters at which elements must end, both ends of the curve among them. */
  cuts: number[]
  tolerance: number
}

export const meets = (element: Element, tolerance: number): boolean =>
  element.error <= tolerance || isAtRounding(element, 12)

/** Gives what `build` does, or undefined if the chord method has no answer there. */
export function unlessNoChord<T>(build: () => T): T | undefined {
  try {
    return build()
  } catch (error) {
    if (error instanceof NoChord) return undefined
    throw error
  }
}

/** The corner, or else the break, nearest to `t` that lies between two bounds: elements do best to end there. */
function snapped({ corners, breaks }: Curve, t: number, low: number, high: number): number {
  for (const joints of [corners, breaks]) {
    const span = spanIndex(joints, t)
    const near = [joints[span], joints[span + 1]].filter((joint) => joint > low && joint < high)
    if (near.length > 0) return near.reduce((a, b) => (Math.abs(b - t) < Math.abs(a - t) ? b : a))
  }
  return t
}

const widthOf = ({ stretch }: Element): number => stretch.curve.end - stretch.curve.start

/** By what to multiply an element's width to just meet the tolerance, if its error is a power of that width. */
function growthFor({ method, tolerance }: Request, element: Element, earlier?: Element): number {
  const fullOrder = isOptimising(method) ? 1.5 * element.degree + 0.5 : element.degree + 1
  const seen = earlier && Math.log(element.error / earlier.error) / Math.log(widthOf(element) / widthOf(earlier))
  const order = Math.min(fullOrder, Math.max(1, seen || fullOrder))
  const growth = Math.min(4, Math.max(0.2, ((0.8 * tolerance) / element.error) ** (1 / order)))
  // A trial that is far out obeys no such law, so the step back is a long one.
  return growth < 0.9 && element.error > 0.03 * element.stretch.size ? Math.min(0.5, growth) : growth
}

/** The search for an element's end: it lies past `reached`, and before `failed` if any trial has. */
interface Bracket {
  from: number
  reached: number
  failed?: number
  limit: number
}

/** The next end to try: near `wanted`, and well inside the bracket. */
function nextEnd(curve: Curve, { from, reached, failed, limit }: Bracket, wanted: number): number {
  if (failed === undefined) {
    const slack = Math.min(0.1 * (wanted - from), (wanted - reached) / 2)
    return wanted + slack >= limit ? limit : snapped(curve, wanted, wanted - slack, wanted + slack)
  }
  const margin = (reached > from ? 0.2 : 0.03) * (failed - reached)
  const end = Math.min(failed - margin, Math.max(reached + margin, wanted))
  const slack = 0.1 * (end - from)
  return snapped(curve, end, Math.max(reached, end - slack), Math.min(failed, end + slack))
}

/** The longest element from `from` toward `limit`, to a few per cent. */
function longestElement(request: Request, degree: number, from: number, limit: number, previous?: Element): Element {
  const { curve, method, tolerance } = request
  const narrowest = 1e3 * Number.EPSILON * Math.max(Math.abs(from), 1e-30 * (limit - from))
  const bracket: Bracket = { from, reached: from, limit }
  const trial = (to: number, like?: Element): Element =>
    quickElement(method, stretchOf(curve, from, to), degree, like && like.error < 1e3 * tolerance ? like : undefined)
  let to = previous && from + 1.15 * widthOf(previous) < limit ? from + widthOf(previous) : limit
  let best: Element | undefined
  let last: Element | undefined
  for (let attempt = 0; attempt < 200; attempt++) {
    const element: Element | undefined = unlessNoChord(() => trial(to, last ?? previous))
    const growth = element ? growthFor(request, element, last) : 0.5
    if (element && (meets(element, tolerance) || to - from <= narrowest)) {
      if (to === limit || growth < 1.02) return element
      best = element
      bracket.reached = to
    } else bracket.failed = to
    if (best && (bracket.failed ?? Infinity) - bracket.reached < 0.04 * widthOf(best)) break
    to = nextEnd(curve, bracket, from + (to - from) * growth)
    last = element
  }
  // Only the chord method can be left with nothing, and this repeats its refusal.
  return best ?? trial(bracket.failed ?? limit)
}

/** The elements of this degree, or undefined as soon as it is plain that they are more than `most`. */
export function layOut(request: Request, degree: number, most: number, task: Task): Element[] | undefined {
  const { curve, cuts } = request
  const elements: Element[] = []
  for (let index = 1; index < cuts.length; index++) {
    let previous: Element | undefined
    for (let from = cuts[index - 1]; from < cuts[index]; from = previous.stretch.curve.end) {
      const done = (from - curve.start) / (curve.end - curve.start)
      const isHopeless = elements.length >= 1000 && elements.length > 10 * most * done
      if (elements.length + cuts.length - index > most || isHopeless) return undefined
      task.progress(done, `Degree ${degree}, element ${elements.length + 1}`)
      previous = longestElement(request, degree, from, cuts[index], previous)
      elements.push(previous)
    }
  }
  return elements
}
