/**
 * The B-splines of an axis at a list of samples. It acts on tables with a row for each sample or control point, so two
 * of them act on a grid one after the other.
 */
import { spanIndex } from '../../geometry/curve.ts'
import { bsplineBasis } from '../../numeric/bspline-basis.ts'
import { SymmetricMatrix, type CholeskyFactor } from '../../numeric/sparse-cholesky.ts'
import { countOf, knotsOf, type Axis, type Net } from './axis.ts'

/** Each region has samples at both its ends, so a crease is seen from either side. */
export interface Sample {
  s: number
  region: number
  /** It lies on an edge or a crease. */
  isLimit: boolean
}

/** At least `least` samples a span, and up to `most` where the source has detail. They crowd toward a limit. */
export function samplesOf({ course, degree, joints }: Axis, least: number, most = least): Sample[] {
  const { limits, breaks } = course
  const isBounded = course.closure !== 'periodic'
  const samples: Sample[] = []
  for (let span = 0, region = 0; span + 1 < joints.length; span++) {
    const [from, to] = [joints[span], joints[span + 1]]
    const [starts, ends] = [from === limits[region], to === limits[region + 1]]
    const [early, late] = [starts && isBounded, ends && isBounded]
    const detail = 2 * (spanIndex(breaks, to) - spanIndex(breaks, from))
    const extra = Math.ceil((least * (degree - 1) * (+early + +late)) / 6)
    const count = Math.max(least + extra, Math.min(most, detail))
    for (let k = 0; k < count + +ends; k++) {
      const x = k / count
      const bent = early && late ? x * x * (3 - 2 * x) : early ? x * x : late ? x * (2 - x) : x
      const s = k === count ? to : from + (to - from) * (x + (early && late ? 0.7 : 0.6) * (bent - x))
      samples.push({ s, region, isLimit: (k === 0 && early) || (k === count && late) })
    }
    if (ends) region++
  }
  return samples
}

export class Sampling {
  readonly count: number
  readonly order: number
  /** For each sample: its span, and the first of the `order` B-splines that weigh on it. */
  readonly spans: Int32Array
  readonly firsts: Int32Array
  readonly values: Float64Array
  readonly slopes: Float64Array
  private factor?: CholeskyFactor

  constructor(
    readonly axis: Axis,
    readonly samples: Sample[],
  ) {
    const { course, degree, joints } = axis
    const [knots, order] = [knotsOf(axis), degree + 1]
    this.count = countOf(axis)
    this.order = order
    this.spans = Int32Array.from(samples, ({ s, region }) => spanIndex(joints, s, s > course.limits[region] ? -1 : 1))
    this.firsts = this.spans.map((span, at) => span + (degree - 1) * samples[at].region)
    this.values = new Float64Array(order * samples.length)
    this.slopes = new Float64Array(order * samples.length)
    const basis = new Float64Array(3 * order)
    samples.forEach(({ s }, at) => {
      bsplineBasis(knots, degree, this.firsts[at] + degree, s, basis)
      for (let k = 0; k < order; k++) {
        this.values[order * at + k] = basis[k]
        this.slopes[order * at + k] = basis[order + k]
      }
    })
  }

  /** From a row for each control point to one for each sample. */
  evaluate(controls: Float64Array, basis = this.values): Float64Array {
    const { count, order, firsts } = this
    const width = controls.length / count
    const result = new Float64Array(firsts.length * width)
    for (let at = 0; at < firsts.length; at++) {
      for (let k = 0; k < order; k++) {
        const weight = basis[order * at + k]
        const from = ((firsts[at] + k) % count) * width
        for (let column = 0, to = at * width; column < width; column++)
          result[to + column] += weight * controls[from + column]
      }
    }
    return result
  }

  /** The transpose of `evaluate`. */
  gather(rows: Float64Array): Float64Array {
    const { count, order, firsts, values } = this
    const width = rows.length / firsts.length
    const result = new Float64Array(count * width)
    for (let at = 0; at < firsts.length; at++) {
      for (let k = 0; k < order; k++) {
        const weight = values[order * at + k]
        const to = ((firsts[at] + k) % count) * width
        for (let column = 0, from = at * width; column < width; column++)
          result[to + column] += weight * rows[from + column]
      }
    }
    return result
  }

  /** The control point that a sample on a limit stands on. */
  controlAt(sample: number): number {
    const isStart = this.values[this.order * sample] > 0.5
    return (this.firsts[sample] + (isStart ? 0 : this.order - 1)) % this.count
  }

  /** The least-squares spline that passes through the samples on the limits. A constant column stays that constant. */
  fit(rows: Float64Array): Float64Array {
    const { count, samples } = this
    const width = rows.length / samples.length
    const controls = new Float64Array(count * width)
    const offsets = rows.map((value, at) => value - rows[at % width])
    const held = new Map<number, number>()
    samples.forEach(({ isLimit }, at) => isLimit && !held.has(this.controlAt(at)) && held.set(this.controlAt(at), at))
    for (const [control, at] of held) controls.set(offsets.subarray(at * width, (at + 1) * width), control * width)
    const pulls = this.gather(this.evaluate(controls).map((value, at) => offsets[at] - value))
    const factor = (this.factor ??= this.factorWithout(held.keys()))
    const vector = new Float64Array(count)
    for (let column = 0; column < width; column++) {
      for (let k = 0; k < count; k++) vector[k] = pulls[k * width + column]
      factor.solve(vector)
      for (let k = 0; k < count; k++) controls[k * width + column] = rows[column] + vector[k]
    }
    for (const [control, at] of held) controls.set(rows.subarray(at * width, (at + 1) * width), control * width)
    return controls
  }

  private factorWithout(held: Iterable<number>): CholeskyFactor {
    const { count, order, firsts, values } = this
    const columns = new Int32Array(values.length).map(
      (_, at) => (firsts[Math.floor(at / order)] + (at % order)) % count,
    )
    const matrix = SymmetricMatrix.coupling(count, columns, order)
    for (let at = 0; at < firsts.length; at++) matrix.addProducts(values, at, at + 1, order, columns, at * order)
    const diagonal = new Float64Array(count)
    for (const control of held) diagonal[control] = Infinity
    return matrix.factor(0, diagonal)
  }
}

/** A grid of vectors with `rows` rows, with its rows and columns exchanged. */
function transposed(grid: Float64Array, rows: number): Float64Array {
  const columns = grid.length / (3 * rows)
  const result = new Float64Array(grid.length)
  for (let i = 0, from = 0; i < rows; i++) {
    for (let j = 0, to = 3 * i; j < columns; j++, to += 3 * rows) {
      result[to] = grid[from++]
      result[to + 1] = grid[from++]
      result[to + 2] = grid[from++]
    }
  }
  return result
}

/** A net's points at a grid of samples, or with `by` their derivatives along that direction. */
export function evaluateNet([u, v]: Sampling[], points: Float64Array, by?: number): Float64Array {
  const lines = v.evaluate(transposed(points, u.count), by === 1 ? v.slopes : v.values)
  return u.evaluate(transposed(lines, v.samples.length), by === 0 ? u.slopes : u.values)
}

export function gatherNet([u, v]: Sampling[], grid: Float64Array): Float64Array {
  return transposed(v.gather(transposed(u.gather(grid), u.count)), v.count)
}

/** The least-squares net. Each edge and crease depends on its own samples alone, so a plane one stays plane. */
export function fitNet([u, v]: Sampling[], grid: Float64Array): Net {
  return { axes: [u.axis, v.axis], points: transposed(v.fit(transposed(u.fit(grid), u.count)), v.count) }
}
