import { resolve } from 'node:path'
import { sandboxFlags } from '../../node/electron-binary.ts'
import { installedPath } from '../../node/installation.ts'

/**
 * How Playwright launches the shell. On Windows it wraps each argument in quotes, which a final backslash would escape.
 * Given an `executablePath`, it would leave out its own switches.
 */
export const launchOptions = (profile: string) => ({
  args: [resolve(installedPath('.')), `--user-data-dir=${resolve(profile)}`, ...sandboxFlags()],
})
