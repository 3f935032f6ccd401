import type { GeometryObject } from '../../geometry/object.ts'
import type { Shape } from '../../geometry/shapes.ts'

/** What an object hands on to those that are made from it. */
export function heritageOf({ id, layer, color }: GeometryObject): Pick<GeometryObject, 'id' | 'layer' | 'color'> {
  return { ...(id && { id }), ...(layer !== undefined && { layer }), ...(color && { color }) }
}

/** An object with another shape. Its figures were measured on the old one, and are dropped. */
export function withShape(object: GeometryObject, shape: Shape): GeometryObject {
  const { name, filled, faint } = object
  return { name, shape, ...heritageOf(object), ...(filled && { filled }), ...(faint && { faint }) }
}
