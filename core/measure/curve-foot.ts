import type { Curve } from '../geometry/curve.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { chordOf, distanceFromChord, piecesOf, type CurvePieces } from './curve-pieces.ts'

/** An item of the box tree is a run of this many consecutive pieces. */
const RUN = 4

function treeOf({ count, points, bulges }: CurvePieces): BoxTree {
  const boxes = new Float64Array(6 * Math.ceil(count / RUN))
  for (let first = 0, box = 0; first < count; first += RUN, box += 6) {
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity
      let high = -Infinity
      for (let piece = first, at = 3 * first + axis; piece < first + RUN && piece < count; piece++, at += 3) {
        low = Math.min(low, Math.min(points[at], points[at + 3]) - bulges[piece])
        high = Math.max(high, Math.max(points[at], points[at + 3]) + bulges[piece])
      }
      boxes[box + axis] = low
      boxes[box + 3 + axis] = high
    }
  }
  return new BoxTree(boxes, { leafSize: 1 })
}

/** Finds the point of a curve that is nearest to a given one, and holds the last answer. It allocates nothing. */
class FootFinder {
  readonly pieces: CurvePieces
  piece = 0
  /** How far along its piece the foot lies, from 0 to 1. */
  share = 0
  distance = Infinity
  /** From the foot to the given point; then the curve's direction at the foot, or zero at the end of a piece. */
  readonly frame = new Float64Array(6)
  private readonly target = new Float64Array(3)
  private readonly jet = new Float64Array(9)
  private readonly jetBefore = new Float64Array(9)
  private readonly curve: Curve
  private readonly tree: BoxTree
  private tried = -1

  constructor(curve: Curve) {
    this.curve = curve
    this.pieces = piecesOf(curve)
    this.tree = treeOf(this.pieces)
  }

  /** The nearest point of the whole curve; but a foot inside the piece `hint` will do, if it is within `enough`. */
  find(x: number, y: number, z: number, hint = 0, enough = -Infinity): void {
    const isWorthTrying = distanceFromChord(this.pieces, hint, x, y, z) - this.pieces.bulges[hint] <= enough
    this.findAmong(x, y, z, hint, isWorthTrying ? hint : -1)
    if (this.distance <= enough && this.share > 0 && this.share < 1) return
    if (isWorthTrying) this.tried = hint
    this.tree.nearest(x, y, z, this.distance * this.distance, this.visitRun, Math.floor(hint / RUN))
  }

  /** The nearest point of the pieces `first` to `last`. */
  findAmong(x: number, y: number, z: number, first: number, last: number): void {
    this.target[0] = x
    this.target[1] = y
    this.target[2] = z
    this.distance = Infinity
    this.tried = -1
    for (let piece = Math.max(0, first); piece <= last && piece < this.pieces.count; piece++) this.visit(piece)
  }

  /** The foot's parameter. */
  parameter(): number {
    const { parameters, bulges } = this.pieces
    const [from, to] = [parameters[this.piece], parameters[this.piece + 1]]
    // A straight piece is measured along its chord, which the parameter need not follow evenly.
    if (bulges[this.piece] === 0 && this.share > 0 && this.share < 1) return this.descend(this.piece, this.share, false)
    return this.share === 1 ? to : from + this.share * (to - from)
  }

  private readonly visitRun = (run: number): number => {
    for (let piece = RUN * run; piece < RUN * (run + 1) && piece < this.pieces.count; piece++) this.visit(piece)
    return this.distance * this.distance
  }

  private visit(piece: number): void {
    const { pieces, target } = this
    if (piece === this.tried) return
    const bulge = pieces.bulges[piece]
    if (distanceFromChord(pieces, piece, target[0], target[1], target[2]) - bulge >= this.distance) return
    const along = this.offerChord(piece, 0, 1, pieces.points, 3 * piece, pieces.points, 3 * piece + 3, bulge === 0)
    if (bulge > 0) this.descend(piece, Math.min(0.999, Math.max(0.001, along)), true)
  }

