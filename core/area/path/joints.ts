/** A joint is where two segments of a fit meet: a point, and the tangent that they take there. */
import { spanIndex, type Side } from '../../geometry/curve.ts'
import { unit, type Outline } from './outline.ts'
import type { Joint } from './segment.ts'

const LONG_ARC = 200

/** The joint with the curve's own tangent. */
export function ownJoint(outline: Outline, place: number, side: Side = 1): Joint {
  const [tx, ty] = outline.tangentAt(place, side)
  outline.visit(place)
  return { place, x: outline.x, y: outline.y, tx, ty }
}

/** Whether the curve's span on one side of a place is curved, and too long beside the tolerance to be noise. */
export function isLongArc(outline: Outline, place: number, side: Side): boolean {
  const { trace, breaks, tolerance } = outline
  const wrapped = trace.wrap(place, side)
  const span = spanIndex(breaks, wrapped, side)
  const [from, to] = [breaks[span], breaks[span + 1]]
  return !trace.linear[from] && trace.lengths[to] - trace.lengths[from] > LONG_ARC * tolerance
}

/** The joint with the tangent halfway between the curve's own on its two sides, which may differ at a break. */
export function meanJoint(outline: Outline, place: number): Joint {
  const [before, after] = [ownJoint(outline, place, -1), ownJoint(outline, place, 1)]
  const [tx, ty] = unit(before.tx + after.tx, before.ty + after.ty)
  return { ...after, tx, ty }
}

/**
 * The joint with the tangent of a rough outline's course: that of the parabola through three points that are far enough
 * apart to bend by more than `scale`. They lie within `behind` and `ahead` of the place, as lengths; at a corner one of
 * these is zero.
 */
export function courseJoint(outline: Outline, place: number, behind: number, ahead: number, scale: number): Joint {
  const { trace } = outline
  const length = trace.lengthAt(place)
  outline.visit(place)
  const { x, y } = outline
  const offsetAt = (along: number): [number, number] => {
    outline.visit(trace.placeOfLength(length + along))
    return [outline.x - x, outline.y - y]
  }
  const [near, far] = behind === 0 ? [1, 2] : ahead === 0 ? [-1, -2] : [-1, 1]
  const longest = behind === 0 || ahead === 0 ? (behind + ahead) / 2 : Math.max(behind, ahead)
  let direction: [number, number] = [0, 0]
  for (let reach = Math.min(longest, 2 * scale), step = 0; step < 100; step++) {
    const [a, b] = [near, far].map((share) => Math.max(-behind, Math.min(ahead, share * reach)))
    const [[px, py], [qx, qy]] = [offsetAt(a), offsetAt(b)]
    const [p, q] = [unit(px, py), unit(qx, qy)]
    const [wp, wq] = [b / (b - a) / Math.sign(a), a / (a - b) / Math.sign(b)]
    direction = [wp * p[0] + wq * q[0], wp * p[1] + wq * q[1]]
    const height = Math.abs(px * qy - py * qx) / Math.max(Math.hypot(qx, qy), Math.hypot(qx - px, qy - py))
    if (!(height < scale) || reach >= longest) break
    reach = Math.min(longest, reach * Math.min(3, Math.max(1.3, Math.sqrt(scale / height))))
  }
  const [tx, ty] = unit(...direction)
  return { place, x, y, tx, ty }
}

/** The place between two others where the outline crosses the joint's normal. */
export function abreast(outline: Outline, { x, y, tx, ty }: Joint, from: number, to: number): number {
  for (let halving = 0; halving < 14; halving++) {
    const middle = (from + to) / 2
    outline.visit(middle)
    if ((outline.x - x) * tx + (outline.y - y) * ty < 0) from = middle
    else to = middle
  }
  return (from + to) / 2
}
