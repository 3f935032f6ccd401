import type { Curve } from '../../geometry/curve.ts'
import { flatten } from '../../measure/flatten.ts'
import type { Plane } from '../../measure/plane.ts'
import { ChordFrame, MOST_HALF_TURN } from './chord-frame.ts'

/** An arc or line between two nodes of an outline. */
export interface Piece {
  from: number
  to: number
  /** Half its turn. */
  half: number
  isLine: boolean
  /** The source has this very line or circle. */
  isTrue?: boolean
}

/** A piece with its largest distance from the nodes, and from the middles of the spans between them. */
export interface Trial extends Piece {
  atNodes: number
  between: number
}

/** In radians: even a small arc gets enough nodes to be known by. */
const LARGEST_TURN = 0.2

/** A stretch of a plane curve, as nodes in that plane. A polygon's are its vertices. */
export class Outline {
  readonly last: number
  readonly parameters: Float64Array
  /** Each node and then the middle of the span after it, two numbers each. */
  readonly points: Float64Array
  readonly lengths: Float64Array
  private readonly frame = new ChordFrame()
  private readonly jet = new Float64Array(9)

  constructor(
    readonly curve: Curve,
    private readonly plane: Plane,
    flatness: number,
  ) {
    const flat = flatten(curve, flatness, LARGEST_TURN)
    const moves = (index: number): boolean =>
      [0, 1, 2].some((axis) => flat.points[3 * index + axis] !== flat.points[3 * index + axis - 3])
    const kept = Array.from(flat.parameters.keys()).filter((index) => index === 0 || moves(index))
    const parameters = (this.parameters = Float64Array.from(kept, (index) => flat.parameters[index]))
    this.last = parameters.length - 1
    this.points = new Float64Array(4 * this.last + 2)
    this.lengths = new Float64Array(this.last + 1)
    for (let node = 0; node <= this.last; node++) {
      this.points.set(this.pointAt(node), 4 * node)
      if (node === 0) continue
      this.points.set(this.pointAt(node - 0.5), 4 * node - 2)
      this.lengths[node] = this.lengths[node - 1] + 2 * this.chord(node - 1, node).h
    }
  }

  /** The curve at a node, or at a fraction of the way to the next. */
  pointAt(place: number): [number, number] {
    const { parameters, jet } = this
    const { origin, x, y } = this.plane
    const node = Math.floor(place)
    this.curve.evaluate(
      parameters[node] + (place > node ? (place - node) * (parameters[node + 1] - parameters[node]) : 0),
      jet,
    )
    const [dx, dy, dz] = [jet[0] - origin[0], jet[1] - origin[1], jet[2] - origin[2]]
    return [dx * x[0] + dy * x[1] + dz * x[2], dx * y[0] + dy * y[1] + dz * y[2]]
  }

  /** The frame is shared: use it before the next call. */
  chord(from: number, to: number): ChordFrame {
    const { points } = this
    return this.frame.setChord(points[4 * from], points[4 * from + 1], points[4 * to], points[4 * to + 1])
  }

  /** The angle of a piece's tangent at its start (side −1) or end (side 1). */
  angleOf({ from, to, half }: Piece, side: number): number {
    const { ux, uy } = this.chord(from, to)
    return Math.atan2(uy, ux) + side * half
  }

  /** The line between two nodes, or the arc between them that is nearest to the nodes within, by least squares. */
  trial(from: number, to: number, isLine: boolean): Trial {
    const { points } = this
    const frame = this.chord(from, to)
    let half = 0
    if (!isLine) {
      let [mixed, spread] = [0, 0]
      const step = to - from > 1 ? 4 : 2
      for (let at = 4 * from + step; at < 4 * to; at += step) {
        const power = frame.place(points[at], points[at + 1]).power()
        mixed += frame.y * power
        spread += power * power - frame.y * frame.y
      }
      half = Math.atan2(2 * mixed, spread) / 2
      frame.setHalfTurn(half).place(points[2 * (from + to)], points[2 * (from + to) + 1])
      if (frame.y * half > 0 && Math.abs(frame.y) > frame.h / 2) half -= Math.sign(half) * Math.PI
    }
    const { h, cos, sin } = frame.setHalfTurn(half)
    let [atNodes, between] = h > 0 && Math.abs(half) < MOST_HALF_TURN ? [0, 0] : [Infinity, Infinity]
    for (let at = 4 * from + 2; at < 4 * to && atNodes < Infinity; at += 2) {
      const offset = Math.abs(frame.place(points[at], points[at + 1]).offset())
      const overshoot = cos > 0 ? (Math.abs(frame.x) - h) * cos + frame.y * sin : 0
      if (at & 2) between = Math.max(between, offset, overshoot)
      else atNodes = Math.max(atNodes, offset, overshoot)
    }
    return { from, to, half, isLine, atNodes, between }
  }
}
