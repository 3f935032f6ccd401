/** Checks finished B-spline faces for kinks and folds. */
import { bsplineSurface, distinctKnots } from '../geometry/bspline-surface.ts'
import type { BSplineSurface } from '../geometry/shapes.ts'
import { directions, normalAt } from '../geometry/surface.ts'
import { angleBetween, type Vector } from '../geometry/vector.ts'
import { isUnfolded } from './fit/bicubic.ts'
import { placeOnSide, type Place } from './fit/patchwork.ts'
import type { QuadMesh } from './skin/quad-mesh.ts'

/** Shares of an edge: even steps, and ever finer ones toward each end, where the caps are. */
const SHARES = [
  ...Array.from({ length: 17 }, (_, step) => step / 16),
  ...[0.04, 0.02, 0.01, 0.005, 0.002].flatMap((share) => [share, 1 - share]),
]

/** The largest angle, in degrees, between the normals across an edge of the layout that is on no line. */
export function kinkOf(faces: BSplineSurface[], { twin, line }: QuadMesh): number {
  const surfaces = faces.map(bsplineSurface)
  const normalOn = (side: number, t: number): Vector => {
    const { cell, u, v } = placeOnSide(side, t, { cell: 0, u: 0.5, v: 0.5 })
    return normalAt(surfaces[cell], u, v)
  }
  let kink = 0
  twin.forEach((other, side) => {
    if (other < side || line[side] >= 0) return
    for (const t of SHARES) kink = Math.max(kink, angleBetween(normalOn(side, t), normalOn(other, 1 - t)))
  })
  return (kink * 180) / Math.PI
}

/** The middle of each span of C¹ bicubic faces on which the normal cannot be proved to exist. `cell` is the face. */
export function foldsOf(faces: BSplineSurface[]): Place[] {
  const jet = new Float64Array(18)
  return faces.flatMap((face, cell) => {
    const surface = bsplineSurface(face)
    const [us, vs] = directions.map((direction) => [...distinctKnots(face, direction).keys()])
    const jets = us.map((u) => vs.map((v) => (surface.evaluate(u, v, jet), Array.from(jet))))
    const folds: Place[] = []
    const net = new Array<number>(48).fill(0.5)
    for (let i = 0; i + 1 < us.length; i++) {
      for (let j = 0; j + 1 < vs.length; j++) {
        // From Hermite's form to Bézier's.
        for (let point = 0; point < 16; point++) {
          const [a, b] = [point >> 2, point & 3]
          const corner = jets[i + (a >> 1)][j + (b >> 1)]
          const du = ((a === 1 ? 1 : a === 2 ? -1 : 0) * (us[i + 1] - us[i])) / 3
          const dv = ((b === 1 ? 1 : b === 2 ? -1 : 0) * (vs[j + 1] - vs[j])) / 3
          for (let k = 0; k < 3; k++)
            net[3 * point + k] = corner[k] + du * corner[3 + k] + dv * corner[6 + k] + du * dv * corner[12 + k]
        }
        if (!isUnfolded(net)) folds.push({ cell, u: (us[i] + us[i + 1]) / 2, v: (vs[j] + vs[j + 1]) / 2 })
      }
    }
    return folds
  })
}
