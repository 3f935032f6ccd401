/** The data of a solver's mesh of quadrilaterals or hexahedra. */
import { determinantOf, mapPoints, type Affine } from './affine.ts'

export const mshVersions = ['4.1', '2.2'] as const
export type MshVersion = (typeof mshVersions)[number]

/** A point, curve, surface or volume of the model that was meshed, as Gmsh numbers it. */
export interface MeshEntity {
  dimension: number
  tag: number
  /** The tags of the physical groups that it is in. */
  groups: number[]
  /** The signed tags of the entities, one dimension down, that bound it. */
  boundary: number[]
}

export interface GroupName {
  dimension: number
  tag: number
  name: string
}

/** The elements of one entity: points, lines, quadrilaterals or hexahedra, by its dimension. */
export interface ElementBlock {
  /** An index into the mesh's entities. */
  entity: number
  /** The elements' numbers. */
  tags: Uint32Array
  /** For each element, its (degree + 1)^dimension nodes at even steps, indexed [u][v][w]. */
  nodes: Uint32Array
}

/** Conforming Lagrange elements of one degree. Those of the highest dimension are its cells. Degree 1 is straight. */
export interface CurvedMesh {
  type: 'curved-mesh'
  degree: number
  positions: Float64Array
  /** The nodes' numbers. */
  nodeTags: Uint32Array
  /** For each node, the index of its entity. */
  nodeEntities: Uint32Array
  entities: MeshEntity[]
  blocks: ElementBlock[]
  names: GroupName[]
  /** The version of Gmsh's format that it was read from, and is written in unless another is asked for. */
  version: MshVersion
  /** For each cell, how far it strays from the part that it was curved to. */
  deviations?: Float64Array
}

export interface Cell {
  tag: number
  nodes: Uint32Array
}

export const dimensionOf = ({ blocks, entities }: CurvedMesh): number =>
  blocks.reduce((most, { entity }) => Math.max(most, entities[entity].dimension), 0)

/** The elements of one dimension, in the order of their blocks; by default the cells. */
export function elementsOf(mesh: CurvedMesh, dimension = dimensionOf(mesh)): Cell[] {
  const size = (mesh.degree + 1) ** dimension
  return mesh.blocks
    .filter(({ entity }) => mesh.entities[entity].dimension === dimension)
    .flatMap(({ tags, nodes }) =>
      Array.from(tags, (tag, k) => ({ tag, nodes: nodes.subarray(k * size, (k + 1) * size) })),
    )
}

/** The places of the corners among an element's nodes, themselves indexed [u][v][w]. */
export function cornerPlaces(degree: number, dimension: number): number[] {
  let places = [0]
  for (let axis = 0; axis < dimension; axis++) {
    places = places.flatMap((place) => [place * (degree + 1), place * (degree + 1) + degree])
  }
  return places
}

/** The places of the nodes of each side of an element: low then high u, and so on. Each keeps the order of the axes. */
export function sidesOf(degree: number, dimension: number): number[][] {
  const all = Array.from({ length: (degree + 1) ** dimension }, (_, place) => place)
  return Array.from({ length: 2 * dimension }, (_, side) => {
    const stride = (degree + 1) ** (dimension - 1 - (side >> 1))
    return all.filter((place) => Math.floor(place / stride) % (degree + 1) === (side & 1) * degree)
  })
}

/** The points of some nodes, less `origin`. */
export function gathered(
  positions: Float64Array,
  nodes: ArrayLike<number>,
  origin: ArrayLike<number> = [0, 0, 0],
): Float64Array {
  const points = new Float64Array(3 * nodes.length)
  for (let k = 0; k < nodes.length; k++) {
    for (let axis = 0; axis < 3; axis++) points[3 * k + axis] = positions[3 * nodes[k] + axis] - origin[axis]
  }
  return points
}

/** The same mesh with u reversed in its elements of two dimensions up to `most`. */
function turned(mesh: CurvedMesh, most: number): CurvedMesh {
  const blocks = mesh.blocks.map((block) => {
    const { dimension } = mesh.entities[block.entity]
    if (dimension < 2 || dimension > most) return block
    const stride = (mesh.degree + 1) ** (dimension - 1)
    const opposite = (at: number): number =>
      at + (mesh.degree - 2 * (Math.floor(at / stride) % (mesh.degree + 1))) * stride
    return { ...block, nodes: block.nodes.map((_, at, nodes) => nodes[opposite(at)]) }
  })
  return { ...mesh, blocks }
}

/** Quadrilaterals face the other way. Hexahedra stay, since they would become invalid. */
export const reversedFacets = (mesh: CurvedMesh): CurvedMesh => turned(mesh, 2)

/** A mirror image keeps its outside, and its Jacobians positive. The image has left its part, so it has no deviations. */
export function mappedElements(mesh: CurvedMesh, map: Readonly<Affine>): CurvedMesh {
  const image = { ...mesh, positions: mapPoints(map, mesh.positions) }
  delete image.deviations
  return determinantOf(map) < 0 ? turned(image, 3) : image
}
