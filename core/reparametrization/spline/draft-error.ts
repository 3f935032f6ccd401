import { add, addScaled, dot, norm, normalize, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import { spansOf, type Draft } from './draft.ts'
import { Projector } from './projector.ts'
import { addSample, gapBetween, noSamples, widestGap, type Goal, type SourceSamples } from './source-samples.ts'

/** A draft, with the distance of its source from it. */
export interface Survey {
  draft: Draft
  /** With their feet on this draft, and with any that the survey had to add. */
  samples: SourceSamples
  /** The largest distance in each span, and in all. */
  errors: Float64Array
  error: number
  /** The indices of the samples that are out of tolerance and farther than their neighbours. */
  peaks: number[]
}

/** A point of the source, and its foot on the draft. */
interface Probe {
  t: number
  point: Vector
  foot: number
  /** The foot counted in spans. */
  place: number
  direction: Vector
  offset: Vector
  distance: number
}

/** The most points of the source that are looked at between two samples. */
const MOST_PROBES = 200

/** Whether the draft leaves one of its ends sideways or backwards. A tolerance allows that, but an offset does not. */
function hasHook({ ends, points }: Draft, projector: Projector, side: 0 | 1): boolean {
  if (ends[side] !== 'clamped') return false
  const { joints, jet } = projector
  const last = points.length / 3 - 1
  const [end, next] = side === 0 ? [0, 1] : [last, last - 1]
  const [joint, inner] = side === 0 ? [joints[0], joints[1]] : [joints[joints.length - 1], joints[joints.length - 2]]
  const leg = subtract(vectorAt(points, next), vectorAt(points, end))
  const reach = Math.sqrt(projector.evaluate(joint + (inner - joint) / 8, points, 3 * end))
  return norm(leg) > 1e-5 * reach && dot(leg, jet) < 0.7 * norm(leg) * reach
}

/**
 * Measures the distance at every sample, and between samples wherever it might pass the tolerance. Where the feet leave
 * a stretch of the draft bare, or it turns sharply, that stretch's distance from the source is measured too. The feet in
 * `samples` are the guesses.
 */
export function survey(draft: Draft, samples: SourceSamples, { source, tolerance }: Goal): Survey {
  const projector = new Projector(draft, tolerance)
  const { jet } = projector
  const widest = 1.5 * widestGap(draft.degree)
  const errors = new Float64Array(spansOf(draft))
  const out = noSamples()
  const distances: number[] = []
  const onSource = new Float64Array(9)
  let probesLeft = 0

  function record(distance: number): void {
    if (!(distance <= errors[projector.span])) errors[projector.span] = distance
  }

  function probe(t: number, point: Vector, guess: number): Probe {
    const distance = projector.project(guess, point, 0)
    record(distance)
    const foot = projector.parameter
    return {
      t,
      point,
      foot,
      place: projector.placeOf(foot),
      direction: normalize(vectorAt(jet, 1)),
      offset: vectorAt(jet, 0),
      distance,
    }
  }

  function keep({ t, point, foot, distance }: Probe): void {
    addSample(out, t, point, 0, foot)
    distances.push(distance)
  }

  function measureBack(from: Probe, to: Probe): void {
    const count = Math.min(256, 16 * Math.ceil(1 + Math.abs(to.place - from.place)))
    const chord = subtract(to.point, from.point)
    for (let step = 1; step < count; step++) {
      projector.evaluate(from.foot + ((to.foot - from.foot) * step) / count, from.point, 0)
      const along = Math.min(1, Math.max(0, dot(jet, chord) / (dot(chord, chord) || 1)))
      const distance = 1.01 * norm(addScaled(jet, chord, -along))
      record(distance)
      if (distance > 2 * tolerance) return
    }
  }

  /** `rise` is how far the distance between two probes might exceed theirs. */
  function look(from: Probe, to: Probe, rise: number): void {
    const highest = Math.max(from.distance, to.distance)
    const isBare = Math.abs(to.place - from.place) > widest
    const isDoubtful = isBare || dot(from.direction, to.direction) < 0.8
    if (!isDoubtful && (highest > tolerance || highest + rise <= tolerance)) return
    const t = (from.t + to.t) / 2
    const isShort = highest > 4 * tolerance || gapBetween(from.point, 0, to.point, 0) < tolerance / 50
    if (isShort || probesLeft-- <= 0 || !(t > from.t && t < to.t)) return isDoubtful ? measureBack(from, to) : undefined
    source.evaluate(t, onSource)
    const middle = probe(t, vectorAt(onSource, 0), (from.foot + to.foot) / 2)
    // The halves of a parabola rise a quarter as much above their chords as the whole does; allow for twice that.
    const halfRise = norm(addScaled(middle.offset, add(from.offset, to.offset), -0.5)) / 2
    look(from, middle, halfRise)
    const spreads = Math.min(Math.abs(middle.place - from.place), Math.abs(to.place - middle.place)) > widest / 8
    if ((isBare && spreads) || middle.distance > Math.max(tolerance, highest) || halfRise > tolerance / 4) keep(middle)
    look(middle, to, halfRise)
  }

  const { joints } = projector
  const last = samples.feet.length - 1
  const [start, end] = [joints[0], joints[joints.length - 1]]
  let previous: Probe | undefined
  // The first and last feet must leave nothing of the draft outside them.
  const pinned = (index: number): number | undefined => {
    if (index === 0) return draft.ends[0] === 'clamped' ? start : undefined
    if (index < last || draft.ends[1] === 'cut') return undefined
    return draft.ends[1] === 'clamped' ? end : out.feet[0] + (end - start)
  }
  samples.feet.forEach((guess, index) => {
    const next = probe(samples.parameters[index], vectorAt(samples.points, index), pinned(index) ?? guess)
    probesLeft = MOST_PROBES
    if (previous) {
      // The source may be straight here, as a polyline is, while the draft bows.
      const bow =
        (gapBetween(previous.point, 0, next.point, 0) * gapBetween(previous.direction, 0, next.direction, 0)) / 8
      look(previous, next, 0.3 * tolerance + bow)
    }
    keep((previous = next))
  })
  for (const side of [0, 1] as const) if (hasHook(draft, projector, side)) record(2 * tolerance)
  const peaks: number[] = []
  distances.forEach((distance, index) => {
    if (distance > tolerance && !(distances[index - 1] > distance || distances[index + 1] > distance)) peaks.push(index)
  })
  return { draft, samples: out, errors, error: errors.reduce((a, b) => Math.max(a, b)), peaks }
}
