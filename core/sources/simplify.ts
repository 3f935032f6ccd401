import type { Mesh } from '../geometry/shapes.ts'
import type { Vector } from '../geometry/vector.ts'
import { farthestOnMesh } from '../measure/farthest/scatter.ts'
import type { Locate } from '../measure/farthest/target.ts'
import { decimate } from '../mesh/decimation.ts'
import { HalfedgeMesh } from '../mesh/halfedge.ts'
import { edgeLength } from '../mesh/quality.ts'
import { selfIntersections } from '../mesh/self-intersections.ts'
import { triangleTree } from '../mesh/triangle-tree.ts'
import { partOf, type Task } from '../task/task.ts'
import { EFFORT, locatorOf } from './distance.ts'

/** The share of the tolerance that each attempt works to. */
const MARGINS = [0.95, 0.92, 0.87, 0.8, 0.65, 0.4]

/** A place where a result is at fault, and how far about it the cause may lie. */
type Fault = [point: Vector, reach: number]

/** The distance between two meshes, both ways. Places beyond the tolerance are added to `faults`. */
function measured(a: Mesh, b: Mesh, tolerance: number, faults: Fault[], task: Task): number {
  let best = { distance: 0, from: [0, 0, 0] as Vector, to: [0, 0, 0] as Vector }
  for (const [side, [from, to]] of [
    [a, b],
    [b, a],
  ].entries()) {
    const nearest = locatorOf([to])
    const locate: Locate = (point) => {
      const foot = nearest(point)
      if (foot.distance > tolerance && faults.length < 20_000) faults.push([point, 3 * tolerance])
      return foot
    }
    best = farthestOnMesh(from, locate, EFFORT, best, partOf(task, side / 2, (side + 1) / 2))
  }
  return best.distance
}

function crossingsOf(mesh: Mesh): Fault[] {
  const sideOf = (face: number): number =>
    edgeLength(mesh.positions, mesh.triangles[3 * face], mesh.triangles[3 * face + 1])
  return selfIntersections(new HalfedgeMesh(mesh)).crossings.map(({ faces, segment }) => [
    segment[0],
    Math.min(...faces.map(sideOf)) / 2,
  ])
}

/**
 * Decimates a consistently wound manifold, and measures the result. Where that strays, or cuts through itself though the
 * given mesh did not, it starts again with less allowed there.
 */
export function simplifyMesh(
  given: Mesh,
  tolerance: number,
  angle: number,
  task: Task,
): { mesh: Mesh; deviation: number; newCrossings: number } {
  const shares = new Float64Array(given.positions.length / 3).fill(1)
  let best = { mesh: given, deviation: 0, newCrossings: 0 }
  let wasSound: boolean | undefined
  for (const [attempt, margin] of MARGINS.entries()) {
    const part = partOf(task, 1 - 0.2 ** attempt, 1 - 0.2 ** (attempt + 1))
    const mesh = decimate(
      given,
      { tolerance, angle, allowances: shares.map((share) => share * margin * tolerance) },
      partOf(part, 0, 0.8),
    )
    if (mesh.triangles.length === given.triangles.length) break
    const crossings = crossingsOf(mesh)
    const faults = crossings.length > 0 && (wasSound ??= crossingsOf(given).length === 0) ? crossings : []
    const newCrossings = faults.length
    const deviation = measured(given, mesh, tolerance, faults, partOf(part, 0.8, 1))
    if (deviation <= tolerance && (best.mesh === given || newCrossings < best.newCrossings))
      best = { mesh, deviation, newCrossings }
    if (faults.length === 0) break
    const [tree, tightened] = [triangleTree(given), new Set<number>()]
    for (const [[x, y, z], reach] of faults) {
      tree.inBox(Float64Array.of(x - reach, y - reach, z - reach, x + reach, y + reach, z + reach), (face) => {
        for (let corner = 0; corner < 3; corner++) tightened.add(given.triangles[3 * face + corner])
      })
    }
    for (const vertex of tightened) shares[vertex] *= newCrossings > 0 ? 0.25 : 0.6
  }
  return best
}
