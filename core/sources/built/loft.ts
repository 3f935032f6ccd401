import { boundsOfPoints, diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { spanIndex } from '../../geometry/curve.ts'
import type { Surface } from '../../geometry/surface.ts'
import { distance } from '../../geometry/vector.ts'
import { factorize, solveFactored } from '../../numeric/householder.ts'
import { Refusal } from '../../task/refusal.ts'
import { alignedSections } from './align-sections.ts'
import { merged, pointsAlong, type Rail } from './rail.ts'
import { sharedJoints } from './rail-parameter.ts'

/**
 * u runs from 0 to 1 along the sections, and v from 0 to 1 through them, spaced by their mean distance. Across the
 * sections the surface is a C2 cubic spline, or with `straight` a polyline.
 */
export function loft(given: Rail[], straight = false, loop = false): Surface {
  const sections = alignedSections(given)
  const count = sections.length
  const stations = stationsOf(sections, loop)
  const bends = straight ? undefined : bendingWeights(stations, loop)
  const inner = stations.slice(1, -1)
  const { joints, creases, evaluators } = sharedJoints(sections)
  const jets = sections.map(() => new Float64Array(9))
  const evaluatedAt = new Float64Array(count).fill(NaN)
  const sectionAt = (index: number, u: number): Float64Array => {
    if (evaluatedAt[index] !== u) evaluators[index]((evaluatedAt[index] = u), jets[index])
    return jets[index]
  }
  return {
    range: [
      [0, 1],
      [0, 1],
    ],
    closed: [sections.every((section) => section.closed), loop],
    creases: [creases, straight ? inner : []],
    joints: [joints, straight || loop || count > 3 ? inner : []],
    breaks: [
      merged([joints, sections.reduce((a, b) => (b.breaks.length > a.breaks.length ? b : a)).breaks]),
      straight || count === 2 ? stations : merged([stations, stations.slice(1).map((v, at) => (v + stations[at]) / 2)]),
    ],
    evaluate(u, v, out) {
      const span = spanIndex(stations, v)
      const width = stations[span + 1] - stations[span]
      const b = (v - stations[span]) / width
      const a = 1 - b
      const next = (span + 1) % count
      // The weights sum to 1, so the sum is taken about the nearer section, which it then passes through exactly.
      const nearer = b < 0.5 ? span : next
      const origin = sectionAt(nearer, u)
      out.fill(0, 0, 18)
      for (let index = 0; index < count; index++) {
        const [here, there] = bends ? [bends[index][span], bends[index][next]] : [0, 0]
        const [isFrom, isTo] = [index === span ? 1 : 0, index === next ? 1 : 0]
        const weight = isFrom * a + isTo * b + ((a * (a * a - 1) * here + b * (b * b - 1) * there) * width * width) / 6
        const slope = (isTo - isFrom) / width + (((1 - 3 * a * a) * here + (3 * b * b - 1) * there) * width) / 6
        const bend = a * here + b * there
        if (index === nearer || Math.abs(weight) + Math.abs(slope * width) < 1e-17) continue
        const jet = sectionAt(index, u)
        for (let axis = 0; axis < 3; axis++) {
          const point = jet[axis] - origin[axis]
          const velocity = jet[3 + axis] - origin[3 + axis]
          out[axis] += weight * point
          out[3 + axis] += weight * velocity
          out[6 + axis] += slope * point
          out[9 + axis] += weight * (jet[6 + axis] - origin[6 + axis])
          out[12 + axis] += slope * velocity
          out[15 + axis] += bend * point
        }
      }
      for (let axis = 0; axis < 3; axis++) {
        out[axis] += origin[axis]
        out[3 + axis] += origin[3 + axis]
        out[9 + axis] += origin[6 + axis]
      }
    },
  }
}

/** The v of each section; a loop has the first again at 1. */
function stationsOf(sections: Rail[], loop: boolean): number[] {
  const points = sections.map((section) => pointsAlong(section, 32))
  const bounds = boundsOfPoints(points.flat(2))
  const stations = [0]
  for (let at = 0; at < sections.length - (loop ? 0 : 1); at++) {
    const next = (at + 1) % sections.length
    const gap = points[at].reduce((sum, point, index) => sum + distance(point, points[next][index]), 0) / 33
    if (gap <= 1e-7 * diagonalOf(bounds) + 8 * roundingLevel(bounds)) {
      throw new Refusal(`Sections ${at + 1} and ${next + 1} of the loft are in the same place. Move one of them.`)
    }
    stations.push(stations[at] + gap)
  }
  return stations.map((station) => station / stations[stations.length - 1])
}

/**
 * For each section, the second derivatives at the stations of the cubic spline that is 1 there and 0 at the others.
 * An open spline ends in parabolas. Two sections have no bend.
 */
function bendingWeights(stations: number[], loop: boolean): Float64Array[] | undefined {
  const count = stations.length - (loop ? 1 : 0)
  if (count < 3) return undefined
  const matrix = new Float64Array(count * count)
  const targets = Array.from({ length: count }, () => new Float64Array(count))
  for (let row = 0; row < count; row++) {
    const [before, after] = [(row + count - 1) % count, (row + 1) % count]
    if (!loop && (row === 0 || row === count - 1)) {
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
  return targets.map((target) => solveFactored(factors, target))
}
