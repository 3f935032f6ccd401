/**
 * The triangles of one trimmed face: a constrained Delaunay triangulation of its outline in (u, v), stretched so that a
 * unit step sags alike in both directions, then refined until every triangle is within the tolerance.
 */
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { spanIndex } from '../geometry/curve.ts'
import { evaluateRegular, type Surface } from '../geometry/surface.ts'
import { cross, dot, norm, normalize, vectorAt } from '../geometry/vector.ts'
import { findFoot, Foot } from '../measure/surface-foot.ts'
import { nextCorner } from '../mesh/halfedge.ts'
import { LEAST_SHARE, type Fineness } from './mesh-edges.ts'
import { Triangulation } from './triangulation.ts'

/** Triangles are sampled, so they are held a little within the tolerance. */
const AIM = 0.92

export interface Outline {
  /** Pairs (u, v). */
  parameters: number[]
  /** Where each ring begins. */
  starts: number[]
  /** The solid's vertex at each point. Those on a seam or a pole repeat. */
  vertices: number[]
}

export interface FaceJob extends Fineness {
  surface: Surface
  form: 'plane' | 'quadric' | 'free'
  outline: Outline
  /** The pairs of outline vertices that the solid's mesh already joins, by `pairKey`. This face's are added. */
  joined: Set<number>
  mostTriangles: number
}

export interface MeshedFace {
  /** The outline's, then those of the new points. */
  parameters: number[]
  points: number[]
  corners: number[]
  deviation: number
}

export const pairKey = (a: number, b: number): number => Math.min(a, b) * 2 ** 26 + Math.max(a, b)

/**
 * The lengths to give a unit of u and of v: a direction that does not bend is shrunk, so that triangles grow long in it.
 * And how far one chord across the whole of each direction would sag, if the surface bent evenly.
 */
function stretchOf(surface: Surface, isEven: boolean): { stretch: number[]; sags: number[] } {
  const [[u0, u1], [v0, v1]] = surface.range
  const jet = new Float64Array(18)
  const [speeds, bends] = [
    [0, 0],
    [0, 0],
  ]
  let twist = 0
  for (let index = 0; index < 49; index++) {
    evaluateRegular(
      surface,
      u0 + ((u1 - u0) * ((index % 7) + 0.5)) / 7,
      v0 + ((v1 - v0) * (Math.floor(index / 7) + 0.5)) / 7,
      jet,
    )
    const normal = normalize(cross(vectorAt(jet, 1), vectorAt(jet, 2)))
    twist += Math.abs(dot(normal, vectorAt(jet, 4)))
    for (const way of [0, 1]) {
      speeds[way] += norm(vectorAt(jet, 1 + way))
      bends[way] += Math.abs(dot(normal, vectorAt(jet, 3 + 2 * way)))
    }
  }
  const [a, b] = speeds.map((speed) => speed || 1)
  const [alongU, alongV, across] = [bends[0] / a ** 2, bends[1] / b ** 2, twist / (a * b)]
  const largest = Math.max(alongU, alongV, across)
  const sags = surface.range.map(
    ([from, to], way) => (bends[way] * (to - from) ** 2 + twist * (u1 - u0) * (v1 - v0)) / (8 * 49),
  )
  if (isEven || !(largest * 49 * (a * (u1 - u0) + b * (v1 - v0)) > 1e-6)) return { stretch: [1, b / a], sags }
  const [first, second] = [alongU, alongV].map((bend) =>
    Math.sqrt(Math.max(bend, (across * across) / largest, largest / 400)),
  )
  return { stretch: [1, (b * second) / (a * first)], sags }
}

/** The largest size of the quadratic that is 0 at a triangle's corners and a, b and c at the middles of its sides. */
function quadraticPeak(a: number, b: number, c: number): number {
  const [p, q, r] = [a * (b + c - a), b * (a + c - b), c * (a + b - c)]
  return p > 0 && q > 0 && r > 0 ? Math.abs((4 * a * b * c) / (p + q + r)) : 0
}

