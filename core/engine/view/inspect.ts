import type { GeometryObject } from '../../geometry/object.ts'
import { isCurve, type Shape } from '../../geometry/shapes.ts'
import { elementCount, spectralCurve } from '../../geometry/spectral-curve.ts'
import { analyseCurve } from '../../measure/curve-analysis.ts'
import type { Defect } from '../../mesh/defects.ts'
import { meshReport } from '../../mesh/report.ts'
import { inspect, type Inspection } from '../../operations/inspection.ts'
import { describe } from '../../operations/report.ts'
import { curveOf } from '../../sources/curve-of.ts'
import type { Task } from '../../task/task.ts'
import { worstCells, type WorstCell } from './curved-mesh.ts'

const PLOT_POINTS = 400

export type Graph = { x: number; y: number }[]

/** What the window shows of a selection. The graphs and defects are there for a single object only. */
export interface Findings {
  reports: Inspection[]
  defects?: Defect[]
  worstCells?: WorstCell[]
  /** Against arc length. */
  curvature?: Graph
  torsion?: Graph
  /** The source's parameter against the fit's own. */
  reparametrization?: Graph
}

function reparametrizationOf(shape: Shape): Graph | undefined {
  if (shape.type !== 'spectral-curve' || !shape.parameters) return undefined
  const { parameters } = shape
  const nodes = shape.nodes.map((_, at) => (at % 3 === 0 ? parameters[at / 3] : 0))
  const interpolant = spectralCurve({ ...shape, nodes, closed: false })
  const jet = new Float64Array(9)
  return Array.from({ length: PLOT_POINTS + 1 }, (_, index) => {
    const x = (elementCount(shape) * index) / PLOT_POINTS
    interpolant.evaluate(x, jet)
    return { x, y: jet[0] }
  })
}

export function findingsOf({ objects }: { objects: GeometryObject[] }, task: Task): Findings {
  if (objects.length !== 1) {
    return { reports: objects.map((object, index) => (task.progress(index / objects.length), describe(object))) }
  }
  const { name, shape } = objects[0]
  if (shape.type === 'mesh') {
    const { defects, ...report } = meshReport(shape)
    return { reports: [{ name, type: shape.type, ...report }], defects }
  }
  const reports = [inspect(objects[0], task)]
  if (shape.type === 'curved-mesh') return { reports, worstCells: worstCells(shape) }
  if (!isCurve(shape)) return { reports }
  const { arcLengths, curvatures, torsions } = analyseCurve(curveOf(shape), PLOT_POINTS)
  const graph = (values: Float64Array): Graph => Array.from(values, (y, index) => ({ x: arcLengths[index], y }))
  return {
    reports,
    curvature: graph(curvatures),
    torsion: graph(torsions),
    reparametrization: reparametrizationOf(shape),
  }
}
