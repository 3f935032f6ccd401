/** Chooses a layout for one body: the coarsest that promises to do, and finer ones if it does not. */
import type { BSplineSurface } from '../../geometry/shapes.ts'
import type { HalfedgeMesh } from '../../mesh/halfedge.ts'
import { Layouts } from '../layout/layouts.ts'
import { linesOf } from '../layout/lines.ts'
import { sampleScan } from '../layout/sample-scan.ts'
import { isBetter, refineSkin, type Skin } from './refine-skin.ts'

export interface SkinOptions {
  tolerance: number
  /** In degrees. Sharper edges stay creases where they run as lines. */
  creaseAngle?: number
  /** The most faces. By default they are chosen. */
  faces?: number
}

export interface Watcher {
  /** After each step, with the largest distance that the fit knows of. */
  step(faces: number, largest: number): void
  /** After each level, with the means to write its faces. */
  stage(faces: () => BSplineSurface[]): void
}

export const DEFAULT_CREASE_ANGLE = 40
const FACE_COUNTS = [150, 400, 800]
/** A layout whose triangles come this near to all of the scan can spend its faces on regularity; past `HARD`, it lacks limbs. */
const EASY = 0.035
const HARD = 0.05

/** `mesh` is one body in a box of diagonal 1, and the tolerance is relative to that. */
export function skinOf(
  mesh: HalfedgeMesh,
  { tolerance, creaseAngle, faces }: SkinOptions,
  watcher: Watcher,
): Skin & { creases: number } {
  const lines = linesOf(mesh, ((creaseAngle ?? DEFAULT_CREASE_ANGLE) * Math.PI) / 180, creaseAngle !== undefined)
  const scan = sampleScan(mesh, lines)
  const counts = faces ? [faces] : FACE_COUNTS
  const layouts = new Layouts(scan, counts[counts.length - 1])
  let best: Skin | undefined
  for (const count of counts) {
    const regular = layouts.within(count, false)
    const layout = regular.miss <= EASY ? regular : layouts.within(count, true)
    const isLast = count === counts.at(-1)
    if ((layout.miss > HARD && !isLast) || layout.mesh.quads.length === best?.layout.quads.length) continue
    const skin = refineSkin(mesh, scan, layout, tolerance, watcher)
    if (isBetter(skin, best)) best = skin
    if (skin.isNoisy || (skin.folds === 0 && skin.measured.deviation <= tolerance)) break
  }
  return { ...best!, creases: lines.creases }
}
