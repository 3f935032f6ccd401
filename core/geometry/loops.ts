/** Closed loops among pieces whose ends branch, as where a stub or a construction line meets an outline. */
import { BoxTree } from '../numeric/box-tree.ts'
import { boundsOfPoints, diagonalOf } from './bounds.ts'
import type { Ends } from './chains.ts'
import { distance, dot, vectorAt } from './vector.ts'

/** The nearest end within `reach` of each end that is asked about, among those that `counts`; -1 for none. */
export function nearestEnds(
  points: Float64Array,
): (end: number, reach: number, counts: (other: number) => boolean) => number {
  const tree = new BoxTree(points, { points: true })
  return (end, reach, counts) => {
    const point = vectorAt(points, end)
    let [nearest, square] = [-1, Math.max(reach * reach, Number.MIN_VALUE)]
    const visit = (other: number): number => {
      const gap = distance(point, vectorAt(points, other)) ** 2
      if (other !== end && gap < square && counts(other)) [nearest, square] = [other, gap]
      return square
    }
    tree.nearest(...point, square, visit, end)
    return nearest
  }
}

/** For each of the given ends, all of them that meet it: its partner, its equals, or for a free end the nearest. */
function junctionsOf(
  points: Float64Array,
  ends: number[],
  partners: Int32Array,
  [coincident, gap]: [number, number],
): Map<number, number[]> {
  const junctions = new Map(ends.map((end) => [end, [end]]))
  const unite = (a: number, b: number): boolean => {
    const [one, other] = [junctions.get(a), junctions.get(b)]
    if (!one || !other || one === other) return false
    const [larger, smaller] = one.length < other.length ? [other, one] : [one, other]
    for (const end of smaller) junctions.set(end, (larger.push(end), larger))
    return true
  }
  const nearest = nearestEnds(points)
  for (const end of ends) {
    const isOther = (other: number): boolean => junctions.has(other) && junctions.get(other) !== junctions.get(end)
    if (partners[end] >= 0) unite(end, partners[end])
    else
      unite(
        end,
        nearest(end, gap, (other) => other >> 1 !== end >> 1 && isOther(other)),
      )
    while (unite(end, nearest(end, coincident, isOther)));
  }
  return junctions
}

/**
 * Loops among the given pieces, each as the ends by which it enters them. A walk takes the straightest way on, backs
 * out of dead ends, and gives up a loop whenever it meets its own track. No loop is left among the other pieces.
 */
export function loopsAmong(
  { points, directions, mayClose }: Ends,
  pieces: number[],
  partners: Int32Array,
  reaches: [coincident: number, gap: number],
): number[][] {
  const junctions = junctionsOf(
    points,
    pieces.flatMap((piece) => [2 * piece, 2 * piece + 1]),
    partners,
    reaches,
  )
  const walked = new Set<number>()
  const loops: number[][] = []
  for (const piece of pieces) {
    const track: number[] = []
    let here = junctions.get(2 * piece) as number[]
    const steps = new Map([[here, 0]])
    for (;;) {
      const heading = track.length > 0 ? vectorAt(directions, track[track.length - 1] ^ 1) : [0, 0, 0]
      const turnTo = (end: number): number => dot(heading, vectorAt(directions, end))
      const ways = here.filter((end) => !walked.has(end >> 1))
      if (ways.length === 0) {
        if (track.length === 0) break
        steps.delete(here)
        here = junctions.get(track.pop() as number) as number[]
        continue
      }
      const way = ways.reduce((best, end) => (turnTo(end) < turnTo(best) ? end : best))
      walked.add(way >> 1)
      track.push(way)
      here = junctions.get(way ^ 1) as number[]
      if (!steps.has(here)) steps.set(here, track.length)
      const loop = track.splice(steps.get(here) as number)
      for (const end of loop.slice(1)) steps.delete(junctions.get(end) as number[])
      const size = diagonalOf(boundsOfPoints(loop.flatMap((end) => vectorAt(points, end))))
      if (size > 2 * reaches[1] || loop.some((end) => mayClose[end >> 1])) loops.push(loop)
    }
  }
  return loops
}
