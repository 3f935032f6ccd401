import type { Tile } from './tile.ts'

/** How a grid of points lies off a tile: those on the rim from the tile's sides, and the rest from its surface. */
export interface Gaps {
  /** (a, b) of each point's foot. */
  feet: Float64Array
  /** At each foot, the unit normal; on the rim, the side's unit tangent. */
  axes: Float64Array
  /** For each point, its height along the normal, and two zeros; on the rim, its offset from the side. */
  offsets: Float64Array
  largest: number
}

/** How far a gap may be out, as a share of itself. */
const PRECISION = 1e-3
const MOST_STEPS = 14

const jet = new Float64Array(18)
const clamp = (x: number, reach: number): number => (x > reach ? reach : x < -reach ? -reach : x)

/** The feet of a grid of points with `columns` to a row, by Newton's method from `feet`, which it overwrites. */
export function gapsOf(tile: Tile, points: Float64Array, feet: Float64Array, columns: number): Gaps {
  const gaps: Gaps = {
    feet,
    axes: new Float64Array(points.length),
    offsets: new Float64Array(points.length),
    largest: 0,
  }
  const rows = points.length / (3 * columns)
  for (let row = 0, at = 0; row < rows; row++) {
    const isEndRow = row === 0 || row === rows - 1
    for (let column = 0; column < columns; column++, at++) {
      const isEndColumn = column === 0 || column === columns - 1
      if (isEndRow) feet[2 * at] = row ? 1 : -1
      if (isEndColumn) feet[2 * at + 1] = column ? 1 : -1
      if (isEndRow && isEndColumn) continue
      const gap =
        isEndRow || isEndColumn ? offSide(tile, points, at, isEndRow ? 1 : 0, gaps) : offSurface(tile, points, at, gaps)
      if (!(gap <= gaps.largest)) gaps.largest = Number.isNaN(gap) ? Infinity : gap
    }
  }
  return gaps
}

/** The last step is taken on the osculating paraboloid, once the cubic term that it lacks is too small to matter. */
function offSurface(tile: Tile, points: Float64Array, at: number, { feet, axes, offsets }: Gaps): number {
  let a = clamp(feet[2 * at], 1)
  let b = clamp(feet[2 * at + 1], 1)
  let reach = 0.4
  let nearest = Infinity
  for (let step = 0; step < MOST_STEPS; step++) {
    tile.evaluate(a, b, jet)
    const x = points[3 * at] - jet[0]
    const y = points[3 * at + 1] - jet[1]
    const z = points[3 * at + 2] - jet[2]
    const distance = Math.sqrt(x * x + y * y + z * z)
    const e = jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5]
    const f = jet[3] * jet[6] + jet[4] * jet[7] + jet[5] * jet[8]
    const g = jet[6] * jet[6] + jet[7] * jet[7] + jet[8] * jet[8]
    const determinant = e * g - f * f
    if (!(determinant > 1e-14 * e * g)) {
      // A singular point: go on from beside it.
      if (distance < nearest) nearest = keep(at, a, b, distance, x, y, z, feet, axes, offsets)
      a += a > 0 ? -1e-3 : 1e-3
      b += b > 0 ? -1e-3 : 1e-3
      continue
    }
    const pullA = x * jet[3] + y * jet[4] + z * jet[5]
    const pullB = x * jet[6] + y * jet[7] + z * jet[8]
    const da = (g * pullA - f * pullB) / determinant
    const db = (e * pullB - f * pullA) / determinant
    const bendX = (jet[9] * da * da + jet[15] * db * db) / 2 + jet[12] * da * db
    const bendY = (jet[10] * da * da + jet[16] * db * db) / 2 + jet[13] * da * db
    const bendZ = (jet[11] * da * da + jet[17] * db * db) / 2 + jet[14] * da * db
    const ax = jet[3] + jet[9] * da + jet[12] * db
    const ay = jet[4] + jet[10] * da + jet[13] * db
    const az = jet[5] + jet[11] * da + jet[14] * db
    const bx = jet[6] + jet[12] * da + jet[15] * db
    const by = jet[7] + jet[13] * da + jet[16] * db
    const bz = jet[8] + jet[14] * da + jet[17] * db
    const nx = ay * bz - az * by
    const ny = az * bx - ax * bz
    const nz = ax * by - ay * bx
    const area = Math.sqrt(nx * nx + ny * ny + nz * nz)
    const restX = x - jet[3] * da - jet[6] * db - bendX
    const restY = y - jet[4] * da - jet[7] * db - bendY
    const restZ = z - jet[5] * da - jet[8] * db - bendZ
    const height = (restX * nx + restY * ny + restZ * nz) / area
    const stride = Math.abs(da) + Math.abs(db)
    const neglected =
      4 * stride * (Math.sqrt(bendX * bendX + bendY * bendY + bendZ * bendZ) + tile.size * stride * stride)
    const nextA = clamp(a + clamp(da, reach), 1)
    const nextB = clamp(b + clamp(db, reach), 1)
    // A foot just past a side is on the surface's continuation: the rim answers for the sideways error.
    const isPastSide = stride < 0.05 && Math.abs(nextA - a) + Math.abs(nextB - b) < 0.01 * stride && area > 0
    if (isPastSide || neglected <= PRECISION * Math.abs(height) + tile.rounding / 8) {
      feet[2 * at] = nextA
      feet[2 * at + 1] = nextB
      axes[3 * at] = nx / area
      axes[3 * at + 1] = ny / area
      axes[3 * at + 2] = nz / area
      offsets[3 * at] = height
      return Math.abs(height)
    }
    if (distance < nearest) nearest = keep(at, a, b, distance, x, y, z, feet, axes, offsets)
    else reach = Math.min(reach, stride) / 3
    a = clamp(a + clamp(da, reach), 1)
    b = clamp(b + clamp(db, reach), 1)
  }
  return nearest
}

