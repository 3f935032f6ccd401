import type { Figures, GeometryObject } from '../../core/geometry/object.ts'
import { formatCount, formatNumber, formatShare } from '../numbers.ts'

export interface FigureRow {
  label: string
  text: string
  tone?: 'good' | 'warning'
}

const countLabels = {
  points: 'Points',
  corners: 'Corners',
  faces: 'Faces',
  creases: 'Creases',
  controlPoints: 'Control points',
  nodes: 'Nodes',
  patches: 'Patches',
  sourceSegments: 'Segments before',
  sourceTriangles: 'Triangles before',
  triangles: 'Triangles',
  segments: 'Segments',
  lines: 'Lines',
  arcs: 'Arcs',
  outliers: 'Outliers left out',
} as const

type NumericFigure = Exclude<keyof Figures, 'method' | 'converged' | 'outlierPoints' | 'transform'>

/** The figures of several objects as one: counts add up, and of the rest the worst is taken. */
export function totalFigures(objects: GeometryObject[]): Figures {
  const total: Figures = {}
  for (const { figures: { method, converged, ...numbers } = {} as Figures } of objects) {
    total.method ??= method
    if (converged !== undefined) total.converged = converged && (total.converged ?? true)
    for (const [name, value] of Object.entries(numbers) as [NumericFigure, number | undefined][]) {
      if (Array.isArray(value)) continue
      const before = total[name]
      if (value === undefined || before === undefined) total[name] = before ?? value
      else if (name in countLabels) total[name] = before + value
      else if (name === 'jacobianRatio') total[name] = Math.min(before, value)
      else total[name] = Math.abs(value) > Math.abs(before) ? value : before
    }
  }
  return total
}

/** A row for a figure, or none if it is absent. */
export function rowOf<Value>(
  label: string,
  value: Value | undefined,
  text: (value: Value) => string,
  tone?: FigureRow['tone'],
): FigureRow[] {
  return value === undefined ? [] : [{ label, text: text(value), tone }]
}

export const withUnit =
  (unit: string, digits = 6) =>
  (value: number): string =>
    `${formatNumber(value, digits)} ${unit}`.trim()

export function figureRows(figures: Figures, units: string, missed: boolean): FigureRow[] {
  const tone = figures.tolerance === undefined ? undefined : missed ? 'warning' : 'good'
  return [
    ...rowOf('Deviation', figures.deviation, withUnit(units, 3), tone),
    ...rowOf('RMS distance', figures.rms, withUnit(units, 3)),
    ...rowOf('Overlap', figures.overlap, formatShare),
    ...rowOf('Turned by', figures.turn, (turn) => `${formatNumber(turn, 4)}°`),
    ...rowOf('Moved by', figures.shift, withUnit(units, 4)),
    ...rowOf('Tolerance', figures.tolerance, withUnit(units, 3)),
    ...rowOf('Largest kink', figures.kink, (kink) => `${kink.toFixed(3)}°`),
    ...rowOf('Converged', figures.converged === false || undefined, () => 'no', 'warning'),
    ...rowOf('Degree', figures.degree, formatCount),
    ...rowOf('Levels', figures.levels, formatCount),
    ...Object.entries(countLabels).flatMap(([name, label]) =>
      rowOf(label, figures[name as NumericFigure], formatCount),
    ),
    ...rowOf('Relative area change', figures.areaChange, withUnit('', 2)),
    ...rowOf('Jacobian ratio', figures.jacobianRatio, withUnit('', 3)),
  ]
}
