/** The boundary loops of a HATCH. Its groups reuse their codes, so they are read in order. */
import { concatenate } from '../../geometry/concatenate.ts'
import { polyline } from '../../geometry/bspline.ts'
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { conicArc } from '../../geometry/conic.ts'
import { reversedShape } from '../../geometry/shape-table.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { clamped } from '../../geometry/to-bspline.ts'
import { transformShape } from '../../geometry/transform.ts'
import { distance, vectorAt, type Vector } from '../../geometry/vector.ts'
import { hasExtent } from '../spline-check.ts'
import { chain, objectFrame, sweepOf, type DrawnCurve, type Vertex } from './entities.ts'
import { DxfRecord } from './records.ts'
import { splineCurves } from './spline.ts'

const pathFlags = { polyline: 2, textBox: 8 }
const edgeTypes = { line: 1, arc: 2, ellipse: 3, spline: 4 }

/** Cuts a record before each group with this code, and gives the parts that start with one. */
function partsAt(record: DxfRecord, code: number): DxfRecord[] {
  const starts = record.codes.flatMap((each, index) => (each === code ? [index] : []))
  return starts.map((start, index) => record.part(start, starts[index + 1]))
}

function conicEdge(edge: DxfRecord, major: Vector, ratio: number): BSpline[] {
  // The angles are true ones, not the ellipse's parameters, and a clockwise edge measures them clockwise.
  const side = edge.number(73, 1) ? 1 : -1
  const [from, to] = [edge.number(50), edge.number(51)]
  const parameterOf = (degrees: number): number => {
    const angle = (degrees * Math.PI) / 180
    return ratio === 1 ? degrees : (Math.atan2(Math.sin(angle), ratio * Math.cos(angle)) * 180) / Math.PI
  }
  const turn = sweepOf(from, to, 1e-6)
  const sweep = turn === 360 ? 360 : sweepOf(parameterOf(from), parameterOf(to), 0)
  const minor: Vector = [-side * ratio * major[1], side * ratio * major[0], 0]
  return turn === 0 ? [] : [conicArc(edge.point(10), major, minor, parameterOf(from), sweep)]
}

/** A spline edge has a SPLINE's data under other codes. */
function splineEdge(edge: DxfRecord): BSpline[] {
  const renamed = new Map([
    [94, 71],
    [95, 72],
    [96, 73],
    [42, 41],
    [74, 70],
  ])
  const spline = new DxfRecord(edge.type, edge.placeOf)
  edge.codes.forEach((code, index) =>
    spline.add(renamed.get(code) ?? (code === 72 || code === 73 ? 999 : code), edge.values[index]),
  )
  return splineCurves(spline)
}

function edgeCurves(edge: DxfRecord): BSpline[] {
  switch (edge.number(72)) {
    case edgeTypes.line:
      return [polyline(Float64Array.of(...edge.point(10), ...edge.point(11)), false)]
    case edgeTypes.arc:
      return conicEdge(edge, [edge.number(40), 0, 0], 1)
    case edgeTypes.ellipse:
      return conicEdge(edge, edge.point(11), edge.number(40))
    case edgeTypes.spline:
      return splineEdge(edge)
  }
  throw edge.refusal(`it has an edge of the unknown type ${edge.number(72)}`)
}

/** Edges as one closed curve. As in CAD programs, an edge may point either way, and a line bridges a gap. */
function loopOf(edges: BSpline[]): BSpline[] {
  if (edges.length === 0) return []
  const ends = ({ controlPoints }: BSpline): Vector[] =>
    [0, controlPoints.length / 3 - 1].map((index) => vectorAt(controlPoints, index))
  const gapTo = (point: Vector, edge: BSpline): number => Math.min(...ends(edge).map((end) => distance(point, end)))
  const slack = 1e-6 * diagonalOf(boundsOfPoints(edges.flatMap((edge) => boundsOfPoints(edge.controlPoints).flat())))
  const pieces: BSpline[] = []
  const bridgeTo = (point: Vector): void => {
    const last = pieces.length > 0 ? ends(pieces[pieces.length - 1])[1] : point
    if (distance(last, point) > slack) pieces.push(polyline(Float64Array.of(...last, ...point), false))
  }
  edges.forEach((edge, index) => {
    const [start, end] = ends(edge)
    const last = index > 0 ? ends(pieces[pieces.length - 1])[1] : undefined
    const isBackward = last
      ? distance(end, last) + slack < distance(start, last)
      : edges.length > 1 && gapTo(start, edges[1]) + slack < gapTo(end, edges[1])
    bridgeTo(isBackward ? end : start)
    pieces.push(isBackward ? reversedShape(edge) : edge)
  })
  bridgeTo(ends(pieces[0])[0])
  return [concatenate(pieces, true)]
}

function pathCurves(path: DxfRecord): DrawnCurve[] {
  const flags = path.number(92)
  if (flags & pathFlags.textBox) return []
  if (!(flags & pathFlags.polyline)) {
    const edges = partsAt(path, 72).flatMap(edgeCurves)
    return loopOf(edges.filter(({ controlPoints }) => hasExtent(controlPoints)).map(clamped))
  }
  const vertices = partsAt(path, 10).map((part): Vertex => ({ point: part.point(10), bulge: part.number(42, 0) }))
  return chain(vertices, true)
}

export function hatchCurves(record: DxfRecord): DrawnCurve[] {
  // The pattern and the seed points follow the paths, from the group of the hatch's style on.
  const first = record.codes.indexOf(92, Math.max(0, record.codes.indexOf(91)))
  if (first < 0) return []
  const end = record.codes.findIndex((code, index) => index > first && [75, 76, 98, 1001].includes(code))
  const map = objectFrame(record)
  const elevation = record.part(0, first).number(30, 0)
  for (const row of [0, 4, 8]) map[row + 3] = elevation * map[row + 2]
  const paths = partsAt(record.part(first, end < 0 ? undefined : end), 92)
  return paths.flatMap(pathCurves).map((shape) => transformShape(shape, map))
}
