/** Lays a cloud over the square: by its plane if it is a height field, and else unrolled. Refuses what is no sheet. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { distance, dot, subtract, vectorAt } from '../../geometry/vector.ts'
import { planeOfPoints } from '../../measure/plane.ts'
import { BoxTree } from '../../numeric/box-tree.ts'
import { seededRandom } from '../../numeric/random.ts'
import { Refusal } from '../../task/refusal.ts'
import { Tie } from '../fit/ties.ts'
import type { Chart } from './chart.ts'

const FEWEST_POINTS = 16
/** The points on which the cloud's form is judged, and those that pull. */
const JUDGED = 2000
const MOST_PULLS = 30_000
const LANDMARKS = 30

type Neighbour = { index: number; gap: number }

/** The search for the nearest few of some points, nearest first. */
function searchOf(points: Float64Array): (to: ArrayLike<number>, count: number) => Neighbour[] {
  const tree = new BoxTree(points, { points: true })
  return (to, count) => {
    const found: Neighbour[] = []
    tree.nearest(to[0], to[1], to[2], Infinity, (index) => {
      const gap = distance(to, vectorAt(points, index))
      found.splice(found.findLastIndex((other) => other.gap <= gap) + 1, 0, { index, gap })
      found.length = Math.min(found.length, count)
      return found.length < count ? Infinity : found[count - 1].gap ** 2
    })
    return found
  }
}

function refuse(reason: string): never {
  throw new Refusal(`The cloud is no sheet: ${reason}`)
}

/** Within twice the radius a curve has twice the points, a sheet four times, and a volume eight. */
function checkDimension(points: Float64Array, search: ReturnType<typeof searchOf>): void {
  const count = points.length / 3
  const few = Math.min(12, Math.floor(count / 16))
  if (few < 4) return
  const dimensions = Array.from({ length: Math.min(count, 200) }, (_, index) => {
    const near = search(vectorAt(points, index), 4 * few + 1)
    return Math.log(4) / Math.log(near[4 * few].gap / near[few].gap) || 0
  }).sort((a, b) => a - b)
  const dimension = dimensions[dimensions.length >> 1]
  if (dimension < 1.3) refuse('its points lie along a curve. Read it as a point list, without --cloud, to fit a curve.')
  if (dimension > 2.5) refuse('its points fill a volume. Keep only those of one surface.')
}

/** Whether points that are neighbours when laid flat are neighbours in space. */
function isOneLayer(points: Float64Array, flat: Float64Array, rings: Neighbour[][]): boolean {
  const search = searchOf(flat)
  const overlaid = rings.filter((ring, at) =>
    search(vectorAt(flat, at), 5).some(
      ({ index }) => distance(vectorAt(points, at), vectorAt(points, index)) > 2.5 * ring[ring.length - 1].gap,
    ),
  )
  return overlaid.length <= 0.01 * rings.length
}

/** Landmark Isomap (de Silva and Tenenbaum): the flat points whose distances best match those along the cloud. */
function unrolled(rings: Neighbour[][]): Float64Array {
  const links = rings.map((ring) => [...ring])
  rings.forEach((ring, index) => ring.forEach(({ index: other, gap }) => links[other].push({ index, gap })))
  const nearest = new Float64Array(rings.length).fill(Infinity)
  const landmarks: number[] = []
  const squares = Array.from({ length: Math.min(LANDMARKS, rings.length) }, () => {
    const queue = [nearest.indexOf(nearest.reduce((a, b) => Math.max(a, b)))]
    const gaps = new Float64Array(rings.length).fill(Infinity)
    gaps[queue[0]] = 0
    landmarks.push(queue[0])
    for (const from of queue) {
      for (const { index, gap } of links[from]) {
        if (gaps[from] + gap >= 0.995 * gaps[index]) continue
        gaps[index] = gaps[from] + gap
        queue.push(index)
      }
    }
    if (gaps.includes(Infinity)) refuse('it falls into separate pieces. Choose one with --region.')
    gaps.forEach((gap, at) => (nearest[at] = Math.min(nearest[at], gap)))
    return gaps.map((gap) => gap * gap)
  })
  const among = new Matrix(squares.map((row) => landmarks.map((at) => row[at])))
  const means = among.mean('row')
  const centred = among
    .clone()
    .add(among.transpose())
    .center('row')
    .center('column')
    .mul(-1 / 4)
  const { eigenvectorMatrix: axes, realEigenvalues: spreads } = new EigenvalueDecomposition(centred, {
    assumeSymmetric: true,
  })
  return new Float64Array(3 * rings.length).map((_, at) => {
    const [index, axis] = [Math.floor(at / 3), landmarks.length - 1 - (at % 3)]
    const sum = squares.reduce((total, row, k) => total + axes.get(k, axis) * (means[k] - row[index]), 0)
    return at % 3 === 2 ? 0 : sum / (2 * Math.sqrt(spreads[axis])) || 0
  })
}

