import { parentPort } from 'node:worker_threads'
import { runChunk, type Chunk } from '../core/engine/pool-worker.ts'
import { jobs } from '../core/operations/jobs.ts'

parentPort?.postMessage('ready')
parentPort?.on('message', (chunk: Chunk) => runChunk(jobs, chunk, (reply) => parentPort?.postMessage(reply)))
