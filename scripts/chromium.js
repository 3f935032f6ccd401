import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { delimiter, join } from 'node:path'
import { installFromDebian } from './debian.js'
import { run, tool } from './run.js'

const SETTING = 'OSCULANT_CHROMIUM'
const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome']
const INSTALL_TIME = 8 * 60_000

/** They keep the browser from calling out by itself. */
export const chromiumFlags = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

function* candidates() {
  const { env } = process
  yield* [env.CHROME_PATH, env.CHROME_BIN].filter(Boolean)
  for (const name of NAMES) for (const folder of (env.PATH ?? '').split(delimiter)) yield join(folder, name)
  yield '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'
  yield '/Applications/Chromium.app/Contents/MacOS/Chromium'
  for (const folder of [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].filter(Boolean)) {
    yield join(folder, 'Google/Chrome/Application/chrome.exe')
    yield join(folder, 'Microsoft/Edge/Application/msedge.exe')
  }
  yield createRequire(import.meta.url)('@playwright/test').chromium.executablePath()
}

/** On Linux the name may belong to a stub that only says to install a snap. */
const works = (path) =>
  existsSync(path) && (process.platform !== 'linux' || spawnSync(path, ['--version']).status === 0)

/** The path of Chrome or Chromium, if the machine has one. */
export function findChromium() {
  const chosen = process.env[SETTING]
  if (chosen && !existsSync(chosen)) throw new Error(`${SETTING} names ${chosen}, which does not exist. Correct it.`)
  if (chosen) return chosen
  for (const path of candidates()) if (works(path)) return path
  return undefined
}

function installFromPlaywright() {
  console.error("Downloading Playwright's Chromium…")
  run([...tool('@playwright/test', 'playwright'), 'install', '--no-shell', 'chromium'], { timeout: INSTALL_TIME })
  return findChromium()
}

/** The path of Chrome or Chromium, installed if need be. */
export function obtainChromium() {
  if (!findChromium()) installFromDebian(['chromium', 'fonts-liberation'])
  const path = findChromium() ?? installFromPlaywright()
  if (path) return path
  throw new Error(`No Chrome or Chromium was found, and none could be installed. Install one, or set ${SETTING} to it.`)
}
