import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

/** The JSON that a script of this folder prints, if some Python has what it imports. */
export function askPython<Answer>(script: string, ...words: string[]): Answer | undefined {
  const path = fileURLToPath(new URL(script, import.meta.url))
  for (const python of [process.env.OSCULANT_PYTHON ?? 'python3', '/usr/bin/python3']) {
    const { status, stdout } = spawnSync(python, [path, ...words], { encoding: 'utf8' })
    if (status === 0) return JSON.parse(stdout)
  }
  return undefined
}
