/** From a mesh as it was read to its topology at a new degree, and back to a mesh with the same numbers and groups. */
import { cornerPlaces, dimensionOf, gathered, type CurvedMesh } from '../geometry/curved-mesh.ts'
import { add, vectorAt } from '../geometry/vector.ts'
import { closureOf, placesOf, Topology, type Piece } from '../mesh/elements/topology.ts'
import { mapGrid, onEveryAxis } from '../numeric/tensor-grid.ts'
import { Refusal } from '../task/refusal.ts'
import type { Nodes } from './nodes.ts'
import { toEven } from './placement.ts'

const MOST_NODES = 10_000_000

export interface Numbering {
  topology: Topology
  /** The nodes that are kept: all but the high-order ones of the given mesh. They come first. */
  kept: Uint32Array
  vertices: Float64Array
  /** For each block, the corners of each of its elements, and its piece unless it is a point. */
  blocks: { corners: number[]; piece?: Piece }[][]
  cells: Piece[]
}

export function numberNodes(mesh: CurvedMesh, degree: number): Numbering {
  const dimension = dimensionOf(mesh)
  const dimensions = mesh.blocks.map(({ entity }) => mesh.entities[entity].dimension)
  const count = mesh.blocks.reduce((sum, { tags }, block) => sum + tags.length * degree ** dimensions[block], 0)
  if (count > MOST_NODES) {
    const [found, limit] = [count, MOST_NODES].map((value) => value.toLocaleString('en-US'))
    throw new Refusal(
      `At degree ${degree} the mesh would have about ${found} nodes; the limit is ${limit}. Lower the degree, or split the mesh.`,
    )
  }
  const cornerNodes = mesh.blocks.map(({ tags, nodes }, block) => {
    const [places, size] = [cornerPlaces(mesh.degree, dimensions[block]), nodes.length / tags.length]
    return Array.from(tags, (tag, element) => {
      const corners = places.map((place) => nodes[element * size + place])
      if (new Set(corners).size === corners.length) return corners
      throw new Refusal(
        `Element ${tag} uses one vertex twice, so it cannot be valid. Mesh the part again without collapsed elements.`,
      )
    })
  })
  const isKept = new Uint8Array(mesh.nodeTags.length).fill(1)
  for (const { nodes } of mesh.blocks) for (const node of nodes) isKept[node] = 0
  for (const node of cornerNodes.flat(2)) isKept[node] = 1
  const kept = Uint32Array.from(isKept.keys()).filter((node) => isKept[node])
  const indices = new Uint32Array(isKept.length)
  kept.forEach((node, index) => (indices[node] = index))

  const topology = new Topology(degree, kept.length)
  const blocks: Numbering['blocks'] = []
  for (const block of [...dimensions.keys()].sort((a, b) => dimensions[b] - dimensions[a])) {
    blocks[block] = cornerNodes[block].map((given, element) => {
      const corners = given.map((node) => indices[node])
      const piece = corners.length > 1 ? topology.add(corners) : undefined
      if (!piece || topology.agrees(piece, corners)) return { corners, piece }
      throw new Refusal(
        `Element ${mesh.blocks[block].tags[element]} joins its vertices otherwise than its neighbour does. Mesh the part again.`,
      )
    })
  }
  const cells = blocks.flatMap((elements, block) =>
    dimensions[block] === dimension ? elements.map(({ piece }) => piece!) : [],
  )
  return { topology, kept, vertices: gathered(mesh.positions, kept), blocks, cells }
}

/** The same polynomials on nodes at even steps. New nodes are numbered on from the last of the old. */
export function numberedMesh(mesh: CurvedMesh, { topology, kept, blocks }: Numbering, nodes: Nodes): CurvedMesh {
  const { degree, nodeCount } = topology
  const positions = nodes.positions.slice()
  for (const piece of topology.pieces.flat()) {
    const [origin, even] = [
      nodes.originOf(piece),
      mapGrid(onEveryAxis(toEven(degree), piece.dimension), nodes.pointsOf(piece)),
    ]
    for (const place of placesOf(degree, piece.dimension).inner)
      positions.set(add(origin, vectorAt(even, place)), 3 * piece.nodes[place])
  }
  const lastTag = kept.reduce((most, node) => Math.max(most, mesh.nodeTags[node]), 0)
  const nodeTags = new Uint32Array(nodeCount).map((_, node) =>
    node < kept.length ? mesh.nodeTags[kept[node]] : lastTag + 1 + node - kept.length,
  )
  const nodeEntities = new Uint32Array(nodeCount).map((_, node) => mesh.nodeEntities[kept[node]] ?? 0)
  // A new node belongs to the entity of least dimension that has it.
  for (const block of [...blocks.keys()].sort((a, b) => blocks[b][0].corners.length - blocks[a][0].corners.length)) {
    for (const piece of closureOf(blocks[block].flatMap((element) => element.piece ?? []))) {
      for (const place of placesOf(degree, piece.dimension).inner)
        nodeEntities[piece.nodes[place]] = mesh.blocks[block].entity
    }
  }
  const raised = mesh.blocks.map((block, index) => {
    const size = (degree + 1) ** mesh.entities[block.entity].dimension
    const all = new Uint32Array(size * block.tags.length)
    blocks[index].forEach(({ corners, piece }, element) =>
      all.set(piece ? topology.nodesFrom(piece, corners) : corners, element * size),
    )
    return { ...block, nodes: all }
  })
  const { entities, names, version } = mesh
  return { type: 'curved-mesh', degree, positions, nodeTags, nodeEntities, entities, blocks: raised, names, version }
}
