import { spanIndex } from '../../geometry/curve.ts'
import { findRoot } from '../../numeric/roots.ts'
import { creasesOf, merged, type Rail } from './rail.ts'

/** Two shares of length nearer than this are one place. */
const SAME_SHARE = 1e-9

/** The new parameter `w` is at the old parameter `s`, which on a closed rail may run on past 0 or 1. */
export interface Anchor {
  w: number
  s: number
}

/** The piecewise linear map through ascending `xs` and their `ys`. */
function interpolate(xs: number[], ys: number[], x: number): number {
  const span = spanIndex(xs, x)
  return ys[span] + ((ys[span + 1] - ys[span]) * (x - xs[span])) / (xs[span + 1] - xs[span])
}

/**
 * A rail on [0, 1] traced anew, at a steady pace between anchors that run from w = 0 to w = 1. It goes backwards if
 * their s falls. It is cut at its own joints and seam, so that rounding never carries a point over one.
 */
export function retraced(rail: Rail, anchors: Anchor[]): Rail {
  const sign = Math.sign(anchors[1].s - anchors[0].s)
  const [ws, ss] = [anchors.map(({ w }) => w), anchors.map(({ s }) => sign * s)]
  /** Where an old parameter comes in the new, if it does; on an anchor, exactly there. */
  const placesOf = (s: number): number[] =>
    (rail.closed ? [-2, -1, 0, 1, 2] : [0]).flatMap((turns) => {
      const along = sign * (s + turns)
      const span = spanIndex(ss, along)
      const anchor = [span, span + 1].find((at) => Math.abs(ss[at] - along) <= SAME_SHARE)
      if (anchor !== undefined) return [ws[anchor]]
      return along > ss[0] && along < ss[ss.length - 1] ? [interpolate(ss, ws, along)] : []
    })
  const limits = [0, ...rail.joints, 1]
  const stops = merged([ws, limits.slice(0, rail.closed ? -1 : undefined).flatMap(placesOf)])
  const legs = stops.slice(1).map((to, leg) => {
    const [from, until] = [stops[leg], to].map((w) => sign * interpolate(ws, ss, w))
    const turns = Math.floor((from + until) / 2)
    const region = spanIndex(limits, (from + until) / 2 - turns)
    const snapped = (s: number): number =>
      [limits[region], limits[region + 1]].find((limit) => Math.abs(limit - s) <= 2 * SAME_SHARE) ?? s
    return [snapped(from - turns), snapped(until - turns)]
  })
  const interior = (list: ArrayLike<number>): number[] =>
    merged([Array.from(list, (s) => (rail.closed && s === 1 ? [] : placesOf(s))).flat()]).filter((w) => w > 0 && w < 1)
  const hasCornerSeam = rail.closed && rail.corners.some((s) => placesOf(s).includes(0))
  const joints = merged([ws.slice(1, -1), interior([...rail.corners, ...rail.joints])])
  return {
    start: 0,
    end: 1,
    closed: rail.closed,
    corners: [...(hasCornerSeam ? [0] : []), ...interior(rail.corners)],
    joints,
    breaks: merged([[0, 1], joints, interior(rail.breaks)]),
    evaluate(w, out, side = 1) {
      const leg = spanIndex(stops, w, side)
      const [from, to] = legs[leg]
      const width = stops[leg + 1] - stops[leg]
      const x = Math.min(1, Math.max(0, (w - stops[leg]) / width))
      rail.evaluate(x < 0.5 ? from + x * (to - from) : to - (1 - x) * (to - from), out, x < 0.5 === sign > 0 ? 1 : -1)
      const pace = (to - from) / width
      for (let axis = 3; axis < 6; axis++) {
        out[axis] *= pace
        out[axis + 3] *= pace * pace
      }
    },
  }
}

export function reversedRail(rail: Rail): Rail {
  return retraced(rail, [
    { w: 0, s: 1 },
    { w: 1, s: 0 },
  ])
}

/** A rail on [0, 1] with a smooth change of pace, s = w + bias · w (1 − w), that brings its point `s` to `w`. */
export function eased(rail: Rail, { w, s }: Anchor): Rail {
  const bias = (s - w) / (w * (1 - w))
  return withPace(
    rail,
    (t) => [t + bias * t * (1 - t), 1 + bias * (1 - 2 * t), -2 * bias],
    (old) => (2 * old) / (1 + bias + Math.sqrt((1 + bias) ** 2 - 4 * bias * old)),
  )
}

