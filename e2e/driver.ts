import { expect, type Page } from '@playwright/test'
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'

export type Trigger = () => Promise<unknown>

/** What differs between the two hosts for a spec. */
export interface Driver {
  /** Starts the workbench, keeping what an earlier start stored. */
  start(): Promise<Page>
  /** Ends it with no chance to save or tidy up. */
  kill(): Promise<void>
  /** Answers the Open dialog that `trigger` brings up. */
  open(trigger: Trigger, paths: string[]): Promise<void>
  /** Answers the Save dialog that `trigger` may bring up, and resolves with the path of the file that was written. */
  save(trigger: Trigger, folder: string): Promise<string>
  menu(labels: string[]): Promise<void>
}

/** Waits for the file that `trigger` makes or changes in a folder. Drafts and empty placeholders do not count. */
export async function fileWrittenBy(trigger: Trigger, folder: string): Promise<string> {
  const times = () =>
    readdirSync(folder)
      .filter((name) => !/^\.|\.part$/.test(name))
      .map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name), { throwIfNoEntry: false }) }))
      .flatMap(({ path, stats }): [string, number][] => (stats?.size ? [[path, stats.mtimeMs]] : []))
  const before = new Map(times())
  const written = () => times().find(([path, time]) => before.get(path) !== time)?.[0]
  await trigger()
  await expect.poll(written, { timeout: 120_000 }).toBeDefined()
  return written() as string
}
