import { formulaCurve } from '../formula/formula-curve.ts'
import { bezierPathCurve } from '../geometry/bezier-path.ts'
import { bsplineCurve } from '../geometry/bspline.ts'
import type { Curve } from '../geometry/curve.ts'
import type { CurveShape, ShapeOf } from '../geometry/shapes.ts'
import { spectralCurve } from '../geometry/spectral-curve.ts'
import { limitCurve } from '../subdivision/limit-curve.ts'
import { silentTask, type Task } from '../task/task.ts'

const makers: { [T in CurveShape['type']]: (shape: ShapeOf<T>, task: Task) => Curve } = {
  samples: limitCurve,
  'bezier-path': bezierPathCurve,
  bspline: bsplineCurve,
  'spectral-curve': spectralCurve,
  'formula-curve': formulaCurve,
}

const known = new WeakMap<CurveShape, { curve: Curve; warnings: string[] }>()

/** The Curve of any curve shape. It is built once, and what building it had to say is repeated to every `task`. */
export function curveOf(shape: CurveShape, task: Task = silentTask): Curve {
  let entry = known.get(shape)
  if (!entry) {
    const warnings: string[] = []
    const make = makers[shape.type] as (shape: CurveShape, task: Task) => Curve
    entry = { curve: make(shape, { ...silentTask, warn: (message) => warnings.push(message) }), warnings }
    known.set(shape, entry)
  }
  for (const warning of entry.warnings) task.warn(warning)
  return entry.curve
}
