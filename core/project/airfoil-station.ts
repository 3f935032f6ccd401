/** Where an airfoil stands in a wing, as the placement of its outline. */
import { compose, identity, type Affine } from '../geometry/affine.ts'
import { boundsOfPoints, type Bounds } from '../geometry/bounds.ts'
import { rotation, scaling, translation } from '../geometry/transform.ts'
import { scale, vectorAt, type Vector } from '../geometry/vector.ts'

export interface Station {
  chord: number
  /** Of the leading edge. */
  position: Vector
  /** In degrees about the leading edge, nose up. */
  twist: number
  /** The axis that the wing's span runs along. The chord runs along x. */
  span: 'y' | 'z'
}

/** The leading edge and chord of an outline that lies along x, as in an airfoil file. */
export interface ChordLine {
  nose: Vector
  length: number
}

/** Tables seldom have a point exactly at the nose, so an outline this near to 0…1 or 0…100 is taken to be that. */
const NOMINAL = 0.01

export function chordLineOf(points: Float64Array): ChordLine {
  const [[low], [high]]: Bounds = boundsOfPoints(points)
  const nominal = [1, 100].find((chord) => Math.abs(low) < NOMINAL * chord && Math.abs(high - chord) < NOMINAL * chord)
  if (nominal) return { nose: [0, 0, 0], length: nominal }
  const first = points.findIndex((value, at) => at % 3 === 0 && value === low)
  return { nose: vectorAt(points, first / 3), length: high - low }
}

/** Undefined where the outline stays as it is. */
export function placementAt(
  { chord, position, twist, span }: Station,
  { nose, length }: ChordLine,
): Affine | undefined {
  const factor = chord / length
  const placement = [
    translation(position),
    rotation([1, 0, 0], span === 'y' ? 90 : 0),
    rotation([0, 0, 1], -twist),
    scaling([factor, factor, factor]),
    translation(scale(nose, -1)),
  ].reduce((outer, inner) => compose(outer, inner))
  return placement.every((value, at) => value === identity[at]) ? undefined : placement
}
