import { boundsOfPoints, unionOfBounds } from '../../geometry/bounds.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { clamped } from '../../geometry/to-bspline.ts'
import { partOf, type Task } from '../../task/task.ts'
import { asBSpline } from '../approximate.ts'
import { curvesOf, resultOf } from '../curve-objects.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { APPLICATION } from './document.ts'
import { dxfText, GroupWriter, pointGroups, type Group } from './group-writer.ts'
import { writeFrame } from './write-frame.ts'

/** AutoCAD's highest. */
const MAX_DEGREE = 25
const TOLERANCE = 1e-10

/** An AutoCAD 2007 drawing, the first in UTF-8, with one entity a curve: a SPLINE, or for straight pieces a LINE or a polyline. */
export function writeDxf(drawing: Drawing, { tolerance }: WriteOptions, task: Task): WriteResult {
  const layers = new Map([['0', '0']])
  const curves = curvesOf(drawing).map(({ name, layer: given, color, shape }, index, { length }) => {
    const part = partOf(task, index / length, (index + 1) / length)
    const { spline, deviation } = asBSpline(shape, { tolerance, maxDegree: MAX_DEGREE }, part)
    part.progress(1)
    const layer = dxfText((given ?? '').replace(/[<>/\\":;?*|,=`^]/g, '_')) || '0'
    if (!layers.has(layer.toUpperCase())) layers.set(layer.toUpperCase(), layer)
    // Readers disagree about unclamped periodic knots, and agree about clamped ones.
    return { name, layer, color, spline: clamped(spline), deviation }
  })
  const out = new GroupWriter()
  const frame = {
    bounds: unionOfBounds(curves.map(({ spline }) => boundsOfPoints(spline.controlPoints))),
    units: drawing.units,
    layers: [...layers.values()],
    handles: curves.reduce((sum, { spline }) => sum + (spline.degree > 1 ? 1 : spline.knots.length), 0),
  }
  writeFrame(out, frame, (modelSpace) => {
    for (const { name, layer, color, spline } of curves) {
      const start: Start = (type, subclass, owner = modelSpace) => {
        const handle = out.handle()
        out.record(type, handle, owner, [100, 'AcDbEntity'], [8, layer])
        if (color) out.groups([420, parseInt(color.slice(1), 16)])
        if (subclass) out.groups([100, subclass])
        return handle
      }
      const nameGroups: Group[] = [
        [1001, APPLICATION],
        [1000, dxfText(name)],
      ]
      if (spline.degree > 1) writeSpline(out, spline, start, nameGroups)
      else writePolyline(out, spline, start, nameGroups)
    }
  })
  return resultOf(
    out,
    curves.map(({ deviation }) => deviation),
  )
}

/** Begins an entity, and returns its handle. */
type Start = (type: string, subclass?: string, owner?: string) => string

const isLevel = (points: Float64Array): boolean => points.every((value, at) => at % 3 < 2 || value === points[2])

function writePoints(
  out: GroupWriter,
  points: Float64Array,
  dimension: number,
  before?: () => void,
  ...after: Group[]
): void {
  for (let at = 0; at < points.length; at += 3) {
    before?.()
    out.groups(...pointGroups(10, points.subarray(at, at + dimension)), ...after)
  }
}

function writeSpline(
  out: GroupWriter,
  { degree, knots, controlPoints, weights, closed }: BSpline,
  start: Start,
  name: Group[],
): void {
  const planar = isLevel(controlPoints)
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
  writePoints(out, controlPoints, 3)
  out.groups(...name)
}

function writePolyline(out: GroupWriter, { controlPoints, closed }: BSpline, start: Start, name: Group[]): void {
  const points = closed ? controlPoints.subarray(0, -3) : controlPoints
  if (controlPoints.length === 6) {
    start('LINE', 'AcDbLine')
    out.groups(...pointGroups(10, controlPoints.subarray(0, 3)), ...pointGroups(11, controlPoints.subarray(3)), ...name)
  } else if (isLevel(points)) {
    start('LWPOLYLINE', 'AcDbPolyline')
    out.groups([90, points.length / 3], [70, closed ? 1 : 0], [38, points[2]])
    writePoints(out, points, 2)
    out.groups(...name)
  } else {
    const handle = start('POLYLINE', 'AcDb3dPolyline')
    out.groups([66, 1], ...pointGroups(10, [0, 0, 0]), [70, closed ? 9 : 8], ...name)
    const startVertex = (): void => {
      start('VERTEX', 'AcDbVertex', handle)
      out.groups([100, 'AcDb3dPolylineVertex'])
    }
    writePoints(out, points, 3, startVertex, [70, 32])
    start('SEQEND', undefined, handle)
  }
}
