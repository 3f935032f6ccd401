import { pointAt, type Curve } from '../../geometry/curve.ts'
import { seededRandom } from '../../numeric/random.ts'
import { onCircle, range } from './point-lists.ts'

/** Rows with seeded normal noise on each coordinate. */
export function withNoise(rows: number[][], sigma: number, seed = 1) {
  const random = seededRandom(seed)
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random())
  return rows.map((row) => row.map((value) => value + sigma * normal()))
}

export const rounded = (rows: number[][], decimals: number) =>
  rows.map((row) => row.map((value) => Number(value.toFixed(decimals))))

export const turned = (rows: number[][], angle: number) =>
  rows.map(([x, y]) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)])

/** A slot of radius 10 about the origin, with points on its half circles alone. */
export function slot(length: number, facets: number) {
  const end = range(facets + 1)
    .map((index) => onCircle(Math.PI * (index / facets - 0.5), 10))
    .map(([x, y]) => [x + length / 2, y])
  return [...end, ...end.map(([x, y]) => [-x, -y])]
}

export const pointsAlong = (curve: Curve, count = 1000) =>
  range(count + 1).map((index) => pointAt(curve, curve.start + ((curve.end - curve.start) * index) / count))
