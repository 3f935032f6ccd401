/**
 * A neck narrower than the tolerance lets the two sides of a fit cross. Where the outline itself is simple, the segments
 * that cross are fitted again more closely.
 */
import type { Appearance } from '../../measure/corners.ts'
import { partOf, type Task } from '../../task/task.ts'
import { selfCrossings } from './crossings.ts'
import { fitPath, type Path } from './fit-path.ts'
import type { Outline } from './outline.ts'
import type { Fitting } from './segment-methods.ts'
import { layOut } from './runs.ts'
import { chainOf, type Run, type Segment } from './segment.ts'

const ROUNDS = 5
const CHORDS_A_SEGMENT = 32
const MOST_CROSSINGS = 10_000

function crossingSegments(segments: Segment[]): Segment[] {
  const chain = chainOf(segments)
  const xs = [segments[0].start.x]
  const ys = [segments[0].start.y]
  segments.forEach(({ end }, index) => {
    for (let step = 1; step < CHORDS_A_SEGMENT; step++) {
      chain.visit(index + step / CHORDS_A_SEGMENT)
      xs.push(chain.x)
      ys.push(chain.y)
    }
    xs.push(end.x)
    ys.push(end.y)
  })
  const last = xs.length - 1
  const gap = Math.hypot(xs[last] - xs[0], ys[last] - ys[0])
  if (gap < 1e-9 * Math.hypot(xs[1] - xs[0], ys[1] - ys[0])) [xs[last], ys[last]] = [xs[0], ys[0]]
  const edges = selfCrossings(xs, ys, false, MOST_CROSSINGS).flat()
  return [...new Set(edges.map((edge) => segments[Math.floor(edge / CHORDS_A_SEGMENT)]))]
}

function isSimple({ probes, xs, ys }: Outline): boolean {
  const [x, y] = [xs, ys].map((values) => probes.map((node) => values[node]))
  return selfCrossings(x, y, true, 1).length === 0
}

/** The path within a tolerance, with a joint at each of the places `breaks`. */
export function fitUntangled(
  fitting: Fitting,
  appearance: Appearance,
  breaks: number[],
  tolerance: number,
  task: Task,
): Path {
  const { outline } = fitting
  const { trace, count } = outline
  const cuts = [...breaks]
  /** For each span of the outline, how often its tolerance has been halved. */
  const halvings = new Uint8Array(count)
  const spanOf = ({ start, end }: Run | Segment): number => Math.floor((start.place + end.place) / 2) % count
  const known = new Map<string, Segment[]>()
  for (let round = 0; ; round++) {
    const runs = layOut(outline, appearance, cuts, false)
    const part = round === 0 ? partOf(task, 0, 0.9) : partOf(task, 0.9, 0.9)
    const path = fitPath(fitting, runs, (run) => tolerance / 2 ** halvings[spanOf(run)], part, known)
    const crossing = fitting.rough ? crossingSegments(path.segments) : []
    if (crossing.length === 0 || (round === 0 && !isSimple(outline))) return path
    if (round === ROUNDS) return { ...path, crossing: crossing.length }
    const levels = crossing.map((segment) => Math.min(ROUNDS, halvings[spanOf(segment)] + 1))
    crossing.forEach(({ start, end }, index) => {
      // Rounded, so that one joint seen from two segments or two turns is one cut.
      for (const { place } of [start, end]) cuts.push(trace.wrap(Math.round(64 * place) / 64))
      for (let span = Math.floor(start.place); span < end.place; span++) {
        halvings[span % count] = Math.max(halvings[span % count], levels[index])
      }
    })
  }
}
