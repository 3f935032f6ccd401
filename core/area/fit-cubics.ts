import { bezierPathCurve } from '../geometry/bezier-path.ts'
import { boundsOfPoints, diagonalOf, roundingLevel, type Bounds } from '../geometry/bounds.ts'
import type { Curve } from '../geometry/curve.ts'
import type { Figures } from '../geometry/object.ts'
import type { BezierPath } from '../geometry/shapes.ts'
import { appearanceAtScale, type Appearance } from '../measure/corners.ts'
import { curveDeviation } from '../measure/curve-distance.ts'
import { curveBounds } from '../measure/curve-size.ts'
import { bestPlane, FLATNESS, signedArea, type Plane } from '../measure/plane.ts'
import { Trace } from '../measure/trace.ts'
import { brief } from '../task/brief.ts'
import { Refusal, UsageError } from '../task/refusal.ts'
import { partOf, silentTask, type Task } from '../task/task.ts'
import { fitPath, type Path } from './path/fit-path.ts'
import { Outline } from './path/outline.ts'
import { cubicMethods, type CubicMethod, type Fitting } from './path/segment-methods.ts'
import { layOut } from './path/runs.ts'
import type { Segment } from './path/segment.ts'
import { fitUntangled } from './path/untangle.ts'

export type { CubicMethod }

export interface CubicOptions {
  /** The default is `area-optimal`. */
  method?: CubicMethod
  /** With no `segments` or `breaks`, the default is 1e-4 of the curve's size. */
  tolerance?: number
  /** Pieces at equal steps of the curve's parameter. */
  segments?: number
  /** Parameters at which to cut. With a tolerance, more cuts are added where they are needed. */
  breaks?: number[]
  /** For `area`, the constant P of r1 = h + P·h³. The default is P_avg. */
  p?: number
  /** For `area-optimal`: joints may leave a clean curve, as they do a rough one. It takes longer, for fewer segments. */
  freeJoints?: boolean
}

export interface CubicFit {
  shape: BezierPath
  figures: Figures & { deviation: number; converged: boolean; segments: number }
}

const DEFAULT_TOLERANCE = 1e-4
const MOST_STEPS = 100_000
/** With fixed cuts, corners and tangents are judged at this share of a segment's length. */
const STEP_SCALE = 0.01

function checkOptions({ method, tolerance, segments, breaks, p }: CubicOptions, curve: Curve): void {
  if (method !== undefined && !cubicMethods.includes(method)) {
    throw new UsageError(`There is no cubic method "${method}". Use one of: ${cubicMethods.join(', ')}.`)
  }
  if (tolerance !== undefined && !(tolerance > 0 && tolerance < Infinity)) {
    throw new UsageError(`The tolerance must be a number above 0; it is ${tolerance}.`)
  }
  if (segments !== undefined && !(Number.isInteger(segments) && segments >= 1 && segments <= MOST_STEPS)) {
    throw new UsageError(`Segments must be a whole number from 1 to the limit of ${MOST_STEPS}; it is ${segments}.`)
  }
  if (p !== undefined && !Number.isFinite(p)) throw new UsageError(`The constant P must be a number; it is ${p}.`)
  if (segments !== undefined && breaks?.length) throw new UsageError('Give either segments or breaks, not both.')
  const outside = breaks?.find((t) => !(t >= curve.start && t <= curve.end))
  if (outside !== undefined) {
    throw new Refusal(
      `The break at ${outside} is outside the curve's parameters. Give breaks from ${curve.start} to ${curve.end}.`,
    )
  }
}

function planeOf(curve: Curve, bounds: Bounds, method: CubicMethod): Plane {
  const plane = bestPlane(curve)
  if (plane.distance <= FLATNESS * diagonalOf(bounds) + 16 * roundingLevel(bounds)) return plane
  throw new Refusal(
    `The method ${method} needs a plane curve, and this one is up to ${brief(plane.distance)} from its best plane. ` +
      'Use the method spline, which fits curves in space.',
  )
}

function shapeOf({ origin, plane, trace }: Outline, segments: Segment[]): BezierPath {
  const points = new Float64Array(12 * segments.length)
  segments.forEach(({ start, end, leaving, arriving }, index) => {
    const xs = [start.x, start.x + (leaving * start.tx) / 3, end.x - (arriving * end.tx) / 3, end.x]
    const ys = [start.y, start.y + (leaving * start.ty) / 3, end.y - (arriving * end.ty) / 3, end.y]
    for (let at = 0; at < 12; at++) {
      const axis = at % 3
      const point = (at - axis) / 3
      points[12 * index + at] = origin[axis] + (xs[point] * plane.x[axis] + ys[point] * plane.y[axis])
    }
  })
  return { type: 'bezier-path', closed: trace.curve.closed, segments: points }
}

