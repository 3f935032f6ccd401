/** The first net: least squares in the source's own parameters, with knots placed one direction at a time. */
import { directions } from '../../geometry/surface.ts'
import { equidistribute } from '../../measure/grid/spacing.ts'
import { gridPoints } from '../../measure/surface-samples.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { probesOf } from '../surface/cuts.ts'
import {
  countOf,
  crowdingOf,
  evenAxis,
  fewestSpans,
  graded,
  respaced,
  spansOf,
  weightOf,
  type Axis,
  type Net,
} from './axis.ts'
import { byLength, isUneven, pointsAcross, type Chart, type Course } from './chart.ts'
import { evaluateNet, fitNet, samplesOf, Sampling } from './sampling.ts'

export const MOST_CONTROL_POINTS = 100_000
const MOST_SPANS = 20_000
const MOST_CROWDING = 4
const PROBES = 9
/** A point that slides along the surface has not left it, so a slide counts for only this share of its length. */
const SLIDE_SHARE = 0.2

function refuseWeight(): never {
  throw new Refusal(
    `This tolerance needs more than the limit of ${MOST_CONTROL_POINTS.toLocaleString('en')} control points. ` +
      'Use a larger tolerance or a higher degree.',
  )
}

/** How far a fitted point at `at` is from its sample, given the gap's part along a unit tangent. */
function errorOf(square: number, slide: number): number {
  return Math.sqrt(Math.max(square - slide * slide, SLIDE_SHARE ** 2 * square))
}

/** For each span, the largest error of the spline on some lines of the source. */
function lineErrors(chart: Chart, axis: Axis, lines: number[]): number[] {
  const { along, pace } = axis.course
  const sampling = new Sampling(axis, samplesOf(axis, 4, Math.max(8, 4000 / spansOf(axis)) | 0))
  const width = 3 * lines.length
  const rows = new Float64Array(sampling.samples.length * width)
  sampling.samples.forEach(({ s }, at) => pointsAcross(chart, along, pace(s), lines, rows, at * width))
  const controls = sampling.fit(rows)
  const [points, slopes] = [sampling.evaluate(controls), sampling.evaluate(controls, sampling.slopes)]
  const errors = axis.joints.slice(1).fill(0)
  for (let at = 0; at < rows.length; at += 3) {
    // prettier-ignore
    let square = 0, pull = 0, speed = 0
    for (let k = at; k < at + 3; k++) {
      square += (points[k] - rows[k]) ** 2
      pull += (points[k] - rows[k]) * slopes[k]
      speed += slopes[k] ** 2
    }
    const span = sampling.spans[Math.floor(at / width)]
    errors[span] = Math.max(errors[span], errorOf(square, pull / (Math.sqrt(speed) || 1)))
  }
  return errors
}

const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), 0)

/** Few knots that hold the lines within `aim`, or nothing if that takes more than `most` spans. */
function placedKnots(chart: Chart, start: Axis, lines: number[], aim: number, most: number): Axis | undefined {
  const { course, degree } = start
  let [axis, settled]: [Axis, number] = [start, 0]
  let best: Axis | undefined
  for (let round = 0; round < 70 && spansOf(axis) <= 1.5 * most; round++) {
    const errors = lineErrors(chart, axis, lines)
    const worst = largest(errors)
    const foreseen = errors.reduce((sum, error) => sum + (error / aim) ** (1 / (degree + 1)), 0)
    if (!best && spansOf(axis) > 100 && foreseen > 5 * most + 1000) return undefined
    if (worst <= aim && (!best || spansOf(axis) < spansOf(best))) best = axis
    if (worst < 10 * aim || round > 24) settled += best && spansOf(best) > 200 ? 5 : 1
    if (best && (settled > 4 || spansOf(best) === fewestSpans(course, degree))) break
    const { joints } = axis
    if (settled <= 4) {
      // The error falls as the span's length to the power degree + 1. Neighbours are heard, since it passes through zero.
      const heard = errors.map((error, at) => Math.max(error, 0.3 * (errors[at - 1] ?? 0), 0.3 * (errors[at + 1] ?? 0)))
      const demand = heard.map((error) => Math.min(6, Math.max(0.6, (error / (0.7 * aim)) ** (1 / (degree + 1)))))
      const spread = equidistribute(joints, demand, course.limits)
      axis = spread.length > fewestSpans(course, degree) ? { ...axis, joints: spread } : respaced(axis, 1, demand)
    } else {
      const least = 1e-11 * (joints[joints.length - 1] - joints[0])
      const cuts = errors.map((error, at) => (error > aim && joints[at + 1] - joints[at] > least ? 2 : 1))
      if (!cuts.includes(2)) return axis
      axis = { ...axis, joints: equidistribute(joints, cuts, joints) }
    }
  }
  return best ?? (spansOf(axis) <= most ? axis : undefined)
}

