import { boundsOfPoints, type Bounds } from '../geometry/bounds.ts'
import type { Mesh } from '../geometry/shapes.ts'
import { brief } from '../task/brief.ts'
import { bodiesOf, isSolid, sheetBoxes, type Bodies, type Body } from './bodies.ts'
import { crackNote } from './cracks.ts'
import { Outlines, type Defect } from './defects.ts'
import { DisjointSets } from './disjoint-sets.ts'
import { duplicateFaces, withAbsent } from './duplicates.ts'
import { ABSENT, BORDER, faceOf, nextCorner, type HalfedgeMesh } from './halfedge.ts'
import { fansOf, pairedAtJoints } from './joints.ts'
import { meshArea, triangleQualities } from './quality.ts'
import { closeSeams } from './seams.ts'
import type { Crossing } from './self-intersections.ts'

export interface BodyReport {
  triangles: number
  watertight: boolean
  /** Closed, with every face pointing into the material. */
  insideOut: boolean
  /** It lies within another body, and its volume is taken from the whole. */
  cavity: boolean
  area: number
  /** What it encloses, if it is closed. Never negative. */
  volume?: number
}

export interface QualitySummary {
  min: number
  mean: number
  /** The number of triangles in each tenth of the range from 0 (degenerate) to 1 (equilateral). */
  histogram: number[]
}

