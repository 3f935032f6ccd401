/**
 * The point of one curve that is farthest from another, by branch and bound: a stretch is halved until a bound on its
 * distance falls to the largest distance found. Bounds are second order where the foot moves smoothly, so a peak costs
 * a few dozen queries.
 */
import type { Curve } from '../geometry/curve.ts'
import { subtract, type Vector } from '../geometry/vector.ts'
import { footFinder } from './curve-foot.ts'
import { chordOf, distanceFromChord, piecesOf, sagBound } from './curve-pieces.ts'

export interface Gap {
  distance: number
  from: Vector
  to: Vector
}

/** The share of the distance to which a peak is pinned down, for each piece: 1e-9 for a hundred, and 1e-6 at worst. */
const PRECISION = 1e-11
/** Within this share of a piece, the distance has one lobe at most. */
const FINE = 1 / 8
const GLANCES = 64

/** A point of the first curve, and its foot on the second. */
interface Station {
  x: number
  y: number
  z: number
  /** The velocity, per unit share of its piece. */
  u: number
  v: number
  w: number
  distance: number
  piece: number
  share: number
  /** From the foot to the point. */
  ex: number
  ey: number
  ez: number
  /** The direction at the foot, or zero. */
  tx: number
  ty: number
  tz: number
}

export interface FarthestSearch {
  /** The largest distance at a few places: a floor that spares the search most of its work. */
  glance(): number
  /** The farthest point, if it is farther than `floor`; otherwise some nearer one. */
  complete(floor: number): Gap
}

/** The most that the distance reaches over `step`, if both curves go straight on from this station. */
function reachFrom({ distance, ex, ey, ez, u, v, w, tx, ty, tz }: Station, step: number, isTiny: boolean): number {
  const along = (u * tx + v * ty + w * tz) / (tx * tx + ty * ty + tz * tz) || 0
  const dx = step * (u - along * tx)
  const dy = step * (v - along * ty)
  const dz = step * (w - along * tz)
  // Curves that wind about each other at a constant distance would never meet the straight-line bound.
  if (isTiny && 16 * (dx * dx + dy * dy + dz * dz) < distance * distance) {
    return distance + (ex * dx + ey * dy + ez * dz) / distance
  }
  return Math.sqrt((ex + dx) ** 2 + (ey + dy) ** 2 + (ez + dz) ** 2)
}

const slopeAt = ({ distance, ex, ey, ez, u, v, w }: Station): number => (ex * u + ey * v + ez * w) / distance

