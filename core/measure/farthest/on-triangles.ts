import type { Mesh } from '../../geometry/shapes.ts'
import { addScaled, distance, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import type { Task } from '../../task/task.ts'
import { HalfedgeMesh, nextCorner } from '../../mesh/halfedge.ts'
import { largest, type Foot, type Gap, type Locate } from './target.ts'

/** Triangles in a domain, and the map from there into space: none for a mesh, and f(u, v) for a surface. */
export interface Sheet {
  domain: Mesh
  map?(at: Vector): Vector
}

interface Sample {
  at: Vector
  point: Vector
  foot: Foot
}

interface Cell {
  face: number
  corners: Sample[]
  centre: Sample
  /** No point of the cell is farther from the target than this. */
  bound: number
}

const PEAKS_CLIMBED = 24
const SPLITS_A_ROUND = 500

const between = (a: Vector, b: Vector): Vector => addScaled(a, subtract(b, a), 0.5)

/** The point with the barycentric coordinates (1 − s − t, s, t). */
function within([a, b, c]: Vector[], s: number, t: number): Vector {
  return addScaled(addScaled(a, subtract(b, a), s), subtract(c, a), t)
}

/** Barycentric (s, t) at sixths of a triangle, with the quadratic basis there: three corners, then three midpoints. */
const lattice = Array.from({ length: 49 }, (_, index) => [Math.floor(index / 7), index % 7])
  .filter(([i, j]) => i + j <= 6)
  .map(([i, j]) => {
    const [r, s, t] = [(6 - i - j) / 6, i / 6, j / 6]
    return { s, t, basis: [r * (2 * r - 1), s * (2 * s - 1), t * (2 * t - 1), 4 * r * s, 4 * s * t, 4 * t * r] }
  })

/** The greatest length of the quadratic interpolant of six offsets from the target. */
function modelPeak(offsets: Float64Array): number {
  let peak = 0
  for (const { basis } of lattice) {
    let [x, y, z] = [0, 0, 0]
    for (let node = 0; node < 6; node++) {
      x += basis[node] * offsets[3 * node]
      y += basis[node] * offsets[3 * node + 1]
      z += basis[node] * offsets[3 * node + 2]
    }
    peak = Math.max(peak, x * x + y * y + z * z)
  }
  return Math.sqrt(peak)
}

/**
 * The point of a sheet farthest from a target, between vertices too. Two searches share the work. Branch and bound,
 * for at most `effort` splits, finds the ridges where the nearest part of the target changes. Climbing from the
 * triangles with the highest quadratic model finds the smooth peaks, around which bounds converge too slowly.
 */
export function farthestOnSheet({ domain, map }: Sheet, locate: Locate, effort: number, known: Gap, task: Task): Gap {
  const { positions, triangles } = domain
  const faces = triangles.length / 3
  let best = known

  function sample(at: Vector): Sample {
    const point = map ? map(at) : at
    const foot = locate(point)
    if (foot.distance > best.distance) best = { distance: foot.distance, from: point, to: foot.point }
    return { at, point, foot }
  }

  const cornersOf = (face: number): Vector[] =>
    [0, 1, 2].map((corner) => vectorAt(positions, triangles[3 * face + corner]))

  /** The distance to a convex piece of the target is convex, and so largest at a corner of a flat cell. */
  function boundOver(points: Vector[], { point, foot }: Sample): number {
    const reach = foot.distanceToPiece ?? ((corner: Vector): number => distance(corner, foot.point))
    const bulge = map ? 2 * distance(point, within(points, 1 / 3, 1 / 3)) : 0
    return Math.max(reach(points[0]), reach(points[1]), reach(points[2])) + bulge
  }

  function cellOf(face: number, corners: Sample[]): Cell {
    const points = corners.map(({ point }) => point)
    const places = corners.map(({ at }) => at)
    const centre = sample(within(places, 1 / 3, 1 / 3))
    return { face, corners, centre, bound: boundOver(points, centre) }
  }

  function split({ face, corners }: Cell): Cell[] {
    const lengths = corners.map(({ point }, side) => distance(point, corners[(side + 1) % 3].point))
    const side = lengths.indexOf(Math.max(...lengths))
    const [a, b, c] = [0, 1, 2].map((step) => corners[(side + step) % 3])
    const middle = sample(between(a.at, b.at))
    return [cellOf(face, [a, middle, c]), cellOf(face, [middle, b, c])]
  }

  /** Pattern search within a triangle, from the best point of the lattice. */
  function climb(face: number): void {
    const corners = cornersOf(face)
    let top = { s: 0, t: 0, height: -1 }
    const visit = (s: number, t: number): void => {
      if (s < 0 || t < 0 || s + t > 1 + 1e-15) return
      const height = sample(within(corners, s, t)).foot.distance
      if (height > top.height) top = { s, t, height }
    }
    for (const { s, t } of lattice) visit(s, t)
    for (let step = 1 / 12, round = 0; step > 1e-7 && round < 80; round++) {
      const from = top
      for (const way of [step, -step]) {
        visit(from.s + way, from.t)
        visit(from.s, from.t + way)
        visit(from.s + way, from.t - way)
      }
      if (top === from) step /= 2
    }
  }

  const halfedges = new HalfedgeMesh(domain)
  const vertices = positions.length / 3
  // The offset from the target at each vertex, then at each edge's midpoint; NaN until it is needed.
  const offsets = new Float64Array(3 * (vertices + triangles.length)).fill(NaN)
  const six = new Float64Array(18)
  function loadOffset(node: number, slot: number, a: Vector, b: Vector): void {
    if (Number.isNaN(offsets[3 * slot])) {
      const { point, foot } = sample(between(a, b))
      offsets.set(subtract(point, foot.point), 3 * slot)
    }
    for (let axis = 0; axis < 3; axis++) six[3 * node + axis] = offsets[3 * slot + axis]
  }

  const [bounds, peaks] = [new Float64Array(faces), new Float64Array(faces)]
  for (let face = 0; face < faces; face++) {
    if (face % 1024 === 0) task.progress((0.9 * face) / faces, 'Measuring distance')
    const corners = cornersOf(face)
    const points = map ? corners.map(map) : corners
    bounds[face] = boundOver(points, sample(within(corners, 1 / 3, 1 / 3)))
    if (bounds[face] <= best.distance) continue
    for (let side = 0; side < 3; side++) {
      const [half, corner] = [3 * face + side, corners[side]]
      loadOffset(side, triangles[half], corner, corner)
      if (halfedges.edgeOf(half) < 0) six.copyWithin(9 + 3 * side, 3 * side, 3 * side + 3)
      else loadOffset(3 + side, vertices + halfedges.edgeOf(half), corner, corners[nextCorner(side)])
    }
    peaks[face] = Math.min(bounds[face], modelPeak(six))
  }
  for (const face of largest(peaks, PEAKS_CLIMBED, best.distance / 2)) climb(face)

  const floor = (): number => best.distance * (1 + 1e-9)
  let cells = largest(bounds, Math.ceil(effort / 4), floor()).map((face) => cellOf(face, cornersOf(face).map(sample)))
  for (let left = effort; left > 0 && cells.length > 0;) {
    task.progress(1 - (0.1 * left) / effort, 'Measuring distance')
    cells = cells.filter(({ bound }) => bound > floor()).sort((a, b) => a.bound - b.bound)
    const chosen = cells.splice(-SPLITS_A_ROUND)
    cells.push(...chosen.flatMap(split))
    left -= Math.max(chosen.length, 20)
  }
  // Cells that are still open lie along a ridge or about a smooth peak.
  const heights = Float64Array.from(cells, ({ centre }) => centre.foot.distance)
  for (const face of new Set(largest(heights, 8).map((index) => cells[index].face))) climb(face)
  return best
}
