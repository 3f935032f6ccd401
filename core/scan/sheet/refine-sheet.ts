/** Fits one bicubic B-spline to a charted sheet, with more knots each round, spread by the error. */
import type { BSplineSurface } from '../../geometry/shapes.ts'
import { scanDeviation, type ScanDeviation } from '../deviation.ts'
import { Equations } from '../fit/equations.ts'
import { cubicKnots, interpolate } from '../fit/interpolate.ts'
import { projectPulls, relax } from '../fit/relax.ts'
import { Tie } from '../fit/ties.ts'
import { foldsOf } from '../smoothness.ts'
import type { Chart } from './chart.ts'
import { SplinePatchwork } from './spline-patchwork.ts'

export interface Sheet {
  shape: BSplineSurface
  measured: ScanDeviation
  folds: number
}

const AIM = 0.95
const FAIRNESS = 2e-4
const MOST_CELLS = 12_000
/** About this many points pull at a time, beside the farthest. */
const WORKING_PULLS = 4000

const frame = new Float64Array(12)

/** The least-squares surface with each point held to its parameters in the chart. */
function firstSpline({ pulls, aspect, target }: Chart): SplinePatchwork {
  const [u, v] = [aspect, 1 / aspect].map((ratio) => {
    const spans = Math.max(1, Math.min(12, Math.round(2 * Math.sqrt(ratio))))
    return cubicKnots(Array.from({ length: spans - 1 }, (_, at) => (at + 1) / spans))
  })
  const spline = new SplinePatchwork(
    interpolate([u, v], () => [0, 0, 0]),
    target.lines.length > 0,
  )
  const { net } = spline
  const equations = new Equations(
    net,
    Array.from({ length: net.count }, (_, cell) => cell),
    () => true,
  )
  for (const block of equations.blocks.values()) block.stiffness = 0.002
  for (const tie of pulls) {
    const weight = tie.isPinned ? 1 : net.count / pulls.length
    equations.add(tie.at(spline.placeOf(tie.u, tie.v)), 0, [tie.x, tie.y, tie.z], [0, 0, 0], weight, weight)
  }
  equations.solve().forEach((value, at) => (net.points[3 * equations.free[(at / 3) | 0] + (at % 3)] = value))
  net.moved()
  return spline
}

/** How much the third derivative jumps across the knots of a direction: the detail that its spans fail to hold. */
function detailOf({ net, spans }: SplinePatchwork, direction: number): number {
  const [step, next] = direction ? [3, 1] : [12, spans[1]]
  let [sum, count] = [0, 0]
  for (let cell = 0; cell < net.count; cell++) {
    if (net.twin[4 * cell + 1 + direction] < 0) continue
    net.frame({ cell, u: 0.5, v: 0.5 }, frame)
    const [here, there] = [cell, cell + next].map((at) => {
      const points = net.bicubic(at)
      return [0, 1, 2].reduce(
        (total, k) =>
          total + frame[9 + k] * (points[k] - 3 * points[k + step] + 3 * points[k + 2 * step] - points[k + 3 * step]),
        0,
      )
    })
    sum += (here - there) ** 2
    count++
  }
  return count > 0 ? Math.sqrt(sum / count) : Infinity
}

