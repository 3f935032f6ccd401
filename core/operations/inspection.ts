/** What `inspect` reports beyond an object's plain figures. */
import type { GeometryObject } from '../geometry/object.ts'
import {
  kindOf,
  type CurveShape,
  type Mesh,
  type Shape,
  type ShapeKind,
  type SurfaceShape,
} from '../geometry/shapes.ts'
import type { Interval } from '../geometry/surface.ts'
import { analyseCurve } from '../measure/curve-analysis.ts'
import { meshCurvatures } from '../mesh/curvature.ts'
import { bestPlane } from '../measure/plane.ts'
import { curvaturesAt } from '../measure/surface-curvature.ts'
import { sampleLines } from '../measure/surface-samples.ts'
import { compareShapes, type Comparison } from '../sources/comparison.ts'
import { curveOf } from '../sources/curve-of.ts'
import { directedDistance, locatorOf } from '../sources/distance.ts'
import { surfaceOf } from '../sources/surface-of.ts'
import { partOf, silentTask, type Task } from '../task/task.ts'
import { describe, measureThrough, withoutGaps, type ObjectReport } from './report.ts'

/** Ranges are the least and the largest value among samples. */
export interface Inspection extends ObjectReport {
  /** The curve's distance from its best plane. */
  planeDistance?: number
  inflections?: number
  curvature?: Interval
  torsion?: Interval
  gaussianCurvature?: Interval
  meanCurvature?: Interval
  /** Whether a surface closes on itself along u, and along v. */
  closedAlong?: [boolean, boolean]
}

function rangeOf(values: Iterable<number>): Interval | undefined {
  let [low, high] = [Infinity, -Infinity]
  for (const value of values) {
    if (value < low) low = value
    if (value > high) high = value
  }
  return Number.isFinite(high - low) ? [low, high] : undefined
}

function inspectCurve(shape: CurveShape, task: Task): Partial<Inspection> {
  const curve = curveOf(shape, task)
  const count = Math.min(20_000, Math.max(200, 16 * curve.breaks.length))
  const { curvatures, torsions, inflections } = analyseCurve(curve, count)
  return {
    ...(shape.type === 'samples' && measureThrough(shape)),
    planeDistance: bestPlane(curve).distance,
    curvature: rangeOf(curvatures),
    torsion: rangeOf(torsions),
    inflections: inflections.length,
  }
}

function inspectSurface(shape: SurfaceShape): Partial<Inspection> {
  const surface = surfaceOf(shape)
  const [us, vs] = sampleLines(surface, 4, 64, 40_000)
  const samples = us.flatMap((u) => vs.map((v) => curvaturesAt(surface, u, v)))
  return {
    closedAlong: [...surface.closed],
    gaussianCurvature: rangeOf(samples.map(({ gaussian }) => gaussian)),
    meanCurvature: rangeOf(samples.map(({ mean }) => mean)),
  }
}

function inspectMesh(mesh: Mesh): Partial<Inspection> {
  const { gaussian, mean } = meshCurvatures(mesh).sides
  return { gaussianCurvature: rangeOf(gaussian), meanCurvature: rangeOf(mean) }
}

const inspectors: Record<ShapeKind, { closer?(shape: Shape, task: Task): Partial<Inspection> }> = {
  curve: { closer: inspectCurve },
  surface: { closer: inspectSurface },
  mesh: { closer: inspectMesh },
  'curved-mesh': {},
  cloud: {},
  solid: {},
}

/** An object's figures, with its curvatures and whatever else takes a closer look. */
export function inspect(object: GeometryObject, task: Task = silentTask): Inspection {
  const closer = inspectors[kindOf(object.shape)].closer?.(object.shape, task) ?? {}
  const report = describe(object)
  for (const note of report.notes ?? []) task.warn(`${object.name}: ${note}`)
  return { ...report, ...withoutGaps(closer) }
}

export interface ObjectComparison extends Comparison {
  /** For each object, the part of the distance that is its own. The largest of them is the whole. */
  deviations?: number[]
}

/** Past this many objects, only the distance of the whole is measured. */
const MOST_APART = 200

/**
 * The Hausdorff distance between some objects and a reference. An object's own part is how far it strays from the
 * reference; the object that is nearest to the worst place also answers for that.
 */
export function compare(
  objects: GeometryObject[],
  reference: GeometryObject[],
  task: Task = silentTask,
): ObjectComparison {
  const [shapes, others] = [objects, reference].map((list) => list.map(({ shape }) => shape))
  const isApart = shapes.length > 1 && shapes.length <= MOST_APART
  const gap = compareShapes(shapes, others, partOf(task, 0, isApart ? 0.6 : 1))
  if (!isApart) return shapes.length === 1 ? { ...gap, deviations: [gap.distance] } : gap
  const deviations = shapes.map((shape, index) => {
    task.progress(0.6 + (0.4 * index) / shapes.length)
    return Math.min(gap.distance, directedDistance([shape], others).distance)
  })
  const offsets = shapes.map((shape) => locatorOf([shape])(gap.from).distance)
  deviations[offsets.indexOf(Math.min(...offsets))] = gap.distance
  return { ...gap, deviations }
}
