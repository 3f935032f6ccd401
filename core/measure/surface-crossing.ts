import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import { spanIndex } from '../geometry/curve.ts'
import { directions, justInside, type Interval, type Surface } from '../geometry/surface.ts'
import {
  addScaled,
  cross,
  distance,
  dot,
  norm,
  normalize,
  subtract,
  vectorAt,
  type Vector,
} from '../geometry/vector.ts'
import { HalfedgeMesh } from '../mesh/halfedge.ts'
import { selfIntersections } from '../mesh/self-intersections.ts'
import { gridPoints, sampleLines } from './surface-samples.ts'

const MOST_CELLS = 10_000
const MOST_TRIES = 200
/** Sheets that meet at less than this angle, in radians, only touch, unless they face the same way and so overlap. */
const LEAST_ANGLE = 0.03

/** A point that moves over one smooth region of a surface. */
interface Walker {
  at: number[]
  region: Interval[]
}

const isInside = ({ at, region }: Walker): boolean =>
  region.every(([from, to], d) => Math.min(at[d] - from, to - at[d]) > 1e-5 * (to - from))

/** Newton's method of least norm for f(a) = f(b): both go to the nearest point on the line that their tangent planes share. */
function meetingOf(surface: Surface, walkers: Walker[], near: number): Vector | undefined {
  const jets = walkers.map(() => new Float64Array(18))
  for (let step = 0; step < 25; step++) {
    walkers.forEach(({ at }, k) => surface.evaluate(at[0], at[1], jets[k]))
    const [p, q] = jets.map((jet) => vectorAt(jet, 0))
    const [m, n] = jets.map((jet) => normalize(cross(vectorAt(jet, 1), vectorAt(jet, 2))))
    const sine = norm(cross(m, n))
    const [rise, cosine] = [dot(subtract(q, p), n), dot(m, n)]
    const isParallel = sine < LEAST_ANGLE
    if (isParallel && cosine < 0) return undefined
    if (distance(p, q) <= near) {
      const isApart = walkers[0].region.some(
        ([from, to], d) => Math.abs(walkers[0].at[d] - walkers[1].at[d]) > 1e-5 * (to - from),
      )
      return (isParallel ? isApart && walkers.every(isInside) : walkers.some(isInside)) ? p : undefined
    }
    const line = normalize(cross(m, n))
    const target = isParallel
      ? addScaled(p, subtract(q, p), 0.5)
      : addScaled(addScaled(p, addScaled(n, m, -cosine), rise / (sine * sine)), line, dot(subtract(q, p), line) / 2)
    walkers.forEach(({ at, region }, k) => {
      const [gap, a, b] = [subtract(target, vectorAt(jets[k], 0)), vectorAt(jets[k], 1), vectorAt(jets[k], 2)]
      const [e, f, g] = [dot(a, a), dot(a, b), dot(b, b)]
      const moves = [g * dot(gap, a) - f * dot(gap, b), e * dot(gap, b) - f * dot(gap, a)]
      for (const d of directions) at[d] = justInside(at[d] + (moves[d] / (e * g - f * f) || 0), region[d])
    })
  }
  return undefined
}

/**
 * A point where a surface passes through itself, if one is seen. The triangles of a grid propose places, and each is
 * followed on the surface itself, so sheets that only come close, touch, or meet at their edges are not reported.
 */
export function selfCrossing(surface: Surface): Vector | undefined {
  const lines = sampleLines(surface, 2, 16, MOST_CELLS)
  const positions = gridPoints(surface, lines)
  const [rows, columns] = lines.map((line) => line.length - 1)
  const triangles = new Uint32Array(6 * rows * columns).map((_, at) => {
    const cell = Math.floor(at / 6)
    return cell + Math.floor(cell / columns) + [0, columns + 1, columns + 2, 0, columns + 2, 1][at % 6]
  })
  const { crossings } = selfIntersections(new HalfedgeMesh({ positions, triangles }))
  const limits = directions.map((d) => [surface.range[d][0], ...surface.creases[d], surface.range[d][1]])
  const walkerOn = (triangle: number): Walker => {
    const cell = [Math.floor(triangle / (2 * columns)), (triangle >> 1) % columns]
    const at = cell.map((index, d) => (lines[d][index] + lines[d][index + 1]) / 2)
    return {
      at,
      region: limits.map((list, d) => list.slice(spanIndex(list, at[d]), spanIndex(list, at[d]) + 2) as Interval),
    }
  }
  const bounds = boundsOfPoints(positions)
  const near = 1e-9 * diagonalOf(bounds) + 16 * roundingLevel(bounds)
  for (let at = 0; at < crossings.length; at += Math.ceil(crossings.length / MOST_TRIES)) {
    const walkers = crossings[at].faces.map(walkerOn)
    const point = meetingOf(surface, walkers, near)
    if (point) return point
  }
  return undefined
}
