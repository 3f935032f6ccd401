/** Runs Electron's own installer, which by itself ignores proxies, shows nothing, and may wait for ever. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { basename, delimiter, join } from 'node:path'
import { electronBinary, isWritable, userFolder } from './electron-binary.ts'

/** A download is given up once nothing has arrived for so long. A slow one may take as long as it needs. */
const STALL_SECONDS = 60
/** After a failed download, starts within this many milliseconds go straight to the browser. */
const RETRY_AFTER = 24 * 3600 * 1000
const PROXY_SETTINGS = ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy']

const homeOf = (folder: string): string => (isWritable(folder) ? folder : userFolder(folder))
const failureMark = (folder: string): string => join(homeOf(folder), 'download-failed')

/** Why the download failed, if it did within the last day. */
export function recentFailure(folder: string): string | undefined {
  const mark = failureMark(folder)
  if (Date.now() - (statSync(mark, { throwIfNoEntry: false })?.mtimeMs ?? 0) >= RETRY_AFTER) return undefined
  return `${readFileSync(mark, 'utf8') || 'for no known reason'}; to try again, delete "${mark}"`
}

function bytesIn(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    return names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0)
  } catch {
    // The installer has just moved its file.
    return 0
  }
}

/** Resolves with the cause of its failure, should it turn out to have failed. */
async function install(folder: string, stallSeconds: number): Promise<string> {
  const [home, scratch] = [homeOf(folder), mkdtempSync(join(tmpdir(), 'osculant-download-'))]
  // The installer unpacks beside itself, so a copy of it runs, with the modules of the original.
  if (home !== folder)
    cpSync(folder, home, { recursive: true, filter: (path) => path === folder || basename(path) !== 'node_modules' })
  const env = {
    ...(PROXY_SETTINGS.some((name) => process.env[name]) && { ELECTRON_GET_USE_PROXY: 'true' }),
    ...process.env,
    ...{ TMPDIR: scratch, TMP: scratch, TEMP: scratch },
    NODE_PATH: createRequire(join(folder, 'install.js')).resolve.paths('@electron/get')?.join(delimiter),
  }
  const installer = spawn(process.execPath, [join(home, 'install.js')], { env, stdio: ['ignore', 'ignore', 'pipe'] })
  let [output, bytes, changed, shown] = ['', 0, Date.now(), 0]
  installer.stderr.on('data', (text: Buffer) => (output = (output + text).slice(0, 4000)))
  const watch = setInterval(
    () => {
      const now = bytesIn(scratch)
      if (now !== bytes) [bytes, changed] = [now, Date.now()]
      if (bytes >= shown + 1e7) console.error(`  ${Math.floor((shown = bytes) / 1e6)} MB`)
      if (Date.now() - changed > 1000 * stallSeconds) installer.kill('SIGKILL')
    },
    Math.min(1000, 100 * stallSeconds),
  )
  const [, signal] = await once(installer, 'close').finally(() => {
    clearInterval(watch)
    rmSync(scratch, { recursive: true, force: true })
  })
  if (signal) return `nothing arrived for ${stallSeconds} s`
  return /^\w*Error.*/m.exec(output)?.[0] ?? (output.trim().split('\n')[0] || 'its installer left no binary')
}

/** The binary, after at most one failed download a day; or the reason why there is none. */
export async function obtainElectron(
  folder: string,
  stallSeconds = STALL_SECONDS,
): Promise<{ binary: string } | { binary?: undefined; reason: string }> {
  let binary = electronBinary(folder)
  if (binary) return { binary }
  const earlier = recentFailure(folder)
  if (earlier) return { reason: `Electron could not be downloaded earlier (${earlier})` }
  console.error('Downloading Electron, once (--browser does without it)…')
  const cause = await install(folder, stallSeconds).catch((error: Error) => error.message)
  binary = electronBinary(folder)
  if (binary) return { binary }
  try {
    mkdirSync(homeOf(folder), { recursive: true })
    writeFileSync(failureMark(folder), cause)
  } catch {
    // With nowhere to write, it tries again next time.
  }
  return { reason: `Electron could not be downloaded (${recentFailure(folder) ?? cause})` }
}
