import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runElectron } from './run-electron.ts'
import { scratchFolder } from './testing/scratch.ts'

/** A folder that stands in for the app, holding one script. */
function folderWith(name: string, script: string) {
  const folder = scratchFolder()
  writeFileSync(join(folder, name), `const fs = require('node:fs'); process.chdir(__dirname); ${script}`)
  return folder
}

test('the shell is given the files, and a clean exit is no failure', async () => {
  const folder = folderWith('index.js', "fs.writeFileSync('last', process.argv.at(-1))")
  expect(await runElectron(process.execPath, folder, ['/a wing.dat'])).toBeUndefined()
  expect(readFileSync(join(folder, 'last'), 'utf8')).toBe('/a wing.dat')
})

test.each([
  ['The SUID sandbox helper binary was found, but is not configured correctly.', /AppArmor/],
  ['libnss3.so: cannot open shared object file', /did not start \(libnss3/],
])('an early exit is explained: %s', async (output, reason) => {
  const folder = folderWith('index.js', `console.error('${output}'); process.exitCode = 1`)
  expect(await runElectron(process.execPath, folder, [])).toMatch(reason)
})
