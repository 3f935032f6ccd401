import { countsOf } from '../../geometry/control-net.ts'
import type { BSplineSurface } from '../../geometry/shapes.ts'
import { bsplineBasis } from '../../numeric/bspline-basis.ts'
import { bendingMatrix } from '../fit/bicubic.ts'
import { Patchwork, type Place } from '../fit/patchwork.ts'

/** For each span, the four Bézier points as rows of weights on its four control points. */
function extractionsOf(knots: Float64Array): Float64Array[] {
  const basis = new Float64Array(12)
  return Array.from({ length: knots.length - 7 }, (_, span) =>
    new Float64Array(16).map((_, at) => {
      const [point, control] = [at >> 2, at & 3]
      bsplineBasis(knots, 3, span + 3, knots[span + 3 + (point >> 1)], basis)
      return basis[control] + ([0, 1, -1, 0][point] * (knots[span + 4] - knots[span + 3]) * basis[4 + control]) / 3
    }),
  )
}

/** One clamped bicubic B-spline on [0, 1]² with simple knots, as a patchwork that shares its control points. */
export class SplinePatchwork {
  readonly net: Patchwork
  readonly spans: number[]

  /** With `hasBorder`, side k of the surface follows line k of the scan. */
  constructor(
    readonly shape: BSplineSurface,
    hasBorder: boolean,
  ) {
    const [rows, columns] = (this.spans = countsOf(shape).map((count) => count - 3))
    const [alongU, alongV] = shape.knots.map(extractionsOf)
    const twin = new Int32Array(4 * rows * columns).map((_, side) => {
      const k = side & 3
      const [i, j] = [Math.floor((side >> 2) / columns) + [0, 1, 0, -1][k], ((side >> 2) % columns) + [-1, 0, 1, 0][k]]
      return i < 0 || j < 0 || i === rows || j === columns ? -1 : 4 * (i * columns + j) + (k ^ 2)
    })
    const line = twin.map((other, side) => (hasBorder && other < 0 ? side & 3 : -1))
    this.net = new Patchwork(shape.controlPoints, twin, line, (cell) => {
      const [i, j] = [Math.floor(cell / columns), cell % columns]
      const extraction = new Float64Array(256)
      for (let at = 0; at < 256; at++) {
        const [point, control] = [at >> 4, at & 15]
        extraction[at] = alongU[i][(point & 12) + (control >> 2)] * alongV[j][4 * (point & 3) + (control & 3)]
      }
      const aspect = (this.width(0, i) * rows) / (this.width(1, j) * columns)
      const controls = Array.from({ length: 16 }, (_, at) => (i + (at >> 2)) * (columns + 3) + j + (at & 3))
      return { controls, extraction, bending: bendingMatrix(extraction, aspect) }
    })
  }

  width(direction: number, span: number): number {
    return this.shape.knots[direction][span + 4] - this.shape.knots[direction][span + 3]
  }

  spansOf(cell: number): number[] {
    return [Math.floor(cell / this.spans[1]), cell % this.spans[1]]
  }

  placeOf(u: number, v: number): Place {
    const [[i, s], [j, t]] = [u, v].map((value, direction) => {
      const knots = this.shape.knots[direction]
      let span = 0
      while (span + 1 < this.spans[direction] && knots[span + 4] <= value) span++
      return [span, Math.min(1, Math.max(0, (value - knots[span + 3]) / this.width(direction, span)))]
    })
    return { cell: i * this.spans[1] + j, u: s, v: t }
  }

  parametersOf({ cell, u, v }: Place): [number, number] {
    const [i, j] = this.spansOf(cell)
    return [this.shape.knots[0][i + 3] + u * this.width(0, i), this.shape.knots[1][j + 3] + v * this.width(1, j)]
  }
}
