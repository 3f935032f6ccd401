/** A toy duck of our own, 90 mm long, meshed as a scanner's software would: by surface nets on a grid. */
import type { Mesh } from '../core/geometry/shapes.ts'
import { addScaled, dot, norm, type Vector } from '../core/geometry/vector.ts'

const CELL = 2
const LOW: Vector = [-53.3, -37.1, -28.7]
const COUNTS = [54, 38, 46]

/** Centre, half-axes, the rise of its long axis, and the width of its blend into what came before. Mirrored in y. */
const PARTS: [Vector, Vector, number, number][] = [
  [[-2, 0, 0], [35, 26, 20], 0, 1],
  [[-33, 0, 12], [15, 9, 6], -0.9, 9],
  [[17, 0, 34], [16, 15, 15.5], 0, 8],
  [[35, 0, 31], [11, 9, 3.6], 0.1, 3],
  [[-7, 22, 6], [20, 6, 10], -0.3, 3],
  [[26, 9, 39], [3.4, 3.4, 3.8], 0, 1.5],
]

/** About the signed distance from the duck. */
function field([x, y, z]: Vector): number {
  return PARTS.reduce((sofar, [centre, axes, rise, blend]) => {
    const [dx, dy, dz] = [x - centre[0], Math.abs(y) - centre[1], z - centre[2]]
    const local = [dx * Math.cos(rise) + dz * Math.sin(rise), dy, dz * Math.cos(rise) - dx * Math.sin(rise)]
    const [once, twice] = [1, 2].map((power) => norm(local.map((value, axis) => value / axes[axis] ** power)))
    const own = (once * (once - 1)) / twice
    return Math.min(sofar, own) - Math.max(0, blend - Math.abs(sofar - own)) ** 2 / (4 * blend)
  }, Infinity)
}

function settled(start: Vector): Vector {
  let point = start
  for (let step = 0; step < 4; step++) {
    const value = field(point)
    const slope = [0, 1, 2].map((axis) => (field(point.with(axis, point[axis] + 1e-4) as Vector) - value) / 1e-4)
    point = addScaled(point, slope, -value / dot(slope, slope))
  }
  return point
}

export function sampleScan(): Mesh {
  const [positions, triangles, vertexOf] = [[] as number[], [] as number[], new Map<string, number>()]
  const vertexIn = (cell: number[]): number => {
    if (!vertexOf.has(String(cell))) {
      vertexOf.set(String(cell), positions.length / 3)
      positions.push(
        ...settled(
          addScaled(
            LOW,
            cell.map((index) => index + 0.5),
            CELL,
          ),
        ),
      )
    }
    return vertexOf.get(String(cell))!
  }
  for (let index = 0; index < COUNTS[0] * COUNTS[1] * COUNTS[2]; index++) {
    const node = [
      index % COUNTS[0],
      Math.floor(index / COUNTS[0]) % COUNTS[1],
      Math.floor(index / (COUNTS[0] * COUNTS[1])),
    ]
    const isInside = field(addScaled(LOW, node, CELL)) < 0
    for (let axis = 0; axis < 3; axis++) {
      if (isInside === field(addScaled(LOW, node.with(axis, node[axis] + 1), CELL)) < 0) continue
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3]
      const ring = [
        [1, 1],
        [0, 1],
        [0, 0],
        [1, 0],
      ].map(([a, b]) => vertexIn(node.with(i, node[i] - a).with(j, node[j] - b)))
      const [a, b, c, d] = isInside ? ring : ring.reverse()
      triangles.push(a, b, c, a, c, d)
    }
  }
  return { type: 'mesh', positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) }
}
