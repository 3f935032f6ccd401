import { runCall, type Batch, type Pool } from '../task/plan.ts'
import { errorOf, type Chunk, type ChunkOutcome, type WorkerReply } from './pool-worker.ts'

export interface PoolWorker {
  post(chunk: Chunk): void
  stop(): void
}

export interface WorkerListeners {
  reply(reply: WorkerReply): void
  /** With `unborn`, it never got as far as its first chunk. */
  died(reason: string, unborn?: boolean): void
}

export interface PoolOptions {
  /** The most workers. With fewer than two, everything runs on the caller's thread. */
  size: number
  /** Starts a worker that answers each chunk through `runChunk`. */
  start(listeners: WorkerListeners): PoolWorker
  /** The milliseconds of work that would repay starting the workers and warming their compilers. */
  startCost?: number
}

const START_COST = 400
/** Running workers repay a batch this many times shorter. */
const WARM_ADVANTAGE = 8
/** The milliseconds that a chunk should take: long beside a message, short beside the batch. */
const CHUNK_TIME = 30

/** Thrown through a call that has proved long, to give it up. Jobs are pure, so a worker can start it again. */
const handOver = new Error('handed over to the pool')

/** Runs the first calls on this thread, until the batch is done or has proved longer than `cost`. */
function runWhileShort(batch: Batch, cost: number): { results: unknown[]; timePerCall: number } {
  const { calls, task } = batch
  const results: unknown[] = []
  const start = Date.now()
  for (let index = 0; index < calls.length; index++) {
    const callStart = Date.now()
    const elapsed = callStart - start
    const left = calls.length - index
    // The first calls run before the compiler has warmed, so they promise more work than there is.
    if (left > 1 && elapsed >= cost / 2 && elapsed * left >= 2 * cost * index) {
      return { results, timePerCall: index > 0 ? elapsed / index : Infinity }
    }
    const warnings: string[] = []
    let givenUp = false
    const progress = (fraction: number, message?: string): void => {
      givenUp ||= left > 1 && fraction * calls.length < index + 0.9 && Date.now() - callStart > cost
      if (givenUp) throw handOver
      task.progress(fraction, message)
    }
    const warn = (message: string): void => void warnings.push(message)
    try {
      const result = runCall({ ...batch, task: { progress, warn, preview: (build) => task.preview(build) } }, index)
      if (!givenUp) results.push(result)
    } catch (error) {
      if (!givenUp) throw error
    } finally {
      if (!givenUp) warnings.forEach((message) => task.warn(message))
    }
    if (givenUp) return { results, timePerCall: Infinity }
  }
  return { results, timePerCall: 0 }
}

/** A worker that runs one chunk at a time. Its death is that chunk's failure. */
class Lane {
  private readonly worker: PoolWorker
  private listener?: (reply: WorkerReply) => void
  alive = true
  unborn = false

  constructor(start: PoolOptions['start']) {
    this.worker = start({
      reply: (reply) => this.listener?.(reply),
      died: (reason, unborn = false) => {
        this.unborn ||= unborn
        this.end(`a worker stopped (${reason}).`)
      },
    })
  }

  run(chunk: Chunk, progress: (calls: number, message?: string) => void): Promise<ChunkOutcome> {
    return new Promise((resolve) => {
      this.listener = (reply) => (reply.type === 'progress' ? progress(reply.calls, reply.message) : resolve(reply))
      this.worker.post(chunk)
    })
  }

  end(message = 'the pool was closed.'): void {
    this.alive = false
    this.worker.stop()
    this.listener?.({ type: 'outcome', results: [], warnings: [], failure: { kind: 'fault', message } })
    this.listener = undefined
  }
}

/**
 * Runs batches on other cores once they prove long enough. Results, warnings and the error, if there is one, are those
 * of running the calls in order on one thread.
 */
export class WorkerPool implements Pool {
  private lanes: Lane[] = []
  private queue: Promise<unknown> = Promise.resolve()
  private readonly options: PoolOptions
  /** Workers do not start here, so everything runs on the caller's thread. */
  private isAlone = false

  constructor(options: PoolOptions) {
    this.options = options
  }

  run(batch: Batch): Promise<unknown[]> {
    const done = this.queue.then(() => this.runNow(batch))
    this.queue = done.then(
      () => {},
      () => {},
    )
    return done
  }

  /** Stops the workers. A later batch starts new ones. */
  close(): void {
    for (const lane of this.lanes.splice(0)) lane.end()
  }

  private async runNow(batch: Batch): Promise<unknown[]> {
    const { size, start, startCost = START_COST } = this.options
    this.lanes = this.lanes.filter((lane) => lane.alive)
    const cost = size < 2 || this.isAlone ? Infinity : this.lanes.length > 0 ? startCost / WARM_ADVANTAGE : startCost
    const { results, timePerCall } = runWhileShort(batch, cost)
    let started = false
    try {
      while (this.lanes.length < Math.min(size, batch.calls.length - results.length)) this.lanes.push(new Lane(start))
      started = true
      await this.share(batch, results, timePerCall)
    } catch (error) {
      this.isAlone = !started || this.lanes.some((lane) => lane.unborn)
      this.close()
      if (!this.isAlone) throw error
      while (results.length < batch.calls.length) results.push(runCall(batch, results.length))
    }
    return results
  }

  /** Deals out the remaining calls, and appends their results in order. */
  private share({ job, calls, task }: Batch, results: unknown[], timePerCall: number): Promise<void> {
    const arrived = new Map<number, ChunkOutcome>()
    let dealt = results.length
    let finished = results.length
    return new Promise((resolve, reject) => {
      const collect = (): void => {
        for (let outcome; (outcome = arrived.get(results.length));) {
          arrived.delete(results.length)
          outcome.warnings.forEach((message) => task.warn(message))
          if (outcome.failure) return reject(errorOf(outcome.failure))
          for (const result of outcome.results) results.push(result)
        }
        if (results.length === calls.length) resolve()
      }
      const work = async (lane: Lane): Promise<void> => {
        while (dealt < calls.length) {
          const first = dealt
          const fairShare = (calls.length - first) / (2 * this.lanes.length)
          dealt += Math.max(1, Math.floor(Math.min(CHUNK_TIME / timePerCall, fairShare)))
          const chunk = { job: job.name, calls: calls.slice(first, dealt) }
          let reported = 0
          const report = (count: number, message?: string): void => {
            finished += count - reported
            reported = count
            task.progress(finished / calls.length, message)
          }
          const start = Date.now()
          const outcome = await lane.run(chunk, report)
          timePerCall = (Date.now() - start + 1) / chunk.calls.length
          if (outcome.failure) dealt = calls.length
          else report(chunk.calls.length)
          arrived.set(first, outcome)
          collect()
        }
      }
      for (const lane of this.lanes) work(lane).catch(reject)
      collect()
    })
  }
}
