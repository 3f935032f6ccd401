/** Tangent lines and circular arcs within a tolerance of a plane curve, as a cutter wants them. */
import { diagonalOf, roundingLevel } from '../../geometry/bounds.ts'
import { bsplineCurve, polyline } from '../../geometry/bspline.ts'
import { pointAt, type Curve } from '../../geometry/curve.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import { addScaled, type Vector } from '../../geometry/vector.ts'
import { cornersAtScale } from '../../measure/corners.ts'
import { curveDeviation } from '../../measure/curve-distance.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { bestPlane, type Plane } from '../../measure/plane.ts'
import { brief } from '../../task/brief.ts'
import { Refusal } from '../../task/refusal.ts'
import { silentTask, type Task } from '../../task/task.ts'
import { checkOptions, DEFAULT_TOLERANCE, type SplineFit } from '../spline/fit-spline.ts'
import { runsBetween } from '../spline/runs.ts'
import type { Arc } from './arc-chain.ts'
import { ChordFrame } from './chord-frame.ts'
import { arcsOfRun } from './run-arcs.ts'

/** The fit judges itself at samples, so it aims at these shares of the tolerance in turn. The last gives up tangency. */
const AIMS = [0.99, 0.93, 0.8, 0.5, 0.2, 0.7]
/** The least tolerance, as a share of the size. The count of arcs grows with its cube root. */
const FINEST = 1e-10

/** The arcs as one exact rational quadratic, with a span for each right angle or less. Lines alone give a polyline. */
function splineOf(arcs: Arc[], { origin, x, y }: Plane, closed: boolean): BSpline {
  const inSpace = ([u, v]: number[]): Vector => addScaled(addScaled(origin, x, u), y, v)
  const points = inSpace([arcs[0].x0, arcs[0].y0]) as number[]
  if (arcs.every(({ half }) => half === 0)) {
    for (const { x1, y1 } of closed ? arcs.slice(0, -1) : arcs) points.push(...inSpace([x1, y1]))
    return polyline(Float64Array.from(points), closed)
  }
  const [weights, knots] = [[1], [0, 0, 0]]
  const frame = new ChordFrame()
  arcs.forEach(({ x0, y0, x1, y1, half }, index) => {
    frame.setChord(x0, y0, x1, y1).setHalfTurn(half)
    const spans = Math.max(1, Math.ceil(Math.abs(half) / (Math.PI / 4) - 1e-6))
    const lean = Math.tan(half / spans) / 2
    for (let span = 1, [u, v] = [x0, y0]; span <= spans; span++) {
      const [nextU, nextV] = span === spans ? [x1, y1] : frame.pointAt((2 * span) / spans - 1)
      points.push(
        ...inSpace([(u + nextU) / 2 + lean * (nextV - v), (v + nextV) / 2 - lean * (nextU - u)]),
        ...inSpace([nextU, nextV]),
      )
      weights.push(Math.cos(half / spans), 1)
      knots.push(index + span / spans, index + span / spans)
      ;[u, v] = [nextU, nextV]
    }
  })
  const controlPoints = Float64Array.from(points)
  if (closed) controlPoints.copyWithin(points.length - 3, 0, 3)
  return {
    type: 'bspline',
    closed,
    degree: 2,
    knots: Float64Array.from([...knots, arcs.length]),
    controlPoints,
    weights: Float64Array.from(weights),
  }
}

/**
 * The fewest lines and arcs that can be found within the tolerance, by default 1e-4 of the size. They are tangent except
 * at the curve's corners, which stay in place as its ends do. Lines and circles that the curve holds, whole or as facets,
 * come out as themselves.
 */
export function fitArcs(curve: Curve, options: { tolerance?: number } = {}, task: Task = silentTask): SplineFit {
  checkOptions(options)
  const bounds = curveBounds(curve)
  const [size, rounding] = [diagonalOf(bounds), roundingLevel(bounds)]
  if (!(size > 6 * rounding))
    throw new Refusal('The curve is a single point, so there is nothing to fit. Choose a longer one.')
  const { tolerance = DEFAULT_TOLERANCE * size } = options
  if (options.tolerance === undefined)
    task.warn(`No tolerance was given, so the arcs are fitted within ${brief(tolerance)}, 1e-4 of the curve's size.`)
  const finest = Math.max(FINEST * size, 16 * rounding)
  if (tolerance < finest)
    throw new Refusal(
      `The limit for arcs on this curve is a tolerance of ${brief(1.05 * finest, 2)}. Use a larger one.`,
    )
  const plane = bestPlane(curve)
  if (plane.distance > 0.7 * tolerance) {
    throw new Refusal(
      `Arcs need a plane curve, and this one is ${brief(plane.distance)} from the nearest plane. ` +
        'Project it onto a plane first, or use the method spline.',
    )
  }
  const inPlane = Math.min(Math.sqrt(tolerance ** 2 - plane.distance ** 2), size / 8)
  const runs = runsBetween(curve, cornersAtScale(curve, AIMS[0] * inPlane))
  // An arc's length goes with the cube root of the tolerance, and each should have some twenty nodes.
  const flatness = (size * (inPlane / size) ** (2 / 3)) / 200
  let best: (SplineFit & { kinks: number }) | undefined
  for (const aim of AIMS) {
    let kinks = 0
    const arcs = runs.flatMap((run, index) => {
      const progress = (fraction: number): void => task.progress((index + fraction) / runs.length, 'Fitting arcs')
      progress(0)
      return arcsOfRun(run, {
        plane,
        tolerance: aim * inPlane,
        flatness,
        isTangent: aim !== AIMS.at(-1),
        progress,
        onKinks: (count) => (kinks += count),
      })
    })
    const shape = splineOf(arcs, plane, curve.closed)
    if (!curve.closed && plane.distance <= 4 * rounding) {
      shape.controlPoints.set(pointAt(curve, curve.start))
      shape.controlPoints.set(pointAt(curve, curve.end), shape.controlPoints.length - 3)
    }
    const deviation = curveDeviation(curve, bsplineCurve(shape)).distance
    const lines = arcs.filter(({ half }) => half === 0).length
    const isCircle = curve.closed && arcs.length === 2 && arcs.every(({ half }) => Math.abs(half) === Math.PI / 2)
    const segments = isCircle ? 1 : arcs.length
    const figures = { segments, lines, arcs: segments - lines, deviation, tolerance, converged: deviation <= tolerance }
    if (!best || deviation < best.figures.deviation) best = { shape, figures, kinks }
    if (figures.converged) break
  }
  const { shape, figures, kinks } = best!
  if (kinks > 0)
    task.warn(
      `The curve is rough at this tolerance, and ${kinks} joints could not be made tangent. Use a larger tolerance.`,
    )
  if (!figures.converged)
    task.warn(`The arcs are within ${brief(figures.deviation)}, not ${brief(tolerance, 6)}. Use another tolerance.`)
  return { shape, figures }
}
