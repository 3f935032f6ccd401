import { unionOfBounds } from '../../../core/geometry/bounds.ts'
import type { Interval } from '../../../core/geometry/surface.ts'
import { subtract } from '../../../core/geometry/vector.ts'
import type { Inspection } from '../../../core/operations/inspection.ts'
import { formatCount, formatNumber } from '../../numbers.ts'
import { rowOf, withUnit, type FigureRow } from '../figures.ts'

const yesOrNo = (value: boolean): string => (value ? 'yes' : 'no')

const rangeIn =
  (unit: string) =>
  (range: Interval): string => {
    const [low, high] = range.map((value) => formatNumber(value, 4))
    return `${low === high ? low : `${low} to ${high}`} ${unit}`
  }

function meshRows(report: Inspection): FigureRow[] {
  const fault = (label: string, count?: number): FigureRow[] =>
    rowOf(label, count, formatCount, count ? 'warning' : undefined)
  return [
    ...rowOf('Points', report.type === 'cloud' ? report.points : undefined, formatCount),
    ...rowOf('Triangles', report.triangles, formatCount),
    ...rowOf('Vertices', report.vertices, formatCount),
    ...rowOf('Components', report.components, formatCount),
    ...rowOf('Genus', report.genus, formatCount),
    ...rowOf('Watertight', report.watertight, yesOrNo, report.watertight ? 'good' : 'warning'),
    ...rowOf('Inside out', report.insideOut || undefined, yesOrNo, 'warning'),
    ...fault('Holes', report.holes),
    ...fault('Boundary edges', report.boundaryEdges),
    ...fault('Non-manifold edges', report.nonManifoldEdges),
    ...fault('Flipped faces', report.flippedFaces),
    ...fault('Degenerate faces', report.degenerateFaces),
    ...fault('Self-intersections', report.selfIntersections),
  ]
}

function ownRows(report: Inspection, units: string): FigureRow[] {
  return [
    ...meshRows(report),
    ...rowOf('Faces', report.faces, formatCount),
    ...rowOf('Edges', report.edges, formatCount),
    ...rowOf('Valid', report.valid, yesOrNo, report.valid ? 'good' : 'warning'),
    ...rowOf('Closed', report.closed, yesOrNo),
    ...rowOf('Corners', report.corners, formatCount),
    ...rowOf('Inflections', report.inflections, formatCount),
    ...rowOf('Degree', report.degrees?.join(' × ') ?? report.degree, String),
    ...rowOf('Elements', report.elements, formatCount),
    ...rowOf('Nodes', report.elements && report.nodes, formatCount),
    ...rowOf('Control points', report.controlPoints, formatCount),
    ...rowOf('Gaussian curvature', report.gaussianCurvature, rangeIn(`/${units}²`)),
    ...rowOf('Mean curvature', report.meanCurvature, rangeIn(`/${units}`)),
  ]
}

/** The figures of one object, or the totals of several. */
export function reportRows(reports: Inspection[], units: string): FigureRow[] {
  const total = (figure: (report: Inspection) => number | undefined): number | undefined =>
    reports.reduce<number | undefined>(
      (sum, report) => (figure(report) === undefined ? sum : (sum ?? 0) + (figure(report) ?? 0)),
      undefined,
    )
  const [low, high] = unionOfBounds(reports.map(({ bounds }) => bounds))
  const size = subtract(high, low).map((extent) => formatNumber(extent, 4))
  const isCurve = (report: Inspection): boolean => report.length !== undefined
  return [
    ...rowOf('Objects', reports.length > 1 ? reports.length : undefined, formatCount),
    { label: 'Size', text: `${size.join(' × ')} ${units}` },
    ...rowOf(
      'Length',
      total((report) => report.curveLength ?? report.length),
      withUnit(units, 8),
    ),
    ...rowOf(
      'Enclosed area',
      total((report) => (isCurve(report) ? report.area : undefined)),
      withUnit(`${units}²`, 8),
    ),
    ...rowOf(
      'Area',
      total((report) => (isCurve(report) ? undefined : report.area)),
      withUnit(`${units}²`, 8),
    ),
    ...rowOf(
      'Volume',
      total((report) => report.volume),
      withUnit(`${units}³`, 8),
    ),
    ...(reports.length === 1 ? ownRows(reports[0], units) : []),
  ]
}
