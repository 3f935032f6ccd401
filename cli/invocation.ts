import { throttle } from '../core/engine/throttle.ts'
import { runPlanOn, type Plan, type Pool } from '../core/task/plan.ts'
import type { Task } from '../core/task/task.ts'
import { createPool } from '../node/pool.ts'

export interface Stream {
  write(text: string): unknown
  isTTY?: boolean
  columns?: number
}

export interface Streams {
  stdout: Stream
  stderr: Stream
}

export const exitCodes = { done: 0, refused: 1, usage: 2, toleranceMissed: 3 } as const

const BAR_WIDTH = 24
const MOST_WARNINGS_SHOWN = 40

/** Names and messages quote files, which may hold characters that a terminal would act on. */
const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, ' ')

/** One run of a command: its output, its warnings, its progress bar and its exit code. */
export class Invocation {
  readonly warnings = new Set<string>()
  exitCode: number = exitCodes.done
  private readonly whenDue = throttle(150)
  private isBarShown = false
  private pool?: Pool

  constructor(
    readonly args: string[],
    private readonly streams: Streams,
  ) {}

  /** The task of one stage of the work, named on the bar until the work says more. */
  task(stage: string): Task<unknown> {
    return {
      progress: (fraction, message = stage) => {
        if (this.streams.stderr.isTTY) this.whenDue(() => this.drawBar(fraction, message))
      },
      warn: (message) => this.warn(message),
      preview() {},
    }
  }

  /** Runs a plan, with its independent pieces on every core. */
  complete<Result>(plan: Plan<Result>): Promise<Result> {
    return runPlanOn(plan, (this.pool ??= createPool()))
  }

  warn(message: string): void {
    if (this.warnings.has(message)) return
    this.warnings.add(message)
    if (this.warnings.size <= MOST_WARNINGS_SHOWN) this.printError(`warning: ${message}`)
    if (this.warnings.size === MOST_WARNINGS_SHOWN + 1) this.printError('warning: there are more; --json lists all.')
  }

  print(text: string): void {
    this.clearBar()
    this.streams.stdout.write(`${printable(text)}\n`)
  }

  printJson(report: object): void {
    this.clearBar()
    this.streams.stdout.write(`${JSON.stringify({ ...report, warnings: [...this.warnings] })}\n`)
  }

  printError(text: string): void {
    this.clearBar()
    this.streams.stderr.write(`${printable(text)}\n`)
  }

  private drawBar(fraction: number, message: string): void {
    const share = Math.min(1, Math.max(0, fraction || 0))
    const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')
    const line = `${bar} ${String(Math.floor(100 * share)).padStart(3)}% ${printable(message)}`
    this.streams.stderr.write(`\r${line.slice(0, (this.streams.stderr.columns || 80) - 1)}\x1b[K`)
    this.isBarShown = true
  }

  private clearBar(): void {
    if (this.isBarShown) this.streams.stderr.write('\r\x1b[K')
    this.isBarShown = false
  }
}
