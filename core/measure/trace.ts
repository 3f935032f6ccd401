/** A trace is a curve with a polygon of nodes along it, on which fits walk by index and by length. */
import { CORNER_ANGLE, spanIndex, tangentAt, type Curve, type Side } from '../geometry/curve.ts'
import { angleBetween } from '../geometry/vector.ts'

/** A span is split while it turns by more than about this many radians, unless it is flat beside the tolerance. */
const LARGEST_TURN = 0.12
const DEEPEST_SPLIT = 24

/**
 * A curve with nodes at all its breaks, and between them wherever it bends visibly at the scale of a tolerance. Unlike
 * a flattening, their number stays bounded as the tolerance falls: points between nodes come from the curve itself.
 *
 * A *place* is a node's index plus a fraction of the span after it. On a closed curve places and lengths wrap.
 */
export class Trace {
  /** The number of spans. */
  readonly count: number
  /** The parameter at each node. Where the curve rests at a node, as at a repeated vertex, it is that of leaving. */
  readonly parameters: Float64Array
  /** The parameter at the end of each span. */
  private readonly arrivals: Float64Array
  readonly points: Float64Array
  /** The length of the polygon of nodes up to each node, and in all. */
  readonly lengths: Float64Array
  readonly length: number
  /** Whether each span is a line run at constant speed. */
  readonly linear: Uint8Array

  constructor(
    readonly curve: Curve,
    tolerance: number,
  ) {
    const { parameters, arrivals, points, linear } = placeNodes(curve, tolerance)
    this.count = linear.length
    this.parameters = Float64Array.from(parameters)
    this.arrivals = Float64Array.from(arrivals)
    this.points = Float64Array.from(points)
    this.linear = Uint8Array.from(linear)
    if (curve.closed) this.points.copyWithin(3 * this.count, 0, 3)
    this.lengths = new Float64Array(this.count + 1)
    for (let node = 1, at = 3; node <= this.count; node++, at += 3) {
      const step = norm(points[at] - points[at - 3], points[at + 1] - points[at - 2], points[at + 2] - points[at - 1])
      this.lengths[node] = this.lengths[node - 1] + step
    }
    this.length = this.lengths[this.count]
  }

  /** The same place within one turn, or the nearest on an open curve. The seam is 0 from after, `count` from before. */
  wrap(place: number, side: Side = 1): number {
    if (place > 0 && place < this.count) return place
    if (!this.curve.closed) return Math.min(this.count, Math.max(0, place))
    const wrapped = place - this.count * Math.floor(place / this.count)
    return wrapped === 0 && side < 0 ? this.count : wrapped
  }

  parameterAt(place: number, side: Side = 1): number {
    const wrapped = this.wrap(place, side)
    const node = Math.floor(wrapped)
    if (node < wrapped) return this.parameters[node] + (wrapped - node) * (this.arrivals[node] - this.parameters[node])
    return node === this.count || (side < 0 && node > 0) ? this.arrivals[node - 1] : this.parameters[node]
  }

  placeOfParameter(t: number): number {
    const node = spanIndex(this.parameters, t)
    return node + shareOf(t, this.parameters[node], this.arrivals[node])
  }

  lengthAt(place: number): number {
    const wrapped = this.wrap(place)
    const turns = this.curve.closed ? Math.round((place - wrapped) / this.count) : 0
    const node = Math.floor(wrapped)
    const beyond = node < wrapped ? (wrapped - node) * (this.lengths[node + 1] - this.lengths[node]) : 0
    return this.lengths[node] + beyond + turns * this.length
  }

  placeOfLength(length: number): number {
    const turns = this.curve.closed ? Math.floor(length / this.length) : 0
    const within = length - turns * this.length
    const node = spanIndex(this.lengths, within)
    return node + shareOf(within, this.lengths[node], this.lengths[node + 1]) + turns * this.count
  }

