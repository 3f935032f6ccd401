/** The sections of MSH 2.2, in which each element names its own group and entity. */
import type { ElementType } from './element-types.ts'
import type { ModelBuilder } from './model-builder.ts'
import type { GmshValues } from './values.ts'

interface Element {
  tag: number
  type: ElementType
  entity: number
  groups: number[]
  nodes: number[]
}

/** An element in several groups is listed once for each, and is one element again here. */
function readElements(values: GmshValues, model: ModelBuilder): Element[] {
  const count = values.held(values.textNumber(), 3)
  values.endHeader()
  const elements: Element[] = []
  const byFirstNode: Element[][] = []
  for (let [read, left, code, labelCount] = [0, 0, 0, 0]; read < count; read++) {
    if (values.isBinary && left-- <= 0)
      [code, left, labelCount] = [values.integer(), values.integer() - 1, values.integer()]
    const tag = values.whole(values.integer())
    if (!values.isBinary) [code, labelCount] = [values.integer(), values.integer()]
    const type = model.type(code)
    const [group = 0, entity = 0] = Array.from({ length: values.held(labelCount) }, () => values.integer())
    const nodes: number[] = []
    for (let k = 0; k < type.nodes; k++) nodes.push(model.nodeIndex(values.integer(), tag))
    const near = (byFirstNode[nodes[0]] ??= [])
    const twin = near
      .slice(-64)
      .find((other) => other.type === type && other.nodes.every((node, k) => node === nodes[k]))
    const element = twin ?? { tag, type, entity, groups: [], nodes }
    if (group !== 0 && !element.groups.includes(Math.abs(group))) element.groups.push(Math.abs(group))
    if (twin) continue
    near.push(element)
    elements.push(element)
  }
  return elements
}

/** Groups belong to entities, so the elements of one entity that differ in their groups get entities of their own. */
function addBlocks(elements: Element[], model: ModelBuilder): void {
  let lastTag = elements.reduce((most, { entity }) => Math.max(most, entity), 0)
  const taken = new Set<string>()
  const entities = new Map<string, number>()
  const blocks = new Map<string, { entity: number; members: Element[] }>()
  for (const element of elements) {
    const { type, groups } = element
    const given = `${type.dimension} ${element.entity}`
    const key = `${given} ${groups}`
    let entity = entities.get(key)
    if (entity === undefined) {
      entity = model.entity(type.dimension, element.entity > 0 && !taken.has(given) ? element.entity : ++lastTag)
      model.entities[entity].groups = groups
      entities.set(key, entity)
      taken.add(given)
    }
    const block = blocks.get(`${entity} ${type.code}`) ?? { entity, members: [] }
    if (block.members.push(element) === 1) blocks.set(`${entity} ${type.code}`, block)
  }
  for (const { entity, members } of blocks.values()) {
    const [tags, nodes] = [members.map(({ tag }) => tag), members.flatMap((member) => member.nodes)]
    model.blocks.push({ type: members[0].type, entity, tags: Uint32Array.from(tags), nodes: Uint32Array.from(nodes) })
  }
}

function readNodes(values: GmshValues, model: ModelBuilder, isParametric: boolean): void {
  const count = values.textNumber()
  model.expectNodes(count)
  values.endHeader()
  for (let k = 0; k < count; k++) {
    model.node(values.whole(values.integer()))
    if (!isParametric) continue
    const [dimension] = [values.integer(), values.integer()]
    for (let parameter = 0; parameter < dimension % 3; parameter++) values.real()
  }
}

export const sections2: Record<string, (values: GmshValues, model: ModelBuilder) => void> = {
  Nodes: (values, model) => readNodes(values, model, false),
  ParametricNodes: (values, model) => readNodes(values, model, true),
  Elements: (values, model) => addBlocks(readElements(values, model), model),
}
