import { BrowserWindow, dialog, Menu } from 'electron'
import { messageOf } from '../core/task/refusal.ts'
import type { PortDelivery, ShellEvent } from '../renderer/host/bridge.ts'
import type { MenuItem, OpenedFile } from '../renderer/host/host.ts'
import { windowTitle } from '../renderer/host/conventions.ts'
import { builtPath } from './built-path.ts'
import { EVENT_CHANNEL, PORT_CHANNEL, type Calls } from './channels.ts'
import { CloseGuard } from './close-guard.ts'
import { Engines } from './engines.ts'
import { FileAccess } from './file-access.ts'
import { pageMenus } from './menus.ts'
import { PAGE_URL } from './page-protocol.ts'
import type { RecentFiles } from './recent-files.ts'
import { RecoveryFile } from './recovery.ts'

export interface Surroundings {
  recent: RecentFiles
  recoveryFolder: string
  /** The user kept a window that was asked to close. */
  closeRefused(): void
}

function createWindow(): BrowserWindow {
  return new BrowserWindow({
    title: 'Osculant',
    width: 1440,
    height: 900,
    minWidth: 800,
    minHeight: 520,
    show: false,
    icon: builtPath('../resources/icon.png'),
    webPreferences: {
      preload: builtPath('preload/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
}

/** One window, and the main process's half of the Host of its page. */
export class WorkbenchWindow {
  readonly window = createWindow()
  private readonly contents = this.window.webContents
  private readonly engines = new Engines((id, reason) => this.send({ type: 'engineDied', id, reason }))
  private readonly files: FileAccess
  private readonly guard: CloseGuard
  private recovery: RecoveryFile
  private menus?: MenuItem[]
  private acceptsFiles = false
  private readonly waitingPaths: string[] = []

  readonly calls: Calls = {
    beginPage: async () => {
      this.endPage()
      this.recovery = new RecoveryFile(this.surroundings.recoveryFolder)
    },
    startEngine: async (id) => {
      this.contents.postMessage(PORT_CHANNEL, { engine: id } satisfies PortDelivery, [this.engines.start(id)])
    },
    stopEngine: async (id) => this.engines.stop(id),
    chooseFiles: (filters) => this.files.chooseFiles(filters),
    readDropped: (path) => this.files.open(path),
    chooseTarget: (suggestedName, filters) => this.files.chooseTarget(suggestedName, filters),
    write: (target, bytes) => this.files.write(target, bytes),
    recentFiles: async () => this.files.recentFiles(),
    addRecent: (handle) => this.files.addRecent(handle),
    openRecent: (target) => this.files.openRecent(target),
    keepRecovery: (recovery) => this.recovery.keep(recovery),
    takeRecovery: () => this.recovery.take(),
    acceptFiles: () => {
      this.acceptsFiles = true
      return this.open([])
    },
    setMenus: async (menus) => {
      this.menus = menus
      this.showMenus()
    },
    setDocument: async (name, unsaved) => {
      this.guard.setUnsaved(unsaved)
      this.window.setTitle(windowTitle(name, unsaved))
      if (process.platform === 'darwin') this.window.setDocumentEdited(unsaved)
    },
    answerClose: async (mayClose) => {
      if (mayClose) await this.recovery.keep().catch((error) => console.error(messageOf(error)))
      this.guard.answer(mayClose)
    },
  }

  constructor(private readonly surroundings: Surroundings) {
    const { window, contents } = this
    this.files = new FileAccess(window, surroundings.recent)
    this.recovery = new RecoveryFile(surroundings.recoveryFolder)
    this.guard = new CloseGuard(window, {
      ask: () => this.send({ type: 'closeRequested' }),
      stayed: surroundings.closeRefused,
    })
    window.once('ready-to-show', () => window.show())
    window.on('page-title-updated', (event) => event.preventDefault())
    // There is one set of menus, which follows the window in front.
    window.on('focus', () => this.showMenus())
    window.on('closed', () => this.endPage())
    contents.on('render-process-gone', (_, { reason }) => void this.offerReload(reason))
    this.load()
  }

  /** Gives the page files that the user opened from outside it, as soon as it can take them. */
  async open(paths: string[]): Promise<void> {
    this.waitingPaths.push(...paths)
    if (!this.acceptsFiles) return
    const files: OpenedFile[] = []
    const failures: string[] = []
    for (const path of this.waitingPaths.splice(0)) {
      await this.files.open(path).then(
        (file) => files.push(file),
        (error) => failures.push(messageOf(error)),
      )
    }
    if (files.length > 0) this.send({ type: 'filesOpened', files })
    if (failures.length > 0) dialog.showErrorBox('Osculant', failures.join('\n'))
  }

  private load(): void {
    // Some Linux desktops never report a hidden window as ready to show.
    void this.window
      .loadURL(PAGE_URL)
      .catch((error: Error) => console.error(`The window did not load: ${error.message}`))
      .then(() => this.window.isDestroyed() || this.window.isVisible() || this.window.show())
  }

  private send(event: ShellEvent): void {
    if (!this.window.isDestroyed()) this.contents.send(EVENT_CHANNEL, event)
  }

  private showMenus(): void {
    if (!this.menus || (BrowserWindow.getFocusedWindow() ?? this.window) !== this.window) return
    const template = pageMenus(this.menus, this.contents, (id) => this.send({ type: 'menuChosen', id }))
    Menu.setApplicationMenu(Menu.buildFromTemplate(template))
  }

  private endPage(): void {
    this.engines.stopAll()
    this.recovery.abandon()
    this.guard.reset()
    this.acceptsFiles = false
  }

  private async offerReload(reason: string): Promise<void> {
    this.endPage()
    if (this.window.isDestroyed() || reason === 'clean-exit') return
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'error',
      message: `The window stopped (${reason}).`,
      detail: 'Reopen it to recover your work from the last autosave.',
      buttons: ['Reopen', 'Close'],
      cancelId: 1,
    })
    if (this.window.isDestroyed()) return
    if (response === 0) this.load()
    else this.window.close()
  }
}
