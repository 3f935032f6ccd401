import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import type { Curve } from '../geometry/curve.ts'

/** A curve cut into pieces that are nearly straight and never turn back. Piece i joins the points i and i + 1. */
export interface CurvePieces {
  count: number
  parameters: Float64Array
  points: Float64Array
  /** How far each piece can stray from its chord. Exactly 0 for a straight one. */
  bulges: Float64Array
  /** How far each piece, and its joint with the one before, can stray from an arc run at a steady speed. */
  wobbles: Float64Array
  /** The diagonal of the points' box, and the rounding error of their coordinates. */
  size: number
  rounding: number
}

/** The most that a piece may bulge, as a share of its chord: an arc of about 0.4 radians. */
const FLATNESS = 0.05
const MOST_DEPTH = 30

/** The distance of (x, y, z) from the segment that runs from the origin to (dx, dy, dz). */
export function distanceFromSegment(x: number, y: number, z: number, dx: number, dy: number, dz: number): number {
  const along = Math.min(1, Math.max(0, (x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz) || 0))
  return Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2 + (z - along * dz) ** 2)
}

const gap = (a: Float64Array, b: Float64Array): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2)

export interface Outline {
  chord: number
  bulge: number
  /** The longest step backwards along the chord. */
  retreat: number
}

/**
 * Measures a stretch of parameter length `width` from the jets at its ends and middle. The two Hermite cubics through
 * them lie in the hull of their control points, and so, very nearly, does a simple curve.
 */
export function outlineOf(first: Float64Array, middle: Float64Array, last: Float64Array, width: number): Outline {
  const dx = last[0] - first[0]
  const dy = last[1] - first[1]
  const dz = last[2] - first[2]
  const chord = Math.sqrt(dx * dx + dy * dy + dz * dz)
  // A vertical tangent has a huge speed, which says nothing of the shape.
  const longest = gap(first, middle) + gap(middle, last) || Infinity
  let bulge = 0
  let retreat = 0
  let reached = 0
  for (let control = 0; control < 4; control++) {
    const jet = control === 0 ? first : control === 3 ? last : middle
    const speed = Math.sqrt(jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5])
    const reach = (control % 2 ? -1 : 1) * Math.min(width / 6, longest / speed)
    const x = jet[0] - first[0] + reach * jet[3]
    const y = jet[1] - first[1] + reach * jet[4]
    const z = jet[2] - first[2] + reach * jet[5]
    const along = chord > 0 ? (x * dx + y * dy + z * dz) / chord : 0
    bulge = Math.max(bulge, distanceFromSegment(x, y, z, dx, dy, dz))
    retreat = Math.max(retreat, reached - along)
    reached = along
  }
  return { chord, bulge, retreat: Math.max(retreat, reached - chord) }
}

/** Whether the jets at two ends are those of a line run at a steady speed, as each edge of a polyline is. */
function isUniformLine(first: Float64Array, last: Float64Array, width: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (first[6 + axis] !== 0 || last[6 + axis] !== 0 || first[3 + axis] !== last[3 + axis]) return false
    if (first[3 + axis] !== (last[axis] - first[axis]) / width) return false
  }
  return true
}

/** Writes the curvature vector of a jet to `out` at `at`, and gives the speed. */
function bendOf(jet: Float64Array, out: Float64Array, at: number): number {
  const squared = jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5]
  const along = (jet[3] * jet[6] + jet[4] * jet[7] + jet[5] * jet[8]) / squared
  for (let axis = 0; axis < 3; axis++) out[at + axis] = (jet[6 + axis] - along * jet[3 + axis]) / squared
  return Math.sqrt(squared)
}

/**
 * What the changes of curvature and speed at three jets could add to an arc, and what its bulge shows that they miss.
 * Their curvature vectors go to `bends`, after that at the end of the piece before.
 */
function wobbleOf(
  first: Float64Array,
  middle: Float64Array,
  last: Float64Array,
  bends: Float64Array,
  width: number,
  chord: number,
  bulge: number,
): number {
  const leaving = bendOf(first, bends, 3)
  const passing = bendOf(middle, bends, 6)
  const arriving = bendOf(last, bends, 9)
  let change = 0
  for (let at = 3; at < 9; at++) change += Math.abs(bends[at + 3] - bends[at])
  const curvature = Math.sqrt(bends[6] * bends[6] + bends[7] * bends[7] + bends[8] * bends[8])
  const unsteadiness = ((Math.abs(leaving - passing) + Math.abs(arriving - passing)) * width) / chord
  const sag = (chord * chord) / 8
  return change * sag + Math.abs(bulge - curvature * sag) + unsteadiness * bulge
}

const known = new WeakMap<Curve, CurvePieces>()

export function piecesOf(curve: Curve): CurvePieces {
  if (!known.has(curve)) known.set(curve, cut(curve))
  return known.get(curve) as CurvePieces
}

