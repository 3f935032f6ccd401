/** What one edge or quadrilateral is to lie on. */
import { tangentAt, type Curve } from '../geometry/curve.ts'
import { normalAt } from '../geometry/surface.ts'
import { add, addScaled, cross, distance, dot, normalize, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { curveLocator } from '../measure/curve-distance.ts'
import { findFoot, Foot } from '../measure/surface-foot.ts'
import type { PartFace } from './part.ts'

export interface Projection {
  point: Vector
  /** A face's unit normal there, or a curve's unit tangent. */
  direction: Vector
  /** The parameters on a face. */
  u?: number
  v?: number
}

export interface Target {
  isCurve: boolean
  /**
   * The nearest point. From `near`, the projection of a neighbouring point, the search is local and quick. A rough one
   * may miss sideways by about the distance, which changes the offset along the normal only at second order.
   */
  project(point: Vector, near?: Projection, isRough?: boolean): Projection
  /** If it is one stretch of a curve: the point at a share of its length, from the edge's first vertex. */
  along?(share: number): Vector
}

export function curveTarget(curve: Curve): Target {
  const locator = curveLocator(curve)
  return {
    isCurve: true,
    project(query) {
      const { t, point } = locator.nearest(query)
      return { point, direction: tangentAt(curve, t) }
    },
  }
}

export function planeTarget(origin: Vector, normal: Vector): Target {
  return {
    isCurve: false,
    project: (point) => ({ point: addScaled(point, normal, -dot(subtract(point, origin), normal)), direction: normal }),
  }
}

const foot = new Foot()

/** `slip` is how far a point may lie beside the normal at its foot before the search counts as stuck at a pole. */
export function faceTarget(face: PartFace, slip: number): Target {
  const { surface } = face
  const { jet } = foot
  const from = (point: Vector, u: number, v: number, isRough = false): Projection => {
    findFoot(surface, point, u, v, surface.range, foot, isRough ? 0.1 : 1e-14)
    const area = cross([jet[3], jet[4], jet[5]], [jet[6], jet[7], jet[8]])
    const direction = dot(area, area) > 0 ? normalize(area) : normalAt(surface, foot.u, foot.v)
    return { point: vectorAt(jet, 0), direction, u: foot.u, v: foot.v }
  }
  const isStuck = (query: Vector, { point, direction }: Projection): boolean => {
    const offset = subtract(query, point)
    return dot(offset, offset) - 2 * dot(offset, direction) ** 2 > slip * slip
  }
  const overSeam = (t: number, direction: 0 | 1): number => {
    const start = surface.range[direction][0]
    const end = surface.range[direction][1]
    const margin = surface.closed[direction] ? 1e-9 * (end - start) : -1
    return t - start <= margin ? end : end - t <= margin ? start : t
  }
  return {
    isCurve: false,
    project(query, near, isRough) {
      if (near?.u !== undefined && near.v !== undefined) {
        let found = from(query, near.u, near.v, isRough)
        const u = overSeam(foot.u, 0)
        const v = overSeam(foot.v, 1)
        if (u !== foot.u || v !== foot.v) found = nearerOf(query, found, from(query, u, v))
        if (!isStuck(query, found)) return found
        return nearerOf(query, found, this.project(query))
      }
      const { u, v } = face.nearest(query)
      return from(query, u, v)
    },
  }
}

const nearerOf = (query: Vector, a: Projection, b: Projection): Projection =>
  distance(query, b.point) < distance(query, a.point) ? b : a

/** For a piece that runs from one curve or face on to another. */
export function nearestTarget(targets: Target[]): Target {
  return {
    isCurve: targets[0].isCurve,
    project: (query) => targets.map((target) => target.project(query)).reduce((a, b) => nearerOf(query, a, b)),
  }
}

/** The line where two faces cross, by Newton's method on their tangent planes. */
export function crossingTarget(first: Target, second: Target): Target {
  return {
    isCurve: true,
    project(query) {
      let [a, b] = [first.project(query), second.project(query)]
      for (let step = 0; step < 5; step++) {
        const cosine = dot(a.direction, b.direction)
        if (1 - cosine ** 2 < 1e-6) break
        const [toA, toB] = [a, b].map((each) => dot(subtract(each.point, query), each.direction) / (1 - cosine ** 2))
        const point = addScaled(addScaled(query, a.direction, toA - cosine * toB), b.direction, toB - cosine * toA)
        ;[a, b] = [first.project(point, a), second.project(point, b)]
      }
      return { point: a.point, direction: normalize(cross(a.direction, b.direction)) }
    },
  }
}

/** The projections of the samples of one piece, each found from where it was before, or at first from the middle's. */
export class Feet {
  private readonly last: Projection[] = []

  constructor(
    private readonly target: Target,
    private readonly origin: Vector,
  ) {}

  get isCurve(): boolean {
    return this.target.isCurve
  }

  /** The samples are relative to the origin. */
  projections(samples: Float64Array, isRough = false): Projection[] {
    const { target, last, origin } = this
    const count = samples.length / 3
    const sampleAt = (index: number): Vector => add(origin, vectorAt(samples, index))
    const mean: Vector = [...origin]
    for (let at = 0; last.length === 0 && at < samples.length; at++) mean[at % 3] += samples[at] / count
    const middle = last[0] ?? target.project(mean)
    for (let index = 0; index < count; index++)
      last[index] = target.project(sampleAt(index), last[index] ?? middle, isRough)
    return last
  }

  /** The part of each sample's offset that is normal to the target, and the target's direction there. */
  of(samples: Float64Array): { offsets: Float64Array; directions: Float64Array } {
    const [offsets, all] = [new Float64Array(samples.length), new Float64Array(samples.length)]
    this.projections(samples, true).forEach(({ point, direction }, index) => {
      let along = 0
      for (let axis = 0, at = 3 * index; axis < 3; axis++, at++) {
        offsets[at] = samples[at] - (point[axis] - this.origin[axis])
        along += offsets[at] * (all[at] = direction[axis])
      }
      for (let at = 3 * index; at < 3 * index + 3; at++) {
        offsets[at] = this.target.isCurve ? offsets[at] - along * all[at] : along * all[at]
      }
    })
    return { offsets, directions: all }
  }
}
