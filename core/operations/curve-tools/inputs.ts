/** What the curve tools share in reading their inputs. */
import { crossingsOf } from '../../curve-tools/crossings.ts'
import { piercingsOf, type Sheet } from '../../curve-tools/piercings.ts'
import { withoutRepeats } from '../../curve-tools/stretches.ts'
import { asBSpline } from '../../formats/approximate.ts'
import { diagonalOf, roundingLevel, unionOfBounds } from '../../geometry/bounds.ts'
import type { Curve } from '../../geometry/curve.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { isCurve, type BSpline, type CurveShape, type ShapeKind } from '../../geometry/shapes.ts'
import { clamped } from '../../geometry/to-bspline.ts'
import { normalize, type Vector } from '../../geometry/vector.ts'
import { curveLocator } from '../../measure/curve-distance.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { boundsOf, locatorOf } from '../../sources/distance.ts'
import { toDigits } from '../../task/brief.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { withShape } from '../edit/derived.ts'
import type { Schema } from '../parameters.ts'

export type CurveObject = GeometryObject<CurveShape>

/** Curves, and what can cut, bound or receive them. */
export const curvesAndSheets: ShapeKind[] = ['curve', 'surface', 'mesh', 'solid']

export const lengthParameter = { type: 'number', positive: true, unit: 'length' } as const

export const sharedParameters = {
  gap: {
    ...lengthParameter,
    label: 'Gap',
    help: "Things that come this near count as meeting. The default is 1e-7 of the input's size.",
  },
  changedOnly: {
    type: 'boolean',
    label: 'Changed only',
    help: 'Leave the curves that did not change out of the result.',
    default: false,
  },
} as const satisfies Schema

export interface Scene {
  objects: CurveObject[]
  curves: Curve[]
  others: GeometryObject[]
  sheets: Sheet[]
  size: number
  gap: number
}

export function sceneOf(inputs: GeometryObject[], gap: number | undefined, task: Task): Scene {
  const objects = inputs.filter((object): object is CurveObject => isCurve(object.shape))
  if (objects.length === 0) throw new Refusal('The input has no curve. Add one.')
  const others = inputs.filter(({ shape }) => !isCurve(shape))
  const curves = objects.map(({ shape }) => curveOf(shape, task))
  const bounds = unionOfBounds(inputs.map(({ shape }) => boundsOf(shape)))
  const size = diagonalOf(bounds)
  if (gap !== undefined && gap > size / 100)
    throw new UsageError(
      `Gap must be at most ${toDigits(size / 100, 2)}, a hundredth of the input's size; it is ${gap}.`,
    )
  const sheets = others.map(({ shape }) => {
    let locate: Sheet['locate'] | undefined
    return { locate: (point: Vector) => (locate ??= locatorOf([shape]))(point), size: diagonalOf(boundsOf(shape)) }
  })
  return { objects, curves, others, sheets, size, gap: Math.max(gap ?? 1e-7 * size, 16 * roundingLevel(bounds)) }
}

/** For each of the chosen curves, the parameters at which it meets anything in the scene, itself included. */
export function cutsIn({ curves, sheets, gap }: Scene, chosen: Set<number>): number[][] {
  const cuts = curves.map((curve, at) =>
    chosen.has(at) ? sheets.flatMap((sheet) => piercingsOf(curve, sheet, gap).map(({ s }) => s)) : [],
  )
  for (const { a, b, s, t } of crossingsOf(curves, gap, (first, second) => chosen.has(first) || chosen.has(second))) {
    cuts[a].push(s)
    cuts[b].push(t)
  }
  return cuts
}

/** The curve that is nearest to a point, and the parameter there. Of curves that are as near, the first. */
export function nearestCurve(
  { curves, gap }: Pick<Scene, 'curves' | 'gap'>,
  point: Vector,
): { index: number; t: number } {
  const feet = curves.map((curve, index) => ({ index, ...curveLocator(curve).nearest(point) }))
  return feet.reduce((best, foot) => (foot.distance < best.distance - gap ? foot : best))
}

export const placeText = (point: Vector, size: number): string =>
  `(${point.map((value) => (Math.abs(value) < 1e-9 * size ? 0 : toDigits(value, 9))).join(', ')})`

export function unitOf(direction: Vector, label: string): Vector {
  const largest = Math.max(...direction.map(Math.abs))
  if (largest === 0) throw new UsageError(`${label} must not be 0, 0, 0. Give a direction, such as 0, 0, 1.`)
  return normalize(direction.map((part) => part / largest))
}

/** An object as a clamped spline, and a way back to an object that reports what that form cost, if it was not exact. */
export function splineForm(
  object: CurveObject,
  task: Task,
  tolerance?: number,
): { spline: BSpline; objectOf(shape: BSpline): GeometryObject } {
  const { spline, deviation } = asBSpline(object.shape, { tolerance }, task)
  return {
    spline: withoutRepeats(clamped(spline)),
    objectOf: (shape) => ({ ...withShape(object, shape), ...(deviation > 0 && { figures: { deviation, tolerance } }) }),
  }
}

/** Runs some work on each object. Those that it refuses are named in a warning, or if all are, in a refusal. */
export function eachOrNone<Input extends GeometryObject>(
  objects: Input[],
  task: Task,
  work: (object: Input) => GeometryObject[],
): GeometryObject[] {
  const failures: string[] = []
  const results = objects.flatMap((object, index) => {
    task.progress(index / objects.length)
    try {
      return work(object)
    } catch (error) {
      if (!(error instanceof Refusal) || error instanceof UsageError) throw error
      failures.push(`${object.name}: ${error.message}`)
      return []
    }
  })
  if (failures.length === objects.length) throw new Refusal(failures[0])
  if (failures.length > 0) task.warn(`${failures.length} of the ${objects.length} curves gave nothing. ${failures[0]}`)
  return results
}

/** A name for each of `count` things made from one. */
export const numbered = (name: string, index: number, count: number): string =>
  count > 1 ? `${name} ${index + 1}` : name
