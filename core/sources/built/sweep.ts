import { pointAt, spanIndex, tangentAt } from '../../geometry/curve.ts'
import { justInside, type Surface } from '../../geometry/surface.ts'
import { dot, type Vector } from '../../geometry/vector.ts'
import { toDigits } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import { frameAt, rotationMinimisingFrame, type Motion } from './moving-frame.ts'
import { levelSide, seatOf } from './profile-placement.ts'
import { creasesOf, remembered, type Rail } from './rail.ts'

/** A path that turns more sharply than this at a corner, as a cosine, has no usable mitre. */
const SHARPEST_CORNER = Math.cos((175 * Math.PI) / 180)

/** How many places on the path keep their motion, so that a grid of points computes each frame once. */
const KEPT_MOTIONS = 1021

/**
 * u runs along the profile and v along the path. Each profile point keeps its coordinates in a rotation-minimising
 * frame. At a corner of the path the two legs are sheared to meet in a mitre.
 */
export function sweep(profile: Rail, path: Rail, choice?: 'keep' | 'carry'): Surface {
  refuseReversals(path)
  const frames = rotationMinimisingFrame(path, levelSide(tangentAt(path, path.start)))
  const seat = seatOf(profile, path, frames, choice)
  const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = seat.axes
  const profileAt = remembered(profile)
  const move = path.corners.length > 0 ? mitred(path, frames) : frames
  const keptAt = new Float64Array(KEPT_MOTIONS).fill(NaN)
  const motions: Float64Array[] = []
  const spread = 1e9 / (path.end - path.start)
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
    closed: [profile.closed, path.closed],
    creases: [creasesOf(profile), creasesOf(path)],
    joints: [profile.joints, path.joints],
    breaks: [profile.breaks, path.breaks],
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
      const slot = Math.abs(((v - path.start) * spread) | 0) % KEPT_MOTIONS
      const motion = (motions[slot] ??= new Float64Array(36))
      if (keptAt[slot] !== v) move((keptAt[slot] = v), motion)
      for (let part = 0; part < 6; part++) {
        const from = 3 * byU[part]
        for (let axis = 0, at = 12 * byV[part]; axis < 3; axis++, at++) {
          const offset = local[from] * motion[at] + local[from + 1] * motion[at + 3] + local[from + 2] * motion[at + 6]
          out[3 * part + axis] = from ? offset : motion[at + 9] + offset
        }
      }
    },
  }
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
