/**
 * Tangent arcs fitted to an outline together. Each joint has a position and an angle. The arc between two joints turns
 * from one angle to the other, and is tangent to both where its chord halves that turn: one equation an arc.
 */
import { solveLeastSquares, type Evaluation, type Linearization } from '../../numeric/least-squares.ts'
import { groupedLinearization } from '../../numeric/grouped-rows.ts'
import { SymmetricMatrix } from '../../numeric/sparse-cholesky.ts'
import { ChordFrame, MOST_HALF_TURN, wrapped } from './chord-frame.ts'
import type { Outline, Piece } from './outline.ts'

/** A line or arc from (x0, y0) to (x1, y1) that turns left by twice `half`. */
export interface Arc {
  x0: number
  y0: number
  x1: number
  y1: number
  half: number
}

/** The angles that a chain's ends must have, where it goes on smoothly. Its end points stay, unless it is a ring. */
export type Ends = [number | undefined, number | undefined] | 'ring'

/** `nodes` is least squares at the outline's nodes; `largest` nears the least maximum; `tangent` only closes the kinks. */
type Aim = 'nodes' | 'largest' | 'tangent'

interface State extends Evaluation {
  joints: Float64Array
  owners: Int32Array
  errors: Float64Array
}

const SAMPLES_A_PIECE = 20
/** The weights of the equations of tangency, and of the nodes of a true line or circle. */
const TANGENCY = 40
const TRUE = 8
/** An arc of less than this half turn may be a line, if it bows by less than half the tolerance. */
const FLAT_TURN = 0.01
const MOST_KINK = 1e-8

export class ArcChain {
  /** x, y and the angle of each joint. A ring repeats its first joint last, some whole turns on. */
  private joints: Float64Array
  private readonly pieces: Pick<Piece, 'isLine' | 'isTrue'>[]
  private readonly samples: number[] = []
  private readonly isNode: boolean[] = []
  private owners: Int32Array
  /** The largest distance at each arc. */
  private errors: Float64Array = new Float64Array(0)

  constructor(
    outline: Outline,
    start: Piece[],
    private readonly ends: Ends,
    private readonly tolerance: number,
  ) {
    this.pieces = start.map(({ isLine, isTrue }) => ({ isLine, isTrue }))
    const joints = (this.joints = new Float64Array(3 * start.length + 3))
    const owners: number[] = []
    start.forEach((piece, index) => {
      const before = index > 0 || ends === 'ring' ? start.at(index - 1) : undefined
      const angle = before
        ? jointAngle(outline, before, piece)
        : ((ends[0] as number | undefined) ?? outline.angleOf(piece, -1))
      const expected = index > 0 ? joints[3 * index - 1] + 2 * before!.half : angle
      joints.set([...outline.pointAt(piece.from), expected + wrapped(angle - expected)], 3 * index)
      const { lengths, points } = outline
      for (let node = piece.from; node < piece.to; node++) {
        const share = (lengths[node + 1] - lengths[node]) / (lengths[piece.to] - lengths[piece.from])
        const parts = 2 * Math.ceil((SAMPLES_A_PIECE * share) / 2)
        for (let part = 0; part < parts; part++) {
          const at = 4 * node + (4 * part) / parts
          this.samples.push(...(at % 2 === 0 ? [points[at], points[at + 1]] : outline.pointAt(node + part / parts)))
          this.isNode.push(part === 0)
          owners.push(index)
        }
      }
    })
    const last = start[start.length - 1]
    const expected = joints[3 * start.length - 1] + 2 * last.half
    const angle = ends === 'ring' ? joints[2] : (ends[1] ?? expected)
    joints.set([...outline.pointAt(last.to), expected + wrapped(angle - expected)], 3 * start.length)
    this.owners = Int32Array.from(owners)
  }

  get count(): number {
    return this.pieces.length
  }

  /** Whether it got within the tolerance. The nodes alone go first, since a faceted circle passes through those. */
  fit(): boolean {
    for (const aim of ['nodes', 'largest'] as const) {
      if (!this.minimise(aim)) return false
      if (this.isWithin() && this.minimise('tangent') && this.isWithin() && this.isTangent()) return true
    }
    return false
  }

