import { offsetCurve } from '../../curve-tools/offset.ts'
import { MITRE_LIMIT, type CornerStyle } from '../../curve-tools/raw-offset.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { brief } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { heritageOf } from '../edit/derived.ts'
import { defineOperation } from '../operation.ts'
import { eachOrNone, lengthParameter, numbered, unitOf, type CurveObject } from './inputs.ts'

export const offsetOperation = defineOperation({
  id: 'offset',
  label: 'Offset',
  help: 'The curves at a distance from plane curves, with every loop removed. Lines and arcs stay exact.',
  example: 'naca2412.dat --distance -0.01 --tolerance 1e-5 -o core.dxf',
  inputs: { kinds: ['curve'], min: 1, prompt: 'plane curves' },
  parameters: {
    distance: {
      type: 'number',
      label: 'Distance',
      help: 'Positive is outside a closed curve, and to the left of an open one.',
      default: 1,
      unit: 'length',
    },
    both: { type: 'boolean', label: 'Both sides', help: 'Offset to both sides.', default: false },
    corner: {
      type: 'choice',
      label: 'Corners',
      help: `How to go round the outside of a corner. A sharp one is cut square at ${MITRE_LIMIT} times the distance.`,
      default: 'round',
      choices: [
        { value: 'round', label: 'Round' },
        { value: 'sharp', label: 'Sharp' },
        { value: 'chamfer', label: 'Chamfer' },
      ],
    },
    tolerance: {
      ...lengthParameter,
      label: 'Tolerance',
      help: "How far the result may stray from the true offset. The default is 1e-5 of each curve's size.",
    },
    toward: {
      type: 'vector',
      label: 'Toward',
      help: 'A point on the side that a positive distance is to go to.',
      unit: 'length',
      when: ({ both }) => !both,
    },
    normal: {
      type: 'vector',
      label: 'Seen from',
      help: 'The direction from which left is judged. It also gives a straight line its plane.',
      default: [0, 0, 1],
    },
  },
  run(objects, { distance, both, corner, tolerance, toward, normal }, task) {
    if (distance === 0) throw new UsageError('Distance must not be 0. Give a positive or a negative one.')
    const options = { corner: corner as CornerStyle, tolerance, normal: unitOf(normal, 'Normal') }
    const sides = both ? [{ distance }, { distance: -distance }] : [{ distance, toward }]
    const results = eachOrNone(objects as CurveObject[], task, (object) => {
      curveOf(object.shape, task)
      const found = sides.map((side) => offsetCurve(object.shape, { ...options, ...side }))
      const offsets = found.flat()
      const vanished = `Nothing on that side of it is ${brief(Math.abs(distance), 6)} away. Use a smaller distance, or the other side.`
      if (offsets.length === 0) throw new Refusal(vanished)
      if (found.some((side) => side.length === 0))
        task.warn('Where a curve is too tight for one of its offsets, it has the other alone.')
      return offsets.map(({ shape, ...figures }, index) => ({
        ...heritageOf(object),
        name: numbered(`${object.name} offset`, index, offsets.length),
        shape,
        figures,
      }))
    })
    return { objects: results }
  },
})