/** The smallest rectangle about flat points, to a degree: their parameters in it, and its aspect. */
function framed(flat: number[][]): { parameters: number[][]; aspect: number } {
  const frames = Array.from({ length: 90 }, (_, degrees) => {
    const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)]
    return [
      [c, s],
      [-s, c],
    ].map(([x, y]) => {
      let [low, high] = [Infinity, -Infinity]
      for (const point of flat) {
        low = Math.min(low, x * point[0] + y * point[1])
        high = Math.max(high, x * point[0] + y * point[1])
      }
      return { x, y, low, width: high - low }
    })
  })
  const axes = frames.reduce((a, b) => (b[0].width * b[1].width < a[0].width * a[1].width ? b : a))
  const aspect = axes[0].width / axes[1].width
  if (!(aspect > 1e-3 && aspect < 1e3))
    refuse('its points lie along a line. Read it as a point list, without --cloud, to fit a curve.')
  return {
    parameters: flat.map((point) => axes.map(({ x, y, low, width }) => (x * point[0] + y * point[1] - low) / width)),
    aspect,
  }
}

/** `positions` lie in a box of diagonal 1. */
export function cloudChart(positions: Float64Array): Chart {
  const [count, random] = [positions.length / 3, seededRandom(1)]
  const order = new Uint32Array(count).map((_, index) => index)
  const distinct = new Map<string, number[]>()
  for (let at = 0; at < count && distinct.size < MOST_PULLS; at++) {
    const other = at + Math.floor(random() * (count - at))
    const point = vectorAt(positions, order[other])
    order[other] = order[at]
    distinct.set(point.join(), point)
  }
  const chosen = [...distinct.values()]
  if (chosen.length < FEWEST_POINTS)
    throw new Refusal(
      `A surface needs at least ${FEWEST_POINTS} distinct points, and the cloud has ${chosen.length}. Give more.`,
    )
  const judged = Float64Array.from(chosen.slice(0, JUDGED).flat())
  const search = searchOf(judged)
  checkDimension(judged, search)
  const rings = chosen.slice(0, JUDGED).map((point) => search(point, 13).slice(1))
  const { origin, x, y } = planeOfPoints(judged)
  let flat = chosen.map((point) => [dot(subtract(point, origin), x), dot(subtract(point, origin), y), 0])
  if (!isOneLayer(judged, Float64Array.from(flat.slice(0, JUDGED).flat()), rings)) {
    const laid = unrolled(rings)
    if (!isOneLayer(judged, laid, rings))
      refuse('it closes on itself or has several layers. Choose a part with --region, or mesh it and fit the mesh.')
    flat = chosen.map((point) => vectorAt(laid, search(point, 1)[0].index))
  }
  const { parameters, aspect } = framed(flat)
  const pulls = chosen.map((point, at) => Tie.from(point).at({ cell: 0, u: parameters[at][0], v: parameters[at][1] }))
  return { scan: { positions, triangles: new Uint32Array(0) }, target: { lines: [] }, pulls, aspect }
}
