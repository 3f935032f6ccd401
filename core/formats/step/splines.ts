import { countsOf } from '../../geometry/control-net.ts'
import type { BSpline, BSplineSurface } from '../../geometry/shapes.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { entity, list, logical, real, string, type ExchangeFile, type Reference } from './exchange-file.ts'

/** A full knot vector as STEP wants it: how often each distinct knot repeats, and those knots. */
function knotLists(knots: ArrayLike<number>): [multiplicities: string, values: string] {
  const repeats = new Map<number, number>()
  for (const knot of Array.from(knots)) repeats.set(knot, (repeats.get(knot) ?? 0) + 1)
  return [list([...repeats.values()]), list([...repeats.keys()].map(real))]
}

export const addPoints = (file: ExchangeFile, flat: Float64Array): Reference[] =>
  Array.from({ length: flat.length / 3 }, (_, index) => file.point(vectorAt(flat, index)))

/** A spline on control points that are already in the file, in two dimensions or three. */
export function addCurve(
  file: ExchangeFile,
  name: string,
  points: Reference[],
  { degree, knots, closed, weights }: Pick<BSpline, 'degree' | 'knots' | 'closed' | 'weights'>,
): Reference {
  const curve = [degree, list(points), '.UNSPECIFIED.', logical(closed), '.U.']
  const withKnots = [...knotLists(knots), '.UNSPECIFIED.']
  if (!weights) return file.add('B_SPLINE_CURVE_WITH_KNOTS', string(name), ...curve, ...withKnots)
  return file.addComplex(
    entity('BOUNDED_CURVE'),
    entity('B_SPLINE_CURVE', ...curve),
    entity('B_SPLINE_CURVE_WITH_KNOTS', ...withKnots),
    entity('CURVE'),
    entity('GEOMETRIC_REPRESENTATION_ITEM'),
    entity('RATIONAL_B_SPLINE_CURVE', list(Array.from(weights, real))),
    entity('REPRESENTATION_ITEM', string(name)),
  )
}

/** `points` are the surface's control points, already in the file. */
export function addSurface(
  file: ExchangeFile,
  points: Reference[],
  { degrees, knots, weights }: BSplineSurface,
  closed: [boolean, boolean],
): Reference {
  const counts = countsOf({ degrees, knots })
  const table = (items: string[]): string =>
    list(Array.from({ length: counts[0] }, (_, i) => list(items.slice(i * counts[1], (i + 1) * counts[1]))))
  const [u, v] = knots.map(knotLists)
  const surface = [...degrees, table(points), '.UNSPECIFIED.', ...closed.map(logical), '.U.']
  const withKnots = [u[0], v[0], u[1], v[1], '.UNSPECIFIED.']
  if (!weights) return file.add('B_SPLINE_SURFACE_WITH_KNOTS', "''", ...surface, ...withKnots)
  return file.addComplex(
    entity('BOUNDED_SURFACE'),
    entity('B_SPLINE_SURFACE', ...surface),
    entity('B_SPLINE_SURFACE_WITH_KNOTS', ...withKnots),
    entity('GEOMETRIC_REPRESENTATION_ITEM'),
    entity('RATIONAL_B_SPLINE_SURFACE', table(Array.from(weights, real))),
    entity('REPRESENTATION_ITEM', "''"),
    entity('SURFACE'),
  )
}