export function meshFace({
  surface,
  form,
  outline,
  joined,
  tolerance,
  turn,
  longest = Infinity,
  mostTriangles,
}: FaceJob): MeshedFace {
  const [u0, v0] = outline.parameters
  const { stretch, sags: wholeSags } = stretchOf(surface, longest < Infinity)
  const [su, sv] = stretch
  const flat = outline.parameters.map((value, at) => (at % 2 ? (value - v0) * sv : (value - u0) * su))
  const mesh = new Triangulation(flat, outline.starts)
  const { corners, twin } = mesh
  const parameters = outline.parameters.slice()
  const points: number[] = []
  const [jet, foot, target] = [new Float64Array(18), new Foot(), new Float64Array(3)]
  const addPoint = (u: number, v: number): void => {
    surface.evaluate(u, v, jet)
    points.push(jet[0], jet[1], jet[2])
  }
  for (let at = 0; at < parameters.length; at += 2) addPoint(parameters[at], parameters[at + 1])
  const rim = outline.vertices.length
  const vertexOf = (point: number): number => (point < rim ? outline.vertices[point] : -1 - point)
  const lengthOf = (a: number, b: number): number =>
    Math.hypot(
      points[3 * a] - points[3 * b],
      points[3 * a + 1] - points[3 * b + 1],
      points[3 * a + 2] - points[3 * b + 2],
    )

  /** How far the last point measured lay from the surface's point of the same (u, v). */
  let drift = 0
  /** The signed distance from the surface of the point a + s (b − a) + t (c − a), by the surface's osculating quadric. */
  function height(a: number, b: number, c: number, s: number, t: number): number {
    const r = 1 - s - t
    const u = r * parameters[2 * a] + s * parameters[2 * b] + t * parameters[2 * c]
    const v = r * parameters[2 * a + 1] + s * parameters[2 * b + 1] + t * parameters[2 * c + 1]
    for (let axis = 0; axis < 3; axis++)
      target[axis] = r * points[3 * a + axis] + s * points[3 * b + axis] + t * points[3 * c + axis]
    surface.evaluate(u, v, jet)
    const [x, y, z] = [target[0] - jet[0], target[1] - jet[1], target[2] - jet[2]]
    drift = Math.sqrt(x * x + y * y + z * z)
    const [nx, ny, nz] = [
      jet[4] * jet[8] - jet[5] * jet[7],
      jet[5] * jet[6] - jet[3] * jet[8],
      jet[3] * jet[7] - jet[4] * jet[6],
    ]
    const square = nx * nx + ny * ny + nz * nz
    const e = jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5]
    const f = jet[3] * jet[6] + jet[4] * jet[7] + jet[5] * jet[8]
    const g = jet[6] * jet[6] + jet[7] * jet[7] + jet[8] * jet[8]
    const [pullU, pullV] = [x * jet[3] + y * jet[4] + z * jet[5], x * jet[6] + y * jet[7] + z * jet[8]]
    const [du, dv] = [(g * pullU - f * pullV) / square, (e * pullV - f * pullU) / square]
    const second = (at: number): number =>
      (du * du * jet[9 + at] + 2 * du * dv * jet[12 + at] + dv * dv * jet[15 + at]) / 2
    const rise = (x * nx + y * ny + z * nz) / Math.sqrt(square)
    const bend = (second(0) * nx + second(1) * ny + second(2) * nz) / Math.sqrt(square)
    if (Math.abs(bend) < 0.05 * tolerance) return rise - bend
    return (rise - bend < 0 ? -1 : 1) * findFoot(surface, target, u, v, surface.range, foot, 1e-3).distance
  }

  const cellsBetween = (a: number, b: number): number =>
    Math.abs(spanIndex(surface.breaks[0], parameters[2 * a]) - spanIndex(surface.breaks[0], parameters[2 * b])) +
    Math.abs(spanIndex(surface.breaks[1], parameters[2 * a + 1]) - spanIndex(surface.breaks[1], parameters[2 * b + 1]))

  /** For each half-edge: the height at its middle, its largest distance, and that as a share of what it is allowed. */
  const [middles, sags, excesses]: number[][] = [[], [], []]
  function measureSide(half: number): number {
    if (excesses[half] >= 0) return excesses[half]
    const [a, b] = [corners[half], corners[nextCorner(half)]]
    const length = lengthOf(a, b)
    const middle = height(a, b, b, 0.5, 0)
    // A chord between two points of a seam may lie on the surface, with the whole face between its ends.
    const detour = drift > tolerance ? drift / (0.25 * length + tolerance) : 0
    const allowed = Math.min(AIM * tolerance, Math.max(LEAST_SHARE * 4 * tolerance, (length * turn) / 5))
    let sag = Math.abs(middle)
    const steps = form === 'free' && sag <= allowed ? Math.min(64, 4 + 2 * cellsBetween(a, b)) : 0
    for (let step = 1; step < steps; step++)
      if (2 * step !== steps) sag = Math.max(sag, Math.abs(height(a, b, b, step / steps, 0)))
    for (const side of twin[half] < 0 ? [half] : [half, twin[half]]) {
      middles[side] = middle
      sags[side] = sag
      excesses[side] = Math.max(sag / allowed, detour, length / (1.05 * longest))
    }
    return excesses[half]
  }

  function innerSag(triangle: number, steps: number): number {
    const [a, b, c] = [corners[3 * triangle], corners[3 * triangle + 1], corners[3 * triangle + 2]]
    let sag = quadraticPeak(middles[3 * triangle], middles[3 * triangle + 1], middles[3 * triangle + 2])
    for (let i = 1; i < steps; i++) {
      for (let j = 1; i + j < steps; j++) sag = Math.max(sag, Math.abs(height(a, b, c, i / steps, j / steps)))
    }
    return sag
  }

  function insert(ends: number[], split: (x: number, y: number) => void): void {
    const [u, v] = [0, 1].map((way) => ends.reduce((sum, point) => sum + parameters[2 * point + way], 0) / ends.length)
    parameters.push(u, v)
    addPoint(u, v)
    split((u - u0) * su, (v - v0) * sv)
  }
  const splitSide = (half: number): void =>
    insert([corners[half], corners[nextCorner(half)]], (x, y) => mesh.splitEdge(half, x, y))
  const spanOf = (half: number): number => {
    const [a, b] = [corners[half], corners[nextCorner(half)]]
    return Math.hypot(flat[2 * a] - flat[2 * b], flat[2 * a + 1] - flat[2 * b + 1])
  }
  const isCollapsed = (triangle: number): boolean =>
    [0, 1, 2].some(
      (side) => vertexOf(corners[3 * triangle + side]) === vertexOf(corners[nextCorner(3 * triangle + side)]),
    )
  // Refinement stops well below what any bend needs, so that it ends at a tear in the surface too.
  const extent = Math.hypot(...surface.range.map(([from, to], way) => (to - from) * [su, sv][way]))
  const size = diagonalOf(boundsOfPoints(points))
  const least = 2e-3 * extent * Math.min(1, Math.sqrt(tolerance / size))
  // Several times what a sound face needs. One whose loops are broken never comes within the tolerance.
  const [rows, columns] = wholeSags.map(
    (sag, way) => Math.sqrt(sag / tolerance) + 2 * surface.breaks[way].length + 4 / turn,
  )
  const budget = Math.min(
    mostTriangles,
    16 * rows * columns + 20 * (rim + (size / longest) ** 2) + (form === 'free' ? (10 * size) / tolerance : 0),
  )

  const deviations: number[] = []
  let waiting = Array.from({ length: corners.length / 3 }, (_, triangle) => triangle)
  mesh.changed = (triangle) => {
    if (deviations[triangle] !== -1) waiting.push(triangle)
    deviations[triangle] = excesses[3 * triangle] = excesses[3 * triangle + 1] = excesses[3 * triangle + 2] = -1
  }

  function refine(triangle: number): void {
    const sides = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]
    const mayGrow = corners.length < 3 * budget
    const open = sides.filter((half) => twin[half] >= 0 && spanOf(half) > least).sort((a, b) => spanOf(b) - spanOf(a))
    deviations[triangle] = 0
    const worst = mayGrow ? open.find((half) => measureSide(half) > 1) : undefined
    if (worst !== undefined) return splitSide(worst)
    if (isCollapsed(triangle)) return
    sides.forEach(measureSide)
    const ends = sides.map((half) => corners[half])
    const cells = form === 'free' ? Math.max(cellsBetween(ends[0], ends[1]), cellsBetween(ends[0], ends[2])) : 0
    const inner = innerSag(triangle, Math.min(24, 3 + cells))
    const sag = Math.max(...sides.map((half) => sags[half]))
    deviations[triangle] = Math.max(inner, sag)
    if (!mayGrow || open.length === 0 || inner <= Math.max(AIM * tolerance, 1.05 * sag)) return
    if (sides.every((half) => spanOf(half) < 1.5 * spanOf(open[0]))) splitSide(open[0])
    else insert(ends, (x, y) => mesh.splitTriangle(triangle, x, y))
  }

  /** An inner edge that would join two of the solid's vertices a second time. */
  function repeatedSide(seen: Map<number, number>): number[] {
    return twin.flatMap((other, half) => {
      const [a, b] = [corners[half], corners[nextCorner(half)]]
      if (other < half || (a >= rim && b >= rim)) return []
      const [first, second] = [half, other].map((side) => +isCollapsed(Math.floor(side / 3)))
      if (vertexOf(a) === vertexOf(b)) return half
      const key = pairKey(
        ...([a, b].map((point) => (point < rim ? vertexOf(point) : 2 ** 26 - 1 - point)) as [number, number]),
      )
      const uses = (seen.get(key) ?? 0) + 2 - first - second
      seen.set(key, uses)
      return (uses > 2 || (uses === 2 && joined.has(key))) && first + second < 2 ? half : []
    })
  }

  let seen: Map<number, number>
  for (let round = 0; ; round++) {
    while ((form !== 'plane' || longest < Infinity) && waiting.length > 0) {
      const batch = waiting
      waiting = []
      for (const triangle of batch) if (!(deviations[triangle] >= 0)) refine(triangle)
    }
    const repeats = repeatedSide((seen = new Map())).map((half) => [half, corners[half], corners[nextCorner(half)]])
    if (repeats.length === 0 || round === 8) break
    for (const [half, a, b] of repeats) if (corners[half] === a && corners[nextCorner(half)] === b) splitSide(half)
  }
  for (const key of seen.keys()) if (key % 2 ** 26 < 2 ** 25) joined.add(key)

  let deviation = form === 'plane' ? 0 : deviations.reduce((most, value) => Math.max(most, value), 0)
  const tallest = deviations.flatMap((value, triangle) => (value > 0 && value >= 0.98 * deviation ? triangle : []))
  for (const triangle of tallest.slice(0, 8)) deviation = Math.max(deviation, innerSag(triangle, 12))
  return { parameters, points, corners: corners.filter((_, half) => !isCollapsed(Math.floor(half / 3))), deviation }
}