/** Everything is counted after welding the borders that meet within rounding. */
export interface MeshReport {
  triangles: number
  vertices: number
  /** Those of the vertices that no triangle uses. */
  unusedVertices: number
  /** Vertices that rounding had set apart from their seam. */
  weldedVertices: number
  edges: number
  bounds: Bounds
  area: number
  /** Of the bodies, less the cavities. Only for a watertight mesh with no flipped face. */
  volume?: number
  /** Such a mesh whose bodies are all inside out. */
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
  duplicateFaces: number
  /** Pairs of faces that pass through each other. */
  selfIntersections: number
  bodies: BodyReport[]
  quality: QualitySummary
  defects: Defect[]
  /** What a reader of the figures should know. */
  notes: string[]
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

/** Groups the chosen edges into chains. Two edges are chained where they end in the same fan. */
function chains(outlines: Outlines, halves: number[], fans: DisjointSets, corners: number): Outlines {
  if (halves.length === 0) return outlines
  const linked = new DisjointSets(corners)
  for (const half of halves) linked.join(fans.root(half), fans.root(nextCorner(half)))
  for (const half of halves) outlines.add(linked.root(fans.root(half)), half)
  return outlines
}

function flippedRegions(flipped: Uint8Array, mesh: HalfedgeMesh): Outlines {
  const { twin } = mesh
  const outlines = new Outlines('flipped', mesh)
  if (!flipped.includes(1)) return outlines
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

/** Each is outlined by its box. */
function insideOutBodies(mesh: HalfedgeMesh, bodies: Bodies): Outlines {
  const outlines = new Outlines('inside-out', mesh)
  let boxes: Float64Array | undefined
  bodies.sheets.forEach(({ insideOut }, index) => {
    if (!insideOut) return
    const all = (boxes ??= sheetBoxes(mesh, bodies))
    const corner = (bits: number): number[] => [0, 1, 2].map((axis) => all[6 * index + axis + 3 * ((bits >> axis) & 1)])
    for (let bits = 0; bits < 8; bits++) {
      for (const bit of [1, 2, 4]) if (bits & bit) outlines.addSegment(index, corner(bits ^ bit), corner(bits))
    }
  })
  return outlines
}

/** Crossings are one defect if their faces touch. */
function crossingCurves(mesh: HalfedgeMesh, crossings: Crossing[]): Outlines {
  const outlines = new Outlines('self-intersection', mesh)
  const curves = new DisjointSets(crossings.length > 0 ? mesh.positions.length / 3 : 0)
  const vertexOf = ({ faces }: Crossing, corner = 0): number => mesh.triangles[3 * faces[corner % 2] + (corner >> 1)]
  for (const crossing of crossings) {
    for (let corner = 1; corner < 6; corner++) curves.join(vertexOf(crossing), vertexOf(crossing, corner))
  }
  for (const crossing of crossings) outlines.addSegment(curves.root(vertexOf(crossing)), ...crossing.segment)
  return outlines
}

function bodyReport(body: Body): BodyReport {
  const { faces, closed, insideOut, cavity, area, volume } = body
  return {
    triangles: faces,
    watertight: closed,
    insideOut,
    cavity,
    area,
    ...(isSolid(body) && { volume: Math.abs(volume) }),
  }
}

interface Connectivity {
  counts: Pick<
    MeshReport,
    | 'unusedVertices'
    | 'edges'
    | 'components'
    | 'watertight'
    | 'holes'
    | 'boundaryEdges'
    | 'nonManifoldEdges'
    | 'nonManifoldVertices'
  >
  genus: number
  lists: { defects: Defect[] }[]
}

/** The counts that follow from which faces meet, with the outlines of holes and joints. */
function connectivityOf(mesh: HalfedgeMesh, components: number): Connectivity {
  const { triangles, twin } = mesh
  const fans = fansOf(mesh)
  const [fansAt, used] = [new Uint32Array(mesh.positions.length / 3), new Uint8Array(mesh.positions.length / 3)]
  const [boundary, crowded]: number[][] = [[], []]
  let [faces, edges, fanCount, isPinched] = [0, 0, 0, false]
  for (let half = 0; half < twin.length; half++) {
    used[triangles[half]] = 1
    if (twin[half] === ABSENT) continue
    if (half % 3 === 0) faces++
    if (fans.root(half) === half) {
      fanCount++
      if (++fansAt[triangles[half]] > 1) isPinched = true
    }
    if (mesh.edgeOf(half) !== half) continue
    edges++
    if (twin[half] < 0) (twin[half] === BORDER ? boundary : crowded).push(half)
  }
  const pinches = new Outlines('non-manifold-vertex', mesh)
  if (isPinched) triangles.forEach((vertex, half) => fansAt[vertex] > 1 && pinches.add(vertex, half))
  const holes = chains(new Outlines('hole', mesh), boundary, fans, twin.length).list()
  const seams = chains(new Outlines('non-manifold-edge', mesh), crowded, fans, twin.length).list()
  const pinched = pinches.list()
  const counts = {
    unusedVertices: used.length - used.reduce((sum, flag) => sum + flag, 0),
    edges,
    components,
    watertight: faces > 0 && boundary.length === 0 && crowded.length === 0,
    holes: holes.count,
    boundaryEdges: boundary.length,
    nonManifoldEdges: crowded.length,
    nonManifoldVertices: pinched.count,
  }
  // Euler: V − E + F = 2·components − 2·genus − holes, with a pinched vertex counted once for each fan.
  const genus = (2 * components - holes.count - (fanCount - edges + faces)) / 2
  return { counts, genus, lists: [holes, seams, pinched] }
}

function componentsOf(mesh: HalfedgeMesh): number {
  const parts = new DisjointSets(mesh.twin.length / 3)
  mesh.twin.forEach((other, half) => other !== ABSENT && parts.join(faceOf(half), faceOf(mesh.edgeOf(half))))
  let count = 0
  for (let at = 0; at < mesh.twin.length; at += 3)
    if (mesh.twin[at] !== ABSENT && parts.root(at / 3) === at / 3) count++
  return count
}

/** The counts, measures and defects of a mesh, in time and memory close to linear in its size. */
export function meshReport(given: Mesh): MeshReport {
  const { mesh, welded, gap } = closeSeams(given)
  const repeats = duplicateFaces(mesh)
  const paired = pairedAtJoints(withAbsent(mesh, repeats))
  const bodies = bodiesOf(paired)
  const { sheets, flipped, orientable } = bodies
  const { crossings, isComplete } = bodies.intersections()
  const { counts, genus, lists } = connectivityOf(mesh, paired === mesh ? sheets.length : componentsOf(mesh))
  const qualities = triangleQualities(mesh)
  const [slivers, doubles] = [new Outlines('degenerate', mesh), new Outlines('duplicate', mesh)]
  for (let side = 0; side < 3; side++) {
    for (let face = qualities.indexOf(0); face >= 0; face = qualities.indexOf(0, face + 1))
      slivers.add(face, 3 * face + side)
    for (const face of repeats) doubles.add(face, 3 * face + side)
  }
  const degenerate = slivers.list()
  const others = [
    flippedRegions(flipped, paired),
    insideOutBodies(paired, bodies),
    doubles,
    crossingCurves(paired, crossings),
  ]
  const flippedFaces = flipped.reduce((sum, flag) => sum + flag, 0)
  const areSolid = sheets.every(isSolid) && flippedFaces === 0
  const solid = counts.watertight && areSolid
  const onlyTouches = counts.nonManifoldEdges > 0 && sheets.length > 1 && areSolid
  const volume = sheets.reduce((sum, body) => sum + (body.cavity ? -1 : 1) * Math.abs(body.volume), 0)
  const turned = sheets.flatMap(({ insideOut }, index) => (insideOut ? index + 1 : []))
  const notes = [
    welded > 0 &&
      `Seams that rounding had left open by up to ${brief(gap)} were welded, at ${welded} ${welded === 1 ? 'vertex' : 'vertices'}.`,
    counts.boundaryEdges > 0 && crackNote(mesh),
    onlyTouches &&
      `${sheets.length} closed bodies, of volume ${brief(volume, 7)} in all, share edges. Use repair to part them.`,
    turned.length > 0 &&
      sheets.length > 1 &&
      `${turned.length === 1 ? `Body ${turned[0]} of ${sheets.length} is` : `${turned.length} of the ${sheets.length} bodies are`} inside out. Use repair to turn ${turned.length === 1 ? 'it' : 'them'}.`,
    crossings.length > 0 &&
      `The mesh intersects itself, at ${crossings.length} pair${crossings.length === 1 ? '' : 's'} of faces${solid ? ', so its volume counts the overlap twice' : ''}.`,
    !isComplete && 'The search for self-intersections stopped at its limit, so there may be more than are counted.',
  ]
  return {
    triangles: mesh.triangles.length / 3,
    vertices: mesh.positions.length / 3,
    weldedVertices: welded,
    bounds: boundsOfPoints(mesh.positions),
    area: meshArea(mesh),
    ...(solid && { volume }),
    insideOut: solid && turned.length === sheets.length,
    ...counts,
    ...(orientable && counts.nonManifoldEdges === 0 && { genus }),
    orientable,
    flippedFaces,
    degenerateFaces: degenerate.count,
    duplicateFaces: repeats.length,
    selfIntersections: crossings.length,
    bodies: sheets.map(bodyReport),
    quality: summarise(qualities),
    defects: [...lists, degenerate, ...others.map((outlines) => outlines.list())].flatMap(({ defects }) => defects),
    notes: notes.filter((note) => typeof note === 'string'),
  }
}
