import { directions, normalAt, surfacePoint, type Interval, type Region, type Surface } from '../geometry/surface.ts'
import { distance, vectorAt } from '../geometry/vector.ts'
import { edgeGapOn } from '../measure/grid/edge-distance.ts'
import { triangleError } from '../measure/grid/triangle-error.ts'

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
  const keyOf = (a: number, b: number): number => Math.min(a, b) * 2 ** 26 + Math.max(a, b)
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
    /** By the identities of its ends, each edge to bisect, and its first middle vertex once there is one. */
    const marked = new Map<number, number>()
    for (let face = 0; face < errors.length; face++) {
      if (Number.isNaN(errors[face])) measure(face)
      if (errors[face] <= tolerance) continue
      const side = worstSides[face]
      marked.set(keyOf(identities[triangles[3 * face + side]], identities[triangles[3 * face + ((side + 1) % 3)]]), -1)
    }
    isComplete = errors.length + 2 * marked.size <= most
    if (marked.size === 0 || !isComplete || round === MOST_ROUNDS) break
    const middles = new Map<number, number>()
    const middleOf = (a: number, b: number): number | undefined => {
      const key = keyOf(identities[a], identities[b])
      const twin = marked.get(key)
      if (twin === undefined || middles.has(keyOf(a, b))) return middles.get(keyOf(a, b))
      const [u, v] = directions.map((d) => (parameters[2 * a + d] + parameters[2 * b + d]) / 2)
      const vertex = identities.push(twin < 0 ? nextIdentity++ : identities[twin]) - 1
      positions.push(...(twin < 0 ? surfacePoint(surface, u, v) : vectorAt(positions, twin)))
      parameters.push(u, v)
      normals.push(...normalAt(surface, u, v))
      if (twin < 0) marked.set(key, vertex)
      middles.set(keyOf(a, b), vertex)
      return vertex
    }
    for (let face = 0; face < errors.length; face++) {
      const first = worstSides[face] ?? 0
      for (let turn = 0; turn < 3; turn++) {
        const [a, b, c] = [0, 1, 2].map((step) => triangles[3 * face + ((first + turn + step) % 3)])
        const middle = middleOf(a, b)
        if (middle === undefined) continue
        triangles.splice(3 * face, 3, a, middle, c)
        triangles.push(middle, b, c)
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
