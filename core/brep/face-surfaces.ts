import { mapInPlace, type Affine } from '../geometry/affine.ts'
import { bsplineSurface } from '../geometry/bspline-surface.ts'
import type { Curve } from '../geometry/curve.ts'
import { axesOf, originOf, type EdgeCurve, type FaceSurface } from '../geometry/solid.ts'
import { directions, normalAt, type Interval, type Region, type Surface } from '../geometry/surface.ts'
import { cross, dot, scale, type Vector } from '../geometry/vector.ts'
import { edgeCurve, eighthsOf, segment } from './edge-curves.ts'

export type Turned = Extract<FaceSurface, { type: 'cone' | 'torus' | 'revolution' }>
type Evaluator = Pick<Surface, 'evaluate' | 'breaks' | 'creases' | 'joints'>

/** The curve that turns about z, in the surface's own frame, over a range of v. */
export function profileOf(surface: Turned, range: Interval): EdgeCurve {
  if (surface.type === 'revolution')
    return surface.profile.type === 'conic' ? { ...surface.profile, range } : surface.profile
  if (surface.type === 'torus') {
    const { major, minor } = surface
    return { type: 'conic', centre: [major, 0, 0], x: [minor, 0, 0], y: [0, 0, minor], range }
  }
  const at = (v: number): Vector => [surface.radius + v * Math.sin(surface.angle), 0, v * Math.cos(surface.angle)]
  return segment(at(range[0]), at(range[1]), range)
}

/** The inverse of a frame. */
export function inverseOf(frame: Readonly<Affine>): Affine {
  const [x, y, z] = axesOf(frame)
  const volume = dot(x, cross(y, z))
  return [cross(y, z), cross(z, x), cross(x, y)].flatMap((normal) => {
    const row = scale(normal, 1 / volume)
    return [...row, -dot(row, originOf(frame))]
  })
}

const inner = (curve: Curve): number[] => Array.from(curve.breaks).slice(1, -1)
const jointsOf = (shape: EdgeCurve, curve: Curve): number[] => (shape.type === 'conic' ? [] : inner(curve))

function turned(surface: Turned, region: Region): Evaluator {
  const shape = profileOf(surface, region[1])
  const profile = edgeCurve(shape)
  const jet = new Float64Array(9)
  return {
    breaks: [eighthsOf(region[0]), profile.breaks],
    creases: [[], profile.corners],
    joints: [[], jointsOf(shape, profile)],
    evaluate(u, v, out) {
      profile.evaluate(v, jet)
      const cos = Math.cos(u)
      const sin = Math.sin(u)
      for (let order = 0; order < 3; order++) {
        const x = cos * jet[3 * order] - sin * jet[3 * order + 1]
        const y = sin * jet[3 * order] + cos * jet[3 * order + 1]
        const at = order === 2 ? 15 : 6 * order
        out[at] = x
        out[at + 1] = y
        out[at + 2] = jet[3 * order + 2]
      }
      out[3] = -out[1]
      out[4] = out[0]
      out[9] = -out[0]
      out[10] = -out[1]
      out[12] = -out[7]
      out[13] = out[6]
      out[5] = out[11] = out[14] = 0
      mapInPlace(surface.frame, out, 1)
    },
  }
}

function extruded(shape: EdgeCurve, direction: Vector, region: Region): Evaluator {
  const profile = edgeCurve(shape.type === 'conic' ? { ...shape, range: region[0] } : shape)
  const jet = new Float64Array(9)
  return {
    breaks: [profile.breaks, region[1]],
    creases: [profile.corners, []],
    joints: [jointsOf(shape, profile), []],
    evaluate(u, v, out) {
      profile.evaluate(u, jet)
      for (let axis = 0; axis < 3; axis++) {
        out[axis] = jet[axis] + v * direction[axis]
        out[3 + axis] = jet[3 + axis]
        out[6 + axis] = direction[axis]
        out[9 + axis] = jet[6 + axis]
        out[12 + axis] = out[15 + axis] = 0
      }
    },
  }
}

