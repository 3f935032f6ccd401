/** Points scattered evenly over triangles, to integrate a distance and to tell where its peaks are worth a search. */
import type { Mesh } from '../../geometry/shapes.ts'
import { cross, norm, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { withoutUnused } from '../../mesh/compact.ts'
import { faceNormal } from '../../mesh/quality.ts'
import { partOf, type Task } from '../../task/task.ts'
import { farthestOnSheet, type Sheet } from './on-triangles.ts'
import { largest, type Gap, type Locate } from './target.ts'

/** The steps of the plastic-number sequence, which covers a square evenly and falls in step with no grid. */
const STEPS = [0.7548776662466927, 0.5698402909980532]
/** A mesh of more faces than this is searched only on those that its samples show to be farthest. */
export const MOST_SEARCHED_WHOLE = 30_000
const FACES_SEARCHED = 3000
/** A sample below this share of the farthest so far need not be measured exactly. */
const ENOUGH = 0.6

/** The area of each face in space, and their sum. */
function areasOf({ domain, map }: Sheet): { areas: Float64Array; total: number } {
  const areas = new Float64Array(domain.triangles.length / 3)
  const points: Vector[] = []
  const normal = new Float64Array(3)
  let total = 0
  for (let face = 0; face < areas.length; face++) {
    if (map) {
      const [a, b, c] = [0, 1, 2]
        .map((corner) => domain.triangles[3 * face + corner])
        .map((vertex) => (points[vertex] ??= map(vectorAt(domain.positions, vertex))))
      areas[face] = norm(cross(subtract(b, a), subtract(c, a))) / 2
    } else areas[face] = faceNormal(domain, face, normal) / 2
    total += areas[face]
  }
  return { areas, total }
}

/** The point of a face with the barycentric coordinates (1 − s − t, s, t). */
export function pointOn({ domain: { positions, triangles }, map }: Sheet, face: number, s: number, t: number): Vector {
  const a = 3 * triangles[3 * face]
  const b = 3 * triangles[3 * face + 1]
  const c = 3 * triangles[3 * face + 2]
  const at: Vector = [
    positions[a] + s * (positions[b] - positions[a]) + t * (positions[c] - positions[a]),
    positions[a + 1] + s * (positions[b + 1] - positions[a + 1]) + t * (positions[c + 1] - positions[a + 1]),
    positions[a + 2] + s * (positions[b + 2] - positions[a + 2]) + t * (positions[c + 2] - positions[a + 2]),
  ]
  return map ? map(at) : at
}

/** Visits about `count` points, each with the area that it stands for. With `everyFace`, no face goes without one. */
export function scatter(
  sheet: Sheet,
  count: number,
  everyFace: boolean,
  visit: (point: Vector, area: number, face: number) => void,
): void {
  const { areas, total } = areasOf(sheet)
  for (let face = 0, s = 0.5, t = 0.5, owed = 0.5; face < areas.length; face++) {
    const share = total > 0 ? (count * areas[face]) / total : 0
    const own = everyFace ? Math.max(1, Math.round(share)) : Math.floor((owed += share))
    owed -= own
    for (let left = own; left > 0; left--) {
      s = (s + STEPS[0]) % 1
      t = (t + STEPS[1]) % 1
      const point = s + t > 1 ? pointOn(sheet, face, 1 - s, 1 - t) : pointOn(sheet, face, s, t)
      visit(point, everyFace ? areas[face] / own : total / count, face)
    }
  }
}

/** The least and the greatest of a value on each face, among its corners and scattered points. */
export function extremesByFace(
  sheet: Sheet,
  count: number,
  valueAt: (point: Vector, area: number) => number,
  task: Task,
): [lows: Float64Array, highs: Float64Array] {
  const { positions, triangles } = sheet.domain
  const [lows, highs] = [Infinity, -Infinity].map((start) => new Float64Array(triangles.length / 3).fill(start))
  const atVertices = new Float64Array(positions.length / 3).fill(NaN)
  scatter(sheet, count, true, (point, area, face) => {
    if (face % 4096 === 0) task.progress(face / lows.length, 'Measuring distance')
    let low = valueAt(point, area)
    let high = low
    for (let corner = 3 * face; corner < 3 * face + 3; corner++) {
      const vertex = triangles[corner]
      if (Number.isNaN(atVertices[vertex]))
        atVertices[vertex] = valueAt(pointOn(sheet, face, corner % 3 === 1 ? 1 : 0, corner % 3 === 2 ? 1 : 0), 0)
      low = Math.min(low, atVertices[vertex])
      high = Math.max(high, atVertices[vertex])
    }
    lows[face] = Math.min(lows[face], low)
    highs[face] = Math.max(highs[face], high)
  })
  return [lows, highs]
}

/** The farthest point of a large mesh, given the largest distance sampled on each face. */
export function farthestAmong(
  mesh: Mesh,
  sampled: Float64Array,
  locate: Locate,
  effort: number,
  best: Gap,
  task: Task,
): Gap {
  const chosen = new Set(largest(sampled, FACES_SEARCHED))
  return farthestOnSheet({ domain: withoutUnused(mesh, (face) => chosen.has(face)) }, locate, effort / 2, best, task)
}

/** The point of a mesh farthest from a target, or `best` if that is farther. */
export function farthestOnMesh(mesh: Mesh, locate: Locate, effort: number, best: Gap, task: Task): Gap {
  const faces = mesh.triangles.length / 3
  if (faces <= MOST_SEARCHED_WHOLE) return farthestOnSheet({ domain: mesh }, locate, effort, best, task)
  const distanceAt = (from: Vector): number => {
    const { distance, point } = locate(from, ENOUGH * best.distance)
    if (distance > best.distance) best = { distance, from, to: point }
    return distance
  }
  const [, highs] = extremesByFace({ domain: mesh }, 0.7 * faces, distanceAt, partOf(task, 0, 0.8))
  return farthestAmong(mesh, highs, locate, effort, best, partOf(task, 0.8, 1))
}
