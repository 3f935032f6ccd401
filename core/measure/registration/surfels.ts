/** A surfel is a point of a surface with its normal, which may point to either side. */
import { EigenvalueDecomposition } from 'ml-matrix'
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import type { Cloud, Mesh } from '../../geometry/shapes.ts'
import { addScaled, cross, dot, normalize, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { faceNormal } from '../../mesh/quality.ts'
import { BoxTree } from '../../numeric/box-tree.ts'
import { seededRandom } from '../../numeric/random.ts'
import { cloudLocator } from '../cloud-distance.ts'
import { scatter } from '../farthest/scatter.ts'
import type { Locate } from '../farthest/target.ts'

export interface Surfels {
  points: Float64Array
  /** The unit normal at a point, and the radius about it that it stands for. */
  patchAt(index: number): { normal: Vector; radius: number }
}

const NEIGHBOURS = 14

/** The centre of some points, their right-handed principal axes, least spread first, and the variance along each. */
export function principalFrame(points: ArrayLike<number>): { centre: Vector; axes: Vector[]; variances: number[] } {
  const count = points.length / 3
  let centre = vectorAt(points, 0)
  for (let at = 1; at < count; at++) centre = addScaled(centre, subtract(vectorAt(points, at), centre), 1 / (at + 1))
  const moments = [0, 1, 2].map(() => [0, 0, 0])
  for (let at = 0; at < count; at++) {
    const offset = subtract(vectorAt(points, at), centre)
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) moments[i][j] += (offset[i] * offset[j]) / count
  }
  const trace = moments[0][0] + moments[1][1] + moments[2][2] || 1
  const scaled = moments.map((row) => row.map((moment) => (Math.abs(moment) > 1e-100 * trace ? moment / trace : 0)))
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(scaled, { assumeSymmetric: true })
  const [x, y] = [0, 1].map((column) => normalize(eigenvectorMatrix.getColumn(column)))
  return { centre, axes: [x, y, cross(x, y)], variances: realEigenvalues.map((value) => Math.max(0, value) * trace) }
}

/** Normals are estimated when first asked for, from the plane through each point's neighbours. */
export function cloudSurfels(points: Float64Array): Surfels {
  const tree = new BoxTree(points, { points: true })
  const known = new Map<number, { normal: Vector; radius: number }>()
  function estimate(index: number): { normal: Vector; radius: number } {
    const here = vectorAt(points, index)
    const found: { item: number; square: number }[] = []
    const visit = (item: number): number => {
      const offset = subtract(vectorAt(points, item), here)
      const square = dot(offset, offset)
      let at = found.length
      while (at > 0 && found[at - 1].square > square) at--
      found.splice(at, 0, { item, square })
      if (found.length > NEIGHBOURS) found.pop()
      return found.length < NEIGHBOURS ? Infinity : found[NEIGHBOURS - 1].square
    }
    tree.nearest(...here, Infinity, visit, index)
    const normal = principalFrame(found.flatMap(({ item }) => vectorAt(points, item))).axes[0]
    return { normal, radius: 0.7 * Math.sqrt(found[found.length - 1].square) }
  }
  return {
    points,
    patchAt: (index) =>
      known.get(index) ?? (known.set(index, estimate(index)).get(index) as ReturnType<typeof estimate>),
  }
}

/** A seeded choice of about `count` of some points, in their order. */
export function fewer(points: Float64Array, count: number): Float64Array {
  if (points.length <= 3 * count) return points
  const [random, step] = [seededRandom(count), points.length / 3 / count]
  const chosen = new Float64Array(3 * count)
  for (let at = 0; at < count; at++) chosen.set(vectorAt(points, Math.floor((at + random()) * step)), 3 * at)
  return chosen
}

/** About `count` surfels, spread over a mesh by area or taken from a cloud. */
export function surfelsOf(shape: Mesh | Cloud, count: number): Surfels {
  if (shape.type === 'cloud') return cloudSurfels(fewer(shape.points, count))
  const [points, faces]: number[][] = [[], []]
  let radius = 0
  scatter({ domain: shape }, count, false, (point, area, face) => {
    points.push(...point)
    faces.push(face)
    radius = 1.5 * Math.sqrt(area)
  })
  const normal = new Float64Array(3)
  return {
    points: Float64Array.from(points),
    patchAt: (index) => (faceNormal(shape, faces[index], normal), { normal: normalize(normal), radius }),
  }
}

/** The first point in each cell of a grid. */
export function thinned(points: Float64Array, spacing: number): number[] {
  const [low] = boundsOfPoints(points)
  const firsts = new Map<number, number>()
  for (let at = 0; at < points.length; at += 3) {
    let cell = 0
    for (let axis = 0; axis < 3; axis++) cell = cell * 131_072 + Math.floor((points[at + axis] - low[axis]) / spacing)
    if (!firsts.has(cell)) firsts.set(cell, at / 3)
  }
  return [...firsts.values()]
}

/** The spacing at which thinning leaves about `count` points. */
export function spacingFor(points: Float64Array, count: number): number {
  const size = diagonalOf(boundsOfPoints(points))
  const wanted = Math.min(count, points.length / 6)
  let spacing = size / Math.sqrt(count)
  for (let round = 0; round < 4; round++)
    spacing = Math.max(1e-4 * size, spacing * Math.sqrt(thinned(points, spacing).length / wanted))
  return spacing
}

/** Finds the foot on the plane of the nearest surfel. Beyond its radius, the surface has ended. */
export function surfelLocator({ points, patchAt }: Surfels): Locate {
  const locate = cloudLocator({ points })
  return (query) => {
    const { point, distance, index } = locate(query)
    const { normal, radius } = patchAt(index)
    const height = dot(subtract(query, point), normal)
    const onBorder = distance ** 2 - height ** 2 > radius ** 2 + height ** 2 / 4
    return onBorder
      ? { point, distance, normal, onBorder }
      : { point: addScaled(query, normal, -height), distance: Math.abs(height), normal }
  }
}
