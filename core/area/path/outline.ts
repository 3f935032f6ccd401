/** An outline is the plane curve that is being fitted, made ready to give the area of any piece. */
import type { Bounds } from '../../geometry/bounds.ts'
import { tangentAt, type Side } from '../../geometry/curve.ts'
import { dot, type Vector } from '../../geometry/vector.ts'
import { douglasPeucker } from '../../measure/douglas-peucker.ts'
import type { Plane } from '../../measure/plane.ts'
import type { Trace } from '../../measure/trace.ts'
import { gaussRule } from '../../numeric/quadrature.ts'

/** The signed area between a curve and its chord, anticlockwise positive, and its first moments about the curve's start. */
export interface Lens {
  area: number
  mx: number
  my: number
}

/** The lenses of this many spans are summed beforehand. */
const BLOCK = 32
/** The share of the tolerance that is given up so that only some nodes need to be checked. */
export const PROBE_SLACK = 1 / 256

/** A traced curve in the coordinates of its plane, with the exact area of any piece. Places are those of the trace. */
export class Outline {
  readonly count: number
  readonly xs: Float64Array
  readonly ys: Float64Array
  /** The origin of the plane coordinates. */
  readonly origin: Vector
  /** The error that double precision leaves in a point. */
  readonly rounding: number
  /** Nodes that stand for all others within the probe slack. */
  readonly probes: number[]
  /** The nodes at the curve's own breaks. */
  readonly breaks: number[] = []
  /** The point last visited. */
  x = 0.5
  y = 0.5
  private readonly lenses: Float64Array
  private readonly blocks: Float64Array
  /** The Gauss order that was enough for each span, and so is for any part of it; 0 if it had to be halved. */
  private readonly orders: Uint8Array
  private readonly jet = new Float64Array(9)
  private readonly magnitudes: [number, number]
  private salientNodes?: number[]

  constructor(
    readonly trace: Trace,
    readonly plane: Plane,
    bounds: Bounds,
    readonly tolerance: number,
  ) {
    const count = (this.count = trace.count)
    const [low, high] = bounds
    const far = low.map((_, axis) => Math.max(Math.abs(low[axis]), Math.abs(high[axis])))
    // Along an axis of the plane, a shift that could round is left out, so that corners keep their coordinates.
    this.origin = plane.origin.map((value, axis) =>
      plane.normal[axis] === 0 && far[axis] < 4 * (high[axis] - low[axis]) ? 0 : value,
    ) as Vector
    this.magnitudes = [dot(plane.x.map(Math.abs), far), dot(plane.y.map(Math.abs), far)]
    this.rounding = Number.EPSILON * Math.max(...far)
    this.xs = new Float64Array(count + 1)
    this.ys = new Float64Array(count + 1)
    for (let node = 0, passed = 0; node <= count; node++) {
      this.flatten(trace.points, 3 * node)
      this.xs[node] = this.x
      this.ys[node] = this.y
      while (trace.curve.breaks[passed] < trace.parameters[node]) passed++
      if (trace.curve.breaks[passed] === trace.parameters[node] || node === count) this.breaks.push(node)
    }
    this.lenses = new Float64Array(3 * count)
    this.orders = new Uint8Array(count)
    for (let node = 0; node < count; node++) {
      if (!trace.linear[node]) store(this.lenses, node, this.lensInSpan(node, 0, 1))
    }
    this.blocks = new Float64Array(3 * Math.floor(count / BLOCK))
    for (let block = 0; 3 * block < this.blocks.length; block++) {
      store(this.blocks, block, this.lensBetween(BLOCK * block, BLOCK * (block + 1), false))
    }
    this.probes = douglasPeucker(trace.points, PROBE_SLACK * tolerance)
  }

  /** Nodes that show the curve's detail at the scale of the tolerance: all between two places, or an even share. */
  salientBetween(from: number, to: number, most: number): number[] {
    if (!this.salientNodes) {
      const points = new Float64Array(3 * this.probes.length)
      this.probes.forEach((node, index) => {
        points[3 * index] = this.xs[node]
        points[3 * index + 1] = this.ys[node]
      })
      this.salientNodes = douglasPeucker(points, this.tolerance / 5).map((index) => this.probes[index])
    }
    const places = this.placesBetween(this.salientNodes, from, to)
    if (places.length <= most) return places
    return Array.from({ length: most }, (_, index) => places[Math.floor(((index + 0.5) * places.length) / most)])
  }

  private flatten(points: Float64Array, at: number): void {
    const { x, y } = this.plane
    const px = points[at] - this.origin[0]
    const py = points[at + 1] - this.origin[1]
    const pz = points[at + 2] - this.origin[2]
    this.x = px * x[0] + py * x[1] + pz * x[2]
    this.y = px * y[0] + py * y[1] + pz * y[2]
  }

  visit(place: number): void {
    const wrapped = this.trace.wrap(place)
    const node = Math.floor(wrapped)
    const { xs, ys } = this
    if (node === wrapped) {
      this.x = xs[node]
      this.y = ys[node]
    } else if (this.trace.linear[node]) {
      this.x = xs[node] + (wrapped - node) * (xs[node + 1] - xs[node])
      this.y = ys[node] + (wrapped - node) * (ys[node + 1] - ys[node])
    } else {
      this.trace.curve.evaluate(this.trace.parameterAt(wrapped), this.jet)
      this.flatten(this.jet, 0)
    }
  }

