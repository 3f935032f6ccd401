import type { GeometryObject } from '../../core/geometry/object.ts'
import { identified } from '../../core/project/identity.ts'
import type { Feature, FeatureResult } from '../../core/project/project.ts'
import type { Activity } from './recomputer.ts'

/** What is worth keeping of a cancelled fit to one scan: its last preview, if that is a surface or a checked solid. */
export function interimResult(
  feature: Feature,
  inputs: GeometryObject[],
  activity?: Activity,
): FeatureResult | undefined {
  const shape = activity?.preview
  const isScan = inputs.length === 1 && (inputs[0].shape.type === 'mesh' || inputs[0].shape.type === 'cloud')
  if (!isScan || !(shape?.type === 'bspline-surface' || (shape?.type === 'solid' && shape.valid))) return undefined
  return {
    objects: identified(feature, inputs, [
      { name: inputs[0].name, id: inputs[0].id, shape, figures: { converged: false } },
    ]),
    warnings: [
      'Cancelled before it met the tolerance. This is its last stage; Inspect measures its deviation, and Recompute finishes it.',
    ],
  }
}
