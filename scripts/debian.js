import { existsSync } from 'node:fs'
import { run } from './run.js'

const INSTALL_TIME = 15 * 60_000

/** Installs packages, if this is Debian or its kin and we are root. Says whether it tried. */
export function installFromDebian(packages) {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return false
  console.error(`Installing Debian's ${packages.join(', ')}…`)
  const options = { timeout: INSTALL_TIME, env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } }
  run(['apt-get', 'update', '-qq'], options)
  run(['apt-get', 'install', '-y', '-qq', '--no-install-recommends', ...packages], options)
  return true
}
