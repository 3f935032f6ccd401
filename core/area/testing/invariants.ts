import { expect } from 'vitest'
import type { BezierPath } from '../../geometry/shapes.ts'
import type { Point } from './outlines.ts'

export const controlPoints = ({ segments }: BezierPath) =>
  Array.from({ length: segments.length / 12 }, (_, index) =>
    [0, 3, 6, 9].map((at): Point => [segments[12 * index + at], segments[12 * index + at + 1]]),
  )

export function cubicAt([a, b, c, d]: Point[], t: number) {
  const s = 1 - t
  return [0, 1].map((i) => s * s * s * a[i] + 3 * s * t * (s * b[i] + t * c[i]) + t * t * t * d[i]) as Point
}

const wedge = (o: Point, p: Point, q: Point) => (p[0] - o[0]) * (q[1] - o[1]) - (p[1] - o[1]) * (q[0] - o[0])

/** The signed area of a path closed by its chord, from the closed form for each cubic. */
export function pathArea(path: BezierPath) {
  const cubics = controlPoints(path)
  const [[o]] = cubics
  const terms = cubics.map(
    ([a, b, c, d]) => wedge(o, a, d) / 2 + 0.15 * (wedge(a, b, c) + wedge(a, b, d) + 2 * wedge(a, c, d)),
  )
  return terms.reduce((sum, term) => sum + term)
}

export const shoelace = (points: Point[]) =>
  points.slice(1).reduce((sum, point, index) => sum + wedge(points[0], points[index], point) / 2, 0)

/** The angle between the handles at each joint. */
export function jointAngles(path: BezierPath) {
  const cubics = controlPoints(path)
  return cubics.slice(0, path.closed ? undefined : -1).map(([, , p, o], index) => {
    const q = cubics[(index + 1) % cubics.length][1]
    return Math.abs(Math.atan2(wedge(o, p, q), (o[0] - p[0]) * (q[0] - o[0]) + (o[1] - p[1]) * (q[1] - o[1])))
  })
}

export const denseAlong = (path: BezierPath, steps: number) =>
  controlPoints(path).flatMap((cubic) => Array.from({ length: steps + 1 }, (_, k) => cubicAt(cubic, k / steps)))

function farthest(points: Point[], line: Point[]) {
  let largest = 0
  let nearest = 0
  for (const [x, y] of points) {
    let least = Infinity
    for (let tried = 0, first = nearest; tried + 1 < line.length && least > largest; tried++) {
      const index = (first + tried) % (line.length - 1)
      const [a, b] = [line[index], line[index + 1]]
      const [dx, dy] = [b[0] - a[0], b[1] - a[1]]
      const along = Math.min(1, Math.max(0, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy) || 0))
      const squared = (x - a[0] - along * dx) ** 2 + (y - a[1] - along * dy) ** 2
      if (squared < least) [least, nearest] = [squared, index]
    }
    largest = Math.max(largest, least)
  }
  return Math.sqrt(largest)
}

/** The Hausdorff distance between two fine polylines, by comparing points with edges. */
export const bruteDeviation = (a: Point[], b: Point[]) => Math.max(farthest(a, b), farthest(b, a))

function crossesItself(cubic: Point[]) {
  const points = Array.from({ length: 33 }, (_, k) => cubicAt(cubic, k / 32))
  const size = Math.hypot(cubic[3][0] - cubic[0][0], cubic[3][1] - cubic[0][1])
  const parts = (a: Point, b: Point, c: Point, d: Point) => wedge(a, b, c) * wedge(a, b, d) < -1e-20 * size ** 4
  for (let i = 0; i < 32; i++) {
    for (let j = i + 2; j < 32; j++) {
      const [a, b, c, d] = [points[i], points[i + 1], points[j], points[j + 1]]
      if (parts(a, b, c, d) && parts(c, d, a, b)) return true
    }
  }
  return false
}

/** What holds of every fitted path: it is finite and unbroken, has no loop, and is G1 at all but its corners. */
export function expectSoundPath(path: BezierPath, corners = 0) {
  const cubics = controlPoints(path)
  expect(path.segments.every(Number.isFinite)).toBe(true)
  const starts = cubics.map(([start]) => start)
  const ends = cubics.map((cubic) => cubic[3])
  const size = Math.max(...path.segments.map(Math.abs))
  starts.forEach(([x, y], index) => {
    const end = index > 0 ? ends[index - 1] : path.closed ? ends[ends.length - 1] : [x, y]
    expect(Math.hypot(end[0] - x, end[1] - y)).toBeLessThanOrEqual(index > 0 ? 0 : 1e-15 * size)
  })
  expect(cubics.filter(crossesItself)).toEqual([])
  expect(jointAngles(path).filter((angle) => angle > 1e-7).length).toBeLessThanOrEqual(corners)
}
