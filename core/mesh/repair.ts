import { boundsOfPoints } from '../geometry/bounds.ts'
import type { Mesh } from '../geometry/shapes.ts'
import { distance, type Vector } from '../geometry/vector.ts'
import { BoxTree } from '../numeric/box-tree.ts'
import { Refusal } from '../task/refusal.ts'
import { silentTask, type Task } from '../task/task.ts'
import { bodiesOf } from './bodies.ts'
import { withoutUnused } from './compact.ts'
import { crackNote } from './cracks.ts'
import { duplicateFaces, withAbsent } from './duplicates.ts'
import { EditableMesh } from './editable.ts'
import { ABSENT, HalfedgeMesh } from './halfedge.ts'
import { filled, holesOf, isOutline, type Hole } from './hole-filling.ts'
import { pairedAtJoints } from './joints.ts'
import { removeDegenerate, separated, turnedOver } from './manifold.ts'
import { orientationOf } from './orientation.ts'
import { faceNormal, triangleQualities } from './quality.ts'
import { closeSeams, precisionOf, roundingGap } from './seams.ts'
import { selfIntersections } from './self-intersections.ts'
import { stitchJunctions } from './t-junctions.ts'
import { united } from './union.ts'
import { weld } from './weld.ts'

export interface RepairOptions {
  /** Borders that come within this distance are joined. By default, those that rounding alone has parted. */
  weld?: number
  /** The longest rim to fill. By default every hole is filled, and with 0 none. */
  holes?: number
  /** Fill only the hole whose rim comes nearest to this point. */
  near?: Vector
  /** Also unite closed bodies that overlap, and trim what one has within itself. */
  intersections?: boolean
}

/** What a repair changed, as counts. */
export interface Repairs {
  weldedVertices: number
  /** Vertices that lay on the edge across a crack. */
  junctions: number
  duplicateFaces: number
  degenerateFaces: number
  /** Vertices and edges at which fans were parted. */
  joints: number
  turnedFaces: number
  /** Edges cut to give a one-sided sheet two sides. */
  cutEdges: number
  filledHoles: number
  patchFaces: number
  /** Loose faces that lay in a hole, and gave way to its patch. */
  flakes: number
  unusedVertices: number
  /** Pairs of faces that no longer cross. */
  intersections: number
}

export interface Repaired {
  /** A manifold, wound consistently and facing out of the material where it is closed. */
  mesh: Mesh
  changes: Repairs
  /** The farthest that welding moved a vertex. */
  gap: number
  /** The farthest that the surface moved, apart from its patches. */
  moved: number
  /** Rims left open as the edge of a sheet, which a patch would lie on or cut through. */
  sheetRims: number
  /** A note of borders that a longer weld would have joined. */
  crack?: string
}

const MOST_IN_FLAKE = 10

const countOf = (flags: Uint8Array): number => flags.reduce((sum, flag) => sum + flag, 0)

function presentFaces({ twin }: HalfedgeMesh): number {
  let count = 0
  for (let at = 0; at < twin.length; at += 3) if (twin[at] !== ABSENT) count++
  return count
}

/** Faces without area that hang on a joint, or on nothing: no sheet needs them. */
function straySlivers(mesh: HalfedgeMesh): number[] {
  const qualities = triangleQualities(mesh)
  if (!qualities.includes(0)) return []
  const { sheetOf } = orientationOf(mesh)
  const withArea = new Set(sheetOf.filter((_, face) => qualities[face] > 0))
  return [...sheetOf.keys()].filter((face) => sheetOf[face] >= 0 && !withArea.has(sheetOf[face]))
}

/** The holes to fill. One that is an island in another goes with it. */
function chosen(holes: Hole[], { holes: longest = Infinity, near }: RepairOptions): Hole[] {
  if (!near) return holes.filter(({ length }) => length <= longest)
  const gaps = holes.map((hole) =>
    [hole, ...hole.islands]
      .flatMap(({ points }) => points)
      .reduce((least, point) => Math.min(least, distance(point, near)), Infinity),
  )
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity)
  return holes.filter((_, index) => index === gaps.indexOf(least))
}

/** Removes the flakes, which are open sheets of a few faces that lie within a hole of a much larger one. */
function withoutFlakes(mesh: EditableMesh, holes: Hole[]): { wanted: Hole[]; flakes: number } {
  if (holes.length < 2) return { wanted: holes, flakes: 0 }
  const { sheets, sheetOf } = orientationOf(mesh)
  const sizeOf = (hole: Hole): number => sheets[sheetOf[hole.face]].faces
  const hosts = holes.filter((hole) => sizeOf(hole) >= 5 * MOST_IN_FLAKE && !isOutline(hole))
  const boxes = hosts.flatMap(({ points, length }) =>
    boundsOfPoints(points.flat()).flatMap((corner, side) =>
      corner.map((value) => value + (side ? 0.02 : -0.02) * length),
    ),
  )
  const tree = new BoxTree(Float64Array.from(boxes))
  const isFlake = (hole: Hole): boolean =>
    sizeOf(hole) <= MOST_IN_FLAKE &&
    tree.inBox(Float64Array.of(...hole.points[0], ...hole.points[0]), (host) => hosts[host].length > hole.length)
  const gone = new Set(holes.filter(isFlake).map(({ face }) => sheetOf[face]))
  let flakes = 0
  sheetOf.forEach((sheet, face) => {
    if (!gone.has(sheet)) return
    mesh.twin.fill(ABSENT, 3 * face, 3 * face + 3)
    mesh.triangles.fill(0, 3 * face, 3 * face + 3)
    flakes++
  })
  return { wanted: holes.filter(({ face }) => !gone.has(sheetOf[face])), flakes }
}

