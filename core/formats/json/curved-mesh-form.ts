import { curvedMeshFault } from '../../geometry/curved-mesh-check.ts'
import type { CurvedMesh } from '../../geometry/curved-mesh.ts'
import { Refusal } from '../../task/refusal.ts'
import { indices, list, numbers, points, wrong, type Fields } from './fields.ts'
import { isJsonObject, type JsonObject } from './parse.ts'

const tags = (value: unknown, field: string): number[] => indices(value, field, 2 ** 32)

function records<Item>(value: unknown, field: string, read: (record: JsonObject, place: string) => Item): Item[] {
  return list(value, field, 0).map((record, index) => {
    if (!isJsonObject(record)) throw wrong(`${field}[${index}]`, record, 'an object')
    return read(record, `${field}[${index}]`)
  })
}

function numbered({ dimension, tag }: JsonObject, place: string): { dimension: number; tag: number } {
  const [first, second] = tags([dimension, tag], `${place}: its dimension and tag`)
  return { dimension: first, tag: second }
}

export function readCurvedMesh(entry: JsonObject): CurvedMesh {
  const { degree } = entry
  if (typeof degree !== 'number' || !Number.isInteger(degree) || degree < 1)
    throw wrong('degree', degree, 'a whole number from 1')
  const mesh: CurvedMesh = {
    type: 'curved-mesh',
    degree,
    positions: points(entry.positions, 'positions', 4),
    nodeTags: Uint32Array.from(tags(entry.nodeTags, 'nodeTags')),
    nodeEntities: Uint32Array.from(tags(entry.nodeEntities, 'nodeEntities')),
    entities: records(entry.entities, 'entities', (entity, place) => ({
      ...numbered(entity, place),
      groups: tags(entity.groups, `${place}.groups`),
      boundary: [...Int32Array.from(numbers(entity.boundary, `${place}.boundary`, 0))],
    })),
    blocks: records(entry.blocks, 'blocks', (block, place) => ({
      entity: tags([block.entity], `${place}.entity`)[0],
      tags: Uint32Array.from(tags(block.tags, `${place}.tags`)),
      nodes: Uint32Array.from(tags(block.nodes, `${place}.nodes`)),
    })),
    names: records(entry.names, 'names', (name, place) => ({ ...numbered(name, place), name: String(name.name) })),
    version: entry.version === '2.2' ? '2.2' : '4.1',
    ...(entry.deviations !== undefined && { deviations: numbers(entry.deviations, 'deviations', 1) }),
  }
  const fault = curvedMeshFault(mesh)
  if (fault) throw new Refusal(`the mesh ${fault}. Write it again.`)
  return mesh
}

export function curvedMeshFields(mesh: CurvedMesh): Fields {
  const blocks = mesh.blocks.map((block) => ({ entity: block.entity, tags: [...block.tags], nodes: [...block.nodes] }))
  return {
    degree: mesh.degree,
    version: mesh.version,
    positions: [mesh.positions, 3],
    nodeTags: [mesh.nodeTags],
    nodeEntities: [mesh.nodeEntities],
    entities: { json: mesh.entities },
    names: { json: mesh.names },
    blocks: { json: blocks },
    deviations: [mesh.deviations],
  }
}