export function farthestSearch(curve: Curve, other: Curve): FarthestSearch {
  const pieces = piecesOf(curve)
  const { count, parameters, points, bulges, wobbles } = pieces
  const finder = footFinder(other)
  const target = finder.pieces
  const jet = new Float64Array(9)
  const lengths = new Float64Array(count + 1)
  for (let piece = 0; piece < count; piece++)
    lengths[piece + 1] = lengths[piece] + chordOf(pieces, piece) + bulges[piece]
  const [ownSag, otherSag] = [sagBound(pieces), sagBound(target)]
  const rounding = Math.max(pieces.rounding, target.rounding)
  const budget = 1e6 + 200 * (count + target.count)
  const precision = PRECISION * Math.min(1e5, Math.max(100, count + target.count))
  let queries = 0
  let slack = 1
  let floor = 0
  let best: Station | undefined

  function load(piece: number, share: number): void {
    const at = 3 * piece
    if (bulges[piece] === 0) {
      for (let axis = 0; axis < 3; axis++) {
        jet[3 + axis] = points[at + 3 + axis] - points[at + axis]
        jet[axis] = share === 1 ? points[at + 3 + axis] : points[at + axis] + share * jet[3 + axis]
      }
      return
    }
    const width = parameters[piece + 1] - parameters[piece]
    curve.evaluate(share === 1 ? parameters[piece + 1] : parameters[piece] + share * width, jet, share === 1 ? -1 : 1)
    const speed = Math.sqrt(jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5])
    const factor = Math.min(width, (8 * (lengths[piece + 1] - lengths[piece])) / speed || 0)
    for (let axis = 3; axis < 6; axis++) jet[axis] *= factor
  }

  function stationOf(x: number, y: number, z: number, u: number, v: number, w: number): Station {
    const { distance, piece, share, frame: f } = finder
    return { x, y, z, u, v, w, distance, piece, share, ex: f[0], ey: f[1], ez: f[2], tx: f[3], ty: f[4], tz: f[5] }
  }

  /** Short of the best so far, any foot bounds the distance, so the one between those of `a` and `b` is tried first. */
  function measure(piece: number, share: number, a?: Station, b?: Station): Station {
    load(piece, share)
    if (a && b) {
      const hint = Math.min(target.count - 1, Math.floor((a.piece + a.share + b.piece + b.share) / 2))
      finder.find(jet[0], jet[1], jet[2], hint, best?.distance)
    } else finder.find(jet[0], jet[1], jet[2])
    const station = stationOf(jet[0], jet[1], jet[2], jet[3], jet[4], jet[5])
    if (!best || station.distance > best.distance) best = station
    floor = Math.max(floor, station.distance)
    // Where everything is equally far, as along the axis of a coil, precision gives way so that the search ends.
    if (++queries > budget * (1 + Math.log10(slack) / 4)) slack *= 10
    return station
  }

  const isBelow = (bound: number): boolean => !(bound > floor + slack * (precision * floor + rounding / 2))

  /** A bound from the chord of one piece of the other curve, whose distance is convex along a straight line. */
  function chordBound(piece: number, a: Station, b: Station): number {
    const ends = Math.max(
      distanceFromChord(target, piece, a.x, a.y, a.z),
      distanceFromChord(target, piece, b.x, b.y, b.z),
    )
    return ends + target.bulges[piece]
  }

  /**
   * A bound for stations whose feet are neighbours. Between two arcs the distance is a parabola, which its end
   * tangents bound; so where a step is not fine, only that curve's wobble is allowed for.
   */
  function smoothBound(a: Station, b: Station, step: number, wobble: number): number {
    if (Math.abs(a.piece - b.piece) > 1) return Infinity
    const travel = Math.abs(a.piece + a.share - b.piece - b.share)
    const isTiny = step <= FINE / 4 && travel <= FINE / 2 && a.piece === b.piece
    const ownMargin = step > FINE ? 4 * wobble : 0
    const otherMargin = travel > 1.25 * FINE ? 4 * Math.max(target.wobbles[a.piece], target.wobbles[b.piece]) : 0
    const reach = Math.max(a.distance, b.distance, reachFrom(a, step / 2, isTiny), reachFrom(b, -step / 2, isTiny))
    return reach + ownMargin + otherMargin
  }

  /** A bound from the chord between the stations and that between their feet, however many pieces apart those are. */
  const farBound = (a: Station, b: Station, sag: number): number =>
    Math.max(a.distance, b.distance) + sag + otherSag(Math.min(a.piece, b.piece), Math.max(a.piece, b.piece) + 1)

  function isSettled(piece: number, step: number, a: Station, b: Station): boolean {
    const sag = Math.min(1, 4 * step * step) * bulges[piece]
    const length = Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2)
    if (step < 1e-15 || length + sag <= 2 * rounding || isBelow((a.distance + b.distance + length) / 2 + sag))
      return true
    if (isBelow(smoothBound(a, b, step, wobbles[piece])) || isBelow(chordBound(a.piece, a, b) + sag)) return true
    if (a.piece === b.piece) return false
    if (isBelow(chordBound(b.piece, a, b) + sag) || isBelow(farBound(a, b, sag))) return true
    if (Math.abs(a.piece - b.piece) <= 1 || length > chordOf(target, a.piece)) return false
    // The foot has hopped to another branch, perhaps one that overlaps this. The first branch still bounds the distance.
    finder.findAmong(b.x, b.y, b.z, a.piece - 1, a.piece + 1)
    return isBelow(smoothBound(a, stationOf(b.x, b.y, b.z, b.u, b.v, b.w), step, wobbles[piece]))
  }

  function searchWithin(piece: number, from: number, to: number, a: Station, b: Station): void {
    if (isSettled(piece, to - from, a, b)) return
    const [rise, fall] = [slopeAt(a), -slopeAt(b)]
    const isPeak = to - from <= FINE && rise > 0 && fall > 0 && a.piece === b.piece
    const share = from + (to - from) * (isPeak ? Math.min(0.9, Math.max(0.1, rise / (rise + fall))) : 0.5)
    const middle = measure(piece, share, a, b)
    // The higher half first: what it finds may settle the other.
    if (a.distance >= b.distance) searchWithin(piece, from, share, a, middle)
    searchWithin(piece, share, to, middle, b)
    if (a.distance < b.distance) searchWithin(piece, from, share, a, middle)
  }

  /** The same point with the velocity that it has in this piece, which differs at a corner. */
  function turned(station: Station, piece: number, share: number): Station {
    load(piece, share)
    station.u = jet[3]
    station.v = jet[4]
    station.w = jet[5]
    return station
  }

  function searchPieces(from: number, to: number, a: Station, b: Station): void {
    if (isBelow((a.distance + b.distance + lengths[to] - lengths[from]) / 2)) return
    if (to - from === 1) return searchWithin(from, 0, 1, turned(a, from, 0), turned(b, from, 1))
    if (isBelow(farBound(a, b, ownSag(from, to)))) return
    const piece = (from + to) >> 1
    const middle = measure(piece, 0, a, b)
    searchPieces(from, piece, a, middle)
    searchPieces(piece, to, middle, b)
  }

  return {
    glance() {
      for (let index = 0; index < Math.min(GLANCES, 8 * count); index++) {
        const position = count * (((index + 1) * 0.6180339887) % 1)
        measure(Math.floor(position), position % 1)
      }
      return floor
    },
    complete(known) {
      floor = Math.max(floor, known)
      searchPieces(0, count, measure(0, 0), measure(count - 1, 1))
      const { distance, x, y, z, ex, ey, ez } = best as Station
      return { distance, from: [x, y, z], to: subtract([x, y, z], [ex, ey, ez]) }
    },
  }
}