  /** For each node, whether the tangent jumps there. */
  kinks(): Uint8Array {
    const { curve, count, points, linear } = this
    const kinks = new Uint8Array(count + 1)
    const isPolygon = !linear.includes(0)
    if (!isPolygon) for (const t of curve.corners) kinks[this.wrap(Math.round(this.placeOfParameter(t)))] = 1
    for (let node = curve.closed ? 0 : 1; node < count; node++) {
      const before = node === 0 ? count - 1 : node - 1
      if (isPolygon) kinks[node] = +turnsBetween(points, 3 * before, 3 * node)
      else if (this.arrivals[before] < this.parameters[node] || node === 0) {
        // The curve's own corners miss a turn that is made at rest.
        const [arriving, leaving] = ([-1, 1] as const).map((side) =>
          tangentAt(curve, this.parameterAt(node, side), side),
        )
        kinks[node] = +(angleBetween(arriving, leaving) > (node === 0 && !kinks[0] ? 1e-4 : CORNER_ANGLE))
      }
    }
    return kinks
  }

  /** Writes the point to `out[0..2]`. `out` needs room for nine numbers. */
  pointAt(place: number, out: Float64Array): void {
    const wrapped = this.wrap(place)
    const node = Math.floor(wrapped)
    const fraction = wrapped - node
    if (fraction > 0 && !this.linear[node]) return this.curve.evaluate(this.parameterAt(wrapped), out)
    for (let axis = 0, at = 3 * node; axis < 3; axis++, at++) {
      out[axis] = fraction > 0 ? this.points[at] + fraction * (this.points[at + 3] - this.points[at]) : this.points[at]
    }
  }
}

const norm = (x: number, y: number, z: number): number => Math.sqrt(x * x + y * y + z * z)

const shareOf = (value: number, from: number, to: number): number =>
  to > from ? Math.min(1, Math.max(0, (value - from) / (to - from))) : 0

/** Whether the edges that start at two offsets of a flat list of points differ in direction. */
function turnsBetween(points: Float64Array, first: number, second: number): boolean {
  const ax = points[first + 3] - points[first]
  const ay = points[first + 4] - points[first + 1]
  const az = points[first + 5] - points[first + 2]
  const bx = points[second + 3] - points[second]
  const by = points[second + 4] - points[second + 1]
  const bz = points[second + 5] - points[second + 2]
  return norm(ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx) > CORNER_ANGLE * (ax * bx + ay * by + az * bz)
}

type Nodes = Record<'parameters' | 'arrivals' | 'points' | 'linear', number[]>

function placeNodes(curve: Curve, tolerance: number): Nodes {
  const jet = new Float64Array(9)
  curve.evaluate(curve.start, jet)
  const parameters = [curve.start]
  const points = [jet[0], jet[1], jet[2]]
  const arrivals: number[] = []
  const linear: number[] = []
  const reach = (to: number, x: number, y: number, z: number, depth: number): void => {
    const from = parameters[parameters.length - 1]
    const at = points.length - 3
    const dx = x - points[at]
    const dy = y - points[at + 1]
    const dz = z - points[at + 2]
    const width = to - from
    const middle = from + width / 2
    curve.evaluate(middle, jet)
    // How far the span is from a line at constant speed: by its middle, and for an S by the velocity there.
    const bow = norm(jet[0] - x + dx / 2, jet[1] - y + dy / 2, jet[2] - z + dz / 2)
    const twist = norm(jet[3] * width - dx, jet[4] * width - dy, jet[5] * width - dz)
    const bend = bow + twist / 2
    const chord = norm(dx, dy, dz)
    const rounding = 8 * Number.EPSILON * (chord + Math.abs(x) + Math.abs(y) + Math.abs(z))
    const visible = bend > Math.max(rounding, tolerance / 16, (LARGEST_TURN / 8) * chord)
    if (visible && depth < DEEPEST_SPLIT && middle > from && middle < to) {
      reach(middle, jet[0], jet[1], jet[2], depth + 1)
      return reach(to, x, y, z, depth + 1)
    }
    if (chord + bend <= rounding) {
      parameters[parameters.length - 1] = to
      return
    }
    parameters.push(to)
    arrivals.push(to)
    points.push(x, y, z)
    linear.push(bend <= rounding && norm(jet[6], jet[7], jet[8]) * width * width <= 16 * rounding ? 1 : 0)
  }
  for (let index = 1; index < curve.breaks.length; index++) {
    curve.evaluate(curve.breaks[index], jet, -1)
    reach(curve.breaks[index], jet[0], jet[1], jet[2], 0)
  }
  // A curve that never moves still has one span.
  if (linear.length === 0) {
    return { parameters: [curve.start, curve.end], arrivals: [curve.end], points: [...points, ...points], linear: [1] }
  }
  return { parameters, arrivals, points, linear }
}
