import { cornerPlaces, sidesOf } from '../../geometry/curved-mesh.ts'
import { byDegree } from '../../numeric/tensor-grid.ts'

/** An edge, a quadrilateral or a hexahedron of a mesh, whether or not it is an element. */
export interface Piece {
  dimension: number
  /** Its vertices, and all its nodes, indexed [u][v][w]. */
  corners: number[]
  nodes: Uint32Array
  /** The pieces that bound it, in the order of `sidesOf`; none for an edge. */
  sides: Piece[]
  /** The pieces that it bounds. */
  parents: Piece[]
}

export interface Places {
  corners: number[]
  sides: number[][]
  /** The nodes that are on no side. */
  inner: number[]
}

const places = [0, 1, 2, 3].map((dimension) =>
  byDegree((degree): Places => {
    const sides = sidesOf(degree, dimension)
    const outer = new Set(sides.flat())
    const inner = Array.from({ length: (degree + 1) ** dimension }, (_, place) => place).filter(
      (place) => !outer.has(place),
    )
    return { corners: cornerPlaces(degree, dimension), sides, inner }
  }),
)

/** Where the corners, the sides and the inner nodes are among the nodes of a piece. */
export const placesOf = (degree: number, dimension: number): Places => places[dimension](degree)

const keyOf = (corners: number[]): string => corners.toSorted((a, b) => a - b).join()

/** Numbers the nodes of one degree so that neighbours share those of their common edges and faces. */
export class Topology {
  /** By dimension. */
  readonly pieces: Piece[][] = [[], [], [], []]
  private readonly known = new Map<string, Piece>()

  /** The vertices are the nodes below `nodeCount`, which grows as pieces are added. */
  constructor(
    readonly degree: number,
    public nodeCount: number,
  ) {}

  /** Whether corners in another order join up as the piece's own do. */
  agrees({ corners }: Piece, seen: number[]): boolean {
    const isOneStep = (a: number, b: number): boolean => [1, 2, 4].includes(corners.indexOf(a) ^ corners.indexOf(b))
    return seen.every((vertex, k) =>
      [1, 2, 4].every((step) => step >= seen.length || isOneStep(vertex, seen[k ^ step])),
    )
  }

  /** The piece with these corners, made with its sides if it is new. */
  add(corners: number[]): Piece {
    const key = keyOf(corners)
    const found = this.known.get(key)
    if (found) return found
    const dimension = Math.log2(corners.length)
    const { sides, inner } = placesOf(this.degree, dimension)
    const piece: Piece = {
      dimension,
      corners,
      nodes: new Uint32Array((this.degree + 1) ** dimension),
      sides: [],
      parents: [],
    }
    placesOf(1, dimension).sides.forEach((cornersOfSide, side) => {
      const seen = cornersOfSide.map((corner) => corners[corner])
      if (dimension > 1) piece.sides[side] = this.add(seen)
      piece.sides[side]?.parents.push(piece)
      const nodes = dimension > 1 ? this.nodesFrom(piece.sides[side], seen) : seen
      sides[side].forEach((place, k) => (piece.nodes[place] = nodes[k]))
    })
    for (const place of inner) piece.nodes[place] = this.nodeCount++
    this.known.set(key, piece)
    this.pieces[dimension].push(piece)
    return piece
  }

  /** The nodes of a piece, as an element that lists its corners in another order has them. */
  nodesFrom({ dimension, corners, nodes }: Piece, seen: number[]): Uint32Array {
    const { degree } = this
    const placeOf = (corner: number): number => placesOf(degree, dimension).corners[corners.indexOf(seen[corner])]
    const origin = placeOf(0)
    const steps = Array.from({ length: dimension }, (_, axis) => (placeOf(1 << axis) - origin) / degree)
    return nodes.map((_, index) => {
      let place = origin
      for (let axis = 0; axis < dimension; axis++, index = Math.floor(index / (degree + 1))) {
        place += (index % (degree + 1)) * steps[axis]
      }
      return nodes[place]
    })
  }
}

/** Some pieces with their sides, and the sides of those, the lowest dimension first. */
export function closureOf(pieces: Iterable<Piece>): Piece[] {
  const all = new Set(pieces)
  for (const piece of all) for (const side of piece.sides) all.add(side)
  return [...all].sort((a, b) => a.dimension - b.dimension)
}

/** The cells that a piece is part of. */
export const cellsAround = (piece: Piece): Piece[] =>
  piece.parents.length > 0 ? piece.parents.flatMap(cellsAround) : [piece]
