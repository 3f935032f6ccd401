/** The option that makes solids of extrusions, revolutions, sweeps and lofts. */
import { inverseOf } from '../../brep/face-surfaces.ts'
import { partName } from '../../formats/messages.ts'
import { compose, frame } from '../../geometry/affine.ts'
import { boundsOfPoints, centreOf, diagonalOf } from '../../geometry/bounds.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { isCurve, type BuiltSurface, type CurveShape, type Shape } from '../../geometry/shapes.ts'
import { surfacePoint } from '../../geometry/surface.ts'
import { transformShape } from '../../geometry/transform.ts'
import { cross, distance, dot, norm, normalize, subtract, type Vector } from '../../geometry/vector.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { bestPlane, enclosedArea, FLATNESS } from '../../measure/plane.ts'
import { capWalls } from '../../solid/cap.ts'
import { needKernel } from '../../solid/kernel.ts'
import { railOf } from '../../sources/built/rail.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { withModules } from '../../task/on-demand.ts'
import type { Plan } from '../../task/plan.ts'
import { partOf, type Task } from '../../task/task.ts'
import { heritageOf } from '../edit/derived.ts'
import { joinOperation } from '../edit/join.ts'
import type { Operation, Outcome } from '../operation.ts'
import { resolveValues, type Schema, type Values } from '../parameters.ts'

type Curve = GeometryObject<CurveShape>
type Walls = (operation: Operation, curves: Curve[], values: Values, task: Task<Shape>) => Plan<GeometryObject[]>

const parameters = {
  cap: {
    type: 'boolean',
    label: 'Cap',
    help: 'Close the ends, and make a solid. An outline within another is a hole.',
    default: false,
  },
  tolerance: {
    type: 'number',
    label: 'Tolerance',
    help: "With Cap: how far a face that has no exact form may stray. The default is 1e-5 of the surface's size.",
    positive: true,
    unit: 'length',
    when: ({ cap }) => cap === true,
  },
} as const satisfies Schema

const boxOf = ({ shape }: Curve): ReturnType<typeof curveBounds> => curveBounds(curveOf(shape))

/** Drawings hold an outline as its separate lines and arcs. */
function* outlinesOf(curves: Curve[], task: Task<Shape>): Plan<Curve[]> {
  if (curves.filter(({ shape }) => !curveOf(shape).closed).length < 2) return curves
  return (yield* joinOperation.plan(curves, {}, partOf(task, 0, 0))).objects as Curve[]
}

const eachOutline: Walls = function* (operation, curves, values, task) {
  const outlines = yield* outlinesOf(curves, task)
  const normals = outlines.map(({ shape }) => bestPlane(curveOf(shape)).normal)
  // A hole must go the same way as the outline round it.
  const isShared =
    operation.id === 'extrude' &&
    !values.direction &&
    normals.every((normal) => Math.abs(dot(normal, normals[0])) > 1 - 1e-9)
  return (yield* operation.plan(outlines, isShared ? { ...values, direction: normals[0] } : values, task)).objects
}

/** The map that took a sweep's profile to the start of its path. */
function placementOf(wall: BuiltSurface): number[] {
  const [profile, surface] = [railOf(wall.curves[0]), surfaceOf(wall)]
  const sign = surface.range[0][0] === profile.start && surface.range[0][1] === profile.end ? 1 : -1
  const stops = Array.from({ length: 16 }, (_, at) => profile.start + ((profile.end - profile.start) * at) / 16)
  const offset = (t: number): Vector => subtract(pointAt(profile, t), pointAt(profile, stops[0]))
  const best = (score: (t: number) => number): number => stops.reduce((a, b) => (score(b) > score(a) ? b : a))
  const second = best((t) => norm(offset(t)))
  const corners = [stops[0], second, best((t) => norm(cross(offset(t), offset(second))))]
  const frameOn = ([a, b, c]: Vector[]): number[] =>
    frame(subtract(b, a), subtract(c, a), normalize(cross(subtract(b, a), subtract(c, a))), a)
  const placed = frameOn(corners.map((t) => surfacePoint(surface, sign * t, surface.range[1][0])))
  return compose(placed, inverseOf(frameOn(corners.map((t) => pointAt(profile, t)))))
}

/** The largest outline finds its place on the path, and the others keep theirs beside it. */
const sweptTogether: Walls = function* (operation, curves, values, task) {
  const path = curves[curves.length - 1]
  if (curves.length <= 2) return (yield* operation.plan(curves, values, task)).objects
  const [largest, ...others] = (yield* outlinesOf(curves.slice(0, -1), task)).toSorted(
    (a, b) => diagonalOf(boxOf(b)) - diagonalOf(boxOf(a)),
  )
  const walls = (yield* operation.plan([largest, path], values, task)).objects
  const placement = placementOf(walls[0].shape as BuiltSurface)
  for (const other of others) {
    const placed = { ...other, shape: transformShape(other.shape, placement) }
    walls.push(...(yield* operation.plan([placed, path], { ...values, profile: 'keep' }, task)).objects)
  }
  return walls
}

