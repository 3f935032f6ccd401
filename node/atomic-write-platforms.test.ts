/** Saving where the system behaves otherwise than Linux does. Its calls are replaced by ones that fail as it would. */
import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { scratchFolder } from './testing/scratch.ts'
import { writeAtomically } from './atomic-write.ts'

function replace(holder: object, name: string, value: unknown) {
  const before = Object.getOwnPropertyDescriptor(holder, name)
  Object.defineProperty(holder, name, { value, configurable: true, enumerable: true, writable: true })
  syncBuiltinESMExports()
  onTestFinished(() => {
    if (before) Object.defineProperty(holder, name, before)
    else delete holder[name]
    syncBuiltinESMExports()
  })
}

const failing = (code: string) => () => Promise.reject(Object.assign(new Error(code), { code }))

function earlierFile() {
  const path = join(scratchFolder(), 'part.step')
  fs.writeFileSync(path, 'earlier')
  return path
}

test('a drive on which realpath fails is saved to, through a link too', async () => {
  const path = earlierFile()
  fs.symlinkSync(path, `${path}.link`)
  replace(fs.promises, 'realpath', failing('EISDIR'))
  await writeAtomically(`${path}.link`, Buffer.from('later'))
  expect(fs.readFileSync(path, 'utf8')).toBe('later')
})

test('on Windows a file that is open elsewhere is said to be so', async () => {
  const path = earlierFile()
  replace(process, 'platform', 'win32')
  replace(fs.promises, 'rename', failing('EPERM'))
  await expect(writeAtomically(path, Buffer.from('later'))).rejects.toThrow('another program is using it')
  expect(fs.readFileSync(path, 'utf8')).toBe('earlier')
})

test.each([
  [undefined, 1],
  ['45.0.0', 0],
])("with Electron's version %s, a save adds %i listeners for the signal to end", async (version, added) => {
  const [{ rename }, before] = [fs.promises, process.listenerCount('SIGTERM')]
  let during
  replace(process.versions, 'electron', version)
  replace(fs.promises, 'rename', (from, to) => ((during = process.listenerCount('SIGTERM')), rename(from, to)))
  await writeAtomically(earlierFile(), Buffer.from('later'))
  expect(during - before).toBe(added)
})
