import { distinctControlPoints } from '../geometry/control-net.ts'
import type { BSplineSurface, Cloud, Mesh } from '../geometry/shapes.ts'
import { brief } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import { partOf, silentTask, type Task } from '../task/task.ts'
import { bodiesToFit, normalised, toleranceFor, type Normalised } from './prepare.ts'
import { progressOf, warnOfMiss, type ScanFit } from './report.ts'
import type { Chart } from './sheet/chart.ts'
import { cloudChart } from './sheet/cloud-chart.ts'
import { meshChart } from './sheet/mesh-chart.ts'
import { refineSheet } from './sheet/refine-sheet.ts'

/** However loose the tolerance, the surface keeps within this share of the sheet's size. */
const LOOSEST = 0.1

function fitChart(
  chart: Chart,
  { size, restore }: Normalised,
  tolerance: number,
  task: Task<BSplineSurface>,
): ScanFit<BSplineSurface> {
  const { shape, measured, folds } = refineSheet(chart, Math.min(LOOSEST, tolerance / size), (net, largest) => {
    const message = `${distinctControlPoints(net)} control points, within about ${brief(largest * size, 2)}`
    task.progress(progressOf(largest * size, tolerance, size), message)
    task.preview(() => restore(net))
  })
  const deviation = measured.deviation * size
  warnOfMiss({ deviation, tolerance, folds }, task)
  const converged = deviation <= tolerance && folds === 0
  const figures = {
    deviation,
    rms: measured.rms * size,
    tolerance,
    converged,
    degree: 3,
    controlPoints: distinctControlPoints(shape),
  }
  return { shape: restore(shape), figures }
}

/**
 * One C² bicubic B-spline over each disc-like body of a mesh, or over a cloud. On a mesh its edges follow the border. A
 * cloud has none, so the surface spans a rectangle about it, and the deviation runs from the points alone.
 */
export function fitSheet(
  scan: Mesh | Cloud,
  options: { tolerance?: number } = {},
  task: Task<BSplineSurface> = silentTask,
): ScanFit<BSplineSurface>[] {
  const tolerance = toleranceFor(scan.type === 'mesh' ? scan.positions : scan.points, options.tolerance, task)
  if (scan.type === 'cloud') {
    const unit = normalised(scan.points)
    if (!(unit.size > 0))
      throw new Refusal('The points of the cloud are all one. Give points that spread over a surface.')
    return [fitChart(cloudChart(unit.points), unit, tolerance, task)]
  }
  const bodies = bodiesToFit(scan, tolerance, partOf(task, 0, 0.05))
  const charts = bodies.map(({ mesh }) => meshChart(mesh))
  return charts.map((chart, at) =>
    fitChart(chart, bodies[at], tolerance, partOf(task, at / charts.length, (at + 1) / charts.length)),
  )
}
