import { edgeShape } from '../../brep/edge-curves.ts'
import { faceAt } from '../../brep/faces.ts'
import { isWholeFace, untrimmedFace } from '../../brep/untrimmed.ts'
import { shellOf } from '../../brep/topology.ts'
import { counted, quoted } from '../../formats/messages.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { Shape } from '../../geometry/shapes.ts'
import type { Solid } from '../../geometry/solid.ts'
import { Refusal } from '../../task/refusal.ts'
import { heritageOf } from '../edit/derived.ts'
import { defineOperation, type Inputs } from '../operation.ts'
import type { Parameter } from '../parameters.ts'

const inputs: Inputs = { kinds: ['solid'], min: 1, prompt: 'solids or shells' }

const only = (noun: string): Parameter & { type: 'numbers' } => ({
  type: 'numbers',
  label: 'Only',
  help: `The numbers of the ${noun}s to take, as in the names of the results. The default is all.`,
})

/** The chosen parts of each solid, named by their numbers, which count from 1. */
function partsOf(
  objects: GeometryObject[],
  noun: string,
  wanted: number[] | undefined,
  makers: (solid: Solid) => (() => Shape)[],
): GeometryObject[] {
  return objects.flatMap((object) => {
    const all = makers(object.shape as Solid)
    return [...new Set(wanted ?? all.map((_, at) => at + 1))].map((number) => {
      if (!all[number - 1])
        throw new Refusal(`${quoted(object.name)} has no ${noun} ${number}. Give numbers from 1 to ${all.length}.`)
      return { name: `${object.name} ${noun} ${number}`, shape: all[number - 1](), ...heritageOf(object) }
    })
  })
}

export const edgesOperation = defineOperation({
  id: 'edges',
  label: 'Edges',
  help: 'The edges of a solid, as exact curves.',
  example: 'elbow.step -o edges.dxf',
  inputs,
  parameters: { only: only('edge') },
  run: (objects, values) => ({
    objects: partsOf(objects, 'edge', values.only, (solid) =>
      solid.edges.flatMap(({ curve }, edge) => (curve ? () => edgeShape(solid, edge) as Shape : [])),
    ),
  }),
})

export const facesOperation = defineOperation({
  id: 'faces',
  label: 'Faces',
  help: 'The faces of a solid, one by one: a B-spline surface for each that is untrimmed, and else a shell of one face.',
  example: 'elbow.step --only 1 --untrimmed -o face.json',
  inputs,
  parameters: {
    only: only('face'),
    untrimmed: {
      type: 'boolean',
      label: 'Untrimmed',
      help: 'Give the surface under each face, without its trimming.',
      default: false,
    },
  },
  run(objects, values, task) {
    let fitted = 0
    const faceOf = (solid: Solid, face: number): Shape => {
      const isExact = solid.faces[face].surface.type !== 'offset'
      if (!values.untrimmed && !(isExact && isWholeFace(faceAt(solid, face)))) return shellOf(solid, [face])
      fitted += +!isExact
      return untrimmedFace(solid, face)
    }
    const made = partsOf(objects, 'face', values.only, (solid) =>
      solid.faces.map((_, face) => () => faceOf(solid, face)),
    )
    if (fitted > 0)
      task.warn(`${counted(fitted, 'offset face')} had no exact B-spline, and got one within a millionth of its size.`)
    return { objects: made }
  },
})
