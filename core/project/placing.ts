/** Edits that move objects, and a placement as the position, rotation and scale that a user types. */
import { compose, determinantOf, identity, type Affine } from '../geometry/affine.ts'
import { rotation, translation } from '../geometry/transform.ts'
import { addScaled, dot, norm, scale, type Vector } from '../geometry/vector.ts'
import { carriageOf, carry } from './carrying.ts'
import { addFeature, featureWithId, updateObjects } from './edits.ts'
import { idAt } from './identity.ts'
import { exported, type Model, type ModelObject } from './model.ts'
import { columnOf, inverseOf } from './placement.ts'
import type { Project } from './project.ts'

/** First shear and scale, then turns about x, y and z in that order, then the move. */
export interface Pose {
  position: Vector
  /** In degrees. */
  rotation: Vector
  scale: Vector
  /** x per y, x per z and y per z. It comes of scaling a turned object along one axis. */
  shear: Vector
}

export function placementOf({ position, rotation: [x, y, z], scale: [a, b, c], shear }: Pose): Affine {
  const stretch = [a, a * shear[0], a * shear[1], 0, 0, b, b * shear[2], 0, 0, 0, c, 0]
  return [
    translation(position),
    rotation([0, 0, 1], z),
    rotation([0, 1, 0], y),
    rotation([1, 0, 0], x),
    stretch,
  ].reduce((outer, inner) => compose(outer, inner))
}

/** By Gram and Schmidt's orthogonalisation of the columns. A mirror image has a negative scale along y. */
export function poseOf(map: Readonly<Affine>): Pose {
  const [first, second, third] = [0, 1, 2].map((at) => columnOf(map, at))
  const a = norm(first)
  const x = scale(first, 1 / a)
  const across = addScaled(second, x, -dot(x, second))
  const b = norm(across) * Math.sign(determinantOf(map))
  const y = scale(across, 1 / b)
  const up = addScaled(addScaled(third, x, -dot(x, third)), y, -dot(y, third))
  const level = Math.hypot(x[0], x[1])
  const c = norm(up)
  // With x vertical the turns about x and z are one, and the one about x takes it.
  const angles =
    level > 1e-9
      ? [Math.atan2(y[2], up[2] / c), Math.atan2(-x[2], level), Math.atan2(x[1], x[0])]
      : [Math.atan2(-up[1] / c, y[1]), Math.atan2(-x[2], level), 0]
  return {
    position: columnOf(map, 3),
    rotation: scale(angles as Vector, 180 / Math.PI),
    scale: [a, b, c],
    shear: [dot(x, second) / a, dot(x, third) / a, dot(y, third) / b],
  }
}

export const placementIn = (
  project: Project,
  { feature, id }: Pick<ModelObject, 'feature' | 'id'>,
): Affine | undefined => featureWithId(project, feature)?.attributes?.[id]?.placement

/** Maps objects from where they stand, by changing their placements. What is built on them follows. */
export function moveObjects(project: Project, model: Model, objects: ModelObject[], map: Affine): Project {
  const { following, carried } = carriageOf(project, model, objects)
  const features = project.features.map((feature) => (carried.has(feature.id) ? carry(feature, model, map) : feature))
  const composed = new Map<Affine | undefined, Affine | undefined>()
  const leaders = objects.filter((object) => !following.has(object))
  const led = updateObjects({ ...project, features }, leaders, (object) => {
    const before = placementIn(project, object)
    if (!composed.has(before)) {
      const after = compose(map, before ?? identity)
      composed.set(before, after.every((value, at) => value === identity[at]) ? undefined : after)
    }
    return { placement: composed.get(before) }
  })
  // A follower's own placement P now acts on a shape that has moved by M, so it becomes M P M⁻¹.
  const apart = [...following].filter((object) => placementIn(project, object))
  return updateObjects(led, apart, (object) => ({
    placement: compose(compose(map, placementIn(project, object) ?? identity), inverseOf(map)),
  }))
}

/** Adds free copies of objects, mapped from where they stand, as the last feature. */
export function copyObjects(project: Project, objects: ModelObject[], map: Affine): Project {
  const name = `Copy of ${objects.length === 1 ? objects[0].name : `${objects.length} objects`}`
  const data = objects.map((object) => ({
    ...exported({ ...project, layers: [] }, object),
    ...(objects.length === 1 && { name }),
  }))
  const attributes = Object.fromEntries(data.map((_, index) => [idAt(data, index), { placement: map }]))
  return addFeature(project, { name, operation: 'data', data, attributes })
}