/** Records a foot that has no normal through the point, as at a crease, by the direction to the point itself. */
function keep(
  at: number,
  a: number,
  b: number,
  distance: number,
  x: number,
  y: number,
  z: number,
  feet: Float64Array,
  axes: Float64Array,
  offsets: Float64Array,
): number {
  const side =
    x * (jet[4] * jet[8] - jet[5] * jet[7]) +
    y * (jet[5] * jet[6] - jet[3] * jet[8]) +
    z * (jet[3] * jet[7] - jet[4] * jet[6])
  const height = (offsets[3 * at] = side < 0 ? -distance : distance)
  feet[2 * at] = a
  feet[2 * at + 1] = b
  axes[3 * at] = x / (height || 1)
  axes[3 * at + 1] = y / (height || 1)
  axes[3 * at + 2] = z / (height || 1)
  return distance
}

function offSide(tile: Tile, points: Float64Array, at: number, along: number, { feet, axes, offsets }: Gaps): number {
  const held = feet[2 * at + 1 - along]
  const first = 3 + 3 * along
  const second = 9 + 6 * along
  let t = clamp(feet[2 * at + along], 1)
  let reach = 0.4
  let nearest = Infinity
  for (let step = 0; step < MOST_STEPS; step++) {
    tile.evaluate(along ? held : t, along ? t : held, jet)
    let [pull, speed, bend, square] = [0, 0, 0, 0]
    for (let axis = 0; axis < 3; axis++) {
      const offset = points[3 * at + axis] - jet[axis]
      pull += offset * jet[first + axis]
      speed += jet[first + axis] ** 2
      bend += jet[second + axis] ** 2
      square += offset * offset
    }
    const moves = speed > (1e-9 * tile.size) ** 2
    const dt = moves ? pull / speed : 0
    const neglected = 4 * Math.abs(dt) ** 3 * (Math.sqrt(bend) + tile.size)
    const isClose = neglected <= PRECISION * Math.sqrt(Math.max(0, square - pull * dt)) + tile.rounding / 8
    if (isClose || square < nearest * nearest) {
      const last = isClose ? dt : 0
      let [slide, length] = [0, 0]
      for (let axis = 0, k = 3 * at; axis < 3; axis++, k++) {
        offsets[k] = points[k] - jet[axis] - last * (jet[first + axis] + (last * jet[second + axis]) / 2)
        axes[k] = isClose && moves ? jet[first + axis] + last * jet[second + axis] : 0
        slide += offsets[k] * axes[k]
        length += axes[k] * axes[k]
      }
      square = 0
      for (let k = 3 * at; k < 3 * at + 3; k++) {
        offsets[k] -= (slide / (length || 1)) * axes[k]
        axes[k] /= Math.sqrt(length) || 1
        square += offsets[k] * offsets[k]
      }
      feet[2 * at + along] = clamp(t + last, 1)
      nearest = Math.sqrt(square)
      if (isClose) break
    } else reach = Math.min(reach, Math.abs(dt)) / 3
    t = clamp(t + clamp(dt, reach), 1)
  }
  return nearest
}
