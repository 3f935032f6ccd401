import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { WorkerPool, type PoolWorker, type WorkerListeners } from '../core/engine/pool.ts'
import type { WorkerReply } from '../core/engine/pool-worker.ts'

/** Each worker holds its own copy of the engine, so more than this costs memory for little gain. */
const MOST_WORKERS = 16

/** A worker thread that keeps the process alive only while it has work. */
export function startThread(file: URL | string, { reply, died }: WorkerListeners): PoolWorker {
  const thread = new Worker(file)
  let unborn = true
  thread.on('message', (message: WorkerReply | 'ready') => {
    unborn = false
    if (message === 'ready') return
    if (message.type === 'outcome') thread.unref()
    reply(message)
  })
  thread.on('error', (error) => died(error.message, unborn))
  thread.on('exit', (code) => died(`exit code ${code}`, unborn))
  thread.unref()
  return {
    post(chunk) {
      thread.ref()
      thread.postMessage(chunk)
    },
    stop: () => void thread.terminate(),
  }
}

export function workerCount(): number {
  // Threads load the built worker, which is not there when this file runs as TypeScript.
  if (import.meta.url.endsWith('.ts')) return 1
  const asked = Number(process.env.OSCULANT_THREADS)
  return Math.min(Number.isInteger(asked) && asked > 0 ? asked : availableParallelism(), MOST_WORKERS)
}

const workerFile = (): URL => new URL(/* @vite-ignore */ './pool-worker.js', import.meta.url)

/** Whether a thread starts here, and loads the engine. */
export async function startsThreads(): Promise<boolean> {
  try {
    const thread = new Worker(workerFile())
    await once(thread, 'message').finally(() => thread.terminate())
    return true
  } catch {
    return false
  }
}

/** A pool with a thread for each core, or OSCULANT_THREADS of them. None starts until some work proves long. */
export function createPool(): WorkerPool {
  return new WorkerPool({ size: workerCount(), start: (listeners) => startThread(workerFile(), listeners) })
}
