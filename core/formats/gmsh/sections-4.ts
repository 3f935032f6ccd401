/** The sections of MSH 4.1. */
import type { ModelBuilder } from './model-builder.ts'
import type { GmshValues } from './values.ts'

const integers = (values: GmshValues): number[] =>
  Array.from({ length: values.held(values.size()) }, () => values.integer())

function skip(count: number, read: () => unknown): void {
  for (let k = 0; k < count; k++) read()
}

function readEntities(values: GmshValues, model: ModelBuilder, isPartitioned: boolean): void {
  const counts = [0, 1, 2, 3].map(() => values.held(values.size(), 5))
  counts.forEach((count, dimension) =>
    skip(count, () => {
      const entity = model.entities[model.entity(dimension, values.integer())]
      if (isPartitioned) {
        skip(2, () => values.integer())
        integers(values)
      }
      skip(dimension === 0 ? 3 : 6, () => values.real())
      entity.groups = integers(values).map(Math.abs)
      if (dimension > 0) entity.boundary = integers(values)
    }),
  )
}

export const sections4: Record<string, (values: GmshValues, model: ModelBuilder) => void> = {
  Entities(values, model) {
    values.endHeader()
    readEntities(values, model, false)
  },
  PartitionedEntities(values, model) {
    values.endHeader()
    values.size()
    skip(2 * values.held(values.size(), 2), () => values.integer())
    readEntities(values, model, true)
  },
  Nodes(values, model) {
    values.endHeader()
    const blocks = values.held(values.size(), 4)
    model.expectNodes(values.size())
    skip(2, () => values.size())
    skip(blocks, () => {
      const dimension = values.integer()
      const entity = model.entity(dimension, values.integer())
      const parameters = values.integer() ? dimension : 0
      const count = values.size()
      model.expectNodes(count)
      for (const tag of Uint32Array.from({ length: count }, () => values.size())) {
        model.node(tag, entity)
        for (let k = 0; k < parameters; k++) values.real()
      }
    })
  },
  Elements(values, model) {
    values.endHeader()
    const blocks = values.held(values.size(), 4)
    skip(3, () => values.size())
    skip(blocks, () => {
      const dimension = values.integer()
      const entity = model.entity(dimension, values.integer())
      const type = model.type(values.integer())
      if (type.dimension !== dimension)
        throw values.damaged(`a ${type.family} is on an entity of ${dimension} dimensions`)
      const tags = new Uint32Array(values.held(values.size(), type.nodes + 1))
      const nodes = new Uint32Array(tags.length * type.nodes)
      for (let element = 0, at = 0; element < tags.length; element++) {
        tags[element] = values.size()
        for (let k = 0; k < type.nodes; k++) nodes[at++] = model.nodeIndex(values.size(), tags[element])
      }
      if (tags.length > 0) model.blocks.push({ type, entity, tags, nodes })
    })
  },
}
