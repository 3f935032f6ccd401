/**
 * The least-squares problem of the fit. A residual is a sample's distance from its foot on the draft, along a normal, so
 * that the draft's parametrization is free. The unknowns are the control points and the knots.
 */
import { groupedLinearization } from '../../numeric/grouped-rows.ts'
import type { Evaluation, Linearization } from '../../numeric/least-squares.ts'
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import { spansOf, type Draft } from './draft.ts'
import { Projector } from './projector.ts'
import { basis, byKnot, differentiate } from './sensitivity.ts'
import { gapBetween } from './source-samples.ts'
import { Unknowns } from './unknowns.ts'

/** A residual of this many tolerances times the logarithm of neighbouring spans' ratio keeps knots from running together. */
const KNOT_STIFFNESS = 0.05

export interface State extends Evaluation {
  x: Float64Array
  draft: Draft
  feet: Float64Array
  distances: Float64Array
  /** Each sample's normals (one in a plane, two in space), and its offsets along them. */
  normals: Float64Array
  offsets: Float64Array
  spans: Int32Array
  insides: Float64Array
}

type Projection = Omit<State, keyof Evaluation>

export class NormalDistance {
  readonly unknowns: Unknowns
  /** The square root of each sample's weight. */
  readonly weights: Float64Array
  private readonly count: number
  private readonly normalCount: number
  private readonly stiffKnots: number[] = []
  private readonly matrix: SymmetricMatrix
  private readonly rows: Float64Array
  private readonly spanOfRow: Int32Array
  private readonly metric: Float64Array

  constructor(
    draft: Draft,
    private readonly points: Float64Array,
    private readonly guesses: Float64Array,
    private readonly tolerance: number,
    withKnots: boolean,
  ) {
    const { size, columns, width, ofKnot } = (this.unknowns = new Unknowns(draft, withKnots))
    this.count = guesses.length
    this.normalCount = draft.axes.length - 1
    this.weights = new Float64Array(this.count).fill(1)
    for (
      let knot = draft.degree + (draft.ends[0] === 'periodic' ? 0 : 1);
      knot < draft.degree + spansOf(draft);
      knot++
    ) {
      if (ofKnot[knot - 1] >= 0 || ofKnot[knot] >= 0 || ofKnot[knot + 1] >= 0) this.stiffKnots.push(knot)
    }
    this.matrix = SymmetricMatrix.coupling(size, columns, width)
    this.spanOfRow = new Int32Array(this.count * this.normalCount + this.stiffKnots.length)
    this.rows = new Float64Array(width * this.spanOfRow.length)
    this.metric = dampingMetric(draft, this.unknowns)
  }

  /** A `Problem` for the solver. The state at the same `x` is only weighed again. */
  readonly evaluate = (x: Float64Array, near?: State): State | undefined => {
    const projection = near?.x === x ? near : this.project(x, near)
    if (!projection) return undefined
    const { count, normalCount, weights, stiffKnots } = this
    const { draft, feet, distances, normals, offsets, spans, insides } = projection
    const { knots } = draft
    const residuals = new Float64Array(this.spanOfRow.length)
    let row = 0
    for (let sample = 0; sample < count; sample++) {
      for (let normal = 0; normal < normalCount; normal++, row++) residuals[row] = weights[sample] * offsets[row]
    }
    for (const knot of stiffKnots) {
      residuals[row++] =
        KNOT_STIFFNESS * this.tolerance * Math.log((knots[knot + 1] - knots[knot]) / (knots[knot] - knots[knot - 1]))
    }
    return {
      x,
      draft,
      feet,
      distances,
      normals,
      offsets,
      spans,
      insides,
      residuals,
      linearize: () => this.linearize(projection),
    }
  }

