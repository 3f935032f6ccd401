import { overdue } from '../../core/task/watchdog.ts'

/**
 * Ties a Web Worker to its listeners, none of which is called once it has stopped or died. A worker that posts
 * a `deadline` in seconds is ended then, unless it has posted another of 0.
 */
export function connectWorker<Reply>(
  worker: Worker,
  listeners: { reply(reply: Reply): void; died(reason: string): void },
): { post(message: unknown): void; stop(): void } {
  let timer: ReturnType<typeof setTimeout> | undefined
  const stop = (): void => {
    clearTimeout(timer)
    worker.onmessage = worker.onmessageerror = worker.onerror = null
    worker.terminate()
  }
  const die = (reason: string): void => {
    stop()
    listeners.died(reason)
  }
  worker.onmessage = ({ data }: MessageEvent<Reply & { deadline?: number }>) => {
    const { deadline } = data
    if (deadline === undefined) return listeners.reply(data)
    clearTimeout(timer)
    if (deadline > 0) timer = setTimeout(() => die(overdue(deadline)), 1000 * deadline)
  }
  worker.onmessageerror = () => die('its reply could not be read')
  worker.onerror = (event) => {
    event.preventDefault()
    die(event.message || 'it could not be loaded; check that osculant is still running')
  }
  return { post: (message) => worker.postMessage(message), stop }
}
