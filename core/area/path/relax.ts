/**
 * Fits a few neighbouring segments to the outline together, with their joints, tangents and handles all free, and the
 * area that they sweep held. On a rough outline no point or tangent of its own deserves to be interpolated.
 *
 * It is the damped descent on the p-norm of the distances, with p rising toward the maximum norm.
 */
import { dampedDescent, type Outcome } from '../../numeric/descent.ts'
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import { Chain } from '../cubic/chain.ts'
import { isSound } from '../cubic/family.ts'
import { gapBetween, walk } from './segment-distance.ts'
import { abreast } from './joints.ts'
import type { Outline } from './outline.ts'
import { SLOWEST } from './segment-methods.ts'
import type { Joint, Segment } from './segment.ts'

/** Each joint has x, y and an angle, and then the two speeds of the segment after it. */
const STRIDE = 5
/** The unknowns of one segment. */
const WIDTH = 8
/** The first samples: points at even steps, and nodes. Wherever a result then strays, more are added. */
const NODES_A_SEGMENT = 16
const ROUNDS = 5
const RETRIES = { growth: 8, attempts: 6 }

export interface Effort {
  /** The number of segments in the windows of each pass of thinning. */
  windows: number[]
  samplesASegment: number
  /** The power of the norm, the most steps with it, and the error in tolerances past which more effort is wasted. */
  stages: number[][]
  damping: number
  /** It goes on through slow steps. On a clean curve joints must slide far along a flat valley before anything is gained. */
  isPatient: boolean
}

export const efforts = {
  rough: {
    windows: [2, 4, 8],
    samplesASegment: 8,
    stages: [
      [2, 5, 2.4],
      [6, 5, 1.35],
      [18, 8, 1],
    ],
    damping: 1e-4,
    isPatient: false,
  },
  clean: {
    windows: [3, 8, 20],
    samplesASegment: 16,
    stages: [
      [2, 40, 2.4],
      [6, 20, 1.35],
      [18, 20, 1],
    ],
    damping: 1e-6,
    isPatient: true,
  },
} satisfies Record<string, Effort>

/** The unknowns, with each sample's foot, signed distance and tangent at the foot. */
interface State {
  unknowns: Float64Array
  feet: Float64Array
  largest: number
}

export class Relaxation {
  private readonly count: number
  private readonly chain: Chain
  private readonly free: Uint8Array
  private readonly matrix: SymmetricMatrix
  private readonly cosines: Float64Array
  private readonly sines: Float64Array
  private readonly areaGradient: Float64Array
  private readonly first: Joint
  private readonly last: Joint
  private places: number[] = []
  private xs: number[] = []
  private ys: number[] = []

  /** `turning` says whether the tangent at each end of the `start` segments may change; their end points never do. */
  constructor(
    private readonly outline: Outline,
    private readonly start: Segment[],
    private readonly turning: [boolean, boolean],
    private readonly area: number,
    private readonly tolerance: number,
    private readonly effort: Effort,
  ) {
    const count = (this.count = start.length)
    this.first = start[0].start
    this.last = start[count - 1].end
    this.chain = new Chain(count)
    this.cosines = new Float64Array(count + 1)
    this.sines = new Float64Array(count + 1)
    this.areaGradient = new Float64Array(STRIDE * count + 3)
    this.free = new Uint8Array(STRIDE * count + 3).fill(1)
    this.matrix = SymmetricMatrix.banded(this.free.length, WIDTH)
    this.free.set([0, 0, +turning[0]])
    this.free.set([0, 0, +turning[1]], STRIDE * count)
  }

