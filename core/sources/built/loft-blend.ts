/** How a loft goes from section to section: each of its points is a sum of theirs, with weights that depend on v alone. */
import { spanIndex } from '../../geometry/curve.ts'
import { factorize, solveFactored } from '../../numeric/householder.ts'

/** At each station, the weights of the sections in the surface's first and second derivatives by v. */
export interface Blend {
  /** The v of each section; a loop has the first again at 1. */
  stations: number[]
  count: number
  /** Absent if the loft goes straight. */
  derivatives?: { slopes: Float64Array; bends: Float64Array }[]
}

/** The weights of the chord of a span, over its width. */
function chordOf({ stations, count }: Blend, span: number): Float64Array {
  const weights = new Float64Array(count)
  weights[(span + 1) % count] = 1 / (stations[span + 1] - stations[span])
  weights[span] = -weights[(span + 1) % count]
  return weights
}

/** The C2 cubic spline. An open one ends in parabolas, and two sections have no bend. */
export function splineBlend(stations: number[], count: number): Blend {
  const blend = { stations, count }
  if (count < 3) return blend
  const isLoop = count < stations.length
  const matrix = new Float64Array(count * count)
  const targets = Array.from({ length: count }, () => new Float64Array(count))
  for (let row = 0; row < count; row++) {
    const [before, after] = [(row + count - 1) % count, (row + 1) % count]
    if (!isLoop && (row === 0 || row === count - 1)) {
      matrix[row * count + row] = 1
      matrix[(row === 0 ? after : before) * count + row] = -1
      continue
    }
    const [behind, ahead] = [stations[before + 1] - stations[before], stations[row + 1] - stations[row]]
    const both = behind + ahead
    matrix[before * count + row] = behind / both
    matrix[row * count + row] = 2
    matrix[after * count + row] = ahead / both
    targets[before][row] = 6 / (behind * both)
    targets[row][row] = -6 / (behind * ahead)
    targets[after][row] = 6 / (ahead * both)
  }
  const factors = factorize(matrix, count, count)
  const bySection = targets.map((target) => solveFactored(factors, target))
  const bends = bySection.map((_, station) => Float64Array.from(bySection, (column) => column[station]))
  const derivatives = bends.map((own, station) => {
    const span = Math.min(station, stations.length - 2)
    const [other, sign] = span === station ? [bends[(station + 1) % count], -1] : [bends[span], 1]
    const width = stations[span + 1] - stations[span]
    return {
      slopes: chordOf(blend, span).map((chord, k) => chord + (sign * width * (2 * own[k] + other[k])) / 6),
      bends: own,
    }
  })
  return { ...blend, derivatives }
}

/** For each span: how much the shape changes, and how far it rises if the sections are stacked. */
export interface Steps {
  changes: number[]
  rises?: number[]
}

/**
 * A blend whose stations in `holds` have no bend, and the slope of Fritsch and Butland: the mean of the chords on
 * either side, each weighted by how much the shape changes over the other. A hold below 1 shortens that slope, and so
 * does a span that rises little, which would otherwise double back.
 */
export function heldBlend(spline: Blend, { changes, rises }: Steps, holds: Map<number, number>): Blend {
  const { stations, count, derivatives = [] } = spline
  const spans = stations.length - 1
  const [rates, climbs] = [changes, rises ?? []].map((steps) =>
    steps.map((step, span) => step / (stations[span + 1] - stations[span])),
  )
  const between = (station: number): Float64Array => {
    const before = (station + spans - 1) % spans
    const share = rates[before] + rates[station] > 0 ? rates[station] / (rates[before] + rates[station]) : 0.5
    const steepest =
      (1.8 * Math.min(climbs[before], climbs[station])) / (share * climbs[before] + (1 - share) * climbs[station])
    const hold = Math.min(holds.get(station) ?? 1, steepest || 1)
    const ahead = chordOf(spline, station)
    return chordOf(spline, before).map((behind, k) => hold * (share * behind + (1 - share) * ahead[k]))
  }
  const slopesAt = (station: number): Float64Array => {
    if (count === spans || (station > 0 && station < spans)) return between(station)
    const inner = between(station === 0 ? 1 : spans - 1)
    return chordOf(spline, Math.min(station, spans - 1)).map((chord, k) => (3 * chord - inner[k]) / 2)
  }
  const held = derivatives.map((own, station) =>
    holds.has(station) ? { slopes: slopesAt(station), bends: new Float64Array(count) } : own,
  )
  return { stations, count, derivatives: held }
}

/**
 * Writes each section's weight at v, and its two derivatives, and gives the nearer section of the span. Between stations
 * the weights are quintic Hermite polynomials, so the surface is C2.
 */
export function blendAt({ stations, count, derivatives }: Blend, v: number, out: Float64Array): number {
  const span = spanIndex(stations, v)
  const next = (span + 1) % count
  const width = stations[span + 1] - stations[span]
  const x = (v - stations[span]) / width
  const y = 1 - x
  for (let k = 0, at = 0; k < count; k++, at += 3) {
    const rise = (k === next ? 1 : 0) - (k === span ? 1 : 0)
    out[at] = k === next ? x : k === span ? y : 0
    out[at + 1] = rise / width
    out[at + 2] = 0
    if (!derivatives) continue
    // What is added to the chord is x y (a y³ + b x y² + c x² y + d x³).
    const a = width * derivatives[span].slopes[k] - rise
    const d = rise - width * derivatives[next].slopes[k]
    const b = 4 * a + (width * width * derivatives[span].bends[k]) / 2
    const c = 4 * d + (width * width * derivatives[next].bends[k]) / 2
    out[at] += x * y * (y * y * (a * y + b * x) + x * x * (c * y + d * x))
    out[at + 1] +=
      (y * y * y * (a * y + (2 * b - 4 * a) * x) +
        3 * (c - b) * x * x * y * y +
        x * x * x * ((4 * d - 2 * c) * y - d * x)) /
      width
    out[at + 2] +=
      (y * y * ((2 * b - 8 * a) * y + (12 * a - 12 * b + 6 * c) * x) +
        x * x * ((12 * d - 12 * c + 6 * b) * y + (2 * c - 8 * d) * x)) /
      (width * width)
  }
  return x < 0.5 ? span : next
}