/**
 * A rail on [0, 1] with a C2 change of pace through anchors that run from (0, 0) to (1, 1). At an anchor the pace is the
 * harmonic mean of those on either side and does not change, which keeps the quintic between two of them rising.
 */
export function repaced(rail: Rail, anchors: Anchor[]): Rail {
  if (anchors.every(({ w, s }) => Math.abs(w - s) <= SAME_SHARE)) return rail
  const [ws, ss] = [anchors.map(({ w }) => w), anchors.map(({ s }) => s)]
  const means = ws.slice(1).map((w, span) => (ss[span + 1] - ss[span]) / (w - ws[span]))
  const paces = ws.map((_, at) => {
    const [before, after] = [
      means[at - 1] ?? means.at(rail.closed ? -1 : 0),
      means[at] ?? means.at(rail.closed ? 0 : -1),
    ]
    return 2 / (1 / before + 1 / after)
  })
  const paceAt = (w: number): number[] => {
    const span = spanIndex(ws, w)
    const [width, mean] = [ws[span + 1] - ws[span], means[span]]
    const [x, p, q] = [(w - ws[span]) / width, paces[span], paces[span + 1]]
    const [a, b, c] = [10 * mean - 6 * p - 4 * q, 8 * p + 7 * q - 15 * mean, 6 * mean - 3 * p - 3 * q]
    return [
      x === 1 ? ss[span + 1] : ss[span] + width * x * (p + x * x * (a + x * (b + x * c))),
      p + x * x * (3 * a + x * (4 * b + 5 * x * c)),
      (x * (6 * a + x * (12 * b + 20 * x * c))) / width,
    ]
  }
  return withPace(rail, paceAt, (old) => ws[ss.indexOf(old)] ?? findRoot((w) => paceAt(w)[0] - old, 0, 1))
}

/** `paceAt` gives the old parameter and its two derivatives by the new one. */
function withPace(rail: Rail, paceAt: (t: number) => number[], inverseOf: (old: number) => number): Rail {
  const inverse = (list: ArrayLike<number>): number[] => Array.from(list, (old) => (old === 1 ? 1 : inverseOf(old)))
  const limits = [0, ...rail.joints, 1]
  const stops = inverse(limits)
  return {
    ...rail,
    corners: inverse(rail.corners),
    joints: inverse(rail.joints),
    breaks: merged([inverse(rail.breaks)]),
    evaluate(t, out, side = 1) {
      const region = spanIndex(stops, t, side)
      const pace = paceAt(t)
      const old = Math.min(limits[region + 1], Math.max(limits[region], pace[0]))
      rail.evaluate(old, out, 2 * old < limits[region] + limits[region + 1] ? 1 : -1)
      for (let axis = 3; axis < 6; axis++) {
        out[axis + 3] = out[axis + 3] * pace[1] * pace[1] + pace[2] * out[axis]
        out[axis] *= pace[1]
      }
    },
  }
}

export interface SharedJoints {
  joints: number[]
  creases: number[]
  /** For each rail, its evaluation, with derivatives from the side of the shared joints that the parameter is on. */
  evaluators: ((w: number, out: Float64Array) => void)[]
}

/** The joints of rails on [0, 1] that run side by side. Those that all but coincide become one, and leave no sliver. */
export function sharedJoints(rails: Rail[]): SharedJoints {
  const reach = 1e-6
  const joints: number[] = []
  for (const w of merged(rails.map((rail) => rail.joints))) {
    if (w - (joints.at(-1) ?? 0) > reach && 1 - w > reach) joints.push(w)
  }
  const limits = [0, ...joints, 1]
  const sharedFor = (w: number): number => (1 - w <= reach ? limits.length - 1 : spanIndex(limits, w))
  const creases = merged(rails.map((rail) => creasesOf(rail).map((w) => limits[sharedFor(w)])))
  const evaluators = rails.map((rail) => {
    const own = [...limits]
    for (const w of rail.joints) if (w > reach && 1 - w > reach) own[sharedFor(w)] = w
    return (w: number, out: Float64Array): void => {
      const region = spanIndex(limits, w)
      const [from, to] = [own[region], own[region + 1]]
      const pace = (to - from) / (limits[region + 1] - limits[region])
      const t = w >= 1 ? 1 : Math.min(to, from + pace * (w - limits[region]))
      rail.evaluate(t, out, 2 * t < from + to ? 1 : -1)
      for (let axis = 3; axis < 6; axis++) {
        out[axis] *= pace
        out[axis + 3] *= pace * pace
      }
    }
  })
  return { joints, creases: creases.filter((w) => w > 0 && w < 1), evaluators }
}
