import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { across, type Region, type Surface } from '../geometry/surface.ts'
import { cross, distance, dot, norm, normalize, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { BoxTree } from '../numeric/box-tree.ts'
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

/** A cell of the grid, with a box and a slab along its normal that hold that part of the surface. */
interface Cell {
  box: number[]
  slab: number[]
  region: Region
  /** Where Newton's method starts: the middle, and any part that a crease turns away from it. */
  starts: number[][]
}

/** Searches a tree of nearly flat cells, and runs Newton's method in each cell that could hold the nearest point. */
export function surfaceLocator(surface: Surface): SurfaceLocator {
  const size = diagonalOf(boundsOfPoints(gridPoints(surface, sampleLines(surface, 1, 8, 2000))))
  const { lines } = adaptedGrid(surface, 6e-3 * size || 1, 40_000)
  const cells = cellsOf(surface, lines)
  const boxes = new Float64Array(6 * cells.length)
  cells.forEach(({ box }, index) => boxes.set(box, 6 * index))
  const tree = new BoxTree(boxes, { leafSize: 1 })
  const foot = new Foot()
  return {
    nearest(point) {
      let best: SurfacePlace = { u: 0, v: 0, point: [0, 0, 0], distance: Infinity }
      tree.nearest(point[0], point[1], point[2], Infinity, (index) => {
        const { region, starts, slab } = cells[index]
        const height = slab[0] * point[0] + slab[1] * point[1] + slab[2] * point[2]
        if (Math.max(slab[3] - height, height - slab[4]) >= best.distance) return best.distance ** 2
        for (const start of starts) {
          const { u, v, jet, distance } = findFoot(surface, point, start[0], start[1], region, foot)
          if (distance < best.distance) best = { u, v, point: vectorAt(jet, 0), distance }
        }
        return best.distance ** 2
      })
      return best
    },
  }
}

function cellsOf(surface: Surface, [us, vs]: GridLines): Cell[] {
  const halved = (line: number[]): number[] => line.flatMap((t, at) => (at ? [(t + line[at - 1]) / 2, t] : [t]))
  const fine: GridLines = [halved(us), halved(vs)]
  const { points, normals } = evaluateGrid(surface, fine)
  const width = fine[1].length
  const cellAt = (i: number, j: number): Cell => {
    const first = 2 * (i * width + j)
    const nine = [0, 1, 2, width, width + 1, width + 2, 2 * width, 2 * width + 1, 2 * width + 2].map((at) => first + at)
    const middle = normalize(vectorAt(normals, nine[4]))
    const isTurnedAway = (at: number): boolean => dot(vectorAt(normals, at), middle) < 0.8 * norm(vectorAt(normals, at))
    const starts = [nine[4], ...nine.filter(isTurnedAway)]
    return {
      ...cellHull(nine.map((at) => vectorAt(points, at))),
      starts: starts.map((at) => [fine[0][Math.floor(at / width)], fine[1][at % width]]),
      region: [
        [us[i], us[i + 1]],
        [vs[j], vs[j + 1]],
      ],
    }
  }
  return us.slice(1).flatMap((_, i) => vs.slice(1).map((_, j) => cellAt(i, j)))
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
