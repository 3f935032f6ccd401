import { afterEach, expect, test, vi } from 'vitest'
import { keepFocusAfterAltDrags } from './alt-key.ts'

afterEach(() => vi.unstubAllGlobals())

function on(platform: string) {
  vi.stubGlobal('navigator', { platform })
  const path = `./command.ts?${platform}`
  return import(/* @vite-ignore */ path)
}

const press = (key: string, code: string, held = {}) => ({
  key,
  code,
  getModifierState: (name) => !!held[name],
  ...held,
})

test('a shortcut goes by its letter on a Latin layout, and by its place on any other', async () => {
  const { shortcutOf } = await on('Linux')
  expect(shortcutOf(press('ы', 'KeyS', { ctrlKey: true }))).toBe('Mod+S')
  expect(shortcutOf(press('z', 'KeyY', { ctrlKey: true }))).toBe('Mod+Z')
  expect(shortcutOf(press('é', 'Digit2'))).toBe('2')
})

test('Option and AltGr type characters, and Alt does not', async () => {
  const [mac, linux] = [await on('MacIntel'), await on('Linux')]
  expect(mac.typesCharacter(press('@', 'Digit2', { altKey: true }))).toBe(true)
  expect(linux.typesCharacter(press('@', 'Digit2', { AltGraph: true }))).toBe(true)
  expect(linux.typesCharacter(press('2', 'Digit2', { altKey: true }))).toBe(false)
})

test('Alt reaches the menu bar after a tap, and not after it was held for the pointer', () => {
  const page = new EventTarget()
  const passes = (type: string, fields: object) =>
    page.dispatchEvent(Object.assign(new Event(type, { cancelable: true }), fields))
  keepFocusAfterAltDrags(page)
  passes('pointermove', { altKey: true })
  expect(passes('keyup', { key: 'Alt' })).toBe(false)
  passes('pointermove', { altKey: false })
  expect(passes('keyup', { key: 'Alt' })).toBe(true)
})
