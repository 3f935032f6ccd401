import type { MeshEntity } from '../../geometry/curved-mesh.ts'
import { checkLimit, limits } from '../limits.ts'
import { typeWithCode, type ElementType } from './element-types.ts'
import type { GmshBlock, GmshModel } from './model.ts'
import type { GmshValues } from './values.ts'

const NO_ENTITY = 2 ** 32 - 1

/** Collects the sections of a file into a model, and checks that they agree. */
export class ModelBuilder {
  readonly entities: MeshEntity[] = []
  readonly blocks: GmshBlock[] = []
  private readonly positions: number[] = []
  private readonly nodeTags: number[] = []
  private readonly nodeEntities: number[] = []
  private readonly nodeIndices: number[] = []
  private readonly entityIndices = new Map<string, number>()

  constructor(private readonly values: GmshValues) {}

  /** The index of an entity, which is added if it is new. */
  entity(dimension: number, tag: number): number {
    if (dimension < 0 || dimension > 3) throw this.values.damaged(`an entity has ${dimension} dimensions`)
    const key = `${dimension} ${tag}`
    const index = this.entityIndices.get(key) ?? this.entities.push({ dimension, tag, groups: [], boundary: [] }) - 1
    this.entityIndices.set(key, index)
    return index
  }

  expectNodes(count: number): void {
    checkLimit(this.values.file.name, this.nodeTags.length + count, limits.points, 'nodes')
    this.values.held(count, 4)
  }

  /** Reads the node's coordinates. */
  node(tag: number, entity = NO_ENTITY): void {
    if (this.nodeIndices[tag] !== undefined) throw this.values.damaged(`node ${tag} is given twice`)
    this.nodeIndices[tag] = this.nodeTags.push(tag) - 1
    this.nodeEntities.push(entity)
    this.positions.push(this.values.real(), this.values.real(), this.values.real())
  }

  nodeIndex(tag: number, element: number): number {
    const index = this.nodeIndices[tag]
    if (index === undefined) throw this.values.damaged(`element ${element} uses node ${tag}, which is not there`)
    return index
  }

  type(code: number): ElementType {
    const type = typeWithCode(code)
    if (!type) throw this.values.damaged(`${code} is no type of Lagrange element`)
    return type
  }

  finish(rest: Pick<GmshModel, 'version' | 'names'>): GmshModel {
    const { entities, blocks } = this
    const nodeEntities = Uint32Array.from(this.nodeEntities)
    placeNodes(
      nodeEntities,
      blocks.toSorted((a, b) => a.type.dimension - b.type.dimension),
    )
    const [positions, nodeTags] = [Float64Array.from(this.positions), Uint32Array.from(this.nodeTags)]
    return { ...rest, positions, nodeTags, nodeEntities, entities, blocks }
  }
}

/** Gives each node without an entity that of the first block that uses it, or else that of the last block. */
function placeNodes(nodeEntities: Uint32Array, blocks: { entity: number; nodes: Uint32Array }[]): void {
  for (const { entity, nodes } of blocks) {
    for (const node of nodes) if (nodeEntities[node] === NO_ENTITY) nodeEntities[node] = entity
  }
  const last = blocks.at(-1)?.entity ?? 0
  nodeEntities.forEach((entity, node) => entity === NO_ENTITY && (nodeEntities[node] = last))
}
