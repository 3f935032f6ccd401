/** A solid in geometry JSON is its own data, with lists for its arrays. */
import { determinantOf } from '../../geometry/affine.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import type { Solid } from '../../geometry/solid.ts'
import { Refusal } from '../../task/refusal.ts'
import { netFault } from '../net-check.ts'
import { splineFault } from '../spline-check.ts'
import type { Fields } from './fields.ts'
import { isJsonObject, type JsonObject } from './parse.ts'

const MOST_OFFSETS = 8
const BULK = new Set(['knots', 'controlPoints', 'weights'])

const isNumber = (value: unknown): value is number => Number.isFinite(value)
const isBulk = (value: unknown): value is Float64Array => value instanceof Float64Array && value.every(isNumber)
const areNumbers = (value: unknown, count: number): value is number[] =>
  Array.isArray(value) && value.length === count && value.every(isNumber)
const isIndex = (value: unknown, count: number): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < count
const isListOf = (value: unknown, test: (item: JsonObject) => boolean): boolean =>
  Array.isArray(value) && value.length > 0 && value.every((item) => isJsonObject(item) && test(item))
const hasPoints = ({ controlPoints, weights }: JsonObject): boolean =>
  isBulk(controlPoints) && controlPoints.length % 3 === 0 && (weights === undefined || isBulk(weights))

function isCurve(curve: unknown): boolean {
  if (!isJsonObject(curve)) return false
  if (curve.type === 'bspline')
    return (
      isNumber(curve.degree) && isBulk(curve.knots) && hasPoints(curve) && !splineFault(curve as unknown as BSpline)
    )
  const { range } = curve
  return (
    curve.type === 'conic' &&
    [curve.centre, curve.x, curve.y].every((each) => areNumbers(each, 3)) &&
    areNumbers(range, 2) &&
    range[1] > range[0] &&
    range[1] < range[0] + 13
  )
}

function isSurface(surface: unknown, depth = 0): boolean {
  if (!isJsonObject(surface) || depth > MOST_OFFSETS) return false
  const { type, frame, knots } = surface
  if (type === 'extrusion') return isCurve(surface.profile) && areNumbers(surface.direction, 3)
  if (type === 'bspline-surface') {
    const hasKnots = Array.isArray(knots) && knots.length === 2 && knots.every(isBulk)
    return (
      hasKnots &&
      areNumbers(surface.degrees, 2) &&
      hasPoints(surface) &&
      !netFault(surface as unknown as BSplineSurface)
    )
  }
  if (!areNumbers(frame, 12) || determinantOf(frame) === 0) return false
  if (type === 'cone') return areNumbers([surface.radius, surface.angle], 2)
  if (type === 'torus') return areNumbers([surface.major, surface.minor], 2)
  if (type === 'offset') return isNumber(surface.distance) && isSurface(surface.basis, depth + 1)
  return type === 'plane' || (type === 'revolution' && isCurve(surface.profile))
}

/** The first field of a solid that other code could not safely follow, if there is one. */
export function solidFault({
  closed,
  valid,
  vertices,
  tolerances,
  edges,
  faces,
  shells,
}: JsonObject): string | undefined {
  if (typeof closed !== 'boolean' || typeof valid !== 'boolean') return 'closed or valid'
  if (!isBulk(vertices) || !isBulk(tolerances) || vertices.length !== 3 * tolerances.length)
    return 'vertices or tolerances'
  if (!Array.isArray(edges) || !Array.isArray(faces) || faces.length === 0) return 'edges or faces'
  const isEdge = ({ curve, vertices: ends, tolerance }: JsonObject): boolean =>
    (curve === undefined || isCurve(curve)) &&
    areNumbers(ends, 2) &&
    ends.every((end) => isIndex(end, tolerances.length)) &&
    isNumber(tolerance)
  const badEdge = edges.findIndex((edge) => !isListOf([edge], isEdge))
  if (badEdge >= 0) return `edges[${badEdge}]`
  const isFace = ({ surface, reversed, loops }: JsonObject): boolean => {
    const isUse = ({ edge, reversed, trim }: JsonObject): boolean =>
      isIndex(edge, edges.length) &&
      typeof reversed === 'boolean' &&
      (trim === undefined
        ? (surface as JsonObject).type === 'plane' && edges[edge].curve !== undefined
        : isCurve(trim) && (trim as JsonObject).type === 'bspline')
    return (
      isSurface(surface) &&
      typeof reversed === 'boolean' &&
      Array.isArray(loops) &&
      loops.length > 0 &&
      loops.every((loop) => isListOf(loop, isUse))
    )
  }
  const badFace = faces.findIndex((face) => !isListOf([face], isFace))
  if (badFace >= 0) return `faces[${badFace}]`
  const isCounted = Array.isArray(shells) && shells.every((count) => isIndex(count, Infinity) && count > 0)
  return isCounted && shells.reduce((sum, count) => sum + count, 0) === faces.length ? undefined : 'shells'
}

const bulkOf = (value: unknown): unknown =>
  !Array.isArray(value)
    ? value
    : value.every(isNumber)
      ? Float64Array.from(value)
      : value.map((each) => (Array.isArray(each) && each.every(isNumber) ? Float64Array.from(each) : null))

function withArrays(value: unknown, depth = 0): unknown {
  if (depth > 8 + MOST_OFFSETS) return null
  if (Array.isArray(value)) return value.map((each) => withArrays(each, depth + 1))
  if (!isJsonObject(value)) return value
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [key, BULK.has(key) ? bulkOf(each) : withArrays(each, depth + 1)]),
  )
}

export function readSolid({ closed, valid, vertices, tolerances, edges, faces, shells }: JsonObject): Solid {
  const points = bulkOf(Array.isArray(vertices) && vertices.flat())
  const solid = {
    type: 'solid',
    closed,
    valid,
    vertices: points,
    tolerances: bulkOf(tolerances),
    edges: withArrays(edges),
    faces: withArrays(faces),
    shells,
  }
  const fault = solidFault(solid)
  if (fault) throw new Refusal(`${fault} is missing or not valid. Export the solid again.`)
  return solid as Solid
}

const withLists = (value: unknown): { json: unknown } => ({
  json: JSON.parse(JSON.stringify(value, (_, each) => (each instanceof Float64Array ? Array.from(each) : each))),
})

export function solidFields({ closed, valid, vertices, tolerances, edges, faces, shells }: Solid): Fields {
  return {
    closed,
    valid,
    vertices: [vertices, 3],
    tolerances: [tolerances],
    edges: withLists(edges),
    faces: withLists(faces),
    shells: [shells],
  }
}
