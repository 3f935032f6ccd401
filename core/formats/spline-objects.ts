import type { GeometryObject } from '../geometry/object.ts'
import { isCurve, isSurface, type BSpline, type BSplineSurface } from '../geometry/shapes.ts'
import { clamped } from '../geometry/to-bspline.ts'
import { splineFaces } from '../reparametrization/spline-surface/faces.ts'
import { partOf, type Task } from '../task/task.ts'
import { asBSpline, type Approximation } from './approximate.ts'
import { partName } from './messages.ts'

export type SplineObject = GeometryObject<BSpline | BSplineSurface> & { deviation: number }

/** The curves and surfaces among some objects as clamped B-splines. A surface is cut at its creases. */
export function splineObjectsOf(objects: GeometryObject[], approximation: Approximation, task: Task): SplineObject[] {
  return objects.flatMap((object, index): SplineObject[] => {
    const part = partOf(task, index / objects.length, (index + 1) / objects.length)
    part.progress(0)
    if (isCurve(object.shape)) {
      const { spline, deviation } = asBSpline(object.shape, approximation, part)
      return [{ ...object, shape: clamped(spline), deviation }]
    }
    if (!isSurface(object.shape)) return []
    const { faces, deviation } = splineFaces(object.shape, approximation, part)
    return faces.map((shape, at) => ({ ...object, name: partName(object.name, at, faces.length), shape, deviation }))
  })
}
