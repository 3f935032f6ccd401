import { concatenate } from '../../geometry/concatenate.ts'
import { spanIndex, type Curve } from '../../geometry/curve.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { subcurve } from '../../geometry/subcurve.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { arcLengthOf } from '../../measure/curve-size.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { limitPath } from '../../subdivision/limit-curve.ts'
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
  const { start, end, breaks } = curve
  const stray = parameters.find((t) => t < start || t > end)
  if (stray !== undefined) {
    throw new Refusal(
      `${name}: its parameter runs from ${start} to ${end}, and ${stray} is outside. Choose one within.`,
    )
  }
  const arc = shares.length > 0 ? arcLengthOf(curve) : undefined
  const byLength = arc ? shares.map((share) => arc.parameterAt(share * arc.total)) : []
  const near = 1e-11 * (end - start)
  const asked = [...byLength, ...parameters, ...(corners ? curve.corners : [])].map((t) => {
    const span = spanIndex(breaks, t)
    return [breaks[span], breaks[span + 1]].find((joint) => Math.abs(joint - t) <= near) ?? t
  })
  const cuts = [start]
  for (const t of asked.sort((a, b) => a - b)) if (t - cuts[cuts.length - 1] > near && end - t > near) cuts.push(t)
  return { cuts: [...cuts, end], atSeam: asked.includes(start) || asked.includes(end) }
}

/** A point list is cut as the cubics of its curve, since the tangents at its points would change if it were cut itself. */
function cutter(shape: CurveShape, curve: Curve): (from: number, to: number) => CurveShape {
  if (shape.type !== 'samples') return (from, to) => subcurve(shape, from, to)
  const path = limitPath(shape)
  const onPath = (t: number): number => {
    const span = spanIndex(curve.breaks, t)
    return span + (t - curve.breaks[span]) / (curve.breaks[span + 1] - curve.breaks[span])
  }
  return (from, to) => subcurve(path, onPath(from), onPath(to))
}

/** The last piece of a closed curve and its first as one, where their type can hold that. */
function overSeam(last: CurveShape, first: CurveShape): CurveShape | undefined {
  const both = (a: Float64Array, b: Float64Array): Float64Array => {
    const flat = new Float64Array(a.length + b.length)
    flat.set(a)
    flat.set(b, a.length)
    return flat
  }
  if (last.type === 'bspline' && first.type === 'bspline') return concatenate([last, first], false)
  if (last.type === 'bezier-path' && first.type === 'bezier-path') {
    return { ...last, segments: both(last.segments, first.segments) }
  }
  if (last.type !== 'spectral-curve' || first.type !== 'spectral-curve') return undefined
  return { type: last.type, closed: false, degree: last.degree, nodes: both(last.nodes, first.nodes) }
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
