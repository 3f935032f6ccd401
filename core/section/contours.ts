import { boundsOfPoints, diagonalOf, roundingLevel } from '../geometry/bounds.ts'
import type { Mesh } from '../geometry/shapes.ts'
import { addScaled, dot, normalize, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { DisjointSets } from '../mesh/disjoint-sets.ts'
import { ABSENT, HalfedgeMesh, nextCorner } from '../mesh/halfedge.ts'

export interface CuttingPlane {
  origin: Vector
  /** A unit vector. */
  normal: Vector
}

/** Where the plane meets a side of a triangle, between two of its corners. They are one if it meets that corner. */
export interface Crossing {
  corners: [number, number]
  point: Vector
  /** The vertex, or the edge counted on from the last vertex: the same for every triangle that shares the place. */
  key: number
}

/** The way of the plane through one triangle. */
export interface Cut {
  from: Crossing
  to: Crossing
}

/** Cuts that follow one another. Seen from the plane's normal, the inside of a solid is on their left. */
export interface Contour {
  cuts: Cut[]
  closed: boolean
}

export const heightOver = ({ origin, normal }: CuttingPlane, point: Vector): number =>
  dot(subtract(point, origin), normal)

/** The height of each vertex, which is 0 within rounding of the plane, and whether it counts as below. */
function classify({ positions, triangles }: Mesh, plane: CuttingPlane): { heights: Float64Array; below: Uint8Array } {
  const bounds = boundsOfPoints(positions)
  const level = 1e-13 * diagonalOf(bounds) + 4 * roundingLevel(bounds)
  const [heights, below] = [new Float64Array(positions.length / 3), new Uint8Array(positions.length / 3)]
  for (let vertex = 0; vertex < heights.length; vertex++) {
    let height = 0
    for (let axis = 0; axis < 3; axis++)
      height += (positions[3 * vertex + axis] - plane.origin[axis]) * plane.normal[axis]
    if (Math.abs(height) > level) heights[vertex] = height
    if (height < -level) below[vertex] = 1
  }
  if (!heights.includes(0)) return { heights, below }
  // A vertex in the plane counts as above it, unless its whole part stands on the plane and so would not be cut.
  const parts = new DisjointSets(heights.length)
  for (let half = 0; half < triangles.length; half++) if (half % 3) parts.join(triangles[half - 1], triangles[half])
  const dips = new Uint8Array(heights.length)
  below.forEach((flag, vertex) => (dips[parts.root(vertex)] |= flag))
  heights.forEach((height, vertex) => (below[vertex] |= height === 0 && !dips[parts.root(vertex)] ? 1 : 0))
  return { heights, below }
}

function cutsOf(mesh: Mesh, plane: CuttingPlane): Cut[] {
  const { positions, triangles } = mesh
  const { heights, below } = classify(mesh, plane)
  const crossed: number[] = []
  for (let at = 0; at < triangles.length; at += 3) {
    if ((below[triangles[at]] + below[triangles[at + 1]] + below[triangles[at + 2]]) % 3)
      crossed.push(at, at + 1, at + 2)
  }
  const band = new HalfedgeMesh({ positions, triangles: Uint32Array.from(crossed, (corner) => triangles[corner]) })
  const crossing = (half: number): Crossing => {
    let corners: [number, number] = [crossed[half], nextCorner(crossed[half])]
    if (triangles[corners[0]] > triangles[corners[1]]) corners.reverse()
    const touching = corners.find((corner) => heights[triangles[corner]] === 0)
    if (touching !== undefined) corners = [touching, touching]
    const [a, b] = [triangles[corners[0]], triangles[corners[1]]]
    const start = vectorAt(positions, a)
    const fraction = a === b ? 0 : heights[a] / (heights[a] - heights[b])
    const point = addScaled(start, subtract(vectorAt(positions, b), start), fraction)
    const key = a === b ? a : heights.length + band.edgeOf(half)
    return { corners, point: addScaled(point, plane.normal, -heightOver(plane, point)), key }
  }
  const cuts: Cut[] = []
  const taken = new Set<string>()
  for (let face = 0; face < crossed.length / 3; face++) {
    let [down, up] = [-1, -1]
    for (let half = 3 * face; half < 3 * face + 3; half++) {
      const change = below[band.target(half)] - below[band.triangles[half]]
      if (change > 0) down = half
      else if (change < 0) up = half
    }
    if (band.twin[down] === ABSENT) continue
    const [from, to] = [crossing(down), crossing(up)]
    // A ridge that touches the plane is met from both its sides, and so is a repeated face.
    const ends = `${Math.min(from.key, to.key)} ${Math.max(from.key, to.key)}`
    if (from.key !== to.key && !taken.has(ends)) cuts.push({ from, to })
    taken.add(ends)
  }
  return cuts
}

const reversed = ({ from, to }: Cut): Cut => ({ from: to, to: from })
const directionOf = ({ from, to }: Cut): Vector => normalize(subtract(to.point, from.point))

/** Chains cuts end to end. A walk goes straight on at a fork, and sheds a loop whenever it meets itself. */
function chain(cuts: Cut[]): Contour[] {
  const unused = new Map<number, Set<Cut>>()
  for (const cut of cuts) {
    for (const { key } of [cut.from, cut.to]) unused.set(key, (unused.get(key) ?? new Set<Cut>()).add(cut))
  }
  const given = new Set(cuts)
  const contours: Contour[] = []
  const finish = (run: Cut[], closed: boolean): void => {
    const agrees = 2 * run.filter((cut) => given.has(cut)).length >= run.length
    if (run.length > 0) contours.push({ cuts: agrees ? run : run.map(reversed).reverse(), closed })
  }
  const leave = (key: number, last: Cut | undefined): Cut | undefined => {
    let best: { cut: Cut; step: Cut; straightness: number } | undefined
    for (const cut of unused.get(key) ?? []) {
      const step = cut.from.key === key ? cut : reversed(cut)
      const straightness = last ? dot(directionOf(last), directionOf(step)) : 0
      if (!best || straightness > best.straightness) best = { cut, step, straightness }
    }
    if (best) for (const end of [best.cut.from, best.cut.to]) unused.get(end.key)?.delete(best.cut)
    return best?.step
  }
  const walk = (start: number): void => {
    const path: Cut[] = []
    const reached = new Map([[start, 0]])
    for (let step = leave(start, undefined); step; step = leave(step.to.key, path.at(-1))) {
      path.push(step)
      const earlier = reached.get(step.to.key)
      if (earlier !== undefined) {
        const loop = path.splice(earlier)
        for (const { to } of loop) reached.delete(to.key)
        finish(loop, true)
      }
      reached.set(step.to.key, path.length)
    }
    finish(path, false)
  }
  for (const [key, here] of unused) if (here.size % 2 === 1) walk(key)
  for (const [key, here] of unused) if (here.size > 0) walk(key)
  return contours
}

/** The contours in which a plane meets a welded mesh, also where it passes through vertices, edges or faces. */
export const contoursOf = (mesh: Mesh, plane: CuttingPlane): Contour[] => chain(cutsOf(mesh, plane))
