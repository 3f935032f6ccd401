/** The built main, preload and engine bundles against a double of Electron, with real processes and real files. */
import { once } from 'node:events'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import type { CallOf, Reply, ResultOf, ServiceName } from '../core/engine/protocol.ts'
import { readProject } from '../core/project/project-file.ts'
import { scratchFolder } from '../node/testing/scratch.ts'
import type { Host, OpenedFile } from '../renderer/host/host.ts'
import { setUp } from '../scripts/set-up.js'
import { CALL_CHANNEL } from './channels.ts'
import { goesAhead } from './testing/electron-double.ts'
import { launch, load } from './testing/launch.ts'
import { droppedPaths } from './testing/page-double.ts'

beforeAll(() => setUp('window'))

const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000, interval: 10 })
const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes)
const projects = [{ name: 'Project', extensions: ['osculant'] }]

function fileWith(content: string, name = 'square.csv') {
  const path = join(scratchFolder(), name)
  writeFileSync(path, content)
  return path
}

function engineOf(host: Host) {
  const replies: Reply[] = []
  const died = vi.fn()
  const connection = host.startEngine({ reply: (reply) => replies.push(reply), died })
  let lastId = 0
  async function ask<Name extends ServiceName>(service: Name, call: CallOf<Name>) {
    const id = ++lastId
    connection.post({ id, service, call })
    const isFinal = (reply: Reply) => reply.id === id && (reply.type === 'result' || reply.type === 'error')
    await eventually(() => expect(replies.some(isFinal)).toBe(true))
    const reply = replies.find(isFinal)
    if (reply?.type !== 'result') throw new Error(JSON.stringify(reply))
    return reply.result as ResultOf<Name>
  }
  async function beginLongWork() {
    const shape = { type: 'formula-curve', formula: 'cos(t), sin(t), t/100', range: [0, 10] }
    const objects = Array(10_000).fill({ name: 'spring', shape })
    connection.post({ id: 0, service: 'run', call: { operation: 'fit', parameters: { tolerance: 1e-4 }, objects } })
    await eventually(() => expect(replies.at(-1)?.type).toBe('progress'))
  }
  return { connection, replies, died, ask, beginLongWork }
}

describe('the engine', () => {
  test('a file is opened, computed on and saved as a project', async () => {
    const { host, dialog } = await launch()
    const path = fileWith('x,y\n1,0\n0,1\n-1,0\n0,-1\n1,0\n')
    dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [path] })
    const [file] = await host.chooseFiles([{ name: 'Points', extensions: ['csv'] }])
    const { ask } = engineOf(host)
    const { objects } = await ask('read', { file, options: {} })
    const refined = await ask('run', { operation: 'refine', parameters: { levels: 3 }, objects })
    const common = { name: 'Circle', visible: true }
    const features = [
      { ...common, id: 'a', operation: 'data', parameters: {}, inputs: [], data: objects },
      { ...common, id: 'b', operation: 'refine', parameters: { levels: 3 }, inputs: [{ feature: 'a' }] },
    ]
    const results = { b: { ...refined, warnings: [] } }
    const bytes = await ask('save', { project: { units: 'mm', features }, results, view: {} })
    dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath: join(path, '../circle') })
    await host.write((await host.chooseTarget('Untitled.osculant', projects))!, bytes)

    expect(dialog.showSaveDialog.mock.calls[0][1].defaultPath).toBe(join(path, '../Untitled.osculant'))
    const saved = readProject({ name: 'circle', bytes: readFileSync(join(path, '../circle.osculant')) })
    const { points } = saved.results.b.objects[0].shape as { points: Float64Array }
    expect(points.length).toBe(3 * 32)
    for (let at = 0; at < points.length; at += 3) expect(Math.hypot(points[at], points[at + 1])).toBeCloseTo(1, 12)
  })

  test('cancelling ends a busy process in silence, and another engine carries on', async () => {
    const { host, processes } = await launch()
    const [busy, other] = [engineOf(host), engineOf(host)]
    await busy.beginLongWork()
    busy.connection.stop()
    const heard = busy.replies.length
    await once(processes[0], 'exit')
    expect((await other.ask('run', { operation: 'helix', parameters: {}, objects: [] })).objects).toHaveLength(1)
    expect(busy.replies).toHaveLength(heard)
    expect(busy.died).not.toHaveBeenCalled()
  })

  test('an engine that is stopped before its process has spawned still ends', async () => {
    const { host, processes } = await launch()
    engineOf(host).connection.stop()
    await eventually(() => expect(processes[0].child.signalCode).toBe('SIGTERM'))
  })

  test('death in mid-fit is reported once, and a new engine works', async () => {
    const { host, processes } = await launch()
    const doomed = engineOf(host)
    await doomed.beginLongWork()
    processes[0].child.kill('SIGKILL')
    await eventually(() => expect(doomed.died).toHaveBeenCalled())
    const { objects } = await engineOf(host).ask('run', { operation: 'helix', parameters: {}, objects: [] })
    expect(objects).toHaveLength(1)
    expect(doomed.died.mock.calls).toEqual([['exit code 9']])
  })

  test.each(['reload', 'close'])('a %s ends the engines of the page', async (ending) => {
    const { host, window, processes } = await launch()
    await engineOf(host).ask('run', { operation: 'helix', parameters: {}, objects: [] })
    const ended = once(processes[0], 'exit')
    if (ending === 'close') window.close()
    else await window.loadURL(window.url)
    await ended
    expect(processes[0].child.signalCode).toBe('SIGTERM')
  })
})

