/** The browser host by itself, in what the window's specs cannot reach: pools, several tabs and file handles. */
import { expect, test } from '@playwright/test'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'vite'
import type { Reply } from '../core/engine/protocol.ts'
import { installedPath } from '../node/installation.ts'
import { serveWorkbench, type WorkbenchServer } from '../node/server.ts'
import type { EngineConnection, Host, OpenedFile } from '../renderer/host/host.ts'

declare const host: Host
declare const running: EngineConnection

let folder: string
let server: WorkbenchServer
const bareUrl = () => new URL('/', server.url).href

test.beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'osculant-'))
  const outDir = join(folder, 'built')
  const root = installedPath('e2e/bare-host')
  await build({ configFile: false, root, logLevel: 'error', worker: { format: 'es' }, build: { outDir } })
  writeFileSync(join(folder, 'wing.dat'), 'named')
  server = await serveWorkbench(outDir, [join(folder, 'wing.dat')], [0])
})

test.afterAll(async () => {
  await server.close()
  rmSync(folder, { recursive: true })
})

test('long work spreads over workers, which end with their engine', async ({ page, browser }) => {
  await page.goto(bareUrl())
  test.skip((await page.evaluate(() => navigator.hardwareConcurrency)) < 2, 'It takes two cores.')
  const session = await browser.newBrowserCDPSession()
  const workers = async () =>
    (await session.send('Target.getTargets')).targetInfos.filter(({ type }) => type === 'worker')
  const outcome = await page.evaluate(() => {
    const objects = Array.from({ length: 60 }, (_, index) => ({
      name: `Spring ${index}`,
      shape: { type: 'formula-curve', formula: `cos(t), sin(t), t/${index + 1}`, range: [0, 10] },
    }))
    const call = { operation: 'fit', parameters: { tolerance: 1e-4 }, objects }
    return new Promise<Reply>((resolve, reject) => {
      const running = host.startEngine({
        reply: (reply) => (reply.type === 'result' || reply.type === 'error') && resolve(reply),
        died: reject,
      })
      Object.assign(window, { running })
      running.post({ id: 1, service: 'run', call })
    })
  })
  const names = Array.from({ length: 60 }, (_, index) => ({ name: `Spring ${index}` }))
  expect(outcome).toMatchObject({ result: { objects: names } })
  expect((await workers()).length).toBeGreaterThan(2)
  await page.evaluate(() => running.stop())
  await expect.poll(workers).toEqual([])
})

test('an engine that cannot be loaded is reported as dead', async ({ page, context }) => {
  await page.goto(bareUrl())
  await context.route('**/engine-worker*', (route) => route.abort())
  const reason = await page.evaluate(() => new Promise((died) => host.startEngine({ reply() {}, died })))
  expect(reason).toMatch('could not be loaded')
})

test('files named on the command line open once, and become recent', async ({ page }) => {
  await page.goto(server.url)
  const opened = await page.evaluate(async () => {
    const files = await new Promise<OpenedFile[]>(host.onFilesOpened)
    await host.addRecent(files[0])
    return files
  })
  expect(opened).toEqual([{ name: 'wing.dat', bytes: new TextEncoder().encode('named') }])
  expect(page.url()).toBe(bareUrl())
  await page.reload()
  expect(await page.evaluate(async () => host.openRecent((await host.recentFiles())[0]))).toEqual(opened[0])
})

test('unsaved work passes from a tab that is gone to one other, and never from a living one', async ({ context }) => {
  const [first, second] = [await context.newPage(), await context.newPage()]
  for (const page of [first, second]) await page.goto(bareUrl())
  const work = { name: 'wing', savedAt: 5, bytes: Uint8Array.of(1, 2, 3) }
  const take = () => host.takeRecovery()
  await first.evaluate((work) => host.keepRecovery(work), work)
  expect(await second.evaluate(take)).toBeUndefined()
  await first.reload()
  expect(await first.evaluate(take)).toEqual(work)
  expect(await second.evaluate(take)).toBeUndefined()
  await first.close()
  await expect.poll(() => second.evaluate(take)).toEqual(work)
  await second.evaluate(() => host.keepRecovery())
  await second.reload()
  expect(await second.evaluate(take)).toBeUndefined()
})

test('where the browser has file dialogs, a save replaces the chosen file', async ({ page }) => {
  await page.goto(bareUrl())
  const content = await page.evaluate(async () => {
    const file = await (await navigator.storage.getDirectory()).getFileHandle('a.csv', { create: true })
    Object.defineProperty(navigator, 'webdriver', { value: false })
    window.showSaveFilePicker = async () => file
    const target = await host.chooseTarget('Untitled.csv', [])
    for (const text of ['the first, and longer', 'the second'])
      await host.write(target!, new TextEncoder().encode(text))
    return [target?.name, await (await file.getFile()).text()]
  })
  expect(content).toEqual(['a.csv', 'the second'])
})

test('a dialog that the user cancels saves nothing, and one that never opens gives a download', async ({ page }) => {
  await page.goto(bareUrl())
  const chooseWithAbortAfter = (milliseconds: number) =>
    page.evaluate((milliseconds) => {
      Object.defineProperty(navigator, 'webdriver', { value: false })
      window.showSaveFilePicker = async () => {
        if (milliseconds > 0) await new Promise((resolve) => setTimeout(resolve, milliseconds))
        throw new DOMException('', 'AbortError')
      }
      return host.chooseTarget('wing.csv', [])
    }, milliseconds)
  expect(await chooseWithAbortAfter(600)).toBeUndefined()
  const target = await chooseWithAbortAfter(0)
  const download = page.waitForEvent('download')
  await page.evaluate((target) => host.write(target!, Uint8Array.of(1)), target)
  expect((await download).suggestedFilename()).toBe('wing.csv')
})
