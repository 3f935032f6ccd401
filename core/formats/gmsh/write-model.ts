import { boundsOfPoints } from '../../geometry/bounds.ts'
import { gathered } from '../../geometry/curved-mesh.ts'
import { plainName, TextWriter } from '../text.ts'
import type { GmshBlock, GmshModel } from './model.ts'

const MOST_NAME_BYTES = 127

/** The format has no way to escape a quote. */
function physicalName(name: string): string {
  const plain = plainName(name).replaceAll('"', "'").replaceAll('\\', '/')
  return plain.slice(0, new TextEncoder().encodeInto(plain, new Uint8Array(MOST_NAME_BYTES)).read)
}

const pointText = ({ positions }: GmshModel, node: number): string =>
  positions.subarray(3 * node, 3 * node + 3).join(' ')

const nodesText = ({ nodeTags }: GmshModel, { type, nodes }: GmshBlock, element: number): string =>
  nodes
    .subarray(element * type.nodes, (element + 1) * type.nodes)
    .map((node) => nodeTags[node])
    .join(' ')

/** How many tags there are, the least and the largest. */
function extentOf(lists: Uint32Array[]): [number, number, number] {
  let [count, least, largest] = [0, Infinity, 0]
  for (const tags of lists)
    for (const tag of tags) [count, least, largest] = [count + 1, Math.min(least, tag), Math.max(largest, tag)]
  return [count, least, largest]
}

function writeVersion4(out: TextWriter, model: GmshModel): void {
  const { entities, blocks, positions, nodeTags } = model
  const owned = entities.map((): number[] => [])
  model.nodeEntities.forEach((entity, node) => owned[entity].push(node))
  const boxes = owned.map((nodes) => (nodes.length > 0 ? boundsOfPoints(gathered(positions, nodes)).flat() : []))
  for (const { entity, nodes } of blocks) boxes[entity].push(...boundsOfPoints(gathered(positions, nodes)).flat())
  const order = [...entities.keys()].sort((a, b) => entities[a].dimension - entities[b].dimension)
  const counted = (list: number[]): string => [list.length, ...list].join(' ')

  out.line(
    `$Entities\n${[0, 1, 2, 3].map((each) => entities.filter(({ dimension }) => dimension === each).length).join(' ')}`,
  )
  for (const index of order) {
    const { dimension, tag, groups, boundary } = entities[index]
    const box = boundsOfPoints(boxes[index].length > 0 ? boxes[index] : [0, 0, 0])
    out.line(
      dimension === 0
        ? `${tag} ${box[0].join(' ')} ${counted(groups)}`
        : `${tag} ${box.flat().join(' ')} ${counted(groups)} ${counted(boundary)}`,
    )
  }
  out.line(`$EndEntities\n$Nodes\n${entities.length} ${extentOf([nodeTags]).join(' ')}`)
  for (const index of order) {
    out.line(`${entities[index].dimension} ${entities[index].tag} 0 ${owned[index].length}`)
    for (const node of owned[index]) out.line(`${nodeTags[node]}`)
    for (const node of owned[index]) out.line(pointText(model, node))
  }
  out.line(`$EndNodes\n$Elements\n${blocks.length} ${extentOf(blocks.map(({ tags }) => tags)).join(' ')}`)
  for (const block of blocks) {
    out.line(`${block.type.dimension} ${entities[block.entity].tag} ${block.type.code} ${block.tags.length}`)
    block.tags.forEach((tag, element) => out.line(`${tag} ${nodesText(model, block, element)}`))
  }
  out.line('$EndElements')
}

/** An element is listed once for each of its groups. A repeat takes the next number if that is free, as in Gmsh. */
function writeVersion2(out: TextWriter, model: GmshModel): void {
  const { entities, blocks, nodeTags } = model
  const groupsOf = ({ entity }: GmshBlock): number[] =>
    entities[entity].groups.length > 0 ? entities[entity].groups : [0]
  out.line(`$Nodes\n${nodeTags.length}`)
  nodeTags.forEach((tag, node) => out.line(`${tag} ${pointText(model, node)}`))
  out.line(
    `$EndNodes\n$Elements\n${blocks.reduce((sum, block) => sum + block.tags.length * groupsOf(block).length, 0)}`,
  )
  const taken = new Set(blocks.flatMap(({ tags }) => [...tags]))
  let [, , last] = extentOf(blocks.map(({ tags }) => tags))
  for (const block of blocks) {
    block.tags.forEach((tag, element) =>
      groupsOf(block).forEach((group, repeat) => {
        const number = repeat === 0 || !taken.has(tag + repeat) ? tag + repeat : last + 1
        taken.add(number)
        last = Math.max(last, number)
        out.line(
          `${number} ${block.type.code} 2 ${group} ${entities[block.entity].tag} ${nodesText(model, block, element)}`,
        )
      }),
    )
  }
  out.line('$EndElements')
}

/** The model as text, in its version. */
export function writeModel(model: GmshModel): Uint8Array {
  const out = new TextWriter()
  out.line(`$MeshFormat\n${model.version} 0 8\n$EndMeshFormat`)
  if (model.names.length > 0) {
    out.line(`$PhysicalNames\n${model.names.length}`)
    for (const { dimension, tag, name } of model.names) out.line(`${dimension} ${tag} "${physicalName(name)}"`)
    out.line('$EndPhysicalNames')
  }
  if (model.version === '2.2') writeVersion2(out, model)
  else writeVersion4(out, model)
  return out.bytes()
}