describe('files', () => {
  test('files from the command line and from the desktop wait for the page', async () => {
    const shell = await load({ words: ['--some-switch', fileWith('first'), join(scratchFolder(), 'gone.csv')] })
    expect(goesAhead(shell.app, 'open-file', {}, fileWith('second'))).toBe(false)
    shell.becomeReady()
    const opened: OpenedFile[] = []
    const { host } = await shell.windowAt(0)
    host.onFilesOpened((files) => opened.push(...files))
    await eventually(() => expect(opened).toHaveLength(2))
    goesAhead(shell.app, 'open-file', {}, fileWith('third'))
    await eventually(() => expect(opened.map(({ bytes }) => text(bytes))).toEqual(['first', 'second', 'third']))
    expect(shell.dialog.showErrorBox.mock.calls[0][1]).toMatch(/gone\.csv: there is no such file/)
  })

  test('a second launch hands its files to a new window of the first', async () => {
    const path = fileWith('points')
    const first = await launch()
    const second = await load({ words: [path], isFirstInstance: false })
    expect(second.state.hasQuit).toBe(true)
    first.app.emit('second-instance', {}, [], '', ...second.app.requestSingleInstanceLock.mock.calls[0])
    const { host } = await first.windowAt(1)
    expect(await new Promise(host.onFilesOpened)).toMatchObject([{ handle: path }])
  })

  test('a dropped file can be written back, unless it came from no disk', async () => {
    const { host } = await launch()
    const [onDisk, inMemory] = [new File([], 'square.csv'), new File(['typed'], 'note.csv')]
    droppedPaths.set(onDisk, fileWith('old'))
    const [first, second] = await host.readDropped([onDisk, inMemory])
    expect([text(first.bytes), text(second.bytes), second.handle]).toEqual(['old', 'typed', undefined])
    await host.write({ name: first.name, handle: first.handle! }, Buffer.from('new'))
    expect(readFileSync(first.handle!, 'utf8')).toBe('new')
  })

  test('recent files outlast the app, and one that has gone is dropped with a message', async () => {
    const paths = [fileWith('a', 'a.csv'), fileWith('b', 'b.csv')]
    const earlier = await launch({ words: paths })
    const opened = await new Promise<OpenedFile[]>(earlier.host.onFilesOpened)
    expect(await earlier.host.recentFiles()).toEqual([])
    for (const file of opened) await earlier.host.addRecent(file)
    const { host } = await launch({ userData: earlier.userData })
    const [b, a] = await host.recentFiles()
    expect(text((await host.openRecent(a)).bytes)).toBe('a')
    rmSync(b.handle)
    await expect(host.openRecent(b)).rejects.toThrow(/^Cannot read .*b\.csv: there is no such file/)
    expect(await host.recentFiles()).toEqual([a])
  })

  test('adding an extension never replaces a file unasked', async () => {
    const { host, dialog } = await launch()
    const path = fileWith('precious', 'wing.osculant')
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath: join(path, '../wing') })
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath: '' })
    expect(await host.chooseTarget('Untitled.osculant', projects)).toBeUndefined()
    expect(dialog.showSaveDialog.mock.calls[1][1].defaultPath).toBe(path)
  })
})

