/** A stand-in for the `electron` module that keeps the documented rules of order which our code must obey. */
import type { BrowserWindowConstructorOptions, MenuItemConstructorOptions } from 'electron'
import { EventEmitter } from 'node:events'
import { MessageChannel } from 'node:worker_threads'
import { vi } from 'vitest'
import { loadPage } from './page-double.ts'
import { UtilityProcessDouble } from './process-double.ts'

type Handler = (event: object, ...values: unknown[]) => Promise<unknown>

/** Emits an event that listeners may cancel, and says whether it went ahead. */
export function goesAhead(emitter: EventEmitter, name: string, details = {}, ...values: unknown[]) {
  let isCancelled = false
  emitter.emit(name, { ...details, preventDefault: () => void (isCancelled = true) }, ...values)
  return !isCancelled
}

export function electronDouble(userData: string, isFirstInstance: boolean) {
  let announceReady = () => {}
  const ready = new Promise<void>((resolve) => (announceReady = resolve))
  const handlers = new Map<string, Handler>()
  const windows: BrowserWindow[] = []
  const processes: UtilityProcessDouble[] = []
  const state = {
    isReady: false,
    hasQuit: false,
    isQuitting: false,
    /** The machine has no GPU, so there is WebGL only if the software fallback was asked for in time. */
    hasWebGl: false,
    menu: [] as MenuItemConstructorOptions[],
    serve: undefined as unknown as (request: { url: string }) => Promise<Response>,
  }

  function afterReady<Result>(result: Result) {
    if (!state.isReady) throw new Error('This may be used only after the app is ready.')
    return result
  }

  function finishQuit() {
    state.hasQuit = goesAhead(app, 'will-quit')
  }

  const app = Object.assign(new EventEmitter(), {
    isPackaged: false,
    commandLine: {
      appendSwitch: (name: string) => void (state.hasWebGl ||= !state.isReady && name === 'enable-unsafe-swiftshader'),
    },
    whenReady: () => ready,
    getPath: () => userData,
    requestSingleInstanceLock: vi.fn(() => isFirstInstance),
    addRecentDocument() {},
    quit() {
      app.emit('before-quit')
      state.isQuitting = true
      for (const window of [...windows]) window.close()
      state.isQuitting = false
      if (windows.length === 0) finishQuit()
    },
  })

  class BrowserWindow extends EventEmitter {
    static getFocusedWindow = () => windows.at(-1) ?? null
    title = ''
    url = ''
    page!: ReturnType<typeof loadPage>
    private visible = false
    readonly webContents = Object.assign(new EventEmitter(), {
      setWindowOpenHandler: vi.fn(),
      send: (channel: string, value: unknown) => this.toPage(channel, [], value),
      postMessage: (channel: string, value: unknown, ports: unknown[]) => this.toPage(channel, ports, value),
    })

    constructor(readonly options: BrowserWindowConstructorOptions) {
      super()
      windows.push(afterReady(this))
      app.emit('web-contents-created', {}, this.webContents)
    }

    private toPage(channel: string, ports: unknown[], value: unknown) {
      if (this.isDestroyed()) throw new Error('Object has been destroyed')
      const copy = structuredClone(value)
      setImmediate(() => this.page.ipcRenderer.emit(channel, { ports }, copy))
    }

    /** An IPC call as from a frame of this window. */
    async invoke(senderFrame: object | null, channel: string, ...values: unknown[]) {
      const event = { sender: this.webContents, senderFrame }
      return structuredClone(await handlers.get(channel)!(event, ...structuredClone(values)))
    }

    async loadURL(url: string) {
      this.url = url
      await new Promise(setImmediate)
      const preload = this.options.webPreferences!.preload!
      this.page = loadPage(preload, (...call) => this.invoke({ url, parent: null }, ...call))
      this.emit('ready-to-show')
    }

    close() {
      if (!goesAhead(this, 'close')) return
      windows.splice(windows.indexOf(this), 1)
      this.emit('closed')
      if (windows.length === 0 && !state.isQuitting) app.emit('window-all-closed')
    }

    isDestroyed = () => !windows.includes(this)
    isVisible = () => this.visible
    show = () => void (this.visible = true)
    setTitle = (title: string) => void (this.title = title)
    setDocumentEdited() {}
  }

  const defaultSession = { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() }
  const module = {
    app,
    BrowserWindow,
    MessageChannelMain: MessageChannel,
    ipcMain: { handle: (channel: string, handler: Handler) => void handlers.set(channel, handler) },
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn(), showErrorBox: vi.fn() },
    Menu: {
      buildFromTemplate: (template: MenuItemConstructorOptions[]) => template,
      setApplicationMenu: (menu: MenuItemConstructorOptions[]) => void (state.menu = menu),
    },
    protocol: {
      registerSchemesAsPrivileged() {
        if (state.isReady) throw new Error('Schemes must be registered before the app is ready.')
      },
      handle: (_scheme: string, serve: typeof state.serve) => void (state.serve = afterReady(serve)),
    },
    session: {
      get defaultSession() {
        return afterReady(defaultSession)
      },
    },
    utilityProcess: {
      fork(modulePath: string) {
        processes.push(new UtilityProcessDouble(afterReady(modulePath)))
        return processes.at(-1)
      },
    },
  }

  function becomeReady() {
    state.isReady = true
    announceReady()
  }

  return { module, state, windows, processes, becomeReady }
}