  /**
   * Offers two points of a piece, at the shares `from` and `to`, and if the curve `isStraight` between them, their chord.
   * Returns where along that chord the target lies.
   */
  private offerChord(
    piece: number,
    from: number,
    to: number,
    a: Float64Array,
    atA: number,
    b: Float64Array,
    atB: number,
    isStraight = true,
  ): number {
    const { target } = this
    const x = target[0] - a[atA]
    const y = target[1] - a[atA + 1]
    const z = target[2] - a[atA + 2]
    const u = b[atB] - a[atA]
    const v = b[atB + 1] - a[atA + 1]
    const w = b[atB + 2] - a[atA + 2]
    const along = (x * u + y * v + z * w) / (u * u + v * v + w * w) || 0
    if (isStraight && along > 0 && along < 1) {
      this.offer(piece, from + along * (to - from), x - along * u, y - along * v, z - along * w, u, v, w)
    } else if (along < 0.5) this.offer(piece, from, x, y, z, 0, 0, 0)
    else this.offer(piece, to, target[0] - b[atB], target[1] - b[atB + 1], target[2] - b[atB + 2], 0, 0, 0)
    return along
  }

  private offer(piece: number, share: number, x: number, y: number, z: number, u: number, v: number, w: number): void {
    const distance = Math.sqrt(x * x + y * y + z * z)
    if (!(distance < this.distance)) return
    const { frame } = this
    this.distance = distance
    this.piece = piece
    this.share = share
    frame[0] = x
    frame[1] = y
    frame[2] = z
    frame[3] = u
    frame[4] = v
    frame[5] = w
  }

  /** Newton's method on (target − c)·c′ within one piece, kept in a bracket. Returns the parameter that it reaches. */
  private descend(piece: number, share: number, offers: boolean): number {
    const { curve, jet, target } = this
    const from = this.pieces.parameters[piece]
    const to = this.pieces.parameters[piece + 1]
    let low = from
    let high = to
    let t = from + share * (to - from)
    let endTried = false
    for (let iteration = 0; ; iteration++) {
      curve.evaluate(t, jet, t === to ? -1 : 1)
      let x = target[0] - jet[0]
      let y = target[1] - jet[1]
      let z = target[2] - jet[2]
      const pull = x * jet[3] + y * jet[4] + z * jet[5]
      const speed2 = jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5]
      // Where the speed fades, a curve may end in a tiny hook, whose direction says nothing of where the foot is.
      const isHook = (t === from || t === to) && 16 * speed2 * (to - from) ** 2 < chordOf(this.pieces, piece) ** 2
      if (!isHook && ((t === from && pull < 0) || (t === to && pull > 0))) return t
      const bend2 = jet[6] * jet[6] + jet[7] * jet[7] + jet[8] * jet[8]
      const stiffness = speed2 - (x * jet[6] + y * jet[7] + z * jet[8])
      const step = pull / (stiffness > 0 ? stiffness : 1e-9 * speed2)
      const isSettled = Math.abs(step) <= 1e-6 * (to - from) && bend2 * step * step <= 1e-12 * speed2
      if (isSettled && !isHook && step >= from - t && step <= to - t) {
        // The last step is taken in space: the parameter may be too coarse to name the foot to rounding.
        const u = jet[3] + step * jet[6]
        const v = jet[4] + step * jet[7]
        const w = jet[5] + step * jet[8]
        x -= (step * (jet[3] + u)) / 2
        y -= (step * (jet[4] + v)) / 2
        z -= (step * (jet[5] + w)) / 2
        const slide = (x * u + y * v + z * w) / (u * u + v * v + w * w) || 0
        t += step
        if (offers) this.offer(piece, (t - from) / (to - from), x - slide * u, y - slide * v, z - slide * w, u, v, w)
        return t
      }
      if (t !== to && (pull > 0 || t === from)) low = t
      else high = t
      const middle = (low + high) / 2
      if (middle === low || middle === high || iteration === 90) {
        // By a vertical tangent, neighbouring parameters are visibly apart, and the curve between them is their chord.
        curve.evaluate(low, this.jetBefore, 1)
        curve.evaluate(high, jet, -1)
        if (offers)
          this.offerChord(piece, (low - from) / (to - from), (high - from) / (to - from), this.jetBefore, 0, jet, 0)
        return t
      }
      const next = t + step
      const end = next <= low && low === from ? from : next >= high && high === to ? to : NaN
      if (next > low && next < high && iteration < 30) t = next
      else if (!endTried && !Number.isNaN(end)) {
        endTried = true
        t = end
      } else t = middle
    }
  }
}

const known = new WeakMap<Curve, FootFinder>()

export function footFinder(curve: Curve): FootFinder {
  if (!known.has(curve)) known.set(curve, new FootFinder(curve))
  return known.get(curve) as FootFinder
}