describe('unsaved work', () => {
  const work = { name: 'wing', savedAt: 5, bytes: Uint8Array.of(1, 10, 3) }

  test('quitting waits for the answer, and discarded work is not offered again', async () => {
    const { app, host, window, state, userData } = await launch()
    const mayClose = vi.fn().mockResolvedValueOnce(false).mockResolvedValueOnce(true)
    host.onCloseRequested(mayClose)
    host.setDocument('wing', true)
    await host.keepRecovery(work)
    expect(window.title).toBe('• wing – Osculant')
    app.quit()
    await eventually(() => expect(mayClose).toHaveResolvedTimes(1))
    await host.recentFiles()
    expect([window.isDestroyed(), state.hasQuit]).toEqual([false, false])
    app.quit()
    await eventually(() => expect(state.hasQuit).toBe(true))
    expect(readdirSync(join(userData, 'recovery'))).toEqual([])
  })

  test('a page that never answers can still be closed, and its work is kept', async () => {
    const { host, window, dialog, userData } = await launch()
    host.onCloseRequested(() => new Promise(() => {}))
    host.setDocument('wing', true)
    await host.keepRecovery(work)
    dialog.showMessageBox.mockResolvedValue({ response: 0 })
    window.close()
    window.close()
    await eventually(() => expect(window.isDestroyed()).toBe(true))
    expect(await (await launch({ userData })).host.takeRecovery()).toEqual(work)
  })

  test('work is recovered after a crash of the page, and never taken from a living window', async () => {
    const { app, host, window, dialog, windowAt } = await launch()
    await host.keepRecovery(work)
    app.emit('second-instance', {}, [], '', { files: [] })
    const other = await windowAt(1)
    expect(await other.host.takeRecovery()).toBeUndefined()
    dialog.showMessageBox.mockResolvedValue({ response: 0 })
    window.webContents.emit('render-process-gone', {}, { reason: 'crashed' })
    await eventually(() => expect(window.page.host).not.toBe(host))
    expect(await window.page.host.takeRecovery()).toEqual(work)
    expect(await other.host.takeRecovery()).toBeUndefined()
  })

  test('quitting waits for a save that has begun', async () => {
    const path = fileWith('old')
    const { app, host, state } = await launch({ words: [path] })
    await new Promise(host.onFilesOpened)
    void host.write({ name: 'square.csv', handle: path }, Buffer.from('new'))
    app.quit()
    expect(state.hasQuit).toBe(false)
    await eventually(() => expect(state.hasQuit).toBe(true))
    expect(readFileSync(path, 'utf8')).toBe('new')
  })
})

test("the page's menus become native ones that run its commands", async () => {
  const { host, state } = await launch()
  const run = vi.fn()
  host.setMenus!([{ label: 'File', items: [{ id: 'save', label: 'Save & go', shortcut: 'Mod+Shift+S' }] }], run)
  await host.recentFiles()
  const [item] = state.menu.find(({ label }) => label?.endsWith('File'))!.submenu as Electron.MenuItem[]
  expect(item).toMatchObject({ label: 'Save && go', accelerator: 'CommandOrControl+Shift+S' })
  item.click(item, undefined, {})
  await eventually(() => expect(run.mock.calls).toEqual([['save']]))
})

describe('confinement', () => {
  test('the page is sandboxed, stays where it is and gets no permissions', async () => {
    const { window, session } = await launch()
    expect(window.options.webPreferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    })
    expect(goesAhead(window.webContents, 'will-navigate', { url: 'file:///dropped.html' })).toBe(false)
    expect(window.webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' })
    const answer = vi.fn()
    session.defaultSession.setPermissionRequestHandler.mock.calls[0][0]({}, 'media', answer, {
      requestingUrl: window.url,
    })
    expect(answer).toHaveBeenCalledWith(false)
  })

  test('the protocol serves the built page with its policy, and nothing beside it', async () => {
    const { window, state } = await launch()
    const page = await state.serve({ url: window.url })
    expect(page.headers.get('Content-Security-Policy')).toContain("script-src 'self';")
    const script = new URL(/src="([^"]+\.js)"/.exec(await page.text())![1], window.url).href
    expect((await state.serve({ url: script })).headers.get('Content-Type')).toBe('text/javascript')
    for (const url of ['osculant://workbench/..%2Fmain%2Fmain.js', 'osculant://other/index.html']) {
      expect((await state.serve({ url })).status).toBe(404)
    }
  })

  test('calls from any other frame are refused', async () => {
    const { window } = await launch()
    const own = { url: window.url, parent: null }
    expect(await window.invoke(own, CALL_CHANNEL, 'recentFiles')).toEqual({ value: [] })
    for (const frame of [null, { ...own, parent: own }, { ...own, url: 'osculant://workbench.other/' }]) {
      expect(await window.invoke(frame, CALL_CHANNEL, 'recentFiles')).toHaveProperty('error')
    }
  })

  test('the page reaches no path that the user did not choose', async () => {
    const { host, bridge } = await launch()
    const target = { name: 'square.csv', handle: fileWith('private') }
    await expect(host.write(target, Buffer.from('changed'))).rejects.toThrow('was not chosen')
    await expect(host.openRecent(target)).rejects.toThrow('is not a recent file')
    expect(await bridge.readDropped(new File([], target.handle))).toBeUndefined()
    expect(readFileSync(target.handle, 'utf8')).toBe('private')
  })
})

test('a machine without a GPU still has WebGL', async () => {
  expect((await launch()).state.hasWebGl).toBe(true)
})
