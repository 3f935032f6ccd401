/** One least-squares spline through noisy points, for given knots. Its parameter is kept near arc length. */
import { MEDIAN_SHARE, medianOf } from '../../measure/noise.ts'
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import { closeSeam, isPeriodic, jointsOf, spansOf, type Draft } from '../spline/draft.ts'
import { Projector } from '../spline/projector.ts'
import { basis, differentiate } from '../spline/sensitivity.ts'

/** The weight of a corner that the spline must end at. */
const PINNED = 1e8
/** The neighbours on each side against which a far point is judged. */
const NEIGHBOURS = 7
/** The steps to a span in the table of arc lengths. */
const STEPS = 16

/** The multiple of the noise that the largest of `count` normal errors hardly ever reaches. */
export const outlierLimit = (count: number): number => Math.sqrt(2 * Math.log(Math.max(count, 20))) + 1.3

export class Regression {
  readonly count: number
  /** 0 for an outlier. */
  readonly weights: Float64Array
  /** From the spline to each point, across the spline, and the length of that. */
  readonly offsets: Float64Array
  readonly distances: Float64Array
  /** How far along the spline each point is from its own place. */
  readonly slips: Float64Array
  readonly spans: Int32Array
  /** The scatter about the last spline. A lack of knots counts as noise against the prior of fairness. */
  private misfit = 0

  /** `pins` says whether the first and the last point are corners, which are met exactly. `floor` is rounding. */
  constructor(
    private readonly points: Float64Array,
    readonly places: Float64Array,
    private readonly pins: [boolean, boolean],
    private readonly noise: number,
    private readonly floor: number,
  ) {
    const count = (this.count = places.length)
    this.weights = new Float64Array(count).fill(1)
    this.offsets = new Float64Array(3 * count)
    this.distances = new Float64Array(count)
    this.slips = new Float64Array(count)
    this.spans = new Int32Array(count)
    if (pins[0]) this.weights[0] = PINNED
    if (pins[1]) this.weights[count - 1] = PINNED
  }

  /** Sets the draft's control points, and measures every point against it. */
  solve(draft: Draft): void {
    const { points, places, weights, count } = this
    const { degree, axes } = draft
    const [order, spans] = [degree + 1, spansOf(draft)]
    const size = isPeriodic(draft) ? spans : spans + degree
    const columns = new Int32Array(order * spans).map((_, at) => (Math.floor(at / order) + (at % order)) % size)
    const matrix = SymmetricMatrix.coupling(size, columns, order)
    const products = new Float64Array(order * order * spans)
    const sides = [0, 1, 2].map(() => new Float64Array(size))
    const [xs, ys, zs] = sides
    const locator = new Projector(draft, 0)
    for (let index = 0; index < count; index++) {
      if (weights[index] === 0) continue
      locator.locate(places[index])
      const { span } = locator
      differentiate(draft, span, locator.inside, false)
      for (let a = 0; a < order; a++) {
        const weighted = weights[index] * basis[a]
        const column = columns[order * span + a]
        for (let b = 0, at = order * (order * span + a); b <= a; b++) products[at + b] += weighted * basis[b]
        xs[column] += weighted * (points[3 * index] - points[0])
        ys[column] += weighted * (points[3 * index + 1] - points[1])
        zs[column] += weighted * (points[3 * index + 2] - points[2])
      }
    }
    for (let row = 0; row < order * spans; row++) {
      for (let b = 0; b <= row % order; b++)
        matrix.add(columns[row], columns[row - (row % order) + b], products[order * row + b])
    }
    this.addFairness(draft, matrix, size)
    const { solve } = matrix.factor()
    for (const axis of axes) solve(sides[axis])
    for (let at = 0; at < draft.points.length; at++)
      draft.points[at] = points[at % 3] + sides[at % 3][Math.floor(at / 3) % size]
    if (this.pins[0]) draft.points.set(points.subarray(0, 3))
    if (this.pins[1]) draft.points.set(points.subarray(-3), draft.points.length - 3)
    this.measure(draft)
    this.misfit = this.scatter()
  }

  /** A prior that the control polygon turns by about a radian at each point. It rules only where points are scarce. */
  private addFairness(draft: Draft, matrix: SymmetricMatrix, size: number): void {
    const { degree, knots } = draft
    const legOf = (point: number): number => (knots[point + degree + 1] - knots[point + 1]) / degree
    for (let point = 0; point < (isPeriodic(draft) ? size : size - 2); point++) {
      const [before, after] = [legOf(point), legOf(point + 1)]
      const weight = Math.max(this.noise, this.misfit, this.floor, 1e-5 * Math.min(before, after))
      const row = Float64Array.of(weight / before, -weight / before - weight / after, weight / after)
      matrix.addProducts(row, 0, 1, 3, Int32Array.of(point, (point + 1) % size, (point + 2) % size), 0)
    }
  }

