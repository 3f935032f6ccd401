/** Few segments for a tolerance, with their joints on the outline: the longest sound one again and again. */
import { Refusal } from '../../task/refusal.ts'
import { gapBetween } from './segment-distance.ts'
import { courseJoint, isLongArc, meanJoint, ownJoint } from './joints.ts'
import { fitSegment, type Fitting } from './segment-methods.ts'
import { chainOf, largestError, type Joint, type Run, type Segment } from './segment.ts'

const MOST_SEGMENTS = 2_000_000
/** The error of a segment grows with about this power of its length. */
const ORDER = 5.5

export class Partition {
  /** The aim for the sampled error, which may fall a little short of the true one. */
  private readonly goal: number

  constructor(
    private readonly fitting: Fitting,
    private readonly run: Run,
    private readonly tolerance: number,
    /** Called with each place that is reached. */
    private readonly onProgress: (place: number) => void,
  ) {
    this.goal = tolerance * (fitting.rough ? 0.9 : 0.985)
  }

  /** On a rough outline the segments may meet at kinks, where no sound one could go on smoothly. */
  segments(): Segment[] {
    const { run, fitting } = this
    let segments = this.march(run.start, run.end, this.lengthBetween(run.start, run.end))
    segments = this.alongBreaks(segments.length) ?? segments
    if (fitting.rough || segments.length === 1) return segments
    if (run.periodic) segments = this.fromBestSeam(segments)
    segments = this.evened(segments, segments.length) ?? segments
    for (let round = 0; round < 8 && segments.length > (run.periodic ? 2 : 1); round++) {
      const growth = (segments.length / (segments.length - 1)) ** ORDER
      if (largestError(segments) * growth > 4 * this.tolerance) break
      const fewer = this.evened(segments, segments.length - 1)
      if (!fewer) break
      segments = fewer
    }
    return segments
  }

  private lengthBetween(from: Joint, to: Joint): number {
    const { trace } = this.fitting.outline
    return trace.lengthAt(to.place) - trace.lengthAt(from.place)
  }

  private jointAt(length: number, spacing: number): Joint {
    const { outline, rough } = this.fitting
    const place = outline.trace.placeOfLength(length)
    if (!rough || isLongArc(outline, place, 1)) return ownJoint(outline, place)
    const ahead = this.run.periodic ? Infinity : outline.trace.lengthAt(this.run.end.place) - length
    return courseJoint(outline, place, spacing / 3, Math.min(ahead, spacing / 3), this.tolerance)
  }

  private passes(segment: Segment): boolean {
    const { start, end } = segment
    const gap = gapBetween(this.fitting.outline, chainOf([segment]), start.place, end.place, this.tolerance)
    segment.error = Math.max(segment.error, gap.distance * (this.goal / this.tolerance))
    return gap.distance <= this.tolerance
  }

  private march(from: Joint, to: Joint, firstGuess: number): Segment[] {
    const segments: Segment[] = []
    for (let start = from, guess = firstGuess; start.place < to.place;) {
      const found = this.longest(start, to, guess)
      const segment = found ?? this.forced(start, to)
      if (segments.push(segment) > MOST_SEGMENTS) {
        throw new Refusal(`The fit needs more than the limit of ${MOST_SEGMENTS} segments. Use a larger tolerance.`)
      }
      start = segment.end
      guess = Math.max(found ? 0 : 4 * this.tolerance, this.lengthBetween(segment.start, start))
      this.onProgress(start.place)
    }
    return segments
  }

  /** The longest segment from a joint that meets the tolerance. Trials are only sampled, unless their winner fails. */
  private longest(start: Joint, last: Joint, guess: number, careful = false): Segment | undefined {
    const { fitting, goal } = this
    const origin = fitting.outline.trace.lengthAt(start.place)
    const room = this.lengthBetween(start, last)
    const precision = fitting.rough ? 0.08 : 0.004
    // The error does not grow steadily with the length, so a longer segment may pass where a shorter one failed.
    const leaps = careful ? [] : fitting.rough ? [1.4] : [1.3, 1.12]
    let best: Segment | undefined
    let [low, high, length] = [0, Infinity, guess]
    for (let trial = 0; trial < 120; trial++) {
      if (length > (high > room ? 0.9 * room : room)) length = room
      const end = length === room ? last : this.jointAt(origin + length, length)
      if (!(end.place > start.place) || (!best && length < Math.min(room, this.tolerance / 4))) break
      const segment = fitSegment(fitting, start, end, goal)
      if (segment && segment.error <= goal && (!careful || this.passes(segment))) {
        ;[best, low] = [segment, length]
        if (end === last) break
        if (high <= low) high = Infinity
      } else high = Math.min(high, length)
      if (best && (high - low <= precision * low || (best.error > (1 - 4 * precision) * goal && low === length))) {
        high = Math.min(high, low * (1 + precision))
        const leap = leaps.pop()
        if (!leap) break
        length = Math.min(room, low * leap)
        continue
      }
      const ratio = segment ? ((1 - 2 * precision) * goal) / segment.error : 1 / 64
      length *= Math.max(0.25, Math.min(2.5, ratio ** (1 / (fitting.rough ? 2.5 : ORDER))))
      if (high === Infinity) length = Math.max(length, low * (1 + precision))
      else if (!best) length = Math.min(length, high * (trial > 3 ? 0.8 : 1 - precision))
      else {
        const margin = (high - low) * (trial > 4 ? 0.4 : 0.05)
        length = Math.max(low + margin, Math.min(high - margin, length))
      }
    }
    if (best && best.end !== last) best = this.toNextBreak(best, last) ?? best
    if (careful || (best && this.passes(best))) return best
    return best && this.longest(start, last, 0.96 * low, true)
  }

