/** The Gauss–Newton system for a net's control points. */
import { across } from '../../geometry/surface.ts'
import {
  cross,
  distance,
  norm,
  normalize,
  perpendicular,
  subtract,
  vectorAt,
  type Vector,
} from '../../geometry/vector.ts'
import { planeOfPoints } from '../../measure/plane.ts'
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import { project, type Gaps, type Grid } from './gaps.ts'
import { gatherNet } from './sampling.ts'

/** Where entry (a, b) of a symmetric 3 × 3 block is among its six numbers. */
const PACKED = [0, 1, 2, 1, 3, 4, 2, 4, 5]
/** How much harder than a gap a plane edge resists leaving its plane. */
const PLANE_STIFFNESS = 1e7

/** A residual that is linear in the net's two derivatives at one sample, with those coefficients. */
export interface SlopeRow {
  sample: number
  factors: Vector[]
}

/** The normals of the planes that hold the points: two for a straight line, one for a plane curve, and else none. */
function planesThrough(points: Vector[], near: number): Vector[] {
  const chord = subtract(points[points.length - 1], points[0])
  if (points.every((point) => norm(across(subtract(point, points[0]), chord)) <= near)) {
    const side = perpendicular(normalize(chord))
    return [side, cross(normalize(chord), side)]
  }
  const plane = planeOfPoints(Float64Array.from(points.flat()))
  return plane.distance <= near ? [plane.normal] : []
}

export class NormalEquations {
  readonly matrix: SymmetricMatrix
  /** For each unknown, the weight of the samples that it moves, which scales the damping. Infinite if it is held. */
  readonly masses: Float64Array
  /** The first unknown of each control point. The shorter direction runs fastest, which keeps the band narrow. */
  private readonly unknowns: Int32Array
  /** For each pair of control points that share a span, as `assemble` orders them: its block's nine places. */
  private readonly places: Int32Array
  private readonly blocks: Float64Array
  private readonly planes: { control: number; normal: Vector }[] = []

  constructor(
    private readonly grid: Grid,
    points: Float64Array,
  ) {
    const [u, v] = grid.samplings
    const isAcross = u.count / u.order < v.count / v.order
    this.unknowns = new Int32Array(u.count * v.count).map(
      (_, at) => 3 * (isAcross ? (at % v.count) * u.count + Math.floor(at / v.count) : at),
    )
    const columns = [...new Set(u.firsts)].flatMap((i) => [...new Set(v.firsts)].flatMap((j) => this.columnsAt(i, j)))
    this.matrix = SymmetricMatrix.coupling(points.length, Int32Array.from(columns), 3 * u.order * v.order)
    this.places = this.placesOfBlocks()
    this.blocks = new Float64Array((6 * this.places.length) / 9)
    this.masses = this.ordered(gatherNet(grid.samplings, new Float64Array(3 * grid.size).fill(1)))
    this.holdLimits(points)
  }

  /** Adds up weight · P over the samples, P being the projection of each, one direction after the other. */
  assemble({ normals, tangents }: Gaps, weights: Float64Array, rows: SlopeRow[]): void {
    const { blocks, places, matrix } = this
    const { samplings, isOnLine } = this.grid
    const [u, v] = samplings
    const [width, reach] = [v.samples.length, 2 * v.order - 1]
    const line = new Float64Array(6 * reach * (v.firsts[width - 1] + v.order))
    const block = new Float64Array(6)
    blocks.fill(0)
    for (let row = 0, at = 0; row < u.samples.length; row++) {
      line.fill(0)
      for (let column = 0; column < width; column++, at++) {
        const units = isOnLine[at] ? tangents : normals
        const scale = isOnLine[at] ? -weights[at] : weights[at]
        for (let a = 0, k = 0; a < 3; a++) {
          for (let b = a; b < 3; b++)
            block[k++] = scale * (units[3 * at + a] * units[3 * at + b] - (a === b && isOnLine[at] ? 1 : 0))
        }
        for (let j = 0, from = column * v.order; j < v.order; j++) {
          let to = 6 * ((v.firsts[column] + j) * reach + v.order - 1 - j)
          for (let l = 0; l < v.order; l++) {
            const product = v.values[from + j] * v.values[from + l]
            for (let k = 0; k < 6; k++) line[to++] += product * block[k]
          }
        }
      }
      for (let i = 0, from = row * u.order; i < u.order; i++) {
        for (let step = 0; i + step < u.order; step++) {
          const product = u.values[from + i] * u.values[from + i + step]
          const to = ((u.firsts[row] + i) * u.order + step) * line.length
          if (product !== 0) for (let k = 0; k < line.length; k++) blocks[to + k] += product * line[k]
        }
      }
    }
    const { values } = matrix
    values.fill(0)
    for (let at = 0, from = 0; at < places.length; at += 9, from += 6) {
      if (places[at] >= 0)
        for (let k = 0; k < 9; k++) if (places[at + k] >= 0) values[places[at + k]] += blocks[from + PACKED[k]]
    }
    for (const { control, normal } of this.planes) {
      const first = this.unknowns[control]
      for (let a = 0; a < 3; a++)
        for (let b = 0; b <= a; b++) matrix.add(first + a, first + b, PLANE_STIFFNESS * normal[a] * normal[b])
    }
    for (const row of rows) {
      const { columns, coefficients } = this.expanded(row)
      matrix.addProducts(coefficients, 0, 1, columns.length, columns, 0)
    }
  }

