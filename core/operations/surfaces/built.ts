import { diagonalOf } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { BuiltSurface, Construction, CurveShape } from '../../geometry/shapes.ts'
import { norm, normalize, type Vector } from '../../geometry/vector.ts'
import { selfCrossing } from '../../measure/surface-crossing.ts'
import { surveyFolds } from '../../measure/surface-folds.ts'
import { surfaceBounds } from '../../measure/surface-size.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { placeText } from '../../task/place-text.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'

/** What to tell the user if the surface has no area, if it folds over, and if it passes through itself. */
const ADVICE: Record<Construction['kind'], [flat: string, folded: string, crossed: string]> = {
  extrude: [
    'The curve runs along the direction. Choose another direction.',
    'Choose a direction across the curve.',
    'Untangle the curve, or split it where it crosses itself.',
  ],
  revolve: [
    'The curve lies on the axis, or circles it. Choose another axis.',
    'Keep the curve to one side of the axis.',
    'Keep the curve from crossing itself or the axis.',
  ],
  sweep: [
    'The profile runs along the path. Set Profile to carry.',
    'Use a smaller profile, or a path with wider bends.',
    'Use a smaller profile, or a path whose turns lie farther apart.',
  ],
  loft: [
    'The sections lie along one line. Move them apart.',
    'Check the order and the places of the sections.',
    'Check that no section crosses itself or another. Try --tight or --straight.',
  ],
  'gordon-hall': [
    'The edges lie along one line. Move them apart.',
    'Split the outline into simpler patches.',
    'Split the outline into simpler patches.',
  ],
}

export const curvesOf = (objects: GeometryObject[]): CurveShape[] => objects.map(({ shape }) => shape as CurveShape)

/** Makes the surface at once, so that its faults are this operation's and not the next one's. */
export function built(name: string, construction: Construction, curves: CurveShape[], task: Task): GeometryObject {
  const shape: BuiltSurface = { type: 'built-surface', construction, curves }
  const surface = surfaceOf(shape, task)
  const { hasArea, fold } = surveyFolds(surface)
  const [flat, folded, crossed] = ADVICE[construction.kind]
  if (!hasArea) throw new Refusal(`${name} has no area. ${flat}`)
  const place = fold ?? selfCrossing(surface)
  if (place) {
    const near = placeText(place, diagonalOf(surfaceBounds(surface)) / 10)
    task.warn(
      fold
        ? `${name} folds over itself near ${near}. ${folded}`
        : `${name} passes through itself near ${near}. ${crossed}`,
    )
  }
  return { name, shape }
}

export function unitVector(vector: Vector, label: string): Vector {
  if (norm(vector) === 0) throw new UsageError(`The ${label} is zero. Give a direction, such as 0,0,1.`)
  return normalize(vector)
}
