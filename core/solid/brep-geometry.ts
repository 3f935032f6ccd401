/** The curves and surfaces of the kernel's text format, "BRep Format" in Open CASCADE's specifications. */
import { frame, identity } from '../geometry/affine.ts'
import { edgeCurve, evenly, interpolated, overRange, rangeOf, segment, TURN } from '../brep/edge-curves.ts'
import { inverseOf } from '../brep/face-surfaces.ts'
import { netRange, partOfCurve } from '../brep/nets.ts'
import { netOfRows, netRows, splitNet } from '../geometry/control-net.ts'
import type { BSpline, BSplineSurface } from '../geometry/shapes.ts'
import { mappedEdgeCurve, type EdgeCurve, type FaceSurface } from '../geometry/solid.ts'
import { directions, type Direction, type Interval, type Region } from '../geometry/surface.ts'
import { clamped } from '../geometry/to-bspline.ts'
import { addScaled, cross, normalize, perpendicular, scale, vectorAt, type Vector } from '../geometry/vector.ts'

export class Words {
  private readonly words: string[]
  private at = 0

  constructor(text: string) {
    this.words = text.split(/\s+/)
  }

  readonly next = (): string => this.words[this.at++]
  readonly number = (): number => parseFloat(this.next())
  readonly peek = (): string => this.words[this.at]

  /** Goes past a section's title, and reads its records. */
  section<Record>(title: string, read: () => Record): Record[] {
    this.at = this.words.indexOf(title, this.at) + 1
    if (this.at === 0) throw new Error(`the kernel's text has no ${title}.`)
    return Array.from({ length: this.number() }, read)
  }
}

/** Records may be endless or periodic, so each gives the part that is asked of it. */
export type CurveRecord = (range: Interval) => EdgeCurve
export type SurfaceRecord = (region: Region) => FaceSurface

function readKnots(words: Words, count: number): number[] {
  return Array.from({ length: count }, () => {
    const knot = words.number()
    return Array<number>(words.number()).fill(knot)
  }).flat()
}

const bezierKnots = (degree: number): number[] =>
  Array<number>(2 * degree + 2)
    .fill(0)
    .fill(1, degree + 1)

function readPoints(
  words: Words,
  count: number,
  dimension: number,
  isRational: boolean,
): Pick<BSpline, 'controlPoints' | 'weights'> {
  const [controlPoints, weights] = [new Float64Array(3 * count), new Float64Array(count)]
  for (let point = 0; point < count; point++) {
    for (let axis = 0; axis < dimension; axis++) controlPoints[3 * point + axis] = words.number()
    if (isRational) weights[point] = words.number()
  }
  return isRational ? { controlPoints, weights } : { controlPoints }
}

/** A periodic spline, whose knots span one period, unrolled over a range. */
function unrolled({ degree, knots, controlPoints, weights }: BSpline, [from, to]: Interval): BSpline {
  const count = controlPoints.length / 3
  const period = knots[count] - knots[0]
  const lead = degree + 1 - (knots.length - count)
  const first = Math.floor((from - knots[0]) / period + 1e-9)
  const periods = Math.min(4, Math.max(1, Math.ceil((to - knots[0]) / period - 1e-9) - first))
  const total = periods * count + lead
  const wrap = (index: number): number => ((index % count) + count) % count
  const whole: BSpline = {
    type: 'bspline',
    closed: false,
    degree,
    knots: Float64Array.from(
      { length: total + degree + 1 },
      (_, at) => knots[wrap(at - lead)] + period * (first + Math.floor((at - lead) / count)),
    ),
    controlPoints: Float64Array.from({ length: 3 * total }, (_, at) => controlPoints[at % controlPoints.length]),
    ...(weights && { weights: Float64Array.from({ length: total }, (_, at) => weights[at % count]) }),
  }
  return cut(whole, [from, to])
}

/** The part of a spline over a range. An end that misses a knot by rounding is moved to it, so no span is a sliver. */
function cut(spline: BSpline, range: Interval): BSpline {
  const [from, to] = range.map(
    (end) => spline.knots.find((knot) => Math.abs(knot - end) <= 1e-9 * (range[1] - range[0])) ?? end,
  )
  const [low, high] = rangeOf(spline)
  return from < high && to > low ? (partOfCurve(spline, [from, to]) as BSpline) : clamped(spline)
}

