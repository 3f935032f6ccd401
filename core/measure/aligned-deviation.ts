import { surfacePoint, type Surface } from '../geometry/surface.ts'
import { distance } from '../geometry/vector.ts'
import { findFoot, Foot } from './surface-foot.ts'
import { climbFrom, gridPeaks, sampleLines } from './surface-samples.ts'

/**
 * The two-sided distance between a surface and a spline that has nearly its points at the same parameters. Each foot is
 * sought from there, so no search tree is built, and no sample is taken to be nearer than it is. The spline's knots say where to look.
 */
export function alignedDeviation(source: Surface, spline: Surface): number {
  const lines = sampleLines(spline, 2, 24, 400_000)
  const [us, vs] = lines
  const [own, other] = [new Float64Array(18), new Float64Array(18)]
  const gaps = new Float64Array(us.length * vs.length)
  for (let i = 0, at = 0; i < us.length; i++) {
    for (let j = 0; j < vs.length; j++, at++) {
      source.evaluate(us[i], vs[j], own)
      spline.evaluate(us[i], vs[j], other)
      const isEdge =
        (!source.closed[0] && (i === 0 || i === us.length - 1)) ||
        (!source.closed[1] && (j === 0 || j === vs.length - 1))
      const nx = own[4] * own[8] - own[5] * own[7]
      const ny = own[5] * own[6] - own[3] * own[8]
      const nz = own[3] * own[7] - own[4] * own[6]
      const rise =
        (nx * (other[0] - own[0]) + ny * (other[1] - own[1]) + nz * (other[2] - own[2])) /
        Math.sqrt(nx * nx + ny * ny + nz * nz)
      gaps[at] = isEdge || Number.isNaN(rise) ? distance(own, other) : Math.abs(rise)
    }
  }
  const foot = new Foot()
  const gapAt = (u: number, v: number): number =>
    Math.max(
      findFoot(spline, surfacePoint(source, u, v), u, v, spline.range, foot, 1e-4).distance,
      findFoot(source, surfacePoint(spline, u, v), u, v, source.range, foot, 1e-4).distance,
    )
  let worst = 0
  for (const peak of gridPeaks(lines, gaps, 120)) {
    if (gaps[peak[0] * vs.length + peak[1]] < 0.7 * worst) break
    worst = Math.max(worst, climbFrom(gapAt, lines, peak, spline.range, 5).value)
  }
  return worst
}
