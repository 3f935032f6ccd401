/** Chooses a layout for one body: the coarsest that promises to do, and finer ones if it does not. */
import type { BSplineSurface } from '../../geometry/shapes.ts'
import type { HalfedgeMesh } from '../../mesh/halfedge.ts'
import { Refusal } from '../../task/refusal.ts'
import { Layouts, type Layout } from '../layout/layouts.ts'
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
  step(faces: number, level: number, largest: number): void
  /** After each level, with the means to write its faces. */
  stage(faces: () => BSplineSurface[]): void
}

const DEFAULT_CREASE_ANGLE = 40
const MOST_TRIANGLES = 4000
/** Each count of faces, with the most that a layout's triangles may miss and lack if it is to spend them on regularity. */
const RUNGS = [
  { faces: 60, miss: 0.065, lack: 0.004 },
  { faces: 150, miss: 0.042, lack: 0.011 },
  { faces: 400, miss: 0.02, lack: 0.008 },
  { faces: 800, miss: 0.015, lack: 0.006 },
]
/** A sparing layout that misses by more than this lacks limbs that the fit cannot grow. */
const HOPELESS = 0.05

/** The layouts worth trying, coarsest first. */
function* candidates(layouts: Layouts, faces: number | undefined): Generator<Layout> {
  const coarsest = layouts.within(0, true)
  // A polyhedron's own faces.
  if (coarsest.miss < 1e-6 && coarsest.mesh.quads.length <= 4 * (faces ?? 150)) yield coarsest
  const rungs = faces ? [{ ...(RUNGS.find((rung) => rung.faces >= faces) ?? RUNGS[3]), faces }] : RUNGS
  for (const rung of rungs) {
    const [room, isLast] = [rung.faces / layouts.fewestTriangles, rung === rungs.at(-1)]
    const regular = room >= 3 && layouts.within(rung.faces, false)
    if (regular && regular.miss <= rung.miss && regular.lack <= rung.lack) yield regular
    else if (isLast || (room >= 1.2 && rung !== RUNGS[0])) {
      const sparing = layouts.within(rung.faces, true)
      if (isLast || (sparing.miss <= HOPELESS && sparing.mesh.quads.length <= 4 * rung.faces)) yield sparing
    }
  }
}

/** `mesh` is one body in a box of diagonal 1, and the tolerance is relative to that. */
export function skinOf(
  mesh: HalfedgeMesh,
  { tolerance, creaseAngle, faces }: SkinOptions,
  watcher: Watcher,
): Skin & { creases: number } {
  const lines = linesOf(mesh, ((creaseAngle ?? DEFAULT_CREASE_ANGLE) * Math.PI) / 180, creaseAngle !== undefined)
  const scan = sampleScan(mesh, lines)
  const layouts = new Layouts(scan, faces ?? 1600)
  if (layouts.fewestTriangles > MOST_TRIANGLES) {
    throw new Refusal(
      `The mesh has too many handles, holes or creases for a skin: they need over ${MOST_TRIANGLES} faces. Fill holes with repair, raise --crease-angle, or fit a --region.`,
    )
  }
  let best: Skin | undefined
  for (const layout of candidates(layouts, faces)) {
    const skin = refineSkin(mesh, scan, layout, tolerance, watcher)
    if (isBetter(skin, best)) best = skin
    if (
      (skin.isNoisy && layout.mesh.quads.length > 4 * RUNGS[0].faces) ||
      (skin.folds === 0 && skin.measured.deviation <= tolerance)
    )
      break
  }
  return { ...best!, creases: lines.creases }
}
