/** The one damped descent (Levenberg–Marquardt). A fit supplies its steps, and refuses those that leave it unsound. */

/**
 * What came of a damped step: a sound and better point, with the share of the predicted fall that it gained, or else
 * `refused`, or `futile` if more damping cannot help.
 */
export type Outcome<P> = { point: P; gain: number } | 'refused' | 'futile'

export interface Descent<P> {
  /** Linearises at a point, and gives the function that tries a step from it. */
  stepsFrom(point: P): (damping: number) => Outcome<P>
  /** Asked after each step. */
  isDone(point: P, before: P, steps: number): boolean
  damping: number
  maxSteps: number
  /** A fixed growth of the damping and number of attempts. By default it grows ever faster, up to a limit. */
  retries?: { growth: number; attempts: number }
}

const LEAST_DAMPING = 1e-16
const MOST_DAMPING = 1e3

/** Steps from `start` until done, out of steps, or `isStuck` with no better point. Gives the damping to go on with. */
export function dampedDescent<P>(
  start: P,
  { stepsFrom, isDone, damping, maxSteps, retries }: Descent<P>,
): { point: P; steps: number; damping: number; isStuck: boolean } {
  let [point, steps] = [start, 0]
  while (steps < maxSteps) {
    const attempt = stepsFrom(point)
    let outcome: Outcome<P> = 'refused'
    for (
      let count = 0;
      outcome === 'refused' && (retries ? count < retries.attempts : damping <= MOST_DAMPING);
      count++
    ) {
      outcome = attempt(damping)
      if (outcome === 'refused') damping *= retries?.growth ?? 3 * 1.5 ** count
    }
    if (typeof outcome === 'string') return { point, steps, damping, isStuck: true }
    const [before, { gain }] = [point, outcome]
    point = outcome.point
    damping = Math.max(LEAST_DAMPING, damping * (gain > 0.9 ? 0.2 : gain > 0.5 ? 0.5 : gain > 0.2 ? 1 : 1.5))
    if (isDone(point, before, ++steps)) break
  }
  return { point, steps, damping, isStuck: false }
}