  /** G1 segments within the tolerance and with the area, if they are found. */
  segments(): Segment[] | undefined {
    const { outline, start, first, last, tolerance } = this
    const { trace } = outline
    const { samplesASegment, stages } = this.effort
    let unknowns: Float64Array = new Float64Array(this.free.length)
    let places = outline.salientBetween(first.place, last.place, NODES_A_SEGMENT * this.count)
    start.forEach((segment, index) => {
      const { x, y, tx, ty, place } = segment.start
      unknowns.set([x - first.x, y - first.y, Math.atan2(ty, tx), segment.leaving, segment.arriving], STRIDE * index)
      const [from, to] = [trace.lengthAt(place), trace.lengthAt(segment.end.place)]
      for (let step = 0.5; step < samplesASegment; step++) {
        places.push(trace.placeOfLength(from + ((to - from) * step) / samplesASegment))
      }
    })
    unknowns.set([last.x - first.x, last.y - first.y, Math.atan2(last.ty, last.tx)], STRIDE * this.count)
    for (let round = 0; round < ROUNDS; round++) {
      this.sample(places)
      const state = this.minimise(unknowns, round === 0 ? stages : stages.slice(-1))
      const segments = state && this.segmentsOf(state)
      if (!segments) return undefined
      const { strays } = gapBetween(outline, this.chain, first.place, last.place, tolerance)
      if (strays.length === 0) return segments
      unknowns = state.unknowns
      places = places.concat(strays)
    }
    return undefined
  }

  private sample(places: number[]): void {
    const { outline, first } = this
    this.places = places.sort((a, b) => a - b)
    this.xs = []
    this.ys = []
    for (const place of places) {
      outline.visit(place)
      this.xs.push(outline.x - first.x)
      this.ys.push(outline.y - first.y)
    }
  }

  /** Reads the tangents, and gives the swept area less the wanted one. Its gradient is left in `areaGradient`. */
  private areaExcess(v: Float64Array): number {
    const { cosines, sines, areaGradient: gradient, count } = this
    for (let joint = 0; joint <= count; joint++) {
      const held = this.free[STRIDE * joint + 2] ? undefined : joint === 0 ? this.first : this.last
      cosines[joint] = held ? held.tx : Math.cos(v[STRIDE * joint + 2])
      sines[joint] = held ? held.ty : Math.sin(v[STRIDE * joint + 2])
    }
    gradient.fill(0)
    let area = 0
    for (let index = 0, at = 0; index < count; index++, at += STRIDE) {
      const ax = cosines[index]
      const ay = sines[index]
      const bx = cosines[index + 1]
      const by = sines[index + 1]
      const r1 = v[at + 3]
      const r2 = v[at + 4]
      const dx = v[at + 5] - v[at]
      const dy = v[at + 6] - v[at + 1]
      const both = (ax * by - ay * bx) / 60
      const first = (dx * ay - dy * ax) / 10
      const second = (bx * dy - by * dx) / 10
      const byX = (r2 * by - r1 * ay) / 10
      const byY = (r1 * ax - r2 * bx) / 10
      const byTurn = (r1 * r2 * (ax * bx + ay * by)) / 60
      area += (v[at] * dy - v[at + 1] * dx) / 2 - both * r1 * r2 - first * r1 - second * r2
      gradient[at] += v[at + 6] / 2 - byX
      gradient[at + 1] -= v[at + 5] / 2 + byY
      gradient[at + 2] += byTurn - (r1 * (dx * ax + dy * ay)) / 10
      gradient[at + 3] -= both * r2 + first
      gradient[at + 4] -= both * r1 + second
      gradient[at + 5] += byX - v[at + 1] / 2
      gradient[at + 6] += byY + v[at] / 2
      gradient[at + 7] += (r2 * (dx * bx + dy * by)) / 10 - byTurn
    }
    return area - this.area
  }

  /** Moves the unknowns along `direction` until the area is right, by Newton's method. */
  private restoreArea(v: Float64Array, direction: Float64Array): boolean {
    let squares = 0
    for (let at = 3; at < v.length; at += STRIDE) squares += v[at] * v[at + 1]
    for (let iteration = 0; iteration < 8; iteration++) {
      const excess = this.areaExcess(v)
      let slope = 0
      for (let at = 0; at < v.length; at++) slope += this.areaGradient[at] * direction[at]
      for (let at = 0; at < v.length; at++) v[at] -= (excess / slope) * direction[at]
      // The step after a small excess leaves about its square.
      if (Math.abs(excess) <= 1e-11 * squares) return Math.abs(this.areaExcess(v)) <= 1e-14 * squares
    }
    return false
  }