export function readCurve(words: Words, dimension: 2 | 3): CurveRecord {
  const { number } = words
  const vector = (): Vector => [number(), number(), dimension === 3 ? number() : 0]
  const type = number()
  if (type === 1) {
    const [origin, direction] = [vector(), vector()]
    return (range) => segment(addScaled(origin, direction, range[0]), addScaled(origin, direction, range[1]), range)
  }
  if (type <= 5) {
    const centre = vector()
    if (dimension === 3) vector()
    const [x, y, a] = [vector(), vector(), number()]
    const b = type === 3 || type === 5 ? number() : a
    const at = (s: number, t: number): Vector => addScaled(addScaled(centre, x, s), y, t)
    if (type <= 3) return (range) => ({ type: 'conic', centre, x: scale(x, a), y: scale(y, b), range })
    if (type === 5) return (range) => interpolated((t) => at(a * Math.cosh(t), b * Math.sinh(t)), range)
    return ([from, to]) => {
      const blossoms = [
        [from, from],
        [from, to],
        [to, to],
      ].flatMap(([s, t]) => at((s * t) / (4 * a), (s + t) / 2))
      const knots = Float64Array.of(from, from, from, to, to, to)
      return { type: 'bspline', closed: false, degree: 2, knots, controlPoints: Float64Array.from(blossoms) }
    }
  }
  if (type <= 7) {
    const [isRational, isPeriodic, degree] = [number() === 1, type === 7 && number() === 1, number()]
    const [count, distinct] = type === 7 ? [number(), number()] : [degree + 1, 0]
    const points = readPoints(words, count, dimension, isRational)
    const knots = Float64Array.from(type === 7 ? readKnots(words, distinct) : bezierKnots(degree))
    const spline: BSpline = { type: 'bspline', closed: false, degree, knots, ...points }
    return (range) => (isPeriodic ? unrolled(spline, range) : cut(spline, range))
  }
  if (type === 8) return (number(), number(), readCurve(words, dimension))
  const [distance, up, basis] = [number(), dimension === 3 ? vector() : [0, 0, 1], readCurve(words, dimension)]
  return (range) => {
    const [curve, jet] = [edgeCurve(basis(range)), new Float64Array(9)]
    const at = (t: number): Vector => (
      curve.evaluate(t, jet),
      addScaled(jet, normalize(cross(vectorAt(jet, 1), up)), distance)
    )
    return interpolated(at, curve.breaks)
  }
}

/** A curve in (u, v) over an edge's range. */
export function trimFrom(record: CurveRecord, own: Interval, range: Interval): BSpline {
  const trim = record(own)
  if (trim.type === 'bspline') return overRange(trim, range)
  const at = (t: number): Vector => addScaled(addScaled(trim.centre, trim.x, Math.cos(t)), trim.y, Math.sin(t))
  return overRange(interpolated(at, evenly(own, Math.ceil((4 * (own[1] - own[0])) / TURN))), range)
}

/** The kernel lets a trim stray past the end of its surface, and continues the last polynomial there. */
function reaching(net: BSplineSurface, way: Direction, [from, to]: Interval): BSplineSurface {
  const [low, high] = netRange(net, way)
  const overshoot = Math.max(low - from, to - high) / (high - low)
  if (overshoot < 1e-6 || overshoot > 0.25) return net
  const [longer] = splitNet(net, way, [Math.min(low, from), Math.max(high, to)])
  return longer.weights?.some((weight) => !(weight > 0)) ? net : longer
}

function readNet(words: Words, isBezier: boolean): SurfaceRecord {
  const pair = (): number[] => [words.number(), words.number()]
  const isRational = pair().includes(1)
  const periodic = isBezier ? [0, 0] : pair()
  const degrees = pair() as [number, number]
  const counts = isBezier ? degrees.map((degree) => degree + 1) : pair()
  const distinct = isBezier ? [] : pair()
  const points = readPoints(words, counts[0] * counts[1], 3, isRational)
  const knots = directions.map((way) =>
    Float64Array.from(isBezier ? bezierKnots(degrees[way]) : readKnots(words, distinct[way])),
  )
  // Only the lengths of these knots count, until each periodic direction has been unrolled.
  const [u, v] = directions.map((way) =>
    periodic[way] ? new Float64Array(counts[way] + degrees[way] + 1) : knots[way],
  )
  const whole: BSplineSurface = { type: 'bspline-surface', degrees, knots: [u, v], ...points }
  return (region) =>
    directions.reduce((net, way) => {
      if (!periodic[way]) return reaching(net, way, region[way])
      const rows = netRows(net, way).map((row) => unrolled({ ...row, knots: knots[way] }, region[way]))
      return netOfRows(rows, way, { degree: degrees[1 - way], knots: net.knots[1 - way] })
    }, whole)
}

export function readSurface(words: Words): SurfaceRecord {
  const { number } = words
  const vector = (): Vector => [number(), number(), number()]
  const type = number()
  if (type <= 5) {
    const [origin, z, x, y] = [vector(), vector(), vector(), vector()]
    const axes = frame(x, y, z, origin)
    const [first, second] = [type > 1 ? number() : 0, type === 3 || type === 5 ? number() : 0]
    if (type === 1) return () => ({ type: 'plane', frame: axes })
    if (type <= 3) return () => ({ type: 'cone', frame: axes, radius: first, angle: second })
    return () => ({ type: 'torus', frame: axes, major: type === 5 ? first : 0, minor: type === 5 ? second : first })
  }
  if (type === 6) {
    const [direction, profile] = [vector(), readCurve(words, 3)]
    return ([us]) => ({ type: 'extrusion', profile: profile(us), direction })
  }
  if (type === 7) {
    const [origin, z, profile] = [vector(), vector(), readCurve(words, 3)]
    const axes = frame(perpendicular(z), cross(z, perpendicular(z)), z, origin)
    return ([, vs]) => ({ type: 'revolution', frame: axes, profile: mappedEdgeCurve(profile(vs), inverseOf(axes)) })
  }
  if (type <= 9) return readNet(words, type === 8)
  if (type === 10) return (vector(), number(), readSurface(words))
  const [distance, basis] = [number(), readSurface(words)]
  return (region) => ({ type: 'offset', frame: [...identity], basis: basis(region), distance })
}
