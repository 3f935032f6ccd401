import { BoxTree } from '../../numeric/box-tree.ts'

/**
 * Pairs of edges of a plane polyline that cross, at most `most` of them; with `touching`, also those that only touch.
 * Edge i joins the points i and i + 1. Neighbours never count, nor do the first and last edges where the ends meet.
 */
export function selfCrossings(xs: number[], ys: number[], touching: boolean, most: number): [number, number][] {
  const edges = xs.length - 1
  const isClosed = xs[0] === xs[edges] && ys[0] === ys[edges]
  const boxes = new Float64Array(6 * edges)
  for (let edge = 0; edge < edges; edge++) {
    boxes[6 * edge] = Math.min(xs[edge], xs[edge + 1])
    boxes[6 * edge + 1] = Math.min(ys[edge], ys[edge + 1])
    boxes[6 * edge + 3] = Math.max(xs[edge], xs[edge + 1])
    boxes[6 * edge + 4] = Math.max(ys[edge], ys[edge + 1])
  }
  const sideOf = (edge: number, point: number): number =>
    Math.sign((xs[edge + 1] - xs[edge]) * (ys[point] - ys[edge]) - (ys[edge + 1] - ys[edge]) * (xs[point] - xs[edge]))
  const parts = (edge: number, other: number): boolean => sideOf(edge, other) * sideOf(edge, other + 1) < +touching

  const pairs: [number, number][] = []
  new BoxTree(boxes, { inOrder: true }).pairs((a, b) => {
    if (b - a > 1 && !(isClosed && b - a === edges - 1) && parts(a, b) && parts(b, a)) pairs.push([a, b])
    return pairs.length >= most
  })
  return pairs
}
