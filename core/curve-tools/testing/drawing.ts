import { polyline } from '../../geometry/bspline.ts'
import { conicArc } from '../../geometry/conic.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { CurveShape, Shape } from '../../geometry/shapes.ts'
import type { Vector } from '../../geometry/vector.ts'
import { curveLength } from '../../measure/curve-size.ts'
import { enclosedArea } from '../../measure/plane.ts'
import type { Values } from '../../operations/parameters.ts'
import { operationNamed } from '../../operations/table.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { runPlan } from '../../task/plan.ts'
import { silentTask } from '../../task/task.ts'
import { stretchesOf } from '../stretches.ts'

const flat = (xy: number[]) => Float64Array.from(xy.flatMap((value, at) => (at % 2 ? [value, 0] : [value])))
export const path = (...xy: number[]) => polyline(flat(xy), false)
export const ring = (...xy: number[]) => polyline(flat(xy), true)
export const arc = (x: number, y: number, r: number, start = 0, sweep = 360) =>
  conicArc([x, y, 0], [r, 0, 0], [0, r, 0], start, sweep)
export const formula = (text: string, from: number, to: number): CurveShape => ({
  type: 'formula-curve',
  formula: text,
  range: [from, to],
})

export function run(id: string, shapes: Shape[], values: Values = {}) {
  const warnings: string[] = []
  const inputs = shapes.map((shape, at) => ({ name: `Curve ${at + 1}`, shape }))
  const { objects } = runPlan(
    operationNamed(id).plan(inputs, values, { ...silentTask, warn: (text) => warnings.push(text) }),
  )
  return { objects, warnings, shapes: objects.map(({ shape }) => shape as CurveShape) }
}

export const lengthOf = (shape: CurveShape) => curveLength(curveOf(shape))
export const areaOf = (shape: CurveShape) => enclosedArea(curveOf(shape))
export const endsOf = (shape: CurveShape) =>
  [curveOf(shape).start, curveOf(shape).end].map((t) => pointAt(curveOf(shape), t))
/** A letter for each stretch: L for a line, A for an arc, and F for a free one. */
export const formsOf = (shape: CurveShape) =>
  stretchesOf(shape)
    .map(({ straight, circle }) => (straight ? 'L' : circle ? 'A' : 'F'))
    .join('')

/** A few points in each span. */
export function pointsOn(shape: CurveShape, each = 7): Vector[] {
  const curve = curveOf(shape)
  const breaks = Array.from(curve.breaks)
  return breaks
    .slice(1)
    .flatMap((to, at) =>
      Array.from({ length: each }, (_, step) => pointAt(curve, breaks[at] + ((to - breaks[at]) * step) / each)),
    )
}
