/** What both fits to a scan tell their callers. */
import type { Figures } from '../geometry/object.ts'
import { brief } from '../task/brief.ts'
import type { Task } from '../task/task.ts'

export interface ScanFit<Result> {
  shape: Result
  figures: Figures & { deviation: number; converged: boolean }
}

/** How far the error has fallen from a tenth of the size toward the tolerance, in orders of magnitude. */
export function progressOf(error: number, tolerance: number, size: number): number {
  return 0.1 + 0.8 * Math.min(1, Math.max(0, Math.log(size / 10 / error) / Math.log(size / 10 / tolerance) || 0))
}

export function warnOfMiss(
  { deviation, tolerance, folds }: { deviation: number; tolerance: number; folds: number },
  task: Task,
): void {
  if (deviation > tolerance) {
    task.warn(
      `The fit is within ${brief(deviation)}, not ${brief(tolerance, 6)}. The scan's noise or finest detail is larger than that tolerance; use one of ${brief(1.1 * deviation, 2)} or more.`,
    )
  }
  if (folds > 0)
    task.warn(`The surface folds in ${folds} of its spans, at detail too sharp for it. Use a larger tolerance.`)
}
