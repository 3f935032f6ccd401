import { centreOf, diagonalOf, unionOfBounds } from '../../geometry/bounds.ts'
import { isCurve, type Shape } from '../../geometry/shapes.ts'
import type { Vector } from '../../geometry/vector.ts'
import { analyseCurve } from '../../measure/curve-analysis.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { packPoints } from './strokes.ts'

const MOST_CURVES = 200
const TEETH = 240
/** The length of the longest tooth, as a share of the curves' size. */
const TOOTH_LENGTH = 0.09

/**
 * A curvature comb. Its teeth point away from the centre of curvature. Their length is asinh(κ / κ₀), with κ₀ the median
 * curvature: in proportion up to about that, and logarithmic beyond, so that an airfoil's nose and flanks both show.
 */
export interface Comb {
  origin: Vector
  points: Float32Array
  teeth: Float32Array
  /** The index of each curve's first tooth. */
  starts: number[]
  inflections: Float32Array
}

export function combOf({ shapes }: { shapes: Shape[] }): Comb {
  const curves = shapes
    .filter(isCurve)
    .slice(0, MOST_CURVES)
    .map((shape) => curveOf(shape))
  const bounds = unionOfBounds(curves.map((curve) => curveBounds(curve)))
  const [origin, size] = [centreOf(bounds), diagonalOf(bounds)]
  const analyses = curves.map((curve) =>
    analyseCurve(curve, Math.max(24, Math.round(TEETH / Math.sqrt(curves.length)))),
  )
  const sorted = analyses.flatMap(({ curvatures }) => Array.from(curvatures, Math.abs)).sort((a, b) => a - b)
  const tightest = Math.max(sorted.at(-1) ?? 0, 0.01 / size)
  const knee = Math.max(sorted[sorted.length >> 1] ?? 0, tightest / 500)
  const lengthPer = (bend: number): number =>
    bend && (TOOTH_LENGTH * size * Math.asinh(bend / knee)) / Math.asinh(tightest / knee) / bend
  let count = 0
  return {
    origin,
    points: packPoints(
      origin,
      analyses.map(({ points }) => points),
    ),
    teeth: packPoints(
      [0, 0, 0],
      analyses.map(({ curvatureVectors, curvatures }) =>
        curvatureVectors.map((part, at) => -part * lengthPer(curvatures[Math.floor(at / 3)])),
      ),
    ),
    starts: analyses.map(({ points }) => (count += points.length / 3) - points.length / 3),
    inflections: packPoints(
      origin,
      analyses.flatMap(({ inflections }) => inflections),
    ),
  }
}