  private project(x: Float64Array, near?: State): Projection | undefined {
    const draft = this.unknowns.moved(x)
    if (!draft) return undefined
    const { count, normalCount, points } = this
    const rows = count * normalCount
    const buffer = new Float64Array(3 * count + 4 * rows)
    const feet = buffer.subarray(0, count)
    const distances = buffer.subarray(count, 2 * count)
    const insides = buffer.subarray(2 * count, 3 * count)
    const offsets = buffer.subarray(3 * count, 3 * count + rows)
    const normals = buffer.subarray(3 * count + rows)
    const spans = new Int32Array(count)
    const projector = new Projector(draft, this.tolerance)
    const { jet } = projector
    const guesses = near?.feet ?? this.guesses
    const [first, second] = draft.axes
    for (let sample = 0; sample < count; sample++) {
      const distance = (distances[sample] = projector.project(guesses[sample], points, 3 * sample))
      feet[sample] = projector.parameter
      insides[sample] = projector.inside
      spans[sample] = projector.span
      if (normalCount === 1) {
        const inverse = 1 / (Math.sqrt(jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5]) || Infinity)
        const a = (normals[3 * sample + first] = -jet[3 + second] * inverse)
        const b = (normals[3 * sample + second] = jet[3 + first] * inverse)
        offsets[sample] = a * jet[first] + b * jet[second] < 0 ? -distance : distance
      } else {
        const at = 6 * sample
        carryNormals(jet, near?.normals, normals, at)
        const a = normals[at] * jet[0] + normals[at + 1] * jet[1] + normals[at + 2] * jet[2]
        const b = normals[at + 3] * jet[0] + normals[at + 4] * jet[1] + normals[at + 5] * jet[2]
        const scale = distance / (Math.sqrt(a * a + b * b) || Infinity)
        offsets[2 * sample] = a * scale
        offsets[2 * sample + 1] = b * scale
      }
    }
    return { x, draft, feet, distances, normals, offsets, spans, insides }
  }

  private fillRows({ draft, normals, spans, insides }: Projection): void {
    const { count, normalCount, weights, rows, spanOfRow } = this
    const { width, withKnots } = this.unknowns
    const { degree, axes, knots } = draft
    const dimension = axes.length
    let row = 0
    for (let sample = 0; sample < count; sample++) {
      differentiate(draft, spans[sample], insides[sample], withKnots)
      const weight = weights[sample]
      for (let normal = 0; normal < normalCount; normal++, row++) {
        spanOfRow[row] = spans[sample]
        for (let axis = 0; axis < dimension; axis++) {
          const component = weight * normals[3 * row + axes[axis]]
          for (let j = 0; j <= degree; j++) rows[width * row + dimension * j + axis] = component * basis[j]
        }
        const x = weight * normals[3 * row]
        const y = weight * normals[3 * row + 1]
        const z = weight * normals[3 * row + 2]
        for (let at = width * row + dimension * (degree + 1), k = 0; at < width * (row + 1); at++, k += 3) {
          rows[at] = x * byKnot[k] + y * byKnot[k + 1] + z * byKnot[k + 2]
        }
      }
    }
    for (const knot of this.stiffKnots) {
      const before = (KNOT_STIFFNESS * this.tolerance) / (knots[knot] - knots[knot - 1])
      const after = (KNOT_STIFFNESS * this.tolerance) / (knots[knot + 1] - knots[knot])
      const at = width * (row + 1) - degree - 1
      rows[at - 1] = before
      rows[at] = -before - after
      rows[at + 1] = after
      spanOfRow[row++] = knot - degree
    }
  }

  /**
   * By the normal equations, unlike the fits of high degree: a B-spline basis is well conditioned, and the directions
   * that they lose, which only slide the draft along itself, are damped anyway.
   */
  private linearize(projection: Projection): Linearization {
    const { width, columns } = this.unknowns
    this.fillRows(projection)
    return groupedLinearization({ rows: this.rows, groups: this.spanOfRow, columns, width }, this.matrix, this.metric)
  }
}

/** Two unit normals to the velocity, as near as can be to the former ones, so that residuals can be compared. */
function carryNormals(jet: Float64Array, former: Float64Array | undefined, normals: Float64Array, at: number): void {
  const inverse = 1 / (Math.sqrt(jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5]) || Infinity)
  const tx = jet[3] * inverse
  const ty = jet[4] * inverse
  const tz = jet[5] * inverse
  let x = former ? former[at] : 0
  let y = former ? former[at + 1] : 0
  let z = former ? former[at + 2] : 0
  let along = x * tx + y * ty + z * tz
  if (!former || Math.abs(along) > 0.9) {
    x = Math.abs(tx) < 0.7 ? 1 : 0
    y = 1 - x
    z = 0
    along = x * tx + y * ty
  }
  const scale = 1 / Math.sqrt(1 - along * along)
  normals[at] = x = (x - along * tx) * scale
  normals[at + 1] = y = (y - along * ty) * scale
  normals[at + 2] = z = (z - along * tz) * scale
  normals[at + 3] = ty * z - tz * y
  normals[at + 4] = tz * x - tx * z
  normals[at + 5] = tx * y - ty * x
}

/**
 * Weighs a step so that one damping suits long and short spans. Sliding by d along a span of length h costs an error of
 * about d² / h, so d counts as d / √h; a knot's move is first turned into a length.
 */
function dampingMetric(draft: Draft, { size, ofPoint, ofKnot }: Unknowns): Float64Array {
  const { points, knots, degree, axes } = draft
  const last = ofPoint.length - 1
  const legs = new Float64Array(last)
  for (let leg = 0; leg < last; leg++) legs[leg] = gapBetween(points, 3 * leg, points, 3 * leg + 3)
  const mean = legs.reduce((sum, leg) => sum + leg) / last
  const around = (point: number): number =>
    (legs[Math.max(0, point - 1)] + legs[Math.min(last - 1, point)]) / 2 + 1e-9 * mean
  const metric = new Float64Array(size)
  for (let point = 0; point <= last; point++) {
    for (let axis = 0; axis < axes.length && ofPoint[point] >= 0; axis++)
      metric[ofPoint[point] + axis] = mean / around(point)
  }
  for (let knot = degree + 1; knot <= last; knot++) {
    if (ofKnot[knot] < 0) continue
    const length = around(knot - ((degree + 1) >> 1))
    const gap = Math.min(knots[knot] - knots[knot - 1], knots[knot + 1] - knots[knot])
    metric[ofKnot[knot]] = 0.3 * (mean / length) * (length / gap) ** 2
  }
  return metric
}
