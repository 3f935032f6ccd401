/** The raw offset: the parallels of a curve's stretches, bridged where they part. It still has its loops. */
import { bsplineCurve } from '../geometry/bspline.ts'
import { pieceOf, pointAt, tangentAt, type Curve } from '../geometry/curve.ts'
import { addScaled, cross, distance, dot, scale, type Vector } from '../geometry/vector.ts'
import { forwardParts, parallelOf } from './parallel.ts'
import { arcSpline, lineCurve, turnOn, type Circle, type Stretch } from './stretches.ts'

export const cornerStyles = ['round', 'sharp', 'chamfer'] as const
export type CornerStyle = (typeof cornerStyles)[number]

/** A part of a raw offset, which runs the way of its source. */
export interface Part {
  curve: Curve
  straight?: boolean
  circle?: Circle
  /** The corner that a line leads round. The triangle between them belongs to the band about the source. */
  apex?: Vector
  /** How far it stands off the round corner that it replaces within the tolerance. */
  excess?: number
}

/** Parts that follow one another without a break. */
export interface Strand {
  parts: Part[]
  closed: boolean
}

export interface Offsetting {
  normal: Vector
  /** To the left, seen from the tip of the normal. */
  d: number
  corner: CornerStyle
  tolerance: number
  /** Lengths below this are rounding. */
  gap: number
}

/** A sharp corner reaches at most this many times the distance from its source, and is cut square there. */
export const MITRE_LIMIT = 4
/** At an inner corner of less than this many radians, parallels cross too flatly to find, and are cut by formula. */
const SLIGHT = 1e-3

/** A stretch's end, as the next corner sees it. */
interface Tip {
  point: Vector
  tangent: Vector
}

const tipOf = (curve: Curve, t: number): Tip => ({ point: pointAt(curve, t), tangent: tangentAt(curve, t) })
const line = (from: Vector, to: Vector): Part => ({ curve: lineCurve(from, to), straight: true })
const beside = ({ point, tangent }: Tip, { normal, d }: Offsetting): Vector =>
  addScaled(point, cross(normal, tangent), d)

/** The parallels of a stretch that run forwards. Each has the parameter of its source. */
function parallelsOf(source: Curve, { from, to, circle, straight }: Stretch, how: Offsetting): Part[] {
  const { normal, d, gap } = how
  const piece = pieceOf(source, from, to)
  if (!straight && !circle)
    return forwardParts(piece, normal, d).map((part) => ({ curve: parallelOf(part, normal, d) }))
  const [start, end] = [from, to].map((t) => beside(tipOf(piece, t), how))
  if (!circle) return [line(start, end)]
  const radius = distance(pointAt(piece, from), circle.centre) - d * Math.sign(dot(circle.axis, normal))
  if (radius <= 4 * gap) return []
  const arc = arcSpline(circle, start, Math.min(2 * Math.PI, turnOn(piece, circle, from, to)))
  return [{ curve: bsplineCurve({ ...arc, closed: false }), circle }]
}

/** The parts that lead round the outside of a corner, which turns through `angle`. */
function bridgeOver(before: Tip, after: Tip, angle: number, how: Offsetting, joinsLines = false): Part[] {
  const { normal, d, corner, tolerance, gap } = how
  const [start, end, reach] = [beside(before, how), beside(after, how), Math.abs(d)]
  if (reach * angle <= 4 * gap) return []
  const excess = reach / Math.cos(angle / 2) - reach
  const isSlight = joinsLines && excess <= tolerance / 2 && excess < 0.01 * reach
  if (corner === 'round' && !isSlight) {
    const circle = { centre: before.point, axis: scale(normal, -Math.sign(d)) }
    return [{ curve: bsplineCurve(arcSpline(circle, start, angle)), circle }]
  }
  const isWhole = isSlight || (corner === 'sharp' && excess <= (MITRE_LIMIT - 1) * reach)
  const cut = corner === 'sharp' ? MITRE_LIMIT : 1
  const leg = reach * (isWhole ? Math.tan(angle / 2) : (cut - Math.cos(angle / 2)) / Math.sin(angle / 2))
  const [first, last] = [addScaled(start, before.tangent, leg), addScaled(end, after.tangent, -leg)]
  const about = (from: Vector, to: Vector): Part => ({ ...line(from, to), apex: before.point })
  if (!isWhole) return [about(start, first), about(first, last), about(last, end)]
  return [about(start, first), about(first, end)].map((part) => (corner === 'sharp' ? part : { ...part, excess }))
}

