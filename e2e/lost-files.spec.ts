/** Ways to lose a file, with doubles that behave as Chrome's save dialog and the desktop shell do. */
import { expect, test, type Page } from '@playwright/test'
import { installedPath } from '../node/installation.ts'
import { serveWorkbench, type WorkbenchServer } from '../node/server.ts'
import type { ShellEvent } from '../renderer/host/bridge.ts'
import type { MenuItem } from '../renderer/host/host.ts'

declare const disk: { read(): Promise<string>; activation: { isActive: boolean }; refusing: boolean }
declare const shell: { send(event: ShellEvent): void; forgotten: number; menus: MenuItem[] }

let server: WorkbenchServer
test.beforeAll(async () => void (server = await serveWorkbench(installedPath('out/renderer'), [], [0])))
test.afterAll(() => server.close())

/** The dialog needs a recent click, and empties the file that it returns. The engine can be made to refuse files. */
async function withSaveDialog(): Promise<void> {
  const file = await (await navigator.storage.getDirectory()).getFileHandle('old.dxf', { create: true })
  await new Blob(['precious']).stream().pipeTo(await file.createWritable())
  const own = { read: async () => (await file.getFile()).text(), activation: { isActive: true }, refusing: false }
  Object.defineProperties(navigator, { webdriver: { value: false }, userActivation: { value: own.activation } })
  window.showSaveFilePicker = async () => {
    if (!own.activation.isActive) throw new DOMException('', 'SecurityError')
    await (await file.createWritable()).close()
    return file
  }
  const { postMessage } = Worker.prototype
  Worker.prototype.postMessage = function (this: Worker, request: { service: string; call: object }) {
    const isSpoilt = own.refusing && ['write', 'save'].includes(request.service)
    postMessage.call(this, isSpoilt ? { ...request, call: { name: 'a.dxf', drawing: { objects: [] } } } : request)
  }
  Object.assign(window, { disk: own })
}

async function exportAll(page: Page): Promise<void> {
  await page.keyboard.press('ControlOrMeta+E')
  await page.getByRole('dialog').getByRole('button', { name: 'Export', exact: true }).click()
}

test('a file is emptied only once its successor is ready, however long that took', async ({ page }) => {
  await page.goto(server.url)
  await page.evaluate(withSaveDialog)
  await page.getByRole('menubar').getByText('Curve', { exact: true }).click()
  await page.getByRole('menu').getByText('Formula curve', { exact: true }).click()
  await expect(page.getByRole('treeitem')).toHaveAttribute('aria-busy', 'false')

  await page.evaluate(() => (disk.refusing = true))
  await exportAll(page)
  await expect(page.getByText('Nothing was exported')).toBeVisible()
  expect(await page.evaluate(() => disk.read())).toBe('precious')
  await page.keyboard.press('ControlOrMeta+Shift+S')
  await expect(page.getByText('Untitled was not saved')).toBeVisible()
  expect(await page.evaluate(() => disk.read())).toBe('precious')

  await page.evaluate(() => (disk.refusing = disk.activation.isActive = false))
  await exportAll(page)
  await expect(page.getByRole('dialog')).toContainText('Untitled.dxf is ready')
  await page.evaluate(() => (disk.activation.isActive = true))
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click()
  // A read fails if the file is swapped for its successor meanwhile.
  await expect(async () => expect(await page.evaluate(() => disk.read())).toContain('SPLINE')).toPass({
    timeout: 30_000,
  })
})

/** A shell with work to recover. Its menus send their choice whatever the page shows. */
function withShell(): void {
  const own = { send: (() => {}) as (event: ShellEvent) => void, forgotten: 0, menus: [] as MenuItem[] }
  const calls: Record<string | symbol, unknown> = {
    onEvent: (listener: typeof own.send) => (own.send = listener),
    setMenus: async (menus: MenuItem[]) => (own.menus = menus),
    recentFiles: async () => [],
    takeRecovery: async () => ({ name: 'wing', savedAt: 0, bytes: new Uint8Array(1) }),
    keepRecovery: async (work?: object) => work ?? own.forgotten++,
  }
  Object.assign(window, {
    shell: own,
    osculant: new Proxy(calls, { get: (_, name) => calls[name] ?? (async () => {}) }),
  })
}

test('native menus do nothing behind a dialog, so the work on offer stays until it is discarded', async ({ page }) => {
  await page.addInitScript(withShell)
  await page.goto(server.url)
  await expect(page.getByRole('dialog')).toContainText('Recover unsaved work?')
  for (const id of ['new', 'op.formula-curve']) await page.evaluate((id) => shell.send({ type: 'menuChosen', id }), id)
  expect(await page.evaluate(() => shell.forgotten)).toBe(0)
  const newProject = () => page.evaluate(() => shell.menus[0].items![0] as MenuItem)
  expect(await newProject()).toMatchObject({ id: 'new', enabled: false })

  await page.getByRole('button', { name: 'Discard' }).click()
  await expect.poll(() => page.evaluate(() => shell.forgotten)).toBe(1)
  await expect(page.getByRole('treeitem')).toHaveCount(0)
  expect((await newProject()).enabled).not.toBe(false)
})
