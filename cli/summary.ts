/** Reports as text for people. */
import { counted } from '../core/formats/messages.ts'
import type { Bounds } from '../core/geometry/bounds.ts'
import type { Shock } from '../core/operations/operation.ts'
import type { ObjectReport } from '../core/operations/report.ts'
import { toDigits } from '../core/task/brief.ts'

const MOST_OBJECTS_SHOWN = 12

const NOUNS: Record<ObjectReport['type'], string> = {
  samples: 'point list',
  'bezier-path': 'Bézier path',
  bspline: 'B-spline',
  'spectral-curve': 'high-order curve',
  'formula-curve': 'formula curve',
  'spectral-surface': 'high-order surface',
  'bspline-surface': 'B-spline surface',
  'formula-surface': 'formula surface',
  'built-surface': 'surface',
  mesh: 'mesh',
  cloud: 'cloud',
  solid: 'solid',
  'curved-mesh': 'element mesh',
}

/** A number to so many significant digits, with an exponent only where it is very small or very large. */
export function digits(value: number, count = 7): string {
  const rounded = toDigits(value, count)
  const size = Math.abs(rounded)
  return size !== 0 && (size < 1e-3 || size >= 1e10) ? rounded.toExponential() : String(rounded)
}

/** Points to six digits of the box's size, so that rounding noise is hidden and survey coordinates are not. */
export function pointText(point: number[], [low, high]: Bounds): string {
  const step = 10 ** Math.floor(Math.log10(1e-5 * Math.max(...high.map((value, axis) => value - low[axis]))))
  return `(${point.map((value) => digits(step > 0 ? Math.round(value / step) * step : value, 14)).join(', ')})`
}

/** The phrases that apply, joined by commas. */
export const phrases = (...parts: (string | false | undefined | 0)[]): string => parts.filter(Boolean).join(', ')

export const sized = (label: string, value: number | undefined, units?: string, power = ''): string | undefined =>
  value === undefined ? undefined : `${label} ${digits(value)}${units ? ` ${units}${power}` : ''}`

/** What the object is, and what it is made of. */
export function headline(report: ObjectReport): string {
  const { name, type, closed, degree, method, sourceSegments } = report
  const isPolyline = type === 'bspline' && degree === 1
  const curveNoun = `${closed ? 'closed ' : ''}${isPolyline ? 'polyline' : NOUNS[type]}`
  const noun = type === 'solid' ? `${report.valid ? 'valid' : 'INVALID'} ${closed ? 'solid' : 'open shell'}` : curveNoun
  const count = (value: number | undefined, noun: string): string | undefined =>
    value ? counted(value, noun) : undefined
  return `${name}: ${phrases(
    `${noun}${method ? ` (${method})` : ''}`,
    report.degrees ? `degree ${report.degrees.join('×')}` : !isPolyline && degree && `degree ${degree}`,
    count(report.faces, 'face'),
    type === 'solid' && count(report.edges, 'edge'),
    count(report.points, 'point'),
    count(report.controlPoints, isPolyline ? 'point' : 'control point'),
    report.segments && `${counted(report.segments, 'segment')}${sourceSegments ? ` from ${sourceSegments}` : ''}`,
    report.patches && `${report.patches} ${report.patches === 1 ? 'patch' : 'patches'}`,
    count(report.elements, 'element'),
    count(report.lines, 'line'),
    count(report.arcs, 'arc'),
    count(report.nodes, 'node'),
    count(report.corners, 'corner'),
    report.triangles &&
      `${counted(report.triangles, 'triangle')}${report.sourceTriangles ? ` from ${report.sourceTriangles}` : ''}`,
    report.vertices && `${report.vertices} vertices`,
  )}`
}

/** How well the object follows its source. */
export function accuracy({
  deviation,
  rms,
  turn,
  shift = 0,
  kink,
  creases,
  outliers,
  tolerance,
  converged,
  areaChange,
  jacobianRatio,
}: Partial<ObjectReport>): string {
  const isMissed = deviation !== undefined && tolerance !== undefined && deviation > tolerance
  return phrases(
    deviation !== undefined && `deviation ${digits(deviation, 3)}`,
    rms !== undefined && `rms ${digits(rms, 3)}`,
    turn !== undefined && `turned by ${digits(turn, 4)}° and moved by ${digits(shift, 4)}`,
    kink !== undefined && `kink ${kink.toFixed(3)}°`,
    creases && counted(creases, 'crease'),
    outliers && `${counted(outliers, 'outlier')} left out`,
    tolerance !== undefined && `tolerance ${digits(tolerance, 3)}${isMissed ? ' MISSED' : ''}`,
    converged === false && !isMissed && 'not converged',
    areaChange !== undefined && `relative area change ${digits(areaChange, 2)}`,
    jacobianRatio !== undefined && `Jacobian ratio ${digits(jacobianRatio, 3)}`,
  )
}

export function sizes({ length, curveLength, area, volume }: Partial<ObjectReport>, units?: string): string {
  return phrases(
    sized('length', length, units)?.concat(curveLength === undefined ? '' : ' from point to point'),
    sized('curve length', curveLength, units),
    sized('area', area, units, '²'),
    sized('volume', volume, units, '³'),
  )
}

export const block = (title: string, lines: string[]): string => [title, ...lines.filter(Boolean)].join('\n  ')

export function totals(reports: ObjectReport[], units?: string): string {
  const known = (name: keyof ObjectReport): number[] =>
    reports.map((report) => report[name]).filter((value) => typeof value === 'number')
  const sum = (name: keyof ObjectReport): number => known(name).reduce((a, b) => a + b, 0)
  const deviations = known('deviation')
  return `${counted(reports.length, 'object')} in all: ${phrases(
    sum('points') && counted(sum('points'), 'point'),
    sum('controlPoints') && counted(sum('controlPoints'), 'control point'),
    sum('segments') && counted(sum('segments'), 'segment'),
    sum('patches') && `${sum('patches')} patches`,
    sum('triangles') && counted(sum('triangles'), 'triangle'),
    sum('faces') && counted(sum('faces'), 'face'),
    sized('length', sum('length') || undefined, units),
    sized('volume', sum('volume') || undefined, units, '³'),
    deviations.length > 0 &&
      `largest deviation ${digits(
        deviations.reduce((a, b) => Math.max(a, b)),
        3,
      )}`,
  )}`
}

/** A few lines for each object; for a long list, the first few objects and the totals. */
const listed = ({ at = [] }: ObjectReport): string[] =>
  at.length > MOST_OBJECTS_SHOWN
    ? []
    : at.map(
        (point) =>
          `(${point.map((value) => digits(Math.abs(value) < 1e-13 * Math.hypot(...at.flat()) ? 0 : value, 10)).join(', ')})`,
      )

export function summarize(reports: ObjectReport[], units?: string): string {
  const shown = reports.slice(0, reports.length > MOST_OBJECTS_SHOWN ? 3 : undefined)
  return [
    ...shown.map((report) => block(headline(report), [accuracy(report), sizes(report, units), ...listed(report)])),
    ...(shown.length < reports.length ? [`… and ${reports.length - shown.length} more, which --json lists`] : []),
    ...(reports.length > 1 ? [totals(reports, units)] : []),
  ].join('\n')
}

export function summarizeShocks(shocks: Shock[]): string {
  const lines = shocks.map(({ position, left, right }) => {
    return `Shock at x = ${digits(position, 10)}, from u = ${digits(left, 10)} on the left to ${digits(right, 10)} on the right`
  })
  return lines.join('\n') || 'No shock has formed.'
}
