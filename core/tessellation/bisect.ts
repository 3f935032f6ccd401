import { directions, normalAt, surfacePoint, type Interval, type Region, type Surface } from '../geometry/surface.ts'
import { distance, vectorAt } from '../geometry/vector.ts'
import { edgeGapOn } from '../measure/grid/edge-distance.ts'
import { triangleError } from '../measure/grid/triangle-error.ts'
import { HalfedgeMesh, nextCorner, previousCorner } from '../mesh/halfedge.ts'

/** Triangles on a surface. Vertices with one `identity` are one point, seen from different sides of a seam or crease. */
export interface Facets {
  positions: Float64Array
  parameters: Float64Array
  normals: Float64Array
  identities: Uint32Array
  triangles: Uint32Array
}

/** Near a kink the error is no quadratic, and its peak falls between the places measured. */
const KINK_ALLOWANCE = 1.3
const MOST_ROUNDS = 60

/**
 * Bisects the edges of the triangles that are out of tolerance, and with them their neighbours, so that the mesh stays
 * watertight. It is for what grid lines cannot follow, such as a crease that runs across them. Stops short of `most`
 * triangles, and then `isComplete` is false.
 */
export function bisected(
  surface: Surface,
  given: Facets,
  tolerance: number,
  most: number,
): { facets: Facets; deviation: number; isComplete: boolean } {
  const [positions, parameters, normals, identities] = [
    given.positions,
    given.parameters,
    given.normals,
    given.identities,
  ].map((list) => Array.from(list))
  const gapOf = edgeGapOn(surface, positions, parameters, true)
  const regionOf = regionFinder(surface, parameters)
  let nextIdentity = identities.reduce((a, b) => Math.max(a, b), 0) + 1
  const lengthOf = (a: number, b: number): number => distance(vectorAt(positions, a), vectorAt(positions, b))
  const triangles = Array.from(given.triangles)
  /** For each triangle; NaN until it is measured. */
  const errors = new Array<number>(triangles.length / 3).fill(NaN)
  const worstSides: number[] = []
  const measure = (face: number): void => {
    const ends = [0, 1, 2].map((side) => [triangles[3 * face + side], triangles[3 * face + ((side + 1) % 3)]])
    const gaps = ends.map(([a, b]) => gapOf(a, b, regionOf(a, b)))
    errors[face] = KINK_ALLOWANCE * triangleError(gaps[0], gaps[1], gaps[2])
    // Length counts too, or slivers would grow without end.
    const claims = ends.map(([a, b], side) => lengthOf(a, b) * (Math.abs(gaps[side]) + 0.3 * errors[face]))
    worstSides[face] = claims.indexOf(Math.max(...claims))
  }
  let isComplete = false
  for (let round = 0; round <= MOST_ROUNDS; round++) {
    const welded = new Uint32Array(triangles.length)
    for (let half = 0; half < welded.length; half++) welded[half] = identities[triangles[half]]
    const halfedges = new HalfedgeMesh({ positions: new Float64Array(3 * nextIdentity), triangles: welded })
    /** Each edge to bisect, with the middle vertex of each of its sides, and the vertices that it lies between. */
    const marked = new Map<number, { middle: number; ends: number[] }[]>()
    for (let face = 0; face < errors.length; face++) {
      if (Number.isNaN(errors[face])) measure(face)
      if (!(errors[face] <= tolerance)) marked.set(halfedges.edgeOf(3 * face + worstSides[face]), [])
    }
    isComplete = errors.length + 2 * marked.size <= most
    if (marked.size === 0 || !isComplete || round === MOST_ROUNDS) break
    /** The marked edge along each half-edge, or −1. */
    const edges = new Array<number>(triangles.length).fill(-1)
    for (let half = 0; half < edges.length; half++)
      if (marked.has(halfedges.edgeOf(half))) edges[half] = halfedges.edgeOf(half)
    for (let face = 0; face < errors.length; face++) {
      for (let turn = 0; turn < 3; turn++) {
        const half = 3 * face + (((worstSides[face] ?? 0) + turn) % 3)
        const sides = edges[half] >= 0 && marked.get(edges[half])
        if (!sides) continue
        const [a, b, c] = [half, nextCorner(half), previousCorner(half)].map((corner) => triangles[corner])
        let middle = sides.find(({ ends }) => ends.includes(a) && ends.includes(b))?.middle
        if (middle === undefined) {
          const [u, v] = directions.map((d) => (parameters[2 * a + d] + parameters[2 * b + d]) / 2)
          middle = identities.push(sides[0] ? identities[sides[0].middle] : nextIdentity++) - 1
          positions.push(...(sides[0] ? vectorAt(positions, sides[0].middle) : surfacePoint(surface, u, v)))
          parameters.push(u, v)
          normals.push(...normalAt(surface, u, v))
          sides.push({ middle, ends: [a, b] })
        }
        triangles.splice(3 * face, 3, a, middle, c)
        triangles.push(middle, b, c)
        edges.push(-1, edges[nextCorner(half)], -1)
        edges.splice(3 * face, 3, -1, -1, edges[previousCorner(half)])
        errors.push(NaN)
        errors[face--] = NaN
        break
      }
    }
  }
  return {
    facets: {
      positions: Float64Array.from(positions),
      parameters: Float64Array.from(parameters),
      normals: Float64Array.from(normals),
      identities: Uint32Array.from(identities),
      triangles: Uint32Array.from(triangles),
    },
    deviation: errors.reduce((a, b) => Math.max(a, b), 0),
    isComplete,
  }
}

/** What an edge is measured from: the boundary or a crease if it runs along one, and else the whole surface. */
function regionFinder(surface: Surface, parameters: number[]): (a: number, b: number) => Region {
  const lines = directions.map((d) => [...surface.range[d], ...surface.creases[d]])
  return (a, b) => {
    const [alongU, alongV] = directions.map((d): Interval => {
      const [start, end] = surface.range[d]
      const t = parameters[2 * a + d]
      const isOnLine =
        t === parameters[2 * b + d] && lines[d].some((line) => Math.abs(line - t) <= 1e-9 * (end - start))
      return isOnLine ? [t, t] : [start, end]
    })
    return [alongU, alongV]
  }
}