  /** The state of unknowns whose tangents were just read, unless a segment is unsound. */
  private measure(v: Float64Array, previous?: State): State | undefined {
    const { chain, cosines, sines, xs, ys } = this
    for (let index = 0, at = 0; index < this.count; index++, at += STRIDE) {
      const dx = v[at + 5] - v[at]
      const dy = v[at + 6] - v[at + 1]
      const chord = Math.sqrt(dx * dx + dy * dy)
      const ax = (cosines[index] * dx + sines[index] * dy) / chord
      const ay = (sines[index] * dx - cosines[index] * dy) / chord
      const bx = (cosines[index + 1] * dx + sines[index + 1] * dy) / chord
      const by = (sines[index + 1] * dx - cosines[index + 1] * dy) / chord
      const isSlow = previous && Math.min(v[at + 3], v[at + 4]) < SLOWEST * chord
      if (isSlow || !isSound({ ax, ay, bx, by }, v[at + 3] / chord, v[at + 4] / chord)) return undefined
      chain.setAxis(index, 0, v[at], v[at + 5], v[at + 3] * cosines[index], v[at + 4] * cosines[index + 1])
      chain.setAxis(index, 1, v[at + 1], v[at + 6], v[at + 3] * sines[index], v[at + 4] * sines[index + 1])
    }
    const feet: Float64Array = new Float64Array(4 * xs.length)
    let largest = 0
    chain.visit(0)
    for (let index = 0, at = 0; index < xs.length; index++, at += 4) {
      const guess = previous ? previous.feet[at] : walk(chain, xs[index], ys[index])
      feet[at + 1] = chain.project(xs[index], ys[index], guess)
      feet[at] = chain.t
      feet[at + 2] = chain.tx
      feet[at + 3] = chain.ty
      largest = Math.max(largest, Math.abs(feet[at + 1]))
    }
    return { unknowns: v, feet, largest }
  }

  /** The p-norm of the distances, for an even p. */
  private normOf({ feet, largest }: State, power: number): number {
    let sum = 0
    for (let at = 1; at < feet.length; at += 4) sum += evenPower(feet[at] / largest, power)
    return largest && largest * sum ** (1 / power)
  }

  /** Newton's equations for the p-norm, with the distances taken as linear. Fills `matrix`, and gives the right side. */
  private linearise({ unknowns: v, feet, largest }: State, power: number): Float64Array {
    const { cosines, sines, count, matrix } = this
    const values = matrix.values.fill(0)
    const right = new Float64Array(v.length)
    const row = new Float64Array(WIDTH)
    for (let sample = 0; sample < feet.length; sample += 4) {
      const weight = 1e-4 + (largest && evenPower(feet[sample + 1] / largest, power - 2))
      const index = Math.min(count - 1, feet[sample] | 0)
      const t = feet[sample] - index
      const nx = -feet[sample + 3]
      const ny = feet[sample + 2]
      const at = STRIDE * index
      const toEnd = t * t * (3 - 2 * t)
      const leaving = t * (1 - t) * (1 - t)
      const arriving = t * t * (t - 1)
      row[0] = nx * (1 - toEnd)
      row[1] = ny * (1 - toEnd)
      row[2] = leaving * v[at + 3] * (ny * cosines[index] - nx * sines[index])
      row[3] = leaving * (nx * cosines[index] + ny * sines[index])
      row[4] = arriving * (nx * cosines[index + 1] + ny * sines[index + 1])
      row[5] = nx * toEnd
      row[6] = ny * toEnd
      row[7] = arriving * v[at + 4] * (ny * cosines[index + 1] - nx * sines[index + 1])
      for (let i = 0; i < WIDTH; i++) {
        const weighted = weight * row[i]
        right[at + i] += (weighted * feet[sample + 1]) / (power - 1)
        for (let j = 0, entry = matrix.entry(at + i, at); j <= i; j++) values[entry + j] += weighted * row[j]
      }
    }
    return right
  }