  /** The curve's own unit tangent. */
  tangentAt(place: number, side: Side): [number, number] {
    const tangent = tangentAt(this.trace.curve, this.trace.parameterAt(place, side), side)
    return unit(dot(tangent, this.plane.x), dot(tangent, this.plane.y))
  }

  /** The speed by the curve's own parameter, and the signed curvature. */
  motionAt(place: number, side: Side): { speed: number; curvature: number } {
    const { jet, plane } = this
    this.trace.curve.evaluate(this.trace.parameterAt(place, side), jet, side)
    const [velocity, acceleration] = [jet.subarray(3, 6), jet.subarray(6)]
    const [vx, vy] = [dot(velocity, plane.x), dot(velocity, plane.y)]
    const speed = Math.hypot(vx, vy)
    return { speed, curvature: (vx * dot(acceleration, plane.y) - vy * dot(acceleration, plane.x)) / speed ** 3 }
  }

  /** The places of those of the ascending `nodes` that lie strictly between two places. */
  placesBetween(nodes: number[], from: number, to: number): number[] {
    const places: number[] = []
    for (let shift = this.count * Math.floor(from / this.count); shift < to; shift += this.count) {
      let [low, high] = [0, nodes.length]
      while (low < high) {
        const middle = (low + high) >> 1
        if (nodes[middle] + shift > from) high = middle
        else low = middle + 1
      }
      for (; low < nodes.length && nodes[low] < this.count && nodes[low] + shift < to; low++) {
        places.push(nodes[low] + shift)
      }
    }
    return places
  }

  /** Every term is relative to the piece's start, so that nothing cancels. */
  lensBetween(from: number, to: number, inBlocks = true): Lens {
    this.visit(from)
    const [startX, startY] = [this.x, this.y]
    const sum = { area: 0, mx: 0, my: 0 }
    let [x, y] = [0, 0]
    for (let place = from; place < to;) {
      const whole = Math.floor(place)
      const node = whole % this.count
      const isBlock = inBlocks && place === whole && node % BLOCK === 0 && place + BLOCK <= to
      const spans = isBlock && node + BLOCK <= this.count ? BLOCK : 1
      const next = Math.min(to, whole + spans)
      let area = 0
      if (next - place === spans) {
        const table = spans > 1 ? this.blocks : this.lenses
        const at = (3 * node) / spans
        area = table[at]
        sum.mx += table[at + 1]
        sum.my += table[at + 2]
      } else if (!this.trace.linear[node]) {
        const part = this.lensInSpan(node, place - whole, next - whole)
        area = part.area
        sum.mx += part.mx
        sum.my += part.my
      }
      this.visit(next)
      const nextX = this.x - startX
      const nextY = this.y - startY
      const triangle = (x * nextY - y * nextX) / 2
      sum.area += area + triangle
      sum.mx += area * x + (triangle * (x + nextX)) / 3
      sum.my += area * y + (triangle * (y + nextY)) / 3
      x = nextX
      y = nextY
      place = next
    }
    return sum
  }

  private lensInSpan(node: number, from: number, to: number): Lens {
    const [start, end] = [this.trace.parameterAt(node + from), this.trace.parameterAt(node + to, -1)]
    this.visit(node + from)
    const { x, y, xs, ys, magnitudes, orders } = this
    if (orders[node]) return this.sweep(start, end, x, y, orders[node])
    const extent = magnitudes[0] * Math.abs(ys[node + 1] - ys[node]) + magnitudes[1] * Math.abs(xs[node + 1] - xs[node])
    let budget = 60
    const refine = (a: number, b: number, order: number): Lens => {
      const fine = this.sweep(a, b, x, y, order + 1)
      if (Math.abs(fine.area - this.sweep(a, b, x, y, order).area) <= 4 * Number.EPSILON * extent || budget-- <= 0) {
        if (from === 0 && to === 1 && a === start && b === end) orders[node] = order + 1
        return fine
      }
      if (order < 7) return refine(a, b, 7)
      const [left, right] = [refine(a, (a + b) / 2, order), refine((a + b) / 2, b, order)]
      return { area: left.area + right.area, mx: left.mx + right.mx, my: left.my + right.my }
    }
    return refine(start, end, 3)
  }

  /** The area and moments swept from a point between two parameters, by Gauss quadrature. */
  private sweep(from: number, to: number, originX: number, originY: number, order: number): Lens {
    const { nodes, weights } = gaussRule(order)
    const { jet } = this
    const { x, y } = this.plane
    const half = (to - from) / 2
    const lens = { area: 0, mx: 0, my: 0 }
    for (let index = 0; index < order; index++) {
      this.trace.curve.evaluate(from + half * (1 + nodes[index]), jet)
      this.flatten(jet, 0)
      const px = this.x - originX
      const py = this.y - originY
      const vx = jet[3] * x[0] + jet[4] * x[1] + jet[5] * x[2]
      const vy = jet[3] * y[0] + jet[4] * y[1] + jet[5] * y[2]
      const swept = half * weights[index] * (px * vy - py * vx)
      lens.area += swept / 2
      lens.mx += (swept * px) / 3
      lens.my += (swept * py) / 3
    }
    return lens
  }
}

function store(table: Float64Array, index: number, { area, mx, my }: Lens): void {
  table[3 * index] = area
  table[3 * index + 1] = mx
  table[3 * index + 2] = my
}

export function unit(x: number, y: number): [number, number] {
  const length = Math.sqrt(x * x + y * y)
  return length > 0 ? [x / length, y / length] : [1, 0]
}
