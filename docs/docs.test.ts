import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { commandNames, root } from '../cli/testing/terminal.ts'
import { callables } from '../core/formula/vocabulary.ts'
import * as library from '../core/index.ts'
import { pages, textOf } from './pages.ts'

test('the references name every command, every function of a formula and every export', () => {
  const missing = (page: string, names: string[]) =>
    names.filter((name) => !new RegExp(`\`${name}[\`( ]`).test(textOf(page)))
  expect(missing('docs/command-line.md', [...commandNames, ...callables.keys()])).toEqual([])
  expect(missing('docs/library.md', Object.keys(library))).toEqual([])
})

test.each(pages)('the links and pictures of %s lead somewhere', (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, target]) => target)
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([])
})