/** The same surface, nearly, with `growth` times the spans each way. The ties keep their parameters. */
function reknotted(spline: SplinePatchwork, ties: Tie[], growth: number, hasBorder: boolean): SplinePatchwork {
  const errors = spline.spans.map((count) => new Float64Array(count))
  for (const { cell, distance } of ties)
    spline
      .spansOf(cell)
      .forEach((span, direction) => (errors[direction][span] = Math.max(errors[direction][span], distance)))
  const lean = Math.min(1, Math.max(-1, Math.log(detailOf(spline, 0) / detailOf(spline, 1)) / 2 || 0))
  const [u, v] = errors.map((error, direction) => {
    const floor = 0.1 * Math.max(...error) + 1e-300
    const shares = error.map((own, at) => (floor + 2 * own + (error[at - 1] ?? own) + (error[at + 1] ?? own)) ** 0.4)
    const wanted = error.length * growth ** (1 + (direction ? -lean : lean))
    const count = lean > 0 === !direction ? Math.max(error.length + 1, Math.round(wanted)) : Math.round(wanted)
    const step = shares.reduce((a, b) => a + b) / count
    let [span, passed] = [0, 0]
    return cubicKnots(
      Array.from({ length: count - 1 }, (_, at) => {
        while (passed + shares[span] < (at + 1) * step) passed += shares[span++]
        return (
          spline.shape.knots[direction][span + 3] +
          (spline.width(direction, span) * ((at + 1) * step - passed)) / shares[span]
        )
      }),
    )
  })
  const next = new SplinePatchwork(
    interpolate([u, v], (s, t) => (spline.net.frame(spline.placeOf(s, t), frame), frame)),
    hasBorder,
  )
  for (const tie of ties) tie.at(next.placeOf(...spline.parametersOf(tie))).weight **= 0.7
  return next
}

/** The first surface that is within the tolerance, or else the best before more knots stop paying. */
export function refineSheet(
  chart: Chart,
  tolerance: number,
  onRound: (shape: BSplineSurface, largest: number) => void,
): Sheet {
  const { scan, target, pulls } = chart
  const [aim, probes, history] = [AIM * tolerance, [] as Tie[], [] as { cells: number; largest: number }[]]
  const mostCells = Math.min(MOST_CELLS, target.surface ? Infinity : scan.positions.length / 6)
  let spline = firstSpline(chart)
  let best: Sheet | undefined
  for (let round = 0, repeats = 0; ; round++) {
    const { net, shape } = spline
    projectPulls(net, pulls, aim)
    const stride = Math.ceil(pulls.length / Math.max(WORKING_PULLS, 4 * net.count))
    const far = Float64Array.from(pulls, ({ distance }) => distance)
      .sort()
      .at(-Math.min(pulls.length, 500 + 2 * net.count))!
    const working = pulls.filter(
      ({ distance, weight, line, isPinned }, at) =>
        at % stride === 0 || distance >= far || weight > 1 || line >= 0 || isPinned,
    )
    const isNear = (history.at(-1)?.largest ?? Infinity) < 2 * aim
    const { ties } = relax({
      net,
      target,
      pulls: working,
      probes,
      aim,
      fairness: FAIRNESS,
      mostWeight: isNear ? 100 : 5,
      steps: isNear ? 14 : 5,
    })
    projectPulls(net, pulls, aim)
    const all = [...new Set([...pulls, ...probes, ...ties])]
    const largest = all.reduce((most, { distance }) => Math.max(most, distance), 0)
    onRound(shape, largest)
    history.push({ cells: net.count, largest })
    const isStalled =
      net.count > 500 && history.some((past) => 5 * past.cells <= net.count && past.largest < 1.15 * largest)
    const isLast = isStalled || 1.2 * net.count > mostCells || round >= 60
    if (largest <= tolerance || isLast) {
      const [measured, folds] = [
        scanDeviation([shape], scan, target.surface?.locator, 0.98 * tolerance),
        foldsOf([shape]).length,
      ]
      if (!best || measured.deviation < best.measured.deviation || (best.folds > 0 && folds === 0))
        best = { shape: { ...shape, controlPoints: shape.controlPoints.slice() }, measured, folds }
      if (isLast || (best.measured.deviation <= tolerance && best.folds === 0)) return best
      for (const { u, v, from } of measured.strays.sort((a, b) => b.distance - a.distance).slice(0, 2000))
        (from ? pulls : probes).push(
          Object.assign((from ? Tie.from(from) : new Tie()).at(spline.placeOf(u, v)), { weight: 4 }),
        )
    }
    if (largest < 1.1 * tolerance && repeats++ < 2) continue
    repeats = 0
    const growth = Math.min(1.6, Math.sqrt(mostCells / net.count), Math.max(1.05, (largest / tolerance) ** 0.3))
    spline = reknotted(spline, [...new Set([...pulls, ...probes, ...all])], growth, target.lines.length > 0)
  }
}
