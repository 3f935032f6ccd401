import { expect, test } from 'vitest'
import { jobLines } from './overview.ts'
import { osculant, useScratchFolder } from './testing/terminal.ts'

useScratchFolder()

test.each(jobLines)('the job in --help works: %s', async (line) => {
  const { code, stderr } = await osculant(line)
  expect(code, stderr).toBe(0)
})