/** An axis on which the lines are splines already: polynomials between their creases, or cubics between their joints. */
function exactAxis(chart: Chart, course: Course, lines: number[], aim: number, degree?: number): Axis | undefined {
  const { closure, joints, limits } = course
  const degrees = degree ? [degree] : closure === 'periodic' ? [] : [1, 2, 3]
  const axes = degrees
    .map((each) => evenAxis(course, each))
    .filter((axis) => degree || axis.degree > 2 || spansOf(axis) < limits.length)
  if ((degree ?? 3) === 3 && joints.length > Math.max(limits.length, fewestSpans(course, 3)))
    axes.push({ course, degree: 3, joints })
  return axes.find((axis) => largest(lineErrors(chart, axis, lines)) <= 0.02 * aim)
}

/** The lightest axis that is found. An open degree is 3, or 5 where that saves a quarter. */
function lightAxis(chart: Chart, own: Course, lines: number[], aim: number, most: number, degree?: number): Axis {
  let best = exactAxis(chart, own, lines, aim, degree)
  if (best && spansOf(best) === fewestSpans(own, best.degree)) return best
  const courses = isUneven(chart, own, lines) ? [byLength(chart, own, lines, aim), own] : [own]
  const worth = (axis: Axis): number => countOf(axis) * (axis.degree > 3 && !degree ? 4 / 3 : 1)
  const isFarOff = (axis: Axis): boolean => spansOf(axis) > 40 && largest(lineErrors(chart, axis, lines)) > 8 * aim
  for (const each of degree ? [degree] : [5, 3]) {
    for (const course of best && each === 3 && !degree && best.degree === 5 ? [best.course] : courses) {
      if (best?.degree === 5 && each === 3 && isFarOff(respaced({ ...best, degree: 3 }, Math.round(worth(best)))))
        continue
      const axis = placedKnots(chart, evenAxis(course, each), lines, aim, best ? Math.min(most, worth(best)) : most)
      if (axis && (!best || worth(axis) < worth(best))) best = axis
    }
  }
  if (!best) refuseWeight()
  // Crowded knots mislead the programs that integrate or mesh a face by its parameters, so even ones are worth some weight.
  const allowed = Math.min(most, 1.5 * spansOf(best) + 2)
  for (let round = 0; round < 3 && crowdingOf(best) > MOST_CROWDING; round++) {
    const evener = placedKnots(chart, graded(best), lines, aim, allowed)
    if (!evener || spansOf(evener) > allowed || crowdingOf(evener) >= crowdingOf(best)) break
    best = evener
  }
  return best
}

/** The least-squares net on two axes, with the source at its own pace. */
export function netOn(chart: Chart, axes: Axis[]): Net {
  const samplings = axes.map((axis) => new Sampling(axis, samplesOf(axis, 4, 16)))
  return fitNet(samplings, sourceGrid(chart, samplings))
}

function sourceGrid({ surface }: Chart, samplings: Sampling[]): Float64Array {
  const [us, vs] = samplings.map(({ axis, samples }) => samples.map(({ s }) => axis.course.pace(s)))
  return gridPoints(surface, [us, vs])
}

