/** How far a net's samples are from the source: inner ones from the surface, and those on a limit from that line. */
import { spanIndex } from '../../geometry/curve.ts'
import type { Interval, Region } from '../../geometry/surface.ts'
import { findFoot, Foot } from '../../measure/surface-foot.ts'
import type { Axis, Net } from './axis.ts'
import type { Chart, Course } from './chart.ts'
import { evaluateNet, samplesOf, Sampling, type Sample } from './sampling.ts'

/** A grid of samples on two axes. */
export interface Grid {
  chart: Chart
  samplings: Sampling[]
  size: number
  /** For each sample, where its foot may lie. */
  regions: Region[]
  isOnLine: Uint8Array
  /** For each sample, the area element of the first net and the sine between its tangents; zero at a pole. */
  areas: Float64Array
  sines: Float64Array
}

/** What is known of a net at each sample of a grid. */
export interface Gaps {
  points: Float64Array
  /** The (u, v) of the nearest point of the source, and there its point and two derivatives. */
  feet: Float64Array
  frames: Float64Array
  /** From that point to the sample, less the part that a slide would remove. */
  gaps: Float64Array
  /** The source's unit normal, and for a sample on a line the line's unit tangent. */
  normals: Float64Array
  tangents: Float64Array
  errors: Float64Array
  error: number
  /** The net's derivatives. */
  slopes: Float64Array[]
  /** Its area element and the sine between its tangents, as shares of the first net's. They are negative in a fold. */
  stretches: Float64Array
  skews: Float64Array
}

function intervalOf({ closure, limits }: Course, { s, region, isLimit }: Sample): Interval {
  const [from, to] = [limits[region], limits[region + 1]]
  if (closure === 'periodic') return [2 * from - to, 2 * to - from]
  // A foot keeps just off a crease, so that its derivatives are those of its own side.
  const margin = 8 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to), limits[limits.length - 1] - limits[0])
  const low = closure === 'open' && region === 0 ? from : from + margin
  const high = closure === 'open' && region === limits.length - 2 ? to : to - margin
  return !isLimit ? [low, high] : s === from ? [low, low] : [high, high]
}

/** `first` is the net whose parametrization the stretches are measured from. */
export function gridOf(chart: Chart, axes: Axis[], first: Net, least: number, most: number): Grid {
  const samplings = axes.map((axis) => new Sampling(axis, samplesOf(axis, least, most)))
  const [us, vs] = samplings.map(({ samples }) => samples)
  const [alongU, alongV] = [us, vs].map((samples, d) => samples.map((sample) => intervalOf(axes[d].course, sample)))
  const onFirst = samplings.map(({ samples }, d) => new Sampling(first.axes[d], samples))
  const [a, b] = [0, 1].map((by) => evaluateNet(onFirst, first.points, by))
  const size = us.length * vs.length
  const [areas, sines] = [new Float64Array(size), new Float64Array(size)]
  const [leastU, leastV] = axes.map(
    ({ joints }) => ((1e-9 * chart.size + 1e3 * chart.rounding) / (joints[joints.length - 1] - joints[0])) ** 2,
  )
  for (let at = 0, k = 0; at < size; at++, k += 3) {
    const e = a[k] * a[k] + a[k + 1] * a[k + 1] + a[k + 2] * a[k + 2]
    const f = a[k] * b[k] + a[k + 1] * b[k + 1] + a[k + 2] * b[k + 2]
    const g = b[k] * b[k] + b[k + 1] * b[k + 1] + b[k + 2] * b[k + 2]
    if (e <= leastU || g <= leastV || e * g - f * f < 1e-6 * e * g) continue
    areas[at] = Math.sqrt(e * g - f * f)
    sines[at] = areas[at] / Math.sqrt(e * g)
  }
  const regions = alongU.flatMap((u) => alongV.map((v): Region => [u, v]))
  const isOnLine = Uint8Array.from(us.flatMap((u) => vs.map((v) => (u.isLimit ? 2 : v.isLimit ? 1 : 0))))
  return { chart, samplings, size, regions, isOnLine, areas, sines }
}

/** The feet of a grid's samples if nothing has slid. */
export function pacedFeet({ samplings }: Grid): Float64Array {
  const [us, vs] = samplings.map(({ axis, samples }) => samples.map(({ s }) => axis.course.pace(s)))
  return Float64Array.from(us.flatMap((u) => vs.flatMap((v) => [u, v])))
}

/** The feet of one grid, interpolated to another. */
export function carriedFeet(from: Grid, feet: Float64Array, to: Grid): Float64Array {
  const [rows, columns] = from.samplings.map(({ samples }, d) => {
    const ss = samples.map(({ s }) => s)
    return to.samplings[d].samples.map(({ s, region }) => {
      const at = spanIndex(ss, s, s > from.samplings[d].axis.course.limits[region] ? -1 : 1)
      return { at, share: (s - ss[at]) / (ss[at + 1] - ss[at]) }
    })
  })
  const width = 2 * from.samplings[1].samples.length
  const carried = new Float64Array(2 * to.size)
  let filled = 0
  for (const row of rows) {
    for (const column of columns) {
      for (let k = row.at * width + 2 * column.at, end = k + 2; k < end; k++) {
        const near = feet[k] + column.share * (feet[k + 2] - feet[k])
        const far = feet[k + width] + column.share * (feet[k + width + 2] - feet[k + width])
        carried[filled++] = near + row.share * (far - near)
      }
    }
  }
  return carried
}

