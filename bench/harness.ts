import { readFileSync, writeFileSync } from 'node:fs'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

/** One line of the table: our figure beside a peer's or a baseline's from the same run. */
export interface Row {
  name: string
  unit: 'ms' | 'MB' | (string & {})
  ours: number
  against?: { name: string; value: number }
  /** A bound on ours / against, or on ours where there is nothing to compare with. A miss is marked in the table. */
  aim?: { atMost: number } | { atLeast: number }
  note?: string
}

/** The default export of bench/TOPIC.bench.ts. Each topic runs in a process of its own. */
export type Benchmark = () => Iterable<Row> | AsyncIterable<Row> | Promise<Iterable<Row>>

export interface Repeats {
  /** The most runs. */
  runs?: number
  /** No run starts after this many milliseconds. */
  budget?: number
}

setFlagsFromString('--expose-gc')
const collectGarbage = runInNewContext('gc') as () => void

function leastOf(clock: () => number, work: () => unknown, { runs = 7, budget = 1500 }: Repeats): number {
  // Once, not before each run: a full collection also throws away optimised code.
  collectGarbage()
  const deadline = performance.now() + budget
  let least = Infinity
  for (let run = 0; run < runs && (run === 0 || performance.now() < deadline); run++) {
    const start = clock()
    work()
    least = Math.min(least, clock() - start)
  }
  return least
}

function cpuClock(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

/** The least CPU time of several runs, in milliseconds. It counts every thread, the collector's too. */
export const cpuTime = (work: () => unknown, repeats: Repeats = {}): number => leastOf(cpuClock, work, repeats)

/** The least time on the clock of several runs, in milliseconds: for child processes and for work on several cores. */
export const wallTime = (work: () => unknown, repeats: Repeats = {}): number =>
  leastOf(() => performance.now(), work, repeats)

/** Work at a size against the same work at a tenth of it, which linear growth keeps under 13 times. */
export function tenfoldRow(name: string, size: number, measureAt: (size: number) => number): Row {
  const against = { name: 'a tenth of it', value: measureAt(size / 10) }
  return { name, unit: 'ms', ours: measureAt(size), against, aim: { atMost: 13 } }
}

/**
 * A note for a row of growth. One small input, run again and again, stays in the processor's cache. Ten different ones
 * hold as much data as the large, and taking turns with it evens out the machine's drift.
 */
export function growthInTurn(makeSmall: () => () => unknown, large: () => unknown): string {
  const smalls = Array.from({ length: 10 }, makeSmall)
  const timeOf = (works: (() => unknown)[]): number => {
    const start = cpuClock()
    works.forEach((work) => work())
    return cpuClock() - start
  }
  const ratios = Array.from({ length: 5 }, () => (10 * timeOf([large])) / timeOf(smalls)).sort((a, b) => a - b)
  return `${ratios[2].toFixed(1)} against ten different small inputs in turn`
}

const isLinux = process.platform === 'linux'

/** Linux lets a process restart the record of its own peak: see clear_refs in proc(5). */
function resetHighestMark(): void {
  if (isLinux) writeFileSync('/proc/self/clear_refs', '5')
}

function highestMark(): number {
  if (!isLinux) return 1024 * process.resourceUsage().maxRSS
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1])
}

/**
 * By how many megabytes one run raises resident memory at its peak. Outside Linux the peak is that of the process so far,
 * so measure memory first, and in rising order of size.
 */
export function peakMemory(work: () => unknown): number {
  collectGarbage()
  collectGarbage()
  resetHighestMark()
  const before = process.memoryUsage.rss()
  work()
  return Math.max(0, highestMark() - before) / 2 ** 20
}
