import { expect, onTestFinished, test, vi } from 'vitest'
import { launchOptions } from './testing/launch-options.ts'

vi.mock('electron', () => ({ app: { isPackaged: true } }))

test('on macOS, Undo chosen by mouse or by the arrow keys undoes the model, and its shortcut in a field the text', async () => {
  const { platform } = process
  Object.defineProperty(process, 'platform', { value: 'darwin' })
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }))
  const { pageMenus } = await import('./menus.ts')
  const undone = []
  const edit = { label: 'Edit', items: [{ id: 'undo', label: 'Undo', shortcut: 'Mod+Z' }] }
  const [undo] = pageMenus([edit], { undo: () => undone.push('text') }, () => undone.push('model'))[1].submenu
  // macOS sets the flag for every choice that is not a click.
  for (const event of [{}, { triggeredByAccelerator: true }, { triggeredByAccelerator: true, metaKey: true }])
    undo.click({}, undefined, event)
  expect(undone).toEqual(['model', 'model', 'text'])
})

test('the specs launch the shell with arguments that survive quoting on Windows, and with the switches of Playwright', () => {
  const options = launchOptions('profile/')
  expect(options.args.filter((word) => /[\\/]$/.test(word))).toEqual([])
  expect(options).not.toHaveProperty('executablePath')
})
