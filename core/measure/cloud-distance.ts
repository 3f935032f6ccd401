import type { Cloud } from '../geometry/shapes.ts'
import { distance, vectorAt, type Vector } from '../geometry/vector.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import type { Task } from '../task/task.ts'
import type { Foot, Gap, Locate } from './farthest/target.ts'

/** Finds a cloud's nearest point, with its index. */
export function cloudLocator({ points }: Pick<Cloud, 'points'>): (query: Vector) => Foot & { index: number } {
  const tree = new BoxTree(points, { points: true })
  let [x, y, z, best, index] = [0, 0, 0, 0, 0]
  const squareTo = (item: number): number =>
    (points[3 * item] - x) ** 2 + (points[3 * item + 1] - y) ** 2 + (points[3 * item + 2] - z) ** 2
  function visit(item: number): number {
    const square = squareTo(item)
    if (square >= best) return best
    index = item
    return (best = square)
  }
  return (query) => {
    x = query[0]
    y = query[1]
    z = query[2]
    tree.nearest(x, y, z, (best = squareTo(index)), visit, index)
    const point = vectorAt(points, index)
    return { point, distance: distance(point, query), index }
  }
}

/** The point of a cloud farthest from a target, or `best` if that is farther. */
export function farthestOfCloud({ points }: Cloud, locate: Locate, best: Gap, task: Task): Gap {
  for (let index = 0; 3 * index < points.length; index++) {
    if (index % 4096 === 0) task.progress((3 * index) / points.length, 'Measuring distance')
    const from = vectorAt(points, index)
    const foot = locate(from)
    if (foot.distance > best.distance) best = { distance: foot.distance, from, to: foot.point }
  }
  return best
}
