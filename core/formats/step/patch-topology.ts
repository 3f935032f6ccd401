import { boundsOfPoints } from '../../geometry/bounds.ts'
import type { SpectralSurface } from '../../geometry/shapes.ts'
import { patchCount, patchNodes } from '../../geometry/spectral-surface.ts'
import { cross, dot, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { DisjointSets } from '../../mesh/disjoint-sets.ts'
import { sidePlaces, squareCorners } from '../elements/patch-sides.ts'
import { PointIndex } from '../elements/point-index.ts'

export interface Side {
  patch: number
  side: number
}

/** It runs the way of its first side, and against its second. */
export interface PatchEdge {
  sides: Side[]
  /** Its two ends. Equal numbers are one vertex. */
  vertices: [number, number]
}

/** Patches that are joined by edges. */
export interface Shell {
  patches: number[]
  closed: boolean
  /** A closed shell whose patches' own normals point into it. */
  insideOut: boolean
}

export interface PatchTopology {
  /** For each patch, the edge of each side; none where the side collapses to a pole. */
  edges: (PatchEdge | undefined)[][]
  shells: Shell[]
}

/** Six times the signed volume between a point and the grid of a patch's nodes. */
function coneVolume(shape: SpectralSurface, patch: number, apex: Vector): number {
  const [nodes, size] = [patchNodes(shape, patch), shape.degree + 1]
  let sum = 0
  for (let at = 0; at < size * shape.degree; at++) {
    if (at % size === shape.degree) continue
    const [a, b, c, d] = [0, size, size + 1, 1].map((step) => subtract(vectorAt(nodes, at + step), apex))
    sum += dot(a, cross(b, c)) + dot(a, cross(c, d))
  }
  return sum
}

/** Two sides are one edge if they run through the same nodes in opposite directions, across a seam too. */
export function patchTopology(shape: SpectralSurface): PatchTopology {
  const index = new PointIndex(boundsOfPoints(shape.nodes))
  const unpaired = new Map<string, PatchEdge>()
  const joined = new DisjointSets(patchCount(shape))
  const edges = Array.from({ length: patchCount(shape) }, (_, patch) =>
    squareCorners.map((_, side): PatchEdge | undefined => {
      const nodes = index.edge(sidePlaces(side, shape.degree).map((place) => vectorAt(patchNodes(shape, patch), place)))
      if (nodes.every((node) => node === nodes[0])) return undefined
      const backward = nodes.toReversed().join()
      const edge = unpaired.get(backward) ?? { sides: [], vertices: [nodes[0], nodes[shape.degree]] }
      if (!unpaired.delete(backward)) unpaired.set(nodes.join(), edge)
      edge.sides.push({ patch, side })
      joined.join(patch, edge.sides[0].patch)
      return edge
    }),
  )
  const members = new Map<number, number[]>()
  edges.forEach((sides, patch) => {
    if (sides.every((edge) => !edge)) return
    if (!members.get(joined.root(patch))?.push(patch)) members.set(patch, [patch])
  })
  const shells = [...members.values()].map((patches) => {
    const closed = patches.every((patch) => edges[patch].every((edge) => edge?.sides.length !== 1))
    const apex = vectorAt(patchNodes(shape, patches[0]), 0)
    const insideOut = closed && patches.reduce((sum, patch) => sum + coneVolume(shape, patch, apex), 0) < 0
    return { patches, closed, insideOut }
  })
  return { edges, shells }
}
