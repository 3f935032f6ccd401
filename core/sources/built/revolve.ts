import { pointAt } from '../../geometry/curve.ts'
import { across, type Surface } from '../../geometry/surface.ts'
import { norm, normalize, scale, subtract, type Vector } from '../../geometry/vector.ts'
import { creasesOf, remembered, type Rail } from './rail.ts'
import { retraced } from './rail-parameter.ts'

/** The profile less a side that lies on the axis, as an outline drawn for a solid has. That side would trace no area. */
function offAxis(profile: Rail, origin: Vector, axis: Vector): Rail {
  const limits = [profile.start, ...creasesOf(profile), profile.end]
  if (limits.length < 3) return profile
  const radii = limits
    .slice(1)
    .map((to, side) =>
      Math.max(
        ...[0, 0.3, 0.7, 1].map((share) =>
          norm(across(subtract(pointAt(profile, to - share * (to - limits[side])), origin), axis)),
        ),
      ),
    )
  const near =
    1e-9 * radii.reduce((a, b) => Math.max(a, b)) + 8 * Number.EPSILON * norm(pointAt(profile, profile.start))
  const isOff = (side: number): boolean => radii[profile.closed ? (side + radii.length) % radii.length : side] > near
  const [starts, ends] = [-1, 1].map((step) => [...radii.keys()].filter((side) => isOff(side) && !isOff(side + step)))
  if (starts.length !== 1 || radii.every((radius) => radius > near)) return profile
  const [from, to] = [limits[starts[0]], limits[ends[0] + 1]]
  return {
    ...retraced(profile, [
      { w: 0, s: from },
      { w: 1, s: to > from ? to : to + 1 },
    ]),
    closed: false,
  }
}

/** u is the angle turned, anticlockwise about `axis` if `angle` is positive, and v runs along the profile. */
export function revolution(whole: Rail, origin: Vector, axis: Vector, angle: number): Surface {
  const profile = offAxis(whole, origin, axis)
  const [ax, ay, az] = scale(normalize(axis), Math.sign(angle))
  const turn = Math.abs(angle)
  const spans = Math.ceil((8 * turn) / Math.PI)
  const profileAt = remembered(profile)
  /** Where the turned point, tangent and second derivative go in the jet, and where their derivatives by u go. */
  const targets = [
    [0, 3, 9],
    [6, 12, -1],
    [15, -1, -1],
  ]
  return {
    range: [
      [0, turn],
      [profile.start, profile.end],
    ],
    closed: [Math.abs(turn - 2 * Math.PI) < 1e-12, profile.closed],
    creases: [[], creasesOf(profile)],
    joints: [[], profile.joints],
    breaks: [Array.from({ length: spans + 1 }, (_, at) => turn * (at / spans)), profile.breaks],
    evaluate(u, v, out) {
      const jet = profileAt(v)
      const [cos, sin] = [Math.cos(u), Math.sin(u)]
      for (let order = 0; order < 3; order++) {
        const [value, first, second] = targets[order]
        const x = jet[3 * order] - (order ? 0 : origin[0])
        const y = jet[3 * order + 1] - (order ? 0 : origin[1])
        const z = jet[3 * order + 2] - (order ? 0 : origin[2])
        const height = x * ax + y * ay + z * az
        const radial = [x - height * ax, y - height * ay, z - height * az]
        const around = [ay * z - az * y, az * x - ax * z, ax * y - ay * x]
        for (let k = 0; k < 3; k++) {
          const turned = cos * radial[k] + sin * around[k]
          out[value + k] = jet[3 * order + k] + (turned - radial[k])
          if (first >= 0) out[first + k] = cos * around[k] - sin * radial[k]
          if (second >= 0) out[second + k] = -turned
        }
      }
    },
  }
}