  /** Halves the arcs that miss by most, which leaves the chain as it is. */
  split(): void {
    const { errors, joints, samples } = this
    const frames = this.framesOf(joints)
    const worst = errors.reduce((a, b) => Math.max(a, b), 0)
    const isSplit = (index: number): boolean =>
      errors[index] >= Math.min(worst, this.tolerance) &&
      !(errors[index - 1] >= errors[index] || errors[index + 1] > errors[index])
    const [next, firstOf]: number[][] = [[], []]
    const pieces = this.pieces.splice(0)
    pieces.forEach((piece, index) => {
      firstOf.push(this.pieces.length)
      next.push(...joints.subarray(3 * index, 3 * index + 3))
      if (!isSplit(index)) return void this.pieces.push(piece)
      next.push(...frames[index].pointAt(0), joints[3 * index + 2] + frames[index].half)
      this.pieces.push({ isLine: false }, { isLine: false })
    })
    this.joints = Float64Array.from([...next, ...joints.subarray(-3)])
    this.owners = this.owners.map(
      (owner, at) =>
        firstOf[owner] + +(isSplit(owner) && frames[owner].place(samples[2 * at], samples[2 * at + 1]).position() > 0),
    )
  }

  /** Makes lines of the arcs that hardly bow, if the chain can still be fitted. A cutter chokes on a huge radius. */
  straighten(): void {
    const { joints, owners, errors, pieces } = this
    const flat = this.framesOf(joints).flatMap(({ h, half }, index) =>
      !pieces[index].isLine && Math.abs(half) < FLAT_TURN && h * Math.abs(half) < this.tolerance ? [index] : [],
    )
    if (flat.length === 0) return
    const before = [...pieces]
    for (const index of flat) pieces[index] = { ...pieces[index], isLine: true }
    if (this.fit()) return
    for (const index of flat) pieces[index] = before[index]
    ;[this.joints, this.owners, this.errors] = [joints, owners, errors]
  }

  arcs(): Arc[] {
    const { joints } = this
    return this.pieces.map(({ isLine }, index) => {
      const [x0, y0, from, x1, y1, to] = joints.subarray(3 * index, 3 * index + 6)
      return { x0, y0, x1, y1, half: isLine ? 0 : (to - from) / 2 }
    })
  }

  private isWithin(): boolean {
    return this.errors.every((error) => error <= this.tolerance)
  }

  private isTangent(): boolean {
    return this.framesOf(this.joints).every(
      (frame, index) =>
        Math.abs(kinkOf(this.joints, index, frame)) + (this.pieces[index].isLine ? Math.abs(frame.half) : 0) <
        MOST_KINK,
    )
  }

  private framesOf(joints: Float64Array): ChordFrame[] {
    return this.pieces.map((_, index) => {
      const at = 3 * index
      return new ChordFrame()
        .setChord(joints[at], joints[at + 1], joints[at + 3], joints[at + 4])
        .setHalfTurn((joints[at + 5] - joints[at + 2]) / 2)
    })
  }

  /** The column of each number of `joints`, or −1 where it is held. */
  private columnsOf(): { columnOf: Int32Array; size: number } {
    const { ends, count } = this
    const columnOf = new Int32Array(3 * count + 3)
    let size = 0
    for (let at = 0; at < columnOf.length; at++) {
      const end = at < 3 ? 0 : at >= 3 * count ? 1 : undefined
      if (ends === 'ring') columnOf[at] = end === 1 ? at % 3 : size++
      else columnOf[at] = end === undefined || (at % 3 === 2 && ends[end] === undefined) ? size++ : -1
    }
    return { columnOf, size }
  }

