/** Layouts of quadrilateral faces over a scan. */
import { meshLocator } from '../../mesh/distance.ts'
import type { Tie } from '../fit/ties.ts'
import type { QuadMesh } from '../skin/quad-mesh.ts'
import { QUADRIC } from './coarsen.ts'
import type { LinedMesh } from './lined-mesh.ts'
import { polygonsOf } from './pairing.ts'
import { quadrangulate } from './quadrangulate.ts'
import type { SampledScan } from './sample-scan.ts'

export interface Layout {
  mesh: QuadMesh
  /** For each of the scan's `vertices`, the layout's vertex that stands for it. */
  homes: Int32Array
  /** The largest distance of the scan from the coarse triangles. */
  miss: number
  /** The part of that which is no even rounding off, but a limb or hollow that they lack. */
  lack: number
}

interface Stage {
  mesh: LinedMesh
  spreads: Float64Array[]
  homes: Int32Array
}

/** Stages of the collapse are kept from this many triangles down, each with this share of the one before. */
const FINEST = 6000
const STEP = 0.95

export class Layouts {
  private readonly stages: Stage[] = []
  private readonly points: Tie[]

  constructor(scan: SampledScan, mostFaces: number) {
    const { coarsening } = scan
    this.points = scan.pulls().filter((_, index, all) => index % Math.ceil(all.length / 4000) === 0)
    let vertices = Int32Array.from(scan.vertices)
    for (let goal = Math.min(FINEST, 2 * mostFaces); goal >= 4; goal = Math.floor(STEP * goal)) {
      const before = coarsening.triangles
      coarsening.reduceTo(goal)
      if (this.stages.length > 0 && coarsening.triangles === before) continue
      const { mesh, numberOf } = coarsening.mesh.compacted()
      const spreads: Float64Array[] = []
      numberOf.forEach((number, vertex) => {
        if (number >= 0) spreads[number] = coarsening.quadrics.slice(QUADRIC * vertex, QUADRIC * vertex + 6)
      })
      vertices = vertices.map((vertex) => coarsening.heirOf(vertex))
      this.stages.push({ mesh, spreads, homes: vertices.map((vertex) => numberOf[vertex]) })
      if (coarsening.triangles > goal) break
    }
  }

  get fewestTriangles(): number {
    return this.stages[this.stages.length - 1].mesh.faceCount
  }

  /** The finest layout of at most this many faces, or the coarsest good one. With 0 faces, the coarsest of all. */
  within(faces: number, isSparing: boolean): Layout {
    const { stages, points } = this
    for (let [at, most, failures] = [0, isSparing ? 1.85 * faces : faces / 2.05, 0]; ; at++) {
      // Near the fewest triangles that its lines and handles allow, a layout is mostly slivers.
      const isLast =
        at === stages.length - 1 || (faces > 0 && stages[at + 1].mesh.faceCount < 1.4 * this.fewestTriangles)
      if (stages[at].mesh.faceCount > most && !isLast) continue
      const { mesh: coarse, spreads, homes } = stages[at]
      const { mesh: copy } = coarse.compacted()
      const mesh = quadrangulate(
        copy,
        polygonsOf(copy, (vertex) => spreads[vertex], isSparing ? 8 : 3),
        isSparing,
      )
      if (!mesh && (isLast || ++failures === 8)) return this.within(faces, false)
      if (!mesh) continue
      most = Math.max(0.8, (4.1 * faces) / mesh.quads.length) * coarse.faceCount
      if (mesh.quads.length > 4 * faces && !isLast) continue
      const locator = meshLocator(copy)
      const gaps = points.map(({ x, y, z }) => locator.nearest([x, y, z]).distance)
      const [miss, rms] = [Math.max(...gaps), Math.hypot(...gaps) / Math.sqrt(gaps.length)]
      return { mesh, homes, miss, lack: miss - 2.5 * rms }
    }
  }
}
