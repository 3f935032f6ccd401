import { gathered } from '../geometry/curved-mesh.ts'
import { add, distance, vectorAt } from '../geometry/vector.ts'
import type { Piece } from '../mesh/elements/topology.ts'
import { byDegree, evenNodes, gllNodes, lagrangeTables, mapGrid, onEveryAxis } from '../numeric/tensor-grid.ts'
import { Feet, type Target } from './targets.ts'

const placesFor = (degree: number): Float64Array => gllNodes(3 * degree + 4)
const toSamples = byDegree((degree) => lagrangeTables(evenNodes(degree), placesFor(degree)).values)

/**
 * The largest distance from a finished piece, by the nodes that are written, to its target. It is sampled on a grid that
 * the fit does not use, and the highest sample is then climbed if it is near `largest`, the most of any piece so far.
 */
export function pieceDeviation(
  piece: Piece,
  target: Target,
  positions: Float64Array,
  degree: number,
  largest: number,
): number {
  const { dimension } = piece
  const origin = vectorAt(positions, piece.corners[0])
  const points = gathered(positions, piece.nodes, origin)
  const samples = mapGrid(onEveryAxis(toSamples(degree), dimension), points)
  const feet = new Feet(target, origin).projections(samples)
  const distances = feet.map(({ point }, index) => distance(point, add(origin, vectorAt(samples, index))))
  let most = Math.max(...distances)
  if (most < 0.7 * largest) return most
  const places = placesFor(degree)
  const index = distances.indexOf(most)
  let best = [places[Math.floor(index / places.length)], places[index % places.length]].slice(-dimension)
  for (let step = 1 / places.length; step > 1e-3; step /= 2) {
    for (let move = 0; move < 2 * dimension; move++) {
      const trial = best.with(move >> 1, Math.max(-1, Math.min(1, best[move >> 1] + (move & 1 ? step : -step))))
      const tables = trial.map((x) => lagrangeTables(evenNodes(degree), Float64Array.of(x)).values)
      const point = add(origin, mapGrid(tables, points))
      const found = distance(point, target.project(point, feet[index]).point)
      if (found > most) [most, best] = [found, trial]
    }
  }
  return most
}
