/** The entry of an engine's utility process. Its first message brings the port to the page. */
import { serveEngine } from '../core/engine/handler.ts'
import { createPool } from '../node/pool.ts'
import { watchKernel } from '../node/watchdog.ts'

watchKernel()
process.parentPort.once('message', ({ ports: [port] }) => {
  serveEngine(
    {
      post: (reply) => port.postMessage(reply),
      listen: (listener) => port.on('message', ({ data }) => listener(data)),
    },
    createPool(),
  )
  port.on('close', () => process.exit(0))
  port.start()
})
