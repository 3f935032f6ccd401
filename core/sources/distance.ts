import { diagonalOf, type Bounds } from '../geometry/bounds.ts'
import { isCurve, isSurface, type Shape } from '../geometry/shapes.ts'
import { addScaled, type Vector } from '../geometry/vector.ts'
import { curveDeviation } from '../measure/curve-distance.ts'
import type { Foot, Gap, Locate } from '../measure/farthest/target.ts'
import { surfaceDeviation } from '../measure/surface-distance.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { Refusal } from '../task/refusal.ts'
import { partOf, silentTask, type Task } from '../task/task.ts'
import { curveOf } from './curve-of.ts'
import { measurable } from './measurable.ts'
import { surfaceOf } from './surface-of.ts'

export type { Gap } from '../measure/farthest/target.ts'

/** The samples that one direction of a search spends beyond its first look at every span, cell or triangle. */
export const EFFORT = 8000

export const boundsOf = (shape: Shape): Bounds => measurable(shape).bounds(shape)

/** The box of a curved shape is found numerically, and may fall a little short. */
function widened(box: Bounds): Bounds {
  const margin = 1e-3 * diagonalOf(box)
  return [addScaled(box[0], [1, 1, 1], -margin), addScaled(box[1], [1, 1, 1], margin)]
}

/** Finds the nearest point on any of the shapes. */
export function locatorOf(
  shapes: Shape[],
  locatorOfOne = (shape: Shape): Locate => measurable(shape).locator(shape),
): Locate {
  if (shapes.length === 0) throw new Refusal('There is no geometry to measure from. Choose at least one object.')
  if (shapes.length === 1) return locatorOfOne(shapes[0])
  const tree = new BoxTree(Float64Array.from(shapes.flatMap((shape) => widened(boundsOf(shape)).flat())), {
    leafSize: 1,
  })
  const locators: Locate[] = []
  const locate = (index: number, point: Vector): Foot => (locators[index] ??= locatorOfOne(shapes[index]))(point)
  let latest = 0
  return (point) => {
    const first = latest
    let best = locate(first, point)
    tree.nearest(...point, best.distance ** 2, (index) => {
      const foot = index !== first ? locate(index, point) : best
      if (foot.distance < best.distance) [best, latest] = [foot, index]
      return best.distance ** 2
    })
    return best
  }
}

/** How closely each of some shapes is searched. A surface is sampled about as finely as the meshes that it is compared with. */
export function searchFor(from: Shape[], to: Shape[]): { effort: number; cells: number } {
  const facets = to.reduce((sum, shape) => sum + (measurable(shape).facets?.(shape) ?? 0), 0)
  return {
    effort: Math.max(100, Math.ceil(EFFORT / from.length)),
    cells: Math.min(100_000, Math.max(1000, facets)) / from.length,
  }
}

/** The farthest that any point of `from` lies from `to`. */
export function directedDistance(from: Shape[], to: Shape[], task: Task = silentTask): Gap {
  if (from.length === 0) throw new Refusal('There is no geometry to measure. Choose at least one object.')
  const locate = locatorOf(to)
  const search = searchFor(from, to)
  let best: Gap = { distance: -1, from: [0, 0, 0], to: [0, 0, 0] }
  from.forEach((shape, index) => {
    const part = partOf(task, index / from.length, (index + 1) / from.length)
    best = measurable(shape).farthest(shape, locate, { ...search, best }, part)
    part.progress(1, 'Measuring distance')
  })
  return best
}

/**
 * The Hausdorff distance between two sets of shapes of any kinds: the largest distance from a point of either to the
 * other. `from` lies on `a`, and `to` on `b`. For two curves or two surfaces it is the deviation that a fit reports.
 */
export function hausdorff(a: Shape[], b: Shape[], task: Task = silentTask): Gap {
  if (a.length === 1 && b.length === 1) {
    if (isCurve(a[0]) && isCurve(b[0])) return curveDeviation(curveOf(a[0]), curveOf(b[0]))
    if (isSurface(a[0]) && isSurface(b[0])) return surfaceDeviation(surfaceOf(a[0]), surfaceOf(b[0]), task)
  }
  const forth = directedDistance(a, b, partOf(task, 0, 0.5))
  const back = directedDistance(b, a, partOf(task, 0.5, 1))
  return forth.distance >= back.distance ? forth : { distance: back.distance, from: back.to, to: back.from }
}
