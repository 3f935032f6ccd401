import type { CurvedMesh } from '../../geometry/curved-mesh.ts'
import type { Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import { gmshOrder } from '../elements/node-order.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { gmshSurface } from '../mesh/gmsh-surface.ts'
import { tensorFamilies } from './element-types.ts'
import type { GmshModel } from './model.ts'
import { parseGmsh } from './parse-gmsh.ts'

/** Elements of mixed degrees, or serendipity ones, are taken by their corners. */
function curvedMeshOf(model: GmshModel, file: InputFile, task: Task): CurvedMesh {
  const types = model.blocks.map(({ type }) => type).filter(({ dimension }) => dimension > 0)
  const isUniform = types.every(({ degree, isComplete }) => isComplete && degree === types[0].degree)
  const degree = isUniform ? types[0].degree : 1
  if (!isUniform)
    task.warn(`${file.name}: its elements are incomplete or of several orders, so only their corners were read.`)
  const blocks = model.blocks.map(({ type, entity, tags, nodes }) => {
    const order = gmshOrder({ kind: type.family, degree })
    const ours = new Uint32Array(order.length * tags.length)
    for (let element = 0; element < tags.length; element++) {
      order.forEach((place, k) => (ours[element * order.length + place] = nodes[element * type.nodes + k]))
    }
    return { entity, tags, nodes: ours }
  })
  return { ...model, type: 'curved-mesh', degree, blocks }
}

/** A mesh of quadrilaterals or hexahedra keeps its elements, numbers and groups. Any other gives its surface. */
export function readGmsh(file: InputFile, _options: ReadOptions, task: Task): ReadResult {
  const model = parseGmsh(file, task)
  const types = model.blocks.map(({ type }) => type)
  if (types.some(({ family }) => !tensorFamilies.includes(family)) || types.every(({ dimension }) => dimension < 2)) {
    return gmshSurface(model, file, task)
  }
  return { objects: [{ name: stemOf(file.name), shape: curvedMeshOf(model, file, task) }] }
}