/** The change of area relative to the curve's own. An open curve is closed by its chord. */
function areaChange(outline: Outline, fitted: Curve): number {
  const { count, trace, rounding } = outline
  const area = outline.lensBetween(0, count).area
  // Lobes may cancel, as in a figure of eight. Then the change is relative to the square of the length.
  const isVoid = Math.abs(area) <= 1e3 * rounding * trace.length
  return Math.abs(signedArea(fitted, outline.plane) - area) / (isVoid ? trace.length ** 2 : Math.abs(area))
}

const substitutes: Record<CubicMethod, string> = {
  area: 'The closed form failed on $, as it may near an inflection, so another cubic with the same area stands there.',
  'area-optimal': 'No sound cubic had the area of $, each far shorter than the tolerance, so a plain one stands there.',
  hermite: 'The Hermite cubic had a loop or a cusp on $, so its handles were set by the chord there.',
  curvature: 'No sound cubic matched both curvatures on $, so the handles were set by the chord there.',
  cve: 'No sound cubic of least curvature variation was found on $, so the handles were set by the chord there.',
}

function warnOfPath({ segments, splits, kinks, crossing }: Path, method: CubicMethod, task: Task): void {
  const count = segments.filter(({ substitute }) => substitute).length
  if (count > 0) task.warn(substitutes[method].replace('$', `${count} of ${segments.length} segments`))
  if (crossing > 0)
    task.warn(`The path crosses itself in ${crossing} segments, at a neck far narrower than the tolerance.`)
  if (splits > 0) task.warn(`No single sound cubic fitted ${splits} of the pieces asked for, so they were split.`)
  if (kinks > 0)
    task.warn(`The path has a corner at ${kinks} of the curve's smaller turns too, which could not be rounded.`)
}

function fitAtCuts(fitting: Fitting, appearance: Appearance, places: number[], task: Task): Path {
  const runs = layOut(fitting.outline, appearance, places, true)
  const added = runs.length - new Set([0, ...places.map((place) => place % fitting.outline.count)]).size
  if (added > 0) task.warn(`The curve was also cut at ${added} of its corners, so that they stay sharp.`)
  return fitPath(fitting, runs, undefined, task)
}

/**
 * A path of cubic Béziers for a plane curve in any plane: G1 except at corners, with no loops. `area` and
 * `area-optimal` keep the area that the curve encloses, with its chord if it is open. Refuses a curve that is not plane.
 */
export function fitCubics(curve: Curve, options: CubicOptions = {}, task: Task = silentTask): CubicFit {
  checkOptions(options, curve)
  const { method = 'area-optimal', segments: steps, p } = options
  const bounds = curveBounds(curve)
  const size = diagonalOf(bounds)
  if (!(size > 16 * roundingLevel(bounds))) throw new Refusal('The curve has no length, so there is nothing to fit.')
  const plane = planeOf(curve, bounds, method)
  const breaks = steps
    ? Array.from({ length: steps - 1 }, (_, index) => curve.start + ((curve.end - curve.start) * (index + 1)) / steps)
    : (options.breaks ?? [])
  const fixed = steps !== undefined || (breaks.length > 0 && options.tolerance === undefined)
  const tolerance = options.tolerance ?? (fixed ? undefined : DEFAULT_TOLERANCE * size)
  if (tolerance !== options.tolerance) {
    task.warn(`No tolerance was given, so it is ${brief(DEFAULT_TOLERANCE * size)}: 1e-4 of the curve's size.`)
  }

  const finest = 256 * roundingLevel(bounds) + plane.distance / 4
  const wanted = fixed || !tolerance ? (STEP_SCALE * size) / (breaks.length + 1) : tolerance
  let scale = Math.min(size, Math.max(finest, Math.sqrt(Math.max(0, wanted ** 2 - plane.distance ** 2))))
  const trace = new Trace(curve, scale)
  const outline = new Outline(trace, plane, boundsOfPoints(trace.points), scale)
  const appearance = appearanceAtScale(trace, scale)
  const places = breaks.map((t) => trace.placeOfParameter(t))
  const fitting = { outline, method, p, rough: appearance.rough, freeJoints: options.freeJoints && !fixed }

  for (let attempt = 1; ; attempt++) {
    const part = partOf(task, 0.1, 0.85)
    const path = fixed
      ? fitAtCuts(fitting, appearance, places, part)
      : fitUntangled(fitting, appearance, places, scale, part)
    const shape = shapeOf(outline, path.segments)
    const fitted = bezierPathCurve(shape)
    const deviation = curveDeviation(curve, fitted).distance
    const converged = tolerance === undefined || deviation <= tolerance
    if (!converged && !fixed && attempt < 4 && scale > finest) {
      // The fitter only samples its errors. Where the measure finds more, it goes again with room to spare.
      scale = Math.max(finest, scale * Math.max(0.5, (0.97 * wanted) / deviation))
      continue
    }
    warnOfPath(path, method, task)
    const figures = {
      deviation,
      converged,
      ...(tolerance === undefined ? {} : { tolerance }),
      segments: path.segments.length,
      corners: appearance.corners.length + path.kinks,
      areaChange: areaChange(outline, fitted),
    }
    return { shape, figures }
  }
}
