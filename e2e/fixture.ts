import { test as base, expect, type Page, type TestInfo } from '@playwright/test'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { binaryIn, electronPackage, hasDisplay } from '../node/electron-binary.ts'
import { installedPath } from '../node/installation.ts'
import { serveWorkbench } from '../node/server.ts'
import { browserDriver } from './browser-driver.ts'
import type { Driver, Trigger } from './driver.ts'
import { electronDriver } from './electron-driver.ts'

export { expect }

export interface SavedFile {
  name: string
  path: string
  bytes: Buffer
}

async function autosaveCount(): Promise<number> {
  const resultOf = <Result>(request: IDBRequest<Result>): Promise<Result> =>
    new Promise((resolve) => (request.onsuccess = () => resolve(request.result)))
  if ((await indexedDB.databases()).length === 0) return 0
  const database = await resultOf(indexedDB.open('osculant'))
  return resultOf(database.transaction('recovery').objectStore('recovery').count())
}

/** The running workbench, in whichever host this machine has. */
export class App {
  constructor(
    private readonly driver: Driver,
    private readonly folder: string,
    /** Replaced by `crash`. */
    public page: Page,
  ) {}

  /** Writes a file for this test, and returns its path. */
  file(name: string, content: string | Uint8Array): string {
    const path = join(this.folder, name)
    writeFileSync(path, content)
    return path
  }

  /** Chooses an item by its labels, as `menu('File', 'Open…')`. */
  menu(...labels: string[]): Promise<void> {
    return this.driver.menu(labels)
  }

  /** Chooses these files in the dialog that `trigger` opens. */
  open(trigger: Trigger, ...paths: string[]): Promise<void> {
    return this.driver.open(trigger, paths)
  }

  /** Drops files on the middle of the window. */
  async drop(...paths: string[]): Promise<void> {
    if (process.env.OSCULANT_FIREFOX) return this.dropByScript(paths)
    const session = await this.page.context().newCDPSession(this.page)
    const [x, y] = await this.page.evaluate(() => [innerWidth / 2, innerHeight / 2])
    const data = { items: [], files: paths, dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', { type, x, y, data })
    }
    await session.detach()
  }

  /** WebDriver BiDi cannot drag from outside the page, so the page is sent the event itself. */
  private dropByScript(paths: string[]): Promise<void> {
    const files = paths.map((path) => ({ name: basename(path), bytes: [...readFileSync(path)] }))
    return this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer()
      for (const { name, bytes } of files) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name))
      window.dispatchEvent(new DragEvent('drop', { dataTransfer, cancelable: true }))
    }, files)
  }

  /** The file that `trigger` saves or exports, under the name that the workbench suggests. */
  async save(trigger: Trigger): Promise<SavedFile> {
    const path = await this.driver.save(trigger, this.folder)
    return { name: basename(path), path, bytes: readFileSync(path) }
  }

  /** After a save or a discard. The browser host forgets its autosave a moment later, and would offer it until then. */
  async reload(): Promise<void> {
    await expect.poll(() => this.page.evaluate(autosaveCount)).toBe(0)
    await this.page.reload()
  }

  /** Ends the workbench without saving, and starts it again. */
  async crash(): Promise<void> {
    await this.driver.kill()
    this.page = await this.driver.start()
  }
}

/** Runs a test, and fails it if the page logged or threw any error. */
async function runApp(
  driver: (watch: (page: Page) => void) => Driver,
  use: (app: App) => Promise<void>,
  info: TestInfo,
) {
  const folder = info.outputPath('files')
  mkdirSync(folder, { recursive: true })
  const errors: string[] = []
  const running = driver((page) => {
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message))
  })
  const app = new App(running, folder, await running.start())
  await use(app)
  if (info.status !== info.expectedStatus) await app.page.screenshot({ path: info.outputPath('failure.png') })
  await running.kill()
  expect(errors, 'errors in the console').toEqual([])
}

const { OSCULANT_HOST: host } = process.env
const folder = electronPackage()
const isElectron = host ? host === 'electron' : hasDisplay() && folder !== undefined && binaryIn(folder) !== undefined

/** `test` with the fixture `app`: Electron where its binary and a display exist, and otherwise the browser host. */
export const test = isElectron
  ? base.extend<{ app: App }>({
      // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
      app: ({}, use, info) => runApp((watch) => electronDriver(info.outputPath('profile'), watch), use, info),
    })
  : base.extend<{ app: App }>({
      async app({ context }, use, info) {
        const server = await serveWorkbench(installedPath('out/renderer'), [], [0])
        await runApp((watch) => browserDriver(context, server.url, watch), use, info).finally(server.close)
      },
    })
