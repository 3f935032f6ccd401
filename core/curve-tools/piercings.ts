import { pointAt, spanIndex, type Curve } from '../geometry/curve.ts'
import { distance, norm, subtract, type Vector } from '../geometry/vector.ts'
import { chordOf, piecesOf } from '../measure/curve-pieces.ts'
import type { Locate } from '../measure/farthest/target.ts'
import { findRoot } from '../numeric/roots.ts'
import { parameterBetween, type Crossing } from './crossings.ts'
import { distinctContacts, zerosOf } from './zeros.ts'

export type Piercing = Pick<Crossing, 's' | 'point' | 'miss' | 'overlap'>

/** A surface or mesh, as its nearest points and the diagonal of its box. */
export interface Sheet {
  locate: Locate
  size: number
}

/**
 * Where a curve comes within `gap` of a surface or mesh. A stretch is ruled out if its ends are farther from the sheet
 * than it is long, and is otherwise halved until it is a hundredth of the smaller of the two.
 */
export function piercingsOf(curve: Curve, { locate, size }: Sheet, gap: number): Piercing[] {
  const pieces = piecesOf(curve)
  const shortest = Math.min(size, pieces.size) / 100
  const away = (t: number): Vector => subtract(pointAt(curve, t), locate(pointAt(curve, t)).point)
  const clearance = (t: number): number => norm(away(t))
  const found: number[] = []
  function search(from: number, to: number, first: number, last: number, depth: number): void {
    const length = 1.1 * distance(pointAt(curve, from), pointAt(curve, to))
    if (first + last > length + 2 * gap) return
    if (length <= shortest || depth === 50) return void found.push(...zerosOf(away, from, to, gap))
    const middle = clearance((from + to) / 2)
    search(from, (from + to) / 2, first, middle, depth + 1)
    search((from + to) / 2, to, middle, last, depth + 1)
  }
  const clearances = pieces.parameters.map(clearance)
  for (let at = 0; at < pieces.count; at++) {
    if (chordOf(pieces, at) > 0)
      search(pieces.parameters[at], pieces.parameters[at + 1], clearances[at], clearances[at + 1], 0)
  }
  const contactAt = (s: number): Piercing => ({ s, point: pointAt(curve, s), miss: clearance(s) })
  const contacts = distinctContacts(
    found.map(contactAt),
    curve.closed,
    (a, b) => [0.5, 0.21, 0.83].every((share) => clearance(parameterBetween(curve, a.s, b.s, share)) <= 2 * gap),
    (run) => run.some(({ point }) => distance(point, run[0].point) > 100 * Math.sqrt(gap * shortest)),
  )
  /** The end of an overlap lies between its last sample and the next, where the curve leaves the sheet. */
  function leaving(s: number): Piercing {
    const piece = spanIndex(pieces.parameters, s)
    const step =
      ((pieces.parameters[piece + 1] - pieces.parameters[piece]) * Math.min(1, shortest / chordOf(pieces, piece))) / 4
    const outside = [s - step, s + step].find((t) => t >= curve.start && t <= curve.end && clearance(t) > gap)
    const least = Math.max(gap / 1000, 2 * clearance(s))
    return {
      ...contactAt(outside === undefined || least > gap ? s : findRoot((t) => clearance(t) - least, s, outside)),
      overlap: true,
    }
  }
  return contacts.map((contact) => (contact.overlap ? leaving(contact.s) : contact))
}