/**
 * Fills holes. A faired patch that cuts through the mesh is drawn taut instead. If it still does, and it is more than a fifth
 * of the sheet that it would close, its rim was that sheet's edge and stays open.
 */
function withPatches(open: EditableMesh, wanted: Hole[]): { mesh: EditableMesh; holes: Hole[]; faces: number } {
  let holes = wanted.filter((hole) => !isOutline(hole))
  if (holes.length === 0) return { mesh: open, holes, faces: 0 }
  const { sheets, sheetOf } = orientationOf(open)
  const [taut, normal] = [new Set<Hole>(), new Float64Array(3)]
  for (let round = 0; ; round++) {
    const { mesh, patches } = filled(open, holes, taut)
    const result = { mesh, holes, faces: mesh.faceCount - open.faceCount }
    if (round === 2) return result
    const crossing = new Set(selfIntersections(mesh).crossings.flatMap(({ faces }) => faces))
    const faulty = holes.filter((_, index) => [...patches[index]].some((face) => crossing.has(face)))
    const isSheetEdge = (hole: Hole): boolean =>
      [...patches[holes.indexOf(hole)]].reduce((sum, face) => sum + faceNormal(mesh, face, normal), 0) / 2 >
      0.2 * sheets[sheetOf[hole.face]].area
    const edges = new Set(round === 1 ? faulty.filter(isSheetEdge) : [])
    if ((round === 0 ? faulty.length : edges.size) === 0) return result
    for (const hole of faulty) taut.add(hole)
    holes = holes.filter((hole) => !edges.has(hole))
  }
}

/** Welds, drops duplicate and degenerate faces, orients, separates joints and fills holes, in that order. */
export function repairMesh(given: Mesh, options: RepairOptions = {}, task: Task = silentTask): Repaired {
  task.progress(0, 'Welding')
  const seamless = closeSeams(given, options.weld)
  const collapsed = given.triangles.length / 3 - presentFaces(seamless.mesh)
  const byPlace = weld(seamless.mesh).mesh
  const repeats = duplicateFaces(byPlace === seamless.mesh ? seamless.mesh : new HalfedgeMesh(byPlace))
  const single = withAbsent(seamless.mesh, repeats)
  const slivers = straySlivers(single)
  const gap = options.weld ?? roundingGap(given)
  const { mesh: stitched, junctions } = stitchJunctions(withAbsent(single, slivers), gap)
  if (presentFaces(stitched) === 0) {
    throw new Refusal(
      `The mesh has no face with any area${options.weld ? ' once it is welded. Weld over a shorter length' : '. Export it again'}.`,
    )
  }

  task.progress(0.2, 'Orienting')
  const paired = pairedAtJoints(stitched)
  const { flipped } = orientationOf(paired, true)
  const wound = turnedOver(paired, flipped)
  const { mesh: manifold, joints, step, pinches } = separated(wound.mesh)
  const degenerate = removeDegenerate(manifold, precisionOf(given))

  task.progress(0.4, 'Filling holes')
  const { wanted, flakes } = withoutFlakes(
    manifold,
    options.holes === 0 ? [] : chosen(holesOf(manifold, pinches), options),
  )
  const { mesh, holes, faces } = withPatches(manifold, wanted)
  if (faces > 0) removeDegenerate(mesh, 0)

  task.progress(0.8, 'Orienting')
  const { inward, intersections } = bodiesOf(mesh)
  const outward = inward.includes(1) ? turnedOver(mesh, inward).mesh : mesh
  const used = new Uint8Array(given.positions.length / 3)
  for (const vertex of given.triangles) used[vertex] = 1
  const changes = {
    weldedVertices: (given.positions.length - seamless.mesh.positions.length) / 3,
    junctions,
    duplicateFaces: repeats.length,
    degenerateFaces: collapsed + slivers.length + degenerate,
    joints,
    turnedFaces: countOf(flipped.map((flag, face) => flag ^ inward[face])),
    cutEdges: wound.cuts,
    filledHoles: holes.length,
    patchFaces: faces,
    flakes,
    unusedVertices: used.length - countOf(used),
    intersections: 0,
  }
  let result = withoutUnused(outward, (face) => outward.twin[3 * face] !== ABSENT)
  const crossings = options.intersections ? intersections().crossings.length : 0
  const skin = crossings > 0 ? united(result) : undefined
  const left = skin ? bodiesOf(new HalfedgeMesh(skin)).intersections().crossings.length : crossings
  if (skin && left < crossings) [result, changes.intersections] = [skin, crossings - left]
  return {
    mesh: result,
    changes,
    gap: seamless.gap,
    moved: Math.max(seamless.gap, junctions && gap) + step,
    crack: crackNote(stitched),
    sheetRims: wanted.length - holes.length,
  }
}
