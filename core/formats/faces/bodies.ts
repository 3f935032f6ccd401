/** The loose faces of IGES and 3DM files, sewn into solids and shells. */
import { boundsOfPoints, diagonalOf, unionOfBounds } from '../../geometry/bounds.ts'
import type { Solid } from '../../geometry/solid.ts'
import { needKernel } from '../../solid/kernel.ts'
import { sew } from '../../solid/sew.ts'
import { NotLoaded } from '../../task/on-demand.ts'
import { Refusal } from '../../task/refusal.ts'

/** Shares of the size of the whole. Files state a tolerance, and their faces often keep to a far looser one. */
const [TIGHTEST, LOOSE, LOOSEST] = [1e-6, 3e-5, 1e-3]

const flawsOf = (bodies: Solid[]): number =>
  bodies.reduce((sum, { valid, closed }) => sum + (valid ? 0 : 2) + (closed ? 0 : 1), 0)

/** The bodies at the stated tolerance, unless a looser one leaves fewer of them open or invalid, and keeps every face. */
export function sewnBodies(faces: Solid[], stated: number): Solid[] {
  needKernel()
  const boxes = faces.map(({ vertices, edges }) => {
    const lists = edges.flatMap(({ curve }) => (curve?.type === 'bspline' ? [curve.controlPoints] : []))
    return unionOfBounds([vertices, ...lists].map(boundsOfPoints))
  })
  const size = diagonalOf(unionOfBounds(boxes))
  const tight = Math.min(LOOSEST * size, Math.max(TIGHTEST * size, stated))
  const first = sew(faces, { tolerance: tight, cavities: true })
  const loose = Math.min(LOOSEST * size, Math.max(LOOSE * size, 3 * tight))
  if (flawsOf(first) === 0 || loose <= tight) return first
  try {
    const second = sew(faces, { tolerance: loose, cavities: true })
    const countOf = (bodies: Solid[]): number => bodies.reduce((sum, body) => sum + body.faces.length, 0)
    return flawsOf(second) < flawsOf(first) && countOf(second) >= countOf(first) ? second : first
  } catch (error) {
    if (error instanceof Refusal && !(error instanceof NotLoaded)) return first
    throw error
  }
}
