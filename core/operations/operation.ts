import { untrimmedFace } from '../brep/untrimmed.ts'
import { counted } from '../formats/messages.ts'
import type { GeometryObject } from '../geometry/object.ts'
import { kindOf, type Shape, type ShapeKind } from '../geometry/shapes.ts'
import { withModules } from '../task/on-demand.ts'
import type { Plan } from '../task/plan.ts'
import { Refusal } from '../task/refusal.ts'
import type { Task } from '../task/task.ts'
import { resolveValues, type Schema, type Values, type ValuesOf } from './parameters.ts'
import { skinOf } from '../mesh/elements/skin.ts'

/** A shock of a conservation law, with the states on its two sides. */
export interface Shock {
  position: number
  left: number
  right: number
}

export interface Outcome {
  objects: GeometryObject[]
  shocks?: Shock[]
}

export interface Inputs {
  kinds: ShapeKind[]
  /** How many objects of those kinds it needs. */
  min: number
  max?: number
  /** A list of one point is a point to it, so the command's readers keep such lists. */
  takesPoints?: boolean
  /** What to select, as a phrase: "a profile curve, then a path". */
  prompt: string
}

export interface Definition<S extends Schema> {
  /** Its name in project files and on the command line. */
  id: string
  label: string
  /** One sentence. */
  help: string
  /** Arguments for the command of this name, shown by --help. */
  example?: string
  /** Absent for a source. */
  inputs?: Inputs
  /** The result stands in for the inputs, or for the first, so the window hides them. */
  replacesInputs?: boolean | 'first'
  parameters: S
  /** `objects` are the inputs of the accepted kinds, in the order given. Never changes them. */
  run(objects: GeometryObject[], values: ValuesOf<S>, task: Task<Shape>): Outcome | Plan<Outcome>
}

export interface Operation extends Omit<Definition<Schema>, 'run'> {
  /** Checks the values and inputs, then runs. */
  plan(objects: GeometryObject[], values: Values, task: Task<Shape>): Plan<Outcome>
}

/** Those of an operation's inputs that its result stands in for, if it stands in for any. */
export const replacedAmong = <Input>(
  { replacesInputs }: Pick<Operation, 'replacesInputs'>,
  inputs: Input[],
): Input[] => (replacesInputs === 'first' ? inputs.slice(0, 1) : inputs)

/** Declares an operation. Its flags, its property panel and its validation all come from this entry. */
export function defineOperation<const S extends Schema>({ run, ...definition }: Definition<S>): Operation {
  const { inputs } = definition
  // What takes triangles takes a curved mesh by those of its outside.
  const bySkin = inputs?.kinds.includes('mesh') && !inputs.kinds.includes('curved-mesh')
  const skinned = (object: GeometryObject): GeometryObject =>
    bySkin && object.shape.type === 'curved-mesh'
      ? { ...object, shape: skinOf(object.shape), figures: undefined }
      : object
  return {
    ...definition,
    ...(inputs && bySkin && { inputs: { ...inputs, kinds: [...inputs.kinds, 'curved-mesh'] } }),
    *plan(objects, given, task) {
      const values = resolveValues(definition.parameters, given)
      const suited = suitedInputs(definition, objects.map(skinned), task)
      return yield* withModules(() => run(suited, values, task))
    },
  }
}

/** A single trimmed face stands for the surface under it, where an operation takes surfaces and no solids. */
function untrimmed(objects: GeometryObject[], label: string, task: Task): GeometryObject[] {
  const all = objects.map((object) => {
    const { shape } = object
    return shape.type === 'solid' && shape.faces.length === 1 ? { ...object, shape: untrimmedFace(shape, 0) } : object
  })
  if (all.some((object, at) => object !== objects[at]))
    task.warn(`${label} takes the whole surface under a face, so the result is not trimmed.`)
  return all
}

function suitedInputs(
  { label, inputs }: Pick<Operation, 'label' | 'inputs'>,
  objects: GeometryObject[],
  task: Task,
): GeometryObject[] {
  if (!inputs) return objects
  const takesSurfacesOnly = inputs.kinds.includes('surface') && !inputs.kinds.includes('solid')
  const suited = (takesSurfacesOnly ? untrimmed(objects, label, task) : objects).filter((object) =>
    inputs.kinds.includes(kindOf(object.shape)),
  )
  if (suited.length < inputs.min || suited.length > (inputs.max ?? Infinity)) {
    const found = counted(suited.length, 'such object')
    const hasSolids = !inputs.kinds.includes('solid') && objects.some(({ shape }) => shape.type === 'solid')
    const mayBeCloud =
      inputs.kinds.includes('cloud') &&
      !inputs.kinds.includes('curve') &&
      objects.some(({ shape }) => shape.type === 'samples')
    const remedy = hasSolids
      ? 'Of a solid, take the edges or the faces, or tessellate it.'
      : mayBeCloud
        ? 'A point list was read as a curve; read it as a cloud with --cloud.'
        : 'Choose other input.'
    throw new Refusal(`${label} needs ${inputs.prompt}, and its input has ${found}. ${remedy}`)
  }
  const left = objects.length - suited.length
  if (left > 0) task.warn(`${label} takes ${inputs.prompt}, so it left out ${counted(left, 'other object')}.`)
  return suited
}
