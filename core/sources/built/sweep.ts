import { pointAt, spanIndex, tangentAt } from '../../geometry/curve.ts'
import type { Sweep } from '../../geometry/shapes.ts'
import { justInside, type Surface } from '../../geometry/surface.ts'
import { cross, distance, dot, norm, type Vector } from '../../geometry/vector.ts'
import { findMinimum } from '../../numeric/roots.ts'
import { toDigits } from '../../task/brief.ts'
import { placeText } from '../../task/place-text.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { frameAt, gentleSpans, rotationMinimisingFrame, type Motion } from './moving-frame.ts'
import { levelSide, seatOf } from './profile-placement.ts'
import { creasesOf, remembered, type Rail } from './rail.ts'
import { acrossAxis, rolledMotion, rollToward, towardNormal } from './roll.ts'

/** A path that turns more sharply than this at a corner, as a cosine, has no usable mitre. */
const SHARPEST_CORNER = Math.cos((175 * Math.PI) / 180)

/** A frame that misses the one asked for by more than this, in radians, is warned of. */
const MOST_MISS = 0.05

/**
 * u runs along the profile and v along the path. Each profile point keeps its coordinates in a moving frame. At a corner
 * of the path the two legs are sheared to meet in a mitre. With a twist or a scale, the path must go by length.
 */
export function sweep(profile: Rail, path: Rail, options: Sweep, task: Task): Surface {
  refuseReversals(path)
  const { twist = 0, scale = 1 } = options
  const { frames, isInverted } = framesOf(path, options, task)
  const seat = seatOf(profile, path, frames, options.profile)
  const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = seat.axes
  const profileAt = remembered(profile)
  const jointed = path.corners.length > 0 ? mitred(path, frames) : frames
  const move = scale === 1 ? jointed : tapered(jointed, scale)
  const halfTurns = twist / Math.PI + (isInverted ? 1 : 0)
  // Places on the path keep their motion, so that a grid of points computes each frame once.
  const keptAt = new Float64Array(Math.min(2 ** 16, 1024 + 32 * path.breaks.length)).fill(NaN)
  const motions = new Float64Array(36 * keptAt.length)
  const latest = new Float64Array(36)
  const spread = (keptAt.length - 1) / (path.end - path.start)
  /** For each part of the jet: the profile's derivative by u, and the motion's by v, that it is made of. */
  const [byU, byV] = [
    [0, 1, 0, 2, 1, 0],
    [0, 0, 1, 0, 1, 2],
  ]
  const local = new Float64Array(9)
  return {
    range: [
      [profile.start, profile.end],
      [path.start, path.end],
    ],
    closed: [profile.closed, path.closed && scale === 1 && Math.abs(halfTurns - 2 * Math.round(halfTurns / 2)) < 1e-9],
    creases: [creasesOf(profile), creasesOf(path)],
    joints: [profile.joints, path.joints],
    breaks: [profile.breaks, twist ? twistedBreaks(path, twist) : path.breaks],
    evaluate(u, v, out) {
      const jet = profileAt(u)
      for (let at = 0; at < 9; at += 3) {
        const x = jet[at] - (at ? 0 : seat.point[0])
        const y = jet[at + 1] - (at ? 0 : seat.point[1])
        const z = jet[at + 2] - (at ? 0 : seat.point[2])
        local[at] = xx * x + xy * y + xz * z
        local[at + 1] = yx * x + yy * y + yz * z
        local[at + 2] = zx * x + zy * y + zz * z
      }
      const slot = Math.min(keptAt.length - 1, Math.max(0, ((v - path.start) * spread) | 0))
      if (keptAt[slot] !== v) {
        move((keptAt[slot] = v), latest)
        motions.set(latest, 36 * slot)
      }
      for (let part = 0; part < 6; part++) {
        const from = 3 * byU[part]
        for (let axis = 0, at = 36 * slot + 12 * byV[part]; axis < 3; axis++, at++) {
          const offset =
            local[from] * motions[at] + local[from + 1] * motions[at + 3] + local[from + 2] * motions[at + 6]
          out[3 * part + axis] = from ? offset : motions[at + 9] + offset
        }
      }
    },
  }
}

