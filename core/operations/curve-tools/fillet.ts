import { cornersOf, filletBetween, filletCorners } from '../../curve-tools/fillet.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { distance, type Vector } from '../../geometry/vector.ts'
import { curveLocator } from '../../measure/curve-distance.ts'
import { curveLength } from '../../measure/curve-size.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { brief } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { heritageOf } from '../edit/derived.ts'
import { defineOperation } from '../operation.ts'
import { placeText, sceneOf, splineForm, type Scene } from './inputs.ts'
import { placesIn } from './places.ts'

function roundCorners(scene: Scene, radius: number, places: Vector[], task: Task): GeometryObject[] {
  if (radius <= 10 * scene.gap)
    throw new UsageError(`To round corners of this size, Radius must be above ${brief(10 * scene.gap)}.`)
  const forms = scene.objects.map((object, at) =>
    object.shape.type === 'bspline' || cornersOf(scene.curves[at]).length > 0 ? splineForm(object, task) : undefined,
  )
  const corners = forms.flatMap((form, index) =>
    form ? cornersOf(curveOf(form.spline)).map((t) => ({ index, t, point: pointAt(curveOf(form.spline), t) })) : [],
  )
  if (corners.length === 0)
    throw new Refusal('No curve has a corner. Join curves whose ends meet first, or choose just two.')
  const picks = places.map((place) =>
    corners.reduce((best, each) => (distance(each.point, place) < distance(best.point, place) ? each : best)),
  )
  const skipped: Vector[][] = []
  let rounded = 0
  const objects = scene.objects.map((object, index) => {
    task.progress(index / forms.length)
    const only = places.length > 0 ? picks.filter((pick) => pick.index === index).map(({ t }) => t) : undefined
    const form = forms[index]
    if (!form) return object
    const result = filletCorners(form.spline, radius, only)
    skipped.push(result.skipped)
    rounded += result.rounded
    return result.rounded > 0 ? form.objectOf(result.shape) : object
  })
  const [first, ...more] = skipped.flat()
  if (!first) return objects
  const others = more.length > 0 ? ` and ${more.length} more` : ''
  const message = `An arc of radius ${brief(radius, 6)} does not fit the corner at ${placeText(first, scene.size)}${others}. Use a smaller radius.`
  if (rounded === 0) throw new Refusal(message)
  task.warn(message)
  return objects
}

function roundBetween(scene: Scene, radius: number, places: Vector[], separate: boolean, task: Task): GeometryObject[] {
  if (scene.objects.length !== 2)
    throw new Refusal(`A fillet between curves needs two, and has ${scene.objects.length}. Choose two.`)
  if (places.length !== 0 && places.length !== 2)
    throw new UsageError('At must be two points, one by each curve, or none.')
  if (scene.curves.some((curve) => curveLength(curve) <= 100 * scene.gap))
    throw new Refusal('One curve has no length. Choose another.')
  if (radius > 1e4 * scene.size)
    throw new Refusal(`A radius of ${brief(radius)} is out of scale with the curves. Use a smaller one.`)
  const apart = (order: Vector[]): number =>
    order.reduce((sum, place, at) => sum + curveLocator(scene.curves[at]).nearest(place).distance, 0)
  const picks = apart(places) <= apart(places.toReversed()) ? places : places.toReversed()
  const forms = scene.objects.map((object) => splineForm(object, task))
  const { curves, arc, joined } = filletBetween(
    [forms[0].spline, forms[1].spline],
    radius,
    picks.length > 0 ? picks : undefined,
  )
  const parts = forms.map((form, at) => form.objectOf(curves[at]))
  const [{ figures }] = parts.toSorted((a, b) => (b.figures?.deviation ?? 0) - (a.figures?.deviation ?? 0))
  if (joined && !separate) return [{ ...forms[0].objectOf(joined), ...(figures && { figures }) }]
  return [...parts, ...(arc ? [{ ...heritageOf(scene.objects[0]), name: 'Fillet', shape: arc }] : [])]
}

export const filletOperation = defineOperation({
  id: 'fillet',
  label: 'Fillet',
  help: 'Round the corners of curves with exact arcs, or join two curves by one, trimming or extending them to it.',
  example: '--curve "t, abs(t)" --range=-2:2 --radius 0.5 -o rounded.dxf',
  inputs: { kinds: ['curve'], min: 1, prompt: 'curves with corners, or two curves in one plane' },
  replacesInputs: true,
  parameters: {
    radius: {
      type: 'number',
      label: 'Radius',
      help: 'The radius of the arcs. Between two curves, 0 makes a sharp corner.',
      default: 1,
      min: 0,
      unit: 'length',
    },
    where: {
      type: 'choice',
      label: 'Where',
      help: 'auto is between the curves if there are just two and one is open, and otherwise at corners.',
      default: 'auto',
      choices: [
        { value: 'auto', label: 'Automatic' },
        { value: 'corners', label: 'At corners' },
        { value: 'between', label: 'Between two curves' },
      ],
    },
    at: {
      type: 'text',
      label: 'At',
      help: 'As "x,y; x,y,z": a point by each corner to round, or by the part of each curve to keep. The default is every corner, or the longer parts.',
      placeholder: 'x,y; x,y',
    },
    separate: {
      type: 'boolean',
      label: 'Separate',
      help: 'Give the two curves and the arc between them, in place of one curve.',
      default: false,
      when: ({ where }) => where !== 'corners',
    },
  },
  run(inputs, { radius, where, at, separate }, task) {
    const places = placesIn(at, 'At')
    const scene = sceneOf(inputs, undefined, task)
    const isPair = scene.curves.length === 2 && scene.curves.some(({ closed }) => !closed)
    const between = where === 'auto' ? isPair : where === 'between'
    return {
      objects: between
        ? roundBetween(scene, radius, places, separate, task)
        : roundCorners(scene, radius, places, task),
    }
  },
})