  /** The segment drawn out to a break of the curve just ahead, if it passes. Past a break the error may rise steeply. */
  private toNextBreak({ start, end }: Segment, last: Joint): Segment | undefined {
    const { outline, rough } = this.fitting
    const node = Math.ceil(end.place)
    const { lengths, linear } = outline.trace
    const span = (node - 1) % outline.count
    const length = this.lengthBetween(start, end)
    if (linear[span] || node >= last.place || lengths[span + 1] - lengths[span] < length / 100) return undefined
    const joint = meanJoint(outline, node)
    if (this.lengthBetween(end, joint) > length / (rough ? 10 : 100)) return undefined
    const segment = fitSegment(this.fitting, start, joint, this.goal)
    return segment && segment.error <= this.goal && this.passes(segment) ? segment : undefined
  }

  /** A segment for each span of the curve, if those are no more than `most` and all pass: cubics then stay as they are. */
  private alongBreaks(most: number): Segment[] | undefined {
    const { outline } = this.fitting
    const { start, end } = this.run
    const places = outline.placesBetween(outline.breaks, start.place, end.place)
    if (places.length >= most) return undefined
    const joints = [start, ...places.map((place) => meanJoint(outline, place))]
    const segments = joints.map((joint, index) => fitSegment(this.fitting, joint, joints[index + 1] ?? end, this.goal))
    return segments.every((segment): segment is Segment => !!segment && this.passes(segment)) ? segments : undefined
  }

  /** A step with the outline's own tangents, within one of its spans. It breaks the path's tangent, but always exists. */
  private forced({ place }: Joint, last: Joint): Segment {
    const { outline } = this.fitting
    const start = ownJoint(outline, place)
    let end = ownJoint(outline, Math.min(last.place, Math.floor(place) + 1), -1)
    for (let halving = 0; halving < 6; halving++) {
      const segment = fitSegment(this.fitting, start, end, this.goal)
      if (segment && segment.error <= this.tolerance) return segment
      if (this.lengthBetween(start, end) < this.tolerance / 4) break
      end = ownJoint(outline, (place + end.place) / 2)
    }
    if (!(end.place > place)) end = ownJoint(outline, Math.min(last.place, Math.floor(place) + 1), -1)
    const chord = Math.hypot(end.x - start.x, end.y - start.y)
    return { start, end, leaving: chord, arriving: chord, error: 0, substitute: true }
  }

  /** Marches on around a closed curve: any joint from which one segment fewer gets all the way round is a better seam. */
  private fromBestSeam(lap: Segment[]): Segment[] {
    const { count } = this.fitting.outline
    const wanted = lap.length - 1
    const trail = lap.slice(0, wanted)
    const turnFrom = (joint: Joint): Joint => ({ ...joint, place: joint.place + count })
    for (let seam = 1; wanted > 1 && seam <= Math.min(24, Math.max(8, wanted)); seam++) {
      const { start, end } = trail[trail.length - 1]
      const goal = turnFrom(trail[seam].start)
      const next = this.longest(end, goal, this.lengthBetween(start, end))
      if (!next) break
      trail.push(next)
      if (next.end === goal) return trail.slice(seam)
    }
    return lap
  }

  /** `count` segments over the same stretch with about equal errors, if they pass and are no worse than those given. */
  private evened(given: Segment[], count: number): Segment[] | undefined {
    const { trace } = this.fitting.outline
    const [first, last] = [given[0].start, given[given.length - 1].end]
    let best: Segment[] | undefined
    let least = count === given.length ? largestError(given) : this.goal
    let current = given
    for (let round = 0, previous = Infinity; round < 5; round++) {
      const weights = current.map(({ error }) => Math.max(error, 1e-4 * this.goal) ** (1 / (ORDER + round)))
      const share = weights.reduce((sum, weight) => sum + weight) / count
      const joints = [first]
      let passed = 0
      current.forEach(({ start, end }, index) => {
        while (joints.length < count && joints.length * share <= passed + weights[index]) {
          const fraction = (joints.length * share - passed) / weights[index]
          joints.push(this.jointAt(trace.lengthAt(start.place) + fraction * this.lengthBetween(start, end), 0))
        }
        passed += weights[index]
      })
      const trial = joints.map((joint, index) => fitSegment(this.fitting, joint, joints[index + 1] ?? last, this.goal))
      if (!trial.every((segment) => segment !== undefined)) break
      const error = largestError((current = trial))
      if (error < least) [best, least] = [current, error]
      if (error > 0.9 * previous) break
      previous = error
    }
    return best?.every((segment) => this.passes(segment)) ? best : undefined
  }
}
