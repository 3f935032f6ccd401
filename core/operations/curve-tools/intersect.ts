import { boxAbout, crossingsOf } from '../../curve-tools/crossings.ts'
import { piercingsOf } from '../../curve-tools/piercings.ts'
import type { Vector } from '../../geometry/vector.ts'
import { BoxTree } from '../../numeric/box-tree.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import { defineOperation } from '../operation.ts'
import { curvesAndSheets, placeText, sceneOf, sharedParameters } from './inputs.ts'

/** The first of each set of points that lie together, as where three curves meet. */
function withoutRepeats(points: Vector[], gap: number): Vector[] {
  const tree = new BoxTree(Float64Array.from(points.flat()), { points: true })
  return points.filter((point, index) => !tree.inBox(boxAbout(point, gap), (other) => other < index))
}

export const intersectOperation = defineOperation({
  id: 'intersect',
  label: 'Intersect',
  help: 'The points where curves cross or touch each other, themselves, a surface, a solid or a mesh.',
  example: '--curve "t, sin(t)" --curve "t, t/10" --range=-10:10 -o roots.csv',
  inputs: { kinds: curvesAndSheets, min: 1, prompt: 'curves, and any surfaces or meshes that they meet' },
  parameters: { gap: sharedParameters.gap },
  run(inputs, values, task) {
    const { curves, sheets, gap, size } = sceneOf(inputs, values.gap, task)
    const contacts = [
      ...crossingsOf(curves, gap),
      ...curves.flatMap((curve, index) => {
        task.progress(index / curves.length)
        return sheets.flatMap((sheet) => piercingsOf(curve, sheet, gap))
      }),
    ]
    if (contacts.length === 0)
      throw new Refusal(
        `No curve comes within ${brief(gap)} of anything else. Add what it is to meet, or raise the gap.`,
      )
    const shared = contacts.find(({ overlap }) => overlap)
    if (shared)
      task.warn(
        `A curve lies along something else, from ${placeText(shared.point, size)}. Only the ends of such stretches are given.`,
      )
    const points = withoutRepeats(
      contacts.map(({ point }) => point),
      2 * gap,
    )
    const deviation = contacts.reduce((most, { miss }) => Math.max(most, miss), 0)
    return {
      objects: [
        {
          name: 'Intersections',
          shape: { type: 'cloud', points: Float64Array.from(points.flat()) },
          figures: { deviation },
        },
      ],
    }
  },
})
