import { crossingsOf } from '../../curve-tools/crossings.ts'
import { extensionOf, type Extension, type ExtensionStyle } from '../../curve-tools/extend.ts'
import { piercingsOf } from '../../curve-tools/piercings.ts'
import { bsplineCurve } from '../../geometry/bspline.ts'
import { pieceOf, type Curve } from '../../geometry/curve.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { curveLength } from '../../measure/curve-size.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import { defineOperation } from '../operation.ts'
import {
  curvesAndSheets,
  lengthParameter,
  nearestCurve,
  sceneOf,
  sharedParameters,
  splineForm,
  type Scene,
} from './inputs.ts'
import { placesIn } from './places.ts'

const lengthTo = (curve: Curve, t: number): number =>
  t > curve.start ? curveLength(pieceOf(curve, curve.start, t)) : 0

/** For each extension, the ascending lengths at which it meets the scene. One of about 0 is left out for its own curve. */
function boundaries({ curves, sheets, size, gap }: Scene, ends: { index: number; extension: Extension }[]): number[][] {
  const rays = ends.map(({ extension }) => bsplineCurve(extension.piece(Math.min(extension.limit, 4 * size))))
  const lengths = rays.map((ray) =>
    sheets.flatMap((sheet) => piercingsOf(ray, sheet, gap).map(({ s }) => lengthTo(ray, s))),
  )
  for (const { a, b, s } of crossingsOf(
    [...rays, ...curves],
    gap,
    (first, second) => first < rays.length && second >= rays.length,
  )) {
    const length = lengthTo(rays[a], s)
    if (b - rays.length !== ends[a].index || length > 1e-3 * curveLength(curves[ends[a].index])) lengths[a].push(length)
  }
  return lengths.map((each) => each.sort((p, q) => p - q))
}

export const extendOperation = defineOperation({
  id: 'extend',
  label: 'Extend',
  help: 'Lengthen open curves by a length, or until they meet another curve, a surface or a mesh.',
  example: '--curve "t, sin(t)" --range=0:3 --length 0.5 -o longer.dxf',
  inputs: { kinds: curvesAndSheets, min: 1, prompt: 'open curves, and whatever they are to reach' },
  replacesInputs: true,
  parameters: {
    length: {
      ...lengthParameter,
      label: 'Length',
      help: 'How much to add. Without it, an end goes on to the first thing that it meets.',
    },
    at: {
      type: 'text',
      label: 'At',
      help: 'A point by each end to extend, as "x,y; x,y,z". The default is every end, or without a length every loose one.',
      placeholder: 'x,y; x,y',
    },
    style: {
      type: 'choice',
      label: 'Style',
      help: 'natural goes on round an arc, and straight from anything else; arc keeps the curvature of any end.',
      default: 'natural',
      choices: [
        { value: 'natural', label: 'Natural' },
        { value: 'line', label: 'Line' },
        { value: 'arc', label: 'Arc' },
      ],
    },
    ...sharedParameters,
  },
  run(inputs, { length, at, style, gap, changedOnly }, task) {
    const places = placesIn(at, 'At')
    const scene = sceneOf(inputs, gap, task)
    const open = [...scene.curves.keys()].filter(
      (index) => !scene.curves[index].closed && curveLength(scene.curves[index]) > 100 * scene.gap,
    )
    if (open.length === 0) throw new Refusal('No curve has an end to extend. Choose an open one.')
    // An end that is pointed at twice goes twice as far, or on to the second thing that it meets.
    const counts = new Map<number, number>(
      places.length > 0
        ? []
        : open.flatMap(
            (index) =>
              [
                [2 * index, 1],
                [2 * index + 1, 1],
              ] as const,
          ),
    )
    for (const place of places) {
      const pick = nearestCurve({ curves: open.map((index) => scene.curves[index]), gap: scene.gap }, place)
      const curve = scene.curves[open[pick.index]]
      const end = 2 * open[pick.index] + Number(2 * lengthTo(curve, pick.t) > curveLength(curve))
      counts.set(end, (counts.get(end) ?? 0) + 1)
    }
    const forms = new Map(
      [...new Set([...counts.keys()].map((end) => end >> 1))].map((index) => [
        index,
        splineForm(scene.objects[index], task),
      ]),
    )
    const extending = (index: number, atEnd: boolean): Extension =>
      extensionOf((forms.get(index) as ReturnType<typeof splineForm>).spline, atEnd, style as ExtensionStyle)
    const ends = [...counts].map(([end, count]) => ({
      index: end >> 1,
      atEnd: end % 2 === 1,
      count,
      extension: extending(end >> 1, end % 2 === 1),
    }))
    const reaches = length === undefined ? boundaries(scene, ends) : []
    const results = new Map<number, GeometryObject>()
    ends.forEach(({ index, atEnd, count }, end) => {
      const { name } = scene.objects[index]
      const form = forms.get(index) as ReturnType<typeof splineForm>
      const ahead = reaches[end]?.filter((each, k, all) => each > (all[k - 1] ?? 0) + 4 * scene.gap)
      const isLoose = places.length > 0 || !(reaches[end]?.[0] <= 4 * scene.gap)
      const reach = length === undefined ? ahead[count - 1] : count * length
      if (reach === undefined && places.length > 0)
        throw new Refusal(
          `${name} meets nothing beyond its ${atEnd ? 'end' : 'start'}. Add what it is to reach, or give a length.`,
        )
      if (reach === undefined || !isLoose) return
      const { limit, whole } = extending(index, atEnd)
      if (reach > limit && length === undefined) return
      if (reach > limit)
        throw new Refusal(
          `${name} would close on itself after ${brief(limit)}. Use a smaller length, or the style line.`,
        )
      if (reach <= scene.gap)
        throw new Refusal(`A length of ${brief(reach)} is lost beside the size of ${name}. Use a larger one.`)
      form.spline = whole(reach)
      results.set(index, form.objectOf(form.spline))
    })
    if (results.size === 0)
      throw new Refusal('No loose end meets anything when it is extended. Add what it is to reach, or give a length.')
    const objects = scene.objects.flatMap((object, index) => results.get(index) ?? (changedOnly ? [] : object))
    return { objects: changedOnly ? objects : [...objects, ...scene.others] }
  },
})