function planar(frame: Affine, region: Region): Evaluator {
  return {
    breaks: region,
    creases: [[], []],
    evaluate(u, v, out) {
      for (let axis = 0; axis < 3; axis++) {
        out[3 + axis] = frame[4 * axis]
        out[6 + axis] = frame[4 * axis + 1]
        out[axis] = frame[4 * axis + 3] + u * out[3 + axis] + v * out[6 + axis]
      }
      out.fill(0, 9, 18)
    },
  }
}

/** First derivatives are exact, by Weingarten's equations. Second ones need the basis's third, and are differences. */
function offset(
  { basis: shape, distance, frame }: Extract<FaceSurface, { type: 'offset' }>,
  region: Region,
): Evaluator {
  const basis = surfaceOver(shape, region)
  const firstOrder = (u: number, v: number, out: Float64Array): void => {
    const normal = normalAt(basis, u, v)
    basis.evaluate(u, v, out)
    const [fu, fv] = [out.slice(3, 6), out.slice(6, 9)]
    const [e, f, g] = [dot(fu, fu), dot(fu, fv), dot(fv, fv)]
    const [l, m, n] = [9, 12, 15].map((at) => dot(out.subarray(at), normal))
    const factor = e * g - f * f > 1e-14 * (e + g) ** 2 ? distance / (e * g - f * f) : 0
    for (let axis = 0; axis < 3; axis++) {
      out[axis] += distance * normal[axis]
      out[3 + axis] += factor * ((m * f - l * g) * fu[axis] + (l * f - m * e) * fv[axis])
      out[6 + axis] += factor * ((n * f - m * g) * fu[axis] + (m * f - n * e) * fv[axis])
    }
  }
  const near = new Float64Array(18)
  return {
    breaks: basis.breaks,
    creases: basis.creases,
    joints: basis.joints,
    evaluate(u, v, out) {
      firstOrder(u, v, out)
      const [du, dv] = [u, v].map(
        (t, way) => (2 * t > region[way][0] + region[way][1] ? -1e-7 : 1e-7) * (region[way][1] - region[way][0]),
      )
      firstOrder(u + du, v, near)
      for (let at = 3; at < 9; at++) out[6 + at] = (near[at] - out[at]) / du
      firstOrder(u, v + dv, near)
      for (let at = 6; at < 9; at++) out[9 + at] = (near[at] - out[at]) / dv
      mapInPlace(frame, out, 1)
    },
  }
}

function evaluatorOf(surface: FaceSurface, region: Region): Evaluator {
  if (surface.type === 'plane') return planar(surface.frame, region)
  if (surface.type === 'extrusion') return extruded(surface.profile, surface.direction, region)
  if (surface.type === 'offset') return offset(surface, region)
  return surface.type === 'bspline-surface' ? bsplineSurface(surface) : turned(surface, region)
}

/** A rectangle of a face's surface, with its own parameters. Its jets hold exactly 18 numbers. */
export function surfaceOver(shape: FaceSurface, range: Region, closed: [boolean, boolean] = [false, false]): Surface {
  const whole = evaluatorOf(shape, range)
  const within = (lists: readonly [ArrayLike<number>, ArrayLike<number>]): [number[], number[]] => {
    const [us, vs] = directions.map((way) => {
      const [from, to] = range[way]
      const margin = 1e-9 * (to - from)
      return Array.from(lists[way]).filter((t) => t > from + margin && t < to - margin)
    })
    return [us, vs]
  }
  const [us, vs] = within(whole.breaks).map((inside, way) => [range[way][0], ...inside, range[way][1]])
  const joints = within(whole.joints ?? whole.creases)
  return { range, closed, breaks: [us, vs], creases: within(whole.creases), joints, evaluate: whole.evaluate }
}
