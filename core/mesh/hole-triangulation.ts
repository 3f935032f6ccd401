/** Triangles that span the rim of a hole, on its own vertices. */
import earcut, { deviation } from 'earcut'
import { add, cross, distance, dot, norm, normalize, perpendicular, subtract, type Vector } from '../geometry/vector.ts'

/** The rim of a hole, in the order that its patch winds. */
export interface Rim {
  vertices: number[]
  points: Vector[]
  /** The unit normal of the face beyond the edge from each vertex to the next. */
  beyond: Vector[]
}

export type IsEdge = (a: number, b: number) => boolean

/** The search over all triangulations is cubic, and takes rims up to this long. */
const MOST_SEARCHED = 100

/** Twice the area that a rim encloses, as a vector along its normal. */
export const vectorArea = ({ points }: Rim): Vector =>
  points.reduce<Vector>(
    (sum, point, index) =>
      add(sum, cross(subtract(point, points[0]), subtract(points[(index + 1) % points.length], points[0]))),
    [0, 0, 0],
  )

/** The cost of a fold between two unit normals. It is concave, so that flat faces go on flat, and steep past 100°. */
function foldCost(cosine: number): number {
  const chord = Math.sqrt(Math.max(0, 2 - 2 * cosine))
  return Math.sqrt(chord) + 30 * Math.max(0, chord - 1.53)
}

/** The triangles of least folding, then of least area, by dynamic programming as in Liepa's "Filling holes in meshes". */
function leastFolded({ vertices, points, beyond }: Rim, isEdge: IsEdge): number[] | undefined {
  const count = vertices.length
  const size = points.reduce((most, point) => Math.max(most, distance(point, points[0])), 0) ** 2 || 1
  const costs = new Float64Array(count * count).fill(Infinity)
  const apexes = new Int32Array(count * count)
  /** Of the face beyond each chord. */
  const normals = new Array<Vector>(count * count)
  for (let from = 0; from + 1 < count; from++) {
    costs[from * count + from + 1] = 0
    normals[from * count + from + 1] = beyond[from]
  }
  for (let span = 2; span < count; span++) {
    for (let from = 0, to = span; to < count; from++, to++) {
      const chord = from * count + to
      if (span < count - 1 && isEdge(vertices[from], vertices[to])) continue
      const base = subtract(points[to], points[from])
      for (let apex = from + 1; apex < to; apex++) {
        let cost = costs[from * count + apex] + costs[apex * count + to]
        if (!(cost < costs[chord])) continue
        const twice = cross(subtract(points[apex], points[from]), base)
        const [area, normal] = [norm(twice), normalize(twice)]
        cost += foldCost(dot(normal, normals[from * count + apex])) + foldCost(dot(normal, normals[apex * count + to]))
        cost += (0.1 * area) / size + (area < 1e-6 * dot(base, base) ? 20 : 0)
        if (span === count - 1) cost += foldCost(dot(normal, beyond[to]))
        if (cost < costs[chord]) [costs[chord], apexes[chord], normals[chord]] = [cost, apex, normal]
      }
    }
  }
  const within = (from: number, to: number): number[] => {
    const apex = apexes[from * count + to]
    return to - from < 2
      ? []
      : [vertices[from], vertices[apex], vertices[to], ...within(from, apex), ...within(apex, to)]
  }
  return costs[count - 1] < Infinity ? within(0, count - 1) : undefined
}

/** Triangles over a rim less the islands within it, as seen along its normal, if it does not cross itself seen so. */
export function projectedTriangles(rim: Rim, islands: Rim[], isEdge: IsEdge): number[] | undefined {
  const normal = normalize(vectorArea(rim))
  const [x, loops] = [perpendicular(normal), [rim, ...islands]]
  const y = cross(normal, x)
  const vertices = loops.flatMap((loop) => loop.vertices)
  const flat = loops.flatMap(({ points }) =>
    points.flatMap((point, index) => {
      const offset = subtract(point, rim.points[0])
      // Points in line would be left out, so each is moved a little, to a side that varies.
      const shift = 1e-7 * distance(point, points[(index + 1) % points.length])
      return [dot(offset, x) + shift * Math.sin(index * index), dot(offset, y) + shift * Math.cos(index * index)]
    }),
  )
  const following = new Map<number, number>()
  const starts = loops.map((loop) => {
    loop.vertices.forEach((vertex, index) => following.set(vertex, loop.vertices[(index + 1) % loop.vertices.length]))
    return following.size
  })
  const corners = earcut(flat, starts.slice(0, -1))
  if (corners.length !== 3 * (vertices.length - 2 + 2 * islands.length)) return undefined
  if (!(deviation(flat, starts.slice(0, -1), 2, corners) < 1e-9)) return undefined
  const triangles = corners.map((corner) => vertices[corner])
  const isSound = triangles.every((from, corner) => {
    const to = triangles[corner % 3 === 2 ? corner - 2 : corner + 1]
    return following.get(from) === to || !isEdge(from, to)
  })
  return isSound ? triangles : undefined
}

/** The two parts of a rim either side of the chord that is shortest for the length of rim that it cuts off. */
function halves(rim: Rim, isEdge: IsEdge): Rim[] | undefined {
  const { vertices, points } = rim
  const count = vertices.length
  const step = Math.ceil(count / 200)
  let best = { from: 0, to: 0, ratio: Infinity }
  for (let from = 0; from < count; from += step) {
    for (let to = from + Math.ceil(count / 4); to < Math.min(count, from + 0.75 * count); to += step) {
      const ratio = distance(points[from], points[to]) / Math.min(to - from, count - to + from)
      if (ratio < best.ratio && !isEdge(vertices[from], vertices[to])) best = { from, to, ratio }
    }
  }
  if (best.ratio === Infinity) return undefined
  return [
    [best.from, best.to],
    [best.to, best.from + count],
  ].map(([from, to]) => {
    const run = <Item>(list: Item[]): Item[] =>
      Array.from({ length: to - from + 1 }, (_, index) => list[(from + index) % count])
    const part = { vertices: run(vertices), points: run(points), beyond: run(rim.beyond) }
    part.beyond[to - from] = normalize(vectorArea(part))
    return part
  })
}

/** The vertices of triangles that span a rim without repeating an edge of the mesh, if there are any. */
export function spanningTriangles(rim: Rim, isEdge: IsEdge): number[] | undefined {
  if (rim.vertices.length <= MOST_SEARCHED) return leastFolded(rim, isEdge)
  const projected = projectedTriangles(rim, [], isEdge)
  if (projected) return projected
  const parts = halves(rim, isEdge)?.map((part) => spanningTriangles(part, isEdge))
  return parts?.[0] && parts[1] && [...parts[0], ...parts[1]]
}
