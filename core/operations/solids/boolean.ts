import { solidSize } from '../../brep/size.ts'
import { partName, quoted } from '../../formats/messages.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { isSurface } from '../../geometry/shapes.ts'
import type { Solid } from '../../geometry/solid.ts'
import { splineFaces } from '../../reparametrization/spline-surface/faces.ts'
import { booleanOf, type BooleanKind } from '../../solid/boolean.ts'
import { needKernel } from '../../solid/kernel.ts'
import { brief } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { heritageOf } from '../edit/derived.ts'
import { defineOperation } from '../operation.ts'
import { shellsOf } from './as-solid.ts'

const LABELS = { union: 'Union', difference: 'Difference', intersection: 'Intersection' }

/** A closed surface, such as a sphere, stands for the solid within it. */
function solidsOf({ name, shape }: GeometryObject, task: Task): Solid[] {
  const { faces, deviation } = isSurface(shape) ? splineFaces(shape, { maxDegree: 25 }) : { faces: [], deviation: 0 }
  const solids = shape.type === 'solid' ? [shape] : shellsOf(faces)
  if (solids.length === 0 || solids.some(({ closed }) => !closed)) {
    throw new Refusal(`${quoted(name)} is open, and a Boolean needs solids. Make it with Cap (--cap), or thicken it.`)
  }
  if (solids.some(({ valid }) => !valid)) task.warn(`${quoted(name)} is not valid, so the result may be wrong.`)
  if (deviation > 0) task.warn(`${quoted(name)} was fitted with B-spline faces; they deviate by ${brief(deviation)}.`)
  return solids
}

const volumeOf = (solids: Solid[]): number => solids.reduce((sum, solid) => sum + solidSize(solid).volume, 0)

export const booleanOperation = defineOperation({
  id: 'boolean',
  label: 'Boolean',
  help: 'Unite solids, take the later ones away from the first, or keep what they all have in common.',
  example: 'block.step drill.step --operation difference -o part.step',
  inputs: { kinds: ['solid', 'surface'], min: 2, prompt: 'two or more solids' },
  replacesInputs: true,
  parameters: {
    operation: {
      type: 'choice',
      label: 'Operation',
      help: 'What to keep.',
      default: 'union',
      choices: Object.entries(LABELS).map(([value, label]) => ({ value, label })),
    },
    targets: {
      type: 'integer',
      label: 'Targets',
      help: 'For a difference: how many of the first solids are cut by the rest.',
      default: 1,
      min: 1,
      when: ({ operation }) => operation === 'difference',
    },
  },
  run(objects, values, task) {
    needKernel()
    const kind = values.operation as BooleanKind
    const count = kind === 'difference' ? values.targets : 1
    if (count >= objects.length)
      throw new UsageError(`${count} targets among ${objects.length} solids leave none to cut with. Give fewer.`)
    const inputs = objects.map((object) => solidsOf(object, task))
    const rest = inputs.slice(count)
    const made = objects.slice(0, count).flatMap((object, at) => {
      const solids =
        kind === 'intersection'
          ? rest.reduce(
              (common, next) => (common.length > 0 ? booleanOf(kind, common, next, task) : common),
              inputs[at],
            )
          : booleanOf(kind, inputs[at], rest.flat(), task)
      const name = count > 1 ? object.name : LABELS[kind]
      return solids.map((shape, index) => ({
        name: partName(name, index, solids.length),
        shape,
        ...heritageOf(object),
      }))
    })
    if (made.length === 0) {
      const cause =
        kind === 'difference'
          ? `${quoted(objects[0].name)} lies wholly within the others`
          : 'the solids have no volume in common'
      throw new Refusal(`The ${kind} is empty: ${cause}. Check their order and their places.`)
    }
    if (kind === 'union' && made.length > 1)
      task.warn(`The solids do not all touch, so the union is ${made.length} solids.`)
    if (
      kind === 'difference' &&
      volumeOf(made.map(({ shape }) => shape)) >= (1 - 1e-10) * volumeOf(inputs.slice(0, count).flat())
    ) {
      task.warn('The solids do not overlap, so nothing was taken away.')
    }
    return { objects: made }
  },
})
