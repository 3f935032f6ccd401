import { directions, smoothLimits, type Direction, type Surface } from '../../geometry/surface.ts'
import { sampleLines, type GridLines } from '../surface-samples.ts'
import { triangleError } from './triangle-error.ts'

/** The most that a grid line may turn along one edge, in radians, however loose the tolerance. */
const MOST_TURN = Math.PI / 4

/** Numbers kept for each sample: speed and sideways acceleration along u, the same along v, and the second form L, M, N. */
const STRIDE = 7

/** How a surface bends, at the middles of the spans of `lines` and on the ends of the range. */
export interface Bending {
  lines: GridLines
  /** Indexed [u][v], with an extra sample at each end. */
  samples: Float64Array
  /** For each span along u and v, the sag of an edge across it at a crease that follows no grid line. */
  kinks: number[][]
}

export function bendingOf(surface: Surface): Bending {
  const lines = sampleLines(surface, 2, 16, 40_000)
  const [us, vs] = lines.map((line) => [line[0], ...line.slice(1).map((t, i) => (t + line[i]) / 2), line.at(-1) ?? 0])
  const samples = new Float64Array(STRIDE * us.length * vs.length)
  const jet = new Float64Array(18)
  const dot = (a: number, b: number): number => jet[a] * jet[b] + jet[a + 1] * jet[b + 1] + jet[a + 2] * jet[b + 2]
  const tangents = new Float64Array(6 * us.length * vs.length)
  let at = 0
  for (const u of us) {
    for (const v of vs) {
      surface.evaluate(u, v, jet)
      for (let k = 0; k < 6; k++) tangents[(6 * at) / STRIDE + k] = jet[3 + k]
      for (let direction = 0; direction < 2; direction++) {
        const [first, second] = [3 + 3 * direction, 9 + 6 * direction]
        const speed = (samples[at++] = Math.sqrt(dot(first, first)))
        samples[at++] = speed > 0 ? Math.sqrt(Math.max(0, dot(second, second) - (dot(first, second) / speed) ** 2)) : 0
      }
      const x = jet[4] * jet[8] - jet[5] * jet[7]
      const y = jet[5] * jet[6] - jet[3] * jet[8]
      const z = jet[3] * jet[7] - jet[4] * jet[6]
      const area = Math.sqrt(x * x + y * y + z * z) || Infinity
      for (let k = 9; k < 18; k += 3) samples[at++] = (x * jet[k] + y * jet[k + 1] + z * jet[k + 2]) / area
    }
  }
  return { lines, samples, kinks: directions.map((direction) => kinksOf(surface, direction, lines, samples, tangents)) }
}

/** A crease that runs across the grid lines shows in no second derivative, only in the turn from sample to sample. */
function kinksOf(
  surface: Surface,
  direction: Direction,
  lines: GridLines,
  samples: Float64Array,
  tangents: Float64Array,
): number[] {
  const line = lines[direction]
  const kinks = line.slice(1).fill(0)
  const joints = new Set(smoothLimits(surface, direction))
  const columns = lines[1].length + 1
  const [step, sideStep] = direction ? [1, columns] : [columns, 1]
  for (let cut = 1; cut < line.length - 1; cut++) {
    if (joints.has(line[cut])) continue
    const width = (line[cut + 1] - line[cut - 1]) / 2
    for (let side = 0; side <= lines[1 - direction].length; side++) {
      const sample = cut * step + side * sideStep
      const [a, b] = [STRIDE * sample + 2 * direction, STRIDE * (sample + step) + 2 * direction]
      const [p, q] = [6 * sample + 3 * direction, 6 * (sample + step) + 3 * direction]
      const product = tangents[p] * tangents[q] + tangents[p + 1] * tangents[q + 1] + tangents[p + 2] * tangents[q + 2]
      const bend = Math.sqrt(Math.max(0, 2 * ((1 - 1e-14) * samples[a] * samples[b] - product))) / width
      if (bend <= 4 * Math.max(samples[a + 1], samples[b + 1])) continue
      for (const span of [cut - 1, cut]) kinks[span] = Math.max(kinks[span], (bend * width * width) / 4)
    }
  }
  return kinks
}

