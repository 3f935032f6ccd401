/**
 * An object's id tells it from the others of its feature. One that was made from an input is called after that input, as
 * "f1/7#2" for the second made from object 7 of feature f1. So it keeps its id when other inputs come or go.
 */
import type { GeometryObject } from '../geometry/object.ts'
import { kindOf } from '../geometry/shapes.ts'
import { operationNamed } from '../operations/table.ts'
import type { Feature } from './project.ts'

/** Objects that have no id of their own are numbered from 1. */
export const idAt = (objects: GeometryObject[], index: number): string => objects[index].id ?? String(index + 1)

/** The id of an object throughout the project. */
export const fullId = (feature: string, id: string): string => `${feature}/${id}`

/** The feature and id of the input that an object was made from, if it was made from one. */
export function sourceOf(id: string): [feature: string, id: string] | undefined {
  const slash = id.indexOf('/')
  if (slash < 0) return undefined
  const mark = id.lastIndexOf('#')
  return [id.slice(0, slash), id.slice(slash + 1, mark)]
}

/**
 * What a feature made, with ids. An operation says where an object came from by leaving that input's id on it. Where it
 * does not, a lone input is the source of all, and as many results as inputs pair off in order.
 */
export function identified(feature: Feature, inputs: GeometryObject[], made: GeometryObject[]): GeometryObject[] {
  if (feature.data) return made
  const kinds = operationNamed(feature.operation).inputs?.kinds
  const used = inputs.filter(({ shape }) => kinds?.includes(kindOf(shape)))
  const counts = new Map<string, number>()
  return made.map(({ id, ...object }, index) => {
    const source = id ?? (used.length === 1 ? used[0].id : used.length === made.length ? used[index].id : undefined)
    if (source === undefined || feature.numbered) return object
    const count = (counts.get(source) ?? 0) + 1
    counts.set(source, count)
    return { ...object, id: `${source}#${count}` }
  })
}