function cut(curve: Curve): CurvePieces {
  const { breaks } = curve
  const [first, last] = [new Float64Array(9), new Float64Array(9)]
  const middles: Float64Array[] = []
  curve.evaluate(curve.start, first, 1)
  const parameters = [curve.start]
  const points = [first[0], first[1], first[2]]
  const bulges: number[] = []
  const wobbles: number[] = []
  let lastChord = 0
  const bends = new Float64Array(12)
  bendOf(first, bends, 0)

  function add(from: number, to: number, a: Float64Array, b: Float64Array, depth: number): void {
    if (isUniformLine(a, b, to - from)) {
      bends.fill(0, 3)
      return keep(to, b, gap(a, b), 0, 0)
    }
    const t = (from + to) / 2
    const middle = (middles[depth] ??= new Float64Array(9))
    curve.evaluate(t, middle)
    const { chord, bulge, retreat } = outlineOf(a, middle, b, to - from)
    const noise = 4 * Number.EPSILON * (Math.max(Math.abs(a[0]), Math.abs(a[1]), Math.abs(a[2])) + chord)
    const isBent = bulge > FLATNESS * chord + 4 * noise || retreat > 1e-9 * chord + 4 * noise
    // A formula can be noisier than its coordinates show; the count bounds what that noise can cost.
    if (isBent && depth < MOST_DEPTH && t > from && t < to && halvings-- > 0) {
      add(from, t, a, middle, depth + 1)
      add(t, to, middle, b, depth + 1)
      return
    }
    keep(to, b, chord, bulge > noise ? 1.25 * bulge : 0, wobbleOf(a, middle, b, bends, to - from, chord, bulge))
  }

  function keep(to: number, last: Float64Array, chord: number, bulge: number, wobble: number): void {
    let jump = 0
    for (let axis = 0; axis < 3; axis++) {
      jump += Math.abs(bends[3 + axis] - bends[axis])
      bends[axis] = bends[9 + axis]
    }
    const stray = 4 * wobble + (jump * Math.max(chord, lastChord) ** 2) / 2
    const most = Math.max(bulge, bulges[bulges.length - 1] ?? 0)
    // Where the curve rests, its curvature is NaN.
    wobbles.push(stray < most ? stray : most)
    lastChord = chord
    parameters.push(to)
    points.push(last[0], last[1], last[2])
    bulges.push(bulge)
  }

  let halvings = 0
  for (let span = 0; span + 1 < breaks.length; span++) {
    if (!(breaks[span + 1] > breaks[span])) continue
    curve.evaluate(breaks[span], first, 1)
    curve.evaluate(breaks[span + 1], last, -1)
    halvings = 400
    add(breaks[span], breaks[span + 1], first, last, 0)
  }
  if (bulges.length === 0) add(curve.start, curve.start, first, first, MOST_DEPTH)
  const bounds = boundsOfPoints(points)
  return {
    count: bulges.length,
    parameters: new Float64Array(parameters),
    points: new Float64Array(points),
    bulges: new Float64Array(bulges),
    wobbles: new Float64Array(wobbles),
    size: diagonalOf(bounds),
    rounding: roundingLevel(bounds),
  }
}

export function chordOf({ points }: CurvePieces, piece: number): number {
  const at = 3 * piece
  return Math.sqrt(
    (points[at + 3] - points[at]) ** 2 +
      (points[at + 4] - points[at + 1]) ** 2 +
      (points[at + 5] - points[at + 2]) ** 2,
  )
}

export function distanceFromChord({ points }: CurvePieces, piece: number, x: number, y: number, z: number): number {
  const at = 3 * piece
  return distanceFromSegment(
    x - points[at],
    y - points[at + 1],
    z - points[at + 2],
    points[at + 3] - points[at],
    points[at + 4] - points[at + 1],
    points[at + 5] - points[at + 2],
  )
}

/** Gives how far any stretch within the pieces `from` up to `to` can stray from its own chord, and that chord from it. */
export function sagBound(pieces: CurvePieces): (from: number, to: number) => number {
  const { count, points, bulges } = pieces
  const [lengths, turns, bulgeSums] = [0, 1, 2].map(() => new Float64Array(count + 1))
  const direction = new Float64Array(3)
  for (let piece = 0; piece < count; piece++) {
    const chord = chordOf(pieces, piece)
    let change = 0
    for (let axis = 0, at = 3 * piece; axis < 3 && chord > 0; axis++, at++) {
      const along = (points[at + 3] - points[at]) / chord
      change += (along - direction[axis]) ** 2
      direction[axis] = along
    }
    lengths[piece + 1] = lengths[piece] + chord
    turns[piece + 1] = turns[piece] + Math.sqrt(change)
    bulgeSums[piece + 1] = bulgeSums[piece] + bulges[piece]
  }
  // A polygon whose unit direction moves by θ in all stays within a quarter of θ times its length of its chord.
  return (from, to) =>
    ((lengths[to] - lengths[from]) * (turns[to] - turns[from + 1])) / 4 + 2 * (bulgeSums[to] - bulgeSums[from])
}
