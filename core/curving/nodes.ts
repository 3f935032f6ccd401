import { gathered } from '../geometry/curved-mesh.ts'
import { add, distance, vectorAt, type Vector } from '../geometry/vector.ts'
import { gllNodes } from '../numeric/tensor-grid.ts'
import { placesOf, type Piece, type Topology } from '../mesh/elements/topology.ts'

/**
 * The positions of a mesh's nodes, at the GLL points of each piece. A piece's bulge is the offset of its inner nodes
 * from the Gordon–Hall blend of its sides. It is kept, so that the inner nodes can follow when the sides move.
 */
export class Nodes {
  readonly degree: number
  readonly positions: Float64Array
  readonly bulges: Float64Array

  constructor(topology: Topology, vertices: Float64Array) {
    this.degree = topology.degree
    this.positions = new Float64Array(3 * topology.nodeCount)
    this.bulges = new Float64Array(3 * topology.nodeCount)
    this.positions.set(vertices)
  }

  originOf(piece: Piece): Vector {
    return vectorAt(this.positions, piece.corners[0])
  }

  /** Its nodes, relative to its first corner so that sums of them do not cancel. */
  pointsOf(piece: Piece): Float64Array {
    return gathered(this.positions, piece.nodes, this.originOf(piece))
  }

  /** Moves the inner nodes to those of `points`, and notes the bulge. */
  setInner(piece: Piece, points: Float64Array): void {
    const origin = this.originOf(piece)
    const bulge = this.bulgeIn(points.slice(), piece.dimension)
    this.forInner(piece, (at, local, axis) => {
      this.positions[at] = origin[axis] + points[local]
      this.bulges[at] = bulge[local]
    })
  }

  /** Moves the nodes of a quadrilateral and of its edges. */
  setAll(facet: Piece, points: Float64Array): void {
    const origin = this.originOf(facet)
    facet.nodes.forEach((node, place) => {
      if (!facet.corners.includes(node)) this.positions.set(add(origin, vectorAt(points, place)), 3 * node)
    })
    for (const piece of [...facet.sides, facet]) this.setInner(piece, this.pointsOf(piece))
  }

  /** Puts the inner nodes at the blend of the sides, plus the bulge. */
  blend(piece: Piece): void {
    const [origin, points] = [this.originOf(piece), this.pointsOf(piece)]
    this.forInner(piece, (_, local) => (points[local] = 0))
    this.bulgeIn(points, piece.dimension)
    this.forInner(piece, (at, local, axis) => (this.positions[at] = origin[axis] + (this.bulges[at] - points[local])))
  }

  /** Gives the function that puts the inner nodes of these pieces back where they are now. */
  snapshot(pieces: Piece[]): () => void {
    const kept: number[][] = []
    for (const piece of pieces) this.forInner(piece, (at) => kept.push([at, this.positions[at], this.bulges[at]]))
    return () => kept.forEach(([at, position, bulge]) => ([this.positions[at], this.bulges[at]] = [position, bulge]))
  }

  /** The least distance between corners that face each other across one axis. */
  widthOf({ corners, dimension }: Piece, axis: number): number {
    const [low, high] = placesOf(1, dimension).sides.slice(2 * axis)
    const point = (corner: number): Vector => vectorAt(this.positions, corners[corner])
    return Math.min(...low.map((corner, k) => distance(point(corner), point(high[k]))))
  }

  private forInner({ nodes, dimension }: Piece, visit: (at: number, local: number, axis: number) => void): void {
    for (const place of placesOf(this.degree, dimension).inner) {
      for (let axis = 0; axis < 3; axis++) visit(3 * nodes[place] + axis, 3 * place + axis, axis)
    }
  }

  /** In place: what is left after the straight line between the ends is taken away along each axis in turn. */
  private bulgeIn(points: Float64Array, dimension: number): Float64Array {
    const { degree } = this
    const nodes = gllNodes(degree)
    for (let axis = 0, stride = 3; axis < dimension; axis++, stride *= degree + 1) {
      for (let block = 0; block < points.length; block += stride * (degree + 1)) {
        for (let at = block; at < block + stride; at++) {
          const first = points[at]
          const rise = points[at + degree * stride] - first
          for (let k = 0; k <= degree; k++) points[at + k * stride] -= first + (rise * (nodes[k] + 1)) / 2
        }
      }
    }
    return points
  }
}
