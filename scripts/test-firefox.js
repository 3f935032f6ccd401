/** `npm run test:firefox`: the window's main specs in the system's own Firefox, over WebDriver BiDi. */
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { installFromDebian } from './debian.js'
import { orExit, root, run, tool } from './run.js'
import { setUp } from './set-up.js'

const onPath = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync)
const findFirefox = () => process.env.OSCULANT_FIREFOX ?? onPath('firefox-esr', 'firefox')
// Headless Firefox has no WebGL, so it needs a display.
const needsDisplay = process.platform === 'linux' && !process.env.DISPLAY
const isReady = () => findFirefox() && (!needsDisplay || onPath('xvfb-run'))

await orExit(async () => {
  if (!isReady()) installFromDebian(['firefox-esr', 'xvfb', 'xauth', 'libgl1', 'libegl1', 'libgl1-mesa-dri', 'libpci3'])
  if (!isReady())
    throw new Error('This needs Firefox, and a display or xvfb-run. Install them, or set OSCULANT_FIREFOX.')
  await setUp('command', 'window')
})
const downloads = mkdtempSync(join(root, 'out', 'downloads-'))
const env = {
  ...process.env,
  OSCULANT_FIREFOX_DOWNLOADS: downloads,
  OSCULANT_HOST: 'browser',
  OSCULANT_FIREFOX: findFirefox(),
}
const display = needsDisplay ? ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1600x1000x24'] : []
const words = ['test', '--project=firefox', ...process.argv.slice(2)]
process.exitCode = run([...display, ...tool('@playwright/test', 'playwright'), ...words], { env }) ? 0 : 1
rmSync(downloads, { recursive: true })
