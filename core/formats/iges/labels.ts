/** The names, layers and colours of entities. */
import type { GeometryObject } from '../../geometry/object.ts'
import { numberOf, type Entity, type IgesModel } from './entities.ts'

/** The colours 2 to 7. Black and white give none, as one of them would vanish in the viewport. */
const COLOURS = ['#ff0000', '#00ff00', '#0000ff', '#ffff00', '#ff00ff', '#00ffff']

export type Labels = Partial<Pick<GeometryObject, 'name' | 'layer' | 'color'>>

/** Parameters end with a count of pointers to properties and those. A name is a property of form 15. */
function nameOf(entity: Entity): string | undefined {
  const { parameters, model } = entity
  for (let count = 1; count <= 8 && count + 3 < parameters.length; count++) {
    const pointers = parameters.slice(-count).map((field) => model.entityAt(numberOf(field)))
    const isList =
      numberOf(parameters.at(-count - 1)) === count &&
      pointers.every((each) => each?.type === 406 || each?.type === 422)
    const name = isList && pointers.find((each) => each?.form === 15)?.parameters[2]
    if (name) return name
  }
  const label = entity.directory[17].trim()
  const subscript = numberOf(entity.directory[18])
  return /[A-Za-z]/.test(label) ? label + (subscript > 0 ? ` ${subscript}` : '') : undefined
}

function colourOf({ directory, model }: Entity): string | undefined {
  const number = numberOf(directory[12])
  const definition = model.entityAt(-number)
  if (definition?.type !== 314) return COLOURS[number - 2]
  const bytes = Array.from(definition.rewound().reals(3), (percent) =>
    Math.round(2.55 * Math.max(0, Math.min(100, percent))),
  )
  const digits = bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')
  return digits === '000000' || digits === 'ffffff' ? undefined : `#${digits}`
}

/** A level is a layer. It goes by its number, unless a property of form 3 names it. */
export function labelsIn(model: IgesModel): (entity: Entity) => Labels {
  const named = model.entities.filter(({ type, form }) => type === 406 && form === 3)
  let levels: Map<number, string> | undefined
  return (entity) => {
    levels ??= new Map(named.map(({ parameters }) => [numberOf(parameters[2]), parameters[3]]))
    const level = numberOf(entity.directory[4])
    const [name, layer, color] = [
      nameOf(entity),
      levels.get(level) || (level > 0 && `Level ${level}`),
      colourOf(entity),
    ]
    return { ...(name && { name }), ...(layer && { layer }), ...(color && { color }) }
  }
}
