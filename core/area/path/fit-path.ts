import type { Task } from '../../task/task.ts'
import { Partition } from './partition.ts'
import { efforts } from './relax.ts'
import { fitSegment, keepsArea, type Fitting } from './segment-methods.ts'
import { hasKink, sweptArea, type Run, type Segment } from './segment.ts'
import { Thinning } from './thinning.ts'

export interface Path {
  segments: Segment[]
  /** Runs that were to be one segment, and had no sound one. */
  splits: number
  /** Joints that are not smooth and are no corners. */
  kinks: number
  /** Segments that cross others, where the outline does not cross itself. */
  crossing: number
}

/** A run with no sound segment is cut until the error is within this share of its length. */
const SPLIT_TOLERANCE = 0.02

/**
 * A straight run as a line. If rounding in its points left it an area, that is kept by turning the tangents that are
 * free, by an angle as small as that rounding.
 */
function lineOf({ outline, method }: Fitting, { start, end, sharp }: Run): Segment {
  const chord = Math.hypot(end.x - start.x, end.y - start.y)
  const area = keepsArea(method) ? outline.lensBetween(start.place, end.place).area : 0
  const free = Math.abs(area) > 2 * outline.rounding * chord ? +sharp[0] + +sharp[1] : 0
  const angle = free && (12 * area) / (free * chord * chord)
  const [a, b] = [sharp[0] ? -angle : 0, sharp[1] ? angle : 0]
  return {
    start: { ...start, tx: start.tx - a * start.ty, ty: start.ty + a * start.tx },
    end: { ...end, tx: end.tx - b * end.ty, ty: end.ty + b * end.tx },
    leaving: chord,
    arriving: chord,
    error: 0,
  }
}

function fitRun(fitting: Fitting, run: Run, tolerance: number, onProgress: (fraction: number) => void): Segment[] {
  const thins = (fitting.rough || fitting.freeJoints) && fitting.method === 'area-optimal'
  const [from, to] = [run.start.place, run.end.place]
  const share = thins ? 0.3 : 0.7
  const segments = new Partition(fitting, run, tolerance, (place) =>
    onProgress((share * (place - from)) / (to - from)),
  ).segments()
  if (!fitting.rough && !thins) return segments
  const thinning = new Thinning(
    fitting.outline,
    { ...run },
    tolerance,
    segments,
    efforts[fitting.rough ? 'rough' : 'clean'],
  )
  if (fitting.rough) thinning.smooth()
  if (thins) thinning.thin((fraction) => onProgress(share + (1 - share) * fraction))
  return thinning.segments
}

/** A line cannot hold the little area that rounding leaves along it, so the handles of the fullest segment take it up. */
function settleArea({ outline }: Fitting, segments: Segment[]): void {
  const { area } = outline.lensBetween(0, outline.count)
  const scaled = (segment: Segment, factor: number): Segment => ({
    ...segment,
    leaving: factor * segment.leaving,
    arriving: factor * segment.arriving,
  })
  const excess = sweptArea(segments) - area
  if (Math.abs(excess) <= 1e-14 * Math.abs(area)) return
  // The area is quadratic in a factor on both handles, so this difference is its exact derivative.
  const rates = segments.map((segment) => (sweptArea([scaled(segment, 2)]) - sweptArea([scaled(segment, 0)])) / 2)
  const fullest = rates.reduce((best, rate, index) => (Math.abs(rate) > Math.abs(rates[best]) ? index : best), 0)
  const change = -excess / rates[fullest]
  const movement = Math.abs(change) * Math.max(segments[fullest].leaving, segments[fullest].arriving)
  if (Math.abs(change) < 1e-6 && movement < outline.tolerance / 100)
    segments[fullest] = scaled(segments[fullest], 1 + change)
}

/**
 * Fits every run: to its tolerance, or without one as a single segment where that is sound. `known` holds the runs of
 * earlier calls, which are not fitted again.
 */
export function fitPath(
  fitting: Fitting,
  runs: Run[],
  toleranceOf: ((run: Run) => number) | undefined,
  task: Task,
  known?: Map<string, Segment[]>,
): Path {
  const { trace, count } = fitting.outline
  const path: Path = { segments: [], splits: 0, kinks: 0, crossing: 0 }
  for (const run of runs) {
    const { start, end } = run
    const onProgress = (fraction: number): void =>
      task.progress((start.place - runs[0].start.place + fraction * (end.place - start.place)) / count)
    const single = run.straight ? lineOf(fitting, run) : toleranceOf ? undefined : fitSegment(fitting, start, end)
    let segments = single && [single]
    if (!segments) {
      const tolerance =
        toleranceOf?.(run) ?? SPLIT_TOLERANCE * (trace.lengthAt(end.place) - trace.lengthAt(start.place))
      const key = [start.place, start.tx, start.ty, end.place, end.tx, end.ty, tolerance].join()
      segments = known?.get(key) ?? fitRun(fitting, run, tolerance, onProgress)
      known?.set(key, segments)
      if (!toleranceOf) path.splits++
    }
    let arriving = run.periodic ? segments[segments.length - 1].end : run.sharp[0] ? undefined : run.start
    for (const segment of segments) {
      if (arriving && hasKink(arriving, segment.start)) path.kinks++
      arriving = segment.end
      path.segments.push(segment)
    }
    if (arriving && !run.periodic && !run.sharp[1] && hasKink(arriving, run.end)) path.kinks++
    onProgress(1)
  }
  if (keepsArea(fitting.method)) settleArea(fitting, path.segments)
  return path
}
