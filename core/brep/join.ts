/** Joins faces whose edges are the same curves, as fitted and built faces have. It needs no search and changes no shape. */
import { pointAt, tangentAt } from '../geometry/curve.ts'
import { reversedSpline } from '../geometry/reverse.ts'
import type { Coedge, EdgeCurve, Solid } from '../geometry/solid.ts'
import { distance, dot, vectorAt } from '../geometry/vector.ts'
import { curveLocator } from '../measure/curve-distance.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { edgeCurve, facesOfEdges, overRange, rangeOf } from './edge-curves.ts'
import { freeEdges, gathered, shellOf } from './topology.ts'

const SHARES = [0.07, 0.23, 0.41, 0.58, 0.76, 0.91]

/** For each vertex, the first one within the gap of it. The tolerances grow to cover what is merged. */
function weldVertices({ vertices, tolerances }: Solid, gap: number): number[] {
  const first = [...tolerances.keys()]
  const boxes = Float64Array.from(
    { length: 2 * vertices.length },
    (_, at) => vertices[3 * Math.floor(at / 6) + (at % 3)] + (at % 6 < 3 ? 0 : gap),
  )
  new BoxTree(boxes).pairs((a, b) => void (first[Math.max(a, b)] = Math.min(first[Math.max(a, b)], a, b)))
  return first.map((_, vertex) => {
    const kept = (first[vertex] = first[first[vertex]])
    tolerances[kept] = Math.max(
      tolerances[kept],
      tolerances[vertex] + 2 * distance(vectorAt(vertices, kept), vectorAt(vertices, vertex)),
    )
    return kept
  })
}

/** How far apart two edges are, if within the gap. Unless one is on a plane, their parameters must keep step too. */
function match(
  first: EdgeCurve,
  second: EdgeCurve,
  inStep: boolean,
  gap: number,
): { apart: number; opposed: boolean } | undefined {
  const [a, b] = [edgeCurve(first), edgeCurve(second)]
  const points = SHARES.map((share) => pointAt(a, a.start + share * (a.end - a.start)))
  for (const opposed of [false, true]) {
    const apart = Math.max(
      ...SHARES.map((share, at) =>
        distance(points[at], pointAt(b, b.start + (opposed ? 1 - share : share) * (b.end - b.start))),
      ),
    )
    if (apart <= gap) return { apart, opposed }
  }
  if (inStep) return undefined
  const locator = curveLocator(b)
  const feet = points.map((point) => locator.nearest(point))
  const apart = Math.max(...feet.map((foot) => foot.distance))
  return apart <= gap
    ? { apart, opposed: dot(tangentAt(a, a.start + SHARES[2] * (a.end - a.start)), tangentAt(b, feet[2].t)) < 0 }
    : undefined
}

/** Turns each face to agree with the first of its shell, and gives the faces of each shell. */
function orient(solid: Solid): number[][] {
  const owners = facesOfEdges(solid)
  const runsBack = (face: number, edge: number): boolean => {
    const { loops, reversed } = solid.faces[face]
    return loops.some((loop) => loop.some((use) => use.edge === edge && use.reversed)) !== reversed
  }
  const reached = new Set<number>()
  return solid.faces.flatMap((_, seed) => {
    if (reached.has(seed)) return []
    const shell = [seed]
    reached.add(seed)
    for (const face of shell) {
      for (const { edge } of solid.faces[face].loops.flat()) {
        const other = owners[edge].find((each) => !reached.has(each))
        if (other === undefined) continue
        if (runsBack(other, edge) === runsBack(face, edge)) solid.faces[other].reversed = !solid.faces[other].reversed
        reached.add(other)
        shell.push(other)
      }
    }
    return [shell.sort((a, b) => a - b)]
  })
}

/** The connected shells that loose faces make. A closed one may face inward. */
export function joinAlike(loose: Solid[], gap: number): Solid[] {
  const whole = gathered(loose)
  const { edges, tolerances } = whole
  const kept = weldVertices(whole, gap)
  for (const edge of edges) edge.vertices = [kept[edge.vertices[0]], kept[edge.vertices[1]]]
  const free = new Set(freeEdges(whole))
  const uses = whole.faces.flatMap(({ loops }) => loops.flat()).filter(({ edge }) => free.has(edge))
  const waiting = new Map<string, Coedge[]>()
  // Uses with trims come first, so that theirs are the curves that stay.
  for (const use of uses.sort((a, b) => +!a.trim - +!b.trim)) {
    const own = edges[use.edge]
    const key = own.vertices.toSorted().join()
    const others = waiting.get(key) ?? []
    waiting.set(key, others)
    const matches = others.map((other) =>
      match(edges[other.edge].curve as EdgeCurve, own.curve as EdgeCurve, !!use.trim, gap),
    )
    const found = matches.find(Boolean)
    if (!found) {
      others.push(use)
      continue
    }
    use.edge = others.splice(matches.indexOf(found), 1)[0].edge
    use.reversed = use.reversed !== found.opposed
    const shared = edges[use.edge]
    if (use.trim)
      use.trim = overRange(found.opposed ? reversedSpline(use.trim) : use.trim, rangeOf(shared.curve as EdgeCurve))
    shared.tolerance = Math.max(shared.tolerance, own.tolerance + 2 * found.apart)
    for (const vertex of shared.vertices) tolerances[vertex] = Math.max(tolerances[vertex], shared.tolerance)
  }
  return orient(whole).map((faces) => {
    const shell = shellOf(whole, faces)
    return { ...shell, closed: freeEdges(shell).length === 0 }
  })
}
