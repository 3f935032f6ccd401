/**
 * Makes the cells about an irregular vertex share their tangent planes exactly, after Peters (Patching Catmull–Clark
 * meshes, 2000). Each cell is cut in four, as a C¹ spline of 6 by 6 points. The outer two rows stay, which keeps the join
 * to the rest. Along an edge c(t) between faces P and Q, each spanning the angle φ in the tangent plane,
 *
 *     ∂P + ∂Q = 2 cos φ (1 − t)² c′(t)
 *
 * on the first half, where c is made quadratic so that the degrees agree, and ∂P + ∂Q = 0 on the second. These conditions
 * are linear, and the cap is the change of least bending that meets them.
 */
import { angleBetween, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import { bendingMatrix, quarters, type Bicubic } from '../fit/bicubic.ts'
import { previousSide, type Patchwork } from '../fit/patchwork.ts'
import { netIndex, sectorsOf, type QuadMesh } from './quad-mesh.ts'

/** How the four free points of a row make the Bézier points of its first half, and of its second. */
const HALVES = [
  [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0.5, 0.5],
  [0, 0, 0.5, 0.5, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0],
]
const extractions = [0, 1, 2, 3].map((quarter) =>
  new Float64Array(256).map((_, at) => {
    const [point, free] = [at >> 4, at & 15]
    return HALVES[quarter >> 1][(point & 12) + (free >> 2)] * HALVES[quarter & 1][4 * (point & 3) + (free & 3)]
  }),
)
const bending = extractions
  .map((extraction) => bendingMatrix(extraction))
  .reduce((sum, matrix) => sum.map((value, at) => value + matrix[at]))

/** The weight of the conditions against the bending. They are left wrong by about its reciprocal. */
const PENALTY = 1e9
const LINE_STIFFNESS = 300
/** A sector within this many radians of a straight angle is made straight. */
const NEARLY_STRAIGHT = 0.3

/** The angle that a sector spans in its tangent plane, from the directions of its edges. */
function angleOf(edges: Vector[]): number {
  const around = edges.slice(1).reduce((sum, edge, at) => sum + angleBetween(edges[at], edge), 0)
  const direct = angleBetween(edges[0], edges[edges.length - 1])
  if (direct > Math.PI - NEARLY_STRAIGHT) return Math.PI
  // A sector on a cone lies far from any plane, and the way round it says little; a flat one is concave past 2π − direct.
  return around > Math.max(Math.PI, 1.5 * Math.PI - direct / 2 - 0.5) ? 2 * Math.PI - direct : direct
}

/** For each side of a fan, the quarters of its cell, turned so that the vertex is at (0, 0) and u runs along the side. */
export function capOf(mesh: QuadMesh, net: Patchwork, fan: number[]): Bicubic[][] {
  const cells = fan.map((side) => {
    const given = net.bicubic(side >> 2)
    return quarters(
      Array.from(given, (_, at) => given[3 * netIndex(side & 3, (at / 12) | 0, ((at / 3) | 0) & 3) + (at % 3)]),
    )
  })
  const isRing = mesh.twin[previousSide(fan[fan.length - 1])] >= 0
  const size = 1 + 12 * fan.length + (isRing ? 0 : 3)
  const unknown = (face: number, i: number, j: number): number =>
    i > 0 ? 1 + 12 * face + 3 * j + i - 1 : j === 0 ? 0 : unknown(isRing ? (face + 1) % fan.length : face + 1, j, 0)
  const points = new Float64Array(3 * size)
  const matrix = SymmetricMatrix.dense(size)
  cells.forEach((cell, face) => {
    for (let a = 0; a < 16; a++) {
      const [i, j] = [a >> 2, a & 3]
      const from = cell[2 * +(i === 3) + +(j === 3)]
      points.set(vectorAt(from, 4 * (i === 3 ? 1 : i) + (j === 3 ? 1 : j)), 3 * unknown(face, i, j))
      for (let b = 0; b <= a; b++) matrix.add(unknown(face, i, j), unknown(face, b >> 2, b & 3), bending[16 * a + b])
    }
  })

  // A crease or border gives way only where nothing else can.
  fan.forEach((side, face) => {
    for (let i = 0; i < 4; i++) {
      if (mesh.line[side] >= 0) matrix.add(unknown(face, i, 0), unknown(face, i, 0), LINE_STIFFNESS)
      if (mesh.twin[previousSide(side)] < 0) matrix.add(unknown(face, 0, i), unknown(face, 0, i), LINE_STIFFNESS)
    }
  })

  const changes = [0, 1, 2].map(() => new Float64Array(size))
  /** Asks that a combination of the points vanish. */
  function demand(columns: number[], weights: number[]): void {
    const row = Float64Array.from(weights, (weight) => weight * Math.sqrt(PENALTY))
    matrix.addProducts(row, 0, 1, row.length, Int32Array.from(columns), 0)
    changes.forEach((right, axis) => {
      const excess = columns.reduce((sum, column, at) => sum + weights[at] * points[3 * column + axis], 0)
      columns.forEach((column, at) => (right[column] -= PENALTY * weights[at] * excess))
    })
  }
  const sectors = sectorsOf(mesh, fan).map((sector) => sector.map((side) => fan.indexOf(side)))
  for (const sector of sectors) {
    const rays = [...sector.map((face) => unknown(face, 1, 0)), unknown(sector[sector.length - 1], 0, 1)]
    const angle = mesh.corners.has(mesh.quads[fan[0]])
      ? angleOf(rays.map((ray) => subtract(vectorAt(points, ray), points)))
      : (isRing && sectors.length === 1 ? 2 : 1) * Math.PI
    const a = 2 * Math.cos(angle / sector.length)
    for (const face of sector) {
      if (mesh.line[fan[face]] >= 0) continue
      const before = (face + fan.length - 1) % fan.length
      const c = [0, 1, 2, 3].map((i) => unknown(face, i, 0))
      const beside = (i: number): number[] => [unknown(face, i, 1), unknown(before, 1, i)]
      demand([...beside(0), c[0], c[1]], [1, 1, a - 2, -a])
      demand([...beside(1), c[1], c[2], c[3]], [1, 1, -2, a / 6, -a / 6])
      for (const i of [2, 3]) demand([...beside(i), c[i]], [1, 1, -2])
      if (Math.abs(a) > 1e-9) demand(c, [2, -6, 5, -1])
    }
  }
  changes.forEach(matrix.factor().solve)

  cells.forEach((cell, face) => {
    const columns = Array.from({ length: 16 }, (_, free) => unknown(face, free >> 2, free & 3))
    cell.forEach((quarter, index) => {
      extractions[index].forEach((weight, at) => {
        for (let axis = 0; axis < 3 && weight !== 0; axis++)
          quarter[3 * (at >> 4) + axis] += weight * changes[axis][columns[at & 15]]
      })
    })
  })
  return cells
}
