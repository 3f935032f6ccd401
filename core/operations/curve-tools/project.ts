import { meshCaster, solidCaster, surfaceCaster, type Caster } from '../../curve-tools/rays.ts'
import { shadowsOf, type Shadow } from '../../curve-tools/shadows.ts'
import { frame, mapPoints } from '../../geometry/affine.ts'
import { boundsOfPoints, diagonalOf, roundingLevel, unionOfBounds } from '../../geometry/bounds.ts'
import { bsplineCurve, endsMeet, polyline } from '../../geometry/bspline.ts'
import type { Figures, GeometryObject } from '../../geometry/object.ts'
import { isSurface, type BSpline, type Mesh, type Shape } from '../../geometry/shapes.ts'
import { addScaled, distance, dot, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { curveDeviation } from '../../measure/curve-distance.ts'
import { douglasPeucker } from '../../measure/douglas-peucker.ts'
import { fitSpline } from '../../reparametrization/spline/fit-spline.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { boundsOf, locatorOf } from '../../sources/distance.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { heritageOf } from '../edit/derived.ts'
import { defineOperation } from '../operation.ts'
import {
  curvesAndSheets,
  eachOrNone,
  lengthParameter,
  numbered,
  sceneOf,
  splineForm,
  unitOf,
  type CurveObject,
} from './inputs.ts'

const DEFAULT_TOLERANCE = 1e-5

/** A projection onto a plane is affine, so it maps a spline by its control points. */
function ontoPlane(
  object: CurveObject,
  origin: Vector,
  normal: Vector,
  direction: Vector,
  tolerance: number | undefined,
  task: Task,
): GeometryObject {
  const slope = dot(direction, normal)
  if (Math.abs(slope) < 1e-6) throw new UsageError('The direction lies in the plane. Give one that leads to it.')
  const flat = (vector: Vector): Vector => addScaled(vector, direction, -dot(vector, normal) / slope)
  const map = frame(flat([1, 0, 0]), flat([0, 1, 0]), flat([0, 0, 1]), subtract(origin, flat(origin)))
  const { spline, objectOf } = splineForm(object, task, tolerance && tolerance * Math.abs(slope))
  const image = { ...spline, controlPoints: mapPoints(map, spline.controlPoints) }
  const [before, after] = [spline, image].map(({ controlPoints }) => boundsOfPoints(controlPoints))
  if (diagonalOf(after) <= 1e-9 * diagonalOf(before) + 100 * roundingLevel(unionOfBounds([before, after])))
    throw new Refusal('Its image is a single point. Use another direction.')
  const { figures, ...result } = objectOf({ ...image, closed: endsMeet(image) })
  const deviation = (figures?.deviation ?? 0) / Math.abs(slope)
  return { ...result, name: `${object.name} projected`, figures: { deviation, ...(tolerance && { tolerance }) } }
}

function casterOnto(shapes: Shape[], onto: string, direction: Vector, gap: number): Caster {
  if (onto === 'closest') {
    const locate = locatorOf(shapes)
    return (point) => [locate(point).point]
  }
  const casters = shapes.map((shape) => {
    const size = diagonalOf(boundsOf(shape))
    if (isSurface(shape)) return surfaceCaster(surfaceOf(shape), size, direction, gap)
    return shape.type === 'solid' ? solidCaster(shape, size, direction, gap) : meshCaster(shape as Mesh, direction, gap)
  })
  const apart = Math.max(1e4 * gap, 1e-7 * diagonalOf(unionOfBounds(shapes.map(boundsOf))))
  return (point) => {
    const depth = (image: Vector): number => dot(subtract(image, point), direction)
    const images = casters.flatMap((cast) => cast(point)).sort((a, b) => depth(a) - depth(b))
    const distinct = images.filter((image, at) => at === 0 || distance(image, images[at - 1]) > apart)
    return onto === 'first' ? distinct.slice(0, 1) : distinct
  }
}

/** A polyline on a mesh, and a cubic spline on a surface. */
function curveAlong(
  { points, closed, sag }: Shadow,
  tolerance: number,
  isSmooth: boolean,
): { shape: BSpline; figures: Figures } {
  const dense = polyline(points, closed)
  const kept = douglasPeucker(dense.controlPoints, 0.7 * tolerance).flatMap((at) => vectorAt(dense.controlPoints, at))
  const isStraight = kept.length === 6 && !closed
  const shape =
    isSmooth && !isStraight
      ? fitSpline(bsplineCurve(dense), { tolerance: 0.85 * tolerance }).shape
      : polyline(Float64Array.from(closed ? kept.slice(0, -3) : kept), closed)
  return {
    shape,
    figures: { deviation: sag + curveDeviation(bsplineCurve(dense), bsplineCurve(shape)).distance, tolerance },
  }
}

const hasTarget = (_: unknown, kinds: string[]): boolean => kinds.some((kind) => kind !== 'curve')

export const projectOperation = defineOperation({
  id: 'project',
  label: 'Project',
  help: 'Project curves onto the surfaces, solids or meshes among the inputs, or without any onto a plane.',
  example: '--curve "cos(t), sin(t), 3" --range=0:2*pi --surface "u, v, u*v" --range=-2:2,-2:2 -o rim.step',
  inputs: { kinds: curvesAndSheets, min: 1, prompt: 'curves, and any surfaces, solids or meshes to project them onto' },
  parameters: {
    direction: {
      type: 'vector',
      label: 'Direction',
      help: 'The direction to project along. The default is at right angles to the plane, or down the z axis.',
      when: ({ onto }) => onto !== 'closest',
    },
    onto: {
      type: 'choice',
      label: 'Onto',
      help: 'Of a surface or mesh: all places along the direction, the first that faces it, or the closest point.',
      default: 'all',
      choices: [
        { value: 'all', label: 'Every side' },
        { value: 'first', label: 'The first side' },
        { value: 'closest', label: 'The closest point' },
      ],
      when: hasTarget,
    },
    origin: {
      type: 'vector',
      label: 'Origin',
      help: 'A point of the plane.',
      default: [0, 0, 0],
      unit: 'length',
      when: (values, kinds) => !hasTarget(values, kinds),
    },
    normal: {
      type: 'vector',
      label: 'Normal',
      help: 'The direction at right angles to the plane.',
      default: [0, 0, 1],
      when: (values, kinds) => !hasTarget(values, kinds),
    },
    tolerance: {
      ...lengthParameter,
      label: 'Tolerance',
      help: "How far the result may stray from the true image. The default is 1e-5 of each curve's size.",
    },
  },
  run(inputs, { direction, onto, origin, normal, tolerance }, task) {
    const { objects, others, size } = sceneOf(inputs, undefined, task)
    const along = unitOf(direction ?? (others.length > 0 ? [0, 0, -1] : normal), direction ? 'Direction' : 'Normal')
    if (others.length === 0)
      return {
        objects: eachOrNone(objects, task, (object) => [
          ontoPlane(object, origin, unitOf(normal, 'Normal'), along, tolerance, task),
        ]),
      }
    const shapes = others.map(({ shape }) => shape)
    const rounding = roundingLevel(unionOfBounds(inputs.map(({ shape }) => boundsOf(shape))))
    const extent = diagonalOf(unionOfBounds(shapes.map(boundsOf)))
    if (!(extent > 1e-9 * size))
      throw new Refusal('What is to be projected onto is too small beside the curves. Choose something else.')
    const cast = casterOnto(shapes, onto, along, 16 * rounding)
    const results = eachOrNone(objects, task, (object) => {
      const own = Math.min(extent, diagonalOf(boundsOf(object.shape)))
      if (!(own > 1e4 * rounding)) throw new Refusal('It has no length. Choose another curve.')
      const allowed = tolerance ?? Math.max(DEFAULT_TOLERANCE * own, 1e3 * rounding)
      const aim = Math.min(allowed, own / 100)
      const shadows = shadowsOf(curveOf(object.shape), cast, extent, aim / 5)
      if (shadows.length === 0)
        throw new Refusal('Its image misses the target, or is a single point. Use another direction.')
      return shadows.map((shadow, index) => {
        const { shape, figures } = curveAlong(
          shadow,
          aim,
          shapes.some(({ type }) => type !== 'mesh'),
        )
        const name = numbered(`${object.name} projected`, index, shadows.length)
        return { ...heritageOf(object), name, shape, figures: { ...figures, tolerance: allowed } }
      })
    })
    return { objects: results }
  },
})
