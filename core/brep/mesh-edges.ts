/** The points along each edge of a solid, which the meshes of its faces then share. */
import { diagonalOf } from '../geometry/bounds.ts'
import { pointAt, spanIndex, type Curve } from '../geometry/curve.ts'
import type { Solid } from '../geometry/solid.ts'
import { normalAt, surfacePoint, type Surface } from '../geometry/surface.ts'
import { addScaled, angleBetween, distance, dot, norm, subtract, type Vector } from '../geometry/vector.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { brief } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import { edgeCurve, evenly, isSegment } from './edge-curves.ts'
import { faceAt, type Trim } from './faces.ts'
import { solidBounds } from './size.ts'

export interface Fineness {
  tolerance: number
  /** In radians: how far a curve may turn from one point to the next, so that small features stay round. */
  turn: number
  /** The most that a side of a triangle may measure. */
  longest?: number
}

/** The share of the tolerance that edges take. A face must be able to come within the whole along them. */
const EDGE_SHARE = 0.7
/** A bend that strays less than this share of the tolerance is not followed, however sharp. */
export const LEAST_SHARE = 1 / 200
const MOST_POINTS = 2_000_000
const MOST_DEPTH = 12
const MOST_UNTANGLINGS = 6

function distanceToSegment(point: Vector, start: Vector, end: Vector): number {
  const [chord, offset] = [subtract(end, start), subtract(point, start)]
  const share = Math.min(1, Math.max(0, dot(offset, chord) / dot(chord, chord) || 0))
  return norm(addScaled(offset, chord, -share))
}

interface Use {
  surface: Surface
  trim: Curve
}

/** Parameters along an edge whose chords follow its curve, and the surface of each curved face beside it. */
function sampleEdge(
  curve: Curve,
  uses: Use[],
  { tolerance, turn, longest = Infinity }: Fineness,
  budget: { points: number },
): { stops: number[]; deviation: number } {
  const allowed = EDGE_SHARE * tolerance
  const stops = [curve.start]
  let deviation = 0
  function piecesNeeded(from: number, to: number): { pieces: number; sag: number } {
    const spans = spanIndex(curve.breaks, to, -1) - spanIndex(curve.breaks, from)
    const [start, ...inner] = evenly([from, to], Math.min(256, 6 + 2 * spans)).map((t) => pointAt(curve, t))
    const end = inner.pop() as Vector
    const sag = Math.max(...inner.map((point) => distanceToSegment(point, start, end)))
    let [bulge, twist] = [sag, 0]
    for (const { surface, trim } of uses) {
      const [a, b] = [pointAt(trim, from), pointAt(trim, to)]
      const at = (share: number): [number, number] => [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]
      const [first, ...others] = [0, 0.25, 0.5, 0.75, 1].map((share) => surfacePoint(surface, ...at(share)))
      const normals = [0.1, 0.5, 0.9].map((share) => normalAt(surface, ...at(share)))
      bulge = Math.max(bulge, ...others.map((point) => distanceToSegment(point, first, others[3])))
      twist = Math.max(twist, (angleBetween(normals[0], normals[1]) + angleBetween(normals[1], normals[2])) / 0.8)
    }
    const chord = distance(start, end)
    // An arc that turns by θ sags by θ / 8 of its chord, and a twisted strip about as much.
    const bent = Math.max(Math.min(Math.PI, (8 * bulge) / chord || 0), twist)
    const stray = Math.max(bulge, (chord * twist) / 16)
    const forTurn = Math.min(bent / turn, Math.sqrt(stray / (LEAST_SHARE * tolerance)))
    return { pieces: Math.ceil(Math.max(Math.sqrt(stray / allowed), forTurn, chord / longest)), sag }
  }
  function divide(from: number, to: number, depth: number, least = 1): void {
    const { pieces, sag } = piecesNeeded(from, to)
    if (Math.max(pieces, least) <= 1 || depth === MOST_DEPTH) {
      deviation = Math.max(deviation, sag)
      stops.push(to)
      if (--budget.points < 0)
        throw new Refusal(
          `The edges need too many points to come within ${brief(tolerance)}. Give a larger tolerance, or heal the solid.`,
        )
      return
    }
    // The sag of a long piece says little of its parts, so it is first cut in a few.
    const count =
      pieces > 12 && depth === 0 ? 4 : Math.max(least, Math.min(2000, Math.ceil(pieces > 4 ? 1.03 * pieces : pieces)))
    evenly([from, to], count).forEach((t, at, all) => at > 0 && divide(all[at - 1], t, depth + 1))
  }
  const isLoop = distance(pointAt(curve, curve.start), pointAt(curve, curve.end)) < tolerance
  const corners = [curve.start, ...curve.corners.filter((t) => t > curve.start), curve.end]
  corners.forEach((t, at) => at > 0 && divide(corners[at - 1], t, 0, isLoop && curve.closed ? 4 : 1))
  return { stops, deviation }
}

