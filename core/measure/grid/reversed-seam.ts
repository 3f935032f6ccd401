/** Seams that join an edge to the opposite one back to front, as on a Möbius band. */
import { spanIndex } from '../../geometry/curve.ts'
import { surfacePoint, type Direction, type Surface } from '../../geometry/surface.ts'
import { distance, type Vector } from '../../geometry/vector.ts'
import { equidistribute } from './spacing.ts'

/** Whether the two edges that run in this direction are one curve, traced opposite ways. */
export function hasReversedSeam(surface: Surface, along: Direction): boolean {
  const [start, end] = surface.range[along]
  const pointOn = (edge: number, share: number): Vector => {
    const [t, held] = [start + share * (end - start), surface.range[1 - along][edge]]
    return along ? surfacePoint(surface, held, t) : surfacePoint(surface, t, held)
  }
  const reach = distance(pointOn(0, 0.13), pointOn(0, 0.58))
  return [0.13, 0.37, 0.58, 0.91].every((share) => distance(pointOn(0, share), pointOn(1, 1 - share)) < 1e-7 * reach)
}

/** Lines that are their own mirror image and nowhere coarser than these, so that both edges get the same vertices. */
export function symmetric(line: number[], limits: number[]): number[] {
  const [start, end] = [line[0], line[line.length - 1]]
  const withImages = (list: number[], exact: number[]): number[] => {
    const isNew = (t: number): boolean => {
      const span = spanIndex(exact, t)
      return Math.min(t - exact[span], exact[span + 1] - t) > 1e-12 * (end - start)
    }
    return [...new Set([...exact, ...list.map((t) => start + end - t).filter(isNew)])].sort((a, b) => a - b)
  }
  const bothLimits = withImages(limits, limits)
  const both = withImages(
    line,
    [...new Set([...line, ...bothLimits])].sort((a, b) => a - b),
  )
  const widthAt = (t: number): number => line[spanIndex(line, t) + 1] - line[spanIndex(line, t)]
  const demand = both.slice(1).map((to, span) => {
    const middle = (both[span] + to) / 2
    return (to - both[span]) / Math.min(widthAt(middle), widthAt(start + end - middle))
  })
  return equidistribute(both, demand, bothLimits)
}
