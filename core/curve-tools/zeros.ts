import { dot, norm, normalize, subtract, type Vector } from '../geometry/vector.ts'
import { findMinimum, findRoot } from '../numeric/roots.ts'

const STEPS = 8

/**
 * Where a moving point comes within `gap` of a target, given the vector from the target to it. The stretch must be short
 * enough for a few samples to see. A crossing shows as a reversal of that vector, and a touch as a minimum of its
 * length. Of a stretch that stays within the gap, the ends are given.
 */
export function zerosOf(away: (t: number) => Vector, from: number, to: number, gap: number): number[] {
  const places = Array.from({ length: STEPS + 1 }, (_, at) => (at === STEPS ? to : from + ((to - from) * at) / STEPS))
  const vectors = places.map(away)
  const lengths = vectors.map(norm)
  if (lengths.every((length) => length <= gap)) return [from, to]
  const zeros = places.filter((_, at) => lengths[at] <= gap)
  const along = (direction: Vector) => (t: number) => dot(away(t), direction)
  for (let at = 0; at <= STEPS; at++) {
    if (lengths[at] <= gap) continue
    const [before, after] = [Math.max(0, at - 1), Math.min(STEPS, at + 1)]
    const reverses = (other: number): boolean => lengths[other] > gap && dot(vectors[at], vectors[other]) < 0
    if (reverses(after))
      zeros.push(findRoot(along(normalize(subtract(vectors[at], vectors[after]))), places[at], places[after]))
    if (reverses(before) || reverses(after) || lengths[at] > Math.min(lengths[before], lengths[after])) continue
    // Between samples, a parabola or a V sinks by less than it rises to the higher neighbour.
    if (2 * lengths[at] - Math.max(lengths[before], lengths[after]) > gap) continue
    const height = along(normalize(vectors[at]))
    const { x, value } = findMinimum(height, places[before], places[after])
    if (value >= -gap) zeros.push(x)
    else zeros.push(findRoot(height, places[before], x), findRoot(height, x, places[after]))
  }
  return zeros.filter((t) => norm(away(t)) <= gap)
}

/** Orders contacts along a curve, and keeps the best of each cluster, or the two ends of one that is a long overlap. */
export function distinctContacts<Contact extends { s: number; miss: number; overlap?: boolean }>(
  contacts: Contact[],
  closed: boolean,
  areOne: (a: Contact, b: Contact) => boolean,
  isLong: (run: Contact[]) => boolean,
): Contact[] {
  const runs: Contact[][] = []
  for (const contact of contacts.sort((a, b) => a.s - b.s)) {
    // Where several branches meet, their contacts come mixed.
    const run = runs.slice(-4).findLast((each) => areOne(each[each.length - 1], contact))
    if (run) run.push(contact)
    else runs.push([contact])
  }
  const wraps = closed && runs.length > 1 && areOne(contacts[contacts.length - 1], contacts[0])
  if (wraps) runs[0] = [...(runs.pop() as Contact[]), ...runs[0]]
  return runs.flatMap((run) =>
    run.length > 1 && isLong(run)
      ? [run[0], run[run.length - 1]].map((end) => ({ ...end, overlap: true }))
      : [run.reduce((best, each) => (each.miss < best.miss ? each : best))],
  )
}
