import { describe, expect, test } from 'vitest'
import { BoxTree, type BoxTreeOptions } from './box-tree.ts'
import { seededRandom } from './random.ts'

const random = seededRandom(7)
const indices = (count: number) => Array.from({ length: count }, (_, index) => index)

/** Boxes on a coarse lattice, so that many only touch, and some are the same. */
function randomBoxes(count: number, size: number, scale: number): number[][] {
  return indices(count).map(() => {
    const low = indices(3).map(() => Math.floor(12 * random()))
    return [...low, ...low.map((value) => value + Math.floor(size * random()))].map((value) => value * scale)
  })
}
const meet = (a: number[], b: number[]) => indices(3).every((k) => a[k] <= b[k + 3] && b[k] <= a[k + 3])
const squareTo = (box: number[], point: number[]) =>
  point.reduce((sum, value, k) => sum + Math.max(0, box[k] - value, value - box[k + 3]) ** 2, 0)

describe.each<[BoxTreeOptions, number, number]>([
  [{}, 150, 1],
  [{ leafSize: 1 }, 150, 1e-9],
  [{ points: true }, 150, 1e9],
  [{ inOrder: true }, 150, 1],
  [{}, 1, 1],
  [{}, 0, 1],
])('a tree with %o of %i items at scale %d agrees with trying every item', (options, count, scale) => {
  const boxes = randomBoxes(count, options.points ? 0 : 4, scale)
  const tree = new BoxTree(Float64Array.from(boxes.flatMap((box) => box.slice(0, options.points ? 3 : 6))), options)
  const others = randomBoxes(40, 5, scale)

  test('on the nearest, from any hint', () => {
    for (let trial = 0; trial < 50; trial++) {
      const point = indices(3).map(() => (20 * random() - 4) * scale)
      let best = Infinity
      const visit = (item: number) => (best = Math.min(best, squareTo(boxes[item], point)))
      tree.nearest(point[0], point[1], point[2], best, visit, Math.floor(count * random()))
      expect(best).toBe(Math.min(...boxes.map((box) => squareTo(box, point))))
    }
  })

  test('on those in a box', () => {
    for (const box of others) {
      const found: number[] = []
      tree.inBox(Float64Array.from(box), (item) => void found.push(item))
      expect(found.sort((a, b) => a - b)).toEqual(indices(count).filter((item) => meet(boxes[item], box)))
    }
  })

  test('on pairs, within it and with another', () => {
    const pairsWith = (list: number[][]) =>
      boxes.flatMap((a, i) => list.flatMap((b, j) => (meet(a, b) ? [[i, j]] : [])))
    const [within, between]: number[][][] = [[], []]
    tree.pairs((a, b) => void within.push([Math.min(a, b), Math.max(a, b)]))
    tree.pairs((a, b) => void between.push([a, b]), new BoxTree(Float64Array.from(others.flat())))
    expect(within.sort()).toEqual(
      pairsWith(boxes)
        .filter(([a, b]) => a < b)
        .sort(),
    )
    expect(between.sort()).toEqual(pairsWith(others).sort())
  })
})

test('points that crowd geometrically, or coincide, are all found', () => {
  const points = Float64Array.from(indices(1000).flatMap((index) => [index < 500 ? 0.5 ** index : 1, 0, 0]))
  const found = new Set<number>()
  new BoxTree(points, { points: true, leafSize: 1 }).nearest(0, 0, 0, 4, (item) => (found.add(item), 4), 499)
  expect(found.size).toBe(1000)
})

test('a search stops when it is told to', () => {
  const tree = new BoxTree(new Float64Array(600))
  let visits = 0
  expect(tree.pairs(() => ++visits === 3)).toBe(true)
  expect(tree.inBox(new Float64Array(6), () => ++visits === 5)).toBe(true)
  expect(visits).toBe(5)
})
