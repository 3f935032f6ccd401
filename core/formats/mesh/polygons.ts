import earcut from 'earcut'
import type { Mesh } from '../../geometry/shapes.ts'
import { add, cross, dot, norm, normalize, perpendicular, subtract, vectorAt } from '../../geometry/vector.ts'
import type { Vector } from '../../geometry/vector.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted } from '../messages.ts'
import { IndexList } from './index-list.ts'

/** Ear clipping can take time quadratic in the corners of a face. */
const MOST_FACE_CORNERS = 50_000
/** A face is flat if no corner lies farther from its plane than this part of its size. */
const FLATNESS = 1e-3

/** The corner indices of the triangles of a flat face that a fan would overrun; none for any other face. */
function earsOf(positions: Float64Array, corners: Uint32Array): number[] {
  const origin = vectorAt(positions, corners[0])
  const spokes = Array.from(corners, (vertex) => subtract(vectorAt(positions, vertex), origin))
  const blades = spokes.slice(2).map((spoke, index) => cross(spokes[index + 1], spoke))
  const area = blades.reduce<Vector>(add, [0, 0, 0])
  if (blades.every((blade) => dot(blade, area) >= -1e-6 * dot(area, area))) return []
  const normal = normalize(area)
  const size = spokes.reduce((most, spoke) => Math.max(most, norm(spoke)), 0)
  if (spokes.some((spoke) => Math.abs(dot(spoke, normal)) > FLATNESS * size)) return []
  const x = perpendicular(normal)
  const y = cross(normal, x)
  const ears = earcut(spokes.flatMap((spoke) => [dot(spoke, x), dot(spoke, y)]))
  for (let at = 0; at < ears.length; at += 3) {
    const [a, b, c] = [spokes[ears[at]], spokes[ears[at + 1]], spokes[ears[at + 2]]]
    if (dot(cross(subtract(b, a), subtract(c, a)), normal) < 0) [ears[at], ears[at + 1]] = [ears[at + 1], ears[at]]
  }
  return ears
}

/** Collects faces, each a run of `corner` calls and then `close`, and cuts them into triangles. */
export class Polygons {
  count = 0
  private readonly corners = new IndexList()
  private readonly ends = new IndexList()
  private start = 0
  private short = 0

  constructor(private readonly file: InputFile) {}

  corner(vertex: number): void {
    this.corners.push(vertex)
    checkLimit(this.file.name, this.corners.length - this.start, MOST_FACE_CORNERS, 'corners in one face')
  }

  close(): void {
    if (this.corners.length - this.start < 3) {
      this.corners.length = this.start
      this.short++
      return
    }
    this.ends.push((this.start = this.corners.length))
    checkLimit(this.file.name, this.start - 2 * ++this.count, limits.triangles, 'triangles')
  }

  /** Each face becomes a fan from its first corner, unless it is flat and so concave that the fan would fold over. */
  mesh(positions: Float64Array, task: Task): Mesh {
    if (this.short > 0) task.warn(`${this.file.name}: skipped ${counted(this.short, 'face')} of under three corners.`)
    const corners = this.corners.values()
    const triangles = new Uint32Array(3 * (corners.length - 2 * this.count))
    let [start, filled] = [0, 0]
    for (const end of this.ends.values()) {
      const ears = end - start > 3 ? earsOf(positions, corners.subarray(start, end)) : undefined
      if (ears?.length) for (const corner of ears) triangles[filled++] = corners[start + corner]
      else {
        for (let corner = start + 2; corner < end; corner++) {
          triangles[filled++] = corners[start]
          triangles[filled++] = corners[corner - 1]
          triangles[filled++] = corners[corner]
        }
      }
      start = end
    }
    return { type: 'mesh', positions, triangles: filled < triangles.length ? triangles.slice(0, filled) : triangles }
  }
}