  /** Jᵀr, with the Jacobian of `from`, and the gaps of `at` and the residuals of the rows. */
  gradient(from: Gaps, at: Gaps, weights: Float64Array, rows: SlopeRow[], residuals: number[]): Float64Array {
    const { samplings, size, isOnLine } = this.grid
    const pulls = at.gaps.slice()
    for (let k = 0; k < size; k++)
      project(isOnLine[k] ? from.tangents : from.normals, isOnLine[k], pulls, 3 * k, weights[k])
    const gradient = this.ordered(gatherNet(samplings, pulls))
    rows.forEach((row, index) => {
      const { columns, coefficients } = this.expanded(row)
      columns.forEach((column, k) => (gradient[column] += residuals[index] * coefficients[k]))
    })
    return gradient
  }

  /** The control points after a step of the unknowns. */
  moved(points: Float64Array, step: Float64Array): Float64Array {
    const moves = points.map((_, at) => step[this.unknowns[(at / 3) | 0] + (at % 3)])
    // The little that the stiffness lets through would add up.
    for (const { control, normal } of this.planes) moves.set(across(vectorAt(moves, control), normal), 3 * control)
    return points.map((value, at) => value + moves[at])
  }

  private ordered(byPoint: Float64Array): Float64Array {
    const result = new Float64Array(byPoint.length)
    for (let at = 0; at < byPoint.length; at++) result[this.unknowns[(at / 3) | 0] + (at % 3)] = byPoint[at]
    return result
  }

  private unknownAt(i: number, j: number): number {
    const [u, v] = this.grid.samplings
    return this.unknowns[(i % u.count) * v.count + (j % v.count)]
  }

  private columnsAt(firstRow: number, firstColumn: number): number[] {
    const [u, v] = this.grid.samplings
    const columns: number[] = []
    for (let i = 0; i < u.order; i++) {
      for (let j = 0; j < v.order; j++) {
        const first = this.unknownAt(firstRow + i, firstColumn + j)
        columns.push(first, first + 1, first + 2)
      }
    }
    return columns
  }

  private readonly expansions = new WeakMap<SlopeRow, { columns: Int32Array; coefficients: Float64Array }>()

  private expanded(row: SlopeRow): { columns: Int32Array; coefficients: Float64Array } {
    let expansion = this.expansions.get(row)
    if (expansion) return expansion
    const [u, v] = this.grid.samplings
    const [s, t] = [Math.floor(row.sample / v.samples.length), row.sample % v.samples.length]
    const coefficients = new Float64Array(3 * u.order * v.order)
    for (let i = s * u.order, at = 0; i < (s + 1) * u.order; i++) {
      for (let j = t * v.order; j < (t + 1) * v.order; j++) {
        for (let axis = 0; axis < 3; axis++)
          coefficients[at++] =
            u.slopes[i] * v.values[j] * row.factors[0][axis] + u.values[i] * v.slopes[j] * row.factors[1][axis]
      }
    }
    this.expansions.set(
      row,
      (expansion = { columns: Int32Array.from(this.columnsAt(u.firsts[s], v.firsts[t])), coefficients }),
    )
    return expansion
  }

  /** Blocks run by row i, step to row i + step, column j, and offset to the other column. A place of −1 is unused. */
  private placesOfBlocks(): Int32Array {
    const [u, v] = this.grid.samplings
    const [rows, columns] = [u, v].map(({ firsts, order }) => {
      const last = new Int32Array(firsts[firsts.length - 1] + order)
      for (const first of firsts) last.fill(first + order - 1, first, first + order)
      return last
    })
    const places = new Int32Array(9 * rows.length * u.order * columns.length * (2 * v.order - 1)).fill(-1)
    let at = 0
    for (let i = 0; i < rows.length; i++) {
      for (let step = 0; step < u.order; step++) {
        for (let j = 0; j < columns.length; j++) {
          for (let other = j + 1 - v.order; other < j + v.order; other++, at += 9) {
            const isShared = i + step <= rows[i] && other >= 0 && Math.max(j, other) <= columns[Math.min(j, other)]
            if (!isShared || (step === 0 && other < j)) continue
            const p = this.unknownAt(i, j)
            const q = this.unknownAt(i + step, other)
            for (let a = 0; a < 3; a++)
              for (let b = 0; b < 3; b++)
                if (p !== q || b <= a) places[at + 3 * a + b] = this.matrix.entry(p + a, q + b)
          }
        }
      }
    }
    return places
  }

  /** Corners and poles stay, and an edge or crease that is plane stays in its plane, so that it can be capped or mirrored. */
  private holdLimits(points: Float64Array): void {
    const { chart, samplings } = this.grid
    const near = 1e-10 * chart.size + 8 * chart.rounding
    const limits = samplings.map(
      (sampling) => new Set(sampling.samples.flatMap(({ isLimit }, at) => (isLimit ? sampling.controlAt(at) : []))),
    )
    limits.forEach((held, direction) => {
      const width = samplings[1].count
      for (const index of held) {
        const row = Array.from({ length: samplings[1 - direction].count }, (_, k) =>
          direction ? k * width + index : index * width + k,
        )
        const places = row.map((control) => vectorAt(points, control))
        const isPole = places.every((place) => distance(place, places[0]) <= near)
        const normals = isPole ? [] : planesThrough(places, near)
        row.forEach((control, k) => {
          const first = this.unknowns[control]
          if (isPole || limits[1 - direction].has(k)) this.masses.fill(Infinity, first, first + 3)
          else for (const normal of normals) this.planes.push({ control, normal })
        })
      }
    })
  }
}