  private minimise(unknowns: Float64Array, stages: number[][]): State | undefined {
    const { tolerance } = this
    const goal = 0.96 * tolerance
    this.areaExcess(unknowns)
    const initial = this.measure(unknowns)
    if (!initial) return undefined
    let state: State = initial
    // Damping is by length, so an angle counts as the movement of its handles.
    const scales = unknowns.map((_, at) =>
      !this.free[at] ? Infinity : at % STRIDE === 2 ? (unknowns[at + 1] ?? unknowns[at - 3]) ** 2 / 9 : 1,
    )
    let { damping } = this.effort
    const { isPatient } = this.effort
    for (const [power, maxSteps, hopeless] of stages) {
      // The start lacks the area, so any sound step is better.
      const normOf = (of: State): number => (of === initial ? Infinity : this.normOf(of, power))
      ;({ point: state, damping } = dampedDescent(state, {
        damping,
        maxSteps,
        retries: RETRIES,
        stepsFrom: (from) => this.stepsFrom(from, power, normOf(from), scales),
        isDone(point, before) {
          // Stop too where the steps left could not close the gap, at the rate of this one.
          const rate = normOf(point) / normOf(before)
          const isSlow = rate > 0.8 && point.largest * rate ** (2 * maxSteps) > hopeless * tolerance
          return point.largest <= goal || (isPatient ? rate > 0.999 : rate > 0.99 || isSlow)
        },
      }))
      if (state === initial || state.largest > hopeless * tolerance) return undefined
      if (state.largest <= goal) break
    }
    return state
  }

  /** A step is taken back to the area along the direction that costs least, and must then be sound and beat `norm`. */
  private stepsFrom(
    from: State,
    power: number,
    norm: number,
    scales: Float64Array,
  ): (damping: number) => Outcome<State> {
    this.areaExcess(from.unknowns)
    const gradient = this.areaGradient.slice()
    const right = this.linearise(from, power)
    return (damping) => {
      const { solve } = this.matrix.factor(damping, scales)
      const direction = solve(gradient.slice())
      const trial = solve(right.slice()).map((change, at) => from.unknowns[at] + change)
      const point = this.restoreArea(trial, direction) ? this.measure(trial, from) : undefined
      return point && this.normOf(point, power) < norm ? { point, gain: 1 } : 'refused'
    }
  }

  /** The segments of a state. Each joint takes the place of the outline whose foot it is. It sets the chain to them. */
  private segmentsOf({ unknowns: v, feet, largest }: State): Segment[] | undefined {
    const { first, last, places, cosines, sines, count, chain, turning } = this
    this.areaExcess(v)
    const joints = [turning[0] ? { ...first, tx: cosines[0], ty: sines[0] } : first]
    for (let index = 1, sample = 0; index < count; index++) {
      while (sample < places.length && feet[4 * sample] < index) sample++
      const [before, from] = sample > 0 ? [feet[4 * sample - 4], places[sample - 1]] : [0, first.place]
      const [after, to] = sample < places.length ? [feet[4 * sample], places[sample]] : [count, last.place]
      const [x, y] = [first.x + v[STRIDE * index], first.y + v[STRIDE * index + 1]]
      const joint = { place: from + ((to - from) * (index - before)) / (after - before), x, y }
      joints.push({ ...joint, tx: cosines[index], ty: sines[index] })
      joints[index].place = abreast(this.outline, joints[index], from, to)
    }
    joints.push(turning[1] ? { ...last, tx: cosines[count], ty: sines[count] } : last)
    const segments = joints.slice(1).map((end, index): Segment => {
      const [start, leaving, arriving] = [joints[index], v[STRIDE * index + 3], v[STRIDE * index + 4]]
      chain.setAxis(index, 0, start.x, end.x, leaving * start.tx, arriving * end.tx)
      chain.setAxis(index, 1, start.y, end.y, leaving * start.ty, arriving * end.ty)
      return { start, end, leaving, arriving, error: largest }
    })
    return segments.every(({ start, end }) => end.place > start.place) ? segments : undefined
  }
}

function evenPower(value: number, power: number): number {
  let result = 1
  for (let bits = power >> 1, factor = value * value; bits > 0; bits >>= 1, factor *= factor) {
    if (bits & 1) result *= factor
  }
  return result
}
