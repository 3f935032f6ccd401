import earcut from 'earcut'
import { faceOf, HalfedgeMesh, nextCorner, previousCorner } from '../mesh/halfedge.ts'

/**
 * Triangles that use every side of some rings exactly once, whatever the rings are. Ear clipping skips points that are
 * in line and gives up where rings cross; what it leaves is closed with fans, so that a solid's mesh never leaks.
 */
function clippedEars(points: number[], starts: number[]): number[] {
  const count = points.length / 2
  const corners = earcut(points, starts.slice(1), 2)
  let area = 0
  for (let at = 0; at < corners.length; at += 3)
    area += twiceArea(points, corners[at], corners[at + 1], corners[at + 2])
  if (area < 0) corners.reverse()
  const open = new Map<number, number[]>()
  const need = (from: number, to: number): void => {
    const back = open.get(to)?.indexOf(from) ?? -1
    if (back >= 0) open.get(to)?.splice(back, 1)
    else if (!open.get(from)?.push(to)) open.set(from, [to])
  }
  starts.forEach((start, ring) => {
    const end = starts[ring + 1] ?? count
    for (let at = start; at < end; at++) need(at, at + 1 < end ? at + 1 : start)
  })
  corners.forEach((corner, half) => need(corners[nextCorner(half)], corner))
  for (const [start, targets] of open) {
    while (targets.length > 0) {
      let from = targets.pop() as number
      for (let to; from !== start && (to = open.get(from)?.pop()) !== undefined; from = to) {
        if (to !== start) corners.push(start, from, to)
      }
    }
  }
  return corners
}

function twiceArea(p: number[], a: number, b: number, c: number): number {
  return (p[2 * b] - p[2 * a]) * (p[2 * c + 1] - p[2 * a + 1]) - (p[2 * c] - p[2 * a]) * (p[2 * b + 1] - p[2 * a + 1])
}

/** Whether d is in the circle through a, b and c, by more than rounding. */
function inCircle(p: number[], a: number, b: number, c: number, d: number): boolean {
  const [ax, ay] = [p[2 * a] - p[2 * d], p[2 * a + 1] - p[2 * d + 1]]
  const [bx, by] = [p[2 * b] - p[2 * d], p[2 * b + 1] - p[2 * d + 1]]
  const [cx, cy] = [p[2 * c] - p[2 * d], p[2 * c + 1] - p[2 * d + 1]]
  const first = (ax * ax + ay * ay) * (bx * cy - cx * by)
  const second = (bx * bx + by * by) * (cx * ay - ax * cy)
  const third = (cx * cx + cy * cy) * (ax * by - bx * ay)
  return first + second + third > 1e-10 * (Math.abs(first) + Math.abs(second) + Math.abs(third))
}

/** The constrained Delaunay triangulation of a plane region, kept so by Lawson's flips as points are added. */
export class Triangulation {
  /** The corner table of `HalfedgeMesh`, in lists that can grow. */
  readonly corners: number[]
  readonly twin: number[]
  /** Called with each triangle that is made or changed. */
  changed: (triangle: number) => void = () => {}

  /** `points` are pairs: an anticlockwise ring, then clockwise holes, which begin at the indices `starts`. */
  constructor(
    readonly points: number[],
    starts: number[],
  ) {
    this.corners = clippedEars(points, starts)
    const positions = new Float64Array((3 * points.length) / 2)
    this.twin = Array.from(new HalfedgeMesh({ positions, triangles: Uint32Array.from(this.corners) }).twin)
    this.legalise(this.twin.flatMap((other, half) => (other > half ? half : [])))
  }

  /** Adds a point on an inner edge. */
  splitEdge(half: number, x: number, y: number): void {
    const other = this.twin[half]
    const rim = [nextCorner(half), previousCorner(half), nextCorner(other), previousCorner(other)]
    this.star(rim, [faceOf(half), faceOf(other)], x, y)
  }

  splitTriangle(triangle: number, x: number, y: number): void {
    this.star([3 * triangle, 3 * triangle + 1, 3 * triangle + 2], [triangle], x, y)
  }

  /** Joins a new point to a ring of half-edges, in place of the triangles within it. */
  private star(rim: number[], freed: number[], x: number, y: number): void {
    const { corners, twin } = this
    const centre = this.points.push(x, y) / 2 - 1
    const triangles = [...freed, corners.length / 3, corners.length / 3 + 1]
    const sides = rim.map((half) => [corners[half], corners[nextCorner(half)], twin[half]])
    sides.forEach(([from, to, outer], at) => {
      this.write(triangles[at], from, to, centre)
      this.link(3 * triangles[at], outer)
      twin[3 * triangles[at] + 1] = 3 * triangles[(at + 1) % rim.length] + 2
      twin[3 * triangles[at] + 2] = 3 * triangles[(at + rim.length - 1) % rim.length] + 1
    })
    this.legalise(triangles.map((triangle) => 3 * triangle))
  }

  private write(triangle: number, a: number, b: number, c: number): void {
    this.corners[3 * triangle] = a
    this.corners[3 * triangle + 1] = b
    this.corners[3 * triangle + 2] = c
    this.changed(triangle)
  }

  private link(half: number, other: number): void {
    this.twin[half] = other
    if (other >= 0) this.twin[other] = half
  }

  private legalise(doubtful: number[]): void {
    const { corners, twin, points } = this
    for (let left = 1000 + 200 * corners.length; doubtful.length > 0 && left > 0; left--) {
      const half = doubtful.pop() as number
      const other = twin[half]
      if (other < 0) continue
      const [a, b] = [corners[half], corners[nextCorner(half)]]
      const [c, d] = [corners[previousCorner(half)], corners[previousCorner(other)]]
      if (c === d || corners[other] !== b || !inCircle(points, a, b, c, d)) continue
      if (twiceArea(points, a, d, c) <= 0 || twiceArea(points, d, b, c) <= 0) continue
      const [bc, ca] = [twin[nextCorner(half)], twin[previousCorner(half)]]
      const [ad, db] = [twin[nextCorner(other)], twin[previousCorner(other)]]
      const [first, second] = [3 * faceOf(half), 3 * faceOf(other)]
      this.write(first / 3, c, a, d)
      this.write(second / 3, d, b, c)
      this.link(first, ca)
      this.link(first + 1, ad)
      this.link(second, db)
      this.link(second + 1, bc)
      this.link(first + 2, second + 2)
      doubtful.push(first, first + 1, second, second + 1)
    }
  }
}
