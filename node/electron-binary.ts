import { createHash } from 'node:crypto'
import { accessSync, constants, existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env
  return process.platform === 'darwin' || process.platform === 'win32' || Boolean(DISPLAY || WAYLAND_DISPLAY)
}

/** The folder of the `electron` package. The package itself is never loaded, as that starts a download with no limit. */
export function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'))
  } catch {
    return undefined
  }
}

export function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK)
    return true
  } catch {
    return false
  }
}

/** Where the binary of a package goes if the user may not write to that, as in a global installation by root. */
export function userFolder(folder: string): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env
  const cache =
    XDG_CACHE_HOME ?? LOCALAPPDATA ?? join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache')
  const version = createHash('sha1')
    .update(readFileSync(join(folder, 'package.json')))
    .digest('hex')
    .slice(0, 12)
  return join(cache, 'osculant', `electron-${version}`)
}

/** The binary that Electron's installer left in a folder. */
export function binaryIn(folder: string): string | undefined {
  if (!existsSync(join(folder, 'path.txt'))) return undefined
  const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'))
  return existsSync(binary) ? binary : undefined
}

/** The binary, if it has been downloaded. */
export const electronBinary = (folder = electronPackage()): string | undefined =>
  folder && (binaryIn(folder) ?? binaryIn(userFolder(folder)))

/** Chromium refuses to run its sandbox as root. */
export const sandboxFlags = (): string[] => (process.getuid?.() === 0 ? ['--no-sandbox'] : [])
