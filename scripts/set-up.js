import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { npm, readJson, root, runQuietly, tool } from './run.js'

const LOCK = join(root, '.set-up.lock')
const LONGEST_SET_UP = 10 * 60_000
const COMMON_SOURCES = [
  'core',
  'node',
  'package.json',
  'package-lock.json',
  'scripts/vite-modules.ts',
  'resources/module-licenses.md',
]

/** What can be built: where it goes, what it is made from, and how. */
const targets = {
  command: {
    stamp: 'dist/.sources',
    sources: [...COMMON_SOURCES, 'cli', 'vite.node.config.ts'],
    build: () => [...tool('vite'), 'build', '--config', 'vite.node.config.ts'],
  },
  window: {
    stamp: 'out/main/.sources',
    sources: [
      ...COMMON_SOURCES,
      'electron',
      'renderer',
      'resources/examples',
      'resources/icon.svg',
      'vite.config.ts',
      'electron.vite.config.ts',
    ],
    build: () => [...tool('electron-vite'), 'build'],
  },
  types: {
    stamp: 'dist/types/.sources',
    sources: ['core', 'tsconfig.types.json'],
    build: () => [...tool('typescript', 'tsc'), '--project', 'tsconfig.types.json'],
  },
}

function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number)
  if (major < 20 || (major === 20 && minor < 20)) {
    throw new Error(`Osculant needs Node 20.20 or later, and this is ${process.version}. Install a newer Node.`)
  }
}

function isInstalled() {
  const { packages } = readJson(root, 'package-lock.json')
  return Object.keys(readJson(root, 'package.json').devDependencies).every((name) => {
    const folder = `node_modules/${name}`
    const manifest = join(root, folder, 'package.json')
    return existsSync(manifest) && readJson(manifest).version === packages[folder]?.version
  })
}

function install() {
  console.error('Installing dependencies…')
  const how = existsSync(join(root, 'node_modules')) ? ['install', '--no-save'] : ['ci']
  // Inside `npm install --global` or `npm pack --dry-run`, those settings would reach this npm too.
  const here = ['--global=false', '--dry-run=false', `--prefix=${root}`, '--include=dev', '--include=optional']
  runQuietly([...npm(), ...how, ...here, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'])
}

function fingerprint(sources) {
  const hash = createHash('sha1')
  const add = (path) => {
    const stats = statSync(join(root, path), { throwIfNoEntry: false })
    if (!stats || /\.test\.ts$|\/testing$/.test(path)) return
    if (stats.isDirectory()) for (const name of readdirSync(join(root, path)).sort()) add(`${path}/${name}`)
    else hash.update(`${path} ${stats.size} ${stats.mtimeMs}\n`)
  }
  sources.forEach(add)
  return hash.digest('hex')
}

function isFresh(name) {
  const stamp = join(root, targets[name].stamp)
  const hasModules = name === 'types' || existsSync(join(root, 'out/modules'))
  return hasModules && existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint(targets[name].sources)
}

function build(name) {
  console.error(`Building the ${name}…`)
  const { stamp, sources, build } = targets[name]
  const madeFrom = fingerprint(sources)
  runQuietly(build(), { env: { ...process.env, NODE_ENV: 'production' } })
  writeFileSync(join(root, stamp), madeFrom)
}

function isLockAbandoned() {
  try {
    const owner = Number(readFileSync(LOCK, 'utf8'))
    if (owner) process.kill(owner, 0)
    return Date.now() - statSync(LOCK).mtimeMs > LONGEST_SET_UP
  } catch (error) {
    return error.code === 'ESRCH'
  }
}

/** Waits for any other set-up of this checkout. */
async function lock() {
  for (;;) {
    try {
      return writeFileSync(LOCK, String(process.pid), { flag: 'wx' })
    } catch (error) {
      if (error.code !== 'EEXIST') throw error
      if (isLockAbandoned()) rmSync(LOCK, { force: true })
      else await sleep(200)
    }
  }
}

/** Installs what is missing, and builds those of the named targets whose sources changed. It writes only to stderr. */
export async function setUp(...names) {
  checkNode()
  if (isInstalled() && names.every(isFresh)) return
  await lock()
  try {
    if (!isInstalled()) install()
    for (const name of names) if (!isFresh(name)) build(name)
  } finally {
    rmSync(LOCK, { force: true })
  }
}
