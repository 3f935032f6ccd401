/** Where parallel lines meet a mesh or a surface. A box tree holds its triangles or cells, as seen along the lines. */
import { solidLocator } from '../brep/distance.ts'
import { faceAt } from '../brep/faces.ts'
import type { Mesh } from '../geometry/shapes.ts'
import type { Solid } from '../geometry/solid.ts'
import { surfacePoint, type Surface } from '../geometry/surface.ts'
import { addScaled, cross, dot, perpendicular, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { adaptedGrid } from '../measure/grid/adapted-grid.ts'
import { BoxTree } from '../numeric/box-tree.ts'

/** The points of the target on the line through a point, in the order of the direction. */
export type Caster = (point: Vector) => Vector[]

/** Coordinates across the direction, and then along it. */
function viewAlong(direction: Vector, origin: Vector): { axes: Vector[]; see(point: ArrayLike<number>): Vector } {
  const axes = [perpendicular(direction), cross(direction, perpendicular(direction)), direction]
  return { axes, see: (point) => axes.map((axis) => dot(subtract(point, origin), axis)) as Vector }
}

function treeOf(count: number, outline: (item: number) => Vector[], margin: number, gap: number): BoxTree {
  const boxes = new Float64Array(6 * count)
  for (let item = 0; item < count; item++) {
    const points = outline(item)
    const ranges = [0, 1].map((axis) => [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[axis]))))
    ranges.forEach(([low, high], axis) => {
      boxes[6 * item + axis] = low - margin * (high - low) - gap
      boxes[6 * item + 3 + axis] = high + margin * (high - low) + gap
    })
  }
  return new BoxTree(boxes)
}

function casterOf(
  tree: BoxTree,
  direction: Vector,
  see: (point: Vector) => Vector,
  depthAt: (item: number, x: number, y: number) => number | undefined,
  apart: number,
): Caster {
  return (point) => {
    const [x, y, own] = see(point)
    const depths: number[] = []
    tree.inBox(Float64Array.of(x, y, 0, x, y, 0), (item) => {
      const depth = depthAt(item, x, y)
      if (depth !== undefined && depths.every((other) => Math.abs(other - depth) > apart)) depths.push(depth)
    })
    return depths.sort((a, b) => a - b).map((depth) => addScaled(point, direction, depth - own))
  }
}

/** `direction` is a unit vector, and lengths below `gap` are rounding. */
export function meshCaster({ positions, triangles }: Mesh, direction: Vector, gap: number): Caster {
  const { see } = viewAlong(direction, vectorAt(positions, 0))
  const seen = Array.from({ length: positions.length / 3 }, (_, vertex) => see(vectorAt(positions, vertex)))
  const cornersOf = (face: number): Vector[] => [0, 1, 2].map((corner) => seen[triangles[3 * face + corner]])
  function depthAt(face: number, x: number, y: number): number | undefined {
    const corners = cornersOf(face)
    const areas = [1, 2, 3].map((at) => {
      const [a, b] = [corners[at % 3], corners[(at + 1) % 3]]
      return (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x)
    })
    const whole = areas[0] + areas[1] + areas[2]
    const girth = Math.hypot(...subtract(corners[1], corners[0])) + Math.hypot(...subtract(corners[2], corners[0]))
    if (Math.abs(whole) <= 100 * gap * girth || areas.some((area) => area * Math.sign(whole) < -gap * girth))
      return undefined
    return areas.reduce((sum, area, at) => sum + (area / whole) * corners[at][2], 0)
  }
  return casterOf(treeOf(triangles.length / 3, cornersOf, 0, gap), direction, see, depthAt, 1e4 * gap)
}

/** Newton's method runs from the middle of each cell that the line may meet. */
export function surfaceCaster(surface: Surface, size: number, direction: Vector, gap: number): Caster {
  const [us, vs] = adaptedGrid(surface, 2e-3 * size, 40_000).lines
  const { axes, see } = viewAlong(direction, surfacePoint(surface, us[0], vs[0]))
  const cellOf = (cell: number): number[] => {
    const [i, j] = [Math.floor(cell / (vs.length - 1)), cell % (vs.length - 1)]
    return [us[i], us[i + 1], vs[j], vs[j + 1]]
  }
  function outline(cell: number): Vector[] {
    const [u0, u1, v0, v1] = cellOf(cell)
    return [u0, (u0 + u1) / 2, u1].flatMap((u) => [v0, (v0 + v1) / 2, v1].map((v) => see(surfacePoint(surface, u, v))))
  }
  const jet = new Float64Array(18)
  function solve([u0, u1, v0, v1]: number[], share: number, x: number, y: number): number | undefined {
    let [u, v] = [u0 + share * (u1 - u0), v0 + share * (v1 - v0)]
    for (let step = 0; step < 40; step++) {
      surface.evaluate(u, v, jet)
      const [px, py, depth] = see(jet)
      if (Math.hypot(x - px, y - py) <= gap) return depth
      const [[a, b], [c, d]] = [0, 1].map((row) => [1, 2].map((column) => dot(vectorAt(jet, column), axes[row])))
      const nextU = Math.max(u0, Math.min(u1, u + (((x - px) * d - (y - py) * b) / (a * d - b * c) || 0)))
      const nextV = Math.max(v0, Math.min(v1, v + (((y - py) * a - (x - px) * c) / (a * d - b * c) || 0)))
      if (Math.abs(nextU - u) <= 1e-15 * (u1 - u0) && Math.abs(nextV - v) <= 1e-15 * (v1 - v0)) return undefined
      ;[u, v] = [nextU, nextV]
    }
    return undefined
  }
  // A cell that holds a silhouette is met twice, so each is tried from near two opposite corners.
  const count = (us.length - 1) * (vs.length - 1)
  const tree = treeOf(2 * count, (item) => outline(item >> 1), 0.25, gap)
  const depthAt = (item: number, x: number, y: number): number | undefined =>
    solve(cellOf(item >> 1), item % 2 ? 0.9 : 0.1, x, y)
  return casterOf(tree, direction, see, depthAt, 8 * Math.sqrt(gap * size))
}

/** The points of each face's whole surface, of which those on the solid are kept. */
export function solidCaster(solid: Solid, size: number, direction: Vector, gap: number): Caster {
  const casters = solid.faces.map((_, index) => surfaceCaster(faceAt(solid, index).surface, size, direction, gap))
  const locate = solidLocator(solid)
  return (point) =>
    casters.flatMap((cast) => cast(point)).filter((image) => locate(image).distance <= 1e-8 * size + 10 * gap)
}