/** For each span of the sample lines along u and v, how many edges it needs for a tolerance; not whole numbers. */
export function edgeDemand(
  surface: Surface,
  { lines, samples, kinks }: Bending,
  tolerance: number,
): [number[], number[]] {
  const [rows, columns] = lines.map((line) => line.length + 1)
  const densities = directions.map((direction) => leastDensity(surface, direction, lines[direction]))
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      for (let direction = 0; direction < 2; direction++) {
        const span = (direction ? j : i) - 1
        if (span < 0 || span >= densities[direction].length) continue
        const at = STRIDE * (i * columns + j) + 2 * direction
        const [speed, bend] = [samples[at], samples[at + 1]]
        const forTurn = speed > 0 ? Math.min(bend / speed / MOST_TURN, (4 * speed) / tolerance) : 0
        const forSag = Math.min(Math.sqrt(bend / (8 * tolerance)), speed / tolerance)
        densities[direction][span] = Math.max(densities[direction][span], forTurn, forSag)
      }
    }
  }
  for (let round = 0; round < 4; round++) tightenForDiagonals(samples, densities, tolerance)
  const [alongU, alongV] = densities.map((density, direction) =>
    density.map((value, span) =>
      Math.max(
        value * (lines[direction][span + 1] - lines[direction][span]),
        Math.min(1, (4 * kinks[direction][span]) / tolerance),
      ),
    ),
  )
  return [alongU, alongV]
}

/** One edge across each smooth region, and three around a closed direction. */
function leastDensity(surface: Surface, direction: Direction, line: number[]): number[] {
  const limits = smoothLimits(surface, direction)
  const edges = surface.closed[direction] ? Math.ceil(3 / (limits.length - 1)) : 1
  let region = 0
  return line.slice(1).map((end) => {
    while (limits[region + 1] < end) region++
    return edges / (limits[region + 1] - limits[region])
  })
}

/** Raises the densities where the triangles, and not only their sides, would sag too far. */
function tightenForDiagonals(samples: Float64Array, [alongU, alongV]: number[][], tolerance: number): void {
  const [growU, growV] = [alongU.map(() => 1), alongV.map(() => 1)]
  for (let i = 0; i < alongU.length; i++) {
    for (let j = 0; j < alongV.length; j++) {
      const at = STRIDE * ((i + 1) * (alongV.length + 2) + j + 1)
      const sagU = samples[at + 4] / (8 * alongU[i] ** 2)
      const twist = samples[at + 5] / (4 * alongU[i] * alongV[j])
      const sagV = samples[at + 6] / (8 * alongV[j] ** 2)
      const error = Math.min(
        triangleError(sagU, sagV, sagU + sagV + twist),
        triangleError(sagU, sagV, sagU + sagV - twist),
        samples[at] / alongU[i],
        samples[at + 2] / alongV[j],
      )
      if (error <= tolerance) continue
      const [shareU, shareV] = [Math.abs(sagU) + Math.abs(twist) / 2, Math.abs(sagV) + Math.abs(twist) / 2]
      const power = 0.5 / Math.max(shareU, shareV)
      growU[i] = Math.max(growU[i], (error / tolerance) ** (power * shareU))
      growV[j] = Math.max(growV[j], (error / tolerance) ** (power * shareV))
    }
  }
  growU.forEach((factor, i) => (alongU[i] *= factor))
  growV.forEach((factor, j) => (alongV[j] *= factor))
}

/** Lines that share out the demand of the spans of `line` equally, between each two of `limits`, which are on it. */
export function equidistribute(line: number[], demand: number[], limits: number[]): number[] {
  const result = [line[0]]
  let first = 0
  for (const limit of limits.slice(1)) {
    let [last, total] = [first, 0]
    while (line[last] < limit) total += demand[last++]
    const count = Math.max(1, Math.ceil(total - 0.03))
    for (let [edge, span, passed] = [1, first, 0]; edge < count; edge++) {
      const goal = (total * edge) / count
      while (passed + demand[span] < goal) passed += demand[span++]
      const t = line[span] + ((line[span + 1] - line[span]) * (goal - passed)) / demand[span]
      if (t > result[result.length - 1] && t < limit) result.push(t)
    }
    result.push(limit)
    first = last
  }
  return result
}
