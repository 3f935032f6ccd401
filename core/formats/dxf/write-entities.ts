import { mapPoints } from '../../geometry/affine.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { norm, type Vector } from '../../geometry/vector.ts'
import { toDigits } from '../../task/brief.ts'
import { ownCodes } from './entities.ts'
import { toPlane, type Conic, type EntityForm, type Polyline } from './entity-forms.ts'
import { pointGroups, type Group, type GroupWriter } from './group-writer.ts'

/** What every entity of one curve begins and ends with. */
export interface Wrapping {
  /** Returns the entity's handle. */
  start(type: string, subclass?: string, owner?: string): string
  /** Our own extended data: the curve's name, and these. */
  finish(...groups: Group[]): void
}

const TOLERANCE = 1e-10

const normalGroups = (normal: Vector): Group[] => (normal[2] === 1 ? [] : pointGroups(210, normal))

/** Rounds away what lies under 1e-14 of `size`, so that a radius of 6 is written as 6. */
function tidy(value: number, size: number): number {
  const digits = 15 + Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(Math.max(size, Math.abs(value))))
  return digits > 1 ? toDigits(value, digits - (Math.abs(value) < 100 * size ? 1 : -2)) : 0
}

function writeConic(out: GroupWriter, conic: Conic, wrapping: Wrapping): void {
  const { type, centre, normal, major, ratio, sweep, isReversed } = conic
  const size = norm(major)
  const tidied = (point: ArrayLike<number>): number[] => Array.from(point, (value) => tidy(value, size))
  const turned = (degrees: number): number => tidy(((degrees % 360) + 360) % 360, 99) % 360
  const [start, end] = sweep === 360 ? [0, 360] : [turned(conic.start), turned(conic.start + sweep)]
  if (type === 'ellipse') {
    wrapping.start('ELLIPSE', 'AcDbEllipse')
    out.groups(...pointGroups(10, tidied(centre)), ...pointGroups(11, tidied(major)), ...pointGroups(210, normal))
    out.groups([40, toDigits(ratio, 14)], [41, (start / 180) * Math.PI], [42, ((end || 360) / 180) * Math.PI])
  } else {
    wrapping.start(sweep === 360 ? 'CIRCLE' : 'ARC', 'AcDbCircle')
    const inPlane = mapPoints(toPlane(normal), Float64Array.from(centre))
    out.groups(...pointGroups(10, tidied(inPlane)), [40, tidy(size, size)], ...normalGroups(normal))
    if (sweep < 360) out.groups([100, 'AcDbArc'], [50, start], [51, end])
  }
  const seam = sweep === 360 ? turned(conic.start) : 0
  const own: Group[] = [
    [ownCodes.seam, seam],
    [ownCodes.isReversed, Number(isReversed)],
  ]
  wrapping.finish(...own.filter(([, value]) => value !== 0))
}

function writeSpline(out: GroupWriter, spline: BSpline, { start, finish }: Wrapping): void {
  const { degree, knots, controlPoints, weights, closed } = spline
  const planar = controlPoints.every((value, at) => at % 3 < 2 || value === controlPoints[2])
  start('SPLINE', 'AcDbSpline')
  if (planar) out.groups(...pointGroups(210, [0, 0, 1]))
  out.groups([70, (closed ? 1 : 0) | (weights ? 4 : 0) | (planar ? 8 : 0)], [71, degree])
  out.groups([72, knots.length], [73, controlPoints.length / 3], [74, 0], [42, TOLERANCE], [43, TOLERANCE])
  const step = knots.reduce(
    (least, knot, index) => (knot > knots[index - 1] ? Math.min(least, knot - knots[index - 1]) : least),
    Infinity,
  )
  // Readers merge knots that are close. A power of two stretches the parameter, and changes no point.
  const stretch = 2 ** Math.max(0, Math.ceil(Math.log2(1e-3 / step)))
  for (const knot of knots) out.groups([40, knot * stretch])
  for (const weight of weights ?? []) out.groups([41, weight])
  for (let at = 0; at < controlPoints.length; at += 3)
    out.groups(...pointGroups(10, controlPoints.subarray(at, at + 3)))
  finish()
}

function writePolyline(out: GroupWriter, { points, normal, bulges, closed }: Polyline, wrapping: Wrapping): void {
  const { start, finish } = wrapping
  const writeVertex = (index: number, dimension: number): void => {
    out.groups(...pointGroups(10, points.subarray(3 * index, 3 * index + dimension)))
    if (bulges?.[index]) out.groups([42, bulges[index]])
  }
  const count = points.length / 3
  if (count === 2 && !closed && !bulges) {
    start('LINE', 'AcDbLine')
    out.groups(...pointGroups(10, points.subarray(0, 3)), ...pointGroups(11, points.subarray(3)))
    finish()
  } else if (normal && !out.isR12) {
    start('LWPOLYLINE', 'AcDbPolyline')
    out.groups([90, count], [70, closed ? 1 : 0], [38, points[2]])
    for (let index = 0; index < count; index++) writeVertex(index, 2)
    out.groups(...normalGroups(normal))
    finish()
  } else {
    const handle = start('POLYLINE', 'AcDb3dPolyline')
    out.groups([66, 1], ...pointGroups(10, [0, 0, normal ? points[2] : 0]), [70, (closed ? 1 : 0) | (normal ? 0 : 8)])
    if (normal) out.groups(...normalGroups(normal))
    finish()
    for (let index = 0; index < count; index++) {
      start('VERTEX', 'AcDbVertex', handle)
      out.groups([100, 'AcDb3dPolylineVertex'])
      writeVertex(index, 3)
      if (!normal) out.groups([70, 32])
    }
    start('SEQEND', undefined, handle)
  }
}

export function writeEntity(out: GroupWriter, form: EntityForm, wrapping: Wrapping): void {
  if (form.type === 'spline') writeSpline(out, form.spline, wrapping)
  else if (form.type === 'polyline') writePolyline(out, form, wrapping)
  else writeConic(out, form, wrapping)
}