/** The net on two axes, its largest error on a grid that sees the source's detail, and the source's parameters there. */
function checkedNet(chart: Chart, axes: Axis[]): { net: Net; error: number; place: number[] } {
  const most = Math.max(6, Math.sqrt(40_000 / (spansOf(axes[0]) * spansOf(axes[1])))) | 0
  const samplings = axes.map((axis) => new Sampling(axis, samplesOf(axis, 4, most)))
  const grid = sourceGrid(chart, samplings)
  const net = fitNet(samplings, grid)
  const [points, byU, byV] = [undefined, 0, 1].map((by) => evaluateNet(samplings, net.points, by))
  const [us, vs] = samplings.map(({ samples }) => samples)
  let [error, worst] = [0, 0]
  for (let at = 0, index = 0; at < grid.length; at += 3, index++) {
    // prettier-ignore
    let square = 0, pullU = 0, pullV = 0, e = 0, f = 0, g = 0
    for (let k = at; k < at + 3; k++) {
      const gap = points[k] - grid[k]
      square += gap * gap
      pullU += gap * byU[k]
      pullV += gap * byV[k]
      e += byU[k] * byU[k]
      f += byU[k] * byV[k]
      g += byV[k] * byV[k]
    }
    if (square <= error * error) continue
    const slide = us[Math.floor(index / vs.length)].isLimit
      ? (pullV * pullV) / g
      : vs[index % vs.length].isLimit
        ? (pullU * pullU) / e
        : (g * pullU * pullU - 2 * f * pullU * pullV + e * pullV * pullV) / (e * g - f * f)
    const here = errorOf(square, slide > 0 && slide < Infinity ? Math.sqrt(slide) : 0)
    if (here > error) [error, worst] = [here, index]
  }
  const place = [us[Math.floor(worst / vs.length)], vs[worst % vs.length]].map(({ s }, d) => axes[d].course.pace(s))
  return { net, error, place }
}

/** The lines across which a direction is judged: a few that see the whole surface, and some of its creases. */
function probeLines({ surface }: Chart, along: number): number[] {
  const creases = surface.creases[1 - along]
  const stride = Math.ceil(creases.length / PROBES)
  return [...probesOf(surface, along ? 0 : 1, PROBES), ...creases.filter((_, at) => at % stride === 0)]
}

/** A net within `aim` by its own estimate, if that can be had. Its time is linear in its size. */
export function linearNet(
  chart: Chart,
  aim: number,
  degree: number | undefined,
  task: Task,
): { net: Net; error: number } {
  const lines = directions.map((along) => probeLines(chart, along))
  const axes: Axis[] = []
  let share = 0.6
  for (const along of directions) {
    const most = Math.min(MOST_SPANS, MOST_CONTROL_POINTS / (along ? countOf(axes[0]) : 2))
    axes.push(lightAxis(chart, chart.courses[along], lines[along], share * aim, most, degree))
    task.progress(0.4 * (along + 1), 'Placing knots')
  }
  let best: ReturnType<typeof checkedNet> | undefined
  for (let round = 0; round < 10; round++) {
    if (weightOf(axes) > MOST_CONTROL_POINTS) return best ?? refuseWeight()
    const checked = checkedNet(chart, axes)
    if (!best || checked.error < best.error) best = checked
    // A large net that is still far off has met a crease that its knots cannot follow.
    if (checked.error <= aim || (round > 0 && weightOf(axes) > 3000 && checked.error > 50 * aim)) break
    // The lines through the worst place are heard from now on. If they were within their aim, the aim was too loose.
    for (const along of directions) lines[along].push(checked.place[1 - along])
    const errors = directions.map((along) => largest(lineErrors(chart, axes[along], lines[along])))
    if (largest(errors) <= share * aim) share *= Math.max(0.3, (0.9 * aim) / checked.error)
    for (const along of directions.filter((each) => errors[each] > share * aim)) {
      const most = Math.min(MOST_SPANS, MOST_CONTROL_POINTS / countOf(axes[1 - along]))
      const start = degree || axes[along].degree > 2 ? axes[along] : { ...axes[along], degree: 3 }
      const finer = placedKnots(chart, start, lines[along], share * aim, most)
      if (!finer) return best
      axes[along] = finer
    }
  }
  return best as ReturnType<typeof checkedNet>
}
