import type { Mesh } from '../../geometry/shapes.ts'

/** One object as things to draw, in its own coordinates. Lists of lists are polylines. */
export interface Sketch {
  line?: ArrayLike<number>
  skin?: { mesh: Mesh; normals?: Float64Array }
  edges?: ArrayLike<number>[]
  /** For a solid, the triangles of each face, which follow each other in the skin. Its edges are in order too. */
  faceSizes?: number[]
  points?: Float64Array
  /** One for each of `points`. */
  tangents?: Float64Array
  cornerIndices?: number[]
  corners?: ArrayLike<number>
  nodes?: ArrayLike<number>
  nodeGrid?: ArrayLike<number>[]
  controlPolygons?: ArrayLike<number>[]
}
