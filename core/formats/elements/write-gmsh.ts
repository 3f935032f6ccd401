import type { CurvedMesh } from '../../geometry/curved-mesh.ts'
import { Refusal } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { completeType, tensorFamilies, type Family } from '../gmsh/element-types.ts'
import type { GmshBlock, GmshModel } from '../gmsh/model.ts'
import { writeModel } from '../gmsh/write-model.ts'
import { elementCountOf, elementMesh, type ElementMesh } from './element-mesh.ts'
import { gmshOrder } from './node-order.ts'
import { asPiecewise } from './piecewise.ts'
import { solverMeshOf } from './solver-mesh.ts'

const MOST_ORDER = 10

function blockOf(kind: Family, degree: number, entity: number, tags: Uint32Array, ours: ArrayLike<number>): GmshBlock {
  const type = completeType(kind, degree)
  if (!type) throw new Refusal(`Gmsh has no ${kind} of order ${degree}. Lower the degree, or write .vtu.`)
  const order = gmshOrder({ kind, degree })
  const nodes = new Uint32Array(ours.length).map((_, at) => ours[at - (at % type.nodes) + order[at % type.nodes]])
  return { type, entity, tags, nodes }
}

const counting = (count: number, first: number): Uint32Array => new Uint32Array(count).map((_, k) => first + k)

/** Each object is an entity and a physical group, with its place in the list as the tag of both. */
function modelOfObjects({ coordinates, groups }: ElementMesh): GmshModel {
  const nodeEntities = new Uint32Array(coordinates.length / 3)
  let next = 1
  const blocks = groups.map((group, place) => {
    const tags = counting(elementCountOf(group), next)
    next += tags.length
    nodeEntities.fill(place, ...group.ownNodes)
    return blockOf(group.kind, group.degree, place, tags, group.nodes)
  })
  const names = groups.map(({ name }, place) => ({ dimension: blocks[place].type.dimension, tag: place + 1, name }))
  const entities = names.map(({ dimension, tag }) => ({ dimension, tag, groups: [tag], boundary: [] }))
  const [positions, nodeTags] = [Float64Array.from(coordinates), counting(nodeEntities.length, 1)]
  return { version: '4.1', positions, nodeTags, nodeEntities, entities, names, blocks }
}

function modelOfMesh(mesh: CurvedMesh): GmshModel {
  const kindOf = (entity: number): Family => tensorFamilies[mesh.entities[entity].dimension]
  return {
    ...mesh,
    blocks: mesh.blocks.map(({ entity, tags, nodes }) => blockOf(kindOf(entity), mesh.degree, entity, tags, nodes)),
  }
}

/** MSH as text: version 4.1, or that of a mesh that was read, unless the options say otherwise. */
export function writeGmsh(drawing: Drawing, options: WriteOptions, task: Task): WriteResult {
  const written = (model: GmshModel): Uint8Array =>
    writeModel({ ...model, version: options.mshVersion ?? model.version })
  const own = solverMeshOf(drawing, task)
  if (own) return { bytes: written(modelOfMesh(own.mesh)) }
  const most = { curve: MOST_ORDER, surface: MOST_ORDER }
  const { objects, deviation } = asPiecewise(drawing.objects, most, options, partOf(task, 0, 0.8))
  // The format lists curves before surfaces, and a node belongs to the entity of least dimension that has it.
  const rank = ({ shape }: (typeof objects)[number]): number => +(shape.type === 'mesh' || 'grid' in shape)
  return { bytes: written(modelOfObjects(elementMesh(objects.sort((a, b) => rank(a) - rank(b))))), deviation }
}
