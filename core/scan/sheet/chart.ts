import type { Mesh } from '../../geometry/shapes.ts'
import type { Target, Tie } from '../fit/ties.ts'

/** A sheet laid flat over the unit square. */
export interface Chart {
  /** All of it, in a box of diagonal 1. A cloud has no triangles. */
  scan: Pick<Mesh, 'positions' | 'triangles'>
  target: Target
  /** Ties from its points. Until the fit starts, their `u` and `v` are their parameters in the square. */
  pulls: Tie[]
  /** Its length along u over that along v. */
  aspect: number
}