/** Where every section has the same number of closed outlines in its plane, those that correspond make a wall each. */
function strandsOf(curves: Curve[]): Curve[][] {
  const sections: { plane: ReturnType<typeof bestPlane>; outlines: Curve[] }[] = []
  for (const curve of curves) {
    if (enclosedArea(curveOf(curve.shape)) === undefined) return [curves]
    const [plane, slack] = [bestPlane(curveOf(curve.shape)), 10 * FLATNESS * diagonalOf(boxOf(curve))]
    const section = sections.find(
      ({ plane: { normal, origin } }) =>
        norm(cross(normal, plane.normal)) < 1e-4 && Math.abs(dot(normal, subtract(plane.origin, origin))) < slack,
    )
    if (section) section.outlines.push(curve)
    else sections.push({ plane, outlines: [curve] })
  }
  const count = sections[0].outlines.length
  if (count === 1 || sections.length === 1 || sections.some(({ outlines }) => outlines.length !== count))
    return [curves]
  // An outline is known by its place and its size within its section.
  const marked = sections.map(({ outlines }) => {
    const whole = boundsOfPoints(outlines.flatMap((outline) => boxOf(outline).flat()))
    return outlines.map((outline) => {
      const place = subtract(centreOf(boxOf(outline)), centreOf(whole)).map((value) => value / diagonalOf(whole))
      return { outline, place, size: diagonalOf(boxOf(outline)) / diagonalOf(whole) }
    })
  })
  return marked[0]
    .toSorted((a, b) => b.size - a.size)
    .map((first) => {
      let last = first
      return marked.map((left) => {
        const apart = ({ place, size }: typeof first): number =>
          distance(place, last.place) + Math.abs(size - last.size)
        last = left.sort((a, b) => apart(b) - apart(a)).pop() as typeof first
        return last.outline
      })
    })
}

const eachStrand: Walls = function* (operation, curves, values, task) {
  const walls: GeometryObject[] = []
  for (const strand of strandsOf(curves)) walls.push(...(yield* operation.plan(strand, values, task)).objects)
  return walls
}

const wallsOf: Record<string, Walls> = {
  extrude: eachOutline,
  revolve: eachOutline,
  sweep: sweptTogether,
  loft: eachStrand,
}
const NOUNS: Record<string, string> = { extrude: 'Extrusion', revolve: 'Revolution' }

/** An operation that builds surfaces from curves, with Cap among its parameters. Any other is returned as it is. */
export function withCap(operation: Operation): Operation {
  const { id, inputs, label } = operation
  if (!(id in wallsOf)) return operation
  return {
    ...operation,
    parameters: { ...operation.parameters, ...parameters },
    // A capped sweep takes a profile of several outlines.
    inputs: inputs && id === 'sweep' ? { ...inputs, max: undefined } : inputs,
    *plan(objects, { cap: asked, tolerance: allowed, ...values }, task): Plan<Outcome> {
      const { cap, tolerance } = resolveValues(parameters, { cap: asked, tolerance: allowed })
      if (!cap && tolerance !== undefined) task.warn('Without Cap the surface is exact, so the tolerance does nothing.')
      const curves = objects.filter((object): object is Curve => isCurve(object.shape))
      if (!cap || curves.length === 0) return yield* operation.plan(objects, values, task)
      yield* withModules(needKernel)
      const first = partOf(task, 0, 0.2)
      const walls =
        curves.length < objects.length && id === 'loft'
          ? (yield* operation.plan(objects, values, first)).objects
          : yield* wallsOf[id](operation, curves, values, first)
      if (curves.length < objects.length && id !== 'loft')
        task.warn(`${label} takes curves, so it left out ${objects.length - curves.length} other objects.`)
      const { solids, deviation } = capWalls(
        walls.map(({ shape }) => shape as BuiltSurface),
        tolerance,
        partOf(task, 0.2, 1) as Task,
      )
      const figures = deviation > 0 ? { figures: { deviation, ...(tolerance !== undefined && { tolerance }) } } : {}
      return {
        objects: solids.map((shape, at) => ({
          name: partName(NOUNS[id] ?? label, at, solids.length),
          shape,
          ...figures,
          ...heritageOf(curves[0]),
        })),
      }
    },
  }
}
