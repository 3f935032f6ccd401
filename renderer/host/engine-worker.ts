import { serveEngine } from '../../core/engine/handler.ts'
import { runChunk, type Chunk } from '../../core/engine/pool-worker.ts'
import { WorkerPool } from '../../core/engine/pool.ts'
import { jobs } from '../../core/operations/jobs.ts'
import { setWatchdog } from '../../core/task/watchdog.ts'
import { connectWorker } from './connect-worker.ts'

/** The engine's pool runs this same script under this name, so the core is built and fetched once. */
const POOL_WORKER = 'pool'
const MOST_WORKERS = 8

// A worker cannot stop itself, so it has whoever started it keep the time.
setWatchdog((work, seconds) => {
  self.postMessage({ deadline: seconds })
  try {
    return work()
  } finally {
    self.postMessage({ deadline: 0 })
  }
})

if (self.name === POOL_WORKER) {
  self.onmessage = ({ data }: MessageEvent<Chunk>) => runChunk(jobs, data, (reply) => self.postMessage(reply))
} else {
  // The browser ends a worker's own workers with it.
  const pool = new WorkerPool({
    size: Math.min(navigator.hardwareConcurrency, MOST_WORKERS),
    start: (listeners) =>
      connectWorker(new Worker(self.location.href, { type: 'module', name: POOL_WORKER }), listeners),
  })
  serveEngine(
    {
      post: (reply) => self.postMessage(reply),
      listen: (listener) => (self.onmessage = ({ data }) => listener(data)),
    },
    pool,
  )
}
