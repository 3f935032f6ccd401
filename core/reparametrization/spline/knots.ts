/** Where to put the joints of a spline, given how a draft with other joints fared. */
import { heldSpans, isPeriodic, jointsOf, spansOf, type Draft } from './draft.ts'
import { Projector } from './projector.ts'

/** Joints that share out `demands`, one for each old span, equally among `count` spans. Held spans stay. */
export function evenJoints(draft: Draft, demands: ArrayLike<number>, count: number): number[] {
  const old = jointsOf(draft)
  const [first, end] = [heldSpans(draft, 0), spansOf(draft) - heldSpans(draft, 1)]
  const free = count - first - heldSpans(draft, 1)
  let total = 0
  for (let span = first; span < end; span++) total += demands[span]
  const joints = Array.from(old.subarray(0, first + 1))
  for (let joint = 1, span = first, passed = 0; joint < free; joint++) {
    const wanted = (total * joint) / free
    while (span < end - 1 && passed + demands[span] < wanted) passed += demands[span++]
    joints.push(old[span] + ((old[span + 1] - old[span]) * (wanted - passed)) / demands[span])
  }
  return [...joints, ...old.subarray(end)]
}

/** The joints with every span that is out of tolerance halved, and its neighbours too if they are far longer. */
export function splitJoints(draft: Draft, errors: Float64Array, tolerance: number): number[] {
  const old = jointsOf(draft)
  const widthOf = (span: number): number => old[span + 1] - old[span]
  const joints = [old[0]]
  for (let span = 0; span < errors.length; span++) {
    const crowds = (other: number): boolean => errors[other] > tolerance && widthOf(span) > 2.5 * widthOf(other)
    const middle = (old[span] + old[span + 1]) / 2
    const isWanted = errors[span] > tolerance || crowds(span - 1) || crowds(span + 1)
    if (isWanted && widthOf(span) > 1e-13 * old[old.length - 1]) joints.push(middle)
    joints.push(old[span + 1])
  }
  return joints
}

/**
 * The joints that may go, the least missed first. Without a joint the draft changes by about the jump of its highest
 * derivative there, times a power of the spans around it.
 */
export function sparestJoints(draft: Draft): number[] {
  const { degree, knots } = draft
  const { coefficients, joints } = new Projector(draft, 0)
  const costs = new Map<number, number>()
  for (let joint = heldSpans(draft, 0) + 1; joint < spansOf(draft) - heldSpans(draft, 1); joint++) {
    const [before, after] = [joints[joint] - joints[joint - 1], joints[joint + 1] - joints[joint]]
    const top = 3 * ((degree + 1) * joint + degree)
    let squared = 0
    for (let axis = 0; axis < 3; axis++) {
      squared +=
        (coefficients[top + axis] - coefficients[top + axis - 3 * (degree + 1)] * (after / before) ** degree) ** 2
    }
    let cost = Math.sqrt(squared)
    for (let step = 1; step <= degree; step++) {
      const reach = (step + 1) >> 1
      cost *=
        Math.abs(knots[degree + joint + (step % 2 ? reach : -reach)] - joints[joint]) +
        Math.abs(knots[degree + joint + (step % 2 ? -reach : reach)] - joints[joint])
      cost /= after
    }
    costs.set(joint, cost)
  }
  return [...costs.keys()].sort((a, b) => costs.get(a)! - costs.get(b)!)
}

/** The fewest spans that a draft with these ends can have. */
export function fewestSpans(draft: Draft): number {
  return isPeriodic(draft)
    ? draft.degree + 1
    : heldSpans(draft, 0) + heldSpans(draft, 1) + (draft.ends.includes('cut') ? 2 : 1)
}

/** The share of their distance that paired joints keep. */
const PAIRED = 0.1

/**
 * The same joints drawn together in pairs. At a nearly double knot the parametrization
 * can turn where the curve does not, a freedom that the optimizer seldom finds from even knots.
 */
export function pairedJoints(draft: Draft, joints: number[]): number[] {
  const paired = [...joints]
  for (let joint = heldSpans(draft, 0) + 1; joint + 2 < joints.length - heldSpans(draft, 1); joint += 2) {
    const pull = ((1 - PAIRED) * (joints[joint + 1] - joints[joint])) / 2
    paired[joint] += pull
    paired[joint + 1] -= pull
  }
  return paired
}