  /** Returns false if the chain is unsound as it stands. */
  private minimise(aim: Aim): boolean {
    const { count, samples, pieces, isNode, tolerance, joints: start } = this
    const { columnOf, size } = this.columnsOf()
    const columns = new Int32Array(6 * count).map((_, at) => columnOf[3 * Math.floor(at / 6) + (at % 6)])
    const matrix = SymmetricMatrix.coupling(size, columns, 6)
    const reaches = this.framesOf(start).map((frame) => frame.length() / 2)
    // An angle is damped as the movement of the arc beside it.
    const metric = new Float64Array(size).fill(1)
    reaches.forEach(
      (reach, index) => (metric[columnOf[3 * index + 2]] = metric[columnOf[3 * index + 5]] = reach * reach),
    )
    const total = isNode.length
    const scale = Math.max(tolerance, aim === 'largest' ? this.errors.reduce((a, b) => Math.max(a, b)) : 0)
    const tangency = TANGENCY * Math.sqrt(total / count / SAMPLES_A_PIECE)
    const evaluate = (x: Float64Array, near?: State): State | undefined => {
      const joints = start.map((value, at) => value + (x[columnOf[at]] ?? 0))
      const frames = this.framesOf(joints)
      if (!frames.every(({ h, half }, index) => h > 1e-3 * reaches[index] && Math.abs(half) < MOST_HALF_TURN))
        return undefined
      const owners = new Int32Array(total + 2 * count)
      const [residuals, gains, errors] = [
        new Float64Array(owners.length),
        new Float64Array(total),
        new Float64Array(count),
      ]
      for (let sample = 0; sample < total; sample++) {
        const owner = (owners[sample] = this.ownerOf(sample, (near?.owners ?? this.owners)[sample], frames))
        const offset = frames[owner].offset()
        errors[owner] = Math.max(errors[owner], Math.abs(offset))
        // The fourth power of an offset, as a residual, makes the sum of squares an 8-norm.
        const isPowered = aim === 'largest' && !pieces[owner].isTrue
        const plain = aim === 'tangent' || !isNode[sample] ? 0 : pieces[owner].isTrue ? TRUE : 1
        const weight = isPowered ? Math.abs(offset / scale) ** 3 : plain
        residuals[sample] = weight * offset
        gains[sample] = isPowered ? 4 * weight : weight
      }
      frames.forEach((frame, index) => {
        owners[total + 2 * index] = owners[total + 2 * index + 1] = index
        residuals[total + 2 * index] = tangency * reaches[index] * kinkOf(joints, index, frame)
        residuals[total + 2 * index + 1] = pieces[index].isLine ? tangency * reaches[index] * frame.half : 0
      })
      const linearize = (): Linearization => {
        const rows = new Float64Array(6 * owners.length)
        for (let sample = 0; sample < total; sample++) {
          if (gains[sample] > 0)
            offsetRow(
              frames[owners[sample]].place(samples[2 * sample], samples[2 * sample + 1]),
              gains[sample],
              rows,
              6 * sample,
            )
        }
        frames.forEach(({ h, ux, uy }, index) => {
          const half = (tangency * reaches[index]) / 2
          const [x, y] = [(-uy * half) / h, (ux * half) / h]
          rows.set([x, y, half, -x, -y, half], 6 * (total + 2 * index))
          if (pieces[index].isLine) rows.set([0, 0, -half, 0, 0, half], 6 * (total + 2 * index + 1))
        })
        return groupedLinearization({ rows, groups: owners, columns, width: 6 }, matrix, metric)
      }
      return { joints, owners, errors, residuals, linearize }
    }
    const options = {
      maxIterations: 30,
      damping: aim === 'tangent' ? 1e-3 : 0.03,
      stall: 0.02,
      target: 1e-9 * tolerance,
    }
    const solution = solveLeastSquares(evaluate, new Float64Array(size), options)
    if (!solution) return false
    const { joints, owners, errors } = solution.evaluation
    ;[this.joints, this.owners, this.errors] = [joints, owners.subarray(0, total), errors]
    return true
  }

  /** The arc that a sample's foot is on, walking from a guess. The sample is left placed in that arc's frame. */
  private ownerOf(sample: number, guess: number, frames: ChordFrame[]): number {
    const [x, y] = [this.samples[2 * sample], this.samples[2 * sample + 1]]
    for (let owner = guess, way = 0, steps = 0; ; steps++) {
      const position = frames[owner].place(x, y).position()
      if (Math.abs(position) <= 1 || position * way < 0 || steps === 3) return owner
      way = Math.sign(position)
      const next = this.ends === 'ring' ? (owner + way + frames.length) % frames.length : owner + way
      if (next < 0 || next === frames.length) return owner
      owner = next
    }
  }
}

/** Where two pieces meet, a line or a true arc keeps its direction, and otherwise the longer yields less. */
export function jointAngle(outline: Outline, before: Piece, after: Piece): number {
  const [first, second] = [before, after].map(
    ({ from, to, isLine, isTrue }) =>
      (outline.lengths[to] - outline.lengths[from]) * (isLine ? 1e3 : 1) * (isTrue ? 1e3 : 1),
  )
  const arriving = outline.angleOf(before, 1)
  return arriving + (second / (first + second)) * wrapped(outline.angleOf(after, -1) - arriving)
}

const kinkOf = (joints: Float64Array, index: number, { ux, uy }: ChordFrame): number =>
  wrapped((joints[3 * index + 2] + joints[3 * index + 5]) / 2 - Math.atan2(uy, ux))

/** The derivatives of the placed point's offset by the arc's two joints. */
function offsetRow(frame: ChordFrame, gain: number, rows: Float64Array, at: number): void {
  const { x, y, h, cos, sin, ux, uy } = frame
  const [byX, byY] = [(-sin * x) / h, cos - (sin * y) / h]
  const byLength = (sin * (x * x + y * y + h * h)) / (4 * h * h)
  const byTurn = (byX * y - byY * x) / (2 * h)
  const byHalf = -y * sin - frame.power() * cos
  for (let side = -1; side <= 1; side += 2, at += 3) {
    const [along, across] = [gain * (side * byLength - byX / 2), gain * (side * byTurn - byY / 2)]
    rows[at] = along * ux - across * uy
    rows[at + 1] = along * uy + across * ux
    rows[at + 2] = (gain * side * byHalf) / 2
  }
}
