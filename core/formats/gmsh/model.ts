import type { CurvedMesh, ElementBlock } from '../../geometry/curved-mesh.ts'
import type { ElementType } from './element-types.ts'

/** Elements of one type on one entity. Their nodes are indices into the positions, in Gmsh's order. */
export interface GmshBlock extends ElementBlock {
  type: ElementType
}

/** What a Gmsh file holds, whatever its version and its elements. */
export interface GmshModel extends Omit<CurvedMesh, 'type' | 'degree' | 'blocks' | 'deviations'> {
  blocks: GmshBlock[]
}