/** The parameters of a loop's use of an edge, in the loop's direction and without the last. */
export const walked = <Item>({ reversed }: Trim, items: Item[]): Item[] =>
  reversed ? items.slice(1).reverse() : items.slice(0, -1)

/** The sides of a face's outline in (u, v) that cross another, as edges with the parameter at which the side starts. */
function crossings(loops: Trim[][], stops: number[][]): [edge: number, side: number][] {
  const sides = loops.flatMap((loop) => {
    const ring = loop.flatMap((trim) => {
      const points = stops[trim.edge].map((t, at) => ({
        edge: trim.edge,
        side: at - +trim.reversed,
        from: pointAt(trim.curve, t),
      }))
      return walked(trim, points)
    })
    return ring.map((point, at) => ({ ...point, to: ring[(at + 1) % ring.length].from }))
  })
  const boxes = sides.flatMap(({ from, to }) => [
    Math.min(from[0], to[0]),
    Math.min(from[1], to[1]),
    0,
    Math.max(from[0], to[0]),
    Math.max(from[1], to[1]),
    0,
  ])
  const turn = (a: Vector, b: Vector, c: Vector): number =>
    Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]))
  const found: [number, number][] = []
  new BoxTree(Float64Array.from(boxes)).pairs((first, second) => {
    const [p, q] = [sides[first], sides[second]]
    if (
      turn(p.from, p.to, q.from) * turn(p.from, p.to, q.to) < 0 &&
      turn(q.from, q.to, p.from) * turn(q.from, q.to, p.to) < 0
    ) {
      found.push([p.edge, p.side], [q.edge, q.side])
    }
  })
  return found
}

/** For each edge, ascending parameters from its start to its end. */
export function sampleEdges(solid: Solid, fineness: Fineness): { stops: number[][]; deviation: number } {
  const uses = solid.edges.map((): Use[] => [])
  const faces = solid.faces.map((_, index) => faceAt(solid, index))
  faces.forEach(({ surface, loops }, index) => {
    if (solid.faces[index].surface.type !== 'plane')
      for (const { edge, curve } of loops.flat()) uses[edge].push({ surface, trim: curve })
  })
  let deviation = 0
  // A sound edge needs about the root of its size over the tolerance.
  const usual = Math.sqrt(diagonalOf(solidBounds(solid)) / fineness.tolerance)
  const spans = solid.edges.reduce((sum, { curve }) => sum + (curve?.type === 'bspline' ? curve.knots.length : 8), 0)
  const budget = { points: Math.min(MOST_POINTS, 20_000 + 4 * spans * usual) }
  const stops = solid.edges.map(({ curve: shape, vertices }, edge) => {
    if (!shape) {
      const { start, end } = uses[edge][0]?.trim ?? { start: 0, end: 1 }
      return evenly([start, end], Math.ceil((2 * Math.PI) / fineness.turn))
    }
    const curve = { ...edgeCurve(shape), closed: vertices[0] === vertices[1] }
    if (isSegment(shape) && uses[edge].length === 0 && !fineness.longest) return [curve.start, curve.end]
    const sampled = sampleEdge(curve, uses[edge], fineness, budget)
    deviation = Math.max(deviation, sampled.deviation)
    return sampled.stops
  })
  const halve = (edge: number, sides: Set<number>): void => {
    stops[edge] = stops[edge].flatMap((t, at, all) =>
      sides.has(at) && at + 1 < all.length ? [t, (t + all[at + 1]) / 2] : t,
    )
  }
  // Two edges between the same vertices must not both be one chord.
  const chords = new Set<string>()
  solid.edges.forEach(({ curve, vertices }, edge) => {
    if (!curve || stops[edge].length > 2) return
    const key = vertices.toSorted().join()
    if (chords.has(key)) halve(edge, new Set([0]))
    chords.add(key)
  })
  // Where a hole lies nearer to the rim than their chords sag, the chords cross.
  for (let round = 0, suspects = faces; round < MOST_UNTANGLINGS && suspects.length > 0; round++) {
    const crossed = new Map<number, Set<number>>()
    for (const [edge, side] of suspects.flatMap(({ loops }) => crossings(loops, stops))) {
      crossed.set(edge, (crossed.get(edge) ?? new Set<number>()).add(side))
    }
    crossed.forEach((sides, edge) => halve(edge, sides))
    suspects = faces.filter(({ loops }) => loops.flat().some(({ edge }) => crossed.has(edge)))
  }
  return { stops, deviation }
}
