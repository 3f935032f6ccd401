import { boundsOfPoints, unionOfBounds } from '../../geometry/bounds.ts'
import { countsOf } from '../../geometry/control-net.ts'
import type { BSplineSurface } from '../../geometry/shapes.ts'
import { cross, dot, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { DisjointSets } from '../../mesh/disjoint-sets.ts'
import { squareCorners } from '../elements/patch-sides.ts'
import { PointIndex } from '../elements/point-index.ts'

export interface Side {
  face: number
  side: number
}

/** It runs the way of its first side, and against its second. */
export interface FaceEdge {
  sides: Side[]
  /** Its two ends. Equal numbers are one vertex. */
  vertices: [number, number]
}

/** Faces that are joined by edges. */
export interface Shell {
  faces: number[]
  closed: boolean
  /** A closed shell whose faces' own normals point into it. */
  insideOut: boolean
}

export interface FaceTopology {
  /** For each face, the edge of each side; none where the side collapses to a pole. */
  edges: (FaceEdge | undefined)[][]
  shells: Shell[]
}

/** The places of a side's control points in a net, anticlockwise. Side k runs from corner k of the square to the next. */
export function sideOfNet(counts: number[], side: number): number[] {
  const [from, to] = [squareCorners[side], squareCorners[(side + 1) % 4]]
  return Array.from({ length: counts[side % 2] }, (_, step) => {
    const [i, j] = from.map((start, axis) => start * (counts[axis] - 1) + (to[axis] - start) * step)
    return i * counts[1] + j
  })
}

/** Six times the signed volume between a point and a net. */
function coneVolume(net: BSplineSurface, apex: Vector): number {
  const [rows, size] = countsOf(net)
  let sum = 0
  for (let at = 0; at < size * (rows - 1); at++) {
    if (at % size === size - 1) continue
    const [a, b, c, d] = [0, size, size + 1, 1].map((step) => subtract(vectorAt(net.controlPoints, at + step), apex))
    sum += dot(a, cross(b, c)) + dot(a, cross(c, d))
  }
  return sum
}

/** Two sides are one edge if they run through the same points in opposite directions, across a seam too. */
export function faceTopology(nets: BSplineSurface[]): FaceTopology {
  const index = new PointIndex(unionOfBounds(nets.map((net) => boundsOfPoints(net.controlPoints))))
  const unpaired = new Map<string, FaceEdge>()
  const joined = new DisjointSets(nets.length)
  const edges = nets.map((net, face) =>
    squareCorners.map((_, side): FaceEdge | undefined => {
      const nodes = index.edge(sideOfNet(countsOf(net), side).map((place) => vectorAt(net.controlPoints, place)))
      if (nodes.every((node) => node === nodes[0])) return undefined
      const backward = nodes.toReversed().join()
      const edge = unpaired.get(backward) ?? { sides: [], vertices: [nodes[0], nodes[nodes.length - 1]] }
      if (!unpaired.delete(backward)) unpaired.set(nodes.join(), edge)
      edge.sides.push({ face, side })
      joined.join(face, edge.sides[0].face)
      return edge
    }),
  )
  const members = new Map<number, number[]>()
  edges.forEach((sides, face) => {
    if (sides.every((edge) => !edge)) return
    if (!members.get(joined.root(face))?.push(face)) members.set(face, [face])
  })
  const shells = [...members.values()].map((faces) => {
    const closed = faces.every((face) => edges[face].every((edge) => edge?.sides.length !== 1))
    const apex = vectorAt(nets[faces[0]].controlPoints, 0)
    const insideOut = closed && faces.reduce((sum, face) => sum + coneVolume(nets[face], apex), 0) < 0
    return { faces, closed, insideOut }
  })
  return { edges, shells }
}
