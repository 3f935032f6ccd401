import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import * as binaries from './electron-binary.ts'
import { obtainElectron } from './electron-download.ts'
import { scratchFolder } from './testing/scratch.ts'

const UNPACK = "fs.mkdirSync('dist'); fs.writeFileSync('dist/shell', ''); fs.writeFileSync('path.txt', 'shell')"

/** Stands in for the electron package. Like the real installer, this needs a module beside it and unpacks beside itself. */
function packageWith(script: string) {
  const modules = join(scratchFolder(), 'node_modules')
  for (const name of ['electron', 'fetcher']) mkdirSync(join(modules, name), { recursive: true })
  writeFileSync(join(modules, 'fetcher/index.js'), '')
  writeFileSync(join(modules, 'electron/package.json'), '{}')
  const start = "require('fetcher'); const fs = require('node:fs'); process.chdir(__dirname)"
  writeFileSync(join(modules, 'electron/install.js'), `${start}; ${script}`)
  return join(modules, 'electron')
}

let said
beforeEach(() => {
  said = vi.spyOn(console, 'error').mockImplementation(() => {})
  vi.stubEnv('XDG_CACHE_HOME', scratchFolder())
})
afterEach(() => {
  vi.restoreAllMocks()
  vi.unstubAllEnvs()
})

test('the installer is told to use a proxy that is set', async () => {
  vi.stubEnv('HTTPS_PROXY', 'http://proxy.invalid')
  vi.stubEnv('ELECTRON_GET_USE_PROXY', undefined)
  const folder = packageWith(`if (process.env.ELECTRON_GET_USE_PROXY) { ${UNPACK} }`)
  expect(await obtainElectron(folder)).toEqual({ binary: join(folder, 'dist/shell') })
})

test('a slow download goes on for as long as bytes arrive, and shows them', async () => {
  const grow = "fs.appendFileSync(require('node:os').tmpdir() + '/zip', Buffer.alloc(1e6))"
  const folder = packageWith(
    `let left = 25; const next = () => { if (left--) { ${grow}; setTimeout(next, 100) } else { ${UNPACK} } }; next()`,
  )
  expect((await obtainElectron(folder, 2)).binary).toBeDefined()
  expect(said).toHaveBeenCalledWith(expect.stringMatching(/\d+ MB/))
})

test('one that stalls is cut off, and is not tried again at the next start', async () => {
  const folder = packageWith('setInterval(() => {}, 1000)')
  expect((await obtainElectron(folder, 0.2)).reason).toContain('nothing arrived for 0.2 s')
  writeFileSync(join(folder, 'install.js'), "require('node:fs').writeFileSync(__dirname + '/ran', '')")
  expect((await obtainElectron(folder)).reason).toMatch(/nothing arrived.*to try again/)
  expect(existsSync(join(folder, 'ran'))).toBe(false)
})

test('the cause of a failure is given', async () => {
  const folder = packageWith("console.error(new TypeError('fetch failed').stack); process.exitCode = 1")
  expect((await obtainElectron(folder)).reason).toContain('TypeError: fetch failed')
})

test("a package that the user may not write to gets its binary in the user's cache", async () => {
  const folder = packageWith(UNPACK)
  vi.spyOn(binaries, 'isWritable').mockReturnValue(false)
  const { binary } = await obtainElectron(folder)
  expect(binary.startsWith(process.env.XDG_CACHE_HOME)).toBe(true)
  expect([binaries.electronBinary(folder), existsSync(join(folder, 'dist'))]).toEqual([binary, false])
})
