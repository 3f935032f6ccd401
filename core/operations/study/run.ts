import { isCurve, type CurveShape, type Shape, type SurfaceShape } from '../../geometry/shapes.ts'
import { curveGraphNorm, surfaceGraphNorm } from '../../measure/graph-norms.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import { runPlan, type Job } from '../../task/plan.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { Fit } from '../fit/method.ts'
import { curveMethod, surfaceMethod } from '../fit/methods.ts'

/** `norm` is the paper's: (11) for a curve, and (25) for a surface. */
export type Measure = 'deviation' | 'norm'

export interface Run {
  source: CurveShape | SurfaceShape
  method: string
  /** Methods of one fixed degree ignore it. */
  degree: number
  /** On a surface, as many patches each way. */
  segments: number
  measure: Measure
}

/** An error, or else why there is none. */
export interface RunResult {
  error?: number
  converged?: boolean
  warnings?: string[]
  refusal?: string
}

/** Gives the function that measures fits of the source in the paper's norm. */
export function normOn(source: CurveShape | SurfaceShape): (fit: Shape) => number {
  if (isCurve(source)) {
    const norm = curveGraphNorm(curveOf(source))
    return (fit) => norm(curveOf(fit as CurveShape))
  }
  const norm = surfaceGraphNorm(surfaceOf(source))
  return (fit) => norm(surfaceOf(fit as SurfaceShape))
}

function fitOnce({ source, method, degree, segments }: Run, task: Task<Shape>): Fit {
  if (!isCurve(source))
    return runPlan(surfaceMethod(method).fit(source, { degree, patches: [segments, segments] }, task))
  const { options, fit } = curveMethod(method)
  return fit(source, options.includes('degree') ? { degree, segments } : { segments }, task)
}

/** The result of a run with its warnings, or else its refusal. */
export function recorded(label: string, task: Task<unknown>, work: (task: Task<unknown>) => RunResult): RunResult {
  const warnings: string[] = []
  try {
    const result = work({
      progress: (fraction) => task.progress(fraction, label),
      warn: (message) => warnings.push(message),
      preview() {},
    })
    return { ...result, warnings }
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error.message }
    throw error
  }
}

export const studyRunJob: Job<Run, RunResult> = {
  name: 'study-run',
  run: (run, task) =>
    recorded(
      `${run.method}, degree ${run.degree}${run.segments > 1 ? `, ${run.segments} segments` : ''}`,
      task,
      (watcher) => {
        const { shape, figures } = fitOnce(run, watcher)
        return {
          error: run.measure === 'norm' ? normOn(run.source)(shape) : figures.deviation,
          converged: figures.converged,
        }
      },
    ),
}
