/** Mends a mesh's small defects, refuses its large ones, and hands out its bodies, each scaled into a unit box. */
import { boundsOfPoints, centreOf, diagonalOf } from '../geometry/bounds.ts'
import type { BSplineSurface, Mesh } from '../geometry/shapes.ts'
import { distance, vectorAt } from '../geometry/vector.ts'
import { withoutUnused } from '../mesh/compact.ts'
import { CROWDED, HalfedgeMesh } from '../mesh/halfedge.ts'
import { orientationOf } from '../mesh/orientation.ts'
import { meshArea } from '../mesh/quality.ts'
import { repairMesh, type Repairs } from '../mesh/repair.ts'
import { selfIntersections } from '../mesh/self-intersections.ts'
import { weld } from '../mesh/weld.ts'
import { brief, toDigits } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import { partOf, type Task } from '../task/task.ts'

/** Points about the origin in a box of diagonal 1, and the way back. */
export interface Normalised {
  points: Float64Array
  size: number
  restore(face: BSplineSurface): BSplineSurface
}

export interface Body extends Normalised {
  mesh: HalfedgeMesh
  closed: boolean
  isCavity: boolean
}

/** A defect up to this share of the mesh's size in length is a small one. */
const SMALL = 0.05
const MOST_BODIES = 100
const DEFAULT_TOLERANCE = 0.005

export function normalised(given: Float64Array): Normalised {
  const bounds = boundsOfPoints(given)
  const [centre, size] = [centreOf(bounds), diagonalOf(bounds)]
  return {
    points: given.map((value, at) => (value - centre[at % 3]) / size),
    size,
    restore: (face) => ({
      ...face,
      controlPoints: face.controlPoints.map((value, at) => value * size + centre[at % 3]),
    }),
  }
}

export function toleranceFor(points: Float64Array, given: number | undefined, task: Task): number {
  if (given !== undefined) return given
  const tolerance = toDigits(DEFAULT_TOLERANCE * diagonalOf(boundsOfPoints(points)), 3)
  task.warn(`No tolerance was given, so it is ${tolerance}: 0.5% of the scan's size.`)
  return tolerance
}

const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`

function noteOf(changes: Repairs): string {
  const { junctions, duplicateFaces, degenerateFaces, joints, turnedFaces, filledHoles } = changes
  return [
    junctions && `stitched ${counted(junctions, 'T-junction')}`,
    duplicateFaces && `dropped ${counted(duplicateFaces, 'duplicate face')}`,
    degenerateFaces && `dropped ${counted(degenerateFaces, 'degenerate face')}`,
    joints && `parted ${counted(joints, 'non-manifold joint')}`,
    turnedFaces && `turned ${counted(turnedFaces, 'face')} over`,
    filledHoles && `filled ${counted(filledHoles, 'small hole')}`,
  ]
    .filter(Boolean)
    .join(', ')
}

function refuseWalls(given: Mesh, size: number): void {
  const mesh = new HalfedgeMesh(weld(given).mesh)
  const faces = new Map<number, number>()
  for (const other of mesh.twin) if (other <= CROWDED) faces.set(CROWDED - other, (faces.get(CROWDED - other) ?? 0) + 1)
  // Where an even number meet, closed bodies touch, and parting them loses nothing.
  const odd = [...faces.keys()].filter((half) => faces.get(half)! % 2 === 1)
  const endsOf = (half: number): number[][] =>
    [mesh.triangles[half], mesh.target(half)].map((end) => vectorAt(mesh.positions, end))
  if (odd.reduce((sum, half) => sum + distance(endsOf(half)[0], endsOf(half)[1]), 0) <= SMALL * size) return
  const place = endsOf(odd[0])[0]
    .map((value) => brief(value, 4))
    .join(', ')
  throw new Refusal(
    `The mesh has ${counted(odd.length, 'non-manifold edge')} where a fin or an inner wall joins it, as at (${place}). Run repair, and fit the bodies that you want.`,
  )
}

function checkCrossings({ mesh, size }: Body, task: Task): void {
  const { crossings } = selfIntersections(mesh)
  const length = crossings.reduce((sum, { segment }) => sum + distance(segment[0], segment[1]), 0)
  const where = `${counted(crossings.length, 'pair')} of faces, over a length of ${brief(length * size)}`
  if (length > 4 * SMALL) {
    throw new Refusal(
      `The mesh passes through itself (${where}), so it bounds no solid. repair lists the self-intersections; cut them out in a mesh editor, and let repair fill the holes.`,
    )
  }
  if (crossings.length > 0) task.warn(`The mesh has small self-intersections (${where}), which the fit smooths over.`)
}

/** The bodies of a mesh, largest first. Specks that are smaller than the tolerance are left out. */
export function bodiesToFit(given: Mesh, tolerance: number, task: Task): Body[] {
  const size = diagonalOf(boundsOfPoints(given.positions))
  const edge = Math.sqrt((2.3 * meshArea(given)) / (given.triangles.length / 3))
  const { mesh, changes } = repairMesh(
    given,
    { holes: Math.max(SMALL * size, Math.min(4 * SMALL * size, 6 * edge)) || 0 },
    partOf(task, 0, 0.7),
  )
  if (changes.cutEdges > 0)
    throw new Refusal('The mesh is one-sided, like a Möbius strip. Run repair, which cuts it open, and fit the result.')
  if (changes.joints > changes.duplicateFaces) refuseWalls(given, size)
  if (noteOf(changes))
    task.warn(`The mesh was mended first: ${noteOf(changes)}. The deviation is from the mended mesh.`)
  const whole = new HalfedgeMesh(mesh)
  const { sheets, sheetOf } = orientationOf(whole)
  const largest = sheets.reduce((most, { area }) => Math.max(most, area), 0)
  const kept = [...sheets.keys()].filter((at) => sheets[at].area >= Math.min(tolerance ** 2, 0.001 * largest))
  if (kept.length < sheets.length)
    task.warn(`Left out ${counted(sheets.length - kept.length, 'speck')} smaller than the tolerance.`)
  if (kept.length > MOST_BODIES) {
    throw new Refusal(
      `The mesh has ${kept.length} separate bodies, past the limit of ${MOST_BODIES}. If they are one surface, join them with repair --weld LENGTH.`,
    )
  }
  return kept
    .sort((a, b) => sheets[b].area - sheets[a].area)
    .map((index) => {
      const { positions, triangles } = sheets.length > 1 ? withoutUnused(mesh, (face) => sheetOf[face] === index) : mesh
      const unit = normalised(positions)
      const { closed, volume } = sheets[index]
      const body = {
        ...unit,
        mesh: new HalfedgeMesh({ positions: unit.points, triangles }),
        closed,
        isCavity: closed && volume < 0,
      }
      checkCrossings(body, task)
      return body
    })
}
