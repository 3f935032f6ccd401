import { gllBasis } from '../../numeric/lagrange.ts'
import { byDegree, samplingAt } from '../elements/sampling.ts'
import { gapsOf } from './source-offsets.ts'
import { onGrid } from './tensor.ts'
import { onSide, SIDES, type Tile } from './tile.ts'

/** One polynomial that stands for a tile. Plain data. */
export interface Patch {
  degree: number
  /** The tile's (a, b) at each GLL node, indexed [u][v]: the reparametrization φ. */
  places: Float64Array
  /** Relative to the tile's origin. */
  nodes: Float64Array
  /** The fitter's own estimate of the deviation. */
  error: number
  converged: boolean
}

/** The source's points at the nodes' places, and there its derivatives by a and by b, six numbers to a node. */
export interface NodalJets {
  nodes: Float64Array
  velocities: Float64Array
}

export const degreeOf = (places: Float64Array): number => Math.round(Math.sqrt(places.length / 2)) - 1

export function nodalJets(tile: Tile, places: Float64Array): NodalJets {
  const jet = new Float64Array(18)
  const nodes = new Float64Array(1.5 * places.length)
  const velocities = new Float64Array(3 * places.length)
  for (let node = 0; 2 * node < places.length; node++) {
    tile.evaluate(places[2 * node], places[2 * node + 1], jet)
    for (let axis = 0; axis < 3; axis++) nodes[3 * node + axis] = jet[axis]
    for (let k = 0; k < 6; k++) velocities[6 * node + k] = jet[3 + k]
  }
  return { nodes, velocities }
}

/** φ = identity: classical interpolation. */
export function identityPlaces(degree: number): Float64Array {
  const { nodes } = gllBasis(degree)
  const size = degree + 1
  return new Float64Array(2 * size * size).map(
    (_, at) => nodes[at % 2 ? (at >> 1) % size : Math.floor(at / (2 * size))],
  )
}

/** The coordinates of the nodes along one side. */
export function edgeOf(places: Float64Array, side: number): Float64Array {
  const size = degreeOf(places) + 1
  return new Float64Array(size).map((_, k) => places[2 * onSide(side, k, size) + SIDES[side].along])
}

/**
 * Moves the nodes of each side to these coordinates, and blends that change over the interior. From the identity, this
 * is the Gordon–Hall map of the four edges, made in the source's parameters.
 */
export function withEdges(places: Float64Array, edges: Float64Array[]): Float64Array {
  const size = edges[0].length
  const { nodes } = gllBasis(size - 1)
  const moved = places.slice()
  SIDES.forEach(({ along, end }, side) => {
    const old = edgeOf(places, side)
    for (let k = 1; k < size - 1; k++) {
      for (let m = 1; m < size - 1; m++) {
        const weight = (1 + (end ? nodes[m] : -nodes[m])) / 2
        moved[2 * (along ? m * size + k : k * size + m) + along] += weight * (edges[side][k] - old[k])
      }
      moved[2 * onSide(side, k, size) + along] = edges[side][k]
    }
  })
  return moved
}

/** Sets the boundary nodes exactly on the sides and corners of the tile, where rounding has left them beside. */
function pinned(places: Float64Array): Float64Array {
  const size = degreeOf(places) + 1
  SIDES.forEach(({ along, end }, side) => {
    for (let k = 0; k < size; k++) places[2 * onSide(side, k, size) + 1 - along] = 2 * end - 1
  })
  return places
}

/** A patch's φ at the nodes of another degree. */
export function borrowed({ degree, places }: Pick<Patch, 'degree' | 'places'>, newDegree: number): Float64Array {
  const { values } = samplingAt(degree, gllBasis(newDegree).nodes)
  return pinned(onGrid(values, values, places, degree + 1, 2))
}

/** The same polynomial at a higher degree. Its places are the feet of its nodes, which are off the source by its error. */
export function raised(tile: Tile, patch: Patch, degree: number): Patch {
  const { values } = samplingAt(patch.degree, gllBasis(degree).nodes)
  const nodes = onGrid(values, values, patch.nodes, patch.degree + 1, 3)
  return { ...patch, degree, nodes, places: pinned(gapsOf(tile, nodes, borrowed(patch, degree), degree + 1).feet) }
}

const chebyshevPoints = (count: number): Float64Array =>
  Float64Array.from({ length: count + 1 }, (_, at) => -Math.cos((Math.PI * at) / count))

/** The error has up to 2N lobes each way, crowded toward the edges as the nodes are. */
const errorSampling = byDegree((degree) => samplingAt(degree, chebyshevPoints(4 * degree + 3)))

/** The patch through the source's points at these places. */
export function patchThrough(tile: Tile, places: Float64Array, converged = true): Patch {
  const degree = degreeOf(places)
  const { nodes } = nodalJets(tile, places)
  const [alongU, alongV] = tile.spans.map((spans) =>
    2 * spans > 4 * degree + 3 ? samplingAt(degree, chebyshevPoints(Math.min(160, 2 * spans))) : errorSampling(degree),
  )
  const [points, guesses] = [3, 2].map((dimension) =>
    onGrid(alongU.values, alongV.values, dimension === 3 ? nodes : places, degree + 1, dimension),
  )
  return { degree, places, nodes, error: gapsOf(tile, points, guesses, alongV.points.length).largest, converged }
}
