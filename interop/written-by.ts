import { execFile } from 'node:child_process'
import { mkdtemp, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import type { InputFile } from '../core/formats/format.ts'

/** The files that a script in writers/ has another program make. */
export async function writtenBy(program: string): Promise<InputFile[]> {
  const folder = await mkdtemp(join(tmpdir(), 'osculant-'))
  try {
    const script = fileURLToPath(new URL(`writers/write_${program}.py`, import.meta.url))
    const { stdout } = await promisify(execFile)(process.env.OSCULANT_PYTHON ?? '/usr/bin/python3', [
      '-B',
      script,
      folder,
    ])
    const names: string[] = JSON.parse(stdout.trim().split('\n').at(-1)!)
    return await Promise.all(names.map(async (name) => ({ name, bytes: await readFile(join(folder, name)) })))
  } finally {
    await rm(folder, { recursive: true })
  }
}