const foot = new Foot()
const point = new Float64Array(3)

/** Projects every sample onto the source, from its last foot. With `frames`, a first step from there costs nothing. */
export function gapsOf(grid: Grid, points: Float64Array, last: { feet: Float64Array; frames?: Float64Array }): Gaps {
  const { chart, samplings, size, regions, isOnLine, areas, sines } = grid
  const [places, a, b] = [undefined, 0, 1].map((by) => evaluateNet(samplings, points, by))
  const [feet, frames, gaps, normals, tangents, errors, stretches, skews] = [2, 9, 3, 3, 3, 1, 1, 1].map(
    (width) => new Float64Array(width * size),
  )
  const { jet } = foot
  const old = last.frames
  let error = 0
  for (let at = 0, k = 0; at < size; at++, k += 3) {
    for (let axis = 0; axis < 3; axis++) point[axis] = places[k + axis]
    let u = last.feet[2 * at]
    let v = last.feet[2 * at + 1]
    const line = isOnLine[at]
    if (old && areas[at] > 0) {
      // prettier-ignore
      let e = 0, f = 0, g = 0, pullU = 0, pullV = 0
      for (let axis = 0, from = 9 * at; axis < 3; axis++, from++) {
        e += old[from + 3] * old[from + 3]
        f += old[from + 3] * old[from + 6]
        g += old[from + 6] * old[from + 6]
        pullU += (point[axis] - old[from]) * old[from + 3]
        pullV += (point[axis] - old[from]) * old[from + 6]
      }
      if (line) f = 0
      if (e * g - f * f > 0) {
        u += (g * pullU - f * pullV) / (e * g - f * f)
        v += (e * pullV - f * pullU) / (e * g - f * f)
      }
    }
    findFoot(chart.surface, point, u, v, regions[at], foot, 0.02)
    feet[2 * at] = foot.u
    feet[2 * at + 1] = foot.v
    for (let part = 0; part < 9; part++) frames[9 * at + part] = jet[part]
    const nx = jet[4] * jet[8] - jet[5] * jet[7]
    const ny = jet[5] * jet[6] - jet[3] * jet[8]
    const nz = jet[3] * jet[7] - jet[4] * jet[6]
    const length = Math.sqrt(nx * nx + ny * ny + nz * nz) || 1
    normals[k] = nx / length
    normals[k + 1] = ny / length
    normals[k + 2] = nz / length
    const t = 3 * line
    const speed = line ? Math.sqrt(jet[t] * jet[t] + jet[t + 1] * jet[t + 1] + jet[t + 2] * jet[t + 2]) : 0
    for (let axis = 0; axis < 3; axis++) {
      if (speed > 0) tangents[k + axis] = jet[t + axis] / speed
      gaps[k + axis] = point[axis] - jet[axis]
    }
    project(line ? tangents : normals, line, gaps, k, 1)
    // A foot that is held at the edge of its region leaves a gap that no slide removes.
    const across = Math.sqrt(gaps[k] * gaps[k] + gaps[k + 1] * gaps[k + 1] + gaps[k + 2] * gaps[k + 2])
    error = Math.max(error, (errors[at] = Math.max(across, 0.97 * foot.distance)))
    stretches[at] = skews[at] = 1
    if (areas[at] === 0 || (length === 1 && nx === 0 && ny === 0 && nz === 0)) continue
    const area =
      (a[k + 1] * b[k + 2] - a[k + 2] * b[k + 1]) * normals[k] +
      (a[k + 2] * b[k] - a[k] * b[k + 2]) * normals[k + 1] +
      (a[k] * b[k + 1] - a[k + 1] * b[k]) * normals[k + 2]
    const product =
      (a[k] * a[k] + a[k + 1] * a[k + 1] + a[k + 2] * a[k + 2]) *
      (b[k] * b[k] + b[k + 1] * b[k + 1] + b[k + 2] * b[k + 2])
    stretches[at] = area / areas[at]
    skews[at] = area / (Math.sqrt(product) * sines[at])
  }
  return { points, feet, frames, gaps, normals, tangents, errors, error, slopes: [a, b], stretches, skews }
}

/** Keeps the part of the vector at `k` that lies along a normal, or across a line's tangent, times a weight. */
export function project(units: Float64Array, isOnLine: number, vectors: Float64Array, k: number, weight: number): void {
  const along = units[k] * vectors[k] + units[k + 1] * vectors[k + 1] + units[k + 2] * vectors[k + 2]
  for (let at = k; at < k + 3; at++)
    vectors[at] = weight * (isOnLine ? vectors[at] - along * units[at] : along * units[at])
}
