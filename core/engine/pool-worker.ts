import { NotLoaded } from '../task/on-demand.ts'
import type { Job } from '../task/plan.ts'
import { Refusal, UsageError } from '../task/refusal.ts'
import { throttle } from './throttle.ts'

/** Consecutive calls of one job, for a worker to run in order. */
export interface Chunk {
  job: string
  calls: unknown[]
}

/** An error as data, since cloning would lose its class. */
export interface Failure {
  kind: 'usage' | 'refusal' | 'fault'
  message: string
}

/** What the calls of a chunk came to, up to the first that failed. */
export interface ChunkOutcome {
  type: 'outcome'
  results: unknown[]
  warnings: string[]
  failure?: Failure
}

/** `calls` counts the finished calls and the fraction of the current one. */
export type WorkerReply = ChunkOutcome | { type: 'progress'; calls: number; message?: string }

const PROGRESS_INTERVAL = 50

function failureOf(error: unknown): Failure {
  const kind = error instanceof UsageError ? 'usage' : error instanceof Refusal ? 'refusal' : 'fault'
  return { kind, message: error instanceof Error ? error.message : String(error) }
}

export function errorOf({ kind, message }: Failure): Error {
  return new { usage: UsageError, refusal: Refusal, fault: Error }[kind](message)
}

/** The worker's half of a pool. */
export function runChunk(jobs: Job<never, unknown>[], chunk: Chunk, post: (reply: WorkerReply) => void): void {
  const results: unknown[] = []
  const warnings: string[] = []
  const whenDue = throttle(PROGRESS_INTERVAL)
  try {
    const job = jobs.find(({ name }) => name === chunk.job)
    if (!job) throw new Error(`the job "${chunk.job}" is not in the table of jobs.`)
    for (const call of chunk.calls) {
      const result = job.run(call as never, {
        progress: (fraction, message) =>
          whenDue(() => post({ type: 'progress', calls: results.length + fraction, message })),
        warn: (message) => void warnings.push(message),
        preview() {},
      })
      results.push(result)
    }
    post({ type: 'outcome', results, warnings })
  } catch (error) {
    const fail = (cause: unknown): void => post({ type: 'outcome', results: [], warnings, failure: failureOf(cause) })
    if (error instanceof NotLoaded) error.load().then(() => runChunk(jobs, chunk, post), fail)
    else fail(error)
  }
}
