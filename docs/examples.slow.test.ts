/** Runs what the README and the docs show in code blocks, in order, in a scratch folder with the samples. */
import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test, vi } from 'vitest'
import { commandNames, osculant, root, useScratchFolder } from '../cli/testing/terminal.ts'
import { pages, textOf } from './pages.ts'

useScratchFolder()

const blocksOf = (page: string) =>
  [...textOf(page).matchAll(/^```(\w*)\r?\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }))

/** The lines that run a command. Those that open the window, and synopses with a SOURCE or [brackets], are left out. */
function commandsOf(page: string): string[] {
  return blocksOf(page)
    .flatMap(({ code }) => code.replace(/\\\r?\n\s*/g, '').split(/\r?\n/))
    .flatMap((line) => /^(?:\$ )?(?:osculant|npm start --) +(.*?)(?: +#.*)?$/.exec(line)?.[1] ?? [])
    .filter((line) => commandNames.includes(line.split(' ')[0]) && !/SOURCE|\[--/.test(line))
}

describe.each(pages.filter((page) => commandsOf(page).length > 0))('%s', (page) => {
  test.each(commandsOf(page))('osculant %s', async (line) => {
    const { code, stderr } = await osculant(line)
    expect(code, stderr).toBe(0)
  })
})

const programs = pages.flatMap((page) =>
  blocksOf(page).flatMap(({ code }) => (code.includes("from 'osculant'") ? [[page, code]] : [])),
)

test.each(programs)('a program in %s runs (%#)', async (_, code) => {
  const path = resolve(`program-${programs.findIndex(([, other]) => other === code)}.ts`)
  writeFileSync(path, code.replace("'osculant'", JSON.stringify(join(root, 'core/index.ts'))))
  const log = vi.spyOn(console, 'log').mockImplementation(() => {})
  await import(pathToFileURL(path).href)
  expect(JSON.stringify(log.mock.calls.flat().map(String))).not.toMatch(/undefined|NaN/)
  log.mockRestore()
})
