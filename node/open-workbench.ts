import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { resolve } from 'node:path'
import { Refusal } from '../core/task/refusal.ts'
import { electronPackage, hasDisplay } from './electron-binary.ts'
import { fileRefusal } from './file-errors.ts'
import { installedPath } from './installation.ts'
import { runElectron } from './run-electron.ts'
import { serveWorkbench } from './server.ts'
import { obtainElectron } from './electron-download.ts'

async function checkReadable(path: string): Promise<void> {
  try {
    const file = await open(path)
    await file.read({ length: 1 }).finally(() => file.close())
  } catch (error) {
    throw fileRefusal('read', path, error)
  }
}

/** Runs the desktop window until it is closed, or says why it cannot. */
async function tryElectron(files: string[]): Promise<string | undefined> {
  if (!hasDisplay()) return 'there is no display'
  const folder = electronPackage()
  if (!folder) return 'the electron package is not installed'
  const found = await obtainElectron(folder)
  return found.binary === undefined ? found.reason : runElectron(found.binary, installedPath('.'), files)
}

/** A courtesy: the URL is printed as well, so a failure needs no message. */
function showInBrowser(url: string): void {
  if (!hasDisplay() || process.env.BROWSER === 'none') return
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  }
  const [command, ...flags] = openers[process.platform] ?? ['xdg-open']
  spawn(command, [...flags, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref()
}

/**
 * Opens the window on some files. With Electron it resolves when the user quits. With the browser host it prints the
 * URL and resolves, and the server keeps the process alive until it is interrupted.
 */
export async function openWorkbench(files: string[], { browser = false }: { browser?: boolean } = {}): Promise<void> {
  for (const file of files) await checkReadable(file)
  const paths = files.map((file) => resolve(file))
  if (!existsSync(installedPath('out/renderer/index.html'))) {
    throw new Refusal(`The window has not been built. Run "npm run build" in ${installedPath('.')}.`)
  }
  if (!browser) {
    const reason = await tryElectron(paths)
    if (reason === undefined) return
    console.error(`Using the browser host, because ${reason}.`)
  }
  const { url } = await serveWorkbench(installedPath('out/renderer'), paths)
  console.log(`Osculant is at ${url} (Ctrl-C stops it)`)
  showInBrowser(url)
}
