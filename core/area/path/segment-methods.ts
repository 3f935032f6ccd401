/** How each method makes one segment between two joints. */
import { curvatureSpeeds, leastVariationSpeeds } from '../cubic/comparisons.ts'
import { areaOf, closedForm, type Speeds } from '../cubic/family.ts'
import { bestMember, errorOf, isAllowed, type Member, type Target } from '../cubic/search.ts'
import type { Outline } from './outline.ts'
import type { Joint, Segment } from './segment.ts'

export const cubicMethods = ['area', 'area-optimal', 'hermite', 'curvature', 'cve'] as const
export type CubicMethod = (typeof cubicMethods)[number]

export const keepsArea = (method: CubicMethod): boolean => method === 'area' || method === 'area-optimal'

/** What stays the same throughout the fit of one curve. */
export interface Fitting {
  outline: Outline
  method: CubicMethod
  /** The constant P of Theorem 2.7; absent for P_avg. */
  p?: number
  /** The outline's own tangents are noise at the scale of the tolerance. */
  rough: boolean
  /** Joints may leave a clean curve too. */
  freeJoints?: boolean
}

/** The least speed at a smooth joint, in chords. */
export const SLOWEST = 0.06

/** P = 0 stands in for P_avg where it is this many times as near. */
const PLAIN_ADVANTAGE = 4

function targetOf({ outline, rough }: Fitting, start: Joint, end: Joint, chord: number, count: number): Target {
  const { trace } = outline
  const [cos, sin] = [(end.x - start.x) / chord, (end.y - start.y) / chord]
  const from = trace.lengthAt(start.place)
  const length = trace.lengthAt(end.place) - from
  const places = rough ? outline.salientBetween(start.place, end.place, 4 * count) : []
  const isMixed = places.length > 0
  for (let index = 1; index < count; index++) places.push(trace.placeOfLength(from + (length * index) / count))
  if (isMixed) places.sort((a, b) => a - b)
  const xs: number[] = []
  const ys: number[] = []
  for (const place of places) {
    outline.visit(place)
    xs.push(((outline.x - start.x) * cos + (outline.y - start.y) * sin) / chord)
    ys.push(((outline.y - start.y) * cos - (outline.x - start.x) * sin) / chord)
  }
  const lens = outline.lensBetween(start.place, end.place)
  const slowestAt = ({ radius = Infinity }: Joint): number => Math.min(SLOWEST, 1e-12 + Math.sqrt(radius / chord) / 4)
  return {
    ax: start.tx * cos + start.ty * sin,
    ay: start.ty * cos - start.tx * sin,
    bx: end.tx * cos + end.ty * sin,
    by: end.ty * cos - end.tx * sin,
    area: -lens.area / chord ** 2,
    moment: -(lens.mx * cos + lens.my * sin) / chord ** 3,
    xs,
    ys,
    even: !rough,
    slowest: [slowestAt(start), slowestAt(end)],
    fastest: 5 * Math.max(1, length / chord),
  }
}

/** The speeds that the method's own rule offers. */
function ownSpeeds({ outline, method, p }: Fitting, start: Joint, end: Joint, chord: number, target: Target): Speeds[] {
  if (method === 'area') return [closedForm(target, p === undefined ? p : p * chord ** 2)]
  if (method === 'cve') return [leastVariationSpeeds(target, target.fastest)]
  const [first, last] = [outline.motionAt(start.place, 1), outline.motionAt(end.place, -1)]
  if (method === 'curvature') {
    return curvatureSpeeds(target, first.curvature * chord, last.curvature * chord, target.fastest)
  }
  const { trace } = outline
  const step = trace.parameterAt(end.place, -1) - trace.parameterAt(start.place)
  const width = (step > 0 ? step : step + trace.curve.end - trace.curve.start) / chord
  return [[Math.max(1e-12, first.speed * width), Math.max(1e-12, last.speed * width)]]
}

function bestOf(target: Target, speeds: Speeds[]): Member | undefined {
  return speeds
    .filter(([r1, r2]) => isAllowed(target, r1, r2))
    .map(([r1, r2]) => ({ r1, r2, error: errorOf(target, r1, r2) }))
    .sort((a, b) => a.error - b.error)[0]
}

/** The method's segment between two joints, if there is a sound one. A `goal` for its error makes the search brief. */
export function fitSegment(fitting: Fitting, start: Joint, end: Joint, goal?: number): Segment | undefined {
  const { method, outline, rough } = fitting
  const chord = Math.sqrt((end.x - start.x) ** 2 + (end.y - start.y) ** 2)
  if (!(chord > 0)) return undefined
  const target = targetOf(fitting, start, end, chord, goal === undefined ? 64 : rough ? 10 : 16)
  const segmentOf = (member: Member | undefined, substitute: boolean): Segment | undefined =>
    member && {
      start,
      end,
      leaving: member.r1 * chord,
      arriving: member.r2 * chord,
      error: member.error * chord,
      substitute,
    }
  const noise = 4 * (Number.EPSILON + outline.rounding / chord)
  const lineHasArea = Math.abs(areaOf(target, 1, 1) - target.area) <= noise
  if (lineHasArea && Math.abs(target.ay) + Math.abs(target.by) <= 16 * noise) {
    return segmentOf(bestOf(target, [[1, 1]]), false)
  }
  if (method !== 'area-optimal') {
    // On a rough outline the parameter's speed is noise as well, and the chord stands for it.
    const speeds: Speeds[] = method === 'hermite' && rough ? [[1, 1]] : ownSpeeds(fitting, start, end, chord, target)
    const own = bestOf(target, speeds)
    // Near an inflection P_avg is a ratio of two small numbers, and may be sound yet far off.
    const plain = method === 'area' && fitting.p === undefined ? bestOf(target, [closedForm(target, 0)]) : undefined
    if (own && plain && own.error > Math.max(PLAIN_ADVANTAGE * plain.error, 64 * noise)) return segmentOf(plain, true)
    if (own) return segmentOf(own, false)
    if (!keepsArea(method)) return segmentOf(bestOf(target, [[1, 1]]), true)
  }
  const best = bestMember(target, goal === undefined ? goal : goal / chord)
  return segmentOf(best ?? (lineHasArea ? bestOf(target, [[1, 1]]) : undefined), method === 'area')
}
