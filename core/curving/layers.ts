import { placesOf, type Piece } from '../mesh/elements/topology.ts'
import type { Nodes } from './nodes.ts'

/** How fast a bulge fades with distance: the share of their thickness by which it squeezes the elements on its way. */
const FADE = 0.1

/** The piece straight on beyond a side of `parent`. An edge within a volume has one only if four faces meet at it. */
function beyond(side: Piece, parent: Piece): Piece | undefined {
  const others = side.parents.filter(
    (other) => other !== parent && !other.parents.some((cell) => parent.parents.includes(cell)),
  )
  return others.length === 1 ? others[0] : undefined
}

/**
 * Passes the bulges of placed pieces on along the columns of loose pieces that face them. In a boundary layer the wall
 * bulges by more than the first elements are thick, and the whole stack must bend with it. Where columns cross or run
 * from wall to wall, each counts by the reciprocal of its length.
 */
export function bendLayers(nodes: Nodes, walls: Piece[], isLoose: (piece: Piece) => boolean): void {
  const { bulges, degree } = nodes
  const [sums, weights] = [new Float64Array(bulges.length), new Float64Array(bulges.length / 3)]
  for (const wall of walls) {
    const { inner } = placesOf(degree, wall.dimension)
    const { sides } = placesOf(degree, wall.dimension + 1)
    const sources = inner.map((place) => wall.nodes[place])
    const size = Math.max(
      ...sources.map((node) => Math.hypot(bulges[3 * node], bulges[3 * node + 1], bulges[3 * node + 2])),
    )
    for (const first of wall.parents) {
      let [piece, length] = [wall, 0]
      let sourceOf = new Map(sources.map((node) => [node, node]))
      for (let parent: Piece | undefined = first; parent; parent = beyond(piece, parent)) {
        const [own, side] = [parent.nodes, parent.sides.indexOf(piece)]
        piece = parent.sides[side ^ 1]
        if (!isLoose(piece)) break
        length += nodes.widthOf(parent, side >> 1) || Number.MIN_VALUE ** 0.25
        const share = Math.max(0, 1 - (FADE * length) / size)
        const previous = sourceOf
        sourceOf = new Map(inner.map((k) => [own[sides[side ^ 1][k]], previous.get(own[sides[side][k]])!]))
        for (const [node, source] of sourceOf) {
          weights[node] += 1 / length
          for (let axis = 0; axis < 3; axis++) sums[3 * node + axis] += (share * bulges[3 * source + axis]) / length
        }
      }
    }
  }
  weights.forEach((weight, node) => {
    for (let at = 3 * node; weight > 0 && at < 3 * node + 3; at++) bulges[at] = sums[at] / weight
  })
}
