import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { across, type Region, type Surface } from '../geometry/surface.ts'
import { cross, distance, dot, norm, normalize, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { findFoot, Foot } from './surface-foot.ts'
import { gridPoints, sampleLines, type GridLines } from './surface-samples.ts'
import { adaptedGrid } from './grid/adapted-grid.ts'
import { evaluateGrid } from './grid/grid-error.ts'

export interface SurfacePlace {
  u: number
  v: number
  point: Vector
  distance: number
}

export interface SurfaceLocator {
  /** The nearest point of the whole surface. */
  nearest(point: ArrayLike<number>): SurfacePlace
}

/** A block of grid cells, with a box that holds that part of the surface. */
interface Block {
  box: number[]
  halves?: [Block, Block]
  /** Of a single cell: its parameters, and a slab along its normal that holds it. */
  region?: Region
  /** Where Newton's method starts: the middle, and any part that a crease turns away from it. */
  starts?: number[][]
  slab?: number[]
}

/** Searches a tree of nearly flat cells, and runs Newton's method in each cell that could hold the nearest point. */
export function surfaceLocator(surface: Surface): SurfaceLocator {
  const size = diagonalOf(boundsOfPoints(gridPoints(surface, sampleLines(surface, 1, 8, 2000))))
  const { lines } = adaptedGrid(surface, 6e-3 * size || 1, 40_000)
  const root = blockTree(surface, lines)
  const foot = new Foot()
  return {
    nearest(point) {
      let best: SurfacePlace = { u: 0, v: 0, point: [0, 0, 0], distance: Infinity }
      const visit = ({ halves, region, starts = [], slab }: Block): void => {
        if (halves) {
          const gaps = [boxDistance(halves[0].box, point), boxDistance(halves[1].box, point)]
          const first = gaps[0] <= gaps[1] ? 0 : 1
          if (gaps[first] < best.distance) visit(halves[first])
          if (gaps[1 - first] < best.distance) visit(halves[1 - first])
        } else if (region && slab) {
          const height = slab[0] * point[0] + slab[1] * point[1] + slab[2] * point[2]
          if (Math.max(slab[3] - height, height - slab[4]) >= best.distance) return
          for (const start of starts) {
            const { u, v, jet, distance } = findFoot(surface, point, start[0], start[1], region, foot)
            if (distance < best.distance) best = { u, v, point: vectorAt(jet, 0), distance }
          }
        }
      }
      visit(root)
      return best
    },
  }
}

function boxDistance(box: number[], point: ArrayLike<number>): number {
  let sum = 0
  for (let axis = 0; axis < 3; axis++) sum += Math.max(0, box[axis] - point[axis], point[axis] - box[3 + axis]) ** 2
  return Math.sqrt(sum)
}

function blockTree(surface: Surface, [us, vs]: GridLines): Block {
  const halved = (line: number[]): number[] => line.flatMap((t, at) => (at ? [(t + line[at - 1]) / 2, t] : [t]))
  const fine: GridLines = [halved(us), halved(vs)]
  const { points, normals } = evaluateGrid(surface, fine)
  const width = fine[1].length
  const build = (i0: number, i1: number, j0: number, j1: number): Block => {
    if (i1 - i0 === 1 && j1 - j0 === 1) {
      const first = 2 * (i0 * width + j0)
      const nine = [0, 1, 2, width, width + 1, width + 2, 2 * width, 2 * width + 1, 2 * width + 2].map(
        (at) => first + at,
      )
      const middle = normalize(vectorAt(normals, nine[4]))
      const isTurnedAway = (at: number): boolean =>
        dot(vectorAt(normals, at), middle) < 0.8 * norm(vectorAt(normals, at))
      const starts = [nine[4], ...nine.filter(isTurnedAway)]
      return {
        ...cellHull(nine.map((at) => vectorAt(points, at))),
        starts: starts.map((at) => [fine[0][Math.floor(at / width)], fine[1][at % width]]),
        region: [
          [us[i0], us[i1]],
          [vs[j0], vs[j1]],
        ],
      }
    }
    const [i, j] = [(i0 + i1) >> 1, (j0 + j1) >> 1]
    const halves: [Block, Block] =
      i1 - i0 > j1 - j0 ? [build(i0, i, j0, j1), build(i, i1, j0, j1)] : [build(i0, i1, j0, j), build(i0, i1, j, j1)]
    return { halves, box: halves[0].box.map((value, at) => (at < 3 ? Math.min : Math.max)(value, halves[1].box[at])) }
  }
  return build(0, us.length - 1, 0, vs.length - 1)
}

/** A box and a slab around a cell's 3 × 3 points, widened by the cell's bulge to hold what lies between them. */
function cellHull(nine: Vector[]): { box: number[]; slab: number[] } {
  const bulgeAt = (a: number, middle: number, b: number): number =>
    norm(across(subtract(nine[middle], nine[a]), subtract(nine[b], nine[a])))
  let bulge = 0
  const [low, high]: Vector[] = [[...nine[0]], [...nine[0]]]
  for (let k = 0; k < 3; k++) {
    bulge = Math.max(bulge, bulgeAt(3 * k, 3 * k + 1, 3 * k + 2), bulgeAt(k, k + 3, k + 6))
    for (const point of nine) {
      low[k] = Math.min(low[k], point[k])
      high[k] = Math.max(high[k], point[k])
    }
  }
  const margin = bulge + 0.01 * distance(low, high)
  const normal = normalize(cross(subtract(nine[8], nine[0]), subtract(nine[2], nine[6])))
  const heights = nine.map((point) => dot(point, normal))
  return {
    box: [...low.map((value) => value - margin), ...high.map((value) => value + margin)],
    slab: [...normal, Math.min(...heights) - margin, Math.max(...heights) + margin],
  }
}
