import { runInNewContext } from 'node:vm'
import { Refusal } from '../core/task/refusal.ts'
import { overdue, setWatchdog } from '../core/task/watchdog.ts'

/** Stops the kernel at its time limit, or after OSCULANT_KERNEL_SECONDS. A script's timeout interrupts WebAssembly too. */
export function watchKernel(): void {
  setWatchdog((work, limit) => {
    const asked = Number(process.env.OSCULANT_KERNEL_SECONDS)
    const seconds = asked > 0 ? asked : limit
    try {
      return runInNewContext(
        'work()',
        { work },
        { timeout: Math.min(2 ** 31, Math.ceil(1000 * seconds)), displayErrors: false },
      )
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
      throw new Refusal(
        `Stopped, as ${overdue(seconds)}. Simplify the input, or allow more with OSCULANT_KERNEL_SECONDS.`,
      )
    }
  })
}
