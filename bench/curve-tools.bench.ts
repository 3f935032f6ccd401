import { crossingsOf } from '../core/curve-tools/crossings.ts'
import { offsetCurve } from '../core/curve-tools/offset.ts'
import { polyline } from '../core/geometry/bspline.ts'
import { conicArc } from '../core/geometry/conic.ts'
import type { BSpline } from '../core/geometry/shapes.ts'
import { curveOf } from '../core/sources/curve-of.ts'
import { cpuTime, tenfoldRow, type Row } from './harness.ts'

/** A ring of unit steps, whose waves are tighter than the offset's distance of 3. */
function wavyRing(count: number): BSpline {
  const points = Array.from({ length: count }, (_, at) => {
    const [angle, radius] = [(2 * Math.PI * at) / count, count / (2 * Math.PI) + 2 * Math.sin((Math.PI * at) / 5)]
    return [radius * Math.cos(angle), radius * Math.sin(angle), 0]
  })
  return polyline(Float64Array.from(points.flat()), true)
}

/** Circles in rows of 100, each of which crosses its four neighbours. */
const circles = (count: number) =>
  Array.from({ length: count }, (_, at) =>
    curveOf(conicArc([at % 100, Math.floor(at / 100), 0], [0.6, 0, 0], [0, 0.6, 0], 0, 360)),
  )

export default function* (): Iterable<Row> {
  const repeats = { runs: 2, budget: 4000 }
  yield tenfoldRow('curve tools: offset of a wavy polyline of 20,000 points', 20_000, (count) =>
    cpuTime(() => offsetCurve(wavyRing(count), { distance: 3, tolerance: 1e-3 }), repeats),
  )
  yield tenfoldRow('curve tools: crossings of 10,000 circles', 10_000, (count) =>
    cpuTime(() => crossingsOf(circles(count)), repeats),
  )
}
