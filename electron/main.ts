import { app, BrowserWindow, ipcMain, Menu, type IpcMainInvokeEvent } from 'electron'
import { join, resolve } from 'node:path'
import { messageOf } from '../core/task/refusal.ts'
import { CALL_CHANNEL, type Answer, type Calls } from './channels.ts'
import { confineNavigation, confinePermissions } from './confinement.ts'
import { bareMenus } from './menus.ts'
import { declareScheme, isOwnUrl, servePage } from './page-protocol.ts'
import { RecentFiles } from './recent-files.ts'
import { WorkbenchWindow, type Surroundings } from './workbench-window.ts'

const windows = new Set<WorkbenchWindow>()
const unfinishedWrites = new Set<Promise<unknown>>()
let isQuitting = false

/** The arguments that are files. Chromium adds switches of its own, and an unpackaged Electron names the app first. */
function filesNamedAtLaunch(): string[] {
  const words = process.argv.filter((word) => !word.startsWith('-'))
  return words.slice(process.defaultApp ? 2 : 1).map((word) => resolve(word))
}

/** Answers only the top frame of one of our windows, showing our own page. */
async function answerCall(event: IpcMainInvokeEvent, name: keyof Calls, ...values: unknown[]): Promise<Answer> {
  const { sender, senderFrame } = event
  const calls = [...windows].find(({ window }) => window.webContents === sender)?.calls
  if (!calls || !senderFrame || senderFrame.parent || !isOwnUrl(senderFrame.url) || !Object.hasOwn(calls, name)) {
    return { error: 'The request was refused: it did not come from the workbench.' }
  }
  const answer = calls[name] as (...values: unknown[]) => Promise<unknown>
  const answered = (async () => answer(...values))().then(
    (value): Answer => ({ value }),
    (error): Answer => ({ error: messageOf(error) }),
  )
  if (name === 'write' || name === 'keepRecovery') unfinishedWrites.add(answered)
  return answered.finally(() => unfinishedWrites.delete(answered))
}

function openWindow(surroundings: Surroundings, paths: string[]): void {
  const workbench = new WorkbenchWindow(surroundings)
  windows.add(workbench)
  workbench.window.on('closed', () => {
    windows.delete(workbench)
    if (windows.size > 0) return
    // A window that asked about unsaved changes called off the quit, which now goes on.
    if (isQuitting) setImmediate(() => app.quit())
    else Menu.setApplicationMenu(Menu.buildFromTemplate(bareMenus()))
  })
  void workbench.open(paths)
}

function start(launchFiles: string[]): void {
  const folder = app.getPath('userData')
  const surroundings: Surroundings = {
    recent: new RecentFiles(join(folder, 'recent-files.json')),
    recoveryFolder: join(folder, 'recovery'),
    closeRefused: () => (isQuitting = false),
  }
  // Without it Chromium gives no WebGL where there is no GPU. The risk is from foreign pages, and none is ever loaded.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader')
  declareScheme()
  confineNavigation()

  // macOS sends the files that launched the app before it is ready.
  let openFromDesktop = (path: string): void => void launchFiles.push(path)
  app.on('open-file', (event, path) => {
    event.preventDefault()
    openFromDesktop(path)
  })

  app.on('before-quit', () => (isQuitting = true))
  app.on('will-quit', (event) => {
    if (unfinishedWrites.size === 0) return
    event.preventDefault()
    void Promise.all(unfinishedWrites).then(() => setImmediate(() => app.quit()))
  })
  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit())

  void app.whenReady().then(() => {
    confinePermissions()
    servePage()
    ipcMain.handle(CALL_CHANNEL, answerCall)
    Menu.setApplicationMenu(Menu.buildFromTemplate(bareMenus()))
    app.on('activate', () => windows.size > 0 || openWindow(surroundings, []))
    app.on('second-instance', (_event, _argv, _folder, data) =>
      openWindow(surroundings, (data as { files?: string[] } | null)?.files ?? []),
    )
    openFromDesktop = (path) => {
      const front =
        [...windows].find(({ window }) => window === BrowserWindow.getFocusedWindow()) ?? [...windows].at(-1)
      if (front) void front.open([path])
      else openWindow(surroundings, [path])
    }
    openWindow(surroundings, launchFiles)
  })
}

const files = filesNamedAtLaunch()
if (app.requestSingleInstanceLock({ files })) start(files)
else app.quit()
