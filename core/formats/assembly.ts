/** Parts that are placed within parts, as 3MF, glTF, IGES and 3DM files have them. */
import { compose, determinantOf, identity, type Affine } from '../geometry/affine.ts'
import type { GeometryObject } from '../geometry/object.ts'
import { transformShape } from '../geometry/transform.ts'
import { Refusal } from '../task/refusal.ts'
import type { InputFile } from './format.ts'
import { checkLimit, limits } from './limits.ts'

export interface Part {
  objects: GeometryObject[]
  instances: Instance[]
}

/** Its name goes to the object of a part that has just one, and its layer and colour to those that have none. */
export interface Instance extends Partial<Pick<GeometryObject, 'name' | 'layer' | 'color'>> {
  part: Part
  map: Readonly<Affine>
}

/** The coordinates in a shape, however it nests them. */
function numbersIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value instanceof Float64Array ? value.length : 0
  if (typeof value !== 'object' || value === null) return 0
  return Object.values(value).reduce((sum: number, each) => sum + numbersIn(each), 0)
}

/** Counts the expansion without making it, and refuses a cycle or anything past the limits. */
function checkExpansion({ name }: InputFile, root: Part): void {
  const known = new Map<Part, number[]>()
  const open = new Set<Part>()
  function visit(part: Part): number[] {
    if (open.has(part)) throw new Refusal(`${name}: a part contains itself. The file is damaged; export it again.`)
    checkLimit(name, open.size, limits.nesting, 'levels of nested parts')
    open.add(part)
    const totals = [0, Math.max(1, part.objects.length), 0, 0]
    for (const { shape } of part.objects) {
      totals[2] += Math.floor(numbersIn(shape) / 3)
      if (shape.type === 'mesh') totals[3] += shape.triangles.length / 3
    }
    for (const instance of part.instances) {
      const inner = known.get(instance.part) ?? visit(instance.part)
      inner.forEach((count, at) => (totals[at] = at === 0 ? Math.max(totals[0], count + 1) : totals[at] + count))
    }
    checkLimit(name, totals[0], limits.nesting, 'levels of nested parts')
    checkLimit(name, totals[1], limits.objects, 'objects once parts are placed')
    checkLimit(name, totals[2], limits.points, 'points once parts are placed')
    checkLimit(name, totals[3], limits.triangles, 'triangles once parts are placed')
    open.delete(part)
    known.set(part, totals)
    return totals
  }
  visit(root)
}

/** Every object where it stands. One that is scaled to nothing, as files do to hide it, is left out. */
export function placedObjects(file: InputFile, root: Instance): GeometryObject[] {
  checkExpansion(file, root.part)
  const placed: GeometryObject[] = []
  function place({ part, map, name, layer, color }: Instance): void {
    if (!map.every((value) => Math.abs(value) <= limits.magnitude))
      throw new Refusal(
        `${file.name}: a part is placed beyond ±${limits.magnitude}. The file is damaged; export it again.`,
      )
    if (determinantOf(map) === 0) return
    const stays = map.every((value, at) => value === identity[at])
    const isSole = part.objects.length + part.instances.length === 1
    for (const object of part.objects) {
      const shape = stays ? object.shape : transformShape(object.shape, map)
      placed.push({
        ...(layer && { layer }),
        ...(color && { color }),
        ...object,
        ...(isSole && name && { name }),
        shape,
      })
    }
    for (const inner of part.instances)
      place({ layer, color, ...inner, ...(isSole && name && { name }), map: compose(map, inner.map) })
  }
  place(root)
  return placed
}