/** A part without so much of its start or end, if it is long enough to spare that. */
function shortened(part: Part, length: number, atEnd: boolean): Part | undefined {
  const { curve } = part
  const jet = new Float64Array(9)
  curve.evaluate(atEnd ? curve.end : curve.start, jet, atEnd ? -1 : 1)
  const step = length / Math.hypot(jet[3], jet[4], jet[5])
  if (!(step < 0.4 * (curve.end - curve.start))) return undefined
  // Beside a cusp the speed is no guide.
  const [tip, cut] = atEnd ? [curve.end, curve.end - step] : [curve.start, curve.start + step]
  if (distance(pointAt(curve, tip), pointAt(curve, cut)) > 1.5 * length) return undefined
  return {
    ...part,
    curve: atEnd ? pieceOf(curve, curve.start, cut) : pieceOf(curve, cut, curve.end),
  }
}

/** How far apart two ends may lie and still be one. */
export const weldOf = ({ d, gap }: Offsetting): number => 4e-6 * Math.abs(d) + 8 * gap

/** The strands of the raw offset of a curve. */
export function rawOffset(source: Curve, stretches: Stretch[], how: Offsetting): Strand[] {
  const { normal, d } = how
  const groups = stretches.map((stretch) => parallelsOf(source, stretch, how))
  const bridges = stretches.map((stretch, index): Part[] => {
    const following = (index + 1) % stretches.length
    if (following === 0 && !source.closed) return []
    const next = stretches[following]
    const before = { point: pointAt(source, stretch.to), tangent: tangentAt(source, stretch.to, -1) }
    const after = tipOf(source, next.from)
    const [sine, cosine] = [dot(cross(before.tangent, after.tangent), normal), dot(before.tangent, after.tangent)]
    // A curve that turns right back has an outside on both sides.
    const outward = cosine < 0 && Math.abs(sine) < 1e-5 ? Math.PI : Math.atan2(-Math.sign(d) * sine, cosine)
    if (outward >= 0) return bridgeOver(before, after, outward, how, stretch.straight && next.straight)
    const [last, first] = [groups[index].at(-1), groups[following].at(0)]
    if (-outward > SLIGHT || !last || !first || last === first) return []
    const overshoot = Math.abs(d) * Math.tan(-outward / 2)
    const [tail, head] = [shortened(last, overshoot, true), shortened(first, overshoot, false)]
    if (tail && head) [groups[index][groups[index].length - 1], groups[following][0]] = [tail, head]
    return []
  })
  return strandsOf(
    groups.flatMap((parts, index) => [...parts, ...bridges[index]]),
    source.closed,
    weldOf(how),
  )
}

function strandsOf(parts: Part[], mayClose: boolean, weld: number): Strand[] {
  const meet = ({ curve: a }: Part, { curve: b }: Part): boolean =>
    distance(pointAt(a, a.end), pointAt(b, b.start)) <= weld
  const runs: Part[][] = []
  parts.forEach((part, index) =>
    index > 0 && meet(parts[index - 1], part) ? runs[runs.length - 1].push(part) : runs.push([part]),
  )
  const wraps = mayClose && parts.length > 0 && meet(parts[parts.length - 1], parts[0])
  if (wraps && runs.length > 1) runs[0] = [...(runs.pop() as Part[]), ...runs[0]]
  else if (wraps) return [{ parts, closed: true }]
  return runs.map((run) => ({ parts: run, closed: false }))
}

/** The half circles about the two ends of an open curve, which with its two raw offsets bound all that is near it. */
export function endCaps(source: Curve, how: Offsetting): Strand[] {
  const [first, last] = [tipOf(source, source.start), tipOf(source, source.end)]
  const back = (tip: Tip): Tip => ({ ...tip, tangent: scale(tip.tangent, -1) })
  return [back(first), last].map((tip) => ({
    parts: bridgeOver(tip, back(tip), Math.PI, { ...how, corner: 'round' }),
    closed: false,
  }))
}
