/** Takes joints and kinks out of the fit of a run, by relaxing a window of its segments at a time. */
import { abreast } from './joints.ts'
import type { Outline } from './outline.ts'
import { Relaxation, type Effort } from './relax.ts'
import { chainOf, hasKink, shifted, sweptArea, type Joint, type Run, type Segment } from './segment.ts'

export class Thinning {
  /** The windows that could not be thinned, by their first segment. */
  private readonly failed = new Map<Segment, Segment[][]>()

  constructor(
    private readonly outline: Outline,
    private readonly run: Run,
    private readonly tolerance: number,
    public segments: Segment[],
    private readonly effort: Effort,
  ) {}

  /** Replaces windows by ones with a segment fewer, for as long as that succeeds. */
  thin(onProgress: (fraction: number) => void): void {
    const { windows } = this.effort
    windows.forEach((width, pass) => {
      this.sweep(width, (fraction) => onProgress((pass + fraction) / windows.length))
      if (this.run.periodic) this.moveSeam()
    })
  }

  /** Slides a window along the run. After a change it stays, so that the new segments are tried as well. */
  private sweep(width: number, onProgress: (fraction: number) => void): void {
    const total = this.segments.length
    const waiting = this.segments.toReversed()
    const done: Segment[] = []
    let window: Segment[] = []
    for (;;) {
      while (window.length < width && waiting.length > 0) window.push(waiting.pop() as Segment)
      while (window.length < width && done.length > 0) window.unshift(done.pop() as Segment)
      onProgress(1 - waiting.length / total)
      const better = this.thinned(window, done.length === 0, waiting.length === 0)
      if (better) window = better
      else if (waiting.length === 0) break
      else {
        const stride = Math.ceil((width - 1) / 2)
        done.push(...window.slice(0, stride))
        window = window.slice(stride)
      }
    }
    this.segments = done.concat(window)
  }

  /** Starts a periodic run halfway round, unless it has a kink at its seam or there. */
  private moveSeam(): void {
    const { segments, outline, run } = this
    const half = segments.length >> 1
    if (half === 0 || hasKink(segments[half - 1].end, segments[half].start)) return
    const turned = segments.slice(0, half).map((segment) => shifted(segment, outline.count))
    this.segments = segments.slice(half).concat(turned)
    run.start = segments[half].start
    run.end = turned[half - 1].end
  }

  /** Relaxes new segments in the place of a window. At the ends of the run they take its tangents, or turn freely. */
  private relaxed(window: Segment[], start: Segment[], isFirst: boolean, isLast: boolean): Segment[] | undefined {
    const { run } = this
    const last = start.length - 1
    if (isFirst && !run.sharp[0]) start[0] = { ...start[0], start: run.start }
    if (isLast && !run.sharp[1]) start[last] = { ...start[last], end: run.end }
    const turning: [boolean, boolean] = [isFirst && run.sharp[0], isLast && run.sharp[1]]
    return new Relaxation(this.outline, start, turning, sweptArea(window), this.tolerance, this.effort).segments()
  }

  private thinned(window: Segment[], isFirst: boolean, isLast: boolean): Segment[] | undefined {
    const count = window.length
    const tried = this.failed.get(window[0]) ?? []
    const isKnown = tried.some((old) => old.length === count && old.every((segment, at) => segment === window[at]))
    if (isKnown || count <= (this.run.periodic && isFirst && isLast ? 2 : 1)) return undefined
    const spread = Array.from({ length: count }, (_, index) => (index * count) / (count - 1))
    // Either all joints move up, or the two shortest neighbours become one.
    const lengths = window.map(({ leaving, arriving }) => leaving + arriving)
    const pairs = lengths.slice(1).map((length, index) => length + lengths[index])
    const dropped = pairs.indexOf(Math.min(...pairs)) + 1
    const merged = Array.from({ length: count }, (_, index) => (index < dropped ? index : index + 1))
    for (const cuts of count === 2 ? [merged] : [spread, merged]) {
      const fewer = this.relaxed(window, this.recut(window, cuts), isFirst, isLast)
      if (fewer) return fewer
    }
    this.failed.set(window[0], [...tried, [...window]])
    return undefined
  }

  /** Segments that roughly follow a window, with joints at these parameters of its chain. */
  private recut(window: Segment[], cuts: number[]): Segment[] {
    const chain = chainOf(window)
    const joints = cuts.map((t): Joint => {
      if (t >= window.length) return window[window.length - 1].end
      const { start, end } = window[Math.floor(t)]
      if (Number.isInteger(t)) return start
      chain.visit(t)
      const joint = { place: 0, x: chain.x, y: chain.y, tx: chain.tx, ty: chain.ty }
      return { ...joint, place: abreast(this.outline, joint, start.place, end.place) }
    })
    return joints.slice(1).map((end, index) => {
      const start = joints[index]
      const [from, to] = [cuts[index], cuts[index + 1]]
      if (to <= Math.floor(from) + 1) {
        // Part of one segment is followed exactly.
        const [leaving, arriving] = [from, to - 1e-12].map((t) => (chain.visit(t), chain.speed * (to - from)))
        return { start, end, leaving, arriving, error: 0 }
      }
      let [length, x, y] = [0, start.x, start.y]
      for (let step = 1; step <= 6; step++) {
        chain.visit(from + ((to - from) * step) / 6)
        length += Math.sqrt((chain.x - x) ** 2 + (chain.y - y) ** 2)
        x = chain.x
        y = chain.y
      }
      const speed = Math.min(length, 2.5 * Math.sqrt((x - start.x) ** 2 + (y - start.y) ** 2))
      return { start, end, leaving: speed, arriving: speed, error: 0 }
    })
  }

  /** Makes the run G1, with more segments where it must. A kink that will not go stays. */
  smooth(): void {
    const { run } = this
    const waiting = this.segments.toReversed()
    const done: Segment[] = []
    for (let joint = 0; joint <= this.segments.length * 8; joint++) {
      const [before, after] = [done.at(-1), waiting.at(-1)]
      const isFree = (!before && run.sharp[0]) || (!after && run.sharp[1])
      if (!isFree && hasKink(before?.end ?? run.start, after?.start ?? run.end) && this.withoutKink(done, waiting))
        continue
      if (!after) break
      done.push(waiting.pop() as Segment)
    }
    this.segments = done.concat(waiting.reverse())
  }

  /** Relaxes the segments around the kink between two stacks: first as they are, then cut ever closer to it. */
  private withoutKink(done: Segment[], waiting: Segment[]): boolean {
    for (const share of [0, 0.5, 0.2, 0.05, 0.01]) {
      for (const reach of [1, 2, 4]) {
        const [before, after] = [done.slice(-reach), waiting.slice(-reach).reverse()]
        const window = [...before, ...after]
        const kink = before.length
        const cuts = Array.from({ length: window.length + 1 }, (_, index) => index)
        if (share > 0 && after.length > 0) cuts.splice(kink + 1, 0, kink + share)
        if (share > 0 && kink > 0) cuts.splice(kink, 0, kink - share)
        // The tip of a small spike is better passed over than rounded.
        const passing = cuts.filter((t, index) => t !== kink || index === 0 || index === cuts.length - 1)
        for (const tried of [cuts, passing]) {
          const smooth = this.relaxed(window, this.recut(window, tried), done.length <= reach, waiting.length <= reach)
          if (!smooth) continue
          done.splice(done.length - kink, kink, ...smooth)
          waiting.length -= after.length
          return true
        }
      }
    }
    return false
  }
}
