/** Runs the command line in this process, in a scratch folder that holds the samples. */
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll, beforeAll, expect } from 'vitest'
import { Invocation } from '../invocation.ts'
import { createProgram, run } from '../run.ts'

export const root = fileURLToPath(new URL('../../', import.meta.url))

/** Makes a scratch folder the working directory of this test file. The samples are in it, and in resources/samples. */
export function useScratchFolder(): void {
  const [home, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), 'osculant-'))]
  beforeAll(() => {
    cpSync(join(root, 'resources'), join(folder, 'resources'), { recursive: true })
    cpSync(join(root, 'resources/samples'), folder, { recursive: true })
    process.chdir(folder)
  })
  afterAll(() => {
    process.chdir(home)
    rmSync(folder, { recursive: true })
  })
}

/** Splits a line as a shell would, as far as double quotes go. */
const wordsOf = (line: string): string[] =>
  (line.match(/(?:"[^"]*"|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ''))

export async function osculant(line: string, { isTTY = false } = {}) {
  const output = { stdout: '', stderr: '' }
  const streamOf = (name: 'stdout' | 'stderr') => ({ isTTY, write: (text: string) => (output[name] += text) })
  const code = await run(wordsOf(line), { stdout: streamOf('stdout'), stderr: streamOf('stderr') })
  return { code, ...output }
}

/** The JSON report of a command that must succeed. */
export async function reportOf(line: string) {
  const { code, stdout, stderr } = await osculant(`${line} --json`)
  expect(code, stderr).toBe(0)
  return JSON.parse(stdout)
}

/** The objects that a command writes as geometry JSON. */
export async function objectsOf(line: string) {
  await reportOf(`${line} -o result.json`)
  return JSON.parse(readFileSync('result.json', 'utf8')).objects
}

const quiet = { stdout: { write() {} }, stderr: { write() {} } }

export const commandNames = createProgram(new Invocation([], quiet), quiet).commands.map((command) => command.name())
