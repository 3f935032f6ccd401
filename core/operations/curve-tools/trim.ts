import { trimCurve } from '../../curve-tools/trim.ts'
import { pointAt } from '../../geometry/curve.ts'
import { Refusal } from '../../task/refusal.ts'
import { heritageOf } from '../edit/derived.ts'
import { defineOperation } from '../operation.ts'
import { curvesAndSheets, cutsIn, nearestCurve, numbered, placeText, sceneOf, sharedParameters } from './inputs.ts'
import { placesIn } from './places.ts'

export const trimOperation = defineOperation({
  id: 'trim',
  label: 'Trim',
  help: 'Cut curves where they meet each other, a surface or a mesh, and remove the pieces that you point at.',
  example: '--curve "t, sin(t)" --curve "t, 0.5" --range=0:3 --at "0,0; 3,0.1" -o cap.dxf',
  inputs: { kinds: curvesAndSheets, min: 1, prompt: 'curves, and whatever is to cut them' },
  replacesInputs: true,
  parameters: {
    at: {
      type: 'text',
      label: 'At',
      help: 'A point by each piece to remove, as "x,y; x,y,z". Without any, curves are cut and all pieces are kept.',
      placeholder: 'x,y; x,y',
    },
    keep: {
      type: 'boolean',
      label: 'Keep those',
      help: 'Keep the pieces that are pointed at, and remove the rest of their curves.',
      default: false,
    },
    ...sharedParameters,
  },
  run(inputs, { at, keep, gap, changedOnly }, task) {
    const places = placesIn(at, 'At')
    const scene = sceneOf(inputs, gap, task)
    const picks = places.map((place) => nearestCurve(scene, place))
    const chosen = new Set(picks.length > 0 ? picks.map(({ index }) => index) : scene.curves.keys())
    const cuts = cutsIn(scene, chosen)
    let changes = 0
    const objects = scene.objects.flatMap((object, index) => {
      const own = picks.filter((pick) => pick.index === index).map(({ t }) => t)
      const pieces = chosen.has(index) ? trimCurve(object.shape, cuts[index], own, keep, scene.gap) : [object.shape]
      if (own.length === 1 && pieces.length === 0) {
        const place = placeText(pointAt(scene.curves[index], own[0]), scene.size)
        throw new Refusal(
          `Nothing cuts ${object.name} in two, so trimming it at ${place} would remove all of it. Add what is to cut it, or raise the gap.`,
        )
      }
      if (pieces[0] === object.shape) return changedOnly ? [] : [object]
      changes++
      return pieces.map((shape, piece) => ({
        ...heritageOf(object),
        name: numbered(object.name, piece, pieces.length),
        shape,
      }))
    })
    if (objects.length === 0 && changes > 0)
      throw new Refusal('Every piece is pointed at, so nothing would be left. Point at fewer.')
    if (changes === 0) throw new Refusal('No curve is cut by another. Add what is to cut them, or raise the gap.')
    return { objects: changedOnly ? objects : [...objects, ...scene.others] }
  },
})
