import { boundsOfPoints, type Bounds } from '../geometry/bounds.ts'
import type { Mesh } from '../geometry/shapes.ts'
import { Outlines, type Defect } from './defects.ts'
import { DisjointSets } from './disjoint-sets.ts'
import { ABSENT, BORDER, faceOf, HalfedgeMesh, nextCorner } from './halfedge.ts'
import { orientationOf } from './orientation.ts'
import { meshArea, triangleQualities } from './quality.ts'
import { weld } from './weld.ts'

export interface QualitySummary {
  min: number
  mean: number
  /** The number of triangles in each tenth of the range from 0 (degenerate) to 1 (equilateral). */
  histogram: number[]
}

/** Everything is counted after welding exactly equal positions. */
export interface MeshReport {
  triangles: number
  vertices: number
  /** Those of the vertices that no triangle uses. */
  unusedVertices: number
  edges: number
  bounds: Bounds
  area: number
  /** Only for a closed manifold whose faces agree in winding. */
  volume?: number
  /** Such a mesh whose faces all point inward. */
  insideOut: boolean
  /** Sets of faces joined by edges. */
  components: number
  /** The number of handles, over all components. Only for a two-sided mesh without non-manifold edges. */
  genus?: number
  /** Closed, and with exactly two faces at every edge. */
  watertight: boolean
  orientable: boolean
  /** Loops of boundary edges. The rim of an open sheet is one. */
  holes: number
  boundaryEdges: number
  nonManifoldEdges: number
  /** Vertices where faces touch that share no edge there. */
  nonManifoldVertices: number
  flippedFaces: number
  degenerateFaces: number
  quality: QualitySummary
  defects: Defect[]
}

function summarise(qualities: Float64Array): QualitySummary {
  const histogram = new Array<number>(10).fill(0)
  let [min, sum] = [qualities.length > 0 ? 1 : 0, 0]
  for (let face = 0; face < qualities.length; face++) {
    histogram[Math.min(9, Math.floor(10 * qualities[face]))]++
    min = Math.min(min, qualities[face])
    sum += qualities[face]
  }
  return { min, mean: sum / Math.max(1, qualities.length), histogram }
}

/** Joins the faces into components, and the corners at each vertex into fans, across every edge. */
function connect(mesh: HalfedgeMesh): { parts: DisjointSets; fans: DisjointSets } {
  const { triangles } = mesh
  const parts = new DisjointSets(triangles.length / 3)
  const fans = new DisjointSets(triangles.length)
  for (let half = 0; half < triangles.length; half++) {
    const other = mesh.edgeOf(half)
    if (other < 0 || other === half) continue
    const alike = triangles[half] === triangles[other]
    parts.join(faceOf(half), faceOf(other))
    fans.join(half, alike ? other : nextCorner(other))
    fans.join(nextCorner(half), alike ? nextCorner(other) : other)
  }
  return { parts, fans }
}

/** Groups the chosen edges into chains. Two edges are chained where they end in the same fan. */
function chains(outlines: Outlines, halves: number[], fans: DisjointSets, corners: number): Outlines {
  if (halves.length === 0) return outlines
  const linked = new DisjointSets(corners)
  for (const half of halves) linked.join(fans.root(half), fans.root(nextCorner(half)))
  for (const half of halves) outlines.add(linked.root(fans.root(half)), half)
  return outlines
}

function flippedRegions(flipped: Uint8Array, { twin }: HalfedgeMesh): Outlines {
  const outlines = new Outlines('flipped')
  const regions = new DisjointSets(flipped.length)
  const isInner = (half: number): boolean => twin[half] >= 0 && flipped[faceOf(twin[half])] === 1
  for (let half = 0; half < twin.length; half++) {
    if (flipped[faceOf(half)] && isInner(half)) regions.join(faceOf(half), faceOf(twin[half]))
  }
  for (let half = 0; half < twin.length; half++) {
    if (flipped[faceOf(half)] && !isInner(half)) outlines.add(regions.root(faceOf(half)), half)
  }
  return outlines
}

/** The counts, measures and defects of a mesh, in time and memory linear in its size. */
export function meshReport(given: Mesh): MeshReport {
  const mesh = new HalfedgeMesh(weld(given).mesh)
  const { positions, triangles, twin } = mesh
  const vertices = positions.length / 3
  const { parts, fans } = connect(mesh)
  const { flipped, orientable, volume } = orientationOf(mesh)
  const qualities = triangleQualities(mesh)

  const fansAt = new Uint32Array(vertices)
  const used = new Uint8Array(vertices)
  let [faces, components, fanCount] = [0, 0, 0]
  for (let corner = 0; corner < triangles.length; corner++) {
    used[triangles[corner]] = 1
    if (twin[corner] === ABSENT) continue
    if (corner % 3 === 0) faces++
    if (corner % 3 === 0 && parts.root(corner / 3) === corner / 3) components++
    if (fans.root(corner) !== corner) continue
    fansAt[triangles[corner]]++
    fanCount++
  }
  const pinches = new Outlines('non-manifold-vertex')
  const slivers = new Outlines('degenerate')
  for (let corner = 0; corner < triangles.length; corner++) {
    if (fansAt[triangles[corner]] > 1) pinches.add(triangles[corner], corner)
    if (qualities[faceOf(corner)] === 0) slivers.add(faceOf(corner), corner)
  }
  const [boundary, crowded]: number[][] = [[], []]
  let edges = 0
  for (let half = 0; half < twin.length; half++) {
    if (mesh.edgeOf(half) !== half) continue
    edges++
    if (twin[half] < 0) (twin[half] === BORDER ? boundary : crowded).push(half)
  }
  const holes = chains(new Outlines('hole'), boundary, fans, triangles.length).list(mesh)
  const seams = chains(new Outlines('non-manifold-edge'), crowded, fans, triangles.length).list(mesh)
  const [pinched, degenerate] = [pinches.list(mesh), slivers.list(mesh)]
  const flippedFaces = flipped.reduce((sum, flag) => sum + flag, 0)
  const turned = (flippedFaces > 0 ? flippedRegions(flipped, mesh) : new Outlines('flipped')).list(mesh)

  const watertight = faces > 0 && boundary.length === 0 && crowded.length === 0
  const solid = watertight && orientable && flippedFaces === 0
  // Euler: V − E + F = 2·components − 2·genus − holes, with a pinched vertex counted once for each fan.
  const genus = (2 * components - holes.count - (fanCount - edges + faces)) / 2
  return {
    triangles: triangles.length / 3,
    vertices,
    unusedVertices: vertices - used.reduce((sum, flag) => sum + flag, 0),
    edges,
    bounds: boundsOfPoints(positions),
    area: meshArea(mesh),
    ...(solid ? { volume: Math.abs(volume) } : {}),
    insideOut: solid && volume < 0,
    components,
    ...(orientable && crowded.length === 0 ? { genus } : {}),
    watertight,
    orientable,
    holes: holes.count,
    boundaryEdges: boundary.length,
    nonManifoldEdges: crowded.length,
    nonManifoldVertices: pinched.count,
    flippedFaces,
    degenerateFaces: degenerate.count,
    quality: summarise(qualities),
    defects: [holes, seams, pinched, turned, degenerate].flatMap(({ defects }) => defects),
  }
}
