/** The part of a mesh or cloud within an outline, as seen square to the outline's own plane. */
import type { Cloud, Mesh } from '../geometry/shapes.ts'
import { addScaled, dot, subtract, vectorAt } from '../geometry/vector.ts'
import { planeOfPoints } from '../measure/plane.ts'
import { withoutUnused } from '../mesh/compact.ts'
import { meshLocator } from '../mesh/distance.ts'
import { EditableMesh } from '../mesh/editable.ts'
import { HalfedgeMesh } from '../mesh/halfedge.ts'
import { orientationOf } from '../mesh/orientation.ts'
import { repairMesh } from '../mesh/repair.ts'
import { Refusal, UsageError } from '../task/refusal.ts'

const MOST_CORNERS = 200

/** A vertex within this share of an edge from a cut stands for it, so that no sliver is made. */
const SNAP = 0.02

interface Outline {
  corners: number[][]
  flatten(points: ArrayLike<number>, index: number): number[]
  contains(at: number[]): boolean
}

function outlineOf(numbers: number[]): Outline {
  if (numbers.length % 3 !== 0 || numbers.length < 9 || numbers.length > 3 * MOST_CORNERS) {
    throw new UsageError(
      `A region is 3 to ${MOST_CORNERS} points as X,Y,Z,X,Y,Z,…; this has ${numbers.length} numbers.`,
    )
  }
  const { origin, x, y } = planeOfPoints(Float64Array.from(numbers))
  const flatten = (points: ArrayLike<number>, index: number): number[] => {
    const offset = subtract(vectorAt(points, index), origin)
    return [dot(offset, x), dot(offset, y)]
  }
  const corners = Array.from({ length: numbers.length / 3 }, (_, index) => flatten(numbers, index))
  const contains = ([s, t]: number[]): boolean =>
    corners.reduce((isIn, a, at) => {
      const b = corners.at(at - 1)!
      return isIn !== (a[1] > t !== b[1] > t && s < a[0] + ((t - a[1]) * (b[0] - a[0])) / (b[1] - a[1]))
    }, false)
  return { corners, flatten, contains }
}

const emptyRegion = (): Refusal =>
  new Refusal('The region holds no part of the scan. Give points that lie on it, in order round the region.')

export function cloudRegion({ points }: Cloud, region: number[]): Cloud {
  const { flatten, contains } = outlineOf(region)
  const inside = new Uint8Array(points.length / 3).map((_, index) => +contains(flatten(points, index)))
  if (!inside.includes(1)) throw emptyRegion()
  return { type: 'cloud', points: points.filter((_, at) => inside[(at / 3) | 0]) }
}

/** Triangles are cut along the outline. Of the layers within it, the one nearest to the outline's points is kept. */
export function meshRegion(given: Mesh, region: number[]): Mesh {
  const { corners, flatten, contains } = outlineOf(region)
  const mesh = new EditableMesh(repairMesh(given, { holes: 0 }).mesh)
  const flat = Array.from({ length: mesh.vertexCount }, (_, vertex) => flatten(mesh.positions, vertex))
  corners.forEach((to, at) => {
    const from = corners.at(at - 1)!
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]]
    const heightOf = ([s, t]: number[]): number => (t - from[1]) * dx - (s - from[0]) * dy
    const alongOf = ([s, t]: number[]): number => ((s - from[0]) * dx + (t - from[1]) * dy) / (dx * dx + dy * dy)
    const old = mesh.vertexCount
    for (let half = 0; half < 3 * mesh.faceCount; half++) {
      const [a, b] = [mesh.triangles[half], mesh.target(half)]
      if (a >= old || b >= old) continue
      const share = heightOf(flat[a]) / (heightOf(flat[a]) - heightOf(flat[b]))
      if (!(share > SNAP && share < 1 - SNAP)) continue
      const margin = Math.hypot(flat[a][0] - flat[b][0], flat[a][1] - flat[b][1]) / Math.hypot(dx, dy)
      if (Math.abs(alongOf(flat[a]) - 0.5) > 0.5 + 3 * margin) continue
      const start = vectorAt(mesh.positions, a)
      const vertex = mesh.split(half, addScaled(start, subtract(vectorAt(mesh.positions, b), start), share))
      flat.push(flatten(mesh.positions, vertex))
    }
  })
  const centreOf = (face: number): number[] =>
    [0, 1].map((axis) => [0, 1, 2].reduce((sum, k) => sum + flat[mesh.triangles[3 * face + k]][axis] / 3, 0))
  const layers = withoutUnused(mesh, (face) => face < mesh.faceCount && contains(centreOf(face)))
  if (layers.triangles.length === 0) throw emptyRegion()
  const [{ sheets, sheetOf }, locator] = [orientationOf(new HalfedgeMesh(layers)), meshLocator(layers)]
  const votes = sheets.map(() => 0)
  corners.forEach((_, index) => {
    const sheet = sheetOf[locator.nearest(vectorAt(region, index)).triangle]
    votes[sheet] += sheets[sheet].area
  })
  const chosen = votes.indexOf(votes.reduce((a, b) => Math.max(a, b)))
  return withoutUnused(layers, (face) => sheetOf[face] === chosen)
}
