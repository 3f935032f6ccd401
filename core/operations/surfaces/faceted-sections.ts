/** The polylines that planes cut from a mesh stand for smooth sections. Their vertices have no partners to be joined to. */
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { verticesOf } from '../../geometry/bspline.ts'
import type { CurveShape } from '../../geometry/shapes.ts'
import { angleBetween, norm, subtract, vectorAt } from '../../geometry/vector.ts'
import { fitDense } from '../../reparametrization/spline/fit-dense.ts'
import type { SplineFit } from '../../reparametrization/spline/fit-spline.ts'
import { brief } from '../../task/brief.ts'
import { silentTask, type Task } from '../../task/task.ts'

const FEWEST_FACETS = 12
/** Turns in radians: less than a facet's; a corner if all sections have as many such; a corner in any case. */
const [FLAT, SHARP, SQUARE] = [1e-4, 0.6, 1.3]
/** The least and the most tolerance, as shares of a section's size. */
const [FINEST, COARSEST] = [1e-4, 5e-3]

interface Facets {
  points: Float64Array
  closed: boolean
  turns: number[]
  /** At each slight turn, how far a smooth curve would stand from its sides. Ascending. */
  sags: number[]
}

/** Undefined unless the shape is a polyline that turns often, and mostly by little. */
function facetsOf(shape: CurveShape): Facets | undefined {
  if (shape.type !== 'bspline' || shape.degree > 1) return undefined
  const { closed } = shape
  const points = verticesOf(shape)
  const count = points.length / 3
  const sags: number[] = []
  const turns = Array.from({ length: count }, (_, at) => {
    if (!closed && (at === 0 || at === count - 1)) return 0
    const [before, after] = [at, at + 1].map((end) =>
      subtract(vectorAt(points, end % count), vectorAt(points, (end + count - 1) % count)),
    )
    const turn = angleBetween(before, after)
    if (turn > FLAT && turn <= SHARP) sags.push((turn * (norm(before) + norm(after))) / 16)
    return turn
  })
  if (sags.length < Math.max(FEWEST_FACETS, 2 * cornersOf(turns, SHARP).length)) return undefined
  return { points, closed, turns, sags: sags.sort((a, b) => a - b) }
}

const cornersOf = (turns: number[], least: number): number[] => turns.flatMap((turn, at) => (turn > least ? at : []))

/** The closest spline that no longer follows single facets, which it shows by being much lighter than they are. */
function smoothed({ points, closed, turns, sags }: Facets, cornerTurn: number): SplineFit {
  const list = { points, closed, noise: 0, corners: cornersOf(turns, cornerTurn) }
  const size = diagonalOf(boundsOfPoints(points))
  const light = Math.max(FEWEST_FACETS, sags.length / 4) + 3 * list.corners.length
  for (let share = Math.max(FINEST, (2 * sags[Math.floor(0.8 * sags.length)]) / size); ; share *= 2) {
    const fit = fitDense(list, 3, Math.min(share, COARSEST) * size, silentTask)
    if (share >= COARSEST || fit.figures.controlPoints! <= light) return fit
  }
}

const areEqual = (counts: number[]): boolean => counts.every((count) => count === counts[0])

/** Polygons that all have as many vertices were drawn to be joined at them, and stay. */
export function withoutFacets(sections: CurveShape[], task: Task): CurveShape[] {
  const facets = sections.map(facetsOf)
  const faceted = facets.filter((each) => each !== undefined)
  const counts = sections.map((shape) => (shape.type === 'bspline' ? shape.controlPoints.length : 0))
  if (faceted.length === 0 || areEqual(counts)) return sections
  const cornerTurn = areEqual(faceted.map(({ turns }) => cornersOf(turns, SHARP).length)) ? SHARP : SQUARE
  let deviation = 0
  const smooth = facets.map((each, at) => {
    if (!each) return sections[at]
    task.progress(at / sections.length, 'Smoothing the sections')
    const { shape, figures } = smoothed(each, cornerTurn)
    deviation = Math.max(deviation, figures.deviation!)
    return shape
  })
  task.warn(
    `The sections are faceted, so the loft goes through smooth curves within ${brief(deviation)} of them. ` +
      'Fit them first to choose that tolerance, or use --keep-facets.',
  )
  return smooth
}
