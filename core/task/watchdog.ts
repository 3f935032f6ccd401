/** WebAssembly cannot be interrupted from within, so each host brings its own way to end work that runs away. */

/** Runs work, and throws a `Refusal` or ends the engine if it takes longer than so many seconds. */
export type Watchdog = <Result>(work: () => Result, seconds: number) => Result

let watchdog: Watchdog = (work) => work()

export function setWatchdog(given: Watchdog): void {
  watchdog = given
}

export const watched: Watchdog = (work, seconds) => watchdog(work, seconds)

export const overdue = (seconds: number): string => `the CAD kernel had not finished after ${seconds} s`
