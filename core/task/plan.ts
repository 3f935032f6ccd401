import { partOf, silentTask, type Task } from './task.ts'

/** A pure function whose argument and result can be cloned, so that it may run on another core. */
export interface Job<Argument, Result> {
  name: string
  run(argument: Argument, task: Task<unknown>): Result
}

/** Independent calls of one job. */
export interface Batch {
  job: Job<never, unknown>
  calls: unknown[]
  task: Task<unknown>
}

/** A module that a plan must wait for. A driver that cannot wait throws it back. */
export interface Wait extends Error {
  load(): Promise<void>
}

/** Work that yields its independent pieces to a driver, which runs them in turn or on a pool, to the same result. */
export type Plan<Result> = Generator<Batch | Wait, Result, unknown[]>

/** Runs the calls of a batch elsewhere, and resolves with their results in order. */
export interface Pool {
  run(batch: Batch): Promise<unknown[]>
}

/** In a plan: `const results = yield* inParallel(job, calls, task)`. Previews from the calls may be dropped. */
export function* inParallel<Argument, Result>(
  job: Job<Argument, Result>,
  calls: Argument[],
  task: Task<unknown> = silentTask,
): Plan<Result[]> {
  return (yield { job, calls, task }) as Result[]
}

/** Runs one call of a batch on this thread. */
export function runCall({ job, calls, task }: Batch, index: number): unknown {
  const part = partOf(task, index / calls.length, (index + 1) / calls.length)
  const result = job.run(calls[index] as never, part)
  part.progress(1)
  return result
}

/** Gives the plan the results of its batch. An error in a call is thrown inside the plan, which may catch it. */
function resumeHere<Result>(plan: Plan<Result>, batch: Batch): IteratorResult<Batch | Wait, Result> {
  let results: unknown[]
  try {
    results = batch.calls.map((_, index) => runCall(batch, index))
  } catch (error) {
    return plan.throw(error)
  }
  return plan.next(results)
}

/** Runs a plan to its end on this thread. */
export function runPlan<Result>(plan: Plan<Result>): Result {
  let step = plan.next([])
  while (!step.done) step = 'load' in step.value ? plan.throw(step.value) : resumeHere(plan, step.value)
  return step.value
}

/** Runs a plan to its end, loading the modules that it waits for and giving every batch of several calls to the pool. */
export async function runPlanOn<Result>(plan: Plan<Result>, pool?: Pool): Promise<Result> {
  let step = plan.next([])
  while (!step.done) {
    const batch = step.value
    if ('load' in batch || (pool && batch.calls.length > 1)) {
      const pending = 'load' in batch ? batch.load().then(() => []) : (pool as Pool).run(batch)
      step = await pending.then(
        (results) => plan.next(results),
        (error) => plan.throw(error),
      )
    } else step = resumeHere(plan, batch)
  }
  return step.value
}
