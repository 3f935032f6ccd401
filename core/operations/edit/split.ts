import { atJoint, cutter, overSeam } from '../../curve-tools/between.ts'
import type { Curve } from '../../geometry/curve.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { arcLengthOf } from '../../measure/curve-size.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { defineOperation } from '../operation.ts'
import { heritageOf } from './derived.ts'

interface Cuts {
  shares: number[]
  parameters: number[]
  corners: boolean
}

/** The ascending parameters to cut at, with both ends. One within rounding of a joint of the curve becomes that joint. */
function cutParameters(
  curve: Curve,
  name: string,
  { shares, parameters, corners }: Cuts,
): { cuts: number[]; atSeam: boolean } {
  const { start, end } = curve
  const stray = parameters.find((t) => t < start || t > end)
  if (stray !== undefined) {
    throw new Refusal(
      `${name}: its parameter runs from ${start} to ${end}, and ${stray} is outside. Choose one within.`,
    )
  }
  const arc = shares.length > 0 ? arcLengthOf(curve) : undefined
  const byLength = arc ? shares.map((share) => arc.parameterAt(share * arc.total)) : []
  const near = 1e-11 * (end - start)
  const asked = [...byLength, ...parameters, ...(corners ? curve.corners : [])].map((t) => atJoint(curve, t))
  const cuts = [start]
  for (const t of asked.sort((a, b) => a - b)) if (t - cuts[cuts.length - 1] > near && end - t > near) cuts.push(t)
  return { cuts: [...cuts, end], atSeam: asked.includes(start) || asked.includes(end) }
}

function splitObject(object: GeometryObject<CurveShape>, asked: Cuts, task: Task): GeometryObject[] {
  const { name, shape } = object
  const curve = curveOf(shape, task)
  const { cuts, atSeam } = cutParameters(curve, name, asked)
  if (cuts.length === 2) return [object]
  const cut = cutter(shape, curve)
  let pieces = cuts.slice(1).map((to, index) => cut(cuts[index], to))
  if (curve.closed && !atSeam && pieces.length > 2) {
    const whole = overSeam(pieces[pieces.length - 1], pieces[0])
    if (whole) pieces = [...pieces.slice(1, -1), whole]
    else task.warn(`${name} is a closed formula, so it was cut at the end of its range too.`)
  }
  return pieces.map((piece, index) => ({
    name: `${name} ${index + 1}`,
    shape: piece,
    ...heritageOf(object),
  }))
}

export const splitOperation = defineOperation({
  id: 'split',
  label: 'Split',
  help: 'Cut curves into pieces, exactly. With no place given, each is cut in two halves of equal length.',
  example: 'outline.csv --pieces 4 -o edges.dxf',
  inputs: { kinds: ['curve'], min: 1, prompt: 'curves' },
  replacesInputs: true,
  parameters: {
    at: {
      type: 'numbers',
      label: 'At',
      help: 'Places to cut, as shares of the length from 0 to 1, separated by commas.',
    },
    pieces: {
      type: 'integer',
      label: 'Pieces',
      help: 'Cut into this many pieces of equal length.',
      min: 2,
      max: 10_000,
    },
    corners: { type: 'boolean', label: 'At corners', help: 'Cut at every corner.', default: false },
    parameters: {
      type: 'numbers',
      label: 'At parameters',
      help: "Places to cut, as values of the curve's own parameter.",
    },
  },
  run(objects, { at = [], pieces, corners, parameters = [] }, task) {
    const stray = at.find((share) => share < 0 || share > 1)
    if (stray !== undefined)
      throw new UsageError(`A place to cut is a share of the length, from 0 to 1; it is ${stray}.`)
    const count = pieces ?? (at.length + parameters.length > 0 || corners ? 0 : 2)
    const shares = [...at, ...Array.from({ length: count }, (_, index) => index / count)]
    const results = objects.flatMap((object, index) => {
      task.progress(index / objects.length)
      return splitObject(object as GeometryObject<CurveShape>, { shares, parameters, corners }, task)
    })
    if (results.length === objects.length) task.warn('No place to cut lies inside a curve, so nothing was split.')
    return { objects: results }
  },
})
