/** Where curves meet: the pairs of nearly straight pieces whose boxes touch, each solved by Newton's method. */
import { boundsOfPoints, diagonalOf, roundingLevel, unionOfBounds } from '../geometry/bounds.ts'
import { pointAt, type Curve } from '../geometry/curve.ts'
import { addScaled, cross, distance, dot, norm, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { piecesOf } from '../measure/curve-pieces.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { Refusal } from '../task/refusal.ts'
import { distinctContacts, zerosOf } from './zeros.ts'

/** Curve `a` at its parameter `s` meets curve `b` at `t`. */
export interface Crossing {
  a: number
  b: number
  s: number
  t: number
  point: Vector
  /** How far apart they are there. */
  miss: number
  /** It is an end of a stretch that the two share. */
  overlap?: boolean
}

interface Piece {
  curve: Curve
  index: number
  from: number
  to: number
  start: Vector
  chord: Vector
  bulge: number
}

const MOST_CONTACTS = 2_000_000
const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value))
const [jetA, jetB] = [new Float64Array(9), new Float64Array(9)]

export const boxAbout = (point: Vector, reach: number): Float64Array =>
  Float64Array.of(...point.map((value) => value - reach), ...point.map((value) => value + reach))

/** A share of the size of some curves, or what rounding leaves of their coordinates if that is more. */
export function gapOf(curves: Curve[], share = 1e-9): number {
  const bounds = unionOfBounds(curves.map((curve) => boundsOfPoints(piecesOf(curve).points)))
  return Math.max(share * diagonalOf(bounds), 16 * roundingLevel(bounds))
}

/** The shares of two chords at which they are nearest. */
function nearestShares(a: Piece, b: Piece): [number, number] {
  const between = subtract(b.start, a.start)
  const normal = cross(a.chord, b.chord)
  const shareOn = (chord: Vector, offset: Vector): number => clamp(dot(offset, chord) / dot(chord, chord) || 0, 0, 1)
  const first = clamp(dot(cross(between, b.chord), normal) / dot(normal, normal) || 0, 0, 1)
  const second = shareOn(b.chord, subtract(addScaled(a.start, a.chord, first), b.start))
  return [shareOn(a.chord, addScaled(between, b.chord, second)), second]
}

/** The parameter of a point's foot between two parameters, where the curve is nearly straight. */
function footOn(curve: Curve, point: Vector, from: number, to: number, guess: number): number {
  // A curve may stand still at an end, so its direction is read just inside.
  const [first, last] = [from + 1e-7 * (to - from), to - 1e-7 * (to - from)]
  let [low, high, t] = [-Infinity, Infinity, clamp(guess, first, last)]
  for (let iteration = 0; iteration < 60; iteration++) {
    curve.evaluate(t, jetB)
    const velocity = vectorAt(jetB, 1)
    const step = dot(subtract(point, jetB), velocity) / dot(velocity, velocity) || 0
    const isLast = Math.abs(step) <= 1e-13 * (to - from) + Number.EPSILON * Math.abs(t)
    if (isLast || t === (step < 0 ? first : last)) return clamp(t + step, from, to)
    if (step < 0) high = t
    else low = t
    const next = clamp(t + step, first, last)
    const middle = (Math.max(low, first) + Math.min(high, last)) / 2
    if (middle === low || middle === high) break
    t = next > low && next < high && iteration < 20 ? next : middle
  }
  return t
}

/** The one place where two pieces of different directions can meet; undefined if Newton's method loses its way. */
function solved(a: Piece, b: Piece, shares: number[]): [number, number] | undefined {
  let [s, t] = [a, b].map(({ from, to }, at) => from + clamp(shares[at], 1e-3, 0.999) * (to - from))
  const isStill = ({ from, to }: Piece, before: number, after: number): boolean =>
    Math.abs(after - before) <= 1e-9 * (to - from)
  for (let step = 0; step < 12; step++) {
    a.curve.evaluate(s, jetA, s === a.to ? -1 : 1)
    b.curve.evaluate(t, jetB, t === b.to ? -1 : 1)
    const [u, v, between] = [vectorAt(jetA, 1), vectorAt(jetB, 1), subtract(jetB, jetA)]
    if (norm(u) * (a.to - a.from) < norm(a.chord) / 20 || norm(v) * (b.to - b.from) < norm(b.chord) / 20) break
    const normal = cross(u, v)
    const move = (other: Vector): number => dot(cross(between, other), normal) / dot(normal, normal) || 0
    const [lastS, lastT] = [s, t]
    ;[s, t] = [clamp(s + move(v), a.from, a.to), clamp(t + move(u), b.from, b.to)]
    if (!isStill(a, lastS, s) || !isStill(b, lastT, t)) continue
    if (s === a.from || s === a.to) t = footOn(b.curve, pointAt(a.curve, s), b.from, b.to, t)
    if (t === b.from || t === b.to) s = footOn(a.curve, pointAt(b.curve, t), a.from, a.to, s)
    return [s, t]
  }
  return undefined
}