  private measure(draft: Draft): void {
    const { points, places, offsets, distances, slips, spans } = this
    const projector = new Projector(draft, 0)
    const { jet } = projector
    for (let index = 0; index < this.count; index++) {
      projector.evaluate(places[index], points, 3 * index)
      const speedSquared = jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5] || Infinity
      const slip = (slips[index] = -(jet[0] * jet[3] + jet[1] * jet[4] + jet[2] * jet[5]) / speedSquared)
      let squared = 0
      for (let axis = 0; axis < 3; axis++)
        squared += (offsets[3 * index + axis] = -jet[axis] - slip * jet[3 + axis]) ** 2
      distances[index] = Math.sqrt(squared)
      spans[index] = projector.span
    }
  }

  /** The rms distance that the median distance implies, which outliers do not raise. */
  scatter(): number {
    const stride = Math.ceil(this.count / 2000)
    const some = new Float64Array(Math.floor(this.count / stride)).map((_, index) => this.distances[stride * index])
    return Math.max(this.floor, medianOf(some) / MEDIAN_SHARE)
  }

  /**
   * Hampel's rule: an outlier is far from the spline, and its offset is far from the median of its neighbours'. Where
   * the spline merely lacks knots, the neighbours are off too. Returns whether any point changed sides.
   */
  rejectOutliers(): boolean {
    const { count, weights, distances, offsets } = this
    const limit = outlierLimit(count)
    const far = limit * Math.max(this.scatter(), Math.min(this.noise, 2 * this.scatter()))
    const width = Math.min(count, 2 * NEIGHBOURS + 1)
    const [nearby, middle] = [new Float64Array(width), new Float64Array(3)]
    const strayOf = (index: number): number =>
      Math.hypot(offsets[3 * index] - middle[0], offsets[3 * index + 1] - middle[1], offsets[3 * index + 2] - middle[2])
    let changed = false
    for (let index = 0; index < count && count >= 10; index++) {
      if (weights[index] === PINNED) continue
      let weight = 1
      if (distances[index] > far) {
        const first = Math.min(count - width, Math.max(0, index - NEIGHBOURS))
        for (let axis = 0; axis < 3; axis++) {
          for (let k = 0; k < width; k++) nearby[k] = offsets[3 * (first + k) + axis]
          middle[axis] = medianOf(nearby)
        }
        for (let k = 0; k < width; k++) nearby[k] = strayOf(first + k)
        if (strayOf(index) > Math.max(0.8 * far, limit * medianOf(nearby))) weight = 0
      }
      changed ||= weight !== weights[index]
      weights[index] = weight
    }
    return changed
  }

  /** Moves each point's place to its foot, and makes the draft's parameter arc length. The draft must then be solved. */
  reparametrize(draft: Draft): void {
    const { places, slips, weights, count, pins } = this
    const projector = new Projector(draft, 0)
    const joints = jointsOf(draft)
    const spans = spansOf(draft)
    const lengths = new Float64Array(STEPS * spans + 1)
    const speedAt = (place: number): number => {
      const span = Math.floor(place)
      projector.evaluate(joints[span] + (place - span) * (joints[span + 1] - joints[span]), draft.points, 0)
      return Math.hypot(projector.jet[3], projector.jet[4], projector.jet[5]) * (joints[span + 1] - joints[span])
    }
    const speeds = new Float64Array(STEPS * spans).map((_, step) => speedAt((step + 0.5) / STEPS))
    speeds.forEach((speed, step) => (lengths[step + 1] = lengths[step] + speed / STEPS))
    for (let index = 0; index < count; index++) {
      projector.locate(places[index])
      const most = (joints[projector.span + 1] - joints[projector.span]) / 2 + 4 * this.noise
      const foot = places[index] + Math.max(-most, Math.min(most, slips[index]))
      projector.locate(foot)
      const { span, inside } = projector
      const width = joints[span + 1] - joints[span]
      const place = (STEPS * (inside - joints[span])) / width
      const step = Math.min(STEPS - 1, Math.floor(place))
      const at = STEPS * span + step
      // The speed is taken as linear within a step, or the table's own kinks would be noise.
      const [before, after] = [step > 0 ? at - 1 : at, step < STEPS - 1 ? at + 1 : at]
      const [share, rise] = [place - step, (speeds[after] - speeds[before]) / (after - before)]
      const beyond = isPeriodic(draft) ? 0 : ((foot - inside) * speeds[at]) / width
      places[index] = lengths[at] + (share * (speeds[at] + (rise * (share - 1)) / 2)) / STEPS + beyond
    }
    const total = lengths[STEPS * spans]
    let [low, high] = isPeriodic(draft) ? [0, total] : [Infinity, -Infinity]
    for (let index = 0; index < count && !isPeriodic(draft); index++) {
      if (weights[index] > 0) [low, high] = [Math.min(low, places[index]), Math.max(high, places[index])]
    }
    if (pins[0]) places[0] = low = 0
    if (pins[1]) places[count - 1] = high = total
    for (let index = 0; index < count; index++) places[index] -= low
    for (let joint = 1; joint <= spans; joint++) joints[joint] = (lengths[STEPS * joint] * (high - low)) / total
    if (isPeriodic(draft)) closeSeam(draft)
    else draft.knots.fill(joints[spans], -draft.degree)
  }
}

/** Five sums over the points in each of the `parts` of each span: their offsets, their places, and their number. */
export function partsOf(
  { count, places, spans, offsets, weights }: Regression,
  draft: Draft,
  parts: number,
): Float64Array {
  const joints = jointsOf(draft)
  const period = isPeriodic(draft) ? joints[joints.length - 1] : Infinity
  const sums = new Float64Array(5 * parts * spansOf(draft))
  for (let index = 0; index < count; index++) {
    if (weights[index] === 0) continue
    const span = spans[index]
    const place = period === Infinity ? places[index] : places[index] - period * Math.floor(places[index] / period)
    const share = (place - joints[span]) / (joints[span + 1] - joints[span])
    const at = 5 * (parts * span + Math.max(0, Math.min(parts - 1, Math.floor(parts * share))))
    for (let axis = 0; axis < 3; axis++) sums[at + axis] += offsets[3 * index + axis]
    sums[at + 3] += place
    sums[at + 4]++
  }
  return sums
}