/** The rigid frames along the path. They start level, whatever they keep to afterwards. */
function framesOf(
  path: Rail,
  { frame, up = [0, 0, 1], twist = 0 }: Sweep,
  task: Task,
): { frames: Motion; isInverted?: boolean } {
  const minimal = rotationMinimisingFrame(path, levelSide(tangentAt(path, path.start), up))
  if (!frame && !twist) return { frames: minimal }
  const length = path.end - path.start
  if (frame === 'fixed') refuseClimb(path, up)
  const fitted = frame && rollToward(path, minimal, frame === 'fixed' ? acrossAxis(up) : towardNormal(path))
  const start = new Float64Array(3)
  fitted?.roll(path.start, start)
  if (fitted && fitted.miss > MOST_MISS) {
    const place = placeText(
      pointAt(path, fitted.place),
      distance(pointAt(path, path.start), pointAt(path, path.start + length / 3)),
    )
    const remedy =
      frame === 'fixed' ? 'Round the corner there' : 'Fit the path with a spline first, or use --frame fixed'
    task.warn(
      `The ${frame === 'fixed' ? 'fixed' : 'Frenet'} frame jumps near ${place}, so it was smoothed by ${toDigits((180 * fitted.miss) / Math.PI, 2)}°. ${remedy}.`,
    )
  }
  const frames = rolledMotion(minimal, (t, out) => {
    if (fitted) fitted.roll(t, out)
    else out.fill(0)
    out[0] += (twist * (t - path.start)) / length - start[0]
    out[1] += twist / length
  })
  return { frames, isInverted: fitted?.isInverted }
}

function refuseClimb(path: Rail, up: Vector): void {
  const spans = gentleSpans(path)
  const leanAt = (t: number): number => norm(cross(tangentAt(path, t), up))
  for (let at = 1; at < spans.length; at++) {
    if (Math.min(leanAt(spans[at - 1]), leanAt(spans[at])) > 0.35) continue
    const { x, value } = findMinimum(leanAt, spans[at - 1], spans[at], 20)
    if (value > 0.01) continue
    const place = pointAt(path, x).map((each) => toDigits(each, 4))
    throw new Refusal(
      `The path runs along the fixed axis near (${place.join(', ')}). Give another with --up, or use --frame minimal.`,
    )
  }
}

/** The motion on [0, 1] with its arms scaled evenly from 1 to `scale`. */
function tapered(motion: Motion, scale: number): Motion {
  return (t, out) => {
    motion(t, out)
    const size = 1 - t + scale * t
    for (let at = 0; at < 9; at++) {
      out[24 + at] = size * out[24 + at] + 2 * (scale - 1) * out[12 + at]
      out[12 + at] = size * out[12 + at] + (scale - 1) * out[at]
      out[at] *= size
    }
  }
}

/** The path's breaks, with more wherever the profile would turn by over an eighth of a turn between two. */
function twistedBreaks({ breaks }: Rail, twist: number): number[] {
  return Array.from(breaks).flatMap((to, at) => {
    const width = to - (breaks[at - 1] ?? to)
    const count = Math.max(1, Math.ceil((4 * width * Math.abs(twist)) / Math.PI))
    return Array.from({ length: count }, (_, k) => to - (width * (count - 1 - k)) / count)
  })
}

function refuseReversals(path: Rail): void {
  for (const t of path.corners) {
    if (dot(tangentAt(path, t === path.start ? path.end : t, -1), tangentAt(path, t, 1)) > SHARPEST_CORNER) continue
    const place = pointAt(path, t).map((value) => toDigits(value, 6))
    throw new Refusal(`The path doubles back at (${place.join(', ')}). Split it there, and sweep each part.`)
  }
}

/** The motion with each leg sheared, by an amount that runs evenly from the mitre at its start to that at its end. */
function mitred(path: Rail, motion: Motion): Motion {
  const legs = [path.start, ...creasesOf(path), path.end]
  const hasCornerSeam = path.closed && path.corners[0] === path.start
  /** At one end of a leg, what the mitre adds to each local axis, in the frame's coordinates. */
  const mitre = (leg: number, end: 0 | 1): Vector[] => {
    const t = legs[leg + end]
    const isEnd = t === path.start || t === path.end
    const { axes } = frameAt(motion, justInside(t, [legs[leg], legs[leg + 1]]))
    const next = !isEnd
      ? tangentAt(path, t, end ? 1 : -1)
      : hasCornerSeam
        ? tangentAt(path, end ? path.start : path.end)
        : axes[2]
    const [x, y, z] = axes.map((axis) => dot(axis, next))
    return [
      [0, 0, -x / (1 + z)],
      [0, 0, -y / (1 + z)],
      [x / 2, y / 2, (z - 1) / 2],
    ]
  }
  const mitres = legs.slice(1).map((_, leg) => [mitre(leg, 0), mitre(leg, 1)])
  const rigid = new Float64Array(36)
  return (v, out) => {
    motion(v, rigid)
    out.set(rigid)
    const leg = spanIndex(legs, v)
    const [from, to] = mitres[leg]
    for (let arm = 0; arm < 3; arm++) {
      for (let part = 0; part < 3; part++) {
        const rate = (to[arm][part] - from[arm][part]) / (legs[leg + 1] - legs[leg])
        const share = from[arm][part] + rate * (v - legs[leg])
        for (let axis = 0, at = 3 * part; axis < 3; axis++, at++) {
          out[3 * arm + axis] += share * rigid[at]
          out[12 + 3 * arm + axis] += share * rigid[12 + at] + rate * rigid[at]
          out[24 + 3 * arm + axis] += share * rigid[24 + at] + 2 * rate * rigid[12 + at]
        }
      }
    }
  }
}