/** The parameters at which two pieces may meet. */
function candidates(a: Piece, b: Piece, gap: number): [number, number][] {
  const shares = nearestShares(a, b)
  const apart = distance(addScaled(a.start, a.chord, shares[0]), addScaled(b.start, b.chord, shares[1]))
  if (apart > a.bulge + b.bulge + gap) return []
  const [lengthA, lengthB] = [norm(a.chord), norm(b.chord)]
  const spread = 6 * (a.bulge * lengthB + b.bulge * lengthA) + 4 * gap * (lengthA + lengthB)
  const isSteep = norm(cross(a.chord, b.chord)) > spread
  const only = isSteep && solved(a, b, shares)
  if (only) return [only]
  const foot = ({ curve, from, to, start, chord }: Piece, point: Vector): number => {
    const share = clamp(dot(subtract(point, start), chord) / dot(chord, chord) || 0, 1e-3, 0.999)
    return footOn(curve, point, from, to, from + share * (to - from))
  }
  const partner = (s: number): number => foot(b, pointAt(a.curve, s))
  const away = (s: number): Vector => subtract(pointAt(a.curve, s), pointAt(b.curve, partner(s)))
  const feet = [b.start, addScaled(b.start, b.chord, 1)].map((end) => foot(a, end))
  const [from, to] = isSteep ? [a.from, a.to] : feet.sort((x, y) => x - y)
  return (from === to ? [from] : zerosOf(away, from, to, gap)).map((s) => [s, partner(s)])
}

function piecesIn(curves: Curve[], gap: number): { pieces: Piece[]; tree: BoxTree } {
  const pieces = curves.flatMap((curve, index) => {
    const { parameters, points, bulges } = piecesOf(curve)
    return Array.from(bulges, (bulge, at) => {
      const start = vectorAt(points, at)
      const chord = subtract(vectorAt(points, at + 1), start)
      return { curve, index, from: parameters[at], to: parameters[at + 1], start, chord, bulge }
    })
  })
  const boxes = new Float64Array(6 * pieces.length)
  pieces.forEach(({ start, chord, bulge }, at) => {
    for (let axis = 0; axis < 3; axis++) {
      boxes[6 * at + axis] = start[axis] + Math.min(0, chord[axis]) - bulge - gap
      boxes[6 * at + 3 + axis] = start[axis] + Math.max(0, chord[axis]) + bulge + gap
    }
  })
  return { pieces, tree: new BoxTree(boxes, { leafSize: 2 }) }
}

/** The parameter a share of the way between two; on a closed curve, the shorter way round. */
export function parameterBetween({ start, end, closed }: Curve, from: number, to: number, share: number): number {
  const period = end - start
  const t =
    from + share * (closed && Math.abs(to - from) > period / 2 ? to - from - Math.sign(to - from) * period : to - from)
  return t < start ? t + period : t > end ? t - period : t
}

/** The distinct crossings among the contacts of one pair of curves. */
function distinct(a: Curve, b: Curve, contacts: Crossing[], gap: number): Crossing[] {
  const areOne = (first: Crossing, second: Crossing): boolean =>
    [0.5, 0.21, 0.83].every((share) => {
      const point = pointAt(a, parameterBetween(a, first.s, second.s, share))
      const guess = parameterBetween(b, first.t, second.t, share)
      const reach = Math.abs(guess - parameterBetween(b, first.t, second.t, share + 0.15)) * 4
      const t = footOn(b, point, Math.max(b.start, guess - reach), Math.min(b.end, guess + reach), guess)
      return distance(point, pointAt(b, t)) <= 2 * gap
    })
  // Curves that touch stay within the gap for about √(8 · gap · radius).
  const touch = 10 * Math.sqrt(gap * Math.min(piecesOf(a).size, piecesOf(b).size))
  return distinctContacts(contacts, a.closed, areOne, (run) =>
    run.some(({ point }) => distance(point, run[0].point) > touch),
  )
}

/**
 * The places where curves come within `gap` of each other, with a ≤ b, among the pairs that are `wanted`. A curve is
 * paired with itself too. A touch counts once, and a shared stretch by its two ends.
 */
export function crossingsOf(
  curves: Curve[],
  gap: number = gapOf(curves),
  wanted: (a: number, b: number) => boolean = () => true,
): Crossing[] {
  const { pieces, tree } = piecesIn(curves, gap)
  const byPair = new Map<number, Crossing[]>()
  let count = 0
  tree.pairs((i, j) => {
    const [first, second] = [pieces[Math.min(i, j)], pieces[Math.max(i, j)]]
    const [a, b] = [first.index, second.index]
    if (!wanted(a, b)) return
    for (const [s, t] of candidates(first, second, gap)) {
      const point = pointAt(first.curve, s)
      const miss = distance(point, pointAt(second.curve, t))
      const staysAt = (share: number): boolean =>
        distance(point, pointAt(first.curve, parameterBetween(first.curve, s, t, share))) <= 4 * gap
      if (miss > gap || (a === b && staysAt(0.5) && staysAt(0.21))) continue
      const [key, contact] = [a * curves.length + b, { a, b, s, t, point, miss }]
      // The seam of a closed curve is its start, which keeps s < t where it crosses itself there.
      if (a === b && first.curve.closed && t === first.curve.end) [contact.s, contact.t] = [first.curve.start, s]
      if (!byPair.get(key)?.push(contact)) byPair.set(key, [contact])
      if (++count > MOST_CONTACTS)
        throw new Refusal(
          `The curves cross more than the limit of ${MOST_CONTACTS} times. Use fewer or simpler curves.`,
        )
    }
  })
  return [...byPair]
    .sort(([first], [second]) => first - second)
    .flatMap(([, contacts]) => distinct(curves[contacts[0].a], curves[contacts[0].b], contacts, gap))
}
